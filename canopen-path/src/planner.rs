//! The planner: segments go in, and the positions of each cycle come out.

use core::array::from_fn;
use core::time::Duration;

use crate::blend::{Blend, Joint};
use crate::curve::{Curve, NOISE};
use crate::limits::{Pace, is_coordinate};
use crate::look_ahead::{LookAhead, Stretch};
use crate::profile::Profile;
use crate::ramp::Motion;
use crate::route::Route;
use crate::segment::Placed;
use crate::{Error, Limits, Segment};

/// What a path is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum State {
    /// It is on its way, or still braking for a pause.
    Moving,
    /// It stands before its end, because of a pause or an override of 0.
    Paused,
    /// It stands at the end of its last segment, and goes on when it gets another.
    AtEnd,
}

/// Where a path is in one cycle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step<const N: usize> {
    /// The target of each axis.
    pub positions: [f64; N],
    /// What the path is doing.
    pub state: State,
    /// The outputs 0 to 31, one bit for each. They start as off.
    pub outputs: u32,
    /// How many segments are behind.
    pub passed: u64,
}

impl<const N: usize> Step<N> {
    /// Whether an output is on.
    pub const fn output(&self, number: u8) -> bool {
        matches!(self.outputs.checked_shr(number as u32), Some(bits) if bits & 1 == 1)
    }
}

/// Plans the motion of `N` axes along lines and arcs.
///
/// It holds up to `AHEAD` segments, or about half as many if they meet at corners, and never goes
/// faster than lets it stop within those. Its size and the time of a call depend on `AHEAD`, and
/// not on the length of the path.
#[derive(Clone, Debug)]
pub struct Planner<const N: usize, const AHEAD: usize = 64> {
    limits: [Limits; N],
    tolerance: f64,
    route: Route<N, AHEAD>,
    ahead: LookAhead<AHEAD>,
    /// It always ends in a motion from which the rest of the path can be kept.
    profile: Profile,
    /// The seconds since the start of the profile, and the motion then.
    time: f64,
    motion: Motion,
    /// Whether the profile was made for another goal than the present one.
    is_outdated: bool,
    share: f64,
    is_paused: bool,
}

impl<const N: usize, const AHEAD: usize> Planner<N, AHEAD> {
    /// A planner that rests at `start`. To round a corner, it leaves the path by up to `tolerance`;
    /// with 0 it stops at every corner.
    pub fn new(start: [f64; N], limits: [Limits; N], tolerance: f64) -> Result<Self, Error> {
        const {
            assert!(
                N > 0 && AHEAD >= 4,
                "a path needs an axis, and room for 4 segments"
            )
        };
        for axis in 0..N {
            let lost = "the start is not a number within 1e15 of 0";
            let lost = (!is_coordinate(start[axis])).then_some(lost);
            if let Some(reason) = limits[axis].flaw().or(lost) {
                return Err(Error::Axis { axis, reason });
            }
        }
        if !(0.0..f64::INFINITY).contains(&tolerance) {
            return Err(Error::Tolerance);
        }
        Ok(Self {
            limits,
            tolerance,
            route: Route::new(start),
            ahead: LookAhead::default(),
            profile: Profile::over(Motion::default()),
            time: 0.0,
            motion: Motion::default(),
            is_outdated: false,
            share: 1.0,
            is_paused: false,
        })
    }

    /// Checks any number of `segments` as if they were added now, and adds none.
    pub fn check(&self, segments: &[Segment<N>]) -> Result<(), Error> {
        self.check_from(self.route.taken(), self.route.end, segments)
            .map(drop)
    }

    /// Checks a part of a path, whose segments count from `first`, and returns where it ends.
    #[doc(hidden)]
    pub fn check_from(
        &self,
        first: u64,
        mut from: [f64; N],
        segments: &[Segment<N>],
    ) -> Result<[f64; N], Error> {
        for (number, segment) in (first..).zip(segments) {
            from = self.place(segment, number, from)?.curve.to;
        }
        Ok(from)
    }

    fn place(&self, given: &Segment<N>, segment: u64, from: [f64; N]) -> Result<Placed<N>, Error> {
        let placed = (given.place(from)).map_err(|reason| Error::Segment { segment, reason })?;
        let length = placed.curve.length;
        for (axis, (low, high)) in placed.curve.extents(0.0, length).into_iter().enumerate() {
            // An axis that stands outside its travel may come back in.
            let (lowest, highest) = self.limits[axis].travel;
            let slack = 10.0 * NOISE * (from[axis].abs() + (high - low));
            let allowed = lowest.min(from[axis]) - slack..=highest.max(from[axis]) + slack;
            if let Some(position) = [low, high].into_iter().find(|end| !allowed.contains(end)) {
                return Err(Error::Travel {
                    segment,
                    axis,
                    position,
                });
            }
        }
        Ok(placed)
    }

    /// Whether [`push`](Self::push) can take a segment now.
    pub fn has_room(&self) -> bool {
        self.route.has_room() && self.ahead.has_room()
    }

    /// Checks a segment and adds it, also while the path moves. If it comes too late to round its
    /// corner, the path stops there.
    pub fn push(&mut self, segment: Segment<N>) -> Result<(), Error> {
        let placed = self.place(&segment, self.route.taken(), self.route.end)?;
        if !self.has_room() {
            return Err(Error::Full);
        }
        let mut blend = Blend::NONE;
        if placed.curve.length > 0.0 {
            let (start, pace) = (self.route.length, self.pace(&placed.curve, placed.speed));
            let end = start + placed.curve.length;
            let from = |start| Stretch::new(start, end, pace, placed.speed);
            match self.round_corner(&placed, pace, from) {
                Some(rounded) => blend = rounded,
                None => {
                    let stretch = from(start).starting_at_rest();
                    self.ahead.extend(&[stretch], !self.motion.is_at_rest());
                }
            }
        }
        self.route.push(&placed, blend);
        Ok(())
    }

    /// Adds segments from the front of `waiting` while there is room, and leaves the rest in it.
    /// For a long path, [`check`](Self::check) it first and call this in every cycle.
    pub fn fill(&mut self, waiting: &mut &[Segment<N>]) -> Result<(), Error> {
        while let Some((first, rest)) = waiting.split_first().filter(|_| self.has_room()) {
            self.push(*first)?;
            *waiting = rest;
        }
        Ok(())
    }

    fn pace(&self, curve: &Curve<N>, speed: f64) -> Pace {
        Pace::within(&self.limits, &from_fn(|axis| curve.shape(axis)), speed)
    }

    /// Leads the path into `next` without a stop, if that can be done. `from` gives its stretch.
    fn round_corner(
        &mut self,
        next: &Placed<N>,
        pace: Pace,
        from: impl Fn(f64) -> Stretch,
    ) -> Option<Blend<N>> {
        let last = self.route.last()?;
        let (joint, given) = (Joint(&last.curve, &next.curve), last.speed.min(next.speed));
        let speed = self.pace(&last.curve, last.speed).speed.min(pace.speed);
        let blend = Blend::new(joint, &self.limits, self.tolerance, speed)?;
        let (start, end) = (
            self.route.length - blend.reach,
            self.route.length + blend.reach,
        );
        // The look-ahead would take so short a stretch for rounding, and drop its pace.
        let is_lost = blend.reach > 0.0 && blend.reach <= 1e-12 * end;
        if is_lost || start < self.motion.distance {
            return None;
        }
        let (mut ahead, is_moving) = (self.ahead.clone(), !self.motion.is_at_rest());
        if blend.reach > 0.0 {
            let rounded = Stretch::new(start, end, blend.pace(joint, &self.limits, given), given);
            ahead.extend(&[rounded, from(end)], is_moving);
        } else {
            ahead.extend(&[from(end)], is_moving);
        }
        let goal = ahead.goal(self.share())?;
        if !is_moving {
            self.begin(Profile::over(self.motion));
        } else if Some(goal) != self.ahead.goal(self.share()) {
            match Profile::plan(self.motion, &goal) {
                Some(profile) => self.begin(profile),
                None if ahead.allows(self.profile.end) => self.is_outdated = true,
                None => return None,
            }
        }
        self.ahead = ahead;
        Some(blend)
    }

    fn begin(&mut self, profile: Profile) {
        (self.profile, self.time, self.is_outdated) = (profile, 0.0, false);
    }

    fn share(&self) -> f64 {
        if self.is_paused { 0.0 } else { self.share }
    }

    /// Moves on by one cycle of this `period`.
    pub fn advance(&mut self, period: Duration) -> Step<N> {
        if self.is_outdated
            && let Some(goal) = self.ahead.goal(self.share())
            && let Some(profile) = Profile::plan(self.motion, &goal)
        {
            self.begin(profile);
        }
        self.time += period.as_secs_f64();
        // Each round but the first leaves a stretch behind, or is the last.
        while self.time >= self.profile.duration() {
            let (start, spare) = (self.profile.end, self.time - self.profile.duration());
            self.ahead.pass(start.distance);
            let goal = self.ahead.goal(self.share());
            let Some(goal) = goal.filter(|goal| goal.speed > 0.0 || !start.is_at_rest()) else {
                self.begin(Profile::over(start));
                break;
            };
            self.begin(Profile::plan_surely(start, &goal));
            self.time = spare;
        }
        self.motion = self.profile.at(self.time);
        self.route.pass(self.motion.distance);
        let shift = self.route.rebase();
        if shift > 0.0 {
            self.ahead.shift(shift);
            self.profile.shift(shift);
            self.motion.distance -= shift;
        }
        self.present()
    }

    /// Where the path is now.
    pub fn present(&self) -> Step<N> {
        let state = match self.motion.is_at_rest() {
            true if self.route.is_passed() => State::AtEnd,
            true if self.share() == 0.0 => State::Paused,
            _ => State::Moving,
        };
        Step {
            positions: self.route.at(self.motion.distance),
            state,
            outputs: self.route.outputs,
            passed: self.route.passed,
        }
    }

    /// Scales every speed by a `share` from 0 to 1. The ramps stay as they are. Less than a
    /// millionth counts as 0.
    pub fn set_override(&mut self, share: f64) -> Result<(), Error> {
        if !(0.0..=1.0).contains(&share) {
            return Err(Error::Override);
        }
        // What rounding leaves of a share would creep for ever, and never count as a pause.
        let share = if share < 1e-6 { 0.0 } else { share };
        self.is_outdated |= share != self.share;
        self.share = share;
        Ok(())
    }

    /// Brakes on the path, and stands until [`resume`](Self::resume).
    pub const fn pause(&mut self) {
        self.is_outdated |= !self.is_paused;
        self.is_paused = true;
    }

    /// Goes on after a pause, also before the path has come to rest.
    pub const fn resume(&mut self) {
        self.is_outdated |= self.is_paused;
        self.is_paused = false;
    }

    /// Takes note that the axes have stopped at the present positions, as drives do when their
    /// targets stay away. The path goes on from rest.
    pub fn restart_from_rest(&mut self) {
        self.motion = Motion::steady(self.motion.distance, 0.0);
        self.begin(Profile::over(self.motion));
    }
}
