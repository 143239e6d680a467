//! A refused value is told with the entry that limits it, in the caller's unit.

use canopen_runtime::Address;
use canopen_runtime::motion::*;

use crate::rig::*;

#[track_caller]
fn told<T>(result: Result<T, MotionError>) -> String {
    let error = result.err().unwrap();
    assert!(matches!(error.cause, Cause::OutOfRange { .. }), "{error}");
    error.to_string().replace("node 1: the ", "")
}

#[test]
fn each_standard_limit_is_named() {
    let rig = Rig::new(PLAIN);
    for (address, value) in [
        ((0x607D, 1), -100),
        ((0x607D, 2), 7200),
        ((0x60C5, 0), 360_000),
        ((0x60C6, 0), 180_000),
        ((0x6072, 0), 1505),
    ] {
        rig.device.set(address, value).unwrap();
    }
    let mut axis = rig.enabled(Carrier::Sdo);
    for (target, profile, text) in [
        (
            mm(20.1),
            PROFILE,
            "target position is outside its range: above 20 mm, the upper software limit (607Dh:02)",
        ),
        // Rounded toward the inside from -0.2777.
        (
            mm(-1.0),
            PROFILE,
            "target position is outside its range: below -0.277 mm, the lower software limit (607Dh:01)",
        ),
        (
            degrees(721.0),
            PROFILE,
            "target position is outside its range: above 720 deg, the upper software limit (607Dh:02)",
        ),
        (
            counts(7201),
            PROFILE,
            "target position is outside its range: above 7200 counts, the upper software limit (607Dh:02)",
        ),
        (
            mm(1.0),
            PROFILE.with_acceleration(mm_per_s2(1001.0)),
            "acceleration is outside its range: above 1000 mm/s2, the maximum acceleration (60C5h:00)",
        ),
        (
            mm(1.0),
            PROFILE.with_deceleration(rpm_per_s(3001.0)),
            "deceleration is outside its range: above 3000 rpm/s, the maximum deceleration (60C6h:00)",
        ),
        (
            mm(1.0),
            rpm(0.001).into(),
            "profile velocity is outside its range: below 0.017 rpm, the least that 6081h:00 takes",
        ),
    ] {
        assert_eq!(told(axis.move_to(target, profile)), text);
    }
    assert_eq!(
        told(axis.apply_torque(percent(-151.0), None)),
        "target torque is outside its range: below -150.5 %, the maximum torque (6072h:00)"
    );
    let limit = axis.move_to(mm(30.0), PROFILE).unwrap_err().limit();
    assert_eq!(limit.unwrap().entry(), Address::new(0x607D, 2));
}

#[test]
fn the_top_speed_is_named_in_each_command() {
    let rig = Rig::new(ESIMOT);
    rig.device.set((0x607F, 0), 300).unwrap();
    let mut axis = rig.enabled(Carrier::Sdo);
    let limit = "50 mm/s, the maximum profile velocity (607Fh:00)";
    let homing = Homing::method(19).with_search_velocity(mm_per_s(51.0));
    for (text, start) in [
        (
            told(axis.move_by(mm(1.0), mm_per_s(51.0))),
            "profile velocity is outside its range: above ",
        ),
        (
            told(axis.run_at(mm_per_s(-51.0))),
            "target velocity is outside its range: below -",
        ),
        (
            told(axis.home(homing)),
            "homing search velocity is outside its range: above ",
        ),
    ] {
        assert_eq!(text, format!("{start}{limit}"));
    }
}

#[test]
fn a_stream_tells_the_limit_in_the_unit_of_its_target() {
    let rig = Rig::new(PLAIN);
    rig.device.set((0x607D, 1), -18).unwrap();
    rig.device.set((0x607D, 2), 18).unwrap();
    let mut axis = rig.enabled(Carrier::SyncPdos);
    let mut stream = axis.stream_positions(rpm(300.0)).unwrap();
    assert_eq!(
        told(stream.send(degrees(2.0))),
        "target position is outside its range: above 1.8 deg, the upper software limit (607Dh:02)"
    );
}

#[test]
fn a_limit_in_a_vendors_entry_is_named() {
    let rig = Rig::new(ACS);
    let info = &rig.node.info().axes[0];
    let [travel, speed] =
        [info.travel_limits, info.velocity_limits].map(|own| own.unwrap().max.unwrap());
    rig.device.set(travel, 40_000).unwrap();
    rig.device.set(speed, 80).unwrap();
    let mut axis = rig.enabled(Carrier::Sdo);
    assert_eq!(
        told(axis.move_to(mm(41.0), PROFILE)),
        format!(
            "target position is outside its range: above 40 mm, the drive's own limit ({travel})"
        )
    );
    assert_eq!(
        told(axis.move_to(mm(1.0), mm_per_s(81.0))),
        format!(
            "profile velocity is outside its range: above 80 mm/s, the drive's own limit ({speed})"
        )
    );
}
