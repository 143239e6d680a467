//! `check` and `boot` on a machine file.

use serde_json::json;

use crate::rig::{Ran, Rig, canopenctl};

const CELL: &str = "\
version: 1
machine: cell
bus: {bit_rate: 500, cycle: 10ms}
nodes:
  x:
    id: 1
    device: tmcm-1240
    settings: {profile_velocity: 1234}
    axis: {modes: [pp]}
    inputs: {switch: {entry: 0x60FD, bit: 1}}
  spare: {id: 2, device: esimot, optional: true, boot_timeout: 1s}
";

/// Runs a command beside `cell.yaml`, which holds `text`.
fn run(text: &str, line: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("cell.yaml"), text).unwrap();
    canopenctl(line)
        .current_dir(&folder)
        .output()
        .unwrap()
        .into()
}

#[test]
fn check_prints_the_pdo_table_and_the_bus_load() {
    (run(CELL, "check cell.yaml esimot").ok())
        .prints("x RPDO 1 201h 1 6 2.3 % Controlword, Target position\n")
        .prints("(switch)\n")
        .prints("Bus load: 8.8 % of 500 kbit/s")
        .prints("cell.yaml: ok, 2 nodes, 0 warnings\nesimot: ok, ");
    let report = run(CELL, "check --json cell.yaml esimot").ok().json();
    let machine = &report["devices"][0]["machine"];
    assert_eq!(
        (&machine["bit_rate"], &machine["cycle_us"]),
        (&json!(500), &json!(10_000))
    );
    assert_eq!(machine["pdos"][0]["cob_id"], 0x201);
    assert_eq!(
        machine["pdos"][0]["fields"][1],
        json!({"index": 0x607A, "sub": 0, "bits": 32})
    );
    assert_eq!(report["devices"][1].get("machine"), None);
}

#[test]
fn a_faulty_machine_file_is_still_taken_for_one() {
    let report = run(&CELL.replace("10ms", "500us"), "check --json cell.yaml")
        .exits(1)
        .json();
    let error = &report["devices"][0]["errors"][0];
    assert_eq!(
        (&error["code"], &error["line"]),
        (&json!("bus-overload"), &json!(3))
    );
    let flow = "{version: 1, machine: cell, bus: {bit_rate: 500}, nodes: {}}";
    run(flow, "check cell.yaml").exits(1).says("has no nodes");
    run(CELL, "check cell.yaml --revision 1")
        .exits(1)
        .says("not for a machine file");
    let blind = CELL.replace("bus: {", "bus: {heartbeat: none, ");
    run(&blind, "check cell.yaml").ok().says("no-watchdog");
    run(&blind, "check --strict cell.yaml").exits(1);
}

#[test]
fn a_dry_run_lists_the_steps_and_needs_no_bus() {
    (run(CELL, "boot --machine cell.yaml --dry-run").ok())
        .prints("x (node 1):\n check that it is ")
        .prints("(6081h:00) = 1234")
        .prints("RPDO 1: on, COB-ID 201h, type 1, mapping [6040h:00 (16 bits), 607Ah:00 (32 bits)]")
        .prints(" start\nspare (node 2, optional):");
    let report = run(CELL, "boot --machine cell.yaml --dry-run --json")
        .ok()
        .json();
    let write = &report["nodes"][0]["steps"][2];
    let fields = ["kind", "index", "value", "bytes"].map(|name| write[name].clone());
    assert_eq!(
        fields,
        [
            json!("write"),
            json!(0x6081),
            json!(1234),
            json!("D2040000")
        ]
    );
    run(CELL, "boot --machine cell.yaml").exits(2).says("--bus");
}

#[test]
fn only_a_needed_node_fails_a_boot() {
    let boot = |bus: &str| run(CELL, &format!("boot --machine cell.yaml --bus {bus}"));
    let outcomes = |bus: &str, status| {
        let report = boot(&format!("{bus} --json")).exits(status).json();
        assert_eq!(report["booted"], status == 0);
        json!([report["nodes"][0]["status"], report["nodes"][1]["status"]])
    };
    assert_eq!(outcomes("sim", 0), json!(["started", "started"]));
    assert_eq!(outcomes("sim:tmcm-1240@1", 0), json!(["started", "absent"]));
    assert_eq!(
        outcomes("sim:esimot@1,esimot@2", 1),
        json!(["other_device", "started"])
    );
    (boot("sim:esimot@2").exits(1))
        .prints("x (node 1): it does not answer")
        .prints("spare (node 2, optional): in service")
        .says("it needs x");
}

#[test]
fn a_boot_on_the_bus_of_the_file_configures_and_gives_no_torque() {
    let rig = Rig::new("tmcm-1240@1 esimot@2");
    let bus = format!("{{name: '{}', heartbeat: 1s, bit_rate", rig.bus);
    let text = CELL
        .replace("{bit_rate", &bus)
        .replace("boot_timeout: 1s", "boot_timeout: 20s");
    run(&text, "boot --machine cell.yaml --timeout 20000").ok();
    assert_eq!(rig.get(1, "u32 0x6081"), 1234);
    assert_eq!(rig.get(1, "u32 0x1600:2"), 0x607A_0020);
    assert_eq!(rig.get(1, "u16 0x6041") & 0x4F, 0x40);
}
