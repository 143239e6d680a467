//! Sampling an axis into a trace.

use std::cell::Cell;
use std::pin::Pin;
use std::time::Duration;

use canopen_runtime::asynch::{Axis, Network, Node, join_all};
use canopen_runtime::motion::{
    ActualPosition, ActualVelocity, Cause, MotionError, Position, Scale, Velocity,
};
use canopen_runtime::{Instant, Untyped};

use super::{Goal, Motion, Update};
use crate::trace::{PositionUnit, Sample, Trace, VelocityUnit};

/// The pause between two samples.
pub(super) const INTERVAL: Duration = Duration::from_millis(10);

/// Hours of motion. Past that the trace is thinned out, so that it cannot use up the memory.
const MOST_SAMPLES: usize = 1 << 20;

pub(super) struct Recorder<'a> {
    /// A handle of its own that only reads, so that it can look on while the other one brakes.
    axis: Axis,
    network: Network,
    scale: Scale,
    start: Instant,
    has_position: bool,
    has_velocity: bool,
    pub trace: Trace,
    pub observe: &'a mut dyn FnMut(Update<'_>),
}

impl<'a> Recorder<'a> {
    pub async fn new(
        node: &Node<Untyped>,
        motion: &Motion,
        observe: &'a mut dyn FnMut(Update<'_>),
    ) -> Result<Self, MotionError> {
        let mut axis = node.axis_at(motion.axis).await?;
        axis.set_settings(motion.settings)?;
        let scale = axis.scale().await?;
        let (position, velocity) = match motion.goal {
            // An inverter has no position.
            Goal::Run(velocity, _) => (optional(axis.position().await)?, Some(velocity)),
            Goal::Jog(velocity) => (optional(axis.position().await)?, Some(velocity)),
            _ => (Some(axis.position().await?), motion.velocity),
        };
        let (given, velocity) = (velocity, optional(axis.velocity().await)?);
        let position_unit =
            position.map_or(PositionUnit::Counts, |at| position_unit(motion.goal, at));
        let velocity_unit = velocity.map(|actual| velocity_unit(given, position_unit, actual));
        Ok(Self {
            axis,
            network: node.network().clone(),
            scale,
            start: node.network().now(),
            has_position: position.is_some(),
            has_velocity: velocity.is_some(),
            trace: Trace::new(position_unit, velocity_unit.unwrap_or(VelocityUnit::Raw)),
            observe,
        })
    }

    /// Takes the first sample, and works out where the motion should end.
    pub async fn begin(&mut self, goal: Goal) -> Result<(), MotionError> {
        let (sample, counts) = self.read().await?;
        self.start += sample.time;
        self.trace.samples.push(Sample {
            time: Duration::ZERO,
            ..sample
        });
        let target = match goal {
            Goal::To(target) => self.scale.position(target).ok(),
            Goal::By(distance) => self
                .scale
                .position(distance)
                .ok()
                .and_then(|by| counts.checked_add(by)),
            Goal::Home(_) | Goal::Run(..) | Goal::Jog(_) => None,
        };
        self.trace.target = target.map(|counts| self.in_unit(counts));
        Ok(())
    }

    pub async fn sample(&mut self) -> Result<(), MotionError> {
        let (sample, _) = self.read().await?;
        if self.trace.samples.len() >= MOST_SAMPLES {
            self.trace.samples = self.trace.samples.iter().copied().step_by(2).collect();
        }
        self.trace.samples.push(sample);
        (self.observe)(Update::Sampled(&self.trace));
        Ok(())
    }

    /// Goes on sampling until `work` is done.
    pub async fn during<T>(&mut self, work: impl Future<Output = T>) -> Option<T> {
        let done = Cell::new(false);
        let work = async {
            let result = work.await;
            done.set(true);
            Some(result)
        };
        let sampling = async {
            // Whatever keeps samples from being taken, `work` meets it too and reports it.
            while !done.get() && self.sample().await.is_ok() {
                self.network.sleep(INTERVAL).await;
            }
            None
        };
        let both: [Pin<Box<dyn Future<Output = Option<T>> + '_>>; 2] =
            [Box::pin(work), Box::pin(sampling)];
        join_all(both).await.into_iter().flatten().next()
    }

    async fn read(&mut self) -> Result<(Sample, i64), MotionError> {
        let counts = match self.has_position {
            true => Some(self.axis.position().await?.counts()),
            false => None,
        };
        let time = self.network.now() - self.start;
        let velocity = match self.has_velocity {
            true => convert(self.axis.velocity().await?, self.trace.velocity_unit),
            false => None,
        };
        let position = counts.map_or(f64::NAN, |counts| self.in_unit(counts));
        Ok((Sample::new(time, position, velocity), counts.unwrap_or(0)))
    }

    fn in_unit(&self, counts: i64) -> f64 {
        let size = match self.trace.position_unit {
            PositionUnit::Counts => None,
            PositionUnit::Mm => self.scale.counts_per_mm(),
            PositionUnit::Revolutions => self.scale.counts_per_revolution(),
            PositionUnit::Degrees => self.scale.counts_per_revolution().map(|turn| turn / 360.0),
        };
        counts as f64 / size.unwrap_or(1.0)
    }
}

/// `None` for a value that the drive does not have.
fn optional<T>(value: Result<T, MotionError>) -> Result<Option<T>, MotionError> {
    match value.as_ref().map_err(|error| &error.cause) {
        Err(Cause::NoEntry { .. }) => Ok(None),
        Err(Cause::Network(error)) if error.abort_code().is_some() => Ok(None),
        _ => value.map(Some),
    }
}

/// The unit that the caller used, or else the most telling one that the drive's scale reaches.
fn position_unit(goal: Goal, actual: ActualPosition) -> PositionUnit {
    let given = match goal {
        Goal::To(position) | Goal::By(position) => Some(position),
        Goal::Home(_) | Goal::Run(..) | Goal::Jog(_) => None,
    };
    match (given, actual.mm().is_ok(), actual.revolutions().is_ok()) {
        (Some(Position::Mm(_)) | None, true, _) => PositionUnit::Mm,
        (Some(Position::Revolutions(_)) | None, _, true) => PositionUnit::Revolutions,
        (Some(Position::Degrees(_)), _, true) => PositionUnit::Degrees,
        _ => PositionUnit::Counts,
    }
}

/// The unit that the caller used, or else the one that goes with the positions.
fn velocity_unit(
    given: Option<Velocity>,
    position: PositionUnit,
    actual: ActualVelocity,
) -> VelocityUnit {
    let unit = match (given, position) {
        (Some(Velocity::MmPerS(_)), _) | (None, PositionUnit::Mm) => VelocityUnit::MmPerS,
        (Some(Velocity::Rpm(_)), _) | (None, PositionUnit::Revolutions) => VelocityUnit::Rpm,
        (Some(Velocity::DegreesPerS(_)), _) | (None, PositionUnit::Degrees) => {
            VelocityUnit::DegreesPerS
        }
        (Some(Velocity::CountsPerS(_)), _) | (None, PositionUnit::Counts) => {
            VelocityUnit::CountsPerS
        }
        _ => VelocityUnit::Raw,
    };
    convert(actual, unit).map_or(VelocityUnit::Raw, |_| unit)
}

fn convert(actual: ActualVelocity, unit: VelocityUnit) -> Option<f64> {
    match unit {
        VelocityUnit::Raw => Some(actual.drive_units() as f64),
        VelocityUnit::CountsPerS => actual.counts_per_s().ok(),
        VelocityUnit::MmPerS => actual.mm_per_s().ok(),
        VelocityUnit::Rpm => actual.rpm().ok(),
        VelocityUnit::DegreesPerS => actual.degrees_per_s().ok(),
    }
}
