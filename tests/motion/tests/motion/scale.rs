//! A scale that the program states.

use canopen_commission::device_info;
use canopen_runtime::motion::*;
use canopen_sim::Simulator;

use crate::plain::altered;
use crate::rig::*;

const FEED: &str = "0x6092: {entries: {1: {default: 3600}, 2: {default: 1}}}";
const LINEAR: Profile = Profile::new(mm_per_s(20.0)).with_ramp(mm_per_s2(100.0));
const SCREW: AxisSettings = AxisSettings::DEFAULT
    .with_counts_per_revolution(2000.0)
    .with_velocity_unit(rpm(0.1))
    .with_acceleration_unit(rpm_per_s(1.0))
    .with_mm_per_revolution(4.0);

/// The plain drive with `objects` in place of its feed constant.
fn rig(objects: &str, yaml: &str) -> Rig {
    let description = altered(&[(FEED, objects)], yaml);
    let info = device_info(&description);
    Rig::of(Simulator::new(), description.into(), info)
}

/// What a move of 10 mm writes as its target, velocity and acceleration.
fn written(rig: &Rig, settings: AxisSettings) -> Result<[i64; 3], MotionError> {
    let mut axis = rig.node.axis()?;
    axis.set_settings(settings)?;
    axis.enable()?;
    axis.move_to(mm(10.0), LINEAR)?;
    Ok([0x607A, 0x6081, 0x6083].map(|index| rig.device.get((index, 0)).unwrap()))
}

#[track_caller]
fn refusal(rig: &Rig, settings: AxisSettings) -> String {
    rig.stays(|| written(rig, settings).unwrap_err().to_string())
}

#[test]
fn a_stated_scale_gives_a_plain_drive_millimetres() {
    assert_eq!(written(&rig("", ""), SCREW), Ok([5000, 3000, 1500]));
}

#[test]
fn the_error_names_what_is_missing_and_shows_the_line() {
    let rig = rig("", "");
    let lead = AxisSettings::DEFAULT.with_mm_per_revolution(4.0);
    assert_eq!(
        refusal(&rig, lead.with_velocity_unit(rpm(1.0))),
        "node 1: nothing gives the counts per revolution or the drive's acceleration unit: add \
         `axis.set_settings(axis.settings().with_counts_per_revolution(4096.0)\
         .with_acceleration_unit(rpm_per_s(1.0)))?` with the values of your drive and machine, or \
         use drive units"
    );
    use ScalePart::*;
    let counts = AxisSettings::DEFAULT.with_counts_per_revolution(2000.0);
    for (settings, parts) in [
        (
            AxisSettings::DEFAULT,
            &[
                CountsPerRevolution,
                MmPerRevolution,
                VelocityUnit,
                AccelerationUnit,
            ][..],
        ),
        (counts, &[MmPerRevolution, VelocityUnit, AccelerationUnit]),
        (
            counts.with_mm_per_revolution(4.0),
            &[VelocityUnit, AccelerationUnit],
        ),
    ] {
        let missing = written(&rig, settings).unwrap_err().missing_scale();
        assert_eq!(missing.unwrap().parts().collect::<Vec<_>>(), parts);
    }
    let actual = rig.node.axis().unwrap().position().unwrap();
    let error = actual.revolutions().unwrap_err().to_string();
    assert!(error.contains("settings().with_counts_per_revolution(4096.0))?"));
}

#[test]
fn the_description_and_the_unit_objects_are_never_overridden() {
    let forced = SCREW.with_scale_override(true);
    for (rig, known) in [
        (
            Rig::new(TMCM),
            "the description gives 51200 counts for the counts per revolution",
        ),
        (
            Rig::new(ACS),
            "the description gives 4000 counts for the counts per revolution",
        ),
        (
            rig("0x60A8: {default: 0xFF410000}", ""),
            "(60A8h to 60AAh) give 3600 counts",
        ),
        (
            rig("0x60A9: {default: 0x00B44700}", ""),
            "give 1 rpm for the drive's velocity unit",
        ),
        (rig("0x60AA: {default: 0x00B55700}", ""), "give 1 counts/s2"),
        (
            rig("", "drive: {ramps_as_times: {velocity: 1000}}"),
            "gives a time",
        ),
    ] {
        let refusal = refusal(&rig, forced);
        assert!(refusal.contains(known), "{refusal}");
    }
}

#[test]
fn the_factor_objects_are_overridden_only_on_request() {
    let rig = Rig::new(PLAIN);
    let refusal = refusal(&rig, SCREW);
    assert!(refusal.contains("suggest 3600 counts") && refusal.contains("with_scale_override"));
    let forced = SCREW.with_scale_override(true);
    assert_eq!(written(&rig, forced), Ok([5000, 3000, 1500]));
    let mut axis = rig.node.axis().unwrap();
    axis.set_settings(forced).unwrap();
    assert_eq!(axis.scale_contradictions().count(), 3);
}

#[test]
fn a_scale_that_agrees_in_other_words_is_taken() {
    let settings = AxisSettings::DEFAULT
        .with_counts_per_revolution(10_000.1)
        .with_velocity_unit(rpm(0.006))
        .with_acceleration_unit(counts_per_s2(1.0))
        .with_mm_per_revolution(0.1);
    let written = written(&Rig::new(ISV2), settings);
    assert_eq!(written, Ok([1_000_000, 2_000_000, 10_000_000]));
}

#[test]
fn a_resolution_that_changes_later_contradicts_from_then_on() {
    let rig = Rig::new(TMCM);
    let mut axis = rig.axis(Carrier::Sdo);
    let settings = axis.settings().with_counts_per_revolution(51_200.0);
    axis.set_settings(settings).unwrap();
    assert_eq!(turn(&mut axis), 51_200);
    rig.node.download_as((0x2000, 0), 4_u8).unwrap();
    axis.enable().unwrap();
    let refused = rig.stays(|| cause(axis.move_to(mm(1.0), PROFILE)));
    assert!(matches!(refused, Cause::Unit(UnitError::Contradicted(_))));
    assert!(axis.position().unwrap().mm().is_err());
    assert_eq!(axis.scale().unwrap().counts_per_revolution(), None);
}

#[test]
fn ramps_that_are_times_follow_the_stated_velocity_unit() {
    let rig = rig("", "drive: {ramps_as_times: {velocity: 3000}}");
    let settings = AxisSettings::DEFAULT
        .with_counts_per_revolution(2000.0)
        .with_mm_per_revolution(4.0);
    assert!(!refusal(&rig, settings).contains("acceleration"));
    // 3000 rpm are 200 mm/s.
    let settings = settings.with_velocity_unit(rpm(1.0));
    assert_eq!(written(&rig, settings), Ok([5000, 300, 2000]));
}

#[test]
fn a_scale_that_is_none_is_refused() {
    let mut axis = rig("", "").node.axis().unwrap();
    for settings in [
        SCREW.with_counts_per_revolution(0.0),
        SCREW.with_counts_per_revolution(f64::NAN),
        SCREW.with_velocity_unit(rpm(-1.0)),
        SCREW.with_velocity_unit(drive_velocity(1)),
        SCREW.with_acceleration_unit(mm_per_s2(f64::INFINITY)),
    ] {
        assert!(matches!(
            cause(axis.set_settings(settings)),
            Cause::Unsupported(_)
        ));
    }
}
