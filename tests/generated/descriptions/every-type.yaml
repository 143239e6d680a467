# Every data type with its extreme values.
version: 1
name: every-type
objects:
  0x2000: {name: value bool, type: bool, access: rw, pdo: both, default: true}
  0x2001: {name: value u8, type: u8, access: rw, pdo: both, min: 0, max: 255}
  0x2002: {name: value i8, type: i8, access: rw, pdo: both, min: -128, max: 127}
  0x2003: {name: value u16, type: u16, access: rw, pdo: both, min: 0, max: 65535}
  0x2004: {name: value i16, type: i16, access: rw, pdo: both, min: -32768, max: 32767}
  0x2005: {name: value u24, type: u24, access: rw, pdo: both, min: 0, max: 16777215}
  0x2006: {name: value i24, type: i24, access: rw, pdo: both, min: -8388608, max: 8388607}
  0x2007: {name: value u32, type: u32, access: rw, pdo: both, min: 0, max: 4294967295}
  0x2008: {name: value i32, type: i32, access: rw, pdo: both, min: -2147483648, max: 2147483647}
  0x2009: {name: value u40, type: u40, access: rw, pdo: both, min: 0, max: 1099511627775}
  0x200A: {name: value i40, type: i40, access: rw, pdo: both, min: -549755813888, max: 549755813887}
  0x200B: {name: value u48, type: u48, access: rw, pdo: both, min: 0, max: 281474976710655}
  0x200C: {name: value i48, type: i48, access: rw, pdo: both, min: -140737488355328, max: 140737488355327}
  0x200D: {name: value u56, type: u56, access: rw, pdo: both, min: 0, max: 72057594037927935}
  0x200E: {name: value i56, type: i56, access: rw, pdo: both, min: -36028797018963968, max: 36028797018963967}
  0x200F: {name: value u64, type: u64, access: rw, pdo: both, min: 0, max: 18446744073709551615}
  0x2010: {name: value i64, type: i64, access: rw, pdo: both, min: -9223372036854775808, max: 9223372036854775807}
  0x2011: {name: value f32, type: f32, access: rw, pdo: both, default: 3.14159, min: -0.1}
  0x2012: {name: value f64, type: f64, access: rw, pdo: both, default: 1.0e+300, unit: rad, scale: 6.283185307179586}
  0x2013: {name: value string, type: string, access: rw, default: "a\"b\\"}
  0x2014: {name: value unicode, type: unicode, access: rw, default: "€"}
  0x2015: {name: value octets, type: octets, access: rw, default: "00FF"}
  0x2016: {name: value domain, type: domain, access: rw, pdo: none}
  0x2017: {name: value time_of_day, type: time_of_day, access: rw, default: 1000}
  0x2018: {name: value time_difference, type: time_difference, access: rw, default: 1000}
  0x2019: {name: narrow level, type: u24, access: rw, pdo: both, values: Level}
  0x201A: {name: wide level, type: i64, access: rw, values: Level}
  0x201B: {name: signed flags, type: i16, access: rw, default: -32768, bits: {15: top}}
  0x201C: {name: one field, type: u64, access: rw, bits: {0..63: all}}
  0x201D: {name: odd flags, type: u40, access: rw, bits: {0: low, 8..15: byte, 39: high}}
types:
  Level: {values: {0: low, 1: high}}
