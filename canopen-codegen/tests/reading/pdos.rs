//! Which default mappings are usable.

use canopen_codegen::{Loaded, model::DataType::*};

use crate::sample::*;

/// A device with a mapping object at `index` that holds `count` and `words`.
fn mapping(index: u16, count: &str, words: &[&str]) -> Loaded {
    let words = words.iter().map(|&word| (U32, word));
    let subs: Vec<_> = [(U8, count)].into_iter().chain(words).collect();
    load(
        record(index, &subs)
            + &section("2000", U32, "PDOMapping=1")
            + &section("2001", U8, "PDOMapping=1").replace("rw", "ro")
            + &section("2002", U8, "PDOMapping=0")
            + &section("2003", U8, "PDOMapping=1").replace("rw", "rww"),
    )
}

#[test]
fn a_usable_mapping() {
    for (count, words, bits) in [
        ("2", &["0x20000020", "0x20010008"][..], &[32, 8][..]),
        (
            "3",
            &["0x20010003", "0x00050005", "0x20000010"],
            &[3, 5, 16],
        ),
        ("1", &["0x20000020", "0x99990008"], &[32]),
        ("3", &["0x20000020", "0", "0"], &[32]),
        ("1", &["0x20030008"], &[8]),
    ] {
        let loaded = mapping(0x1A01, count, words);
        let [pdo] = loaded.description.default_pdos().try_into().unwrap();
        assert_eq!(pdo.number, 2);
        assert!(pdo.fields.iter().map(|field| &field.bits).eq(bits));
        assert!(loaded.warnings.is_empty());
    }
}

#[test]
fn an_unusable_mapping_gets_a_warning_and_no_pdo() {
    for (count, words, reason) in [
        ("1", &["0x29990008"][..], "2999h:00 does not exist"),
        ("1", &["0x20030010"], "16 bits of 2003h:00"),
        ("1", &["0x20000000"], "no bits"),
        ("1", &["0x20020008"], "not mappable"),
        ("1", &["0x20010008"], "only be in a TPDO"),
        ("3", &["0x20000020"; 3], "96 bits"),
        ("2", &["0", "0x20000020"], "entry 1 of 2 is empty"),
        ("2", &["0x20000020"], "entry 2 of 2 is empty"),
        ("", &["0x20000020"], "count is not stated"),
    ] {
        let loaded = mapping(0x1600, count, words);
        assert!(loaded.description.default_pdos().is_empty());
        assert_eq!(loaded.codes(), ["unusable-pdo"]);
        assert!(
            loaded.warnings.to_string().contains(reason),
            "{}",
            loaded.warnings
        );
    }
}

#[test]
fn a_count_of_zero_switches_the_entries_off() {
    let loaded = mapping(0x1600, "0", &["0x20000020"]);
    assert!(loaded.description.default_pdos().is_empty());
    assert_eq!(loaded.codes(), ["disabled-pdo"]);

    assert!(mapping(0x1600, "0", &["0"]).warnings.is_empty());
    let on_purpose = mapping(0x1600, "1\nParameterValue=0", &["0x20000020"]);
    assert!(on_purpose.description.default_pdos().is_empty());
    assert!(on_purpose.warnings.is_empty());
}

#[test]
fn a_configured_mapping_replaces_the_default() {
    let loaded = mapping(0x1A00, "1", &["0x20000020\nParameterValue=0x20010008"]);
    let [pdo] = loaded.description.default_pdos().try_into().unwrap();
    assert_eq!(pdo.fields[0].mapping(), 0x2001_0008);
}

#[test]
fn a_mapping_of_dummies_is_not_a_disabled_one() {
    assert!(mapping(0x1600, "0", &["0x50008"; 2]).warnings.is_empty());
    let padded = mapping(0x1600, "0", &["0x50008", "0x20000020"]);
    assert_eq!(padded.codes(), ["disabled-pdo"]);
}

#[test]
fn bit_7_of_a_length_says_signed() {
    let loaded = mapping(0x1A00, "2", &["0x20010008", "0x200000A0"]);
    let [pdo] = loaded.description.default_pdos().try_into().unwrap();
    assert!(pdo.fields.iter().map(|field| field.bits).eq([8, 32]));
    assert_eq!(loaded.codes(), ["signed-length"]);
    assert_eq!(loaded.at(0x1A00, 2).default, integer(0x2000_00A0));

    for word in ["0x20000080", "0x200000FF", "0x200100A0"] {
        assert_eq!(mapping(0x1A00, "1", &[word]).codes(), ["unusable-pdo"]);
    }
}

#[test]
fn what_a_file_maps_is_mappable_unless_it_says_otherwise() {
    let loaded = load(
        record(0x1600, &[(U8, "1"), (U32, "0x20000010")])
            + &section("2000", I16, "")
            + &section("2001", I16, ""),
    );
    assert_eq!(loaded.description.default_pdos().len(), 1);
    assert!(loaded.at(0x2000, 0).mappable.in_rpdo());
    assert!(!loaded.at(0x2001, 0).mappable.in_rpdo());
    assert!(loaded.warnings.is_empty());
}
