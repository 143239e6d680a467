# yaml-language-server: $schema=../canopen-codegen/schema/device.schema.json
# Model-labelled from the manual; it is not tested with a real drive.
version: 1
name: esimot

device:
  vendor: esitron-electronic GmbH
  product: esiMot
  description: Brushless servo motor with integrated controller.
  manual: "esiMot CANopen Interface Manual, 040.174.07"
  profile: 402

communication:
  bit_rates: [50, 100, 125, 250, 500, 1000]
  error_history: vendor_numbers
  pdo:
    max_entries: 8
    transmission_types: [1..240, 254, 255]
    remapping: pre_operational
  node_id:
    entry: 0x2004
    activation: power_cycle
    note: Needs firmware 010.108.02 or later, and all address and bit rate switches off or not fitted. The manual does not say when the change acts; a power cycle is assumed.
  bit_rate:
    entry: 0x200D
    codes: {50: 0, 100: 1, 125: 2, 250: 3, 500: 4, 1000: 5}
    activation: power_cycle
    note: Needs all address and bit rate switches off or not fitted. The manual does not say when the change acts; a power cycle is assumed.

drive:
  modes: [pp, pv, hm, ip]
  electronic_axle: -1
  electronic_axle_ratio: {entry: 0x20C3, one_to_one: 1000, reverse: 0x20C1} # 10.8.1 and 12.3
  homed: {entry: 0x1002, mask: 0x02, value: 0x02} # 12.2
  homing_methods: [-3, -2, 1..7, 10, 11, 14, 17..23, 26, 27, 30, 33..35]
  homing_to_block: {-2: positive, -3: negative}
  units:
    position: counts
    velocity: rpm
    acceleration: rpm/s
    counts_per_revolution:
      - {entry: "0x6410:0x0A"}
  homing_required: 0x209C
  velocity_ramp_time: 0x20A0
  homing_ramp_time: 0x209A
  velocity_rpdo: 4
  start_delay_entry: 0x2020
  homing_torque: {entry: 0x209B, per_mille: 10}
  quirks:
    - nmt_aborts_connection
    - queue_overwrites
    - target_write_ends_homing
    - software_limits_need_homing
    - no_software_limits_in_velocity

simulation:
  entries: {0x2021: disable_delay} # 5.4.1
  rules:
    # 12.3 and 12.4: mode 0 is the one that 2005h selects, and still shows as 0.
    - {when: {0x6060: 0, 0x2005: speed_control}, acts_as: {0x6060: 3}, reads: {0x6061: 0}}
    - {when: {0x6060: 0, 0x2005: positioning}, acts_as: {0x6060: 1}, reads: {0x6061: 0}}
    # 10.7.1: these look for a break contact, so each moves as its neighbour for a make contact does.
    - {when: {0x6098: 4}, acts_as: {0x6098: 5}}
    - {when: {0x6098: 6}, acts_as: {0x6098: 3}}
    - {when: {0x6098: 20}, acts_as: {0x6098: 21}}
    - {when: {0x6098: 22}, acts_as: {0x6098: 19}}
    - {event: early_start, fault: 0xFF50} # error 34 of 13.3

types:
  ManufacturerStatus:
    description: The controller's operating and error states.
    bits:
      0: initialised
      1: homed
      2: regulator_active
      3: position_reached
      4: axle_in_motion
      5: ramp_active
      6: brake_active
      7: error
      8: {name: direction, description: Only on the amplifier version.}
      9: enabled
      10: stop
      11: positive_limit_switch
      12: negative_limit_switch
      13: software_limit_active
      14: positive_software_limit
      15: negative_software_limit
      16: logic_voltage_low
      17: logic_voltage_high
      18: reference_voltage_low
      20: motor_voltage_low
      21: motor_voltage_high
      23: ballast_voltage_high
      24: output_stage_temperature_warning
      25: output_stage_temperature_error
      28: motor_temperature_warning
      29: motor_temperature_error
  StartupMode:
    description: The mode that holds while 6060h is 0.
    values: {1: speed_control, 4: positioning}
  MeasurementSystem:
    description: A source of feedback.
    values: {0: hall_sensors, 1: incremental_encoder, 2: absolute_encoder, 3: external_encoder}
  PositionStorage:
    description: Whether the position outlasts a loss of power.
    values: {0: do_not_store, 1: store}
  ErrorResponse:
    description: How the motor stops on an error.
    values: {0: immediate_stop, 1: ramp_stop}
  BitRate:
    description: The codes for the CAN bit rate.
    values: {0: kbit_50, 1: kbit_100, 2: kbit_125, 3: kbit_250, 4: kbit_500, 5: kbit_1000}
  InputFunction:
    description: What input 1, 2, 7 or 8 does. The limit switches trip at 0 V.
    values: {0: unused, 8: reference_switch, 9: positive_limit_switch, 10: negative_limit_switch, 13: jog_positive, 14: jog_negative, 15: rapid_traverse}
  ClockInputFunction:
    description: What input 3 does. It can also take the electronic axle's clock.
    values: {0: unused, 8: reference_switch, 9: positive_limit_switch, 10: negative_limit_switch, 13: jog_positive, 14: jog_negative, 15: rapid_traverse, 25: clock_or_channel_a}
  DirectionInputFunction:
    description: What input 4 does. It can also take the electronic axle's direction.
    values: {0: unused, 8: reference_switch, 9: positive_limit_switch, 10: negative_limit_switch, 13: jog_positive, 14: jog_negative, 15: rapid_traverse, 26: direction_or_channel_b}
  OutputFunction:
    description: What a digital output shows.
    values: {0: unused, 1: ready, 2: regulator_active, 3: error, 4: warning, 5: position_reached, 6: axle_in_motion, 7: ballast_active}
  BrakeManagement:
    description: Whether the brake closes after each move.
    values: {0: "off", 1: "on"}
  AxleSignal:
    description: The signals that the electronic axle follows.
    values: {0: clock_and_direction, 1: channels_a_and_b}
  AxleDirection:
    description: The electronic axle's sense of rotation.
    values: {0: normal, 1: inverted}
  AxleEdge:
    description: The edges that the electronic axle counts.
    values: {0: positive, 1: negative, 2: both}
  HomingMethod:
    description: How to find the home position. An absolute encoder allows only -3, -2, 17 to 30 and 35.
    values:
      -3: {name: block_negative, description: Runs negative against a mechanical stop.}
      -2: {name: block_positive, description: Runs positive against a mechanical stop.}
      1: {name: negative_limit_switch_with_index, description: "Searches negative for the negative limit switch, then goes positive to the index pulse."}
      2: {name: positive_limit_switch_with_index, description: "Searches positive for the positive limit switch, then goes negative to the index pulse."}
      3: {name: home_switch_3_with_index, description: "Searches positive for a make contact, then goes negative to the index pulse."}
      4: {name: home_switch_4_with_index, description: "Searches negative for a break contact, then goes positive to the index pulse."}
      5: {name: home_switch_5_with_index, description: "Searches negative for a make contact, then goes positive to the index pulse."}
      6: {name: home_switch_6_with_index, description: "Searches positive for a break contact, then goes negative to the index pulse."}
      7: {name: home_switch_7_with_index, description: "Searches positive for a make contact, then goes negative to the index pulse."}
      10: {name: home_switch_10_with_index, description: "Searches positive for a make contact, then goes positive to the index pulse."}
      11: {name: home_switch_11_with_index, description: "Searches negative for a make contact, then goes positive to the index pulse."}
      14: {name: home_switch_14_with_index, description: "Searches negative for a make contact, then goes negative to the index pulse."}
      17: {name: negative_limit_switch, description: "Searches negative for the negative limit switch, then goes positive to its edge."}
      18: {name: positive_limit_switch, description: "Searches positive for the positive limit switch, then goes negative to its edge."}
      19: {name: home_switch_19, description: "Searches positive for a make contact, then goes negative to its edge."}
      20: {name: home_switch_20, description: "Searches negative for a break contact, then goes positive to its edge."}
      21: {name: home_switch_21, description: "Searches negative for a make contact, then goes positive to its edge."}
      22: {name: home_switch_22, description: "Searches positive for a break contact, then goes negative to its edge."}
      23: {name: home_switch_23, description: "Searches positive for a make contact, then goes negative to its edge."}
      26: {name: home_switch_26, description: "Searches positive for a make contact, then goes positive to its edge."}
      27: {name: home_switch_27, description: "Searches negative for a make contact, then goes positive to its edge."}
      30: {name: home_switch_30, description: "Searches negative for a make contact, then goes negative to its edge."}
      33: {name: index_negative, description: Searches negative for the index pulse.}
      34: {name: index_positive, description: Searches positive for the index pulse.}
      35: {name: current_position, description: Takes the present position as home.}

standard:
  0x1000: {description: Profile 402 in bits 0 to 15; bit 17 marks a servo drive., type: u32, access: ro, default: 0x00020192, section: "12.2"}
  0x1001: {type: u8, access: ro, section: "12.2"}
  0x1002: {type: u32, access: ro, bits: ManufacturerStatus, section: "12.2"}
  0x1003:
    description: The last ten errors as the numbers of the fault table, not as emergency codes. Writing 0 to the count clears them.
    subs: [1..10]
    type: u32
    access: ro
    section: "12.2"
    entries:
      0:
        type: u8
        access: rw
        corrected: &count {reason: "The manual gives sub-index 0 the 32-bit type of the other entries. In CiA 301 it is a u8.", section: "12.2"}
      1..10: {description: An error number from the fault table; 0 for none.}
  0x1005: {description: "The CAN id of SYNC. Bit 29 makes it a 29-bit id, and bit 30 makes the drive its producer.", type: u32, access: rw, section: "12.2"}
  0x1008:
    type: string
    access: const
    default: esiMot
    section: "12.2"
    corrected: {reason: "The row in the manual is damaged and shows 1000h. In CiA 301 the device name is at 1008h.", section: "12.2"}
  0x1009..0x100A: {type: string, access: const, section: "12.2"}
  0x100C: {type: u16, access: rw, min: 0, max: 65535, unit: ms, section: "12.2"}
  0x100D: {type: u8, access: rw, min: 0, max: 255, section: "12.2"}
  0x1010..0x1011: {subs: [1..3], type: u32, access: rw, section: "12.2"}
  0x1014: {description: "The CAN id of emergencies, which is fixed.", type: u32, access: ro, default: $NODEID+0x80, section: "12.2"}
  0x1015: {type: u16, access: rw, min: 0, max: 65535, unit: µs, scale: 100, section: "12.2"}
  0x1016:
    kind: variable
    description: The node to watch in bits 16 to 23 and its time in ms in bits 0 to 15; 0 is off.
    type: u32
    access: rw
    section: "12.2"
    unverified: {reason: "The manual has one value at sub-index 0, and the description follows it. CiA 301 has an array with the value at sub-index 1.", section: "12.2"}
  0x1017: {type: u16, access: rw, min: 0, max: 65535, unit: ms, section: "12.2"}
  0x1018:
    description: Not in use, so it identifies nothing.
    subs: [1..4]
    section: "12.2"
    unverified: {reason: "The manual lists it as not in use, with no types or values. The drive may refuse a read.", section: "12.2"}
  0x1200: {subs: [1, 2], type: u32, access: ro, section: "12.2"}
  0x1400..0x1403:
    subs: [1, 2]
    access: rw
    writable: pre_operational
    section: "12.2"
    entries:
      1: {type: u32}
      2: {description: 1 to 240 for synchronous; 254 or 255 for asynchronous., type: u8}
  0x1600: {subs: [1..8], maps: [0x6040], type: u32, access: rw, section: "12.2"}
  0x1601: {subs: [1..8], maps: [0x6040, 0x6060], type: u32, access: rw, section: "12.2"}
  0x1602: {subs: [1..8], maps: [0x6040, 0x607A], type: u32, access: rw, section: "12.2"}
  0x1603: {subs: [1..8], maps: [0x6040, 0x60FF], type: u32, access: rw, section: "12.2"}
  0x1800..0x1803:
    subs: [1..5]
    access: rw
    section: "12.2"
    entries:
      1: {type: u32}
      2: {description: 1 to 240 sends on every so many SYNCs; 254 or 255 on an event., type: u8}
      3:
        type: u16
        unit: µs
        scale: 100
        unverified: {reason: "The manual gives the unit 100 ms. The description uses 100 µs, as CiA 301 does, and as the manual does for 1015h.", section: "12.2"}
      4: {name: Compatibility entry, type: u16}
      5: {type: u16, unit: ms}
  0x1A00: {subs: [1..8], maps: [0x6041], type: u32, access: rw, section: "12.2"}
  0x1A01: {subs: [1..8], maps: [0x6041, 0x6061], type: u32, access: rw, section: "12.2"}
  0x1A02: {subs: [1..8], maps: [0x6041, 0x6064], type: u32, access: rw, section: "12.2"}
  0x1A03: {subs: [1..8], maps: [0x6041, 0x606C], type: u32, access: rw, section: "12.2"}

  0x6007:
    description: What the drive does when it loses the bus or is sent to Pre-operational or Stopped.
    type: i16
    access: ro
    pdo: none
    default: none
    min: 2
    max: 3
    values: {2: disable_voltage, 3: quick_stop}
    section: "12.4"
    corrected: &swapped {reason: "The manual swaps the upper and the lower limit.", section: "12.4"}
    unverified: {reason: "The manual lists it as read-only, although it describes it as a choice. The description keeps it read-only.", section: "12.4"}
  0x6040:
    type: u16
    access: rw
    pdo: rpdo
    section: "11.1"
    corrected: {reason: "The manual lists it as read-only, but the master must write it, and every default RPDO maps it.", section: "12.4"}
  0x6041:
    type: u16
    access: ro
    pdo: tpdo
    section: "11.2"
    bits:
      14: {name: operation_finished, description: The mode has finished its job and takes a new command.}
  0x605A:
    description: A quick stop always brakes with 6085h and ends in Switch On Disabled.
    type: i16
    access: rw
    default: 2
    min: 2
    max: 2
    values: {2: quick_stop_ramp}
    section: "12.4"
    corrected: {reason: "Section 10.3.1 repeats the codes 5 to 8 from CiA 402, but the object accepts only 2.", section: "12.4"}
  0x605B: {type: i16, access: rw, default: 0, min: 0, max: 0, values: {0: disable_drive}, section: "12.4"}
  0x605C:
    type: i16
    access: rw
    default: 1
    min: 1
    max: 1
    values: {1: quick_stop}
    section: "12.4"
    unverified: &which_ramp {reason: The manual calls code 1 a quick stop; in CiA 402 it is the slow down ramp., section: "12.4"}
  0x605D: {type: i16, access: rw, default: 1, min: 1, max: 1, values: {1: quick_stop}, section: "12.4", unverified: *which_ramp}
  0x605E:
    description: How the motor brakes on a fault before it is left free. Critical faults skip the ramp.
    type: i16
    access: rw
    min: 1
    max: 2
    values: {1: slow_down_ramp, 2: quick_stop_ramp}
    section: "12.4"
    corrected: *swapped
  0x6060:
    description: Selects the mode; 0 takes it from 2005h. Write-only, so read the mode from 6061h.
    type: i8
    access: wo
    allowed: [-1..1, 3, 6, 7]
    pdo: rpdo
    values: &vendor_modes
      -1: {name: electronic_axle, description: Follows pulses on inputs 3 and 4.}
      0: {name: startup_mode, description: The mode that 2005h selects.}
    section: "12.4"
    corrected: &ip_mode {reason: "The list of modes omits interpolated position, which 10.9 describes. Its number, 7, is from CiA 402.", section: "10.9"}
  0x6061: {type: i8, access: ro, pdo: tpdo, values: *vendor_modes, section: "12.4", corrected: *ip_mode}
  0x6064: {type: i32, access: ro, pdo: tpdo, min: -2147483648, max: 2147483647, unit: increments, section: "12.4"}
  0x6065: {description: Largest lag behind the demand. Watched only in pp and hm., type: u32, access: rw, min: 1, max: 65535, unit: increments, section: "12.4"}
  0x6067: {description: Distance from the target that counts as reached. Watched only in pp., type: u32, access: rw, min: 0, max: 65535, unit: increments, section: "12.4"}
  0x606B:
    type: i32
    access: ro
    min: -10000
    max: 10000
    unit: rpm
    section: "12.4"
    corrected: &both_ways {reason: "The manual gives the lower limit 0, but the value is signed, and 60FFh can be as low as -10000.", section: "12.4"}
  0x606C: {type: i32, access: ro, pdo: tpdo, min: -10000, max: 10000, unit: rpm, section: "12.4", corrected: *both_ways}
  0x606D: {type: u16, access: rw, min: 0, max: 1000, unit: rpm, section: "12.4"}
  0x6078: {description: Motor current in thousandths of the rated current., type: i16, access: ro, min: -1000, max: 1000, unit: ‰, scale: 1, section: "12.4"}
  0x607A: {description: Where a pp move goes. An SDO write during homing ends the homing as a success., type: i32, access: rw, pdo: rpdo, min: -2147483648, max: 2147483647, unit: increments, section: "12.4"}
  0x607C:
    type: i32
    access: rw
    min: -2147483648
    max: 2147483647
    unit: increments
    section: "12.4"
    corrected: {reason: "The manual lists it as unsigned, but its range includes negative values.", section: "12.4"}
  0x607D:
    description: The ends of the travel. They hold only after homing, and not in pv.
    subs: [1, 2]
    type: i32
    access: rw
    min: -2147483648
    max: 2147483647
    unit: increments
    section: "12.4"
    entries:
      0: {corrected: &profile_count {reason: "The manual gives sub-index 0 the 32-bit type of the other entries. In CiA 301 it is a u8.", section: "12.4"}}
  0x607E:
    description: Reverses the sign of the demanded and the actual position.
    type: u8
    access: rw
    section: "12.4"
    unverified: {reason: "The manual has one flag, for positions, and does not give its bit. Bits 6 and 7 are from CiA 402.", section: "12.4"}
  0x607F: {description: "Top speed of a profiled move, at most 6080h. The pv ramp time 20A0h refers to it.", type: u32, access: rw, min: 1, max: 10000, unit: rpm, section: "12.4"}
  0x6080: {type: u32, access: ro, pdo: none, min: 1, max: 10000, unit: rpm, section: "12.4"}
  0x6081: {type: i32, access: rw, min: 1, max: 10000, unit: rpm, section: "12.4"}
  0x6083: {description: Acceleration in pp. It must exceed the top speed divided by 9.999 s., type: u32, access: rw, unit: rpm/s, section: "12.4"}
  0x6084: {description: Deceleration in pp. It must exceed the top speed divided by 9.999 s., type: u32, access: rw, unit: rpm/s, section: "12.4"}
  0x6085: {description: Deceleration of a quick stop. It must exceed the top speed divided by 9.999 s., type: u32, access: rw, unit: rpm/s, section: "12.4"}
  0x6086: {type: i16, access: rw, default: 0, min: 0, max: 0, values: {0: linear}, section: "12.4"}
  0x6098: {type: i8, access: rw, allowed: named, values: HomingMethod, section: "10.7.1"}
  0x6099:
    subs: [1, 2]
    type: u32
    access: rw
    min: 0
    max: 10000
    unit: rpm
    section: "12.4"
    entries:
      0: {corrected: *profile_count}
  0x609A:
    description: Acceleration while homing. It must exceed the top speed divided by 9.999 s.
    type: u16
    access: rw
    unit: rpm/s
    section: "12.4"
    corrected: {reason: "The object table says that it also sets the deceleration. By 4.3 and 10.7.1, 209Ah does that.", section: "10.7.1"}
  0x60C0:
    description: How ip treats a late SYNC. Both choices interpolate linearly.
    type: i16
    access: rw
    default: none
    min: -1
    max: 1
    values:
      -1: {name: linear_sync_tolerant, description: Goes on toward the newest position when a SYNC is late.}
      1: {name: linear, description: Stops at the end of the cycle when a SYNC is late.}
    section: "12.4"
    corrected: {reason: "The manual gives the upper limit 0, but the same row and 10.9.3 use the value 1.", section: "10.9.3"}
    unverified: {reason: "Normal linear interpolation may really be the value 0. CiA 402 and the limits in the manual suggest this.", section: "12.4"}
  0x60C1:
    subs: [1]
    section: "12.4"
    entries:
      0: {corrected: {reason: "The manual lists sub-index 0 as writable, with the 32-bit type of the entry. In CiA 301 it is a read-only u8.", section: "12.4"}}
      1: {type: i32, access: rw, min: -2147483648, max: 2147483647, unit: increments}
  0x60C2:
    subs: [1, 2]
    access: rw
    section: "12.4"
    entries:
      0: {corrected: &fixed_count {reason: "The manual lists sub-index 0 as writable, but it is the fixed number of entries.", section: "12.4"}}
      1: {type: u8, min: 1, max: 255}
      2:
        description: The unit of sub-index 1, as a power of ten of a second.
        type: i8
        min: -3
        max: 0
        values: {-3: milliseconds, -2: hundredths, -1: tenths, 0: seconds}
        corrected: *swapped
  0x60C4:
    subs: [1..6]
    section: "12.4"
    entries:
      1: {type: u32, access: ro, default: 1, min: 1, max: 1}
      2: {type: u32, access: rw, default: 1, min: 1, max: 1}
      3: {type: u8, access: rw, default: 0, min: 0, max: 0, values: {0: fifo}}
      4: {type: u16, access: rw, default: 1, min: 1, max: 1}
      5: {type: u8, access: wo, default: 1, min: 1, max: 1}
      6: {description: Has no function on this drive., type: u8, access: wo}
  0x60FF: {description: "The pv set-point. It acts at once through RPDO 4; by SDO it needs a halt and a restart.", type: i32, access: rw, pdo: rpdo, min: -10000, max: 10000, unit: rpm, section: "12.4"}

objects:
  0x2001: {name: Elapsed hour counter, description: Operating time., type: u32, access: ro, unit: min, section: "12.3"}
  0x2002: {name: Stored position, description: The position kept over a loss of power while 2009h is on., type: i32, access: ro, min: -2147483648, max: 2147483647, unit: increments, section: "12.3"}
  0x2003: {name: Servo Link axle number, description: Address in the serial protocol; 1 unless RS-485 is used., type: u8, access: ro, min: 0, max: 255, section: "12.3"}
  0x2004:
    name: Bus address
    description: The node id, while all switches are off or not fitted. From firmware 010.108.02.
    type: u8
    access: rw
    min: 1
    max: 127
    effect: after_restart
    role: node_id
    section: "12.3"
    corrected: {reason: "Section 6.3 allows addresses up to 255. Section 9.1 and the object table allow only up to 127.", section: "6.3"}
    unverified: {reason: "The manual does not say when a change takes effect. A restart is assumed.", section: "12.3"}
  0x2005: {name: Operating mode at startup, description: The mode on first enabling after power-up., type: u8, access: rw, allowed: named, min: 1, max: 4, values: StartupMode, section: "12.3"}
  0x2006: {name: Speed measurement system, description: Where the actual speed comes from., type: u8, access: ro, min: 0, max: 3, values: MeasurementSystem, section: "12.3"}
  0x2007:
    name: Position measurement system
    description: Where the actual position comes from.
    type: u8
    access: ro
    min: 0
    max: 3
    values: MeasurementSystem
    section: "12.3"
    corrected: {reason: "The manual gives the upper limit 2, but the same row lists the value 3.", section: "12.3"}
  0x2009: {name: Store position on power outage, description: Keeps the position when the motor supply drops at standstill. Leave it off with an absolute encoder., type: u8, access: rw, min: 0, max: 1, values: PositionStorage, section: "12.3"}
  0x200A: {name: Position regulator axis resolution, description: For the controller's own use., type: u32, access: ro, section: "12.3"}
  0x200C: {name: Response to errors, description: How the motor stops on an error., type: u8, access: rw, min: 0, max: 1, values: ErrorResponse, section: "12.3"}
  0x200D: {name: Baud rate, description: "The bit rate as a code, while all switches are off or not fitted.", type: u8, access: rw, min: 0, max: 5, values: BitRate, effect: after_restart, role: bit_rate, section: "12.3", unverified: {reason: "With all switches off, 6.3 says that this entry sets the bit rate, but the table in 9.1 says 50 kbit/s. It is assumed that a change needs a restart.", section: "9.1"}}
  0x2010..0x2011: {name: "Input {n} function", description: "What digital input {n} does. A change needs a node reset.", type: u8, access: rw, allowed: named, min: 0, max: 15, values: InputFunction, effect: after_restart, section: "12.3"}
  0x2012: {name: Input 3 function, description: What digital input 3 does. A change needs a node reset., type: u8, access: rw, allowed: named, min: 0, max: 25, values: ClockInputFunction, effect: after_restart, section: "12.3"}
  0x2013: {name: Input 4 function, description: What digital input 4 does. A change needs a node reset., type: u8, access: rw, allowed: named, min: 0, max: 26, values: DirectionInputFunction, effect: after_restart, section: "12.3"}
  0x2016: {name: Input 7 function, description: What the optional input 7 does. A change needs a node reset., type: u8, access: rw, allowed: named, min: 0, max: 15, values: InputFunction, effect: after_restart, section: "12.3"}
  0x2017: {name: Input 8 function, description: What the optional input 8 does. A change needs a node reset., type: u8, access: rw, allowed: named, min: 0, max: 15, values: InputFunction, effect: after_restart, section: "12.3"}
  0x2018..0x201B: {name: "Output {n} function", description: "What digital output {n} shows. A change needs a node reset.", type: u8, access: rw, min: 0, max: 7, values: OutputFunction, effect: after_restart, section: "12.3"}
  0x201C: {name: Output status, description: Levels of the digital outputs. The manual gives no bit order., type: u8, access: ro, section: "12.3"}
  0x201D: {name: Input status, description: Levels of the digital inputs. The manual gives no bit order., type: u8, access: ro, section: "12.3"}
  0x2020:
    name: Brake opening time
    description: How long the brake takes to open.
    type: u16
    access: ro
    min: 0
    max: 65535
    unit: ms
    section: "12.3"
    corrected: {reason: "The manual gives 8 bits, but a range up to 65535. The similar 2021h has 16 bits.", section: "12.3"}
  0x2021: {name: Brake closing time, description: How long the brake takes to close., type: u16, access: ro, min: 0, max: 65535, unit: ms, section: "12.3"}
  0x2022: {name: Brake management, description: Whether the brake clamps the axle after each move., type: u8, access: ro, min: 0, max: 1, values: BrakeManagement, section: "12.3"}
  0x209A: {name: Homing deceleration, description: "The braking ramp while homing, as a time.", type: u16, access: rw, min: 0, max: 10000, unit: ms, section: "12.3", unverified: {reason: "The manual gives no reference speed for this time. 607Fh is assumed, as for 20A0h.", section: "12.3"}}
  0x209B: {name: Homing torque limit, description: Most torque while homing to a block., type: u8, access: rw, min: 0, max: 100, unit: "%", section: "12.3", unverified: {reason: "The manual does not say what 100 % is. The rated torque is assumed. If it is the peak current, the motor pushes harder.", section: "12.3"}}
  0x209C: {name: Reference run required, description: Refuses positioning until the axle is homed., type: bool, access: rw, section: "12.3"}
  0x20A0: {name: Ramp to Vmax, description: "The pv ramp, as the time from rest to 607Fh.", type: u16, access: rw, min: 0, max: 9999, unit: ms, section: "12.3"}
  0x20B0: {name: Jog acceleration, description: Time from rest to top speed when jogging., type: u16, access: rw, min: 0, max: 9999, unit: ms, section: "12.3"}
  0x20B1: {name: Jog deceleration, description: Time from top speed to rest when jogging., type: u16, access: rw, min: 1, max: 10000, unit: ms, section: "12.3"}
  0x20B2: {name: Jog tip increments, description: Travel for one pulse on a jog input; 0 runs on at once., type: u32, access: rw, min: 0, max: 65535, unit: increments, section: "12.3"}
  0x20B3: {name: Jog creep speed, description: Jog speed while the rapid traverse input is off., type: u16, access: rw, min: 1, max: 10000, unit: rpm, section: "12.3"}
  0x20B4: {name: Jog rapid traverse, description: Jog speed while the rapid traverse input is on., type: u16, access: rw, min: 1, max: 10000, unit: rpm, section: "12.3"}
  0x20C0: {name: Electronic axle type, description: The signals on inputs 3 and 4., type: u8, access: rw, min: 0, max: 1, values: AxleSignal, section: "12.3"}
  0x20C1: {name: Electronic axle direction, description: Which way the motor follows., type: u8, access: rw, min: 0, max: 1, values: AxleDirection, section: "12.3"}
  0x20C2: {name: Electronic axle edge detection, description: Which edges count., type: u32, access: rw, min: 0, max: 2, values: AxleEdge, section: "12.3"}
  0x20C3: {name: Electronic axle gear ratio, description: "Motor increments for one input increment, in thousandths.", type: u32, access: rw, min: 1, max: 9999999, unit: increments, scale: 0.001, section: "12.3"}

  # Profile objects whose entries the vendor defines, or that later editions of CiA 402 dropped.
  0x60C3:
    name: Interpolation sync definition
    description: Which SYNC messages clock the interpolation.
    kind: array
    type: u8
    access: rw
    section: "12.4"
    entries:
      0: {name: Highest sub-index supported, type: u8, access: ro, default: 2, corrected: *fixed_count}
      1: {name: Synchronize on group, description: Always 0., default: 0, min: 0, max: 0}
      2: {name: Sync on every n events, description: Only every nth SYNC counts; the period grows by the same factor., min: 0, max: 255}
  0x60F6:
    name: Torque control parameter set
    description: Gains of the torque regulator. They are matched to the motor and best left alone.
    kind: record
    type: u16
    access: rw
    section: "12.4"
    entries: &regulator
      1: {name: Gain, description: Proportional gain., min: 1, max: 1000}
      2: {name: Time, description: Integral gain., min: 1, max: 1000, unit: 1/s}
      3:
        name: Integral limit
        description: Bound on the integral part.
        min: 0
        max: 100
        unit: "%"
        unverified: {reason: The lower limit is 1 in the object table and 0 in 6.5. The wider range is used., section: "6.5"}
  0x60F9:
    name: Velocity control parameter set
    description: Gains of the speed regulator.
    kind: record
    type: u16
    access: rw
    section: "12.4"
    entries: *regulator
  0x60FB:
    name: Position control parameter set
    description: Gain of the position controller.
    kind: record
    type: u16
    section: "12.4"
    entries:
      1: {name: Gain, description: Proportional gain., access: rw, min: 1, max: 1000}
      2: {name: Time, description: Reserved., access: ro, min: 1, max: 1000}
      3: {name: Integral limit, description: Reserved., access: ro, min: 1, max: 100, unit: "%"}
  0x6410:
    name: Motor data
    description: The motor's name plate and the user's limits for it.
    kind: record
    section: "12.4"
    entries:
      1: {name: Pole pairs, description: The range is from 6.2., type: u8, access: ro, min: 1, max: 6}
      2: {name: Maximum motor speed, type: u16, access: ro, unit: rpm}
      3: {name: Rated motor speed, type: u16, access: ro, unit: rpm}
      4: {name: Maximum motor current, description: "The peak current, 14 A for every size (15.5).", type: u16, access: ro, unit: A, scale: 0.1}
      5: {name: Nominal motor current, description: The range is from 6.2., type: u16, access: ro, min: 0, max: 100, unit: A, scale: 0.1}
      6: {name: Nominal voltage, description: The range is from 6.2., type: u16, access: ro, min: 24, max: 60, unit: V}
      7: {name: I2t time, description: How long the motor bears an overload., type: u16, access: ro, unit: s}
      8: {name: Commutation mode, description: Mode A or B; the manual gives no codes., type: u8, access: ro}
      9: {name: EMF constant, type: u16, access: ro, unit: mV/rpm}
      10: {name: Encoder resolution, description: "Increments in one revolution: 30 with Hall sensors, 2048 or 4096 with an encoder (15.5).", type: u16, access: ro, min: 1, max: 10000, unit: increments}
      11: {name: Main configuration register, description: The hardware that is fitted., type: u32, access: ro}
      12: {name: Motor supply, description: Voltage of the motor supply., type: u16, access: rw, min: 24, max: 60, unit: V}
      13: {name: User current limit, description: Most current as a share of the peak current., type: u8, access: rw, min: 0, max: 100, unit: "%"}
      14: {name: Speed regulator sense of rotation, description: Internal., type: u8, access: ro}
      15: {name: Speed regulator direction of control, description: Internal., type: u8, access: ro}
      16: {name: Position regulator sense of rotation, description: Internal., type: u8, access: ro}
      17: {name: Position regulator direction of control, description: Internal., type: u8, access: ro}
      18: {name: Polarity, description: Internal., type: u8, access: ro}
  0x6510:
    name: Drive data
    description: The controller's thresholds and ratings. The manual gives no units.
    kind: record
    type: u16
    access: ro
    section: "12.4"
    entries:
      1: {name: Output stage temperature warning, description: Threshold for the warning.}
      2: {name: Output stage temperature error, description: Threshold for error 13.}
      3: {name: Motor temperature warning, description: Threshold for the warning.}
      4: {name: Motor temperature error, description: Threshold for error 12.}
      5: {name: Motor supply undervoltage, description: Threshold for error 15.}
      6: {name: Motor supply overvoltage, description: Threshold for error 14.}
      7: {name: Maximum current}
      8: {name: Nominal current}
      9: {name: Ballast threshold, description: Voltage at which the ballast resistor switches in; 60 V as delivered (15.2).}

# `number` is what 1003h holds. Brake mode A closes the brake before the regulator goes off,
# and B does both at once (5.4). Numbers 38 to 40 and 45 to 48 are reserved.
faults:
  - {number: 0, name: No error, description: Normal operation.}
  - {number: 1, name: Wrong or missing data}
  - {number: 2, name: Wrong or missing regulator data}
  - {number: 3, code: 0xFF54, name: Tracking error, description: The lag passed 6065h. Brake mode B., remedy: "Check for a stiff or blocked load, the encoder signals, the direction of control and the gains; lower the acceleration or widen 6065h."}
  - {number: 4, code: 0xFF52, name: Timeout drive, description: The axle did not settle at its target., remedy: Tune the regulator or widen 6067h.}
  - {number: 5, code: 0xFF53, name: Axle moving, description: A new command came while the axle moved.}
  - {number: 6, code: 0xFF55, name: Wrong ramp parameter, description: The ramp is too flat., remedy: Raise the acceleration.}
  - {number: 7, code: 0xFF56, name: Travel for ramp too far, description: Distance and ramp do not fit together.}
  - {number: 8, name: Positive limit switch, unverified: {reason: "This error is only in the list at 1003h. Chapter 13 has no row and no emergency code for it.", section: "12.2"}}
  - {number: 9, name: Negative limit switch, unverified: {reason: "This error is only in the list at 1003h. Chapter 13 has no row and no emergency code for it.", section: "12.2"}}
  - {number: 10, name: Positive travel limit exceeded, unverified: {reason: "This error is only in the list at 1003h. Chapter 13 has no row and no emergency code for it.", section: "12.2"}}
  - {number: 11, name: Negative travel limit exceeded, unverified: {reason: "This error is only in the list at 1003h. Chapter 13 has no row and no emergency code for it.", section: "12.2"}}
  - {number: 12, code: 0x4310, name: Motor temperature too high, description: The motor's PTC reports overheating. Brake mode A., remedy: "Check the load, and reset once it has cooled."}
  - {number: 13, code: 0x4210, name: Output stage temperature too high, description: The controller overheated and shut down. Brake mode B., remedy: "Check the nominal and maximum currents, and reset once it has cooled."}
  - {number: 14, code: 0x3210, name: Motor overvoltage, description: "The motor supply passed its limit, from spikes or from braking a heavy load. Brake mode B.", remedy: Check the machine; an external ballast resistor may help.}
  - {number: 15, code: 0x3220, name: Motor undervoltage, description: "The motor supply fell below its limit, mostly under heavy load. Brake mode B.", remedy: Use a stronger supply.}
  - {number: 16, code: 0x3110, name: Logic overvoltage, description: "The logic supply is too high, from spikes or from braking on a shared supply. Brake mode B.", remedy: "Feed logic and motor separately, or fit a ballast resistor."}
  - {number: 17, code: 0x3120, name: Logic undervoltage, description: The logic supply fell below 18 V. Brake mode B., remedy: "Check for drop-outs and poor filtering, or use a stronger supply."}
  - {number: 18, code: 0x5530, name: EEPROM checksum error, description: Power was lost while parameters were entered. Brake mode B., remedy: Check the parameters.}
  - {number: 19, code: 0x0013, name: Stop applied without error, description: The stop input fell. Status only; it needs no reset.}
  - {number: 20, code: 0xFF59, name: Stop applied with error, description: The stop input went low., remedy: "Find out why, then reset the fault.", corrected: {reason: "Its row says that an enable input resets it, but 6.4 has no such input. The note below the table says that every error can be reset over the bus.", section: "13.3"}}
  - {number: 21, code: 0x2220, name: Motor overload, description: Too much power is asked of the motor. Brake mode A., remedy: "Check for a stiff or blocked load, high acceleration and a hot environment."}
  - {number: 22, code: 0x0016, name: Profibus login missing, unverified: {reason: "Section 13.2 and the list at 1003h name this error, but 13.3 lists it as reserved.", section: "13.3"}}
  - {number: 23, code: 0xFF58, name: Error at initialisation, description: The EEPROM could not be reached at start-up. Brake mode B., remedy: Ask the dealer.}
  - {number: 24, code: 0x0018, name: Waiting for enable, description: The drive is ready and waits to be enabled. Status only; it needs no reset. Brake mode A.}
  - {number: 25, code: 0xFF50, name: Working mode wrong, description: The active mode has no such command.}
  - {number: 26, code: 0x001A, name: Bus offline, description: The fieldbus connection failed. Brake mode A.}
  - {number: 27, code: 0xFF51, name: Serial link timeout, description: A serial host fell silent in the middle of its move. Brake mode A.}
  - {number: 28, code: 0xFF22, name: Axle not referenced, description: A move was commanded before homing., remedy: Home the axle first.}
  - {number: 29, name: Wrong value, description: A write was out of range. Status only.}
  - {number: 30, code: 0xFF57, name: Reference voltage too low, description: The internal reference voltage dropped. Brake mode B., remedy: Check the logic supply.}
  - {number: 31, code: 0xFF15, name: Range of travel exceeded, description: The position counter ran out of range.}
  - {number: 32, code: 0xFF13, name: Reference lost, description: "The motor turned after power-off, or the position was not stored.", remedy: "Home again, and switch off as 6.5.4 describes.", corrected: {reason: "The list at 1003h says that error 32 is a wrong set value mode. In both tables of chapter 13, that is error 33.", section: "13.1"}}
  - {number: 33, code: 0xFF24, name: Wrong set value mode, description: A set value clashed with the electronic axle.}
  - {number: 34, code: 0xFF50, name: Regulator state wrong, description: A command came within the brake's response time., remedy: Wait for the brake before moving., unverified: {reason: "The manual gives it the same emergency code as error 25. Only 1003h shows which of them occurred.", section: "13.1"}}
  - {number: 35, code: 0x0023, name: CANopen error, description: Reserved. Brake mode A.}
  - {number: 36, code: 0xFF60, name: Encoder error, description: The parameters select an encoder that is not fitted. Brake mode B.}
  - {number: 37, code: 0xFF61, name: Reference type not supported, description: The homing method is not available., unverified: {reason: "Section 13.1 says that it needs a reset. Section 13.3 says that it is only a status.", section: "13.3"}}
  - {number: 41, code: 0xFF65, name: Output stage overload, description: The output stage is overloaded. Brake mode B., remedy: "Check for a stiff or blocked load, high acceleration, heat, a faulty motor and broken cables."}
  - {number: 42, code: 0xFF66, name: Output stage temperature sensor, description: The sensor is faulty and gives an implausible value. Brake mode B.}
  - {number: 43, code: 0xFF67, name: Positive limit switch in the wrong direction, description: Negative travel hit it. Brake mode B., remedy: Check whether the switches are swapped.}
  - {number: 44, code: 0xFF68, name: Negative limit switch in the wrong direction, description: Positive travel hit it. Brake mode B., remedy: Check whether the switches are swapped.}
  - {number: 49, code: 0x0031, name: Motor temperature sensor, description: The sensor is faulty and gives an implausible value. Brake mode B.}
  - {number: 55, name: EEPROM queue error, description: An EEPROM access failed in the queue.}
  - {number: 56, name: EEPROM write error, description: Writing the EEPROM failed.}
  - {number: 57, name: EEPROM read error, description: Reading the EEPROM failed.}

pdo_layouts:
  position_command:
    direction: rpdo
    entries: [0x6040, 0x607A]
  velocity_command:
    direction: rpdo
    entries: [0x6040, 0x60FF]
  position_feedback:
    direction: tpdo
    entries: [0x6041, 0x6064]
  velocity_feedback:
    direction: tpdo
    entries: [0x6041, 0x606C]
