//! Changing the mode of operation, and ending what a mode does, without a stray move.

use super::Cause;
use super::error::Outcome;
use super::job::Job;
use super::sequencer::{JITTER, Sequencer};
use super::slot::{self, Slot};
use crate::cia402::{Controlword, Mode, Quirks, Statusword};
use crate::host::Host;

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

impl<H: Host> Sequencer<H> {
    pub(super) fn holding_mode(&self) -> Outcome<Mode> {
        let mode = HOLDING_MODES.into_iter().find(|&mode| self.supports(mode));
        mode.ok_or(Cause::Unsupported(
            "the drive has none of the modes that an axis can command",
        ))
    }

    /// The mode that the drive is in, if it tells.
    pub(super) async fn displayed_mode(&self) -> Outcome<Option<Mode>> {
        let shown = match self.link.read_optional(slot::MODE_DISPLAY).await? {
            None => self.link.read_optional(slot::MODE).await?,
            shown => shown,
        };
        // Some descriptions give the mode as unsigned.
        Ok(shown.map(|raw| Mode::from_raw(raw as i8)).or(self.mode))
    }

    fn is_surely_in(&self, mode: Mode) -> bool {
        self.mode == Some(mode) && !self.mode_in_doubt
    }

    /// Forgets the mode and the command if the program has selected another mode by itself.
    pub(super) async fn notice_foreign_mode(&mut self) -> Outcome {
        if let Some(own) = self.mode {
            let written = self.link.read_optional(slot::MODE).await?;
            self.mode_in_doubt = written.is_none();
            match written.map(|raw| Mode::from_raw(raw as i8)) {
                // The next controlword must mean to the drive what 6061h makes of it.
                Some(other) if other != own && self.enabled => {
                    (self.mode, self.job) = (None, Job::Unknown);
                    self.await_mode(other).await?;
                }
                Some(other) if other != own => {}
                _ if self.displayed_mode().await? == Some(own) => return Ok(()),
                _ => {}
            }
        } else if !self.enabled {
            return Ok(());
        }
        (self.mode, self.job) = (None, Job::Unknown);
        Ok(())
    }

    /// Whether nothing is under way, by this axis or in a mode that the program selected.
    pub(super) async fn is_idle(&mut self) -> Outcome<bool> {
        if self.enabled && self.job.is_at_rest() && self.link.foreign_writes().is_some() {
            self.notice_foreign_mode().await?;
        }
        Ok(self.job.is_at_rest())
    }

    /// Sets the targets of `mode` so that it keeps the axis where it is.
    pub(super) async fn neutralise(&mut self, mode: Mode) -> Outcome {
        let (target, offsets): (_, &[Slot]) = match mode {
            Mode::ProfilePosition => {
                // Only an edge of bit 4 starts a move, but an enabled drive may still be in csp.
                let position = match self.enabled {
                    true => self.link.fresh(slot::POSITION).await?,
                    false => self.link.recent(slot::POSITION).await?,
                };
                return self.link.stage(slot::TARGET_POSITION, position).await;
            }
            Mode::CyclicPosition => (
                slot::TARGET_POSITION,
                &[
                    slot::POSITION_OFFSET,
                    slot::VELOCITY_OFFSET,
                    slot::TORQUE_OFFSET,
                ],
            ),
            Mode::InterpolatedPosition => (slot::INTERPOLATION_POINT, &[]),
            Mode::ProfileVelocity => (slot::TARGET_VELOCITY, &[]),
            Mode::CyclicVelocity => (
                slot::TARGET_VELOCITY,
                &[slot::VELOCITY_OFFSET, slot::TORQUE_OFFSET],
            ),
            Mode::ProfileTorque => (slot::TARGET_TORQUE, &[]),
            Mode::CyclicTorque => (slot::TARGET_TORQUE, &[slot::TORQUE_OFFSET]),
            _ => return Ok(()),
        };
        // In csp, a torque offset may be what holds a load up.
        let kept = |offset: Slot| mode == Mode::CyclicPosition && offset == slot::TORQUE_OFFSET;
        for &offset in offsets.iter().filter(|&&offset| !kept(offset)) {
            if self
                .link
                .read_optional(offset)
                .await?
                .is_some_and(|value| value != 0)
            {
                self.link.write(offset, 0).await?;
            }
        }
        let value = match mode {
            Mode::CyclicPosition | Mode::InterpolatedPosition => {
                self.link.read(slot::POSITION).await?
            }
            _ => 0,
        };
        self.link.write_through(target, value).await
    }

    /// Selects `mode` on a drive that has no torque, and tells whether the drive shows it.
    pub(super) async fn prepare(&mut self, mode: Mode) -> Outcome<bool> {
        self.neutralise(mode).await?;
        if self.is_surely_in(mode) && self.link.pdos.are_used() {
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
        let Some((window, time)) = self.link.info.position_window else {
            return Ok(());
        };
        let wanted = self
            .settings
            .position_tolerance
            .map_or(JITTER, i64::from)
            .max(1);
        for (address, value) in [(time, WINDOW_TIME), (window, wanted)] {
            let slot = Slot::at(slot::POSITION_WINDOW.name, address);
            if self.link.read(slot).await? == 0 {
                self.link.write(slot, value).await?;
            }
        }
        let window = Slot::at(slot::POSITION_WINDOW.name, window);
        self.setup.position_window = Some(self.link.read(window).await?);
        Ok(())
    }

    /// 6060h is written even if 6061h shows the mode, since another may be waiting in it.
    async fn write_mode(&mut self, mode: Mode) -> Outcome {
        (self.mode, self.mode_in_doubt) = (None, false);
        let Some(entry) = slot::MODE.writable(self.link.info) else {
            return match self.holding_mode()? == mode {
                true => Ok(()),
                false => Err(slot::MODE.missing(self.link.info)),
            };
        };
        let raw = entry.decode(i64::from(mode.to_raw()).cast_unsigned());
        if self.has(Quirks::NO_MODE_REWRITE) {
            let written = self.link.read_optional(slot::MODE).await?;
            if written == Some(raw)
                || written.is_none() && self.displayed_mode().await? == Some(mode)
            {
                return Ok(());
            }
        }
        self.link.write(slot::MODE, raw).await
    }

    pub(super) async fn confirm_mode(&mut self, mode: Mode) -> Outcome {
        self.await_mode(mode).await?;
        self.mode = Some(mode);
        Ok(())
    }

    async fn await_mode(&mut self, mode: Mode) -> Outcome {
        let mut wait = self.deadline("change of mode in 6061h", self.settings.reaction_timeout);
        while self
            .displayed_mode()
            .await?
            .is_some_and(|shown| shown != mode)
        {
            let status = self.healthy_status().await?;
            self.pause(&mut wait, status).await?;
        }
        Ok(())
    }

    async fn switch_mode(&mut self, mode: Mode) -> Outcome {
        self.neutralise(mode).await?;
        self.write_mode(mode).await?;
        self.confirm_mode(mode).await
    }

    /// Ends the command under way, and leaves the enabled axis at rest in `mode`.
    pub(super) async fn begin(&mut self, mode: Mode) -> Outcome {
        let at_rest = self.job.is_at_rest();
        self.job = Job::Unknown;
        if !at_rest {
            self.come_to_rest().await?;
        }
        self.enter(mode).await
    }

    /// Changes the mode of an enabled axis at rest. The modes that run without a start bit are
    /// entered halted.
    pub(super) async fn enter(&mut self, mode: Mode) -> Outcome {
        let bits = match mode {
            Mode::ProfileVelocity | Mode::ProfileTorque | Mode::Other(_) => Controlword::HALT,
            _ => Controlword::empty(),
        };
        if !self.is_surely_in(mode) {
            // By SDO too: the word must be in place before the mode gives its bits a new meaning.
            let halt = bits | (self.link.controlword() & Controlword::HALT);
            self.link
                .command_surely(Controlword::COMMAND_ENABLE | halt)
                .await?;
            self.open_position_window().await?;
            self.switch_mode(mode).await?;
        }
        if self.link.controlword() != Controlword::COMMAND_ENABLE | bits {
            self.operate(bits).await?;
        }
        Ok(())
    }

    /// Brakes, and makes the drive forget its command, whatever that was.
    pub(super) async fn come_to_rest(&mut self) -> Outcome {
        self.job = Job::Unknown;
        let mode = self.displayed_mode().await?.unwrap_or(self.holding_mode()?);
        if self.mode != Some(mode) {
            // The controlword's frame may carry a target, which others have moved on since.
            self.link.reread_outputs().await?;
        }
        self.link
            .command_surely(Controlword::COMMAND_ENABLE | Controlword::HALT)
            .await?;
        if matches!(mode, Mode::Other(_)) && self.supports(Mode::ProfilePosition) {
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
            Mode::ProfilePosition => self.discard_set_points().await,
            Mode::CyclicPosition => self.neutralise(mode).await,
            // A torque of 0 holds no position.
            Mode::ProfileTorque | Mode::CyclicTorque => self.enter(self.holding_mode()?).await,
            _ if HOLDING_MODES.contains(&mode) => Ok(()),
            _ => self.enter(self.holding_mode()?).await,
        }
    }

    /// Waits for the standstill of a halted axis. Bit 10 alone may be left from before the halt.
    pub(super) async fn await_rest(&mut self, mode: Mode) -> Outcome {
        let shows_rest = matches!(mode, Mode::ProfilePosition | Mode::ProfileVelocity);
        let mut wait = self.deadline("standstill", self.settings.motion_timeout);
        let mut moved = self.link.now();
        loop {
            let status = self.enabled_status().await?;
            let reached = shows_rest && status.contains(Statusword::TARGET_REACHED);
            if !self.stands_still().await? {
                moved = self.link.now();
            } else if reached || self.link.now() - moved >= self.settings.reaction_timeout {
                return Ok(());
            }
            self.pause(&mut wait, status).await?;
        }
    }

    /// Leaves `mode` and comes back, which empties the drive's buffers. The axis is halted.
    pub(super) async fn restart_mode(&mut self, mode: Mode) -> Outcome {
        let others = [Mode::Homing, Mode::ProfileVelocity, Mode::CyclicPosition];
        let Some(other) = others.into_iter().find(|&other| self.supports(other)) else {
            let reason =
                "the drive cannot drop its set-points while enabled, so it was quick-stopped";
            return Err(Cause::Unsupported(reason));
        };
        self.switch_mode(other).await?;
        self.switch_mode(mode).await
    }
}
