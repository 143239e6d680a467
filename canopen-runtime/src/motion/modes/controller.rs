//! Changing the mode of operation, and ending what a mode does, without a stray move.

use super::position;
use crate::cia402::{Controlword, Mode, Quirks, State, Statusword};
use crate::host::Host;
use crate::motion::drive::{Deadline, Drive, JITTER, Object, objects};
use crate::motion::error::{Cause, Outcome};
use crate::motion::power::Power;

/// The modes in which an enabled axis can wait, those that need a start bit first.
const HOLDING_MODES: [Mode; 8] = [
    Mode::ProfilePosition,
    Mode::Homing,
    Mode::InterpolatedPosition,
    Mode::CyclicPosition,
    Mode::ProfileVelocity,
    Mode::CyclicVelocity,
    Mode::ProfileTorque,
    Mode::CyclicTorque,
];

/// The milliseconds in the position window, for a drive that needs some and has none.
const WINDOW_TIME: i64 = 10;

/// A drive with its power stage and its mode: what each command works on.
pub struct Controller<H: Host> {
    pub drive: Drive<H>,
    pub power: Power,
    /// The mode that this axis has selected and seen.
    mode: Option<Mode>,
    /// Whether the program may have written another mode, which the drive does not show yet.
    mode_in_doubt: bool,
}

impl<H: Host> Controller<H> {
    pub fn new(drive: Drive<H>) -> Self {
        Self {
            drive,
            power: Power::default(),
            mode: None,
            mode_in_doubt: false,
        }
    }

    pub const fn mode(&self) -> Option<Mode> {
        self.mode
    }

    pub async fn healthy_status(&mut self) -> Outcome<Statusword> {
        self.power.healthy_status(&mut self.drive).await
    }

    pub async fn enabled_status(&mut self) -> Outcome<Statusword> {
        self.power.enabled_status(&mut self.drive).await
    }

    /// Waits until the statusword of the enabled drive has `bit` set, or clear.
    pub async fn await_bit(
        &mut self,
        bit: Statusword,
        set: bool,
        mut deadline: Deadline,
    ) -> Outcome {
        loop {
            let status = self.enabled_status().await?;
            if status.contains(bit) == set {
                return Ok(());
            }
            self.drive.pause(&mut deadline, status).await?;
        }
    }

    /// Commands Operation Enabled with these further bits.
    pub async fn operate(&mut self, bits: Controlword) -> Outcome {
        self.drive.command(Controlword::COMMAND_ENABLE | bits).await
    }

    /// Takes a drive that another program left enabled, and keeps its torque.
    pub async fn take_over(&mut self) -> Outcome {
        self.power.take_over();
        self.come_to_rest().await?;
        self.enter(self.holding_mode()?).await
    }

    /// Enables a drive that was found in `state`.
    pub async fn power_up(&mut self, state: State) -> Outcome {
        self.power.reach_start(&mut self.drive, state).await?;
        self.transition(State::ReadyToSwitchOn).await?;
        self.transition(State::SwitchedOn).await?;
        let mode = self.holding_mode()?;
        let confirmed = self.prepare(mode).await?;
        self.transition(State::OperationEnabled).await?;
        if !confirmed {
            self.confirm_mode(mode).await?;
        }
        Ok(())
    }

    async fn transition(&mut self, goal: State) -> Outcome {
        self.power.transition(&mut self.drive, goal).await
    }

    /// Does now what needs an SDO, so that enabling and moving need none.
    pub async fn prepare_for_pdos(&mut self) -> Outcome {
        if !self.drive.read_status().await?.state().is_powered() {
            self.prepare(self.holding_mode()?).await?;
        }
        Ok(())
    }

    pub fn holding_mode(&self) -> Outcome<Mode> {
        let mode = HOLDING_MODES
            .into_iter()
            .find(|&mode| self.drive.supports(mode));
        mode.ok_or(Cause::Unsupported(
            "the drive has none of the modes that an axis can command",
        ))
    }

    /// The mode that the drive is in, if it tells.
    pub async fn displayed_mode(&self) -> Outcome<Option<Mode>> {
        let shown = match self.drive.read_optional(objects::MODE_DISPLAY).await? {
            None => self.drive.read_optional(objects::MODE).await?,
            shown => shown,
        };
        // Some descriptions give the mode as unsigned.
        Ok(shown.map(|raw| Mode::from_raw(raw as i8)).or(self.mode))
    }

    fn is_surely_in(&self, mode: Mode) -> bool {
        self.mode == Some(mode) && !self.mode_in_doubt
    }

    /// `Some` if the program may have selected another mode by itself, with that mode if the
    /// enabled drive is still to show it.
    pub async fn foreign_mode(&mut self) -> Outcome<Option<Option<Mode>>> {
        let enabled = self.power.is_enabled();
        let Some(own) = self.mode else {
            return Ok(enabled.then_some(None));
        };
        let written = self.drive.read_optional(objects::MODE).await?;
        self.mode_in_doubt = written.is_none();
        Ok(match written.map(|raw| Mode::from_raw(raw as i8)) {
            Some(other) if other != own => Some(enabled.then_some(other)),
            _ => (self.displayed_mode().await? != Some(own)).then_some(None),
        })
    }

    /// Forgets the axis's own mode. The next controlword must mean to the drive what 6061h makes
    /// of it, so a `pending` mode is waited for.
    pub async fn follow_foreign_mode(&mut self, pending: Option<Mode>) -> Outcome {
        self.mode = None;
        match pending {
            Some(mode) => self.await_mode(mode).await,
            None => Ok(()),
        }
    }

    /// Sets the targets of `mode` so that it keeps the axis where it is.
    pub async fn neutralise(&mut self, mode: Mode) -> Outcome {
        let (target, offsets): (_, &[Object]) = match mode {
            Mode::ProfilePosition => {
                // Only an edge of bit 4 starts a move, but an enabled drive may still be in csp.
                let position = match self.power.is_enabled() {
                    true => self.drive.fresh(objects::POSITION).await?,
                    false => self.drive.recent(objects::POSITION).await?,
                };
                return self.drive.stage(objects::TARGET_POSITION, position).await;
            }
            Mode::CyclicPosition => (
                objects::TARGET_POSITION,
                &[
                    objects::POSITION_OFFSET,
                    objects::VELOCITY_OFFSET,
                    objects::TORQUE_OFFSET,
                ],
            ),
            Mode::InterpolatedPosition => (objects::INTERPOLATION_POINT, &[]),
            Mode::ProfileVelocity => (objects::TARGET_VELOCITY, &[]),
            Mode::CyclicVelocity => (
                objects::TARGET_VELOCITY,
                &[objects::VELOCITY_OFFSET, objects::TORQUE_OFFSET],
            ),
            Mode::ProfileTorque => (objects::TARGET_TORQUE, &[]),
            Mode::CyclicTorque => (objects::TARGET_TORQUE, &[objects::TORQUE_OFFSET]),
            _ => return Ok(()),
        };
        // In csp, a torque offset may be what holds a load up.
        let kept =
            |offset: Object| mode == Mode::CyclicPosition && offset == objects::TORQUE_OFFSET;
        for &offset in offsets.iter().filter(|&&offset| !kept(offset)) {
            if self
                .drive
                .read_optional(offset)
                .await?
                .is_some_and(|value| value != 0)
            {
                self.drive.write(offset, 0).await?;
            }
        }
        let value = match mode {
            Mode::CyclicPosition | Mode::InterpolatedPosition => {
                self.drive.read(objects::POSITION).await?
            }
            _ => 0,
        };
        self.drive.write_through(target, value).await
    }

    /// Selects `mode` on a drive that has no torque, and tells whether the drive shows it.
    pub async fn prepare(&mut self, mode: Mode) -> Outcome<bool> {
        self.neutralise(mode).await?;
        if self.is_surely_in(mode) && self.drive.pdos().are_used() {
            return Ok(true);
        }
        self.open_position_window().await?;
        self.write_mode(mode).await?;
        match self.confirm_mode(mode).await {
            // Some drives show a new mode only once enabled. The old one then acts for a moment,
            // which is harmless only if its targets can be set.
            Err(timeout @ Cause::Timeout { .. }) => match self.displayed_mode().await? {
                Some(old) if old == Mode::NoMode || HOLDING_MODES.contains(&old) => {
                    self.neutralise(old).await.map(|()| false)
                }
                _ => Err(timeout),
            },
            other => other.map(|()| true),
        }
    }

    async fn open_position_window(&mut self) -> Outcome {
        let Some((window, time)) = self.drive.info().position_window else {
            return Ok(());
        };
        let wanted = self
            .drive
            .settings()
            .position_tolerance
            .map_or(JITTER, i64::from)
            .max(1);
        for (address, value) in [(time, WINDOW_TIME), (window, wanted)] {
            let object = Object::at(objects::POSITION_WINDOW.name, address);
            if self.drive.read(object).await? == 0 {
                self.drive.write(object, value).await?;
            }
        }
        let window = Object::at(objects::POSITION_WINDOW.name, window);
        let window = self.drive.read(window).await?;
        self.drive.remember(objects::POSITION_WINDOW, window);
        Ok(())
    }

    /// 6060h is written even if 6061h shows the mode, since another may be waiting in it.
    async fn write_mode(&mut self, mode: Mode) -> Outcome {
        (self.mode, self.mode_in_doubt) = (None, false);
        let Some(entry) = objects::MODE.writable(self.drive.info()) else {
            return match self.holding_mode()? == mode {
                true => Ok(()),
                false => Err(objects::MODE.missing(self.drive.info())),
            };
        };
        let raw = entry.decode(i64::from(mode.to_raw()).cast_unsigned());
        if self.drive.has(Quirks::NO_MODE_REWRITE) {
            let written = self.drive.read_optional(objects::MODE).await?;
            if written == Some(raw)
                || written.is_none() && self.displayed_mode().await? == Some(mode)
            {
                return Ok(());
            }
        }
        self.drive.write(objects::MODE, raw).await
    }

    pub async fn confirm_mode(&mut self, mode: Mode) -> Outcome {
        self.await_mode(mode).await?;
        self.mode = Some(mode);
        Ok(())
    }

    async fn await_mode(&mut self, mode: Mode) -> Outcome {
        let mut wait = self.drive.deadline(
            "change of mode in 6061h",
            self.drive.settings().reaction_timeout,
        );
        while self
            .displayed_mode()
            .await?
            .is_some_and(|shown| shown != mode)
        {
            let status = self.healthy_status().await?;
            self.drive.pause(&mut wait, status).await?;
        }
        Ok(())
    }

    async fn switch_mode(&mut self, mode: Mode) -> Outcome {
        self.neutralise(mode).await?;
        self.write_mode(mode).await?;
        self.confirm_mode(mode).await
    }

    /// Changes the mode of an enabled axis at rest. The modes that run without a start bit are
    /// entered halted.
    pub async fn enter(&mut self, mode: Mode) -> Outcome {
        let bits = match mode {
            Mode::ProfileVelocity | Mode::ProfileTorque | Mode::Other(_) => Controlword::HALT,
            _ => Controlword::empty(),
        };
        if !self.is_surely_in(mode) {
            // By SDO too: the word must be in place before the mode gives its bits a new meaning.
            let halt = bits | (self.drive.controlword() & Controlword::HALT);
            self.drive
                .command_surely(Controlword::COMMAND_ENABLE | halt)
                .await?;
            self.open_position_window().await?;
            self.switch_mode(mode).await?;
        }
        if self.drive.controlword() != Controlword::COMMAND_ENABLE | bits {
            self.operate(bits).await?;
        }
        Ok(())
    }

    /// Brakes, and makes the drive forget its command, whatever that was.
    pub async fn come_to_rest(&mut self) -> Outcome {
        let mode = self.displayed_mode().await?.unwrap_or(self.holding_mode()?);
        if self.mode != Some(mode) {
            // The controlword's frame may carry a target, which others have moved on since.
            self.drive.reread_outputs().await?;
        }
        self.drive
            .command_surely(Controlword::COMMAND_ENABLE | Controlword::HALT)
            .await?;
        if matches!(mode, Mode::Other(_)) && self.drive.supports(Mode::ProfilePosition) {
            // A vendor's mode need not know the halt bit, so it is left first.
            self.switch_mode(Mode::ProfilePosition).await?;
            return self.await_rest(Mode::ProfilePosition).await;
        }
        let running = [
            Mode::ProfileVelocity,
            Mode::ProfileTorque,
            Mode::CyclicVelocity,
            Mode::CyclicTorque,
        ];
        if running.contains(&mode) {
            self.neutralise(mode).await?;
        }
        self.await_rest(mode).await?;
        match mode {
            Mode::ProfilePosition => position::discard_set_points(self).await,
            Mode::CyclicPosition => self.neutralise(mode).await,
            // A torque of 0 holds no position.
            Mode::ProfileTorque | Mode::CyclicTorque => self.enter(self.holding_mode()?).await,
            _ if HOLDING_MODES.contains(&mode) => Ok(()),
            _ => self.enter(self.holding_mode()?).await,
        }
    }

    /// Waits for the standstill of a halted axis. Bit 10 alone may be left from before the halt.
    pub async fn await_rest(&mut self, mode: Mode) -> Outcome {
        let shows_rest = matches!(mode, Mode::ProfilePosition | Mode::ProfileVelocity);
        let mut wait = self
            .drive
            .deadline("standstill", self.drive.settings().motion_timeout);
        let mut moved = self.drive.now();
        loop {
            let status = self.enabled_status().await?;
            let reached = shows_rest && status.contains(Statusword::TARGET_REACHED);
            if !self.drive.stands_still().await? {
                moved = self.drive.now();
            } else if reached || self.drive.now() - moved >= self.drive.settings().reaction_timeout
            {
                return Ok(());
            }
            self.drive.pause(&mut wait, status).await?;
        }
    }

    /// Leaves `mode` and comes back, which empties the drive's buffers. The axis is halted.
    pub async fn restart_mode(&mut self, mode: Mode) -> Outcome {
        let others = [Mode::Homing, Mode::ProfileVelocity, Mode::CyclicPosition];
        let Some(other) = others.into_iter().find(|&other| self.drive.supports(other)) else {
            let reason =
                "the drive cannot drop its set-points while enabled, so it was quick-stopped";
            return Err(Cause::Unsupported(reason));
        };
        self.switch_mode(other).await?;
        self.switch_mode(mode).await
    }
}
