# Text that would break out of a comment or a string, become a link or a doctest, or shadow a name.
version: 1
name: hostile
device:
  profile: 402
  product: "\"]; */ compile_error!(\"product\"); /*"
  vendor: "<script>alert(1)</script> https://example.com/vendor"
  description: "```\npanic!()\n```\n\n    panic!()\n\n~~~\npanic!()\n~~~"
objects:
  0x2000: {name: "a\"b\\c 'd' */ /* [Vec] [x](y) <b> &amp; `e", type: u8, access: rw}
  0x2001: {name: "line\nconst X: u8 = \"\";\r\t\u202E\u200B\u00AD\e[2J", type: u8, access: rw}
  0x2002: {name: "????", description: "# Heading", type: u8, access: rw}
  0x2003: {name: 1st Größe µm, description: "1. item\nlazy", type: u8, access: rw}
  0x2004: {name: 温度, description: "    indented", type: u8, access: rw}
  0x2005: {name: 2005h, description: "[a]: http://example.com", type: u8, access: rw}
  0x2006: {name: Text, description: "- item", type: string, access: rw, default: "\"#\n\u202E```"}
  0x2007: {name: A, type: u8, access: rw, bits: A, unit: "[<mm>]"}
  0x2008: {name: Option, type: u8, access: rw, values: Option}
  0x2009: {name: Result, type: u8, access: rw, values: Device}
  0x200A: {name: Fn, type: u8, access: rw, pdo: both}
  0x200B: {name: Self, type: u8, access: rw, pdo: both}
  0x200C: {name: Unpacker, type: u8, access: rw, pdo: both}
  0x200D: {name: Data, type: u8, access: rw, pdo: both, max: 9}
  0x200E: {name: Ok, type: u8, access: rw, bits: Ok}
  0x2100: {name: type, kind: array, type: u8, access: rw, entries: {1..2: {name: Same}}}
  0x2101: {name: u64, kind: record, type: u64, access: rw, entries: {1: {name: Device}}}
  0x2102: {name: core, kind: record, type: u8, access: rw, entries: {1: {name: rt}}}
  0x2103: {name: rt, kind: record, type: u8, access: rw, entries: {1: {name: super}}}
  0x2104: {name: presets, kind: array, type: u8, access: rw, entries: {1: {name: "_"}}}
  0x2105: {name: hostile text, kind: array, type: u8, access: rw, entries: {1: {name: gen}}}
  0x2106: {name: "2", kind: array, type: u8, access: rw, entries: {1: {name: "1"}}}
  0x2107: {name: canopen runtime, kind: array, type: u8, access: rw, entries: {1: {name: x}}}
  0x2108: {name: rt402, kind: record, type: u8, access: rw, entries: {1: {name: x}}}
  0x2109: {name: 1st, kind: record, type: u8, access: rw, values: 1st, entries: {1: {name: x}}}
standard: {0x6040: {}, 0x6041: {}}
types:
  1st: {values: {0: x}}
  A: {bits: {0: bits, 1..2: new, 3..4: contains, 5..6: with new}}
  Ok: {description: "> quote", bits: {0..1: fn, 2..3: from bus, 4..5: {name: clone, values: {0: self}}}}
  Option: {values: {0: none, 1: some, 2: unknown, 3: self, 4: 1.5 ms, 5: 温度}}
  Device: {values: {0: mode a, 1: mode b, 2: mode c}}
faults:
  - {code: 1, name: "\"\\\e[2J", unverified: {reason: "[link] <i>", section: "*"}}
presets:
  "9": {description: "| a | b |", values: {0x2000: 1}}
pdo_layouts:
  result: {direction: rpdo, entries: [0x200A, 0x200B, 0x200C, 0x200D]}
  tpdo 1: {direction: tpdo, entries: [0x200A]}
