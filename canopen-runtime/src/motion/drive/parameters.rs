//! What an axis reads from its drive before it commands anything.

use super::Drive;
use super::objects::{self, Object};
use crate::cia402::{Mode, Resolution, Units};
use crate::host::Host;
use crate::motion::error::Outcome;
use crate::motion::units::{FactorGroup, Scale};

/// The drive's settings that bear on motion. A limit of 0 is none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Parameters {
    pub scale: Scale,
    /// 6502h, where the description does not state the modes.
    pub supported_modes: Option<u32>,
    pub software_limits: Option<(i64, i64)>,
    /// 607Bh, beyond which positions wrap around.
    pub position_range: Option<(i64, i64)>,
    pub home_offset: i64,
    pub position_window: Option<i64>,
    pub max_velocity: Option<i64>,
    pub max_torque: Option<i64>,
    pub max_acceleration: Option<i64>,
    pub max_deceleration: Option<i64>,
    pub acceleration: Option<i64>,
    pub deceleration: Option<i64>,
    pub quick_stop_deceleration: Option<i64>,
    pub homing_required: bool,
}

impl Parameters {
    pub async fn read<H: Host>(drive: &Drive<H>) -> Outcome<Self> {
        let info = drive.info();
        let window = match info.position_window {
            Some((window, _)) => Object::at(objects::POSITION_WINDOW.name, window),
            None => objects::POSITION_WINDOW,
        };
        let mut parameters = Self {
            scale: read_scale(drive).await?,
            home_offset: drive
                .read_optional(objects::HOME_OFFSET)
                .await?
                .unwrap_or(0),
            // All ones switches the window off.
            position_window: positive(drive, window)
                .await?
                .filter(|&w| w < i32::MAX.into()),
            max_velocity: positive(drive, objects::MAX_VELOCITY).await?,
            max_torque: positive(drive, objects::MAX_TORQUE).await?,
            max_acceleration: positive(drive, objects::MAX_ACCELERATION).await?,
            max_deceleration: positive(drive, objects::MAX_DECELERATION).await?,
            acceleration: drive.read_optional(objects::ACCELERATION).await?,
            deceleration: drive.read_optional(objects::DECELERATION).await?,
            quick_stop_deceleration: drive
                .read_optional(objects::QUICK_STOP_DECELERATION)
                .await?,
            ..Self::default()
        };
        parameters.software_limits =
            span(drive, objects::MIN_POSITION, objects::MAX_POSITION).await?;
        parameters.position_range = span(drive, objects::MIN_RANGE, objects::MAX_RANGE).await?;
        if !info.modes_stated {
            let modes = positive(drive, objects::SUPPORTED_MODES).await?;
            parameters.supported_modes = modes.and_then(|modes| modes.try_into().ok());
        }
        if let Some(address) = info.homing_required {
            parameters.homing_required =
                drive.read(Object::at("homing condition", address)).await? != 0;
        }
        Ok(parameters)
    }

    pub(super) fn update(&mut self, object: Object, value: i64) {
        match object {
            objects::ACCELERATION => self.acceleration = Some(value),
            objects::DECELERATION => self.deceleration = Some(value),
            objects::QUICK_STOP_DECELERATION => self.quick_stop_deceleration = Some(value),
            objects::HOME_OFFSET => self.home_offset = value,
            objects::POSITION_WINDOW => self.position_window = Some(value),
            _ => {}
        }
    }

    pub fn allows(&self, mode: Mode) -> bool {
        self.supported_modes
            .is_none_or(|modes| modes & mode.supported_bit() != 0)
    }

    /// The software limits in both readings: CiA 402 takes the home offset from them, and some
    /// drives do not.
    pub fn limit_readings(&self) -> Option<[(i64, i64); 2]> {
        let (min, max) = self.software_limits?;
        let shifted = |limit: i64| limit.saturating_sub(self.home_offset);
        Some([(min, max), (shifted(min), shifted(max))])
    }
}

async fn span<H: Host>(drive: &Drive<H>, min: Object, max: Object) -> Outcome<Option<(i64, i64)>> {
    let (min, max) = (
        drive.read_optional(min).await?,
        drive.read_optional(max).await?,
    );
    Ok(min.zip(max).filter(|(min, max)| min < max))
}

async fn positive<H: Host>(drive: &Drive<H>, object: Object) -> Outcome<Option<i64>> {
    Ok(drive
        .read_optional(object)
        .await?
        .filter(|&value| value > 0))
}

async fn read_scale<H: Host>(drive: &Drive<H>) -> Outcome<Scale> {
    let Some(units) = drive.info().units else {
        return Ok(read_factor_group(drive).await?.scale());
    };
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
            } => read(full_steps).await? as f64 * libm::exp2(read(exponent).await? as f64),
            Resolution::FactorGroup => read_factor_group(drive)
                .await?
                .counts_per_motor_revolution()
                .unwrap_or(0.0),
            _ => continue,
        };
        if counts.is_finite() && counts > 0.0 {
            return Ok(Some(counts));
        }
    }
    Ok(None)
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
