//! `--machine`, the environment and `--descriptions`, on the commands that take a bus.

use serde_json::json;

use crate::rig::{Ran, Rig, canopenctl};

/// `gain` is in other units on each device, so a wrong description shows.
fn pump(product: u32, revision: u32, scale: u32) -> String {
    format!(
        "version: 1
device: {{identity: {{vendor_id: 0x77, product_code: {product}, revision: {revision}}}}}
communication: {{lss: true}}
standard: {{0x1000: {{}}, 0x1010: {{subs: [1]}}, 0x1017: {{}}, 0x1018: {{subs: [1..4]}}}}
objects:
  0x2000: {{name: Gain, type: u16, access: rw, default: 3, unit: ms, scale: {scale}}}
"
    )
}

const PLANT: &str = "\
version: 1
machine: plant
bus: {bit_rate: 500}
nodes:
  pump: {id: 5, device: pump.yaml}
  lift: {id: 1, device: isv2-can}
  wrong: {id: 6, device: pump.yaml}
  spare: {id: 9, device: pump.yaml, optional: true}
";

fn plant() -> Rig {
    let (pump, other) = (pump(1, 0x1_0000, 10), pump(2, 0x1_0000, 100));
    let files = [
        ("pump.yaml", &*pump),
        ("other.yaml", &*other),
        ("plant.yaml", PLANT),
    ];
    Rig::with_files(&files, "pump.yaml@5 isv2-can@1 other.yaml@6 tmcm-1240@7")
}

/// Runs `line` in the rig's folder, with only these variables to name a bus.
fn with(rig: &Rig, variables: &[(&str, &str)], line: &str) -> Ran {
    let mut command = canopenctl(&format!("{line} --timeout 20000"));
    command
        .current_dir(&rig.folder)
        .envs(variables.iter().copied());
    command.output().unwrap().into()
}

#[test]
fn each_command_takes_a_name_and_the_device_from_the_machine_file() {
    let rig = plant();
    let run = |line: &str| rig.run(&format!("{line} --machine plant.yaml"));
    run("read --node pump gain").ok().prints("= 3 (30 ms)");
    run("read --node 5 gain").ok().prints("= 3 (30 ms)");
    // This drive has no identity to be found by.
    run("read --node lift 'inertia ratio'").ok();
    // A node that the file lacks is found as without it.
    run("read --node 7 limit_switches").ok();
    run("verify --node pump").ok();
    run("backup --node pump -o pump.dcf").ok();
    run("write --node pump gain 70ms").ok();
    assert_eq!(rig.get(5, "u16 0x2000"), 7);
    run("restore --node pump pump.dcf").ok();
    assert_eq!(rig.get(5, "u16 0x2000"), 3);
    run("store --node pump").ok().prints("node 5 has stored");
    run("nmt --node pump start").ok().prints("node 5");
    run("backup --node pump -o plant.yaml").exits(2);
    assert_eq!(rig.file("plant.yaml"), PLANT);
}

#[test]
fn another_product_than_the_machine_file_states_is_not_changed() {
    let rig = plant();
    let run = |line: &str| rig.run(&format!("{line} --machine plant.yaml --node wrong"));
    run("write gain 70ms").exits(1).says("node 6 is vendor");
    run("store").exits(1);
    assert_eq!(rig.get(6, "u16 0x2000"), 3);
    run("read gain").ok().says("warning: node 6 is vendor");
    (run("read gain --device other.yaml").ok()).prints("(300 ms)");

    let lenient = PLANT.replace("id: 6,", "id: 6, identity: any,");
    rig.save("plant.yaml", lenient);
    run("write gain 70ms").ok();
}

#[test]
fn scan_names_the_nodes_of_a_machine_and_those_that_do_not_fit() {
    let rig = plant();
    let line = "scan --machine plant.yaml --bus sim:pump.yaml@5,other.yaml@6,tmcm-1240@7";
    let ran = with(&rig, &[], &format!("{line} --json")).ok();
    let nodes = ran.json()["nodes"].clone();
    let brief = |at: usize| json!([nodes[at]["node_name"], nodes[at]["device"]]);
    assert_eq!(
        [0, 1, 2].map(brief),
        [
            json!(["pump", "pump"]),
            json!(["wrong", null]),
            json!([null, "tmcm-1240"])
        ]
    );
    ran.says("wrong: node 6 is vendor")
        .says("lift (node 1) does not answer");
    with(&rig, &[], line).ok().prints("5 pump ");
}

#[test]
fn the_environment_names_the_bus_and_the_machine() {
    let rig = plant();
    rig.set(5, "u16 0x2000", 4);
    let (bus, machine) = (
        ("CANOPEN_BUS", &*rig.bus),
        ("CANOPEN_MACHINE", "plant.yaml"),
    );
    let gain = "read --node pump gain";
    with(&rig, &[bus, machine], gain).ok().prints("(40 ms)");
    (with(&rig, &[bus], &format!("{gain} --machine plant.yaml")).ok()).prints("(40 ms)");
    (with(&rig, &[bus, machine], &format!("{gain} --bus sim")).ok()).prints("(30 ms)");
    with(&rig, &[machine], gain)
        .exits(2)
        .says("set CANOPEN_BUS");

    let named = format!("{{name: '{}', bit_rate", rig.bus);
    rig.save("plant.yaml", PLANT.replace("{bit_rate", &named));
    let empty = ("CANOPEN_BUS", "");
    with(&rig, &[machine, empty], gain).ok().prints("(40 ms)");

    // The machine of the environment says nothing about another bus.
    let other = "read --bus sim:other.yaml@5 gain --node";
    (with(&rig, &[bus, machine], &format!("{other} 5")).ok()).prints("(300 ms)");
    (with(&rig, &[machine], &format!("{other} pump")).exits(2)).says("CANOPEN_MACHINE is not used");
}

#[test]
fn a_missing_bus_machine_or_name_is_a_wrong_call() {
    let rig = plant();
    for (line, cause) in [
        ("scan", "no bus is named"),
        (
            "set-node-id --machine plant.yaml --bus sim --node 1 127",
            "host sends its heartbeat",
        ),
        (
            "lss set --machine plant.yaml --bus sim --node 1 --node-id 127",
            "host sends its heartbeat",
        ),
        ("boot --bus sim", "`boot` needs a machine file"),
        ("scan --bus sim", "needs a machine file"),
        (
            "scan --bus sim:esimot@1 --descriptions pump.yaml",
            "no folder",
        ),
        (
            "store --bus sim:esimot@1 --node pump",
            "needs a machine file",
        ),
        ("store --bus sim:esimot@1 --node 128", "1 to 127"),
        (
            "store --machine plant.yaml --bus sim --node pomp",
            "no node `pomp`\nits nodes are pump, lift, wrong, spare",
        ),
    ] {
        with(&rig, &[], line).exits(2).says(cause);
    }
    (with(&rig, &[("CANOPEN_MACHINE", "gone.yaml")], "scan").exits(1)).says("gone.yaml");
}

#[test]
fn lss_gives_a_new_node_the_id_of_its_name() {
    let rig = plant();
    let line =
        "lss set --machine plant.yaml --bus sim:pump.yaml@255 --unconfigured --node-id spare";
    with(&rig, &[], line).ok().prints("it is node 9");
}

#[test]
fn a_folder_gives_the_description_that_has_the_identity() {
    let rig = plant();
    std::fs::create_dir_all(rig.path("files/acme")).unwrap();
    let export = |yaml: String, eds: &str| {
        rig.save("draft.yaml", yaml);
        let mut export = canopenctl(&format!("export draft.yaml --format eds -o files/{eds}"));
        Ran::from(export.current_dir(&rig.folder).output().unwrap()).ok();
    };
    export(pump(1, 0x1_0000, 1), "acme/PUMP.EDS");
    export(
        pump(1, 0x1_0001, 1).replace("Gain", "Later"),
        "acme/later.eds",
    );
    export(pump(2, 0x2_0000, 1), "other-major.eds");
    rig.save("files/broken.eds", "\0\0\0");
    rig.save("files/plant.yaml", PLANT);
    let run = |line: &str| rig.run(&format!("{line} --descriptions files"));
    let gain = "read --node 5 0x2000";
    let ran = run(gain).ok().prints("Gain (2000h:00) = 3");
    assert!(!ran.stderr.contains("plant.yaml"), "{ran:?}");
    ran.says("broken.eds is left out");
    (run("read --node 6 gain").exits(1)).says("not recognised");
    run("read --node 7 limit_switches").ok();

    // Two files that differ and claim the same identity are no answer. A copy does no harm.
    rig.save("files/copy.eds", rig.file("files/acme/PUMP.EDS"));
    run(gain).ok();
    export(pump(1, 0x1_0000, 1).replace("Gain", "Rival"), "copy.eds");
    run(gain).exits(1).says("PUMP.EDS or --device files");

    // The user's YAML wins over the vendor's files.
    rig.save("files/mine.yaml", pump(1, 0x1_0000, 10));
    run("write --node 5 gain 50ms").ok();
    let variables = [
        ("CANOPEN_BUS", &*rig.bus),
        ("CANOPEN_DESCRIPTIONS", "files"),
    ];
    with(&rig, &variables, gain).ok().prints("= 5 (50 ms)");
    let scan = "scan --bus sim:pump.yaml@5,tmcm-1240@7 --json";
    let nodes = with(&rig, &variables, scan).ok().json()["nodes"].clone();
    assert!(nodes[0]["device"].as_str().unwrap().ends_with("mine.yaml"));
    assert_eq!(nodes[1]["device"], "tmcm-1240");
}

#[test]
fn a_signal_of_the_machine_file_is_read_and_written_by_its_name() {
    let io = "version: 1
standard:
  0x1000:
  0x1017:
  0x1400: {subs: [1, 2]}
  0x1600: {subs: [1..2], maps: []}
  0x1800: {subs: [1, 2]}
  0x1A00: {subs: [1..2], maps: []}
objects:
  0x2000: {name: Level, type: u8, access: ro, pdo: tpdo, default: 9}
  0x2001: {name: Inputs, type: u8, access: ro, pdo: tpdo, default: 0xA4}
  0x2002: {name: Outputs, type: i8, access: rww, pdo: rpdo, default: 5}
";
    let machine = "version: 1
machine: plant
bus: {bit_rate: 500, cycle: 10ms}
nodes:
  io:
    id: 5
    device: io.yaml
    inputs: {depth: 0x2000, door: {entry: 0x2001, bit: 2}, code: {entry: 0x2001, bits: 4..7}}
    outputs: {lamp: {entry: 0x2002, bit: 7}, speed: {entry: 0x2002, bits: 1..2}}
";
    let rig = Rig::with_files(&[("io.yaml", io), ("plant.yaml", machine)], "io.yaml@5");
    let run = |line: &str| rig.run(&format!("{line} --machine plant.yaml --node io"));
    let report = run("read --json depth door code speed").ok().json();
    let values = [0, 1, 2, 3].map(|at| report["entries"][at]["value"].clone());
    assert_eq!(values, [9, 1, 10, 2]);
    run("write lamp true").ok();
    run("write speed 1").ok();
    assert_eq!(rig.get(5, "u8 0x2002"), 0x83);
    run("write speed 4").exits(1);
    run("write speed 4 --force").exits(1).says("does not fit");
    run("write door 0").exits(1).says("read-only");
    assert_eq!(rig.get(5, "u8 0x2002"), 0x83);
}
