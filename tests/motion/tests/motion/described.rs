//! Drives whose layout or units a line of YAML describes.

use canopen_runtime::cia402::State;
use canopen_runtime::motion::*;
use canopen_sim::{Disturbance, Habit};

use crate::habits::altered;
use crate::rig::*;

#[test]
fn ramps_that_are_times_get_the_time_of_their_rate() {
    let changes = [(
        "0x6083..0x6084:",
        "0x6083..0x6085:\n  0x607F: {default: 36000}",
    )];
    for reference in ["{velocity: 36000}", "{entry: 0x607F}"] {
        for (quick_stop, after) in [(10, 10), (900, 200)] {
            let rig = altered(&changes, &format!("drive: {{ramps_as_times: {reference}}}"));
            rig.device.set((0x6085, 0), quick_stop).unwrap();
            let mut axis = rig.enabled(Carrier::Sdo);
            // 600 rpm at 3,000 rpm/s are 200 ms.
            let mut motion = axis.move_to(revolutions(5.0), PROFILE).unwrap();
            motion.watch(ms(45)).unwrap();
            assert!((8000.0..10_000.0).contains(&rig.motor.velocity()));
            motion.wait().unwrap();
            let ramps = [0x6083, 0x6084, 0x6085].map(|index| rig.device.get((index, 0)).unwrap());
            assert_eq!(ramps, [200, 200, after]);
        }
    }
}

const TIME_FIRST: &str = "correct: {\"0x60C1:1\": {type: u8, default: 0}}";

#[test]
fn an_interpolation_record_that_starts_with_a_time() {
    let changes = [("0x60C1: {subs: [1]}", "0x60C1: {subs: [1, 2]}")];
    let keys = "drive: {interpolation_point: \"0x60C1:2\", interpolation_time: \"0x60C1:1\"}";
    for carrier in [Carrier::Sdo, Carrier::SyncPdos] {
        let rig = altered(&changes, &format!("{TIME_FIRST}\n{keys}"));
        rig.motor.place(3000);
        rig.network.start_sync(ms(10)).unwrap();
        let mut axis = rig.enabled(carrier);
        let mut stream = axis.stream_interpolated(rpm(60.0)).unwrap();
        for cycle in 1..=10 {
            stream.send(counts(3000 + 30 * cycle)).unwrap();
        }
        stream.finish().unwrap();
        rig.assert_rests_at(3300);
        assert_eq!(rig.device.get((0x60C1, 1)).unwrap(), 10);
    }
    let rig = altered(&changes, TIME_FIRST);
    rig.network.start_sync(ms(10)).unwrap();
    let refused = cause(rig.enabled(Carrier::Sdo).stream_interpolated(rpm(60.0)));
    assert!(
        refused.to_string().contains("`interpolation_point`"),
        "{refused}"
    );
}

#[test]
fn a_drive_without_6064h_moves_by_6063h_where_that_has_the_same_unit() {
    let rig = altered(&[("0x6064:", "0x6063:")], "");
    for carrier in CARRIERS {
        let mut axis = rig.enabled(carrier);
        axis.move_by(counts(900), PROFILE).unwrap().wait().unwrap();
        assert_eq!(axis.position().unwrap().counts(), rig.motor.position());
        axis.disable().unwrap();
    }
    assert_eq!(rig.motor.position(), 2700);

    let encoder = "0x6063:\n  0x608F: {entries: {1: {default: 4096}, 2: {default: 1}}}";
    let rig = altered(&[("0x6064:", encoder)], "");
    let refused = cause(rig.node.axis().unwrap().position());
    assert!(matches!(refused, Cause::NoEntry { .. }), "{refused}");
}

fn two_motors() -> Rig {
    let mut yaml = String::from("drive: {motors: 2}\ncorrect: {0x6041: {type: u32}}\n");
    yaml += "remove: [0x6064, 0x606C, 0x607A, 0x6081, 0x60FF]\nobjects:\n";
    for (index, access) in [
        ("6064", "ro"),
        ("606C", "ro"),
        ("607A", "rw"),
        ("6081", "rw"),
        ("60FF", "rw"),
    ] {
        let entries = format!("{{1..2: {{name: \"Motor {{n}}\", type: i32, access: {access}}}}}");
        yaml +=
            &format!("  0x{index}: {{name: Object {index}, kind: array, entries: {entries}}}\n");
    }
    altered(&[], &yaml)
}

#[test]
fn motors_that_share_a_controlword_move_one_at_a_time() {
    let rig = two_motors();
    let positions = || [0, 1].map(|motor| rig.device.axis(motor).unwrap().position());
    for (target, sub) in [(0x607A, 1), (0x607A, 2), (0x60FF, 1), (0x60FF, 2)] {
        rig.device.set((target, sub), 5000).unwrap();
    }
    let [mut left, mut right] = [0, 1].map(|number| rig.node.axis_at(number).unwrap());
    right.enable().unwrap();
    right.move_to(counts(900), PROFILE).unwrap().wait().unwrap();
    assert_eq!(positions(), [0, 900]);
    right.run_at(PROFILE).unwrap().watch(ms(200)).unwrap();

    left.enable().unwrap();
    let stopped = positions()[1];
    assert!(matches!(
        cause(right.move_to(counts(0), PROFILE)),
        Cause::NotEnabled(_)
    ));
    left.move_to(counts(-300), PROFILE).unwrap().wait().unwrap();
    rig.network.sleep(ms(500));
    assert_eq!(positions(), [-300, stopped]);
    assert!(
        cause(left.home(Homing::here()))
            .to_string()
            .contains("all the motors")
    );
    assert!(rig.motor.torque_losses().is_empty());
}

#[test]
fn limits_that_cannot_be_limits_bound_nothing() {
    for ends in [[0, 0], [100, -100], [500_000, 500_100]] {
        let rig = Rig::new(ACS);
        for (sub, value) in (1..).zip(ends) {
            rig.device.set((0x3007, sub), value).unwrap();
        }
        rig.device.set((0x3008, 2), 0).unwrap();
        assert!(
            rig.enabled(Carrier::Sdo).move_to(mm(5.0), PROFILE).is_ok(),
            "{ends:?}"
        );
    }
}

#[test]
fn an_axis_on_pdos_names_the_clamp_once_its_move_has_failed() {
    let rig = Rig::new(ACS);
    rig.device.set((0x2129, 0), 2).unwrap();
    let mut axis = rig.enabled(Carrier::EventPdos);
    let error = axis
        .move_to(mm(50.0), PROFILE)
        .and_then(|mut motion| motion.wait())
        .unwrap_err();
    assert!(error.to_string().contains("the clamp is locked"), "{error}");
}

#[test]
fn a_watchdog_that_would_do_nothing_is_refused() {
    let ignoring = Rig::new(PLAIN);
    ignoring
        .device
        .add_habit(Habit::IgnoresWrites((0x6007, 0).into()));
    let locked = Rig::new(TMCM);
    locked.device.set((0x1029, 1), 1).unwrap();
    locked
        .device
        .add_habit(Habit::IgnoresWrites((0x1029, 1).into()));
    let forgetful = Rig::new(PLAIN);
    forgetful
        .device
        .add_habit(Habit::IgnoresWrites((0x1016, 1).into()));
    let without = altered(&[], "drive: {quirks: [no_watchdog]}");
    for (rig, word) in [
        (ignoring, "6007h"),
        (locked, "1029h"),
        (forgetful, "1016h"),
        (without, "nothing makes"),
    ] {
        let refused = cause(rig.node.axis().unwrap().arm_watchdog(127, ms(150)));
        assert!(refused.to_string().contains(word), "{refused}");
    }
}

#[test]
fn a_drive_without_6007h_is_armed_through_1029h() {
    let rig = altered(&[("0x6007: {default: 0}", "0x1029: {subs: [1]}")], "");
    rig.device.set((0x1029, 1), 1).unwrap();
    let mut axis = rig.enabled(Carrier::Sdo);
    axis.arm_watchdog(127, ms(150)).unwrap();
    rig.network.sleep(ms(100));
    assert_eq!(
        (
            rig.device.get((0x1029, 1)).unwrap(),
            rig.node.is_operational()
        ),
        (0, true)
    );
    rig.sim.inject(Disturbance::drop().sent_by_host());
    rig.network.sleep(ms(700));
    assert_ne!(rig.motor.state(), State::OperationEnabled);
}
