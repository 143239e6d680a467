//! The state that all commands of one axis share, and the steps that they are made of.

use core::fmt;
use core::time::Duration;

use super::error::Outcome;
use super::job::Job;
use super::link::Link;
use super::setup::Setup;
use super::slot::{self, Slot};
use super::{ActualPosition, ActualVelocity, AxisSettings, Cause, DriveFault, MotionError, Scale};
use crate::Instant;
use crate::cia402::{Controlword, Mode, Quirks, State, Statusword};
use crate::host::Host;

/// Long enough for any drive's control cycle to see a bit, and to tell rest from motion.
pub(super) const DWELL: Duration = Duration::from_millis(50);

/// The counts by which an axis at rest is taken to wander.
pub(super) const JITTER: i64 = 20;

/// One axis, without the device's type.
pub(super) struct Sequencer<H: Host> {
    pub link: Link<H>,
    pub settings: AxisSettings,
    pub setup: Setup,
    /// The mode that this axis has selected and seen.
    pub mode: Option<Mode>,
    /// Whether the program may have written another mode, which the drive does not show yet.
    pub mode_in_doubt: bool,
    pub job: Job,
    /// Whether commands may be given: this axis enabled the drive, and nothing has stopped it.
    pub enabled: bool,
    /// Whether the drive may have power through this axis, so that a drop must stop it.
    pub responsible: bool,
    pub homed: bool,
    /// Emergencies up to this count are from before the present fault.
    pub old_emergencies: u64,
    /// Whether a fault is reported without its code, so that a group can stop its other axes first.
    pub defers_diagnosis: bool,
}

impl<H: Host> Sequencer<H> {
    pub(super) fn new(link: Link<H>) -> Self {
        Self {
            link,
            settings: AxisSettings::DEFAULT,
            setup: Setup::default(),
            mode: None,
            mode_in_doubt: false,
            job: Job::None,
            enabled: false,
            responsible: false,
            homed: false,
            old_emergencies: 0,
            defers_diagnosis: false,
        }
    }

    pub(super) async fn read_setup(&mut self) -> Outcome {
        self.setup = Setup::read(&self.link).await?;
        Ok(())
    }

    pub(super) fn host(&self) -> &H {
        &self.link.network().host
    }

    /// Puts the axis's name on an error.
    pub(super) fn name<T>(&self, outcome: Outcome<T>) -> Result<T, MotionError> {
        outcome.map_err(|cause| self.link.error(cause))
    }

    pub(super) fn has(&self, quirk: Quirks) -> bool {
        self.link.info.quirks.contains(quirk)
    }

    pub(super) fn supports(&self, mode: Mode) -> bool {
        let info = self.link.info;
        info.electronic_axle == Some(mode.to_raw())
            || info.modes.contains(&mode) && self.setup.allows(mode)
    }

    /// The first step of a command. Sends nothing if the drive lacks `mode`.
    pub(super) async fn plan(&mut self, mode: Mode) -> Outcome {
        if !self.supports(mode) {
            return Err(Cause::NoMode(mode));
        }
        self.refresh().await
    }

    /// Reads the drive's settings again if the program has written to the node itself.
    pub(super) async fn refresh(&mut self) -> Outcome {
        if let Some(count) = self.link.foreign_writes() {
            self.read_setup().await?;
            self.link.reread_outputs().await?;
            self.notice_foreign_mode().await?;
            self.link.accept_writes(count);
        }
        Ok(())
    }

    pub(super) fn scale(&self) -> Scale {
        Scale {
            mm_per_revolution: self.settings.mm_per_revolution,
            ..self.setup.scale
        }
    }

    pub(super) fn configure(&mut self, settings: AxisSettings) -> Outcome {
        if settings
            .mm_per_revolution
            .is_some_and(|mm| !(mm.is_normal() && mm > 0.0))
        {
            return Err(Cause::Unsupported(
                "the travel per revolution must be above 0",
            ));
        }
        if settings.poll_interval.is_zero() {
            return Err(Cause::Unsupported("the poll interval must be above 0"));
        }
        self.settings = settings;
        Ok(())
    }

    pub(super) async fn position(&mut self) -> Outcome<ActualPosition> {
        self.refresh().await?;
        Ok(ActualPosition {
            counts: self.link.fresh(slot::POSITION).await?,
            scale: self.scale(),
        })
    }

    pub(super) async fn velocity(&mut self) -> Outcome<ActualVelocity> {
        self.refresh().await?;
        Ok(ActualVelocity {
            units: self.link.fresh(slot::VELOCITY).await?,
            scale: self.scale(),
        })
    }

    pub(super) async fn status(&mut self) -> Outcome<Statusword> {
        self.link.read_status().await
    }

    /// How far from its target a move over `distance` may end.
    pub(super) fn tolerance(&self, distance: u64) -> u64 {
        let window = self.setup.position_window.map(i64::unsigned_abs);
        let chosen = self.settings.position_tolerance.map(u64::from);
        chosen
            .or(window)
            .unwrap_or((distance / 1000).max(JITTER.unsigned_abs()))
    }

    /// How far an axis at rest may wander.
    pub(super) fn jitter(&self) -> u64 {
        self.settings
            .position_tolerance
            .map_or(JITTER.unsigned_abs(), u64::from)
    }

    /// `value`, if `slot` takes it.
    pub(super) fn fit(&self, slot: Slot, value: i64) -> Outcome<i64> {
        let (min, max) = slot.entry(self.link.info)?.range();
        slot.within(value, min, max)
    }

    /// `value`, if it is above 0 and within the entry's range and the drive's `limit`.
    pub(super) fn fit_rate(&self, slot: Slot, value: i64, limit: Option<i64>) -> Outcome<i64> {
        let (min, max) = slot.entry(self.link.info)?.range();
        slot.within(value, min.max(1), max.min(limit.unwrap_or(max)))
    }

    /// The software limits in each reading, if they hold now.
    pub(super) fn software_limits(&self) -> Option<[(i64, i64); 2]> {
        let hold = self.homed || !self.has(Quirks::SOFTWARE_LIMITS_NEED_HOMING);
        self.setup.limit_readings().filter(|_| hold)
    }

    /// `target`, if the axis may be sent there through `slot`.
    pub(super) fn fit_target(&self, slot: Slot, target: i64) -> Outcome<i64> {
        if self.setup.homing_required && !self.homed {
            return Err(Cause::NotHomed);
        }
        self.fit(slot, target)?;
        if let Some((min, max)) = self.setup.position_range {
            // The drive would wrap the target, and so go another distance or the other way.
            slot.within(target, min, max)?;
        }
        match self.software_limits() {
            Some([a, b]) => slot.within(target, a.0.min(b.0), a.1.max(b.1)),
            None => Ok(target),
        }
    }

    /// The statusword of a drive that is not in a fault.
    pub(super) async fn healthy_status(&mut self) -> Outcome<Statusword> {
        let status = self.link.status().await?;
        if status.state().is_fault() {
            self.enabled = false;
            return Err(Cause::Fault(match self.defers_diagnosis {
                true => DriveFault::Unknown,
                false => self.identify_fault().await,
            }));
        }
        Ok(status)
    }

    /// The statusword of a drive that takes commands.
    pub(super) async fn enabled_status(&mut self) -> Outcome<Statusword> {
        let status = self.healthy_status().await?;
        self.enabled &= status.state() == State::OperationEnabled;
        match self.enabled {
            true => Ok(status),
            false => Err(Cause::NotEnabled(status.state())),
        }
    }

    /// Waits until the statusword of the enabled drive has `bit` at `level`.
    pub(super) async fn await_bit(
        &mut self,
        bit: Statusword,
        level: bool,
        mut wait: Wait,
    ) -> Outcome {
        loop {
            let status = self.enabled_status().await?;
            if status.contains(bit) == level {
                return Ok(());
            }
            self.pause(&mut wait, status).await?;
        }
    }

    pub(super) fn deadline(&self, awaited: &'static str, timeout: Duration) -> Wait {
        Wait {
            awaited,
            timeout,
            deadline: self.link.now() + timeout,
            overdue: false,
        }
    }

    /// Sleeps until the next look at the drive.
    pub(super) async fn pause(&self, wait: &mut Wait, status: Statusword) -> Outcome {
        wait.check(self.link.now(), status)?;
        self.link.sleep(self.settings.poll_interval).await
    }

    /// Commands Operation Enabled with these further bits.
    pub(super) async fn operate(&mut self, bits: Controlword) -> Outcome {
        self.link.command(Controlword::COMMAND_ENABLE | bits).await
    }

    /// Quick-stops the axis after an error in a command that had begun.
    pub(super) fn or_stop<T>(&mut self, outcome: Outcome<T>) -> Outcome<T> {
        if outcome.is_err() {
            self.stop_now();
        }
        outcome
    }

    pub(super) fn stop_and_name<T>(&mut self, outcome: Outcome<T>) -> Result<T, MotionError> {
        let outcome = self.or_stop(outcome);
        self.name(outcome)
    }

    /// Sends a quick stop without waiting for anything.
    pub(super) fn stop_now(&mut self) {
        self.enabled = false;
        self.job = Job::None;
        if self.responsible {
            self.link.command_urgently(Controlword::COMMAND_QUICK_STOP);
        }
    }
}

impl<H: Host> Drop for Sequencer<H> {
    fn drop(&mut self) {
        self.stop_now();
    }
}

impl<H: Host> fmt::Debug for Sequencer<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut axis = f.debug_struct("Axis");
        axis.field("node", &self.link.node)
            .field("number", &self.link.number);
        axis.field("enabled", &self.enabled)
            .field("mode", &self.mode)
            .finish_non_exhaustive()
    }
}

/// A deadline, and what to say when it has passed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wait {
    awaited: &'static str,
    timeout: Duration,
    deadline: Instant,
    overdue: bool,
}

impl Wait {
    /// Fails on the second call after the deadline, so that the verdict rests on a status that
    /// was asked for after it, however long the host or the bus was held up.
    pub(super) fn check(&mut self, now: Instant, status: Statusword) -> Outcome {
        match core::mem::replace(&mut self.overdue, now >= self.deadline) {
            true => Err(Cause::Timeout {
                awaited: self.awaited,
                timeout: self.timeout,
                status,
            }),
            false => Ok(()),
        }
    }

    pub(super) fn remaining(&self, now: Instant) -> Duration {
        self.deadline - now
    }

    /// Gives the wait its whole time again.
    pub(super) fn restart(&mut self, now: Instant) {
        (self.deadline, self.overdue) = (now + self.timeout, false);
    }
}
