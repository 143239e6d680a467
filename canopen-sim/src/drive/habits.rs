//! The habits that stand between a command and the drive's reaction to it.
//!
//! The master's commands are kept as they came. The drive acts on what its habits let through,
//! which can change with time and with its state while the commands stay the same.

use std::time::Duration;

use canopen_runtime::Instant;
use canopen_runtime::cia402::State;

use super::inputs::{Events, Inputs, control};
use super::{CSP, Drive};
use crate::habit::{Habit, habit_value};

/// What a drive sees of its node.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct NodeStatus {
    pub operational: bool,
    pub has_error_history: bool,
}

/// Times a condition that must hold without a break.
#[derive(Clone, Copy, Default)]
pub(super) struct Timer(Option<Instant>);

impl Timer {
    fn has_lasted(&mut self, condition: bool, time: Option<Duration>, now: Instant) -> bool {
        let since = self.0.unwrap_or(now);
        let lasted = now - since >= time.unwrap_or_default();
        self.0 = (condition && !lasted).then_some(since);
        condition && lasted
    }

    pub fn start(&mut self, now: Instant) {
        self.0.get_or_insert(now);
    }

    pub fn is_running(self) -> bool {
        self.0.is_some()
    }
}

/// What a slow drive is in the middle of.
#[derive(Default)]
pub(super) struct Timers {
    pub enable: Timer,
    pub reset: Timer,
    pub mode: Timer,
    pub target: Timer,
    pub homing: Timer,
}

impl Drive {
    pub(super) fn has_habit(&self, habit: Habit) -> bool {
        self.habits.contains(&habit)
    }

    pub fn change_habits(&mut self, now: Instant, change: impl FnOnce(&mut Vec<Habit>)) {
        self.catch_up(now);
        change(&mut self.habits);
        if self.state == State::SwitchOnDisabled {
            self.enter(State::SwitchOnDisabled);
        }
        self.follow_habits();
    }

    pub fn observe(&mut self, status: NodeStatus, now: Instant) {
        if self.node != status && !self.habits.is_empty() {
            self.catch_up(now);
        }
        self.node = status;
    }

    /// Whether anything can come of [`follow_habits`](Self::follow_habits).
    pub(super) fn hesitates(&self) -> bool {
        !self.habits.is_empty() || self.timers.enable.is_running()
    }

    /// Whether the controlword and the mode count at all.
    pub(super) fn is_remote(&self) -> bool {
        self.node.operational || !self.has_habit(Habit::NeedsOperational)
    }

    /// Whether a start would be lost.
    pub(super) fn is_deaf(&self) -> bool {
        let time = habit_value!(self.habits, DeafAfterEnable).unwrap_or_default();
        self.state == State::OperationEnabled && self.clock - self.enabled_at < time
    }

    pub(super) fn take_command(&mut self, command: Inputs) {
        if command.position != self.commanded.position {
            self.timers.target = Timer::default();
        }
        self.commanded = command;
        let inputs = self.let_through();
        self.react(inputs);
        self.commanded.events = Events::default();
        if self.hesitates() {
            self.follow_habits();
        }
    }

    /// Acts on what has become due. Tells whether more is to come without a further command.
    pub(super) fn follow_habits(&mut self) -> bool {
        let now = self.clock;
        let (timer, time) = (
            &mut self.timers.reset,
            habit_value!(self.habits, ResetTakes),
        );
        if timer.has_lasted(timer.is_running(), time, now) {
            self.reset_fault();
        }
        let (timer, time) = (
            &mut self.timers.homing,
            habit_value!(self.habits, LateStart),
        );
        if timer.has_lasted(timer.is_running(), time, now) {
            self.start_homing();
        }
        // A new state can let a mode through, and that mode the next state.
        for _ in 0..4 {
            let inputs = self.let_through();
            self.inputs.events = Events::default();
            if inputs == self.inputs {
                break;
            }
            self.react(inputs);
        }
        let jitter = habit_value!(self.habits, Jitter).filter(|_| self.state.is_powered());
        self.jitter = jitter.map_or(0.0, |most| {
            f64::from(most) * (2.0 * self.random.fraction() - 1.0)
        });
        let Timers {
            enable,
            reset,
            mode,
            target,
            homing,
        } = self.timers;
        jitter.is_some()
            || [enable, reset, mode, target, homing]
                .into_iter()
                .any(Timer::is_running)
    }

    /// The commands as the habits leave them.
    fn let_through(&mut self) -> Inputs {
        let mut inputs = self.commanded;
        if self.is_remote() {
            inputs.mode = self.mode_let_through();
            inputs.controlword = self.controlword_let_through(inputs.mode);
        } else {
            (inputs.controlword, inputs.mode) = (self.inputs.controlword, self.inputs.mode);
            (self.timers.enable, self.timers.mode) = Default::default();
        }
        let time = habit_value!(self.habits, TargetTakes).filter(|_| inputs.mode != CSP);
        let is_new = inputs.position != self.inputs.position;
        if !self.timers.target.has_lasted(is_new, time, self.clock) {
            inputs.position = self.inputs.position;
        }
        inputs
    }

    fn mode_let_through(&mut self) -> i8 {
        let (wanted, active) = (self.commanded.mode, self.inputs.mode);
        let barred = self.has_habit(match self.state {
            State::OperationEnabled => Habit::NoModeChangeWhileEnabled,
            _ => Habit::ModeChangeOnlyWhileEnabled,
        }) || self.commanded.has(control::HALT)
            && self.has_habit(Habit::NoModeChangeInHalt);
        let time = habit_value!(self.habits, ModeChangeTakes);
        let timer = &mut self.timers.mode;
        match timer.has_lasted(wanted != active && !barred, time, self.clock) {
            true => wanted,
            false if timer.is_running() => 0,
            false => active,
        }
    }

    fn controlword_let_through(&mut self, mode: i8) -> u16 {
        const ENABLE: u16 = 0x000F;
        let mut controlword = self.commanded.controlword;
        if self.has_habit(Habit::IgnoresHalt) {
            controlword &= !control::HALT;
        }
        let is_on = matches!(self.state, State::SwitchedOn | State::OperationEnabled);
        if is_on && self.has_habit(Habit::AutoEnable) {
            controlword |= control::ENABLE_OPERATION;
        }
        let is_next = matches!(self.state, State::ReadyToSwitchOn | State::SwitchedOn);
        let enabling = is_next && controlword & (ENABLE | control::FAULT_RESET) == ENABLE;
        let able = mode != 0 || !self.has_habit(Habit::NeedsMode);
        let time = habit_value!(self.habits, EnableTakes).unwrap_or_default();
        let time = Some(time.saturating_add(self.settings.enable_delay));
        if !self
            .timers
            .enable
            .has_lasted(enabling && able, time, self.clock)
            && enabling
        {
            controlword &= !control::ENABLE_OPERATION;
        }
        controlword
    }
}
