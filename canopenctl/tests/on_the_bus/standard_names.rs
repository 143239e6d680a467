//! `read` and `write` with the standards' names and words.

use serde_json::json;

use crate::rig::Rig;

/// As a plain EDS: its own names, and no enums or units.
const DRIVE: &str = "
version: 1
objects:
  0x1000: {name: Typ, type: u32, access: ro, default: 0x20192}
  0x1017: {name: HB, type: u16, access: rw}
  0x1800: {name: Tx, kind: record, type: u32, access: rw, entries: {1: {name: Id, default: 0xC0000181}}}
  0x1A00: {name: Map, kind: record, type: u32, access: rw, entries: {1: {name: M, default: 0x60640020}}}
  0x2000: {name: Max current, type: u16, access: rw, default: 1}
  0x605A: {name: QS, type: i16, access: rw}
  0x6064: {name: Istwert, type: i32, access: ro, pdo: tpdo}
  0x6073: {name: Imax, type: u16, access: rw, default: 2}
  0x60A8..0x60AB: {name: 'Einheit {n}', type: u32, access: rw, default: [0xFA010000, 0xFF414700, 0xC00300, 0xF7C1A000]}
  0x6502: {name: Arten, type: u32, access: ro, default: 0x10025}
  0x6899: {name: Ref, kind: array, type: u32, access: rw, entries: {1..2: {default: 7}}}
  0x6840..0x6841: {name: 'Wort {n}', type: u16, access: rw}
";

const MODULE: &str = "{version: 1, standard: {0x1000: {default: 0x191}, 0x6000: {subs: [1..3], default: 9}, 0x6200: }}";

fn rig() -> Rig {
    Rig::with_files(
        &[("drive.yaml", DRIVE), ("io.yaml", MODULE)],
        "drive.yaml@1 io.yaml@2",
    )
}

#[test]
fn read_shows_the_standards_words() {
    let rig = rig();
    for (name, shown) in [
        (
            "supported_drive_modes",
            "0x00010025 (profile_position | profile_velocity | homing | bit16)",
        ),
        ("si_unit_position", "0xFA010000 (µm)"),
        ("si_unit_velocity", "(0.1 degrees/min)"),
        ("si_unit_acceleration", "(rpm/s)"),
        ("si_unit_jerk", "(1e-9 unit C1h/s³)"),
        (
            "tpdo1_cob_id",
            "0xC0000181 (CAN id 181h, off, no remote request)",
        ),
        (
            "tpdo1_mapping_1",
            "0x60640020 (Istwert at 6064h:00, 32 bits)",
        ),
        ("axis2.homing_zero_speed", "(6899h:02) = 7"),
    ] {
        rig.run(&format!("read --node 1 --device drive.yaml {name}"))
            .ok()
            .prints(shown);
    }
    assert_eq!(
        rig.run("read --node 1 --device drive.yaml 0x60A8 --json")
            .ok()
            .json(),
        json!({"node": 1, "index": 0x60A8, "sub": 0, "name": "Einheit 1", "type": "u32",
               "value": 0xFA01_0000_u32, "meaning": "µm"})
    );
}

#[test]
fn write_takes_the_standards_names_values_and_units() {
    let rig = rig();
    for (words, raw, count) in [
        ("quick_stop_option quick_stop_ramp", "i16 0x605A", 2),
        ("producer_heartbeat_time 1.5s", "u16 0x1017", 1500),
    ] {
        rig.run(&format!("write --node 1 --device drive.yaml {words}"))
            .ok();
        assert_eq!(rig.get(1, raw), count);
    }
}

#[test]
fn a_vendors_name_keeps_its_entry_and_the_clash_is_told() {
    let rig = rig();
    let read = |name: &str| {
        rig.run(&format!("read --node 1 --device drive.yaml {name}"))
            .ok()
    };
    read("max_current")
        .prints("(2000h:00) = 1")
        .says("`standard.max_current` is 6073h:00");
    read("standard.max_current").prints("(6073h:00) = 2");
}

#[test]
fn a_node_without_a_description_is_read_by_its_profile() {
    let rig = rig();
    rig.run("read --node 1 axis2.homing_zero_speed")
        .ok()
        .prints("(6899h:02) = 7");
    rig.run("read --node 2 input_byte_3")
        .ok()
        .prints("(6000h:03) = 9")
        .says("CiA 401 alone");
    rig.run("read --node 2 statusword").exits(1);
    rig.run("write --node 2 output_byte_1 5")
        .exits(1)
        .says("--device");
    rig.run("write --node 2 --type u8 output_byte_1 5").ok();
    assert_eq!(rig.get(2, "u8 0x6200:1"), 5);
}
