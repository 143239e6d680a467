//! `run` and `jog`.

use std::process::Stdio;

use serde_json::json;

use crate::machine_axes::cell;
use crate::rig::{Rig, canopenctl, run};
use crate::running::Running;

pub const INVERTER: &str = "
version: 1
device: {profile: 402}
standard:
  0x1000: {default: 0x10192}
  0x6040..0x6044:
  0x6048..0x6049: {entries: {1: {default: 3000}, 2: {default: 1}}}
";

const ISV2: &str = "--node 1 --device isv2-can --watchdog 30000 --acceleration 600rpm/s";

#[test]
fn a_run_goes_as_far_as_its_velocity_and_time_take_it() {
    for drive in [
        "isv2-can@1",
        "esimot@1",
        "tmcm-1240@1 --ignore-limit-switches",
    ] {
        let line = format!(
            "run --bus sim:{drive} --node 1 --velocity -120rpm --acceleration 1200rpm/s --duration 3 --json"
        );
        let report = run(&line).ok().json();
        // What the two ramps lose and gain is the same.
        let turns = report["position"].as_f64().unwrap();
        assert!((turns + 6.0).abs() < 0.1, "{drive}: {turns}");
        assert_eq!(
            json!([report["done"], report["holding"], report["unit"]]),
            json!([true, false, "rev"])
        );
    }
}

#[test]
fn an_inverter_runs_without_a_position() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("pump.yaml"), INVERTER).unwrap();
    let run = |rest: &str| -> crate::rig::Ran {
        let mut command = canopenctl(&format!(
            "{rest} --bus sim:pump.yaml@1 --node 1 --velocity 900rpm"
        ));
        command.current_dir(&folder).output().unwrap().into()
    };
    let file = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    run("run --duration 2 --trace run.csv")
        .ok()
        .prints("node 1 stopped after ");
    assert!(file("run.csv").contains(",,900\n") && file("run.csv").ends_with(",,0\n"));
    let report = run("run --duration 2 --trace run.svg --json").ok().json();
    assert_eq!(
        json!([report["done"], report["position"]]),
        json!([true, null])
    );
    assert!(file("run.svg").contains("velocity (rpm)") && !file("run.svg").contains("position"));
    run("run --duration 1 --acceleration 100rpm/s")
        .ok()
        .says("had not reached its velocity");
    run("jog").exits(1).says("`canopenctl run` works");
}

#[test]
fn a_run_that_cannot_be_made_fails() {
    for (drive, options, status, why) in [
        (
            "isv2-can@1",
            "--velocity 0rpm --duration 1",
            2,
            "other than 0",
        ),
        (
            "isv2-can@1",
            "--velocity 60 --duration 1",
            2,
            "needs a unit",
        ),
        ("isv2-can@1", "--velocity 60rpm --duration 0", 2, "above 0"),
        (
            "isv2-can@1",
            "--velocity 0.0001rpm --duration 1",
            1,
            "is 0 in the drive's units",
        ),
        (
            "isv2-can@1",
            "--velocity 5mm/s --duration 1",
            1,
            "--mm-per-rev",
        ),
        (
            "isv2-can@1+ignores_value=0x60FF=10000",
            "--velocity 60rpm --duration 1",
            1,
            "but has 0",
        ),
        (
            "tmcm-1240@1",
            "--velocity 60rpm --duration 1",
            1,
            "did not turn",
        ),
        (
            "tmcm-1240@1",
            "--velocity 60rpm --duration 9",
            1,
            "--ignore-limit-switches",
        ),
    ] {
        let line = format!("run --bus sim:{drive} --node 1 {options} --acceleration 600rpm/s");
        run(&line).exits(status).says(why);
    }
}

#[cfg(unix)]
#[test]
fn a_signal_ends_a_run_at_rest() {
    let rig = Rig::new("isv2-can@1");
    // The second is Ctrl-Z.
    for signal in ["INT", "TSTP"] {
        let mut monitor = Running::monitor(&rig, "monitor --device isv2-can");
        let running =
            Running::new(rig.command(&format!("run {ISV2} --velocity 60rpm --duration 600")));
        monitor.wait_for("0x007F7530");
        monitor.wait_for("Velocity actual value = 10000");
        running
            .signal(signal)
            .exits(1)
            .says("interrupted")
            .prints("motor off");
        assert_eq!(
            [rig.get(1, "i32 0x606C"), rig.get(1, "u32 0x1016:1")],
            [0, 0]
        );
    }
}

fn jog(rig: &Rig, options: &str) -> Running {
    let mut command = rig.command(&format!("jog {options}"));
    command.stdin(Stdio::piped());
    let mut jog = Running::new(command);
    jog.wait_for("ready");
    jog
}

#[test]
fn a_jog_moves_only_for_a_while_after_each_empty_line() {
    let rig = Rig::new("isv2-can@1");
    let options = format!("{ISV2} --velocity 60rpm --dead-man 1000");
    let mut idle = jog(&rig, &options);
    idle.send(b"-\nwhat\n");
    idle.wait_for("hold Enter");
    idle.end_input();
    idle.finish()
        .ok()
        .prints("stopped at 0.000 rev")
        .prints("motor off");

    let mut monitor = Running::monitor(&rig, "monitor --device isv2-can");
    let mut moving = jog(&rig, &options);
    moving.send(b"-\n\n");
    monitor.wait_for("Velocity actual value = -10000");
    monitor.wait_for("Velocity actual value = 0");
    moving.send(b"q\n");
    moving.finish().ok();
    assert!((-15_000..0).contains(&rig.get(1, "i32 0x6064")));
}

#[test]
fn a_jog_stands_at_the_end_of_the_travel() {
    let rig = cell();
    let mut monitor = Running::monitor(&rig, "monitor --device isv2-can --node 1");
    let options = "--machine cell.yaml --node x --assume-homed --watchdog 30000";
    let mut jog = jog(
        &rig,
        &format!("{options} --velocity -50mm/s --dead-man 5000"),
    );
    jog.send(b"\n");
    monitor.wait_for("Position actual value = -5000");
    jog.end_input();
    jog.finish().ok().prints("stopped at -5.000 mm");
}

#[test]
fn a_killed_jog_stops_by_itself_without_a_watchdog() {
    let rig = Rig::new("isv2-can@1");
    let mut monitor = Running::monitor(&rig, "monitor --device isv2-can");
    let options = "--node 1 --device isv2-can --no-watchdog --acceleration 600rpm/s";
    let mut jog = jog(&rig, &format!("{options} --velocity 60rpm --dead-man 5000"));
    jog.send(b"\n");
    monitor.wait_for("Velocity actual value = 10000");
    drop((jog, monitor));
    assert!((0..1000).any(|_| rig.get(1, "i32 0x606C") == 0));
}

#[test]
fn a_run_needs_no_actual_velocity() {
    let line = "run --bus sim:isv2-can@1+lacks=0x606C --node 1 --velocity 60rpm \
                --acceleration 600rpm/s --duration 2 --json";
    let turns = run(line).ok().json()["position"].as_f64().unwrap();
    assert!((turns - 2.0).abs() < 0.1, "{turns}");
}

#[cfg(unix)]
#[test]
fn a_run_ends_while_nobody_reads_its_messages() {
    use std::io::{Read, Write};
    use std::os::{fd::OwnedFd, unix::net::UnixStream};

    // Full from the start, as a terminal is after Ctrl-S.
    let (mut ours, mut theirs) = UnixStream::pair().unwrap();
    theirs.set_nonblocking(true).unwrap();
    while theirs.write(&[b' '; 1024]).is_ok() {}
    theirs.set_nonblocking(false).unwrap();
    let rig = Rig::with_files(&[("pump.yaml", INVERTER)], "pump.yaml@1");
    let mut monitor = Running::monitor(&rig, "monitor --device pump.yaml");
    // It warns that this drive has no watchdog.
    let mut child = rig
        .command("run --node 1 --device pump.yaml --velocity 300rpm --duration 0.5")
        .stdout(Stdio::null())
        .stderr(OwnedFd::from(theirs))
        .spawn()
        .unwrap();
    monitor.wait_for("target velocity = 300");
    monitor.wait_for("target velocity = 0");
    let mut said = String::new();
    ours.read_to_string(&mut said).unwrap();
    assert!(child.wait().unwrap().success() && said.contains("no heartbeat consumer"));
}
