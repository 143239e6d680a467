# The objects of CiA 402, at the first axis's indices. `subs` lists the mandatory entries of a group.
0x6007:
  name: Abort connection option code
  type: i16
  access: rw
  pdo: rpdo
  description: What the drive does when it loses the bus.
  values:
    0: no_action
    1: fault
    2: disable_voltage
    3: quick_stop
0x603F: {name: Error code, type: u16, access: ro, pdo: tpdo, description: The code of the latest error.}
0x6040: {name: Controlword, type: u16, access: rw, pdo: rpdo, role: command, description: Commands the power state machine and the active mode.}
0x6041: {name: Statusword, type: u16, access: ro, pdo: tpdo, description: The power state and the status of the active mode.}
0x6042: {name: vl target velocity, type: i16, access: rw, pdo: rpdo, role: set_point, description: The velocity to reach in vl.}
0x6043: {name: vl velocity demand, type: i16, access: ro, pdo: tpdo, description: The output of the ramp in vl.}
0x6044: {name: vl velocity actual value, type: i16, access: ro, pdo: tpdo, description: The velocity of the motor in vl.}
0x6045: {name: vl manipulated velocity, type: i16, access: ro, pdo: tpdo, description: The velocity after slip compensation in vl.}
0x6046:
  name: vl velocity min max amount
  description: The bounds on the size of the velocity in vl.
  kind: array
  type: u32
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Min amount}
    2: {name: Max amount}
0x6047:
  name: vl velocity min max
  description: The bounds on the velocity in vl, for each direction.
  kind: array
  type: u32
  access: rw
  pdo: rpdo
  subs: [1..4]
  entries:
    1: {name: Min positive}
    2: {name: Max positive}
    3: {name: Min negative}
    4: {name: Max negative}
0x6048:
  name: vl velocity acceleration
  description: The acceleration ramp in vl, as a change of speed over a time.
  kind: record
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Delta speed, type: u32}
    2: {name: Delta time, type: u16, unit: s}
0x6049:
  name: vl velocity deceleration
  description: The deceleration ramp in vl, as a change of speed over a time.
  kind: record
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Delta speed, type: u32}
    2: {name: Delta time, type: u16, unit: s}
0x604A:
  name: vl velocity quick stop
  description: The quick stop ramp in vl, as a change of speed over a time.
  kind: record
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Delta speed, type: u32}
    2: {name: Delta time, type: u16, unit: s}
0x604B:
  name: vl set-point factor
  description: Scales the set-point in vl.
  kind: array
  type: i16
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Numerator}
    2: {name: Denominator}
0x604C:
  name: vl dimension factor
  description: Converts user units to rpm in vl.
  kind: array
  type: i32
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Numerator}
    2: {name: Denominator}
0x604D: {name: vl pole number, type: u8, access: rw, pdo: rpdo, description: The number of poles of the motor.}
0x604E: {name: vl velocity reference, type: u32, access: rw, pdo: rpdo, description: The velocity that counts as 100 percent in vl.}
0x604F: {name: vl ramp function time, type: u32, access: rw, pdo: rpdo, unit: ms, description: The time from rest to the reference velocity.}
0x6050: {name: vl slow down time, type: u32, access: rw, pdo: rpdo, unit: ms, description: The time from the reference velocity to rest.}
0x6051: {name: vl quick stop time, type: u32, access: rw, pdo: rpdo, unit: ms, description: The time from the reference velocity to rest in a quick stop.}
0x6052: {name: vl nominal percentage, type: i16, access: rw, pdo: rpdo, role: set_point, description: The set-point as a share of the reference velocity.}
0x6053: {name: vl percentage demand, type: i16, access: ro, pdo: tpdo, description: The output of the ramp as a share of the reference velocity.}
0x6054: {name: vl actual percentage, type: i16, access: ro, pdo: tpdo, description: The velocity as a share of the reference velocity.}
0x6055: {name: vl manipulated percentage, type: i16, access: ro, pdo: tpdo, description: The compensated velocity as a share of the reference velocity.}
0x6056:
  name: vl velocity motor min max amount
  description: The bounds on the size of the motor's velocity.
  kind: array
  type: u32
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Min amount}
    2: {name: Max amount}
0x6057:
  name: vl velocity motor min max
  description: The bounds on the motor's velocity, for each direction.
  kind: array
  type: u32
  access: rw
  pdo: rpdo
  subs: [1..4]
  entries:
    1: {name: Min positive}
    2: {name: Max positive}
    3: {name: Min negative}
    4: {name: Max negative}
0x6058:
  name: vl frequency motor min max amount
  description: The bounds on the size of the motor's frequency.
  kind: array
  type: u32
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Min amount}
    2: {name: Max amount}
0x6059:
  name: vl frequency motor min max
  description: The bounds on the motor's frequency, for each direction.
  kind: array
  type: u32
  access: rw
  pdo: rpdo
  subs: [1..4]
  entries:
    1: {name: Min positive}
    2: {name: Max positive}
    3: {name: Min negative}
    4: {name: Max negative}
0x605A:
  name: Quick stop option code
  type: i16
  access: rw
  description: How a quick stop brakes, and whether the drive then stays in Quick Stop Active.
  values:
    0: disable_drive
    1: slow_down_ramp
    2: quick_stop_ramp
    3: current_limit
    4: voltage_limit
    5: slow_down_ramp_and_stay
    6: quick_stop_ramp_and_stay
    7: current_limit_and_stay
    8: voltage_limit_and_stay
0x605B:
  name: Shutdown option code
  type: i16
  access: rw
  description: How the drive stops on the way from Operation Enabled to Ready to Switch On.
  values:
    0: disable_drive
    1: slow_down_ramp
0x605C:
  name: Disable operation option code
  type: i16
  access: rw
  description: How the drive stops on the way from Operation Enabled to Switched On.
  values:
    0: disable_drive
    1: slow_down_ramp
0x605D:
  name: Halt option code
  type: i16
  access: rw
  description: How the halt bit brakes.
  values:
    1: slow_down_ramp
    2: quick_stop_ramp
    3: current_limit
    4: voltage_limit
0x605E:
  name: Fault reaction option code
  type: i16
  access: rw
  description: How the drive stops on a fault.
  values:
    0: disable_drive
    1: slow_down_ramp
    2: quick_stop_ramp
    3: current_limit
    4: voltage_limit
0x6060: {name: Modes of operation, type: i8, access: rw, pdo: rpdo, role: command, description: The mode to work in.}
0x6061: {name: Modes of operation display, type: i8, access: ro, pdo: tpdo, description: The mode that is active.}
0x6062: {name: Position demand value, type: i32, access: ro, pdo: tpdo, description: Where the trajectory wants the axis now.}
0x6063: {name: Position actual internal value, type: i32, access: ro, pdo: tpdo, description: The measured position in increments.}
0x6064: {name: Position actual value, type: i32, access: ro, pdo: tpdo, description: The measured position.}
0x6065: {name: Following error window, type: u32, access: rw, pdo: rpdo, description: How far the position may lag its demand.}
0x6066: {name: Following error time out, type: u16, access: rw, pdo: rpdo, unit: ms, description: How long the lag may stay outside its window.}
0x6067: {name: Position window, type: u32, access: rw, pdo: rpdo, description: How near the target counts as reached.}
0x6068: {name: Position window time, type: u16, access: rw, pdo: rpdo, unit: ms, description: How long the axis must stay in the position window.}
0x6069: {name: Velocity sensor actual value, type: i32, access: ro, pdo: tpdo, description: The raw reading of the velocity sensor.}
0x606A:
  name: Sensor selection code
  type: i16
  access: rw
  pdo: rpdo
  description: Where the velocity is measured.
  values:
    0: position_encoder
    1: velocity_encoder
0x606B: {name: Velocity demand value, type: i32, access: ro, pdo: tpdo, description: The velocity that the trajectory wants now.}
0x606C: {name: Velocity actual value, type: i32, access: ro, pdo: tpdo, description: The measured velocity.}
0x606D: {name: Velocity window, type: u16, access: rw, pdo: rpdo, description: How near the target velocity counts as reached.}
0x606E: {name: Velocity window time, type: u16, access: rw, pdo: rpdo, unit: ms, description: How long the velocity must stay in its window.}
0x606F: {name: Velocity threshold, type: u16, access: rw, pdo: rpdo, description: The velocity up to which the axis counts as standing.}
0x6070: {name: Velocity threshold time, type: u16, access: rw, pdo: rpdo, unit: ms, description: How long the velocity must exceed the threshold to count as motion.}
0x6071: {name: Target torque, type: i16, access: rw, pdo: rpdo, role: set_point, description: The torque to reach in pt and cst.}
0x6072: {name: Max torque, type: u16, access: rw, pdo: rpdo, description: The highest torque allowed.}
0x6073: {name: Max current, type: u16, access: rw, pdo: rpdo, description: The highest current allowed.}
0x6074: {name: Torque demand, type: i16, access: ro, pdo: tpdo, description: The torque that the ramp wants now.}
0x6075: {name: Motor rated current, type: u32, access: rw, pdo: rpdo, description: The current that relative currents refer to.}
0x6076: {name: Motor rated torque, type: u32, access: rw, pdo: rpdo, description: The torque that relative torques refer to.}
0x6077: {name: Torque actual value, type: i16, access: ro, pdo: tpdo, description: The torque of the motor.}
0x6078: {name: Current actual value, type: i16, access: ro, pdo: tpdo, description: The current in the motor.}
0x6079: {name: DC link circuit voltage, type: u32, access: ro, pdo: tpdo, description: The voltage that feeds the power stage.}
0x607A: {name: Target position, type: i32, access: rw, pdo: rpdo, role: set_point, description: Where to move in pp and csp.}
0x607B:
  name: Position range limit
  description: Where positions wrap around.
  kind: array
  type: i32
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Min position range limit}
    2: {name: Max position range limit}
0x607C: {name: Home offset, type: i32, access: rw, pdo: rpdo, description: The distance between the zero position and the home position.}
0x607D:
  name: Software position limit
  description: The bounds on target positions.
  kind: array
  type: i32
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Min position limit}
    2: {name: Max position limit}
0x607E:
  name: Polarity
  type: u8
  access: rw
  pdo: rpdo
  description: Reverses the sign of positions or velocities.
  bits:
    6: velocity_reversed
    7: position_reversed
0x607F: {name: Max profile velocity, type: u32, access: rw, pdo: rpdo, description: The highest velocity of a profile.}
0x6080: {name: Max motor speed, type: u32, access: rw, pdo: rpdo, description: The highest speed that the motor may run at.}
0x6081: {name: Profile velocity, type: u32, access: rw, pdo: rpdo, description: The cruising velocity of a move in pp.}
0x6082: {name: End velocity, type: u32, access: rw, pdo: rpdo, description: The velocity on arrival at the target.}
0x6083: {name: Profile acceleration, type: u32, access: rw, pdo: rpdo, description: The ramp for speeding up.}
0x6084: {name: Profile deceleration, type: u32, access: rw, pdo: rpdo, description: The ramp for slowing down.}
0x6085: {name: Quick stop deceleration, type: u32, access: rw, pdo: rpdo, description: The ramp of a quick stop.}
0x6086:
  name: Motion profile type
  type: i16
  access: rw
  pdo: rpdo
  description: The shape of the velocity ramps.
  values:
    0: linear
    1: sin_squared
    2: jerk_free
    3: jerk_limited
0x6087: {name: Torque slope, type: u32, access: rw, pdo: rpdo, description: How fast the torque changes in pt.}
0x6088:
  name: Torque profile type
  type: i16
  access: rw
  pdo: rpdo
  description: The shape of the torque ramp.
  values:
    0: linear
    1: sin_squared
0x6089: {name: Position notation index, type: i8, access: rw, description: The power of ten of the position unit.}
0x608A: {name: Position dimension index, type: u8, access: rw, description: The physical dimension of the position unit.}
0x608B: {name: Velocity notation index, type: i8, access: rw, description: The power of ten of the velocity unit.}
0x608C: {name: Velocity dimension index, type: u8, access: rw, description: The physical dimension of the velocity unit.}
0x608D: {name: Acceleration notation index, type: i8, access: rw, description: The power of ten of the acceleration unit.}
0x608E: {name: Acceleration dimension index, type: u8, access: rw, description: The physical dimension of the acceleration unit.}
0x608F:
  name: Position encoder resolution
  description: Encoder increments for each motor revolution.
  kind: array
  type: u32
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Encoder increments}
    2: {name: Motor revolutions}
0x6090:
  name: Velocity encoder resolution
  description: Increments a second for each motor revolution a second.
  kind: array
  type: u32
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Encoder increments per second}
    2: {name: Motor revolutions per second}
0x6091:
  name: Gear ratio
  description: Motor revolutions for each revolution of the output shaft.
  kind: array
  type: u32
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Motor revolutions}
    2: {name: Shaft revolutions}
0x6092:
  name: Feed constant
  description: Position units for each revolution of the output shaft.
  kind: array
  type: u32
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Feed}
    2: {name: Shaft revolutions}
0x6093:
  name: Position factor
  description: Converts position units to increments.
  kind: array
  type: u32
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Numerator}
    2: {name: Feed constant}
0x6094:
  name: Velocity encoder factor
  description: Converts velocity units to the drive's own.
  kind: array
  type: u32
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Numerator}
    2: {name: Divisor}
0x6095:
  name: Velocity factor 1
  description: Converts motor speeds to velocity units.
  kind: array
  type: u32
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Numerator}
    2: {name: Divisor}
0x6096:
  name: Velocity factor 2
  description: Converts between position and velocity encoder data.
  kind: array
  type: u32
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Numerator}
    2: {name: Divisor}
0x6097:
  name: Acceleration factor
  description: Converts acceleration units to the drive's own.
  kind: array
  type: u32
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Numerator}
    2: {name: Divisor}
0x6098: {name: Homing method, type: i8, access: rw, pdo: rpdo, description: How to find home. Negative methods are the vendor's.}
0x6099:
  name: Homing speeds
  description: The speeds of the two phases of homing.
  kind: array
  type: u32
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Speed during search for switch}
    2: {name: Speed during search for zero}
0x609A: {name: Homing acceleration, type: u32, access: rw, pdo: rpdo, description: The ramp during homing.}
0x60A2:
  name: Jerk factor
  description: Converts jerk units to the drive's own.
  kind: array
  type: u32
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Numerator}
    2: {name: Divisor}
0x60A3: {name: Profile jerk use, type: u8, access: rw, description: How many of the values in 60A4h a profile uses.}
0x60A4:
  name: Profile jerk
  description: The jerk in each segment of a profile.
  kind: array
  type: u32
  access: rw
  subs: [1]
  entries:
    1..6: {name: "Profile jerk {n}"}
0x60A8: {name: SI unit position, type: u32, access: rw, description: "The position unit: a power of ten, a numerator and a denominator, from the high byte down."}
0x60A9: {name: SI unit velocity, type: u32, access: rw, description: "The velocity unit: a power of ten, a numerator and a denominator, from the high byte down."}
0x60AA: {name: SI unit acceleration, type: u32, access: rw, description: "The acceleration unit: a power of ten, a numerator and a denominator, from the high byte down."}
0x60AB: {name: SI unit jerk, type: u32, access: rw, description: "The jerk unit: a power of ten, a numerator and a denominator, from the high byte down."}
0x60B0: {name: Position offset, type: i32, access: rw, pdo: rpdo, role: set_point, description: Added to the target position in csp.}
0x60B1: {name: Velocity offset, type: i32, access: rw, pdo: rpdo, role: set_point, description: The velocity feed-forward in the cyclic modes.}
0x60B2: {name: Torque offset, type: i16, access: rw, pdo: rpdo, role: set_point, description: The torque feed-forward in the cyclic modes.}
0x60B8:
  name: Touch probe function
  type: u16
  access: rw
  pdo: rpdo
  role: command
  description: Arms the touch probes.
  bits:
    0: probe_1_enable
    1: probe_1_continuous
    2..3: {name: probe_1_trigger, values: {0: input, 1: zero_pulse, 2: touch_probe_source}}
    4: probe_1_positive_edge
    5: probe_1_negative_edge
    8: probe_2_enable
    9: probe_2_continuous
    10..11: {name: probe_2_trigger, values: {0: input, 1: zero_pulse, 2: touch_probe_source}}
    12: probe_2_positive_edge
    13: probe_2_negative_edge
0x60B9:
  name: Touch probe status
  type: u16
  access: ro
  pdo: tpdo
  description: What the touch probes have caught.
  bits:
    0: probe_1_enabled
    1: probe_1_positive_edge_stored
    2: probe_1_negative_edge_stored
    8: probe_2_enabled
    9: probe_2_positive_edge_stored
    10: probe_2_negative_edge_stored
0x60BA: {name: Touch probe 1 positive edge, type: i32, access: ro, pdo: tpdo, description: The position at the latest positive edge of probe 1.}
0x60BB: {name: Touch probe 1 negative edge, type: i32, access: ro, pdo: tpdo, description: The position at the latest negative edge of probe 1.}
0x60BC: {name: Touch probe 2 positive edge, type: i32, access: ro, pdo: tpdo, description: The position at the latest positive edge of probe 2.}
0x60BD: {name: Touch probe 2 negative edge, type: i32, access: ro, pdo: tpdo, description: The position at the latest negative edge of probe 2.}
0x60C0: {name: Interpolation sub mode select, type: i16, access: rw, pdo: rpdo, description: "How to interpolate in ip: 0 is linear, and negative values are the vendor's."}
0x60C1:
  name: Interpolation data record
  description: The next point in ip.
  kind: array
  type: i32
  access: rw
  pdo: rpdo
  role: set_point
  subs: [1]
  entries:
    1..254: {name: "Set-point {n}"}
0x60C2:
  name: Interpolation time period
  description: The time between two set-points, as the value times ten to the index, in seconds.
  kind: record
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Interpolation time period value, type: u8}
    2: {name: Interpolation time index, type: i8}
0x60C3:
  name: Interpolation sync definition
  description: Which SYNC frames advance the interpolation.
  kind: array
  type: u8
  access: rw
  pdo: rpdo
  subs: [1, 2]
  entries:
    1: {name: Synchronize on group}
    2: {name: Sync every n events}
0x60C4:
  name: Interpolation data configuration
  description: The buffer of points in ip.
  kind: record
  access: rw
  subs: [1..6]
  entries:
    1: {name: Maximum buffer size, type: u32, access: ro}
    2: {name: Actual buffer size, type: u32}
    3: {name: Buffer organization, type: u8, values: {0: fifo, 1: ring}}
    4: {name: Buffer position, type: u16, role: command}
    5: {name: Size of data record, type: u8, access: wo}
    6: {name: Buffer clear, type: u8, access: wo, role: command}
0x60C5: {name: Max acceleration, type: u32, access: rw, pdo: rpdo, description: The highest acceleration allowed.}
0x60C6: {name: Max deceleration, type: u32, access: rw, pdo: rpdo, description: The highest deceleration allowed.}
0x60D0:
  name: Touch probe source
  description: The signal that triggers each probe.
  kind: array
  type: i16
  access: rw
  subs: [1]
  entries:
    1..254: {name: "Touch probe {n} source"}
0x60D1: {name: Touch probe 1 positive edge time stamp, type: u32, access: ro, pdo: tpdo, description: The time of the latest positive edge of probe 1.}
0x60D2: {name: Touch probe 1 negative edge time stamp, type: u32, access: ro, pdo: tpdo, description: The time of the latest negative edge of probe 1.}
0x60D3: {name: Touch probe 2 positive edge time stamp, type: u32, access: ro, pdo: tpdo, description: The time of the latest positive edge of probe 2.}
0x60D4: {name: Touch probe 2 negative edge time stamp, type: u32, access: ro, pdo: tpdo, description: The time of the latest negative edge of probe 2.}
0x60D5: {name: Touch probe 1 positive edge counter, type: u16, access: ro, pdo: tpdo, description: Counts the positive edges of probe 1.}
0x60D6: {name: Touch probe 1 negative edge counter, type: u16, access: ro, pdo: tpdo, description: Counts the negative edges of probe 1.}
0x60D7: {name: Touch probe 2 positive edge counter, type: u16, access: ro, pdo: tpdo, description: Counts the positive edges of probe 2.}
0x60D8: {name: Touch probe 2 negative edge counter, type: u16, access: ro, pdo: tpdo, description: Counts the negative edges of probe 2.}
0x60D9: {name: Supported synchronization functions, type: u32, access: ro, description: The ways of keeping cyclic data in step that the drive has.}
0x60DA: {name: Synchronization function settings, type: u32, access: rw, description: Which of the ways in 60D9h are on.}
0x60E0: {name: Positive torque limit value, type: u16, access: rw, pdo: rpdo, description: The highest torque in the positive direction.}
0x60E1: {name: Negative torque limit value, type: u16, access: rw, pdo: rpdo, description: The highest torque in the negative direction.}
0x60E3:
  name: Supported homing methods
  description: The homing methods that the drive has.
  kind: array
  type: i8
  access: ro
  subs: [1]
  entries:
    1..254: {name: "Supported homing method {n}"}
0x60E4:
  name: Additional position actual value
  description: The positions that further sensors measure.
  kind: array
  type: i32
  access: ro
  pdo: tpdo
  subs: [1]
  entries:
    1..254: {name: "Position {n}"}
0x60E5:
  name: Additional velocity actual value
  description: The velocities that further sensors measure.
  kind: array
  type: i32
  access: ro
  pdo: tpdo
  subs: [1]
  entries:
    1..254: {name: "Velocity {n}"}
0x60E6:
  name: Additional position encoder resolution encoder increments
  description: The numerator of the position encoder resolution of each further sensor.
  kind: array
  type: u32
  access: rw
  subs: [1]
  entries:
    1..254: {name: "Sensor {n}"}
0x60E7:
  name: Additional velocity encoder resolution encoder increments per second
  description: The numerator of the velocity encoder resolution of each further sensor.
  kind: array
  type: u32
  access: rw
  subs: [1]
  entries:
    1..254: {name: "Sensor {n}"}
0x60E8:
  name: Additional gear ratio motor revolutions
  description: The numerator of the gear ratio of each further sensor.
  kind: array
  type: u32
  access: rw
  subs: [1]
  entries:
    1..254: {name: "Sensor {n}"}
0x60E9:
  name: Additional feed constant feed
  description: The numerator of the feed constant of each further sensor.
  kind: array
  type: u32
  access: rw
  subs: [1]
  entries:
    1..254: {name: "Sensor {n}"}
0x60EA: {name: Commutation angle, type: u16, access: rw, pdo: rpdo, role: set_point, description: "The electrical angle of the motor, where the master commutates."}
0x60EB:
  name: Additional position encoder resolution motor revolutions
  description: The denominator of the position encoder resolution of each further sensor.
  kind: array
  type: u32
  access: rw
  subs: [1]
  entries:
    1..254: {name: "Sensor {n}"}
0x60EC:
  name: Additional velocity encoder resolution motor revolutions per second
  description: The denominator of the velocity encoder resolution of each further sensor.
  kind: array
  type: u32
  access: rw
  subs: [1]
  entries:
    1..254: {name: "Sensor {n}"}
0x60ED:
  name: Additional gear ratio shaft revolutions
  description: The denominator of the gear ratio of each further sensor.
  kind: array
  type: u32
  access: rw
  subs: [1]
  entries:
    1..254: {name: "Sensor {n}"}
0x60EE:
  name: Additional feed constant shaft revolutions
  description: The denominator of the feed constant of each further sensor.
  kind: array
  type: u32
  access: rw
  subs: [1]
  entries:
    1..254: {name: "Sensor {n}"}
0x60EF: {name: Motor resolution, type: u32, access: ro, description: The steps in one revolution of a stepper motor.}
0x60F2:
  name: Positioning option code
  type: u16
  access: rw
  pdo: rpdo
  description: Details of how pp moves.
  bits:
    0..1: {name: relative_to, values: {0: last_target, 1: position_demand, 2: actual_position}}
    2..3: change_immediately_option
    4..5: request_response_option
    6..7: {name: rotary_direction, values: {0: as_linear, 1: negative_only, 2: positive_only, 3: shortest_way}}
    8..11: ip_option
0x60F4: {name: Following error actual value, type: i32, access: ro, pdo: tpdo, description: How far the position lags its demand.}
0x60F6:
  name: Torque control parameters
  description: The gains of the current controller. Its entries are the vendor's.
  kind: record
  type: u16
  access: rw
  subs: []
  entries:
    1..254: {name: "Parameter {n}"}
0x60F7:
  name: Power stage parameters
  description: The settings of the power stage. Its entries are the vendor's.
  kind: record
  type: u16
  access: rw
  subs: []
  entries:
    1..254: {name: "Parameter {n}"}
0x60F8: {name: Max slippage, type: i32, access: rw, pdo: rpdo, description: The highest slip of an asynchronous motor.}
0x60F9:
  name: Velocity control parameter set
  description: The gains of the velocity controller. Its entries are the vendor's.
  kind: record
  type: u16
  access: rw
  subs: []
  entries:
    1: {name: Gain}
    2: {name: Integration time constant}
    3..254: {name: "Further parameter {n}"}
0x60FA: {name: Control effort, type: i32, access: ro, pdo: tpdo, description: The output of the position controller.}
0x60FB:
  name: Position control parameter set
  description: The gains of the position controller. Its entries are the vendor's.
  kind: record
  type: u16
  access: rw
  subs: []
  entries:
    1..254: {name: "Parameter {n}"}
0x60FC: {name: Position demand internal value, type: i32, access: ro, pdo: tpdo, description: The position demand in increments.}
0x60FD:
  name: Digital inputs
  type: u32
  access: ro
  pdo: tpdo
  description: The state of the inputs. Bits 16 to 31 are the vendor's.
  bits:
    0: negative_limit_switch
    1: positive_limit_switch
    2: home_switch
    3: interlock
0x60FE:
  name: Digital outputs
  description: The outputs. Bit 0 sets the brake, and bits 16 to 31 are the vendor's.
  kind: array
  type: u32
  access: rw
  pdo: rpdo
  subs: [1]
  entries:
    1: {name: Physical outputs, role: set_point}
    2: {name: Bit mask, description: The outputs that follow sub-index 1.}
0x60FF: {name: Target velocity, type: i32, access: rw, pdo: rpdo, role: set_point, description: The velocity to reach in pv and csv.}
0x6402:
  name: Motor type
  type: u16
  access: rw
  description: The kind of motor.
  values:
    0: non_standard
    1: phase_modulated_dc
    2: frequency_controlled_dc
    3: pm_synchronous
    4: fc_synchronous
    5: switched_reluctance
    6: wound_rotor_induction
    7: squirrel_cage_induction
    8: stepper
    9: micro_step_stepper
    10: sinusoidal_pm_brushless
    11: trapezoidal_pm_brushless
    12: ac_synchronous_reluctance
    13: dc_commutator_pm
    14: dc_commutator_series
    15: dc_commutator_shunt
    16: dc_commutator_compound
0x6403: {name: Motor catalogue number, type: string, access: rw, description: The motor's number in its maker's catalogue.}
0x6404: {name: Motor manufacturer, type: string, access: rw, description: Who made the motor.}
0x6405: {name: HTTP motor catalogue address, type: string, access: rw, description: Where to find the motor's catalogue.}
0x6406: {name: Motor calibration date, type: time_of_day, access: rw, description: When the motor was last inspected.}
0x6407: {name: Motor service period, type: u32, access: rw, unit: h, description: The running time between two services.}
0x6410:
  name: Motor data
  description: Data of the motor. Its entries are the vendor's.
  kind: record
  access: rw
  subs: []
0x6502:
  name: Supported drive modes
  type: u32
  access: ro
  description: The modes that the drive has. Bits 16 to 31 are the vendor's.
  bits:
    0: {name: pp, description: Profile position.}
    1: {name: vl, description: Velocity.}
    2: {name: pv, description: Profile velocity.}
    3: {name: pt, description: Profile torque.}
    5: {name: hm, description: Homing.}
    6: {name: ip, description: Interpolated position.}
    7: {name: csp, description: Cyclic synchronous position.}
    8: {name: csv, description: Cyclic synchronous velocity.}
    9: {name: cst, description: Cyclic synchronous torque.}
    10: {name: cstca, description: Cyclic synchronous torque with commutation angle.}
0x6503: {name: Drive catalogue number, type: string, access: ro, description: The drive's number in its maker's catalogue.}
0x6504: {name: Drive manufacturer, type: string, access: ro, description: Who made the drive.}
0x6505: {name: HTTP drive catalogue address, type: string, access: rw, description: Where to find the drive's catalogue.}
0x6510:
  name: Drive data
  description: Data of the drive. Its entries are the vendor's.
  kind: record
  access: rw
  subs: []
0x67FE: {name: Version number, type: u32, access: ro, description: The version of the profile that the drive follows.}
0x67FF: {name: Single device type, type: u32, access: ro, description: "The device type of this axis, coded as in 1000h."}
