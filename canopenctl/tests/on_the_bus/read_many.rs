//! `read` of several entries, of a whole record, and with `--watch`.

use serde_json::{Value, json};

use crate::rig::{Rig, run};
use crate::running::Running;

const PUMP: &str = "\
version: 1
standard: {0x1000: {}, 0x1018: {subs: [1..2]}}
objects:
  0x2000: {name: Flow, type: i16, access: rw, default: -5}
  0x2001:
    name: Limits
    kind: record
    entries:
      1: {name: Low, type: u8, access: rw, default: 1}
      2: {name: Secret, type: u8, access: wo}
      4: {name: High, type: u16, access: rw, default: 900}
";

fn rig() -> Rig {
    let more = PUMP.to_owned()
        + "      5: {name: Later, type: u8, access: ro}\n  0x2002: {name: Gone, type: u8, access: ro}\n";
    Rig::with_files(&[("pump.yaml", PUMP), ("more.yaml", &more)], "pump.yaml@1")
}

fn values(report: &Value) -> Vec<Value> {
    let entries = report["entries"].as_array().unwrap().iter();
    Vec::from_iter(entries.map(|one| json!([one["sub"], one["value"]])))
}

#[test]
fn several_entries_are_read_past_one_that_fails() {
    let rig = rig();
    let line = "read --node 1 --device more.yaml flow gone high";
    (rig.run(line).exits(1))
        .prints("Flow (2000h:00) = -5\nLimits: High (2001h:04) = 900\n")
        .says("Gone (2002h:00): ");
    let report = rig.run(&format!("{line} --json")).exits(1).json();
    assert_eq!(
        values(&report),
        [json!([0, -5]), json!([0, null]), json!([4, 900])]
    );
    assert!(report["entries"][1]["error"].is_string());
    // Bare values would shift by one after a failure.
    (rig.run("read --node 1 --type u16 0x2002 0x2001:4").exits(1)).prints("2001h:04 = 900");
    // A misspelt name is found before anything is printed.
    let ran = rig
        .run("read --node 1 --device pump.yaml flow flwo")
        .exits(1);
    assert_eq!(ran.stdout, "");
}

#[test]
fn a_whole_record_is_what_the_node_has_of_it() {
    let rig = rig();
    for record in ["limits", "0x2001:all", "2001h:all"] {
        let ran = rig.run(&format!("read --node 1 --device more.yaml --json {record}"));
        let expected = [json!([0, 4]), json!([1, 1]), json!([4, 900])];
        assert_eq!(values(&ran.ok().json()), expected, "{record}");
    }
    // A bare index stays sub-index 0.
    let count = rig.run("read --node 1 --device pump.yaml --json 0x2001");
    assert_eq!(count.ok().json()["value"], 4);
    for undescribed in ["0x1018:all", "--type u32 0x1018:all"] {
        let ran = rig.run(&format!("read --node 1 --json {undescribed}"));
        assert_eq!(values(&ran.ok().json()).len(), 2, "{undescribed}");
    }
    (rig.run("read --node 1 --device pump.yaml 0x2005:all")
        .exits(1))
    .says("no entry 2005h");
}

#[test]
fn watch_prints_each_change_and_a_node_that_falls_silent() {
    let rig = rig();
    // The watch and the write would share the node's one SDO channel, so NMT makes the change.
    rig.set(1, "i16 0x2000", 7);
    let line = "read --node 1 --device pump.yaml --watch --interval 0.02 --timeout 1500 flow low";
    let mut watch = Running::new(rig.command(line));
    watch.wait_for("Low (2001h:01) = 1");
    rig.run("nmt --all stop").ok();
    // The stop may come between the two reads, so either can be the first.
    watch.wait_for("node 1 does not answer");
    watch.wait_for("node 1 does not answer");
    rig.run("nmt --all reset").ok();
    watch.wait_for("Flow (2000h:00) = -5");
    drop(rig);
    let ran = watch.finish().exits(1).says("error: ");
    assert_eq!(ran.stdout.matches("= 7").count(), 1, "{ran:?}");
    for entry in ["Flow (2000h:00)", "Low (2001h:01)"] {
        let silent = format!("{entry}: node 1 does not answer");
        assert!(ran.stdout.contains(&silent), "{ran:?}");
    }
}

#[test]
fn watch_ends_after_its_duration_with_a_line_of_json_for_each_change() {
    let line = "read --bus sim:tmcm-1240@1 --node 1 --json 0x1018:1 0x1018:2 --duration 0.1";
    run(line).exits(2);
    let ran = run(&format!("{line} --watch --interval 0.01 --timeout 20000")).ok();
    let lines = ran
        .stdout
        .lines()
        .map(|line| serde_json::from_str(line).unwrap());
    let lines: Vec<Value> = lines.collect();
    assert_eq!(lines.len(), 2);
    assert_eq!(lines[1]["value"], 1240);
    assert!(lines[1]["seconds"].is_number());
}
