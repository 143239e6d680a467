//! Lines, keys and section headers.

use canopen_codegen::model::{Access, DataType::*, Mappable, ObjectKind, Value};

use crate::sample::*;

#[test]
fn comment_lines_of_three_kinds() {
    let keys = "; DefaultValue=1\n# DefaultValue=2\n// DefaultValue=3\nDefaultValue=4";
    let loaded = load(section("2000", U8, keys));
    assert_eq!(loaded.at(0x2000, 0).default, integer(4));
    assert!(loaded.warnings.is_empty());
}

#[test]
fn a_comment_after_a_number_or_a_word() {
    for comment in [" ; note", ";note", " # note", " // note"] {
        let text = section("2000", U8, "DefaultValue=0x10\nPDOMapping=1");
        let loaded = load(text.replace('\n', &format!("{comment}\n")));
        let entry = loaded.at(0x2000, 0);
        assert_eq!((entry.data_type, entry.access), (U8, Access::Rw));
        assert_eq!(
            (&entry.default, entry.mappable),
            (&integer(16), Mappable::Both)
        );
        assert!(loaded.warnings.is_empty(), "{}", loaded.warnings);
    }
}

#[test]
fn names_and_text_are_kept_as_they_are() {
    for text in [
        "Mapped object #1",
        "a; b // c",
        r#"If "on" = 1: [x]"#,
        r"C:\new\table",
        r"Ends in \",
        "????",
        "1st Größe",
    ] {
        let loaded = load(format!(
            "[2000]\nParameterName={text}\nDefaultValue={text}\nDataType=9\nAccessType=ro"
        ));
        assert_eq!(loaded.at(0x2000, 0).name, text);
        assert_eq!(loaded.at(0x2000, 0).default, Some(Value::Text(text.into())));
        assert!(loaded.warnings.is_empty(), "{text}");
    }
}

#[test]
fn quotes_around_a_value_are_not_part_of_it() {
    let text = section("2000", String, "DefaultValue=\" a \"")
        + &section("2001", U8, "DefaultValue=\"7\"");
    let loaded = load(text);
    assert_eq!(
        loaded.at(0x2000, 0).default,
        Some(Value::Text(" a ".into()))
    );
    assert_eq!(loaded.at(0x2001, 0).default, integer(7));
}

#[test]
fn quotes_are_not_part_of_the_devices_texts_and_an_export_keeps_those_that_are() {
    let info = "[DeviceInfo]\nVendorName=\"Pumps\"\nProductName=\"\"DP\"\"\n";
    let read = load(section("2000", U8, info)).description;
    assert_eq!(read.device.vendor.as_deref(), Some("Pumps"));
    assert_eq!(read.device.product.as_deref(), Some("\"DP\""));
    assert_eq!(load(read.to_eds()).description.device, read.device);
}

#[test]
fn a_line_that_is_no_key_does_not_swallow_the_next() {
    for stray in ["left over", "LowLimit: 3", "=3", "note: a=b", "trailing \\"] {
        let loaded = load(section("2000", U8, &format!("{stray}\nDefaultValue=4")));
        assert_eq!(loaded.at(0x2000, 0).default, integer(4));
        assert_eq!(loaded.codes(), ["stray-line"], "{stray}");
    }
}

#[test]
fn text_after_a_header_is_not_dropped_in_silence() {
    let loaded = load(section("2000", U8, "").replace(']', "] DefaultValue=4"));
    assert_eq!(loaded.codes(), ["stray-line"]);
}

#[test]
fn a_line_that_comes_again_has_its_own_place() {
    // The second time it is known, and the third time it has been forgotten.
    let many = Vec::from_iter((0..4000).map(|n| format!("Key{n}=1\n"))).concat();
    let text = section("2000", U8, "DefaultValue=4x0")
        + &section("2001", U8, &format!("  DefaultValue=4x0\n{many}"))
        + &section("2002", U8, "DefaultValue=4x0");
    let lines = (1..).zip(text.lines());
    let faulty = lines.filter_map(|(number, line)| line.ends_with("4x0").then_some(number));
    let faulty: Vec<usize> = faulty.collect();
    let warnings = load(text).warnings;
    let placed: Vec<_> = warnings.iter().filter_map(|found| found.line()).collect();
    assert_eq!(placed, faulty);
}

#[test]
fn of_a_repeated_key_the_first_holds() {
    let loaded = load(section("2000", U8, "DefaultValue=1\ndefaultvalue=2"));
    assert_eq!(loaded.at(0x2000, 0).default, integer(1));
    assert_eq!(loaded.codes(), ["repeated-key"]);

    let loaded = load(section("2000", U8, "LowLimit=\nLowLimit=2\nLowLimit=2"));
    assert_eq!(loaded.at(0x2000, 0).low, integer(2));
    assert!(loaded.warnings.is_empty());
}

#[test]
fn a_repeated_section_is_joined_only_if_it_agrees() {
    let first = section("2000", U8, "DefaultValue=1");
    let loaded = load(first.clone() + &section("2000", U8, "HighLimit=9"));
    assert_eq!(loaded.at(0x2000, 0).high, integer(9));
    assert_eq!(loaded.codes(), ["repeated-section"]);

    let loaded = load(first + &section("2000", U16, "HighLimit=9"));
    let entry = loaded.at(0x2000, 0);
    assert_eq!((entry.data_type, &entry.high), (U8, &None));
    assert_eq!(loaded.codes(), ["repeated-section"]);
}

#[test]
fn sub_indices_are_hex_in_any_spelling() {
    for name in [
        "2000sub1A",
        "2000Sub1a",
        "2000SUB001A",
        "0x2000 sub 0x1A",
        "2000hsub1Ah",
    ] {
        let loaded = load(record(0x2000, &[(U8, "26")]) + &section(name, U8, ""));
        assert_eq!(loaded.subs(0x2000), [0, 0x1A], "{name}");
        assert!(loaded.warnings.is_empty());
    }
}

#[test]
fn a_header_that_names_no_entry_is_reported() {
    for name in ["2001sub100", "2001subX", "12001", "2001.1", "A001subX"] {
        let loaded = load(section("2000", U8, "") + &section(name, U8, ""));
        assert_eq!(loaded.description.entries().count(), 1);
        assert_eq!(loaded.codes(), ["bad-section"], "{name}");
    }
}

#[test]
fn a_header_with_no_closing_bracket_is_read() {
    let loaded = load(section("2000", U8, "").replace(']', ""));
    assert_eq!(loaded.subs(0x2000), [0]);
    assert_eq!(loaded.codes(), ["bad-section"]);
}

#[test]
fn tools_own_sections_and_keys_are_passed_over() {
    let own = "[Tools]\nItems=1\nfree text\n[2000Denotation]\n1=x\n[2000ObjectLinks]\n1=0x1000\n";
    let loaded = load(section("2000", U8, "StorageLocation=RAM") + own);
    assert!(loaded.warnings.is_empty());
}

#[test]
fn every_access_type_and_what_it_lets_a_pdo_do() {
    for (text, access, mappable) in [
        ("RO", Access::Ro, Mappable::Tpdo),
        ("wo", Access::Wo, Mappable::Rpdo),
        ("Rw", Access::Rw, Mappable::Both),
        ("rwr", Access::Rwr, Mappable::Tpdo),
        ("RWW", Access::Rww, Mappable::Rpdo),
        ("Const", Access::Const, Mappable::Tpdo),
        ("R/W", Access::Rw, Mappable::Both),
    ] {
        let loaded = load(section("2000", U8, "PDOMapping=0x1").replace("rw", text));
        let entry = loaded.at(0x2000, 0);
        assert_eq!((entry.access, entry.mappable), (access, mappable));
    }
}

#[test]
fn words_in_place_of_codes() {
    for (text, mappable) in [
        ("true", Mappable::Both),
        ("No", Mappable::No),
        ("optional", Mappable::Both),
        ("RPDO", Mappable::Rpdo),
        ("TxPDO", Mappable::Tpdo),
    ] {
        let loaded = load(section("2000", U8, &format!("PDOMapping={text}")));
        assert_eq!(loaded.at(0x2000, 0).mappable, mappable, "{text}");
        assert!(loaded.warnings.is_empty());
    }
    let loaded = load(section("2000", U8, "PDOMapping=maybe"));
    assert_eq!(loaded.at(0x2000, 0).mappable, Mappable::No);
    assert_eq!(loaded.codes(), ["bad-value"]);

    let text = record(0x2000, &[(U8, "0")]).replace("ObjectType=9", "ObjectType=ARRAY");
    let loaded = load(text.replace("0x0005", "Unsigned8"));
    assert_eq!(loaded.description.objects[&0x2000].kind, ObjectKind::Array);
    assert_eq!(loaded.at(0x2000, 0).data_type, U8);
    assert!(loaded.warnings.is_empty());
}

#[test]
fn flags_and_a_description() {
    let loaded = load(section(
        "2000",
        U8,
        "ObjFlags=0x2\nDescription=\"Opens the valve\"",
    ));
    let entry = loaded.at(0x2000, 0);
    assert_eq!((entry.refuse_download, entry.refuse_scan), (false, true));
    assert_eq!(entry.description.as_deref(), Some("Opens the valve"));
}

#[test]
fn a_hash_within_a_number_starts_no_comment() {
    for (data_type, text) in [
        (U8, "16#FF"),
        (U8, "2#1010"),
        (I16, "-16#10"),
        (U32, "$NODEID + 16#180"),
        (U8, "#x10"),
        (F32, "1.#INF"),
        (F32, "-1.#QNAN0"),
    ] {
        let loaded = load(section("2000", data_type, &format!("DefaultValue={text}")));
        assert_eq!(loaded.at(0x2000, 0).default, None, "{text}");
        assert_eq!(loaded.codes(), ["bad-value"], "{text}");
    }
    for text in ["16 #FF", "16# FF", "16#note", "0x10#default"] {
        let loaded = load(section("2000", U8, &format!("DefaultValue={text}")));
        assert_eq!(loaded.at(0x2000, 0).default, integer(16), "{text}");
    }
}

#[test]
fn a_header_without_its_opening_bracket_keeps_its_keys() {
    let second = section("2001", U16, "DefaultValue=7").replace('[', "");
    let loaded = load(section("2000", U8, "") + &second);
    assert_eq!(loaded.at(0x2000, 0).default, None);
    assert_eq!(loaded.at(0x2001, 0).default, integer(7));
    assert_eq!(loaded.codes(), ["bad-section"]);
}

#[test]
fn each_faulty_line_is_reported_at_its_own_number() {
    let keys = "LowLimit: 1\nA:b=2\nC\\d=3\n=4\nE:f=\n  ; note\nHigh Limit = 9x\nDefaultValue=5";
    let loaded = load(section("2000", U8, keys));
    let found = loaded.warnings.iter().map(|own| (own.code(), own.line()));
    let stray = [5, 6, 7, 8].map(|line| ("stray-line", Some(line)));
    let expected = [&stray[..], &[("bad-value", Some(11))]].concat();
    assert_eq!(Vec::from_iter(found), expected);
    assert_eq!(loaded.at(0x2000, 0).default, integer(5));
}
