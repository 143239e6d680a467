//! `CompactSubObj` and `CompactPDO`.

use canopen_codegen::model::{Access, DataType::*, Value};

use crate::sample::*;

fn array(count: &str) -> std::string::String {
    let keys = format!("ObjectType=8\nCompactSubObj={count}\nDefaultValue=7");
    section("2000", I16, &keys).replace("Entry 2000", "Gain")
}

#[test]
fn a_compact_array_is_expanded() {
    let loaded = load(array("0x3"));
    assert_eq!(loaded.subs(0x2000), [0, 1, 2, 3]);
    let count = loaded.at(0x2000, 0);
    assert_eq!(
        (count.data_type, count.access, &count.default),
        (U8, Access::Ro, &integer(3))
    );
    let last = loaded.at(0x2000, 3);
    assert_eq!(
        (last.name.as_str(), last.data_type, &last.default),
        ("Gain3", I16, &integer(7))
    );
    assert!(loaded.warnings.is_empty());
}

#[test]
fn names_and_values_go_by_decimal_sub_index() {
    let lists =
        "[2000Name]\nNrOfEntries=1\n10=Tenth\n[2000value]\nNrOfEntries=2\n0x2=-1\n010=0xFFFE";
    let loaded = load(array("16") + lists);
    assert_eq!(loaded.at(0x2000, 10).name, "Tenth");
    assert_eq!(loaded.at(0x2000, 16).name, "Gain16");
    let configured = [1, 2, 10].map(|sub| loaded.at(0x2000, sub).configured.clone());
    assert_eq!(configured, [None, integer(-1), integer(-2)]);
    assert!(loaded.warnings.is_empty());
}

#[test]
fn a_value_for_no_sub_entry_is_reported() {
    let loaded = load(array("2") + "[2000Value]\n3=1\nx=1");
    assert_eq!(loaded.subs(0x2000), [0, 1, 2]);
    assert_eq!(loaded.codes(), ["stray-line"; 2]);
}

#[test]
fn a_sub_entry_that_is_spelled_out_wins() {
    let loaded = load(array("2") + &section("2000sub2", U32, ""));
    assert_eq!(
        [1, 2].map(|sub| loaded.at(0x2000, sub).data_type),
        [I16, U32]
    );
}

#[test]
fn a_count_of_zero_is_no_compact_form() {
    let loaded = load(section("2000", U8, "CompactSubObj=0"));
    assert_eq!(loaded.at(0x2000, 0).name, "Entry 2000");
}

#[test]
fn compact_pdos_get_the_predefined_identifiers() {
    let info = "[DeviceInfo]\nCompactPDO=0x13\nNrOfRXPDO=1\nNrOfTXPDO=5\nGranularity=8\n";
    let loaded = load(info.to_owned() + &section("2000", U8, ""));
    assert_eq!(loaded.subs(0x1400), [0, 1, 2, 5]);
    assert_eq!(loaded.subs(0x1A04).len(), 9);
    assert_eq!(
        loaded.at(0x1400, 1).default,
        Some(Value::NodeRelative(0x200))
    );
    assert_eq!(
        loaded.at(0x1803, 1).default,
        Some(Value::NodeRelative(0x480))
    );
    assert_eq!(loaded.at(0x1804, 1).default, integer(0x8000_0000));
    assert_eq!(loaded.description.objects.len(), 1 + 2 * 6);
}

#[test]
fn pdos_that_are_spelled_out_are_not_made_again() {
    let spelled = record(0x1405, &[(U8, "1"), (U32, "0x333")]) + &record(0x1605, &[(U8, "0")]);
    let loaded = load(format!(
        "[DeviceInfo]\nCompactPDO=3\nNrOfRXPDO=1\n{spelled}"
    ));
    assert_eq!(loaded.description, load(spelled).description);
}
