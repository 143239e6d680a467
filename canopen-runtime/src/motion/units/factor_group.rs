//! The scale that a drive's factor objects give.
//!
//! Vendors read these objects in different ways. Where two readings would differ, the scale
//! stays unknown, so that a physical unit is refused rather than converted wrongly.

use super::error::ScaleSource;
use super::scale::{AccelerationUnit, Amount, Basis, Scale};

/// The factor objects' values on a node; `None` for each that it lacks.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FactorGroup {
    /// 608Fh: increments in a motor revolution.
    pub encoder: Option<f64>,
    /// 6091h: motor revolutions in a shaft revolution.
    pub gear: Option<f64>,
    /// 6092h: position units in a shaft revolution.
    pub feed: Option<f64>,
    /// 6093h: increments in a position unit.
    pub position_factor: Option<f64>,
    /// Whether 6094h, 6096h, 608Bh or 608Ch changes the velocity unit.
    pub velocity_scaled: bool,
    /// Whether 6097h, 608Dh or 608Eh changes the acceleration unit.
    pub acceleration_scaled: bool,
    /// 60A8h, 60A9h and 60AAh.
    pub si_units: [Option<u32>; 3],
}

impl FactorGroup {
    pub(crate) fn scale(&self) -> Scale {
        let [position, velocity, acceleration] = self.si_units.map(|unit| unit.filter(|&u| u != 0));
        let source = |unit: Option<u32>| match unit {
            Some(_) => ScaleSource::SiUnits,
            None => ScaleSource::FactorObjects,
        };
        let mut scale = Scale {
            sources: [position, velocity, acceleration].map(source),
            ..Scale::default()
        };
        match position.map(|unit| si_unit(unit, 0)) {
            Some(Some((size, Basis::Mm))) => scale.counts_per_mm = Some(size.recip()),
            Some(Some((size, Basis::Revolutions))) => {
                scale.counts_per_revolution = Some(size.recip())
            }
            Some(Some((1.0, Basis::Counts))) | None => {
                scale.sources[0] = ScaleSource::FactorObjects;
                scale.counts_per_revolution = self.counts_per_revolution()
            }
            Some(_) => {}
        }
        // With a feed constant and no word on units, rates are in position units and seconds.
        let plain = (self.feed.is_some_and(|feed| feed != 1.0)
            && position.is_none()
            && velocity.is_none()
            && !self.velocity_scaled)
            .then_some((1.0, Basis::Counts));
        scale.velocity = velocity
            .map_or(plain, |unit| si_unit(unit, 1))
            .filter(|_| !self.velocity_scaled);
        scale.acceleration = acceleration
            .map_or(plain, |unit| si_unit(unit, 2))
            .filter(|_| !self.acceleration_scaled);
        if acceleration.is_some_and(|unit| si_unit(unit, 2).is_some()) {
            scale.acceleration_unit = AccelerationUnit::Rate;
        }
        scale
    }

    /// Whether a position unit may be something else than an increment of the encoder.
    pub(crate) fn scales_positions(&self) -> bool {
        let is_increments = |unit| unit == 0 || si_unit(unit, 0) == Some((1.0, Basis::Counts));
        let increments = self
            .encoder
            .map(|encoder| encoder * self.gear.unwrap_or(1.0));
        self.position_factor.is_some_and(|factor| factor != 1.0)
            || !self.si_units[0].is_none_or(is_increments)
            || increments
                .zip(self.feed)
                .is_some_and(|(increments, feed)| increments != feed)
    }

    /// With a gear, drives agree on this only while the feed constant is the encoder's resolution.
    pub(crate) fn counts_per_motor_revolution(&self) -> Option<f64> {
        let gear = self.gear.unwrap_or(1.0);
        let counts = self.counts_per_revolution()? / gear;
        (gear == 1.0 || self.feed == self.encoder).then_some(counts)
    }

    /// Of the shaft behind the gear.
    fn counts_per_revolution(&self) -> Option<f64> {
        let gear = self.gear.unwrap_or(1.0);
        let counts = match (self.position_factor, self.feed) {
            (None, Some(feed)) => Some(feed),
            (None, None) => self.encoder.filter(|_| gear == 1.0),
            (Some(factor), feed) => {
                let counts = self.encoder? * gear / factor;
                feed.is_none_or(|feed| (feed - counts).abs() <= counts * 1e-6)
                    .then_some(counts)
            }
        };
        // To some drives 1 means that positions are in revolutions, to others in increments.
        counts.filter(|&counts| counts != 1.0)
    }
}

/// Decodes a unit of CiA 303-2 (prefix, numerator, denominator) that is a length over seconds
/// to the power `order`.
fn si_unit(unit: u32, order: u8) -> Option<Amount> {
    let [prefix, numerator, denominator, _] = unit.to_be_bytes();
    let (size, basis, numerator_order) = match numerator {
        0x01 => (1000.0, Basis::Mm, 0),
        0x10 => (1.0 / core::f64::consts::TAU, Basis::Revolutions, 0),
        0x41 => (1.0 / 360.0, Basis::Revolutions, 0),
        0xB4 => (1.0, Basis::Revolutions, 0),
        0xB5 => (1.0, Basis::Counts, 0),
        // A vendor's code for rpm, seen over seconds as an acceleration.
        0xC0 if order == 2 && denominator == 0x03 => (1.0 / 60.0, Basis::Revolutions, 1),
        _ => return None,
    };
    let (seconds, denominator_order) = match denominator {
        0x00 => (1.0, 0),
        0x03 => (1.0, 1),
        0x47 => (60.0, 1),
        0x57 => (1.0, 2),
        _ => return None,
    };
    let prefix = Some(prefix.cast_signed()).filter(|power| (-18..=18).contains(power))?;
    // Exact up to 10¹⁸, and without the kilobytes of `exp10`.
    let power = (0..prefix.unsigned_abs()).fold(1.0, |power: f64, _| power * 10.0);
    let factor = if prefix < 0 { power.recip() } else { power };
    (numerator_order + denominator_order == order).then(|| (size * factor / seconds, basis))
}

#[cfg(test)]
mod tests {
    use super::super::quantities::*;
    use super::*;

    #[test]
    fn a_feed_constant_gives_position_units_and_seconds() {
        let scale = FactorGroup {
            feed: Some(3600.0),
            ..Default::default()
        }
        .scale();
        assert_eq!(scale.position(degrees(90.0)), Ok(900));
        assert_eq!(scale.velocity(rpm(60.0)), Ok(3600));
        assert_eq!(scale.acceleration(rpm_per_s(60.0)), Ok(3600));
    }

    #[test]
    fn si_units_win_over_the_feed_constant() {
        let si_units = [Some(0xFF41_0000), Some(0x00B4_4700), Some(0x00C0_0300)];
        let scale = FactorGroup {
            feed: Some(1.0),
            si_units,
            ..Default::default()
        }
        .scale();
        assert_eq!(scale.position(revolutions(1.0)), Ok(3600));
        assert_eq!(scale.velocity(rpm(500.0)), Ok(500));
        assert_eq!(scale.acceleration(rpm_per_s(200.0)), Ok(200));

        let si_units = [Some(0xFA01_0000), Some(0xFD01_0300), Some(0xFD01_5700)];
        let scale = FactorGroup {
            si_units,
            ..Default::default()
        }
        .scale();
        assert_eq!(scale.position(mm(1.5)), Ok(1500));
        assert_eq!(scale.velocity(mm_per_s(20.0)), Ok(20));
        assert_eq!(scale.acceleration(mm_per_s2(30.0)), Ok(30));
    }

    #[test]
    fn what_is_ambiguous_stays_unknown() {
        let encoder = FactorGroup {
            encoder: Some(4096.0),
            ..Default::default()
        };
        assert_eq!(encoder.scale().position(revolutions(1.0)), Ok(4096));
        assert_eq!(encoder.scale().velocity, None);
        assert_eq!(
            FactorGroup {
                gear: Some(5.0),
                ..encoder
            }
            .counts_per_revolution(),
            None
        );
        let disagree = FactorGroup {
            position_factor: Some(1.0),
            feed: Some(360.0),
            ..encoder
        };
        assert_eq!(disagree.counts_per_revolution(), None);
        let unset = FactorGroup {
            encoder: Some(1.0),
            position_factor: Some(1.0),
            ..encoder
        };
        assert_eq!(unset.counts_per_revolution(), None);
        let scaled = FactorGroup {
            feed: Some(360.0),
            velocity_scaled: true,
            ..encoder
        }
        .scale();
        assert_eq!((scaled.velocity, scaled.acceleration), (None, None));
    }
}
