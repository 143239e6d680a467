# Uses every key of the format that a file without a base can.
version: 1
name: pump

device:
  vendor: Müller Antriebe
  product: PD-10
  order_code: 0042
  description: Servo for dosing pumps.
  manual: PD-10 Manual
  profile: 402
  identity: {vendor_id: 0x286, product_code: 10, revision: 0x00010002}
  node_id: 5
  bit_rate: 500
  node_name: Left pump
  serial_number: 77
  dummy_usage: [u8, u16]

revisions:
  - {name: 1.9}
  - {name: 1.10}

communication:
  sdo_block: false
  lss: true
  bit_rates: [125, 500]
  error_history: vendor_numbers
  pdo:
    max_entries: 4
    granularity: 8
    no_rtr_bit_required: true
    transmission_types: [1..3, 255]
    inhibit_time_unit_us: 1000
    remapping: pre_operational
  store:
    write: {0x3000: 0x5A5A}
    confirm: {0x3001: 0x5555}
    timeout_ms: 3000
  restore:
    write: {0x3000: 1}
  node_id:
    entry: 0x3002
    store: {write: {0x3000: 2}}
    activation: reset_node
    note: The switches must be at 0.
  bit_rate:
    entry: 0x3003
    codes: {500: 2, 125: 4}

drive:
  modes: [pp, pv, hm]
  electronic_axle: -1
  homing_methods: [-2, 17..19, 35]
  homing_to_block: {-2: negative}
  units:
    position: um
    velocity: mm/s
    acceleration: rpm/s
    counts_per_revolution:
      - {entry: 0x2010}
      - {full_steps: 0x2011, exponent: 0x2012}
      - factor_group
      - {fixed: 4096}
    rates_require: {0x2013: 181}
  position_window: {window: 0x2010, time: 0x2011}
  limit_switches_off: {0x2012: 3}
  homing_required: 0x2013
  velocity_ramp_time: 0x2010
  homing_ramp_time: 0x2011
  velocity_rpdo: 1
  quirks: [no_mode_rewrite, nmt_stop_faults]

types:
  Valve:
    description: What the valve does.
    values:
      0: off
      1: on
      2: {name: no, description: Normally open.}
  Switches:
    bits:
      0: left
      4..5: {name: valve, description: The second valve., values: Valve}

standard:
  0x1018: {subs: [1..3]}
  0x1400:
  0x1600: {subs: [1..4], maps: [0x6040, 0x607A]}
  0x6040:
  0x6041:
  0x607A: {min: -1000, max: 1000}

objects:
  0x2000:
    name: Flow
    rust_name: Flow rate
    aliases: [FLOW]
    description: >-
      The volume to deliver
      in a minute.
    type: u16
    access: rw
    pdo: both
    default: 100
    configured: 200
    min: 10
    advisory_max: 5000
    unit: ml/min
    scale: 0.1
    writable: while_disabled
    effect: after_restart
    role: set_point
    refuse_download: true
    refuse_scan: true
    section: 4.10
    corrected: {reason: Printed as signed., section: 4.2}
    unverified: {reason: The unit is a guess.}
  0x2001: {name: Valve, type: u8, access: rw, values: Valve, default: off, since: 1.10}
  0x2002: {name: Switches, type: u8, access: ro, pdo: tpdo, bits: Switches}
  0x2003: {name: Old gain, type: u8, access: rw, until: 1.9}
  0x2004: {name: Gain, type: f32, access: rw, default: 0.1, advisory_min: -1.5e3}
  0x2005: {name: Key, type: octets, access: rw, default: 01 FF}
  0x2010..0x2013: {name: "Setting {n}", type: u16, access: rw, default: [1, 2, 3, 4]}
  0x2100:
    name: Temperatures
    kind: array
    type: i16
    access: ro
    unit: °C
    entries:
      1..2: {name: "Winding {n}"}
      10: {name: Board}
  0x3000: {name: Command, type: u16, access: wo}
  0x3001: {name: Command status, type: u16, access: ro}
  0x3002: {name: Node id, type: u8, access: rw}
  0x3003: {name: Bit rate, type: u8, access: rw}

faults:
  - {code: 0x3210, name: Overvoltage, description: Too high., remedy: Brake gently.}
  - {code: 0xFF01, vendor_byte: 2, name: Right switch, corrected: {reason: Printed as 3.}}
  - {number: 3, label: E03, name: Dry run, unverified: {reason: It has no code.}}

presets:
  thick fluid:
    description: For oil.
    values: {0x2004: 2.5, 0x2000: 50}

pdo_layouts:
  feedback:
    description: Status and flow.
    direction: tpdo
    entries: [0x6041, {padding: 8}, {entry: 0x2000, bits: 8}]
