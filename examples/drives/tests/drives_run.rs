//! Runs the examples as a user does.

#![cfg(test)]

use std::process::Command;

use canopen_runtime::cia402::State;
use canopen_sim::Simulator;

#[track_caller]
fn printed(program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program).args(arguments).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn each_runs_on_the_simulator_with_no_set_up() {
    for (program, expected) in [
        (
            env!("CARGO_BIN_EXE_zimmer-acs"),
            "moved by 20 mm to 20.000 mm\nmoved by -20 mm to 0.000 mm\n",
        ),
        (
            env!("CARGO_BIN_EXE_tmcm-1240"),
            "homed at 0.000 rev\nmoved to 0.750 rev\n",
        ),
        (
            env!("CARGO_BIN_EXE_isv2-can"),
            "moved to 2.000 rev\nrunning at 300.0 rpm\nstopped: 0.0 rpm\n",
        ),
        (
            env!("CARGO_BIN_EXE_esimot"),
            "homed at 0.000 rev\nhalted: 0.0 rpm\nmoved to 3.000 rev\n",
        ),
        (
            env!("CARGO_BIN_EXE_cyclic-loop"),
            "200 cycles, back at 0.000 mm\n",
        ),
        (
            env!("CARGO_BIN_EXE_gantry"),
            "line to 30.000 mm, -15.000 mm, 5.000 mm\nback at 0.000 mm, 0.000 mm, 0.000 mm\n",
        ),
    ] {
        assert_eq!(printed(program, &[]), expected);
    }
}

#[test]
fn the_rounded_shape_is_plotted() {
    let folder = tempfile::tempdir().unwrap();
    let mut example = Command::new(env!("CARGO_BIN_EXE_rounded-shape"));
    let output = example.current_dir(&folder).output().unwrap();
    assert!(
        output.stdout.ends_with(b"at 45.000 mm, 9.000 mm\n"),
        "{output:?}"
    );
    let plot = std::fs::read_to_string(folder.path().join("rounded-shape.svg")).unwrap();
    // The outline, the way to the hole and the hole, in both panels.
    assert_eq!(plot.matches("stroke-width=\"2\"").count(), 6);
}

#[test]
fn given_a_bus_it_moves_the_drive_there() {
    let sim: Simulator = "tmcm-1240@9".parse().unwrap();
    let motor = sim.node(9).unwrap().axis(0).unwrap();
    let server = sim.listen("127.0.0.1:0").unwrap();
    printed(env!("CARGO_BIN_EXE_tmcm-1240"), &[&server.bus_name(), "9"]);
    assert_eq!(motor.reported_position(), 38_400);
    assert_eq!(motor.state(), State::SwitchOnDisabled);
}

#[test]
fn a_missing_node_id_is_named() {
    let mut gantry = Command::new(env!("CARGO_BIN_EXE_gantry"));
    let output = gantry.args(["sim:esimot@2", "2"]).output().unwrap();
    assert!(!output.status.success());
    assert!(
        output
            .stderr
            .ends_with(b"zimmer-acs40, tmcm-1240, esimot\n")
    );
}
