//! Watching a profile position move until it has arrived, or cannot.

use core::time::Duration;

use super::Controller;
use super::following::FollowingError;
use super::handshake::{self, ACKNOWLEDGE, Start};
use crate::Instant;
use crate::apart::apart;
use crate::cia402::{Controlword, Quirks, Statusword};
use crate::host::Host;
use crate::motion::drive::{DWELL, Drive, Standstill, objects};
use crate::motion::error::{Cause, Outcome};

const REACHED: Statusword = Statusword::TARGET_REACHED;

#[derive(Clone, Copy, Debug)]
pub struct PositionJob {
    origin: i64,
    target: i64,
    tolerance: u64,
    /// Whether it was sent behind another move.
    queued: bool,
    /// Whether bit 12 answered it. A clear bit 12 is then newer than its start.
    acknowledged: bool,
    /// Whether bit 10 was clear since its start, and so is neither stuck nor left from before.
    has_fallen: bool,
    has_moved: bool,
    started: Instant,
    standstill: Standstill,
    following: FollowingError,
}

impl PositionJob {
    /// `status` is from before the start.
    pub(super) fn new<H: Host>(
        drive: &Drive<H>,
        origin: i64,
        target: i64,
        queued: bool,
        status: Statusword,
    ) -> Self {
        let mut standstill = Standstill::new(drive.now());
        standstill.observe(drive, origin);
        Self {
            origin,
            target,
            tolerance: drive.move_tolerance(drive.pace().distance.unwrap_or(0)),
            queued,
            acknowledged: false,
            has_fallen: false,
            has_moved: false,
            started: drive.now(),
            standstill,
            following: FollowingError::new(status),
        }
    }

    pub const fn target(&self) -> i64 {
        self.target
    }

    pub(super) const fn is_queued(&self) -> bool {
        self.queued
    }

    pub(super) const fn was_acknowledged(&self) -> bool {
        self.acknowledged
    }

    pub(super) async fn start_from_rest<H: Host>(
        &mut self,
        axis: &mut Controller<H>,
        start: Start,
    ) -> Outcome {
        let answer = apart!(start.give(axis, self.target, &mut self.standstill))?;
        self.note_answer(answer);
        self.started = axis.drive.now();
        Ok(())
    }

    /// Takes the statusword that acknowledged the set-point, if one did.
    pub(super) fn note_answer(&mut self, answer: Option<Statusword>) {
        self.acknowledged = answer.is_some();
        self.has_fallen = answer.is_some_and(|status| !status.contains(REACHED));
    }

    fn is_near<H: Host>(&self, drive: &Drive<H>, position: i64) -> bool {
        drive.gap(position, self.target) <= self.tolerance
    }

    /// Whether an endless axis may lack whole laps of its counter, which shows `position`.
    fn is_laps_away<H: Host>(&self, drive: &mut Drive<H>, position: i64) -> bool {
        let total = drive.count(position);
        match drive.odometer().has_gap() {
            true => self.is_near(drive, self.origin) && !(self.has_fallen || self.has_moved),
            false => total.abs_diff(self.target) > self.tolerance,
        }
    }

    fn has_rested<H: Host>(&self, drive: &Drive<H>, time: Duration) -> bool {
        self.standstill.has_rested(drive, time) && drive.now() - self.started >= time
    }

    /// Whether the move is done.
    pub async fn watch<H: Host>(
        &mut self,
        axis: &mut Controller<H>,
        status: Statusword,
    ) -> Outcome<bool> {
        let drive = &axis.drive;
        let has_bit = !drive.has(Quirks::NO_TARGET_REACHED);
        let is_pending = self.acknowledged && status.contains(ACKNOWLEDGE);
        let reached = (status.contains(REACHED) || !has_bit) && !is_pending;
        self.has_fallen |= has_bit && !status.contains(REACHED);
        let is_polled_rarely = drive.now() - self.standstill.last_look() >= DWELL;
        let position = drive.recent(objects::POSITION).await?;
        let is_laps_away = axis.drive.is_endless() && self.is_laps_away(&mut axis.drive, position);
        let drive = &axis.drive;
        if reached && self.is_near(drive, position) && !is_laps_away {
            // A move within the tolerance is near its target before it has begun.
            return match self.has_fallen && !self.is_near(drive, self.origin) {
                true => Ok(true),
                false => apart!(self.has_settled(drive, is_polled_rarely)),
            };
        }
        self.standstill.observe(drive, position);
        self.has_moved |= self.standstill.has_moved();
        if self.following.lasts(drive, status) {
            return Err(Cause::FollowingError { position, status });
        }
        if is_pending && self.has_rested(drive, DWELL) && handshake::finish(axis).await? {
            return Ok(false);
        }
        let drive = &axis.drive;
        // A drive may be slow to start, but one that has ended its move or met a limit is through.
        let is_through = reached && self.has_moved && !self.queued
            || status.contains(Statusword::INTERNAL_LIMIT);
        let time = match is_through {
            true => drive.settings().reaction_timeout,
            false => drive.settings().patience(),
        };
        match self.has_rested(drive, time) {
            true => Err(self.explain_rest(drive, position, status)),
            false => Ok(false),
        }
    }

    /// Whether the axis has got to its target and stands there, where bit 10 proves nothing.
    async fn has_settled<H: Host>(&mut self, drive: &Drive<H>, may_wait: bool) -> Outcome<bool> {
        self.standstill.look(drive).await?;
        let position = self.standstill.position().unwrap_or(self.origin);
        let has_left =
            !self.queued && drive.gap(position, self.target) < drive.gap(position, self.origin);
        // Within the tolerance of its target, an axis need not move at all.
        let had_time = self.has_rested(drive, drive.settings().reaction_timeout.saturating_mul(2));
        let is_there = has_left || had_time || self.standstill.is_at(drive, self.target);
        if !(is_there && self.is_near(drive, position)) {
            return Ok(false);
        }
        if self.standstill.is_at_rest(drive) {
            return Ok(true);
        }
        Ok(may_wait
            && drive.comes_to_rest(2 * DWELL).await?
            && self.is_near(drive, drive.fresh(objects::POSITION).await?))
    }

    fn explain_rest<H: Host>(&self, drive: &Drive<H>, position: i64, status: Statusword) -> Cause {
        let (gap, target) = (drive.gap(position, self.target), self.target);
        if status.contains(Statusword::FOLLOWING_ERROR) {
            Cause::FollowingError { position, status }
        } else if gap <= self.tolerance && !status.contains(Statusword::INTERNAL_LIMIT) {
            Cause::NoTargetReached { position, status }
        } else {
            Cause::StoppedShort { position, target }
        }
    }

    /// Why the move is not done at its deadline, if that is not a lack of time.
    pub fn explain<H: Host>(&self, drive: &Drive<H>, status: Statusword) -> Option<Cause> {
        let position = self.standstill.position()?;
        self.has_rested(drive, drive.settings().reaction_timeout)
            .then(|| self.explain_rest(drive, position, status))
    }

    pub async fn resume<H: Host>(&mut self, axis: &mut Controller<H>) -> Outcome {
        let dropped = axis.drive.has(Quirks::HALT_DROPS_SET_POINT);
        if dropped && self.queued {
            // Going straight to the last target would leave out the one before it.
            return Err(Cause::Unsupported(
                "the drive forgets queued moves when halted",
            ));
        }
        if dropped && axis.drive.is_endless() && axis.drive.aim().is_distance {
            return Err(Cause::Unsupported(
                "the drive forgets a move across its wrap when halted",
            ));
        }
        axis.drive.set_pace(*axis.drive.pace());
        // Bit 10 is set while the axis is halted.
        let (status, position) = (
            axis.enabled_status().await?,
            axis.drive.recent(objects::POSITION).await?,
        );
        *self = Self {
            acknowledged: self.acknowledged,
            tolerance: self.tolerance,
            ..Self::new(&axis.drive, position, self.target, self.queued, status)
        };
        // Nothing answers the end of a halt, so it is confirmed.
        axis.drive
            .command_surely(Controlword::COMMAND_ENABLE)
            .await?;
        if dropped {
            let is_free = handshake::is_free(axis).await?;
            let target = axis.drive.wrapped(self.target);
            axis.drive.stage(objects::TARGET_POSITION, target).await?;
            let start = Start {
                bits: Controlword::empty(),
                is_free,
                is_sent: false,
            };
            self.start_from_rest(axis, start).await?;
        }
        Ok(())
    }
}
