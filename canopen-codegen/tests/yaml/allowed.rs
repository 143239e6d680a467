//! The entry key `allowed`.

use canopen_codegen::Loader;
use canopen_codegen::model::Value;

use crate::fixture::{all_refused, entry, load, load_beside, versioned};

const OBJECTS: &str = "objects:
  0x2000: {name: Off time, type: u8, access: rw, allowed: [9..15, 0, 2..8, 4]}
  0x2001: {name: Unit, type: u8, access: rw, values: {0: raw, 181: steps}, allowed: named}
  0x2002: {name: Filter, type: u8, access: rw, values: {0: off, 2: long}}";

#[test]
fn a_list_or_an_enum_says_what_may_be_written() {
    let device = load(OBJECTS);
    assert_eq!(entry(&device, 0x2000, 0).allowed, [0..=0, 2..=15]);
    assert_eq!(entry(&device, 0x2001, 0).allowed_text(), "0, 181");
    let takes_1 = [0x2000, 0x2001, 0x2002].map(|i| entry(&device, i, 0).allows(&Value::Integer(1)));
    assert_eq!(takes_1, [false, false, true]);
    assert!(device.to_markdown().contains("Takes only 0, 2 to 15."));
    let again = Loader::new()
        .load_text("test.yaml", device.to_yaml())
        .unwrap();
    assert_eq!(again.description, device);
}

#[test]
fn a_file_on_top_can_widen_or_open_it() {
    let base = versioned(OBJECTS);
    let allowed = |correction: &str, index| {
        let body = format!("base: base.yaml\ncorrect: {{{index:#X}: {correction}}}");
        let loaded = load_beside(&Loader::new(), &[("base.yaml", &base)], &body).unwrap();
        entry(&loaded.description, index, 0).allowed_text()
    };
    assert_eq!(allowed("{allowed: any}", 0x2000), "");
    assert_eq!(allowed("{values: {0: raw, 7: rpm}}", 0x2001), "0, 7");
    assert_eq!(allowed("{values: none}", 0x2001), "");
}

#[test]
fn mistakes_are_refused() {
    all_refused(
        OBJECTS,
        "
  0x2003: {name: A, type: u8, access: rw, allowed: named}
=> invalid-value: 2003h:00 has no enum that names all its values (list the numbers, as in `allowed: [0, 2..15]`)

  0x2003: {name: A, type: u8, access: rw, allowed: [1..256]}
=> invalid-value: 2003h:00 is of type u8, so 256 cannot be allowed

  0x2003: {name: A, type: u8, access: rw, allowed: []}
=> invalid-value: no value is allowed: state `access: ro`, or `allowed: any`

presets: {a: {values: {0x2000: 1}}}
=> out-of-limits: the value 1 is not allowed: 2000h:00 takes 0, 2 to 15
",
    );
}
