//! The example runs, and the manual shows what the tools really print for it.

#![allow(missing_docs, clippy::unwrap_used)]

use std::process::Command;

use canopen_codegen::Description;
use canopen_codegen::diff::{BaseFile, Diff, KeptNames};

#[track_caller]
fn assert_in_manual(text: &str) {
    let page = include_str!("../../../docs/firmware-upgrade.md").replace("\r\n", "\n");
    assert!(page.contains(&format!("\n{text}```")), "{text}");
}

#[test]
fn each_firmware_gets_its_own_bindings() {
    let program = env!("CARGO_BIN_EXE_firmware-upgrade");
    let output = Command::new(program).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    let printed = String::from_utf8(output.stdout).unwrap();
    let lines: Vec<_> = printed.lines().collect();
    for word in ["refused", "revision 00020000h", "revision 00010000h"] {
        assert!(lines[0].contains(word), "{printed}");
    }
    let rest = [
        "allowed: ramp time 200",
        "kept name: target speed 1500",
        "node 1: firmware 1, dose 250, purge time 3000",
        "node 2: firmware 2, dose 250, pressure 1013",
    ];
    assert_eq!(lines[1..], rest);
}

#[test]
fn the_report_and_the_kept_names_are_current() {
    let [old, new] =
        ["devices/pump-1.eds", "devices/pump-2.eds"].map(|file| Description::load(file).unwrap());
    assert_in_manual(&Diff::new(&old, &new).to_string());
    let yaml = KeptNames::new(&old, &new).to_yaml(&BaseFile::new("pump-2.eds"));
    assert_eq!(
        include_str!("../devices/pump.yaml").replace("\r\n", "\n"),
        yaml
    );
    assert_in_manual(&yaml);
}
