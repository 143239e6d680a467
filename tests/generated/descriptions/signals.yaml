# The entries of every type, with PDOs to carry them.
version: 1
base: every-type.yaml
standard:
  0x1016: {subs: [1]}
  0x1017:
  0x1400..0x1403: {subs: [1, 2]}
  0x1600..0x1603: {subs: [1..8]}
  0x1800..0x1803: {subs: [1, 2]}
  0x1A00..0x1A03: {subs: [1..8]}
objects:
  0x2100: {name: limited, type: i8, access: rw, pdo: both, min: -5, max: 5}
  0x2101: {name: word, type: u32, access: rw, pdo: both}
