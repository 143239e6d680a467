//! `monitor --machine`.

use serde_json::{Value, json};

use crate::rig::{Ran, Rig, canopenctl, run};

const CELL: &str = "../examples/cell/cell.yaml";

/// Decodes `frames` as a log. `CANOPEN_MACHINE` is set too, which must not count for a log.
fn replay(frames: &str, options: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("cell.log");
    let lines = frames
        .split(' ')
        .map(|frame| format!("(1.0) can0 {frame}\n"));
    std::fs::write(&log, lines.collect::<String>()).unwrap();
    let mut command = canopenctl(&format!("monitor {options}"));
    command.arg("--log").arg(log).env("CANOPEN_MACHINE", CELL);
    command.output().unwrap().into()
}

fn decoded(frames: &str) -> Vec<Value> {
    let ran = replay(frames, &format!("--machine {CELL} --json")).ok();
    let lines = ran.stdout.lines();
    lines.map(|it| serde_json::from_str(it).unwrap()).collect()
}

#[test]
fn a_log_without_the_boot_has_the_machines_names_and_layouts() {
    let lines = decoded("283#FEFFFFFF 18A#02 1A0#D2040000 20A#01 77E#05");
    assert_eq!(lines[0]["name"], "z");
    assert_eq!(lines[0]["mapping"], "machine");
    assert_eq!(lines[0]["fields"][0]["index"], 0x606C);
    assert_eq!(lines[0]["fields"][0]["value"], -2);
    let signals: Vec<_> = lines[1..].iter().map(|line| &line["signals"]).collect();
    let expected = [
        &json!({"door_closed": 0, "start_button": 1}),
        &json!({"position": 1234}),
        &json!({"gripper": 1, "belt_motor": 0}),
        &Value::Null,
    ];
    assert_eq!(signals, expected);

    let shown = replay(
        "283#FEFFFFFF 18A#01",
        &format!("--machine {CELL} --node io"),
    )
    .ok()
    .prints("io TPDO 1")
    .prints("; door_closed = 1, start_button = 0 (assuming the machine file's mapping)");
    assert_eq!(shown.stdout.lines().count(), 1);
}

#[test]
fn what_the_bus_shows_outweighs_the_file() {
    // A frame of another length, a restart, and a mapping that is written.
    let lines = decoded("283#FEFFFFFF00 283#FEFFFFFF");
    assert_eq!(lines[0]["problem"], true);
    assert_eq!(lines[1]["fields"], json!([]));
    assert_ne!(decoded("703#00 283#FEFFFFFF")[1]["mapping"], "machine");
    let lines = decoded("60A#23001A0108010062 58A#60001A0100000000 18A#01");
    assert_eq!(lines[1]["fields"][0]["index"], 0x6200);
    assert_eq!(lines[1]["signals"], Value::Null);
}

#[test]
fn a_dbc_and_the_monitor_agree_on_linked_pdos_and_on_an_identifier_without_its_node() {
    let io = "{version: 1, standard: {0x1000: {}, 0x1017: {},
        0x1400: {subs: [1, 2]}, 0x1600: {subs: [1], maps: [0x2001]},
        0x1800: {subs: [1, 2], entries: {1: {default: 0x180}}}, 0x1A00: {subs: [1], maps: [0x2000]}},
        objects: {0x2000: {name: Level, type: u8, access: ro, pdo: tpdo},
                  0x2001: {name: Lamp, type: u8, access: rww, pdo: rpdo}}}";
    let machine = "{version: 1, machine: m, bus: {bit_rate: 500, cycle: 10ms}, nodes: {
        a: {id: 1, device: io.yaml, rpdos: {1: {cob_id: 0x201, listens: true, transmission: 1, mapping: [0x2001]}}},
        b: {id: 2, device: io.yaml, tpdos: {1: {cob_id: 0x201, transmission: 1, mapping: [0x2000]}}}}}";
    let log = "(1.0) can0 201#07\n(1.0) can0 185#08\n";
    let files = [("io.yaml", io), ("m.yaml", machine), ("m.log", log)];
    let rig = Rig::with_files(&files, "io.yaml@1");
    let run = |line| Ran::from(canopenctl(line).current_dir(&rig.folder).output().unwrap()).ok();
    run("monitor --log m.log --machine m.yaml --device io.yaml@5")
        .prints("b TPDO 1 Level = 7")
        .prints("node 5 TPDO 1 Level = 8");
    run("export m.yaml --format dbc")
        .prints("BO_ 513 b_TPDO1: 1 b\n SG_ level : 0|8@1+ (1,0) [0|255] \"\" host,a\n")
        .says("RPDO 1 of node 1 shares 201h");
    run("export io.yaml --format dbc --node-id 5").prints("BO_ 389 node5_TPDO1");
}

#[test]
fn a_name_needs_its_machine() {
    let unknown = replay("18A#01", &format!("--machine {CELL} --node door"));
    unknown.exits(2).says("its nodes are z, x, y, io, belt");
    let no_machine = replay("18A#01", "--node io");
    no_machine.exits(2).says("needs --machine");
    replay("18A#01", "--bus sim").exits(2);
    run("monitor").exits(2).says("no bus is named");
}

#[test]
fn the_environment_names_the_bus_and_the_descriptions() {
    let pump = "{version: 1, device: {identity: {vendor_id: 0x77, product_code: 1}}, standard: {
        0x1000: {}, 0x1018: {subs: [1..4]}, 0x1800: {subs: [1, 2, 5], entries: {5: {default: 20}}},
        0x1A00: {subs: [1], maps: [0x2000]}},
        objects: {0x2000: {name: Flow, type: u8, access: ro, pdo: tpdo, default: 7}}}";
    let rig = Rig::with_files(&[("pump.yaml", pump)], "pump.yaml@5");
    rig.run("nmt --node 5 start").ok();
    let mut command = canopenctl("monitor --node 5 --read-mappings --timeout 20000");
    command.env("CANOPEN_BUS", &rig.bus);
    command.env("CANOPEN_DESCRIPTIONS", rig.folder.path());
    crate::running::Running::new(command).wait_for("Flow = 7");
}
