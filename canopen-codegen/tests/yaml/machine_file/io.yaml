version: 1
device: {profile: 401}
standard:
  0x1016: {subs: [1]}
  0x1017: {}
  0x1400: {}
  0x1600: {subs: [1..8]}
  0x1800: {}
  0x1A00: {subs: [1..8]}
  0x6000: {subs: [1..2]}
  0x6200: {subs: [1..2]}
  0x6206..0x6207: {subs: [1..2]}
