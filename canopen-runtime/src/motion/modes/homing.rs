//! Homing mode: what a homing is, and what it writes before its start.

use super::homing_job::HomingJob;
use super::{Controller, ramps};
use crate::cia402::{AxisInfo, Direction};
use crate::host::Host;
use crate::linked;
use crate::motion::drive::{Drive, Object, Pace, objects};
use crate::motion::error::{Cause, Outcome};
use crate::motion::units::quantities::{Acceleration, Position, Torque, Velocity};
use crate::motion::units::{Wording, nearest};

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
    torque_limit: Option<Torque>,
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
            torque_limit: None,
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

    /// Sets the most torque with which the axis pushes against a block, rounded down to the
    /// drive's steps. The description must name the entry for it, as `homing_torque`.
    #[must_use]
    pub const fn with_torque_limit(self, torque: Torque) -> Self {
        Self {
            torque_limit: Some(torque),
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

    pub(in crate::motion) fn wording(&self) -> Wording {
        Wording::default()
            .position(self.offset)
            .velocity(self.search_velocity.or(self.creep_velocity))
            .acceleration(self.acceleration)
    }

    pub(crate) async fn plan<H: Host>(&self, drive: &Drive<H>, number: i8) -> Outcome<HomingPlan> {
        let (scale, info) = (drive.scale(), drive.info());
        objects::HOMING_METHOD.entry(info)?;
        if drive.has_other_motors() {
            return Err(Cause::Unsupported(
                "a homing would start all the motors that share the controlword",
            ));
        }
        let speed = |velocity: Option<Velocity>| velocity.map(|v| scale.velocity(v)).transpose();
        let acceleration = self.acceleration.map(|rate| scale.acceleration(rate));
        let top = drive.parameters().max_velocity;
        let rates = [
            (objects::SEARCH_VELOCITY, speed(self.search_velocity)?, top),
            (objects::CREEP_VELOCITY, speed(self.creep_velocity)?, top),
            (
                objects::HOMING_ACCELERATION,
                acceleration.transpose()?,
                None,
            ),
        ];
        let (mut writes, mut slowest) = ([None; 6], None);
        for (write, &(object, value, limit)) in writes.iter_mut().zip(&rates) {
            let rate = match value {
                Some(value) => {
                    *write = Some((object, drive.fit_rate(object, value, limit)?));
                    Some(value)
                }
                None if HERE.contains(&number) => None,
                None => {
                    let present = drive.read_optional(object).await?;
                    let bound = present.map(|rate| drive.nearest_stated(object, rate));
                    let bound = bound.transpose()?;
                    *write = bound
                        .filter(|_| bound != present)
                        .map(|rate| (object, rate));
                    bound
                }
            };
            if rate == Some(0) {
                return Err(object.unset(info));
            }
            if object.key() != objects::keys::HOMING_ACCELERATION {
                slowest = slowest.into_iter().chain(rate).min();
            }
        }
        if linked::own_entries()
            && let Some((address, ramp)) = info.homing_ramp_time.zip(self.acceleration)
        {
            writes[3] = Some(ramps::plan_ramp_time(drive, address, ramp)?);
        }
        if let Some(offset) = self.offset {
            let offset = drive.fit(objects::HOME_OFFSET, scale.position(offset)?)?;
            writes[4] = Some((objects::HOME_OFFSET, offset));
        }
        if let Some(torque) = self.torque_limit {
            let reason = "the description has no `homing_torque`, the entry that limits the torque";
            let way = info.homing_torque.filter(|_| linked::own_entries());
            let way = way.ok_or(Cause::Unsupported(reason))?;
            let limit = Object::at("homing torque limit", way.entry);
            let steps = nearest(libm::floor(scale.torque(torque)? as f64 / way.per_mille))?;
            writes[5] = Some((limit, drive.fit_rate(limit, steps, None)?));
        }
        // Where the description lists no methods, the drive itself tells which of the two it has.
        let is_open = self.method == Method::Here && info.homing_methods.is_none();
        Ok(HomingPlan {
            method: number,
            alternative: is_open.then_some(HERE[1]),
            writes,
            slowest,
        })
    }
}

/// What a homing writes before its start, checked.
pub struct HomingPlan {
    method: i8,
    /// The method that does the same, for a drive that refuses the first.
    alternative: Option<i8>,
    writes: [Option<(Object, i64)>; 6],
    /// The lower of its two speeds.
    slowest: Option<i64>,
}

impl HomingPlan {
    /// Does everything up to the start.
    pub async fn load<H: Host>(&self, axis: &mut Controller<H>) -> Outcome<HomingJob> {
        let drive = &mut axis.drive;
        let entry = objects::HOMING_METHOD.entry(drive.info())?;
        let mut outcome = Ok(());
        for method in core::iter::once(self.method).chain(self.alternative) {
            let raw = entry.decode(i64::from(method).cast_unsigned());
            outcome = drive.write_parameter(objects::HOMING_METHOD, raw).await;
            if !outcome.as_ref().is_err_and(Cause::is_refusal) {
                break;
            }
        }
        outcome?;
        for &(object, value) in self.writes.iter().flatten() {
            drive.write_parameter(object, value).await?;
            if object.key() == objects::keys::HOMING_ACCELERATION {
                ramps::keep_quick_stop_steeper(drive, Some(value)).await?;
            }
        }
        let in_place = HERE.contains(&self.method);
        if !in_place {
            drive.set_pace(Pace::of(drive, self.slowest));
        }
        axis.await_brake().await?;
        Ok(HomingJob::new(axis.drive.now(), in_place))
    }
}
