//! Modular devices, from the modules that a DCF lists.

use canopen_codegen::{
    model::{Address, DataType::*, Mappable, ObjectKind},
    names::Names,
};

use crate::sample::*;

const COUPLER: &str = include_str!("coupler.eds");

fn connected(modules: &[u8]) -> std::string::String {
    let slots = (1..)
        .zip(modules)
        .map(|(slot, module)| format!("{slot}={module}\n"));
    let slots: std::string::String = slots.collect();
    format!(
        "{COUPLER}[ConnectedModules]\nNrOfEntries={}\n{slots}",
        modules.len()
    )
}

#[test]
fn each_module_extends_its_arrays() {
    let loaded = load(connected(&[1, 0, 1]));
    assert!(loaded.warnings.is_empty(), "{}", loaded.warnings);
    assert!(loaded.description.objects.keys().eq(&[0x1000, 0x6000]));
    assert_eq!(loaded.description.objects[&0x6000].kind, ObjectKind::Array);
    assert_eq!(loaded.subs(0x6000), [0, 1, 2, 3, 4]);
    assert_eq!(loaded.at(0x6000, 0).default, integer(4));
    let last = loaded.at(0x6000, 4);
    assert_eq!(
        (&*last.name, last.data_type, last.mappable),
        ("Read input 4", U8, Mappable::Tpdo)
    );
    assert_eq!(
        load(loaded.description.to_dcf()).description.objects,
        loaded.description.objects
    );
}

#[test]
fn small_modules_share_an_entry() {
    for (modules, entries) in [(1, 1), (4, 1), (5, 2), (12, 3)] {
        let loaded = load(connected(&vec![2; modules]));
        assert_eq!(loaded.subs(0x6200).last(), Some(&entries), "{modules}");
    }
}

#[test]
fn fixed_objects_come_once_and_a_full_array_goes_on_at_the_next_index() {
    let loaded = load(connected(&[3, 3]));
    assert!(loaded.warnings.is_empty(), "{}", loaded.warnings);
    assert_eq!(loaded.subs(0x2100), [0, 1]);
    assert_eq!(loaded.at(0x2100, 1).default, integer(50));
    assert_eq!(loaded.at(0x6423, 0).data_type, Bool);
    assert_eq!(loaded.subs(0x2200), [0, 1, 2, 3, 4, 5, 6]);
    assert_eq!(loaded.subs(0x2201), [0, 1, 2]);
    assert_eq!(loaded.at(0x2201, 2).default, integer(10));
}

#[test]
fn what_the_file_spells_out_holds() {
    let spelled = record(0x6000, &[(U8, "1"), (U8, "7")]) + "[2200Value]\n2=99\n";
    let loaded = load(connected(&[1, 3]) + &spelled);
    assert!(loaded.warnings.is_empty(), "{}", loaded.warnings);
    assert_eq!(loaded.at(0x6000, 0).default, integer(2));
    assert_eq!(loaded.at(0x6000, 1).default, integer(7));
    assert_eq!(loaded.at(0x6000, 2).name, "Read input 2");
    assert_eq!(loaded.at(0x2200, 2).configured, integer(99));
}

#[test]
fn a_module_takes_no_name_from_the_device() {
    let own = section("2000", U8, "").replace("Entry 2000", "Interrupt enable");
    let names = Names::new(&load(connected(&[3]) + &own).description);
    assert_eq!(
        names.find("INTERRUPT_ENABLE"),
        Some(Address::new(0x2000, 0))
    );
}

#[test]
fn no_entry_is_put_at_a_doubtful_place() {
    for (text, why) in [
        (COUPLER.to_owned(), "does not say which modules"),
        (connected(&[9, 1]), "there is no module `9`"),
        (
            connected(&[1, 1]).replace("\n1=1\n", "\n"),
            "1 of 2 are listed",
        ),
        (
            connected(&[1]).replace("Count=2", "Count=many"),
            "no valid `Count`",
        ),
        (
            connected(&[1]).replace("[M1SubExt6000]", "[Gone]"),
            "has no section",
        ),
    ] {
        let loaded = load(text);
        assert!(loaded.description.objects.keys().eq(&[0x1000]), "{why}");
        assert_eq!(loaded.codes(), ["not-expanded"]);
        assert!(loaded.warnings.to_string().contains(why), "{why}");
    }
    let full = load(connected(&[1; 200]));
    assert_eq!(full.subs(0x6000).last(), Some(&254));
    assert_eq!(full.codes(), ["not-expanded"]);
}

#[test]
fn the_expansion_is_bounded() {
    let array = |n| section(&format!("M1SubExt{n:X}000"), U8, "Count=255\nObjExtend=254");
    let text = connected(&[1; 254]) + &[2, 3].map(array).concat();
    assert_eq!(refusal("a.dcf", text).code(), "too-many-entries");
}
