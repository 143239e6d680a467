//! CiA 406: between the shaft and the bus.

use canopen_sim::SimEncoder;

use crate::rig::{Rig, describe, frames};

/// 1024 steps in each of 16 revolutions.
fn encoder() -> (Rig, SimEncoder) {
    let rig = Rig::new(describe("encoder.yaml", include_str!("encoder.yaml")));
    let shaft = rig.node.encoder().unwrap();
    (rig, shaft)
}

#[test]
fn the_position_follows_the_code_sequence_the_scale_and_the_range() {
    let (rig, shaft) = encoder();
    shaft.turn(17.25);
    rig.write(0x6001, 0, 360);
    rig.write(0x6002, 0, 720);
    for (parameters, position) in [(0, 1280), (1, 16_384 - 1280), (4, 450), (5, 270)] {
        rig.write(0x6000, 0, parameters);
        assert_eq!(rig.read(0x6004, 0), position);
        assert_eq!(rig.read(0x6500, 0), parameters);
    }
}

#[test]
fn a_preset_shifts_the_position_and_outlasts_the_power() {
    let (rig, shaft) = encoder();
    shaft.turn(1.0);
    rig.write(0x6003, 0, 24);
    assert_eq!((rig.read(0x6004, 0), rig.read(0x6509, 0)), (24, -1000));
    rig.node.power_off();
    shaft.turn(-0.5);
    rig.node.reboot();
    assert_eq!(rig.read(0x6004, 0), 16_384 + 24 - 512);
}

#[test]
fn the_shaft_turns_to_any_position_in_the_range() {
    let (rig, shaft) = encoder();
    rig.write(0x6001, 0, 360);
    rig.write(0x6003, 0, 77);
    for parameters in [0, 1, 4, 5] {
        rig.write(0x6000, 0, parameters);
        for position in [1, 16_383, 0, 359, 5000] {
            shaft.turn_to(position).unwrap();
            assert_eq!(shaft.position(), position);
        }
    }
    assert!(shaft.turn_to(16_384).is_err());
}

#[test]
fn a_running_shaft_is_sent_at_the_cyclic_timer_or_else_as_it_changes() {
    let (rig, shaft) = encoder();
    rig.write(0x6200, 0, 250);
    assert_eq!(rig.read(0x1800, 5), 250);
    rig.sim.set_latency(std::time::Duration::ZERO);
    rig.hear(0);
    shaft.set_rpm(60.0);
    rig.play("000#0101 -> 181#00000000");
    assert_eq!(rig.hear(500), frames(&["181#00010000", "181#00020000"]));
    assert_eq!(shaft.position(), 513);
    assert_eq!(rig.read(0x6030, 1), 1024);
    rig.write(0x1800, 5, 0);
    assert_eq!(rig.read(0x6200, 0), 0);
    rig.hear(0);
    assert_eq!(rig.hear(10).len(), 10);
    shaft.set_rpm(0.0);
    assert_eq!(rig.hear(10), []);
}

#[test]
fn no_speed_or_angle_is_too_much() {
    let (rig, shaft) = encoder();
    for number in [1e300, f64::NEG_INFINITY, f64::NAN] {
        shaft.set_rpm(number);
        shaft.turn(number);
        assert!(rig.read(0x6004, 0) < 16_384);
        shaft.turn_to(5).unwrap();
    }
}
