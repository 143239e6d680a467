//! How findings are placed, drawn and summarised.

use canopen_codegen::{
    Loader, Severity,
    model::{Address, DataType::*},
};

use crate::sample::*;

#[test]
fn a_finding_is_drawn_under_its_line() {
    for line_end in ["\n", "\r\n", "\r"] {
        let loaded = load(section("2000", U8, "DefaultValue = 4x0").replace('\n', line_end));
        let found = loaded.warnings.iter().next().unwrap();
        assert_eq!(found.address(), Some(Address::new(0x2000, 0)));
        assert_eq!(
            found.to_string(),
            "\
warning[bad-value]: 2000h:00: the default `4x0` is no value of type u8; it is left out
 --> pump.eds:5:16
  |
5 | DefaultValue = 4x0
  |                ^^^"
        );
    }
}

#[test]
fn repeats_are_summarised_and_all_are_counted() {
    let loaded = load(section("2000", U8, &"stray\n".repeat(1500)));
    assert_eq!(
        (loaded.warnings.len(), loaded.warnings.iter().count()),
        (1500, 1000)
    );
    let summary = loaded.warnings.summary();
    assert_eq!(summary.len(), 3);
    assert!(
        summary[2]
            .one_line()
            .ends_with("[stray-line] (and 1497 more like this)")
    );
}

#[test]
fn strict_turns_every_warning_into_an_error() {
    let text = section("2000", U8, "stray\nDefaultValue=x");
    let error = Loader::new()
        .strict(true)
        .load_text("pump.eds", text)
        .unwrap_err();
    let found: Vec<_> = error
        .diagnostics()
        .iter()
        .map(|d| (d.code(), d.severity()))
        .collect();
    assert_eq!(
        found,
        [
            ("stray-line", Severity::Error),
            ("bad-value", Severity::Error)
        ]
    );
    assert!(format!("{error:?}").starts_with("\nerror[stray-line]"));
}

#[test]
fn a_long_line_is_clipped() {
    let loaded = load(section(
        "2000",
        U8,
        &format!("DefaultValue={}", "é".repeat(50_000)),
    ));
    assert!(loaded.warnings.to_string().chars().count() < 1500);
}
