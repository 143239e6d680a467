//! What only an endless axis is asked.

use super::Sequencer;
use super::job::Job;
use crate::cia402::Mode;
use crate::host::Host;
use crate::motion::drive::objects;
use crate::motion::endless::Odometer;
use crate::motion::error::{Cause, Outcome};
use crate::motion::modes::cyclic::Cyclic;
use crate::motion::modes::position::Order;
use crate::motion::settings::AxisSettings;
use crate::motion::units::ActualPosition;
use crate::motion::units::quantities::{Position, Velocity};

const NOT_ENDLESS: Cause = Cause::Unsupported(
    "the axis counts no laps: say so with `AxisSettings::with_endless` or `with_modulo`",
);

impl<H: Host> Sequencer<H> {
    pub fn configure(&mut self, settings: AxisSettings) -> Outcome {
        let changes = self.drive().is_endless() != settings.is_endless();
        if changes && matches!(self.job, Job::Running(..) | Job::Halted(..)) {
            return Err(Cause::Unsupported(
                "an axis cannot become endless or cease to be while a command is under way",
            ));
        }
        self.axis.drive.configure(settings)?;
        if changes {
            *self.axis.drive.odometer() = Odometer::NEW;
            // The last target is counted in the other way.
            if let Job::Done(target) = &mut self.job {
                *target = None;
            }
        }
        Ok(())
    }

    /// Checks that a stream can start whose targets a group works out. Those know of no wrap.
    pub async fn plan_stream(&mut self, mode: Mode, limit: Option<Velocity>) -> Outcome<Cyclic> {
        if self.drive().is_endless() {
            return Err(Cause::Unsupported(
                "an endless axis takes no part in a group's line or path",
            ));
        }
        self.plan_own_stream(mode, limit).await
    }

    pub async fn start_rotation(&mut self, order: Order) -> Outcome {
        self.plan(Mode::ProfilePosition).await?;
        self.axis.drive.need_modulo()?;
        self.start_move(&order).await
    }

    async fn total(&mut self) -> Outcome<i64> {
        if !self.drive().is_endless() {
            return Err(NOT_ENDLESS);
        }
        self.refresh().await?;
        let counter = self.drive().fresh(objects::POSITION).await?;
        Ok(self.axis.drive.count(counter))
    }

    pub async fn total_position(&mut self) -> Outcome<ActualPosition> {
        let total = self.total().await?;
        match self.axis.drive.odometer().is_sure() {
            true => Ok(ActualPosition::new(total, self.drive().scale())),
            false => Err(Cause::CountLost),
        }
    }

    pub async fn assume_total_position(&mut self, position: Position) -> Outcome {
        if !self.job.is_at_rest() {
            return Err(Cause::Unsupported(
                "the laps cannot be set while a command is under way",
            ));
        }
        let before = self.total().await?;
        let drive = &mut self.axis.drive;
        drive.place_near(drive.scale().position(position)?);
        drive.odometer().trust();
        if drive.odometer().total() != before {
            self.job = Job::None;
        }
        Ok(())
    }
}
