//! Homing mode.

use super::{Controller, ramps};
use crate::Instant;
use crate::cia402::{AxisInfo, Controlword, Direction, Quirks, Statusword};
use crate::host::Host;
use crate::motion::drive::{DWELL, Drive, Object, objects};
use crate::motion::error::{Cause, Outcome};
use crate::motion::units::quantities::{Acceleration, Position, Velocity};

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

    pub(crate) fn number(&self, axis: &AxisInfo) -> Outcome<i8> {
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

    pub(crate) async fn plan<H: Host>(self, drive: &Drive<H>, number: i8) -> Outcome<HomingPlan> {
        let (scale, info) = (drive.scale(), drive.info());
        let method = objects::HOMING_METHOD
            .entry(info)?
            .decode(i64::from(number).cast_unsigned());
        let mut writes: Writes = [
            Some((objects::HOMING_METHOD, method)),
            None,
            None,
            None,
            None,
            None,
        ];
        let speed = |velocity: Option<Velocity>| velocity.map(|v| scale.velocity(v)).transpose();
        let rates = [
            (
                objects::SEARCH_VELOCITY,
                speed(self.search_velocity)?,
                drive.parameters().max_velocity,
            ),
            (
                objects::CREEP_VELOCITY,
                speed(self.creep_velocity)?,
                drive.parameters().max_velocity,
            ),
            (
                objects::HOMING_ACCELERATION,
                self.acceleration
                    .map(|a| scale.acceleration(a))
                    .transpose()?,
                None,
            ),
        ];
        for (write, (object, value, limit)) in writes[1..].iter_mut().zip(rates) {
            if let Some(value) = value {
                *write = Some((object, drive.fit_rate(object, value, limit)?));
            } else if !HERE.contains(&number) && drive.read_optional(object).await? == Some(0) {
                return Err(Cause::Unset {
                    name: object.name,
                    address: object.address(info),
                });
            }
        }
        if let Some((address, ramp)) = info.homing_ramp_time.zip(self.acceleration) {
            writes[4] = Some(ramps::plan_ramp_time(drive, address, ramp)?);
        }
        if let Some(offset) = self.offset {
            writes[5] = Some((
                objects::HOME_OFFSET,
                drive.fit(objects::HOME_OFFSET, scale.position(offset)?)?,
            ));
        }
        Ok(HomingPlan(writes))
    }
}

type Writes = [Option<(Object, i64)>; 6];

/// What a homing writes before its start, checked.
pub struct HomingPlan(Writes);

impl HomingPlan {
    pub async fn start<H: Host>(self, axis: &mut Controller<H>) -> Outcome<HomingJob> {
        let drive = &mut axis.drive;
        for (object, value) in self.0.into_iter().flatten() {
            drive.write(object, value).await?;
            drive.remember(object, value);
            if object == objects::HOMING_ACCELERATION {
                ramps::keep_quick_stop_steeper(drive, Some(value)).await?;
            }
        }
        HomingJob::start(drive).await
    }
}

#[derive(Clone, Copy, Debug)]
pub struct HomingJob {
    started: Instant,
    /// Whether the drive has shown this homing as running.
    seen_running: bool,
}

impl HomingJob {
    /// Homing has no handshake, so its edge and its status go by SDO, which keeps them in order.
    async fn start<H: Host>(drive: &mut Drive<H>) -> Outcome<Self> {
        let halt = drive.controlword() & Controlword::HALT;
        drive
            .command_surely(Controlword::COMMAND_ENABLE | halt)
            .await?;
        drive.sleep(DWELL).await?;
        drive.set_homed(false);
        drive
            .command_surely(Controlword::COMMAND_ENABLE | Controlword::START_HOMING)
            .await?;
        Ok(Self {
            started: drive.now(),
            seen_running: false,
        })
    }

    pub async fn resume<H: Host>(&mut self, axis: &mut Controller<H>) -> Outcome {
        *self = Self::start(&mut axis.drive).await?;
        Ok(())
    }

    /// The bits of the last homing stay until the drive has started this one. They count once it
    /// has shown this one running, or has had its time to.
    pub async fn watch<H: Host>(&mut self, axis: &mut Controller<H>) -> Outcome<bool> {
        let reacted = axis.drive.now() - self.started >= axis.drive.settings().reaction_timeout;
        let status = axis.drive.read_status().await?;
        let [reached, attained, failed] = [
            Statusword::TARGET_REACHED,
            Statusword::HOMING_ATTAINED,
            Statusword::HOMING_ERROR,
        ]
        .map(|bit| status.contains(bit));
        if status.state() != crate::cia402::State::OperationEnabled {
            return Ok(false);
        }
        self.seen_running |= !reached && !attained && !failed;
        if !self.seen_running && !reacted {
            return Ok(false);
        }
        if failed || reached && !attained && axis.drive.has(Quirks::NO_HOMING_ERROR_BIT) {
            return Err(Cause::HomingFailed(status));
        }
        if !(reached && attained) {
            return Ok(false);
        }
        if !self.seen_running && !Self::is_at_home(axis).await? {
            return Err(Cause::HomingFailed(status));
        }
        axis.drive
            .command_surely(Controlword::COMMAND_ENABLE)
            .await?;
        axis.drive.set_homed(true);
        Ok(true)
    }

    async fn is_at_home<H: Host>(axis: &Controller<H>) -> Outcome<bool> {
        let offset = axis.drive.parameters().home_offset;
        let near = |position: i64| {
            [0, offset, offset.saturating_neg()]
                .iter()
                .any(|home| home.abs_diff(position) <= axis.drive.tolerance(0))
        };
        Ok(axis
            .drive
            .read_optional(objects::POSITION)
            .await?
            .is_none_or(near))
    }

    /// Has the drive end the homing at `position`.
    pub async fn finish_at<H: Host>(&mut self, axis: &mut Controller<H>, position: i64) -> Outcome {
        axis.drive
            .write_through(objects::TARGET_POSITION, position)
            .await?;
        // The position is the caller's, so it need not be the home offset.
        self.seen_running |= axis.drive.now() - self.started >= DWELL;
        Ok(())
    }
}
