//! The scale that a program states, held against the one that is known without it.

use core::fmt;

use super::error::{Contradiction, ScalePart, ScaleSource};
use super::quantities::{Acceleration, Velocity};
use super::scale::{AccelerationUnit, Amount, Basis, Rate, Scale};

/// By how much of its size a stated value may be rounded.
const ROUNDING: f64 = 1e-4;

/// The parts of a drive's scale that the settings give.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct StatedScale {
    pub counts_per_revolution: Option<f64>,
    pub velocity: Option<Velocity>,
    pub acceleration: Option<Acceleration>,
    /// Whether it holds against what the factor objects suggest.
    pub overrides: bool,
    merge: Merge,
}

/// A pointer, so that a program that states no scale does not link the code for one.
#[derive(Clone, Copy)]
struct Merge(Option<fn(&StatedScale, &mut Scale)>);

impl PartialEq for Merge {
    fn eq(&self, other: &Self) -> bool {
        self.0.is_some() == other.0.is_some()
    }
}

impl fmt::Debug for Merge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.is_some().fmt(f)
    }
}

impl StatedScale {
    pub(crate) const NONE: Self = Self {
        counts_per_revolution: None,
        velocity: None,
        acceleration: None,
        overrides: false,
        merge: Merge(None),
    };

    /// To be called before a part is set.
    pub(crate) const fn in_use(&mut self) -> &mut Self {
        self.merge = Merge(Some(Self::merge));
        self
    }

    pub(crate) fn is_valid(&self) -> bool {
        let size = |rate: Rate| rate.amount().map_or(0.0, |(size, _)| size);
        let sizes = [
            self.counts_per_revolution,
            self.velocity.map(|unit| size(unit.into())),
            self.acceleration.map(|unit| size(unit.into())),
        ];
        (sizes.into_iter().flatten()).all(|size| size.is_normal() && size > 0.0)
    }

    pub(crate) fn apply(&self, scale: &mut Scale) {
        if let Some(merge) = self.merge.0 {
            merge(self, scale);
        }
    }

    fn merge(&self, scale: &mut Scale) {
        let mut all = self.fill(scale).into_iter().flatten();
        scale.contradiction = all.find(|one| !(self.overrides && one.is_guess()));
    }

    /// Puts the stated parts into `scale`, and tells which were known to be otherwise. A part
    /// that agrees stays as it is known, which may be more exact.
    pub(crate) fn fill(&self, scale: &mut Scale) -> [Option<Contradiction>; 3] {
        let mut found = [None; 3];
        let [for_counts, for_velocity, for_acceleration] = scale.sources;
        if let Some(stated) = self.counts_per_revolution.filter(|_| !scale.awaits_restart) {
            let known = scale.counts_per_revolution();
            if !known.is_some_and(|known| agree(stated, known)) {
                scale.counts_per_revolution = Some(stated);
                found[0] = known.map(|counts| {
                    let known = (counts, Basis::Counts);
                    Contradiction::new(ScalePart::CountsPerRevolution, for_counts, Some(known))
                });
            }
        }
        if let Some(stated) = self.velocity.and_then(|unit| Rate::from(unit).amount())
            && !scale.is_same(stated, scale.velocity)
        {
            found[1] = scale.velocity.replace(stated).map(|known| {
                Contradiction::new(ScalePart::VelocityUnit, for_velocity, Some(known))
            });
        }
        if let Some(stated) = self.acceleration.and_then(|unit| Rate::from(unit).amount()) {
            let part = ScalePart::AccelerationUnit;
            if scale.acceleration_unit == AccelerationUnit::Time {
                found[2] = Some(Contradiction::new(part, ScaleSource::Description, None));
            } else {
                scale.acceleration_unit = AccelerationUnit::Rate;
                if !scale.is_same(stated, scale.acceleration) {
                    found[2] = scale
                        .acceleration
                        .replace(stated)
                        .map(|known| Contradiction::new(part, for_acceleration, Some(known)));
                }
            }
        }
        found
    }
}

impl Scale {
    fn is_same(&self, stated: Amount, known: Option<Amount>) -> bool {
        known.is_some_and(|(size, basis)| {
            (self.convert(stated, basis)).is_ok_and(|stated| agree(stated, size))
        })
    }
}

fn agree(stated: f64, known: f64) -> bool {
    (stated - known).abs() <= known * ROUNDING
}
