//! What an axis reads from its drive before it commands anything.

use super::error::Outcome;
use super::factor_group::FactorGroup;
use super::link::Link;
use super::scale::{Basis, Scale};
use super::slot::{self, Slot};
use crate::cia402::{Mode, Resolution, Units};
use crate::host::Host;

/// The drive's settings that bear on motion. A limit of 0 is none.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Setup {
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

impl Setup {
    pub(super) async fn read<H: Host>(link: &Link<H>) -> Outcome<Self> {
        let info = link.info;
        let window = match info.position_window {
            Some((window, _)) => Slot::at(slot::POSITION_WINDOW.name, window),
            None => slot::POSITION_WINDOW,
        };
        let mut setup = Self {
            scale: read_scale(link).await?,
            home_offset: link.read_optional(slot::HOME_OFFSET).await?.unwrap_or(0),
            // All ones switches the window off.
            position_window: positive(link, window)
                .await?
                .filter(|&w| w < i32::MAX.into()),
            max_velocity: positive(link, slot::MAX_VELOCITY).await?,
            max_torque: positive(link, slot::MAX_TORQUE).await?,
            max_acceleration: positive(link, slot::MAX_ACCELERATION).await?,
            max_deceleration: positive(link, slot::MAX_DECELERATION).await?,
            acceleration: link.read_optional(slot::ACCELERATION).await?,
            deceleration: link.read_optional(slot::DECELERATION).await?,
            quick_stop_deceleration: link.read_optional(slot::QUICK_STOP_DECELERATION).await?,
            ..Self::default()
        };
        setup.software_limits = span(link, slot::MIN_POSITION, slot::MAX_POSITION).await?;
        setup.position_range = span(link, slot::MIN_RANGE, slot::MAX_RANGE).await?;
        if !info.modes_stated {
            let modes = positive(link, slot::SUPPORTED_MODES).await?;
            setup.supported_modes = modes.and_then(|modes| modes.try_into().ok());
        }
        if let Some(address) = info.homing_required {
            setup.homing_required = link.read(Slot::at("homing condition", address)).await? != 0;
        }
        Ok(setup)
    }

    pub(super) fn allows(&self, mode: Mode) -> bool {
        self.supported_modes
            .is_none_or(|modes| modes & mode.supported_bit() != 0)
    }

    /// The software limits in both readings: CiA 402 takes the home offset from them, and some
    /// drives do not.
    pub(super) fn limit_readings(&self) -> Option<[(i64, i64); 2]> {
        let (min, max) = self.software_limits?;
        let shifted = |limit: i64| limit.saturating_sub(self.home_offset);
        Some([(min, max), (shifted(min), shifted(max))])
    }
}

async fn span<H: Host>(link: &Link<H>, min: Slot, max: Slot) -> Outcome<Option<(i64, i64)>> {
    let (min, max) = (
        link.read_optional(min).await?,
        link.read_optional(max).await?,
    );
    Ok(min.zip(max).filter(|(min, max)| min < max))
}

async fn positive<H: Host>(link: &Link<H>, slot: Slot) -> Outcome<Option<i64>> {
    Ok(link.read_optional(slot).await?.filter(|&value| value > 0))
}

async fn read_scale<H: Host>(link: &Link<H>) -> Outcome<Scale> {
    let Some(units) = link.info.units else {
        return Ok(read_factor_group(link).await?.scale());
    };
    let rate = |in_counts: Option<f64>| match in_counts {
        Some(counts) => (counts, Basis::Counts),
        None => (1.0 / 60.0, Basis::Revolutions),
    };
    let rates_hold = match units.rates_require {
        Some((address, value)) => link.read(Slot::at("unit selector", address)).await? == value,
        None => true,
    };
    let awaits_restart = link.node.has_pending_resolution();
    Ok(Scale {
        awaits_restart,
        counts_per_mm: units.mm_per_count.map(f64::recip),
        counts_per_revolution: read_resolution(link, units)
            .await?
            .filter(|_| !awaits_restart),
        mm_per_revolution: None,
        velocity: rates_hold.then(|| rate(units.velocity_in_counts)),
        acceleration: rates_hold.then(|| rate(units.acceleration_in_counts)),
    })
}

async fn read_resolution<H: Host>(link: &Link<H>, units: Units) -> Outcome<Option<f64>> {
    let read = |address| link.read(Slot::at("resolution", address));
    for &source in units.counts_per_revolution {
        let counts = match source {
            Resolution::Fixed(counts) => counts.into(),
            Resolution::Entry(address) => read(address).await? as f64,
            Resolution::Microsteps {
                full_steps,
                exponent,
            } => read(full_steps).await? as f64 * libm::exp2(read(exponent).await? as f64),
            Resolution::FactorGroup => read_factor_group(link)
                .await?
                .counts_per_motor_revolution()
                .unwrap_or(0.0),
        };
        if counts.is_finite() && counts > 0.0 {
            return Ok(Some(counts));
        }
    }
    Ok(None)
}

async fn read_factor_group<H: Host>(link: &Link<H>) -> Outcome<FactorGroup> {
    let read = |index, sub| link.read_optional(Slot::standard("factor", index, sub));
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
