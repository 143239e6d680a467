//! The drive's position counter, which wraps at the ends of 607Bh or of its 32 bits.

use super::{CST, CSV, Drive, PT, PV, VL};
use crate::habit::Habit;

/// The ends of a signed counter of 32 bits.
pub(super) const FULL_RANGE: (f64, f64) = (i32::MIN as f64, i32::MAX as f64);

impl Drive {
    fn modulo_range(&self) -> Option<(f64, f64)> {
        (self.settings.position_range).filter(|_| self.has_habit(Habit::Modulo))
    }

    /// The lowest value of the counter and the number of its values, if it wraps.
    fn ring(&self) -> Option<(f64, f64)> {
        let runs_free = matches!(self.inputs.mode, VL | PV | PT | CSV | CST);
        let full = (self.settings.has_plain_targets || runs_free).then_some(FULL_RANGE);
        let (low, high) = self.modulo_range().or(full)?;
        Some((low, high + 1.0 - low))
    }

    /// `counter` as the drive shows it.
    pub(super) fn within_position_range(&self, counter: f64) -> f64 {
        let ring = self.ring();
        ring.map_or(counter, |(low, span)| {
            (counter - low).rem_euclid(span) + low
        })
    }

    /// A counter that runs over goes on from its other end.
    pub(super) fn wrap_counter(&mut self) {
        let counter = (self.mechanics.position - self.zero).round();
        self.zero += counter - self.within_position_range(counter);
    }

    /// Of the machine's positions at which the counter reads `position`, the nearest.
    pub(super) fn nearest_place(&self, position: f64) -> f64 {
        let place = self.zero + position;
        let laps = |span: f64| ((self.demand.position - place) / span).round();
        self.ring()
            .map_or(place, |(_, span)| place + span * laps(span))
    }

    /// Where an absolute target of pp lies, by bits 6 and 7 of 60F2h.
    pub(super) fn absolute_place(&self, position: f64) -> f64 {
        let Some((low, high)) = self.modulo_range() else {
            return self.zero.round() + position;
        };
        let (span, from) = (high + 1.0 - low, self.demand.position.round());
        let place = self.zero.round() + position;
        match self.settings.rotary_option {
            1 => from - (from - place).rem_euclid(span),
            2 => from + (place - from).rem_euclid(span),
            3 => self.nearest_place(position).round(),
            _ => place,
        }
    }
}
