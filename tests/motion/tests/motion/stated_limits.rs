//! The travel, the velocity and the ramp that the settings state.

use canopen_runtime::cia402::Mode;
use canopen_runtime::motion::*;

use crate::modes::HOMING;
use crate::rig::*;

/// An enabled axis with a travel from -1 to 10 revolutions, and `PROFILE` as its limits.
pub fn limited(rig: &Rig, carrier: Carrier) -> Axis {
    let mut axis = rig.enabled(carrier);
    let settings = (axis.settings())
        .with_travel(revolutions(-1.0), revolutions(10.0))
        .with_max_velocity(rpm(300.0))
        .with_max_acceleration(rpm_per_s(3000.0));
    axis.set_settings(settings).unwrap();
    axis
}

#[track_caller]
fn assert_refused<T>(result: Result<T, MotionError>, limit: &str) {
    let text = result.err().unwrap().to_string();
    assert!(
        text.contains(limit) && text.ends_with("that is stated for the axis"),
        "{text}"
    );
}

#[test]
fn a_move_beyond_a_limit_is_refused_in_its_own_unit() {
    on_all(|rig, carrier| {
        let mut axis = limited(rig, carrier);
        rig.stays(|| {
            assert_refused(axis.move_to(mm(100.1), PROFILE), "above 100 mm");
            assert_refused(axis.move_by(revolutions(-1.5), PROFILE), "below -1 rev");
            assert_refused(axis.move_to(counts(9), rpm(310.0)), "above 300 rpm");
            let steep = PROFILE.with_deceleration(rpm_per_s(3100.0));
            assert_refused(axis.move_to(counts(9), steep), "above 3000 rpm/s");
        });
        axis.move_to(revolutions(-1.0), rpm(300.0))
            .unwrap()
            .wait()
            .unwrap();
        let ramp = axis.scale().unwrap().acceleration(rpm_per_s(3000.0));
        assert_eq!(rig.device.get((0x6083, 0)).unwrap(), ramp.unwrap());
    });
}

#[test]
fn runs_homings_streams_and_lines_are_bound_too() {
    let rig = Rig::new(PLAIN);
    let mut axis = limited(&rig, Carrier::SyncPdos);
    rig.stays(|| {
        assert_refused(axis.run_at(rpm(-310.0)), "below -300 rpm");
        assert_refused(
            axis.home(HOMING.with_search_velocity(rpm(310.0))),
            "above 300 rpm",
        );
        assert_refused(axis.stream_positions(rpm(310.0)), "above 300 rpm");
        let mut group = Group::new([axis.member()]).unwrap();
        assert_refused(group.move_linear([(mm(101.0), PROFILE)]), "above 100 mm");
        let steep = PROFILE.with_ramp(rpm_per_s(3100.0));
        assert_refused(group.move_linear([(mm(1.0), steep)]), "above 3000 rpm/s");
    });
    let mut stream = axis.stream_velocities().unwrap();
    let error = (0..100)
        .find_map(|_| stream.send(rpm(-300.0)).err())
        .unwrap();
    assert!(matches!(error.cause, Cause::PastLimit { limit: -3600, .. }));
}

#[test]
fn a_run_that_is_watched_brakes_before_the_end_and_may_go_back() {
    on_each(Mode::ProfileVelocity, |rig, carrier| {
        let mut axis = limited(rig, carrier);
        let limit = 10 * turn(&mut axis);
        let watched = axis.run_at(rpm(300.0)).unwrap().watch(ms(5000));
        assert_eq!(cause(watched), Cause::EndOfTravel { limit });
        assert!((limit * 19 / 20..=limit).contains(rig.motor.range_travelled().end()));
        assert_eq!(rig.motor.torque_losses(), []);
        axis.enable().unwrap();
        assert_eq!(cause(axis.run_at(rpm(300.0))), Cause::EndOfTravel { limit });
        axis.run_at(rpm(-300.0)).unwrap().wait().unwrap();
    });
}

#[test]
fn an_axis_outside_its_travel_moves_only_toward_it() {
    let rig = Rig::new(PLAIN);
    rig.motor.place(50_000);
    let mut axis = limited(&rig, Carrier::Sdo);
    assert_refused(axis.move_by(counts(1), PROFILE), "above 36000 counts");
    axis.move_by(counts(-1000), PROFILE)
        .unwrap()
        .wait()
        .unwrap();
    rig.assert_rests_at(49_000);
}

#[test]
fn limits_that_leave_no_room_are_refused() {
    let mut axis = Rig::new(PLAIN).axis_as_found();
    let settings = axis.settings();
    for bad in [
        settings.with_travel(mm(1.0), mm(1.0)),
        settings.with_travel(mm(0.0), mm(f64::NAN)),
        settings.with_max_velocity(rpm(-1.0)),
        settings.with_max_acceleration(drive_acceleration(0)),
    ] {
        assert!(matches!(
            cause(axis.set_settings(bad)),
            Cause::Unsupported(_)
        ));
    }
    assert_eq!(axis.settings(), settings);
}

#[test]
fn a_homing_slows_down_what_the_drive_has_set_above_a_limit() {
    let rig = Rig::new(PLAIN);
    let rates = [(0x6099, 1), (0x6099, 2), (0x609A, 0)];
    for (entry, value) in rates.into_iter().zip([50_000, 1000, 900_000]) {
        rig.device.set(entry, value).unwrap();
    }
    rig.motor.set_home_switch(2000..=100_000);
    let mut axis = limited(&rig, Carrier::Sdo);
    axis.home(Homing::method(19)).unwrap().wait().unwrap();
    assert_eq!(
        rates.map(|entry| rig.device.get(entry).unwrap()),
        [18_000, 1000, 180_000]
    );
}
