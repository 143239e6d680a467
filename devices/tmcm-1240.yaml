# yaml-language-server: $schema=../canopen-codegen/schema/device.schema.json
#
# Model-labelled from the manual; it is not tested with a real drive. "The TMCM-1270" below is the
# vendor's EDS for that sibling module, firmware 3.22.
version: 1
name: tmcm-1240

device:
  vendor: Trinamic Motion Control
  product: TMCM-1240
  description: Single-axis controller and driver for two-phase bipolar stepper motors.
  manual: TMCM-1240 CANopen Firmware Manual, firmware V3.22, document revision V1.01
  profile: 402
  identity: {vendor_id: 0x286, product_code: 1240}
  node_id: 1
  bit_rate: 1000

# 3.22 adds support for hardware V1.2; the manual names no object that differs (14.1).
# The numbers follow the rule in 3.1.15, as the TMCM-1270's 00030016h does.
revisions:
  - {name: "3.21", revision: 0x00030015}
  - {name: "3.22", revision: 0x00030016}

communication:
  sdo_block: false
  lss: false
  bit_rates: [20, 50, 100, 125, 250, 500, 800, 1000]
  pdo:
    max_entries: 3
    granularity: 8 # from the TMCM-1270
    no_rtr_bit_required: true
    transmission_types: [0, 1, 254, 255] # the manual lists 1 for TPDOs only
    inhibit_time_unit_us: 1000
  node_id:
    entry: 0x2705
    store: {write: {"0x2706:1": 0x65766173}}
    activation: reset_node
    note: On a module with address switches, they win unless set to 0 or above 127.
  bit_rate:
    entry: 0x2704
    codes: {20: 20, 50: 50, 100: 100, 125: 125, 250: 250, 500: 500, 800: 800, 1000: 1000}
    store: {write: {"0x2706:1": 0x65766173}}
    activation: reset_node

drive:
  modes: [pp, pv, hm, csp]
  homing_methods: [1, 2, 3, 5, 17, 18, 19, 21, 33, 34, 35]
  units:
    position: counts
    velocity: counts/s
    acceleration: counts/s2
    counts_per_revolution:
      - {full_steps: 0x2001, exponent: 0x2000}
    rates_require: {0x208C: 181}
  limit_switches_off: {0x2005: 3}
  watchdog_reaction: {"0x1029:1": 0} # 3.1.17; Stopped then faults the drive (2.2)
  quirks:
    - watchdog_needs_operational
    - no_mode_rewrite
    - no_change_immediately
    - symmetric_velocity_ramp
    - no_halt_in_homing
    - no_homing_error_bit
    - nmt_stop_faults

simulation:
  entries:
    "0x2002:1": disable_delay
    "0x2002:2": enable_delay
    0x200A: enable_delay
    0x20A4: stall_velocity
    0x2707: bit_rate
    0x2708: node_id
  rules:
    - {when: {"0x1029:1": 0}, acts_as: {"0x1029:1": 2}} # 3.1.17: Stopped, which is 2 in CiA 301
    - {when: {0x6098: 35}, acts_as: {0x607C: 0}} # 8.2.5
    - {event: stall, fault: 0x3230} # 4.2.32 and 10
    # 3.1.9 and 3.1.10
    - {event: write, when: {"0x1010:2": 0x65766173}, stores: [0x2704, 0x2705]}
    - {event: write, when: {"0x1011:1": 0x64616F6C}, restores: [0x2704, 0x2705]}
    - {event: write, when: {"0x1011:2": 0x64616F6C}, restores: [0x2704, 0x2705]}

types:
  ErrorReaction:
    description: The NMT state that a failure leads to.
    values:
      0: enter_stopped
      1: keep_state
  Outputs:
    description: The general-purpose outputs.
    bits:
      16: {name: out0, description: "Output OUT0, which can drive a brake instead."}

standard:
  # Communication
  0x1000: {type: u32, access: ro, pdo: none, default: 0xFFFC0192, section: "3.1.1"}
  0x1001: {type: u8, access: ro, pdo: none, default: 0, section: "3.1.2"}
  0x1005:
    description: Identifier of SYNC, 11 bits only. Bit 30 makes the module its producer.
    type: u32
    access: rw
    default: 0x80
    section: "3.1.3"
    unverified: {reason: "The manual says that bit 30 makes the node produce SYNC. But 1.1 lists only a SYNC consumer, and there is no 1006h.", section: "3.1.3"}
  0x1008: {type: string, access: ro, default: TMCM-1240, section: "3.1.4"}
  0x1009: {type: string, access: ro, section: "3.1.5"}
  0x100A: {type: string, access: ro, section: "3.1.6"}
  0x100C: {type: u16, access: rw, default: 0, section: "3.1.7"}
  0x100D: {type: u8, access: rw, default: 0, section: "3.1.8"}
  0x1010:
    subs: [1..4]
    type: u32
    access: rw
    role: command
    section: "3.1.9"
    entries:
      2: {description: Stores the bit rate 2704h and the node id 2705h.}
      3: {description: Stores the device profile's parameters.}
      4: {name: Save motor axis 0 parameters, description: Stores the motor's parameters.}
  0x1011:
    subs: [1..4]
    type: u32
    access: rw
    role: command
    section: "3.1.10"
    entries:
      1: {description: The factory reset. The defaults act after the next reset.}
      2: {description: Restores the bit rate 2704h and the node id 2705h.}
      3: {description: Restores the device profile's parameters.}
      4: {name: Restore motor axis 0 parameters, description: Restores the motor's parameters.}
  0x1014: {type: u32, access: rw, default: $NODEID+0x80, section: "3.1.11"}
  0x1015:
    type: u16
    access: rw
    default: 0
    unit: µs
    scale: 100
    section: "3.1.12"
    corrected: {reason: "The table in the manual shows the name of 1014h. The heading is correct.", section: "3.1.12"}
  0x1016:
    subs: [1]
    type: u32
    access: rw
    default: 0
    section: "3.1.13"
    corrected:
      reason: "The manual lists a u16 variable, but its fields need 32 bits. The TMCM-1270 has an array with one u32."
      section: "3.1.13"
  0x1017: {type: u16, access: rw, default: 0, unit: ms, section: "3.1.14"}
  0x1018:
    subs: [1..3]
    section: "3.1.15"
    entries:
      1: {default: 0x286}
      2: {default: 1240}
      3: {description: "The firmware version: major in the high 16 bits, minor in the low."}
  0x1023:
    description: Carries TMCL commands once 2700h has switched the module to TMCL.
    subs: [1..3]
    section: "3.1.16"
    entries:
      1: {type: octets, access: rw, role: command, description: A TMCL command of 7 bytes.}
      2:
        type: u8
        access: ro
        description: Status code of the last command.
        corrected: {reason: "The table calls it Reply. In the text and on the TMCM-1270, it is the status.", section: "3.1.16"}
      3: {type: octets, access: ro, description: The TMCL reply of 7 bytes.}
  0x1029:
    subs: [1, 2]
    type: u8
    access: rw
    allowed: named
    values: ErrorReaction
    section: "3.1.17"
    unverified: {reason: "In the manual, 0 selects the NMT state Stopped. In CiA 301, it selects Pre-operational.", section: "3.1.17"}
    entries:
      1: {default: 0}
      2: {name: Application error, description: Reaction to a failure of the application., default: 1}
  0x1400..0x1403:
    subs: [1, 2]
    section: "3.1.18"
    entries:
      1:
        description: &cob_id The CAN id. Bit 31 turns the PDO off, and bit 30 must stay set.
        access: rw
        default: [$NODEID+0x40000200, $NODEID+0x40000300, $NODEID+0x40000400, $NODEID+0x40000500]
        corrected:
          reason: "The default value in the manual does not have bit 30. The text requires that bit, and the TMCM-1270 sets it."
          section: "3.1.18"
      2:
        description: 254 or 255 for event-driven, 0 for synchronous.
        access: rw
        default: [255, 255, 255, 254]
        unverified:
          reason: "The manual lists it as writable, with a synchronous type. But 1.1 lists only asynchronous RPDOs, and it is read-only in Trinamic's file for this module. The drive will probably refuse a write."
          section: "3.1.18"
  0x1600: {subs: [1..3], maps: [0x6040], entries: {0: {min: 0, max: 3}}, section: "3.1.19"}
  0x1601: {subs: [1..3], maps: [0x6040, 0x6060], entries: {0: {min: 0, max: 3}}, section: "3.1.19"}
  0x1602: {subs: [1..3], maps: [0x6040, 0x607A], entries: {0: {min: 0, max: 3}}, section: "3.1.19"}
  0x1603: {subs: [1..3], maps: [0x6040, 0x60FF], entries: {0: {min: 0, max: 3}}, section: "3.1.19"}
  0x1800..0x1802:
    subs: [1..5]
    section: "3.1.20"
    entries:
      1:
        description: *cob_id
        access: rw
        default: [$NODEID+0x40000180, $NODEID+0x40000280, $NODEID+0x40000380]
        corrected: &tpdo_cob_id
          reason: "The default value in the manual does not have bit 30. The text requires that bit, and the TMCM-1270 sets it."
          section: "3.1.20"
      2:
        description: 254 or 255 for event-driven, 0 or 1 for synchronous.
        access: rw
        default: [255, 255, 1]
      3: &inhibit_time
        description: The shortest time between two transmissions.
        type: u16
        access: rw
        default: 0
        unit: ms
        scale: 1
        unverified: {reason: "The manual gives the unit ms. In CiA 301, the unit is 100 µs.", section: "3.1.20"}
      4: &compatibility {description: Unused., type: u8, access: ro, default: 0}
      5: &event_timer {type: u16, access: rw, default: 0, unit: ms}
  0x1803:
    subs: [1..5]
    section: "3.1.20"
    entries:
      1: {description: *cob_id, access: rw, default: $NODEID+0x40000480, corrected: *tpdo_cob_id}
      2:
        description: 254 or 255 for event-driven, 0 or 1 for synchronous.
        access: rw
        default: 1
        unverified:
          reason: "The manual gives the default value 1. But 1.1 says that only TPDO 3 is synchronous, and Trinamic's file for this module has 254."
          section: "3.1.20"
      3: *inhibit_time
      4: *compatibility
      5: *event_timer
  0x1A00: {subs: [1..3], maps: [0x6041], entries: {0: {min: 0, max: 3}}, section: "3.1.21"}
  0x1A01: {subs: [1..3], maps: [0x6041, 0x6061], entries: {0: {min: 0, max: 3}}, section: "3.1.21"}
  0x1A02: {subs: [1..3], maps: [0x6041, 0x6064], entries: {0: {min: 0, max: 3}}, section: "3.1.21"}
  0x1A03: {subs: [1..3], maps: [0x6041, 0x606C], entries: {0: {min: 0, max: 3}}, section: "3.1.21"}

  # State machine and modes
  0x6040:
    description: Commands the state machine. pp ignores bits 5 and 9, and hm ignores halt.
    type: u16
    access: rw
    section: "6.1.1"
  0x6041:
    description: The state of the drive. Bit 10 is unused in csp, bit 12 in pv, and bit 13 outside csp.
    type: u16
    access: ro
    bits:
      14: {name: motor_activity, description: The motor is turning.}
      15: {name: direction_of_rotation, description: Which way it turns; the manual gives no polarity.}
    section: "6.1.2"
    corrected:
      reason: "The manual lists it as writable and calls it Controlword. It is read-only in CiA 402 and on the TMCM-1270."
      section: "6.1.2"
  0x605A:
    type: i16
    access: rw
    allowed: named
    pdo: none
    min: 1
    max: 6
    default: 2
    values:
      1: {name: slow_down_ramp, description: "Brakes on the mode's ramp, then Switch On Disabled."}
      2: {name: quick_stop_ramp, description: "Brakes with 6085h, then Switch On Disabled."}
      5: {name: slow_down_ramp_and_stay, description: Brakes on the mode's ramp and stays in Quick Stop Active.}
      6: {name: quick_stop_ramp_and_stay, description: Brakes with 6085h and stays in Quick Stop Active.}
    section: "5.1.1"
  0x605B:
    type: i16
    access: rw
    pdo: none
    min: 0
    max: 0
    default: 0
    values:
      0: {name: disable_drive, description: Switches the power stage off.}
    section: "5.1.2"
    corrected: {reason: "The manual lists it as u16. It is i16 in CiA 402 and on the TMCM-1270.", section: "5.1.2"}
    unverified: {reason: "The manual lists it as writable, with one allowed value. It is read-only in Trinamic's file for this module.", section: "5.1.2"}
  0x605C:
    type: i16
    access: rw
    pdo: none
    min: 1
    max: 1
    default: 1
    values:
      1: {name: slow_down_ramp, description: Brakes on the mode's ramp.}
    section: "5.1.3"
    corrected: {reason: "The manual lists it as u16. It is i16 in CiA 402 and on the TMCM-1270.", section: "5.1.3"}
    unverified: {reason: "The manual lists it as writable, with one allowed value. It is read-only in Trinamic's file for this module.", section: "5.1.3"}
  0x605D:
    type: i16
    access: rw
    pdo: none
    min: 1
    max: 1
    default: 1
    values:
      1: {name: slow_down_ramp, description: Brakes on the mode's ramp and stays in Operation Enabled.}
    section: "5.1.4"
    corrected: {reason: "The manual lists it as u16. It is i16 in CiA 402 and on the TMCM-1270.", section: "5.1.4"}
    unverified: {reason: "The manual lists it as writable, with one allowed value. It is read-only in Trinamic's file for this module.", section: "5.1.4"}
  0x605E:
    type: i16
    access: rw
    pdo: none
    min: 2
    max: 2
    default: 2
    values:
      2: {name: quick_stop_ramp, description: Brakes with 6085h.}
    section: "5.1.5"
    corrected: {reason: "The manual lists it as u16. It is i16 in CiA 402 and on the TMCM-1270.", section: "5.1.5"}
    unverified: {reason: "The manual lists it as writable, with one allowed value. It is read-only in Trinamic's file for this module.", section: "5.1.5"}
  0x6060:
    description: 1 is pp, 3 pv, 6 hm and 8 csp; 0 stops the motor. The active mode must not be written again.
    type: i8
    access: rw
    allowed: [0, 1, 3, 6, 8]
    min: 0
    max: 8
    default: 0
    section: "5.1.6"
  0x6061:
    type: i8
    access: ro
    min: 0
    max: 8
    default: 0
    section: "5.1.7"
    corrected: {reason: "The manual lists it as writable. It is read-only in CiA 402 and on the TMCM-1270.", section: "5.1.7"}
  0x6502:
    type: u32
    access: ro
    pdo: none
    default: 0xA5
    section: "5.1.11"
    corrected: {reason: "The manual gives no value. A5h means the four modes of chapter 5, as on the TMCM-1270.", section: "5.1.11"}

  # Feedback
  0x6062: {description: Where the ramp generator has the motor now., type: i32, access: ro, unit: microsteps, section: "6.1.3"}
  0x6063:
    description: Position of the motor or of the encoder that 606Ah picks, scaled to microsteps.
    type: i32
    access: ro
    unit: microsteps
    section: "6.1.4"
  0x6064: {description: Always equal to 6063h., type: i32, access: ro, unit: microsteps, section: "6.1.5"}
  0x6065:
    description: A larger gap between motor and encoder stops the motor with an emergency. 0 is off.
    type: u32
    access: rw
    pdo: none
    min: 0
    max: 2147483647
    default: 0
    unit: microsteps
    section: "6.1.6"
  0x6067:
    description: Tolerance for target reached. 0 judges by the demand position, and FFFFFFFFh is off.
    type: u32
    access: rw
    pdo: none
    default: 0xFFFFFFFF
    unit: increments
    section: "6.1.7"
    corrected: {reason: "The default value in the manual has seven F digits. The text and the TMCM-1270 have eight.", section: "6.1.7"}
  0x6068: {description: Settling time before target reached. It counts only while 6067h is above 0., type: u16, access: rw, pdo: none, default: 0, unit: ms, section: "6.1.8"}
  0x606A:
    description: The encoder that monitors the position.
    type: i16
    access: rw
    pdo: none
    min: -2
    max: 0
    default: -1
    values:
      -2: external_incremental_encoder
      -1: no_encoder
      0: internal_magnetic_encoder
    section: "5.1.8"
  0x606C: {type: i32, access: ro, unit: microsteps/s, section: "6.1.9"}
  0x608F:
    description: Resolution of an external incremental encoder; the internal one's is fixed.
    subs: [1, 2]
    type: u32
    pdo: none
    section: "5.1.9"
    entries:
      1: {access: rw, min: 0, max: 2147483647, default: 1}
      2: {access: ro, min: 1, max: 1, default: 1}
  0x60FD:
    description: "The levels of the inputs, from bit 0 up."
    type: u32
    access: ro
    pdo: tpdo
    default: 0
    section: "5.1.10"
    corrected: {reason: "The manual lists it as writable. It is read-only in CiA 402 and on the TMCM-1270.", section: "5.1.10"}
    unverified: {reason: "The manual has one bit for each input, starting at bit 0, but does not name them. The names are from CiA 402.", section: "5.1.10"}

  # Profile position and profile velocity
  0x607A: {description: "Where to move. Absolute or relative in pp, always absolute in csp.", type: i32, access: rw, default: 0, unit: microsteps, section: "6.1.10"}
  0x607D:
    description: Limits for every target, measured from the machine's home; the drive subtracts the home offset.
    subs: [1, 2]
    type: i32
    access: rw
    pdo: none
    unit: microsteps
    section: "6.1.11"
    entries:
      1: {default: -2147483648}
      2: {default: 2147483647}
  0x6081:
    description: Top speed of a pp move, VMAX of the sixPoint ramp.
    type: u32
    access: rw
    pdo: none
    min: 0
    max: 2147483647
    default: 0
    unit: microsteps/s
    section: "6.1.12"
    corrected: {reason: "The manual lists it as i32. It is u32 in CiA 402 and on the TMCM-1270. The limits fit both types.", section: "6.1.12"}
    unverified: {reason: "The manual gives the default value 0, but the example in 6.2 moves without setting it.", section: "6.1.12"}
  0x6082:
    description: Speed at which a ramp ends in pp and pv, VSTOP of the sixPoint ramp.
    type: u32
    access: rw
    pdo: none
    min: 0
    max: 2147483647
    default: 0
    unit: microsteps/s
    section: "6.1.13"
    corrected: {reason: "The manual lists it as i32. It is u32 in CiA 402 and on the TMCM-1270. The limits fit both types.", section: "6.1.13"}
  0x6083:
    description: Acceleration in pp (A2 of the sixPoint ramp), and both ramps in pv.
    type: u32
    access: rw
    pdo: none
    min: 0
    max: 2147483647
    default: 0
    unit: microsteps/s²
    section: "6.1.14"
    corrected: {reason: "The manual lists it as i32. It is u32 in CiA 402 and on the TMCM-1270. The limits fit both types.", section: "6.1.14"}
    unverified: {reason: "The manual gives the default value 0, but the examples in 6.2 and 7.2 move without setting it.", section: "6.1.14"}
  0x6084:
    description: Deceleration in pp, D2 of the sixPoint ramp. pv does not use it.
    type: u32
    access: rw
    pdo: none
    min: 0
    max: 2147483647
    default: 0
    unit: microsteps/s²
    section: "6.1.15"
    corrected: {reason: "The manual lists it as i32. It is u32 in CiA 402 and on the TMCM-1270. The limits fit both types.", section: "6.1.15"}
    unverified: {reason: "The manual gives the default value 0, but the example in 6.2 moves without setting it.", section: "6.1.15"}
  0x6085: {type: u32, access: rw, pdo: none, default: 51200, unit: microsteps/s², section: "6.1.16"}
  0x60F2:
    description: Picks the origin of relative moves; its other bits do nothing.
    type: u16
    access: rw
    pdo: none
    default: 0
    bits:
      0..1:
        name: relative_to
        description: What a relative move starts from.
        values: {0: last_target, 1: position_demand, 2: actual_position}
    section: "6.1.17"
    corrected: {reason: "Option 1 names the demand value, but refers to 6063h. The demand value is 6062h.", section: "6.1.17"}
  0x60FF:
    description: The speed to run at in pv, reached with 6083h from either side.
    type: i32
    access: rw
    default: 0
    unit: microsteps/s
    section: "7.1.11"
    corrected: {reason: "The text says that the drive brakes with 6084h. Sections 1.5, 6.1.14 and 7.1.9 agree that pv uses only 6083h.", section: "7.1.11"}

  # Homing
  0x607C: {type: i32, access: rw, pdo: none, default: 0, unit: microsteps, section: "8.2.4"}
  0x6098:
    description: How to find home. Methods that use a switch depend on 2005h.
    type: i8
    access: rw
    allowed: named
    pdo: none
    default: 0
    values:
      0: no_homing
      1: negative_limit_and_index
      2: positive_limit_and_index
      3: positive_home_switch_and_index
      5: negative_home_switch_and_index
      17: negative_limit
      18: positive_limit
      19: positive_home_switch
      21: negative_home_switch
      33: index_negative
      34: index_positive
      35: {name: current_position, description: Zeroes the position without moving; the drive need not be enabled.}
    section: "8.2.5"
  0x6099:
    subs: [1, 2]
    type: u32
    access: rw
    pdo: none
    default: 0
    unit: microsteps/s
    section: "8.2.6"
    entries:
      1: {description: "The fast speed, to find the switch."}
      2: {description: "The slow speed, to find its exact edge."}
  0x609A:
    type: u32
    access: rw
    pdo: none
    default: 0
    unit: microsteps/s²
    section: "8.2.7"
    unverified: {reason: "The manual gives the default value 0, but the example in 8.3 homes without setting it.", section: "8.2.7"}

  # Cyclic synchronous position
  0x60B0:
    type: i32
    access: rw
    pdo: rpdo
    min: -2147483648
    max: 2147483647
    default: 0
    unit: microsteps
    section: "9.1.9"
    corrected: {reason: The table calls it Offset Torque; the heading is right., section: "9.1.9"}
    unverified: {reason: "The manual lists it as mappable. In Trinamic's file for this module, it is not mappable.", section: "9.1.9"}
  0x60C2:
    subs: [1, 2]
    access: rw
    pdo: none
    section: "9.1.10"
    corrected: {reason: The table calls the object Offset Torque; the heading is right., section: "9.1.10"}
    entries:
      1: {type: u8, default: 1}
      2: {type: i8, min: -3, max: 3, default: -3}

objects:
  # Motor, switches, encoder and brake
  0x2000:
    name: Microstep resolution
    description: A full step has 2 to this power microsteps, so 8 gives 256.
    type: u8
    access: rw
    min: 0
    max: 8
    default: 8
    section: "4.2.1"
  0x2001:
    name: Fullstep resolution
    description: Full steps in one turn of the motor; 200 for a 1.8° motor.
    type: u16
    access: rw
    min: 0
    max: 65535
    default: 200
    section: "4.2.2"
  0x2002:
    name: Brake delay times
    description: Waits that give a holding brake time to act.
    kind: array
    type: u16
    access: rw
    min: 0
    max: 65535
    default: 0
    unit: ms
    section: "4.2.3"
    entries:
      1: {name: Apply, description: From applying the brake until the power stage goes off.}
      2: {name: Release, description: From releasing the brake until the drive is operational.}
  0x2003:
    name: Maximum current
    description: Run current as a share of the module's maximum, in 32 steps of 8 counts. Too much can damage the motor.
    type: u8
    access: rw
    min: 0
    max: 255
    default: 128
    unit: "%"
    scale: 0.39215686274509803 # 100/255
    section: "4.2.4"
  0x2004:
    name: Standby current
    description: Current at rest as a share of the module's maximum; 2089h delays it.
    type: u8
    access: rw
    min: 0
    max: 255
    default: 8
    unit: "%"
    scale: 0.39215686274509803
    section: "4.2.5"
    corrected: {reason: "The table in the manual shows the name of 2003h. The heading is correct.", section: "4.2.5"}
  0x2005:
    name: Limit switches
    description: Use and polarity of the switch inputs. With no limit switches wired it must be 3.
    type: u32
    access: rw
    min: 0
    max: 127
    default: 0
    writable: switch_on_disabled
    bits:
      0: {name: left_deactivated, description: Ignores the left (negative) limit switch.}
      1: {name: right_deactivated, description: Ignores the right (positive) limit switch.}
      2: {name: left_inverted, description: Flips the polarity of the left input.}
      3: {name: right_inverted, description: Flips the polarity of the right input.}
      4: {name: home_deactivated, description: Ignores the home switch.}
      5: {name: home_inverted, description: Flips the polarity of the home input.}
      6: {name: shutdown_input_enabled, description: The shutdown input faults the drive.}
    section: "4.2.6"
  0x200A:
    name: Enable drive delay time
    description: Keeps the brake on after the power stage starts, while the holding current builds.
    type: u16
    access: rw
    min: 0
    max: 65535
    default: 0
    unit: ms
    section: "4.2.7"
  0x200B:
    name: Encoder parameters
    description: How the encoder relates to the motor.
    kind: array
    type: u8
    access: rw
    writable: switch_on_disabled
    section: "4.2.8"
    entries:
      1: {name: Not used, description: Has no function.}
      2:
        name: Direction of rotation
        description: Whether an external encoder counts against the motor.
        min: 0
        max: 1
        default: 0
        values: {0: same_as_motor, 1: reversed}
      3: {name: Initialize position, description: 1 takes the starting position from the encoder., min: 0, max: 1, default: 1}
  0x200C:
    name: Brake current feed
    description: Brake current as a share of the maximum. Both at 0 ends brake control and frees OUT0.
    kind: array
    type: u8
    access: rw
    min: 0
    max: 255
    default: 0
    unit: "%"
    scale: 0.39215686274509803
    writable: switch_on_disabled
    section: "4.2.9"
    entries:
      1: {name: Apply current, description: Current that applies the brake.}
      2: {name: Release current, description: Current that releases the brake.}

  # sixPoint ramp; its other points are 6081h to 6084h
  0x2010:
    name: Profile start velocity
    description: Speed at which a ramp begins in pp and pv, VSTART of the sixPoint ramp.
    type: u32
    access: rw
    min: 0
    max: 268435455
    default: 0
    unit: microsteps/s
    section: "4.2.10"
    unverified: {reason: "The manual gives no unit. It is assumed that 208Ch sets the unit, as for the rest of the ramp.", section: "4.2.10"}
  0x2011:
    name: Profile A1
    description: sixPoint acceleration from the start velocity up to V1.
    type: u32
    access: rw
    min: 0
    max: 16777215
    default: 0
    unit: microsteps/s²
    section: "4.2.11"
    corrected: {reason: "The text cites 2011h for the start velocity, which is 2010h.", section: "4.2.11"}
    unverified: {reason: "The manual gives no unit. It is assumed that 208Ch sets the unit, as for the rest of the ramp.", section: "4.2.11"}
  0x2012:
    name: Profile V1
    description: Speed at which the sixPoint ramp changes slope. 0 gives a trapezoid.
    type: u32
    access: rw
    min: 0
    max: 16777215
    default: 0
    unit: microsteps/s
    section: "4.2.12"
    unverified: {reason: "The manual gives no unit. It is assumed that 208Ch sets the unit, as for the rest of the ramp.", section: "4.2.12"}
  0x2013:
    name: Profile D1
    description: sixPoint deceleration from V1 down to the end velocity.
    type: u32
    access: rw
    min: 0
    max: 16777215
    default: 0
    unit: microsteps/s²
    section: "4.2.13"
    corrected: {reason: "The text says that it applies above V1. By 1.5, 6084h applies above V1, and D1 below it.", section: "4.2.13"}
    unverified: {reason: "The manual gives no unit. It is assumed that 208Ch sets the unit, as for the rest of the ramp.", section: "4.2.13"}
  0x2015:
    name: Ramp wait time
    description: Least rest between two ramps, reversals included.
    type: u16
    access: rw
    min: 0
    max: 65535
    default: 0
    unit: µs
    scale: 32
    section: "4.2.14"

  # Standby and units
  0x2089:
    name: Setting delay
    description: Time at rest before the current drops to 2004h; also called standby delay.
    type: u16
    access: rw
    min: 0
    max: 400
    default: 0
    unit: ms
    scale: 10
    section: "4.2.15"
    corrected: {reason: "Sections 4.1 and 4.2.5 assume 200 (2 s). The object's table and the TMCM-1270 have the default value 0.", section: "4.2.15"}
  0x208C:
    name: Velocity dimension index
    description: Picks the unit of velocity and of acceleration. The units stated here hold for 181.
    type: u8
    access: rw
    allowed: named
    min: 0
    max: 181
    default: 181
    writable: switch_on_disabled
    values:
      0: internal_units
      181: {name: pps, description: Microsteps a second.}
    section: "4.2.16"
  0x208E:
    name: Acceleration dimension index
    description: The unit of acceleration that follows from 208Ch.
    type: u8
    access: ro
    min: 0
    max: 179
    default: 179
    values:
      0: internal_units
      179: {name: pps_per_second, description: Microsteps a second squared.}
    section: "4.2.17"
    corrected: {reason: "Section 6.1.14 says that this entry selects the unit. But it is read-only, and 208Ch selects the unit.", section: "4.2.17"}

  # Chopper
  0x2092:
    name: Chopper blank time
    description: How long the comparator ignores ringing after a switch. 1 or 2 suits low currents, 2 or 3 high ones.
    type: u8
    access: rw
    min: 0
    max: 3
    default: 2
    section: "4.2.18"
  0x2093:
    name: Chopper mode
    description: The method of current regulation.
    type: u8
    access: rw
    min: 0
    max: 1
    default: 0
    values: {0: spread_cycle, 1: constant_off_time}
    section: "4.2.19"
  0x2094:
    name: Chopper hysteresis decrement
    description: Slope of the hysteresis, from 0 (fast) to 3 (very slow).
    type: u8
    access: rw
    min: 0
    max: 3
    default: 0
    section: "4.2.20"
    unverified: {reason: On the TMCM-1270 this index disables the fast decay comparator instead., section: "4.2.20"}
  0x2095:
    name: Chopper hysteresis end
    description: Where the hysteresis ends up after the decrements that 2094h paces.
    type: i8
    access: rw
    min: -3
    max: 12
    default: 0
    section: "4.2.21"
  0x2096:
    name: Chopper hysteresis start
    description: Where the hysteresis starts, counted from 2095h.
    type: u8
    access: rw
    min: 0
    max: 8
    default: 3
    section: "4.2.22"
  0x2097:
    name: Chopper off time
    description: An off time of 12 + 32 × value clocks, for 2 to 15. 0 lets the motor turn freely, and 1 is not allowed.
    type: u8
    access: rw
    allowed: [0, 2..15]
    min: 0
    max: 15
    default: 5
    section: "4.2.23"

  # coolStep (the manual's "smart energy") and stallGuard2
  0x2098:
    name: Smart energy current minimum
    description: The lowest share of the run current that coolStep goes down to.
    type: u8
    access: rw
    min: 0
    max: 1
    default: 0
    values: {0: half, 1: quarter}
    section: "4.2.24"
  0x2099:
    name: Smart energy current down step
    description: How long coolStep waits at light load before each cut in current.
    type: u8
    access: rw
    min: 0
    max: 3
    default: 0
    values: {0: after_32_readings, 1: after_8_readings, 2: after_2_readings, 3: after_1_reading}
    section: "4.2.25"
  0x209A:
    name: Smart energy hysteresis
    description: coolStep's upper threshold lies (value + 1) × 32 above its lower one.
    type: u8
    access: rw
    min: 0
    max: 15
    default: 0
    section: "4.2.26"
  0x209B:
    name: Smart energy current up step
    description: How far coolStep raises the current for a reading below the lower threshold.
    type: u8
    access: rw
    min: 0
    max: 3
    default: 0
    values: {0: one_step, 1: two_steps, 2: four_steps, 3: eight_steps}
    section: "4.2.27"
  0x209C:
    name: Smart energy hysteresis start
    description: coolStep's lower threshold is value × 32. 0 switches coolStep off.
    type: u8
    access: rw
    min: 0
    max: 15
    default: 0
    section: "4.2.28"
  0x209D:
    name: Smart energy filter enable
    description: Trades the rate of stallGuard2 readings for precision.
    type: u8
    access: rw
    min: 0
    max: 1
    default: 0
    values:
      0: {name: standard, description: Suits the detection of lost steps.}
      1: {name: filtered, description: One reading in four full steps; suits coolStep.}
    section: "4.2.29"
  0x209E:
    name: stallGuard2 threshold
    rust_name: Stall guard2 threshold
    description: Stall sensitivity, keenest at -63. Tune from 0.
    type: i8
    access: rw
    min: -63
    max: 63
    default: 0
    section: "4.2.30"
  0x20A1:
    name: Short protection disable
    description: The guard against a short to ground, best left on.
    type: u8
    access: rw
    min: 0
    max: 1
    default: 0
    values: {0: protection_enabled, 1: protection_disabled}
    section: "4.2.31"
  0x20A4:
    name: Stop on stall
    description: The speed above which a load value of 0 stops the motor.
    type: u32
    access: rw
    min: 0
    max: 2147483647
    default: 0
    section: "4.2.32"
  0x20A5:
    name: Smart energy threshold speed
    description: coolStep works only above this speed.
    type: u32
    access: rw
    min: 0
    max: 2147483647
    default: 0
    section: "4.2.33"

  # stealthChop, dcStep and high speeds
  0x20B0:
    name: PWM threshold speed
    description: stealthChop works below this speed. 0 is off.
    type: u32
    access: rw
    min: 0
    max: 16777215
    default: 0
    section: "4.2.34"
  0x20B1:
    name: PWM gradient
    description: How stealthChop's amplitude grows with speed. 0 switches stealthChop off.
    type: u8
    access: rw
    min: 0
    max: 255
    default: 0
    section: "4.2.35"
  0x20B2:
    name: PWM amplitude
    description: Caps stealthChop's starting amplitude. Keep it above 64.
    type: u8
    access: rw
    min: 0
    max: 255
    default: 0
    section: "4.2.36"
  0x20B3:
    name: dcStep minimum speed
    description: dcStep works from this speed up. 0 is off.
    type: u32
    access: rw
    min: 0
    max: 16777215
    default: 0
    section: "4.2.37"
  0x20B4:
    name: dcStep time
    description: Tunes dcStep's load sensing. Raise it for torque and top speed; lower it to run slowly.
    type: u16
    access: rw
    min: 0
    max: 1023
    default: 0
    section: "4.2.38"
  0x20B5:
    name: dcStep stallGuard
    description: Sensitivity to a stall during dcStep; higher is keener.
    type: u8
    access: rw
    min: 0
    max: 255
    default: 0
    section: "4.2.39"
  0x20B6:
    name: Fullstep threshold speed
    description: The speed above which 20B7h and 20B8h apply.
    type: u32
    access: rw
    min: 0
    max: 16777215
    default: 0
    section: "4.2.40"
  0x20B7:
    name: High speed chopper mode
    description: 1 changes the chopper mode above the speed in 20B6h.
    type: u8
    access: rw
    min: 0
    max: 1
    default: 0
    section: "4.2.41"
  0x20B8:
    name: High speed fullstep mode
    description: 1 changes to full steps above the speed in 20B6h.
    type: u8
    access: rw
    min: 0
    max: 1
    default: 0
    section: "4.2.42"
    corrected: {reason: "The table in the manual shows the name of 20B7h. The heading is correct.", section: "4.2.42"}
  0x20B9:
    name: Power down ramp
    description: How gently the current falls once 2089h has run out, from 0 (at once) to 15.
    type: u8
    access: rw
    min: 0
    max: 15
    default: 7
    section: "4.2.43"

  # Readings
  0x2100:
    name: Home offset display
    description: The home offset in use.
    type: i32
    access: ro
    min: -2147483648
    max: 2147483647
    default: 0
    unit: microsteps
    section: "4.2.44"
  0x2101:
    name: Actual load value
    description: The stallGuard2 reading, which falls toward 0 as the load rises.
    type: u16
    access: ro
    min: 0
    max: 1023
    default: 0
    section: "4.2.45"
  0x2102:
    name: Driver error flags
    description: What the driver chip reports.
    type: u8
    access: ro
    min: 0
    max: 255
    default: 0
    bits:
      0: {name: overcurrent_bridge_a, description: Too much current in bridge A (OCA).}
      1: {name: overcurrent_bridge_b, description: Too much current in bridge B (OCB).}
      2: {name: open_load_bridge_a, description: No load on bridge A (OLA).}
      3: {name: open_load_bridge_b, description: No load on bridge B (OLB).}
      4: {name: overcurrent_high_side, description: Too much current on the high side (OCHS).}
      5: {name: undervoltage, description: The supply is too low (UV).}
      6: {name: temperature_pre_warning, description: The chip is getting hot (OTPW).}
      7: {name: overtemperature, description: The chip is too hot (OT).}
    section: "4.2.46"
  0x2107:
    name: Microstep resolution display
    description: The exponent that 2000h has set.
    type: u8
    access: ro
    min: 0
    max: 8
    default: 8
    section: "4.2.47"
  0x210B:
    name: Step counter
    description: All microsteps that the motor has made.
    kind: record
    access: ro
    default: 0
    section: "4.2.48"
    corrected: {reason: "The manual lists a variable of the type RECORD. It is a record, as on the TMCM-1270.", section: "4.2.48"}
    entries:
      1: {name: Lower 32 bits, description: The low half of the count., type: u32, min: 0, max: 0xFFFFFFFF}
      2: {name: Higher 32 bits, description: The high half of the count., type: u32, min: 0, max: 0xFFFFFFFF}
      3: {name: Value 64 bit, description: The whole count., type: u64, min: 0, max: 0xFFFFFFFFFFFFFFFF, unit: microsteps}
  0x2121:
    name: PWM scale value
    description: The PWM scale that stealthChop is using.
    type: u8
    access: ro
    min: 0
    max: 255
    section: "4.2.49"
  0x2122:
    name: Measured velocity
    description: The speed as the driver chip measures it; of use only with dcStep.
    type: i32
    access: ro
    min: -16777215
    max: 16777215
    section: "4.2.50"

  # The module
  0x2700:
    name: TMCL direct communication
    description: The signature hands control to TMCL commands through 1023h, until an NMT reset of the node.
    type: u32
    access: rw
    allowed: [0x656B616D]
    default: 0
    role: command
    values:
      0: {name: inactive, description: The value after a reset; not for writing.}
      0x656B616D: {name: make, description: Switches to TMCL.}
    section: "4.2.51"
  0x2701:
    name: Manufacturer specific mode
    description: While active, a PDO can be remapped without switching it off, and COB-ID bit 30 is ignored.
    type: u32
    access: rw
    allowed: [0x656B616D, 0x6C6C696B]
    default: 0
    role: command
    values:
      0: {name: inactive, description: Read while the mode is off.}
      1: {name: active, description: Read while the mode is on.}
      0x656B616D: {name: make, description: Written to switch it on.}
      0x6C6C696B: {name: kill, description: Written to switch it off.}
    section: "4.2.52"
  0x2702:
    name: Device digital inputs
    description: The levels of the general-purpose inputs.
    type: u32
    access: ro
    pdo: tpdo
    default: 0
    bits:
      16: {name: in0, description: "Input IN0, shared with the home switch."}
      17: {name: in1, description: Input IN1.}
      18: {name: in2, description: Input IN2.}
    section: "4.2.53"
  0x2703:
    name: Device digital outputs
    description: The general-purpose output. OUT0 obeys only while both entries of 200Ch are 0.
    kind: array
    type: u32
    access: rw
    pdo: rpdo
    default: 0
    bits: Outputs
    section: "4.2.54"
    corrected: {reason: "The manual lists a variable of the type ARRAY. It is an array, as on the TMCM-1270.", section: "4.2.54"}
    entries:
      1: {name: Physical outputs, description: The level of each output., role: set_point}
      2:
        name: Output mask
        description: The outputs that may be switched.
        unverified: {reason: "The manual lists it as mappable. In Trinamic's file for this module, it is not mappable.", section: "4.2.54"}
  0x2704:
    name: CAN bit rate
    description: The bit rate in kbit/s after the next store (2706h) and reset.
    type: u16
    access: rw
    allowed: named
    min: 20
    max: 1000
    default: 1000
    effect: after_restart
    role: bit_rate
    values: {20: kbit_20, 50: kbit_50, 100: kbit_100, 125: kbit_125, 250: kbit_250, 500: kbit_500, 800: kbit_800, 1000: kbit_1000}
    section: "4.2.55"
  0x2705:
    name: Node ID
    rust_name: Node ID setting
    description: The node id after the next store (2706h) and reset.
    type: u8
    access: rw
    min: 1
    max: 127
    default: 1
    effect: after_restart
    role: node_id
    section: "4.2.56"
  0x2706:
    name: Store
    description: Makes the bit rate and the node id permanent.
    kind: array
    section: "4.2.57"
    entries:
      1:
        name: Bit rate and node ID
        description: The signature 65766173h stores 2704h and 2705h.
        type: u32
        access: rw
        default: 1
        role: command
        corrected:
          reason: "The manual lists a variable, but the steps in 4.2.55 and 4.2.56 write sub-index 1. The TMCM-1270 also has it there."
          section: "4.2.57"
  0x2707:
    name: CAN bit rate load
    description: The selected bit rate.
    type: u16
    access: ro
    min: 20
    max: 1000
    unit: kbit/s
    section: "4.2.58"
    corrected: {reason: "The manual lists it as u8, but with a range up to 1000. The TMCM-1270 has u16.", section: "4.2.58"}
  0x2708:
    name: Node ID load
    description: The selected node id.
    type: u8
    access: ro
    min: 1
    max: 127
    section: "4.2.59"
  0x270E:
    name: Device analog inputs
    description: Raw readings of the analog inputs.
    kind: array
    type: u32
    access: ro
    pdo: tpdo
    section: "4.2.60"
    entries:
      1:
        name: Analog input 0
        description: A 12-bit reading.
        min: 0
        max: 4095
        unverified: {reason: "The manual lists it as mappable. In Trinamic's file for this module, it is not mappable.", section: "4.2.60"}
  0x2710:
    name: Pull-up resistors
    description: The built-in pull-ups of the general-purpose inputs.
    type: u8
    access: rw
    min: 0
    max: 3
    default: 0
    bits:
      0: {name: in0_home, description: Pulls up IN0/HOME.}
      1: {name: in1_in2, description: Pulls up IN1 and IN2.}
    section: "4.2.61"

# Chapter 10. It gives causes only; the remedies follow from them.
faults:
  - code: 0x0000
    vendor_byte: 0
    name: Fault reset
    description: Confirms a fault reset; not an error.
  - code: 0x1000
    vendor_byte: 1
    name: Open load bridge A
    description: Phase A draws no current.
    remedy: Check its cable and the power stage.
  - code: 0x1000
    vendor_byte: 2
    name: Open load bridge B
    description: Phase B draws no current.
    remedy: Check its cable and the power stage.
  - code: 0x2310
    vendor_byte: 0
    name: Overcurrent high side
    description: The high-side switches carry too much current.
    remedy: Check the power stage for a short.
  - code: 0x2311
    vendor_byte: 0
    name: Overcurrent bridge B
    description: Phase B draws too much current.
    remedy: Look for a short in the winding and the power stage.
  - code: 0x2312
    vendor_byte: 0
    name: Overcurrent bridge A
    description: Phase A draws too much current.
    remedy: Look for a short in the winding and the power stage.
  - code: 0x3230
    vendor_byte: 0
    name: stallGuard2 error
    description: The load has passed the stall limit.
    remedy: Free the axis, or tune 209Eh and 20A4h.
  - code: 0x4310
    vendor_byte: 1
    name: Overtemperature pre-warning
    description: The driver has passed its warning temperature.
    remedy: Cool it better, or lower 2003h and 2004h.
  - code: 0x4310
    vendor_byte: 2
    name: Overtemperature error
    description: The driver overheated and is off.
    remedy: Let it cool, then cool it better or lower 2003h and 2004h.
  - code: 0x5441
    vendor_byte: 0
    name: Shutdown switch active
    description: The shutdown input has taken the enable signal away, and the driver is off.
    remedy: Restore the enable signal.
  - code: 0x6320
    vendor_byte: 0
    name: Parameter error
    description: The drive refused an RPDO.
    remedy: Check the RPDO's values against their ranges and the drive's state.
  - code: 0x8110
    vendor_byte: 1
    name: CAN controller overflow
    description: Frames were lost in the controller's own receive buffer.
    remedy: Lower the bus load.
  - code: 0x8110
    vendor_byte: 2
    name: CAN Tx buffer overflow
    description: Frames were lost in the firmware's transmit queue.
    remedy: Send TPDOs less often, or lower the bus load.
  - code: 0x8110
    vendor_byte: 3
    name: CAN Rx buffer overflow
    description: Frames were lost in the firmware's receive queue.
    remedy: Send to the module less often.
  - code: 0x8120
    vendor_byte: 0
    name: CAN error passive
    description: Bus errors have made the controller error passive.
    remedy: Check wiring, termination and bit rate.
  - code: 0x8140
    vendor_byte: 0
    name: Recovered from bus-off
    description: The controller is back from bus-off, which stopped and disabled the drive.
    remedy: Check wiring, termination and bit rate, then enable the drive again.
  - code: 0x8611
    vendor_byte: 0
    name: Following error
    description: Motor and encoder are further apart than 6065h allows.
    remedy: Free the axis, move more gently, or widen 6065h.
  - code: 0xFF00
    vendor_byte: 0
    name: Undervoltage
    description: The motor supply has sagged.
    remedy: Check the supply voltage.
  - code: 0xFF01
    vendor_byte: 1
    name: Positive software limit
    description: The position is above the range in 607Dh.
    remedy: Move back, or raise 607Dh:02.
  - code: 0xFF01
    vendor_byte: 2
    name: Negative software limit
    description: The position is below the range in 607Dh.
    remedy: Move back, or lower 607Dh:01.
  - code: 0xFF01
    vendor_byte: 3
    name: Positive limit switch
    description: The positive limit switch tripped while not homing.
    remedy: Move off the switch. With no limit switches wired, set 2005h to 3.
  - code: 0xFF01
    vendor_byte: 4
    name: Negative limit switch
    description: The negative limit switch tripped while not homing.
    remedy: Move off the switch. With no limit switches wired, set 2005h to 3.

presets:
  no_limit_switches:
    description: Ignores both limit inputs and clears the rest of 2005h. Needs Switch On Disabled (4.2.6).
    values: {0x2005: 3}
  no_brake:
    description: Ends automatic brake control, which frees OUT0. Needs Switch On Disabled (4.2.54).
    values: {"0x200C:1": 0, "0x200C:2": 0}
  trapezoidal_ramp:
    description: Switches the sixPoint ramp off (1.5).
    values: {0x2012: 0}
  home_switch_example:
    description: Homing method 19 at the speeds of the manual's example (8.3).
    values: {0x6098: 19, "0x6099:1": 50000, "0x6099:2": 10000}

pdo_layouts:
  position_command:
    direction: rpdo
    entries: [0x6040, 0x607A]
  velocity_command:
    direction: rpdo
    entries: [0x6040, 0x60FF]
  position_feedback:
    direction: tpdo
    entries: [0x6041, 0x6061, 0x6064]
  motion_feedback:
    direction: tpdo
    entries: [0x6064, 0x606C]
  input_feedback:
    direction: tpdo
    entries: [0x60FD, 0x2702]
