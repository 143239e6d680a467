//! The handle to a path that a group follows.

use canopen_path::{Error, Segment, State, Step};
use heapless::Vec;

use super::group::Group;
use super::leg::Leg;
use super::lockstep::Lockstep;
use super::members::{Axes, each};
use super::path_course::{Gauge, PathCourse, PathSettings};
use crate::host::{Host, StdHost};
use crate::motion::error::{Cause, MotionError};
use crate::motion::units::ActualPosition;

impl<const N: usize, H: Host> Axes<'_, N, H> {
    /// Puts the name of the axis that it concerns on an error of the planner.
    fn refuse(&self, error: Error) -> MotionError {
        self.0[error.axis().unwrap_or(0)]
            .drive()
            .error(error.into())
    }
}

impl<const N: usize, H: Host> Group<'_, N, H> {
    /// Prepares to follow `segments` from where the axes stand. They are all checked, also against
    /// the travel limits, before anything is written. More can be [added](PathMove::push) later.
    ///
    /// The positions are streamed, in csp or else in ip, while the handle is polled or finished.
    pub async fn follow<'a>(
        &'a mut self,
        settings: &PathSettings<N>,
        segments: &'a [Segment<N>],
    ) -> Result<PathMove<'a, N, H>, MotionError> {
        let axes = &mut self.axes;
        let (mut legs, mut gauges) = (Vec::<_, N>::new(), [Gauge::default(); N]);
        let mut start = [0; N];
        each!(axes, |index, member| {
            settings.check(index)?;
            let leg = Leg::plan(member, settings.units[index], settings.profile(index)).await?;
            let (scale, ends) = (
                member.drive().scale(),
                member.drive().ends(leg.cyclic.object())?,
            );
            gauges[index] = Gauge::new(scale, ends, settings, index)?;
            start[index] = member.position().await?.counts();
            legs.extend([leg]);
            Ok(())
        });
        let checked = |start| PathCourse::new(settings, gauges, start, segments);
        checked(start).map_err(|error| axes.refuse(error))?;
        each!(axes, |index, member| {
            start[index] = legs[index].open(member).await?;
            Ok(())
        });
        // An axis that was still moving has come to rest elsewhere.
        let course = match checked(start) {
            Ok(course) => course,
            Err(error) => {
                each!(axes, |index, member| member
                    .close_stream(&mut legs[index].cyclic)
                    .await);
                return Err(axes.refuse(error));
            }
        };
        let streams = Some(Lockstep::new(axes, &legs, start, course));
        axes.set_in_group(true);
        Ok(PathMove {
            axes: axes.reborrow(),
            streams,
            waiting: segments,
            ending: None,
        })
    }
}

/// A path that a group follows. Dropping the handle before it is [finished](Self::finish) or
/// [cancelled](Self::cancel) quick-stops all axes.
///
/// While the caller is late, the axes brake on the path. If an axis fails, it is quick-stopped;
/// the others brake on the path and hold their loads, and all must be enabled again.
#[derive(Debug)]
#[must_use = "the axes move only while this is polled or finished"]
pub struct PathMove<'a, const N: usize, H: Host = StdHost> {
    axes: Axes<'a, N, H>,
    /// `None` once the path is over.
    streams: Option<Lockstep<PathCourse<N>, N>>,
    /// The segments for which the planner has had no room yet.
    waiting: &'a [Segment<N>],
    /// Why the streams are being closed, which a dropped call may have left half done.
    ending: Option<Ending>,
}

#[derive(Clone, Copy, Debug)]
enum Ending {
    Arrived,
    CutShort,
}

impl<const N: usize, H: Host> PathMove<'_, N, H> {
    /// Gives the planner what is waiting, and then lets `change` have it.
    fn with_course<R>(
        &mut self,
        change: impl FnOnce(&mut PathCourse<N>) -> Result<R, Error>,
    ) -> Result<R, MotionError> {
        let Some(streams) = self.streams.as_mut().filter(|_| self.ending.is_none()) else {
            return self.axes.first().name(Err(Cause::NoCommand));
        };
        let changed = streams.course(|course| {
            course.planner.fill(&mut self.waiting)?;
            change(course)
        });
        changed.map_err(|error| self.axes.refuse(error))
    }

    /// Sends the next positions, waits for their SYNC and looks at every drive. Call it in every
    /// cycle. At the end of its segments the path stands, and waits for more.
    pub async fn poll(&mut self) -> Result<Step<N>, MotionError> {
        self.with_course(|_| Ok(()))?;
        if let Some(streams) = &mut self.streams
            && let Err(error) = streams.cycle(&mut self.axes).await
        {
            return Err(self.conclude(error).await);
        }
        let has_more = !self.waiting.is_empty();
        let mut step = self.with_course(|course| Ok(course.step))?;
        if has_more && step.state == State::AtEnd {
            step.state = State::Moving;
        }
        Ok(step)
    }

    async fn conclude(&mut self, mut error: MotionError) -> MotionError {
        self.ending = Some(Ending::CutShort);
        if let Some(mut streams) = self.streams.take() {
            streams.hold(&mut self.axes).await;
        }
        self.axes.explain(&mut error).await;
        error
    }

    /// Whether [`push`](Self::push) can take a segment in this cycle.
    pub fn has_room(&mut self) -> bool {
        self.with_course(|course| Ok(course.planner.has_room())) == Ok(true)
    }

    /// Checks a segment, also against the travel limits, and adds it to the end of the path. If it
    /// is refused, the path goes on without it.
    pub fn push(&mut self, segment: Segment<N>) -> Result<(), MotionError> {
        // With room, nothing is waiting that would have to come first.
        self.with_course(|course| match course.planner.has_room() {
            true => course.planner.push(segment),
            false => Err(Error::Full),
        })
    }

    /// Scales every speed by a `share` from 0 to 1.
    pub fn set_override(&mut self, share: f64) -> Result<(), MotionError> {
        self.with_course(|course| course.planner.set_override(share))
    }

    /// Lets the next cycles brake on the path, and then stand.
    pub fn pause(&mut self) -> Result<(), MotionError> {
        self.set_paused(true)
    }

    /// Goes on after a pause.
    pub fn resume(&mut self) -> Result<(), MotionError> {
        self.set_paused(false)
    }

    fn set_paused(&mut self, is_paused: bool) -> Result<(), MotionError> {
        self.with_course(|course| {
            course.is_paused = is_paused;
            Ok(())
        })
    }

    /// Runs the path to its end, and waits until every axis rests there. If the path is paused,
    /// this fails with [`Cause::Halted`] once it stands, and the path can go on.
    pub async fn finish(&mut self) -> Result<(), MotionError> {
        if self.ending.is_none() && self.run().await? != State::AtEnd {
            return self.axes.first().name(Err(Cause::Halted));
        }
        match self.ending.get_or_insert(Ending::Arrived) {
            Ending::Arrived => self.close().await,
            Ending::CutShort => self.axes.first().name(Err(Cause::NoCommand)),
        }
    }

    /// Brakes on the path, drops the rest of it, and waits for the standstill. The axes stay
    /// enabled.
    pub async fn cancel(&mut self) -> Result<(), MotionError> {
        if self.ending.is_none() {
            self.pause()?;
            self.run().await?;
            self.ending = Some(Ending::CutShort);
        }
        self.close().await
    }

    async fn run(&mut self) -> Result<State, MotionError> {
        loop {
            match self.poll().await?.state {
                State::Moving => {}
                state => return Ok(state),
            }
        }
    }

    async fn close(&mut self) -> Result<(), MotionError> {
        if let Some(streams) = &mut self.streams
            && let Err(error) = streams.close(&mut self.axes).await
        {
            return Err(self.conclude(error).await);
        }
        self.streams = None;
        Ok(())
    }

    /// The actual positions.
    pub async fn positions(&mut self) -> Result<[ActualPosition; N], MotionError> {
        self.axes.positions().await
    }

    #[cfg(feature = "std")]
    pub(crate) fn host(&self) -> &H {
        self.axes.first().host()
    }
}

impl<const N: usize, H: Host> Drop for PathMove<'_, N, H> {
    fn drop(&mut self) {
        self.axes.set_in_group(false);
        if let Some(streams) = &mut self.streams {
            streams.end(&mut self.axes);
            self.axes.stop_now();
        }
    }
}
