use serde_json::json;

use crate::rig::{DRIVES, Rig};

const REAL: &str = "
version: 1
device: {identity: {vendor_id: 7, product_code: 2}}
standard: {0x1000: , 0x1018: {subs: [1..2]}}
objects:
  0x2000: {name: Flow, type: u8, access: rw}
  0x2002: {name: Limits, kind: record, type: i16, access: rw, entries: {1: {name: Low}}}
  0x2003: {name: Key, type: u32, access: wo}
";

const DESCRIBED: &str = "
version: 1
device: {identity: {vendor_id: 7, product_code: 1}}
standard: {0x1000: , 0x1018: {subs: [1..2]}}
objects:
  0x2000: {name: \"Flow\\nremove: [0x1000]\", type: u16, access: rw, default: 300, max: 900}
  0x2001: {name: Gone, type: u8, access: rw}
  0x2002: {name: Limits, kind: record, type: i32, access: rw, entries: {1: {name: Low}, 2: {name: High}}}
  0x2003: {name: Key, type: u32, access: rw}
";

#[test]
fn every_drive_matches_its_own_description() {
    let rig = Rig::new(DRIVES);
    for drive in DRIVES.split(' ') {
        let (device, node) = drive.split_once('@').unwrap();
        let ran = rig.run(&format!("verify --node {node} --device {device}"));
        ran.ok().prints(&format!("node {node} matches {device}"));
    }
}

#[test]
fn departures_are_listed_and_their_corrections_pass() {
    let rig = Rig::with_files(
        &[("real.yaml", REAL), ("pump.yaml", DESCRIBED)],
        "real.yaml@1",
    );
    let ran = rig.run("verify --node 1 --device pump.yaml").exits(1);
    ran.prints("wrong identity")
        .prints("2001h:00 Gone missing")
        .prints("has 2 bytes, but is described as i32");

    let line = "verify --node 1 --device pump.yaml --json --corrections fixed.yaml";
    let report = rig.run(line).exits(1).json();
    let findings = report["findings"].as_array().unwrap().iter();
    assert_eq!(
        findings
            .map(|f| json!([f["kind"], f["index"], f["sub"], f["size"]]))
            .collect::<Vec<_>>(),
        [
            json!(["size", 0x2000, 0, 1]),
            json!(["missing", 0x2001, 0, null]),
            json!(["size", 0x2002, 1, 2]),
            json!(["missing", 0x2002, 2, null]),
            json!(["access", 0x2003, 0, null]),
        ]
    );
    assert_eq!(report["wrong_identity"], true);
    rig.run("verify --node 1 --device fixed.yaml").ok();
    rig.run(line).exits(2).says("exists already");
}

#[test]
fn corrections_of_a_bundled_description_load_however_much_is_wrong() {
    let rig = Rig::new("esimot@3");
    let before = rig
        .run("verify --node 3 --device zimmer-acs40 --json -o fixed.yaml")
        .exits(1);
    let after = rig.run("verify --node 3 --device fixed.yaml --json");
    let count = |report: serde_json::Value| report["findings"].as_array().unwrap().len();
    assert!(count(after.json()) < count(before.json()) / 2);
    assert!(rig.file("fixed.yaml").contains("# Not applied, because"));
}

#[test]
fn a_silent_node_is_an_error_and_not_a_list_of_findings() {
    let ran = Rig::new("esimot@3").run("verify --node 9 --device esimot --timeout 50");
    assert_eq!(ran.exits(1).says("did not answer").stdout, "");
}
