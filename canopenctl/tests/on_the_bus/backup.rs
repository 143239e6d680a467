use std::process::Command;

use canopen_codegen::{Loader, model::Address};

use crate::rig::{DRIVES, Ran, Rig};

#[test]
fn a_backup_holds_settings_and_no_commands_or_set_points() {
    let rig = Rig::new(DRIVES);
    for drive in DRIVES.split(' ') {
        let (device, node) = drive.split_once('@').unwrap();
        rig.set(node.parse().unwrap(), "u32 0x6083", 777);
        let line = format!("backup --node {node} --device {device} -o a.dcf --json");
        assert_eq!(rig.run(&line).ok().json()["written"], true);
        let file = Loader::new().load(rig.path("a.dcf")).unwrap().description;
        let saved = |index, sub| file.entry(Address::new(index, sub))?.configured.clone();
        assert_eq!(saved(0x6083, 0).unwrap().as_integer(), Some(777));
        assert_eq!(file.commissioning.node_id, node.parse().ok());
        for (index, sub) in [
            (0x6040, 0),
            (0x6060, 0),
            (0x607A, 0),
            (0x60FF, 0),
            (0x1010, 1),
            (0x1011, 2),
            (0x2129, 0),
            (0x3002, 0),
        ] {
            assert_eq!(saved(index, sub), None, "{device} {index:X}");
        }
    }
}

#[test]
fn a_failed_backup_leaves_the_old_file() {
    let described = "version: 1\nstandard: {0x1017: , 0x6083: {type: u8}}";
    let rig = Rig::with_files(&[("a.dcf", "old"), ("wrong.yaml", described)], "esimot@3");
    rig.run("backup --node 9 --device esimot -o a.dcf --timeout 50")
        .exits(1)
        .says("did not answer");
    let ran = rig.run("backup --node 3 --device wrong.yaml -o a.dcf");
    ran.exits(1).says("6083h:00").says("--allow-incomplete");
    rig.run("backup --node 3 --device wrong.yaml -o wrong.yaml")
        .exits(2);
    rig.run("backup --node 3 -o missing/a.dcf")
        .exits(1)
        .says("cannot write");
    assert_eq!(
        (rig.file("a.dcf"), rig.file("wrong.yaml")),
        ("old".into(), described.into())
    );
    assert_eq!(std::fs::read_dir(&rig.folder).unwrap().count(), 2);
}

#[test]
#[ignore = "needs python-canopen in $CANOPEN_PYTHON"]
fn python_canopen_loads_a_backup_and_finds_its_values_on_the_node() {
    let python = std::env::var("CANOPEN_PYTHON").unwrap();
    let script = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/on_the_bus/load_backup.py"
    );
    let rig = Rig::new(DRIVES);
    rig.set(1, "i32 0x607C", -2000);
    for drive in DRIVES.split(' ') {
        let (device, node) = drive.split_once('@').unwrap();
        let line = format!("backup --node {node} --device {device} -o a.dcf --json");
        let saved = rig.run(&line).ok().json()["saved"].as_u64().unwrap();
        let mut peer = Command::new(&python);
        peer.arg(script)
            .arg(rig.path("a.dcf"))
            .arg(rig.bus.trim_start_matches("slcan-tcp:"));
        let agreed: u64 = Ran::from(peer.output().unwrap())
            .ok()
            .stdout
            .trim()
            .parse()
            .unwrap();
        assert!(agreed >= saved, "{device}: {agreed} of {saved}");
    }
}
