# The device of the bus files beside this. The tests export it as drive.eds.
version: 1
device:
  profile: 402
  identity: {vendor_id: 0x1234, product_code: 7, revision: 0x00010000}
communication:
  bit_rates: [125, 250, 500]
  pdo: {granularity: 8}
standard:
  0x1000: {default: 0x20192}
  0x1001:
  0x1005:
  0x100C..0x100D: {default: 0}
  0x1010..0x1011: {subs: [1]}
  0x1012: {default: 0x100}
  0x1014:
  0x1016: {subs: [1..3], entries: {1: {default: 0x00640200}, 2..3: {default: 0}}}
  0x1017: {default: 0}
  0x1018: {subs: [1..4]}
  0x1029: {subs: [1..2], entries: {1..2: {default: 0}}}
  0x1400..0x1401: {subs: [1, 2, 5], entries: {2: {default: 255}, 5: {default: 0}}}
  0x1404: {subs: [1, 2], entries: {1: {default: 0x80000000}, 2: {default: 255}}}
  0x1600: {subs: [1..4], maps: [0x6040]}
  0x1601: {subs: [1..4], maps: []}
  0x1604: {subs: [1..4], usable: false, entries: {0: {default: 3}, 1: {default: 0x60810020}, 2..4: {default: 0}}}
  0x1800..0x1801: {subs: [1, 2, 3, 5, 6], entries: {2: {default: 255}, 3: {default: 100}, 5..6: {default: 0}}}
  0x1802: {subs: [1, 2], entries: {1: {default: $NODEID+0x40000380, access: ro}, 2: {default: 1, access: ro}}}
  0x1803: {subs: [1, 2], entries: {1: {default: none}, 2: {default: 255}}}
  0x1804: {subs: [1, 2], entries: {1: {default: 0x80000000}, 2: {default: 255}}}
  0x1A00: {subs: [1..4], maps: [0x6041]}
  0x1A01: {subs: [1..4], maps: []}
  0x1A02: {subs: [1], maps: [0x6061], entries: {0..1: {access: ro}}}
  0x1A03..0x1A04: {subs: [1..4], maps: []}
  0x6007: {default: 0}
  0x6040..0x6041:
  0x6060..0x6061:
  0x6064:
  0x606C:
  0x607A:
  0x6081: {default: 1000}
  0x6083: {default: 1000}
  0x60FF:
objects:
  0x2000: {name: Gain, type: u16, access: rw, default: 10, min: 5, max: 100}
  0x2001: {name: Rated current, type: u16, access: ro, pdo: tpdo, default: 3}
  0x2002: {name: Temperature, type: i16, access: ro, default: 20}
  0x2003: {name: Ratio, type: f32, access: rw}
  0x2004: {name: Brake open, type: bool, access: rw, pdo: both, default: 0}
  0x2005: {name: Current limit, type: u16, access: rw, unit: A, scale: 0.1, default: 0}
