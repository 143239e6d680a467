//! Each fault gives one error, at its line.

use std::fs;

use canopen_codegen::machine::MachineFile;

use super::{FOLDER, body, file, load};
use crate::fixture::{assert_found, each_case, told, versioned};

#[track_caller]
fn refused(body: &str, expected: &str) {
    let error = file().load_text(versioned(body)).map(drop).expect_err(body);
    assert_found(error.diagnostics(), body, expected);
}

#[test]
fn faults_of_a_node() {
    each_case(include_str!("faulty-nodes.txt"), |nodes, expected| {
        refused(&body(nodes), expected)
    });
}

#[test]
fn faults_of_the_bus() {
    let table = "
bus: {bit_rate: 2M}
=> invalid-value: a bit rate is at most 1 Mbit/s, written as 500k, 500000 or 1M

bus: {cycle: 1ms}
=> missing-key: `bit_rate` is missing

bus: {bit_rate: 500, cycle: 0ms}
=> invalid-value: this time must be above 0

bus: {bit_rate: 500, cycle: 1.5us}
=> invalid-value: `1.5us` is not a whole number of microseconds

bus: {bit_rate: 500, host_id: 0}
=> invalid-value: a node id is 1 to 127, not `0`

bus: {bit_rate: 500, cycle: 20ms, hang_timeout: 20ms}
=> invalid-value: the hang timeout must be longer than the cycle of 20ms

bus: {bit_rate: 500}
defaults: {a: {like: a}}
=> base-cycle: the default `a` is like itself in the end

bus: {bit_rate: 500}
defaults: {unused: {optinal: true}}
=> unknown-key: unknown key `optinal` (did you mean `optional`?)
";
    let rest = "machine: a\nnodes: {x: {id: 1, device: drive.yaml}}";
    each_case(table, |bus, expected| {
        refused(&format!("{rest}\n{bus}"), expected)
    });
}

#[test]
fn a_node_must_have_the_bit_rate() {
    refused(
        "machine: a\nbus: {bit_rate: 125}\nnodes:\n  x: {id: 1, device: drive.yaml} #!\n  y: {id: 2, device: io.yaml}",
        "unsupported-bit-rate: `x` cannot run at 125 kbit/s \
         (its description lists 250, 500, 1000 kbit/s; the bit rate is on line 3)",
    );
}

#[test]
fn the_version_is_needed_and_judged_first() {
    for (text, expected) in [
        (
            "machine: a",
            "missing-key: `version` is missing (a machine file starts with `version: 1`)",
        ),
        (
            "{version: 2, robots: 1}",
            "unsupported-version: format version `2` is not supported (this release reads `version: 1`)",
        ),
    ] {
        let error = file().load_text(text).unwrap_err();
        assert_eq!(
            Vec::from_iter(error.diagnostics().iter().map(told)),
            [expected]
        );
    }
}

#[test]
fn one_run_reports_every_fault_and_that_of_a_default_once() {
    let text = "\
version: 1
machine: std
bus: {bit_rate: 500, cycle: 0}
defaults:
  drive: {device: drive.yaml, settings: {filter: 300}}
nodes:
  x: {like: drive, id: 1}
  y: {like: drive, id: 2, axis: {modulo: 5}}
  z: {id: 2, device: absent.eds}";
    let error = file().load_text(text).unwrap_err();
    let found = error.diagnostics().iter();
    let found: Vec<_> = found.map(|it| (it.line().unwrap(), it.code())).collect();
    let expected = [
        (2, "bad-name"),
        (3, "invalid-value"),
        (5, "invalid-value"),
        (8, "invalid-value"),
        (9, "repeated-id"),
        (9, "unreadable-file"),
    ];
    assert_eq!(found, expected);
}

#[test]
fn a_description_keeps_its_own_lines_and_warnings() {
    let folder = tempfile::tempdir().unwrap();
    let file = MachineFile::new(folder.path().join("test.yaml"));
    let text = |device| versioned(&body(&format!("x: {{id: 1, device: {device}}}")));
    fs::write(folder.path().join("bad.yaml"), "version: 1\nobjcts: {}").unwrap();
    let error = file.load_text(text("bad.yaml")).unwrap_err();
    let places = error.diagnostics().iter();
    let places: Vec<_> = places
        .map(|it| {
            (
                it.file().unwrap().file_name().unwrap().to_str().unwrap(),
                it.line(),
            )
        })
        .collect();
    assert_eq!(places, [("bad.yaml", Some(2)), ("test.yaml", Some(6))]);

    let eds = "[2000]\nParameterName=Speed\nDataType=0x0006\nAccessType=rw\nDefaultValue=4x0\n";
    fs::write(folder.path().join("odd.eds"), eds).unwrap();
    let machine = file.load_text(text("odd.eds")).unwrap();
    assert!(machine.warnings().iter().any(|it| it.code() == "bad-value"));
    assert!(file.strict(true).load_text(text("odd.eds")).is_err());
}

#[test]
fn a_scale_is_held_against_the_description() {
    for (node, help) in [
        ("device: tmcm1240", "did you mean `tmcm-1240`?"),
        (
            "device: zimmer-acs40, axis: {velocity_unit: counts/s}",
            "correct `drive`",
        ),
        (
            "device: zimmer-acs40, axis: {max_velocity: 5rpm}",
            "`mm_per_revolution`",
        ),
        (
            "device: tmcm-1240, axis: {max_velocity: 5mm/s}",
            "`mm_per_revolution`",
        ),
        // Its velocities are in counts only while 208Ch says so.
        (
            "device: tmcm-1240, settings: {profile_velocity: 50counts/s}",
            "`velocity_unit`",
        ),
    ] {
        let error = load(&format!("x: {{id: 1, {node}}}"))
            .map(drop)
            .expect_err(node);
        assert!(error.to_string().contains(help), "{error}");
    }
}

#[test]
fn defaults_cannot_expand_without_bound() {
    let settings = String::from_iter((0..3000).map(|n| format!("entry_{n}: 1, ")));
    let chain = String::from_iter((1..200).map(|n| format!("  d{n}: {{like: d{}}}\n", n - 1)));
    let text = format!("version: 1\ndefaults:\n  d0: {{settings: {{{settings}}}}}\n{chain}");
    assert_eq!(
        file().load_text(text).unwrap_err().code(),
        "expansion-limit"
    );
}

#[test]
fn a_file_that_is_cut_anywhere_loads_or_tells_why_not() {
    let text = fs::read_to_string(format!("{FOLDER}/cell.yaml")).unwrap();
    for end in (0..text.len()).step_by(29) {
        if let Err(error) = file().load_text(&text[..end]) {
            assert_ne!(error.code(), "error", "{end}");
        }
    }
}

#[test]
fn a_setting_that_acts_draws_a_warning() {
    let warnings = |settings: &str| {
        let machine = load(&format!("x: {{like: drive, settings: {{{settings}}}}}")).unwrap();
        Vec::from_iter(machine.warnings().iter().map(told))
    };
    for (settings, expected) in [
        ("start_test: 1", "Start test (2005h:00) is a command"),
        ("0x60FF: -1", "(60FFh:00) is a set-point"),
        ("0x6060: 8", "follows its old target"),
        ("address: 2", "can take the node off this bus"),
    ] {
        let found = warnings(settings);
        assert!(found.len() == 1 && found[0].contains(expected), "{found:?}");
        assert!(found[0].starts_with("acting-setting"));
    }
    assert_eq!(warnings("0x6060: 3, 0x60FF: 0, lamps: 1"), [""; 0]);
    let restarted = load("x: {like: drive, reset: node, settings: {0x6060: 8}}");
    assert!(restarted.unwrap().warnings().is_empty());
}

#[test]
fn a_controlword_is_an_output_if_its_safe_state_gives_no_torque() {
    for output in ["on_loss: 0x0B", "bit: 3", "bit: 8, on_loss: true"] {
        let outputs = format!("outputs: {{a: {{entry: controlword, {output}}}}}");
        load(&format!("x: {{like: drive, {outputs}}}")).expect(output);
    }
}
