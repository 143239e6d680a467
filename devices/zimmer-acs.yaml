# yaml-language-server: $schema=../canopen-codegen/schema/device.schema.json
# Model-labelled from the manual; it is not tested with a real drive.
version: 1
name: zimmer-acs

device:
  vendor: Zimmer GmbH
  product: ACS
  description: Compact ball-screw axis with integrated servo electronics.
  manual: "ACS Installation and Operating Instructions, DDOC02148/a"
  profile: 402
  node_id: 40
  bit_rate: 500

communication:
  bit_rates: [10, 20, 50, 125, 250, 500, 1000]
  error_history: emergency_codes
  pdo:
    remapping: pre_operational
  node_id:
    entry: 0x3000:1
    activation: power_cycle
    note: Switch both the logic and the actuator supply off for at least 5 s.
  bit_rate:
    entry: 0x3000:2
    codes: {1000: 0, 500: 2, 250: 3, 125: 4, 50: 5, 20: 6, 10: 7}
    activation: power_cycle
    note: Switch both the logic and the actuator supply off for at least 5 s.

drive:
  modes: [pp, csp]
  units:
    position: um
    velocity: mm/s
    acceleration: mm/s2
  position_window: {window: 0x21F1, time: 0x21F2}
  travel_limits: {min: "0x3007:1", max: "0x3007:2"}
  velocity_limits: {min: "0x3008:1", max: "0x3008:2"}
  acceleration_limits: {min: "0x3009:1", max: "0x3009:2"}
  deceleration_limits: {min: "0x300A:1", max: "0x300A:2"}
  interlocks: # 15.5 and 16.1.3; the more telling cause comes first
    - {entry: 0x251A, mask: 0x08, value: 0x08, blocks: enabling, cause: "the two STO inputs disagree; bring both to the same level, and cycle the power if that is not enough"}
    - {entry: 0x251A, mask: 0x04, value: 0, blocks: enabling, cause: "the supply of the STO circuit has failed; restart the drive, or have it repaired"}
    - {entry: 0x251A, mask: 0x10, value: 0, blocks: enabling, cause: "safe torque off (STO) is open; bring both STO inputs high"}
    - {entry: 0x2129, value: 2, blocks: moving, cause: "the clamp is locked; disable the drive and write 0 to 2129h"}
  quirks:
    - halt_drops_set_point
    - no_follows_target # 15.1.2.1 gives bit 12 a meaning only in pp

simulation:
  entries: {"0x1016:1": volatile, 0x1017: volatile, "0x60C2:1": volatile, "0x60C2:2": volatile} # 15.5
  rules:
    - reads: {0x251A: 0x17} # both STO inputs high, and their supply good
    # The manual gives no values for the limits. These are wider than any ACS, whose stroke is at most 150 mm.
    - reads: {"0x3007:1": -1000000, "0x3007:2": 1000000, "0x3008:1": 1, "0x3008:2": 2000}
    - reads: {"0x3009:1": 1, "0x3009:2": 20000, "0x300A:1": 1, "0x300A:2": 20000}
    # 15.4
    - {event: enable_blocked, fault: 0x3280}
    - {event: torque_cut, fault: 0x3283}
    - {event: set_point, when: {0x6081: 0}, fault: 0x7391}
    - {event: set_point, when: {0x6083: 0}, fault: 0x7391}
    - {event: set_point, when: {0x6084: 0}, fault: 0x7391}

types:
  BitRate:
    description: The codes for the CAN bit rate.
    values: {0: kbit_1000, 2: kbit_500, 3: kbit_250, 4: kbit_125, 5: kbit_50, 6: kbit_20, 7: kbit_10}
  ClampOverride:
    description: What controls the clamping element.
    values:
      0: {name: automatic, description: The state machine works the clamp.}
      1: {name: released, description: Forced open. The load may move.}
      2: {name: locked, description: Forced shut.}
  StoStatus:
    description: Signals of the safe torque off circuit.
    bits:
      0: {name: sto1, description: Level of input STO1.}
      1: {name: sto2, description: Level of input STO2.}
      2: {name: supply_ok, description: "The manual's STO supply fault bit, which is active low: 0 means that the supply has failed."}
      3: {name: abnormal_fault, description: The two inputs disagree. After 1.4 to 3.4 s only a power cycle clears it.}
      4: {name: report, description: "Both inputs are high, so torque is allowed."}
  QuickStopOption:
    description: How a quick stop brakes, and what follows. The names are CiA 402's; the manual's plain ramps are 5 and 6.
    values:
      0: {name: disable_drive, description: Switches the power stage off at once.}
      1: {name: slow_down_ramp, description: "Brakes with 6084h, then disables."}
      2: {name: quick_stop_ramp, description: "Brakes on the quick stop ramp, then disables."}
      5: {name: slow_down_ramp_and_stay, description: Brakes with 6084h and stays in Quick Stop Active.}
      6: {name: quick_stop_ramp_and_stay, description: Brakes on the quick stop ramp and stays in Quick Stop Active.}
  HaltOption:
    description: How a halt brakes. 0 is reserved.
    values:
      1: {name: slow_down_ramp, description: Brakes with 6084h.}
      2: {name: quick_stop_ramp, description: Brakes with the maximum deceleration of 300Ah.}

standard:
  0x1000..0x1001:
    pdo: none
    unverified: {reason: "It is not in the object table. The drive follows CiA 301, where it is mandatory.", section: "11.1"}
  0x1003:
    subs: [1..4]
    type: u32
    access: ro
    pdo: none
    section: "12"
    entries:
      0: {type: u8, access: ro, description: "How many errors are logged. It is read-only, so the history cannot be cleared."}
  0x1005:
    unverified: {reason: "It is not in the object table. It is taken from CiA 301, because the drive receives SYNC.", section: "15.3"}
  0x100C..0x100D:
    unverified: {reason: "It is not in the object table. It is taken from CiA 301, because the drive supports life guarding.", section: "11.1.1"}
  0x1010: {subs: [1], type: u32, access: rw, pdo: none, section: "11.4.4"}
  0x1011: {subs: [1], type: u32, access: rw, pdo: none, effect: after_restart, section: "11.5"}
  0x1014:
    unverified: {reason: "It is not in the object table. It is taken from CiA 301, because the drive sends emergencies.", section: "11.1.1"}
  0x1016:
    description: The node to watch in bits 16 to 23 and its time in ms in bits 0 to 15; 0 is off. Not stored.
    subs: [1]
    type: u32
    access: rw
    pdo: none
    section: "15.5"
  0x1017: {description: Period of the drive's heartbeat. Not stored., type: u16, access: rw, pdo: none, unit: ms, section: "15.5"}
  0x1018:
    subs: [1..4]
    type: u32
    access: ro
    pdo: none
    section: "15.5"
    entries:
      3:
        description: The firmware revision.
        corrected: {reason: "The manual lists it as 1003h:03, between the entries of the identity object.", section: "15.5"}

  0x1400..0x1403:
    subs: [1, 2]
    section: "11.4.3"
    entries:
      1:
        unverified: &cob_id {reason: The manual gives no default COB-IDs; they are the predefined ones of CiA 301., section: "11.4.3"}
      2:
        unverified: {reason: The manual neither lists the PDO records nor gives a default transmission type., section: "11.4.3"}
  0x1600:
    subs: [1..8]
    maps: [0x6040, 0x607A]
    section: "11.2.1"
    unverified: &mapping_size {reason: The manual gives 32 bytes for the four PDOs but no number of mapping entries; 8 is assumed., section: "11.1.1"}
  0x1601: {subs: [1..8], maps: [0x6081], section: "11.2.1", unverified: *mapping_size}
  0x1602..0x1603: {subs: [1..8], maps: [], section: "11.1.1", unverified: *mapping_size}
  0x1800..0x1803:
    subs: [1, 2, 3, 5]
    section: "11.4.3"
    entries:
      1:
        unverified: *cob_id
      2:
        unverified: &no_default {reason: The manual names the transmission type and inhibit time but gives no defaults., section: "11.4.3"}
      3: {unit: µs, scale: 100, unverified: *no_default}
      5:
        unverified: {reason: The manual does not list the PDO records; the event timer is taken from CiA 301., section: "11.4.3"}
  0x1A00: {subs: [1..8], maps: [0x6041, 0x6064], section: "11.2.1", unverified: *mapping_size}
  0x1A01: {subs: [1..8], maps: [0x606C], section: "11.2.1", unverified: *mapping_size}
  0x1A02: {subs: [1..8], maps: [0x60F4, 0x6077], section: "11.2.1", unverified: *mapping_size}
  0x1A03: {subs: [1..8], maps: [], section: "11.1.1", unverified: *mapping_size}

  0x603F:
    type: u16
    access: ro
    pdo: tpdo
    section: "15.5"
    unverified: {reason: The index and type of OBJ_ERROR_CODE are unreadable; they are taken from CiA 402., section: "15.5"}
  0x6040:
    description: Commands the state machine. Bits 9 to 15 are reserved and stay 0.
    type: u16
    access: rw
    pdo: both
    section: "15.1.1"
    corrected: {reason: "The bit table swaps bits 2 and 3. The command table and the example have quick stop at 2 and enable operation at 3, as CiA 402 does.", section: "15.1.1"}
  0x6041:
    description: "The state of the drive. Bits 8, 9 (remote) and 15 are reserved, and bit 10 needs 21F1h and 21F2h."
    type: u16
    access: ro
    pdo: tpdo
    section: "15.1.2"
    bits:
      14: {name: initial_angle_found, description: The search for the initial rotor angle has finished.}
    corrected: {reason: "One row explains bit 13 as target reached. Everywhere else, it is the following error.", section: "15.1.2.1"}
  0x605A:
    type: i16
    access: rw
    allowed: named
    pdo: none
    min: 0
    max: 6
    values: QuickStopOption
    section: "15.5"
    unverified: {reason: The index and type of OBJ_QUICK_STOP_OPTION_CODE are unreadable; they are taken from CiA 402., section: "15.5"}
  0x605D: {type: u16, access: rw, allowed: named, pdo: none, min: 0, max: 2, values: HaltOption, writable: while_disabled, section: "15.5"}
  0x6060:
    description: 1 for profile position and 8 for cyclic synchronous position.
    type: i8
    access: rw
    allowed: [1, 8]
    pdo: both
    default: 1
    section: "15.5"
    corrected: &signed_mode {reason: "The manual lists it as UINT8. It is signed in CiA 402. Modes 1 and 8 are the same byte in both types.", section: "15.5"}
  0x6061: {type: i8, access: ro, pdo: tpdo, section: "15.5", corrected: *signed_mode}
  0x6064:
    type: i32
    access: ro
    pdo: tpdo
    unit: µm
    section: "15.5"
    corrected: &signed_32 {reason: "It is UINT32 in the object table, but signed in the default PDOs and in the example.", section: "11.2"}
  0x6065: {type: u32, access: rw, pdo: none, unit: µm, section: "15.5"}
  0x6066: {type: u16, access: rw, pdo: none, unit: ms, section: "15.5"}
  0x606C: {type: i32, access: ro, pdo: tpdo, unit: mm/s, section: "15.5", corrected: *signed_32}
  0x6077:
    type: i16
    access: ro
    pdo: tpdo
    section: "15.5"
    corrected: {reason: "It is UINT16 in the object table, but signed in the default PDOs and in the example.", section: "11.2"}
  0x6078:
    type: i16
    access: ro
    pdo: tpdo
    section: "15.5"
    corrected: {reason: "The manual lists it as UINT16. It is signed in CiA 402, like the torque that it causes.", section: "15.5"}
  0x607A:
    type: i32
    access: rw
    pdo: both
    unit: µm
    section: "15.5"
    corrected: {reason: "It is UINT32 in the object table, but signed in the default PDOs and in the example. A comment in the example wrongly calls it 6062h.", section: "11.2"}
  0x6081:
    description: Cruising speed of a move, within the limits of 3008h.
    type: u32
    access: rw
    pdo: both
    unit: mm/s
    section: "15.5"
    corrected: {reason: "It is INT32 in the table of default PDOs, but unsigned in the example and in the object table.", section: "11.2.1"}
  0x6083: {description: "Acceleration of a move, within the limits of 3009h.", type: u32, access: rw, pdo: both, unit: mm/s², section: "15.5"}
  0x6084: {description: "Deceleration of a move, within the limits of 300Ah.", type: u32, access: rw, pdo: both, unit: mm/s², section: "15.5"}
  0x60C2:
    description: The time between set-points is entry 1 times ten to the power of entry 2, in seconds. Not stored.
    subs: [1, 2]
    access: rw
    pdo: none
    section: "15.5"
    entries:
      1: {type: u8}
      2:
        type: i8
        corrected: {reason: "The manual lists it as UINT8, but its own example uses the exponent -3.", section: "15.5"}
  0x60F4: {type: i32, access: ro, pdo: tpdo, unit: µm, section: "15.5", corrected: *signed_32}

objects:
  0x2060: {name: Bus voltage, description: Present actuator supply voltage (OBJ_BUS_VOLTAGE_VALUE). The manual gives no unit., type: f32, access: ro, pdo: tpdo, section: "15.5"}
  0x2067: {name: Power stage temperature, description: Highest present reading in the power stage (OBJ_POWER_STAGE_MAX_ACTUAL_TEMPERATURE). The manual gives no unit., type: f32, access: ro, pdo: tpdo, section: "15.5"}
  0x2129:
    name: Clamping element override
    description: Forces the clamp open or shut (OBJ_CLAMPING_ELEMENT_OVERRIDE). Not stored.
    type: u16
    access: rw
    min: 0
    max: 2
    values: ClampOverride
    writable: while_disabled
    role: command
    section: "15.5"
    corrected: {reason: "Section 11.6 calls 0, 1 and 2 bits. In the object table, they are values.", section: "11.6"}
  0x21F1: {name: Position window, description: Distance from the set-point that counts as target reached (OBJ_POSITION_WINDOW)., type: u32, access: rw, unit: µm, section: "15.5"}
  0x21F2: {name: Position window time, description: Time inside the window before target reached is set (OBJ_POSITION_WINDOW_TIME)., type: u32, access: rw, unit: ms, section: "15.5"}
  0x250A: {name: Velocity Kp, description: Proportional gain of the velocity loop (OBJ_VEL_KP)., type: f32, access: rw, section: "13.1.2"}
  0x250B: {name: Velocity Ki, description: Integral gain of the velocity loop (OBJ_VEL_KI)., type: f32, access: rw, section: "13.1.3"}
  0x250C: {name: Velocity Kd, description: Derivative gain of the velocity loop (OBJ_VEL_KD)., type: f32, access: rw, section: "15.5"}
  0x2511: {name: Position Kp, description: Proportional gain of the position loop (OBJ_POS_KP)., type: f32, access: rw, section: "13.1.1"}
  0x2512: {name: Position Ki, description: Integral gain of the position loop (OBJ_POS_KI)., type: f32, access: rw, section: "15.5"}
  0x2513: {name: Position Kd, description: Derivative gain of the position loop (OBJ_POS_KD)., type: f32, access: rw, section: "15.5"}
  0x251A: {name: STO status, description: State of the safe torque off circuit (OBJ_STO_STATUS)., type: u16, access: ro, pdo: tpdo, bits: StoStatus, section: "15.5"}
  0x2551: {name: Velocity filter frequency, description: Cut-off of the low-pass on the measured velocity (OBJ_VEL_FDB_FIL_1_FREQ; FBK for FDB in 13.1.7)., type: u32, access: rw, unit: Hz, section: "13.1.7"}
  0x2590:
    name: Velocity Kffa
    description: Acceleration feed-forward of the velocity loop (OBJ_VEL_KFFA).
    type: f32
    access: rw
    section: "13.1.6"
    corrected: {reason: "The object table calls it a velocity feed-forward. According to its name, 13.1.6 and 13.2, it is an acceleration feed-forward.", section: "15.5"}
  0x2591: {name: Position Kffv, description: Velocity feed-forward of the position loop (OBJ_POS_KFFV)., type: f32, access: rw, section: "13.1.4"}
  0x2592: {name: Position Kffa, description: Acceleration feed-forward of the position loop (OBJ_POS_KFFA)., type: f32, access: rw, section: "13.1.5"}
  0x3000:
    name: Bus settings
    description: A change needs a store and a power cycle.
    kind: record
    type: u16
    access: rw
    effect: after_restart
    entries:
      1: {name: Node id, description: The drive's address (OBJ_NODE_ID)., default: 40, min: 1, max: 127, role: node_id, section: "11.4.1"}
      2: {name: Bit rate, description: The bit rate as a code (OBJ_BAUDRATE)., default: 2, min: 0, max: 7, values: BitRate, allowed: named, role: bit_rate, section: "11.4.2"}
  0x3007:
    name: Position limits
    description: The ends of the travel (OBJ_LIM_POSITION_MIN and _MAX).
    kind: record
    type: i32
    access: ro
    unit: µm
    section: "15.5"
    unverified: {reason: "The manual lists both limits at sub-index 0, which is impossible. Sub-indices 1 and 2 are assumed from their order.", section: "15.5"}
    entries: {1: {name: Minimum}, 2: {name: Maximum}}
  0x3008:
    name: Velocity limits
    description: The range of 6081h (OBJ_LIM_VELOCITY_MIN and _MAX).
    kind: record
    type: u32
    access: ro
    unit: mm/s
    section: "15.5"
    unverified: &rate_limits {reason: "The manual lists both limits as UINT8 at sub-index 0, which is impossible. Sub-indices 1 and 2 are assumed from their order. The type u32 is that of the object that they limit.", section: "15.5"}
    entries: {1: {name: Minimum}, 2: {name: Maximum}}
  0x3009:
    name: Acceleration limits
    description: The range of 6083h (OBJ_LIM_ACCELERATION_MIN and _MAX).
    kind: record
    type: u32
    access: ro
    unit: mm/s²
    section: "15.5"
    unverified: *rate_limits
    entries: {1: {name: Minimum}, 2: {name: Maximum}}
  0x300A:
    name: Deceleration limits
    description: The range of 6084h (OBJ_LIM_DECELERATION_MIN and _MAX).
    kind: record
    type: u32
    access: ro
    unit: mm/s²
    section: "15.5"
    unverified: *rate_limits
    entries: {1: {name: Minimum}, 2: {name: Maximum}}
  0x300C:
    name: Position Kp limits
    description: The default and range of 2511h (OBJ_LIM_POS_DEFAULT, OBJ_LIM_POS_KP_MIN and _MAX).
    kind: record
    type: f32
    access: ro
    section: "15.5"
    entries: {1: {name: Default}, 2: {name: Minimum}, 3: {name: Maximum}}
  0x300D:
    name: Velocity Kp limits
    description: The default and range of 250Ah (OBJ_LIM_VEL_KP_DEFAULT, _MIN and _MAX).
    kind: record
    type: f32
    access: ro
    section: "15.5"
    entries: {1: {name: Default}, 2: {name: Minimum}, 3: {name: Maximum}}
  0x300E:
    name: Velocity Ki limits
    description: The default and range of 250Bh (OBJ_LIM_VEL_KI_DEFAULT, _MIN and _MAX).
    kind: record
    type: f32
    access: ro
    section: "15.5"
    entries: {1: {name: Default}, 2: {name: Minimum}, 3: {name: Maximum}}
  0x300F:
    name: Position Kffv limits
    description: The default and range of 2591h (OBJ_LIM_POS_KFFV_DEFAULT, _MIN and _MAX).
    kind: record
    type: f32
    access: ro
    section: "15.5"
    entries: {1: {name: Default}, 2: {name: Minimum}, 3: {name: Maximum}}
  0x3010:
    name: Position Kffa limits
    description: The default and range of 2592h (OBJ_LIM_POS_KFFA_DEFAULT, _MIN and _MAX).
    kind: record
    type: f32
    access: ro
    section: "15.5"
    entries: {1: {name: Default}, 2: {name: Minimum}, 3: {name: Maximum}}
  0x3011:
    name: Velocity Kffa limits
    description: The default and range of 2590h (OBJ_LIM_VEL_KFFA_DEFAULT, _MIN and _MAX).
    kind: record
    type: f32
    access: ro
    section: "15.5"
    entries: {1: {name: Default}, 2: {name: Minimum}, 3: {name: Maximum}}
  0x3012:
    name: Velocity filter frequency limits
    description: The default and range of 2551h (OBJ_LIM_VEL_FBK_FIL_1_FREQ_DEFAULT, _MIN and _MAX).
    kind: record
    type: u32
    unit: Hz
    access: ro
    section: "15.5"
    entries:
      1: {name: Default}
      2: {name: Minimum}
      3:
        name: Maximum
        unverified: {reason: Its type is unreadable; u32 is that of the other two entries., section: "15.5"}
  # OBJ_PARAMETER_SET_VERSION and OBJ_PARAMETER_SET_ID are left out: their indices are unreadable.

# Every fault switches the power stage off as delivered (15.4).
faults:
  - {code: 0x0000, name: No error, description: No fault is pending.}
  - {code: 0x1001, name: Communication watchdog, description: The bus was silent for too long. The reaction is configurable.}
  - {code: 0x2280, name: Overcurrent at the drive limit, description: The current passed the drive's absolute maximum., remedy: "Look for a short circuit, and for control loops that oscillate or overshoot."}
  - {code: 0x2281, name: Gate driver defect, description: The gate driver signals a hardware failure or is not configured as expected. The reaction is configurable.}
  - {code: 0x2288, name: User I2t limit without current control, description: "With the current loop off, too much current flowed for too long, by the user's limit."}
  - {code: 0x2289, name: Overcurrent at the user limit without current control, description: The current passed the configured maximum while the current loop was off. The reaction is configurable.}
  - {code: 0x228A, name: System I2t limit, description: "Too much current for too long, by the drive's fixed limit."}
  - {code: 0x228B, name: Derating without current control, description: Derating began while the current loop was off.}
  - {code: 0x2301, name: Clamping element overcurrent, description: The clamp draws more than the user's limit.}
  - {code: 0x2302, name: Clamping element tracking error, description: Current control of the clamp has failed.}
  - {code: 0x3210, name: Overvoltage at the drive limit, description: The voltage passed the drive's maximum.}
  - {code: 0x3211, name: Overvoltage at the redundant drive limit, description: The redundant monitor saw the voltage pass the drive's maximum.}
  - {code: 0x3221, name: Undervoltage at the drive limit, description: The voltage fell below the drive's minimum.}
  - {code: 0x3231, name: Overvoltage at the user limit, description: The voltage passed the user's maximum. The reaction is configurable.}
  - {code: 0x3241, name: Undervoltage at the user limit, description: The voltage fell below the user's minimum. The reaction is configurable.}
  - {code: 0x3280, name: STO active, description: Expect no torque until both STO inputs are high. The reaction is configurable.}
  - {code: 0x3281, name: STO supply fault, description: An internal voltage of the safety circuit is out of bounds; suspect the hardware., remedy: "Restart the drive, or have it repaired."}
  - {code: 0x3282, name: STO abnormal fault, description: "Critical, and latched: only one STO input was high for 1.4 to 3.4 s or more.", remedy: Bring both inputs to the same level and cycle the power.}
  - {code: 0x3283, name: STO active in operation enabled, description: "An STO input dropped under a running drive, which lost its torque."}
  - {code: 0x3290, name: Input stage problem, description: Charging the DC link failed.}
  - {code: 0x4300, name: Overtemperature at the drive limit, description: The drive is hotter than its maximum.}
  - {code: 0x4301, name: Undertemperature at the drive limit, description: The drive is colder than its minimum.}
  - {code: 0x4303, name: Overtemperature at the user limit, description: The drive is hotter than the user's maximum. The reaction is configurable.}
  - {code: 0x4304, name: Undertemperature at the user limit, description: The drive is colder than the user's minimum. The reaction is configurable.}
  - {code: 0x4400, name: Motor overtemperature, description: The motor is hotter than its maximum. The reaction is configurable.}
  - {code: 0x7385, name: Position out of limits outside position modes, description: The position left the software limits while the position loop was off. The reaction is configurable.}
  - {code: 0x7386, name: Velocity out of limits outside velocity and position modes, description: The velocity passed its maximum while the velocity loop was off. The reaction is configurable.}
  - {code: 0x7387, name: Position following error, description: The axis lags its position demand by more than the following error window. The reaction is configurable., remedy: "Ask for a gentler move, or revisit the tuning and the limits."}
  - {code: 0x7388, name: Velocity following error, description: The axis lags its velocity demand by more than the window allows. The reaction is configurable., remedy: "Ask for a gentler move, or revisit the tuning and the limits."}
  - {code: 0x738C, name: Enabled outside the position limits, description: The axis stood beyond a limit when it was enabled in a position mode.}
  - {code: 0x7391, name: Invalid profiler parameters, description: "A velocity, acceleration or deceleration of the profile cannot be used.", remedy: Make all of them greater than 0.}

pdo_layouts:
  command:
    direction: rpdo
    entries: [0x6040, 0x607A]
  feedback:
    direction: tpdo
    entries: [0x6041, 0x6064]
  tracking:
    direction: tpdo
    entries: [0x60F4, 0x6077]

variants:
  acs40:
    name: zimmer-acs40
    device: {product: ACS40}
    correct:
      0x2511: {default: 0.0015}
      0x250A: {default: 2}
      0x250B: {default: 80}
      0x2591: {default: 0.5}
      0x2592: {default: 0}
      0x2590: {default: 0.002}
      0x2551: {default: 1000}
      0x6077: {description: Motor torque in thousandths of the rated 120 mNm., unit: mNm, scale: 0.12}
      0x6078: {description: Motor current in thousandths of the rated 4.37 A., unit: A, scale: 0.00437}
    presets:
      factory:
        description: The gains as delivered (13.2.1).
        values: {0x2511: 0.0015, 0x250A: 2, 0x250B: 80, 0x2591: 0.5, 0x2592: 0, 0x2590: 0.002, 0x2551: 1000}
      horizontal_0kg:
        description: Starting gains for a horizontal axis with no load (13.3.1).
        values: {0x2511: 0.0055, 0x250A: 1.8, 0x250B: 50, 0x2591: 0, 0x2592: 0, 0x2590: 0.0025, 0x2551: 800}
      horizontal_1kg:
        description: Starting gains for a horizontal axis with a load of 1 kg (13.3.1).
        values: {0x2511: 0.0055, 0x250A: 1.8, 0x250B: 50, 0x2591: 0, 0x2592: 0, 0x2590: 0.0025, 0x2551: 800}
      horizontal_5kg:
        description: Starting gains for a horizontal axis with a load of 5 kg (13.3.1).
        values: {0x2511: 0.002, 0x250A: 4, 0x250B: 80, 0x2591: 0.5, 0x2592: 0, 0x2590: 0.002, 0x2551: 1000}
      horizontal_10kg:
        description: Starting gains for a horizontal axis with a load of 10 kg (13.3.1).
        values: {0x2511: 0.0017, 0x250A: 4.5, 0x250B: 100, 0x2591: 0.8, 0x2592: 0, 0x2590: 0.004, 0x2551: 1000}
  acs60:
    name: zimmer-acs60
    device: {product: ACS60}
    correct:
      0x2511: {default: 0.001}
      0x250A: {default: 5}
      0x250B: {default: 50}
      0x2591: {default: 0.3}
      0x2592: {default: 0}
      0x2590: {default: 0.01}
      0x2551: {default: 800}
      0x6077: {description: Motor torque in thousandths of the rated 560 mNm., unit: mNm, scale: 0.56}
      0x6078: {description: Motor current in thousandths of the rated 10 A., unit: A, scale: 0.01}
    presets:
      factory:
        description: The gains as delivered (13.2.2).
        values: {0x2511: 0.001, 0x250A: 5, 0x250B: 50, 0x2591: 0.3, 0x2592: 0, 0x2590: 0.01, 0x2551: 800}
      horizontal_0kg:
        description: Starting gains for a horizontal axis with no load (13.3.2).
        values: {0x2511: 0.0012, 0x250A: 15, 0x250B: 50, 0x2591: 0.85, 0x2592: 0, 0x2590: 0.01, 0x2551: 600}
      horizontal_1kg:
        description: Starting gains for a horizontal axis with a load of 1 kg (13.3.2).
        values: {0x2511: 0.0018, 0x250A: 15, 0x250B: 50, 0x2591: 0.85, 0x2592: 0, 0x2590: 0.01, 0x2551: 600}
      horizontal_5kg:
        description: Starting gains for a horizontal axis with a load of 5 kg (13.3.2).
        values: {0x2511: 0.001, 0x250A: 20, 0x250B: 50, 0x2591: 0.3, 0x2592: 0, 0x2590: 0.01, 0x2551: 800}
      horizontal_8kg:
        description: Starting gains for a horizontal axis with a load of 8 kg (13.3.2).
        values: {0x2511: 0.001, 0x250A: 20, 0x250B: 50, 0x2591: 0.3, 0x2592: 0, 0x2590: 0.01, 0x2551: 800}
      horizontal_10kg:
        description: Starting gains for a horizontal axis with a load of 10 kg (13.3.2).
        values: {0x2511: 0.001, 0x250A: 20, 0x250B: 50, 0x2591: 0.3, 0x2592: 0, 0x2590: 0.01, 0x2551: 800}
      horizontal_15kg:
        description: Starting gains for a horizontal axis with a load of 15 kg (13.3.2).
        values: {0x2511: 0.0006, 0x250A: 20, 0x250B: 50, 0x2591: 0.5, 0x2592: 0, 0x2590: 0.01, 0x2551: 800}
