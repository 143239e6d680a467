//! Variables, groups, runs and the values of entries.

use canopen_codegen::{
    Loader,
    model::{Access, DataType, Effect, Mappable, Note, ObjectKind, Role, Unit, Value, Writable},
};

use crate::fixture::{EVERY_KEY, all_refused, entry, int, load, subs};

#[test]
fn every_entry_key_reaches_the_model() {
    let loaded = Loader::new().strict(true).load_text("a.yaml", EVERY_KEY);
    let pump = loaded.unwrap().description;
    let flow = entry(&pump, 0x2000, 0);
    assert_eq!(
        (&*flow.name, flow.rust_name.as_deref()),
        ("Flow", Some("Flow rate"))
    );
    assert_eq!(flow.aliases, ["FLOW"]);
    assert_eq!(
        flow.description.as_deref(),
        Some("The volume to deliver in a minute.")
    );
    assert_eq!(
        (flow.data_type, flow.access, flow.mappable),
        (DataType::U16, Access::Rw, Mappable::Both)
    );
    assert_eq!((&flow.default, &flow.configured), (&int(100), &int(200)));
    assert_eq!((&flow.low, flow.low_enforced), (&int(10), true));
    assert_eq!((&flow.high, flow.high_enforced), (&int(5000), false));
    assert_eq!(flow.unit, Some(Unit::new("ml/min", 0.1)));
    assert_eq!(
        (flow.writable, flow.effect),
        (Writable::WhileDisabled, Effect::AfterRestart)
    );
    assert_eq!(flow.role, Some(Role::SetPoint));
    assert!(flow.refuse_download && flow.refuse_scan);
    assert_eq!(flow.section.as_deref(), Some("4.10"));
    let reason = "Printed as signed.";
    assert_eq!(flow.corrected, Some(Note::new(reason, Some("4.2".into()))));
    assert_eq!(
        flow.unverified.as_ref().unwrap().reason,
        "The unit is a guess."
    );
}

#[test]
fn a_group_shares_its_keys_and_counts_its_entries() {
    let device = load(
        "
objects:
  0x2100:
    name: Temperatures
    description: Of the group alone.
    kind: array
    type: i16
    access: ro
    unit: °C
    scale: 0.1
    entries:
      1..2: {name: 'Winding {n}'}
      3: {type: u8, unit: K}
      0x10: {name: Board}",
    );
    assert_eq!(device.objects[&0x2100].kind, ObjectKind::Array);
    assert_eq!(subs(&device, 0x2100), [0, 1, 2, 3, 16]);
    let at = |sub| entry(&device, 0x2100, sub);
    assert_eq!(
        (at(0).data_type, at(0).access, &at(0).default),
        (DataType::U8, Access::Ro, &int(16))
    );
    assert_eq!(at(0).unit, None);
    assert_eq!(
        (&*at(2).name, at(2).data_type),
        ("Winding 2", DataType::I16)
    );
    assert_eq!(
        (at(2).unit.as_ref().unwrap().scale, &at(2).description),
        (0.1, &None)
    );
    assert_eq!(
        (&*at(3).name, at(3).data_type),
        ("Temperatures 3", DataType::U8)
    );
    assert_eq!(at(3).unit, Some(Unit::new("K", 1.0)));
}

#[test]
fn sub_index_0_can_be_given_or_removed() {
    let device = load(
        "
objects:
  0x2000..0x2001:
    {name: A, kind: record, type: u8, access: rw, entries: {1: {name: B}}}
  0x2002:
    {name: C, kind: record, entries: {0: {name: Used, type: u16, access: rw}}}
remove: [0x2001:0]",
    );
    assert_eq!(
        (subs(&device, 0x2000), subs(&device, 0x2001)),
        (vec![0, 1], vec![1])
    );
    let own = entry(&device, 0x2002, 0);
    assert_eq!(
        (&*own.name, own.data_type, &own.default),
        ("Used", DataType::U16, &None)
    );
}

#[test]
fn runs_count_along_and_an_entrys_run_goes_first() {
    let device = load(
        "
objects:
  0x2009..0x200B: {name: 'Input {n}', description: 'Pin {i}.', type: u8, access: rw, default: [7, none, 9]}
  0x2100..0x2101:
    name: Path {n}
    kind: record
    type: u8
    access: rw
    entries: {1: {name: 'Speed of path {n}'}, 2..3: {name: 'Point {n}', default: '{i}'}}",
    );
    let last = entry(&device, 0x200B, 0);
    assert_eq!(
        (&*last.name, last.description.as_deref()),
        ("Input 3", Some("Pin 2."))
    );
    let defaults = [0x2009, 0x200A, 0x200B].map(|index| entry(&device, index, 0).default.clone());
    assert_eq!(defaults, [int(7), None, int(9)]);
    assert_eq!(device.objects[&0x2101].name, "Path 2");
    assert_eq!(entry(&device, 0x2101, 1).name, "Speed of path 2");
    assert_eq!(entry(&device, 0x2101, 2).name, "Point 1");
    assert_eq!(entry(&device, 0x2100, 3).default, int(1));
}

#[test]
fn a_value_is_read_by_the_type_of_its_entry() {
    for (data_type, text, value) in [
        ("bool", "true", int(1)),
        ("i8", "-0x80", int(-128)),
        ("u8", "010", int(10)),
        ("u8", "0b101", int(5)),
        ("u8", "FFh", int(255)),
        ("u32", "1_000_000", int(1_000_000)),
        ("u64", "0xFFFFFFFFFFFFFFFF", int(u64::MAX.into())),
        ("i64", "-9223372036854775808", int(i64::MIN.into())),
        ("u32", "$NODEID", Some(Value::NodeRelative(0))),
        ("u32", "$NODEID + 0x180", Some(Value::NodeRelative(0x180))),
        ("u32", "180h+$NodeId", Some(Value::NodeRelative(0x180))),
        ("f32", "3", Some(Value::Real(3.0))),
        ("f64", "-1.5e-3", Some(Value::Real(-0.0015))),
        ("string", "1.10", Some(Value::Text("1.10".into()))),
        ("string", "'none'", Some(Value::Text("none".into()))),
        ("string", "none", None),
        ("octets", "01 ff", Some(Value::Bytes(vec![1, 255]))),
    ] {
        let keys = format!("name: A, type: {data_type}, access: rw, default: {text}");
        let device = load(&format!("objects: {{0x2000: {{{keys}}}}}"));
        assert_eq!(entry(&device, 0x2000, 0).default, value, "{keys}");
    }
}

#[test]
fn a_scale_may_be_a_fraction_and_needs_no_unit() {
    let device = load("objects: {0x2000: {name: A, type: u8, access: rw, scale: 1/256}}");
    let unit = Unit::new("", 0.003_906_25);
    assert_eq!(entry(&device, 0x2000, 0).unit, Some(unit));
}

#[test]
fn a_value_that_its_entry_cannot_have_is_refused() {
    all_refused(
        "objects:\n 0x2000:\n  name: A\n  access: rw",
        "
  type: u8
  max: 10
  default: 11
=> out-of-limits: the default 11 of 2000h:00 is above its max 10

  type: f32
  min: 0.5
  default: 0.25
=> out-of-limits: the default 0.25 of 2000h:00 is below its min 0.5

  type: u8
  min: 5 #!
  max: 4
=> out-of-limits: the minimum 5 of 2000h:00 is above its maximum 4

  type: u8
  default: 256
=> invalid-value: the default 256 does not fit 2000h:00, which is of type u8 (u8 holds 0 to 255)

  type: i16
  min: 0x8000
=> invalid-value: the min 32768 does not fit 2000h:00, which is of type i16 (as i16, these bits are -32768)

  type: f32
  default: 1e39
=> invalid-value: the default 1000000000000000000000000000000000000000 does not fit 2000h:00, which is of type f32

  type: u16
  default: 2.5
=> invalid-value: type u16 takes a whole number, not `2.5` (values are in counts, as on the wire, before `scale`)

  type: u16
  default: 1,000
=> invalid-value: type u16 takes a whole number, not `1,000`

  type: f32
  default: 0x3F800000
=> invalid-value: type f32 takes a decimal number, not `0x3F800000`

  type: f32
  max: .nan
=> invalid-value: a limit must be a number

  type: octets
  default: 123
=> invalid-value: type octets takes pairs of hex digits such as `01 FF`, not `123`

  type: string
  max: 8
=> invalid-value: 2000h:00 is of type string, which has no limits

  type: u8
  default: [1, 2]
=> invalid-value: only a run takes a list of values

  type: u8
  min: 1
  advisory_min: 2
=> repeated-key: a limit is enforced or advisory, not both

  type: u8
  scale: 0
=> invalid-value: expected a number other than 0, such as `0.1` or `1/256`, found `0`",
    );
}

#[test]
fn a_malformed_object_is_refused() {
    all_refused(
        "objects:",
        "
  0x2000: {name: A}
=> missing-key: 2000h:00 needs `type` and `access`

  0x6040:
=> missing-key: 6040h:00 needs `name` and `type` and `access` (under `standard`, this index brings them with it)

  0x0007: {name: A, type: u8, access: rw}
=> invalid-value: 0007h is not an object: they start at 1000h

  0x2000: {name: A, entries: {1: {name: B, type: u8, access: rw}}}
=> missing-key: 2000h needs `kind: array` or `kind: record` for its entries

  0x2000: {name: A, kind: record}
=> missing-key: 2000h needs `entries`

  0x2000: {name: A, kind: variable, entries: {}}
=> misplaced-key: 2000h is a variable, so it has no entries (put the keys directly under its index)

  0x2000: {name: A, kind: array, type: u8, access: rw, entries: {1: {kind: array}}}
=> misplaced-key: `kind` belongs to an object, not to one of its entries

  0x2000: {name: A, type: u8, access: rw, subs: [1]}
=> misplaced-key: `subs` belongs under `standard`; list `entries` here, or `remove` some

  0x2000: {name: A, type: u8, access: rw, was: {type: i8}}
=> misplaced-key: `was` belongs under `correct`

  0x2000..0x2002: {name: A, type: u8, access: rw, default: [1, 2]}
=> invalid-value: the run has 3 members, but the list has 2 values

  0x2003..0x2000: {name: A, type: u8, access: rw}
=> invalid-value: the run `0x2003..0x2000` goes backwards

  0x2000..0x2003: {name: A, type: u8, access: rw}
  2002h: {name: B, type: u8, access: rw}
=> repeated-key: 2002h is repeated (it is also on line 3)

  0x2000: {name: A, kind: array, type: u8, access: rw, entries: {1..3: {}, 0x02: {}}}
=> repeated-key: sub-index 2 is repeated (it is also on line 3)

  0x2000: {name: A, kind: array, type: u8, access: rw, entries: {256: {}}}
=> invalid-value: expected a whole number from 0 to 255, found `256`",
    );
}
