//! Objects, their types, and the lists and counts that disagree with them.

use canopen_codegen::model::{Access, DataType, DataType::*, ObjectKind};

use crate::sample::*;

#[test]
fn every_standard_type_by_its_code() {
    let names = "1 bool 2 i8 3 i16 4 i32 5 u8 6 u16 7 u32 8 f32 9 string A octets B unicode \
                 C time_of_day D time_difference F domain 10 i24 11 f64 12 i40 13 i48 14 i56 \
                 15 i64 16 u24 18 u40 19 u48 1A u56 1B u64";
    let words: Vec<_> = names.split(' ').collect();
    for [hex, name] in words.as_chunks().0 {
        let decimal = u8::from_str_radix(hex, 16).unwrap().to_string();
        for code in [format!("0x{hex}"), format!("{hex:0>4}"), decimal] {
            let loaded = load(section("2000", U8, "").replace("0x0005", &code));
            assert_eq!(
                Some(loaded.at(0x2000, 0).data_type),
                DataType::from_name(name)
            );
            assert!(loaded.warnings.is_empty(), "{code}");
        }
    }
}

#[test]
fn an_unknown_or_missing_type_is_bytes() {
    for key in ["DataType=0x40", "DataType=0x0E", "DataType=word", ""] {
        let loaded = load(section("2000", U8, "DefaultValue=10").replace("DataType=0x0005", key));
        let entry = loaded.at(0x2000, 0);
        assert_eq!((entry.data_type, &entry.default), (Domain, &None));
        assert_eq!(loaded.codes(), ["unknown-type"], "{key}");
    }
}

#[test]
fn a_type_that_the_file_defines_as_a_range() {
    let definition = record(0xA0, &[(U8, "3"), (U8, "3"), (I16, "-10"), (I16, "10")])
        .replace("Entry 00A0sub1", "Type")
        .replace("Entry 00A0sub2", "Minimum Value")
        .replace("Entry 00A0sub3", "Maximum Value");
    let user = section("2000", U8, "DefaultValue=-2\nHighLimit=5").replace("0x0005", "0x00A0");
    for definition in [definition.replace("[00A0", "[A0"), definition] {
        let loaded = load(definition + &user);
        let entry = loaded.at(0x2000, 0);
        assert_eq!(entry.data_type, I16);
        assert_eq!(
            [&entry.low, &entry.default, &entry.high],
            [-10, -2, 5].map(integer).each_ref()
        );
        assert!(loaded.warnings.is_empty());
    }
    // In a structure, sub-index 1 is only the first of the members.
    let loaded = load(record(0xA0, &[(U8, "2"), (U16, "3"), (U16, "7")]) + &user);
    assert_eq!(loaded.at(0x2000, 0).data_type, Domain);
}

#[test]
fn type_definitions_are_no_entries() {
    let text = section("0005", U32, "ObjectType=5") + &record(0x20, &[(U8, "1"), (U16, "7")]);
    let loaded = load(text + &section("2000", U8, ""));
    assert!(loaded.description.objects.keys().eq(&[0x2000]));
    assert!(loaded.warnings.is_empty());
}

#[test]
fn a_device_type_of_another_width_casts_doubt_on_all_types() {
    let loaded = load(section("1000", U16, ""));
    assert_eq!(loaded.at(0x1000, 0).data_type, U16);
    assert_eq!(loaded.codes(), ["suspect-types"]);
}

#[test]
fn a_missing_access_is_read_only() {
    let loaded = load(section("2000", U8, "").replace("AccessType=rw", ""));
    assert_eq!(loaded.at(0x2000, 0).access, Access::Ro);
    assert_eq!(loaded.codes(), ["unknown-access"]);
}

#[test]
fn a_missing_name_is_empty() {
    let loaded = load(section("2000", U8, "").replace("Entry 2000", ""));
    assert_eq!(loaded.at(0x2000, 0).name, "");
    assert_eq!(loaded.codes(), ["missing-name"]);
}

#[test]
fn a_domain_object_needs_no_type_or_access() {
    let loaded = load("[2000]\nParameterName=Program\nObjectType=2");
    let entry = loaded.at(0x2000, 0);
    assert_eq!((entry.data_type, entry.access), (Domain, Access::Rw));
    assert!(loaded.warnings.is_empty());
}

#[test]
fn sections_win_over_the_lists() {
    let list = "[ManufacturerObjects]\nSupportedObjects=7\n1=0x2000\n2=0x2002\n";
    let loaded = load(format!(
        "{list}{}{}",
        section("2000", U8, ""),
        section("2001", U8, "")
    ));
    assert!(loaded.description.objects.keys().eq(&[0x2000, 0x2001]));
    assert_eq!(loaded.codes(), ["missing-object", "unlisted-object"]);
}

#[test]
fn sections_win_over_sub_number() {
    let text = record(0x2000, &[(U8, "1"), (U8, "0")]);
    let loaded = load(text.replace("ObjectType=9", "ObjectType=9\nSubNumber=1"));
    assert_eq!(loaded.subs(0x2000), [0, 1]);
    assert_eq!(loaded.codes(), ["wrong-sub-number"]);
}

#[test]
fn gaps_mixed_types_and_a_wide_count_are_no_fault() {
    let text = record(0x2000, &[(U32, "5"), (I8, "0")]) + &section("2000sub5", F32, "");
    let loaded = load(text.replace("ObjectType=9", "ObjectType=8"));
    assert_eq!(loaded.description.objects[&0x2000].kind, ObjectKind::Array);
    assert_eq!(
        [0, 1, 5].map(|sub| loaded.at(0x2000, sub).data_type),
        [U32, I8, F32]
    );
    assert!(loaded.warnings.is_empty());
}

#[test]
fn no_sub_0_is_made_up() {
    let loaded = load(record(0x2000, &[]) + &section("2000sub1", U8, ""));
    assert_eq!(loaded.subs(0x2000), [1]);
    assert_eq!(loaded.codes(), ["missing-sub-0"]);
}

#[test]
fn sub_entries_make_a_record() {
    for (parent, code) in [
        ("", "missing-parent"),
        ("[2000]\nParameterName=P\n", "wrong-object-type"),
        (
            "[2000]\nParameterName=P\nObjectType=7\n",
            "wrong-object-type",
        ),
    ] {
        let loaded = load(parent.to_owned() + &section("2000sub0", U8, ""));
        assert_eq!(loaded.description.objects[&0x2000].kind, ObjectKind::Record);
        assert_eq!(loaded.codes(), [code]);
    }
}

#[test]
fn an_element_takes_what_it_lacks_from_its_array() {
    let elements = "[2000sub0]\nParameterName=N\nAccessType=ro\n[2000sub1]\nParameterName=A\n";
    let loaded = load(section("2000", I32, "ObjectType=8") + elements);
    assert_eq!(loaded.at(0x2000, 0).data_type, U8);
    let entry = loaded.at(0x2000, 1);
    assert_eq!((entry.data_type, entry.access), (I32, Access::Rw));
    assert_eq!(loaded.codes(), ["unknown-type"]);
}

#[test]
fn an_object_with_no_entries_is_left_out() {
    for empty in [record(0x2001, &[]), "[2001]\n".into()] {
        let loaded = load(section("2000", U8, "") + &empty);
        assert!(loaded.description.objects.keys().eq(&[0x2000]));
        assert_eq!(loaded.codes(), ["empty-object"]);
    }
}

#[test]
fn sub_indices_that_look_decimal_are_reported() {
    let loaded = load(record(0x2000, &[(U8, "0"); 10]) + &section("2000sub10", U8, ""));
    assert_eq!(loaded.subs(0x2000).last(), Some(&16));
    assert_eq!(loaded.codes(), ["decimal-sub-index"]);

    let gap = |count, more: &str| {
        let subs = ["2000sub9", "2000sub10", more].map(|name| section(name, U8, ""));
        load(record(0x2000, &[(U8, count)]) + &subs.concat()).codes()
    };
    assert_eq!(gap("10", "2001"), ["decimal-sub-index"]);
    assert_eq!(gap("16", "2000sub16"), ["decimal-sub-index"]);
    assert!(gap("16", "2001").is_empty());
    assert!(gap("", "2000sub1A").is_empty());
}

#[test]
fn unconnected_modules_and_dynamic_channels_are_not_expanded() {
    for (sections, codes) in [
        (
            "[SupportedModules]\nNrOfEntries=1\n[M1Fixed6000]\nDataType=5",
            &["not-expanded"][..],
        ),
        ("[M1SubExt6000]\nDataType=5", &["not-expanded"]),
        ("[DynamicChannels]\nNrOfSeg=2", &["not-expanded"]),
        (
            "[SupportedModules]\nNrOfEntries=0\n[DynamicChannels]\n",
            &[],
        ),
    ] {
        let loaded = load(section("2000", U8, "") + sections);
        assert_eq!(loaded.description.entries().count(), 1);
        assert_eq!(loaded.codes(), codes, "{sections}");
    }
}
