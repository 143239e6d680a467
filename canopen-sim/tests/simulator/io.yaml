version: 1
name: io
device: {profile: 401}
standard:
  0x1000: {default: 0xF0191}
  0x1016: {subs: [1]}
  0x1017:
  0x1018: {subs: [1..4]}
  0x1400: {subs: [1, 2], entries: {2: {default: 255}}}
  0x1600: {subs: [1..4], maps: [0x6200:1]}
  0x1800..0x1801: {subs: [1, 2, 3, 5], entries: {2: {default: 255}}}
  0x1A00: {subs: [1..4], maps: [0x6000:1]}
  0x1A01: {subs: [1..4], maps: [0x6401:1]}
  0x6000: {subs: [1..2]}
  0x6002: {subs: [1..2]}
  0x6005:
  0x6006..0x6008: {subs: [1..2]}
  0x6020: {subs: [1..16]}
  0x6100: {subs: [1]}
  0x6102: {subs: [1]}
  0x6120: {subs: [1]}
  0x6200: {subs: [1..2]}
  0x6202: {subs: [1..2]}
  0x6206..0x6208: {subs: [1..2]}
  0x6220: {subs: [1..16]}
  0x6300: {subs: [1]}
  0x6400..0x6403: {subs: [1]}
  0x6411: {subs: [1..2]}
  0x6421: {subs: [1]}
  0x6423:
  0x6424..0x6428: {subs: [1]}
  0x6443..0x6444: {subs: [1..2]}
