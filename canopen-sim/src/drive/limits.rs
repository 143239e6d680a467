//! What holds an axis back: software limits, limit switches and the following error window.

use canopen_codegen::model::Quirk;

use super::ramp::Motion;
use super::{CST, Drive, HM, PT, Report};
use crate::alarm::{Alarm, Cause};
use crate::habit::Habit;

impl Drive {
    /// The allowed position nearest to `position`.
    pub(super) fn within_software_limits(&self, position: f64) -> f64 {
        match self.settings.software_limits {
            Some((low, high)) if self.homed || !self.has(Quirk::SoftwareLimitsNeedHoming) => {
                position.max(self.zero + low).min(self.zero + high)
            }
            _ => position,
        }
    }

    pub(super) fn limit_input_is_on(&self, direction: f64) -> bool {
        self.settings.limit_inputs[usize::from(direction > 0.0)]
    }

    /// Whether the limit input at the end that `direction` leads to reads as tripped.
    pub(super) fn limit_tripped(&self, direction: f64) -> bool {
        self.limit_input_is_on(direction)
            && match self.mechanics.limit_switches {
                Some((_, high)) if direction > 0.0 => self.mechanics.position > high,
                Some((low, _)) => self.mechanics.position < low,
                None => self.axis.drive.limit_switches_off.is_some(),
            }
    }

    /// Turns this cycle's step into a quick stop if it leads further into a limit switch.
    pub(super) fn respect_limit_switches(&mut self, before: Motion, dt: f64) {
        let step = self.demand.position - before.position;
        if step == 0.0 || self.is_homing() {
            return;
        }
        if !self.limit_tripped(step) {
            if std::mem::take(&mut self.limit_reported) {
                self.reports.push(Report::LimitLeft);
            }
            return;
        }
        // The end of a homing run may still be braking inside the switch.
        if self.inputs.mode == HM {
            return;
        }
        self.demand = before;
        self.demand.brake(self.settings.quick_stop_deceleration, dt);
        self.positioning.abandon();
        self.limited = true;
        if !std::mem::replace(&mut self.limit_reported, true) {
            let cause = match step > 0.0 {
                true => Cause::PositiveLimit,
                false => Cause::NegativeLimit,
            };
            let alarm = Alarm::for_cause(&self.description, cause);
            self.reports.push(Report::Limit(alarm));
        }
    }

    /// Faults on a following error that lasts, and tells whether one is being timed.
    pub(super) fn watch_following_error(&mut self, dt: f64) -> bool {
        if self.has_habit(Habit::PushesWhenBlocked) && self.inputs.mode != HM {
            self.following_error = self.mechanics.blocked;
            if self.mechanics.blocked {
                self.demand = self.mechanics.motion();
            }
            return self.mechanics.blocked;
        }
        let error = (self.demand.position - self.mechanics.position).abs();
        let watched = self.is_running() && !matches!(self.inputs.mode, PT | CST);
        if !watched || error <= self.settings.following_window {
            self.lagging_for = None;
            return false;
        }
        let time = self.lagging_for.map_or(0.0, |time| time + dt);
        self.lagging_for = Some(time);
        if time >= self.settings.following_time {
            self.following_error = true;
            self.fault_for(Cause::FollowingError);
        }
        true
    }
}
