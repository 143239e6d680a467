# What every-key.yaml corrects.
version: 1
objects:
  0x2000: {name: Temp, type: u16, access: ro, default: 7}
  0x2001: {name: Reserved, type: u32, access: rw}
  0x2004..0x2007: {name: "Spare {n}", type: u8, access: rw, default: 0}
variants:
  plain: {}
  heated: {objects: {0x2008: {name: Heater, type: u8, access: rw}}}
revisions:
  - {name: a}
  - {name: b, objects: {0x2009: {name: Fan, type: u8, access: rw}}}
