//! What a task that attends to an axis all the time needs beyond the public calls.

use core::time::Duration;

use super::axis::Axis;
use super::drive::objects;
use super::endless::{Exact, Way};
use super::error::{Cause, MotionError, Outcome};
#[cfg(feature = "path")]
pub(crate) use super::groups::{Course, Gauge, PathCourse};
use super::modes::gear::{Coupling, Gear, MOST_MISSED};
use super::modes::position::{Order, SetPoint};
use super::sequencer::Guided;
use super::units::quantities::{Position, Profile, Velocity};
use super::units::{ActualPosition, Kind, Scale, Wording};
use crate::Untyped;
use crate::cia402::{Mode, Statusword};
use crate::host::Host;

pub(crate) const NO_MODULO: Cause =
    Cause::Unsupported("the axis has no `modulo` in its machine file");

/// The counts of an endless axis. Each is `None` if a lap that it depends on may have been missed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub total: Option<i64>,
    pub in_turn: Option<i64>,
}

/// Where a move goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Goal {
    To(Position),
    By(Position),
    /// Round a modulo axis.
    Round(Position, Way),
    /// The total to which another goal has led, so that a move that is started again goes no further.
    Placed(Exact),
}

/// A move that is checked, and of which nothing is written yet.
pub(crate) struct PlannedMove(SetPoint);

impl PlannedMove {
    pub(crate) const fn goal(&self) -> Goal {
        Goal::Placed(self.0.target())
    }
}

/// What a stream takes in each cycle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fed {
    Positions,
    Velocities,
    Master(Gear),
}

/// One cycle's share of that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Target {
    Position(Position),
    Velocity(Velocity),
    Master(i64),
}

/// A stream that brakes on its ramp when a target is missing or beyond a limit.
pub(crate) struct Feeding {
    guided: Guided,
    fed: Fed,
    coupling: Option<Coupling>,
    /// The cycles in a row without a velocity.
    missed: u8,
}

/// What a stream of positions takes, in counts and seconds.
#[cfg(feature = "path")]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    ends: (i64, i64),
    velocity: f64,
    acceleration: f64,
}

#[cfg(feature = "path")]
impl Bounds {
    /// What a path needs to know of its `axis`, if its settings are within these.
    pub(crate) fn gauge<const N: usize>(
        &self,
        scale: Scale,
        settings: &super::path::PathSettings<N>,
        axis: usize,
    ) -> Outcome<Gauge> {
        let profile = settings.profile(axis);
        let ramp = profile.acceleration.map(|ramp| scale.counts_per_s2(ramp));
        let is_within = |value: f64, top: f64| value <= top * (1.0 + 1e-9);
        if !is_within(scale.counts_per_s(profile.velocity)?, self.velocity)
            || !is_within(ramp.unwrap_or(Ok(0.0))?, self.acceleration)
        {
            return Err(Cause::Unsupported(
                "the path's limits are above the axis's `max_velocity` or `max_acceleration`",
            ));
        }
        Gauge::new(scale, self.ends, settings, axis)
    }
}

impl Feeding {
    #[cfg(feature = "path")]
    pub(crate) fn bounds(&self) -> Bounds {
        let (tracker, seconds) = (self.guided.tracker, self.guided.seconds());
        Bounds {
            ends: tracker.ends,
            velocity: tracker.top / seconds,
            acceleration: tracker.ramp / (seconds * seconds),
        }
    }

    /// Whether it follows its targets: a gear does once it has engaged.
    pub(crate) fn is_established(&self) -> bool {
        self.coupling.is_none_or(|coupling| coupling.is_in_gear())
    }

    /// The position that was sent last.
    pub(crate) fn position(&self, scale: Scale) -> ActualPosition {
        ActualPosition::new(self.guided.tracker.target(), scale)
    }
}

impl<H: Host> Axis<Untyped, H> {
    /// An error of this axis.
    #[doc(hidden)]
    pub fn error(&self, cause: Cause) -> MotionError {
        self.sequencer.drive().error(cause)
    }

    /// The scale as it was last read.
    pub(crate) fn known_scale(&self) -> Scale {
        self.sequencer.drive().main_scale()
    }

    /// Fails if a stated limit has no value in the drive's units.
    pub(crate) fn check_limits(&self) -> Result<(), MotionError> {
        let (limits, scale) = (self.settings().limits, self.known_scale());
        let is_ordered = |kind| match limits.range(&scale, kind)? {
            (min, max) if min < max => Ok(()),
            _ => Err(Cause::Unsupported(
                "a stated limit leaves no room in the drive's units",
            )),
        };
        let kinds = [Kind::Position, Kind::Velocity, Kind::Acceleration];
        self.sequencer
            .name(kinds.into_iter().try_for_each(is_ordered))
    }

    /// Whether it takes commands.
    pub(crate) fn is_enabled(&self) -> bool {
        self.sequencer.axis.power.is_enabled()
    }

    pub(crate) const fn is_halted(&self) -> bool {
        self.sequencer.is_halted()
    }

    /// Whether a look at the drive needs no transfer.
    pub(crate) fn has_status_by_pdo(&self) -> bool {
        let drive = self.sequencer.drive();
        (drive.pdos()).receives(objects::STATUSWORD.address(drive.info()))
    }

    /// Looks at an axis that has no command. An enabled one fails if it is so no longer.
    pub(crate) async fn look(&mut self) -> Result<Statusword, MotionError> {
        let axis = &mut self.sequencer.axis;
        let outcome = match axis.power.is_enabled() {
            true => axis.enabled_status().await,
            false => axis.drive.status().await,
        };
        self.sequencer.name(outcome)
    }

    /// Brings a drive that is found running to rest. It keeps its torque, and takes no command
    /// until it is enabled.
    #[doc(hidden)]
    pub async fn calm(&mut self) -> Result<(), MotionError> {
        let outcome = self.sequencer.calm().await;
        self.sequencer.name(outcome)
    }

    /// Sends a quick stop without waiting, unless the axis is known to rest. Tells whether it did.
    pub(crate) fn stop_if_moving(&mut self) -> bool {
        let may_move =
            !self.sequencer.is_at_rest() || self.sequencer.axis.power.may_have_missed_stop();
        if may_move {
            self.sequencer.stop_now();
        }
        may_move
    }

    /// Follows an endless axis over the laps of its counter.
    pub(crate) async fn count_laps(&mut self) -> Result<(), MotionError> {
        let drive = &mut self.sequencer.axis.drive;
        if drive.is_endless() {
            match drive.recent(objects::POSITION).await {
                Ok(counter) => drive.count(counter),
                // The command under way notices a drive that does not answer.
                Err(Cause::Network(_)) => return Ok(()),
                Err(cause) => return Err(drive.error(cause)),
            };
        }
        Ok(())
    }

    /// Goes on with the count of the axis that the drive had before, and with what that knew of its
    /// speed. So a lap that may have passed in between is known to be missed.
    pub(crate) fn take_laps_of(&mut self, old: &mut Self) {
        *self.sequencer.axis.drive.odometer() = *old.sequencer.axis.drive.odometer();
    }

    /// Has an endless axis that may have missed a lap count on from what its drive shows.
    pub(crate) async fn trust_counter(&mut self) -> Result<(), MotionError> {
        let Some(Place { total: None, .. }) = self.place() else {
            return Ok(());
        };
        let drive = &mut self.sequencer.axis.drive;
        let total = drive.odometer().total();
        let counter = Position::Counts(drive.wrapped(total));
        self.assume_total_position(counter).await
    }

    /// Where an endless axis was when it was last counted.
    pub(crate) fn place(&mut self) -> Option<Place> {
        let drive = &mut self.sequencer.axis.drive;
        let odometer = *drive.odometer();
        drive.is_endless().then(|| Place {
            total: odometer.is_sure().then_some(odometer.total()),
            in_turn: (drive.turn_start(odometer.total(), 0).ok())
                .map(|start| odometer.total().saturating_sub(start)),
        })
    }

    pub(crate) async fn plan_move(
        &mut self,
        goal: Goal,
        profile: Profile,
    ) -> Result<PlannedMove, MotionError> {
        let position = match goal {
            Goal::To(position) | Goal::By(position) | Goal::Round(position, _) => position,
            Goal::Placed(target) => Position::Counts(target.counts),
        };
        let mut order = Order::new(position, profile);
        match goal {
            Goal::To(_) => {}
            Goal::By(_) => order.relative = true,
            Goal::Round(_, way) if self.settings().is_endless() => order.way = Some(way),
            Goal::Round(..) => return Err(self.error(NO_MODULO)),
            Goal::Placed(_) => order.is_total = true,
        }
        let outcome = self.sequencer.plan_move(&order).await;
        let set_point = self.sequencer.name(outcome)?;
        Ok(PlannedMove(match goal {
            Goal::Placed(target) => set_point.with_rest(target.rest),
            _ => set_point,
        }))
    }

    pub(crate) async fn start_planned(&mut self, planned: PlannedMove) -> Result<(), MotionError> {
        let outcome = self.sequencer.start_set_point(&planned.0).await;
        self.sequencer.name(outcome)
    }

    /// Whether a jog is best made as a move, which ends at a limit by itself, and not as a run.
    pub(crate) fn jogs_by_moves(&self) -> bool {
        let drive = self.sequencer.drive();
        let has_ends = drive.settings().limits.travel.is_some()
            || drive.software_limits().is_some()
            || drive.parameters().travel.is_some();
        self.supports(Mode::ProfilePosition)
            && (has_ends && self.is_homed() && !drive.is_endless()
                || !self.supports(Mode::ProfileVelocity))
    }

    /// As `jog`, for a caller that sees to the braking itself.
    pub(crate) async fn jog_to_the_end(&mut self, velocity: Velocity) -> Result<(), MotionError> {
        let outcome = self.sequencer.jog(Some(velocity), None::<Duration>).await;
        self.sequencer.name(outcome)
    }

    pub(crate) async fn open_feeding(&mut self, fed: Fed) -> Result<Feeding, MotionError> {
        let sequencer = &mut self.sequencer;
        let opened = match fed {
            Fed::Master(gear) => (sequencer.open_gear(gear).await).map(|(g, c)| (g, Some(c))),
            _ => (sequencer.open_guided(fed == Fed::Velocities, None).await).map(|g| (g, None)),
        };
        sequencer.name(opened).map(|(guided, coupling)| Feeding {
            guided,
            fed,
            coupling,
            missed: 0,
        })
    }

    /// Works the next cycle out. After an error the stream is still open, and must be closed.
    pub(crate) fn take_target(
        &mut self,
        feeding: &mut Feeding,
        target: Option<Target>,
    ) -> Result<(), MotionError> {
        let outcome = self.step(feeding, target);
        self.sequencer.name(outcome)
    }

    fn step(&mut self, feeding: &mut Feeding, target: Option<Target>) -> Outcome {
        let (scale, seconds) = (self.known_scale(), feeding.guided.seconds());
        let tracker = &mut feeding.guided.tracker;
        match (target, &mut feeding.coupling) {
            (Some(Target::Master(at)), Some(coupling)) => coupling.step(tracker, Some(at)),
            (_, Some(coupling)) => coupling.step(tracker, None),
            (Some(Target::Position(position)), _) => tracker.accept(scale.position(position)?),
            (Some(Target::Velocity(velocity)), _) => {
                (self.sequencer).note(Wording::default().velocity(Some(velocity)));
                (self.sequencer.drive()).fit_velocity(scale.velocity(velocity)?)?;
                feeding.missed = 0;
                tracker.advance(scale.counts_per_s(velocity)? * seconds)
            }
            _ if feeding.fed == Fed::Positions => {
                tracker.stand().then_some(()).ok_or(Cause::TargetMissed)
            }
            _ => {
                feeding.missed += u8::from(tracker.velocity != 0.0);
                if feeding.missed > MOST_MISSED {
                    return Err(Cause::TargetMissed);
                }
                tracker.brake();
                Ok(())
            }
        }
    }

    /// Sends that cycle's target, and waits for its SYNC. An error has quick-stopped the axis.
    pub(crate) async fn feed(&mut self, feeding: &mut Feeding) -> Result<(), MotionError> {
        let outcome = self.sequencer.guide(&mut feeding.guided).await;
        self.sequencer.name(outcome).map(drop)
    }

    /// Brakes on the ramp, and waits for the standstill.
    pub(crate) async fn close_feeding(&mut self, feeding: &mut Feeding) -> Result<(), MotionError> {
        if feeding.fed == Fed::Positions {
            feeding.guided.tracker.stand();
        }
        let outcome = self.sequencer.close_guided(&mut feeding.guided).await;
        self.sequencer.name(outcome)
    }
}
