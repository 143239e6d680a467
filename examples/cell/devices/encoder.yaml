# A CiA 406 multi-turn encoder. A vendor's EDS serves as well.
version: 1
name: encoder
device: {product: Example encoder, profile: 406}
standard:
  0x1000: {default: 0x20196}
  0x1017:
  0x1018: {subs: [1..4]}
  0x1800: {subs: [1, 2, 3, 5], entries: {2: {default: 254}}}
  0x1A00: {subs: [1], maps: [0x6004]}
  0x6000..0x6004:
  0x6501: {default: 4096}
  0x6502: {default: 4096}
