//! The power state machine, and what stops a drive when its program ends.

use canopen_runtime::cia402::{Mode, State};
use canopen_runtime::motion::*;
use canopen_sim::Disturbance;

use crate::rig::*;

fn command(rig: &Rig, words: &[u16]) {
    for &word in words {
        rig.node.download_as((0x6040, 0), word).unwrap();
        rig.network.sleep(ms(20));
    }
}

#[test]
fn making_an_axis_writes_nothing() {
    for name in DRIVES {
        let rig = Rig::new(name);
        drop(rig.node.axis().unwrap());
        rig.network.sleep(ms(10));
        assert_eq!(rig.written(), []);
    }
}

#[test]
fn enable_and_disable_work_from_every_state() {
    let states: [&[u16]; 5] = [&[], &[6], &[6, 7], &[6, 7, 0xF], &[6, 7, 0xF, 2]];
    for words in states {
        on_all(|rig, carrier| {
            rig.motor.place(1234);
            let mut axis = rig.axis(carrier);
            command(rig, words);
            rig.stays(|| axis.enable().unwrap());
            assert_eq!(axis.status().unwrap().state(), State::OperationEnabled);
            axis.enable().unwrap();
            axis.disable().unwrap();
            assert_eq!(rig.motor.state(), State::SwitchOnDisabled);
            command(rig, words);
            axis.disable().unwrap();
            assert_eq!(rig.motor.state(), State::SwitchOnDisabled);
        });
    }
}

#[test]
fn stale_targets_do_not_run() {
    let stale = [
        (Mode::ProfileVelocity, 0x60FF, 200),
        (Mode::CyclicVelocity, 0x60FF, 200),
        (Mode::ProfileTorque, 0x6071, 200),
        (Mode::CyclicTorque, 0x6071, 200),
        (Mode::CyclicPosition, 0x607A, 0),
        (Mode::ProfilePosition, 0x607A, 90_000),
    ];
    for (mode, index, value) in stale {
        on_each(mode, |rig, carrier| {
            rig.motor.place(5000);
            rig.device.set((0x6060, 0), mode.to_raw().into()).unwrap();
            rig.device.set((index, 0), value).unwrap();
            command(rig, &[0x10]);
            let mut axis = rig.stays(|| rig.enabled(carrier));
            if axis.supports(Mode::ProfileVelocity) {
                let mut profile = PROFILE;
                profile.velocity = rpm(0.0);
                rig.stays(|| axis.run_at(profile).unwrap().wait().unwrap());
            }
        });
    }
}

#[test]
fn a_drive_that_was_left_moving_is_taken_over_at_rest() {
    on_all(|rig, carrier| {
        let mut first = rig.enabled(carrier);
        match first.supports(Mode::ProfileVelocity) && carrier != Carrier::Sdo {
            true => first.run_at(PROFILE).unwrap().wait().unwrap(),
            false => drop(first.move_to(revolutions(30.0), PROFILE).unwrap()),
        }
        first.detach();
        rig.network.sleep(ms(200));
        assert!(rig.motor.velocity() > 0.0);

        let mut second = rig.node.axis().unwrap();
        let profile = Profile::new(drive_velocity(50)).with_ramp(drive_acceleration(5000));
        assert!(matches!(
            cause(second.move_to(counts(0), profile)),
            Cause::NotEnabled(_)
        ));
        rig.sent();
        second.enable().unwrap();
        let mut words = rig.written().into_iter().filter(|write| write.0 == 0x6040);
        assert!(
            words.all(|(_, word)| word & 0xF == 0xF),
            "the motor lost its torque"
        );
        rig.stays(|| ());
    });
}

#[test]
fn a_quick_stop_ends_the_move_for_good() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        axis.move_to(revolutions(30.0), PROFILE)
            .unwrap()
            .watch(ms(300))
            .unwrap();
        axis.quick_stop().unwrap();
        assert_eq!(rig.motor.velocity(), 0.0);
        assert!(matches!(
            cause(axis.move_to(counts(0), PROFILE)),
            Cause::NotEnabled(_)
        ));
        rig.stays(|| axis.enable().unwrap());
        axis.move_to(counts(0), PROFILE).unwrap().wait().unwrap();
        rig.assert_rests_at(0);
    });
}

#[test]
fn a_quick_stop_is_never_gentler_than_the_move() {
    let rig = Rig::new(TMCM);
    let quick_stop_ramp = || rig.device.get((0x6085, 0)).unwrap();
    let mut axis = rig.enabled(Carrier::Sdo);
    assert_eq!(quick_stop_ramp(), 51_200);
    let mut motion = axis.move_to(revolutions(2.0), PROFILE).unwrap();
    motion.watch(ms(300)).unwrap();
    axis.quick_stop().unwrap();
    assert_eq!(quick_stop_ramp(), 2_560_000);
    assert!(rig.motor.position() < 2 * 51_200);

    axis.enable().unwrap();
    let gentle = PROFILE.with_ramp(rpm_per_s(100.0));
    axis.move_to(counts(0), gentle).unwrap().wait().unwrap();
    assert_eq!(quick_stop_ramp(), 2_560_000);
}

#[test]
fn disable_brakes_before_it_lets_go() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        let turn = turn(&mut axis);
        axis.move_to(revolutions(30.0), PROFILE)
            .unwrap()
            .watch(ms(300))
            .unwrap();
        let before = rig.motor.position();
        axis.disable().unwrap();
        assert!(rig.motor.position() > before + turn / 50);
        assert_eq!(rig.motor.state(), State::SwitchOnDisabled);
        rig.stays(|| axis.enable().unwrap());
    });
}

#[test]
fn dropping_the_axis_stops_it_even_with_the_network() {
    for name in DRIVES {
        for carrier in CARRIERS {
            let rig = Rig::new(name);
            let mut axis = rig.enabled(carrier);
            axis.move_to(revolutions(30.0), PROFILE)
                .unwrap()
                .watch(ms(300))
                .unwrap();
            let (sim, motor) = (rig.sim.clone(), rig.motor.clone());
            drop((rig, axis));
            sim.advance(ms(1000));
            assert_eq!(motor.velocity(), 0.0, "{name} over {carrier:?}");
            assert_ne!(motor.state(), State::OperationEnabled);
        }
    }
}

#[test]
fn a_panic_stops_the_axis() {
    let rig = Rig::new(ISV2);
    let program = std::panic::AssertUnwindSafe(|| {
        let mut axis = rig.enabled(Carrier::Sdo);
        axis.run_at(PROFILE).unwrap().wait().unwrap();
        panic!("a bug in the program");
    });
    assert!(std::panic::catch_unwind(program).is_err());
    rig.network.sleep(ms(1000));
    assert_eq!(rig.motor.velocity(), 0.0);
}

#[test]
fn an_armed_drive_stops_when_the_host_dies() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        axis.arm_watchdog(127, ms(150)).unwrap();
        axis.arm_watchdog(127, ms(120)).unwrap();
        axis.move_to(revolutions(30.0), PROFILE)
            .unwrap()
            .watch(ms(1000))
            .unwrap();
        assert!(rig.motor.velocity() > 0.0);
        rig.sim.inject(Disturbance::drop().sent_by_host());
        rig.network.sleep(ms(700));
        assert_eq!(rig.motor.velocity(), 0.0);
        assert_ne!(rig.motor.state(), State::OperationEnabled);
    });
}

#[test]
fn a_disarmed_drive_runs_on() {
    let rig = Rig::new(TMCM);
    let mut axis = rig.enabled(Carrier::Sdo);
    axis.arm_watchdog(127, ms(150)).unwrap();
    assert_eq!(rig.device.get((0x1016, 1)).unwrap(), 0x007F_0096);
    assert!(
        cause(axis.arm_watchdog(126, ms(150)))
            .to_string()
            .contains("another node")
    );
    assert!(
        cause(axis.arm_watchdog(1, ms(150)))
            .to_string()
            .contains("node id")
    );
    assert!(matches!(
        cause(axis.arm_watchdog(127, ms(70_000))),
        Cause::OutOfRange { .. }
    ));
    axis.disarm_watchdog(127).unwrap();
    rig.network.stop_heartbeat();
    axis.move_to(revolutions(5.0), PROFILE)
        .unwrap()
        .wait()
        .unwrap();
}

#[test]
fn a_stopped_node_is_started_by_enable() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        axis.stop_node().unwrap();
        rig.network.sleep(ms(500));
        assert_eq!(rig.device.nmt_state(), canopen_runtime::NmtState::Stopped);
        rig.stays(|| axis.enable().unwrap());
        axis.move_to(counts(500), PROFILE).unwrap().wait().unwrap();
    });
}
