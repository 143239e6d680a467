//! Names are valid, unique and stable.

use std::collections::{BTreeMap, BTreeSet};

use canopen_codegen::model::Address;
use canopen_codegen::names::{Names, module_name};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{eds, load};

fn names(variables: &[(u16, &str)]) -> BTreeMap<u16, String> {
    let names = Names::new(&load("a.eds", &eds(variables)));
    let paths = names.entries().map(|(at, name)| (at.index, name.path()));
    paths.collect()
}

#[test]
fn a_vendors_text_becomes_a_constant() {
    for (text, constant) in [
        ("Target position", "TARGET_POSITION"),
        ("targetPosition", "TARGET_POSITION"),
        ("COB-ID used by RPDO", "COB_ID_USED_BY_RPDO"),
        ("Mapped object #1", "MAPPED_OBJECT_1"),
        ("1st gain", "_1ST_GAIN"),
        ("Überstrom Größe", "UEBERSTROM_GROESSE"),
        ("Delay [µs]", "DELAY_US"),
        ("self", "SELF"),
        ("????", "OBJECT_2000"),
        ("温度", "OBJECT_2000"),
    ] {
        assert_eq!(names(&[(0x2000, text)])[&0x2000], constant);
    }
}

#[test]
fn everyone_in_a_clash_gets_their_index() {
    let found = names(&[(0x2000, "Gain"), (0x200A, "GAIN"), (0x2010, "Speed")]);
    assert!(found.values().eq(["GAIN_2000", "GAIN_200A", "SPEED"]));
}

#[test]
fn a_third_in_a_clash_renames_nobody() {
    let found = names(&[(0x2000, "Gain"), (0x2001, "Gain"), (0x2002, "Gain")]);
    let fewer = names(&[(0x2001, "Gain"), (0x2002, "Gain")]);
    assert!(found.values().skip(1).eq(fewer.values()));
}

#[test]
fn a_name_that_looks_like_a_settled_clash_stays_apart() {
    let found = names(&[(0x2000, "Gain"), (0x2001, "Gain"), (0x2002, "Gain 2000")]);
    let expected = ["GAIN_2000_2000", "GAIN_2001", "GAIN_2000_2002"];
    assert!(found.values().eq(expected), "{found:?}");
}

#[test]
fn a_name_is_found_however_it_is_spelt() {
    let names = Names::new(&load("a.eds", &eds(&[(0x2000, "Motor speed")])));
    for spelling in ["MOTOR_SPEED", "motor speed", "Motor-Speed", "motorSpeed"] {
        assert_eq!(names.find(spelling), Some(Address::new(0x2000, 0)));
    }
    assert_eq!(names.find("motor"), None);
}

#[test]
fn any_text_gives_a_module_name() {
    for (text, module) in [
        ("EPOS4", "epos4"),
        ("my drive (v1.2)", "my_drive_v1_2"),
        ("402", "_402"),
        ("type", "type_"),
        ("std", "std_"),
        ("+++", "device"),
    ] {
        assert_eq!(module_name(text), module);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn names_are_valid_unique_and_blind_to_an_unrelated_object(
        texts in prop::collection::vec("[aAß1_ ?温]{0,3}|\\PC{0,12}", 1..8),
        place in 0_u16..8,
    ) {
        let mut variables: Vec<_> = (0x2001..).step_by(2).zip(texts.iter().map(String::as_str)).collect();
        let before = names(&variables);
        prop_assert_eq!(before.values().collect::<BTreeSet<_>>().len(), texts.len());
        for name in before.values() {
            prop_assert!(syn::parse_str::<syn::Ident>(name).is_ok(), "{}", name);
        }

        variables.push((0x2000 + 2 * place, "Something quite unrelated"));
        let mut after = names(&variables);
        after.remove(&(0x2000 + 2 * place));
        prop_assert_eq!(before, after);
    }
}
