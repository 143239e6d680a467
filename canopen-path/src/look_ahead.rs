//! How fast the path ahead may be taken, so that it can always stop at its end.

use heapless::Deque;

use crate::limits::Pace;
use crate::profile::Goal;
use crate::ramp::{Motion, entry_speed};

/// The acceleration is 0 between two stretches. So parts of the path are joined into one, at the
/// lower pace, while their speeds and their ramps differ by no more than these factors.
const SPEED_SPREAD: f64 = 1.1;
const RAMP_SPREAD: f64 = 1.5;
const SAME: f64 = 1.0 + 1e-10;

/// A part of the path with one pace.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    start: f64,
    end: f64,
    pace: Pace,
    /// The highest pace of the parts that were joined.
    best: Pace,
    /// The speed that the program gave.
    given: f64,
    starts_at_rest: bool,
    /// The highest safe speed at its start, once that is known.
    entry: Option<f64>,
}

impl Stretch {
    pub const fn new(start: f64, end: f64, pace: Pace, given: f64) -> Self {
        Self {
            start,
            end,
            pace,
            best: pace,
            given,
            starts_at_rest: false,
            entry: None,
        }
    }

    pub const fn starting_at_rest(mut self) -> Self {
        self.starts_at_rest = true;
        self
    }

    /// Takes in `next` if they are alike. A stretch that is under way must keep its pace.
    fn join(&mut self, next: &Self, is_under_way: bool) -> bool {
        let keeps_pace = self.pace.is_within(next.pace, SAME, SAME);
        let pace = match keeps_pace {
            true => self.pace,
            false => self.pace.combine(next.pace, f64::min),
        };
        let best = self.best.combine(next.pace, f64::max);
        let joins = !next.starts_at_rest
            && next.given == self.given
            && (keeps_pace || !is_under_way)
            && best.is_within(pace, SPEED_SPREAD, RAMP_SPREAD);
        if joins {
            (self.end, self.pace, self.best, self.entry) = (next.end, pace, best, None);
        }
        joins
    }
}

/// The stretch under way, and those after it.
#[derive(Clone, Debug, Default)]
pub struct LookAhead<const AHEAD: usize>(Deque<Stretch, AHEAD>);

impl<const AHEAD: usize> LookAhead<AHEAD> {
    /// Whether it can take a blend and a curve.
    pub fn has_room(&self) -> bool {
        self.0.len() + 2 <= AHEAD
    }

    /// Adds `stretches`, of which the first may replace the end of the path so far.
    pub fn extend(&mut self, stretches: &[Stretch], is_moving: bool) {
        for stretch in stretches {
            let (mut stretch, is_first) = (*stretch, self.0.len() == 1);
            if let Some(last) = self.0.back_mut() {
                (last.end, last.entry) = (stretch.start, None);
                if !is_first && last.end - last.start <= 1e-12 * last.end.abs() {
                    stretch.starts_at_rest |= last.starts_at_rest;
                    self.0.pop_back();
                }
            }
            let is_under_way = is_moving && self.0.len() == 1;
            if let Some(last) = self.0.back_mut() {
                stretch.start = last.end;
                if last.join(&stretch, is_under_way) {
                    continue;
                }
            }
            // `has_room` has seen to it.
            self.0.push_back(stretch).ok();
        }
        self.update_entries();
    }

    /// From the end backward, as far as anything changes.
    fn update_entries(&mut self) {
        let (mut exit, mut exit_is_new) = (0.0, true);
        for stretch in self.0.iter_mut().rev() {
            if !exit_is_new && stretch.entry.is_some() {
                break;
            }
            exit = match stretch.starts_at_rest {
                true => 0.0,
                false => entry_speed(stretch.end - stretch.start, exit, stretch.pace),
            };
            exit_is_new = stretch.entry.replace(exit) != Some(exit);
        }
    }

    /// What the stretch under way asks for, at a `share` of the full speed.
    pub fn goal(&self, share: f64) -> Option<Goal> {
        let mut stretches = self.0.iter();
        let Stretch { end, pace, .. } = *stretches.next()?;
        let (entry, next_speed) = (stretches.next()).map_or((0.0, 0.0), |next| {
            (next.entry.unwrap_or(0.0), next.pace.speed)
        });
        Some(Goal {
            end,
            pace,
            safe_exit: entry.min(pace.speed),
            speed: share * pace.speed,
            exit: entry.min(share * pace.speed.min(next_speed)),
        })
    }

    /// Whether the path can be kept from a steady `motion` in the stretch under way.
    pub fn allows(&self, motion: Motion) -> bool {
        self.goal(1.0).is_some_and(|goal| {
            let length = goal.end - motion.distance;
            length >= 0.0 && motion.speed <= entry_speed(length, goal.safe_exit, goal.pace)
        })
    }

    /// Drops what ends at or before `distance`.
    pub fn pass(&mut self, distance: f64) {
        while self.0.front().is_some_and(|first| first.end <= distance) {
            self.0.pop_front();
        }
    }

    pub fn shift(&mut self, distance: f64) {
        for stretch in &mut self.0 {
            stretch.start -= distance;
            stretch.end -= distance;
        }
    }
}
