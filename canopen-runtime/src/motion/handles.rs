//! The async handles to what one axis is doing.

use core::time::Duration;

use super::error::MotionError;
use super::modes::Feedback;
use super::modes::cyclic::Cyclic;
use super::sequencer::{MoveState, Sequencer};
use super::units::quantities::{Position, Velocity};
use super::units::{ActualPosition, ActualVelocity, Scale, Worded};
use crate::cia402::{Mode, Statusword};
use crate::host::{Host, StdHost};

/// Declares methods that await the sequencer and put the axis's name on its error.
macro_rules! sequenced {
    ($($(#[$doc:meta])* fn $name:ident($($arg:ident: $type:ty),*) -> $result:ty;)*) => {$(
        $(#[$doc])*
        pub async fn $name(&mut self $(, $arg: $type)*) -> Result<$result, MotionError> {
            let outcome = $crate::apart::apart!(self.sequencer.$name($($arg),*));
            self.sequencer.name(outcome)
        }
    )*};
}
pub(super) use sequenced;

/// The command that an axis is carrying out. Dropping the handle lets the command go on.
///
/// Faults, deadlines and limits are looked at only while a call on the handle runs.
#[derive(Debug)]
pub struct Move<'a, H: Host = StdHost> {
    pub(super) sequencer: &'a mut Sequencer<H>,
}

impl<H: Host> Move<'_, H> {
    sequenced! {
        /// Waits until the command is done.
        fn wait() -> ();
        /// Waits until the command is done, or for `duration`. The command goes on either way.
        fn wait_for(duration: Duration) -> MoveState;
        /// Watches the axis for the whole of `duration`, as while it keeps a velocity.
        fn watch(duration: Duration) -> MoveState;
        /// Looks at the drive once.
        fn poll() -> MoveState;
        /// Brakes, waits for the standstill, and drops the command and those queued before it.
        /// The axis stays enabled.
        fn cancel() -> ();
        /// Brakes and holds the command, and waits for the standstill.
        fn halt() -> ();
        /// Goes on after a halt. A homing starts again.
        fn resume() -> ();
        /// Ends the homing under way as a success, with the axis at `position`, on a drive that
        /// can be told so.
        fn finish_homing_at(position: Position) -> ();
        /// The actual position.
        fn position() -> ActualPosition;
        /// The actual velocity.
        fn velocity() -> ActualVelocity;
        /// The statusword.
        fn status() -> Statusword;
    }

    #[cfg(feature = "std")]
    pub(crate) fn host(&self) -> &H {
        self.sequencer.host()
    }
}

type Convert<Q> = fn(&Scale, Q) -> Worded;

/// A stream of targets `Q`, one for each SYNC. Any error quick-stops the axis, and so does
/// dropping the stream before it is [finished](Self::finish).
#[derive(Debug)]
#[must_use = "dropping a stream quick-stops the axis"]
pub struct Stream<'a, Q, H: Host = StdHost> {
    sequencer: &'a mut Sequencer<H>,
    cyclic: Cyclic,
    convert: Convert<Q>,
    start: ActualPosition,
    finished: bool,
}

impl<'a, Q, H: Host> Stream<'a, Q, H> {
    pub(super) async fn open(
        sequencer: &'a mut Sequencer<H>,
        mode: Mode,
        limit: Option<Velocity>,
        convert: Convert<Q>,
    ) -> Result<Self, MotionError> {
        let planned = sequencer.plan_own_stream(mode, limit).await;
        let mut cyclic = sequencer.name(planned)?;
        let opened = sequencer.open_stream(&mut cyclic).await;
        let start = ActualPosition::new(sequencer.name(opened)?, sequencer.drive().scale());
        Ok(Self {
            sequencer,
            cyclic,
            convert,
            start,
            finished: false,
        })
    }

    /// Where the axis stood when the stream began. A stream of positions goes on from there.
    pub fn start(&self) -> ActualPosition {
        self.start
    }

    /// The time between two targets.
    pub fn period(&self) -> Duration {
        self.cyclic.period()
    }

    /// Sends the target for the next SYNC, waits for that SYNC, and returns the drive's latest
    /// feedback. A caller who is late delays the stream; no target is skipped.
    pub async fn send(&mut self, target: Q) -> Result<Feedback, MotionError> {
        let (wording, target) = (self.convert)(&self.sequencer.drive().scale(), target);
        self.sequencer.note(wording);
        let outcome = match target {
            Ok(target) => self.cyclic.cycle(&mut self.sequencer.axis, target).await,
            Err(error) => Err(error.into()),
        };
        let outcome = self.sequencer.or_stop(outcome);
        let outcome = self.sequencer.explained(outcome).await;
        self.sequencer.name(outcome)
    }

    /// As [`send`](Self::send), without the wait, so that other axes can be given their targets for
    /// the same SYNC. The next call waits for that SYNC first, if it is still to come.
    pub async fn offer(&mut self, target: Q) -> Result<Feedback, MotionError> {
        self.cyclic.skip_wait();
        self.send(target).await
    }

    /// Ends the stream, and waits until the axis rests: at the last position, or after a last
    /// velocity or torque of 0.
    pub async fn finish(mut self) -> Result<(), MotionError> {
        let outcome = self.sequencer.close_stream(&mut self.cyclic).await;
        self.finished = true;
        self.sequencer.name(outcome)
    }

    #[cfg(feature = "std")]
    pub(crate) fn host(&self) -> &H {
        self.sequencer.host()
    }
}

impl<Q, H: Host> Drop for Stream<'_, Q, H> {
    fn drop(&mut self) {
        if !self.finished && self.sequencer.axis.power.is_enabled() {
            self.sequencer.stop_now();
        }
    }
}
