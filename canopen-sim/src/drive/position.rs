//! Profile position mode: the set-point handshake and a buffer of one.

use canopen_codegen::model::{Event, Quirk};

use super::inputs::control;
use super::ramp::{Motion, Profile};
use super::{Drive, PP};
use crate::alarm::Cause;
use crate::habit::{Habit, habit_value};

#[derive(Clone, Copy)]
struct SetPoint {
    target: f64,
    profile: Profile,
    /// Whether a software limit cut it short.
    clipped: bool,
}

#[derive(Default)]
pub(super) struct Positioning {
    current: Option<SetPoint>,
    next: Option<SetPoint>,
    pub acknowledged: bool,
    /// Whether the last move ended at a software limit.
    pub clipped: bool,
    /// Whether a limit switch ended the last move.
    missed: bool,
    /// Whether a move ended in this cycle, so that the next may start in the one after.
    just_arrived: bool,
    /// Seconds that the axis has rested inside the position window.
    settled_for: Option<f64>,
    /// Seconds until a drive that starts late shows any sign of the move.
    starts_in: f64,
}

impl Positioning {
    pub fn at(motion: Motion) -> Self {
        Self {
            settled_for: (motion.velocity == 0.0).then_some(f64::INFINITY),
            ..Self::default()
        }
    }

    pub fn is_under_way(&self) -> bool {
        self.current.is_some()
    }

    pub fn abandon(&mut self) {
        self.missed |= self.current.take().is_some();
        self.next = None;
    }
}

impl Drive {
    /// Acts on the controlword, of which the bits in `rose` have just been set.
    pub(super) fn command_position(&mut self, rose: u16) {
        if rose & control::HALT != 0 && self.has(Quirk::HaltDropsSetPoint) {
            self.positioning.current = None;
            self.positioning.next = None;
        }
        if rose & control::START != 0 && self.may_position() && !self.fault_on(Event::SetPoint) {
            self.take_set_point();
        }
        self.release_acknowledgement();
    }

    /// Faults if the drive must be homed first.
    pub(super) fn may_position(&mut self) -> bool {
        let allowed = self.homed || !self.settings.homing_required;
        if !allowed {
            self.fault_for(Cause::NotHomed);
        }
        allowed
    }

    fn take_set_point(&mut self) {
        let at_once = self.positioning.current.is_none()
            || self.inputs.has(control::IMMEDIATELY) && !self.has(Quirk::NoChangeImmediately);
        if !at_once && self.has_habit(Habit::DropsQueuedSetPoints) {
            self.positioning.acknowledged = true;
            return;
        }
        if !at_once && self.positioning.next.is_some() && !self.has(Quirk::QueueOverwrites) {
            return;
        }
        let preceding = self.positioning.next.or(self.positioning.current);
        let origin = match (self.settings.relative_option, preceding) {
            (0, Some(preceding)) => preceding.target,
            (2, _) => self.mechanics.position + self.jitter,
            _ => self.demand.position,
        };
        let wanted = match self.inputs.has(control::RELATIVE) {
            true => origin.round() + self.inputs.position as f64,
            false => self.absolute_place(self.inputs.position as f64),
        };
        let wanted = wanted + habit_value!(self.habits, SettlesOff).map_or(0.0, f64::from);
        let target = self.within_software_limits(wanted);
        let settings = &self.settings;
        let set_point = Some(SetPoint {
            target,
            clipped: target != wanted,
            profile: Profile {
                speed: settings.profile_speed.min(settings.speed_limit),
                acceleration: settings.acceleration,
                deceleration: settings.deceleration,
            },
        });
        let (current, next) = match at_once {
            true => (set_point, None),
            false => (self.positioning.current, set_point),
        };
        let starts_in = match habit_value!(self.habits, LateStart) {
            Some(time) if self.positioning.current.is_none() => time.as_secs_f64(),
            _ => self.positioning.starts_in,
        };
        self.positioning = Positioning {
            starts_in,
            current,
            next,
            acknowledged: true,
            ..Positioning::default()
        };
        self.accepted_set_points += 1;
    }

    /// Bit 12 falls once bit 4 has fallen and there is room for another set-point.
    fn release_acknowledgement(&mut self) {
        let room = self.positioning.next.is_none() || self.has(Quirk::QueueOverwrites);
        if room && !self.inputs.has(control::START) {
            self.positioning.acknowledged = false;
        }
    }

    pub(super) fn run_position(&mut self, dt: f64) {
        self.positioning.starts_in = (self.positioning.starts_in - dt).max(0.0);
        match self.positioning.current {
            _ if self.inputs.has(control::HALT) => self.halt(dt),
            None => self.demand.brake(self.settings.deceleration, dt),
            Some(_) if self.positioning.starts_in > 0.0 => {
                self.demand.brake(self.settings.deceleration, dt);
            }
            Some(set_point) => {
                self.positioning.clipped = set_point.clipped;
                if self.demand.travel(set_point.target, set_point.profile, dt) {
                    self.positioning.current = self.positioning.next.take();
                    self.positioning.just_arrived = true;
                }
            }
        }
        if self.positioning.acknowledged {
            self.release_acknowledgement();
        }
    }

    pub(super) fn halt(&mut self, dt: f64) {
        self.demand
            .brake(self.ramp_for(self.settings.halt_option), dt);
    }

    /// Times the position window, and tells whether the next cycle has more to do.
    pub(super) fn watch_target(&mut self, dt: f64) -> bool {
        if self.inputs.mode != PP {
            return false;
        }
        let (window, time) = self.settings.position_window.unwrap_or_default();
        let positioning = &mut self.positioning;
        let inside = positioning.current.is_none()
            && self.demand.velocity == 0.0
            && (self.demand.position - self.mechanics.position).abs() <= window;
        positioning.settled_for = inside.then(|| positioning.settled_for.map_or(0.0, |t| t + dt));
        std::mem::take(&mut positioning.just_arrived)
            || positioning.starts_in > 0.0
            || positioning
                .settled_for
                .is_some_and(|settled| settled < time)
    }

    pub(super) fn position_reached(&self) -> bool {
        let Some((_, time)) = self.settings.position_window else {
            return false;
        };
        if self.inputs.has(control::HALT) || self.positioning.starts_in > 0.0 {
            return self.demand.velocity == 0.0;
        }
        let positioning = &self.positioning;
        !positioning.missed
            && positioning
                .settled_for
                .is_some_and(|settled| settled >= time)
    }
}
