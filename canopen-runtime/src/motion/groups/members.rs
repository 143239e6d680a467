//! The axes that a group has borrowed.

use crate::host::{Host, StdHost};
use crate::motion::error::{Cause, MotionError};
use crate::motion::sequencer::Sequencer;
use crate::motion::units::ActualPosition;

/// Awaits `$step` for each axis in turn, as `$axis` with `$index`, and returns the first error.
macro_rules! each {
    ($axes:expr, |$index:pat_param, $axis:ident| $step:expr) => {
        for ($index, $axis) in $axes.0.iter_mut().enumerate() {
            let outcome: $crate::motion::error::Outcome = async { $step }.await;
            $axis.name(outcome)?;
        }
    };
}
pub(super) use each;

/// An axis of any drive, lent to a group by its `member` method.
#[derive(Debug)]
pub struct Member<'a, H: Host = StdHost>(pub(super) &'a mut Sequencer<H>);

impl<'a, H: Host> Member<'a, H> {
    pub(in crate::motion) const fn new(sequencer: &'a mut Sequencer<H>) -> Self {
        Self(sequencer)
    }
}

/// The axes of a group, of which there is at least one.
#[derive(Debug)]
pub struct Axes<'a, const N: usize, H: Host>(pub [&'a mut Sequencer<H>; N]);

impl<const N: usize, H: Host> Axes<'_, N, H> {
    pub fn first(&self) -> &Sequencer<H> {
        self.0[0]
    }

    pub fn reborrow(&mut self) -> Axes<'_, N, H> {
        Axes(self.0.each_mut().map(|axis| &mut **axis))
    }

    pub fn set_in_group(&mut self, in_group: bool) {
        for member in &mut self.0 {
            member.axis.power.set_in_group(in_group);
        }
    }

    pub fn stop_now(&mut self) {
        self.0.iter_mut().for_each(|axis| axis.stop_now());
    }

    /// Asks the drive that has failed what it has. That takes time, so the axes must be stopped.
    pub async fn explain(&mut self, error: &mut MotionError) {
        let faulty = (self.0.iter_mut()).find(|member| {
            (member.drive().node().id(), member.drive().number()) == (error.node, error.axis)
        });
        if let Some(member) = faulty {
            if let Cause::Fault(fault) = &mut error.cause {
                *fault = member.axis.power.identify_fault(member.drive()).await;
            }
            error.cause = member.drive().blame(error.cause.clone()).await;
        }
    }

    pub async fn positions(&mut self) -> Result<[ActualPosition; N], MotionError> {
        let mut positions = [ActualPosition::new(0, self.first().drive().scale()); N];
        each!(self, |index, member| {
            positions[index] = member.position().await?;
            Ok(())
        });
        Ok(positions)
    }
}
