//! `pdo`.

use serde_json::json;

use crate::machine_axes::cell;
use crate::rig::{Rig, run};

#[test]
fn the_table_is_the_nodes_and_not_the_descriptions() {
    let rig = Rig::new("isv2-can@1");
    for (entry, value) in [
        ("u32 0x1801:1", 0x8000_0281),
        ("u8 0x1801:2", 5),
        ("u16 0x1801:3", 25),
        ("u16 0x1801:5", 100),
        ("u32 0x1A01:1", 0x6064_0020),
        ("u8 0x1A01:0", 1),
    ] {
        rig.set(1, entry, value);
    }
    // The drive is not recognised, so the names are the standard's.
    let ran = rig.run("pdo --node 1 -vv").ok();
    assert!(ran.stderr.contains("601#40") && !ran.stderr.contains("601#2"));
    ran.prints("TPDO 2 off 281h 5 every 5 SYNCs 2.5ms 100ms Position actual value\n");
    let report = rig.run("pdo --node 1 --device isv2-can --json").ok().json();
    let pdo = &report["pdos"][5];
    let shown = [
        "direction",
        "number",
        "enabled",
        "cob_id",
        "inhibit_time_us",
        "bytes",
    ]
    .map(|key| &pdo[key]);
    assert_eq!(json!(shown), json!(["tpdo", 2, false, 0x281, 2500, 4]));
    assert_eq!(pdo["fields"][0]["index"], 0x6064);
    assert_eq!(
        json!([
            report["as_planned"],
            report["pdos"].as_array().unwrap().len()
        ]),
        json!([null, 8])
    );
}

#[test]
fn a_difference_from_the_plan_is_a_finding() {
    let rig = cell();
    let line = "pdo --machine cell.yaml --node x";
    (rig.run(line).exits(1))
        .prints("RPDO 1: it should carry Controlword")
        .says("canopenctl boot");
    rig.run("boot --machine cell.yaml").ok();
    for node in ["x", "z", "spare"] {
        let ran = rig.run(&format!("pdo --machine cell.yaml --node {node}"));
        ran.ok().prints("as the machine file plans");
    }
    rig.set(1, "u32 0x1800:1", 0x8000_0181);
    rig.set(1, "u32 0x1800:1", 0x8000_0191);
    let report = rig.run(&format!("{line} --json")).exits(1).json();
    assert_eq!(
        report["pdos"][4]["differences"],
        json!(["it should be on", "its COB-ID should be 181h"])
    );
}

#[test]
fn a_pdo_that_cannot_be_read_does_not_hide_the_others() {
    let ran = run("pdo --bus sim:isv2-can@1+lacks=0x1600+lacks=0x1401 --node 1").exits(1);
    assert!(!ran.stdout.contains("RPDO 2"));
    ran.prints("RPDO 1 ? ?").prints("TPDO 1 on 181h");
    run("pdo --bus sim:isv2-can@1 --node 2")
        .exits(1)
        .says("canopenctl scan");
    run("pdo --bus sim:isv2-can@1 --node 2 --device isv2-can --ignore-identity")
        .exits(1)
        .says("canopenctl scan");
}
