# With new.yaml: two firmwares that differ enough to fill the lists of every report.
version: 1
device:
  vendor: Example
  product: Gauge
  profile: 404
  identity: {vendor_id: 7, product_code: 2, revision: 3}
  node_id: 1
  bit_rate: 500
communication: {lss: true, bit_rates: [250, 500]}
standard:
  0x1000: {default: 404}
  0x1017:
  0x1018: {subs: [1..4]}
  0x1400: {subs: [1, 2]}
  0x1600: {subs: [1], maps: [0x2000]}
  0x1800: {subs: [1, 2]}
  0x1A00: {subs: [1], maps: [0x2002]}
objects:
  0x2000: {name: Gain, type: u16, access: rw, pdo: rpdo, default: 5, configured: 5, min: 1, max: 9}
  0x2001: {name: Offset, type: i16, access: rw, default: 0}
  0x2002: {name: Pressure, type: u16, access: ro, pdo: tpdo}
  0x2003: {name: Tare, type: u8, access: rw, role: command}
  0x2004: {name: Key, type: u8, access: wo}
  0x2005: {name: Span, type: u8, access: rw, role: calibration}
  0x2006: {name: Damping, type: u8, access: rw, default: 1}
  0x2007: {name: Trigger, type: u8, access: wo}
  0x2008: {name: Dump, type: domain, access: ro, refuse_scan: true}
