# Every key and every word of version 1 of the format, as released.
version: 1
name: press
base: {file: base.yaml, variant: heated, revision: a}

device:
  vendor: Example
  product: P-1
  order_code: 0042
  description: A servo press.
  manual: P-1 Manual
  profile: 402
  identity: {vendor_id: 0x77, product_code: 9, revision: 0x00010000}
  node_id: 5
  bit_rate: 500
  node_name: Left press
  serial_number: 1234
  dummy_usage: [u8, i16]

communication:
  sdo_block: true
  lss: true
  bit_rates: [250, 500]
  error_history: vendor_numbers
  pdo:
    max_entries: 4
    granularity: 8
    no_rtr_bit_required: true
    transmission_types: [1..2, 255]
    inhibit_time_unit_us: 1000
    remapping: pre_operational
  store: {write: {0x3000: 1}, confirm: {0x3001: 2}, timeout_ms: 3000}
  restore: {write: {0x3000: 3}}
  node_id: {entry: 0x3002, store: {write: {0x3000: 4}}, activation: reset_node, note: Switch 1 off.}
  bit_rate:
    entry: 0x3003
    codes: {250: 3, 500: 2}
    store: {write: {0x3000: 5}}
    activation: power_cycle
    note: Switch 2 off.

drive:
  modes: [pp, vl, pv, pt, hm, ip, csp, csv, cst]
  electronic_axle: -1
  homing_methods: [-3..-2, 35]
  homing_to_block: {-2: positive, -3: negative}
  units:
    position: counts
    velocity: rpm
    acceleration: rpm/s
    counts_per_revolution:
      - {entry: 0x2010}
      - {full_steps: 0x2011, exponent: 0x2012}
      - factor_group
      - {fixed: 4096}
    rates_require: {0x2013: 181}
  position_window: {window: 0x2014, time: 0x2015}
  limit_switches_off: {0x2016: 3}
  homing_required: 0x2017
  velocity_ramp_time: 0x2018
  homing_ramp_time: 0x2019
  velocity_rpdo: 1
  quirks:
    - no_mode_rewrite
    - no_change_immediately
    - queue_overwrites
    - halt_drops_set_point
    - symmetric_velocity_ramp
    - no_halt_in_homing
    - no_homing_error_bit
    - target_write_ends_homing
    - nmt_stop_faults
    - software_limits_need_homing
    - no_software_limits_in_velocity

types:
  Ram:
    description: What the ram does.
    values:
      0: rest
      1: {name: strike, description: One stroke., command: true}
  Guards:
    bits:
      0: door
      4..5: {name: curtain, description: The light curtain., values: {0: off, 2: muted}}

standard:
  0x1018: {subs: [1..3]}
  0x1400:
  0x1600: {subs: [1..2], maps: [0x6040, 0x607A]}
  0x1800:
  0x1A00: {subs: [1], entries: {0: {default: 1}, 1: {default: 0x30010010}}, usable: false}
  0x6040..0x6041:
  0x607A:

correct:
  0x2000:
    name: Oil temperature
    type: i16
    was: {name: Temp, type: u16, access: ro, default: 7}
    corrected: {reason: It goes below zero., section: "4.2"}

remove: [0x2001]

objects:
  0x2002:
    name: Force
    rust_name: Press force
    aliases: [LOAD]
    description: At the ram.
    type: u16
    access: rw
    pdo: both
    default: 100
    configured: 200
    min: 10
    max: 5000
    unit: N
    scale: 1/4
    refuse_download: true
    refuse_scan: true
    section: "4.10"
    unverified: {reason: The unit is a guess., section: "4.11"}
  0x2003: {name: Test pulse, kind: variable, type: u8, access: wo, until: "1"}
  0x200A: {name: Strokes, type: u32, access: ro, since: "2"}
  0x200B: {name: Gain, type: f32, access: rw, advisory_min: -1.5, advisory_max: 2.5}
  0x200C: {name: Ram, type: u8, access: rw, values: Ram, default: rest}
  0x200D: {name: Guards, type: u8, access: ro, pdo: tpdo, bits: Guards}
  0x200E: {name: Identifier, type: u32, access: rw, default: $NODEID+0x180}
  0x2010..0x2019: {name: "Setting {n}", type: u16, access: rw, default: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]}
  0x2100:
    name: Types
    kind: record
    access: rw
    entries:
      1: {name: As bool, type: bool}
      2: {name: As u8, type: u8}
      3: {name: As u16, type: u16}
      4: {name: As u24, type: u24}
      5: {name: As u32, type: u32}
      6: {name: As u40, type: u40}
      7: {name: As u48, type: u48}
      8: {name: As u56, type: u56}
      9: {name: As u64, type: u64}
      10: {name: As i8, type: i8}
      11: {name: As i16, type: i16}
      12: {name: As i24, type: i24}
      13: {name: As i32, type: i32}
      14: {name: As i40, type: i40}
      15: {name: As i48, type: i48}
      16: {name: As i56, type: i56}
      17: {name: As i64, type: i64}
      18: {name: As f32, type: f32}
      19: {name: As f64, type: f64}
      20: {name: As string, type: string}
      21: {name: As unicode, type: unicode}
      22: {name: As octets, type: octets}
      23: {name: As domain, type: domain}
      24: {name: As time_of_day, type: time_of_day}
      25: {name: As time_difference, type: time_difference}
  0x2101:
    name: Words
    kind: array
    type: u8
    entries:
      1: {access: ro, pdo: tpdo}
      2: {access: wo, pdo: rpdo, role: command, writable: always, effect: immediately}
      3: {access: rw, pdo: none, role: setting, writable: while_disabled, effect: at_standstill}
      4: {access: rwr, role: set_point, writable: switch_on_disabled, effect: after_disable}
      5: {access: rww, role: calibration, writable: pre_operational, effect: after_restart}
      6: {access: const}
      7: {access: rw, role: node_id}
      8: {access: rw, role: bit_rate}
  0x3000: {name: Command, type: u16, access: wo}
  0x3001: {name: Command status, type: u16, access: ro}
  0x3002..0x3003: {name: "Bus setting {i}", type: u8, access: rw}

faults:
  - code: 0xFF01
    vendor_byte: 2
    number: 3
    label: E03
    name: Overload
    description: Too much force.
    remedy: Clear the die.
    corrected: {reason: Printed as E04.}
    unverified: {reason: Never seen.}

presets:
  gentle: {description: For foil., values: {0x2002: 50, 0x200B: 0.5}}

pdo_layouts:
  feedback:
    description: Status and force.
    direction: tpdo
    entries: [0x6041, {padding: 8}, {entry: 0x2002, bits: 8}]

revisions:
  - {name: "1", revision: 0x00010001}
  - name: "2"
    revision: 0x00020000
    base: {file: base.yaml, variant: heated, revision: b}
    device: {manual: P-1 Manual 2}
    standard: {0x1017: }
    objects: {0x2020: {name: Counter, type: u8, access: ro}}
    correct: {0x2004: {default: 4}}
    remove: [0x2005]
    communication: {error_history: emergency_codes, pdo: {remapping: any_state}}
    drive: {electronic_axle: -2}
    faults: [{code: 0x3210, name: Overvoltage}]
    presets: {hard: {values: {0x2002: 4000}}}
    pdo_layouts: {target: {direction: rpdo, entries: [0x607A]}}

variants:
  wide:
    name: wide-press
    device: {product: P-1W}
    standard: {0x1001: }
    objects: {0x2021: {name: Width, type: u8, access: ro}}
    correct: {0x2006: {default: 6}}
    remove: [0x2007]
    communication: {pdo: {remapping: fixed}}
    drive: {electronic_axle: -3}
    faults: [{code: 0x4210, name: Too hot}]
    presets: {idle: {values: {0x2002: 10}}}
    pdo_layouts: {guard_state: {direction: tpdo, entries: [0x200D]}}
  plain: {}
  counts: {drive: {units: {position: counts, velocity: counts/s, acceleration: counts/s2}}}
  nm: {drive: {units: {position: nm, velocity: um/s, acceleration: mm/s2}}}
  um: {drive: {units: {position: um, velocity: mm/s, acceleration: nm/s2}}}
  mm: {drive: {units: {position: mm, velocity: nm/s, acceleration: um/s2}}}
