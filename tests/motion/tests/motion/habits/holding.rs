//! A load that is held stays held, and a write that does not act starts nothing.

use canopen_runtime::Address;
use canopen_runtime::cia402::State;
use canopen_sim::Disturbance;

use super::*;
use crate::modes::HOMING;

type Command = fn(&mut Axis) -> Result<(), MotionError>;

const MOVE: Command = |axis| axis.move_to(counts(900), PROFILE)?.wait();
const RUN: Command = |axis| axis.run_at(PROFILE)?.wait();
const HOME: Command = |axis| axis.home(HOMING.with_offset(counts(700)))?.wait();
const PUSH: Command = |axis| axis.apply_torque(percent(5.0), percent(50.0))?.wait();
const STREAM: Command = |axis| axis.stream_positions(rpm(60.0))?.finish();

/// What each command writes before its start.
const PARAMETERS: [(u16, u8, Command); 12] = [
    (0x6081, 0, MOVE),
    (0x6083, 0, MOVE),
    (0x6084, 0, MOVE),
    (0x607A, 0, MOVE),
    (0x6083, 0, RUN),
    (0x6087, 0, PUSH),
    (0x6098, 0, HOME),
    (0x6099, 1, HOME),
    (0x6099, 2, HOME),
    (0x609A, 0, HOME),
    (0x607C, 0, HOME),
    (0x60C2, 1, STREAM),
];

#[test]
fn a_parameter_that_is_refused_or_not_kept_moves_nothing_and_drops_nothing() {
    for habit in [Habit::Locked, Habit::IgnoresWrites] {
        for (index, sub, command) in PARAMETERS {
            let rig = Rig::new(PLAIN);
            rig.network.start_sync(ms(7)).unwrap();
            let address = Address::new(index, sub);
            rig.device.set(address, 33).unwrap();
            let mut axis = rig.enabled(Carrier::Sdo);
            println!("{:?}", habit(address));
            rig.device.add_habit(habit(address));
            let error = rig.stays(|| command(&mut axis)).unwrap_err();
            assert!(error.to_string().contains(&address.to_string()), "{error}");
            rig.device.clear_habits();
            assert_holds(&rig);
            arrives(&rig, &mut axis, 300);
        }
    }
}

#[test]
fn a_lost_answer_before_the_start_drops_nothing() {
    let rig = Rig::new(PLAIN);
    let mut axis = rig.enabled(Carrier::Sdo);
    rig.sim.inject(
        Disturbance::drop()
            .when(|frame| frame.data().starts_with(&[0x60, 0x83, 0x60]))
            .times(1),
    );
    assert!(matches!(cause(MOVE(&mut axis)), Cause::Network(_)));
    assert_holds(&rig);
    arrives(&rig, &mut axis, 900);
}

#[test]
fn one_refusal_leaves_a_whole_group_its_torque() {
    let first = Rig::new(PLAIN);
    let rigs = [first.beside(PLAIN, 2), first];
    let mut axes = rigs.each_ref().map(|rig| rig.enabled(Carrier::SyncPdos));
    rigs[1]
        .device
        .add_habit(Habit::Locked(Address::new(0x6083, 0)));
    let mut group = Group::new(axes.each_mut().map(Axis::member)).unwrap();
    assert!(group.start_together([(counts(900), PROFILE); 2]).is_err());
    rigs.iter().for_each(assert_holds);
}

#[test]
fn a_command_that_fails_on_its_way_is_halted_and_holds() {
    with(&[], |rig, carrier| {
        let mut axis = rig.enabled(carrier);
        axis.set_settings(axis.settings().with_motion_timeout(ms(1000)))
            .unwrap();
        rig.motor.remove_home_switch();
        assert!(matches!(cause(HOME(&mut axis)), Cause::Timeout { .. }));
        assert_eq!(rig.motor.velocity(), 0.0);
        assert!(matches!(cause(MOVE(&mut axis)), Cause::NotEnabled(_)));
        axis.enable().unwrap();
        assert_holds(rig);
        arrives(rig, &mut axis, 900);
    });
}

#[test]
fn a_halt_that_is_ignored_becomes_a_quick_stop() {
    let far: Command = |axis| {
        axis.move_to(revolutions(100.0), PROFILE)?
            .watch(ms(300))
            .map(drop)
    };
    let stops: [(Command, Command); 4] = [
        (far, Axis::halt),
        (far, |axis| axis.current_move().cancel()),
        (far, |axis| axis.run_at(PROFILE).map(drop)),
        (RUN, Axis::halt),
    ];
    for (start, stop) in stops {
        with(&[Habit::IgnoresHalt], |rig, carrier| {
            let mut axis = rig.enabled(carrier);
            start(&mut axis).unwrap();
            let began = rig.network.now();
            assert!(matches!(cause(stop(&mut axis)), Cause::HaltIgnored(_)));
            assert!(rig.network.now() - began < ms(1200));
            rig.network.sleep(ms(300));
            assert_eq!(rig.stays(|| rig.motor.state()), State::QuickStopActive);
        });
    }
}

#[test]
fn a_gentle_halt_is_left_to_its_ramp() {
    with(&[], |rig, carrier| {
        let mut axis = rig.enabled(carrier);
        axis.run_at(PROFILE.with_deceleration(rpm_per_s(10.0)))
            .unwrap()
            .wait()
            .unwrap();
        let began = rig.network.now();
        axis.halt().unwrap();
        assert!(rig.network.now() - began > ms(29_000));
        assert_holds(rig);
    });
}

fn with_quick_stop(ramp: i64, yaml: &str) -> Rig {
    let rig = altered(&[("0x6083..0x6084:", "0x6083..0x6085:")], yaml);
    rig.device.set((0x6085, 0), ramp).unwrap();
    rig
}

#[test]
fn a_quick_stop_that_may_be_a_time_is_not_raised() {
    let units = "drive: {units: {position: counts, velocity: counts/s, acceleration: counts/s2, counts_per_revolution: [{fixed: 3600}]}}";
    for (before, yaml, after) in [
        (10, "", 10),
        (0, "", 0),
        (50_000, "", 180_000),
        (10, units, 180_000),
    ] {
        let rig = with_quick_stop(before, yaml);
        MOVE(&mut rig.enabled(Carrier::Sdo)).unwrap();
        assert_eq!(rig.device.get((0x6085, 0)).unwrap(), after);
    }
}

#[test]
fn a_quick_stop_ramp_that_cannot_be_raised_prevents_no_move() {
    for habit in [Habit::Locked, Habit::IgnoresWrites] {
        let rig = having(
            with_quick_stop(50_000, ""),
            &[habit(Address::new(0x6085, 0))],
        );
        let mut axis = rig.enabled(Carrier::Sdo);
        arrives(&rig, &mut axis, 900);
        arrives(&rig, &mut axis, 0);
        assert_eq!(
            rig.written()
                .iter()
                .filter(|write| write.0 == 0x6085)
                .count(),
            1
        );
    }
}
