//! Homing mode.

use canopen_codegen::model::Quirk;
use canopen_runtime::cia402::State;

use super::habits::Timer;
use super::homing_method::{Edge, Method};
use super::inputs::control;
use super::ramp::Profile;
use super::{Drive, HomeSwitch};
use crate::habit::habit_value;

/// Seconds of searching to a switch or block that no test has placed.
const IMPLIED_SEARCH_TIME: f64 = 0.3;

/// The outcome stays until the next start, also over changes of mode and state.
#[derive(Clone, Copy, Default)]
pub(super) enum Homing {
    #[default]
    NotStarted,
    Running(Run),
    Attained,
    Failed,
}

#[derive(Clone, Copy)]
pub(super) struct Run {
    phase: Phase,
    /// Where a switch or block begins that no test has placed.
    implied_at: f64,
    /// How wide such a home switch is.
    implied_width: f64,
    /// Whether the switch was active in the last cycle.
    was_active: bool,
    /// Seconds since the start.
    elapsed: f64,
}

#[derive(Clone, Copy)]
enum Phase {
    /// Fast in this direction until the switch is active.
    Search(Edge, f64),
    /// Out of the switch, against the final direction.
    BackOff(Edge),
    /// Slowly over the edge.
    Cross(Edge),
    Push(f64),
    /// To the home position that has been found.
    Settle(f64),
}

impl Drive {
    pub(super) fn is_homing(&self) -> bool {
        matches!(self.homing, Homing::Running(_))
    }

    pub(super) fn interrupt_homing(&mut self) {
        self.timers.homing = Timer::default();
        if self.is_homing() {
            self.homing = Homing::NotStarted;
        }
    }

    pub(super) fn homing_is_halted(&self) -> bool {
        self.inputs.has(control::HALT) && !self.has(Quirk::NoHaltInHoming)
    }

    pub(super) fn command_homing(&mut self, start: bool) {
        if start && habit_value!(self.habits, LateStart).is_some() {
            self.timers.homing.start(self.clock);
        } else if start {
            self.start_homing();
        } else if !self.inputs.has(control::START) {
            self.interrupt_homing();
        } else if self.is_homing()
            && self.inputs.events.position_by_sdo
            && self.has(Quirk::TargetWriteEndsHoming)
        {
            self.take_home(self.inputs.position as f64);
        }
    }

    pub(super) fn start_homing(&mut self) {
        self.homing_method = self.settings.homing_method;
        let method = Method::from_number(self.homing_method, &self.axis.drive);
        let faulty = matches!(self.state, State::Fault | State::FaultReactionActive);
        // Taking the present position needs no power stage.
        if method == Some(Method::Here) && !faulty {
            return self.take_home(self.settings.home_offset);
        }
        if !self.is_running() {
            return;
        }
        let here = self.mechanics.position;
        let (phase, direction) = match method {
            Some(Method::Switch(edge)) if !edge.of_limit || !self.limit_is_open(edge.search) => {
                (Phase::Search(edge, edge.search), edge.search)
            }
            Some(Method::Block(direction)) => (Phase::Push(direction), direction),
            Some(Method::Index(direction)) => {
                (Phase::Settle(self.next_index(here, direction)), direction)
            }
            _ => {
                self.homing = Homing::Failed;
                return;
            }
        };
        let reach = self.settings.search_speed.min(self.settings.speed_limit) * IMPLIED_SEARCH_TIME;
        self.homed = false;
        self.homing = Homing::Running(Run {
            phase,
            implied_at: (here + direction * reach.max(1.0)).round(),
            implied_width: (reach / 4.0).ceil(),
            was_active: false,
            elapsed: 0.0,
        });
    }

    /// Whether a limit input reads as tripped only because nothing is wired to it.
    fn limit_is_open(&self, direction: f64) -> bool {
        self.mechanics.limit_switches.is_none() && self.limit_tripped(direction)
    }

    /// Makes the drive's counter read `counter` here.
    fn take_home(&mut self, counter: f64) {
        self.zero = self.mechanics.position.round() - counter;
        self.homed = true;
        self.homings.push(self.homing_method);
        self.homing = Homing::Attained;
    }

    /// Index pulses lie at whole revolutions of the machine's position.
    fn next_index(&self, from: f64, direction: f64) -> f64 {
        let turn = self.settings.turn;
        ((((from * direction + 0.5) / turn).floor() + 1.0) * turn * direction).round()
    }

    /// The ends of the switch that `edge` belongs to.
    fn switch_ends(&self, edge: Edge, run: &Run) -> Option<(f64, f64)> {
        let reaching = |from: f64, width: f64| match edge.search > 0.0 {
            true => (from, from + width),
            false => (from - width, from),
        };
        if edge.of_limit {
            let at = match self.mechanics.limit_switches {
                _ if !self.limit_input_is_on(edge.search) => return None,
                Some((_, high)) if edge.search > 0.0 => high,
                Some((low, _)) => low,
                None => run.implied_at,
            };
            return Some(reaching(at, f64::INFINITY));
        }
        match self.mechanics.home_switch {
            HomeSwitch::Absent => None,
            HomeSwitch::Between(low, high) => Some((low, high)),
            HomeSwitch::Implied if edge.turns_at_limit => {
                Some(reaching(run.implied_at, run.implied_width))
            }
            HomeSwitch::Implied => Some(reaching(run.implied_at, f64::INFINITY)),
        }
    }

    pub(super) fn run_homing(&mut self, dt: f64) {
        let Homing::Running(mut run) = self.homing else {
            return self.demand.brake(self.settings.homing_deceleration, dt);
        };
        if self.homing_is_halted() {
            return self.halt(dt);
        }
        run.elapsed += dt;
        if habit_value!(self.habits, HomingStopsAfter)
            .is_some_and(|t| run.elapsed >= t.as_secs_f64())
        {
            self.interrupt_homing();
            return self.demand.brake(self.settings.homing_deceleration, dt);
        }
        let Some(phase) = self.next_phase(&mut run) else {
            self.homing = Homing::Failed;
            return self.demand.brake(self.settings.homing_deceleration, dt);
        };
        run.phase = phase;
        self.homing = Homing::Running(run);
        let settings = &self.settings;
        let [fast, slow] = [settings.search_speed, settings.creep_speed].map(|speed| Profile {
            speed: speed.min(settings.speed_limit),
            acceleration: settings.homing_acceleration,
            deceleration: settings.homing_deceleration,
        });
        match phase {
            Phase::Search(_, direction) | Phase::Push(direction) => {
                self.demand.run(direction, fast, dt);
            }
            Phase::BackOff(edge) => self.demand.run(-edge.approach, fast, dt),
            Phase::Cross(edge) => self.demand.run(edge.approach, slow, dt),
            Phase::Settle(home)
                if self.mechanics.position == home && self.demand.velocity == 0.0 =>
            {
                self.take_home(self.settings.home_offset);
            }
            Phase::Settle(home) => {
                self.demand.travel(home, slow, dt);
            }
        }
    }

    /// What to do after what the last cycle's step has met; `None` if the run has failed.
    fn next_phase(&mut self, run: &mut Run) -> Option<Phase> {
        let (from, here) = (self.mechanics.previous, self.mechanics.position);
        let (edge, heading) = match run.phase {
            Phase::Settle(_) => return Some(run.phase),
            Phase::Push(direction) => {
                let implied = self.mechanics.blocks.is_none();
                let hit = implied && (here - run.implied_at) * direction >= 0.0;
                // With no torque to push with, the first resistance is taken for the block.
                let torque = self.settings.homing_torque;
                if !hit && !self.mechanics.blocked && torque > 0.0 {
                    return Some(run.phase);
                }
                self.block_torque = Some(torque);
                self.mechanics.release();
                self.demand = self.mechanics.motion();
                return Some(Phase::Settle(self.demand.position));
            }
            Phase::Search(edge, direction) => (edge, direction),
            Phase::BackOff(edge) => (edge, -edge.approach),
            Phase::Cross(edge) => (edge, edge.approach),
        };
        // The whole step counts, so that a narrow switch is not jumped over.
        let ends = self.switch_ends(edge, run);
        let active =
            ends.is_some_and(|(low, high)| from.max(here) >= low && from.min(here) <= high);
        let changed = std::mem::replace(&mut run.was_active, active) != active;
        let crossed = changed && (here - from) * heading >= 0.0;
        let sought = edge.of_limit && heading == edge.search;
        let at_limit = !sought && self.limit_tripped(heading) && !self.limit_is_open(heading);
        Some(match run.phase {
            Phase::Search(..) if active && edge.entering => Phase::BackOff(edge),
            Phase::Search(..) if active => Phase::Cross(edge),
            Phase::Search(..) if at_limit && edge.turns_at_limit && heading == edge.search => {
                Phase::Search(edge, -heading)
            }
            Phase::BackOff(_) if crossed && !active => Phase::Cross(edge),
            Phase::Cross(_) if crossed && active == edge.entering => {
                // The drive latches the edge exactly, unless the switch was worked by hand.
                let low_end = edge.entering == (heading > 0.0);
                let exact = ends.map(|(low, high)| if low_end { low } else { high });
                let near = |at: &f64| (at - here).abs() <= self.demand.velocity.abs() * 0.003 + 1.0;
                let found = exact.filter(near).unwrap_or(here.round());
                Phase::Settle(match edge.then_index {
                    true => self.next_index(found, heading),
                    false => found,
                })
            }
            _ if at_limit => return None,
            phase => phase,
        })
    }
}
