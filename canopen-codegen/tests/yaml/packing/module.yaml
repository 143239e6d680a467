version: 1
name: module
device: {profile: 401, dummy_usage: [u8]}
standard:
  0x1005: {default: 0x80}
  0x100C: {default: 0}
  0x100D: {default: 0}
  0x1014: {default: $NODEID+0x80}
  0x1016: {subs: [1..3]}
  0x1017: {default: 0}
  0x1400..0x1401: {subs: [1, 2], entries: {2: {default: 255}}}
  0x1600: {subs: [1..8], maps: [0x6200:1, 0x6200:2]}
  0x1601: {subs: [1..8]}
  0x1800..0x1801: {subs: [1, 2, 3, 5], entries: {2: {default: 255}}}
  0x1A00: {subs: [1..8], maps: [0x6000:1, 0x6000:2]}
  0x1A01: {subs: [1..8], maps: [0x6401:1, 0x6401:2]}
  0x6000: {subs: [1..8]}
  0x6020: {subs: [1..4]}
  0x6200: {subs: [1..2]}
  0x6206..0x6207: {subs: [1..2]}
  0x6300: {subs: [1]}
  0x6401: {subs: [1..4]}
  0x6402: {subs: [1..5]}
  0x6411: {subs: [1..2]}
  0x6443..0x6444: {subs: [1..2]}
objects:
  0x2000: {name: Gain, type: u8, access: rw}
