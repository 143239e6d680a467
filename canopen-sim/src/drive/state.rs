//! The power state machine, with the transitions numbered as in CiA 402.

use canopen_codegen::model::Quirk;
use canopen_runtime::Instant;
use canopen_runtime::cia402::State;

use super::inputs::control;
use super::{Drive, HM, PV, Report, VL};
use crate::alarm::{Alarm, Cause};
use crate::habit::{Habit, habit_value};

/// Braking that overrides the mode of operation.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub deceleration: f64,
    /// The state to enter at standstill; `None` to stay.
    then: Option<State>,
    /// Seconds that the torque stays at standstill, while the brake closes.
    hold: f64,
}

impl Drive {
    pub(super) fn enter(&mut self, state: State) {
        if self.state.is_powered() && !state.is_powered() {
            self.torque_losses.push(self.mechanics.velocity.abs());
            self.following_error &= state == State::Fault;
        }
        self.state = match state {
            State::SwitchOnDisabled if self.has_habit(Habit::AutoReady) => State::ReadyToSwitchOn,
            _ => state,
        };
        self.stop = None;
        self.watch_load();
        if state == State::OperationEnabled {
            self.enabled_at = self.clock;
            self.false_acknowledge = self.has_habit(Habit::AcknowledgesAtEnable);
        }
        // A node without supply is not computed, so its load cannot coast.
        let coasts =
            habit_value!(self.habits, Coasts).is_some() && state != State::NotReadyToSwitchOn;
        if !state.is_powered() && !coasts {
            self.mechanics.release();
        }
        self.begin_mode();
    }

    /// Takes the transition that the controlword asks for, if this state has one.
    pub(super) fn obey(&mut self) {
        use State::*;
        let inputs = self.inputs;
        // With bit 7 set, no command leads toward Operation Enabled.
        let onward = !inputs.has(control::FAULT_RESET);
        match self.state {
            NotReadyToSwitchOn | FaultReactionActive | Fault | Undefined => {}
            // Disable voltage: 7, 9, 10, 12.
            _ if !inputs.has(control::ENABLE_VOLTAGE) => self.enter(SwitchOnDisabled),
            // Quick stop: 11, or 7 and 10.
            state if !inputs.has(control::NO_QUICK_STOP) => match state {
                OperationEnabled => self.quick_stop(),
                QuickStopActive => {}
                _ => self.enter(SwitchOnDisabled),
            },
            // Shutdown: 2, 6, 8.
            state if !inputs.has(control::SWITCH_ON) => match state {
                SwitchOnDisabled if onward => self.enter(ReadyToSwitchOn),
                SwitchedOn => self.enter(ReadyToSwitchOn),
                OperationEnabled => self.stop_by(self.settings.shutdown_option, ReadyToSwitchOn),
                _ => {}
            },
            // Switch on, and disable operation: 3, 5.
            state if !inputs.has(control::ENABLE_OPERATION) => match state {
                ReadyToSwitchOn if onward => self.enter(SwitchedOn),
                OperationEnabled => {
                    self.stop_by(self.settings.disable_operation_option, SwitchedOn)
                }
                _ => {}
            },
            // Enable operation: 3 with 4, 4, 16.
            ReadyToSwitchOn | SwitchedOn if onward => self.enable(),
            QuickStopActive if onward && self.stop.is_some_and(|stop| stop.then.is_none()) => {
                self.enter(OperationEnabled);
            }
            _ => {}
        }
    }

    /// The ramp that an option code names: 1 is the mode's own, the others the quick stop's.
    pub(super) fn ramp_for(&self, option: i64) -> f64 {
        match (option, self.inputs.mode) {
            (0 | 1, VL) => self.settings.vl.deceleration,
            (_, VL) => self.settings.vl.quick_stop,
            (0 | 1, PV) => self.velocity_profile().deceleration,
            (0 | 1, HM) => self.settings.homing_deceleration,
            (0 | 1, _) => self.settings.deceleration,
            _ => self.settings.quick_stop_deceleration,
        }
    }

    /// Brakes as an option code says, where 0 cuts the power at once, and then enters `state`.
    fn stop_by(&mut self, option: i64, state: State) {
        if option == 0 {
            self.enter(state);
            self.obey();
        } else {
            self.brake(option, Some(state));
        }
    }

    fn brake(&mut self, option: i64, then: Option<State>) {
        self.begin_mode();
        self.stop = Some(Stop {
            deceleration: self.ramp_for(option),
            then,
            hold: self
                .stop
                .map_or(self.settings.disable_delay, |stop| stop.hold),
        });
        self.finish_stop();
    }

    /// Counts down the time that the brake needs. Tells whether it is closing.
    pub(super) fn close_brake(&mut self, dt: f64) -> bool {
        let at_rest = self.demand.velocity == 0.0;
        let stop = self
            .stop
            .as_mut()
            .filter(|stop| at_rest && stop.then.is_some());
        stop.map(|stop| stop.hold -= dt).is_some()
    }

    pub(super) fn finish_stop(&mut self) {
        if let Some(Stop {
            then: Some(state),
            hold: ..=0.0,
            ..
        }) = self.stop
            && self.demand.velocity == 0.0
        {
            self.enter(state);
            self.obey();
        }
    }

    fn quick_stop(&mut self) {
        self.state = State::QuickStopActive;
        match self.settings.quick_stop_option {
            option @ 5..=8 => self.brake(option - 4, None),
            option => self.stop_by(option, State::SwitchOnDisabled),
        }
    }

    /// Transitions 13 and 14, with an emergency.
    pub fn fault(&mut self, alarm: Alarm) {
        if self.state != State::NotReadyToSwitchOn {
            self.reports.push(Report::Fault(alarm));
            self.react_to_fault(alarm);
        }
    }

    pub(super) fn fault_for(&mut self, cause: Cause) {
        self.fault(Alarm::for_cause(&self.description, cause));
    }

    fn react_to_fault(&mut self, alarm: Alarm) {
        self.error_code = alarm.code;
        if self.state.is_powered() {
            self.state = State::FaultReactionActive;
            self.stop_by(self.settings.fault_option, State::Fault);
        } else {
            self.enter(State::Fault);
        }
    }

    pub fn begin_fault_reset(&mut self) {
        let barred = self.node.has_error_history && self.has_habit(Habit::ResetNeedsEmptyHistory);
        match habit_value!(self.habits, ResetTakes) {
            _ if barred || self.state != State::Fault => {}
            Some(_) => self.timers.reset.start(self.clock),
            None => self.reset_fault(),
        }
    }

    /// Transition 15.
    pub(super) fn reset_fault(&mut self) {
        if self.state == State::Fault && self.lasting_fault.is_none() {
            self.error_code = 0;
            self.following_error = false;
            self.reports.push(Report::FaultReset);
            self.enter(State::SwitchOnDisabled);
        }
    }

    /// Reacts to a heartbeat that has stopped. The node has sent the emergency.
    pub fn host_lost(&mut self, now: Instant) {
        if self.settings.watchdog_stops {
            self.abort_connection(now);
        }
    }

    /// Whether a heartbeat that stops in Pre-operational or Stopped goes unnoticed.
    pub fn watchdog_needs_operational(&self) -> bool {
        self.has(Quirk::WatchdogNeedsOperational)
    }

    /// Reacts to the NMT command for Pre-operational or for Stopped.
    pub fn nmt_withdrawn(&mut self, now: Instant) {
        if self.has(Quirk::NmtAbortsConnection) {
            self.abort_connection(now);
        }
    }

    /// Reacts as 6007h says.
    fn abort_connection(&mut self, now: Instant) {
        if !self.state.is_powered() {
            return;
        }
        self.catch_up(now);
        match self.settings.abort_connection_option {
            0 => {}
            2 => self.override_controlword(control::ENABLE_VOLTAGE),
            3 => self.override_controlword(control::NO_QUICK_STOP),
            _ => {
                let alarm = Alarm::for_cause(&self.description, Cause::HostLost);
                self.reports.push(Report::Latched(alarm));
                self.react_to_fault(alarm);
            }
        }
    }

    pub fn nmt_stopped(&mut self, now: Instant) {
        let enabled = self.state.is_powered() && self.state != State::FaultReactionActive;
        if self.has(Quirk::NmtStopFaults) && enabled {
            self.catch_up(now);
            self.fault_for(Cause::NmtStop);
        }
    }
}
