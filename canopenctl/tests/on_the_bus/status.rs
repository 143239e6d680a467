//! `status`.

use serde_json::json;

use crate::machine_axes::CELL;
use crate::rig::{Rig, run};
use crate::stop::{TOUCHY, fault, set_running};
use crate::velocity::INVERTER;

pub const TWO_AXES: &str = "
version: 1
device: {profile: 402}
standard:
  0x1000: {default: 0x20192}
  0x6040..0x6041:
  0x6060..0x6061:
  0x6064:
  0x606C:
  0x6083..0x6084: {default: 1000000}
  0x60FF:
  0x6840..0x6841:
  0x6860..0x6861:
  0x6864:
  0x686C:
  0x6883..0x6884: {default: 1000000}
  0x68FF:
";

const LAMP: &str = "{version: 1, standard: {0x1000: {default: 0x191}, 0x1017: {}}}";

#[test]
fn every_kind_of_node_is_shown_without_a_write() {
    let files = [
        ("two.yaml", TWO_AXES),
        ("pump.yaml", INVERTER),
        ("lamp.yaml", LAMP),
    ];
    let rig = Rig::with_files(&files, "esimot@1 two.yaml@2 pump.yaml@3 lamp.yaml@4");
    set_running(&rig, 2, 0x800, 500);
    let ran = rig.run("status --timeout 2000 -vv").ok();
    assert!((1..=4).all(|id| ran.stderr.contains(&format!("60{id}#40"))
        && !ran.stderr.contains(&format!("60{id}#2"))));
    assert!(!ran.stderr.contains(" 000#"));
    ran.prints("1 pre-operational Switch On Disabled no mode 0.000 rev 0.0 rpm no\n")
        .prints("2 axis 0 pre-operational Switch On Disabled no mode 0 counts 0 raw ?\n")
        .prints("2 axis 1 pre-operational Operation Enabled profile velocity")
        .prints("counts 500 raw ?\n")
        .prints("3 pre-operational Switch On Disabled ? ? 0.0 rpm ?\n")
        .prints("4 pre-operational\n");
}

#[test]
fn a_fault_and_the_history_are_put_into_words() {
    let rig = Rig::with_files(&[("touchy.yaml", TOUCHY)], "touchy.yaml@1");
    fault(&rig, 1);
    let report = rig
        .run("status --node 1 --device touchy.yaml --json")
        .ok()
        .json();
    let (node, axis) = (&report["nodes"][0], &report["nodes"][0]["axes"][0]);
    assert_eq!(
        json!([report["complete"], node["device"], axis["drive_state"]]),
        json!([true, "touchy", "Fault"])
    );
    assert!(
        axis["fault"].is_string() && node["error_register"] != 0,
        "{report}"
    );
    let text = node["error_history"][0]["text"].as_str().unwrap();
    (rig.run("status --node 1").ok())
        .prints("\n fault: ")
        .prints("error register: ")
        .prints(text);
}

#[test]
fn a_stopped_node_tells_only_its_state() {
    let rig = Rig::new("isv2-can@1");
    rig.run("nmt --node 1 stop").ok();
    let ran = rig.run("status --node 1 --timeout 1000").exits(1);
    ran.prints("1 stopped\n").prints("pre-operational`");
}

#[test]
fn only_a_node_that_the_machine_needs_makes_it_fail() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("cell.yaml");
    std::fs::write(&file, CELL).unwrap();
    let status = |rest: &str| {
        run(&format!(
            "status --machine '{}' --bus {rest}",
            file.display()
        ))
    };

    (status("sim:isv2-can@1,tmcm-1240@3").ok())
        .prints("1 x pre-operational Switch On Disabled profile position 0.000 mm 0.0 mm/s no\n")
        .prints("9 spare absent\n");
    status("sim:isv2-can@1,tmcm-1240@3 --node spare").exits(1);
    let report = status("sim:isv2-can@1 --json")
        .exits(1)
        .says("cannot read z (node 3)")
        .json();
    assert_eq!(
        json!([report["complete"], report["nodes"][1]["present"]]),
        json!([false, false])
    );
    // Another product's position would be shown in the wrong unit.
    let other = "{version: 1, device: {identity: {vendor_id: 7}}, standard: {0x1018: {}}}";
    let rig = Rig::with_files(
        &[("cell.yaml", CELL), ("other.yaml", other)],
        "other.yaml@3",
    );
    let other = rig
        .run("status --machine cell.yaml --node z --json")
        .exits(1)
        .json();
    assert!(other["nodes"][0]["error"].is_string() && other["nodes"][0]["axes"] == json!([]));
}

#[test]
fn what_a_drive_refuses_is_unknown() {
    let report = run("status --bus sim:isv2-can@1+lacks=0x606C+lacks=0x6061+lacks=0x1003 --json")
        .ok()
        .json();
    let (node, axis) = (&report["nodes"][0], &report["nodes"][0]["axes"][0]);
    assert_eq!(
        json!([
            axis["velocity"],
            axis["mode"],
            node["error_history"],
            axis["position"]
        ]),
        json!([null, null, null, 0.0])
    );
    run("status --bus sim:isv2-can@1 --node 2")
        .exits(1)
        .prints("2 absent");
    run("status --bus sim:isv2-can@1 --device esimot")
        .exits(2)
        .says("--node");
}

#[test]
fn an_entry_that_is_mute_does_not_hide_the_rest() {
    for index in ["0x1003", "0x1017", "0x6502", "0x606C"] {
        let bus = format!("--bus sim:isv2-can@1+mute={index} --node 1");
        run(&format!("status {bus}"))
            .ok()
            .prints("Switch On Disabled profile position 0");
    }
    for watch in ["", "--watch --duration 0.1 --timeout 200"] {
        let bus = "--bus sim:isv2-can@1+mute=0x606C --node 1";
        run(&format!("read {bus} 0x606C 0x6064 {watch}"))
            .exits(1)
            .prints("(6064h:00) = 0");
    }
}
