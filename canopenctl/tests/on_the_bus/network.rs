//! `nmt`, `lss`, `store`, `set-node-id` and `set-bit-rate`.

use crate::rig::{DRIVES, Rig};

const ENCODER: &str = "
version: 1
device: {identity: {vendor_id: 7, product_code: 2, revision: 3}}
communication: {lss: true, bit_rates: [250, 500]}
standard: {0x1000: , 0x1017: , 0x1018: {subs: [1..4]}}
";

/// For commands that wait this long to see that a node id is free.
const BRIEFLY: &str = "--timeout 2000";

#[test]
fn nmt_commands_are_confirmed_by_guarding_or_heartbeat() {
    let rig = Rig::new("tmcm-1240@1 esimot@3");
    rig.set(3, "u16 0x1017", 20);
    for node in [1, 3] {
        for (command, answer) in [
            ("start", "is operational"),
            ("stop", "is stopped"),
            ("preop", "is pre-operational"),
            ("reset-communication", "has restarted"),
            ("reset", "has restarted"),
        ] {
            rig.run(&format!("nmt --node {node} {command}"))
                .ok()
                .prints(answer);
        }
    }
    rig.run("nmt --node 9 start --timeout 50")
        .exits(1)
        .says("did not answer");
    rig.run("nmt --node 9 stop --timeout 50")
        .exits(1)
        .says("did not answer");
    rig.run("nmt --all start").ok();
    let report = rig.run(&format!("scan --json {BRIEFLY}")).ok().json();
    assert_eq!(
        [&report["nodes"][0]["state"], &report["nodes"][1]["state"]],
        ["operational"; 2]
    );
}

#[test]
fn every_drive_stores_in_its_own_way() {
    let rig = Rig::new(DRIVES);
    rig.run("store --node 2").exits(1).says("--device isv2-can");
    for drive in DRIVES.split(' ') {
        let (device, node) = drive.split_once('@').unwrap();
        rig.set(node.parse().unwrap(), "u32 0x6083", 777);
        rig.run(&format!("store --node {node} --device {device}"))
            .ok();
        rig.run(&format!("nmt --node {node} reset")).ok();
        assert_eq!(
            rig.get(node.parse().unwrap(), "u32 0x6083"),
            777,
            "{device}"
        );
    }
}

#[test]
fn every_drive_gets_its_own_code_for_a_bit_rate() {
    let rig = Rig::new(DRIVES);
    for (node, device, entry, code) in [
        (1, "tmcm-1240", "u16 0x2704", 125),
        (2, "isv2-can", "i32 0x2024", 4),
        (3, "esimot", "u8 0x200D", 2),
        (4, "zimmer-acs40", "u16 0x3000:2", 4),
    ] {
        let command = format!("set-bit-rate --node {node} --device {device}");
        rig.run(&format!("{command} 125k"))
            .ok()
            .prints("to make it active");
        rig.run(&format!("{command} 83k")).exits(1).says("125");
        assert_eq!(rig.get(node, entry), code, "{device}");
    }
}

#[test]
fn every_drive_gets_a_free_node_id() {
    let rig = Rig::new(DRIVES);
    rig.run("set-node-id --node 1 2").exits(1).says("taken");
    // Each waits out its timeout, so they run side by side.
    std::thread::scope(|scope| {
        for (node, device, entry) in [
            (2, "isv2-can", "i32 0x2023"),
            (3, "esimot", "u8 0x2004"),
            (4, "zimmer-acs40", "u16 0x3000:1"),
            (5, "zimmer-acs60", "u16 0x3000:1"),
        ] {
            let rig = &rig;
            scope.spawn(move || {
                let line = format!("set-node-id --node {node} --device {device} 2{node} {BRIEFLY}");
                rig.run(&line).ok().prints("off and on");
                assert_eq!(rig.get(node, entry), 20 + i64::from(node));
            });
        }
        rig.run(&format!("set-node-id --node 1 11 --reset {BRIEFLY}"))
            .ok()
            .prints("restarted as node 11");
    });
    assert_eq!(rig.get(11, "u32 0x1018:2"), 1240);
}

#[test]
fn lss_selects_by_id_or_address() {
    let rig = Rig::with_files(&[("e.yaml", ENCODER)], "e.yaml@5 e.yaml@6");
    rig.run("lss show --node 6")
        .ok()
        .prints("0x7:0x2:0x3:0x3EA is node 6");
    rig.run("lss show --address 7:2:3:9 --timeout 50")
        .exits(1)
        .says("no node answered");
    rig.run("lss show --unconfigured --timeout 400")
        .exits(1)
        .says("no node without an id");
    rig.run("lss set --node 5 --node-id 6")
        .exits(1)
        .says("taken");
    rig.run("lss set --node 5 --bit-rate 20k")
        .exits(1)
        .says("refused the bit rate");
    let line = format!("lss set --address 7:2:3:1002 --node-id 9 --json {BRIEFLY}");
    assert_eq!(
        rig.run(&format!("{line} --bit-rate 250k")).ok().json(),
        serde_json::json!({
            "node": 6, "new_node_id": 9, "new_bit_rate": 250, "stored": true,
            "identity": {"vendor_id": 7, "product_code": 2, "revision": 3, "serial_number": 1002},
        })
    );
    let line = format!("set-node-id --node 5 --device e.yaml 8 --reset {BRIEFLY}");
    rig.run(&line).ok().prints("restarted as node 8");
    rig.run("nmt --all reset").ok();
    assert_eq!(rig.get(9, "u32 0x1018:4"), 1002);
}

/// A fastscan takes a late answer for none, so this one runs in virtual time.
#[test]
fn lss_gives_an_id_to_a_node_without_one() {
    let mut rig = Rig::with_files(&[("e.yaml", ENCODER)], "e.yaml@1");
    rig.bus = "sim:e.yaml@255".into();
    let ran = rig.run("lss set --unconfigured --node-id 5").ok();
    ran.prints("0x7:0x2:0x3:0x3E9 has no node id\nit is node 5 now (stored)");
}

#[test]
fn verbose_logs_transfers_and_states_before_or_after_the_command() {
    let read = "read --bus sim:tmcm-1240@1 --node 1 --type u16 0x1017";
    assert_eq!(crate::rig::run(read).ok().stderr, "");
    for line in [format!("-v {read}"), format!("{read} --verbose")] {
        let ran = crate::rig::run(&line).ok();
        assert_eq!(ran.stdout, "0\n");
        assert!(
            !ran.says("] node 1: the read of 1017h:00: 0000h")
                .stderr
                .contains("sent 601#")
        );
    }
    crate::rig::run(&format!("{read} -vv"))
        .says("] sent 601#4017100000000000")
        .says("] received 581#4B171000");
    crate::rig::run("-v nmt --bus sim:tmcm-1240@1 --node 1 reset")
        .says("] NMT to node 1: ResetNode")
        .says("] node 1 has booted");
    crate::rig::run("-v move --bus sim:isv2-can@1 --node 1 --by 1rev --velocity 60rpm")
        .ok()
        .says("] node 1, axis 0: Operation Enabled");
}

#[test]
fn a_served_bus_can_be_true_to_a_bit_rate() {
    let rig = Rig::new("tmcm-1240@1 --bit-rate 20k");
    assert_eq!(rig.get(1, "u32 0x1018:1"), 0x286);
    rig.run("nmt --all stop").ok().prints("sent to all nodes");
}
