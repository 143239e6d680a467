# The form of Lely's dcfgen, with anchors and most of its keys.
options:
  dcf_path: /nowhere/on/this/computer
  heartbeat_multiplier: 2.5
  retry_factor: 2
master:
  node_id: 100
  baudrate: 500
  sync_period: 2500
  sync_window: 2000
  heartbeat_producer: 200
  boot_time: 9000
.servo: &servo
  dcf: drive.eds
  mandatory: yes
  heartbeat_consumer: true
  heartbeat_producer: 50
  error_behavior: {1: 2, 2: 1}
  rpdo:
    1: {cob_id: auto, transmission: 1, mapping: [{index: 0x6040}, {index: 0x607A}]}
    2: {enabled: false, transmission: 0, mapping: [{index: 0x60FF}]}
    5: {cob_id: auto, mapping: [{index: 0x6081}]}
  tpdo:
    1: {transmission: 254, inhibit_time: 15, event_timer: 20, mapping: [{index: 0x6041}, {index: 0x6064}]}
    2: {cob_id: auto, transmission: 4, sync_start: 2, mapping: [{index: 0x606C}]}
    5: {cob_id: auto, transmission: 1, mapping: [{index: 0x2001}]}
Left Wheel:
  <<: *servo
  node_id: 1
  serial_number: 77
  revision_number: 0x20001
  time_cob_id: 0x80000100
  sdo:
    - {index: 0x2000, value: 20}
    - {index: 0x2003, value: 3}
    - {index: 0x2000, value: 030}
    - {index: 0x2005, value: 25}
    - {index: 0x6060, value: -3}
right:
  <<: *servo
  node_id: 2
  reset_communication: false
  rpdo:
    1: {cob_id: 0x40000333, event_timer: 30, event_deadline: 30}
    2: {cob_id: 0x80000000}
guarded:
  dcf: drive.eds
  node_id: 3
  guard_time: 100
  life_time_factor: 4
  tpdo:
    1: {mapping: []}
    4: {enabled: false}
half_guarded:
  dcf: drive.eds
  node_id: 4
  guard_time: 250
  heartbeat_producer: 500
  restore_configuration: 1
  boot: false
by_hand:
  dcf: drive.eds
  node_id: 5
  sdo:
    - {index: 0x1017, value: 250}
    - {index: 0x1016, sub_index: 1, value: 0x00010300}
    - {index: 0x1016, sub_index: 3, value: 0x00640400}
    - {index: 0x1014, value: 0xF0}
    - {index: 0x1801, sub_index: 1, value: 0x80000285}
    - {index: 0x1A01, sub_index: 0, value: 0}
    - {index: 0x1A01, sub_index: 1, value: 0x60640010}
    - {index: 0x1A01, sub_index: 2, value: 0x60410010}
    - {index: 0x1A01, sub_index: 0, value: 2}
    - {index: 0x1801, sub_index: 5, value: 40}
    - {index: 0x1801, sub_index: 1, value: 0x2A5}
    - {index: 0x6040, value: 6}
    - {index: 0x6040, value: 15}
