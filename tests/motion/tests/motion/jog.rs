//! Hold-to-run jog.

use canopen_runtime::cia402::Quirks;
use canopen_runtime::motion::*;

use crate::rig::*;
use crate::stated_limits::limited;

/// Holds the jog for `millis`, and returns the motor's least and most velocity in the second half.
fn hold(rig: &Rig, axis: &mut Axis, speed: f64, millis: u64) -> (f64, f64) {
    let (began, turn) = (rig.network.now(), turn(axis) as f64);
    let (mut least, mut most) = (f64::MAX, f64::MIN);
    while rig.network.now() - began < ms(millis) {
        axis.jog(Some(rpm(speed))).unwrap();
        rig.network.sleep(ms(10));
        if rig.network.now() - began > ms(millis / 2) {
            let speed = (rig.motor.velocity() / turn * 60.0).round();
            (least, most) = (least.min(speed), most.max(speed));
        }
    }
    (least, most)
}

fn steps(rig: &Rig) -> bool {
    rig.node.info().axes[0]
        .quirks
        .contains(Quirks::NO_CHANGE_IMMEDIATELY)
}

#[test]
fn it_keeps_its_speed_changes_it_and_brakes_on_release() {
    on_all(|rig, carrier| {
        let mut axis = limited(rig, carrier);
        for speed in [60.0, 120.0, 12.0, -30.0] {
            let (least, most) = hold(rig, &mut axis, speed, 1500);
            match steps(rig) {
                true => assert_eq!((least, most), (speed.min(0.0), speed.max(0.0))),
                false => assert_eq!((least, most), (speed, speed)),
            }
        }
        axis.jog(None).unwrap();
        assert_eq!(rig.motor.velocity(), 0.0);
        rig.stays(|| axis.jog(Some(rpm(0.0))).unwrap());
        assert_eq!(rig.motor.torque_losses(), []);
    });
}

#[test]
fn the_drive_stops_by_itself_when_the_calls_do() {
    on_all(|rig, carrier| {
        let mut axis = limited(rig, carrier);
        hold(rig, &mut axis, 120.0, 1000);
        let from = rig.motor.position();
        rig.network.sleep(ms(400));
        // 250 ms at 2 revolutions a second, and the braking.
        let most = turn(&mut axis) * 54 / 100 + 1;
        assert!(rig.motor.position() - from <= most && rig.motor.has_torque());
        rig.stays(|| ());
        assert!(hold(rig, &mut axis, 120.0, 1000).1 == 120.0);
    });
}

#[test]
fn it_stands_at_the_end_of_the_travel() {
    on_all(|rig, carrier| {
        let mut axis = limited(rig, carrier);
        assert_eq!(hold(rig, &mut axis, -300.0, 2000), (0.0, 0.0));
        let end = -turn(&mut axis);
        assert_eq!(
            (rig.motor.position(), *rig.motor.range_travelled().start()),
            (end, end)
        );
    });
}

#[test]
fn it_keeps_to_the_drive_s_own_limits_and_comes_back_from_outside_a_step_at_a_time() {
    let rig = Rig::new(PLAIN);
    rig.device.set((0x607D, 1), -20_000).unwrap();
    rig.device.set((0x607D, 2), 2000).unwrap();
    rig.motor.place(-15_000);
    let mut axis = limited(&rig, Carrier::Sdo);
    rig.stays(|| hold(&rig, &mut axis, -60.0, 200));
    axis.jog(Some(rpm(60.0))).unwrap();
    rig.network.sleep(ms(3000));
    rig.assert_rests_at(-15_000 + 900 + 36);
    hold(&rig, &mut axis, 300.0, 3000);
    rig.assert_rests_at(2000);
}

#[test]
fn a_release_leaves_a_move_alone_and_a_bad_velocity_ends_a_jog() {
    let rig = Rig::new(ISV2);
    let mut axis = limited(&rig, Carrier::EventPdos);
    axis.move_to(counts(20_000), PROFILE).unwrap();
    axis.jog(None).unwrap();
    axis.current_move().wait().unwrap();
    rig.assert_rests_at(20_000);
    for bad in [310.0, f64::NAN] {
        hold(&rig, &mut axis, 60.0, 300);
        assert!(axis.jog(Some(rpm(bad))).is_err());
        assert_eq!(rig.motor.velocity(), 0.0);
    }
}
