# What a DBC finds hard: floats, single bits, padding, 29 bits, and awkward names and texts.
version: 1
name: odd
standard:
  0x1400: {subs: [1, 2], entries: {1: {default: 0x21ABCDEF}}}
  0x1600: {subs: [1], maps: [0x2001]}
  0x1800..0x1801: {subs: [1, 2]}
  0x1802: {subs: [1, 2], entries: {1: {default: 0x80000000}}}
  0x1A00:
    subs: [1..5]
    maps: [{entry: 0x2002, bits: 1}, {padding: 8}, {entry: 0x2003, bits: 12}, 0x2000, 0x2004]
  0x1A01: {subs: [1..3], maps: [0x2005, 0x2006, 0x2007]}
  0x1A02: {subs: [1], maps: [0x2004]}
objects:
  0x2000: {name: Größe, type: f32, access: ro, pdo: tpdo, unit: µm/s²}
  0x2001: {name: VERSION, type: f64, access: rww, pdo: rpdo}
  0x2002:
    name: 2nd door
    description: "A \"door\"; at C:\\\nor 门\\"
    type: bool
    access: ro
    pdo: tpdo
  0x2003: {name: Heat, type: i16, access: ro, pdo: tpdo, unit: °C, scale: 0.1}
  0x2004: {name: Valve, type: i8, access: ro, pdo: tpdo, values: {-1: jammed, 0: shut, 1: open}}
  0x2005..0x2006:
    name: "A name that is much too long for a DBC file {n}"
    type: u16
    access: ro
    pdo: tpdo
  0x2007: {name: Count, type: u32, access: ro, pdo: tpdo}
