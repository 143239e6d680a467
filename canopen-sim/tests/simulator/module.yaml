version: 1
name: module
device:
  product: Test module
  identity: {vendor_id: 0x1234, product_code: 0x56, revision: 0x00010002}
  bit_rate: 500
communication:
  lss: true
  bit_rates: [125, 500]
standard:
  0x1000: {default: 0x191}
  0x1001:
  0x1003: {subs: [1..2]}
  0x1005..0x1006:
  0x1008: {default: Test module}
  0x100C..0x100D:
  0x1010..0x1011: {subs: [1..2]}
  0x1014..0x1015:
  0x1016: {subs: [1..2]}
  0x1017:
  0x1018: {subs: [1..4]}
  0x1019:
  0x1400: {subs: [1, 2], entries: {2: {default: 255}}}
  0x1600: {subs: [1..4], maps: [0x2000, 0x2001]}
  0x1800: {subs: [1, 2, 3, 5], entries: {2: {default: 255}}}
  0x1A00: {subs: [1..4], maps: [0x2002]}
objects:
  0x2000: {name: Level, type: u16, access: rw, pdo: both, default: 400, min: 10, max: 5000}
  0x2001: {name: Trim, type: i8, access: rw, pdo: rpdo}
  0x2002: {name: Reading, type: i32, access: ro, pdo: tpdo, default: -2}
  0x2003: {name: Key, type: u32, access: wo}
  0x2004: {name: Blob, type: domain, access: rw}
  0x2005: {name: Counter, type: u64, access: rw, pdo: tpdo}
  0x2006: {name: Gain, type: f32, access: rw, default: 1.5, max: 2.5}
  0x2007: {name: Range, type: u8, access: rw, writable: pre_operational}
