//! The example runs, and its corrections are needed.

use std::process::Command;

use canopen_codegen::{
    Loader,
    model::{Address, DataType},
};

#[test]
fn the_program_sees_the_corrected_pump() {
    let output = Command::new(env!("CARGO_BIN_EXE_corrected-eds"))
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    let printed = String::from_utf8(output.stdout).unwrap();
    let (refusals, lines): (Vec<_>, Vec<_>) = printed
        .lines()
        .partition(|line| line.starts_with("refused"));
    assert_eq!(
        lines,
        [
            "fluid temperature: -5 °C",
            "valve: Dose",
            "flow as delivered: 100 counts",
            "flow now: 2500 counts",
            "strokes: 1234",
        ]
    );
    assert!(
        matches!(refusals[..], [only] if only.contains("5000")),
        "{printed}"
    );
}

#[test]
fn the_vendors_file_alone_is_faulty() {
    let vendor = Loader::new()
        .load(concat!(env!("CARGO_MANIFEST_DIR"), "/vendor/pump.eds"))
        .unwrap();
    let codes: Vec<_> = vendor.warnings.iter().map(|found| found.code()).collect();
    assert_eq!(codes, ["bad-value"]);
    let temperature = vendor.description.entry(Address::new(0x2001, 0)).unwrap();
    assert_eq!(temperature.data_type, DataType::U16);
}
