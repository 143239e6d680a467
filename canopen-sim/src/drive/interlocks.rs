//! What keeps a drive from torque or from motion: interlocks, its brake, and the faults that its
//! description has for such events.

use canopen_codegen::model::Event;
use canopen_runtime::cia402::State;

use super::Drive;
use super::settings::Settings;
use crate::alarm::Alarm;
use crate::dictionary::Dictionary;

impl Drive {
    /// Has the drive read its dictionary again before it next acts.
    pub fn reread_settings(&mut self) {
        self.settings_changed = true;
    }

    pub(super) fn read_settings(&mut self, dictionary: &Dictionary) {
        self.settings = Settings::read(&self.axis, dictionary);
        self.watch_load();
        self.mechanics.clamped = self.settings.moving_is_blocked;
        if self.settings.enabling_is_blocked && self.state.is_powered() {
            self.enter(State::SwitchOnDisabled);
            self.fault_on(Event::TorqueCut);
        }
    }

    /// Transition 4, unless an interlock is against it.
    pub(super) fn enable(&mut self) {
        if self.settings.enabling_is_blocked {
            self.enter(State::SwitchedOn);
            self.fault_on(Event::EnableBlocked);
        } else {
            self.enter(State::OperationEnabled);
        }
    }

    /// Whether the start delay of its description still holds the motor where it is.
    pub(super) fn waits_for_brake(&self) -> bool {
        self.state == State::OperationEnabled
            && self.clock - self.enabled_at < self.settings.start_delay
    }

    /// Faults if the description has a fault for `event`, and tells whether it has.
    pub(super) fn fault_on(&mut self, event: Event) -> bool {
        let mut faults = self.settings.faults.iter();
        let code = faults
            .rfind(|(own, _)| *own == event)
            .map(|&(_, code)| code);
        code.inspect(|&code| self.fault_with(code)).is_some()
    }

    pub fn fault_with(&mut self, code: u16) {
        self.fault(Alarm::with_code(&self.description, code, None));
    }

    /// A motor that is blocked above its stall velocity stops trying.
    pub(super) fn watch_stall(&mut self) {
        let fast = self.demand.velocity.abs() > self.settings.stall_speed;
        if fast && self.mechanics.blocked && self.is_running() && !self.fault_on(Event::Stall) {
            self.begin_mode();
        }
    }
}
