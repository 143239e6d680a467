//! What each dialect reads, and what it refuses.

use canopen_core::parse::Dialect::{CommandLine, Eds, Hex, Xdd, Yaml};
use canopen_core::parse::{Integer, IntegerError, Quantity, integer};

#[test]
fn each_dialect_has_its_own_reading() {
    const NO: Option<i32> = None;
    for (text, expected) in [
        ("-0X1f", [Some(-31); 5]),
        (" 1Fh ", [Some(31); 5]),
        ("010", [Some(10), Some(10), Some(8), Some(10), Some(16)]),
        ("019", [Some(19), Some(19), Some(19), Some(19), Some(25)]),
        ("FFh", [Some(255), NO, Some(255), Some(255), Some(255)]),
        ("0b11", [Some(3), Some(3), Some(3), Some(3), Some(0xB11)]),
        ("0B11", [Some(3), Some(3), NO, NO, Some(0xB11)]),
        ("0o17", [Some(15), Some(15), NO, NO, NO]),
        ("1_000", [Some(1000), Some(1000), NO, NO, NO]),
        ("0xFFUL", [NO, NO, Some(255), Some(255), NO]),
        ("0001 0080h", [NO, NO, Some(0x1_0080), Some(0x1_0080), NO]),
        ("5.0", [NO, NO, Some(5), Some(5), NO]),
    ] {
        let read = [Yaml, CommandLine, Eds, Xdd, Hex].map(|dialect| integer(text, dialect));
        assert_eq!(read, expected, "{text}");
    }
}

#[test]
fn no_dialect_reads_these() {
    for text in [
        "", "-", "0x", "h", "--1", "0x-1", "_1", "1.000", "24 h", "0x1h", "é", "0é",
    ] {
        for dialect in [Yaml, CommandLine, Eds, Xdd, Hex] {
            let read = Integer::parse(text, dialect);
            assert_eq!(read, Err(IntegerError::Malformed), "{text} in {dialect:?}");
        }
    }
}

#[test]
fn a_number_that_is_too_large_is_told_from_junk() {
    let huge = "9".repeat(40);
    assert_eq!(Integer::parse(&huge, Yaml), Err(IntegerError::TooLarge));
    assert_eq!(
        Integer::parse(&(huge + "x"), Yaml),
        Err(IntegerError::Malformed)
    );
}

#[test]
fn a_quantity_keeps_its_unit_and_its_last_digit() {
    let parts = |text| Quantity::parse(text).map(|own| (own.amount, own.last_digit, own.unit));
    assert_eq!(parts("2.50 mm/s"), Some((2.5, -2.0, "mm/s")));
    assert_eq!(parts("1e3rpm"), Some((1000.0, 0.0, "rpm")));
    assert_eq!(parts("3edges"), Some((3.0, 0.0, "edges")));
    assert_eq!(parts("1e999"), None);
}
