# A drive with two axes, whose names and widths are its own.
version: 1
device: {profile: 402}
communication: {pdo: {max_entries: 3}}
standard:
  0x1001:
  0x1400..0x1401: {subs: [1, 2]}
  0x1600..0x1601: {subs: [1..3]}
  0x1800..0x1801: {subs: [1, 2]}
  0x1A00..0x1A01: {subs: [1..3]}
  0x6040..0x6041:
  0x6840..0x6841:
  0x6064: {name: Pos A, default: 11}
  0x6864: {name: Pos B, default: 22}
  0x606C: {type: i16}
  0x607A: {min: -100, max: 100}
  0x687A: {min: -5, max: 5}
  0x6099:
objects:
  0x2000: {name: Standard, kind: record, type: u8, access: rw, entries: {1: {name: Polarity}}}
  0x605A: {name: QS, type: u16, access: rw, default: 2, max: 6}
  0x605C: {name: Off, type: i16, access: rw, values: {1: short_circuit}}
  0x605D: {name: Halt, type: u8, access: rw}
  0x6068: {name: Settling, type: u16, access: rw, unit: s, scale: 0.1}
  0x6868: {name: Settling B, type: u16, access: ro, default: 20}
  0x60FD: {name: Pins, type: u32, access: ro, pdo: tpdo, bits: {0: door}}
  0x68FD: {name: Pins B, type: u32, access: ro, pdo: tpdo, default: 4}
