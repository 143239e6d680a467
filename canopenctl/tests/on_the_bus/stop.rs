//! `stop` and `reset-fault`.

use serde_json::json;

use crate::machine_axes::CELL;
use crate::rig::{Rig, run};
use crate::running::Running;
use crate::status::TWO_AXES;
use crate::velocity::INVERTER;

const OPERATION_ENABLED: i64 = 0x27;

fn is_enabled(rig: &Rig, node: u8) -> bool {
    rig.get(node, "u16 0x6041") & 0x6F == OPERATION_ENABLED
}

fn enable(rig: &Rig, node: u8, offset: u16) {
    for word in [6, 7, 15] {
        rig.set(node, &format!("u16 {:#X}", 0x6040 + offset), word);
    }
}

fn await_value(rig: &Rig, node: u8, entry: &str, value: i64) {
    assert!(
        (0..200).any(|_| rig.get(node, entry) == value),
        "{entry} of node {node}"
    );
}

/// Leaves an axis running in profile velocity mode, with nobody to stop it.
pub fn set_running(rig: &Rig, node: u8, offset: u16, velocity: i64) {
    rig.set(node, &format!("i8 {:#X}", 0x6060 + offset), 3);
    enable(rig, node, offset);
    rig.set(node, &format!("i32 {:#X}", 0x60FF + offset), velocity);
    // Some drives take a new velocity only when the halt bit falls.
    for word in [0x10F, 0x0F] {
        rig.set(node, &format!("u16 {:#X}", 0x6040 + offset), word);
    }
    await_value(rig, node, &format!("i32 {:#X}", 0x606C + offset), velocity);
}

pub const TOUCHY: &str = "
version: 1
name: touchy
device: {profile: 402}
drive: {quirks: [nmt_stop_faults], transition_timeout_ms: 500}
standard:
  0x1000: {default: 0x20192}
  0x1001:
  0x1003: {subs: [1..4]}
  0x603F..0x6041:
  0x6060..0x6061:
  0x6064:
  0x607A:
";

/// Faults a [`TOUCHY`] drive.
pub fn fault(rig: &Rig, node: u8) {
    enable(rig, node, 0);
    rig.run(&format!("nmt --node {node} start")).ok();
    rig.run(&format!("nmt --node {node} stop")).ok();
    rig.run(&format!("nmt --node {node} pre-operational")).ok();
    assert_eq!(rig.get(node, "u16 0x6041") & 8, 8);
}

#[test]
fn all_drives_of_a_bus_stop_and_keep_the_torque_they_had() {
    let files = [("two.yaml", TWO_AXES), ("pump.yaml", INVERTER)];
    let rig = Rig::with_files(
        &files,
        "isv2-can@1 two.yaml@2 pump.yaml@3 esimot@4 two.yaml@5+ignores_halt two.yaml@6",
    );
    for (node, offset) in [(1, 0), (2, 0), (2, 0x800), (5, 0), (6, 0)] {
        set_running(&rig, node, offset, 5000);
    }
    enable(&rig, 3, 0);
    rig.set(3, "i16 0x6042", 300);
    rig.set(3, "u16 0x6040", 0x7F);
    await_value(&rig, 3, "i16 0x6044", 300);
    rig.run("nmt --node 6 stop").ok();

    let ran = rig
        .run("stop --timeout 1500 -vv")
        .ok()
        .says("node 6 was stopped");
    assert!(!ran.stderr.contains("604#2"));
    ran.prints("node 3: stands, holding")
        .prints("node 4: stands at 0.000 rev, motor off");
    for (node, entry) in [
        (1, "i32 0x606C"),
        (2, "i32 0x606C"),
        (2, "i32 0x686C"),
        (3, "i16 0x6044"),
        (5, "i32 0x606C"),
        (6, "i32 0x606C"),
    ] {
        assert_eq!(rig.get(node, entry), 0, "{node} {entry}");
    }
    assert_eq!(
        [1, 2, 3, 4].map(|node| is_enabled(&rig, node)),
        [true, true, true, false]
    );

    let report = rig
        .run("stop --node 1 --device isv2-can --release --json")
        .ok()
        .json();
    assert_eq!(
        json!([report["done"], report["axes"][0]["holding"]]),
        json!([true, false])
    );
    assert_eq!([1, 2].map(|node| is_enabled(&rig, node)), [false, true]);
}

#[test]
fn a_move_that_a_killed_program_left_is_ended_although_a_node_is_missing() {
    let rig = Rig::with_files(&[("cell.yaml", CELL)], "isv2-can@1");
    let mut monitor = Running::monitor(&rig, "monitor --device isv2-can");
    let line = "move --node 1 --device isv2-can --by 1000rev --velocity 60rpm --acceleration 600rpm/s --no-watchdog";
    let moving = Running::new(rig.command(line));
    monitor.wait_for("Velocity actual value = 10000");
    drop((moving, monitor));
    assert_eq!(rig.get(1, "i32 0x606C"), 10_000);

    (rig.run("stop --machine cell.yaml --timeout 1000").exits(1))
        .prints("x (node 1): stands at")
        .prints("mm, holding")
        .says("error: z (node 3): it does not answer")
        .says("note: spare (node 9)")
        .says("may still move");
    // The move does not go on when the halt ends.
    let place = rig.get(1, "i32 0x6064");
    rig.set(1, "u16 0x6040", 0x0F);
    assert!((0..5).all(|_| rig.get(1, "i32 0x6064") == place));
}

#[test]
fn no_drive_is_a_failure() {
    for command in ["stop", "reset-fault"] {
        run(&format!("{command} --bus sim:isv2-can@1 --node 2"))
            .exits(1)
            .says("node 2");
        let lamp = "{version: 1, standard: {0x1000: {default: 0x191}}}";
        let rig = Rig::with_files(&[("lamp.yaml", lamp)], "lamp.yaml@1");
        rig.run(&format!("{command} --node 1"))
            .exits(1)
            .says("no CiA 402 drive");
    }
}

#[test]
fn a_reset_gives_no_torque_and_leaves_a_healthy_drive_alone() {
    let nodes = "touchy.yaml@1+auto_enable esimot@2 touchy.yaml@3+reset_needs_empty_history";
    let rig = Rig::with_files(&[("touchy.yaml", TOUCHY)], nodes);
    enable(&rig, 2, 0);
    fault(&rig, 1);
    rig.run("stop --node 1").ok().prints("motor off; fault: ");
    (rig.run("reset-fault --timeout 1500").ok())
        .prints("node 1: reset the fault")
        .prints("node 2: no fault");
    assert_eq!(rig.get(1, "u16 0x6041") & 0x4F, 0x40);
    assert!(is_enabled(&rig, 2));

    fault(&rig, 3);
    let line = "reset-fault --node 3 --device touchy.yaml --json";
    let report = rig
        .run(line)
        .exits(1)
        .says("the fault stays")
        .says("1003h")
        .json();
    assert_eq!(
        json!([report["done"], report["axes"][0]["drive_state"]]),
        json!([false, "Fault"])
    );
    rig.set(3, "u8 0x1003:0", 0);
    assert!(rig.run(line).ok().json()["axes"][0]["fault"].is_string());
}

#[test]
fn a_drive_that_drops_its_torque_for_a_change_of_mode_is_only_halted() {
    let quirks = "mode_change_without_torque, no_change_immediately";
    let stiff = TOUCHY.replace("nmt_stop_faults", quirks) + "  0x6098:\n";
    let rig = Rig::with_files(&[("stiff.yaml", &stiff)], "stiff.yaml@1");
    rig.set(1, "i8 0x6060", 1);
    enable(&rig, 1, 0);
    let ran = rig.run("stop --node 1 --device stiff.yaml -vv").ok();
    assert_eq!(ran.stderr.matches("601#2").count(), 1);
    ran.says("601#2B4060000F01").prints("holding");
}

#[test]
fn a_drive_that_takes_its_commands_only_by_pdo_is_stopped() {
    for habit in ["refuses_mapped_writes", "ignores_mapped_writes"] {
        let rig = Rig::new(&format!("esimot@1+{habit}"));
        set_running(&rig, 1, 0, 100);
        rig.run("nmt --node 1 start").ok();
        rig.run("stop --node 1").ok().prints("stands at");
        assert_eq!(rig.get(1, "i32 0x606C"), 0, "{habit}");
        assert!(habit != "refuses_mapped_writes" || is_enabled(&rig, 1));
    }
}

#[test]
fn an_axis_that_stands_in_a_torque_mode_or_in_none_keeps_its_torque() {
    let press = format!("{TOUCHY}  0x6071:\n");
    for mode in [0, 4] {
        let nodes = "press.yaml@1+no_mode_change_while_enabled";
        let rig = Rig::with_files(&[("press.yaml", &press)], nodes);
        rig.set(1, "i8 0x6060", mode);
        enable(&rig, 1, 0);
        rig.run("stop --node 1 --device press.yaml")
            .ok()
            .prints("holding");
        assert_eq!(rig.get(1, "i8 0x6061"), mode);
        assert!(mode == 0 || rig.get(1, "u16 0x6040") == 0x0F);
    }
}

#[test]
fn a_drive_whose_description_has_no_axis_is_not_passed_over() {
    let blind = "{version: 1, device: {profile: 402}, standard: {0x1000: {default: 0x20192}}}";
    let rig = Rig::with_files(&[("blind.yaml", blind)], "isv2-can@1");
    let node = "--node 1 --device blind.yaml";
    for command in ["stop", "reset-fault"] {
        rig.run(&format!("{command} {node}"))
            .exits(1)
            .says("has no CiA 402 axis");
    }
    rig.run(&format!("status {node}"))
        .ok()
        .prints("pre-operational ? ? ? ? ?");
}

#[test]
fn a_drive_is_stopped_whatever_it_or_its_file_leaves_out() {
    let eds = run("export isv2-can --format eds").ok().stdout;
    let eds = eds.replace("0x20192", "0x12D");
    let machine =
        "{version: 1, machine: m, bus: {bit_rate: 1000}, nodes: {a: {id: 2, device: a.eds}}}";
    let files = [("two.yaml", TWO_AXES), ("a.eds", &eds), ("m.yaml", machine)];
    let rig = Rig::with_files(&files, "two.yaml@1+mute=0x6061 isv2-can@2");
    for node in 1..=2 {
        set_running(&rig, node, 0, 5000);
    }
    for device in ["", "--device two.yaml"] {
        rig.run(&format!("stop --node 1 --timeout 500 {device}"))
            .ok();
    }
    rig.run("stop --machine m.yaml")
        .ok()
        .says("as CiA 402 has it");
    for node in 1..=2 {
        assert!(is_enabled(&rig, node) && rig.get(node, "i32 0x606C") == 0);
    }
}

#[test]
fn an_axis_that_creeps_is_not_taken_to_stand() {
    let slow = format!(
        "{TWO_AXES}  0x607A:\n  0x6081: {{default: 100}}\ndrive: {{quirks: [mode_change_without_torque]}}\n"
    );
    let rig = Rig::with_files(&[("slow.yaml", &slow)], "slow.yaml@1+ignores_halt");
    rig.set(1, "i8 0x6060", 1);
    rig.set(1, "i32 0x607A", 1_000_000);
    enable(&rig, 1, 0);
    rig.set(1, "u16 0x6040", 0x1F);
    await_value(&rig, 1, "i32 0x606C", 100);
    rig.run("stop --node 1 --device slow.yaml")
        .ok()
        .says("so it was quick-stopped");
    assert_eq!(rig.get(1, "i32 0x606C"), 0);
}
