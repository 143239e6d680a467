//! The motion commands with a machine file.

use serde_json::json;

use crate::rig::{Ran, Rig, canopenctl};

pub const CELL: &str = "\
version: 1
machine: cell
bus: {bit_rate: 1000, cycle: 10ms, heartbeat: 2s}
defaults:
  screw:
    axis:
      mm_per_revolution: 10
      travel: [-5mm, 30mm]
      max_velocity: 200mm/s
      max_acceleration: 2000mm/s2
      homing: {method: 21, search_velocity: 50mm/s, creep_velocity: 20mm/s, acceleration: 1000mm/s2}
nodes:
  x: {like: screw, id: 1, device: isv2-can}
  z: {like: screw, id: 3, device: tmcm-1240, settings: {limit_switches: 3}}
  spare: {id: 9, device: esimot, optional: true, boot_timeout: 100ms, axis: {}}
";

/// A watchdog that a loaded machine does not trip.
const X: &str = "--machine cell.yaml --node x --watchdog 30000";
const Z: &str = "--machine cell.yaml --node z --watchdog 30000";

/// The machine's twin.
pub fn cell() -> Rig {
    Rig::with_files(&[("cell.yaml", CELL)], "--machine cell.yaml")
}

#[test]
fn a_booted_machine_is_homed_moved_and_stopped_by_its_file() {
    let rig = cell();
    rig.run("boot --machine cell.yaml").ok();
    let watched = rig.get(1, "u32 0x1016:1");
    assert_eq!(watched >> 16, 127);

    // The other nodes would miss a heartbeat of their host once it ends.
    for line in [format!("home {X}"), "move --node 1 --device isv2-can --by 1rev --watchdog 30000 --velocity 600rpm --acceleration 6000rpm/s".into()] {
        let ran = rig.run(&format!("{line} -vv")).ok().says("77E#");
        assert!(!ran.stderr.contains("77F#"));
        assert_eq!(rig.get(1, "u32 0x1016:1"), watched);
    }
    assert_eq!(rig.get(1, "i8 0x6098"), 21);
    rig.run(&format!("move {X} --to 25mm"))
        .ok()
        .prints("arrived at 25.000 mm");
    assert_eq!(
        [rig.get(1, "u32 0x6081"), rig.get(1, "u32 0x6083")],
        [200_000, 2_000_000]
    );

    let ran = rig.run(&format!("run {X} --velocity -100mm/s --duration 60 --json"));
    let end = ran.exits(1).says("end of its travel").json()["position"]
        .as_f64()
        .unwrap();
    assert!(end < 10.0, "{end}");

    rig.run(&format!("home {Z}"))
        .ok()
        .prints("homed at 0.000 mm");
    rig.run(&format!("move {Z} --to 2mm --hold")).ok();
    rig.run(&format!("move {Z} --to 4mm"))
        .ok()
        .says("does not tell whether it is homed");
    rig.run("stop --machine cell.yaml")
        .ok()
        .prints("z (node 3): stands at 4.000 mm, holding");
    let status = rig.run("status --machine cell.yaml --json").ok().json();
    let shown =
        |node: usize| json!(["homed", "fault"].map(|key| &status["nodes"][node]["axes"][0][key]));
    assert_eq!(
        [shown(0), shown(1)],
        [json!([true, null]), json!([null, null])]
    );
}

#[test]
fn what_the_file_forbids_is_refused_before_any_write() {
    let rig = cell();
    for (line, status, why) in [
        (
            "move --to 31mm --assume-homed",
            1,
            "outside the axis's travel, -5 mm to 30 mm",
        ),
        (
            "move --by -6mm --assume-homed",
            1,
            "outside the axis's travel",
        ),
        ("move --by -36mm", 1, "outside the axis's travel"),
        ("move --to 10mm", 1, "is not homed"),
        ("move --by 1mm --velocity 201mm/s", 1, "above 200 mm/s"),
        ("move --by 1mm --acceleration 3m/s2", 1, "above 2000 mm/s2"),
        ("run --velocity -201mm/s --duration 1", 1, "-200 mm/s"),
        ("jog --velocity 201mm/s", 1, "above 200 mm/s"),
        (
            "jog --velocity 1mm/s --acceleration 3m/s2",
            1,
            "not within 2000 mm/s2",
        ),
        ("home --velocity 201mm/s", 1, "above 200 mm/s"),
        (
            "move --by 1mm --mm-per-rev 5",
            2,
            "--mm-per-rev is 5, but the machine file says 10",
        ),
        ("move --by 1mm --host-id 127", 2, "leave out --host-id"),
    ] {
        let ran = rig.run(&format!("{line} {X} -vv")).exits(status).says(why);
        assert!(!ran.stderr.contains("601#2"), "{line}");
    }
    let refused = rig
        .run(&format!("move {X} --to 10mm --json"))
        .exits(1)
        .json();
    assert!(refused["done"] == false && refused["error"].is_string());
    rig.run("home --machine cell.yaml --node spare")
        .exits(2)
        .says("give --method");

    let ran = rig
        .run(&format!("move {X} --by -20mm --mm-per-rev 10 -vv"))
        .ok();
    ran.says("601#2").says("is not homed").prints("-20.000 mm");
    rig.run(&format!("home {X} --here"))
        .ok()
        .prints("homed at 0.000 mm");
    assert_eq!(rig.get(1, "i8 0x6098"), 35);
}

#[test]
fn the_host_is_spared_even_if_its_timeout_is_the_commands_own() {
    let cell = CELL.replace("id: 1,", "id: 1, watchdog: 30s,");
    let rig = Rig::with_files(&[("cell.yaml", &cell)], "--machine cell.yaml");
    rig.run("boot --machine cell.yaml").ok();
    let line = "move --node 1 --device isv2-can --by 100counts --watchdog 30000 \
                --velocity 600rpm --acceleration 6000rpm/s -vv";
    // The second is what a killed command leaves.
    for (found, left) in [(0x7F_7530, 0x7F_7530), (0x7E_7530, 0)] {
        rig.set(1, "u32 0x1016:1", 0);
        rig.set(1, "u32 0x1016:1", found);
        assert!(!rig.run(line).ok().says("77E#").stderr.contains("77F#"));
        assert_eq!(rig.get(1, "u32 0x1016:1"), left);
    }
}

#[test]
fn an_endless_axis_and_a_slow_restart_go_by_the_file() {
    let machine = "{version: 1, machine: m, bus: {bit_rate: 1000}, nodes: \
                   {table: {id: 1, device: esimot, boot_timeout: 30s, axis: {modulo: 360deg}}}}";
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("m.yaml"), machine).unwrap();
    let run = |line: &str| -> Ran {
        let mut command = canopenctl(&format!("{line} --machine m.yaml --node table"));
        command.current_dir(&folder).output().unwrap().into()
    };
    let report = run("move --bus sim --by -90deg --velocity 60rpm --json")
        .ok()
        .json();
    assert_eq!(
        json!([report["position"], report["target"]]),
        json!([270.0, null])
    );
    run("nmt --bus sim:esimot@2 reset").exits(1).says("30s");
}
