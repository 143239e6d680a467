use std::process::Stdio;

use serde_json::{Value, json};

use crate::rig::{Ran, Rig, canopenctl, run};
use crate::running::Running;

const LOG: &str = "\
(100.000000) can0 701#00
(100.250000) can0 601#4064600000000000
(100.251000) can0 581#43646000FEFFFFFF
(100.300000) can0 181#3706
(100.400000) can0 181#3706
(100.500000) can0 081#01FF810300000000
(100.600000) can0 605#4000100000000000
";

fn replay(log: impl AsRef<[u8]>, options: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bus.log"), log).unwrap();
    let mut command = canopenctl(&format!("monitor --log bus.log {options}"));
    command.current_dir(&folder).output().unwrap().into()
}

fn lines(ran: &Ran) -> Vec<Value> {
    let lines = ran.stdout.lines();
    lines
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn a_log_is_told_in_names_states_and_faults() {
    let ran = replay(LOG, "--device tmcm-1240@1").ok();
    assert!(!ran.stdout.contains('\x1B'));
    ran.prints("0.0000 node 1 heartbeat boot-up")
        .prints("0.2510 node 1 SDO read 6064h:00 Position actual value = -2 microsteps")
        .prints("node 1 TPDO 1 Statusword = 0x0637 (Operation Enabled")
        .prints("node 1 EMCY FF01h: Positive limit switch")
        .prints("node 5 SDO read 1000h:00 Device type: no reply");
    replay(LOG, "")
        .ok()
        .says("without --device")
        .prints("[37 06] (mapping unknown)");
}

#[test]
fn json_has_the_values_as_numbers() {
    let lines = lines(&replay(LOG, "--device tmcm-1240 --json").ok());
    let read = json!({
        "time": 100.251, "interface": "can0", "frame": "581#43646000FEFFFFFF", "node": 1,
        "service": "sdo", "problem": false,
        "text": "read 6064h:00 Position actual value = -2 microsteps",
        "fields": [{
            "index": 0x6064, "sub": 0, "name": "Position actual value",
            "value": -2, "text": "-2 microsteps",
        }],
    });
    assert_eq!(lines[1], read);
    let (pdo, emergency) = (&lines[2], &lines[4]);
    assert_eq!(
        json!([pdo["service"], pdo["pdo"], pdo["mapping"]]),
        json!(["tpdo", 1, "description"])
    );
    assert_eq!(
        json!([emergency["error_code"], emergency["problem"]]),
        json!([0xFF01, true])
    );
}

#[test]
fn options_pick_what_is_shown() {
    for (options, count) in [("", 6), ("--changes", 5), ("--node 5", 1), ("--frames", 8)] {
        assert_eq!(
            replay(LOG, options).ok().stdout.lines().count(),
            count,
            "{options}"
        );
    }
}

#[test]
fn a_bad_line_is_named_and_the_rest_is_read() {
    let ran = replay(format!("(1.0) can0 7\x1B[2J#05\n{LOG}"), "").exits(1);
    assert!(!ran.stderr.contains('\x1B'));
    ran.says("bus.log:1: ")
        .says("1 line of bus.log")
        .prints("EMCY");
    let other = replay("701 05\n".repeat(500), "").exits(1);
    assert!(
        other
            .says("candump, a PCAN trace")
            .says("500 lines")
            .stderr
            .lines()
            .count()
            < 25
    );
    run("monitor --log absent.log")
        .exits(1)
        .says("cannot read absent.log");
    replay(LOG, "--device esimot@1 --device isv2-can@1")
        .exits(2)
        .says("two descriptions");
    replay(LOG, "--record other.log").exits(2);
}

#[test]
fn text_from_the_bus_cannot_reach_the_terminal() {
    let log = "(1.0) \x1B[2J 601#4008100000000000\n(1.1) \x1B[2J 581#430810001B5BC29B\n";
    for options in ["", "--json", "--frames"] {
        let ran = replay(log, options).ok().prints("1008h");
        assert!(!ran.stdout.contains(['\x1B', '\u{9B}']), "{options}");
    }
}

#[test]
#[cfg_attr(not(unix), ignore = "sends a Unix signal")]
fn a_recording_is_decoded_as_the_live_bus_was() {
    let rig = Rig::new("tmcm-1240@1");
    // TPDO 1 is remapped before anyone listens.
    rig.set(1, "u32 0x1800:1", 0xC000_0181);
    rig.set(1, "u8 0x1A00:0", 0);
    rig.set(1, "u32 0x1A00:1", 0x270E_0120);
    rig.set(1, "u8 0x1A00:0", 1);
    rig.set(1, "u32 0x1800:1", 0x4000_0181);
    let line = "monitor --read-mappings --node 1 --json --record bus.log";
    let mut monitor = Running::monitor(&rig, line);
    rig.run("nmt --node 1 start").ok();
    monitor.wait_for("Analog input 0 = 0");
    let live = lines(&monitor.signal("INT").ok());
    let replayed = lines(&replay(rig.file("bus.log"), "--device tmcm-1240 --json").ok());
    assert!(replayed.ends_with(&live), "{live:?}\n{replayed:?}");
    assert!(live.iter().any(|line| line["mapping"] == "node"));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let rig = Rig::new("tmcm-1240@1");
    rig.set(1, "u16 0x1017", 20);
    let mut command = rig.command("monitor --duration 60");
    let mut monitor = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(monitor.stdout.take());
    let ran = Ran::from(monitor.wait_with_output().unwrap()).ok();
    assert!(!ran.stderr.contains("error"), "{}", ran.stderr);
}

#[test]
fn a_quiet_or_lost_bus_is_told() {
    let rig = Rig::new("tmcm-1240@1");
    rig.run("monitor --duration 0.2")
        .ok()
        .says("no frame was seen");
    rig.run("monitor --record absent/bus.log")
        .exits(1)
        .says("cannot write absent/bus.log");
    rig.run("monitor --read-mappings --node 9 --timeout 200")
        .exits(1)
        .says("canopenctl scan");
    let monitor = Running::monitor(&rig, "monitor");
    drop(rig);
    monitor.finish().exits(1).says("error: ");
}
