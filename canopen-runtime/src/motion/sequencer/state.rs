//! The steps of each command, in terms of the job before it.

use core::fmt;
use core::time::Duration;

use super::job::{Job, MoveState, Task};
use crate::cia402::{Controlword, Mode, Quirks, State, Statusword};
use crate::host::Host;
use crate::motion::drive::{Deadline, Drive, Object, objects};
use crate::motion::error::{Cause, DriveFault, MotionError, Outcome};
use crate::motion::modes::cyclic::Cyclic;
use crate::motion::modes::position::{Order, Origin, PositionJob, SetPoint};
use crate::motion::modes::velocity_torque::Ramp;
use crate::motion::modes::{Controller, Homing};
use crate::motion::units::quantities::{Position, Profile, Torque, Velocity};
use crate::motion::units::{ActualPosition, ActualVelocity};

/// One axis, without the device's type.
pub struct Sequencer<H: Host> {
    pub axis: Controller<H>,
    job: Job,
}

/// Looking at the drive.
impl<H: Host> Sequencer<H> {
    pub fn new(drive: Drive<H>) -> Self {
        Self {
            axis: Controller::new(drive),
            job: Job::None,
        }
    }

    pub const fn drive(&self) -> &Drive<H> {
        &self.axis.drive
    }

    pub fn host(&self) -> &H {
        &self.drive().network().host
    }

    /// Puts the axis's name on an error.
    pub fn name<T>(&self, outcome: Outcome<T>) -> Result<T, MotionError> {
        outcome.map_err(|cause| self.drive().error(cause))
    }

    /// Reads the drive's settings again if the program has written to the node itself.
    pub async fn refresh(&mut self) -> Outcome {
        if let Some(count) = self.drive().foreign_writes() {
            self.axis.drive.read_parameters().await?;
            self.axis.drive.reread_outputs().await?;
            self.notice_foreign_mode().await?;
            self.axis.drive.accept_writes(count);
        }
        Ok(())
    }

    async fn notice_foreign_mode(&mut self) -> Outcome {
        if let Some(pending) = self.axis.foreign_mode().await? {
            self.job = Job::Unknown;
            self.axis.follow_foreign_mode(pending).await?;
        }
        Ok(())
    }

    /// Whether nothing is under way, by this axis or in a mode that the program selected.
    async fn is_idle(&mut self) -> Outcome<bool> {
        let may_run = self.axis.power.is_enabled() && self.drive().foreign_writes().is_some();
        if may_run && self.job.is_at_rest() {
            self.notice_foreign_mode().await?;
        }
        Ok(self.job.is_at_rest())
    }

    pub async fn position(&mut self) -> Outcome<ActualPosition> {
        self.refresh().await?;
        let counts = self.drive().fresh(objects::POSITION).await?;
        Ok(ActualPosition::new(counts, self.drive().scale()))
    }

    pub async fn velocity(&mut self) -> Outcome<ActualVelocity> {
        self.refresh().await?;
        let units = self.drive().fresh(objects::VELOCITY).await?;
        Ok(ActualVelocity::new(units, self.drive().scale()))
    }

    pub async fn status(&mut self) -> Outcome<Statusword> {
        self.axis.drive.read_status().await
    }

    pub async fn fault(&mut self) -> Outcome<Option<DriveFault>> {
        match self.status().await?.state().is_fault() {
            true => Ok(Some(self.axis.power.identify_fault(self.drive()).await)),
            false => Ok(None),
        }
    }
}

/// Setting up, and power.
impl<H: Host> Sequencer<H> {
    pub async fn use_pdos(&mut self) -> Outcome {
        self.axis.drive.wake().await?;
        self.refresh().await?;
        let pdos = self.drive().find_pdos().await?;
        self.axis.drive.install(pdos)?;
        self.axis.prepare_for_pdos().await
    }

    pub async fn map_pdos(&mut self) -> Outcome {
        self.axis.drive.wake().await?;
        let pdos = self.axis.drive.map_pdos().await?;
        self.refresh().await?;
        self.axis.drive.install(pdos)?;
        self.axis.prepare_for_pdos().await
    }

    pub async fn arm_watchdog(&mut self, host: u8, timeout: Duration) -> Outcome {
        self.axis.drive.arm_watchdog(host, timeout).await
    }

    pub async fn disarm_watchdog(&mut self, host: u8) -> Outcome {
        self.axis.drive.disarm_watchdog(host).await
    }

    pub async fn ignore_limit_switches(&mut self) -> Outcome {
        let reason = "the description has no way to switch the limit inputs off";
        let way = self.drive().info().limit_switches_off;
        let (address, value) = way.ok_or(Cause::Unsupported(reason))?;
        let switches = Object::at("limit switch setting", address);
        if self.drive().read_optional(switches).await? == Some(value) {
            return Ok(());
        }
        if self.status().await?.state().is_powered() {
            return Err(Cause::Unsupported(
                "the limit inputs cannot change while the axis is enabled",
            ));
        }
        self.disable().await?;
        self.axis.drive.write(switches, value).await
    }

    pub async fn enable(&mut self) -> Outcome {
        self.axis.drive.wake().await?;
        self.refresh().await?;
        let state = self.axis.healthy_status().await?.state();
        let is_ours = self.axis.power.is_enabled() && !matches!(self.job, Job::Unknown);
        if state == State::OperationEnabled && is_ours {
            return Ok(());
        }
        // The drive may not have shown yet that it was told to stop.
        let running = state == State::OperationEnabled
            && (self.drive().read_optional(objects::CONTROLWORD).await?)
                .is_none_or(|word| word & 0x0F == 0x0F);
        self.axis.power.set_responsible(true);
        self.job = Job::Unknown;
        let outcome = match running {
            true => self.axis.take_over().await,
            false => self.axis.power_up(state).await,
        };
        self.conclude(outcome.map(|()| Job::None))
    }

    pub async fn disable(&mut self) -> Outcome {
        self.axis.drive.renew();
        self.axis.power.set_responsible(true);
        self.axis.drive.rouse();
        let rested = self.axis.power.is_enabled()
            && match self.is_idle().await {
                Ok(idle) => idle || self.come_to_rest().await.is_ok(),
                Err(_) => false,
            };
        self.job = Job::None;
        let Controller { drive, power, .. } = &mut self.axis;
        let outcome = power.switch_off(drive, rested).await;
        self.or_stop(outcome)
    }

    pub async fn quick_stop(&mut self) -> Outcome {
        self.job = Job::None;
        self.axis.power.quick_stop(&mut self.axis.drive).await
    }

    pub async fn reset_fault(&mut self) -> Outcome {
        self.axis.drive.wake().await?;
        if !self.status().await?.state().is_fault() {
            return Ok(());
        }
        self.job = Job::None;
        self.axis.power.reset_fault(&mut self.axis.drive).await
    }

    pub async fn stop_node(&mut self) -> Outcome {
        if self.drive().has(Quirks::NMT_STOP_FAULTS) || !self.axis.power.is_enabled() {
            self.disable().await?;
        } else {
            self.cancel().await?;
        }
        self.axis.drive.stop_node()
    }

    /// Sends a quick stop without waiting for anything.
    pub fn stop_now(&mut self) {
        self.job = Job::None;
        self.axis.power.stop_now(&mut self.axis.drive);
    }

    /// Quick-stops the axis after an error in a command that had begun.
    pub fn or_stop<T>(&mut self, outcome: Outcome<T>) -> Outcome<T> {
        if outcome.is_err() {
            self.stop_now();
        }
        outcome
    }

    /// Takes the job that a step has led to, or stops the axis.
    pub fn conclude(&mut self, outcome: Outcome<Job>) -> Outcome {
        self.job = self.or_stop(outcome)?;
        Ok(())
    }
}

/// Starting commands.
impl<H: Host> Sequencer<H> {
    /// The first step of a command. Sends nothing if the drive lacks `mode`.
    async fn plan(&mut self, mode: Mode) -> Outcome {
        if !self.drive().supports(mode) {
            return Err(Cause::NoMode(mode));
        }
        self.refresh().await
    }

    async fn come_to_rest(&mut self) -> Outcome {
        self.job = Job::Unknown;
        self.axis.come_to_rest().await
    }

    /// Ends the command under way, and leaves the enabled axis at rest in `mode`.
    async fn begin(&mut self, mode: Mode) -> Outcome {
        if !core::mem::replace(&mut self.job, Job::Unknown).is_at_rest() {
            self.axis.come_to_rest().await?;
        }
        self.axis.enter(mode).await
    }

    /// The move under way, which a new one may follow or replace.
    const fn running_move(&self) -> Option<(PositionJob, Deadline)> {
        match self.job {
            Job::Running(Task::Position(job), deadline) => Some((job, deadline)),
            _ => None,
        }
    }

    pub async fn start_move(&mut self, order: Order) -> Outcome {
        let set_point = self.plan_move(order).await?;
        let outcome = async {
            let job = self.load_move(set_point).await?;
            set_point.start(&mut self.axis).await.map(|()| job)
        };
        let outcome = outcome.await;
        self.conclude(outcome)
    }

    /// Checks an order. It writes nothing, unless a distance counts from where another command
    /// has first to stop.
    pub async fn plan_move(&mut self, order: Order) -> Outcome<SetPoint> {
        if order.immediate && self.drive().has(Quirks::NO_CHANGE_IMMEDIATELY) {
            return Err(Cause::Unsupported(
                "the drive cannot change the target of a move under way",
            ));
        }
        self.plan(Mode::ProfilePosition).await?;
        let set_point = SetPoint::plan(self.drive(), order)?;
        self.axis.enabled_status().await?;
        let running = self.running_move().map(|(job, _)| job.target());
        if order.relative && running.is_none() {
            self.cancel().await?;
        }
        let origin = match (running, self.job) {
            (Some(target), _) if !order.immediate => Origin::Behind(target),
            (_, Job::Done(Some(last))) => Origin::After(last),
            _ => Origin::Here,
        };
        set_point.place(self.drive(), origin).await
    }

    /// Does everything up to the start, and returns the job that the start begins.
    pub async fn load_move(&mut self, set_point: SetPoint) -> Outcome<Job> {
        let running = self.running_move();
        if running.is_some_and(|(job, _)| set_point.must_wait_for(self.drive(), &job)) {
            self.wait().await?;
        }
        let ahead = self.running_move().map(|(_, deadline)| deadline);
        match ahead {
            Some(_) => self.job = Job::Unknown,
            None => self.begin(Mode::ProfilePosition).await?,
        }
        let (job, time) = set_point.load(&mut self.axis, ahead).await?;
        Ok(Task::Position(job).running(&self.axis, time))
    }

    pub async fn start_velocity(&mut self, profile: Profile) -> Outcome {
        self.plan(Mode::ProfileVelocity).await?;
        self.start_ramp(Ramp::to_velocity(self.drive(), profile)?)
            .await
    }

    pub async fn start_torque(&mut self, torque: Torque, slope: Option<Torque>) -> Outcome {
        self.plan(Mode::ProfileTorque).await?;
        self.start_ramp(Ramp::to_torque(self.drive(), torque, slope)?)
            .await
    }

    async fn start_ramp(&mut self, ramp: Ramp) -> Outcome {
        self.axis.enabled_status().await?;
        ramp.check_travel(self.drive()).await?;
        let outcome = async {
            match self.job {
                Job::Running(Task::Ramp(job), _) | Job::Halted(Task::Ramp(job), _)
                    if job.mode() == ramp.mode() =>
                {
                    self.job = Job::Unknown
                }
                _ => self.begin(ramp.mode()).await?,
            }
            let job = ramp.start(&mut self.axis).await?;
            Ok(Task::Ramp(job).running(&self.axis, Duration::ZERO))
        };
        let outcome = outcome.await;
        self.conclude(outcome)
    }

    pub async fn start_homing(&mut self, homing: Homing) -> Outcome {
        if !self.drive().supports(Mode::Homing) {
            return Err(Cause::NoMode(Mode::Homing));
        }
        let method = homing.number(self.drive().info())?;
        self.refresh().await?;
        let plan = homing.plan(self.drive(), method).await?;
        self.axis.enabled_status().await?;
        let outcome = async {
            self.begin(Mode::Homing).await?;
            let job = plan.start(&mut self.axis).await?;
            Ok(Task::Homing(job).running(&self.axis, Duration::ZERO))
        };
        let outcome = outcome.await;
        self.conclude(outcome)
    }

    pub async fn finish_homing_at(&mut self, position: Position) -> Outcome {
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
        let outcome = job.finish_at(&mut self.axis, position).await;
        self.or_stop(outcome)?;
        self.wait().await
    }

    pub async fn follow_pulses(&mut self) -> Outcome {
        let axle = self.drive().info().electronic_axle.map(Mode::from_raw);
        let mode = axle.ok_or(Cause::Unsupported("the drive has no electronic axle"))?;
        self.plan(mode).await?;
        self.axis.enabled_status().await?;
        let outcome = async {
            self.begin(mode).await?;
            self.axis.operate(Controlword::empty()).await?;
            Ok(Task::Axle(mode).running(&self.axis, Duration::MAX))
        };
        let outcome = outcome.await;
        self.conclude(outcome)
    }

    /// Checks that a stream can start, and writes nothing.
    pub async fn plan_stream(&mut self, mode: Mode, limit: Option<Velocity>) -> Outcome<Cyclic> {
        self.plan(mode).await?;
        let cyclic = Cyclic::plan(self.drive(), mode, limit)?;
        self.axis.enabled_status().await?;
        Ok(cyclic)
    }

    /// Leaves the axis at rest in the stream's mode, and returns its position.
    pub async fn open_stream(&mut self, cyclic: &mut Cyclic) -> Outcome<i64> {
        self.cancel().await?;
        self.job = Job::Unknown;
        let outcome = cyclic.open(&mut self.axis).await;
        self.or_stop(outcome)
    }

    pub async fn close_stream(&mut self, cyclic: &mut Cyclic) -> Outcome {
        let outcome = cyclic.close(&mut self.axis).await;
        self.conclude(outcome.map(Job::Done))
    }
}

/// The command under way.
impl<H: Host> Sequencer<H> {
    pub async fn poll(&mut self) -> Outcome<MoveState> {
        let outcome = match self.job {
            Job::None | Job::Unknown => return Err(Cause::NoCommand),
            Job::Done(_) => return self.axis.enabled_status().await.map(|_| MoveState::Done),
            Job::Halted(..) => {
                let status = self.axis.enabled_status().await;
                status.map(|_| (self.job, MoveState::Halted))
            }
            Job::Running(task, deadline) => task.watch(&mut self.axis, deadline).await,
        };
        let (job, state) = self.or_stop(outcome)?;
        self.job = job;
        Ok(state)
    }

    pub async fn wait(&mut self) -> Outcome {
        loop {
            match self.poll().await? {
                MoveState::Done => return Ok(()),
                MoveState::Halted => return Err(Cause::Halted),
                MoveState::Running => self.rest_between_polls(Duration::MAX).await?,
            }
        }
    }

    pub async fn wait_for(&mut self, duration: Duration) -> Outcome<MoveState> {
        self.keep_polling(duration, true).await
    }

    pub async fn watch(&mut self, duration: Duration) -> Outcome<MoveState> {
        self.keep_polling(duration, false).await
    }

    async fn keep_polling(&mut self, duration: Duration, until_done: bool) -> Outcome<MoveState> {
        let end = self.drive().now() + duration;
        loop {
            let progress = self.poll().await?;
            let left = end - self.drive().now();
            if left.is_zero() || until_done && progress == MoveState::Done {
                return Ok(progress);
            }
            self.rest_between_polls(left).await?;
        }
    }

    async fn rest_between_polls(&mut self, at_most: Duration) -> Outcome {
        let pause = self.drive().settings().poll_interval.min(at_most);
        let outcome = self.drive().sleep(pause).await;
        self.or_stop(outcome)
    }

    /// Begins to brake, for a [`cancel`](Self::cancel) that follows.
    pub async fn begin_cancel(&mut self) -> Outcome {
        if self.job.is_at_rest() {
            self.job = Job::None;
            return Ok(());
        }
        self.job = Job::Unknown;
        self.axis.enabled_status().await?;
        let halt = Controlword::COMMAND_ENABLE | Controlword::HALT;
        self.axis.drive.command_surely(halt).await
    }

    pub async fn cancel(&mut self) -> Outcome {
        let idle = self.is_idle().await;
        if self.or_stop(idle)? {
            return Ok(());
        }
        let outcome = match self.axis.enabled_status().await {
            Ok(_) => self.come_to_rest().await,
            Err(cause) => Err(cause),
        };
        self.conclude(outcome.map(|()| Job::None))
    }

    pub async fn halt(&mut self) -> Outcome {
        let (Job::Running(task, deadline) | Job::Halted(task, deadline)) = self.job else {
            self.cancel().await?;
            return match self.axis.power.is_enabled() {
                true => Ok(()),
                // Another program may have left it running.
                false => match self.status().await?.state() {
                    state @ State::OperationEnabled => Err(Cause::NotEnabled(state)),
                    _ => Ok(()),
                },
            };
        };
        self.job = Job::Unknown;
        let outcome = task.halt(&mut self.axis).await;
        self.conclude(outcome.map(|()| Job::Halted(task, deadline)))
    }

    pub async fn resume(&mut self) -> Outcome {
        let (mut task, mut deadline) = match self.job {
            Job::Halted(task, deadline) => (task, deadline),
            Job::Running(..) | Job::Done(_) => return Ok(()),
            Job::None | Job::Unknown => return Err(Cause::NoCommand),
        };
        self.job = Job::Unknown;
        let outcome = task.resume(&mut self.axis).await;
        deadline.restart(self.drive().now());
        self.conclude(outcome.map(|()| Job::Running(task, deadline)))
    }
}

impl<H: Host> Drop for Sequencer<H> {
    fn drop(&mut self) {
        self.stop_now();
    }
}

impl<H: Host> fmt::Debug for Sequencer<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Axis")
            .field("node", self.drive().node())
            .field("number", &self.drive().number())
            .field("enabled", &self.axis.power.is_enabled())
            .field("mode", &self.axis.mode())
            .finish_non_exhaustive()
    }
}
