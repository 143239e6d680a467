//! The modes that take a target with every SYNC: csp, csv, cst and ip.

use core::time::Duration;

use super::Controller;
use super::following::FollowingError;
use crate::cia402::{Controlword, Mode, Quirks, Statusword};
use crate::host::Host;
use crate::motion::awaited;
use crate::motion::drive::{Deadline, Drive, Object, Pace, Standstill, Template, objects};
use crate::motion::error::{Cause, Outcome};
use crate::motion::units::ActualPosition;
use crate::motion::units::quantities::Velocity;

/// What a drive reported in one cycle of a stream.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Feedback {
    /// The statusword.
    pub status: Statusword,
    /// The position, which lags the targets by a few cycles.
    pub position: ActualPosition,
}

/// A stream on one axis.
#[derive(Clone, Copy, Debug)]
pub struct Cyclic {
    mode: Mode,
    period: Duration,
    /// The target that was sent last.
    last: i64,
    /// What to add to its positions for the totals of an endless axis.
    shift: i64,
    /// The most that a position may change in a cycle.
    max_step: u64,
    /// Whether the last target may still wait for its SYNC, because a call was dropped.
    unsettled: bool,
    /// Whether the next cycle leaves its wait to the one after.
    skips_wait: bool,
    /// The count of SYNCs when a cycle did so.
    offered_at: Option<u64>,
    /// The cycles for which bit 12 has been clear.
    ignored: u8,
    following: FollowingError,
    /// Whether the axis was enabled in this mode, as a drive needs it that takes no other later.
    keeps_mode: bool,
}

impl Cyclic {
    pub const fn period(&self) -> Duration {
        self.period
    }

    pub const fn skip_wait(&mut self) {
        self.skips_wait = true;
    }

    pub fn object(&self) -> Object {
        match self.mode {
            Mode::CyclicVelocity => objects::TARGET_VELOCITY,
            Mode::CyclicTorque => objects::TARGET_TORQUE,
            Mode::InterpolatedPosition => objects::INTERPOLATION_POINT,
            _ => objects::TARGET_POSITION,
        }
    }

    pub fn streams_positions(&self) -> bool {
        matches!(self.mode, Mode::CyclicPosition | Mode::InterpolatedPosition)
    }
}

/// `period` as a byte times a power of ten, in milliseconds where that is possible.
fn interpolation_period(period: Duration) -> Option<(i64, i64)> {
    let nanos = period.as_nanos();
    [-3, -4, -5, -6, -2, -1, 0]
        .into_iter()
        .find_map(|exponent: i64| {
            let unit = 10_u128.pow((9 + exponent) as u32);
            let value = u8::try_from(nanos / unit)
                .ok()
                .filter(|_| nanos.is_multiple_of(unit))?;
            Some((value.into(), exponent))
        })
}

impl Cyclic {
    /// Checks that a stream can start, and writes nothing.
    pub fn plan<H: Host>(drive: &Drive<H>, mode: Mode, limit: Option<Velocity>) -> Outcome<Cyclic> {
        let top_speed = limit.map_or(Ok(0.0), |limit| drive.scale().counts_per_s(limit))?;
        if let Some(limit) = limit.and_then(|limit| drive.scale().velocity(limit).ok()) {
            drive.fit_stated(objects::PROFILE_VELOCITY, limit)?;
        }
        let reason = "a stream needs SYNC: call `start_sync` on the network first";
        let period = drive
            .network()
            .sync_period()
            .ok_or(Cause::Unsupported(reason))?;
        let max_step = libm::ceil(top_speed * period.as_secs_f64()) as u64;
        let cyclic = Cyclic {
            mode,
            period,
            last: 0,
            shift: 0,
            max_step,
            unsettled: false,
            skips_wait: false,
            offered_at: None,
            ignored: 0,
            keeps_mode: false,
            following: FollowingError::new(Statusword::empty()),
        };
        cyclic.object().entry(drive.info())?;
        objects::POSITION.entry(drive.info())?;
        if mode == Mode::InterpolatedPosition && !drive.takes_points() {
            return Err(Cause::Unsupported(
                "60C1h:01 does not take a position: name the entry that does as \
                 `interpolation_point` in the drive's YAML",
            ));
        }
        if cyclic.streams_positions() {
            if top_speed <= 0.0 {
                return Err(Cause::Unsupported("the velocity limit must be above 0"));
            }
            if drive.parameters().homing_required && !drive.is_homed() {
                return Err(Cause::NotHomed);
            }
        }
        Self::plan_period(drive, period)?;
        Self::plan_point_time(drive, mode, period)?;
        Ok(cyclic)
    }

    /// The time of each point, for a drive that takes one beside the position.
    fn plan_point_time<H: Host>(
        drive: &Drive<H>,
        mode: Mode,
        period: Duration,
    ) -> Outcome<Option<(Object, i64)>> {
        let entry = drive.info().interpolation_time;
        let Some(address) = entry.filter(|_| mode == Mode::InterpolatedPosition) else {
            return Ok(None);
        };
        if !period.subsec_nanos().is_multiple_of(1_000_000) {
            return Err(Cause::Unsupported(
                "the drive needs a SYNC period of whole milliseconds",
            ));
        }
        let (time, millis) = (
            Object::at("time of a point in ms", address),
            period.as_millis(),
        );
        Ok(Some((
            time,
            drive.fit(time, millis.try_into().unwrap_or(i64::MAX))?,
        )))
    }

    fn plan_period<H: Host>(
        drive: &Drive<H>,
        period: Duration,
    ) -> Outcome<[Option<(Object, i64)>; 2]> {
        let (Some(_), Some(exponent_entry)) = (
            objects::PERIOD_VALUE.writable(drive.info()),
            objects::PERIOD_EXPONENT.writable(drive.info()),
        ) else {
            return Ok([None, None]);
        };
        let reason = "60C2h cannot hold the SYNC period: choose up to 255 times a power of ten";
        let (value, exponent) = interpolation_period(period).ok_or(Cause::Unsupported(reason))?;
        let exponent = exponent_entry.decode(exponent.cast_unsigned());
        Ok([
            Some((
                objects::PERIOD_EXPONENT,
                drive.fit(objects::PERIOD_EXPONENT, exponent)?,
            )),
            Some((
                objects::PERIOD_VALUE,
                drive.fit(objects::PERIOD_VALUE, value)?,
            )),
        ])
    }

    /// Leaves the axis at rest in the stream's mode, and returns its position.
    pub async fn open<H: Host>(&mut self, axis: &mut Controller<H>) -> Outcome<i64> {
        let every_sync = Some((objects::SYNCS_PER_POINT, 1)).filter(|(object, _)| {
            self.mode == Mode::InterpolatedPosition && object.writable(axis.drive.info()).is_some()
        });
        let point_time = Self::plan_point_time(&axis.drive, self.mode, self.period)?;
        let period = Self::plan_period(&axis.drive, self.period)?
            .into_iter()
            .flatten();
        for (object, value) in period.chain(every_sync).chain(point_time) {
            if axis.drive.read_optional(object).await? != Some(value) {
                axis.drive.write_parameter(object, value).await?;
            }
        }
        self.keeps_mode = axis.mode() == Some(self.mode);
        axis.enter(self.mode).await?;
        let counter = axis.drive.read(objects::POSITION).await?;
        let total = axis.drive.count(counter);
        axis.drive.odometer().begin();
        self.shift = axis.drive.turn_start(total, axis.drive.tolerance())?;
        let position = total.saturating_sub(self.shift);
        self.last = if self.streams_positions() {
            position
        } else {
            0
        };
        let first = self.sent(&axis.drive);
        axis.drive.write_parameter(self.object(), first).await?;
        axis.await_brake().await?;
        if self.mode == Mode::InterpolatedPosition {
            let word = Controlword::COMMAND_ENABLE | Controlword::ENABLE_INTERPOLATION;
            axis.drive.command_surely(word).await?;
        }
        if self.shows_following(&axis.drive) {
            let time = axis.drive.settings().patience();
            let deadline = Deadline::new(awaited::MODE.0, time, axis.drive.now());
            if !axis
                .shows_bit(Statusword::FOLLOWS_TARGET, true, &deadline)
                .await?
            {
                return Err(Cause::IgnoresTargets(axis.enabled_status().await?));
            }
        }
        self.following = FollowingError::new(axis.enabled_status().await?);
        let speed = self.max_step as f64 / self.period.as_secs_f64();
        axis.drive.set_pace(Pace {
            counts_per_s: (speed > 0.0).then_some(speed),
            ..Pace::default()
        });
        if self.mode == Mode::CyclicVelocity {
            // Each target tells how fast the axis runs.
            axis.drive.odometer().rest();
        }
        axis.drive.next_sync().await?;
        Ok(position)
    }

    /// The last position as a total.
    const fn total(&self) -> i64 {
        self.last.saturating_add(self.shift)
    }

    /// The last target as the drive gets it.
    fn sent<H: Host>(&self, drive: &Drive<H>) -> i64 {
        match self.streams_positions() {
            true => drive.wrapped(self.total()),
            false => self.last,
        }
    }

    /// Takes a value of the drive's counter, and gives the position as the stream counts it.
    fn position<H: Host>(&self, drive: &mut Drive<H>, counter: i64) -> Outcome<i64> {
        if !(self.streams_positions() && drive.is_endless()) {
            return drive.shown(counter);
        }
        drive.count(counter);
        drive.place_near(self.total());
        Ok(drive.odometer().total().saturating_sub(self.shift))
    }

    fn shows_following<H: Host>(&self, drive: &Drive<H>) -> bool {
        !drive.has(Quirks::NO_FOLLOWS_TARGET)
    }

    /// `target`, if it may be the stream's next.
    pub fn fit_next<H: Host>(&self, axis: &Controller<H>, target: i64) -> Outcome<i64> {
        match self.mode {
            Mode::CyclicVelocity => axis.drive.fit_velocity(target),
            Mode::CyclicTorque => axis.drive.fit_torque(target),
            _ => {
                // One count more, since both targets were rounded.
                let step = self.max_step.saturating_add(1);
                let (min, max) = (
                    self.last.saturating_sub_unsigned(step),
                    self.last.saturating_add_unsigned(step),
                );
                let next = Object::standard("next position of the stream", 0x607A, 0)
                    .within(target, min, max)?;
                if axis.drive.is_endless() {
                    let from = self.sent(&axis.drive);
                    let unwrapped = from.saturating_add(next.saturating_sub(self.last));
                    let target = axis.drive.fit_crossing(self.object(), unwrapped)?;
                    return axis.drive.fit_target(self.object(), target).map(|_| next);
                }
                // An axis that stands outside its limits may come back in.
                match axis.drive.fit_target(self.object(), next) {
                    Err(Cause::OutOfRange { min, max, .. })
                        if (next < min && next >= self.last || next > max && next <= self.last) =>
                    {
                        axis.drive.fit(self.object(), next)
                    }
                    other => other,
                }
            }
        }
    }

    pub async fn send<H: Host>(&mut self, axis: &mut Controller<H>, target: i64) -> Outcome {
        self.last = self.fit_next(axis, target)?;
        if self.mode == Mode::CyclicVelocity && axis.drive.is_endless() {
            axis.drive.depart(&Pace::of(&axis.drive, Some(target)));
        }
        let sent = self.sent(&axis.drive);
        axis.drive.stream(self.object(), sent).await
    }

    /// Takes note of a `target` that the caller has checked and sent, and gives the PDO for more.
    /// The axis must not be endless.
    pub fn note_sent<H: Host>(&mut self, drive: &mut Drive<H>, target: i64) -> Option<Template> {
        self.last = target;
        drive.template(self.object(), target)
    }

    pub const fn max_step(&self) -> u64 {
        self.max_step
    }

    /// Looks at the drive after a SYNC.
    pub async fn watch<H: Host>(&mut self, axis: &mut Controller<H>) -> Outcome<Feedback> {
        axis.drive.check_alive().await?;
        let status = axis.enabled_status().await?;
        if axis.drive.network().sync_period() != Some(self.period) {
            return Err(Cause::Unsupported(
                "the SYNC period changed during a stream",
            ));
        }
        let counter = axis.drive.recent(objects::POSITION).await?;
        let position = self.position(&mut axis.drive, counter)?;
        if self.streams_positions() {
            // At a limit the drive has stopped following, so only the usual delay is allowed.
            let cycles = match status.contains(Statusword::INTERNAL_LIMIT) {
                true => DELAY_IN_CYCLES,
                false => {
                    let reaction = axis.drive.settings().reaction_timeout;
                    DELAY_IN_CYCLES.saturating_add(reaction.div_duration_f64(self.period) as u64)
                }
            };
            let allowed = self
                .max_step
                .saturating_mul(cycles)
                .saturating_add(axis.drive.tolerance());
            if axis.drive.gap(position, self.last) > allowed {
                return Err(Cause::NotFollowing {
                    position,
                    target: self.last,
                });
            }
        } else {
            axis.drive.check_heading(position, self.last)?;
        }
        let is_ignored =
            self.shows_following(&axis.drive) && !status.contains(Statusword::FOLLOWS_TARGET);
        self.ignored = if is_ignored {
            self.ignored.saturating_add(1)
        } else {
            0
        };
        // One such statusword may be older than the stream.
        if self.ignored > 1 {
            return Err(Cause::IgnoresTargets(status));
        }
        if self.streams_positions() && self.following.lasts(&axis.drive, status) {
            return Err(Cause::FollowingError { position, status });
        }
        Ok(Feedback {
            status,
            position: ActualPosition::new(position, axis.drive.scale()),
        })
    }

    pub async fn cycle<H: Host>(
        &mut self,
        axis: &mut Controller<H>,
        target: i64,
    ) -> Outcome<Feedback> {
        if !axis.power.is_enabled() {
            return Err(Cause::NoCommand);
        }
        let skips_wait = core::mem::take(&mut self.skips_wait);
        let may_wait = (self.offered_at.take()).is_none_or(|at| at == axis.drive.syncs());
        if core::mem::replace(&mut self.unsettled, true) && may_wait {
            axis.drive.next_sync().await?;
        }
        self.send(axis, target).await?;
        if skips_wait {
            self.offered_at = Some(axis.drive.syncs());
        } else {
            axis.drive.next_sync().await?;
            self.unsettled = false;
        }
        self.watch(axis).await
    }

    /// Ends a stream: at its last position, which it returns, or with the target at 0.
    pub async fn close<H: Host>(&mut self, axis: &mut Controller<H>) -> Outcome<Option<i64>> {
        axis.enabled_status().await?;
        if !self.streams_positions() {
            axis.come_to_rest().await?;
            if !self.keeps_mode {
                axis.enter(axis.holding_mode()?).await?;
            }
            return Ok(None);
        }
        // Confirmed, since no later target makes up for a loss of the last one.
        let last = self.sent(&axis.drive);
        axis.drive.write_through(self.object(), last).await?;
        let mut wait = axis.drive.deadline(awaited::LAST_POSITION);
        let mut standstill = Standstill::new(axis.drive.now());
        loop {
            let status = self.watch(axis).await?.status;
            standstill.look(&axis.drive).await?;
            let position = standstill.position().unwrap_or(last);
            let drive = &axis.drive;
            // In ip the last points may wait in a buffer, which the end of the stream would drop.
            let has_taken_all = self.mode != Mode::InterpolatedPosition
                || standstill.is_at(drive, last)
                || standstill.has_rested(drive, drive.settings().reaction_timeout / 2);
            if has_taken_all && drive.is_near(position, last) && standstill.is_at_rest(drive) {
                break;
            }
            axis.drive
                .pause(&mut wait, status)
                .await
                .map_err(|cause| match cause {
                    Cause::Timeout { .. } => Cause::StoppedShort {
                        position,
                        target: last,
                    },
                    cause => cause,
                })?;
        }
        axis.operate(Controlword::empty()).await?;
        axis.drive.odometer().rest();
        Ok(Some(self.total()))
    }
}

/// From a target's SYNC to the feedback that shows it, with room for the drive's own loops.
const DELAY_IN_CYCLES: u64 = 8;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_period_is_a_byte_times_a_power_of_ten() {
        let of = |micros| interpolation_period(Duration::from_micros(micros));
        // The esiMot manual's example in 10.9.
        assert_eq!(of(100_000), Some((100, -3)));
        assert_eq!(of(2_500), Some((25, -4)));
        assert_eq!(of(500_000), Some((50, -2)));
        assert_eq!(of(3_333), None);
    }
}
