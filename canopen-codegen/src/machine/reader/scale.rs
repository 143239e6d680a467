//! What an axis's description and its keys tell of its units, before there is a node to ask.

use canopen_core::machine::{Amount, StatedAxis};

use crate::commissioning::amounts::Dimension;
use crate::model::{Axis, Description, Resolution};

/// By how much of its size a stated value may be rounded.
const ROUNDING: f64 = 1e-4;

/// What a length is measured in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Basis {
    Counts,
    Mm,
    Revolutions,
}

/// So much of a basis: as a length, in each second, or in each second squared.
pub(super) type Measure = (f64, Basis);

/// `None` for the drive's own units.
pub(super) fn measure(amount: Amount, dimension: Dimension) -> Option<Measure> {
    Some(match amount {
        Amount::DriveUnits(_) => return None,
        Amount::Counts(counts) => (counts, Basis::Counts),
        Amount::Mm(mm) => (mm, Basis::Mm),
        Amount::Revolutions(turns) if dimension == Dimension::Position => {
            (turns, Basis::Revolutions)
        }
        Amount::Revolutions(rpm) => (rpm / 60.0, Basis::Revolutions),
        Amount::Degrees(degrees) => (degrees / 360.0, Basis::Revolutions),
    })
}

/// The key of `axis` that a conversion lacks.
pub(super) type Missing = &'static str;

/// The sizes that are settled.
#[derive(Clone, Copy, Default)]
pub(super) struct Scale {
    counts_per_mm: Option<f64>,
    counts_per_revolution: Option<f64>,
    mm_per_revolution: Option<f64>,
    velocity: Option<Measure>,
    acceleration: Option<Measure>,
}

impl Scale {
    /// What the description alone settles. Rates that depend on an entry count if `rates_hold`.
    pub fn described(axis: &Axis, rates_hold: bool) -> Self {
        let Some(units) = &axis.drive.units else {
            return Self::default();
        };
        let rate = |in_counts: Option<f64>| {
            let unit = in_counts.map_or((1.0 / 60.0, Basis::Revolutions), |counts| {
                (counts, Basis::Counts)
            });
            (rates_hold || units.rates_require.is_none()).then_some(unit)
        };
        Self {
            counts_per_mm: units.mm_per_count.map(f64::recip),
            counts_per_revolution: match units.counts_per_revolution.first() {
                Some(&Resolution::Fixed(counts @ 1..)) => Some(counts.into()),
                _ => None,
            },
            mm_per_revolution: None,
            velocity: rate(units.velocity_in_counts),
            acceleration: rate(units.acceleration_in_counts)
                .filter(|_| axis.drive.ramps_as_times.is_none()),
        }
    }

    /// With the keys of the axis in the places that are open.
    pub fn with(self, stated: &StatedAxis) -> Self {
        let unit = |unit: Option<Amount>, dimension| measure(unit?, dimension);
        Self {
            counts_per_revolution: self.counts_per_revolution.or(stated.counts_per_revolution),
            mm_per_revolution: stated.mm_per_revolution,
            velocity: self
                .velocity
                .or(unit(stated.velocity_unit, Dimension::Velocity)),
            acceleration: self
                .acceleration
                .or(unit(stated.acceleration_unit, Dimension::Acceleration)),
            ..self
        }
    }

    /// The keys that say otherwise than this scale of a description.
    pub fn contradictions(self, stated: &StatedAxis) -> [bool; 3] {
        let differs = |stated: f64, known: f64| (stated - known).abs() > known * ROUNDING;
        let whole = self.with(stated);
        let rate = |unit: Option<Amount>, dimension, known: Option<Measure>| {
            let (size, basis) = known?;
            Some(differs(
                whole.convert(measure(unit?, dimension)?, basis).ok()?,
                size,
            ))
        };
        let counts = stated.counts_per_revolution.zip(self.counts_per_revolution);
        [
            counts.map(|(stated, known)| differs(stated, known)),
            rate(stated.velocity_unit, Dimension::Velocity, self.velocity),
            rate(
                stated.acceleration_unit,
                Dimension::Acceleration,
                self.acceleration,
            ),
        ]
        .map(|found| found == Some(true))
    }

    /// The size of the drive's unit.
    pub fn unit(self, dimension: Dimension) -> Result<Measure, Missing> {
        match dimension {
            Dimension::Position => Ok((1.0, Basis::Counts)),
            Dimension::Velocity => self.velocity.ok_or("velocity_unit"),
            Dimension::Acceleration => self.acceleration.ok_or("acceleration_unit"),
        }
    }

    pub fn convert(self, (value, from): Measure, to: Basis) -> Result<f64, Missing> {
        let travel = self.mm_per_revolution;
        let counts_in = |basis| match basis {
            Basis::Counts => Some(1.0),
            Basis::Mm => self
                .counts_per_mm
                .or_else(|| Some(self.counts_per_revolution? / travel?)),
            Basis::Revolutions => self
                .counts_per_revolution
                .or_else(|| Some(self.counts_per_mm? * travel?)),
        };
        match (from, to, travel, counts_in(from).zip(counts_in(to))) {
            _ if from == to => Ok(value),
            (Basis::Mm, Basis::Revolutions, Some(travel), _) => Ok(value / travel),
            (Basis::Revolutions, Basis::Mm, Some(travel), _) => Ok(value * travel),
            (.., Some((from, to))) => Ok(value * from / to),
            (_, _, None, _)
                if from == Basis::Mm || to == Basis::Mm || self.counts_per_mm.is_some() =>
            {
                Err("mm_per_revolution")
            }
            _ => Err("counts_per_revolution"),
        }
    }
}

/// Whether the axis may be able to convert `amount` once it has read its drive's scale.
pub(super) fn may_convert(
    description: &Description,
    axis: &Axis,
    stated: &StatedAxis,
    amount: Amount,
    dimension: Dimension,
) -> Result<(), Missing> {
    let Some(given) = measure(amount, dimension) else {
        return Ok(());
    };
    let has = |indices: &[u16]| {
        indices
            .iter()
            .any(|index| description.objects.contains_key(&(index + axis.offset)))
    };
    let units = axis.drive.units.as_ref();
    let node_tells = |indices: &[u16]| units.is_none() && has(indices);
    // Any size will do for what the node tells, since only the links count.
    let mut scale = Scale::described(axis, true).with(stated);
    if units.is_some_and(|units| !units.counts_per_revolution.is_empty())
        || node_tells(&[0x608F, 0x6092, 0x60A8])
    {
        scale.counts_per_revolution.get_or_insert(1.0);
    }
    if node_tells(&[0x60A8]) {
        scale.counts_per_mm.get_or_insert(1.0);
    }
    let dimension = match dimension {
        Dimension::Acceleration if axis.drive.ramps_as_times.is_some() => Dimension::Velocity,
        other => other,
    };
    // The velocity mode of inverters has units of its own.
    let is_open = match dimension {
        Dimension::Position => false,
        Dimension::Velocity => node_tells(&[0x6092, 0x60A9]) || has(&[0x6042]),
        Dimension::Acceleration => node_tells(&[0x6092, 0x60AA]) || has(&[0x6042]),
    };
    match scale.unit(dimension) {
        Err(_) if is_open => Ok(()),
        unit => scale.convert(given, unit?.1).map(drop),
    }
}
