//! What an axis does beside its motion: probes, inputs and outputs, the brake, and an axle's ratio.

use core::time::Duration;

use super::Sequencer;
use super::job::Job;
use crate::cia402::{Mode, Statusword};
use crate::host::Host;
use crate::motion::drive::{Object, objects};
use crate::motion::error::{Cause, Outcome};
use crate::motion::probe::{ArmedProbe, Latch, Probe};
use crate::motion::units::nearest;
use crate::typed::standard::DigitalInputs;

impl<H: Host> Sequencer<H> {
    pub async fn arm_probe(&mut self, probe: Probe) -> Outcome<ArmedProbe> {
        self.refresh().await?;
        self.axis.drive.arm_probe(probe).await
    }

    pub fn disarm_probe(&mut self, probe: ArmedProbe) -> impl Future<Output = Outcome> {
        self.axis.drive.disarm_probe(probe)
    }

    /// An axis does not go on toward something that it can no longer feel.
    pub async fn poll_probe(&mut self, probe: &mut ArmedProbe) -> Outcome<Option<Latch>> {
        let latch = self.axis.drive.poll_probe(probe).await;
        self.or_halt(latch).await
    }

    pub async fn wait_for_probe(
        &mut self,
        probe: &mut ArmedProbe,
        timeout: Duration,
    ) -> Outcome<Option<Latch>> {
        let end = self.drive().now() + timeout;
        loop {
            match self.job {
                Job::Running(..) => self.poll().await.map(drop)?,
                _ => self.axis.healthy_status().await.map(drop)?,
            }
            let left = end - self.drive().now();
            let latch = self.poll_probe(probe).await?;
            if latch.is_some() || left.is_zero() {
                return Ok(latch);
            }
            self.rest_between_polls(left).await?;
        }
    }

    pub async fn inputs(&mut self) -> Outcome<DigitalInputs> {
        let inputs = Object::standard("digital inputs", 0x60FD, 0);
        let levels = self.drive().fresh(inputs).await?;
        Ok(DigitalInputs::from_raw(levels as u32))
    }

    pub fn outputs(&mut self) -> impl Future<Output = Outcome<u32>> {
        self.drive().outputs()
    }

    pub fn set_outputs(&mut self, bits: u32, levels: u32) -> impl Future<Output = Outcome> {
        self.axis.drive.set_outputs(bits, levels)
    }

    pub async fn open_brake(&mut self) -> Outcome {
        self.drive().brake()?;
        self.drive().check_brake_may_open().await?;
        self.refresh().await?;
        // A TPDO may be from before a fault.
        self.status().await?;
        self.axis.enabled_status().await?;
        if matches!(
            self.axis.mode(),
            None | Some(Mode::ProfileTorque | Mode::CyclicTorque)
        ) {
            return Err(Cause::Unsupported(
                "the brake opens only in a mode that holds the load",
            ));
        }
        self.axis.drive.set_brake(false).await?;
        if let Err(cause) = self.axis.enabled_status().await {
            self.axis.drive.set_brake(true).await.ok();
            return Err(cause);
        }
        Ok(())
    }

    pub async fn close_brake(&mut self) -> Outcome {
        self.drive().brake()?;
        // Without torque nothing else would hold the load, so the brake closes at any speed.
        if self.status().await?.state().is_powered() {
            self.cancel().await?;
            if !self
                .drive()
                .comes_to_rest(self.drive().settings().patience())
                .await?
            {
                return Err(Cause::Unsupported("the brake closes only at standstill"));
            }
        }
        self.axis.drive.set_brake(true).await
    }

    pub async fn drive_is_homed(&mut self) -> Outcome<Option<bool>> {
        if let Some(flag) = self.drive().info().homed {
            let reading = self
                .drive()
                .read(Object::at("homed flag", flag.entry))
                .await?;
            return Ok(Some(flag.is_set(reading)));
        }
        // Bit 12 means "homing attained" only in hm. A clear one says nothing of earlier homings.
        let mut is_attained = true;
        for _ in 0..2 {
            let mode = self.drive().read_optional(objects::MODE_DISPLAY).await?;
            let status = self.status().await?;
            is_attained &= mode == Some(Mode::Homing.to_raw().into())
                && status.contains(Statusword::HOMING_ATTAINED)
                && !status.contains(Statusword::HOMING_ERROR);
        }
        Ok(is_attained.then_some(true))
    }

    pub async fn follow_pulses_at(&mut self, ratio: f64) -> Outcome {
        let reason = "the description has no `electronic_axle_ratio`";
        let axle = (self.drive().info().electronic_axle_ratio).ok_or(Cause::Unsupported(reason))?;
        let entry = Object::at("ratio of the electronic axle", axle.entry).exact();
        let exact = ratio.abs() * f64::from(axle.one_to_one);
        let value = self.drive().fit_rate(entry, nearest(exact)?, None)?;
        // What was rounded away would add up with every pulse.
        if (value as f64 / exact - 1.0).abs() > 1e-12 {
            return Err(Cause::Unsupported(
                "the ratio falls between two that the drive can hold: round it",
            ));
        }
        let reverse = axle
            .reverse
            .map(|at| Object::at("direction of the electronic axle", at));
        if ratio < 0.0 && reverse.is_none() {
            return Err(Cause::Unsupported("the electronic axle cannot be reversed"));
        }
        self.refresh().await?;
        self.check_ready().await?;
        self.end_command().await?;
        let direction = reverse.map(|reverse| (reverse.exact(), i64::from(ratio < 0.0)));
        for (object, value) in [(entry, value)].into_iter().chain(direction) {
            let written = self.axis.drive.write_parameter(object, value).await;
            self.or_stay(written)?;
        }
        self.job = Job::None;
        self.follow_pulses().await
    }
}
