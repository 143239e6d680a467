//! Starting each command, in terms of the one before it.

use core::time::Duration;

use super::Sequencer;
use super::job::{Job, Task};
use crate::apart::apart;
use crate::cia402::{Blocks, Controlword, Mode, Quirks};
use crate::host::Host;
use crate::linked::if_linked;
use crate::motion::drive::{Deadline, Pace, objects};
use crate::motion::error::{Cause, Outcome};
use crate::motion::modes::cyclic::Cyclic;
use crate::motion::modes::position::{Loaded, Order, Origin, SetPoint};
use crate::motion::modes::velocity_torque::Ramp;
use crate::motion::modes::{Homing, PositionJob};
use crate::motion::units::Wording;
use crate::motion::units::quantities::{Position, Profile, Torque, Velocity};

impl<H: Host> Sequencer<H> {
    /// The first step of a command. Sends nothing if the drive lacks `mode`.
    pub(super) async fn plan(&mut self, mode: Mode) -> Outcome {
        if !self.drive().supports(mode) {
            return Err(Cause::NoMode(mode));
        }
        self.refresh().await
    }

    /// Has errors told in these units.
    pub const fn note(&mut self, wording: Wording) {
        self.axis.drive.set_wording(wording);
    }

    pub(super) async fn come_to_rest(&mut self) -> Outcome {
        self.job = Job::Unknown;
        self.axis.come_to_rest().await
    }

    /// The last check of a command before it writes.
    pub(super) async fn check_ready(&mut self) -> Outcome {
        self.axis.enabled_status().await?;
        if_linked!(interlocks, self.drive().check_interlocks(Blocks::Moving))
    }

    /// Ends the command under way, and leaves the enabled axis at rest.
    pub(super) async fn end_command(&mut self) -> Outcome {
        let outcome = match self.job.is_at_rest() {
            true => Ok(()),
            false => self.come_to_rest().await,
        };
        self.or_stop(outcome)?;
        self.job = Job::Unknown;
        Ok(())
    }

    /// The same, and enters `mode`.
    async fn begin(&mut self, mode: Mode) -> Outcome {
        self.end_command().await?;
        let outcome = self.axis.enter(mode).await;
        match mode {
            // A vendor's mode may run as soon as it acts.
            Mode::Other(_) => self.or_stop(outcome),
            _ => self.or_stay(outcome),
        }
    }

    /// The move under way, which a new one may follow or replace.
    pub(super) const fn running_move(&self) -> Option<(&PositionJob, Deadline)> {
        match &self.job {
            Job::Running(Task::Position(job), deadline) => Some((job, *deadline)),
            _ => None,
        }
    }

    pub async fn start_move(&mut self, order: &Order) -> Outcome {
        let set_point = apart!(self.plan_move(order))?;
        self.start_set_point(&set_point).await
    }

    pub async fn start_set_point(&mut self, set_point: &SetPoint) -> Outcome {
        let mut loaded = apart!(self.load_move(set_point))?;
        let outcome = apart!(loaded.start(&mut self.axis, false));
        if outcome.is_ok() {
            self.job = Task::Position(loaded.job()).running(&self.axis, loaded.time());
        }
        self.or_recover(outcome).await
    }

    /// Goes on with a move whose start the caller has sent.
    pub async fn acknowledge_move(&mut self, mut loaded: Loaded) -> Outcome {
        let outcome = loaded.start(&mut self.axis, true).await;
        let task = Task::Position(loaded.job());
        self.conclude(outcome.map(|()| task.running(&self.axis, loaded.time())))
    }

    /// Checks an order. It writes nothing, unless a distance counts from where another command
    /// has first to stop.
    pub async fn plan_move(&mut self, order: &Order) -> Outcome<SetPoint> {
        if order.immediate && self.drive().has(Quirks::NO_CHANGE_IMMEDIATELY) {
            return Err(Cause::Unsupported(
                "the drive cannot change the target of a move under way",
            ));
        }
        self.plan(Mode::ProfilePosition).await?;
        self.note(Wording::of_move(order.position, order.profile));
        let mut set_point = SetPoint::plan(self.drive(), *order)?;
        self.check_ready().await?;
        let running = self.running_move().map(|(job, _)| job.target());
        if (order.relative || self.drive().is_endless()) && running.is_none() {
            apart!(self.cancel())?;
        }
        let origin = match (running, &self.job) {
            (Some(target), _) if !order.immediate => Origin::Behind(target),
            (_, Job::Done(Some(last))) => Origin::After(*last),
            (_, Job::None | Job::Done(None)) => Origin::Here,
            _ => Origin::Moving,
        };
        apart!(set_point.place(&mut self.axis.drive, origin))?;
        Ok(set_point)
    }

    /// Does everything up to the start.
    pub async fn load_move(&mut self, set_point: &SetPoint) -> Outcome<Loaded> {
        let running = self.running_move();
        if running.is_some_and(|(job, _)| set_point.must_wait_for(self.drive(), job)) {
            self.wait().await?;
        }
        let ahead = self.running_move().map(|(_, deadline)| deadline);
        match ahead {
            Some(_) => self.job = Job::Unknown,
            None => self.begin(Mode::ProfilePosition).await?,
        }
        match apart!(set_point.load(&mut self.axis, ahead)) {
            Err(cause) if ahead.is_some() => Err(self.recover(cause).await),
            outcome => self.or_stay(outcome),
        }
    }

    pub async fn start_velocity(&mut self, profile: Profile) -> Outcome {
        self.plan(Mode::ProfileVelocity).await?;
        self.note(Wording::of_profile(profile));
        self.start_ramp(Ramp::to_velocity(self.drive(), profile)?)
            .await
    }

    pub async fn start_torque(&mut self, torque: Torque, slope: Option<Torque>) -> Outcome {
        self.plan(Mode::ProfileTorque).await?;
        self.note(Wording::default().torque(torque));
        self.start_ramp(Ramp::to_torque(self.drive(), torque, slope)?)
            .await
    }

    pub(super) async fn start_ramp(&mut self, ramp: Ramp) -> Outcome {
        self.check_ready().await?;
        ramp.check_travel(self.drive()).await?;
        let is_under_way = matches!(self.job,
            Job::Running(Task::Ramp(job), _) | Job::Halted(Task::Ramp(job), _) if job.mode() == ramp.mode());
        match is_under_way {
            true => self.job = Job::Unknown,
            false => self.end_command().await?,
        }
        match ramp.load(&mut self.axis).await {
            Err(cause) if is_under_way => return Err(self.recover(cause).await),
            outcome => self.or_stay(outcome)?,
        }
        if !is_under_way {
            let entered = self.axis.enter(ramp.mode()).await;
            self.or_stay(entered)?;
        }
        let outcome = ramp.start(&mut self.axis).await;
        let outcome = outcome.map(|job| Task::Ramp(job).running(&self.axis, Duration::ZERO));
        self.conclude_or_halt(outcome).await
    }

    pub async fn start_homing(&mut self, homing: &Homing) -> Outcome {
        if !self.drive().supports(Mode::Homing) {
            return Err(Cause::NoMode(Mode::Homing));
        }
        let method = homing.number(self.drive().info())?;
        self.refresh().await?;
        self.note(homing.wording());
        let plan = apart!(homing.plan(self.drive(), method))?;
        self.check_ready().await?;
        self.begin(Mode::Homing).await?;
        let loaded = apart!(plan.load(&mut self.axis));
        let mut job = self.or_stay(loaded)?;
        let outcome = apart!(job.start(&mut self.axis));
        if outcome.is_ok() {
            self.job = Task::Homing(job).running(&self.axis, Duration::ZERO);
        }
        self.or_recover(outcome).await
    }

    pub async fn finish_homing_at(&mut self, position: Position) -> Outcome {
        self.note(Wording::default().position(Some(position)));
        let drive = self.drive();
        if !drive.has(Quirks::TARGET_WRITE_ENDS_HOMING) {
            return Err(Cause::Unsupported(
                "the drive cannot be told its position during a homing",
            ));
        }
        let position = drive.fit(objects::TARGET_POSITION, drive.scale().position(position)?)?;
        if matches!(self.job, Job::Running(Task::Homing(_), _)) {
            self.poll().await?;
        }
        let Job::Running(Task::Homing(job), _) = &mut self.job else {
            return Err(Cause::NoCommand);
        };
        let outcome = job.finish_at(&mut self.axis.drive, position).await;
        self.or_stop(outcome)?;
        self.wait().await
    }

    pub async fn follow_pulses(&mut self) -> Outcome {
        let axle = self.drive().info().electronic_axle.map(Mode::from_raw);
        let mode = axle.ok_or(Cause::Unsupported("the drive has no electronic axle"))?;
        self.plan(mode).await?;
        self.check_ready().await?;
        self.axis.drive.keep_count().await?;
        self.begin(mode).await?;
        self.axis.drive.depart(&Pace::default());
        let outcome = self.axis.operate(Controlword::empty()).await;
        self.conclude(outcome.map(|()| Task::Axle(mode).running(&self.axis, Duration::MAX)))
    }

    /// Checks that a stream can start, and writes nothing.
    pub async fn plan_own_stream(
        &mut self,
        mode: Mode,
        limit: Option<Velocity>,
    ) -> Outcome<Cyclic> {
        self.plan(mode).await?;
        self.note(Wording::default().velocity(limit));
        let cyclic = Cyclic::plan(self.drive(), mode, limit)?;
        self.check_ready().await?;
        Ok(cyclic)
    }

    /// Leaves the axis at rest in the stream's mode, and returns its position.
    pub async fn open_stream(&mut self, cyclic: &mut Cyclic) -> Outcome<i64> {
        apart!(self.cancel())?;
        self.job = Job::Unknown;
        let outcome = cyclic.open(&mut self.axis).await;
        if outcome.is_err() && self.axis.mode() == Some(Mode::CyclicTorque) {
            // A torque of 0 holds no load.
            self.end_command().await.ok();
        }
        self.or_stay(outcome)
    }

    pub async fn close_stream(&mut self, cyclic: &mut Cyclic) -> Outcome {
        let outcome = cyclic.close(&mut self.axis).await;
        self.conclude(outcome.map(Job::Done))
    }
}
