# A drive with two motors, and each key that tells of an odd layout or of limits.
version: 1
communication: {pdo: {mapping_reversed: true}}
drive:
  reaction_timeout_ms: 900
  transition_timeout_ms: 8000
  motion_timeout_ms: 120000
  start_delay_ms: 300
  start_delay_entry: 0x2000
  position_tolerance: 40
  ramps_as_times: {entry: 0x6080}
  interpolation_point: 0x2001
  interpolation_time: 0x2002
  motors: 2
  homing_torque: {entry: 0x2003, per_mille: 2.5}
  travel_limits: {min: 0x2004, max: 0x2005}
  velocity_limits: {max: 0x2006}
  acceleration_limits: {max: 0x2007}
  deceleration_limits: {min: 0x2008}
  interlocks:
    - {entry: 0x2009, mask: 0x30, value: 0x10, blocks: enabling, cause: "the door is open; shut it"}
    - {entry: 0x200A, value: 2, blocks: moving, cause: the clamp is locked}
  watchdog_reaction: {0x200B: 3}
  quirks: [watchdog_needs_operational, no_watchdog, nmt_aborts_connection]
simulation:
  entries: {0x2000: volatile}
  rules:
    - {when: {0x2001: 1}, reads: {0x2002: 2}, acts_as: {0x2003: 3}}
    - {event: write, when: {0x2004: 1}, fault: 0xFF01, resets_fault: true, stores: [0x2005], restores: [0x2006]}
standard:
  0x1400: {subs: [1, 2]}
  0x1600: {subs: [1, 2], maps: [0x6040, "0x607A:2"]}
  0x6040:
  0x6041: {type: u32}
  0x6080:
objects:
  0x2000..0x200B: {name: "Setting {n}", type: i16, access: rw}
  0x6064: {name: Position, kind: array, type: i32, access: ro, entries: {1..2: {}}}
  0x607A: {name: Target, kind: array, type: i32, access: rw, pdo: rpdo, entries: {1..2: {}}}
