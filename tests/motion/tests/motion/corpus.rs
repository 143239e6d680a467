//! Real vendors' drives, known from their files alone.

use std::collections::BTreeSet;
use std::path::Path;

use canopen_codegen::Description;
use canopen_codegen::model::{Address, Resolution, Units};
use canopen_commission::device_info;
use canopen_runtime::cia402::Mode;
use canopen_runtime::motion::*;
use canopen_sim::Simulator;

use crate::rig::*;

/// Moves one axis for about a second, at rates that the drive's limits allow, and gives the counts
/// by which it missed.
fn moves(rig: &Rig, number: u8) -> Result<i64, MotionError> {
    let offset = rig.node.info().axes[usize::from(number)].offset;
    let rate = |limit: u16, wanted: i64| match rig.device.get((limit + offset, 0)) {
        Ok(limit) if limit > 0 => wanted.min(limit),
        _ => wanted,
    };
    let ramp = drive_acceleration(rate(0x60C5, rate(0x60C6, 5000)));
    let velocity = rate(0x607F, 1000);
    let mut axis = rig.node.axis_at(number)?;
    axis.enable()?;
    let from = rig.device.axes()[usize::from(number)].position();
    axis.move_by(
        counts(velocity),
        Profile::new(drive_velocity(velocity)).with_ramp(ramp),
    )?
    .wait()?;
    axis.disable()?;
    Ok(rig.device.axes()[usize::from(number)].position() - from - velocity)
}

/// Each corpus drive that has the objects of a position move, with its file's name.
fn drives() -> impl Iterator<Item = (String, Description)> {
    let corpus = Path::new(&std::env::var("CANOPEN_SHARED").unwrap()).join("corpus/files");
    let files = corpus.read_dir().unwrap().map(|file| file.unwrap().path());
    BTreeSet::from_iter(files).into_iter().filter_map(|path| {
        let mut description = Description::load(&path).unwrap();
        let name = path.file_name().unwrap().display().to_string();
        // Its 1000h says that it is an I/O module, which a user corrects with one line of YAML.
        if name.ends_with("roboteq_motor_controllers_v80beta.eds") {
            assert_eq!(description.profile.replace(402), Some(401));
        }
        let needed = [0x6040, 0x6041, 0x6060, 0x6064, 0x607A, 0x6081];
        let has_all = (needed.iter()).all(|index| description.objects.contains_key(index));
        has_all.then_some((name, description))
    })
}

#[test]
#[ignore = "needs the corpus of vendor files in $CANOPEN_SHARED"]
fn every_corpus_drive_with_the_standard_objects_moves() {
    let (mut moved, mut wrong) = (0, Vec::new());
    for (name, description) in drives() {
        let info = device_info(&description);
        if info.axes.is_empty() {
            wrong.push(format!("{name}: no axis"));
            continue;
        }
        let rig = Rig::of(Simulator::new(), description.into(), info);
        for (number, _) in (0..)
            .zip(info.axes)
            .filter(|(_, axis)| axis.modes.contains(&Mode::ProfilePosition))
        {
            match moves(&rig, number) {
                Ok(0) => moved += 1,
                other => wrong.push(format!("{name}, axis {number}: {other:?}")),
            }
        }
    }
    println!("{moved} axes moved");
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert_eq!(moved, 62);
}

const LEAD_MM: f64 = 5.0;

/// The scale that a simulated drive is given, and that its description does not tell the axis.
#[derive(Clone, Copy)]
struct Truth {
    counts: u32,
    /// Whether rates are in rpm and rpm/s, and not in counts.
    is_rpm: bool,
}

impl Truth {
    /// What the file's SI unit objects say, and else `self`.
    fn within(self, description: &Description) -> Self {
        let unit = |index| {
            let entry = description.entry(Address::new(index, 0));
            entry
                .and_then(|entry| entry.default.as_ref()?.as_integer())
                .unwrap_or(0)
        };
        Self {
            // Tenths of a degree.
            counts: if unit(0x60A8) == 0xFF41_0000 {
                3600
            } else {
                self.counts
            },
            is_rpm: match unit(0x60A9) {
                0x00B4_4700 => true,
                0x00B5_0300 => false,
                _ => self.is_rpm,
            },
        }
    }

    fn rig(self, description: &Description) -> Rig {
        let mut units = Units::default();
        units.counts_per_revolution = vec![Resolution::Fixed(self.counts)];
        units.velocity_in_counts = (!self.is_rpm).then_some(1.0);
        units.acceleration_in_counts = units.velocity_in_counts;
        let mut real = description.clone();
        real.drive.get_or_insert_default().units = Some(units);
        Rig::of(Simulator::new(), real.into(), device_info(description))
    }

    fn stated(self) -> AxisSettings {
        let (velocity, acceleration) = match self.is_rpm {
            true => (rpm(1.0), rpm_per_s(1.0)),
            false => (counts_per_s(1.0), counts_per_s2(1.0)),
        };
        AxisSettings::DEFAULT
            .with_counts_per_revolution(self.counts.into())
            .with_velocity_unit(velocity)
            .with_acceleration_unit(acceleration)
    }
}

/// Moves the first axis in millimetres, and gives by how much the motor missed: its travel in
/// counts, and its top speed and its acceleration as shares of what was asked for.
fn moves_in_mm(
    description: &Description,
    truth: Truth,
    settings: AxisSettings,
) -> Result<[f64; 3], MotionError> {
    let rig = truth.rig(description);
    let counts_per_mm = f64::from(truth.counts) / LEAD_MM;
    let (mm_per_unit, wanted) = match truth.is_rpm {
        true => (LEAD_MM / 60.0, 120),
        false => (counts_per_mm.recip(), 8000),
    };
    let limit = |index| rig.device.get((index, 0)).ok().filter(|&limit| limit > 0);
    // The simulator brakes with 6084h even where that cannot be written.
    let braking = description.entry(Address::new(0x6084, 0));
    let fixed = braking
        .filter(|entry| !entry.access.is_writable())
        .map(|_| 0x6084);
    let limits = [0x607F, 0x60C5, 0x60C6]
        .into_iter()
        .chain(fixed)
        .filter_map(limit);
    // A second of ramp at each end, and a second at full speed.
    let speed = limits.fold(wanted, i64::min) as f64 * mm_per_unit;
    let profile = Profile::new(mm_per_s(speed)).with_ramp(mm_per_s2(speed));

    let mut axis = rig.node.axis()?;
    axis.set_settings(settings.with_mm_per_revolution(LEAD_MM))?;
    axis.enable()?;
    let from = rig.motor.position();
    let mut moving = axis.move_by(mm(2.0 * speed), profile)?;
    let (mut top, mut ramp) = (0.0_f64, 0.0_f64);
    for _ in 0..40 {
        let before = rig.motor.velocity();
        rig.network.sleep(ms(100));
        top = top.max(rig.motor.velocity() / counts_per_mm);
        ramp = ramp.max((rig.motor.velocity() - before) / counts_per_mm / 0.1);
    }
    moving.wait()?;
    let missed = (rig.motor.position() - from) as f64 - 2.0 * speed * counts_per_mm;
    Ok([missed, top / speed - 1.0, ramp / speed - 1.0].map(f64::abs))
}

#[test]
#[ignore = "needs the corpus of vendor files in $CANOPEN_SHARED"]
fn with_a_stated_scale_every_corpus_drive_moves_in_millimetres() {
    for (counts, is_rpm) in [(4096, true), (10_000, false)] {
        let (mut plainly, mut overriding, mut wrong) = (0, 0, Vec::new());
        for (name, description) in drives().filter(|(_, description)| {
            device_info(description).axes[0]
                .modes
                .contains(&Mode::ProfilePosition)
        }) {
            let truth = Truth { counts, is_rpm }.within(&description);
            let moves = |settings| moves_in_mm(&description, truth, settings);
            let (outcome, count) = match moves(truth.stated()) {
                Err(MotionError {
                    cause: Cause::Unit(UnitError::Contradicted(_)),
                    ..
                }) => (
                    moves(truth.stated().with_scale_override(true)),
                    &mut overriding,
                ),
                outcome => (outcome, &mut plainly),
            };
            match outcome {
                Ok([travel, speed, ramp]) if travel <= 1.0 && speed.max(ramp) < 0.02 => *count += 1,
                other => wrong.push(format!("{name}: {other:?}")),
            }
        }
        println!(
            "{counts} counts: {plainly} drives moved in mm, and {overriding} with the override"
        );
        assert!(wrong.is_empty(), "{wrong:#?}");
        assert_eq!(plainly + overriding, 48);
    }
}
