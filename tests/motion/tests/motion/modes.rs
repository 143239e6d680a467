//! Every mode in which the drive makes the motion, on every drive that has it.

use canopen_runtime::cia402::State;
use canopen_runtime::cia402::{Direction, Mode};
use canopen_runtime::motion::*;

use crate::rig::*;

pub const HOMING: Homing = searching(Homing::method(19));

pub const fn searching(homing: Homing) -> Homing {
    homing
        .with_search_velocity(rpm(120.0))
        .with_creep_velocity(rpm(30.0))
        .with_acceleration(rpm_per_s(3000.0))
}

#[test]
fn absolute_and_relative_moves() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        let turn = turn(&mut axis);
        axis.move_to(revolutions(2.0), PROFILE)
            .unwrap()
            .wait()
            .unwrap();
        rig.assert_rests_at(2 * turn);
        axis.move_by(degrees(-180.0), PROFILE)
            .unwrap()
            .wait()
            .unwrap();
        rig.assert_rests_at(turn * 3 / 2);
        assert_eq!(axis.position().unwrap().revolutions(), Ok(1.5));
        assert_eq!(rig.motor.accepted_set_points(), 2);
    });
}

#[test]
fn a_move_keeps_to_its_profile() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        let turn = turn(&mut axis) as f64;
        let mut motion = axis.move_to(revolutions(5.0), PROFILE).unwrap();
        let started = rig.network.now();
        assert_eq!(motion.wait_for(ms(500)), Ok(MoveState::Running));
        assert_eq!(rig.motor.velocity(), 5.0 * turn);
        assert!((motion.velocity().unwrap().rpm().unwrap() - 300.0).abs() < 1e-6);
        motion.wait().unwrap();
        // One second at full speed, and 0.1 s more for the two ramps.
        let took = rig.network.now() - started;
        assert!((ms(1060)..ms(1160)).contains(&took), "{took:?}");
    });
}

#[test]
fn queued_moves_all_run_in_order() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        let turn = turn(&mut axis);
        for target in [2.0, 1.0, 3.0, 0.0] {
            axis.move_to(revolutions(target), PROFILE).unwrap();
        }
        axis.move_by(revolutions(1.0), PROFILE)
            .unwrap()
            .wait()
            .unwrap();
        rig.assert_rests_at(turn);
        assert!((rig.motor.distance_travelled() - 9.0 * turn as f64).abs() < 5.0);
    });
}

#[test]
fn a_move_can_replace_those_under_way() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        let turn = turn(&mut axis);
        axis.move_to(revolutions(20.0), PROFILE)
            .unwrap()
            .watch(ms(100))
            .unwrap();
        axis.move_to(revolutions(30.0), PROFILE).unwrap();
        match axis.move_to_now(revolutions(2.0), PROFILE) {
            Ok(mut motion) => motion.wait().unwrap(),
            Err(error) => {
                assert_eq!(rig.device.description().name, TMCM, "{error}");
                return;
            }
        }
        rig.assert_rests_at(2 * turn);
        assert!(rig.motor.distance_travelled() < 2.1 * turn as f64);
    });
}

#[test]
fn a_halted_move_holds_and_resumes() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        let turn = turn(&mut axis);
        let mut motion = axis.move_by(revolutions(3.0), PROFILE).unwrap();
        motion.watch(ms(200)).unwrap();
        motion.halt().unwrap();
        assert_eq!(rig.stays(|| motion.poll()), Ok(MoveState::Halted));
        assert_eq!(cause(motion.wait()), Cause::Halted);
        assert!(rig.motor.position() < 2 * turn);
        motion.resume().unwrap();
        motion.wait().unwrap();
        rig.assert_rests_at(3 * turn);
    });
}

#[test]
fn a_cancelled_move_never_comes_back() {
    for queued in [false, true] {
        on_all(|rig, carrier| {
            let mut axis = rig.enabled(carrier);
            let turn = turn(&mut axis);
            axis.move_to(revolutions(10.0), PROFILE)
                .unwrap()
                .watch(ms(200))
                .unwrap();
            if queued {
                axis.move_to(revolutions(20.0), PROFILE).unwrap();
            }
            axis.current_move().cancel().unwrap();
            assert_eq!(rig.stays(|| cause(axis.resume())), Cause::NoCommand);
            assert_eq!(cause(axis.current_move().wait()), Cause::NoCommand);
            assert_eq!(rig.motor.state(), State::OperationEnabled);

            let stopped_at = rig.motor.position();
            axis.move_by(revolutions(-1.0), PROFILE)
                .unwrap()
                .wait()
                .unwrap();
            rig.assert_rests_at(stopped_at - turn);
            assert!(rig.motor.distance_travelled() < (stopped_at + turn + 5) as f64);
        });
    }
}

#[test]
fn a_new_move_after_a_halt_drops_the_halted_one() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        axis.move_to(revolutions(10.0), PROFILE)
            .unwrap()
            .watch(ms(200))
            .unwrap();
        axis.halt().unwrap();
        let stopped_at = rig.motor.position();
        axis.move_to(counts(0), PROFILE).unwrap().wait().unwrap();
        assert!(rig.motor.distance_travelled() < (2 * stopped_at + 5) as f64);
    });
}

#[test]
fn profile_velocity() {
    let drives = on_each(Mode::ProfileVelocity, |rig, carrier| {
        let mut axis = rig.enabled(carrier);
        let turn = turn(&mut axis) as f64;
        let at = |speed| Profile::new(rpm(speed)).with_ramp(rpm_per_s(3000.0));
        let assert_runs = |speed: f64| {
            let actual = rig.motor.velocity() * 60.0 / turn;
            assert!((actual - speed).abs() < 20.0, "{actual} rpm, not {speed}");
        };
        for speed in [300.0, 600.0, 600.0, -120.0] {
            axis.run_at(at(speed)).unwrap().wait().unwrap();
            assert_runs(speed);
        }
        axis.halt().unwrap();
        rig.stays(|| ());
        axis.resume().unwrap();
        axis.current_move().wait().unwrap();
        assert_runs(-120.0);
        axis.current_move().cancel().unwrap();
        rig.stays(|| ());

        axis.run_at(at(300.0)).unwrap().wait().unwrap();
        axis.move_to(counts(0), PROFILE).unwrap().wait().unwrap();
        rig.assert_rests_at(0);
    });
    assert_eq!(drives, [TMCM, ISV2, ESIMOT, PLAIN]);
}

#[test]
fn profile_torque() {
    let drives = on_each(Mode::ProfileTorque, |rig, carrier| {
        let mut axis = rig.enabled(carrier);
        let started = rig.network.now();
        axis.apply_torque(percent(10.0), percent(50.0))
            .unwrap()
            .wait()
            .unwrap();
        assert!(rig.network.now() - started >= ms(200));
        assert!((98..=100).contains(&axis.torque().unwrap().per_mille()));
        assert!(rig.motor.velocity() > 0.0);
        axis.apply_torque(per_mille(-50), None)
            .unwrap()
            .wait()
            .unwrap();
        assert!((-50..=-47).contains(&axis.torque().unwrap().per_mille()));
        axis.current_move().cancel().unwrap();
        assert_eq!(rig.stays(|| axis.torque().unwrap()).to_string(), "0.0 %");
    });
    assert_eq!(drives, [ISV2, PLAIN]);
}

#[test]
fn homing_on_a_switch() {
    let drives = on_each(Mode::Homing, |rig, carrier| {
        let mut axis = rig.enabled(carrier);
        let turn = turn(&mut axis);
        rig.motor.set_home_switch(turn..=100 * turn);
        axis.home(HOMING).unwrap().wait().unwrap();
        assert!(axis.is_homed());
        rig.assert_rests_at(0);
        assert_eq!(rig.motor.position(), turn);
        axis.move_to(revolutions(-1.0), PROFILE)
            .unwrap()
            .wait()
            .unwrap();
        assert_eq!(rig.motor.position(), 0);
    });
    assert_eq!(drives, [TMCM, ISV2, ESIMOT, PLAIN]);
}

#[test]
fn every_listed_homing_method_ends_at_home() {
    for name in [TMCM, ISV2, ESIMOT] {
        for &method in described(name).1.axes[0].homing_methods.unwrap() {
            println!("{name}, method {method}");
            let rig = Rig::new(name);
            let mut axis = rig.node.axis().unwrap();
            let turn = turn(&mut axis);
            rig.motor.place(turn / 3);
            rig.motor.set_limit_switches(-3 * turn..=3 * turn);
            axis.enable().unwrap();
            axis.home(searching(Homing::method(method)))
                .unwrap()
                .wait()
                .unwrap();
            assert!(rig.motor.is_homed());
            assert_eq!(rig.motor.reported_position(), 0);
        }
    }
}

#[test]
fn homing_here_moves_nothing() {
    on_each(Mode::Homing, |rig, carrier| {
        rig.motor.place(5000);
        let mut axis = rig.enabled(carrier);
        rig.stays(|| {
            axis.home(Homing::here().with_offset(counts(700)))
                .unwrap()
                .wait()
                .unwrap()
        });
        // The TMCM-1240's manual has method 35 give 0, in 8.2.5.
        let is_tmcm = rig.device.description().name == TMCM;
        rig.assert_rests_at(if is_tmcm { 0 } else { 700 });
    });
}

#[test]
fn a_homing_halts_resumes_and_cancels() {
    on_each(Mode::Homing, |rig, carrier| {
        let mut axis = rig.enabled(carrier);
        let turn = turn(&mut axis);
        rig.motor.set_home_switch(3 * turn..=100 * turn);
        let mut homing = axis.home(HOMING).unwrap();
        homing.watch(ms(200)).unwrap();
        homing.cancel().unwrap();
        assert!(!rig.stays(|| axis.is_homed()));

        let mut homing = axis.home(HOMING).unwrap();
        homing.watch(ms(200)).unwrap();
        homing.halt().unwrap();
        rig.stays(|| ());
        homing.resume().unwrap();
        homing.wait().unwrap();
        assert_eq!(rig.motor.position(), 3 * turn);
    });
}

#[test]
fn a_homing_that_finds_nothing_times_out_and_stops() {
    let rig = Rig::new(ISV2);
    let mut axis = rig.enabled(Carrier::Sdo);
    axis.set_settings(axis.settings().with_motion_timeout(ms(2000)))
        .unwrap();
    rig.motor.remove_home_switch();
    let error = axis.home(HOMING).unwrap().wait().unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with("node 1: no end of the homing within 2s"),
        "{error}"
    );
    rig.network.sleep(ms(500));
    rig.stays(|| ());
}

#[test]
fn the_electronic_axle_follows_pulses_only_while_asked() {
    for carrier in CARRIERS {
        let rig = Rig::new(ESIMOT);
        let mut axis = rig.enabled(carrier);
        rig.stays(|| rig.motor.feed_pulses(500));
        let mut following = axis.follow_pulses().unwrap();
        following.watch(ms(20)).unwrap();
        rig.motor.feed_pulses(1234);
        following.watch(ms(500)).unwrap();
        rig.assert_rests_at(1234);
        following.cancel().unwrap();
        rig.stays(|| rig.motor.feed_pulses(500));
    }
}

#[test]
fn what_a_drive_lacks_is_refused_before_anything_is_sent() {
    let refused = |name, command: &dyn Fn(&mut Axis) -> Cause| {
        let rig = Rig::new(name);
        let mut axis = rig.enabled(Carrier::Sdo);
        rig.sent();
        let cause = command(&mut axis);
        assert_eq!(rig.sent(), []);
        cause.to_string()
    };
    assert_eq!(
        refused(ACS, &|a| cause(a.home(Homing::here()))),
        "the drive has no homing mode"
    );
    assert_eq!(
        refused(ACS, &|a| cause(a.run_at(rpm(1.0)))),
        "the drive has no profile velocity mode"
    );
    assert_eq!(
        refused(TMCM, &|a| cause(a.apply_torque(percent(1.0), None))),
        "the drive has no profile torque mode"
    );
    assert_eq!(
        refused(TMCM, &|a| cause(a.home(Homing::method(7)))),
        "the drive has no homing method 7"
    );
    assert!(
        refused(TMCM, &|a| cause(
            a.home(Homing::to_block(Direction::Positive))
        ))
        .contains("block")
    );
    assert!(refused(TMCM, &|a| cause(a.move_to_now(counts(1), PROFILE))).contains("under way"));
    assert!(refused(ISV2, &|a| cause(a.follow_pulses())).contains("electronic axle"));
    assert!(
        refused(ISV2, &|a| cause(a.stream_positions(rpm(1.0))))
            .contains("cyclic synchronous position")
    );
    assert!(refused(ESIMOT, &|a| cause(a.stream_torques())).contains("cyclic synchronous torque"));
}

#[test]
fn a_command_during_a_homing_does_not_end_it_as_a_success() {
    for carrier in CARRIERS {
        let rig = Rig::new(ESIMOT);
        let mut axis = rig.enabled(carrier);
        rig.motor.remove_home_switch();
        axis.home(HOMING).unwrap().watch(ms(300)).unwrap();
        axis.move_to(counts(0), PROFILE).unwrap().wait().unwrap();
        assert_eq!(
            (rig.motor.position(), rig.motor.is_homed(), axis.is_homed()),
            (0, false, false)
        );

        axis.home(HOMING).unwrap().watch(ms(300)).unwrap();
        axis.detach();
        rig.node.axis().unwrap().enable().unwrap();
        assert!(!rig.motor.is_homed());
    }
}
