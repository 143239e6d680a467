//! The units of velocity mode (vl), which has factors of its own and counts in rpm without them.

use super::error::{ScaleSource, UnitError};
use super::quantities::Acceleration;
use super::scale::{AccelerationUnit, Basis, Rate, Scale};
use super::stated::StatedScale;

/// The set-point factor 604Bh and the dimension factor 604Ch, each as a numerator and a
/// denominator. A part that is 0 means that the drive has no such factor.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct VlFactors(pub [[i32; 2]; 2]);

impl VlFactors {
    fn ratios(self) -> [Option<f64>; 2] {
        (self.0).map(|[a, b]| (a != 0 && b != 0).then(|| f64::from(a) / f64::from(b)))
    }

    /// The units of the limits and the ramps in one unit of 6042h.
    pub fn set_point(self) -> f64 {
        self.ratios()[0].unwrap_or(1.0)
    }
}

impl Scale {
    /// The same positions, with the rates of vl. `stated` may give those, and so may this scale
    /// if `has_rates`.
    pub(crate) fn for_vl(
        mut self,
        factors: VlFactors,
        stated: &StatedScale,
        has_rates: bool,
    ) -> Self {
        let rpm = factors.ratios().into_iter().flatten().reduce(|a, b| a * b);
        let unit = |rpm: f64| (rpm / 60.0, Basis::Revolutions);
        if !has_rates {
            (self.velocity, self.acceleration) = (rpm.map(unit), None);
            self.sources[1] = ScaleSource::FactorObjects;
        }
        self.acceleration_unit = AccelerationUnit::Rate;
        stated.apply(&mut self);
        let (size, basis) = *self.velocity.get_or_insert(unit(1.0));
        (self.acceleration).get_or_insert(((size / factors.set_point()).abs(), basis));
        self
    }

    /// `ramp` in the drive's units, not rounded.
    pub(crate) fn exact_acceleration(&self, ramp: Acceleration) -> Result<f64, UnitError> {
        match (ramp.into(), self.acceleration) {
            (Rate::Physical(amount), Some((size, basis))) => {
                Ok(self.convert(amount, basis)? / size)
            }
            _ => self.acceleration(ramp).map(|units| units as f64),
        }
    }
}
