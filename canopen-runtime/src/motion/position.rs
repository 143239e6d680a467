//! Profile position mode.
//!
//! A relative move is sent as an absolute target, so that no frame can make it happen twice.

use core::time::Duration;

use super::error::Outcome;
use super::job::{Active, Job, Task};
use super::ramps::Ramps;
use super::sequencer::{DWELL, Sequencer};
use super::slot;
use super::{Cause, Position, Profile, UnitError};
use crate::Instant;
use crate::cia402::{Controlword, Mode, Quirks, Statusword};
use crate::host::Host;

const ACKNOWLEDGE: Statusword = Statusword::SET_POINT_ACKNOWLEDGE;

/// What the caller asks for.
#[derive(Clone, Copy)]
pub(super) struct Order {
    pub position: Position,
    pub profile: Profile,
    pub relative: bool,
    /// Whether it replaces the move under way instead of following it.
    pub immediate: bool,
}

impl Order {
    pub(super) fn new(position: Position, profile: impl Into<Profile>) -> Self {
        Self {
            position,
            profile: profile.into(),
            relative: false,
            immediate: false,
        }
    }
}

/// An order in drive units, checked against every known limit.
#[derive(Clone, Copy)]
pub(super) struct SetPoint {
    target: i64,
    distance: u64,
    velocity: i64,
    ramps: Ramps,
    /// Its time at full velocity, where the scale tells.
    travel_time: Duration,
    immediate: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct PositionJob {
    pub target: i64,
    tolerance: u64,
    /// Whether it was sent behind another move.
    queued: bool,
    /// Where and since when the axis stands while the drive calls the move ended.
    standing: Option<(i64, Instant)>,
}

impl<H: Host> Sequencer<H> {
    pub(super) async fn start_move(&mut self, order: Order) -> Outcome {
        let set_point = self.plan_move(order).await?;
        let outcome = self.send_move(set_point).await;
        self.or_stop(outcome)
    }

    async fn send_move(&mut self, set_point: SetPoint) -> Outcome {
        let job = self.load_move(set_point).await?;
        self.hand_over(set_point.bits()).await?;
        self.job = job;
        Ok(())
    }

    /// The move under way, which a new one may follow or replace.
    fn running_move(&self) -> Option<(PositionJob, Active)> {
        match self.job {
            Job::Active(
                active @ Active {
                    task: Task::Position(job),
                    halted: false,
                    ..
                },
            ) => Some((job, active)),
            _ => None,
        }
    }

    /// Checks an order. It writes nothing, unless a distance counts from where another command
    /// has first to stop.
    pub(super) async fn plan_move(&mut self, order: Order) -> Outcome<SetPoint> {
        if order.immediate && self.has(Quirks::NO_CHANGE_IMMEDIATELY) {
            return Err(Cause::Unsupported(
                "the drive cannot change the target of a move under way",
            ));
        }
        self.plan(Mode::ProfilePosition).await?;
        let scale = self.scale();
        let amount = scale.position(order.position)?;
        let velocity = scale.velocity(order.profile.velocity)?;
        let velocity = self.fit_rate(slot::PROFILE_VELOCITY, velocity, self.setup.max_velocity)?;
        let ramps = self.plan_ramps(order.profile)?;
        self.enabled_status().await?;

        let running = self.running_move().map(|(job, _)| job.target);
        if order.relative && running.is_none() {
            self.cancel().await?;
        }
        let origin = match (running, self.job) {
            (Some(target), _) if !order.immediate => target,
            (_, job) => match (job, self.link.recent(slot::POSITION).await?) {
                // Counting from the last target keeps errors from adding up over many moves.
                (Job::Done(Some(last)), at) if last.abs_diff(at) <= self.tolerance(0) => last,
                _ if order.relative => self.link.fresh(slot::POSITION).await?,
                (_, at) => at,
            },
        };
        let target = match order.relative {
            true => origin.checked_add(amount).ok_or(UnitError::Overflow)?,
            false => amount,
        };
        let target = self.fit_target(slot::TARGET_POSITION, target)?;
        let distance = target.abs_diff(origin);
        let seconds = scale
            .counts_per_s(order.profile.velocity)
            .map_or(0.0, |v| distance as f64 / v);
        let travel_time = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        Ok(SetPoint {
            target,
            distance,
            velocity,
            ramps,
            travel_time,
            immediate: order.immediate,
        })
    }

    /// Does everything up to the start, and returns the job that the start begins.
    pub(super) async fn load_move(&mut self, set_point: SetPoint) -> Outcome<Job> {
        let full = |(job, _): (PositionJob, _)| job.queued && !set_point.immediate;
        if self.has(Quirks::QUEUE_OVERWRITES) && self.running_move().is_some_and(full) {
            // Nothing tells when the waiting set-point has started, only when it is done.
            self.wait().await?;
        }
        let ahead = self.running_move().map(|(_, active)| active.wait);
        match ahead {
            Some(_) => self.job = Job::Unknown,
            None => self.begin(Mode::ProfilePosition).await?,
        }
        let queued = ahead.filter(|_| !set_point.immediate);
        if ahead.is_none() || queued.is_some() {
            let reaction = self.deadline("room for a set-point", self.settings.reaction_timeout);
            self.await_bit(ACKNOWLEDGE, false, queued.unwrap_or(reaction))
                .await?;
        }
        self.write_ramps(set_point.ramps).await?;
        self.link
            .set(slot::PROFILE_VELOCITY, set_point.velocity)
            .await?;
        self.link
            .stage(slot::TARGET_POSITION, set_point.target)
            .await?;

        let before = queued.map_or(Duration::ZERO, |wait| wait.remaining(self.link.now()));
        let own = self
            .settings
            .motion_timeout
            .saturating_add(set_point.travel_time.saturating_mul(2));
        let job = PositionJob {
            target: set_point.target,
            tolerance: self.tolerance(set_point.distance),
            queued: queued.is_some(),
            standing: None,
        };
        Ok(Job::running(
            Task::Position(job),
            self.deadline("arrival at the target", own.saturating_add(before)),
        ))
    }

    /// The set-point handshake, with `bits` beside bit 4.
    async fn hand_over(&mut self, bits: Controlword) -> Outcome {
        let replaces = bits.contains(Controlword::CHANGE_IMMEDIATELY);
        let mut full = false;
        if replaces {
            // Until bit 12 falls, the drive may not have seen bit 4 clear, and would miss the edge.
            let wait = self.deadline("room for a set-point", DWELL);
            match self.await_bit(ACKNOWLEDGE, false, wait).await {
                Err(Cause::Timeout { .. }) => full = true,
                other => other?,
            }
        }
        self.operate(bits | Controlword::NEW_SET_POINT).await?;
        if full {
            // With a full buffer bit 12 is set already. That it falls shows that the buffer was emptied.
            self.link.sleep(DWELL).await?;
        }
        self.acknowledge(bits).await?;
        if replaces {
            let wait = self.deadline("change of the set-point", self.settings.reaction_timeout);
            self.await_bit(ACKNOWLEDGE, false, wait).await?;
        }
        Ok(())
    }

    /// The second half of the handshake.
    pub(super) async fn acknowledge(&mut self, bits: Controlword) -> Outcome {
        let wait = self.deadline("set-point acknowledge", self.settings.reaction_timeout);
        self.await_bit(ACKNOWLEDGE, true, wait).await?;
        self.operate(bits & Controlword::HALT).await
    }

    /// Whether the move is done. Bit 12 was seen set for it, so a clear one is newer than its start.
    pub(super) async fn watch_position(
        &mut self,
        job: &mut PositionJob,
        status: Statusword,
    ) -> Outcome<bool> {
        let reached = status.contains(Statusword::TARGET_REACHED) && !status.contains(ACKNOWLEDGE);
        if !reached && !status.contains(Statusword::INTERNAL_LIMIT) {
            job.standing = None;
            return Ok(false);
        }
        let (position, now) = (self.link.recent(slot::POSITION).await?, self.link.now());
        if reached && position.abs_diff(job.target) <= job.tolerance {
            return Ok(true);
        }
        match job
            .standing
            .filter(|(at, _)| at.abs_diff(position) <= self.jitter())
        {
            Some((_, since)) if now - since > self.settings.reaction_timeout => {
                return Err(Cause::StoppedShort {
                    position,
                    target: job.target,
                });
            }
            Some(_) => {}
            None => job.standing = Some((position, now)),
        }
        Ok(false)
    }

    pub(super) async fn resume_position(&mut self, job: &mut PositionJob) -> Outcome {
        job.standing = None;
        let dropped = self.has(Quirks::HALT_DROPS_SET_POINT);
        if dropped && job.queued {
            // Going straight to the last target would leave out the one before it.
            return Err(Cause::Unsupported(
                "the drive forgets queued moves when halted",
            ));
        }
        self.operate(Controlword::empty()).await?;
        if dropped {
            let wait = self.deadline("room for a set-point", self.settings.reaction_timeout);
            self.await_bit(ACKNOWLEDGE, false, wait).await?;
            self.link.stage(slot::TARGET_POSITION, job.target).await?;
            self.hand_over(Controlword::empty()).await?;
        }
        Ok(())
    }

    /// Makes a halted drive forget its set-points, so that the end of the halt moves nothing.
    /// One that is said to drop them by itself is not relied on.
    pub(super) async fn discard_set_points(&mut self) -> Outcome {
        let position = self.link.fresh(slot::POSITION).await?;
        self.link.stage(slot::TARGET_POSITION, position).await?;
        let allowed = self.fit_target(slot::TARGET_POSITION, position).is_ok();
        if self.has(Quirks::NO_CHANGE_IMMEDIATELY) || !allowed {
            return self.restart_mode(Mode::ProfilePosition).await;
        }
        self.hand_over(Controlword::HALT | Controlword::CHANGE_IMMEDIATELY)
            .await
    }
}

impl SetPoint {
    fn bits(self) -> Controlword {
        match self.immediate {
            true => Controlword::CHANGE_IMMEDIATELY,
            false => Controlword::empty(),
        }
    }
}
