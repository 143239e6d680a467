//! Axes that go on past the end of their drive's position counter: rotary tables and conveyors.
//!
//! The counter is a ring. A *total* is a position that has the counter's laps in it, so it is
//! the counter's value plus a whole number of rings.

use core::fmt;

use super::error::{Cause, Outcome};
use super::units::quantities::Position;
use super::units::{Scale, UnitError, nearest};
use crate::Instant;
use crate::linked;

/// Which way a modulo axis turns to its target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Way {
    /// The shorter way, and the positive one where both are equal.
    Shortest,
    /// Toward higher positions.
    Positive,
    /// Toward lower positions.
    Negative,
}

/// After how much an endless axis is at the same place again.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Turn {
    Never,
    Stated(Position),
    /// The length of 607Bh.
    Range,
}

/// What the settings say of an endless axis.
#[derive(Clone, Copy)]
pub struct Endless {
    pub turn: Turn,
    /// Pointers, so that a program with no endless axis does not link the code for one.
    pub rules: &'static Rules,
}

pub struct Rules {
    pub link: fn(),
    pub count: fn(&mut Odometer, Ring, i64, Instant),
    pub turn_start: fn(&Track, i64, u64) -> Outcome<i64>,
    pub route: fn(&Track, &Request) -> Outcome<Route>,
}

impl Endless {
    pub const fn new(turn: Turn) -> Self {
        Self {
            turn,
            rules: &Rules {
                link: linked::use_endless,
                count: Odometer::count,
                turn_start: Track::turn_start,
                route: Track::route,
            },
        }
    }

    pub fn is_valid(&self) -> bool {
        match self.turn {
            Turn::Stated(Position::Counts(counts)) => counts > 0,
            Turn::Stated(
                Position::Mm(size) | Position::Revolutions(size) | Position::Degrees(size),
            ) => size.is_normal() && size > 0.0,
            Turn::Never | Turn::Range => true,
        }
    }
}

impl PartialEq for Endless {
    fn eq(&self, other: &Self) -> bool {
        self.turn == other.turn
    }
}

impl fmt::Debug for Endless {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.turn.fmt(f)
    }
}

/// The values of a position counter, both ends included.
#[derive(Clone, Copy, Debug)]
pub struct Ring(pub i64, pub i64);

impl Ring {
    /// `None` for a counter of 64 bits, which never gets to its end.
    fn len(self) -> Option<i64> {
        self.1.checked_sub(self.0)?.checked_add(1)
    }

    /// The shorter way `from` one position `to` another.
    pub fn way(self, from: i64, to: i64) -> i64 {
        let way = to.saturating_sub(from);
        let Some(len) = self.len() else { return way };
        let forward = way.rem_euclid(len);
        match forward > len / 2 {
            true => forward - len,
            false => forward,
        }
    }

    /// What the counter shows at `total`.
    pub fn wrap(self, total: i64) -> i64 {
        match self.len() {
            Some(len) => self.0 + total.saturating_sub(self.0).rem_euclid(len),
            None => total,
        }
    }

    fn contains(self, position: i64) -> bool {
        (self.0..=self.1).contains(&position)
    }
}

/// How long an axis may still run once its drive has left Operation Enabled, in seconds.
const RUN_OUT: f32 = 10.0;

/// Counts the laps of a position counter, and knows when it may have missed one.
#[derive(Clone, Copy, Debug)]
pub struct Odometer {
    /// The total at the last look, if `has_looked`.
    total: i64,
    seen: Instant,
    /// The most counts a second since the axis last rested, and the most counts in all.
    speed: f32,
    room: f32,
    has_looked: bool,
    /// Whether a lap may have been missed in the present motion. Its arrival would mend that.
    has_gap: bool,
    is_lost: bool,
}

impl Odometer {
    pub const NEW: Self = Self {
        total: 0,
        seen: Instant::ZERO,
        speed: 0.0,
        room: 0.0,
        has_looked: false,
        has_gap: false,
        is_lost: false,
    };

    pub const fn total(&self) -> i64 {
        self.total
    }

    pub const fn has_gap(&self) -> bool {
        self.has_gap
    }

    pub const fn is_sure(&self) -> bool {
        !(self.has_gap || self.is_lost)
    }

    /// Takes a value of the counter.
    fn count(&mut self, ring: Ring, counter: i64, now: Instant) {
        if !core::mem::replace(&mut self.has_looked, true) {
            (self.total, self.seen) = (counter, now);
        }
        let step = ring.way(self.total, counter);
        let reach = (self.speed * (now - self.seen).as_secs_f32()).min(self.room);
        // Half a ring is ambiguous. The rest is a margin for overshoot and for late frames.
        let limit = ring.len().map_or(f32::MAX, |len| len as f32 / 3.0);
        self.has_gap |= self.speed > 0.0 && reach.max(step.unsigned_abs() as f32) > limit;
        (self.total, self.seen) = (self.total.saturating_add(step), now);
    }

    /// Notes a command that moves the axis at `speed`, by `distance` at most.
    pub fn depart(&mut self, speed: f32, distance: f32, now: Instant) {
        if self.speed == 0.0 {
            self.seen = now;
        }
        self.speed = self.speed.max(speed);
        self.room += distance;
    }

    /// Notes that the drive follows no command any more.
    pub fn run_out(&mut self, now: Instant) {
        let time = (now - self.seen).as_secs_f32() + RUN_OUT;
        self.room = self.room.min(self.speed * time);
    }

    /// Notes that the axis stood still at the last look.
    pub const fn rest(&mut self) {
        (self.speed, self.room) = (0.0, 0.0);
    }

    /// Begins a motion whose targets count from the present total, right or wrong.
    pub const fn begin(&mut self) {
        self.is_lost |= core::mem::replace(&mut self.has_gap, false);
    }

    /// Notes that the axis was within half a ring of `total` at the last look.
    pub fn place_near(&mut self, ring: Ring, total: i64) {
        self.total = total.saturating_add(ring.way(total, self.total));
        self.has_gap = false;
    }

    pub const fn trust(&mut self) {
        self.is_lost = false;
    }
}

/// An endless axis, as far as its arithmetic goes.
pub struct Track {
    pub turn: Turn,
    pub ring: Ring,
    pub scale: Scale,
    pub tolerance: u64,
    /// Whether totals have the right number of laps.
    pub is_sure: bool,
}

/// A position in counts, and the part of a count that rounding has left out of it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Exact {
    pub counts: i64,
    pub rest: f64,
}

impl Exact {
    pub fn plus(self, other: Self) -> Result<Self, UnitError> {
        let rest = self.rest + other.rest;
        let carry = i8::from(rest > 0.5) - i8::from(rest < -0.5);
        let counts = self.counts.checked_add(other.counts);
        Ok(Self {
            counts: (counts.and_then(|counts| counts.checked_add(carry.into())))
                .ok_or(UnitError::Overflow)?,
            rest: rest - f64::from(carry),
        })
    }

    fn of(counts: f64) -> Result<Self, UnitError> {
        let rounded = nearest(counts)?;
        Ok(Self {
            counts: rounded,
            rest: counts - rounded as f64,
        })
    }

    fn value(self) -> f64 {
        self.counts as f64 + self.rest
    }
}

/// A move of an endless axis.
pub struct Request {
    /// The total at which it begins.
    pub origin: Exact,
    /// Whether that is the target before, and not a measured position.
    pub is_aimed: bool,
    /// What the counter shows there.
    pub counter: i64,
    /// A total if `is_total`, and else a position as the program counts.
    pub target: Exact,
    pub is_total: bool,
    pub way: Option<Way>,
}

/// Where a move of an endless axis ends.
pub struct Route {
    pub total: Exact,
    /// The counter's value there, if it did not wrap.
    pub unwrapped: i64,
    /// Whether an absolute target could take the axis another way.
    pub crosses: bool,
}

impl Track {
    /// The counts in a turn, if positions repeat. Fails if the place of the axis is not known.
    fn modulo(&self) -> Outcome<Option<f64>> {
        let len = self.ring.len().unwrap_or(i64::MAX) as f64;
        let modulo = match self.turn {
            Turn::Never => None,
            Turn::Stated(size) => Some(self.scale.exact_position(size)?),
            Turn::Range => Some(len),
        };
        if modulo.is_some_and(|counts| counts < 1.0) {
            return Err(Cause::Unsupported("the modulo is less than one count"));
        }
        // The laps do not matter where each is a whole number of turns.
        let divides = |counts: f64| (libm::round(len / counts) * counts - len).abs() < 1e-6;
        match self.is_sure || modulo.is_some_and(divides) {
            true => Ok(modulo),
            false => Err(Cause::CountLost),
        }
    }

    /// The total at which the turn that `total` is in begins, or the next one if that is no more
    /// than `slack` ahead.
    fn turn_start(&self, total: i64, slack: u64) -> Outcome<i64> {
        let Some(modulo) = self.modulo()? else {
            return Ok(0);
        };
        let turns = libm::floor((total as f64 + slack as f64 + 0.499) / modulo);
        Ok(nearest(turns * modulo)?)
    }

    fn route(&self, request: &Request) -> Outcome<Route> {
        let total = match request.is_total {
            true => request.target,
            false => self.total_of(request)?,
        };
        let (ring, counter) = (self.ring, request.counter);
        let from = counter.saturating_add(ring.way(counter, request.origin.counts));
        let unwrapped = from.saturating_add(total.counts.saturating_sub(request.origin.counts));
        // Next to the wrap, the drive may take the axis for being on the other side of it.
        let is_at_wrap = ring.way(counter, ring.0).unsigned_abs() <= self.tolerance;
        Ok(Route {
            total,
            unwrapped,
            crosses: is_at_wrap || !ring.contains(counter) || !ring.contains(unwrapped),
        })
    }

    /// Each target is worked out from the number of its turn, so no rounding adds up.
    fn total_of(&self, request: &Request) -> Outcome<Exact> {
        let Some(modulo) = self.modulo()? else {
            return Ok(request.target);
        };
        let (origin, target) = (request.origin.value(), request.target.value());
        // How far past a place the axis may be, and count as there.
        let slack = match request.is_aimed {
            true => 0.5,
            false => (self.tolerance as f64).min(modulo / 4.0),
        };
        let turns = (origin - target) / modulo;
        let shortest = libm::floor(turns + 0.5 + 1e-9);
        let turns = match request.way {
            Some(Way::Shortest) => shortest,
            Some(Way::Positive) => libm::ceil(turns - slack / modulo),
            Some(Way::Negative) => libm::floor(turns + slack / modulo),
            None if !(0.0..modulo).contains(&target) => {
                return Err(Cause::Unsupported(
                    "the target is outside the modulo: `rotate_to` and `move_by` cross the wrap",
                ));
            }
            // At the wrap, a measured position may show either end of the turn.
            None if !request.is_aimed
                && (libm::round(origin / modulo) * modulo - origin).abs() <= slack
                && libm::round(origin / modulo) * modulo > origin =>
            {
                shortest
            }
            None => libm::floor((origin + 1e-3) / modulo),
        };
        let total = Exact::of(turns * modulo + target)?;
        let is_against = match request.way {
            Some(Way::Positive) => total.counts < request.origin.counts,
            Some(Way::Negative) => total.counts > request.origin.counts,
            _ => false,
        };
        Ok(if is_against { request.origin } else { total })
    }
}
