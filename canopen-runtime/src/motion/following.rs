//! The commands in which an axis follows the program from call to call: the jog and the gear.

use super::axis::Axis;
use super::error::{Cause, MotionError};
use super::modes::Feedback;
use super::modes::gear::{Coupling, Gear};
use super::sequencer::{Guided, Sequencer};
use super::units::quantities::Velocity;
use crate::cia402::{Drive, HasProfilePosition};
use crate::host::{Host, StdHost};

/// Following the program from call to call.
impl<D, H: Host> Axis<D, H> {
    /// Runs at a signed velocity for as long as this is called again and again, and no further
    /// than the end of the travel. `None` brakes a jog and waits for the standstill; it leaves any
    /// other command alone.
    ///
    /// The drive is given a target that is the way of
    /// [`jog_timeout`](crate::motion::AxisSettings::jog_timeout) ahead, with the braking after it.
    /// So it stops by itself if the program hangs or dies.
    pub async fn jog(&mut self, velocity: Option<Velocity>) -> Result<(), MotionError>
    where
        D: HasProfilePosition,
    {
        let hold = self.sequencer.drive().settings().jog_timeout;
        let outcome = self.sequencer.jog(velocity, Some(hold)).await;
        self.sequencer.name(outcome)
    }

    /// Makes ready to follow a master, in csp or else in ip. It needs SYNC, and the highest
    /// velocity and the steepest ramp in the settings.
    pub async fn gear_in(&mut self, gear: Gear) -> Result<Geared<'_, H>, MotionError>
    where
        D: Drive,
    {
        let opened = self.sequencer.open_gear(gear).await;
        let (guided, coupling) = self.sequencer.name(opened)?;
        Ok(Geared {
            sequencer: &mut self.sequencer,
            guided,
            coupling,
            is_open: true,
            failure: None,
        })
    }
}

/// An axis that follows a master. Dropping this before [`gear_out`](Self::gear_out) quick-stops
/// the axis.
#[derive(Debug)]
#[must_use = "dropping a gear quick-stops the axis"]
pub struct Geared<'a, H: Host = StdHost> {
    sequencer: &'a mut Sequencer<H>,
    guided: Guided,
    coupling: Coupling,
    is_open: bool,
    /// Why it brakes, kept in case that call is dropped.
    failure: Option<Cause>,
}

impl<H: Host> Geared<'_, H> {
    /// Takes the master's position in its counts, sends the target for the next SYNC and waits for
    /// that SYNC. Call it in each cycle.
    ///
    /// If the axis cannot follow within its limits, this brakes it on the ramp and then fails.
    pub async fn follow(&mut self, master: impl Into<i64>) -> Result<Feedback, MotionError> {
        if !self.is_open {
            return self.sequencer.name(Err(Cause::NoCommand));
        }
        if self.failure.is_none() {
            let tracker = &mut self.guided.tracker;
            self.failure = self.coupling.step(tracker, Some(master.into())).err();
        }
        let outcome = match self.failure.clone() {
            None => self.sequencer.guide(&mut self.guided).await,
            Some(cause) => self.close().await.and(Err(cause)),
        };
        self.is_open = outcome.is_ok();
        self.sequencer.name(outcome)
    }

    /// Whether the axis has reached the master's velocity, and keeps its place to it since.
    pub fn is_in_gear(&self) -> bool {
        self.is_open && self.coupling.is_in_gear()
    }

    /// Brakes on the ramp, and waits until the axis rests.
    pub async fn gear_out(mut self) -> Result<(), MotionError> {
        let outcome = self.close().await;
        self.sequencer.name(outcome)
    }

    async fn close(&mut self) -> Result<(), Cause> {
        let outcome = match self.is_open {
            true => self.sequencer.close_guided(&mut self.guided).await,
            false => Ok(()),
        };
        self.is_open = false;
        outcome
    }

    /// Has the next call return before its SYNC.
    #[cfg(feature = "std")]
    pub(crate) const fn skip_wait(&mut self) {
        self.guided.cyclic.skip_wait();
    }

    #[cfg(feature = "std")]
    pub(crate) fn host(&self) -> &H {
        self.sequencer.host()
    }
}

impl<H: Host> Drop for Geared<'_, H> {
    fn drop(&mut self) {
        if self.is_open && self.sequencer.axis.power.is_enabled() {
            self.sequencer.stop_now();
        }
    }
}
