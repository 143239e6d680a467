//! Starting a homing, and watching it until it has ended.
//!
//! Homing has no handshake, and its bits stay from the last one. So its edge and its status go by
//! SDO, which keeps them in order, and a bit counts only once it has been seen clear.

use super::Controller;
use super::start::{Next, StartWait};
use crate::Instant;
use crate::cia402::{Controlword, Quirks, State, Statusword};
use crate::host::Host;
use crate::motion::drive::{DWELL, Drive, Standstill, objects};
use crate::motion::endless::Odometer;
use crate::motion::error::{Cause, Outcome};

const REACHED: Statusword = Statusword::TARGET_REACHED;
const ATTAINED: Statusword = Statusword::HOMING_ATTAINED;
const FAILED: Statusword = Statusword::HOMING_ERROR;
const BITS: Statusword = REACHED.with(ATTAINED).with(FAILED);

const START: Controlword = Controlword::COMMAND_ENABLE.with(Controlword::START_HOMING);

#[derive(Clone, Copy, Debug)]
pub struct HomingJob {
    /// Whether the method takes the present position, and so moves nothing.
    in_place: bool,
    /// The statusword before the start.
    before: Statusword,
    /// The bits that have been clear: bit 10 since the start, the others since just before it.
    fallen: Statusword,
    has_moved: bool,
    /// Whether the axis has been seen away from home. One that was just switched on shows 0 too.
    was_away: bool,
    /// Whether the caller has said where home is.
    was_told: bool,
    started: Instant,
    standstill: Standstill,
}

impl HomingJob {
    pub(super) const fn new(now: Instant, in_place: bool) -> Self {
        Self {
            in_place,
            before: Statusword::empty(),
            fallen: Statusword::empty(),
            has_moved: false,
            was_away: false,
            was_told: false,
            started: now,
            standstill: Standstill::new(now),
        }
    }

    /// Raises the start bit, and waits for a sign that the drive has begun.
    pub async fn start<H: Host>(&mut self, axis: &mut Controller<H>) -> Outcome {
        let halt = axis.drive.controlword() & Controlword::HALT;
        lower_start_bit(&mut axis.drive, halt).await?;
        *self = Self::new(axis.drive.now(), self.in_place);
        self.before = axis.drive.read_status().await?;
        self.fallen = ATTAINED.with(FAILED).without(self.before);
        self.standstill.look(&axis.drive).await?;
        self.was_away = !self.is_at_home(&axis.drive);
        // With an offset, a position of 0 may as well be left from a homing without it.
        let is_plain = axis.drive.parameters().home_offset == 0
            || (self.standstill.position()).is_some_and(|at| !axis.drive.is_near(0, at));
        axis.drive.set_homed(false);
        *axis.drive.odometer() = Odometer::NEW;
        axis.drive.command_surely(START).await?;
        let (mut wait, mut periods) = (StartWait::new(&axis.drive, &axis.power), 0);
        loop {
            let asked = axis.drive.now();
            let status = self.look(axis).await?;
            let changed = (status & BITS).without(REACHED) != (self.before & BITS).without(REACHED);
            let left = self.before.contains(REACHED) && !status.contains(REACHED);
            if changed || left || self.has_moved {
                break;
            }
            let next = wait.next(asked);
            periods += u8::from(next != Next::Wait);
            match next {
                Next::Wait => {}
                // Where the last homing left the axis, this one has nothing to change.
                _ if self.in_place
                    && (periods > 1 && is_plain || next == Next::GiveUp)
                    && status.contains(ATTAINED)
                    && self.is_at_home(&axis.drive) =>
                {
                    break;
                }
                Next::Extend => {}
                Next::Repeat => {
                    lower_start_bit(&mut axis.drive, Controlword::empty()).await?;
                    axis.drive.command_surely(START).await?;
                }
                Next::GiveUp => return Err(Cause::StartIgnored(status)),
            }
            let pause = axis.drive.settings().poll_interval;
            axis.drive.sleep(pause).await?;
        }
        axis.power.note_start();
        self.started = axis.drive.now();
        Ok(())
    }

    async fn look<H: Host>(&mut self, axis: &mut Controller<H>) -> Outcome<Statusword> {
        let status = axis.drive.read_status().await?;
        if status.state() != State::OperationEnabled {
            // This names the fault or the state.
            axis.enabled_status().await?;
            return Err(Cause::NotEnabled(status.state()));
        }
        self.fallen |= BITS.without(status);
        self.standstill.look(&axis.drive).await?;
        self.has_moved |= self.standstill.has_moved();
        self.was_away |= !self.is_at_home(&axis.drive);
        Ok(status)
    }

    /// Whether the homing is done.
    pub async fn watch<H: Host>(&mut self, axis: &mut Controller<H>) -> Outcome<bool> {
        let status = self.look(axis).await?;
        let drive = &mut axis.drive;
        let is_new = |bit| status.contains(bit) && self.fallen.contains(bit);
        let (reaction, patience) = (
            drive.settings().reaction_timeout,
            drive.settings().patience(),
        );
        let rested =
            |time| self.standstill.has_rested(drive, time) && drive.now() - self.started >= time;
        let is_at_rest = self.standstill.is_at_rest(drive);
        // A drive may pause between two legs of its search, for longer if it says that it is busy.
        let is_busy = !status.contains(REACHED) && self.before.contains(REACHED);
        let has_run =
            self.has_moved || self.fallen.contains(REACHED) && self.before.contains(REACHED);
        let is_through = rested(if is_busy || !has_run {
            patience
        } else {
            reaction.saturating_mul(2)
        });

        let is_blind = self.standstill.position().is_none();
        let has_come_home = self.is_at_home(drive) && (self.in_place || self.was_away || is_blind);
        let is_attained = is_new(ATTAINED)
            || status.contains(ATTAINED) && is_at_rest && (self.was_told || has_come_home);
        let has_ended = is_new(REACHED)
            || status.contains(REACHED) && is_at_rest
            || !self.before.contains(REACHED)
                && is_at_rest
                && self.standstill.resting_for() >= reaction
            || is_through;
        if is_attained && has_ended && !is_new(FAILED) {
            drive.command_surely(Controlword::COMMAND_ENABLE).await?;
            drive.set_homed(true);
            *drive.odometer() = Odometer::NEW;
            return Ok(true);
        }
        let was_stopped =
            drive.has(Quirks::NO_HOMING_ERROR_BIT) && is_new(REACHED) && !status.contains(ATTAINED);
        match is_new(FAILED) || was_stopped || is_through {
            true => Err(Cause::HomingFailed(status)),
            false => Ok(false),
        }
    }

    /// Why the homing is not done at its deadline, if that is not a lack of time.
    pub fn explain<H: Host>(&self, drive: &Drive<H>, status: Statusword) -> Option<Cause> {
        let stands = self
            .standstill
            .has_rested(drive, drive.settings().reaction_timeout);
        stands.then_some(Cause::HomingFailed(status))
    }

    /// Drives differ in whether home is 0 or the home offset, and in its sign.
    fn is_at_home<H: Host>(&self, drive: &Drive<H>) -> bool {
        let offset = drive.parameters().home_offset;
        let homes = [0, offset, offset.saturating_neg()];
        (self.standstill.position())
            .is_none_or(|at| homes.iter().any(|&home| drive.is_near(home, at)))
    }

    /// Has the drive end the homing at `position`.
    pub async fn finish_at<H: Host>(&mut self, drive: &mut Drive<H>, position: i64) -> Outcome {
        self.was_told = true;
        drive
            .write_through(objects::TARGET_POSITION, position)
            .await
    }
}

async fn lower_start_bit<H: Host>(drive: &mut Drive<H>, halt: Controlword) -> Outcome {
    drive
        .command_surely(Controlword::COMMAND_ENABLE | halt)
        .await?;
    drive.sleep(DWELL).await
}
