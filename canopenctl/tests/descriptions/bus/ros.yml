# The form of ros2_canopen, with flaws that dcfgen accepts.
options:
  dcf_path: "@BUS_CONFIG_PATH@"
master:
  node_id: 9
  baudrate: 1000
  driver: "ros2_canopen::MasterDriver"
  sync_period: 10000
  heartbeat_producer: 100
defaults:
  dcf: drive.eds
  driver: "ros2_canopen::Cia402Driver"
  period: 10
  heartbeat_consumer: true
  heartbeat_producer: 100
  sdo:
    - {index: 0x2000, sub_index: 0, value: 500}
    - {index: 0x2001, sub_index: 0, value: 9}
    - {index: 0x6083, sub_index: 0, value: 2000}
    - {index: 0x6083, sub_index: 0, value: 2000}
  tpdo:
    1: {enabled: "false", mapping: [{index: 0x2002}, {index: 0x2001}, {index: 0x2004}]}
    3: {transmission: 2, mapping: [{index: 0x6064}]}
nodes:
  shoulder:
    node_id: 2
    heartbeat_producer: 20
    scale_pos_to_dev: 651.898647
    scale_pos_from_dev: 0.00153398
    scale_vel_to_dev: 95.493
  lift:
    node_id: 3
    scale_pos_to_dev: 2777.78
