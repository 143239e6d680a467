//! Profile position mode.
//!
//! A relative move is sent as an absolute target, so that no frame can make it happen twice.
//! The exception is a move that crosses the wrap of the drive's counter, or begins next to it.

use core::time::Duration;

use super::Controller;
use super::arrival::PositionJob;
use super::handshake::{self, Start};
use super::ramps::{self, Ramps};
use crate::apart::apart;
use crate::cia402::{Controlword, Mode, Quirks};
use crate::host::Host;
use crate::linked::if_linked;
use crate::motion::drive::{Aim, Deadline, Drive, Pace, objects};
use crate::motion::endless::{Exact, Request, Way};
use crate::motion::error::{Cause, Outcome};
use crate::motion::units::quantities::{Position, Profile};

pub const ACROSS_WRAP: Cause = Cause::Unsupported(
    "a move under way cannot be replaced across the wrap of the drive's counter",
);

/// What the caller asks for.
#[derive(Clone, Copy)]
pub struct Order {
    pub position: Position,
    pub profile: Profile,
    pub relative: bool,
    /// Whether it replaces the move under way instead of following it.
    pub immediate: bool,
    /// The way round a modulo axis, for a move that may cross its wrap.
    pub way: Option<Way>,
    /// Whether the position has all the turns of an endless axis in it.
    pub is_total: bool,
}

impl Order {
    pub fn new(position: Position, profile: impl Into<Profile>) -> Self {
        Self {
            position,
            profile: profile.into(),
            relative: false,
            immediate: false,
            way: None,
            is_total: false,
        }
    }
}

/// Where a move begins.
#[derive(Clone, Copy)]
pub enum Origin {
    /// Where the axis stands.
    Here,
    /// Wherever the axis will be: another command has it moving.
    Moving,
    /// At the target of the move before, which is done.
    After(i64),
    /// At the target of the move before, which is under way.
    Behind(i64),
}

/// An order in drive units, checked against every known limit.
#[derive(Clone, Copy)]
pub struct SetPoint {
    order: Order,
    origin: i64,
    /// On an endless axis, this and the origin are totals.
    target: Exact,
    /// Whether it goes to the drive as a distance.
    across_wrap: bool,
    velocity: i64,
    ramps: Ramps,
}

impl SetPoint {
    /// Checks all that does not depend on where the move begins.
    pub fn plan<H: Host>(drive: &Drive<H>, order: Order) -> Outcome<Self> {
        let scale = drive.scale();
        let counts = scale.position(order.position)?;
        let rest = scale.exact_position(order.position)? - counts as f64;
        let velocity = scale.velocity(order.profile.velocity)?;
        let top = drive.parameters().max_velocity;
        Ok(Self {
            order,
            origin: 0,
            target: Exact { counts, rest },
            across_wrap: false,
            velocity: drive.fit_rate(objects::PROFILE_VELOCITY, velocity, top)?,
            ramps: ramps::plan_ramps(drive, order.profile)?,
        })
    }

    #[cfg(feature = "machine")]
    pub const fn target(&self) -> Exact {
        self.target
    }

    /// With the share of a count that the next relative move carries on.
    #[cfg(feature = "machine")]
    pub const fn with_rest(mut self, rest: f64) -> Self {
        self.target.rest = rest;
        self
    }

    /// Works the target out from `origin`, and checks it.
    pub async fn place<H: Host>(&mut self, drive: &mut Drive<H>, origin: Origin) -> Outcome {
        let (last, counter) = match origin {
            Origin::Behind(target) => (Some(target), drive.wrapped(target)),
            Origin::Moving => (None, drive.fresh(objects::POSITION).await?),
            _ => match (origin, drive.recent(objects::POSITION).await?) {
                // Counting from the last target keeps errors from adding up over many moves.
                (Origin::After(last), at) if drive.is_near(last, at) => (Some(last), at),
                _ if self.order.relative => (None, drive.fresh(objects::POSITION).await?),
                (_, at) => (None, at),
            },
        };
        let is_endless = drive.is_endless();
        let is_at_rest = matches!(origin, Origin::Here | Origin::After(_));
        let total = match origin {
            Origin::Behind(target) => target,
            _ => drive.count(counter),
        };
        if is_endless && is_at_rest {
            drive.odometer().begin();
        }
        self.origin = match last {
            Some(last) => {
                self.across_wrap = last.abs_diff(counter) > drive.gap(last, counter);
                last
            }
            None if is_at_rest && !is_endless => self.leave_wrap(drive, counter),
            None => total,
        };
        let aim = drive.aim();
        let from = match aim.target.counts == self.origin {
            true => aim.target,
            false => Exact {
                counts: self.origin,
                rest: 0.0,
            },
        };
        if self.order.relative {
            self.target = from.plus(self.target)?;
        }
        let mut unwrapped = self.target.counts;
        if is_endless {
            let route = drive.route_of(&Request {
                origin: from,
                is_aimed: last.is_some(),
                counter,
                target: self.target,
                is_total: self.order.relative || self.order.is_total,
                way: self.order.way,
            })?;
            if let Some(route) = route {
                (self.target, unwrapped) = (route.total, route.unwrapped);
                self.across_wrap = route.crosses || !is_at_rest && aim.is_distance;
            }
            drive.fit_crossing(objects::TARGET_POSITION, unwrapped)?;
        }
        drive.fit_move(self.origin, drive.wrapped(unwrapped))?;
        if is_endless && self.across_wrap {
            if matches!(origin, Origin::Moving) {
                return Err(ACROSS_WRAP);
            }
            let distance = self.target.counts.saturating_sub(self.origin);
            drive.fit(objects::TARGET_POSITION, distance)?;
        }
        Ok(())
    }

    /// The origin for an axis that shows `position`. One that rests just below the start of its
    /// range shows the end of it, and goes forward if that is the shorter way.
    fn leave_wrap<H: Host>(&mut self, drive: &Drive<H>, position: i64) -> i64 {
        let Some((start, _)) = drive.parameters().position_range else {
            return position;
        };
        let forward = match self.order.relative {
            true => self.target.counts > 0,
            false => drive.way(position, self.target.counts) > 0 && self.target.counts < position,
        };
        let short = drive.way(position, start);
        self.across_wrap =
            forward && position > start && short > 0 && drive.is_near(position, start);
        match self.across_wrap {
            true => start.saturating_sub(short),
            false => position,
        }
    }

    /// Whether `running` has to be done before this one is given.
    pub const fn must_wait_for<H: Host>(&self, drive: &Drive<H>, running: &PositionJob) -> bool {
        // Where a set-point replaces one that waits, nothing tells when that one has started.
        let is_full = drive.has(Quirks::QUEUE_OVERWRITES) && running.is_queued();
        let cannot_queue = drive.has(Quirks::NO_SET_POINT_QUEUE) || !running.was_acknowledged();
        // A distance is given only from rest, where it is plain what it counts from.
        (is_full || cannot_queue || self.across_wrap) && !self.order.immediate
    }

    /// Does everything up to the start, behind a move with the deadline `ahead` if there is one.
    pub async fn load<H: Host>(
        &self,
        axis: &mut Controller<H>,
        ahead: Option<Deadline>,
    ) -> Outcome<Loaded> {
        let entry = match ahead {
            None => Entry::FromRest(handshake::is_free(axis).await?),
            Some(_) if self.order.immediate => Entry::Replacing,
            Some(deadline) => {
                handshake::await_room(axis, &deadline).await?;
                Entry::Queued
            }
        };
        apart!(ramps::write(
            &mut axis.drive,
            Mode::ProfilePosition,
            &self.ramps
        ))?;
        let drive = &mut axis.drive;
        drive
            .set_parameter(objects::PROFILE_VELOCITY, self.velocity)
            .await?;
        if drive.is_endless()
            && let Some(option) = drive.parameters().plain_positioning(self.across_wrap)
        {
            if_linked!(
                endless,
                drive.write_parameter(objects::POSITIONING_OPTION, option)
            )?;
        }
        let total = self.target.counts;
        let (target, bits) = match (self.across_wrap, self.order.immediate) {
            (true, _) => (total.saturating_sub(self.origin), Controlword::RELATIVE),
            (_, true) => (drive.wrapped(total), Controlword::CHANGE_IMMEDIATELY),
            _ => (drive.wrapped(total), Controlword::empty()),
        };
        if_linked!(motors, drive.hold_other_motors(objects::TARGET_POSITION))?;
        drive.stage(objects::TARGET_POSITION, target).await?;
        if drive.has(Quirks::SLOW_SET_POINT) {
            drive.sleep(drive.latch_time()).await?;
        }
        axis.await_brake().await?;

        let (drive, distance) = (&mut axis.drive, self.target.counts.abs_diff(self.origin));
        drive.set_aim(Aim {
            target: self.target,
            is_distance: self.across_wrap,
        });
        let speed = drive.scale().counts_per_s(self.order.profile.velocity).ok();
        drive.set_pace(Pace {
            counts_per_s: speed,
            velocity: Some(self.velocity),
            distance: Some(distance),
        });
        let seconds = speed.map_or(0.0, |speed| distance as f64 / speed);
        let travel = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        let queued = ahead.filter(|_| entry == Entry::Queued);
        let before = queued.map_or(Duration::ZERO, |ahead| ahead.remaining(drive.now()));
        let status = axis.enabled_status().await?;
        let origin = match entry {
            Entry::FromRest(_) => axis.drive.recent(objects::POSITION).await?,
            Entry::Queued | Entry::Replacing => self.origin,
        };
        Ok(Loaded {
            job: PositionJob::new(
                &axis.drive,
                origin,
                self.target.counts,
                queued.is_some(),
                status,
            ),
            time: travel.saturating_mul(2).saturating_add(before),
            entry,
            bits,
        })
    }
}

/// How a set-point gets into the drive.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    /// With whether bit 12 is clear.
    FromRest(bool),
    Queued,
    Replacing,
}

/// A move that lacks only its start.
#[derive(Clone, Copy)]
pub struct Loaded {
    job: PositionJob,
    /// The time that it gets beyond the motion timeout.
    time: Duration,
    entry: Entry,
    bits: Controlword,
}

impl Loaded {
    pub const fn job(&self) -> PositionJob {
        self.job
    }

    pub const fn time(&self) -> Duration {
        self.time
    }

    /// The controlword that starts it.
    pub fn start_word(&self) -> Controlword {
        Controlword::COMMAND_ENABLE | Controlword::NEW_SET_POINT | self.bits
    }

    /// Starts it, unless a group `has_sent` the start.
    pub async fn start<H: Host>(&mut self, axis: &mut Controller<H>, has_sent: bool) -> Outcome {
        let job = &mut self.job;
        match self.entry {
            Entry::FromRest(is_free) => {
                let start = Start {
                    bits: self.bits,
                    is_free,
                    is_sent: has_sent,
                };
                job.start_from_rest(axis, start).await?
            }
            Entry::Queued => job.note_answer(Some(handshake::queue(axis).await?)),
            Entry::Replacing => {
                let answered = handshake::replace(axis, Controlword::empty()).await?;
                job.note_answer(answered.then_some(axis.enabled_status().await?));
            }
        }
        Ok(())
    }
}
