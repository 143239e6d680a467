//! Units and descriptions, which editors add to an EDS.

use canopen_codegen::{
    model::{DataType::*, Unit},
    rust,
};

use crate::sample::*;

#[test]
fn factor_and_unit() {
    for (keys, symbol, scale) in [
        ("Factor=0.1\nUnit=V", "V", 0.1),
        ("factor=0,5\nunit=\"°C\" ; inside", "°C", 0.5),
        ("Factor=1/256", "", 1.0 / 256.0),
        ("Factor=1e-3\nUnit=A", "A", 0.001),
        ("Factor=0x10\nUnit=ms", "ms", 16.0),
        ("Unit=rpm", "rpm", 1.0),
        ("Unit=1/min", "1/min", 1.0),
        ("Unit=0.01A per unit", "A", 0.01),
        ("Unit=100 µs", "µs", 100.0),
        ("Unit=0x10", "0x10", 1.0),
        ("Unit=0.1 m/s2", "m/s2", 0.1),
        ("Unit=1e3 V", "1e3 V", 1.0),
        ("Factor=010\nUnit=V", "V", 10.0),
    ] {
        let loaded = load(section("2000", U16, keys));
        assert_eq!(
            loaded.at(0x2000, 0).unit,
            Some(Unit::new(symbol, scale)),
            "{keys}"
        );
        assert!(loaded.warnings.is_empty(), "{keys}");
    }
    for (data_type, keys) in [(U16, "Factor=1\nUnit=-"), (String, "Unit=V")] {
        assert_eq!(
            load(section("2000", data_type, keys)).at(0x2000, 0).unit,
            None
        );
    }
}

#[test]
fn a_unit_goes_with_a_factor_that_cannot_be_read() {
    for factor in ["tenths", "0", "1/0", "1,500"] {
        let loaded = load(section("2000", U16, &format!("Unit=V\nFactor={factor}")));
        assert_eq!(loaded.at(0x2000, 0).unit, None, "{factor}");
        assert_eq!(loaded.codes(), ["bad-value"]);
    }
    let twice = load(section("2000", U16, "Unit=0.1 V\nFactor=0.1"));
    assert_eq!(twice.at(0x2000, 0).unit, None);
    assert_eq!(twice.codes(), ["bad-value"]);
}

#[test]
fn a_factor_changes_no_type_and_no_value() {
    let loaded = load(section(
        "2000",
        U16,
        "DefaultValue=240\nFactor=0.1\nUnit=V\n;;Of the bus",
    ));
    assert_eq!(loaded.at(0x2000, 0).default, integer(240));
    let code = rust::generate(&loaded.description);
    for part in [
        "rt::Entry<Device, u16, rt::ReadWrite>",
        ".with_default(240)",
        "One count is 0.1 V.",
        "/// Of the bus",
    ] {
        assert!(code.contains(part), "{part}");
    }
}

#[test]
fn remarks_after_two_semicolons_are_the_description() {
    for (keys, description) in [
        (";;Loop gain", Some("Loop gain")),
        (
            ";; Loop gain\nPDOMapping=0\n;;of stage 1",
            Some("Loop gain\nof stage 1"),
        ),
        (";;0=off, 1=on", Some("0=off, 1=on")),
        ("Description=Stated\n;;Remarked", Some("Stated")),
        (";A comment", None),
        (";;ReadLevel=0\n;;;;;;\n;;-----", None),
        ("\n;;The objects of the next chapter", None),
    ] {
        let loaded = load(section("2000", U8, keys) + &section("2001", U8, ""));
        assert_eq!(
            loaded.at(0x2000, 0).description.as_deref(),
            description,
            "{keys}"
        );
        assert_eq!(loaded.at(0x2001, 0).description, None);
    }
    let group = record(0x2000, &[(U8, "0")]).replace("=9\n", "=9\n;;The motor\n");
    let described = &load(group).description.objects[&0x2000];
    assert_eq!(described.description.as_deref(), Some("The motor"));
    assert_eq!(described.entries[0].description, None);
}
