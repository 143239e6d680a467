version: 1
name: feeder
device:
  product: Feeder
  profile: 402
  identity: {vendor_id: 0x77, product_code: 5, revision: 0x00010000}
drive:
  modes: [pp, pv, hm]
  homing_methods: [35]
  units:
    position: counts
    velocity: counts/s
    acceleration: counts/s2
    counts_per_revolution: [{fixed: 1000}]
standard:
  0x1000: {default: 0x00020192}
  0x1001:
  0x1008: {default: Feeder}
  0x1014:
  0x1017:
  0x1018: {subs: [1..3]}
  0x1400..0x1401: {subs: [1, 2], entries: {2: {default: 255}}}
  0x1600: {subs: [1..4], maps: [0x2000]}
  0x1601: {subs: [1..4], maps: []}
  0x1800..0x1801: {subs: [1, 2], entries: {2: {default: 1}}}
  0x1A00: {subs: [1..4], maps: [0x6041, 0x6064]}
  0x1A01: {subs: [1..4], maps: []}
  0x603F..0x6041:
  0x6060..0x6061:
  0x6064:
  0x606C:
  0x607A:
  0x607C:
  0x6081:
  0x6083..0x6085:
  0x6098:
  0x60FF:
objects:
  0x2000:
    {name: Feed rate, aliases: [RATE], type: u16, access: rw, pdo: both, default: 100, max: 500}
  0x2001: {name: Gate, type: u8, access: rw, pdo: both, values: {0: shut, 1: open}, default: shut}
  0x2002:
    name: Sensors
    type: u16
    access: rw
    pdo: tpdo
    bits: {0: empty, 1: jammed, 4..6: {name: level}}
  0x2003: {name: Label, type: string, access: rw, default: none yet}
  0x2100:
    name: Temperatures
    kind: array
    type: i16
    access: ro
    entries: {1: {name: Motor, default: 41}, 2: {name: Board, default: -5}}
presets:
  fast: {values: {0x2000: 450, 0x2001: open}}
pdo_layouts:
  gauge: {direction: tpdo, entries: [0x2001, 0x2000]}
