//! The modes that take a target with every SYNC: csp, csv, cst and ip.

use core::time::Duration;

use super::error::Outcome;
use super::job::Job;
use super::sequencer::Sequencer;
use super::slot::{self, Slot};
use super::{ActualPosition, Cause, Velocity};
use crate::cia402::{Controlword, Mode, Statusword};
use crate::host::Host;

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
pub(super) struct Cyclic {
    mode: Mode,
    pub period: Duration,
    /// The target that was sent last.
    pub last: i64,
    /// The most that a position may change in a cycle.
    max_step: u64,
    /// Whether the last target may still wait for its SYNC, because a call was dropped.
    unsettled: bool,
}

impl Cyclic {
    pub(super) fn slot(&self) -> Slot {
        match self.mode {
            Mode::CyclicVelocity => slot::TARGET_VELOCITY,
            Mode::CyclicTorque => slot::TARGET_TORQUE,
            Mode::InterpolatedPosition => slot::INTERPOLATION_POINT,
            _ => slot::TARGET_POSITION,
        }
    }

    pub(super) fn streams_positions(&self) -> bool {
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

impl<H: Host> Sequencer<H> {
    /// Checks that a stream can start, and writes nothing.
    pub(super) async fn plan_stream(
        &mut self,
        mode: Mode,
        limit: Option<Velocity>,
    ) -> Outcome<Cyclic> {
        self.plan(mode).await?;
        let top_speed = limit.map_or(Ok(0.0), |limit| self.scale().counts_per_s(limit))?;
        let reason = "a stream needs SYNC: call `start_sync` on the network first";
        let period = self
            .link
            .network()
            .sync_period()
            .ok_or(Cause::Unsupported(reason))?;
        let max_step = libm::ceil(top_speed * period.as_secs_f64()) as u64;
        let cyclic = Cyclic {
            mode,
            period,
            last: 0,
            max_step,
            unsettled: false,
        };
        cyclic.slot().entry(self.link.info)?;
        slot::POSITION.entry(self.link.info)?;
        if cyclic.streams_positions() {
            if top_speed <= 0.0 {
                return Err(Cause::Unsupported("the velocity limit must be above 0"));
            }
            if self.setup.homing_required && !self.homed {
                return Err(Cause::NotHomed);
            }
        }
        self.plan_period(period)?;
        self.enabled_status().await?;
        Ok(cyclic)
    }

    fn plan_period(&self, period: Duration) -> Outcome<[Option<(Slot, i64)>; 2]> {
        let (Some(_), Some(exponent_entry)) = (
            slot::PERIOD_VALUE.writable(self.link.info),
            slot::PERIOD_EXPONENT.writable(self.link.info),
        ) else {
            return Ok([None, None]);
        };
        let reason = "60C2h cannot hold the SYNC period: choose up to 255 times a power of ten";
        let (value, exponent) = interpolation_period(period).ok_or(Cause::Unsupported(reason))?;
        let exponent = exponent_entry.decode(exponent.cast_unsigned());
        Ok([
            Some((
                slot::PERIOD_EXPONENT,
                self.fit(slot::PERIOD_EXPONENT, exponent)?,
            )),
            Some((slot::PERIOD_VALUE, self.fit(slot::PERIOD_VALUE, value)?)),
        ])
    }

    /// Leaves the axis at rest in the stream's mode, and returns its position.
    pub(super) async fn open_stream(&mut self, cyclic: &mut Cyclic) -> Outcome<i64> {
        self.cancel().await?;
        self.job = Job::Unknown;
        let every_sync = Some((slot::SYNCS_PER_POINT, 1)).filter(|(slot, _)| {
            cyclic.mode == Mode::InterpolatedPosition && slot.writable(self.link.info).is_some()
        });
        let period = self.plan_period(cyclic.period)?.into_iter().flatten();
        for (slot, value) in period.chain(every_sync) {
            if self.link.read_optional(slot).await? != Some(value) {
                self.link.write(slot, value).await?;
            }
        }
        self.enter(cyclic.mode).await?;
        let position = self.link.read(slot::POSITION).await?;
        cyclic.last = if cyclic.streams_positions() {
            position
        } else {
            0
        };
        self.link.write_through(cyclic.slot(), cyclic.last).await?;
        if cyclic.mode == Mode::InterpolatedPosition {
            self.link
                .command_surely(Controlword::COMMAND_ENABLE | Controlword::ENABLE_INTERPOLATION)
                .await?;
            let wait = self.deadline("start of the interpolation", self.settings.reaction_timeout);
            self.await_bit(Statusword::FOLLOWS_TARGET, true, wait)
                .await?;
        }
        self.link.next_sync().await?;
        Ok(position)
    }

    /// `target`, if it may be the stream's next.
    pub(super) fn fit_next(&self, cyclic: &Cyclic, target: i64) -> Outcome<i64> {
        match cyclic.mode {
            Mode::CyclicVelocity => self.fit_velocity(target),
            Mode::CyclicTorque => self.fit_torque(target),
            _ => {
                // One count more, since both targets were rounded.
                let step = cyclic.max_step.saturating_add(1);
                let (min, max) = (
                    cyclic.last.saturating_sub_unsigned(step),
                    cyclic.last.saturating_add_unsigned(step),
                );
                let next = Slot::standard("next position of the stream", 0x607A, 0)
                    .within(target, min, max)?;
                // An axis that stands outside its limits may come back in.
                match self.fit_target(cyclic.slot(), next) {
                    Err(Cause::OutOfRange { min, max, .. })
                        if (next < min && next >= cyclic.last
                            || next > max && next <= cyclic.last) =>
                    {
                        self.fit(cyclic.slot(), next)
                    }
                    other => other,
                }
            }
        }
    }

    pub(super) async fn send_next(&mut self, cyclic: &mut Cyclic, target: i64) -> Outcome {
        cyclic.last = self.fit_next(cyclic, target)?;
        self.link.stream(cyclic.slot(), target).await
    }

    /// Looks at the drive after a SYNC.
    pub(super) async fn watch_stream(&mut self, cyclic: &Cyclic) -> Outcome<Feedback> {
        let status = self.enabled_status().await?;
        if self.link.network().sync_period() != Some(cyclic.period) {
            return Err(Cause::Unsupported(
                "the SYNC period changed during a stream",
            ));
        }
        let position = self.link.recent(slot::POSITION).await?;
        if cyclic.streams_positions() {
            // At a limit the drive has stopped following, so only the usual delay is allowed.
            let cycles = match status.contains(Statusword::INTERNAL_LIMIT) {
                true => DELAY_IN_CYCLES,
                false => {
                    let reaction = self.settings.reaction_timeout;
                    DELAY_IN_CYCLES.saturating_add(reaction.div_duration_f64(cyclic.period) as u64)
                }
            };
            let allowed = cyclic
                .max_step
                .saturating_mul(cycles)
                .saturating_add(self.tolerance(0));
            if position.abs_diff(cyclic.last) > allowed {
                return Err(Cause::NotFollowing {
                    position,
                    target: cyclic.last,
                });
            }
        }
        Ok(Feedback {
            status,
            position: ActualPosition {
                counts: position,
                scale: self.scale(),
            },
        })
    }

    pub(super) async fn stream_cycle(
        &mut self,
        cyclic: &mut Cyclic,
        target: i64,
    ) -> Outcome<Feedback> {
        if !self.enabled {
            return Err(Cause::NoCommand);
        }
        if core::mem::replace(&mut cyclic.unsettled, true) {
            self.link.next_sync().await?;
        }
        self.send_next(cyclic, target).await?;
        self.link.next_sync().await?;
        cyclic.unsettled = false;
        self.watch_stream(cyclic).await
    }

    /// Ends a stream: at its last position, or with the target at 0.
    pub(super) async fn close_stream(&mut self, cyclic: &Cyclic) -> Outcome {
        self.enabled_status().await?;
        if !cyclic.streams_positions() {
            self.come_to_rest().await?;
            self.enter(self.holding_mode()?).await?;
            self.job = Job::Done(None);
            return Ok(());
        }
        // Confirmed, since no later target makes up for a loss of the last one.
        self.link.write_through(cyclic.slot(), cyclic.last).await?;
        let mut wait = self.deadline(
            "arrival at the last position",
            self.settings.transition_timeout,
        );
        loop {
            let status = self.watch_stream(cyclic).await?.status;
            let position = self.link.fresh(slot::POSITION).await?;
            if position.abs_diff(cyclic.last) <= self.tolerance(0) && self.stands_still().await? {
                break;
            }
            self.pause(&mut wait, status)
                .await
                .map_err(|cause| match cause {
                    Cause::Timeout { .. } => Cause::StoppedShort {
                        position,
                        target: cyclic.last,
                    },
                    cause => cause,
                })?;
        }
        self.operate(Controlword::empty()).await?;
        self.job = Job::Done(Some(cyclic.last));
        Ok(())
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
