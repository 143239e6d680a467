//! The acceleration and deceleration of a command, in the form that the drive takes them.

use super::error::Outcome;
use super::scale::nearest;
use super::sequencer::Sequencer;
use super::slot::{self, Slot};
use super::{Acceleration, Cause, Profile};
use crate::Address;
use crate::cia402::{Mode, Quirks};
use crate::host::Host;

/// The entries to write, with their checked values.
pub(super) type Ramps = [Option<(Slot, i64)>; 2];

impl<H: Host> Sequencer<H> {
    /// The ramps in 6083h and 6084h.
    pub(super) fn plan_ramps(&self, profile: Profile) -> Outcome<Ramps> {
        let setup = &self.setup;
        if slot::DECELERATION.writable(self.link.info).is_none() {
            return self.plan_symmetric_ramp(profile);
        }
        Ok([
            self.plan_ramp(
                slot::ACCELERATION,
                profile.acceleration,
                setup.acceleration,
                setup.max_acceleration,
            )?,
            self.plan_ramp(
                slot::DECELERATION,
                profile.deceleration,
                setup.deceleration,
                setup.max_deceleration,
            )?,
        ])
    }

    pub(super) fn plan_velocity_ramps(&self, profile: Profile) -> Outcome<Ramps> {
        match self.link.info.velocity_ramp_time {
            Some(address) => {
                let time = single_ramp(profile)?.map(|ramp| self.plan_ramp_time(address, ramp));
                Ok([time.transpose()?, None])
            }
            None if self.has(Quirks::SYMMETRIC_VELOCITY_RAMP) => self.plan_symmetric_ramp(profile),
            None => self.plan_ramps(profile),
        }
    }

    fn plan_symmetric_ramp(&self, profile: Profile) -> Outcome<Ramps> {
        let (present, limit) = (self.setup.acceleration, self.setup.max_acceleration);
        Ok([
            self.plan_ramp(slot::ACCELERATION, single_ramp(profile)?, present, limit)?,
            None,
        ])
    }

    fn plan_ramp(
        &self,
        slot: Slot,
        wanted: Option<Acceleration>,
        present: Option<i64>,
        limit: Option<i64>,
    ) -> Outcome<Option<(Slot, i64)>> {
        let Some(wanted) = wanted else {
            return match present {
                Some(0) => Err(Cause::Unset {
                    name: slot.name,
                    address: slot.address(self.link.info),
                }),
                _ => Ok(None),
            };
        };
        let value = self.fit_rate(slot, self.scale().acceleration(wanted)?, limit)?;
        Ok(Some((slot, value)))
    }

    /// `ramp` as the milliseconds from rest to 607Fh, rounded toward the gentler side.
    pub(super) fn plan_ramp_time(
        &self,
        address: Address,
        ramp: Acceleration,
    ) -> Outcome<(Slot, i64)> {
        let top = slot::MAX_VELOCITY;
        let unset = Cause::Unset {
            name: top.name,
            address: top.address(self.link.info),
        };
        let scale = self.scale();
        let rate = slot::ACCELERATION.within(scale.acceleration(ramp)?, 1, i64::MAX)?;
        let seconds = scale.ramp_seconds(self.setup.max_velocity.ok_or(unset)?, rate)?;
        let time = Slot::at("ramp time in ms", address);
        Ok((
            time,
            self.fit_rate(time, nearest(libm::ceil(seconds * 1000.0 - 1e-6))?, None)?,
        ))
    }

    pub(super) async fn write_ramps(&mut self, ramps: Ramps) -> Outcome {
        for (slot, value) in ramps.into_iter().flatten() {
            self.link.write_through(slot, value).await?;
            match slot {
                slot::ACCELERATION => self.setup.acceleration = Some(value),
                slot::DECELERATION => self.setup.deceleration = Some(value),
                _ => {}
            }
        }
        let one_ramp = slot::DECELERATION.writable(self.link.info).is_none()
            || self.mode == Some(Mode::ProfileVelocity)
                && self.has(Quirks::SYMMETRIC_VELOCITY_RAMP);
        self.keep_quick_stop_steeper(match one_ramp {
            true => self.setup.acceleration,
            false => self.setup.deceleration,
        })
        .await
    }

    /// Raises 6085h to `deceleration`. With a gentler one, a quick stop would carry the axis past
    /// the target of its move, and some drives start with one that takes seconds.
    pub(super) async fn keep_quick_stop_steeper(&mut self, deceleration: Option<i64>) -> Outcome {
        let ramp = slot::QUICK_STOP_DECELERATION;
        let rates = deceleration.zip(self.setup.quick_stop_deceleration);
        if let Some(((deceleration, present), entry)) = rates.zip(ramp.writable(self.link.info)) {
            let wanted = deceleration.min(entry.range().1);
            if present < wanted {
                self.link.write(ramp, wanted).await?;
                self.setup.quick_stop_deceleration = Some(wanted);
            }
        }
        Ok(())
    }
}

fn single_ramp(profile: Profile) -> Outcome<Option<Acceleration>> {
    match profile.deceleration.is_none() || profile.deceleration == profile.acceleration {
        true => Ok(profile.acceleration),
        false => Err(Cause::Unsupported(
            "the drive has one ramp for both ways in this mode: use `with_ramp`",
        )),
    }
}
