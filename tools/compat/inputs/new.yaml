version: 1
base: old.yaml
correct:
  0x2001: {type: i32}
  0x2002: {name: Static pressure}
  0x2004: {access: rw}
  0x2006: {default: 2}
objects:
  0x2010: {name: Filter, type: u8, access: rw}
  0x2011: {name: Password, type: u8, access: wo}
