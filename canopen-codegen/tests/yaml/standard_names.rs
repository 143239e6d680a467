//! The standard names, and that their table agrees with the built-in definitions.

use std::collections::BTreeSet;

use canopen_codegen::model::{Address, Description, ObjectKind, TypeKind};
use canopen_codegen::names::StandardNames;
use canopen_codegen::{Loader, yaml::is_standard_in};

use crate::fixture::load;

macro_rules! rows {
    ($($standard:literal {
        $($index:literal $([$sub:tt])? $name:ident: $kind:ident $(in $unit:literal)?;)*
    })*) => {
        [$($(($standard, stringify!($name), stringify!($($sub)?), stringify!($kind)),)*)*]
    };
}

/// Every object that a device of this profile may have, with each entry that has its own name.
fn all_defined(profile: u16) -> Description {
    let mut yaml = format!("device: {{profile: {profile}}}\nstandard:");
    let is_early = |index: &u16| !(0x1201..0x1C00).contains(index) || index % 0x80 < 2;
    for index in (0x1000..0x6800)
        .filter(|&index| is_standard_in(profile, index))
        .filter(is_early)
    {
        let subs = match (profile, index) {
            (_, 0x1010 | 0x1011 | 0x1026) | (406, 0x650A) => "subs: [1..3]",
            (_, 0x1018) | (406, 0x6005) => "subs: [1..4]",
            (_, 0x1400..0x1600 | 0x1800..0x1A00) => "subs: [1..3, 5]",
            (402, 0x60FE) => "subs: [1, 2]",
            _ => "",
        };
        yaml += &format!("\n  {index:#X}: {{{subs}}}");
    }
    load(&yaml)
}

/// The numbers or bits that a type names. A field of several bits counts if its values have names.
fn named(kind: &TypeKind) -> Vec<String> {
    match kind {
        TypeKind::Enum(values) => values
            .iter()
            .map(|v| format!("{} {}", v.value, v.name))
            .collect(),
        TypeKind::Bits(fields) => (fields.iter())
            .filter(|field| field.width == 1 || !field.values.is_empty())
            .map(|field| {
                let values = named(&TypeKind::Enum(field.values.clone()));
                format!("{} {} {} {values:?}", field.offset, field.width, field.name)
            })
            .collect(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn each_defined_entry_has_a_name_with_the_same_values_and_unit() {
    for profile in [401, 402, 406] {
        let defined = all_defined(profile);
        let mut plain = defined.clone();
        for entry in plain
            .objects
            .values_mut()
            .flat_map(|object| &mut object.entries)
        {
            (entry.meaning, entry.unit) = (None, None);
        }
        let names = StandardNames::new(&plain);
        for entry in defined.entries() {
            let at = entry.address;
            let Some(name) = names.entry(at) else {
                let is_count =
                    at.sub == 0 && defined.objects[&at.index].kind != ObjectKind::Variable;
                let is_withdrawn = matches!(at.index, 0x1004 | 0x100B | 0x100E | 0x100F);
                assert!(
                    is_count || is_withdrawn,
                    "{at} of CiA {profile} has no name"
                );
                continue;
            };
            let meaning = entry
                .meaning
                .as_ref()
                .map(|key| named(&defined.types[key].kind));
            assert_eq!(name.meaning().map(|own| named(&own.kind)), meaning, "{at}");
            assert_eq!(name.unit(), entry.unit, "{at}");
            assert_eq!(
                StandardNames::address(Some(profile), &name.path()),
                Some(at)
            );
        }
    }
}

#[test]
fn each_name_is_short_unique_and_of_a_defined_entry() {
    let defined = [401, 402, 406].map(all_defined);
    let mut seen = BTreeSet::new();
    for (standard, name, sub, kind) in canopen_core::standard_entries!(rows) {
        assert!(name.len() <= 30 && seen.insert(name), "{name}");
        let name = format!("{name}{}", if sub == "n" { "_1" } else { "" });
        let device = defined
            .iter()
            .find(|own| standard == 301 || own.profile == Some(standard));
        let entry = StandardNames::address(Some(standard), &name).and_then(|at| device?.entry(at));
        let entry = entry.expect(&name);
        assert!(
            entry.meaning.is_some() || entry.data_type.name() == kind,
            "{name}"
        );
    }
}

fn path(device: &Description, index: u16, sub: u8) -> Option<String> {
    let names = StandardNames::new(device);
    Some(names.entry(Address::new(index, sub))?.path())
}

const INPUTS: &str = "{name: A, kind: array, type: u8, access: ro, entries: {1: }}";

#[test]
fn each_logical_device_has_its_own_profile() {
    let stated = format!(
        "standard: {{0x6040: , 0x6FFF: {{default: 0x191}}}}\nobjects: {{0x6800: {INPUTS}}}"
    );
    assert_eq!(
        path(&load(&stated), 0x6800, 1).unwrap(),
        "device2::INPUT_BYTE_1"
    );

    // Without a controlword and a statusword, objects at 6800h are no axis.
    assert_eq!(
        path(&load("standard: {0x6040..0x6041: , 0x6864: }"), 0x6864, 0),
        None
    );
    let twin = load("standard: {0x6840..0x6841: , 0x6864: }");
    assert_eq!(
        path(&twin, 0x6864, 0).unwrap(),
        "axis2::POSITION_ACTUAL_VALUE"
    );
    for names in [
        "axis2.position_actual_value",
        "standard::axis2::POSITION_ACTUAL_VALUE",
    ] {
        let at = Some(Address::new(0x6864, 0));
        assert_eq!(StandardNames::new(&twin).find(names), at);
        assert_eq!(StandardNames::address(Some(402), names), at);
    }
}

#[test]
fn a_numbered_name_gives_its_address_without_a_description() {
    for (name, found) in [
        ("tpdo512_mapping_11", Some((0x1BFF, 11))),
        ("tpdo513_mapping_1", None),
        ("tpdo0_cob_id", None),
        ("input_bit_1024", Some((0x6027, 128))),
        ("input_bit_1025", None),
        ("input_byte_0", None),
        ("input_byte_1_1", None),
        ("input_byte_257", None),
        ("input_byte_99999999999", None),
        ("statusword", None),
        ("", None),
    ] {
        let found = found.map(|(index, sub)| Address::new(index, sub));
        assert_eq!(StandardNames::address(Some(401), name), found, "{name}");
    }
}

#[test]
fn a_profile_is_guessed_only_if_none_is_stated_and_every_object_fits() {
    let name = |device: &str, more: &str| {
        path(
            &load(&format!(
                "device: {{{device}}}\nobjects: {{0x6000: {INPUTS}, {more}}}"
            )),
            0x6000,
            1,
        )
    };
    assert_eq!(name("", "").unwrap(), "INPUT_BYTE_1");
    assert_eq!(name("profile: 404", ""), None);
    assert_eq!(name("", "0x6002: {name: B, type: f32, access: ro}"), None);
}

#[test]
fn the_count_of_an_array_is_never_taken_for_a_variable() {
    let drive = load(&format!(
        "device: {{profile: 402}}\nobjects: {{0x6064: {INPUTS}, 0x607D: {{name: B, type: i32, access: rw}}, \
         0x60FE: {{name: C, type: u32, access: rw}}}}"
    ));
    assert_eq!(
        (path(&drive, 0x6064, 0), path(&drive, 0x6064, 1)),
        (None, None)
    );
    assert_eq!(path(&drive, 0x607D, 0), None);
    assert_eq!(path(&drive, 0x60FE, 0).unwrap(), "DIGITAL_OUTPUTS");
}

#[test]
fn a_type_that_would_lose_an_enforced_limit_is_not_taken() {
    let has_enum = |limits: &str| {
        let own = format!("{{name: A, type: u16, access: rw, {limits}}}");
        let drive = load(&format!(
            "device: {{profile: 402}}\nobjects: {{0x605A: {own}}}"
        ));
        let names = StandardNames::new(&drive);
        names.entries().all(|(_, name)| name.meaning().is_some())
    };
    assert!(has_enum("min: 1, max: 6"));
    assert!(!has_enum("min: 1, max: 40000"));
    assert!(!has_enum("allowed: [2, 40000]"));
}

#[test]
fn none_takes_the_standards_values_and_unit_away_for_good() {
    let drive =
        load("standard: {0x605A: {values: none}, 0x60FD: {bits: none}, 0x6068: {unit: none}}");
    let again = Loader::new()
        .load_text("again.yaml", drive.to_yaml())
        .unwrap();
    for drive in [drive, again.description] {
        let names = StandardNames::new(&drive);
        assert_eq!(names.entries().count(), 3);
        assert!(
            names
                .entries()
                .all(|(_, name)| name.meaning().is_none() && name.unit().is_none())
        );
    }
}
