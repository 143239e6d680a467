# yaml-language-server: $schema=../canopen-codegen/schema/device.schema.json
#
# Model-labelled from the manual; not tested on hardware.
# "The LD2 EDS" is the vendor's file for the LD2-CAN, a sibling product.
version: 1
name: isv2-can

device:
  vendor: Leadshine Technology Co., Ltd.
  product: iSV2-CAN
  description: >-
    Integrated DC servo motor of 200 to 750 W. The manual gives no identity, and no data type for
    the Pr parameters; they are i32 here, as in the vendor's EDS for the sibling LD2-CAN.
  manual: iSV2-CAN Series Integrated Servo Motor User Manual
  profile: 402
  node_id: 16
  bit_rate: 1000

communication:
  lss: false
  bit_rates: [20, 50, 100, 125, 250, 500, 800, 1000]
  error_history: emergency_codes
  pdo:
    granularity: 8 # from the LD2 EDS
    transmission_types: [0..240, 252, 253, 255]
  store:
    write: {0x3002: 0x5A5A}
    confirm: {0x3003: 0x5A5A}
  node_id:
    entry: 0x2023
    activation: power_cycle
    note: Pr0.23 counts only with the ID dial at 0. Keep SW4, the id's high bit, off as well.
  bit_rate:
    entry: 0x2024
    codes: {1000: 0, 800: 1, 500: 2, 250: 3, 125: 4, 100: 5, 50: 6, 20: 7}
    activation: power_cycle
    note: Pr0.24 counts only with SW1 and SW2 off.

drive:
  modes: [pp, pv, pt, hm]
  homing_methods: [-6..-1, 1..14, 17..30, 33..35, 37]
  homing_to_block: {-1: positive, -2: negative, -3: positive, -4: negative, -5: positive, -6: negative}
  units:
    position: counts
    velocity: counts/s
    acceleration: counts/s2
    counts_per_revolution:
      - {entry: 0x2008}
      - factor_group
  start_delay_entry: 0x2438
  homed: {entry: 0x6041, mask: 0x8000, value: 0x8000} # "origin found" in 3.3
  homing_torque: {entry: 0x2539, per_mille: 10} # percent, as Pr0.13 and Pr5.22 are
  quirks:
    - software_limits_need_homing
    - no_software_limits_in_velocity

simulation:
  rules: # the notes of appendix E
    - {when: {0x6060: 1, 0x6040: 0x2F}, reads: {0x3001: 0x20}}
    - {when: {0x3003: stored}, reads: {0x3002: idle}}
    - {event: write, when: {0x4000: clear}, resets_fault: true}

types:
  InputFunction:
    description: What a digital input does. The plain names are for normally open contacts.
    values:
      0x00: {name: unused, description: No effect on motion; 60FDh still shows the input.}
      0x01: positive_limit
      0x02: negative_limit
      0x04: clear_alarm
      0x14: emergency_stop
      0x16: home_switch
      0x81: positive_limit_normally_closed
      0x82: negative_limit_normally_closed
      0x94: emergency_stop_normally_closed
      0x96: home_switch_normally_closed
  OutputFunction:
    description: What a digital output shows. The plain names are normally open (active low).
    values:
      0x00: {name: master_control, description: The master sets it through 60FEh.}
      0x01: alarm
      0x02: servo_ready
      0x03: brake_released
      0x04: positioning_complete
      0x05: at_speed
      0x06: torque_limit
      0x07: zero_speed
      0x08: velocity_coincidence
      0x0B: position_command
      0x0D: velocity_limit
      0x0F: velocity_command
      0x12: servo_status
      0x22: homing_done
      0x81: alarm_normally_closed
      0x82: servo_ready_normally_closed
      0x83: brake_released_normally_closed
      0x84: positioning_complete_normally_closed
      0x85: at_speed_normally_closed
      0x86: torque_limit_normally_closed
      0x87: zero_speed_normally_closed
      0x88: velocity_coincidence_normally_closed
      0x8B: position_command_normally_closed
      0x8D: velocity_limit_normally_closed
      0x8F: velocity_command_normally_closed
      0x92: servo_status_normally_closed
      0xA2: homing_done_normally_closed
  VelocityFilterCutoff:
    description: The cut-off frequency of the low-pass on the measured velocity.
    values:
      0: hz_2500
      1: hz_2250
      2: hz_2100
      3: hz_2000
      4: hz_1800
      5: hz_1600
      6: hz_1500
      7: hz_1400
      8: hz_1300
      9: hz_1200
      10: hz_1100
      11: hz_1000
      12: hz_950
      13: hz_900
      14: hz_850
      15: hz_800
      16: hz_750
      17: hz_700
      18: hz_650
      19: hz_600
      20: hz_550
      21: hz_500
      22: hz_450
      23: hz_400
      24: hz_350
      25: hz_300
      26: hz_250
      27: hz_200
      28: hz_175
      29: hz_150
      30: hz_125
      31: hz_100
  StopReaction:
    description: How the motor stops on the way out of Operation Enabled.
    values:
      0: {name: servo_off_mode, description: As Pr5.06 says.}
      1: {name: slow_down_ramp, description: "With 6084h, or 609Ah in hm."}
  OutputChannels:
    description: One bit for each digital output. The connector has only DO1 and DO2.
    bits: {16: do1, 17: do2, 18: do3, 19: do4, 20: do5, 21: do6}

standard:
  # Communication. Chapter 6 names these objects but has no table of them.
  0x1000:
    default: 0x00020192
    unverified: {reason: "It is not in the manual, but CiA 301 requires it. The value is that of a CiA 402 servo drive, as in the LD2 EDS.", section: "6.2"}
  0x1001:
    section: "6.9"
    bits: {0: generic, 1: current, 2: voltage, 3: temperature, 4: communication, 5: device_profile, 7: manufacturer}
  0x1003:
    description: The latest errors. They are lost at power-off.
    subs: [1..4]
    section: "6.9"
    unverified: {reason: "The length of four entries is from the LD2 EDS.", section: "6.9"}
  0x1005: {section: "6.4"}
  0x1006: {section: "6.4"}
  0x1007: {description: The window for synchronous PDOs. Set it equal to the SYNC period., section: "6.4"}
  0x100C:
    section: "6.6.2"
    unverified: &guarding {reason: "The manual describes node guarding, but not its objects. They are from the LD2 EDS.", section: "6.6.2"}
  0x100D: {section: "6.6.2", unverified: *guarding}
  0x1012:
    section: "6.4"
    unverified: &predefined {reason: "The manual names it only in the table of predefined connections. It is not in the LD2 EDS.", section: "6.4"}
  0x1013: {section: "6.4", unverified: *predefined}
  0x1014:
    section: "6.4"
    corrected: {reason: "The manual gives the index 1024h. CiA 301 and the LD2 EDS have 1014h.", section: "6.4"}
  0x1015: {unit: µs, scale: 100, section: "6.4", unverified: *predefined}
  0x1016:
    subs: [1..5]
    section: "6.4"
    unverified: {reason: "The length of five entries is from the LD2 EDS.", section: "6.4"}
  0x1017: {section: "6.4"}
  0x1018:
    subs: [1..4]
    unverified: {reason: "It is not in the manual, but CiA 301 requires it. The sub-indices are from the LD2 EDS, and the values are unknown.", section: "6.2"}
  0x1200: {subs: [1, 2], section: "6.4", unverified: *predefined}
  0x1400..0x1403:
    subs: [1, 2]
    section: "6.7"
    entries:
      2:
        default: 255
        unverified: &transmission {reason: The default is from the LD2 EDS., section: Appendix B}
  0x1600..0x1603:
    subs: [1..8]
    section: "6.7"
    unverified: &mapping {reason: The manual gives no factory mapping. The count of eight entries is from the LD2 EDS., section: "6.7"}
  0x1800..0x1803:
    subs: [1, 2, 3, 5]
    section: "6.7"
    entries:
      2: {default: 255, unverified: *transmission}
      3: {description: The least time between two frames. Set it with transmission type 255., unit: µs, scale: 100, section: "6.8"}
      5:
        unverified: {reason: "The manual describes timer-driven PDOs, but not this sub-index. It is from the LD2 EDS.", section: "6.2"}
  0x1A00:
    subs: [1..8]
    maps: [0x6041]
    section: "6.7"
    unverified: {reason: "The mapping is the manual's example, which matches the default in the LD2 EDS. The example shows four entries; the count of eight is from that EDS.", section: "6.7"}
  0x1A01..0x1A03: {subs: [1..8], section: "6.7", unverified: *mapping}

  # CiA 402. A count is the manual's command unit.
  0x603F: {type: u16, access: ro, pdo: tpdo, default: 0, min: 0, max: 65535, section: "3.3"}
  0x6040:
    type: u16
    access: rw
    pdo: rpdo
    default: 0
    min: 0
    max: 65535
    section: "3.3"
    corrected: {reason: "Appendix A starts a homing with 4Fh. Its own bit table and the frames in 4.4 use bit 4, so the correct value is 1Fh.", section: Appendix A}
  0x6041:
    type: u16
    access: ro
    pdo: tpdo
    default: 0
    min: 0
    max: 65535
    bits:
      15: {name: origin_found, description: The home position has been found.}
    section: "3.3"
    corrected: {reason: "Section 6.7 shows it as writable. It is read-only in 3.3 and in the LD2 EDS.", section: "6.7"}
  0x605A:
    type: i16
    access: rw
    allowed: named
    pdo: none
    default: 2
    min: 0
    max: 7
    values:
      0: {name: servo_off_mode, description: "Stops as Pr5.06 says, then Switch On Disabled."}
      1: {name: slow_down_ramp, description: "Stops with 6084h (609Ah in hm), then Switch On Disabled."}
      2: {name: quick_stop_ramp, description: "Stops with 6085h, then Switch On Disabled."}
      3: {name: max_deceleration, description: "Stops with 60C6h, then Switch On Disabled."}
      5: {name: slow_down_ramp_and_stay, description: Stops with 6084h (609Ah in hm) and stays in Quick Stop Active.}
      6: {name: quick_stop_ramp_and_stay, description: Stops with 6085h and stays in Quick Stop Active.}
      7: {name: max_deceleration_and_stay, description: Stops with 60C6h and stays in Quick Stop Active.}
    section: "3.3"
  0x605B: {type: i16, access: rw, pdo: none, default: 0, min: 0, max: 1, values: StopReaction, section: "3.3", unverified: &untyped {reason: The manual gives no type or mapping; both are from the LD2 EDS., section: "3.3"}}
  0x605C: {type: i16, access: rw, pdo: none, default: 0, min: 0, max: 1, values: StopReaction, section: "3.3", unverified: *untyped}
  0x605D:
    description: How the motor stops on a halt or a change of mode. The drive stays enabled.
    type: i16
    access: rw
    pdo: none
    default: 1
    min: 1
    max: 3
    values:
      1: {name: slow_down_ramp, description: "With 6084h, or 609Ah in hm."}
      2: {name: quick_stop_ramp, description: With 6085h.}
      3: {name: max_deceleration, description: With 60C6h.}
    section: "3.3"
  0x6060:
    description: "The mode to run in: 1 (pp), 3 (pv), 4 (pt) or 6 (hm)."
    type: i8
    access: rw
    pdo: rpdo
    default: 1
    min: -2
    max: 6
    section: "3.3"
    corrected: {reason: "Section 3.1.2 gives the default value 8 and the range 1 to 11, but the drive has no mode 8. Section 3.3 and the LD2 EDS both give 1, and -2 to 6.", section: "3.1.2"}
  0x6061:
    type: i8
    access: ro
    pdo: tpdo
    default: 0
    min: -2
    max: 6
    section: "3.3"
    corrected: {reason: "The manual lists it as writable and for RPDOs, and 3.1.2 gives the range 0 to 10. In the LD2 EDS it is read-only, with the range -2 to 6.", section: "3.3"}
  0x6062: {type: i32, access: ro, pdo: tpdo, default: 0, min: -2147483648, max: 2147483647, unit: counts, section: "3.3"}
  0x6063: {type: i32, access: ro, pdo: tpdo, default: 0, min: -2147483648, max: 2147483647, unit: increments, section: "3.3"}
  0x6064: {type: i32, access: ro, pdo: tpdo, default: 0, min: -2147483648, max: 2147483647, unit: counts, section: "3.3"}
  0x606B: {type: i32, access: ro, pdo: tpdo, default: 0, min: -2147483648, max: 2147483647, unit: counts/s, section: "3.3", corrected: {reason: "The text below it describes a delay of the in-position signal. The description follows its label and its unit.", section: "3.3"}}
  0x606C: {type: i32, access: ro, pdo: tpdo, default: 0, min: -2147483648, max: 2147483647, unit: counts/s, section: "3.3"}
  0x6071:
    description: The torque to reach in pt.
    type: i16
    access: rw
    pdo: rpdo
    default: 0
    min: -32768
    max: 32767
    unit: "%"
    scale: 0.1
    section: "3.3"
    corrected: {reason: "The manual lists it as unsigned, but with a negative range. It is signed in the LD2 EDS and in CiA 402.", section: "3.3"}
  0x6072: {type: u16, access: rw, pdo: rpdo, default: 3000, min: 0, max: 65535, unit: "%", scale: 0.1, section: "3.3"}
  0x6073:
    type: u16
    access: ro
    pdo: tpdo
    default: 3000
    min: 0
    max: 65535
    unit: "%"
    scale: 0.1
    section: "3.3"
    unverified: {reason: "The manual lists it as read-only, and the description follows it. But the manual describes it as a parameter, and it is writable in the LD2 EDS.", section: "3.3"}
  0x6074: {type: i16, access: ro, pdo: tpdo, default: 0, min: -32768, max: 32767, unit: "%", scale: 0.1, section: "3.3"}
  0x6075:
    type: u32
    access: ro
    pdo: tpdo
    default: 3000
    min: 0
    max: 2147483647
    unit: mA
    section: "3.3"
    corrected: &unsigned {reason: "The manual lists it as signed, but with no negative values. It is unsigned in the LD2 EDS and in CiA 402.", section: "3.3"}
  0x6076: {type: u32, access: ro, pdo: tpdo, default: 3000, min: 0, max: 2147483647, unit: mNm, section: "3.3", corrected: *unsigned}
  0x6077: {type: i16, access: ro, pdo: tpdo, default: 0, min: -5000, max: 5000, unit: "%", scale: 0.1, section: "3.3"}
  0x6078: {type: i16, access: ro, pdo: tpdo, default: 0, min: -5000, max: 5000, unit: "%", scale: 0.1, section: "3.3"}
  0x6079: {type: u32, access: ro, pdo: tpdo, default: 0, min: 0, max: 2147483647, unit: mV, section: "3.3"}
  0x607A:
    description: Where to move in pp.
    type: i32
    access: rw
    pdo: rpdo
    default: 0
    min: -2147483648
    max: 2147483647
    unit: counts
    section: "3.3"
    corrected: {reason: "The manual lists it for TPDOs, but the LD2 EDS maps it to RPDO 1. It has the full range of its type, as in 3.1.2. The minimum in 3.3 is higher by 1.", section: "3.3"}
  0x607C:
    type: i32
    access: rw
    pdo: rpdo
    default: 0
    min: -2147483648
    max: 2147483647
    unit: counts
    section: "3.3"
    corrected: {reason: "It is a parameter, but the manual lists it for TPDOs, like 607Ah. It has the full range of its type, as in 3.1.2. The minimum in 3.3 is higher by 1.", section: "3.3"}
  0x607D:
    description: Limits on the absolute position. They hold after homing and are not listed for pv.
    subs: [1, 2]
    type: i32
    access: rw
    pdo: none
    default: 0
    min: -2147483648
    max: 2147483647
    unit: counts
    section: "3.3"
    entries: {0: {min: 0, max: 2}}
    corrected: {reason: "It is a parameter, but the manual lists it for TPDOs. It is not mappable in the LD2 EDS. It has the full range of its type, as in 3.1.2. The minimum in 3.3 is higher by 1.", section: "3.3"}
    unverified: {reason: "It applies in pp according to 3.1.2, and in hm according to 3.3. The manual does not say that 0 and 0 switch the limits off.", section: "3.3"}
  0x607E:
    description: Reverses commands, while Pr0.06 is 0. 224 reverses them in every mode.
    type: u8
    access: rw
    pdo: rpdo
    default: 0
    min: 0
    max: 255
    bits:
      5: {name: torque_reversed, description: Given only as part of the value 224.}
      6: {name: velocity_reversed, description: In pv.}
      7: {name: position_reversed, description: In pp and hm.}
    section: "3.3"
  0x607F: {description: "The ceiling for profile velocities. 6080h caps it in turn.", type: u32, access: rw, pdo: rpdo, default: 2147483647, min: 0, max: 2147483647, unit: counts/s, section: "3.3"}
  0x6080: {type: u32, access: rw, pdo: rpdo, default: 6000, min: 0, max: 2147483647, unit: rpm, section: "3.3"}
  0x6081: {description: "The cruising velocity in pp. 607Fh caps it.", type: u32, access: rw, pdo: rpdo, default: 10000, min: 0, max: 2147483647, unit: counts/s, section: "3.3"}
  0x6083: {type: u32, access: rw, pdo: rpdo, default: 10000, min: 1, max: 2147483647, unit: counts/s², section: "3.3"}
  0x6084:
    type: u32
    access: rw
    pdo: rpdo
    default: 10000
    min: 1
    max: 2147483647
    unit: counts/s²
    section: "3.3"
    corrected: &swapped {reason: "Section 3.1.2 has 10000 for 6084h and 10000000 for 6085h, and 3.3 swaps them. The description follows 3.1.2, because a quick stop should brake harder.", section: "3.3"}
    unverified: &ramps {reason: "The LD2 EDS has 200000 for both, so it does not show which default is correct. Write the value that you need.", section: "3.1.2"}
  0x6085:
    type: u32
    access: rw
    pdo: rpdo
    default: 10000000
    min: 1
    max: 2147483647
    unit: counts/s²
    section: "3.3"
    corrected: *swapped
    unverified: *ramps
  0x6087:
    type: u32
    access: rw
    pdo: rpdo
    default: 5000
    min: 1
    max: 2147483647
    unit: "%/s"
    scale: 0.1
    section: "3.3"
    corrected: {reason: "The unit is %/s in 3.3, but 0.1 %/s in 3.1.2, 4.3.1 and CiA 402.", section: "3.3"}
  0x608F:
    subs: [1, 2]
    type: u32
    access: ro
    min: 1
    max: 2147483647
    entries:
      0: {min: 0, max: 2}
      1:
        pdo: tpdo
        default: 10000
        unit: increments
        section: "3.3"
        corrected: {reason: The default of 0 in 3.3 is outside its own range. 3.1.2 and the LD2 EDS have 10000., section: "3.3"}
      2: {pdo: none, default: 1, unit: rev, section: "3.1.2", unverified: {reason: "The manual only lists it. The type and the mapping are from the LD2 EDS.", section: "3.1.2"}}
  0x6091:
    description: The electronic gear, 0.001 to 8000. It counts only while Pr0.08 is 0 and 6092h:01 equals 608Fh:01.
    subs: [1, 2]
    type: u32
    access: rw
    pdo: rpdo
    default: 1
    min: 1
    max: 2147483647
    unit: rev
    section: "3.3"
    entries: {0: {min: 0, max: 2}}
    corrected: {reason: "The manual lists it as signed. It is unsigned in the LD2 EDS and in CiA 402. Section 3.3 divides 6091h:01 by 6092h:01, but the correct divisor is 6091h:02, as in 4.1.1.", section: "3.3"}
    unverified: &gear {reason: "Section 4.1.1 allows a change of the gear only in Pre-operational. It also says that 6091h takes effect immediately, and 6092h:01 after disabling. The description requires no state.", section: "4.1.1"}
  0x6092:
    description: The scale of positions, in counts for each motor revolution.
    subs: [1, 2]
    type: u32
    min: 1
    max: 2147483647
    entries:
      0: {min: 0, max: 2}
      1:
        description: Counts in one motor revolution, while Pr0.08 is 0. Unless it equals 608Fh:01, 6091h is ignored.
        access: rw
        pdo: rpdo
        default: 10000
        unit: counts/rev
        effect: after_disable
        section: "3.3"
        corrected: {reason: "Section 3.3 calls it Shaft Revolutions. A note in 4.1.1 gives the default value 1000, but the tables and examples have 10000.", section: "3.3"}
        unverified: *gear
      2:
        access: ro
        pdo: tpdo
        default: 1
        unit: rev
        section: "3.1.2"
        unverified: {reason: The manual gives no access or mapping; both are from the LD2 EDS., section: "3.1.2"}
  0x6098:
    type: i8
    access: rw
    allowed: named
    pdo: rpdo
    default: 19
    min: -6
    max: 37
    values:
      -6: {name: block_negative, description: Slowly backward until the torque reaches Pr5.39; home is at the stop.}
      -5: {name: block_positive, description: Slowly forward until the torque reaches Pr5.39; home is at the stop.}
      -4: {name: block_negative_release, description: "Fast backward to the stop, then forward until the torque falls."}
      -3: {name: block_positive_release, description: "Fast forward to the stop, then backward until the torque falls."}
      -2: {name: block_negative_index, description: "Backward to the stop, then forward to the first index pulse."}
      -1: {name: block_positive_index, description: "Forward to the stop, then backward to the first index pulse."}
      1: negative_limit_index
      2: positive_limit_index
      3: home_positive_falling_index
      4: home_positive_rising_index
      5: home_negative_falling_index
      6: home_negative_rising_index
      7: home_positive_near_edge_falling_index
      8: home_positive_near_edge_rising_index
      9: home_positive_far_edge_rising_index
      10: home_positive_far_edge_falling_index
      11: home_negative_near_edge_falling_index
      12: home_negative_near_edge_rising_index
      13: home_negative_far_edge_rising_index
      14: home_negative_far_edge_falling_index
      17: negative_limit
      18: positive_limit
      19: home_positive_falling
      20: home_positive_rising
      21: home_negative_falling
      22: home_negative_rising
      23: home_positive_near_edge_falling
      24: home_positive_near_edge_rising
      25: home_positive_far_edge_rising
      26: home_positive_far_edge_falling
      27: home_negative_near_edge_falling
      28: home_negative_near_edge_rising
      29: home_negative_far_edge_rising
      30: home_negative_far_edge_falling
      33: {name: index_negative, description: The next index pulse backward.}
      34: {name: index_positive, description: The next index pulse forward.}
      35: {name: current_position, description: Home is here. The drive need not be enabled.}
      37: {name: current_position_37, description: The same as 35.}
    section: "4.4.3"
    corrected: {reason: "The manual lists it as unsigned, but with a negative range. It is signed in the LD2 EDS and in CiA 402.", section: "3.3"}
    unverified: {reason: "Methods -1 and -2 search fast in 3.3 and slowly in 4.4.3. The ranges in 3.3 include 31, 32 and 36, but 4.4.3 does not, so they are left out.", section: "4.4.3"}
  0x6099:
    subs: [1, 2]
    type: u32
    access: rw
    pdo: rpdo
    min: 0
    max: 2147483647
    unit: counts/s
    section: "3.3"
    entries:
      0: {min: 0, max: 2}
      1: {default: 10000}
      2: {default: 5000}
  0x609A:
    type: u32
    access: rw
    pdo: rpdo
    default: 500000
    min: 1
    max: 2147483647
    unit: counts/s²
    section: "3.3"
    corrected: {reason: "The manual lists it as read-only and for TPDOs, but the frames in 4.4 write it.", section: "3.3"}
  0x60C5: {type: u32, access: rw, pdo: rpdo, default: 100000000, min: 1, max: 2147483647, unit: counts/s², section: "3.3"}
  0x60C6: {type: u32, access: rw, pdo: rpdo, default: 100000000, min: 1, max: 2147483647, unit: counts/s², section: "3.3", corrected: {reason: "The text below it calls it a lower limit of the acceleration. According to its label, 605Ah and CiA 402, it is the maximum deceleration.", section: "3.3"}}
  0x60E0: {description: "The forward torque limit, while Pr5.21 is 2.", type: u16, access: rw, pdo: rpdo, default: 3000, min: 0, max: 65535, unit: "%", scale: 0.1, section: "3.3"}
  0x60E1: {description: "The backward torque limit, while Pr5.21 is 2.", type: u16, access: rw, pdo: rpdo, default: 3000, min: 0, max: 65535, unit: "%", scale: 0.1, section: "3.3"}
  0x60F4: {type: i32, access: ro, pdo: tpdo, default: 0, min: -2147483648, max: 2147483647, unit: counts, section: "3.3", corrected: {reason: "It has the full range of its type, as in 3.1.2. The minimum in 3.3 is higher by 1.", section: "3.3"}}
  0x60FA: {type: i32, access: ro, pdo: tpdo, default: 0, min: -2147483647, max: 2147483647, unit: counts/s, section: "3.3"}
  0x60FC: {type: i32, access: ro, pdo: tpdo, default: 0, min: -2147483647, max: 2147483647, unit: increments, section: "3.3"}
  0x60FD:
    type: u32
    access: ro
    pdo: tpdo
    default: 0
    bits:
      0: negative_limit_switch
      1: positive_limit_switch
      2: home_switch
      4: di1
      5: di2
      6: di3
      7: di4
      8: di5
      9: di6
      10: di7
      11: di8
      12: di9
      13: di10
      14: di11
      15: di12
      16: di13
      17: di14
      23: emergency_stop
      24: {name: target_signal, description: "In position, velocity coincidence or torque limit (INP, V-COIN, TLC)."}
      25: brake
      26: probe_1
      27: probe_2
      31: {name: z_signal, description: "The encoder's index pulse, held for Pr6.61."}
    section: "3.3"
    corrected: {reason: "The manual lists it as unsigned, but with a signed range. It is unsigned in the LD2 EDS and in CiA 402.", section: "3.3"}
  0x60FE:
    description: Sets the outputs whose function in Pr4.10 to Pr4.12 is 0.
    subs: [1, 2]
    type: u32
    access: rw
    pdo: rpdo
    bits: OutputChannels
    section: "3.3"
    entries:
      1:
        default: 0
        min: 0
        max: 0x7FFFFFFF
        corrected: {reason: "The maximum in the manual has one digit less than that of sub-index 2.", section: "3.3"}
      2:
        default: 0xFFFF0000
        corrected: {reason: "The manual's maximum of 7FFFFFFFh is below the default value. The LD2 EDS allows the full range of the type.", section: "3.3"}
  0x60FF:
    description: The velocity to reach in pv. 6080h caps it.
    type: i32
    access: rw
    pdo: rpdo
    default: 0
    min: -2147483647
    max: 2147483647
    unit: counts/s
    section: "3.3"
    corrected: {reason: "It is missing from the list in 3.1.2, and 3.3 gives it a position unit. Section 4.2 writes it in counts/s.", section: "4.2"}
  0x6502:
    type: u32
    access: ro
    pdo: tpdo
    default: 0x2D
    min: 0
    max: 0x7FFFFFFF
    section: "3.3"
    corrected: {reason: "The manual's default value 0 would mean that no mode is supported. 2Dh means pp, pv, pt and hm, as in the LD2 EDS.", section: "3.3"}

objects:
  # Parameter PrX.YY is at 2XYYh, its decimal digits read as hex.

  # Class 0: basic settings
  0x2000:
    name: Model following bandwidth
    description: Pr0.00.
    type: i32
    access: rw
    section: "3.1.1"
    unverified: &listed {reason: "The manual only lists it, with no range, default value or unit.", section: "3.1.1"}
  0x2001:
    name: Control mode
    description: Pr0.01. Where commands come from.
    type: i32
    access: rw
    allowed: named
    default: 8
    min: 0
    max: 8
    effect: after_restart
    values: {0: internal_position, 1: internal_velocity, 8: canopen}
    section: "3.2.1"
  0x2002:
    name: Auto gain mode
    description: Pr0.02. Derives the loop gains from Pr0.03, and locks them while on. Standard does no gain switching; positioning does.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 0x12
    values:
      0: disabled
      1: standard
      2: positioning
      0x11: {name: standard_alternative, description: "5.4 offers it beside 1, and names no difference."}
      0x12: {name: positioning_alternative, description: "5.4 offers it beside 2, and names no difference."}
    section: "3.2.1"
    corrected: {reason: "The table's range is 0 to 2, but 5.4 also writes 11h and 12h, so the maximum is 12h.", section: "5.4"}
    unverified: {reason: "The tables say that it takes effect immediately, but 5.4 asks for a store and a restart.", section: "5.4"}
  0x2003:
    name: Auto gain stiffness
    description: Pr0.03. The stiffness for Pr0.02. A lower number is stiffer.
    type: i32
    access: rw
    default: 70
    min: 50
    max: 81
    section: "3.2.1"
    unverified: {reason: "Section 3.2.1 says that a lower number is stiffer, but 5.4 and Er190 say that a higher number is. Change it in small steps.", section: "5.4"}
  0x2004:
    name: Inertia ratio
    description: Pr0.04. The load's inertia over the rotor's.
    type: i32
    access: rw
    default: 250
    min: 0
    max: 20000
    unit: "%"
    section: "3.2.1"
    corrected: {reason: "The maximum is 10000 in 3.2.1 and 20000 in 5.2. The wider range is used.", section: "5.2"}
  0x2006:
    name: Rotational direction
    description: Pr0.06. Reverses the motor. 607Eh counts only while this is 0.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 1
    effect: after_restart
    values: {0: normal, 1: reversed}
    section: "3.2.1"
  0x2008:
    name: Command pulses per revolution
    description: Pr0.08. Unless 0, it overrides 608Fh, 6091h and 6092h.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 8388608
    unit: counts/rev
    effect: after_restart
    section: "3.2.1"
  0x2013:
    name: First torque limit
    description: Pr0.13. Of the rated current. The lower of this and 6072h holds.
    type: i32
    access: rw
    default: 300
    min: 0
    max: 500
    unit: "%"
    section: "3.2.1"
  0x2014:
    name: Excessive position deviation
    description: Pr0.14. The following error that raises Er180, in pp and hm.
    type: i32
    access: rw
    default: 30
    min: 0
    max: 500
    unit: rev
    scale: 0.1
    section: "3.2.1"
  0x2015:
    name: Absolute encoder mode
    description: Pr0.15. How the encoder keeps its position. 5 and 9 are commands, which give way to a multiturn mode within 3 s.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 32767
    effect: after_restart
    values:
      0: {name: incremental, description: The position is lost at power-off.}
      1: {name: multiturn_linear, description: The position is kept. For a bounded travel.}
      2: {name: multiturn_rotary, description: The position is kept and wraps at Pr6.63.}
      3: {name: single_turn_absolute, description: For a travel under one revolution; more raises an alarm.}
      5: {name: clear_multiturn_alarm, command: true, description: Clears Er153 and goes to a multiturn mode.}
      9: {name: clear_multiturn_position, command: true, description: "As 5, and zeroes the revolution count. Home and disable the axis first."}
    section: "3.2.1"
    unverified: {reason: "Section 3.1.1 says that it takes effect after a restart, but 3.2.1 and 5.9.1 say immediately. Restart after a change of mode. The values 5 and 9 need no restart.", section: "3.2.1"}
  0x2016:
    name: Regenerative resistance
    description: Pr0.16. The resistance of the braking resistor.
    type: i32
    access: rw
    default: 100
    min: 5
    max: 500
    unit: "Ω"
    section: "3.2.1"
    corrected: {reason: "The table's minimum is 40, but 2.6 recommends 10 Ω and allows 5 Ω.", section: "2.6"}
  0x2017:
    name: Regenerative resistor power rating
    description: Pr0.17. With Pr0.16, it sets the threshold of Er120.
    type: i32
    access: rw
    default: 50
    min: 20
    max: 5000
    unit: W
    section: "3.2.1"
  0x2023:
    name: CAN node id
    description: Pr0.23. The node id while the ID dial is at 0.
    type: i32
    access: rw
    default: 16
    min: 1
    max: 127
    effect: after_restart
    role: node_id
    section: "3.2.1"
    corrected: {reason: "The table's range starts at 0, but 6.4 does not allow 0 as a node id.", section: "6.4"}
  0x2024:
    name: CAN bit rate
    description: Pr0.24. The bit rate while SW1 and SW2 are off.
    type: i32
    access: rw
    allowed: named
    default: 0
    min: 0
    max: 10
    effect: after_restart
    role: bit_rate
    values:
      0: kbit_1000
      1: kbit_800
      2: kbit_500
      3: kbit_250
      4: kbit_125
      5: kbit_100
      6: kbit_50
      7: kbit_20
    section: "3.2.1"
    corrected: {reason: "The table's default is 1, the code for 800 kbit/s, but 2.4.6 gives 1 Mbit/s, code 0.", section: "2.4.6"}
    unverified: {reason: "No second source confirms the default value. The codes 8 to 10 are in the range, but have no bit rate.", section: "3.2.1"}

  # Class 1: gains
  0x2100:
    name: First position loop gain
    description: Pr1.00. For pp and hm. Keep it at 1.2 to 1.8 times Pr1.01.
    type: i32
    access: rw
    default: 320
    min: 0
    max: 30000
    unit: 1/s
    scale: 0.1
    section: "3.2.2"
  0x2101:
    name: First velocity loop gain
    description: Pr1.01. The loop's bandwidth, when Pr0.04 is right.
    type: i32
    access: rw
    default: 180
    min: 1
    max: 32767
    unit: Hz
    scale: 0.1
    section: "3.2.2"
  0x2102:
    name: First velocity loop integral time
    description: Pr1.02. 10000 switches the integrator off.
    type: i32
    access: rw
    default: 310
    min: 1
    max: 10000
    unit: ms
    scale: 0.1
    section: "3.2.2"
  0x2103:
    name: First velocity detection filter
    description: Pr1.03. The low-pass on the measured velocity.
    type: i32
    access: rw
    default: 15
    min: 0
    max: 10000
    values: VelocityFilterCutoff
    section: "3.2.2"
    unverified: {reason: "The description keeps the manual's maximum of 10000, although its table of frequencies and the similar Pr1.08 end at 31.", section: "3.2.2"}
  0x2104:
    name: First torque filter time constant
    description: Pr1.04. The low-pass on the torque command.
    type: i32
    access: rw
    default: 126
    min: 0
    max: 2500
    unit: ms
    scale: 0.01
    section: "3.2.2"
  0x2105:
    name: Second position loop gain
    description: Pr1.05. Pr1.00 for the second gain set.
    type: i32
    access: rw
    default: 380
    min: 0
    max: 30000
    unit: 1/s
    scale: 0.1
    section: "3.2.2"
  0x2106:
    name: Second velocity loop gain
    description: Pr1.06. Pr1.01 for the second gain set.
    type: i32
    access: rw
    default: 180
    min: 1
    max: 32767
    unit: Hz
    scale: 0.1
    section: "3.2.2"
  0x2107:
    name: Second velocity loop integral time
    description: Pr1.07. Pr1.02 for the second gain set.
    type: i32
    access: rw
    default: 10000
    min: 1
    max: 10000
    unit: ms
    scale: 0.1
    section: "3.2.2"
  0x2108:
    name: Second velocity detection filter
    description: Pr1.08. Pr1.03 for the second gain set.
    type: i32
    access: rw
    default: 15
    min: 0
    max: 31
    values: VelocityFilterCutoff
    section: "3.2.2"
  0x2109:
    name: Second torque filter time constant
    description: Pr1.09. Pr1.04 for the second gain set.
    type: i32
    access: rw
    default: 126
    min: 0
    max: 2500
    unit: ms
    scale: 0.01
    section: "3.2.2"
  0x2110:
    name: Velocity feed forward gain
    description: Pr1.10. Cuts the following error at steady speed, in pp and hm.
    type: i32
    access: rw
    default: 300
    min: 0
    max: 1000
    unit: "%"
    scale: 0.1
    section: "3.2.2"
  0x2111:
    name: Velocity feed forward filter time constant
    description: Pr1.11. The low-pass on the velocity feed forward, in pp and hm.
    type: i32
    access: rw
    default: 50
    min: 0
    max: 6400
    unit: ms
    scale: 0.01
    section: "3.2.2"
  0x2112:
    name: Torque feed forward gain
    description: Pr1.12. Cuts the following error on ramps, in pp, pv and hm. It needs the right Pr0.04.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 1000
    unit: "%"
    scale: 0.1
    section: "3.2.2"
  0x2113:
    name: Torque feed forward filter time constant
    description: Pr1.13. The low-pass on the torque feed forward, in pp, pv and hm.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 6400
    unit: ms
    scale: 0.01
    section: "3.2.2"
  0x2115:
    name: Gain switching mode
    description: Pr1.15. When the second gain set takes over. Velocity control can switch on 3, 5 and 9.
    type: i32
    access: rw
    allowed: named
    default: 0
    min: 0
    max: 11
    values:
      0: first_gain_fixed
      1: second_gain_fixed
      3: {name: high_torque_command, description: Pr1.17 and Pr1.18 are in %.}
      5: {name: high_velocity_command, description: Pr1.17 and Pr1.18 are in rpm.}
      6: {name: large_position_deviation, description: Pr1.17 and Pr1.18 are in encoder increments.}
      7: position_command_pending
      8: not_in_position
      9: {name: high_actual_velocity, description: Pr1.17 and Pr1.18 are in rpm.}
      10: {name: position_command_and_velocity, description: Pr1.17 and Pr1.18 are in rpm.}
    section: "3.2.2"
  0x2117:
    name: Gain switching level
    description: "Pr1.17. The threshold for Pr1.15: encoder increments, rpm or % of torque, by the condition."
    type: i32
    access: rw
    default: 50
    min: 0
    max: 20000
    section: "3.2.2"
  0x2118:
    name: Gain switching hysteresis
    description: Pr1.18. In the unit of Pr1.17, and capped at it.
    type: i32
    access: rw
    default: 33
    min: 0
    max: 20000
    section: "3.2.2"
  0x2119:
    name: Position gain switching time
    description: Pr1.19. Spreads the step between Pr1.00 and Pr1.05 over this time.
    type: i32
    access: rw
    default: 33
    min: 0
    max: 10000
    unit: ms
    scale: 0.1
    section: "3.2.2"
  0x2123:
    name: Speed regulator kr
    description: Pr1.23.
    type: i32
    access: rw
    section: "3.1.1"
    unverified: *listed
  0x2124:
    name: Speed regulator km
    description: Pr1.24.
    type: i32
    access: rw
    section: "3.1.1"
    unverified: *listed
  0x2125:
    name: Speed regulator kd
    description: Pr1.25.
    type: i32
    access: rw
    section: "3.1.1"
    unverified: *listed
  0x2126:
    name: Speed regulator kd filter
    description: Pr1.26.
    type: i32
    access: rw
    section: "3.1.1"
    unverified: *listed
  0x2128:
    name: First position loop integral time
    description: Pr1.28.
    type: i32
    access: rw
    section: "3.1.1"
    unverified: *listed
  0x2130:
    name: Second position loop integral time
    description: Pr1.30.
    type: i32
    access: rw
    section: "3.1.1"
    unverified: *listed
  0x2134:
    name: Velocity feedback filter level
    description: Pr1.34.
    type: i32
    access: rw
    section: "3.1.1"
    unverified: *listed
  0x2137:
    name: Special function register
    description: Pr1.37. Switches single alarms off or on.
    type: i32
    access: rw
    bits:
      0: {name: disable_velocity_loss_alarm, description: Er1A1.}
      1: {name: disable_overspeed_alarm, description: Er1A0.}
      2: {name: disable_position_deviation_alarm, description: Er180.}
      3: {name: disable_multiturn_overflow_alarm, description: Er157.}
      4: {name: disable_overload_alarm, description: Er100.}
      5: {name: disable_encoder_data_saving_alarm, description: The check at start-up.}
      6: {name: disable_vibration_alarm, description: Er190.}
      7: {name: disable_regenerative_overload_alarm, description: Er120.}
      8: {name: disable_regenerative_resistor_alarm, description: Er121.}
      9: {name: disable_phase_loss_alarm, description: Er0A3.}
      11: {name: disable_software_overcurrent_alarm, description: Er0E0.}
      12: {name: disable_encoder_loss_alarm, description: Er150.}
      13: {name: disable_encoder_data_alarm, description: Er151.}
      14: {name: disable_encoder_communication_alarm, description: Er170.}
      15: {name: enable_torque_saturation_alarm, description: Er105.}
    section: "3.2.2"
    corrected: {reason: "Its header is a copy of that of Pr1.19 (2119h, 0 to 10000, 0.1 ms, default 33). The index is from 3.1.1, and the rest of the header is ignored.", section: "3.2.2"}
    unverified: {reason: "The default value is unknown. The names and alarm numbers of bits 13 and 14 are swapped compared with 7.2.", section: "3.2.2"}

  # Class 2: vibration suppression
  0x2200:
    name: Adaptive filter mode
    description: Pr2.00. Lets the drive tune the third notch. After a single tuning it goes back to 0.
    type: i32
    access: rw
    allowed: named
    default: 0
    min: 0
    max: 4
    values: {0: disabled, 1: {name: once, command: true}, 2: continuous}
    section: "3.2.3"
  0x2201:
    name: First notch frequency
    description: Pr2.01. The centre of a notch on the torque command. 4000 is off.
    type: i32
    access: rw
    default: 4000
    min: 50
    max: 4000
    unit: Hz
    section: "3.2.3"
  0x2202:
    name: First notch bandwidth
    description: Pr2.02. The width of the first notch.
    type: i32
    access: rw
    default: 4
    min: 0
    max: 20
    section: "3.2.3"
  0x2203:
    name: First notch depth
    description: Pr2.03. The depth of the first notch.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 99
    section: "3.2.3"
  0x2204:
    name: Second notch frequency
    description: Pr2.04. The centre of a notch on the torque command. 4000 is off.
    type: i32
    access: rw
    default: 4000
    min: 50
    max: 4000
    unit: Hz
    section: "3.2.3"
  0x2205:
    name: Second notch bandwidth
    description: Pr2.05. The width of the second notch.
    type: i32
    access: rw
    default: 4
    min: 0
    max: 20
    section: "3.2.3"
  0x2206:
    name: Second notch depth
    description: Pr2.06. A higher number is shallower and lags less.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 99
    section: "3.2.3"
  0x2207:
    name: Third notch frequency
    description: Pr2.07. The centre of the notch that Pr2.00 tunes. 4000 is off.
    type: i32
    access: rw
    default: 4000
    min: 50
    max: 4000
    unit: Hz
    section: "3.2.3"
  0x2208:
    name: Third notch bandwidth
    description: Pr2.08. The width of the third notch.
    type: i32
    access: rw
    default: 4
    min: 0
    max: 20
    section: "3.2.3"
    corrected: {reason: "Sections 3.2.3 and 5.3 give the index 2287h. Section 3.1.1 has 2208h, which fits the numbering.", section: "3.2.3"}
  0x2209:
    name: Third notch depth
    description: Pr2.09. A higher number is shallower and lags less.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 99
    section: "3.2.3"
    corrected: {reason: "Sections 3.2.3 and 5.3 give 2206h, which is the index of Pr2.06. Section 3.1.1 has 2209h.", section: "3.2.3"}
  0x2214:
    name: First damping frequency
    description: Pr2.14. The frequency of load sway to suppress. 0 is off.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 2000
    unit: Hz
    scale: 0.1
    section: "3.2.3"
    unverified: {reason: "The text below it says that the frequency is in Pr2.15, which 3.1.1 calls a filter. The description follows the label and the unit.", section: "3.2.3"}
  0x2215:
    name: First damping filter
    description: Pr2.15.
    type: i32
    access: rw
    section: "3.1.1"
    unverified: *listed
  0x2222:
    name: Position command smoothing filter
    description: Pr2.22. A first-order lag on the position command, in pp and hm.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 32767
    unit: ms
    scale: 0.1
    effect: at_standstill
    section: "3.2.3"
  0x2223:
    name: Position command FIR filter
    description: Pr2.23. A moving average on the position command, in pp and hm. Change it only once the command has settled.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 10000
    unit: ms
    scale: 0.1
    effect: after_disable
    section: "3.2.3"

  # Class 3: velocity and torque control
  0x2300:
    name: Velocity command source
    description: Pr3.00. Which speeds the internal velocity mode uses. This drive has no analogue input.
    type: i32
    access: rw
    default: 1
    min: 0
    max: 3
    values:
      0: analog
      1: internal_speeds_1_to_4
      2: internal_speeds_1_to_3_and_analog
      3: internal_speeds_1_to_8
    section: "3.2.4"
  0x2303:
    name: Velocity command input inversion
    description: Pr3.03. The polarity of an analogue velocity command.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 1
    values: {0: normal, 1: reversed}
    section: "3.2.4"
  0x2304:
    name: Internal speed 1
    description: Pr3.04. A stored speed for the internal velocity mode.
    type: i32
    access: rw
    default: 0
    min: -10000
    max: 10000
    unit: rpm
    section: "3.2.4"
  0x2305:
    name: Internal speed 2
    description: Pr3.05. A stored speed for the internal velocity mode.
    type: i32
    access: rw
    default: 0
    min: -10000
    max: 10000
    unit: rpm
    section: "3.2.4"
  0x2306:
    name: Internal speed 3
    description: Pr3.06. A stored speed for the internal velocity mode.
    type: i32
    access: rw
    default: 0
    min: -10000
    max: 10000
    unit: rpm
    section: "3.2.4"
  0x2307:
    name: Internal speed 4
    description: Pr3.07. A stored speed for the internal velocity mode.
    type: i32
    access: rw
    default: 0
    min: -10000
    max: 10000
    unit: rpm
    section: "3.2.4"
  0x2308:
    name: Internal speed 5
    description: Pr3.08. A stored speed for the internal velocity mode.
    type: i32
    access: rw
    default: 0
    min: -10000
    max: 10000
    unit: rpm
    section: "3.2.4"
  0x2309:
    name: Internal speed 6
    description: Pr3.09. A stored speed for the internal velocity mode.
    type: i32
    access: rw
    default: 0
    min: -10000
    max: 10000
    unit: rpm
    section: "3.2.4"
  0x2310:
    name: Internal speed 7
    description: Pr3.10. A stored speed for the internal velocity mode.
    type: i32
    access: rw
    default: 0
    min: -10000
    max: 10000
    unit: rpm
    section: "3.2.4"
  0x2311:
    name: Internal speed 8
    description: Pr3.11. A stored speed for the internal velocity mode.
    type: i32
    access: rw
    default: 0
    min: -10000
    max: 10000
    unit: rpm
    section: "3.2.4"
  0x2312:
    name: Acceleration time
    description: Pr3.12. The time to gain 1000 rpm, in pv.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 10000
    unit: ms/krpm
    section: "3.2.4"
  0x2313:
    name: Deceleration time
    description: Pr3.13. The time to lose 1000 rpm, in pv.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 10000
    unit: ms/krpm
    section: "3.2.4"
  0x2314:
    name: Sigmoid ramp time
    description: Pr3.14. Rounds the ramps of Pr3.12 and Pr3.13, in pv. Keep it under half the ramp.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 1000
    unit: ms
    effect: after_disable
    section: "3.2.4"
  0x2316:
    name: Zero speed clamp level
    description: Pr3.16. Below this speed for Pr3.23, the velocity command becomes 0, in pv.
    type: i32
    access: rw
    default: 30
    min: 10
    max: 2000
    unit: rpm
    section: "3.2.4"
  0x2317:
    name: Torque command source
    description: Pr3.17.
    type: i32
    access: rw
    section: "3.1.1"
    unverified: *listed
  0x2320:
    name: Torque command direction
    description: Pr3.20.
    type: i32
    access: rw
    section: "3.1.1"
    unverified: *listed
  0x2321:
    name: Velocity limit in torque mode
    description: Pr3.21. Section 7.2 also names it as the speed that raises Er1A0.
    type: i32
    access: rw
    section: "3.1.1"
    unverified: *listed
  0x2322:
    name: Internal torque command
    description: Pr3.22.
    type: i32
    access: rw
    role: set_point
    section: "3.1.1"
    unverified: *listed
  0x2323:
    name: Zero speed clamp time
    description: Pr3.23. How long the speed must stay below Pr3.16.
    type: i32
    access: rw
    section: "3.2.4"
    unverified: {reason: "The manual names it only under Pr3.16, with no range, default value or unit. The LD2 EDS has the index.", section: "3.2.4"}
  0x2324:
    name: Maximum motor rotational velocity
    description: Pr3.24. 0 takes the motor's own maximum.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 10000
    unit: rpm
    section: "3.2.4"

  # Class 4: inputs and outputs. The manual numbers the inputs in two ways, so they are named by parameter.
  0x2400:
    name: Input selection Pr4.00
    description: Pr4.00. The function of DI1 in 3.2.5.
    type: i32
    access: rw
    default: 0x00
    min: 0
    max: 0xFF
    values: InputFunction
    allowed: named
    section: "3.2.5"
    unverified: {reason: "It is missing from 3.1.1, and the connector has no DI1.", section: "3.2.5"}
  0x2401:
    name: Input selection Pr4.01
    description: Pr4.01. The function of DI2 in 3.2.5.
    type: i32
    access: rw
    default: 0x01
    min: 0
    max: 0xFF
    values: InputFunction
    allowed: named
    section: "3.2.5"
    unverified: {reason: "It is missing from 3.1.1, and the connector has no DI2.", section: "3.2.5"}
  0x2402:
    name: Input selection Pr4.02
    description: Pr4.02. The function of DI3 in 3.2.5.
    type: i32
    access: rw
    default: 0x02
    min: 0
    max: 0xFF
    values: InputFunction
    allowed: named
    section: "3.2.5"
    unverified: {reason: "It is missing from 3.1.1. The default is the negative limit switch, but in 2.4.1 DI3 is the emergency stop.", section: "3.2.5"}
  0x2403:
    name: Input selection Pr4.03
    description: Pr4.03. The function of DI4 in 3.2.5, and of DI3 in 3.1.1.
    type: i32
    access: rw
    default: 0x16
    min: 0
    max: 0xFF
    values: InputFunction
    allowed: named
    section: "3.2.5"
    unverified: {reason: "The sections disagree about which input this is. The default is the home switch, which matches DI4 in 2.4.1.", section: "3.2.5"}
  0x2404:
    name: Input selection Pr4.04
    description: Pr4.04. The function of DI4 in 3.1.1.
    type: i32
    access: rw
    min: 0
    max: 0xFF
    values: InputFunction
    allowed: named
    section: "3.1.1"
    unverified: {reason: "The manual only lists it. The range and the values are those of Pr4.03. In the numbering of 3.2.5, it is DI5.", section: "3.1.1"}
  0x2405:
    name: Input selection Pr4.05
    description: Pr4.05. The function of DI5 in 3.1.1.
    type: i32
    access: rw
    min: 0
    max: 0xFF
    values: InputFunction
    allowed: named
    section: "3.1.1"
    unverified: {reason: "The manual only lists it. The range and the values are those of Pr4.03. In the numbering of 3.2.5, it is DI6.", section: "3.1.1"}
  0x2406:
    name: Input selection Pr4.06
    description: Pr4.06. The function of DI6 in 3.1.1.
    type: i32
    access: rw
    min: 0
    max: 0xFF
    values: InputFunction
    allowed: named
    section: "3.1.1"
    unverified: {reason: "The manual only lists it. The range and the values are those of Pr4.03. In the numbering of 3.2.5, it has no pin.", section: "3.1.1"}
  0x2407:
    name: Input selection Pr4.07
    description: Pr4.07. The function of an input that has no pin.
    type: i32
    access: rw
    values: InputFunction
    allowed: named
    section: "7.2"
    unverified: &input_range {reason: "The manual names it only as part of a range, under Er210 and Er211. The LD2 EDS has the index. The values are those of Pr4.03.", section: "7.2"}
  0x2408:
    name: Input selection Pr4.08
    description: Pr4.08. The function of an input that has no pin.
    type: i32
    access: rw
    values: InputFunction
    allowed: named
    section: "7.2"
    unverified: *input_range
  0x2409:
    name: Input selection Pr4.09
    description: Pr4.09. The function of an input that has no pin.
    type: i32
    access: rw
    values: InputFunction
    allowed: named
    section: "7.2"
    unverified: *input_range
  0x2410:
    name: Output selection DO1
    description: Pr4.10. The function of DO1.
    type: i32
    access: rw
    default: 0x01
    min: 0
    max: 0xFF
    values: OutputFunction
    allowed: named
    section: "3.2.5"
  0x2411:
    name: Output selection DO2
    description: Pr4.11. The function of DO2.
    type: i32
    access: rw
    default: 0x03
    min: 0
    max: 0xFF
    values: OutputFunction
    allowed: named
    section: "3.2.5"
    unverified: {reason: "The default is the brake release, but in 2.4.1 DO2 is servo ready.", section: "3.2.5"}
  0x2412:
    name: Output selection DO3
    description: Pr4.12. The function of DO3, which has no pin.
    type: i32
    access: rw
    default: 0x04
    min: 0
    max: 0xFF
    values: OutputFunction
    allowed: named
    section: "3.2.5"
  0x2413:
    name: Output selection Pr4.13
    description: Pr4.13. The function of an output that has no pin.
    type: i32
    access: rw
    values: OutputFunction
    allowed: named
    section: "7.2"
    unverified: &output_range {reason: "The manual names it only as part of a range, under Er212. The LD2 EDS has the index. The values are those of Pr4.10.", section: "7.2"}
  0x2414:
    name: Output selection Pr4.14
    description: Pr4.14. The function of an output that has no pin.
    type: i32
    access: rw
    values: OutputFunction
    allowed: named
    section: "7.2"
    unverified: *output_range
  0x2415:
    name: Output selection Pr4.15
    description: Pr4.15. The function of an output that has no pin.
    type: i32
    access: rw
    values: OutputFunction
    allowed: named
    section: "7.2"
    unverified: *output_range
  0x2431:
    name: Positioning complete range
    description: Pr4.31. The window of the in-position output, in pp and hm.
    type: i32
    access: rw
    default: 20
    min: 0
    max: 10000
    unit: counts
    section: "3.2.5"
  0x2432:
    name: Positioning complete condition
    description: Pr4.32. What the in-position output needs besides the window, in pp and hm. Timed and delayed use Pr4.33.
    type: i32
    access: rw
    default: 1
    min: 0
    max: 4
    values:
      0: in_window
      1: no_command
      2: no_command_and_zero_speed
      3: no_command_timed
      4: no_command_delayed
    section: "3.2.5"
  0x2433:
    name: Positioning complete delay time
    description: Pr4.33. The time for Pr4.32. With 0, the output stays on until the next command.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 15000
    unit: ms
    section: "3.2.5"
    unverified: {reason: "If Pr4.32 is 3, the table of Pr4.32 says that the output is on during this time. This parameter's own table says that it is off.", section: "3.2.5"}
  0x2434:
    name: Zero speed
    description: Pr4.34. The zero-speed output is on below this, with 10 rpm of hysteresis.
    type: i32
    access: rw
    default: 50
    min: 1
    max: 2000
    unit: rpm
    section: "3.2.5"
  0x2435:
    name: Velocity coincidence range
    description: Pr4.35. The window of the velocity coincidence output in pv, with 10 rpm of hysteresis.
    type: i32
    access: rw
    default: 50
    min: 10
    max: 2000
    unit: rpm
    section: "3.2.5"
  0x2436:
    name: Reached velocity
    description: Pr4.36. The at-speed output is on above this in pv, with 10 rpm of hysteresis.
    type: i32
    access: rw
    default: 1000
    min: 10
    max: 2000
    unit: rpm
    section: "3.2.5"
  0x2437:
    name: Motor power off delay time
    description: Pr4.37. The delay between the holding brake and power-off that keeps the axis from slipping.
    type: i32
    access: rw
    default: 100
    min: 0
    max: 3000
    unit: ms
    section: "3.2.5"
  0x2438:
    name: Holding brake release delay time
    description: Pr4.38. After enabling, commands are ignored this long while the brake opens.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 3000
    unit: ms
    section: "3.2.5"
  0x2439:
    name: Holding brake activation speed
    description: Pr4.39. On disabling, the brake closes below this speed or after Pr6.14.
    type: i32
    access: rw
    default: 30
    min: 30
    max: 3000
    unit: rpm
    section: "3.2.5"
  0x2443:
    name: Emergency stop function
    description: Pr4.43. Whether the emergency stop input stops the drive with an alarm.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 1
    values: {0: enabled, 1: disabled}
    section: "3.2.5"
  0x2444:
    name: Input selection Pr4.44
    description: Pr4.44. The function of an input that has no pin.
    type: i32
    access: rw
    values: InputFunction
    allowed: named
    section: "7.2"
    unverified: *input_range
  0x2445:
    name: Input selection Pr4.45
    description: Pr4.45. The function of an input that has no pin.
    type: i32
    access: rw
    values: InputFunction
    allowed: named
    section: "7.2"
    unverified: *input_range
  0x2446:
    name: Input selection Pr4.46
    description: Pr4.46. The function of an input that has no pin.
    type: i32
    access: rw
    values: InputFunction
    allowed: named
    section: "7.2"
    unverified: *input_range
  0x2447:
    name: Input selection Pr4.47
    description: Pr4.47. The function of an input that has no pin.
    type: i32
    access: rw
    values: InputFunction
    allowed: named
    section: "7.2"
    unverified: *input_range

  # Class 5: extended settings
  0x2504:
    name: Drive prohibition input mode
    description: Pr5.04. What the limit switches do outside homing. The alarm is Er260.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 2
    values: {0: block_direction, 1: ignore, 2: alarm}
    section: "3.2.6"
  0x2506:
    name: Servo off mode
    description: Pr5.06. On disabling, the motor brakes down to Pr4.39 or coasts at once.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 5
    effect: after_restart
    values: {0: brake_then_disable, 1: coast}
    section: "3.2.6"
  0x2508:
    name: Low voltage trigger
    description: Pr5.08. When an undervoltage that lasts Pr5.09 raises Er0D0.
    type: i32
    access: rw
    default: 1
    min: 0
    max: 1
    values: {0: while_enabled, 1: always}
    section: "3.2.6"
    corrected: {reason: "Section 3.1.1 gives this index the name of Pr5.09. The description follows 3.2.6, which describes both parameters.", section: "3.1.1"}
  0x2509:
    name: Main power off detection time
    description: Pr5.09. How long the supply may be low or absent.
    type: i32
    access: rw
    default: 50
    min: 50
    max: 2000
    unit: ms
    section: "3.2.6"
    corrected: {reason: "Section 3.1.1 lists this name at 2508h, and has no 2509h. The description follows 3.2.6, which describes both parameters.", section: "3.1.1"}
  0x2510:
    name: Servo off due to alarm mode
    description: Pr5.10. When the dynamic brake is used.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 2
    effect: after_restart
    values: {0: always, 1: normal_stops_only, 2: never}
    section: "3.2.6"
    corrected: {reason: "The title of 5.8.4 says dynamic braking, but its text is about the holding brake. Section 3.2.6 mentions only the dynamic brake.", section: "5.8.4"}
    unverified: {reason: "For the value 2, 3.2.6 says that the brake is off after the motor is enabled. Section 5.8.4 says that it is always off.", section: "3.2.6"}
  0x2511:
    name: Servo braking torque
    description: Pr5.11. The torque limit while braking, capped by 6072h. 0 keeps the normal limit.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 500
    unit: "%"
    section: "3.2.6"
  0x2512:
    name: Overload level
    description: Pr5.12. Lowers the overload level. 0 means 115 %.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 115
    unit: "%"
    section: "3.2.6"
  0x2513:
    name: Overspeed level
    description: Pr5.13. The speed that raises Er1A0. 0 means 1.2 times the motor's maximum.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 10000
    unit: rpm
    section: "3.2.6"
  0x2515:
    name: IO digital filter
    description: Pr5.15. Debounces the digital inputs.
    type: i32
    access: rw
    default: 10
    min: 0
    max: 255
    unit: ms
    scale: 0.1
    section: "3.2.6"
  0x2520:
    name: Position unit
    description: Pr5.20. The unit of positions in the tuning software's traces, and nowhere else.
    type: i32
    access: rw
    default: 2
    min: 0
    max: 2
    effect: after_disable
    values: {0: encoder_unit, 1: command_unit, 2: ten_thousandth_revolution}
    section: "3.2.6"
  0x2521:
    name: Torque limit selection
    description: Pr5.21. Pr0.13 both ways; Pr0.13 forward and Pr5.22 backward; or 60E0h and 60E1h. 6072h caps them all.
    type: i32
    access: rw
    default: 2
    min: 0
    max: 2
    values: {0: first_limit, 1: first_and_second_limit, 2: profile_objects}
    section: "3.2.6"
  0x2522:
    name: Second torque limit
    description: Pr5.22. The backward limit when Pr5.21 is 1, capped by 6072h.
    type: i32
    access: rw
    default: 300
    min: 0
    max: 500
    unit: "%"
    section: "3.2.6"
  0x2523:
    name: Positive torque warning threshold
    description: Pr5.23. The forward torque that signals the torque limit. 0 means 95 %.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 300
    unit: "%"
    section: "3.2.6"
  0x2524:
    name: Negative torque warning threshold
    description: Pr5.24. The backward torque that signals the torque limit. 0 means 95 %.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 300
    unit: "%"
    section: "3.2.6"
  0x2537:
    name: Torque warning delay time
    description: Pr5.37. How long the torque must stay at Pr5.39 in homing methods -6 to -1.
    type: i32
    access: rw
    default: 500
    min: 0
    max: 5000
    unit: ms
    section: "3.2.6"
    unverified: {reason: "Section 3.2.6 says that it takes effect immediately, but 3.1.1 says after a restart.", section: "3.2.6"}
  0x2539:
    name: Third torque limit
    description: Pr5.39. The torque that marks the stop in homing methods -6 to -1.
    type: i32
    access: rw
    section: "3.1.1"
    unverified: *listed

  # Class 6: other settings
  0x2602:
    name: Excessive velocity deviation
    description: Pr6.02. The threshold of Er181. 0 is off.
    type: i32
    access: rw
    section: "7.2"
    unverified: {reason: "The manual names it only under Er181, with no range, default value or unit. The LD2 EDS has the index.", section: "7.2"}
  0x2604:
    name: Jog trial run velocity
    description: Pr6.04. The speed of a trial run.
    type: i32
    access: rw
    default: 400
    min: 0
    max: 10000
    unit: rpm
    section: "3.2.7"
  0x2605:
    name: Position third gain valid time
    description: Pr6.05. How long the third gain acts between the second and the first, in pp and hm. 0 is off.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 10000
    unit: ms
    scale: 0.1
    section: "3.2.7"
  0x2606:
    name: Position third gain scale factor
    description: Pr6.06. The third gain as a share of the first, in pp and hm.
    type: i32
    access: rw
    default: 100
    min: 0
    max: 1000
    unit: "%"
    section: "3.2.7"
    corrected: {reason: "The manual gives the unit 100%, but the formula below it divides by 100.", section: "3.2.7"}
  0x2607:
    name: Torque command additional value
    description: Pr6.07. A constant torque that carries a vertical load.
    type: i32
    access: rw
    default: 0
    min: -100
    max: 100
    unit: "%"
    section: "3.2.7"
  0x2608:
    name: Positive direction torque compensation
    description: Pr6.08. Offsets friction when moving forward.
    type: i32
    access: rw
    default: 0
    min: -100
    max: 100
    unit: "%"
    section: "3.2.7"
  0x2609:
    name: Negative direction torque compensation
    description: Pr6.09. Offsets friction when moving backward.
    type: i32
    access: rw
    default: 0
    min: -100
    max: 100
    unit: "%"
    section: "3.2.7"
  0x2611:
    name: Current response
    description: Pr6.11. Scales the current loop's response.
    type: i32
    access: rw
    default: 100
    min: 50
    max: 100
    unit: "%"
    section: "3.2.7"
  0x2612:
    name: Encoder zero position torque offset limit
    description: Pr6.12.
    type: i32
    access: rw
    section: "3.1.1"
    unverified: *listed
  0x2614:
    name: Max time to stop after disabling
    description: Pr6.14. After this the brake closes even above Pr4.39.
    type: i32
    access: rw
    default: 500
    min: 0
    max: 3000
    unit: ms
    section: "3.2.7"
  0x2620:
    name: Trial run distance
    description: Pr6.20. The length of each move in a trial run.
    type: i32
    access: rw
    default: 10
    min: 0
    max: 1200
    unit: rev
    scale: 0.1
    section: "3.2.7"
  0x2621:
    name: Trial run waiting time
    description: Pr6.21. The pause after each move in a trial run.
    type: i32
    access: rw
    default: 300
    min: 0
    max: 30000
    unit: ms
    section: "3.2.7"
  0x2622:
    name: Trial run cycles
    description: Pr6.22. The number of cycles in a trial run.
    type: i32
    access: rw
    default: 5
    min: 0
    max: 32767
    unit: cycles
    section: "3.2.7"
  0x2625:
    name: Trial run acceleration
    description: Pr6.25. The time to gain or lose 1000 rpm in a trial run.
    type: i32
    access: rw
    default: 200
    min: 0
    max: 10000
    unit: ms/krpm
    section: "3.2.7"
  0x2626:
    name: Trial run mode
    description: Pr6.26. The kind of trial run. The manual does not explain the values.
    type: i32
    access: rw
    default: 1
    min: 0
    max: 1
    section: "3.2.7"
  0x2635:
    name: Lost frame limit
    description: Pr6.35. The rate of lost frames that raises Er860.
    type: i32
    access: rw
    section: "7.3"
    unverified: {reason: "The manual names it only under Er860, with no range, default value or unit. The LD2 EDS has the index.", section: "7.3"}
  0x2638:
    name: Special function register 2
    description: Pr6.38. Options for the statusword, homing and pt.
    type: i32
    access: rw
    bits:
      0: {name: target_reached_from_inp, description: The statusword follows the in-position signal instead of 6062h.}
      2: {name: virtual_io_homing, description: Homing uses virtual inputs.}
      5: {name: torque_limit_without_target, description: 6071h is left out of the torque limit in pt.}
    section: "3.2.2"
    unverified: {reason: "Section 3.1.1 lists it with no details. The bits are from a second table with the heading Pr1.37, which is assumed to mean this parameter.", section: "3.2.2"}
  0x2656:
    name: Collision prevention torque limit
    description: Pr6.56.
    type: i32
    access: rw
    section: "3.1.1"
    unverified: *listed
  0x2657:
    name: Blocked rotor alarm delay time
    description: Pr6.57. How long the rotor may be blocked before Er102.
    type: i32
    access: rw
    default: 400
    min: 0
    max: 1000
    unit: ms
    section: "3.2.7"
    corrected: {reason: "Section 3.1.1 calls it the duration for collision prevention. The name is from 3.2.7, and Er102 agrees with it.", section: "3.1.1"}
  0x2658:
    name: Homing position high
    description: Pr6.58. The upper 16 bits of the home position.
    type: i32
    access: rw
    default: 0
    min: -2147483647
    max: 2147483647
    role: calibration
    section: "3.2.7"
  0x2659:
    name: Homing position low
    description: Pr6.59. The lower 16 bits of the home position.
    type: i32
    access: rw
    default: 0
    min: -2147483647
    max: 2147483647
    role: calibration
    section: "3.2.7"
  0x2661:
    name: Z signal holding time
    description: Pr6.61. Stretches the index pulse for 60FDh and homing.
    type: i32
    access: rw
    default: 10
    min: 0
    max: 100
    unit: ms
    section: "3.2.7"
    unverified: {reason: "The table gives the unit ms, but the text below it mentions steps of 0.1 ms.", section: "3.2.7"}
  0x2662:
    name: Overload threshold
    description: Pr6.62. The threshold of the overload alarm.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 99
    unit: "%"
    section: "3.2.7"
  0x2663:
    name: Absolute multiturn upper limit
    description: Pr6.63. With Pr0.15 at 2, the position wraps after this many revolutions plus one.
    type: i32
    access: rw
    default: 0
    min: 0
    max: 32766
    unit: rev
    effect: after_restart
    section: "3.2.7"

  # Class 7: factory settings
  0x2700:
    name: Current loop gain
    description: Pr7.00. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: &factory {reason: "The manual only lists it, with no range, default value or unit. The LD2 EDS has no class 7, so the type is that of the other classes.", section: "3.1.1"}
  0x2701:
    name: Current loop integral time
    description: Pr7.01. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2702:
    name: Motor rotor initial angle compensation
    description: Pr7.02. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2703:
    name: Current differential coefficient
    description: Pr7.03. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2704:
    name: Dead zone compensation coefficient
    description: Pr7.04. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2705:
    name: Motor pole pairs
    description: Pr7.05. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2706:
    name: Motor phase resistance
    description: Pr7.06. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2707:
    name: Motor DQ inductance
    description: Pr7.07. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2708:
    name: Motor back EMF coefficient
    description: Pr7.08. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2709:
    name: Motor torque coefficient
    description: Pr7.09. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2710:
    name: Motor rated rotational speed
    description: Pr7.10. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2711:
    name: Motor maximum speed
    description: Pr7.11. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2712:
    name: Factory motor rated current
    description: Pr7.12. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2713:
    name: Motor rotor inertia
    description: Pr7.13. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2714:
    name: Motor power rating
    description: Pr7.14. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2715:
    name: Motor model
    description: Pr7.15. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2716:
    name: Encoder model
    description: Pr7.16. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2717:
    name: Motor max current
    description: Pr7.17. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2723:
    name: Encoder precision
    description: Pr7.23. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2728:
    name: Internal regenerative energy gain
    description: Pr7.28. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2729:
    name: DC bus voltage measuring filter
    description: Pr7.29. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2730:
    name: Undervoltage threshold
    description: Pr7.30. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2731:
    name: Regenerative energy control mode
    description: Pr7.31. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2732:
    name: Regenerative energy on threshold
    description: Pr7.32. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2733:
    name: Regenerative energy hysteresis
    description: Pr7.33. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2734:
    name: Overvoltage threshold
    description: Pr7.34. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory
  0x2748:
    name: Power on enabling delay time
    description: Pr7.48. A factory setting.
    type: i32
    access: rw
    section: "3.1.1"
    role: calibration
    unverified: *factory

  # Drive functions
  0x3000:
    name: IO signal status
    description: The state of the inputs and outputs.
    type: u32
    access: ro
    pdo: tpdo
    section: Appendix E
    unverified: {reason: "Type, access and mapping are from the LD2 EDS. No source gives the bits.", section: Appendix E}
  0x3001:
    name: Status change
    description: In pp it reads 0020h after controlword 2Fh, when the profile generator is ready.
    type: u16
    access: ro
    section: Appendix E
    unverified: &inferred {reason: The manual gives no type or access and the LD2 EDS lacks the object. Both are inferred from its use and its four-digit values., section: Appendix E}
  0x3002:
    name: Write EEPROM trigger
    description: 5A5Ah stores the parameters. It reads 0 again once they are stored.
    type: u16
    access: rw
    values: {0: idle, 0x5A5A: store}
    role: command
    section: Appendix E
    unverified: *inferred
  0x3003:
    name: Write EEPROM status
    description: 0 from the start of a store, 5A5Ah after its end.
    type: u16
    access: ro
    values: {0: not_stored, 0x5A5A: stored}
    section: Appendix E
    unverified: {reason: "The type and the access are inferred. Note 3 is assumed to mean that the drive clears it when a store starts. It could also mean that the master must clear it.", section: Appendix E}
  0x3004:
    name: Output channel settings
    description: Sets the output channels. A backup leaves it alone, since a write may switch outputs.
    type: u16
    access: rw
    role: set_point
    section: Appendix E
    unverified: {reason: "The manual gives only the name, and the LD2 EDS does not have the object. The type and the access are those of the objects next to it.", section: Appendix E}
  0x3010:
    name: Servo alarm code
    description: The number of the current alarm, such as 180h for Er180.
    type: u16
    access: ro
    section: Appendix E
    unverified: {reason: "The manual gives only the name, and the LD2 EDS does not have the object. The type and the coding are inferred from the alarm codes of 7.1.", section: Appendix E}
  0x4000:
    name: Clear alarm
    description: 1 clears the alarm.
    type: u16
    access: rw
    values: {1: clear}
    role: command
    section: Appendix E
    unverified: *inferred
  0x5012:
    name: Homing interface
    kind: record
    entries:
      4:
        name: Homing settings
        description: Options for hm.
        type: u16
        access: rw
        bits:
          0: {name: ignore_limit_switches, description: The limit inputs do not block motion during homing.}
        section: "3.2.6"
        unverified: {reason: "The manual names it only in a remark under Pr5.04, and the meaning of bit 0 is unclear. The type and the access are from the LD2 EDS.", section: "3.2.6"}

# `code` is what 603Fh shows and `number` the alarm code. Chapter 7 gives some alarms no code,
# and some no cause or remedy.
faults:
  - code: 0x0000
    name: No error
    description: No alarm is pending (appendix C).
  - label: Er090
    number: 0x090
    code: 0x6329
    name: FPGA communication error
    description: A fault inside the drive; 7.1 calls it a failed parameter write. 1001h reads 80h.
    remedy: Replace the drive.
  - label: Er0A0
    number: 0x0A0
    code: 0x3150
    name: Phase A current detection error
    description: Wrong motor wiring, a low supply or a faulty drive. 1001h reads 04h.
    remedy: Check U, V, W and the supply, or replace the drive.
  - label: Er0A1
    number: 0x0A1
    code: 0x3151
    name: Phase B current detection error
    description: Wrong motor wiring, a low supply or a faulty drive. 1001h reads 04h.
    remedy: Check U, V, W and the supply, or replace the drive.
  - label: Er0A2
    number: 0x0A2
    code: 0x3152
    name: Analog input 1 circuit error
    description: Wrong wiring of the input, or a faulty drive. 1001h reads 04h.
    remedy: Check the wiring, or replace the drive.
  - label: Er0A3
    number: 0x0A3
    code: 0x3153
    name: Motor power cable not connected
    description: A motor phase is open, or motor or drive is faulty. 1001h reads 04h.
    remedy: Compare the resistances between U, V and W; replace the faulty part.
  - label: Er0A4
    number: 0x0A4
    code: 0x3154
    name: Analog input 2 circuit error
    description: Wrong wiring of the input, or a faulty drive. 1001h reads 04h.
    remedy: Check the wiring, or replace the drive.
  - label: Er0A5
    number: 0x0A5
    code: 0x3201
    name: DC bus circuit error
    description: The bus voltage reference is faulty. 1001h reads 04h.
    remedy: Replace the drive.
  - label: Er0A6
    number: 0x0A6
    code: 0x4201
    name: Temperature detection circuit error
    description: The temperature measurement is faulty. 1001h reads 08h.
    remedy: Replace the drive.
    corrected: {reason: "Section 7.2 shows sub-code 5 next to Er 0A6. The display and 7.1 have 6.", section: "7.2"}
  - label: Er0B0
    number: 0x0B0
    code: 0x3205
    name: Control circuit voltage too low
    description: The control supply is low or too weak. 1001h reads 04h.
    remedy: Check its wiring; use a stronger or separate supply.
  - label: Er0B1
    number: 0x0B1
    code: 0x3206
    name: Control circuit voltage too high
    description: The control supply is above its limit. 1001h reads 04h.
  - label: Er0B2
    number: 0x0B2
    name: Alarm 0B2
    description: It cannot be cleared.
    remedy: Restart the drive.
    unverified: {reason: "It appears only in a screenshot, with no explanation.", section: "7.4.1"}
  - label: Er0C0
    number: 0x0C0
    code: 0x3211
    name: DC bus overvoltage
    description: The supply is too high, or the drive is faulty. 1001h reads 04h.
    remedy: Lower the supply voltage, or replace the drive.
  - label: Er0D0
    number: 0x0D0
    code: 0x3221
    name: DC bus undervoltage
    description: The supply is too low, or the drive is faulty. 1001h reads 04h.
    remedy: Raise the supply voltage, or replace the drive.
  - label: Er0D1
    number: 0x0D1
    code: 0x3130
    name: Phase missing
    description: A phase is absent. 1001h reads 04h.
  - label: Er0D2
    number: 0x0D2
    code: 0x3222
    name: Main power supply disconnected
    description: No main supply, or a faulty drive. 1001h reads 04h.
    remedy: Check the supply and its connections, or replace the drive.
  - label: Er0E0
    number: 0x0E0
    code: 0x2211
    name: Software overcurrent
    description: A short or wrong wiring at the motor, a failed power stage, too much load or too steep a ramp. 1001h reads 02h.
    remedy: Check motor and wiring, ease load and ramps, or replace the faulty part.
  - label: Er0E1
    number: 0x0E1
    code: 0x2212
    name: Hardware overcurrent
    description: The power module tripped on a short, wrong wiring, its own undervoltage, too much load or too steep a ramp. 1001h reads 02h.
    remedy: Check motor and wiring, ease load and ramps, or replace the faulty part.
  - label: Er0F0
    number: 0x0F0
    code: 0x4210
    name: Drive overheated
    description: The power module is too hot. 1001h reads 08h.
    remedy: Cool it better, ease load and ramps, or use a larger size.
  - label: Er100
    number: 0x100
    code: 0x8311
    name: Motor overloaded
    description: Too much load, vibration, wrong wiring or a closed holding brake. 1001h reads 02h.
    remedy: Ease load and ramps, retune, and check wiring and brake.
    corrected: {reason: "Sections 7.1 and 7.2 swap the names of Er100 and Er101. The description follows 7.2.", section: "7.1"}
    unverified: {reason: The codes 8310h and 8311h may be swapped too., section: "7.1"}
  - label: Er101
    number: 0x101
    code: 0x8310
    name: Drive overloaded
    description: Wrong motor wiring, or a motor rated above the drive's current. 1001h reads 02h.
    remedy: Check U, V and W; match motor and drive.
    corrected: {reason: "Sections 7.1 and 7.2 swap the names of Er100 and Er101. The description follows 7.2.", section: "7.1"}
    unverified: {reason: The codes 8310h and 8311h may be swapped too., section: "7.1"}
  - label: Er102
    number: 0x102
    name: Motor rotor blocked
    description: The mechanism is jammed, or Pr6.57 is too short.
    remedy: Free the mechanism, or raise Pr6.57.
  - label: Er105
    number: 0x105
    code: 0x8305
    name: Torque over limit
    description: The torque is saturated. Bit 15 of Pr1.37 switches this alarm on. 1001h reads 02h.
  - label: Er120
    number: 0x120
    code: 0x7701
    name: Regenerative energy overload
    description: More braking energy than the resistor takes, a high or unsteady supply, or a damaged chopper. 1001h reads 80h.
    remedy: Reduce speed or inertia, fit an external resistor, steady the supply, or replace the drive.
  - label: Er121
    number: 0x121
    code: 0x7702
    name: Regenerative resistor error
    description: The braking resistor is open or its transistor is damaged. 1001h reads 80h.
    remedy: Replace the resistor or the drive.
    corrected: {reason: "The title in 7.2 says holding brake error, but its checks and 7.1 are about the braking resistor.", section: "7.2"}
  - label: Er122
    number: 0x122
    name: Regenerative resistance too low
    description: The drive needs more ohms than the fitted resistor has.
    remedy: Fit a resistor within the specification.
  - label: Er150
    number: 0x150
    code: 0x7321
    name: Encoder disconnected
    description: The encoder cable is open or miswired, or the encoder or its input is damaged. 1001h reads 80h.
    remedy: Check the cable, or replace motor or drive.
  - label: Er151
    number: 0x151
    code: 0x7322
    name: Encoder communication error
    description: An unshielded or miswired cable, or a damaged encoder. 1001h reads 80h.
    remedy: Use the standard cable, check its wiring, or replace the motor.
  - label: Er152
    number: 0x152
    code: 0x7323
    name: Encoder initial position error
    description: Bad data from the encoder, or damage to it or its input. 1001h reads 80h.
    remedy: Check the 5 V supply and the cable's shield and route, or replace motor or drive.
  - label: Er153
    number: 0x153
    code: 0x7325
    name: Multiturn encoder error
    description: First use, a weak or missing battery, or an encoder that is not multiturn. 1001h reads 80h.
    remedy: Change the battery and restart. If it stays, home and write 9 to Pr0.15. Without a multiturn encoder, write 0.
    corrected: &encoder_names {reason: "In 7.1, the names of Er153 to Er170 are shifted by one row. The description uses the names from 7.2 and the codes from 7.1.", section: "7.1"}
    unverified: &slipped_codes {reason: "The emergency codes in 7.1 may belong to the shifted names instead of the alarm numbers.", section: "7.1"}
  - label: Er154
    number: 0x154
    code: 0x7325
    name: Encoder parameter settings error
    description: Pr0.15 holds an unsuitable mode. 1001h reads 80h.
    remedy: Correct Pr0.15.
    corrected: *encoder_names
    unverified: *slipped_codes
  - label: Er155
    number: 0x155
    code: 0x7326
    name: Encoder data overflow
    description: The multiturn count overflowed, as on an axis that turns one way. 1001h reads 80h.
    remedy: Clear the multiturn data, or use the rotary mode.
    corrected: *encoder_names
    unverified: *slipped_codes
  - label: Er156
    number: 0x156
    code: 0x7327
    name: Encoder overheated
    description: The encoder is too hot. 1001h reads 80h.
    remedy: Cool it.
    corrected: *encoder_names
    unverified: *slipped_codes
  - label: Er157
    number: 0x157
    code: 0x7328
    name: Encoder counter error
    description: The multiturn count overflowed, as on an axis that turns one way. 1001h reads 80h.
    remedy: Clear the multiturn data, or use the rotary mode.
    corrected: *encoder_names
    unverified: *slipped_codes
  - label: Er170
    number: 0x170
    code: 0x7324
    name: Encoder data error
    description: Bad data from the encoder, or damage to it or its input. 1001h reads 80h.
    remedy: Check the encoder's supply and the cable's state, shield and route.
    corrected: *encoder_names
    unverified: *slipped_codes
  - label: Er171
    number: 0x171
    name: Encoder parameter initialization error
    description: Motor and drive do not match, or the encoder's parameters could not be read.
    remedy: Match motor and drive; check or change the encoder cable.
  - label: Er180
    number: 0x180
    code: 0x8611
    name: Excessive position deviation
    description: The following error passed Pr0.14. 1001h reads 20h.
    remedy: Raise Pr0.14, the position gains or the torque limits; ease ramps, speed or load.
  - label: Er181
    number: 0x181
    code: 0x8610
    name: Excessive velocity deviation
    description: The velocity error passed Pr6.02, or the ramps are too steep. 1001h reads 20h.
    remedy: Raise Pr6.02 or set it to 0; lengthen Pr3.12 and Pr3.13; retune the velocity loop.
    unverified: {reason: 7.1 calls it a position following error. The name is from 7.2., section: "7.1"}
  - label: Er190
    number: 0x190
    code: 0x8401
    name: Motor vibration too strong
    description: The velocity swings too much. 1001h reads 20h.
    remedy: Soften the tuning with Pr0.03.
    unverified: {reason: "Section 7.2 says to lower Pr0.03, but 3.2.1 says that a lower number is stiffer.", section: "7.2"}
  - label: Er1A0
    number: 0x1A0
    code: 0x8402
    name: Overspeed
    description: The speed passed its limit (Pr3.21 or Pr5.13). 1001h reads 20h.
    remedy: Lower the command or raise the limit; check the encoder wiring.
  - label: Er1A1
    number: 0x1A1
    code: 0x8403
    name: Velocity out of control
    description: The velocity runs away from its command. 1001h reads 20h.
    remedy: Check the order of the motor and encoder phases, or ask the vendor.
  - label: Er1B0
    number: 0x1B0
    code: 0x8612
    name: Bus input signal dithering
    description: The controller's synchronisation jitters. 1001h reads 20h.
    remedy: Raise the alarm threshold.
    unverified: {reason: 7.1 calls it an excessive position increment. The name is from 7.2., section: "7.1"}
  - label: Er1B1
    number: 0x1B1
    code: 0x8503
    name: Incorrect electronic gear ratio
    description: A term of the ratio is 0 or out of range. 1001h reads 20h.
    remedy: Use fewer counts per revolution.
  - label: Er1C0
    number: 0x1C0
    name: Both STO channels failed
    description: Both safe torque off inputs are active.
    remedy: Check their 24 V supply and wiring; close the switch.
  - label: Er1C1
    number: 0x1C1
    name: First STO channel failed
    description: The first safe torque off input is active.
    remedy: Check its 24 V supply and wiring; close the switch.
  - label: Er1C2
    number: 0x1C2
    name: Second STO channel failed
    description: The second safe torque off input is active.
    remedy: Check its 24 V supply and wiring; close the switch.
  - label: Er210
    number: 0x210
    code: 0x6321
    name: Input function assigned twice
    description: The input assignments clash. 1001h reads 80h.
    remedy: Correct the input selections from Pr4.00 on.
  - label: Er211
    number: 0x211
    code: 0x6322
    name: Input function out of range
    description: An input has an invalid function. 1001h reads 80h.
    remedy: Correct the input selections from Pr4.00 on.
  - label: Er212
    number: 0x212
    code: 0x6323
    name: Output function out of range
    description: An output's function is invalid, missing or clashes. 1001h reads 80h.
    remedy: Correct the output selections from Pr4.10 on.
  - label: Er240
    number: 0x240
    code: 0x5530
    name: EEPROM parameter error
    description: The parameters could not be saved (7.1) or read at start-up (7.2). 1001h reads 80h.
    remedy: Store a change and restart; replace the drive if it is never kept.
  - label: Er241
    number: 0x241
    code: 0x5531
    name: EEPROM hardware error
    description: The EEPROM is damaged. 1001h reads 80h.
    remedy: Update the firmware, or replace the drive.
  - label: Er242
    number: 0x242
    code: 0x5532
    name: Error saving alarm history
    description: Power failed during the save, alarms came in a burst, or the EEPROM is damaged. 1001h reads 80h.
    remedy: Look into the other alarms; update the firmware or replace the drive if it recurs.
  - label: Er243
    number: 0x243
    code: 0x5533
    name: Error saving vendor parameters
    description: Power failed during the save, or the EEPROM is damaged. 1001h reads 80h.
    remedy: Keep the power on until a store ends; restart.
  - label: Er244
    number: 0x244
    code: 0x5534
    name: Error saving communication parameters
    description: Power failed during the save, or the EEPROM is damaged. 1001h reads 80h.
    remedy: Keep the power on until a store ends; restart.
  - label: Er245
    number: 0x245
    code: 0x5535
    name: Error saving CiA 402 parameters
    description: Power failed during the save, or the EEPROM is damaged. 1001h reads 80h.
    remedy: Keep the power on until a store ends; restart.
  - label: Er246
    number: 0x246
    code: 0x5536
    name: Error saving data at power off
    description: The supply fell too fast, or the EEPROM is damaged. 1001h reads 80h.
    remedy: Update the firmware; restart.
  - label: Er260
    number: 0x260
    code: 0x7329
    name: Position limit alarm
    description: A limit switch tripped outside homing, with Pr5.04 at 2. 1001h reads 80h.
    remedy: Check the limit signals.
  - label: Er270
    number: 0x270
    code: 0x3160
    name: Excessive analog input 1
    description: The input is over its limit. 1001h reads 04h.
  - label: Er271
    number: 0x271
    code: 0x3161
    name: Excessive analog input 2
    description: The input is over its limit. 1001h reads 04h.
  - label: Er272
    number: 0x272
    code: 0x3162
    name: Excessive analog input 3
    description: The input is over its limit. 1001h reads 04h.
  - label: Er280
    number: 0x280
    name: Output pulse frequency too high
    description: Speed and pulse count together ask for more than the output's 1 MHz.
    remedy: Lower the pulse count or the speed.
  - label: Er570
    number: 0x570
    code: 0x5441
    name: Emergency stop input
    description: The forced alarm input is active. 1001h reads 80h.
    remedy: Check the input and its wiring.
  - label: Er5F0
    number: 0x5F0
    code: 0x7122
    name: Motor model error
    description: The settings are for another motor. 1001h reads 80h.
    remedy: Ask the vendor.
  - label: Er5F1
    number: 0x5F1
    name: Power module detection error
    description: The firmware does not accept the size of the power stage.
    remedy: Restart, or ask the vendor.
  - label: Er600
    number: 0x600
    name: Main loop timeout
    description: The control loop overran its time.
    remedy: Ground motor and drive against interference; restart, or replace the drive.
  - label: Er601
    number: 0x601
    name: Velocity loop timeout
    description: The control loop overran its time.
    remedy: Check that the encoder cable is sound and under 20 m; restart, or replace the drive.
  - label: Er700
    number: 0x700
    name: Encryption error
    description: A check failed at power-on.
    remedy: Restart, or ask the vendor.
  # The manual words most of Er73A to Er860 in EtherCAT's terms. A CAN drive may never raise those.
  - label: Er73A
    number: 0x73A
    code: 0x873A
    name: SyncManager 2 lost
    description: A slow master, a faulty drive or interference. 1001h reads 10h.
    remedy: Raise the alarm threshold, check ground and cable, or swap the drive.
  - label: Er73B
    number: 0x73B
    code: 0x873B
    name: SYNC0 lost
    description: A slow master, a faulty drive or interference. 1001h reads 10h.
    remedy: Raise the alarm threshold, check ground and cable, or swap the drive.
  - label: Er73C
    number: 0x73C
    code: 0x873C
    name: Excessive distributed clock error
    description: A slow master, a faulty drive or interference. 1001h reads 10h.
    remedy: Raise the alarm threshold, check ground and cable, or swap the drive.
  - label: Er801
    number: 0x801
    code: 0x8201
    name: Unknown communication error
    description: A change of network state failed. 1001h reads 10h.
    remedy: Check the connection and the order of the master's requests.
  - label: Er802
    number: 0x802
    code: 0x5510
    name: RAM full
    description: The processor ran out of memory. 1001h reads 80h.
    remedy: Check the drive's hardware.
  - label: Er803
    number: 0x803
    code: 0x5511
    name: RAM access out of bounds
    description: A request went past the end of the drive's memory. 1001h reads 80h.
    remedy: Check the master's configuration, or change the master.
  - label: Er805
    number: 0x805
    code: 0x6202
    name: FoE firmware update failed
    description: Writing the firmware failed. 1001h reads 80h.
    remedy: Change the firmware or the drive.
  - label: Er806
    number: 0x806
    code: 0x6201
    name: ESI file does not match firmware
    description: The stored file is for other firmware. 1001h reads 80h.
    remedy: Load matching firmware.
  - label: Er807
    number: 0x807
    code: 0x8207
    name: PDO mapping object does not exist
    description: A mapping names an unknown object. 1001h reads 10h.
  - label: Er808
    number: 0x808
    code: 0x8208
    name: PDO mapping object error
    description: A mapping names an unusable object. 1001h reads 10h.
  - label: Er811
    number: 0x811
    name: Invalid state transition request
    description: The requested change of network state is not possible.
    remedy: Check the master's requests.
  - label: Er812
    number: 0x812
    name: Unknown state transition request
    description: The requested network state does not exist.
    remedy: Check the master's requests.
  - label: Er813
    number: 0x813
    code: 0x8213
    name: Boot state not supported
    description: The master asked for the boot state. 1001h reads 10h.
    remedy: Check that the firmware has that state.
  - label: Er814
    number: 0x814
    code: 0x6203
    name: Firmware invalid
    description: The firmware is not for this drive. 1001h reads 80h.
    remedy: Have the supplier update it.
  - label: Er815
    number: 0x815
    code: 0x8215
    name: Invalid mailbox configuration in boot state
    description: The configuration does not allow this in the boot state. 1001h reads 10h.
    remedy: Check that the firmware supports it.
  - label: Er816
    number: 0x816
    code: 0x8216
    name: Invalid mailbox configuration in pre-operational
    description: The sync manager setup is invalid in this state. 1001h reads 10h.
    remedy: Match the ESI file to the firmware, or ask the vendor.
  - label: Er817
    number: 0x817
    code: 0x8217
    name: Invalid SyncManager configuration
    description: The sync manager setup is invalid. 1001h reads 10h.
    remedy: Check the master's configuration and the ESI version.
  - label: Er818
    number: 0x818
    code: 0x8211
    name: TPDO not processed
    description: A wrong length, or no input data for over 1 s. 1001h reads 10h.
    remedy: Check the TPDOs and the master's synchronisation.
  - label: Er819
    number: 0x819
    code: 0x8212
    name: RPDO not processed
    description: A wrong length, or no output data for over 1 s. 1001h reads 10h.
    remedy: Check the RPDOs and the master's synchronisation.
  - label: Er81A
    number: 0x81A
    code: 0x871A
    name: Synchronization error
    description: RPDO and clock updates are out of step. 1001h reads 10h.
    remedy: Check the RPDOs and the master's synchronisation.
  - label: Er81B
    number: 0x81B
    code: 0x821B
    name: Communication watchdog timeout
    description: RPDOs stopped coming while operational (the SyncManager 2 watchdog). 1001h reads 10h.
    remedy: Check the connection and the RPDO period.
  - label: Er81C
    number: 0x81C
    code: 0x821C
    name: Invalid SyncManager type
    description: The type is neither mailbox nor process data. 1001h reads 10h.
    remedy: Match the ESI file to the firmware.
  - label: Er81D
    number: 0x81D
    code: 0x821D
    name: Invalid output configuration
    description: The sync manager for outputs is set up wrongly. 1001h reads 10h.
    remedy: Check its setup; match the ESI file to the firmware.
  - label: Er81E
    number: 0x81E
    code: 0x821E
    name: Invalid input configuration
    description: The sync manager for inputs is set up wrongly. 1001h reads 10h.
    remedy: Check its setup; match the ESI file to the firmware.
  - label: Er81F
    number: 0x81F
    code: 0x821F
    name: Invalid watchdog configuration
    description: The watchdog is set up wrongly. 1001h reads 10h.
  - label: Er820
    number: 0x820
    code: 0x8220
    name: PDO length exceeded
    description: A PDO was longer than allowed. 1001h reads 10h.
  - label: Er821
    number: 0x821
    name: Waiting for init state
    description: The master has not asked for Init.
    remedy: Check the master's requests.
  - label: Er822
    number: 0x822
    name: Waiting for pre-operational state
    description: The master has not asked for Pre-operational.
    remedy: Check the master's requests.
  - label: Er823
    number: 0x823
    name: Waiting for safe-operational state
    description: The master has not asked for Safe-operational, or the output setup is invalid.
    remedy: Check the master's requests.
  - label: Er824
    number: 0x824
    code: 0x8224
    name: Invalid TPDO mapping
    description: Only mappable entries may go into 1A00h to 1A03h. 1001h reads 10h.
    remedy: Map the TPDO anew.
  - label: Er825
    number: 0x825
    code: 0x8225
    name: Invalid RPDO mapping
    description: Only mappable entries may go into 1600h to 1603h. 1001h reads 10h.
    remedy: Map the RPDO anew.
  - label: Er826
    number: 0x826
    code: 0x8226
    name: Inconsistent configuration
    description: The settings contradict each other. 1001h reads 10h.
  - label: Er827
    number: 0x827
    code: 0x8727
    name: Free running mode not supported
    description: The drive cannot run unsynchronised. 1001h reads 10h.
  - label: Er828
    number: 0x828
    code: 0x8728
    name: Sync mode not supported
    description: The configuration does not allow synchronous operation. 1001h reads 10h.
    remedy: Check the firmware and ESI versions.
  - label: Er82B
    number: 0x82B
    code: 0x8210
    name: PDO not processed
    description: A PDO had the wrong length, or none came or went for over 1 s. 1001h reads 10h.
    remedy: Check the PDO mappings and the master's synchronisation.
    corrected: {reason: "The title in 7.3 says invalid inputs and outputs. The name is from 7.1 and appendix C, which agree with CiA 301.", section: "7.3"}
  - label: Er82C
    number: 0x82C
    code: 0x872C
    name: Fatal synchronization error
    description: The distributed clock's watchdog ran out. 1001h reads 10h.
    remedy: Check the hardware and the clock's settings and delay.
    corrected: &sync_names {reason: "In 7.1, the names of Er82C to Er82E are shifted by one row. The description uses the names from 7.3 and the codes from 7.1.", section: "7.1"}
    unverified: *slipped_codes
  - label: Er82D
    number: 0x82D
    code: 0x872D
    name: No synchronization
    description: Synchronisation is not working. 1001h reads 10h.
    remedy: Look for an earlier Er82C; check the master's synchronisation.
    corrected: *sync_names
    unverified: *slipped_codes
  - label: Er82E
    number: 0x82E
    code: 0x872E
    name: Synchronization cycle too short
    description: The drive needs a cycle of at least 125 µs. 1001h reads 10h.
    remedy: Lengthen the cycle.
    corrected: *sync_names
    unverified: *slipped_codes
  - label: Er830
    number: 0x830
    code: 0x8730
    name: Invalid distributed clock settings
    description: The settings for synchronous operation are invalid. 1001h reads 10h.
    remedy: Check the master's synchronisation.
  - label: Er832
    number: 0x832
    code: 0x8732
    name: Distributed clock PLL failure
    description: The phase-locked loop is set up wrongly. 1001h reads 10h.
    remedy: Check the master's clock settings and the network delay.
  - label: Er833
    number: 0x833
    code: 0x8733
    name: Distributed clock sync IO error
    description: Inputs and outputs lost step with the clock. 1001h reads 10h.
  - label: Er834
    number: 0x834
    code: 0x8734
    name: Distributed clock sync timeout
    description: The clock's synchronisation timed out. 1001h reads 10h.
  - label: Er835
    number: 0x835
    code: 0x8735
    name: Invalid distributed clock cycle time
    description: The cycle is not a multiple of the position loop's. 1001h reads 10h.
    remedy: Choose a cycle that is.
  - label: Er836
    number: 0x836
    code: 0x8736
    name: Invalid SYNC0 cycle time
    description: The cycle is not 125, 250, 500, 750, 1000, 2000 or 4000 µs. 1001h reads 10h.
    remedy: Choose one of those.
  - label: Er837
    number: 0x837
    code: 0x8737
    name: Invalid SYNC1 cycle time
    description: The drive cannot use that cycle. 1001h reads 10h.
  - label: Er850
    number: 0x850
    code: 0x5550
    name: Slave controller EEPROM inaccessible
    description: The communication chip is cut off from its own memory. 1001h reads 80h.
    remedy: Check the hardware, and that the master has let go of the EEPROM.
  - label: Er851
    number: 0x851
    code: 0x5551
    name: ESI file saving error
    description: The communication chip's memory reported an error. 1001h reads 80h.
    remedy: Check that the master has let go of the EEPROM.
  - label: Er852
    number: 0x852
    code: 0x5552
    name: Linking failed
    description: The hardware is not ready and data was lost. 1001h reads 80h.
    remedy: Check the drive's hardware.
  - label: Er860
    number: 0x860
    code: 0xFF01
    name: Too many lost frames
    description: Frames are lost faster than 2635h allows. 1001h reads 80h.
    remedy: Use a better cable, or replace the drive.
  - label: Er870
    number: 0x870
    code: 0x5201
    name: Cannot enable in this mode
    description: The drive was enabled in a mode that it lacks. 1001h reads 80h.
    remedy: Select a mode that it has.
  - label: Er871
    number: 0x871
    code: 0x5202
    name: Mode not supported in synchronous operation
    description: The selected mode cannot run synchronously. 1001h reads 80h.
  - label: Er901
    number: 0x901
    code: 0x8110
    name: CAN overrun
    description: Frames came faster than the drive could take them. 1001h reads 10h.
  - label: Er902
    number: 0x902
    code: 0x8120
    name: CAN error passive
    description: Bus errors made the CAN controller error passive. 1001h reads 10h.
  - label: Er903
    number: 0x903
    code: 0x8130
    name: Heartbeat or node guarding timeout
    description: A watched node or the master fell silent. 1001h reads 10h.
  - label: Er904
    number: 0x904
    code: 0x8140
    name: Recovered from bus off
    description: The CAN controller is back on the bus. 1001h reads 10h.
  - label: Er905
    number: 0x905
    code: 0x8141
    name: Bus off
    description: Bus errors took the CAN controller off the bus. 1001h reads 10h.
  - label: Er906
    number: 0x906
    code: 0x8150
    name: COB-ID collision
    description: Another node sends on one of the drive's identifiers. 1001h reads 10h.
  - label: ErA00
    number: 0xA00
    name: Electronic gear ratio out of range
    description: The ratio is outside 0.001 to 8000.
    remedy: Correct the ratio, then reset the fault.
    unverified: {reason: "The manual names it only in 4.1.1. Chapter 7 has Er1B1 for the same cause.", section: "4.1.1"}

presets:
  brake_resistor_200w:
    description: The resistor recommended for the iSV2-CAN6020 in 2.6, 10 Ω and 50 W.
    values: {0x2016: 10, 0x2017: 50}
  brake_resistor_400w_750w:
    description: The resistor recommended for the iSV2-CAN6040 and iSV2-CAN8075 in 2.6, 10 Ω and 100 W.
    values: {0x2016: 10, 0x2017: 100}
  notch_filters_off:
    description: Switches off the adaptive filter and all three notch filters (3.2.3).
    values: {0x2200: 0, 0x2201: 4000, 0x2204: 4000, 0x2207: 4000}
  third_gain_off:
    description: Switches off the third position gain (5.5).
    values: {0x2605: 0, 0x2606: 100}

pdo_layouts:
  position_command: {direction: rpdo, entries: [0x6040, 0x607A, 0x6060]}
  velocity_command: {direction: rpdo, entries: [0x6040, 0x60FF, 0x6060]}
  torque_command: {direction: rpdo, entries: [0x6040, 0x6071, 0x6060]}
  position_feedback: {direction: tpdo, entries: [0x6041, 0x6064, 0x6061]}
  motion_feedback: {direction: tpdo, entries: [0x606C, 0x6077, 0x603F]}
