# An I/O module from the built-in definitions of CiA 401.
version: 1
device: {profile: 401}
standard:
  0x1800: {subs: [1, 2]}
  0x1A00: {subs: [1..4]}
  0x6000: {entries: {2: {default: 0x5A}}}
  0x6021:
  0x6200:
  0x6401: {default: -3}
  0x6443: {default: 1}
