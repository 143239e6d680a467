# The I/O module of the measured machines. A package can read nothing outside its folder.
version: 1
device: {profile: 401}
standard:
  0x1000: {default: 0x30191}
  0x1016: {subs: [1]}
  0x1017:
  0x1018: {subs: [1..4]}
  0x1400: {subs: [1, 2], entries: {2: {default: 255}}}
  0x1600: {subs: [1], maps: [0x6200:1]}
  0x1800: {subs: [1, 2, 3, 5], entries: {2: {default: 255}}}
  0x1A00: {subs: [1], maps: [0x6000:1]}
  0x6000: {subs: [1]}
  0x6200: {subs: [1]}
  0x6206..0x6207: {subs: [1]}
