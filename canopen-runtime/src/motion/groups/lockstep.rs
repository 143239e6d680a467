//! Streams on several axes that follow one course, and brake along it when an axis fails.

use core::array::from_fn;

use super::feed::{Course, Feed, SharedFeed};
use super::leg::Leg;
use super::members::{Axes, each};
use crate::engine::Turn;
use crate::host::Host;
use crate::motion::error::{Cause, MotionError, Outcome};
use crate::motion::modes::cyclic::Cyclic;
use crate::{BusError, Error};

#[derive(Debug)]
pub struct Lockstep<C, const N: usize> {
    feed: SharedFeed<C, N>,
    /// `None` for an axis that has failed, and is quick-stopped.
    streams: [Option<Cyclic>; N],
    /// The first failure, while the other axes brake.
    failure: Option<MotionError>,
    /// Whether a cycle is still to be finished, because a call was dropped.
    is_in_cycle: bool,
}

impl<C: Course<N>, const N: usize> Lockstep<C, N> {
    /// For axes whose `legs` are open, and that stand at `start`.
    pub fn new<H: Host>(
        axes: &mut Axes<'_, N, H>,
        legs: &[Leg],
        start: [i64; N],
        course: C,
    ) -> Self {
        let mut streams: [_; N] = from_fn(|index| legs[index].cyclic);
        let templates =
            from_fn(|index| streams[index].note_sent(&mut axes.0[index].axis.drive, start[index]));
        let turn = axes.first().host().with(|engine| engine.turn());
        let feed = Feed {
            course,
            period: streams[0].period(),
            templates,
            #[cfg(feature = "std")]
            axes: (axes.0.each_ref()).map(|it| (it.drive().node().id(), it.drive().number())),
            is_prompt: templates.iter().all(Option::is_some),
            max_steps: streams.map(|stream| stream.max_step()),
            targets: start,
            turn: Turn {
                number: turn.number.wrapping_sub(1),
                ..turn
            },
            leap: None,
        };
        Self {
            feed: SharedFeed::new(feed, axes.first().host()),
            streams: streams.map(Some),
            failure: None,
            is_in_cycle: false,
        }
    }

    pub fn course<R>(&mut self, visit: impl FnOnce(&mut C) -> R) -> R {
        self.feed.with(|feed| visit(&mut feed.course))
    }

    /// Whether no cycle and no failure is left to finish.
    pub const fn is_settled(&self) -> bool {
        !self.is_in_cycle && self.failure.is_none()
    }

    /// Sends the next targets, waits for their SYNC and looks at the drives.
    ///
    /// An axis that fails is quick-stopped at once. The error comes when the others have braked.
    pub async fn cycle<H: Host>(&mut self, axes: &mut Axes<'_, N, H>) -> Result<(), MotionError> {
        loop {
            self.is_in_cycle = true;
            if let Err((index, cause)) = self.exchange(axes).await {
                self.fail(axes, index, cause);
                (0..N).for_each(|index| self.give_up(axes, index));
            }
            self.is_in_cycle = false;
            for index in 0..N {
                if let Some(stream) = &mut self.streams[index]
                    && let Err(cause) = stream.watch(&mut axes.0[index].axis).await
                {
                    self.fail(axes, index, cause);
                }
            }
            let Some(failure) = self.failure.clone() else {
                return Ok(());
            };
            if !C::BRAKES_AFTER_A_FAILURE {
                (0..N).for_each(|index| self.give_up(axes, index));
            }
            if self.streams.iter().all(Option::is_none) || !self.course(|it| it.is_moving()) {
                return Err(failure);
            }
        }
    }

    /// An error here leaves no way to brake by targets.
    async fn exchange<H: Host>(&mut self, axes: &mut Axes<'_, N, H>) -> Result<(), (usize, Cause)> {
        let brakes = self.failure.is_some();
        // Under one lock, so that no SYNC can come between the axes.
        let queued: Result<_, BusError> = axes.first().host().with(|engine| {
            self.feed.with(|feed| {
                let mut queued = engine.check_bus(feed.turn.failures);
                if queued.is_ok() {
                    let turn = engine.turn();
                    feed.serve(turn, brakes, &mut |frame| {
                        queued = queued.and(engine.queue(frame))
                    });
                }
                queued.map(|()| (feed.targets, feed.leap))
            })
        });
        let (targets, leap) = queued.map_err(|error| (0, Error::from(error).into()))?;
        for (index, target) in targets.into_iter().enumerate() {
            let (Some(stream), axis) = (&mut self.streams[index], &mut axes.0[index].axis) else {
                continue;
            };
            if stream.note_sent(&mut axis.drive, target).is_none()
                && let Err(cause) = axis.drive.write(stream.object(), target).await
            {
                self.fail(axes, index, cause);
            }
        }
        if let Some(index) = leap {
            let reason = "the next position is further than the axis's velocity allows";
            return Err((index, Cause::Unsupported(reason)));
        }
        let (drive, period) = (axes.first().drive(), self.feed.with(|feed| feed.period));
        let timeout = period.saturating_add(drive.node().timeout());
        let synced: Outcome<_> = drive
            .network()
            .next_sync(timeout)
            .await
            .map_err(Cause::from);
        synced.map(drop).map_err(|cause| (0, cause))
    }

    fn fail<H: Host>(&mut self, axes: &mut Axes<'_, N, H>, index: usize, cause: Cause) {
        (self.failure).get_or_insert_with(|| axes.0[index].drive().error(cause));
        self.give_up(axes, index);
    }

    fn give_up<H: Host>(&mut self, axes: &mut Axes<'_, N, H>, index: usize) {
        if self.release(axes, index) {
            self.streams[index] = None;
            axes.0[index].stop_now();
        }
    }

    /// Hands the PDO back to the axis, since a further target would repeat the old controlword.
    /// Tells whether the axis had not failed.
    fn release<H: Host>(&mut self, axes: &mut Axes<'_, N, H>, index: usize) -> bool {
        let target = self.feed.with(|feed| {
            feed.templates[index] = None;
            feed.targets[index]
        });
        let note = |stream: &mut Cyclic| stream.note_sent(&mut axes.0[index].axis.drive, target);
        self.streams[index].as_mut().map(note).is_some()
    }

    /// Sends no more targets, so that the axes can be stopped.
    pub fn end<H: Host>(&mut self, axes: &mut Axes<'_, N, H>) {
        for index in 0..N {
            self.release(axes, index);
        }
    }

    /// Waits until the axes that have not failed rest at their last targets.
    pub async fn close<H: Host>(&mut self, axes: &mut Axes<'_, N, H>) -> Result<(), MotionError> {
        self.end(axes);
        each!(axes, |index, member| match &mut self.streams[index] {
            Some(stream) => member.close_stream(stream).await,
            None => Ok(()),
        });
        Ok(())
    }

    /// After a failure, lets each of the other axes hold its load, or else quick-stops it.
    #[cfg(feature = "path")]
    pub async fn hold<H: Host>(&mut self, axes: &mut Axes<'_, N, H>) {
        self.end(axes);
        for (stream, member) in self.streams.iter_mut().zip(&mut axes.0) {
            if let Some(stream) = stream
                && member.axis.power.is_enabled()
                && member.close_stream(stream).await.is_ok()
            {
                member.axis.power.hold();
            }
        }
    }
}
