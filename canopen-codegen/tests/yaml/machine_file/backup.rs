//! A DCF as a node's settings.

use std::fs;

use canopen_codegen::Error;
use canopen_codegen::machine::{Machine, MachineFile};

use super::{FOLDER, body, load, writes};
use crate::fixture::{told, versioned};

const SAVED: &str = include_str!("saved.dcf");

/// A machine whose node 1 has the backup `dcf`.
fn with_backup(dcf: &str) -> Result<Machine, Error> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("x.dcf"), dcf).unwrap();
    fs::copy(
        format!("{FOLDER}/drive.yaml"),
        folder.path().join("drive.yaml"),
    )
    .unwrap();
    let text = versioned(&body("x: {like: drive, backup: x.dcf}"));
    MachineFile::new(folder.path().join("test.yaml")).load_text(text)
}

#[test]
fn only_settings_are_written_and_units_first() {
    let expected = [
        "1014h:00=81000080",
        "6092h:01=68010000",
        "2000h:00=1400",
        "6007h:00=0000",
        "6065h:00=84030000",
        "1015h:00=1E00",
        "1014h:00=81000000",
    ];
    assert_eq!(writes(&with_backup(SAVED).unwrap(), 0), expected);
}

#[test]
fn emergencies_stay_on_where_their_settings_are_the_default() {
    let machine = with_backup(&SAVED.replace("Value=30", "Value=0")).unwrap();
    assert_eq!(
        writes(&machine, 0).iter().find(|it| it.starts_with("101")),
        None
    );
}

#[test]
fn a_calibration_warns_until_it_is_stated_or_the_default() {
    let warnings = |machine: Machine| Vec::from_iter(machine.warnings().iter().map(told));
    let expected = "doubtful-setting: not written, as possibly a command or meant for one unit only: \
                    Current offset (2004h:00) (to write one, add it to `settings`, as in \
                    `0x2004:0: -12`; or state its `role` in the description)";
    assert_eq!(warnings(with_backup(SAVED).unwrap()), [expected]);
    assert_eq!(
        warnings(with_backup(&SAVED.replace("-12", "0")).unwrap()),
        [""; 0]
    );
    let stated = load("x: {like: drive, backup: saved.dcf, settings: {0x2004:0: -12}}");
    assert_eq!(warnings(stated.unwrap()), [""; 0]);
}

#[test]
fn a_backup_does_not_switch_the_watchdog_off() {
    let machine = load("x: {like: drive, backup: saved.dcf, axis: {}}").unwrap();
    let mut last = machine.plan().nodes[0].supervision_settings.iter();
    assert!(last.any(|write| write.address.index == 0x6007 && write.data != [0, 0]));
}

#[test]
fn a_backup_that_does_not_fit_is_refused() {
    for (from, to, expected) in [
        (
            "ProductNumber=0x22",
            "ProductNumber=0x23",
            "its product code is 0x23, not 0x22",
        ),
        ("Value=900", "Value=9oo", "is damaged or cut short"),
        (
            "Value=20\n",
            "Value=6000\n",
            "6000 (600 ms) is out of range",
        ),
        ("[1015]", "[1007]", "which drive lacks"),
    ] {
        let error = with_backup(&SAVED.replace(from, to))
            .map(drop)
            .expect_err(to);
        let last = error
            .diagnostics()
            .iter()
            .find(|it| it.code() == "unfit-backup")
            .unwrap();
        assert!(last.message().contains(expected), "{error}");
        assert_eq!(last.line(), Some(6));
    }
}

#[test]
fn an_identifier_that_another_node_may_use_is_left_out() {
    let machine = with_backup(&SAVED.replace("Value=0x85", "Value=0x90")).unwrap();
    assert!(machine.warnings().to_string().contains("(1014h:00)"));
    assert_eq!(writes(&machine, 0).last().unwrap(), "1014h:00=81000000");
}

#[test]
fn an_entry_that_is_only_guessed_to_be_a_setting_warns_until_it_has_a_role() {
    let folder = tempfile::tempdir().unwrap();
    let entry = "[2000]\nParameterName=Velocity gain\nDataType=0x0006\nAccessType=rw\n\
                 DefaultValue=40\nParameterValue=50\n";
    let dcf = format!("[ManufacturerObjects]\nSupportedObjects=1\n1=0x2000\n{entry}");
    fs::write(folder.path().join("x.dcf"), dcf).unwrap();
    let roles = "version: 1\nbase: x.dcf\ncorrect: {0x2000: {role: setting}}";
    fs::write(folder.path().join("roles.yaml"), roles).unwrap();
    let guesses = |device: &str| {
        let text = versioned(&body(&format!(
            "x: {{id: 1, device: {device}, backup: x.dcf}}"
        )));
        let file = MachineFile::new(folder.path().join("test.yaml"));
        let machine = file.load_text(text).unwrap();
        assert_eq!(writes(&machine, 0), ["2000h:00=3200"]);
        let found = machine.warnings().iter();
        Vec::from_iter(found.filter(|it| it.code() == "guessed-setting").map(told))
    };
    let found = guesses("x.dcf").concat();
    assert!(
        found.contains("Velocity gain (2000h:00)") && found.contains("--roles"),
        "{found}"
    );
    assert_eq!(guesses("roles.yaml"), [""; 0]);
}
