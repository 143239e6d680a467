use serde_json::json;

use crate::rig::{DRIVES, Rig, run};

#[test]
fn every_drive_is_listed_with_its_state_and_description() {
    let rig = Rig::new(&format!("{DRIVES} esimot@127"));
    rig.run("nmt --node 1 start").ok();
    rig.run("nmt --node 127 stop").ok();
    let report = rig.run("scan --json --timeout 3000").ok().json();
    let nodes = report["nodes"].as_array().unwrap();
    let rows = nodes
        .iter()
        .map(|n| json!([n["node"], n["state"], n["device"], n["likely_devices"]]));
    assert_eq!(
        rows.collect::<Vec<_>>(),
        [
            json!([1, "operational", "tmcm-1240", []]),
            json!([2, "pre-operational", null, ["isv2-can"]]),
            json!([3, "pre-operational", "esimot", []]),
            json!([4, "pre-operational", null, ["zimmer-acs40", "zimmer-acs60"]]),
            json!([5, "pre-operational", null, ["zimmer-acs40", "zimmer-acs60"]]),
            json!([127, "stopped", null, []]),
        ]
    );
    assert_eq!(nodes[0]["identity"]["product_code"], 1240);
    assert_eq!(nodes[0]["name"], "TMCM-1240");
}

#[test]
fn the_table_shows_identity_and_name() {
    let ran = run("scan --bus sim:tmcm-1240@9").ok();
    ran.prints("9 pre-operational 0x286 0x4D8 0x30016")
        .prints("TMCM-1240");
}

#[test]
fn an_empty_bus_says_what_to_check() {
    let ran = Rig::new("esimot@255").run("scan --timeout 50");
    ran.exits(1)
        .says("bit rate")
        .says("termination")
        .says("--unconfigured");
}

#[test]
fn text_from_a_node_reaches_no_terminal_or_file_as_it_is() {
    let pump = "version: 1\nstandard: {0x1000: , 0x1017: , 0x1008: {access: rw}}\n\
                objects: {0x2000: {name: Label, type: string, access: rw}}";
    let rig = Rig::with_files(&[("pump.yaml", pump)], "pump.yaml@1");
    for index in ["0x1008", "0x2000"] {
        let text = "a\x1B[2J\u{9B}\u{202E}\r\n[2001]\nParameterValue=1";
        rig.run(&format!("write --node 1 --type string {index} '{text}'"))
            .ok();
    }
    for line in [
        "scan --timeout 2000",
        "scan --timeout 2000 --json",
        "read --node 1 --type string 0x2000",
        "read --node 1 --device pump.yaml label",
        "read --node 1 --device pump.yaml label --json",
    ] {
        let shown = rig.run(line).ok().prints("[2J").stdout;
        assert!(
            !shown.contains(['\x1B', '\u{9B}', '\u{202E}', '\r']),
            "{line}: {shown:?}"
        );
    }
    let backup = "backup --node 1 --device pump.yaml -o pump.dcf";
    rig.run(backup).exits(1).says("a DCF cannot hold its value");
    rig.run(&format!("{backup} --allow-incomplete")).ok();
    assert!(!rig.file("pump.dcf").contains("[2001]"));
}
