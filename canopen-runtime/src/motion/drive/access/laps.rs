//! Following an endless axis over the laps of its drive's position counter.
//!
//! On any other axis a total is the counter's value, and nothing here has an effect.

use super::{Drive, Pace};
use crate::host::Host;
use crate::linked;
use crate::motion::drive::objects;
use crate::motion::endless::{Endless, Exact, Odometer, Request, Ring, Route, Track, Turn};
use crate::motion::error::{Cause, Outcome};

/// No motor turns faster, in revolutions a second.
const TOP_SPEED: f64 = 200.0;

/// The counts in a revolution of the finest encoders, for a drive that does not tell its own.
const FINEST: f64 = 8_388_608.0;

/// What an axis remembers from one move to the next.
#[derive(Clone, Copy, Debug, Default)]
pub struct Aim {
    pub target: Exact,
    /// Whether the drive was given a distance.
    pub is_distance: bool,
}

impl<H: Host> Drive<H> {
    #[inline(always)]
    pub fn is_endless(&self) -> bool {
        linked::endless() && self.settings.endless.is_some()
    }

    /// The range of the position counter, if the axis may get to its ends.
    pub fn ring(&self) -> Option<Ring> {
        let (min, max) = match self.parameters.position_range {
            None if self.is_endless() => objects::POSITION.find(self.info)?.type_range(),
            range => range?,
        };
        Some(Ring(min, max))
    }

    /// What the counter shows at `total`.
    pub fn wrapped(&self, total: i64) -> i64 {
        match self.is_endless() {
            true => self.ring().map_or(total, |ring| ring.wrap(total)),
            false => total,
        }
    }

    pub const fn aim(&self) -> Aim {
        self.aim
    }

    pub const fn set_aim(&mut self, aim: Aim) {
        self.aim = aim;
    }

    pub const fn odometer(&mut self) -> &mut Odometer {
        &mut self.odometer
    }

    /// Takes a value of the counter, and gives the total.
    pub fn count(&mut self, counter: i64) -> i64 {
        let Some((endless, ring)) =
            (self.settings.endless.filter(|_| linked::endless())).zip(self.ring())
        else {
            return counter;
        };
        let now = self.now();
        (endless.rules.count)(&mut self.odometer, ring, counter, now);
        self.odometer.total()
    }

    /// Reads the counter of an endless axis.
    pub async fn keep_count(&mut self) -> Outcome {
        if self.is_endless() {
            let counter = self.fresh(objects::POSITION).await?;
            self.count(counter);
        }
        Ok(())
    }

    /// Notes that the axis was within half a ring of `total` at the last count.
    pub fn place_near(&mut self, total: i64) {
        if self.is_endless()
            && let Some(ring) = self.ring()
        {
            self.odometer.place_near(ring, total);
        }
    }

    /// Notes that the axis is about to move at `pace`.
    pub fn depart(&mut self, pace: &Pace) {
        if self.is_endless() {
            let turn = self.scale().counts_per_revolution().unwrap_or(FINEST);
            let speed = pace.counts_per_s.unwrap_or(TOP_SPEED * turn);
            let distance = pace.distance.map_or(f32::INFINITY, |way| way as f32);
            let now = self.now();
            self.odometer.depart(speed as f32, distance, now);
        }
    }

    fn track(&self) -> Option<(Endless, Track)> {
        let endless = self.settings.endless.filter(|_| linked::endless())?;
        let track = Track {
            turn: endless.turn,
            ring: self.ring()?,
            scale: self.scale(),
            tolerance: self.tolerance(),
            is_sure: self.odometer.is_sure(),
        };
        Some((endless, track))
    }

    /// What to take from `total` for the position that the program sees. The next turn begins
    /// `slack` counts early.
    pub fn turn_start(&self, total: i64, slack: u64) -> Outcome<i64> {
        match self.track() {
            Some((endless, track)) => (endless.rules.turn_start)(&track, total, slack),
            None => Ok(0),
        }
    }

    /// Takes a value of the counter, and gives the position that the program sees.
    pub fn shown(&mut self, counter: i64) -> Outcome<i64> {
        let total = self.count(counter);
        Ok(total.saturating_sub(self.turn_start(total, 0)?))
    }

    /// Where a move ends, if the axis is endless.
    pub fn route_of(&self, request: &Request) -> Outcome<Option<Route>> {
        let track = self.track();
        let route = track.map(|(endless, track)| (endless.rules.route)(&track, request));
        route.transpose()
    }

    /// Makes sure that the axis has a modulo. Where none is stated, it may be the drive's.
    pub fn need_modulo(&mut self) -> Outcome {
        match (self.settings.endless, self.parameters.position_range) {
            (Some(endless), _) if endless.turn != Turn::Never => {}
            // Any other range is often only the counter's own, and no turn of the machine.
            (None, Some((0, _))) if self.settings.limits.travel.is_none() => {
                linked::use_endless();
                self.settings.endless = Some(Endless::new(Turn::Range));
            }
            _ => {
                return Err(Cause::Unsupported(
                    "the axis has no modulo: state it with `AxisSettings::with_modulo`",
                ));
            }
        }
        Ok(())
    }
}
