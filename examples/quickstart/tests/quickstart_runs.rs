//! Runs the example as a user does.

#![cfg(test)]

use std::process::{Command, Output};

use canopen_sim::Simulator;

fn quickstart(arguments: &[&str]) -> Output {
    let mut program = Command::new(env!("CARGO_BIN_EXE_quickstart"));
    program.args(arguments).output().unwrap()
}

#[test]
fn with_no_set_up() {
    let output = quickstart(&[]);
    assert!(output.status.success(), "{output:?}");
    let printed = String::from_utf8(output.stdout).unwrap();
    assert_eq!(
        printed.lines().collect::<Vec<_>>(),
        [
            "node 1 is \"Quickstart servo\"",
            "profile velocity: 4096 -> 2000",
            "moved to 2.000 rev",
            "feedback: Switch On Disabled at 8192 counts",
        ]
    );
}

#[test]
fn on_the_bus_that_it_is_given() {
    let sim = Simulator::new();
    let drive = sim.add("servo.eds", 3).unwrap();
    let server = sim.listen("127.0.0.1:0").unwrap();
    let output = quickstart(&[&server.bus_name(), "3"]);
    assert!(output.status.success(), "{output:?}");
    assert!(output.stdout.starts_with(b"node 3 is"), "{output:?}");
    assert_eq!(drive.axis(0).unwrap().position(), 8192);
}

#[test]
fn a_wrong_call_shows_the_usage() {
    let output = quickstart(&["only-a-bus"]);
    assert!(!output.status.success());
    assert!(output.stderr.starts_with(b"error: usage"), "{output:?}");
}
