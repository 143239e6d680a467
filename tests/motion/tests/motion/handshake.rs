//! Done means that this command is done.

use canopen_runtime::cia402::Mode;
use canopen_runtime::motion::*;
use canopen_sim::Disturbance;

use crate::modes::HOMING;
use crate::rig::*;

#[test]
fn a_move_to_where_the_axis_is() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        for moves in 1..=2 {
            rig.stays(|| axis.move_to(counts(0), PROFILE).unwrap().wait().unwrap());
            assert_eq!(rig.motor.accepted_set_points(), moves);
        }
    });
}

#[test]
fn a_move_shorter_than_one_poll() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        axis.set_settings(axis.settings().with_poll_interval(ms(200)))
            .unwrap();
        for moves in 1..=3 {
            axis.move_by(counts(3), PROFILE).unwrap().wait().unwrap();
            assert_eq!(rig.motor.position(), 3 * moves);
        }
    });
}

#[test]
fn a_slow_drive_still_shows_the_last_arrival() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        axis.move_to(counts(100), PROFILE).unwrap().wait().unwrap();
        rig.motor.set_reaction_delay(ms(150));
        for target in [5000, 5010, 0] {
            axis.move_to(counts(target), PROFILE)
                .unwrap()
                .wait()
                .unwrap();
            assert_eq!((rig.motor.position(), rig.motor.velocity()), (target, 0.0));
        }
    });
}

#[test]
fn a_status_that_was_in_flight_before_the_command() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        let late = rig.sim.inject(Disturbance::delay(ms(40)).sent_by_nodes());
        for target in [5000, 5010, 0, 10] {
            axis.move_to(counts(target), PROFILE)
                .unwrap()
                .wait()
                .unwrap();
            assert_eq!((rig.motor.position(), rig.motor.velocity()), (target, 0.0));
        }
        assert!(late.hits() > 0);
    });
}

#[test]
fn the_last_homing_does_not_pass_for_this_one() {
    on_each(Mode::Homing, |rig, carrier| {
        let mut axis = rig.enabled(carrier);
        let turn = turn(&mut axis);
        axis.home(Homing::here()).unwrap().wait().unwrap();
        rig.motor.set_home_switch(turn..=100 * turn);
        rig.motor.set_reaction_delay(ms(150));
        axis.home(HOMING).unwrap().wait().unwrap();
        assert_eq!(rig.motor.position(), turn);
    });
}

#[test]
fn the_last_velocity_does_not_pass_for_this_one() {
    on_each(Mode::ProfileVelocity, |rig, carrier| {
        let mut axis = rig.enabled(carrier);
        axis.run_at(PROFILE).unwrap().wait().unwrap();
        let slow = rig.motor.velocity();
        rig.motor.set_reaction_delay(ms(150));
        let mut faster = PROFILE;
        faster.velocity = rpm(600.0);
        axis.run_at(faster).unwrap().wait().unwrap();
        assert!(rig.motor.velocity() > 1.95 * slow);
    });
}

#[test]
fn a_start_whose_answer_is_lost_is_not_sent_again() {
    let rig = Rig::new(ISV2);
    let mut axis = rig.enabled(Carrier::Sdo);
    let is_confirmation =
        |frame: &canopen_runtime::Frame| frame.data().starts_with(&[0x60, 0x40, 0x60]);
    rig.sim
        .inject(Disturbance::drop().when(is_confirmation).times(1));
    rig.sent();
    assert!(matches!(
        cause(axis.move_by(revolutions(1.0), PROFILE)),
        Cause::Network(_)
    ));
    rig.network.sleep(ms(1000));
    let words: Vec<_> = rig
        .written()
        .into_iter()
        .filter(|write| write.0 == 0x6040)
        .collect();
    assert_eq!(words, [(0x6040, 0x1F), (0x6040, 0x02)]);
    assert_eq!(rig.motor.accepted_set_points(), 1);
}

#[test]
fn a_set_point_that_is_never_taken_is_an_error() {
    let rig = Rig::new(ACS);
    let mut axis = rig.enabled(Carrier::EventPdos);
    rig.sim.inject(
        Disturbance::drop()
            .with_id(0x201)
            .when(|frame| frame.data()[0] == 0x1F),
    );
    let error = rig.stays(|| axis.move_to(mm(5.0), PROFILE).unwrap_err());
    assert!(
        error
            .to_string()
            .starts_with("node 1: no set-point acknowledge within 500ms"),
        "{error}"
    );
}

#[test]
fn a_move_writes_the_values_of_the_isv2_manual_section_4_1_4() {
    let rig = Rig::new(ISV2);
    let mut axis = rig.node.axis().unwrap();
    axis.enable().unwrap();
    let profile = Profile::new(rpm(1500.0)).with_ramp(rpm_per_s(1500.0));
    axis.move_to(revolutions(2.0), profile)
        .unwrap()
        .wait()
        .unwrap();
    let enable = [
        (0x6040, 6),
        (0x607A, 0),
        (0x6060, 1),
        (0x6040, 7),
        (0x6040, 0xF),
    ];
    let rates = [(0x6083, 0x3D090), (0x6084, 0x3D090), (0x6081, 0x3D090)];
    let start = [(0x607A, 0x4E20), (0x6040, 0x1F), (0x6040, 0xF)];
    assert_eq!(rig.written(), [&enable[..], &rates, &start].concat());
}

#[test]
fn a_drive_that_samples_its_controlword_sees_every_start() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        rig.motor.set_sample_time(ms(8));
        let replaces = !rig.node.info().axes[0]
            .quirks
            .contains(canopen_runtime::cia402::Quirks::NO_CHANGE_IMMEDIATELY);
        for target in 1..=4 {
            axis.move_to(revolutions(5.0), PROFILE).unwrap();
            match replaces {
                true => axis.move_to_now(counts(target), PROFILE),
                false => axis.move_to(counts(target), PROFILE),
            }
            .unwrap()
            .wait()
            .unwrap();
            assert_eq!(rig.motor.position(), target);
        }
    });
}

#[test]
fn a_velocity_that_the_drive_caps_is_not_reached() {
    let rig = Rig::new(ISV2);
    rig.device.set((0x6080, 0), 290).unwrap();
    let mut axis = rig.enabled(Carrier::Sdo);
    let progress = axis.run_at(PROFILE).unwrap().wait_for(ms(2000));
    assert_eq!(progress, Ok(MoveState::Running));
}

#[test]
fn a_homing_that_has_ended_cannot_be_given_a_position() {
    let rig = Rig::new(ESIMOT);
    let mut axis = rig.enabled(Carrier::Sdo);
    let mut homing = axis.home(HOMING).unwrap();
    rig.network.sleep(ms(5000));
    assert_eq!(
        cause(homing.finish_homing_at(counts(7000))),
        Cause::NoCommand
    );
}
