//! The steps of a motion, and the way back to rest from each of them.

use std::future::poll_fn;
use std::pin::pin;
use std::task::Poll;
use std::time::Duration;

use canopen_core::sdo_value::little_endian;
use canopen_runtime::asynch::{self, Axis};
use canopen_runtime::cia402::{Mode, State};
use canopen_runtime::motion::{Cause, Contradiction, MotionError, MoveState, Profile, Velocity};
use canopen_runtime::{Address, Instant, Node, Untyped};

use super::guard::Guard;
use super::quantities::reversed;
use super::recorder::{INTERVAL, Recorder};
use super::{Afterwards, Failed, Goal, JogKey, Motion, Report, Update};
use crate::trace::{PositionUnit, Sample, Trace, VelocityUnit};

const PROFILE_VELOCITY: u16 = 0x6081;
const DECELERATION: u16 = 0x6084;
const QUICK_STOP_DECELERATION: u16 = 0x6085;

/// How long enabling is left to end by itself, whatever interrupts it.
const GRACE: Duration = Duration::from_millis(500);

impl Motion {
    /// Enables the axis of `node`, carries the motion out, and brings the axis to rest whatever
    /// happens. `node` needs its [description](crate::device_info). No PDO is used or changed.
    ///
    /// Once `interrupted` says so, the axis is stopped: along its ramp if it is to hold its
    /// position afterwards or its quick stop may be gentler, and otherwise by a quick stop.
    pub fn run(
        &self,
        node: &Node,
        interrupted: impl Fn() -> bool,
        observe: impl FnMut(Update<'_>),
    ) -> Report {
        self.run_by_hand(node, || JogKey::End, interrupted, observe)
    }

    /// As [`run`](Self::run), and a [jog](Goal::Jog) asks `key` again and again what to do. Its
    /// target is kept a short way ahead, so the drive brakes by itself if the program dies.
    #[doc(hidden)]
    pub fn run_by_hand(
        &self,
        node: &Node,
        key: impl Fn() -> JogKey,
        interrupted: impl Fn() -> bool,
        mut observe: impl FnMut(Update<'_>),
    ) -> Report {
        node.network().block_on(async {
            match Run::new(self, node.as_async(), &interrupted, &mut observe).await {
                Ok(run) => run.complete(&key).await,
                Err(error) => Report {
                    outcome: Err(error.into()),
                    trace: Trace::new(PositionUnit::Counts, VelocityUnit::Raw),
                    is_holding: false,
                    unsettled: None,
                },
            }
        })
    }
}

struct Run<'a> {
    motion: &'a Motion,
    node: &'a asynch::Node<Untyped>,
    interrupted: &'a dyn Fn() -> bool,
    axis: Axis,
    recorder: Recorder<'a>,
    guard: Option<Guard>,
    was_enabled: bool,
    /// Whether the axis has been told to enable, and so is ours to bring to rest.
    is_ours: bool,
    /// Whether the drive has taken the command, or may have.
    has_started: bool,
    /// Whether a run or a jog has braked to its end.
    has_braked: bool,
    /// Whether a quick stop may carry the axis past its target.
    has_gentle_quick_stop: bool,
}

impl<'a> Run<'a> {
    /// This only reads.
    async fn new(
        motion: &'a Motion,
        node: &'a asynch::Node<Untyped>,
        interrupted: &'a dyn Fn() -> bool,
        observe: &'a mut dyn FnMut(Update<'_>),
    ) -> Result<Self, MotionError> {
        let mut axis = node.axis_at(motion.axis).await?;
        axis.set_settings(match (motion.goal, motion.acceleration) {
            // A jog has the steepest ramp that is stated.
            (Goal::Jog(_), Some(ramp)) => motion.settings.with_max_acceleration(ramp),
            _ => motion.settings,
        })?;
        if motion.assume_homed {
            axis.assume_homed();
        }
        Ok(Self {
            motion,
            node,
            interrupted,
            was_enabled: axis.status().await?.state() == State::OperationEnabled,
            axis,
            recorder: Recorder::new(node, motion, observe).await?,
            guard: None,
            is_ours: false,
            has_started: false,
            has_braked: false,
            has_gentle_quick_stop: false,
        })
    }

    async fn complete(mut self, key: &dyn Fn() -> JogKey) -> Report {
        let outcome = self.travel(key).await;
        let is_wanted = match self.motion.afterwards {
            Afterwards::Hold if self.has_started => true,
            Afterwards::Release if self.has_started => false,
            _ => self.was_enabled,
        };
        let settled = self.settle(is_wanted).await;
        if let Some(guard) = &self.guard {
            guard.end_heartbeat(self.node);
        }
        if settled.is_ok() {
            self.axis.detach();
        }
        let mut trace = self.recorder.trace;
        if !self.has_started {
            trace.samples.clear();
        }
        Report {
            outcome,
            trace,
            is_holding: settled == Ok(true),
            unsettled: settled.err(),
        }
    }

    fn go_on(&self) -> Result<(), Failed> {
        match (self.interrupted)() {
            true => Err(Failed::Interrupted),
            false => Ok(()),
        }
    }

    async fn travel(&mut self, key: &dyn Fn() -> JogKey) -> Result<(), Failed> {
        let profile = self.profile().await;
        if let Goal::Run(velocity, _) | Goal::Jog(velocity) = self.motion.goal
            && self.axis.scale().await?.velocity(velocity) == Ok(0)
        {
            return Err(Failed::TooSlow);
        }
        // An axis that is not enabled checks a command's mode, units and rates, and goes no further.
        match self.command(profile).await {
            Err(MotionError {
                cause: Cause::NotEnabled(_),
                ..
            }) => {}
            Err(MotionError {
                cause: Cause::Fault(_),
                ..
            }) if self.motion.reset_fault => {}
            other => other?,
        }
        for contradiction in self
            .axis
            .scale_contradictions()
            .filter(Contradiction::is_guess)
        {
            (self.recorder.observe)(Update::ScaleOverridden(contradiction));
        }
        self.go_on()?;
        self.prepare().await?;
        self.go_on()?;
        self.is_ours = true;
        // Some drives take no other mode once they have torque.
        let mode = match self.motion.goal {
            Goal::Home(_) => Mode::Homing,
            Goal::To(_) | Goal::By(_) | Goal::Jog(_) => Mode::ProfilePosition,
            Goal::Run(..) if self.axis.supports(Mode::ProfileVelocity) => Mode::ProfileVelocity,
            Goal::Run(..) => Mode::Velocity,
        };
        let (network, interrupted) = (self.node.network(), self.interrupted);
        unless_interrupted(network, interrupted, GRACE, self.axis.enable_in(mode)).await?;
        self.recorder.begin(self.motion.goal).await?;
        self.go_on()?;
        let started = match self.motion.goal {
            // It waits for its key.
            Goal::Jog(_) => Ok(()),
            _ => {
                unless_interrupted(network, interrupted, Duration::ZERO, self.command(profile))
                    .await
            }
        };
        let start = network.now();
        self.has_started = matches!(started, Ok(()) | Err(Failed::Interrupted));
        // Read now, so that a later stop need not wait for them.
        let ramps = self.rate(QUICK_STOP_DECELERATION).await;
        let ramps = ramps.zip(self.rate(DECELERATION).await);
        self.has_gentle_quick_stop = ramps.is_some_and(|(quick, usual)| quick < usual);
        started?;
        match self.motion.goal {
            Goal::Run(_, duration) => self.run_until(start + duration).await,
            Goal::Jog(velocity) => self.jog(velocity, key).await,
            _ => self.arrive().await,
        }
    }

    async fn arrive(&mut self) -> Result<(), Failed> {
        loop {
            self.recorder.sample().await?;
            self.go_on()?;
            if self.axis.current_move().wait_for(INTERVAL).await? == MoveState::Done {
                return Ok(self.recorder.sample().await?);
            }
        }
    }

    async fn run_until(&mut self, end: Instant) -> Result<(), Failed> {
        let state = loop {
            let left = end - self.node.network().now();
            let state = self.axis.current_move().watch(left.min(INTERVAL)).await?;
            if left <= INTERVAL {
                break state;
            }
            self.recorder.sample().await?;
            self.go_on()?;
        };
        self.brake().await?;
        self.has_braked = true;
        if state != MoveState::Done {
            let samples = &self.recorder.trace.samples;
            let has_turned = |sample: &Sample| match sample.velocity {
                Some(velocity) => velocity != 0.0,
                None => samples
                    .first()
                    .is_some_and(|first| first.position != sample.position),
            };
            if !samples.iter().any(has_turned) {
                return Err(Failed::NeverTurned);
            }
            (self.recorder.observe)(Update::VelocityNotReached);
        }
        Ok(())
    }

    async fn jog(&mut self, velocity: Velocity, key: &dyn Fn() -> JogKey) -> Result<(), Failed> {
        loop {
            self.recorder.sample().await?;
            self.go_on()?;
            let key = key();
            match key {
                JogKey::Forward => self.axis.jog(Some(velocity)).await?,
                JogKey::Backward => self.axis.jog(Some(reversed(velocity))).await?,
                JogKey::Released | JogKey::End => self.brake().await?,
            }
            // An axis with no command under way does not look at its drive.
            let state = self.axis.status().await?.state();
            if state != State::OperationEnabled {
                return Err(Failed::Disabled(state, self.axis.fault().await?));
            }
            if key == JogKey::End {
                self.has_braked = true;
                return Ok(());
            }
            self.node.network().sleep(INTERVAL).await;
        }
    }

    /// Brakes on the ramp, and records that.
    async fn brake(&mut self) -> Result<(), Failed> {
        let (network, mut command) = (self.node.network(), self.axis.current_move());
        let braking =
            unless_interrupted(network, self.interrupted, Duration::ZERO, command.cancel());
        self.recorder.during(braking).await.unwrap_or(Ok(()))
    }

    async fn profile(&self) -> Profile {
        let motion = self.motion;
        let mut profile = Profile::new(match (motion.goal, motion.velocity) {
            (Goal::Run(velocity, _) | Goal::Jog(velocity), _) | (_, Some(velocity)) => velocity,
            // The axis refuses a velocity of 0, and names it.
            (_, None) => Velocity::DriveUnits(self.rate(PROFILE_VELOCITY).await.unwrap_or(0)),
        });
        profile.acceleration = motion.acceleration;
        profile.deceleration = motion.deceleration.or(motion.acceleration);
        profile
    }

    /// The velocity or ramp that is set in the drive.
    async fn rate(&self, index: u16) -> Option<i64> {
        let info = self.node.info().axes.get(usize::from(self.motion.axis))?;
        let index = index.checked_add(info.offset)?;
        let mut subs = info.motor.into_iter().chain([0]);
        let entry = subs.find_map(|sub| info.entry(Address::new(index, sub)))?;
        let bytes = self.node.upload(entry.address).await.ok()?;
        let value = entry.decode(little_endian(bytes.get(..entry.size.into())?));
        (value >= 0).then_some(value)
    }

    async fn command(&mut self, profile: Profile) -> Result<(), MotionError> {
        match self.motion.goal {
            Goal::To(target) => self.axis.move_to(target, profile).await.map(drop),
            Goal::By(distance) => self.axis.move_by(distance, profile).await.map(drop),
            Goal::Home(homing) => self.axis.home(homing).await.map(drop),
            Goal::Run(..) => self.axis.run_at(profile).await.map(drop),
            Goal::Jog(velocity) => self.axis.jog(Some(velocity)).await,
        }
    }

    async fn prepare(&mut self) -> Result<(), Failed> {
        // The heartbeat comes first: its loss, in a run that was killed, may be the fault.
        if let Some(watchdog) = self.motion.watchdog {
            self.guard = Guard::new(self.node, self.motion.axis, watchdog).await;
            match &self.guard {
                Some(guard) => guard.arm(&mut self.axis).await.map_err(Failed::Watchdog)?,
                None => (self.recorder.observe)(Update::Unguarded),
            }
        }
        if let Some(fault) = self.axis.fault().await?.filter(|_| self.motion.reset_fault) {
            self.axis.reset_fault().await?;
            (self.recorder.observe)(Update::FaultReset(fault));
        }
        if self.motion.ignore_limit_switches {
            self.axis.ignore_limit_switches().await?;
        }
        Ok(())
    }

    /// Brings the axis to rest and disarms the watchdog. Tells whether the motor holds.
    async fn settle(&mut self, hold: bool) -> Result<bool, MotionError> {
        if self.is_ours {
            let brakes_by_halt = hold || self.has_gentle_quick_stop || self.has_braked;
            let axis = &mut self.axis;
            let stopping = async {
                // A halt fails on an axis that has sent a quick stop which does not show yet.
                if brakes_by_halt
                    && axis.current_move().cancel().await.is_ok()
                    && axis.halt().await.is_ok()
                    && axis.status().await?.state() == State::OperationEnabled
                {
                    return match hold {
                        true => Ok(true),
                        false => axis.disable().await.map(|()| false),
                    };
                }
                let is_done = matches!(axis.current_move().poll().await, Ok(MoveState::Done));
                if !is_done && axis.status().await?.state().is_powered() {
                    axis.quick_stop().await?;
                }
                axis.disable().await.map(|()| false)
            };
            self.was_enabled = match self.has_started {
                true => self.recorder.during(stopping).await.unwrap_or(Ok(false))?,
                false => stopping.await?,
            };
            if self.has_started {
                self.recorder.sample().await?;
            }
        }
        if let Some(guard) = &self.guard {
            match guard.disarm(&mut self.axis).await {
                // What could not be armed has nothing to undo.
                Err(_) if !self.is_ours => {}
                other => other?,
            }
            guard.restore(self.node).await;
        }
        Ok(self.was_enabled)
    }
}

/// Gives `step` up on an interrupt, once it has had its `grace`. A slow drive may take
/// seconds to enable or to start.
async fn unless_interrupted(
    network: &asynch::Network,
    interrupted: &dyn Fn() -> bool,
    grace: Duration,
    step: impl Future<Output = Result<(), MotionError>>,
) -> Result<(), Failed> {
    let mut step = pin!(step);
    let mut interrupt = pin!(async {
        network.sleep(grace).await;
        while !interrupted() {
            network.sleep(INTERVAL).await;
        }
    });
    poll_fn(|context| match step.as_mut().poll(context) {
        Poll::Ready(outcome) => Poll::Ready(Ok(outcome?)),
        Poll::Pending => interrupt
            .as_mut()
            .poll(context)
            .map(|()| Err(Failed::Interrupted)),
    })
    .await
}
