//! The acceleration and deceleration of a command, in the form that the drive takes them.

use crate::Address;
use crate::cia402::{Mode, Quirks};
use crate::host::Host;
use crate::motion::drive::{Drive, Object, objects};
use crate::motion::error::{Cause, Outcome};
use crate::motion::units::quantities::{Acceleration, Profile};
use crate::motion::units::{AccelerationUnit, nearest};

/// No quick stop is set to take half a minute.
const LONGEST_QUICK_STOP_MS: i64 = 30_000;

/// The entries to write, with their checked values.
pub type Ramps = [Option<(Object, i64)>; 2];

/// The ramps in 6083h and 6084h.
pub fn plan_ramps<H: Host>(drive: &Drive<H>, profile: Profile) -> Outcome<Ramps> {
    let parameters = drive.parameters();
    if objects::DECELERATION.writable(drive.info()).is_none() {
        return plan_symmetric_ramp(drive, profile);
    }
    Ok([
        plan_ramp(
            drive,
            objects::ACCELERATION,
            profile.acceleration,
            parameters.acceleration,
            parameters.max_acceleration,
        )?,
        plan_ramp(
            drive,
            objects::DECELERATION,
            profile.deceleration,
            parameters.deceleration,
            parameters.max_deceleration,
        )?,
    ])
}

pub fn plan_velocity_ramps<H: Host>(drive: &Drive<H>, profile: Profile) -> Outcome<Ramps> {
    match drive.info().velocity_ramp_time {
        Some(address) => {
            let ramp = single_ramp(profile)?.or(drive.settings().limits.acceleration);
            let time = ramp.map(|ramp| plan_ramp_time(drive, address, ramp));
            Ok([time.transpose()?, None])
        }
        None if drive.has(Quirks::SYMMETRIC_VELOCITY_RAMP) => plan_symmetric_ramp(drive, profile),
        None => plan_ramps(drive, profile),
    }
}

/// The ramp with which a run at `profile` brakes, as far as it is known.
pub fn of_a_run<H: Host>(drive: &Drive<H>, profile: Profile) -> Option<Acceleration> {
    let is_symmetric = drive.info().velocity_ramp_time.is_some()
        || drive.has(Quirks::SYMMETRIC_VELOCITY_RAMP)
        || objects::DECELERATION.writable(drive.info()).is_none();
    let (given, present) = match is_symmetric {
        true => (profile.acceleration, drive.parameters().acceleration),
        false => (profile.deceleration, drive.parameters().deceleration),
    };
    let present = present.filter(|&ramp| ramp > 0);
    (given.or(drive.settings().limits.acceleration)).or(present.map(Acceleration::DriveUnits))
}

fn plan_symmetric_ramp<H: Host>(drive: &Drive<H>, profile: Profile) -> Outcome<Ramps> {
    let (present, limit) = (
        drive.parameters().acceleration,
        drive.parameters().max_acceleration,
    );
    Ok([
        plan_ramp(
            drive,
            objects::ACCELERATION,
            single_ramp(profile)?,
            present,
            limit,
        )?,
        None,
    ])
}

fn plan_ramp<H: Host>(
    drive: &Drive<H>,
    object: Object,
    wanted: Option<Acceleration>,
    present: Option<i64>,
    limit: Option<i64>,
) -> Outcome<Option<(Object, i64)>> {
    let Some(wanted) = wanted.or(drive.settings().limits.acceleration) else {
        return match present {
            Some(0) => Err(object.unset(drive.info())),
            _ => Ok(None),
        };
    };
    let value = drive.fit_rate(object, drive.scale().acceleration(wanted)?, limit)?;
    Ok(Some((object, value)))
}

/// `ramp` as the milliseconds from rest to 607Fh, rounded toward the gentler side.
pub fn plan_ramp_time<H: Host>(
    drive: &Drive<H>,
    address: Address,
    ramp: Acceleration,
) -> Outcome<(Object, i64)> {
    let unset = objects::MAX_VELOCITY.unset(drive.info());
    let scale = drive.scale();
    let rate = objects::ACCELERATION.within(scale.acceleration(ramp)?, 1, i64::MAX)?;
    drive.fit_stated(objects::ACCELERATION, rate)?;
    let seconds = scale.ramp_seconds(drive.parameters().max_velocity.ok_or(unset)?, rate)?;
    let time = Object::at("ramp time in ms", address);
    Ok((
        time,
        drive.fit_rate(time, nearest(libm::ceil(seconds * 1000.0 - 1e-6))?, None)?,
    ))
}

pub async fn write<H: Host>(drive: &mut Drive<H>, mode: Mode, ramps: &Ramps) -> Outcome {
    for &(object, value) in ramps.iter().flatten() {
        drive.write_parameter(object, value).await?;
    }
    let one_ramp = objects::DECELERATION.writable(drive.info()).is_none()
        || mode == Mode::ProfileVelocity && drive.has(Quirks::SYMMETRIC_VELOCITY_RAMP);
    let deceleration = match one_ramp {
        true => drive.parameters().acceleration,
        false => drive.parameters().deceleration,
    };
    keep_quick_stop_steeper(drive, deceleration).await
}

/// Makes 6085h as steep as `deceleration`. With a gentler one, a quick stop would carry the axis
/// past the target of its move, and some drives start with one that takes seconds.
///
/// On some drives the ramps are times, and a higher value is gentler. So 6085h is left alone
/// unless its unit is known, or its value is too high for milliseconds. A refusal is no error.
pub async fn keep_quick_stop_steeper<H: Host>(
    drive: &mut Drive<H>,
    deceleration: Option<i64>,
) -> Outcome {
    let (ramp, parameters) = (objects::QUICK_STOP_DECELERATION, drive.parameters());
    let rates = deceleration.zip(parameters.quick_stop_deceleration);
    let Some(((deceleration, present), entry)) = rates.zip(ramp.writable(drive.info())) else {
        return Ok(());
    };
    let (least, most) = entry.range();
    let wanted = deceleration.min(most).max(least);
    let unit = drive.scale().acceleration_unit();
    let is_steeper = |new: i64| match unit {
        AccelerationUnit::Rate => new > present,
        AccelerationUnit::Time => new < present,
        AccelerationUnit::Unsure => new > present && present > LONGEST_QUICK_STOP_MS,
    };
    if !is_steeper(wanted) {
        return Ok(());
    }
    match drive.write_parameter(ramp, wanted).await {
        Err(refusal) if refusal.is_refusal() => {
            // A drive that has made something else of the value gets the old one back.
            if matches!(refusal, Cause::NotKept { kept, .. } if kept != present && (kept < present) == (wanted > present))
            {
                drive.write_parameter(ramp, present).await?;
            }
            drive.forget_quick_stop();
            Ok(())
        }
        outcome => outcome,
    }
}

fn single_ramp(profile: Profile) -> Outcome<Option<Acceleration>> {
    match profile.deceleration.is_none() || profile.deceleration == profile.acceleration {
        true => Ok(profile.acceleration),
        false => Err(Cause::Unsupported(
            "the drive has one ramp for both ways in this mode: use `with_ramp`",
        )),
    }
}
