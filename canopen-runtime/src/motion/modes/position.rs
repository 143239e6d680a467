//! Profile position mode.
//!
//! A relative move is sent as an absolute target, so that no frame can make it happen twice.

use core::time::Duration;

use super::Controller;
use super::ramps::{self, Ramps};
use crate::Instant;
use crate::cia402::{Controlword, Mode, Quirks, Statusword};
use crate::host::Host;
use crate::motion::drive::{DWELL, Deadline, Drive, objects};
use crate::motion::error::{Cause, Outcome};
use crate::motion::units::UnitError;
use crate::motion::units::quantities::{Position, Profile};

const ACKNOWLEDGE: Statusword = Statusword::SET_POINT_ACKNOWLEDGE;

/// What the caller asks for.
#[derive(Clone, Copy)]
pub struct Order {
    pub position: Position,
    pub profile: Profile,
    pub relative: bool,
    /// Whether it replaces the move under way instead of following it.
    pub immediate: bool,
}

impl Order {
    pub fn new(position: Position, profile: impl Into<Profile>) -> Self {
        Self {
            position,
            profile: profile.into(),
            relative: false,
            immediate: false,
        }
    }
}

/// Where a move begins.
#[derive(Clone, Copy)]
pub enum Origin {
    /// Where the axis is.
    Here,
    /// At the target of the move before, which is done.
    After(i64),
    /// At the target of the move before, which is under way.
    Behind(i64),
}

/// An order in drive units, checked against every known limit.
#[derive(Clone, Copy)]
pub struct SetPoint {
    order: Order,
    target: i64,
    distance: u64,
    velocity: i64,
    ramps: Ramps,
}

impl SetPoint {
    /// Checks all that does not depend on where the move begins.
    pub fn plan<H: Host>(drive: &Drive<H>, order: Order) -> Outcome<Self> {
        let scale = drive.scale();
        let target = scale.position(order.position)?;
        let velocity = scale.velocity(order.profile.velocity)?;
        let top = drive.parameters().max_velocity;
        Ok(Self {
            order,
            target,
            distance: 0,
            velocity: drive.fit_rate(objects::PROFILE_VELOCITY, velocity, top)?,
            ramps: ramps::plan_ramps(drive, order.profile)?,
        })
    }

    /// Works the target out from `origin`, and checks it.
    pub async fn place<H: Host>(mut self, drive: &Drive<H>, origin: Origin) -> Outcome<Self> {
        let origin = match origin {
            Origin::Behind(target) => target,
            _ => match (origin, drive.recent(objects::POSITION).await?) {
                // Counting from the last target keeps errors from adding up over many moves.
                (Origin::After(last), at) if last.abs_diff(at) <= drive.tolerance(0) => last,
                _ if self.order.relative => drive.fresh(objects::POSITION).await?,
                (_, at) => at,
            },
        };
        if self.order.relative {
            self.target = origin.checked_add(self.target).ok_or(UnitError::Overflow)?;
        }
        drive.fit_target(objects::TARGET_POSITION, self.target)?;
        self.distance = self.target.abs_diff(origin);
        Ok(self)
    }

    /// Whether `running` has to be done first. Where a set-point replaces one that waits, nothing
    /// tells when that one has started.
    pub const fn must_wait_for<H: Host>(&self, drive: &Drive<H>, running: &PositionJob) -> bool {
        drive.has(Quirks::QUEUE_OVERWRITES) && running.queued && !self.order.immediate
    }

    /// Does everything up to the start, behind a move with the deadline `ahead` if there is one.
    /// Returns the job that the start begins, and the time that it gets beyond the motion timeout.
    pub async fn load<H: Host>(
        &self,
        axis: &mut Controller<H>,
        ahead: Option<Deadline>,
    ) -> Outcome<(PositionJob, Duration)> {
        let queued = ahead.filter(|_| !self.order.immediate);
        if ahead.is_none() || queued.is_some() {
            let timeout = axis.drive.settings().reaction_timeout;
            let reaction = axis.drive.deadline("room for a set-point", timeout);
            axis.await_bit(ACKNOWLEDGE, false, queued.unwrap_or(reaction))
                .await?;
        }
        ramps::write(axis, self.ramps).await?;
        let drive = &mut axis.drive;
        drive.set(objects::PROFILE_VELOCITY, self.velocity).await?;
        drive.stage(objects::TARGET_POSITION, self.target).await?;

        let speed = drive.scale().counts_per_s(self.order.profile.velocity);
        let seconds = speed.map_or(0.0, |speed| self.distance as f64 / speed);
        let travel = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        let before = queued.map_or(Duration::ZERO, |ahead| ahead.remaining(drive.now()));
        let job = PositionJob {
            target: self.target,
            tolerance: drive.tolerance(self.distance),
            queued: queued.is_some(),
            standing: None,
        };
        Ok((job, travel.saturating_mul(2).saturating_add(before)))
    }

    pub async fn start<H: Host>(&self, axis: &mut Controller<H>) -> Outcome {
        let bits = match self.order.immediate {
            true => Controlword::CHANGE_IMMEDIATELY,
            false => Controlword::empty(),
        };
        hand_over(axis, bits).await
    }
}

#[derive(Clone, Copy, Debug)]
pub struct PositionJob {
    target: i64,
    tolerance: u64,
    /// Whether it was sent behind another move.
    queued: bool,
    /// Where and since when the axis stands while the drive calls the move ended.
    standing: Option<(i64, Instant)>,
}

impl PositionJob {
    pub const fn target(&self) -> i64 {
        self.target
    }

    /// Whether the move is done. Bit 12 was seen set for it, so a clear one is newer than its start.
    pub async fn watch<H: Host>(
        &mut self,
        axis: &mut Controller<H>,
        status: Statusword,
    ) -> Outcome<bool> {
        let reached = status.contains(Statusword::TARGET_REACHED) && !status.contains(ACKNOWLEDGE);
        if !reached && !status.contains(Statusword::INTERNAL_LIMIT) {
            self.standing = None;
            return Ok(false);
        }
        let (position, now) = (
            axis.drive.recent(objects::POSITION).await?,
            axis.drive.now(),
        );
        if reached && position.abs_diff(self.target) <= self.tolerance {
            return Ok(true);
        }
        match self
            .standing
            .filter(|(at, _)| at.abs_diff(position) <= axis.drive.jitter())
        {
            Some((_, since)) if now - since > axis.drive.settings().reaction_timeout => {
                return Err(Cause::StoppedShort {
                    position,
                    target: self.target,
                });
            }
            Some(_) => {}
            None => self.standing = Some((position, now)),
        }
        Ok(false)
    }

    pub async fn resume<H: Host>(&mut self, axis: &mut Controller<H>) -> Outcome {
        self.standing = None;
        let dropped = axis.drive.has(Quirks::HALT_DROPS_SET_POINT);
        if dropped && self.queued {
            // Going straight to the last target would leave out the one before it.
            return Err(Cause::Unsupported(
                "the drive forgets queued moves when halted",
            ));
        }
        axis.operate(Controlword::empty()).await?;
        if dropped {
            let wait = axis.drive.deadline(
                "room for a set-point",
                axis.drive.settings().reaction_timeout,
            );
            axis.await_bit(ACKNOWLEDGE, false, wait).await?;
            axis.drive
                .stage(objects::TARGET_POSITION, self.target)
                .await?;
            hand_over(axis, Controlword::empty()).await?;
        }
        Ok(())
    }
}

/// The set-point handshake, with `bits` beside bit 4.
async fn hand_over<H: Host>(axis: &mut Controller<H>, bits: Controlword) -> Outcome {
    let replaces = bits.contains(Controlword::CHANGE_IMMEDIATELY);
    let mut full = false;
    if replaces {
        // Until bit 12 falls, the drive may not have seen bit 4 clear, and would miss the edge.
        let wait = axis.drive.deadline("room for a set-point", DWELL);
        match axis.await_bit(ACKNOWLEDGE, false, wait).await {
            Err(Cause::Timeout { .. }) => full = true,
            other => other?,
        }
    }
    axis.operate(bits | Controlword::NEW_SET_POINT).await?;
    if full {
        // With a full buffer bit 12 is set already. That it falls shows that the buffer was emptied.
        axis.drive.sleep(DWELL).await?;
    }
    acknowledge(axis, bits).await?;
    if replaces {
        let wait = axis.drive.deadline(
            "change of the set-point",
            axis.drive.settings().reaction_timeout,
        );
        axis.await_bit(ACKNOWLEDGE, false, wait).await?;
    }
    Ok(())
}

/// The second half of the handshake.
pub async fn acknowledge<H: Host>(axis: &mut Controller<H>, bits: Controlword) -> Outcome {
    let wait = axis.drive.deadline(
        "set-point acknowledge",
        axis.drive.settings().reaction_timeout,
    );
    axis.await_bit(ACKNOWLEDGE, true, wait).await?;
    axis.operate(bits & Controlword::HALT).await
}

/// Makes a halted drive forget its set-points, so that the end of the halt moves nothing.
/// One that is said to drop them by itself is not relied on.
pub async fn discard_set_points<H: Host>(axis: &mut Controller<H>) -> Outcome {
    let position = axis.drive.fresh(objects::POSITION).await?;
    axis.drive.stage(objects::TARGET_POSITION, position).await?;
    let allowed = axis
        .drive
        .fit_target(objects::TARGET_POSITION, position)
        .is_ok();
    if axis.drive.has(Quirks::NO_CHANGE_IMMEDIATELY) || !allowed {
        return axis.restart_mode(Mode::ProfilePosition).await;
    }
    hand_over(axis, Controlword::HALT | Controlword::CHANGE_IMMEDIATELY).await
}
