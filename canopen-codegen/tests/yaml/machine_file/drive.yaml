version: 1
name: drive
device: {profile: 402, dummy_usage: [u8], product: Test drive, identity: {vendor_id: 0x11, product_code: 0x22}}
communication: {bit_rates: [250, 500, 1000]}
standard:
  0x1000: {default: 0x20192}
  0x1014: {default: $NODEID+0x80}
  0x1015: {default: 0}
  0x100C: {}
  0x100D: {}
  0x1016: {subs: [1..2]}
  0x1017: {}
  0x1018: {subs: [1..4]}
  0x1400..0x1403: {}
  0x1600..0x1603: {subs: [1..8]}
  0x1800..0x1803: {subs: [1, 2, 3, 5, 6]}
  0x1A00..0x1A03: {subs: [1..8]}
  0x6007: {default: 0}
  0x6040: {}
  0x6041: {}
  0x6060: {}
  0x6061: {}
  0x6064: {}
  0x6065: {default: 100}
  0x607A: {}
  0x607D: {}
  0x607F: {unit: rpm}
  0x6081: {default: 10, max: 100000}
  0x6083: {}
  0x6092: {}
  0x6098: {}
  0x6099: {}
  0x60FF: {}
objects:
  0x2000: {name: Brake delay, type: u16, access: rw, unit: ms, scale: 0.1, max: 5000, default: 20, role: setting}
  0x2001: {name: Filter, type: u8, access: rw, values: {0: short, 1: long}, role: setting}
  0x2002: {name: Options, type: u8, access: rw, bits: {0: invert, 2: hold}, role: setting}
  0x2003: {name: Label, type: string, access: rw, role: setting}
  0x2004: {name: Current offset, type: i16, access: rw, default: 0, role: calibration}
  0x2005: {name: Start test, type: u8, access: rw, role: command}
  0x2006: {name: Address, type: u8, access: rw, role: node_id}
  0x2010: {name: Lamps, type: u8, access: rw, pdo: rpdo}
  0x2011: {name: Switches, type: u8, access: ro, pdo: tpdo}
  0x2012: {name: Valve, type: i16, access: rw, pdo: rpdo, unit: "%", scale: 0.1}
  0x2013: {name: Heat, type: f32, access: ro, pdo: tpdo}
  0x2014: {name: Fan, type: u8, access: rw, pdo: rpdo, min: 1}
drive:
  homing_methods: [-1, 17, 35]
  homing_to_block: {-1: positive}
presets:
  Payload 2 kg: {values: {0x2001: long, 0x2000: 30}}
