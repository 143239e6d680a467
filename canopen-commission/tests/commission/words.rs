use canopen_codegen::{Description, Loader, model::Value};
use canopen_commission::{ParseError, Words, find_entry};

use crate::bundled;

const PUMP: &str = "
version: 1
device: {profile: 402}
standard: {0x6040: , 0x6041: , 0x6060: }
objects:
  0x2000: {name: Delay, type: u16, access: rw, unit: ms, min: 5, max: 5000}
  0x2001: {name: Torque, type: i16, access: rw, unit: '%', scale: 0.1}
  0x2002: {name: Current, type: u8, access: rw, unit: '%', scale: 0.39215686274509803}
  0x2003: {name: Ramp, type: u32, access: rw, unit: mm/s²}
  0x2004: {name: Gain, type: f32, access: rw, max: 0.1}
  0x2005: {name: Clamp, type: u8, access: rw, values: {0: automatic, 1: released}}
  0x2006:
    name: Switches
    type: i8
    access: rw
    bits: {0: left, 4..5: {name: filter, values: {1: short, 2: long}}, 7: top}
  0x2007: {name: Key, type: octets, access: rw}
  0x2008: {name: Total, type: u64, access: rw}
  0x2009: {name: Resistance, type: u32, access: rw, unit: mOhm}
  0x200A: {name: Pause, type: u32, access: rw, unit: ms}
  0x200B: {name: Pressure, type: u32, access: rw, unit: mbar}
  0x200C: {name: Charge, type: u32, access: rw, unit: mAh}
  0x200D: {name: Inductance, type: u32, access: rw, unit: µH}
  0x200E: {name: Speed, type: u32, access: rw, unit: counts/ms}
";

fn pump() -> Description {
    Loader::new()
        .load_text("pump.yaml", PUMP)
        .unwrap()
        .description
}

fn words<'a>(description: &'a Description, name: &str) -> Words<'a> {
    Words::new(description, find_entry(description, name).unwrap())
}

#[test]
fn words_and_units_are_accepted_and_shown() {
    let pump = pump();
    for (entry, text, shown) in [
        ("delay", "250", "250 ms"),
        ("delay", "0xFA", "250 ms"),
        ("delay", "010", "10 ms"),
        ("delay", "0.25s", "250 ms"),
        ("delay", "7000 us", "7 ms"),
        ("delay", "1.500 s", "1500 ms"),
        ("delay", "1Fh", "31 ms"),
        ("pause", "1 h", "3600000 ms"),
        ("pause", "2min", "120000 ms"),
        ("resistance", "1MOhm", "1000000000 mOhm"),
        ("resistance", "1mohm", "1 mOhm"),
        ("resistance", "1.5 kΩ", "1500000 mOhm"),
        ("resistance", "2 Ohms", "2000 mOhm"),
        ("charge", "10 Ah", "10000 mAh"),
        ("inductance", "1.2mH", "1200 µH"),
        ("speed", "3 Count/ms", "3 counts/ms"),
        ("total", "10h", "16"),
        ("total", "1.0", "1"),
        ("torque", "-12.3 %", "-123 (-12.3 %)"),
        ("torque", "50", "50 (5 %)"),
        ("current", "40%", "102 (40 %)"),
        ("current", "30 %", "77 (30.2 %)"),
        ("ramp", "2 m/s^2", "2000 mm/s²"),
        ("gain", "0.1", "0.1"),
        ("gain", "15e-4", "0.0015"),
        ("clamp", "Released", "1 (released)"),
        ("switches", "left|filter=long", "0x21 (left | filter=long)"),
        ("switches", "top, bit2", "0x84 (top | bit2)"),
        ("switches", "0x80", "0x80 (top)"),
        ("switches", "none", "0x00"),
        ("key", "01 ab", "01AB"),
        ("total", "18446744073709551615", "18446744073709551615"),
        ("0x6060", "pv", "3 (profile_velocity)"),
        ("0x6060", "profile position", "1 (profile_position)"),
        ("0x6040", "halt|switch_on", "0x0101 (switch_on | halt)"),
        (
            "0x6041",
            "0x1427",
            "0x1427 (Operation Enabled | target_reached | bit12)",
        ),
    ] {
        let words = words(&pump, entry);
        assert_eq!(
            words.parse(text).map(|v| words.show(&v)),
            Ok(shown.into()),
            "{text}"
        );
    }
}

#[test]
fn what_is_not_a_value_is_refused_with_the_reason() {
    let pump = pump();
    for (entry, text, reason) in [
        ("delay", "6 s", "the range is 5 ms to 5000 ms"),
        ("delay", "4", "the range is 5 ms to 5000 ms"),
        ("delay", "-1", "the range is 5 ms to 5000 ms"),
        ("delay", "1e300", "out of range"),
        ("delay", "100.4 ms", "use 100 ms or 101 ms"),
        ("delay", "5 m", "which is ms"),
        ("delay", "5 Ms", "which is ms"),
        ("delay", "1,5 s", "comma"),
        ("delay", "", "not a number"),
        ("total", "1.000", "may mean 1 or 1000"),
        ("delay", "1.000 ms", "may mean 1 or 1000"),
        ("torque", "-1.500 %", "may mean -1.5 or -1500"),
        ("pause", "1h", "write `1 h` with a space, or 0x1"),
        ("charge", "10Ah", "write `10 Ah` with a space, or 0x10A"),
        ("inductance", "1H", "or in hex"),
        ("inductance", "10h", "or in hex"),
        ("pause", "10H", "or in hex"),
        ("pressure", "1 Mbar", "which is mbar"),
        ("speed", "1 counts/m", "which is counts/ms"),
        ("speed", "1 counts/Ms", "which is counts/ms"),
        ("torque", "2.0", "needs its unit"),
        ("torque", "0xFFFF", "out of range"),
        ("ramp", "2 mm/s", "which is mm/s²"),
        ("gain", "NaN", "not a number"),
        ("gain", "0.11", "the most is 0.1"),
        ("clamp", "relased", "did you mean released?"),
        ("clamp", "zebra", "automatic, released"),
        ("switches", "filter=4", "filter=0 to 3, short, long"),
        ("switches", "filter=1|filter=2", "twice"),
        ("switches", "bit9", "out of range"),
        ("key", "ABC", "pairs of hex digits"),
        (
            "total",
            "9007199254740993.0",
            "too large to convert exactly",
        ),
    ] {
        let error = words(&pump, entry).parse(text).unwrap_err().to_string();
        assert!(error.contains(reason), "{text}: {error}");
    }
}

#[test]
fn a_vendors_limits_hold_unless_they_say_nothing() {
    let eds = "[2000]\nParameterName=A\nDataType=5\nAccessType=rw\nLowLimit=1\nHighLimit=9\n\
               [2001]\nParameterName=B\nDataType=5\nAccessType=rw\nLowLimit=0\nHighLimit=0\n";
    let pump = Loader::new()
        .load_text("pump.eds", eds)
        .unwrap()
        .description;
    assert!(matches!(
        words(&pump, "a").parse("10"),
        Err(ParseError::OutOfRange(_))
    ));
    assert_eq!(
        words(&pump, "a").parse_unlimited("10"),
        Ok(Value::Integer(10))
    );
    assert_eq!(words(&pump, "b").parse("10"), Ok(Value::Integer(10)));
}

#[test]
fn whatever_is_shown_of_a_bundled_setting_can_be_typed_back() {
    for drive in canopen_devices::DESCRIPTIONS {
        let drive = bundled(drive.name);
        for entry in drive.entries().filter(|entry| entry.access.is_writable()) {
            let words = Words::new(&drive, entry);
            let range = entry.data_type.range();
            for number in [-3, 0, 1, 2, 7, 77, 255, 12_345, 2_000_000_001] {
                let value = Value::Integer(number);
                let fits = range.as_ref().is_some_and(|range| range.contains(&number));
                let has_symbol = entry
                    .unit
                    .as_ref()
                    .is_none_or(|unit| !unit.symbol.is_empty());
                if let Some(meaning) = words.meaning(&value).filter(|_| fits && has_symbol) {
                    let typed = words.parse_unlimited(&meaning);
                    assert_eq!(
                        typed,
                        Ok(value),
                        "{} {}: {meaning}",
                        drive.name,
                        entry.address
                    );
                }
            }
        }
    }
}
