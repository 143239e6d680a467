//! Enabling a drive, changing its mode and ending what a mode does, without a stray move.

use core::time::Duration;

use super::selection::{self, HOLDING_MODES, Selection, holding_mode, neutralise};
use super::{handshake, vl};
use crate::apart::apart;
use crate::cia402::{Blocks, Controlword, Mode, Quirks, State, Statusword};
use crate::host::Host;
use crate::linked::if_linked;
use crate::motion::awaited;
use crate::motion::drive::{Braking, Deadline, Drive, Standstill, objects};
use crate::motion::error::{Cause, Outcome};
use crate::motion::power::Power;

const HALTED: Controlword = Controlword::COMMAND_ENABLE.with(Controlword::HALT);

/// A drive with its power stage and its mode: what each command works on.
pub struct Controller<H: Host> {
    pub drive: Drive<H>,
    pub power: Power,
    selection: Selection,
}

/// The steps that commands are made of.
impl<H: Host> Controller<H> {
    pub fn new(drive: Drive<H>) -> Self {
        Self {
            drive,
            power: Power::default(),
            selection: Selection::default(),
        }
    }

    /// The mode that this axis has selected and seen.
    pub const fn mode(&self) -> Option<Mode> {
        self.selection.mode()
    }

    pub fn holding_mode(&self) -> Outcome<Mode> {
        holding_mode(&self.drive)
    }

    pub fn healthy_status(&mut self) -> impl Future<Output = Outcome<Statusword>> {
        self.power.healthy_status(&mut self.drive)
    }

    pub fn enabled_status(&mut self) -> impl Future<Output = Outcome<Statusword>> {
        self.power.enabled_status(&mut self.drive)
    }

    /// Waits until the statusword of the enabled drive has `bit` set, or clear.
    pub async fn await_bit(
        &mut self,
        bit: Statusword,
        set: bool,
        deadline: &Deadline,
    ) -> Outcome<Statusword> {
        let mut deadline = *deadline;
        loop {
            let status = self.enabled_status().await?;
            if status.contains(bit) == set {
                return Ok(status);
            }
            self.drive.pause(&mut deadline, status).await?;
        }
    }

    /// As [`await_bit`](Self::await_bit), and tells whether it was in time.
    pub async fn shows_bit(
        &mut self,
        bit: Statusword,
        set: bool,
        deadline: &Deadline,
    ) -> Outcome<bool> {
        match self.await_bit(bit, set, deadline).await {
            Err(Cause::Timeout { .. }) => Ok(false),
            outcome => outcome.map(|_| true),
        }
    }

    /// Commands Operation Enabled with these further bits.
    pub fn operate(&mut self, bits: Controlword) -> impl Future<Output = Outcome> {
        self.drive.command(Controlword::COMMAND_ENABLE | bits)
    }

    /// Waits for the rest of the start delay after enabling.
    pub async fn await_brake(&self) -> Outcome {
        let delay =
            (self.drive.settings().start_delay).saturating_add(self.drive.parameters().brake_time);
        let open = self.power.idle_since().map(|enabled| enabled + delay);
        match open.map(|open| open - self.drive.now()) {
            Some(left) if !left.is_zero() => self.drive.sleep(left).await,
            _ => Ok(()),
        }
    }
}

/// Enabling.
impl<H: Host> Controller<H> {
    pub fn can_wait_in(&self, mode: Mode) -> bool {
        HOLDING_MODES.contains(&mode) && self.drive.supports(mode)
    }

    /// Enables the drive from any state but a fault.
    pub async fn enable(&mut self, mode: Option<Mode>) -> Outcome {
        let state = self.healthy_status().await?.state();
        match self.is_told_to_run(state).await? {
            true => apart!(self.take_over(mode)),
            false => {
                self.power_up(state, mode.unwrap_or(self.holding_mode()?))
                    .await
            }
        }
    }

    /// Whether a drive in `state` is enabled. It may not have shown yet that it was told to stop.
    pub async fn is_told_to_run(&self, state: State) -> Outcome<bool> {
        let word = match state {
            State::OperationEnabled => self.drive.read_optional(objects::CONTROLWORD).await?,
            _ => Some(0),
        };
        Ok(word.is_none_or(|word| word & 0x0F == 0x0F))
    }

    /// Some drives enable themselves once their fault is gone.
    pub async fn reset_fault(&mut self) -> Outcome {
        self.defuse().await?;
        self.power.reset_fault(&mut self.drive).await
    }

    /// Takes a drive that is enabled already, brings it to rest, and keeps its torque. Without a
    /// `wanted` mode it stays in its own if that holds the position.
    async fn take_over(&mut self, wanted: Option<Mode>) -> Outcome {
        self.power.take_over(&mut self.drive).await?;
        self.come_to_rest().await?;
        let found = self.selection.displayed(&self.drive).await?;
        let holds = |mode: &Mode| HOLDING_MODES[..2].contains(mode) && self.drive.supports(*mode);
        let mode = wanted.or(found.filter(holds));
        match self.enter(mode.unwrap_or(self.holding_mode()?)).await {
            // Its targets are neutral, and the next command selects its own mode.
            Err(Cause::ModeNotTaken { shown, .. })
                if wanted.is_none() && HOLDING_MODES.contains(&shown) =>
            {
                Ok(())
            }
            outcome => outcome,
        }
    }

    /// Enables a drive that was found in `state`, in `mode`.
    ///
    /// Some drives go on from Switched On to Operation Enabled by themselves, so every target
    /// that could act is neutral before Switch On.
    async fn power_up(&mut self, state: State, mode: Mode) -> Outcome {
        apart!(self.power.reach_start(&mut self.drive, state))?;
        if_linked!(interlocks, self.drive.check_interlocks(Blocks::Enabling))?;
        self.defuse().await?;
        self.transition(State::ReadyToSwitchOn).await?;
        let prepared = match self.prepare(mode).await {
            Err(refusal) if refusal.is_refusal() => {
                // It may take the writes in Switched On, which is safe in a mode that waits.
                let old = self.selection.displayed(&self.drive).await?;
                if !old.is_some_and(|old| old == Mode::NoMode || selection::needs_start(old))
                    || self.drive.may_reroute(&refusal)
                {
                    return Err(refusal);
                }
                None
            }
            outcome => Some(outcome?),
        };
        self.transition(State::SwitchedOn).await?;
        let acting = match prepared {
            Some(acting) => acting,
            None => self.prepare(mode).await?,
        };
        if matches!(acting, Mode::CyclicPosition | Mode::InterpolatedPosition) {
            // The load may have been moved meanwhile.
            neutralise(&mut self.drive, acting).await?;
        }
        self.transition(State::OperationEnabled).await?;
        if self.drive.is_route_in_doubt() {
            // The node was started meanwhile, and only a new word shows whether SDOs still act.
            self.drive.command(HALTED).await?;
            self.operate(Controlword::empty()).await?;
        }
        match acting == mode {
            true => Ok(()),
            false => self.confirm_mode(mode, false).await,
        }
    }

    /// Takes the old target from a mode that would run by itself, as far as the drive lets it.
    async fn defuse(&mut self) -> Outcome {
        if self.mode().is_some_and(selection::needs_start) {
            return Ok(());
        }
        let old = self.selection.displayed(&self.drive).await?;
        match old.filter(|&old| {
            old == Mode::NoMode || !selection::needs_start(old) && self.drive.supports(old)
        }) {
            Some(old) => Cause::unless_refusal(neutralise(&mut self.drive, old).await),
            None => Ok(()),
        }
    }

    fn transition(&mut self, goal: State) -> impl Future<Output = Outcome> {
        self.power.transition(&mut self.drive, goal)
    }

    /// Does now what needs an SDO, so that enabling and moving need none.
    pub async fn prepare_for_pdos(&mut self) -> Outcome {
        if self.drive.read_status().await?.state().is_powered() {
            return Ok(());
        }
        let prepared = self.prepare(self.holding_mode()?).await;
        Cause::unless_refusal(prepared.map(drop))
    }

    /// Selects `mode` on a drive that has no torque. Returns the mode that will act when it is
    /// enabled, whose targets are neutral.
    async fn prepare(&mut self, mode: Mode) -> Outcome<Mode> {
        neutralise(&mut self.drive, mode).await?;
        if self.selection.is_surely(mode) && self.drive.pdos().are_used() {
            return Ok(mode);
        }
        if_linked!(
            own_entries,
            selection::open_position_window(&mut self.drive)
        )?;
        self.selection.write(&mut self.drive, mode).await?;
        let time = self.drive.settings().reaction_timeout.saturating_mul(2);
        match self.shown_after(mode, time).await? {
            // Some drives show a new mode only once enabled. The old one then acts for a moment,
            // which is harmless only if its targets can be set.
            Some(old) if selection::can_hold(old) => {
                neutralise(&mut self.drive, old).await.map(|()| old)
            }
            _ => self.confirm_mode(mode, false).await.map(|()| mode),
        }
    }
}

/// Changing the mode.
impl<H: Host> Controller<H> {
    /// `Some` if the program may have selected another mode by itself, with that mode if the
    /// enabled drive is still to show it.
    pub async fn foreign_mode(&mut self) -> Outcome<Option<Option<Mode>>> {
        let enabled = self.power.is_enabled();
        let Some(own) = self.mode() else {
            return Ok(enabled.then_some(None));
        };
        Ok(match self.selection.written(&self.drive).await? {
            Some(other) if other != own => Some(enabled.then_some(other)),
            _ => (self.selection.displayed(&self.drive).await? != Some(own)).then_some(None),
        })
    }

    /// Forgets the axis's own mode. The next controlword must mean to the drive what 6061h makes
    /// of it, so a `pending` mode is waited for.
    pub async fn follow_foreign_mode(&mut self, pending: Option<Mode>) -> Outcome {
        self.selection.set(None);
        if let Some(mode) = pending {
            let time = self.drive.settings().transition_timeout;
            self.shown_after(mode, time).await?;
        }
        Ok(())
    }

    /// The mode that the drive still shows in place of `mode` after `time`, if any.
    async fn shown_after(&mut self, mode: Mode, time: Duration) -> Outcome<Option<Mode>> {
        let mut deadline = Deadline::new(awaited::MODE.0, time, self.drive.now());
        loop {
            let shown = self.selection.displayed(&self.drive).await?;
            let other = shown.filter(|&shown| shown != mode);
            if other.is_none() || deadline.has_passed(self.drive.now()) {
                return Ok(other);
            }
            match self.power.is_enabled() {
                true => self.enabled_status().await?,
                false => self.healthy_status().await?,
            };
            self.drive
                .sleep(self.drive.settings().poll_interval)
                .await?;
        }
    }

    /// Waits until the drive shows `mode`. Some take none while halted, so the halt ends meanwhile
    /// if the caller says that `may_release` it.
    async fn confirm_mode(&mut self, mode: Mode, may_release: bool) -> Outcome {
        if may_release
            && self.drive.controlword().contains(Controlword::HALT)
            && self
                .shown_after(mode, self.drive.settings().reaction_timeout)
                .await?
                .is_some()
        {
            self.drive
                .command_surely(Controlword::COMMAND_ENABLE)
                .await?;
        }
        let time = self.drive.settings().transition_timeout;
        let Some(shown) = self.shown_after(mode, time).await? else {
            self.selection.set(Some(mode));
            self.drive.note_mode(mode);
            // Bits 10 to 13 in the last TPDO may still be those of the old mode.
            self.drive.read_status().await?;
            return Ok(());
        };
        let status = self.healthy_status().await?;
        if selection::can_hold(shown) {
            // Otherwise the drive would change its mode at some later time.
            Cause::unless_refusal(self.selection.write(&mut self.drive, shown).await)?;
        }
        Err(Cause::ModeNotTaken {
            mode,
            shown,
            status,
        })
    }

    async fn switch_mode(&mut self, mode: Mode, may_release: bool) -> Outcome {
        if self.drive.has(Quirks::MODE_CHANGE_WITHOUT_TORQUE) {
            self.power.release(&mut self.drive).await?;
            self.prepare(mode).await?;
            self.transition(State::SwitchedOn).await?;
            self.transition(State::OperationEnabled).await?;
            return self.confirm_mode(mode, false).await;
        }
        neutralise(&mut self.drive, mode).await?;
        self.selection.write(&mut self.drive, mode).await?;
        self.confirm_mode(mode, may_release).await
    }

    /// Changes the mode of an enabled axis that has come to rest. The modes that run without a
    /// start bit are entered halted.
    pub async fn enter(&mut self, mode: Mode) -> Outcome {
        let bits = match mode {
            Mode::ProfileVelocity | Mode::Velocity | Mode::ProfileTorque | Mode::Other(_) => {
                Controlword::HALT
            }
            _ => Controlword::empty(),
        };
        if !self.selection.is_surely(mode) {
            // By SDO too: the word must be in place before the mode gives its bits a new meaning.
            let halt = bits | (self.drive.controlword() & Controlword::HALT);
            self.drive
                .command_surely(Controlword::COMMAND_ENABLE | halt)
                .await?;
            if_linked!(
                own_entries,
                selection::open_position_window(&mut self.drive)
            )?;
            self.switch_mode(mode, true).await?;
        }
        if self.drive.controlword() != Controlword::COMMAND_ENABLE | bits {
            match bits.is_empty() {
                true => self.operate(bits).await?,
                false => self.drive.command_surely(HALTED).await?,
            }
        }
        Ok(())
    }

    /// Leaves `mode` and comes back, which empties the drive's buffers. The axis is halted.
    pub async fn restart_mode(&mut self, mode: Mode) -> Outcome {
        let others = [Mode::Homing, Mode::ProfileVelocity, Mode::CyclicPosition];
        let reason = "the drive cannot drop its set-points while it has torque, so it stays \
                      halted: disable it and enable it again";
        let other = others.into_iter().find(|&other| self.drive.supports(other));
        let other = other.ok_or(Cause::Unsupported(reason))?;
        match self.switch_mode(other, false).await {
            Err(Cause::ModeNotTaken { .. }) => return Err(Cause::Unsupported(reason)),
            outcome => outcome?,
        }
        self.switch_mode(mode, true).await
    }
}

/// Coming to rest.
impl<H: Host> Controller<H> {
    /// Brakes, and makes the drive forget its command, whatever that was. One that stands and
    /// will not forget it is left [holding](Power::is_holding).
    pub async fn come_to_rest(&mut self) -> Outcome {
        let shown = self.selection.displayed(&self.drive).await?;
        let mode = shown.unwrap_or(self.holding_mode()?);
        if self.mode() != Some(mode) {
            // The controlword's frame may carry a target, which others have moved on since.
            self.drive.reread_outputs().await?;
        }
        self.drive.note_mode(mode);
        let word = match mode {
            Mode::Velocity => HALTED | vl::RAMP_RUNS,
            _ => HALTED,
        };
        self.drive.command_surely(word).await?;
        let rest = match mode {
            // A vendor's mode need not know the halt bit, so it is left first.
            Mode::Other(_) if self.drive.supports(Mode::ProfilePosition) => {
                self.switch_mode(Mode::ProfilePosition, false).await?;
                Mode::ProfilePosition
            }
            Mode::Velocity if objects::VL_TARGET.find(self.drive.info()).is_none() => mode,
            Mode::ProfileVelocity
            | Mode::Velocity
            | Mode::ProfileTorque
            | Mode::CyclicVelocity
            | Mode::CyclicTorque => {
                neutralise(&mut self.drive, mode).await?;
                mode
            }
            _ => mode,
        };
        apart!(self.await_rest(rest))?;
        let outcome = match mode {
            _ if rest != mode => Ok(()),
            Mode::ProfilePosition => apart!(handshake::discard_set_points(self)),
            Mode::CyclicPosition => neutralise(&mut self.drive, mode).await,
            // A torque of 0 holds no position.
            _ if HOLDING_MODES[..7].contains(&mode) => Ok(()),
            _ => return self.enter(self.holding_mode()?).await,
        };
        if outcome.as_ref().is_err_and(Cause::is_unwillingness) && self.power.has_control() {
            self.power.hold();
        }
        outcome
    }

    /// Waits for the standstill of a halted axis. Bit 10 alone may be left from before the halt.
    pub async fn await_rest(&mut self, mode: Mode) -> Outcome {
        let shows_rest = matches!(mode, Mode::ProfilePosition | Mode::ProfileVelocity);
        let mut deadline = self.drive.deadline(awaited::STANDSTILL);
        let now = self.drive.now();
        let (mut standstill, mut braking) = (Standstill::new(now), Braking::new(now));
        loop {
            let status = self.enabled_status().await?;
            standstill.look(&self.drive).await?;
            standstill.position().map(|at| self.drive.count(at));
            let is_through = shows_rest && status.contains(Statusword::TARGET_REACHED)
                || standstill.resting_for() >= self.drive.settings().reaction_timeout;
            if is_through && standstill.is_at_rest(&self.drive) {
                self.drive.odometer().rest();
                return Ok(());
            }
            if braking.has_failed(&self.drive, &standstill) {
                return Err(Cause::HaltIgnored(status));
            }
            self.drive.pause(&mut deadline, status).await?;
        }
    }
}
