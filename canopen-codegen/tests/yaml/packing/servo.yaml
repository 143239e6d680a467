version: 1
name: servo
device: {profile: 402}
standard:
  0x1016: {subs: [1]}
  0x1017: {default: 0}
  0x1029: {subs: [1], entries: {1: {default: 1}}}
  0x1400..0x1403: {subs: [1, 2], entries: {2: {default: 255}}}
  0x1600: {subs: [1..8], maps: [0x6040, 0x2010]}
  0x1601..0x1603: {subs: [1..8]}
  0x1800..0x1803: {subs: [1, 2, 3, 5], entries: {2: {default: 255}}}
  0x1A00..0x1A03: {subs: [1..8]}
  0x6007: {default: 0}
  0x6040: {}
  0x6041: {}
  0x6060: {}
  0x6061: {}
  0x6064: {}
  0x606C: {}
  0x6071: {}
  0x607A: {}
  0x6081: {}
  0x60C1: {}
  0x60FF: {}
objects:
  0x2010: {name: Lamps, type: u8, access: rw, pdo: rpdo}
  0x2011: {name: Switches, type: u8, access: ro, pdo: tpdo}
