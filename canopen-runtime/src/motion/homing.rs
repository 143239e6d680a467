//! Homing mode.

use super::error::Outcome;
use super::job::{Active, Job, Task};
use super::sequencer::{DWELL, Sequencer};
use super::slot::{self, Slot};
use super::{Acceleration, Cause, MoveState, Position, Velocity};
use crate::Instant;
use crate::cia402::{AxisInfo, Controlword, Direction, Mode, Quirks, Statusword};
use crate::host::Host;

/// How an axis finds its home. What is not given stays as it is set in the drive.
///
/// ```
/// use canopen_runtime::motion::{Homing, rpm, rpm_per_s};
///
/// let on_the_switch = Homing::method(19)
///     .with_search_velocity(rpm(60.0))
///     .with_creep_velocity(rpm(10.0))
///     .with_acceleration(rpm_per_s(500.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Homing {
    method: Method,
    search_velocity: Option<Velocity>,
    creep_velocity: Option<Velocity>,
    acceleration: Option<Acceleration>,
    offset: Option<Position>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Method {
    Number(i8),
    Here,
    ToBlock(Direction),
}

/// The methods that take the present position: the old number, which more drives know, first.
const HERE: [i8; 2] = [35, 37];

impl Homing {
    /// The method with this number in 6098h: a standard one, or the vendor's if negative.
    pub const fn method(number: i8) -> Self {
        Self::new(Method::Number(number))
    }

    /// Takes the present position as home, without a move.
    pub const fn here() -> Self {
        Self::new(Method::Here)
    }

    /// Runs against a mechanical stop, by the vendor's method for that direction.
    pub const fn to_block(direction: Direction) -> Self {
        Self::new(Method::ToBlock(direction))
    }

    const fn new(method: Method) -> Self {
        Self {
            method,
            search_velocity: None,
            creep_velocity: None,
            acceleration: None,
            offset: None,
        }
    }

    /// Sets the speed toward the switch or block, 6099h:01.
    #[must_use]
    pub const fn with_search_velocity(self, velocity: Velocity) -> Self {
        Self {
            search_velocity: Some(velocity),
            ..self
        }
    }

    /// Sets the speed toward the switch's edge or the index pulse, 6099h:02.
    #[must_use]
    pub const fn with_creep_velocity(self, velocity: Velocity) -> Self {
        Self {
            creep_velocity: Some(velocity),
            ..self
        }
    }

    /// Sets the acceleration and the deceleration, 609Ah.
    #[must_use]
    pub const fn with_acceleration(self, acceleration: Acceleration) -> Self {
        Self {
            acceleration: Some(acceleration),
            ..self
        }
    }

    /// Sets the home offset, 607Ch. Drives differ in its sign; read the position afterwards.
    #[must_use]
    pub const fn with_offset(self, offset: Position) -> Self {
        Self {
            offset: Some(offset),
            ..self
        }
    }

    fn number(&self, axis: &AxisInfo) -> Outcome<i8> {
        let known = |number: &i8| {
            *number != 0 && axis.homing_methods.is_none_or(|all| all.contains(number))
        };
        match self.method {
            Method::Number(number) => Some(number)
                .filter(known)
                .ok_or(Cause::NoHomingMethod(number)),
            Method::Here => HERE
                .into_iter()
                .find(known)
                .ok_or(Cause::NoHomingMethod(HERE[0])),
            Method::ToBlock(direction) => {
                let method = axis
                    .homing_to_block
                    .iter()
                    .find(|method| method.1 == direction);
                let reason =
                    "the description has no method that homes against a block in this direction";
                Ok(method.ok_or(Cause::Unsupported(reason))?.0)
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct HomingJob {
    started: Instant,
    /// Whether the drive has shown this homing as running.
    seen_running: bool,
}

type Writes = [Option<(Slot, i64)>; 6];

impl<H: Host> Sequencer<H> {
    pub(super) async fn start_homing(&mut self, homing: Homing) -> Outcome {
        if !self.supports(Mode::Homing) {
            return Err(Cause::NoMode(Mode::Homing));
        }
        let number = homing.number(self.link.info)?;
        self.refresh().await?;
        let writes = self.plan_homing(homing, number).await?;
        self.enabled_status().await?;
        let outcome = self.send_homing(writes).await;
        self.or_stop(outcome)
    }

    async fn plan_homing(&self, homing: Homing, number: i8) -> Outcome<Writes> {
        let (scale, info) = (self.scale(), self.link.info);
        let method = slot::HOMING_METHOD
            .entry(info)?
            .decode(i64::from(number).cast_unsigned());
        let mut writes: Writes = [
            Some((slot::HOMING_METHOD, method)),
            None,
            None,
            None,
            None,
            None,
        ];
        let speed = |velocity: Option<Velocity>| velocity.map(|v| scale.velocity(v)).transpose();
        let rates = [
            (
                slot::SEARCH_VELOCITY,
                speed(homing.search_velocity)?,
                self.setup.max_velocity,
            ),
            (
                slot::CREEP_VELOCITY,
                speed(homing.creep_velocity)?,
                self.setup.max_velocity,
            ),
            (
                slot::HOMING_ACCELERATION,
                homing
                    .acceleration
                    .map(|a| scale.acceleration(a))
                    .transpose()?,
                None,
            ),
        ];
        for (write, (slot, value, limit)) in writes[1..].iter_mut().zip(rates) {
            if let Some(value) = value {
                *write = Some((slot, self.fit_rate(slot, value, limit)?));
            } else if !HERE.contains(&number) && self.link.read_optional(slot).await? == Some(0) {
                return Err(Cause::Unset {
                    name: slot.name,
                    address: slot.address(info),
                });
            }
        }
        if let Some((address, ramp)) = info.homing_ramp_time.zip(homing.acceleration) {
            writes[4] = Some(self.plan_ramp_time(address, ramp)?);
        }
        if let Some(offset) = homing.offset {
            writes[5] = Some((
                slot::HOME_OFFSET,
                self.fit(slot::HOME_OFFSET, scale.position(offset)?)?,
            ));
        }
        Ok(writes)
    }

    async fn send_homing(&mut self, writes: Writes) -> Outcome {
        self.begin(Mode::Homing).await?;
        for (slot, value) in writes.into_iter().flatten() {
            self.link.write(slot, value).await?;
            match slot {
                slot::HOME_OFFSET => self.setup.home_offset = value,
                slot::HOMING_ACCELERATION => self.keep_quick_stop_steeper(Some(value)).await?,
                _ => {}
            }
        }
        let job = self.trigger_homing().await?;
        self.job = Job::running(
            Task::Homing(job),
            self.deadline("end of the homing", self.settings.motion_timeout),
        );
        Ok(())
    }

    /// Homing has no handshake, so its edge and its status go by SDO, which keeps them in order.
    pub(super) async fn trigger_homing(&mut self) -> Outcome<HomingJob> {
        let halt = self.link.controlword() & Controlword::HALT;
        self.link
            .command_surely(Controlword::COMMAND_ENABLE | halt)
            .await?;
        self.link.sleep(DWELL).await?;
        self.homed = false;
        self.link
            .command_surely(Controlword::COMMAND_ENABLE | Controlword::START_HOMING)
            .await?;
        Ok(HomingJob {
            started: self.link.now(),
            seen_running: false,
        })
    }

    /// The bits of the last homing stay until the drive has started this one. They count once it
    /// has shown this one running, or has had its time to.
    pub(super) async fn watch_homing(&mut self, job: &mut HomingJob) -> Outcome<bool> {
        let reacted = self.link.now() - job.started >= self.settings.reaction_timeout;
        let status = self.link.read_status().await?;
        let [reached, attained, failed] = [
            Statusword::TARGET_REACHED,
            Statusword::HOMING_ATTAINED,
            Statusword::HOMING_ERROR,
        ]
        .map(|bit| status.contains(bit));
        if status.state() != crate::cia402::State::OperationEnabled {
            return Ok(false);
        }
        job.seen_running |= !reached && !attained && !failed;
        if !job.seen_running && !reacted {
            return Ok(false);
        }
        if failed || reached && !attained && self.has(Quirks::NO_HOMING_ERROR_BIT) {
            return Err(Cause::HomingFailed(status));
        }
        if !(reached && attained) {
            return Ok(false);
        }
        if !job.seen_running && !self.is_at_home().await? {
            return Err(Cause::HomingFailed(status));
        }
        self.link
            .command_surely(Controlword::COMMAND_ENABLE)
            .await?;
        self.homed = true;
        Ok(true)
    }

    async fn is_at_home(&mut self) -> Outcome<bool> {
        let offset = self.setup.home_offset;
        let near = |position: i64| {
            [0, offset, offset.saturating_neg()]
                .iter()
                .any(|home| home.abs_diff(position) <= self.tolerance(0))
        };
        Ok(self
            .link
            .read_optional(slot::POSITION)
            .await?
            .is_none_or(near))
    }

    pub(super) async fn finish_homing_at(&mut self, position: Position) -> Outcome {
        if !self.has(Quirks::TARGET_WRITE_ENDS_HOMING) {
            return Err(Cause::Unsupported(
                "the drive cannot be told its position during a homing",
            ));
        }
        let position = self.fit(slot::TARGET_POSITION, self.scale().position(position)?)?;
        let Job::Active(Active {
            task: Task::Homing(_),
            halted: false,
            ..
        }) = self.job
        else {
            return Err(Cause::NoCommand);
        };
        if self.poll().await? == MoveState::Done {
            return Err(Cause::NoCommand);
        }
        let outcome = self
            .link
            .write_through(slot::TARGET_POSITION, position)
            .await;
        self.or_stop(outcome)?;
        if let Job::Active(Active {
            task: Task::Homing(job),
            ..
        }) = &mut self.job
        {
            // The position is the caller's, so it need not be the home offset.
            job.seen_running |= self.link.now() - job.started >= DWELL;
        }
        self.wait().await
    }
}
