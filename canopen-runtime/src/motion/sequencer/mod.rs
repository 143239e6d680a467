//! One command after another on one axis: what is under way, and what a failure leaves behind.

#[cfg(feature = "machine")]
mod attended;
mod commands;
mod endless;
mod failure;
mod guided;
mod job;
mod jog;
mod power;
mod progress;
mod signals;
mod vl;

use core::fmt;

pub use guided::Guided;
use job::Job;
pub use job::MoveState;

use super::drive::{Drive, objects};
use super::error::{DriveFault, MotionError, Outcome};
use super::modes::Controller;
use super::units::{ActualPosition, ActualVelocity};
use crate::cia402::Statusword;
use crate::host::Host;
use crate::linked;

/// One axis, without the device's type.
pub struct Sequencer<H: Host> {
    pub axis: Controller<H>,
    job: Job,
    jog: Option<jog::Jog>,
}

impl<H: Host> Sequencer<H> {
    pub fn new(drive: Drive<H>) -> Self {
        Self {
            axis: Controller::new(drive),
            job: Job::None,
            jog: None,
        }
    }

    pub const fn drive(&self) -> &Drive<H> {
        &self.axis.drive
    }

    pub fn host(&self) -> &H {
        &self.drive().network().host
    }

    /// Puts the axis's name on an error.
    pub fn name<T>(&self, outcome: Outcome<T>) -> Result<T, MotionError> {
        outcome.map_err(|cause| self.drive().error(cause))
    }

    /// Reads the drive's settings for a new axis.
    pub async fn read_first(&mut self) -> Result<(), MotionError> {
        let outcome = self.axis.drive.read_parameters().await;
        self.name(outcome)
    }

    /// Reads the drive's settings again if the program has written to the node itself.
    pub async fn refresh(&mut self) -> Outcome {
        if let Some(count) = self.drive().foreign_writes() {
            self.axis.drive.read_parameters().await?;
            self.axis.drive.reread_outputs().await?;
            self.notice_foreign_mode().await?;
            self.axis.drive.accept_writes(count);
        }
        Ok(())
    }

    async fn notice_foreign_mode(&mut self) -> Outcome {
        if let Some(pending) = self.axis.foreign_mode().await? {
            self.job = Job::Unknown;
            self.axis.follow_foreign_mode(pending).await?;
        }
        Ok(())
    }

    /// Whether nothing is under way, by this axis or in a mode that the program selected.
    async fn is_idle(&mut self) -> Outcome<bool> {
        let may_run = self.axis.power.is_enabled() && self.drive().foreign_writes().is_some();
        if may_run && self.job.is_at_rest() {
            self.notice_foreign_mode().await?;
        }
        Ok(self.job.is_at_rest())
    }

    pub async fn position(&mut self) -> Outcome<ActualPosition> {
        self.refresh().await?;
        let counter = self.drive().fresh(objects::POSITION).await?;
        let counts = self.axis.drive.shown(counter)?;
        Ok(ActualPosition::new(counts, self.drive().scale()))
    }

    pub async fn velocity(&mut self) -> Outcome<ActualVelocity> {
        self.refresh().await?;
        let (drive, object) = (self.drive(), self.drive().velocity());
        let units = drive.fresh(object).await?;
        let scale = match !linked::vl() || object.is(objects::VELOCITY) {
            true => drive.scale(),
            false => drive.vl_scale(),
        };
        Ok(ActualVelocity::new(units, scale))
    }

    pub fn status(&mut self) -> impl Future<Output = Outcome<Statusword>> {
        self.axis.drive.read_status()
    }

    pub async fn fault(&mut self) -> Outcome<Option<DriveFault>> {
        match self.status().await?.state().is_fault() {
            true => Ok(Some(self.axis.power.identify_fault(self.drive()).await)),
            false => Ok(None),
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
        f.debug_struct("Axis")
            .field("node", self.drive().node())
            .field("number", &self.drive().number())
            .field("enabled", &self.axis.power.is_enabled())
            .field("mode", &self.axis.mode())
            .finish_non_exhaustive()
    }
}
