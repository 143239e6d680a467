//! Defaults and limits.

use canopen_codegen::model::{DataType, DataType::*, Value};

use crate::sample::*;

#[track_caller]
fn check(data_type: DataType, text: &str, value: Option<Value>, codes: &[&str]) {
    let loaded = load(section("2000", data_type, &format!("DefaultValue={text}")));
    assert_eq!(loaded.at(0x2000, 0).default, value, "{data_type} {text}");
    assert_eq!(loaded.codes(), codes, "{data_type} {text}");
}

#[test]
fn node_id_in_every_spelling() {
    for text in [
        "$NODEID+0x180",
        "0x180+$NODEID",
        "$NodeID + 0x180",
        "384 +$nodeid",
        "$NODEID+0x100+0x80",
        "NODEID+180h",
        "0x180 + Node-ID",
        "${NODE_ID}+0x180",
        "$NODEID+0x180 ; TPDO 1",
    ] {
        check(U32, text, Some(Value::NodeRelative(0x180)), &[]);
    }
    check(U8, "$NODEID", Some(Value::NodeRelative(0)), &[]);
    check(U8, "$NODEID-1", Some(Value::NodeRelative(-1)), &[]);
    for junk in ["$NODEID+$NODEID", "5-$NODEID", "$NODEID*2", "$NODEID+"] {
        check(U32, junk, None, &["bad-value"]);
    }
}

#[test]
fn node_id_in_limits_and_configured_values() {
    let keys = "LowLimit=$NODEID\nHighLimit=$NODEID+9\nParameterValue=2+$NODEID";
    let loaded = load(section("2000", U32, keys));
    let entry = loaded.at(0x2000, 0);
    let resolved =
        [&entry.low, &entry.high, &entry.configured].map(|v| Some(v.as_ref()?.resolve(5)));
    assert_eq!(resolved, [5, 14, 7].map(integer));
}

#[test]
fn hex_on_a_signed_type_is_twos_complement() {
    for (data_type, text, number) in [
        (I8, "0xFF", -1),
        (I8, "0x7F", 127),
        (I16, "0x8000", -32768),
        (I16, "0xFFFFFFFE", -2),
        (I24, "0xFFFFFE", -2),
        (I32, "0xFFFF", 65535),
        (I32, "0x80000000", i32::MIN.into()),
        (I56, "0x80000000000000", -(1 << 55)),
        (I64, "0xFFFFFFFFFFFFFFFF", -1),
        (I16, "-0x10", -16),
    ] {
        check(data_type, text, integer(number), &[]);
    }
}

#[test]
fn other_spellings_of_an_integer() {
    for (text, number) in [
        ("+5", 5),
        ("- 5", -5),
        ("\u{2212}5", -5),
        ("0x1fUL", 31),
        ("80h", 128),
        ("0001 0080h", 0x1_0080),
        ("0b101", 5),
        ("12.0", 12),
    ] {
        check(I32, text, integer(number), &[]);
    }
}

#[test]
fn a_leading_zero_is_octal_where_it_can_be() {
    check(U8, "010", integer(8), &[]);
    check(U8, "000", integer(0), &[]);
    check(U8, "08", integer(8), &["odd-number"]);
    check(U8, "019", integer(19), &["odd-number"]);
}

#[test]
fn empty_is_absent() {
    for data_type in [U8, F32, String, Octets, Domain] {
        check(data_type, "", None, &[]);
    }
    check(U8, " ; none", None, &[]);
    check(Domain, "0", None, &[]);
}

#[test]
fn junk_is_absent_and_never_zero() {
    for text in [
        "-", "4x0", "0x", "n/a", "1-127", "1.5", "1.000", "1,000", "1 000", "5 ms", "24 h",
        "10 Ah", "--5", "FF", "0x1G", "1e3",
    ] {
        check(U32, text, None, &["bad-value"]);
    }
}

#[test]
fn what_does_not_fit_is_never_wrapped() {
    for (data_type, text) in [
        (U8, "256"),
        (U8, "-1"),
        (I8, "255"),
        (I8, "0x100"),
        (I8, "-0x81"),
        (Bool, "2"),
        (U64, "0x10000000000000000"),
        (I64, "99999999999999999999999999999999"),
        (F32, "1e39"),
        (F32, "0x7FC00000"),
    ] {
        check(data_type, text, None, &["value-out-of-type"]);
    }
}

#[test]
fn every_integer_type_holds_its_extremes() {
    for &data_type in DataType::ALL {
        for number in data_type
            .range()
            .into_iter()
            .flat_map(|r| [*r.start(), *r.end()])
        {
            check(data_type, &number.to_string(), integer(number), &[]);
        }
    }
}

#[test]
fn reals() {
    let real = |real| Some(Value::Real(real));
    check(F32, "0x3FC00000", real(1.5), &[]);
    check(F32, "0x3DCCCCCD", real(0.1), &[]);
    check(F64, "0xBFF8000000000000", real(-1.5), &[]);
    check(F32, "-2.5E+2", real(-250.0), &[]);
    check(F32, "\u{2212}2.5", real(-2.5), &[]);
    check(F32, "1.5f", real(1.5), &[]);
    check(F32, "010", real(10.0), &[]);
    check(F32, "0x0", real(0.0), &[]);
    check(F32, "0x64", real(100.0), &["odd-number"]);
    check(F32, "1,5", real(1.5), &["odd-number"]);
    check(F32, "1,500", None, &["bad-value"]);
}

#[test]
fn truth_bytes_text_and_times() {
    check(Bool, "TRUE", integer(1), &[]);
    for text in ["01A0ff", "01 A0 FF", "0x01 0xA0 0xFF"] {
        check(Octets, text, Some(Value::Bytes(vec![1, 0xA0, 0xFF])), &[]);
    }
    check(Octets, "ABC", None, &["bad-value"]);
    check(Octets, "1 2", None, &["bad-value"]);
    check(Domain, "text", None, &["bad-value"]);
    check(String, "010", Some(Value::Text("010".into())), &[]);
    check(Unicode, "Ω", Some(Value::Text("Ω".into())), &[]);
    check(TimeOfDay, "2 1000", integer(2 << 32 | 1000), &[]);
}

#[test]
fn limits_are_kept_as_advice() {
    for (low, high, codes) in [
        (0, 0, &[][..]),
        (0, 9, &[]),
        (9, 1, &["inverted-limits"]),
        (6, 9, &["default-out-of-limits"]),
        (1, 4, &["default-out-of-limits"]),
    ] {
        let keys = format!("DefaultValue=5\nLowLimit={low}\nHighLimit={high}");
        let loaded = load(section("2000", I16, &keys));
        let entry = loaded.at(0x2000, 0);
        assert_eq!(
            [&entry.low, &entry.default, &entry.high],
            [low, 5, high].map(integer).each_ref()
        );
        assert!(!entry.low_enforced && !entry.high_enforced);
        assert_eq!(loaded.codes(), codes);
    }
}

#[test]
fn a_limit_outside_the_type_is_left_out() {
    let loaded = load(section("2000", U16, "LowLimit=1\nHighLimit=65536"));
    let entry = loaded.at(0x2000, 0);
    assert_eq!((&entry.low, &entry.high), (&integer(1), &None));
    assert_eq!(loaded.codes(), ["value-out-of-type"]);
}

#[test]
fn a_configured_value_stands_beside_the_default() {
    let loaded = load(section("2000", U8, "DefaultValue=1\nParameterValue=2"));
    let entry = loaded.at(0x2000, 0);
    assert_eq!(
        (&entry.default, entry.initial()),
        (&integer(1), integer(2).as_ref())
    );
}

#[test]
fn a_value_in_another_file_is_not_read() {
    let loaded = load(section("1F50", Domain, "DownloadFile=firmware.bin"));
    assert_eq!(loaded.at(0x1F50, 0).initial(), None);
    assert_eq!(loaded.codes(), ["external-value"]);
    assert!(loaded.files.is_empty());
}
