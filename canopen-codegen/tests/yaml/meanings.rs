//! Enums, bits, faults and presets.

use canopen_codegen::{
    Description, Loader,
    model::{Address, TypeKind, Value},
};

use crate::fixture::{EVERY_KEY, all_refused, entry, int, load};

fn values(description: &Description, index: u16) -> Vec<(i128, &str)> {
    let name = entry(description, index, 0).meaning.as_ref().unwrap();
    let TypeKind::Enum(values) = &description.types[name].kind else {
        panic!("{name} is no enum");
    };
    values.iter().map(|own| (own.value, &*own.name)).collect()
}

#[test]
fn on_off_and_no_stay_names() {
    let pump = Loader::new()
        .load_text("a.yaml", EVERY_KEY)
        .unwrap()
        .description;
    assert_eq!(values(&pump, 0x2001), [(0, "off"), (1, "on"), (2, "no")]);
    assert_eq!(entry(&pump, 0x2001, 0).default, int(0));

    for name in [
        "on", "Off", "NO", "yes", "y", "true", "null", "1.10", "0x10", "1e3", "12:30",
    ] {
        let device = load(&format!(
            "objects:\n  0x2000: {{name: {name}, type: u8, access: rw}}"
        ));
        assert_eq!(entry(&device, 0x2000, 0).name, name);
    }
}

#[test]
fn a_field_has_its_place_and_its_values() {
    let pump = Loader::new()
        .load_text("a.yaml", EVERY_KEY)
        .unwrap()
        .description;
    let TypeKind::Bits(fields) = &pump.types["Switches"].kind else {
        panic!("no bits");
    };
    let facts = fields
        .iter()
        .map(|own| (&*own.name, own.offset, own.width, own.values.len()));
    assert_eq!(
        facts.collect::<Vec<_>>(),
        [("left", 0, 1, 0), ("valve", 4, 2, 3)]
    );
}

#[test]
fn a_word_is_a_name_before_it_is_a_number_or_none() {
    for (default, number) in [
        ("each", 1),
        ("none", 2),
        ("true", 0),
        ("250", 250),
        ("10k", 4),
    ] {
        let values = "{0: true, 1: each, 2: none, 3: 250, 4: 10k}";
        let keys = format!("name: A, type: u16, access: rw, values: {values}, max: none");
        let device = load(&format!(
            "objects: {{0x2000: {{{keys}, default: {default}}}}}"
        ));
        let entry = entry(&device, 0x2000, 0);
        assert_eq!(
            (&entry.default, &entry.high),
            (&int(number), &None),
            "{default}"
        );
    }
}

#[test]
fn a_type_on_an_entry_is_named_after_it() {
    let device = load(
        "
objects:
  0x2000..0x2001: {name: 'Input {n} level', type: u8, access: rw, values: {1: high, 0: low}}
  0x2010: {name: Mode, type: i8, access: rw, values: {-1: back}}
  0x2011: {name: Mode, type: i8, access: rw, values: {1: forth}}",
    );
    let names: Vec<_> = device.types.keys().collect();
    assert_eq!(names, ["InputLevel", "Mode2010", "Mode2011"]);
    assert_eq!(values(&device, 0x2001), [(0, "low"), (1, "high")]);
    assert_eq!(values(&device, 0x2010), [(-1, "back")]);
}

#[test]
fn names_clash_only_where_their_rust_names_would() {
    let names = "{0: 1.5 ms, 1: 15 ms, 2: 停止, 3: 运行}";
    let device = load(&format!(
        "objects: {{0x2000: {{name: A, type: u8, access: rw, values: {names}}}}}"
    ));
    assert_eq!(
        values(&device, 0x2000),
        [(0, "1.5 ms"), (1, "15 ms"), (2, "停止"), (3, "运行")]
    );
}

#[test]
fn faults_and_presets_keep_their_order() {
    let pump = Loader::new()
        .load_text("a.yaml", EVERY_KEY)
        .unwrap()
        .description;
    let keys = pump
        .faults
        .iter()
        .map(|own| (own.code, own.vendor_byte, own.number, own.label.as_deref()));
    assert_eq!(
        keys.collect::<Vec<_>>(),
        [
            (Some(0x3210), None, None, None),
            (Some(0xFF01), Some(2), None, None),
            (None, None, Some(3), Some("E03")),
        ]
    );
    assert_eq!(pump.faults[0].remedy.as_deref(), Some("Brake gently."));
    let writes = pump.presets[0]
        .values
        .iter()
        .map(|own| (own.address, own.value.clone()));
    assert_eq!(
        writes.collect::<Vec<_>>(),
        [
            (Address::new(0x2004, 0), Value::Real(2.5)),
            (Address::new(0x2000, 0), Value::Integer(50)),
        ]
    );
}

#[test]
fn a_faulty_enum_or_set_of_bits_is_refused() {
    all_refused(
        "types: {Valve: {values: {0: shut, 5: open}}}
objects:\n 0x2000:\n  name: A\n  type: u8\n  access: rw",
        "
  bits:
    0..3: speed
    3: fast
=> overlapping-bits: `fast` overlaps `speed` of line 9 at bit 3

  bits: {7..8: wide}
=> invalid-value: 2000h:00 is of type u8, but `wide` reaches bit 8

  bits: {64: far}
=> invalid-value: there is no bit 64: the widest type has 64

  bits: {0..1: {name: valve, values: Valve}}
=> invalid-value: the value 5 does not fit the 2 bits of `valve`

  values: {-1: back}
=> invalid-value: 2000h:00 is of type u8, but `back` is -1

  values: {10: a, 0x0A: b}
=> repeated-key: the value 10 is repeated (it is also on line 8)

  values: {0: half open, 1: HalfOpen}
=> name-clash: `HalfOpen` and `half open` on line 8 both become `HalfOpen` in Rust (give one of them another name)

  values: {0: '?'}
=> invalid-value: the name `?` needs a letter or a digit

  values: Valev
=> no-such-type: there is no type `Valev` (did you mean `Valve`?)

  bits: Valve
=> no-such-type: `Valve` is an enum (refer to it with `values`)

  values: Valve #!
  bits: {0: a}
=> misplaced-key: an entry has `values` or `bits`, not both

  values: Valve
  default: opne
=> invalid-value: type u8 takes a whole number, not `opne` (did you mean `open`?)",
    );
}

#[test]
fn a_faulty_fault_or_preset_is_refused() {
    all_refused(
        "objects:
  0x2000: {name: Gain, type: u8, access: rw, max: 9}
  0x2100: {name: Load, type: u8, access: ro}",
        "
faults: [{name: Hot}]
=> missing-key: a fault needs a `code`, a `number` or a `label`

faults: [{name: Hot, vendor_byte: 1}]
=> missing-key: `vendor_byte` needs a `code`

faults: [{code: 0x10000, name: Hot}]
=> invalid-value: expected a whole number from 0 to 65535, found `0x10000`

faults:
  - {code: 0x4210, name: Hot}
  - {code: 4210h, name: Cold}
=> repeated-key: this fault is repeated (it is also on line 6)

presets: {fast: {values: {0x2000: 10}}}
=> out-of-limits: the value 10 is above the maximum 9 of 2000h:00

presets: {fast: {values: {0x2100: 1}}}
=> wrong-access: 2100h:00 is ro and cannot be written

presets: {fast: {values: {0x2001: 1}}}
=> no-such-entry: there is no 2001h:00 (did you mean 2000h, `Gain`?)

presets: {fast: {values: {0x2000: 1, 2000h: 2}}}
=> repeated-key: 2000h:00 is repeated (it is also on line 5)

types: {Empty: {description: Nothing.}}
=> missing-key: a type has either `values` or `bits`",
    );
}
