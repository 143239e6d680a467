//! What an axis reads from its drive before it commands anything.

use core::time::Duration;

use super::access::{Drive, Parameters};
use super::objects::{self, Object, keys};
use crate::apart::apart;
use crate::cia402::{LimitEntries, RampReference, Resolution, Units};
use crate::host::Host;
use crate::linked::if_linked;
use crate::motion::error::Outcome;
use crate::motion::units::{FactorGroup, Scale, VlFactors};

impl<H: Host> Drive<H> {
    pub async fn read_parameters(&mut self) -> Outcome {
        let mut parameters = Parameters::default();
        parameters.read(self).await?;
        self.set_parameters(&parameters);
        Ok(())
    }
}

impl Parameters {
    async fn read<H: Host>(&mut self, drive: &Drive<H>) -> Outcome {
        let info = drive.info();
        (self.scale, self.has_only_increments) = match info.units {
            Some(units) => (apart!(read_described_scale(drive, units))?, false),
            None => if_linked!(factor_group, read_factor_scale(drive))?,
        };
        // One place that waits takes far less flash than one for each entry.
        let entries = &[
            objects::HOME_OFFSET,
            objects::POSITION_WINDOW,
            objects::MAX_VELOCITY,
            objects::MAX_TORQUE,
            objects::MAX_ACCELERATION,
            objects::MAX_DECELERATION,
            objects::ACCELERATION,
            objects::DECELERATION,
            objects::QUICK_STOP_DECELERATION,
            objects::MIN_POSITION,
            objects::MAX_POSITION,
            objects::MIN_RANGE,
            objects::MAX_RANGE,
            objects::POSITIONING_OPTION,
        ];
        let mut before = None;
        for object in entries {
            let source = match info.position_window {
                Some((own, _)) if object.is(objects::POSITION_WINDOW) => {
                    Object::at(object.name, own)
                }
                _ => *object,
            };
            let value = drive.read_optional(source).await?;
            self.take(*object, value, before);
            before = value;
        }
        if !info.modes_stated {
            let modes = positive(drive, objects::SUPPORTED_MODES).await?;
            self.supported_modes = modes.and_then(|modes| modes.try_into().ok());
        }
        if_linked!(own_entries, self.read_own_settings(drive))?;
        self.vl_factors = if_linked!(vl, read_vl_factors(drive))?;
        if_linked!(own_entries, self.read_own_limits(drive))?;
        Ok(())
    }

    /// Takes the `value` of a standard object, which was read after the value `before`.
    fn take(&mut self, object: Object, value: Option<i64>, before: Option<i64>) {
        let positive = value.filter(|&value| value > 0);
        let span = before.zip(value).filter(|(min, max)| min < max);
        match object.key() {
            keys::HOME_OFFSET => self.home_offset = value.unwrap_or(0),
            keys::MAX_VELOCITY => self.max_velocity = positive,
            keys::MAX_TORQUE => self.max_torque = positive,
            keys::MAX_ACCELERATION => self.max_acceleration = positive,
            keys::MAX_DECELERATION => self.max_deceleration = positive,
            keys::ACCELERATION => self.acceleration = value,
            keys::DECELERATION => self.deceleration = value,
            keys::QUICK_STOP_DECELERATION => self.quick_stop_deceleration = value,
            keys::MAX_POSITION => self.software_limits = span,
            keys::MAX_RANGE => self.position_range = span,
            keys::POSITIONING_OPTION => self.positioning_option = value.unwrap_or(0) as u16,
            keys::MIN_POSITION | keys::MIN_RANGE => {}
            // All ones switches the window off.
            _ => self.position_window = positive.filter(|&w| w < i32::MAX.into()),
        }
    }

    async fn read_own_settings<H: Host>(&mut self, drive: &Drive<H>) -> Outcome {
        let info = drive.info();
        if let Some(address) = info.homing_required {
            self.homing_required = drive.read(Object::at("homing condition", address)).await? != 0;
        }
        if let Some(address) = info.start_delay_entry {
            let millis = positive(drive, Object::at("brake time", address)).await?;
            self.brake_time = Duration::from_millis(millis.unwrap_or(0).unsigned_abs());
        }
        Ok(())
    }

    /// Takes the limits from the vendor's entries, as far as their values can be limits.
    async fn read_own_limits<H: Host>(&mut self, drive: &Drive<H>) -> Outcome {
        let info = drive.info();
        let rates = [
            (info.velocity_limits, &mut self.max_velocity),
            (info.acceleration_limits, &mut self.max_acceleration),
            (info.deceleration_limits, &mut self.max_deceleration),
        ];
        let kept = self.least_rates.iter_mut().zip(&mut self.own_tops);
        for ((entries, top), (least, is_own)) in rates.into_iter().zip(kept) {
            let [min, max] = read_ends(drive, entries).await?;
            let min = min.unwrap_or(0);
            if min >= 0 && max.is_none_or(|max| min < max) {
                (*least, *top) = (min, top.iter().copied().chain(max).min());
                *is_own = cfg!(feature = "std") && *top == max;
            }
        }
        if let [Some(min), Some(max)] = read_ends(drive, info.travel_limits).await?
            && min < max
        {
            // An axis may stand beyond an end, but not by the whole of its travel.
            let travel = max.saturating_sub(min);
            let around = min.saturating_sub(travel)..=max.saturating_add(travel);
            let position = drive.read_optional(objects::POSITION).await?;
            self.travel = position
                .is_none_or(|at| around.contains(&at))
                .then_some((min, max));
        }
        if let Some(reference) = info.ramps_as_times {
            self.ramp_reference = match reference {
                RampReference::Velocity(velocity) => Some(velocity.into()),
                RampReference::Entry(address) => {
                    positive(drive, Object::at("ramp reference", address)).await?
                }
                _ => None,
            };
            self.scale.set_ramps_as_times(None);
            // These bound a rate, and would be taken for the longest time.
            (self.max_acceleration, self.max_deceleration) = (None, None);
        }
        Ok(())
    }
}

async fn read_vl_factors<H: Host>(drive: &Drive<H>) -> Outcome<VlFactors> {
    let mut factors = VlFactors::default();
    for (factor, index) in factors.0.iter_mut().zip(0x604B..) {
        for (part, sub) in factor.iter_mut().zip(1..) {
            let value = drive.read_optional(Object::standard("factor", index, sub));
            *part = value.await?.unwrap_or(0) as i32;
        }
    }
    Ok(factors)
}

async fn read_ends<H: Host>(
    drive: &Drive<H>,
    entries: Option<LimitEntries>,
) -> Outcome<[Option<i64>; 2]> {
    let (entries, mut ends) = (entries.unwrap_or(LimitEntries::NONE), [None; 2]);
    for (end, address) in ends.iter_mut().zip([entries.min, entries.max]) {
        if let Some(address) = address {
            *end = drive.read_optional(Object::at("limit", address)).await?;
        }
    }
    Ok(ends)
}

async fn positive<H: Host>(drive: &Drive<H>, object: Object) -> Outcome<Option<i64>> {
    Ok(drive
        .read_optional(object)
        .await?
        .filter(|&value| value > 0))
}

async fn read_described_scale<H: Host>(drive: &Drive<H>, units: Units) -> Outcome<Scale> {
    let rates_hold = match units.rates_require {
        Some((address, value)) => drive.read(Object::at("unit selector", address)).await? == value,
        None => true,
    };
    let awaits_restart = drive.node().has_pending_resolution();
    let resolution = read_resolution(drive, units).await?;
    Ok(Scale::described(
        units,
        resolution,
        rates_hold,
        awaits_restart,
    ))
}

#[deny(clippy::wildcard_enum_match_arm)]
async fn read_resolution<H: Host>(drive: &Drive<H>, units: Units) -> Outcome<Option<f64>> {
    let read = |address| drive.read(Object::at("resolution", address));
    for &source in units.counts_per_revolution {
        let counts = match source {
            Resolution::Fixed(counts) => counts.into(),
            Resolution::Entry(address) => read(address).await? as f64,
            Resolution::Microsteps {
                full_steps,
                exponent,
            } => {
                let steps = read(full_steps).await? as f64;
                let exponent = read(exponent).await?;
                libm::ldexp(
                    steps,
                    exponent.clamp(i32::MIN.into(), i32::MAX.into()) as i32,
                )
            }
            Resolution::FactorGroup => if_linked!(factor_group, read_factor_resolution(drive))?,
            _ => continue,
        };
        if counts.is_finite() && counts > 0.0 {
            return Ok(Some(counts));
        }
    }
    Ok(None)
}

/// With whether the drive's only position is in increments that are not the targets' unit.
async fn read_factor_scale<H: Host>(drive: &Drive<H>) -> Outcome<(Scale, bool)> {
    let factors = read_factor_group(drive).await?;
    let has_increments = objects::INCREMENTS.find(drive.info()).is_some();
    Ok((
        factors.scale(),
        has_increments && factors.scales_positions(),
    ))
}

async fn read_factor_resolution<H: Host>(drive: &Drive<H>) -> Outcome<f64> {
    let factors = read_factor_group(drive).await?;
    Ok(factors.counts_per_motor_revolution().unwrap_or(0.0))
}

async fn read_factor_group<H: Host>(drive: &Drive<H>) -> Outcome<FactorGroup> {
    let read = |index, sub| drive.read_optional(Object::standard("factor", index, sub));
    let mut ratios = [None; 7];
    let indices = [0x608F, 0x6091, 0x6092, 0x6093, 0x6094, 0x6096, 0x6097];
    for (ratio, index) in ratios.iter_mut().zip(indices) {
        let parts = read(index, 1).await?.zip(read(index, 2).await?);
        *ratio = parts
            .filter(|&(a, b)| a > 0 && b > 0)
            .map(|(a, b)| a as f64 / b as f64);
    }
    let mut indexed = [false; 4];
    for (set, index) in indexed.iter_mut().zip(0x608B..) {
        *set = read(index, 0).await?.is_some_and(|value| value != 0);
    }
    let mut si_units = [None; 3];
    for (unit, index) in si_units.iter_mut().zip(0x60A8..) {
        *unit = read(index, 0).await?.and_then(|unit| unit.try_into().ok());
    }
    let [
        encoder,
        gear,
        feed,
        position_factor,
        velocity_encoder,
        velocity,
        acceleration,
    ] = ratios;
    let scales = |ratio: Option<f64>| ratio.is_some_and(|ratio| ratio != 1.0);
    Ok(FactorGroup {
        encoder,
        gear,
        feed,
        position_factor,
        velocity_scaled: scales(velocity_encoder) || scales(velocity) || indexed[0] || indexed[1],
        acceleration_scaled: scales(acceleration) || indexed[2] || indexed[3],
        si_units,
    })
}
