use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::json;

use crate::rig::{DRIVES, Ran, Rig, canopenctl, run};

#[test]
fn a_typed_read_prints_the_bare_value() {
    let rig = Rig::new(DRIVES);
    let read = |rest: &str| rig.run(&format!("read --node {rest}")).ok().stdout;
    assert_eq!(read("1 --type u32 0x1018:2"), "1240\n");
    assert_eq!(read("1 --type string 0x1008"), "TMCM-1240\n");
    assert_eq!(read("4 --type f32 0x2511"), "0.0015\n");
    assert_eq!(
        rig.run("write --node 1 --type i32 0x607C -2000")
            .ok()
            .stdout,
        ""
    );
    assert_eq!(read("1 --type i32 0x607C"), "-2000\n");
    assert_eq!(read("1 --type octets 0x607C"), "30F8FFFF\n");
    assert_eq!(read("1 --type i32 home_offset"), "-2000\n");
}

#[test]
fn words_and_units_go_both_ways_on_every_drive() {
    let rig = Rig::new(DRIVES);
    for (node, device, object, value, raw, count, shown) in [
        (
            1,
            "",
            "modes_of_operation",
            "pv",
            "i8 0x6060",
            3,
            "3 (profile_velocity)",
        ),
        (
            2,
            "--device isv2-can",
            "'max torque'",
            "'12.5 %'",
            "u16 0x6072",
            125,
            "125 (12.5 %)",
        ),
        (
            3,
            "",
            "producer_heartbeat_time",
            "1.5s",
            "u16 0x1017",
            1500,
            "= 1500 ms",
        ),
        (
            4,
            "--device zimmer-acs40",
            "0x21F1",
            "0.25mm",
            "u32 0x21F1",
            250,
            "= 250 µm",
        ),
    ] {
        let target = format!("--node {node} {device} {object}");
        rig.run(&format!("write {target} {value}"))
            .ok()
            .prints(shown);
        assert_eq!(rig.get(node, raw), count);
        rig.run(&format!("read {target}")).ok().prints(shown);
    }
    rig.run("write --node 1 controlword 'enable_voltage | no_quick_stop'")
        .ok();
    assert_eq!(rig.get(1, "u16 0x6040"), 6);
    assert_eq!(
        rig.run("read --node 1 0x6060 --json").ok().json(),
        json!({"node": 1, "index": 0x6060, "sub": 0, "name": "Modes of operation", "type": "i8",
               "value": 3, "meaning": "profile_velocity"})
    );
}

#[test]
fn a_simulated_bus_knows_its_descriptions() {
    run("read --bus sim:isv2-can@16 --node 16 statusword")
        .ok()
        .prints("Switch On Disabled");
}

#[test]
fn a_node_without_identity_is_known_as_far_as_the_standards_go() {
    let rig = Rig::new("isv2-can@2");
    rig.run("read --node 2 statusword")
        .ok()
        .prints("Switch On Disabled")
        .says("CiA 402 alone");
    rig.run("read --node 2 0x1800:5").ok().prints("Event timer");
    for line in ["read --node 2 inertia_ratio", "write --node 2 max_torque 5"] {
        rig.run(line).exits(1).says("try --device isv2-can");
    }
    rig.run("write --node 2 producer_heartbeat_time 2s")
        .ok()
        .prints("Producer heartbeat time (1017h:00) = 2000 ms");
}

#[test]
fn what_cannot_be_meant_is_refused_and_not_sent() {
    let rig = Rig::new("tmcm-1240@1 esimot@3");
    let before = rig.get(1, "u8 0x2000");
    for (line, reason) in [
        (
            "read --node 1 --device tmcm-1240 statuswrod",
            "did you mean statusword (6041h:00)?",
        ),
        (
            "read --node 1 --device tmcm-1240 0x5FFF",
            "has no entry 5FFFh:00",
        ),
        (
            "read --node 1 --type u8 0x5FFF",
            "the object does not exist",
        ),
        (
            "read --node 1 --type u8 0x1000",
            "has 4 bytes on the node, but u8 has 1",
        ),
        (
            "write --node 1 --device tmcm-1240 statusword 0",
            "read-only",
        ),
        (
            "write --node 1 --device tmcm-1240 microstep_resolution 9",
            "the range is 0",
        ),
        (
            "write --node 1 --type u8 0x2000 256",
            "the range is 0 to 255",
        ),
        (
            "write --node 1 --device tmcm-1240 --force microstep_resolution 9",
            "too high",
        ),
        (
            "write --node 1 --device tmcm-1240 chopper_off_time 1",
            "takes 0, 2 to 15\n--force",
        ),
        (
            "write --node 4 --device zimmer-acs40 halt_option_code 0",
            "takes 1, 2\n--force",
        ),
        (
            "write --node 1 --device tmcm-1240 --force chopper_off_time 1",
            "06090030h",
        ),
    ] {
        assert_eq!(rig.run(line).exits(1).says(reason).stdout, "");
    }
    assert_eq!(rig.get(1, "u8 0x2000"), before);
    rig.set(1, "u16 0x6040", 6);
    rig.run("write --node 1 --device tmcm-1240 limit_switches 3")
        .exits(1)
        .says("only in Switch On Disabled");
}

#[test]
fn another_product_is_read_with_a_warning_and_not_written() {
    let other = "version: 1\ndevice: {identity: {vendor_id: 7}}\nstandard: {0x1017: }";
    let rig = Rig::with_files(&[("other.yaml", other)], "tmcm-1240@1");
    let target = "--node 1 --device other.yaml 0x1017";
    rig.run(&format!("read {target}"))
        .ok()
        .says("warning: node 1 is vendor 00000286h");
    rig.run(&format!("write {target} 500"))
        .exits(1)
        .says("--ignore-identity");
    assert_eq!(rig.get(1, "u16 0x1017"), 0);
    rig.run(&format!("write {target} 500 --ignore-identity"))
        .ok();
    assert_eq!(rig.get(1, "u16 0x1017"), 500);
}

#[test]
fn silence_says_what_to_check() {
    let ran = Rig::new("esimot@1").run("read --node 9 --timeout 50 --type u32 0x1000");
    ran.exits(1)
        .says("node id")
        .says("bit rate")
        .says("termination")
        .says("canopenctl scan");
}

#[test]
fn a_wrong_call_has_status_2() {
    for line in [
        "read --bus sim:esimot@1 --node 128 0x1000",
        "read --bus sim:esimot@1 --node 1 --type u7 0x1000",
        "read --bus sim:esimot@1 --node 1 --type u8 --device esimot 0x1000",
        "read --bus sim:esimot --node 1 0x1000",
        "read --bus tcp:somewhere --node 1 0x1000",
        "sim esimot@1",
        "sim esimot@1 esimot@1 --listen 127.0.0.1:0",
        "nmt --bus sim:esimot@1 start",
        "lss set --bus sim:esimot@1 --node 1",
        "set-bit-rate --bus sim:esimot@1 --node 1 5M",
    ] {
        run(line).exits(2).says("error");
    }
}

#[test]
fn a_simulation_joins_another_bus() {
    let rig = Rig::new("esimot@1");
    let mut guest = canopenctl(&format!("sim tmcm-1240@2 --bus {}", rig.bus));
    let guest = guest.stdout(Stdio::piped()).stderr(Stdio::null());
    let mut guest = guest.spawn().unwrap();
    let mut line = String::new();
    let mut lines = BufReader::new(guest.stdout.take().unwrap());
    lines.read_line(&mut line).unwrap();
    let ran = rig.run("read --node 2 --type u32 0x1018:2");
    // Without its bus the guest ends by itself.
    drop(rig);
    assert_eq!(guest.wait().unwrap().code(), Some(1));
    assert!(line.starts_with("serving on slcan-tcp:"), "{line}");
    assert_eq!(ran.ok().stdout, "1240\n");
}

#[test]
fn a_port_in_use_is_reported() {
    let rig = Rig::new("esimot@1");
    let address = rig.bus.trim_start_matches("slcan-tcp:");
    run(&format!("sim esimot@1 --listen {address}"))
        .exits(1)
        .says("cannot listen");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut read = canopenctl("read --bus sim:esimot@1 --node 1 statusword");
    let ran = Ran::from(read.stdout(writer).stderr(Stdio::piped()).output().unwrap());
    assert_eq!(ran.ok().stderr, "");
}

#[test]
fn the_examples_of_the_manual_run() {
    let rig = Rig::new("tmcm-1240@1");
    rig.save(
        "drive.eds",
        run("export tmcm-1240 --format eds").ok().stdout,
    );
    let manual = include_str!("../../../docs/bus-commands.md");
    let lines = manual
        .lines()
        .filter_map(|line| line.strip_prefix("$ canopenctl "));
    let lines: Vec<_> = lines.filter(|line| line.contains("--bus can0")).collect();
    assert!(lines.len() >= 5);
    for line in lines {
        rig.run(&line.replace("--bus can0", "")).ok();
    }
}

#[test]
fn every_command_has_examples_in_its_help() {
    let commands =
        "sim scan read write verify backup restore nmt lss store set-node-id set-bit-rate";
    for command in commands.split(' ') {
        run(&format!("{command} --help"))
            .ok()
            .prints(&format!("Examples:\n canopenctl {command}"));
    }
}
