//! Conversion between a device's numbers and physical values.

use super::{Number, Representation, Scalar, ValueError};

/// What one step of an entry's value stands for: 0.1 for an entry in tenths of a volt.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unit {
    /// The unit of the physical value, such as `V` or `rpm`.
    pub symbol: &'static str,
    /// The physical value of a raw 1.
    pub scale: f64,
}

impl Unit {
    /// A unit in which a raw 1 is `scale` of `symbol`.
    pub const fn new(symbol: &'static str, scale: f64) -> Self {
        Self { symbol, scale }
    }

    /// The physical value of `raw`.
    pub fn to_physical<T: Scalar>(self, raw: T) -> f64 {
        let raw = raw.to_number().to_f64();
        match self.steps_per_unit() {
            Some(steps) => raw / steps,
            None => raw * self.scale,
        }
    }

    /// The raw value nearest to `physical`. A value that `T` cannot hold is an error.
    pub fn to_raw<T: Scalar>(self, physical: f64) -> Result<T, ValueError> {
        let exact = match self.steps_per_unit() {
            Some(steps) => physical * steps,
            None => physical / self.scale,
        };
        if !exact.is_finite() {
            return Err(ValueError::NotFinite);
        }
        let raw = libm::round(exact);
        let span = libm::ldexp(1.0, T::BITS.into());
        let wire = match T::REPRESENTATION {
            Representation::Unsigned => (0.0..span).contains(&raw).then_some(raw as u64),
            Representation::Signed => {
                let range = -span / 2.0..span / 2.0;
                range.contains(&raw).then_some(raw as i64 as u64)
            }
            Representation::Real if T::BITS == 32 => {
                let single = exact as f32;
                single.is_finite().then_some(single.to_bits().into())
            }
            Representation::Real => Some(exact.to_bits()),
        };
        wire.map(T::from_wire).ok_or(ValueError::DoesNotFit {
            value: Number::Real(raw),
            bits: T::BITS,
        })
    }

    /// 10 for a scale of 0.1: dividing by it gives 0.3 where multiplying gives 0.30000000000000004.
    fn steps_per_unit(self) -> Option<f64> {
        let steps = libm::round(1.0 / self.scale);
        (steps.is_finite() && steps > 1.0 && 1.0 / steps == self.scale).then_some(steps)
    }
}
