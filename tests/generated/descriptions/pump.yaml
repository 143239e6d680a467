# A small device that uses each feature of the generator once.
version: 1
name: pump
device:
  vendor: Example
  product: PD-10
  description: A dosing pump.
  profile: 402
  identity: {vendor_id: 0x286, product_code: 10}
revisions:
  - {name: "1.0", revision: 0x00010000}
  - {name: "2.0", revision: 0x00020000}

communication:
  sdo_block: false
  pdo: {max_entries: 4, no_rtr_bit_required: true, transmission_types: [1, 255], inhibit_time_unit_us: 1000}
  store: {write: {0x2003: 0x5A5A}, confirm: {0x2001: 1}, timeout_ms: 3000}
  bit_rate: {entry: 0x2003, codes: {1000: 0, 500: 2}, activation: reset_node}

standard:
  0x1014:
  0x1018: {subs: [1..3]}
  0x1400: {subs: [1, 2], entries: {2: {default: 255}}}
  0x1600: {subs: [1..2], maps: [0x6040, 0x2000]}
  0x6040:
  0x6041: {bits: {15: primed}}
  0x6064:

objects:
  0x2000:
    name: Flow
    aliases: [FLOW_RATE]
    description: The flow to keep up.
    type: u16
    access: rw
    pdo: both
    unit: ml/min
    scale: 0.1
    default: 100
    min: 10
    max: 5000
    writable: while_disabled
    corrected: {reason: The table gives 500., section: "4.2"}
  0x2001:
    name: Valve
    type: i8
    access: rw
    pdo: both
    default: 0
    allowed: named
    values: {-1: reverse, 0: closed, 1: {name: open, description: Fully open.}}
  0x2002:
    name: Switches
    type: u16
    access: rw
    pdo: both
    bits:
      0: left
      1: right
      4..5: {name: filter, values: {0: off, 1: short, 2: long}}
      8..10: retries
  0x2003: {name: Command, type: u16, access: wo, unverified: {reason: Only an example shows it.}}
  0x2004: {name: Dry, type: bool, access: ro, pdo: tpdo, since: "2.0"}
  0x2100:
    name: Temperatures
    aliases: [sensors]
    kind: array
    type: i16
    access: ro
    pdo: tpdo
    entries:
      1: {name: Winding, aliases: [MOTOR]}
      3: {name: Board, access: rw}

faults:
  - {code: 0xFF01, vendor_byte: 2, label: E02, name: Ran dry, remedy: Fill the tank.}
presets:
  gentle: {description: For foaming liquids., values: {0x2000: 300, 0x2001: -1}}
pdo_layouts:
  compact:
    direction: tpdo
    entries: [{entry: 0x2002, bits: 2}, {padding: 8}, {entry: "0x2100:1", bits: 12}, 0x2001]
