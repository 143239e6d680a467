//! The `drive` keys that tell of a drive's layout, limits, interlocks and watchdog.

use canopen_runtime::cia402::State;

use crate::rig::*;

/// The plain drive with more lines under `drive`, and more at the end of its file.
fn drive(keys: &str, rest: &str) -> Rig {
    let text = include_str!("drive.yaml").replace("drive:\n", &format!("drive:\n  {keys}\n"));
    Rig::new(describe("drive.yaml", &(text + rest)))
}

const SETTINGS: &str = "objects:\n  0x2000..0x2003: {name: 'Setting {n}', type: i32, access: rw}\n";

#[test]
fn ramps_can_be_times() {
    for reference in ["{velocity: 50000}", "{entry: 0x607F}"] {
        let rig = drive(&format!("ramps_as_times: {reference}"), "").enabled(3);
        rig.write(0x6083, 0, 500);
        rig.write(0x6085, 0, 100);
        rig.write(0x60FF, 0, 25_000);
        assert_near(rig.until(|rig| rig.axis().velocity() == 25_000.0), 250, 2);
        rig.control(&[2]);
        assert_near(rig.until_still(), 50, 2);
    }
}

#[test]
fn a_start_delay_drops_a_start_and_holds_a_velocity_back() {
    let delayed = |mode| {
        let rig = drive("start_delay_ms: 100\n  start_delay_entry: 0x2000", SETTINGS);
        rig.write(0x2000, 0, 200);
        rig.enabled(mode)
    };
    let rig = delayed(1);
    rig.wait(290);
    rig.set_point(100, 0);
    rig.wait(10);
    assert_eq!(rig.axis().accepted_set_points(), 0);
    rig.set_point(100, 0);
    assert_eq!(rig.axis().accepted_set_points(), 1);

    let rig = delayed(3);
    rig.write(0x60FF, 0, 1000);
    assert_near(rig.until(|rig| rig.axis().velocity() > 0.0), 300, 3);
}

#[test]
fn ip_takes_its_point_and_its_time_from_the_named_entries() {
    let keys = "interpolation_point: 0x60C1:2\n  interpolation_time: 0x60C1:1";
    let rest = "objects:\n  0x60C1:2: {name: Position, type: i32, access: rw}\n";
    let rig = drive(keys, rest).enabled(7);
    rig.control(&[0x1F]);
    rig.write(0x60C1, 1, 40);
    rig.write(0x60C1, 2, 200);
    rig.send("080#");
    assert_near(rig.until(|rig| rig.axis().position() == 200), 40, 2);
}

fn two_motors(statusword: &str) -> Rig {
    let text = format!(
        "version: 1
drive: {{motors: 2}}
standard: {{0x6040: , 0x6041: {{type: {statusword}}}, 0x6060..0x6061: , 0x6081: {{default: 5000}}}}
objects:
  0x6064: {{name: Position, kind: array, type: i32, access: ro, entries: {{1..2: {{}}}}}}
  0x607A: {{name: Target, kind: array, type: i32, access: rw, entries: {{1..2: {{}}}}}}"
    );
    let rig = Rig::new(describe("wheels.yaml", &text)).enabled(1);
    rig.write(0x607A, 1, 100);
    rig.write(0x607A, 2, -9000);
    rig.control(&[0x1F, 0x0F]);
    rig.wait(500);
    rig
}

#[test]
fn motors_share_a_controlword_and_have_a_sub_index_each() {
    let rig = two_motors("u32");
    assert_eq!(rig.status(0x046F_046F), 0x0027_0427);
    rig.wait(2000);
    assert_eq!([0, 1, 2].map(|sub| rig.read(0x6064, sub)), [2, 100, -9000]);
    assert_eq!(rig.node.axis(1).unwrap().position(), -9000);

    let narrow = two_motors("u16");
    assert_eq!(narrow.status(REACHED), 0);
    narrow.until_reached();
    assert_eq!(narrow.read(0x6064, 2), -9000);
}

#[test]
fn a_drive_keeps_to_its_own_limits() {
    let keys = "travel_limits: {min: 0x2000, max: 0x2001}\n  velocity_limits: {max: 0x2002}\n  \
                acceleration_limits: {max: 0x2003}";
    let rig = drive(keys, SETTINGS).enabled(1);
    for (index, value) in (0x2000..).zip([-100, 3000, 2000, 10_000]) {
        rig.write(index, 0, value);
    }
    rig.set_point(50_000, 0);
    assert_near(rig.until(|rig| rig.axis().velocity() == 2000.0), 200, 4);
    rig.wait(300);
    assert_eq!(rig.axis().velocity(), 2000.0);
    rig.until_reached();
    assert_eq!(
        (rig.axis().position(), rig.status(LIMITED)),
        (3000, LIMITED)
    );
}

#[test]
fn an_interlock_without_a_fault_only_keeps_the_torque_away() {
    let key = "interlocks: [{entry: 0x2000, mask: 6, value: 2, blocks: enabling, cause: door}]";
    let rig = drive(key, SETTINGS).enabled(1);
    rig.write(0x2000, 0, 6);
    assert!(rig.axis().has_torque());
    rig.write(0x2000, 0, 3);
    assert_eq!(rig.axis().state(), State::SwitchOnDisabled);
    rig.control(&[6, 7, 15]);
    assert_eq!(rig.axis().state(), State::SwitchedOn);
}

#[test]
fn a_watchdog_can_need_a_setting_or_do_nothing() {
    for (key, setting, stops) in [
        ("watchdog_reaction: {0x2000: 5}", 5, true),
        ("watchdog_reaction: {0x2000: 5}", 4, false),
        ("quirks: [no_watchdog]", 5, false),
    ] {
        let rig = drive(key, SETTINGS).enabled(3);
        rig.write(0x2000, 0, setting);
        rig.write(0x60FF, 0, 1000);
        rig.lose_host(1);
        assert_eq!(rig.axis().velocity() == 0.0, stops, "{key}");
    }
}

#[test]
fn a_mapping_can_be_reversed() {
    let rest = "  0x1800: {subs: [1, 2]}\n  0x1A00: {subs: [1, 2], maps: [0x6041]}\n\
                communication: {pdo: {mapping_reversed: true}}\n";
    let rig = drive("", rest);
    assert_eq!(rig.read(0x1A00, 1), 0x1000_6041);
    rig.write(0x1800, 1, 0x8000_0181);
    rig.write(0x1A00, 0, 0);
    assert!(rig.try_write(0x1A00, 2, 0x6061_0008).is_err());
    rig.write(0x1A00, 2, 0x0800_6061);
    rig.write(0x1A00, 0, 2);
    rig.write(0x1800, 1, 0x181);
    rig.hear(1);
    rig.play("000#0101 -> 181#400200");
}
