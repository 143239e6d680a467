//! Velocity mode (vl), on drives that have little else.

use std::collections::BTreeSet;
use std::path::Path;

use canopen_codegen::{Description, Loader};
use canopen_commission::device_info;
use canopen_runtime::cia402::{Mode, State};
use canopen_runtime::motion::*;
use canopen_sim::{Habit, Simulator};

use crate::plain::altered;
use crate::rig::*;

/// It has neither 6060h, 6061h, 6064h nor 606Ch, and one PDO each way.
const INVERTER: &str = "
version: 1
name: inverter
device: {profile: 402}
standard:
  0x1000: {default: 0x10192}
  0x1001:
  0x1018: {subs: [1]}
  0x1400: {subs: [1, 2], entries: {2: {default: 255}}}
  0x1600: {subs: [1..2], maps: [0x6040, 0x6042]}
  0x1800: {subs: [1, 2, 3, 5], entries: {2: {default: 255}}}
  0x1A00: {subs: [1..2], maps: [0x6041, 0x6044]}
  0x603F..0x6044:
  0x6046: {entries: {1: {default: 0}, 2: {default: 1500}}}
  0x6047: {default: 0}
  0x6048..0x604A: {entries: {1: {default: 1500}, 2: {default: 3}}}
  0x604B..0x604C: {default: 1}
";

/// The simulator's counts a second in one rpm, where nothing tells a resolution.
pub const RPM: f64 = 4096.0 / 60.0;

pub fn inverter_without(seed: u64, removed: &[u16]) -> Rig {
    let load = |name, text: &str| Loader::new().load_text(name, text).unwrap().description;
    let mut description = load("inverter.eds", &load("inverter.yaml", INVERTER).to_eds());
    description
        .objects
        .retain(|index, _| !removed.contains(index));
    let info = device_info(&description);
    Rig::of(Simulator::with_seed(seed), description.into(), info)
}

fn inverter() -> Rig {
    inverter_without(0, &[])
}

fn at(speed: f64) -> Profile {
    Profile::new(rpm(speed)).with_ramp(rpm_per_s(1000.0))
}

fn speed(rig: &Rig) -> f64 {
    (rig.motor.velocity() / RPM).round()
}

fn run(axis: &mut Axis, profile: impl Into<Profile>) {
    axis.run_at(profile).unwrap().wait().unwrap();
}

/// Runs, reverses, halts, resumes and disables, and holds each step against the motor.
fn works(rig: &Rig, mut axis: Axis) {
    rig.stays(|| axis.enable().unwrap());
    run(&mut axis, at(600.0));
    assert!((588.0..=600.0).contains(&speed(rig)), "{}", speed(rig));
    rig.network.sleep(ms(100));
    assert_eq!(axis.velocity().unwrap().rpm().map(f64::round), Ok(600.0));
    run(&mut axis, at(-900.0));
    rig.network.sleep(ms(100));
    assert_eq!(speed(rig), -900.0);

    // On its ramp, 900 rpm take 6.75 revolutions.
    let before = rig.motor.position();
    axis.halt().unwrap();
    let braking = (before - rig.motor.position()) as f64 / 4096.0;
    assert!((6.7..7.3).contains(&braking), "{braking}");
    rig.stays(|| assert!(rig.motor.has_torque()));
    axis.resume().unwrap();
    axis.current_move().wait().unwrap();
    assert!(speed(rig) < -880.0);

    axis.disable().unwrap();
    assert_eq!(rig.motor.torque_losses(), [0.0]);
    rig.stays(|| axis.enable().unwrap());
}

#[test]
fn an_inverter_runs_by_sdo_and_by_pdo() {
    for carrier in CARRIERS {
        for removed in [
            &[][..],
            &[0x6043],
            &[0x6044],
            &[0x6046, 0x6047, 0x604A, 0x604B, 0x604C],
        ] {
            println!("{carrier:?} without {removed:04X?}");
            let rig = inverter_without(0, removed);
            works(&rig, rig.axis(carrier));
        }
    }
    let rig = inverter();
    let mut axis = rig.axis_as_found();
    axis.use_pdos().unwrap();
    works(&rig, axis);
    let running = [0x7F, 0, 0x58, 0x02];
    assert!((rig.sent().iter()).any(|frame| frame.id().raw() == 0x201 && frame.data() == running));
}

#[test]
fn an_inverter_needs_neither_the_halt_bit_nor_bit_10_nor_the_ramp_bits() {
    for habit in [
        Habit::IgnoresHalt,
        Habit::StatusBitsOff(0x400),
        Habit::StatusBitsOn(0x2400),
        Habit::IgnoresRampBits,
        Habit::AutoEnable,
    ] {
        println!("{habit:?}");
        let rig = inverter();
        rig.device.add_habit(habit);
        // An old target runs on such a drive as soon as it is enabled.
        rig.device.set((0x6042, 0), 200).unwrap();
        works(&rig, rig.axis(Carrier::Sdo));
    }
}

#[test]
fn a_motor_that_slips_is_done_when_the_ramp_is() {
    let rig = inverter();
    rig.device.add_habit(Habit::Slips(7));
    let mut axis = rig.enabled(Carrier::Sdo);
    run(&mut axis, at(1000.0));
    assert_eq!(speed(&rig), 930.0);
}

#[test]
fn a_blocked_motor_is_never_done() {
    let rig = inverter();
    rig.device.add_habit(Habit::PushesWhenBlocked);
    rig.motor.set_blocked(true);
    let mut axis = rig.enabled(Carrier::Sdo);
    let failed = cause(axis.run_at(at(300.0)).unwrap().wait());
    assert!(matches!(failed, Cause::Stalled(_)), "{failed}");
    rig.stays(|| rig.motor.set_blocked(false));
}

#[test]
fn a_velocity_that_the_drive_would_raise_or_cut_is_refused() {
    let rig = inverter();
    rig.device.set((0x6046, 1), 100).unwrap();
    rig.device.set((0x6047, 4), 700).unwrap();
    let mut axis = rig.stays(|| rig.enabled(Carrier::Sdo));
    for (wanted, least, most) in [(99.0, 100, 1500), (1501.0, 100, 1500), (-701.0, -700, -100)] {
        let refused = rig.stays(|| cause(axis.run_at(at(wanted))));
        assert!(
            matches!(refused, Cause::OutOfRange { min, max, .. } if (min, max) == (least, most)),
            "{refused}"
        );
    }
    run(&mut axis, at(100.0));
    run(&mut axis, at(0.0));
    rig.network.sleep(ms(100));
    rig.stays(|| ());
}

#[test]
fn the_factors_scale_the_target_and_only_the_dimension_the_ramps() {
    let rig = inverter();
    // A unit of the ramps is 0.5 rpm, and one of the target -0.05 rpm.
    for (entry, value) in [((0x604C, 2), 2), ((0x604B, 1), -1), ((0x604B, 2), 10)] {
        rig.device.set(entry, value).unwrap();
    }
    let mut axis = rig.enabled(Carrier::Sdo);
    axis.run_at(at(600.0)).unwrap();
    rig.network.sleep(ms(300));
    assert!((295.0..=305.0).contains(&speed(&rig)), "{}", speed(&rig));
    axis.current_move().wait().unwrap();
    assert_eq!(rig.device.get((0x6042, 0)).unwrap(), -12_000);
    assert!(matches!(
        cause(axis.run_at(at(751.0))),
        Cause::OutOfRange { min: -15_000, .. }
    ));
}

#[test]
fn a_stated_unit_holds_where_no_factor_contradicts_it() {
    let tenths = AxisSettings::DEFAULT.with_velocity_unit(rpm(0.1));
    let rig = inverter_without(0, &[0x604B, 0x604C]);
    let mut axis = rig.enabled(Carrier::Sdo);
    axis.set_settings(tenths).unwrap();
    axis.run_at(rpm(60.0)).unwrap();
    assert_eq!(rig.device.get((0x6042, 0)).unwrap(), 600);

    let rig = inverter();
    let mut axis = rig.enabled(Carrier::Sdo);
    axis.set_settings(tenths).unwrap();
    let refused = rig.stays(|| cause(axis.run_at(rpm(60.0))));
    assert!(matches!(refused, Cause::Unit(UnitError::Contradicted(_))));
}

#[test]
fn ramps_keep_their_time_where_they_can_and_the_quick_stop_follows() {
    let rig = inverter();
    let ramp = |index| [1, 2].map(|sub| rig.device.get((index, sub)).unwrap());
    let mut axis = rig.enabled(Carrier::Sdo);
    let uneven = Profile::new(rpm(2.0)).with_acceleration(rpm_per_s(0.5));
    run(&mut axis, uneven.with_deceleration(rpm_per_s(2000.0)));
    assert_eq!(
        [0x6048, 0x6049, 0x604A].map(ramp),
        [[5, 10], [6000, 3], [6000, 3]]
    );

    axis.set_settings(
        axis.settings()
            .with_max_velocity(rpm(500.0))
            .with_max_acceleration(rpm_per_s(400.0)),
    )
    .unwrap();
    for beyond in [Profile::new(rpm(-501.0)), at(100.0)] {
        assert!(matches!(
            cause(axis.run_at(beyond)),
            Cause::OutOfRange { .. }
        ));
    }
    run(&mut axis, rpm(500.0));
    assert_eq!([0x6048, 0x6049].map(ramp), [[4000, 10], [1200, 3]]);
}

#[test]
fn a_stop_a_drop_and_a_take_over_bring_an_inverter_to_rest() {
    let rig = inverter();
    let mut axis = rig.enabled(Carrier::Sdo);
    run(&mut axis, at(600.0));
    axis.quick_stop().unwrap();
    assert_eq!(
        (speed(&rig), rig.motor.state()),
        (0.0, State::SwitchOnDisabled)
    );
    rig.stays(|| axis.enable().unwrap());
    run(&mut axis, at(600.0));
    axis.detach();

    let mut next = rig.enabled(Carrier::Sdo);
    rig.stays(|| assert!(rig.motor.has_torque()));
    run(&mut next, at(600.0));
    drop(next);
    rig.network.sleep(ms(700));
    assert_eq!(rig.motor.torque_losses(), [0.0, 0.0]);
}

#[test]
fn a_position_that_never_changes_does_not_pass_for_standstill() {
    let rig = servo();
    rig.device.set((0x6064, 0), 0).unwrap();
    rig.device.set((0x606C, 0), 0).unwrap();
    let mut axis = rig.axis_as_found();
    axis.enable_in(Mode::Velocity).unwrap();
    run(&mut axis, at(1000.0).with_deceleration(rpm_per_s(100.0)));
    axis.disable().unwrap();
    assert_eq!(rig.motor.torque_losses(), [0.0]);
}

/// The plain drive with vl beside its other modes.
fn servo() -> Rig {
    let vl = "  0x6042..0x6044:\n  0x6048..0x6049:\n  0x605A:";
    let description = altered(&[("  0x605A:", vl), ("0x3ED", "0x3EF")], "");
    let info = device_info(&description);
    Rig::of(Simulator::new(), description.into(), info)
}

#[test]
fn a_drive_with_both_modes_runs_in_vl_when_it_was_enabled_in_it() {
    for carrier in CARRIERS {
        let rig = servo();
        let mut axis = rig.axis(carrier);
        axis.enable_in(Mode::Velocity).unwrap();
        run(&mut axis, at(300.0));
        assert_eq!(rig.motor.mode(), Mode::Velocity);
        // Bit 4 starts a homing, and bit 6 makes a move relative.
        axis.move_to(revolutions(1.0), PROFILE)
            .unwrap()
            .wait()
            .unwrap();
        rig.assert_rests_at(3600);
        run(&mut axis, at(300.0));
        assert_eq!(rig.motor.mode(), Mode::ProfileVelocity);
    }
}

/// Runs one axis in vl within its limits, and gives the share by which the motor missed.
fn runs_in_vl(rig: &Rig, number: u8, carrier: Carrier) -> Result<f64, MotionError> {
    let offset = rig.node.info().axes[usize::from(number)].offset;
    let value = |index: u16, sub| {
        rig.device
            .get((index + offset, sub))
            .ok()
            .filter(|&value| value > 0)
    };
    let target = value(0x6046, 2).unwrap_or(300).min(300);
    // Each ramp that can be written is given.
    let info = &rig.node.info().axes[usize::from(number)];
    let ramp = |index: u16| {
        let entry = info.entry((index + offset, 1).into());
        entry
            .filter(|entry| entry.writable)
            .map(|_| drive_acceleration(600))
    };
    let mut profile = Profile::new(drive_velocity(target));
    (profile.acceleration, profile.deceleration) = (ramp(0x6048), ramp(0x6049));
    let mut axis = rig.node.axis_at(number)?;
    let count = rig.device.description().entry((0x1600, 0).into()).cloned();
    match (
        carrier,
        count.is_some_and(|count| count.access.is_writable()),
    ) {
        (Carrier::Sdo, _) => {}
        (_, true) => axis.map_pdos()?,
        (_, false) => axis.use_pdos()?,
    }
    let motor = &rig.device.axes()[usize::from(number)];
    axis.enable_in(Mode::Velocity)?;
    rig.network.sleep(ms(500));
    assert_eq!(motor.distance_travelled(), 0.0);
    axis.run_at(profile)?.wait()?;
    rig.network.sleep(ms(100));
    assert!(motor.mode() == Mode::Velocity && motor.velocity() > 0.0);
    let shown = value(0x6044, 0).unwrap_or(target);
    axis.halt()?;
    assert!(motor.velocity() == 0.0 && motor.has_torque());
    axis.resume()?;
    axis.current_move().wait()?;
    axis.disable()?;
    assert_eq!(motor.torque_losses(), [0.0]);
    Ok(shown as f64 / target as f64 - 1.0)
}

#[test]
#[ignore = "needs the corpus of vendor files in $CANOPEN_SHARED"]
fn every_corpus_drive_with_a_vl_target_runs_in_vl() {
    let shared = std::env::var("CANOPEN_SHARED").unwrap();
    let folders = ["corpus/files", "faults/real"].map(|folder| Path::new(&shared).join(folder));
    let files = folders.iter().flat_map(|folder| folder.read_dir().unwrap());
    let is_description = |path: &Path| {
        let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
        ["eds", "dcf", "xdd", "xdc"]
            .iter()
            .any(|known| ending == *known)
    };
    let (mut ran, mut wrong, mut without_axis) = ([0; 2], Vec::new(), Vec::new());
    for path in BTreeSet::from_iter(files.map(|file| file.unwrap().path())) {
        if !is_description(&path) {
            continue;
        }
        let mut description = Description::load(&path).unwrap();
        if !description.objects.contains_key(&0x6042) {
            continue;
        }
        // One says in 1000h that it is an I/O module, which a user corrects with a line of YAML.
        description.profile = Some(402);
        let (name, info) = (
            path.file_name().unwrap().display(),
            device_info(&description),
        );
        let with_vl = (0..)
            .zip(info.axes)
            .filter(|(_, axis)| axis.modes.contains(&Mode::Velocity));
        if with_vl.clone().count() == 0 {
            without_axis.push(format!("{name}: {}", description.why_no_axis().unwrap()));
        }
        for (number, _) in with_vl {
            for (count, carrier) in ran.iter_mut().zip([Carrier::Sdo, Carrier::EventPdos]) {
                println!("{name}, axis {number}, over {carrier:?}");
                let rig = Rig::of(Simulator::new(), description.clone().into(), info);
                match runs_in_vl(&rig, number, carrier) {
                    Ok(0.0) => *count += 1,
                    other => wrong.push(format!("{name}, axis {number}, {carrier:?}: {other:?}")),
                }
            }
        }
    }
    println!("{ran:?} axes ran in vl, by SDO and by PDO; no axis: {without_axis:#?}");
    assert!(wrong.is_empty(), "{wrong:#?}");
    // That one has a controlword of 32 bits.
    assert_eq!((ran, without_axis.len()), ([29, 29], 1));
}
