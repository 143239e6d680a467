# The objects of CiA 406, for encoders. `subs` lists the mandatory entries of a group.
# Model-labelled, from public descriptions and vendors' manuals.
0x6000: {name: Operating parameters, type: u16, access: rw, bits: &operating {0: counterclockwise, 1: diagnostics, 2: scaling, 3: reversed}, description: "The direction of counting, and whether 6001h and 6002h scale the position."}
0x6001: {name: Measuring units per revolution, type: u32, access: rw, description: "The counts in one revolution, while scaling is on."}
0x6002: {name: Total measuring range, type: u32, access: rw, description: "The counts after which the position wraps around, while scaling is on."}
0x6003: {name: Preset value, type: u32, access: rw, role: command, description: A write makes the present position read as this value.}
0x6004: {name: Position value, type: u32, access: ro, pdo: tpdo, description: The measured position.}
0x6005:
  name: Measuring step settings
  description: The size of one count on a linear encoder.
  kind: array
  type: u32
  access: rw
  subs: [1]
  entries:
    1: {name: Position step, unit: nm}
    2: {name: Speed step}
    3: {name: Acceleration step}
    4: {name: Jerk step}
0x6008: {name: High precision position value, type: u64, access: ro, pdo: tpdo, description: "The measured position, in 64 bits."}
0x6009: {name: High precision preset value, type: u64, access: rw, role: command, description: A write makes the present position in 6008h read as this value.}
0x6010: {name: Preset values, kind: array, type: i32, access: rw, role: command, subs: [1], entries: &channels {1..254: {name: "Channel {n}"}}, description: A write makes the present position of that sensor read as this value.}
0x6020: {name: Position values, kind: array, type: i32, access: ro, pdo: tpdo, subs: [1], entries: *channels, description: The position that each sensor measures.}
0x6030: {name: Speed value, kind: array, type: i16, access: ro, pdo: tpdo, subs: [1], entries: *channels, description: The speed that each sensor measures.}
0x6040: {name: Acceleration value, kind: array, type: i16, access: ro, pdo: tpdo, subs: [1], entries: *channels, description: The acceleration that each sensor measures.}
0x6050: {name: Jerk value, kind: array, type: i16, access: ro, pdo: tpdo, subs: [1], entries: *channels, description: The jerk that each sensor measures.}
0x6200: {name: Cyclic timer, type: u16, access: rw, unit: ms, description: "The period of the first TPDO, as in its event timer; 0 for none."}
0x6300: {name: Cam state, kind: array, type: u8, access: ro, pdo: tpdo, subs: [1], entries: *channels, description: A bit for each cam that is active.}
0x6301: {name: Cam enable, kind: array, type: u8, access: rw, subs: [1], entries: *channels, description: A bit for each cam that is in use.}
0x6302: {name: Cam polarity, kind: array, type: u8, access: rw, subs: [1], entries: *channels, description: A bit for each cam whose state is inverted.}
0x6310..0x6317: {name: "Cam {n} low limit", kind: array, type: i32, access: rw, subs: [1], entries: *channels, description: The position at which the cam begins.}
0x6320..0x6327: {name: "Cam {n} high limit", kind: array, type: i32, access: rw, subs: [1], entries: *channels, description: The position at which the cam ends.}
0x6330..0x6337: {name: "Cam {n} hysteresis", kind: array, type: u16, access: rw, subs: [1], entries: *channels, description: How far past a limit the cam switches back.}
0x6400: {name: Work area state, kind: array, type: u8, access: ro, pdo: tpdo, bits: {0: out_of_range, 1: overflow, 2: underflow}, subs: [1], entries: *channels, description: Where the position is against each work area.}
0x6401: {name: Work area low limit, kind: array, type: i32, access: rw, subs: [1], entries: *channels, description: Where each work area begins.}
0x6402: {name: Work area high limit, kind: array, type: i32, access: rw, subs: [1], entries: *channels, description: Where each work area ends.}
0x6500: {name: Operating status, type: u16, access: ro, bits: *operating, description: Which of the settings in 6000h are in force.}
0x6501: {name: Single-turn resolution, type: u32, access: ro, description: "The steps that the sensor tells apart in one revolution, or the step of a linear encoder."}
0x6502: {name: Number of distinguishable revolutions, type: u16, access: ro, description: How many revolutions the encoder can count.}
0x6503: {name: Alarms, type: u16, access: ro, pdo: tpdo, bits: &alarms {0: position_error, 1: diagnostics_error}, description: Faults that can make the position wrong.}
0x6504: {name: Supported alarms, type: u16, access: ro, bits: *alarms, description: The bits of 6503h that the encoder has.}
0x6505: {name: Warnings, type: u16, access: ro, pdo: tpdo, bits: &warnings {0: frequency, 1: light_reserve, 2: watchdog, 3: operating_time, 4: battery, 5: reference_point}, description: Tolerances that are passed while the position is still right.}
0x6506: {name: Supported warnings, type: u16, access: ro, bits: *warnings, description: The bits of 6505h that the encoder has.}
0x6507: {name: Profile and software version, type: u32, access: ro, description: The profile's version in the low 16 bits and the firmware's in the high 16.}
0x6508: {name: Operating time, type: u32, access: ro, description: The time under power in tenths of an hour; FFFFFFFFh if it is not counted.}
0x6509: {name: Offset value, type: i32, access: ro, description: How far the last preset shifted the position.}
0x650A:
  name: Module identification
  description: The offset and the range that the factory set.
  kind: array
  type: i32
  access: ro
  subs: [1]
  entries:
    1: {name: Manufacturer offset}
    2: {name: Manufacturer min position}
    3: {name: Manufacturer max position}
0x650B: {name: Encoder serial number, type: u32, access: ro, description: The number of this one encoder; FFFFFFFFh if it has none.}
0x650C: {name: Offset values, kind: array, type: i32, access: ro, subs: [1], entries: *channels, description: How far the last preset shifted the position of each sensor.}
