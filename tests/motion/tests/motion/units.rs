//! Physical units, and values that must not reach the drive.

use canopen_runtime::cia402::State;
use canopen_runtime::motion::*;

use crate::rig::*;

fn written_for(name: &str, target: Position, profile: Profile) -> [i64; 3] {
    let rig = Rig::new(name);
    let mut axis = rig.node.axis().unwrap();
    axis.enable().unwrap();
    axis.move_to(target, profile).unwrap();
    [0x607A, 0x6081, 0x6083].map(|index| rig.device.get((index, 0)).unwrap())
}

#[test]
fn each_drive_gets_its_own_units() {
    let linear = Profile::new(mm_per_s(50.0)).with_ramp(mm_per_s2(500.0));
    assert_eq!(written_for(ACS, mm(12.5), linear), [12_500, 50, 500]);
    assert_eq!(
        written_for(TMCM, degrees(90.0), PROFILE),
        [12_800, 256_000, 2_560_000]
    );
    assert_eq!(
        written_for(ISV2, revolutions(-2.0), PROFILE),
        [-20_000, 50_000, 500_000]
    );
    assert_eq!(
        written_for(ESIMOT, revolutions(2.0), PROFILE),
        [8192, 300, 3000]
    );
    assert_eq!(
        written_for(PLAIN, degrees(1.0), PROFILE),
        [10, 18_000, 180_000]
    );
}

#[test]
fn a_scale_that_the_program_changes_is_read_again() {
    let rig = Rig::new(TMCM);
    let mut axis = rig.axis(Carrier::Sdo);
    assert_eq!(turn(&mut axis), 51_200);
    rig.node.download_as((0x2000, 0), 4_u8).unwrap();
    axis.enable().unwrap();
    axis.move_to(revolutions(1.0), PROFILE)
        .unwrap()
        .wait()
        .unwrap();
    rig.assert_rests_at(3200);
}

#[test]
fn a_mode_that_the_program_changes_is_set_again() {
    on_each(canopen_runtime::cia402::Mode::Homing, |rig, carrier| {
        let mut axis = rig.enabled(carrier);
        rig.motor.set_reaction_delay(ms(100));
        rig.node.download_as((0x6060, 0), 6_i8).unwrap();
        rig.node.download_as((0x6098, 0), 33_i8).unwrap();
        axis.move_to(counts(900), PROFILE).unwrap().wait().unwrap();
        assert_eq!((rig.motor.position(), rig.motor.is_homed()), (900, false));
    });
}

#[test]
fn a_bad_value_is_refused_and_changes_nothing() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        rig.sent();
        let mut refused = |target, profile: Profile| cause(axis.move_to(target, profile));
        assert_eq!(refused(mm(f64::NAN), PROFILE), UnitError::NotFinite.into());
        assert_eq!(
            refused(revolutions(1e300), PROFILE),
            UnitError::Overflow.into()
        );
        assert_eq!(
            refused(counts(0), rpm(f64::INFINITY).into()),
            UnitError::NotFinite.into()
        );
        let beyond = [
            (counts(1 << 31), PROFILE),
            (counts(i64::MIN), PROFILE),
            (counts(0), rpm(0.0).into()),
            (counts(0), rpm(-10.0).into()),
            (counts(0), drive_velocity(1 << 32).into()),
            (counts(0), PROFILE.with_deceleration(rpm_per_s(1e-9))),
        ];
        for (target, profile) in beyond {
            assert!(
                matches!(refused(target, profile), Cause::OutOfRange { .. }),
                "{target} {profile:?}"
            );
        }
        assert_eq!(rig.written(), []);
        assert_eq!(rig.motor.state(), State::OperationEnabled);
    });
}

#[test]
fn a_relative_move_does_not_wrap() {
    let rig = Rig::new(ISV2);
    rig.motor.place(i64::from(i32::MAX) - 10);
    let mut axis = rig.enabled(Carrier::Sdo);
    let refused = cause(axis.move_by(counts(11), PROFILE)).to_string();
    assert_eq!(
        refused,
        "the target position 2147483648 is outside -2147483648 to 2147483647, in drive units"
    );
    assert_eq!(
        cause(axis.move_by(counts(i64::MAX), PROFILE)),
        UnitError::Overflow.into()
    );
}

#[test]
fn the_drives_own_limits_are_kept() {
    let rig = Rig::new(PLAIN);
    rig.device.set((0x607D, 1), -100).unwrap();
    rig.device.set((0x607D, 2), 5000).unwrap();
    let mut axis = rig.enabled(Carrier::Sdo);
    assert!(matches!(
        cause(axis.move_to(counts(5001), PROFILE)),
        Cause::OutOfRange {
            min: -100,
            max: 5000,
            ..
        }
    ));

    let rig = Rig::new(ESIMOT);
    rig.device.set((0x607F, 0), 200).unwrap();
    let mut axis = rig.enabled(Carrier::Sdo);
    assert!(matches!(
        cause(axis.move_to(counts(1), PROFILE)),
        Cause::OutOfRange { max: 200, .. }
    ));
    assert!(matches!(
        cause(axis.run_at(rpm(-201.0))),
        Cause::OutOfRange { min: -200, .. }
    ));
}

#[test]
fn a_unit_that_nothing_relates_to_the_drives_is_refused() {
    let rig = Rig::new(ISV2);
    let mut axis = rig.node.axis().unwrap();
    axis.enable().unwrap();
    assert!(matches!(
        cause(axis.move_to(mm(1.0), PROFILE)),
        Cause::Unit(UnitError::NoScale(..))
    ));
    for travel in [0.0, -1.0, f64::NAN] {
        assert!(
            axis.set_settings(AxisSettings::DEFAULT.with_mm_per_revolution(travel))
                .is_err()
        );
    }
}

#[test]
fn a_ramp_of_zero_in_the_drive_is_named() {
    let rig = Rig::new(TMCM);
    let mut axis = rig.enabled(Carrier::Sdo);
    let refused = cause(axis.move_to(counts(1), rpm(60.0))).to_string();
    assert_eq!(
        refused,
        "the drive's acceleration (6083h:00) is 0: give one with the command"
    );
    axis.move_to(counts(1), PROFILE).unwrap().wait().unwrap();
    axis.move_to(counts(900), rpm(60.0))
        .unwrap()
        .wait()
        .unwrap();
}

#[test]
fn a_feed_constant_of_one_is_no_scale() {
    let rig = Rig::new(PLAIN);
    rig.device.set((0x6092, 1), 1).unwrap();
    let scale = rig.node.axis().unwrap().scale().unwrap();
    assert!(scale.position(revolutions(2.0)).is_err());
    assert!(scale.velocity(counts_per_s(2.0)).is_err());
}

#[test]
fn the_electronic_gear_of_the_isv2_manual_section_4_1_1() {
    let rig = Rig::new(ISV2);
    let counts = || {
        let scale = rig.node.axis().unwrap().scale().unwrap();
        scale.counts_per_revolution()
    };
    rig.device.set((0x6091, 1), 2).unwrap();
    assert_eq!(counts(), Some(5000.0));
    // This drive now ignores the gear, and one that follows CiA 402 does not.
    rig.device.set((0x6092, 1), 3600).unwrap();
    assert_eq!(counts(), None);
}

#[test]
fn a_torque_above_the_drives_greatest_is_refused() {
    let rig = Rig::new(ISV2);
    let mut axis = rig.enabled(Carrier::Sdo);
    for torque in [percent(301.0), percent(-301.0)] {
        let refused = cause(axis.apply_torque(torque, None));
        assert!(matches!(refused, Cause::OutOfRange { max: 3000, .. }));
    }
}
