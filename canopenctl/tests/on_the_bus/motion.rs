use serde_json::json;

use crate::rig::{Rig, run};
use crate::running::Running;

/// A watchdog that a loaded machine does not trip.
const PATIENT: &str = "--watchdog 30000";
const BRISK: &str = "--velocity 600rpm --acceleration 6000rpm/s";
const ISV2: &str = "--node 1 --device isv2-can";
const OPERATION_ENABLED: i64 = 0x27;

fn state(rig: &Rig) -> i64 {
    rig.get(1, "u16 0x6041") & 0x6F
}

fn position(rig: &Rig) -> i64 {
    rig.get(1, "i32 0x6064")
}

/// A move of many minutes, once it is at full speed.
fn long_move(rig: &Rig, options: &str) -> Running {
    let mut monitor = Running::monitor(rig, "monitor --device isv2-can");
    let line =
        format!("move {ISV2} --by 1000rev --velocity 60rpm --acceleration 600rpm/s {options}");
    let moving = Running::new(rig.command(&line));
    monitor.wait_for("Velocity actual value = 10000");
    moving
}

#[test]
fn each_rotary_drive_moves_in_its_own_counts_and_homes() {
    for (device, options, counts) in [
        ("tmcm-1240", "--ignore-limit-switches", 51_200),
        ("isv2-can", "", 10_000),
        ("esimot", "", 4096),
    ] {
        let rig = Rig::new(&format!("{device}@1"));
        let drive = format!("--node 1 --device {device} {PATIENT}");
        let moved = rig.run(&format!("move {drive} --by -540deg {BRISK} {options}"));
        moved
            .ok()
            .prints("node 1 arrived at -540.00 deg")
            .prints("motor off");
        assert_eq!(position(&rig), -counts * 3 / 2, "{device}");

        let home = format!("home {drive} --method 19 {BRISK} --creep 60rpm");
        rig.run(&home).ok().prints("node 1 homed at 0.000 rev");
        assert_eq!(position(&rig), 0, "{device}");
        assert_ne!(state(&rig), OPERATION_ENABLED);
    }
}

#[test]
fn each_linear_drive_moves_in_millimetres_and_has_no_homing() {
    for device in ["zimmer-acs40", "zimmer-acs60"] {
        let rig = Rig::new(&format!("{device}@1"));
        let drive = format!("--node 1 --device {device} {PATIENT}");
        let line =
            format!("move {drive} --to 12.5mm --velocity 0.1m/s --acceleration 2m/s2 --json");
        let report = rig.run(&line).ok().json();
        let shown = ["done", "position", "target", "unit", "holding"].map(|key| &report[key]);
        assert_eq!(json!(shown), json!([true, 12.5, 12.5, "mm", false]));
        assert_eq!(position(&rig), 12_500);
        rig.run(&format!("home {drive} --here"))
            .exits(1)
            .says("no homing mode");
    }
}

#[test]
fn the_motor_holds_until_it_is_released() {
    let rig = Rig::new("isv2-can@1");
    let step = format!("move {ISV2} {PATIENT} --by 2.5mm --mm-per-rev 5 {BRISK}");
    rig.run(&format!("{step} --hold")).ok().prints("holding");
    rig.run(&step).ok().prints("5.000 mm").prints("holding");
    assert_eq!(state(&rig), OPERATION_ENABLED);
    rig.run(&format!("{step} --release"))
        .ok()
        .prints("motor off");
    assert_ne!(state(&rig), OPERATION_ENABLED);
    assert_eq!(position(&rig), 15_000);
}

#[test]
fn a_trace_has_the_profile_that_was_asked_for() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("move.CSV");
    let profile = "--to 2rev --velocity 120rpm --acceleration 600rpm/s --deceleration 300rpm/s";
    run(&format!(
        "move --bus sim:isv2-can@1 --node 1 {profile} --trace '{}'",
        path.display()
    ))
    .ok();
    let csv = std::fs::read_to_string(path).unwrap();
    assert!(csv.starts_with("time_s,position_rev,velocity_rpm\n0.0000,0,0\n"));
    assert!(csv.ends_with(",2,0\n") && csv.lines().count() > 100);
    for row in csv.lines().skip(1) {
        let cells: Vec<f64> = row.split(',').map(|cell| cell.parse().unwrap()).collect();
        // 0.2 s up, 0.7 s at full speed and 0.4 s down, after up to 20 ms for the command.
        let time = cells[0] - 0.01;
        let expected = (time * 600.0).min((1.3 - time) * 300.0).clamp(0.0, 120.0);
        assert!((cells[2] - expected).abs() < 6.0, "{row}");
    }
}

#[test]
#[cfg_attr(not(unix), ignore = "sends a Unix signal")]
fn a_signal_stops_the_axis_before_the_exit_and_keeps_the_trace() {
    for (signal, options, left) in [("INT", "", "motor off"), ("TERM", "--hold", "holding")] {
        let rig = Rig::new("isv2-can@1");
        let moving = long_move(&rig, &format!("{PATIENT} --trace stop.csv {options}"));
        let ran = moving.signal(signal).exits(1);
        ran.says("interrupted").prints("stopped at").prints(left);
        assert_eq!(rig.get(1, "i32 0x606C"), 0);
        assert_eq!(rig.get(1, "u32 0x1016:1"), 0);
        assert_eq!(state(&rig) == OPERATION_ENABLED, left == "holding");
        let end = position(&rig) as f64 / 10_000.0;
        assert!(end > 0.0 && rig.file("stop.csv").ends_with(&format!(",{end},0\n")));
    }
}

#[test]
fn a_killed_program_leaves_the_stop_to_the_watchdog() {
    let rig = Rig::new("isv2-can@1");
    let mut monitor = Running::monitor(&rig, "monitor --device isv2-can");
    // Dropping it kills it.
    drop(long_move(&rig, "--watchdog 4000"));
    monitor.wait_for("EMCY");
    assert!((0..1000).any(|_| rig.get(1, "i32 0x606C") == 0));

    let back = format!("move {ISV2} {PATIENT} --to 0rev {BRISK}");
    rig.run(&back)
        .exits(1)
        .says("has a fault")
        .says("--reset-fault");
    rig.run(&format!("{back} --reset-fault"))
        .ok()
        .says("reset the fault");
    assert_eq!(position(&rig), 0);
}

#[test]
fn a_bus_that_goes_away_is_told_as_an_unconfirmed_stop() {
    let rig = Rig::new("isv2-can@1");
    let moving = long_move(&rig, PATIENT);
    drop(rig);
    let ran = moving.finish().exits(1);
    ran.prints("was last seen at")
        .says("the axis may still move");
}

#[test]
fn a_wrong_call_moves_nothing() {
    let rig = Rig::new("isv2-can@1");
    std::fs::create_dir(rig.path("folder.svg")).unwrap();
    for (options, status, why) in [
        ("--by 100", 2, "needs a unit"),
        ("--by 1,5rev", 2, "decimals with a point"),
        ("--by 1rev --to 1rev", 2, "cannot be used with"),
        ("--by 1rev --velocity -5rpm", 2, "above 0"),
        ("--by 1rev --trace move.png", 2, ".csv or .svg"),
        (
            "--by 1rev --trace absent/move.svg",
            1,
            "cannot write absent/move.svg",
        ),
        ("--by 1rev --trace folder.svg", 1, "is a directory"),
        ("--by 1mm", 1, "--mm-per-rev"),
        (
            "--to 1e9rev",
            1,
            "above 214748.364 rev, the most that 607Ah:00 takes",
        ),
        ("--by 1rev --axis 1", 1, "--axis"),
        ("--by 1rev --host-id 1", 1, "another --host-id"),
    ] {
        rig.run(&format!("move {ISV2} {options}"))
            .exits(status)
            .says(why);
    }
    rig.run("move --node 1 --by 1rev")
        .exits(1)
        .says("--device isv2-can");
    let absent = rig.run("move --node 9 --device isv2-can --by 1rev --timeout 200");
    absent.exits(1).says("canopenctl scan");
    assert_eq!(position(&rig), 0);
}

#[test]
fn a_failure_names_the_option_that_mends_it() {
    for (command, device, options, advice) in [
        ("move", "tmcm-1240", "--by 1rev", "give --velocity"),
        (
            "move",
            "tmcm-1240",
            &format!("--by 1rev {BRISK}"),
            "--ignore-limit-switches",
        ),
        ("move", "zimmer-acs40", "--by 1rev", "mm, mm/s and mm/s2"),
        ("home", "tmcm-1240", "--method 19", "--creep"),
        (
            "home",
            "tmcm-1240",
            "--method 7",
            "--method takes 1, 2, 3, 5",
        ),
        ("home", "tmcm-1240", "--to-block negative", "--method takes"),
        (
            "home",
            "esimot",
            "--method 19 --time-limit 0.1",
            "give --time-limit",
        ),
    ] {
        let ran = run(&format!(
            "{command} --bus sim:{device}@1 --node 1 {options} --json"
        ));
        let report = ran.exits(1).says(advice).json();
        assert!(report["done"] == false && report["error"].is_string());
    }
}

#[test]
fn a_drive_that_must_be_homed_moves_once_it_is() {
    let rig = Rig::new("esimot@1");
    rig.set(1, "u8 0x209C", 1);
    let step = format!("move --node 1 {PATIENT} --to 1rev {BRISK}");
    rig.run(&step).exits(1).says("--assume-homed");
    rig.run(&format!("home --node 1 {PATIENT} --to-block negative"))
        .ok();
    rig.run(&format!("{step} --assume-homed"))
        .ok()
        .prints("arrived at 1.000 rev");
}
