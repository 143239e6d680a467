//! Rotary tables and conveyors: across the wrap, past 32 bits, and with no rounding that adds up.

use canopen_commission::device_info;
use canopen_runtime::cia402::Mode;
use canopen_runtime::motion::*;
use canopen_sim::{Habit, Simulator};

use crate::plain::altered;
use crate::rig::*;

const RING: i64 = 1 << 32;

/// The plain drive with 60F2h, whose counter wraps after each revolution of 3600 counts.
pub fn wrapping(option: u16) -> Rig {
    let description = altered(&[("  0x60FF:", "  0x60F2:\n  0x60FF:")], "");
    let info = device_info(&description);
    let rig = Rig::of(Simulator::new(), description.into(), info);
    rig.device.set((0x607B, 2), 3599).unwrap();
    rig.device.set((0x60F2, 0), option.into()).unwrap();
    rig.device.add_habit(Habit::Modulo);
    rig
}

fn stating(rig: &Rig, carrier: Carrier, state: fn(AxisSettings) -> AxisSettings) -> Axis {
    let mut axis = rig.enabled(carrier);
    axis.set_settings(state(axis.settings())).unwrap();
    axis
}

fn rotate(axis: &mut Axis, target: Position, way: Way) {
    let mut motion = axis.rotate_to(target, way, PROFILE).unwrap();
    motion.wait().unwrap();
}

fn advance(axis: &mut Axis, distance: Position) {
    axis.move_by(distance, PROFILE).unwrap().wait().unwrap();
}

/// Each target in degrees, its way, and the degrees at which the machine then is.
const ROTATIONS: [(f64, Way, i64); 9] = [
    (315.0, Way::Shortest, -45),
    (45.0, Way::Shortest, 45),
    (0.0, Way::Positive, 360),
    (0.0, Way::Positive, 360),
    (90.0, Way::Negative, 90),
    (135.0, Way::Negative, -225),
    (-90.0, Way::Positive, -90),
    (90.0, Way::Shortest, 90),
    (765.0, Way::Positive, 405),
];

fn rotates(rig: &Rig, axis: &mut Axis) {
    let (turn, mut way_in_all, mut last) = (turn(axis), 0, 0);
    for (target, way, end) in ROTATIONS {
        rotate(axis, degrees(target), way);
        assert_eq!(rig.motor.position(), end * turn / 360, "{target} {way:?}");
        let shown = axis.position().unwrap().degrees().unwrap();
        assert_eq!(shown, target.rem_euclid(360.0));
        (way_in_all, last) = (way_in_all + (end - last).abs() * turn / 360, end);
    }
    assert!((rig.motor.distance_travelled() - way_in_all as f64).abs() < 5.0);
    assert_eq!(axis.total_position().unwrap().degrees(), Ok(405.0));
}

#[test]
fn a_stated_modulo_turns_the_way_that_is_asked_on_every_drive() {
    on_all(|rig, carrier| {
        let mut axis = stating(rig, carrier, |s| s.with_modulo(degrees(360.0)));
        rotates(rig, &mut axis);
    });
}

#[test]
fn a_drive_that_wraps_turns_the_way_that_is_asked_whatever_its_60f2h_says() {
    for option in [0x00, 0x02, 0x40, 0x81, 0xC0] {
        for carrier in CARRIERS {
            let rig = wrapping(option);
            rotates(&rig, &mut rig.enabled(carrier));
        }
    }
}

#[test]
fn rotating_needs_a_modulo() {
    let rig = Rig::new(PLAIN);
    rig.device.set((0x607B, 1), -1_000_000_000).unwrap();
    rig.device.set((0x607B, 2), 1_000_000_000).unwrap();
    let mut axis = rig.enabled(Carrier::Sdo);
    let refused = rig.stays(|| cause(axis.rotate_to(counts(-5), Way::Positive, PROFILE)));
    assert!(refused.to_string().contains("with_modulo"), "{refused}");
    for modulo in [counts(0), degrees(-360.0), mm(f64::NAN)] {
        let refused = cause(axis.set_settings(AxisSettings::DEFAULT.with_modulo(modulo)));
        assert_eq!(refused.to_string(), "the modulo must be above 0");
    }
}

#[test]
fn a_modulo_that_is_no_whole_number_of_counts_does_not_drift() {
    // A gear of 22 to 7, on a drive that wraps at each turn of its motor and on one that does not.
    for rig in [wrapping(0), Rig::new(PLAIN)] {
        let mut axis = stating(&rig, Carrier::Sdo, |s| {
            s.with_modulo(revolutions(22.0 / 7.0))
        });
        for station in 1..=70 {
            let target = revolutions(22.0 / 7.0 * f64::from(station % 2) / 2.0);
            rotate(&mut axis, target, Way::Positive);
        }
        assert_eq!(rig.motor.position(), 110 * 3600);
        assert_eq!(axis.position().unwrap().counts(), 0);
    }
}

#[test]
fn move_to_stays_within_the_turn() {
    let rig = Rig::new(PLAIN);
    let mut axis = stating(&rig, Carrier::Sdo, |s| s.with_modulo(degrees(360.0)));
    advance(&mut axis, degrees(1070.0));
    let mut motion = axis.move_to(degrees(10.0), PROFILE).unwrap();
    motion.wait().unwrap();
    rig.assert_rests_at(7300);
    let refused = rig.stays(|| cause(axis.move_to(degrees(360.0), PROFILE)));
    assert!(refused.to_string().contains("rotate_to"), "{refused}");
}

#[test]
fn an_axis_that_is_found_just_past_its_target_does_not_go_round() {
    let rig = wrapping(0);
    rig.motor.place(903);
    let mut axis = rig.enabled(Carrier::Sdo);
    rig.stays(|| rotate(&mut axis, degrees(90.0), Way::Positive));
}

#[test]
fn whole_turns_are_not_done_before_they_have_begun() {
    for habit in [Habit::LateStart(ms(600)), Habit::AlwaysReached] {
        let rig = wrapping(0);
        rig.device.add_habit(habit);
        let mut axis = stating(&rig, Carrier::Sdo, |s| s.with_endless());
        advance(&mut axis, revolutions(3.0));
        assert_eq!((rig.motor.position(), rig.motor.velocity()), (10_800, 0.0));
    }
}

#[test]
fn relative_moves_do_not_add_up_their_rounding() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        for step in 0..21 {
            // Both behind a move under way, and after one that is done.
            let mut motion = axis.move_by(revolutions(1.0 / 21.0), PROFILE).unwrap();
            if step % 3 == 2 {
                motion.wait().unwrap();
            }
        }
        rig.assert_rests_at(turn(&mut axis));
    });
}

#[test]
fn moves_of_less_than_a_count_add_up() {
    let rig = Rig::new(PLAIN);
    let mut axis = rig.enabled(Carrier::Sdo);
    for _ in 0..10 {
        advance(&mut axis, degrees(0.03));
    }
    rig.assert_rests_at(3);
}

#[test]
fn a_conveyor_moves_past_32_bits_and_back() {
    for name in [TMCM, ISV2, ESIMOT, PLAIN] {
        for carrier in CARRIERS {
            println!("{name} over {carrier:?}");
            let rig = Rig::new(name);
            let start = i64::from(i32::MAX) - 1000;
            rig.motor.place(start);
            let mut axis = stating(&rig, carrier, |s| s.with_endless());
            for _ in 0..4 {
                axis.move_by(counts(700), PROFILE).unwrap();
            }
            axis.current_move().wait().unwrap();
            assert_eq!(axis.position().unwrap().counts(), start + 2800);
            rig.assert_rests_at(start + 2800 - RING);
            let mut back = axis.move_to(counts(start - 5), PROFILE).unwrap();
            back.wait().unwrap();
            assert_eq!(rig.motor.position(), start - 5);
            assert!(rig.motor.distance_travelled() < 5610.0);
        }
    }
}

#[test]
fn a_drive_that_counts_distances_from_its_actual_position_loses_no_count() {
    let rig = wrapping(2);
    rig.device.add_habit(Habit::Jitter(3));
    let mut axis = stating(&rig, Carrier::Sdo, |s| s.with_endless());
    advance(&mut axis, counts(4000));
    let first = rig.motor.position();
    for _ in 0..30 {
        advance(&mut axis, counts(4000));
    }
    assert_eq!(rig.motor.position(), first + 120_000);
}

#[test]
fn a_conveyor_keeps_its_count_at_a_velocity() {
    let rig = Rig::new(PLAIN);
    // An encoder of 23 bits passes 32 bits in 512 revolutions.
    rig.device.set((0x6092, 1), 1 << 23).unwrap();
    let mut axis = stating(&rig, Carrier::Sdo, |s| s.with_endless());
    let fast = Profile::new(rpm(6000.0)).with_ramp(rpm_per_s(12_000.0));
    let mut run = axis.run_at(fast).unwrap();
    run.watch(ms(12_000)).unwrap();
    run.cancel().unwrap();
    rig.network.sleep(ms(3_600_000));
    assert!(rig.motor.position() > 2 * RING);
    assert_eq!(axis.position().unwrap().counts(), rig.motor.position());

    // Nobody looks for longer than half a lap takes.
    axis.run_at(fast).unwrap();
    rig.network.sleep(ms(4000));
    axis.current_move().cancel().unwrap();
    assert_eq!(cause(axis.position()), Cause::CountLost);
    let refused = rig.stays(|| cause(axis.move_to(counts(0), fast)));
    assert_eq!(refused, Cause::CountLost);
    advance(&mut axis, counts(1000));
    assert_eq!(cause(axis.total_position()), Cause::CountLost);
    let roughly = counts(rig.motor.position() - 1_000_000_000);
    axis.assume_total_position(roughly).unwrap();
    assert_eq!(axis.position().unwrap().counts(), rig.motor.position());
}

#[test]
fn a_move_that_nobody_watches_keeps_the_count_and_a_run_keeps_the_angle() {
    let rig = wrapping(0);
    let mut axis = stating(&rig, Carrier::Sdo, |s| s.with_modulo(degrees(180.0)));
    axis.move_by(revolutions(7.25), PROFILE).unwrap();
    rig.network.sleep(ms(5000));
    axis.current_move().wait().unwrap();
    assert_eq!(axis.total_position().unwrap().revolutions(), Ok(7.25));

    axis.run_at(PROFILE).unwrap();
    rig.network.sleep(ms(5000));
    axis.current_move().cancel().unwrap();
    assert_eq!(cause(axis.total_position()), Cause::CountLost);
    assert_eq!(
        axis.position().unwrap().counts(),
        rig.motor.position() % 1800
    );
    axis.home(Homing::here()).unwrap().wait().unwrap();
    assert_eq!(axis.total_position().unwrap().counts(), 0);
}

#[test]
fn streams_go_on_across_the_wrap() {
    for mode in [
        Mode::CyclicPosition,
        Mode::InterpolatedPosition,
        Mode::CyclicVelocity,
    ] {
        let rig = wrapping(0);
        let mut axis = stating(&rig, Carrier::SyncPdos, |s| s.with_modulo(counts(5000)));
        advance(&mut axis, counts(9900));
        if mode == Mode::CyclicVelocity {
            let mut stream = axis.stream_velocities().unwrap();
            for _ in 0..200 {
                stream.send(rpm(120.0)).unwrap();
            }
            stream.finish().unwrap();
        } else {
            let stream = match mode {
                Mode::CyclicPosition => axis.stream_positions(rpm(120.0)),
                _ => axis.stream_interpolated(rpm(120.0)),
            };
            let mut stream = stream.unwrap();
            assert_eq!(stream.start().counts(), 4900);
            for target in (4900..=12_100).step_by(72) {
                let feedback = stream.send(counts(target)).unwrap();
                assert!((0..300).contains(&(target - feedback.position.counts())));
            }
            stream.finish().unwrap();
            assert_eq!(rig.motor.position(), 17_100);
        }
        assert_eq!(
            axis.total_position().unwrap().counts(),
            rig.motor.position()
        );
        assert!(*rig.motor.range_travelled().end() <= rig.motor.position() + 1);
    }
}

#[test]
fn a_move_across_the_wrap_is_halted_resumed_and_cancelled() {
    let rig = wrapping(0);
    let mut axis = stating(&rig, Carrier::Sdo, |s| s.with_endless());
    let mut motion = axis.move_by(revolutions(2.5), PROFILE).unwrap();
    motion.watch(ms(250)).unwrap();
    motion.halt().unwrap();
    motion.resume().unwrap();
    motion.wait().unwrap();
    assert_eq!(rig.motor.position(), 9000);

    axis.move_by(revolutions(3.0), PROFILE).unwrap();
    let refused = cause(axis.move_to_now(counts(9000), PROFILE));
    assert!(matches!(refused, Cause::Unsupported(_)));
    axis.current_move().cancel().unwrap();
    rig.stays(|| advance(&mut axis, counts(0)));
    assert_eq!(axis.position().unwrap().counts(), rig.motor.position());
}

#[test]
fn software_limits_keep_an_endless_axis_from_its_wrap() {
    let rig = wrapping(0);
    rig.device.set((0x607D, 2), 3000).unwrap();
    let mut axis = stating(&rig, Carrier::Sdo, |s| s.with_endless());
    let refused = rig.stays(|| cause(axis.move_by(counts(3700), PROFILE)));
    assert!(matches!(refused, Cause::OutOfRange { max: 3000, .. }));
}

#[test]
fn a_jog_and_a_gear_go_on_across_the_wrap() {
    let rig = wrapping(0);
    let mut axis = stating(&rig, Carrier::SyncPdos, |settings| {
        let limited = settings.with_max_velocity(rpm(300.0));
        limited
            .with_max_acceleration(rpm_per_s(3000.0))
            .with_modulo(degrees(180.0))
    });
    for _ in 0..300 {
        axis.jog(Some(rpm(60.0))).unwrap();
        rig.network.sleep(ms(20));
    }
    axis.jog(None).unwrap();
    let jogged = rig.motor.position();
    assert!(jogged > 3 * 3600, "{jogged}");
    assert!(rig.motor.distance_travelled() < jogged as f64 + 5.0);
    assert_eq!(axis.total_position().unwrap().counts(), jogged);

    let mut gear = axis.gear_in(Gear::new(1, 1)).unwrap();
    for cycle in 0..300 {
        gear.follow(40 * cycle).unwrap();
    }
    gear.gear_out().unwrap();
    assert!(rig.motor.position() - jogged > 3 * 3600);
    assert_eq!(
        axis.total_position().unwrap().counts(),
        rig.motor.position()
    );
}

#[test]
fn a_line_is_refused_with_an_endless_axis() {
    let rig = wrapping(0);
    let mut table = stating(&rig, Carrier::SyncPdos, |s| s.with_modulo(degrees(180.0)));
    let mut group = Group::new([table.member()]).unwrap();
    let refused = rig.stays(|| cause(group.move_linear([(degrees(90.0), PROFILE)])));
    assert!(refused.to_string().contains("endless"), "{refused}");
}
