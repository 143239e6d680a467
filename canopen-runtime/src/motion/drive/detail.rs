//! What an axis can add to the cause of an error: which entry limits, and what the scale lacks.
//!
//! It would take kilobytes of flash, so it is left out without `std`.

use super::Drive;
use super::objects::{self, Object};
use crate::Address;
use crate::cia402::LimitEntries;
use crate::host::Host;
use crate::motion::error::{Cause, Detail, PassedLimit};
use crate::motion::units::{AccelerationUnit, Kind, MissingScale, Unit, UnitError};

/// Which limits bear on a value. The first three are in the order of the drive's own.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Bounded {
    Velocity,
    Acceleration,
    Deceleration,
    Position,
    Torque,
}

const VALUES: [(&Object, Bounded); 11] = [
    (&objects::TARGET_POSITION, Bounded::Position),
    (&objects::INTERPOLATION_POINT, Bounded::Position),
    (&objects::HOME_OFFSET, Bounded::Position),
    (&objects::PROFILE_VELOCITY, Bounded::Velocity),
    (&objects::TARGET_VELOCITY, Bounded::Velocity),
    (&objects::SEARCH_VELOCITY, Bounded::Velocity),
    (&objects::CREEP_VELOCITY, Bounded::Velocity),
    (&objects::ACCELERATION, Bounded::Acceleration),
    (&objects::HOMING_ACCELERATION, Bounded::Acceleration),
    (&objects::DECELERATION, Bounded::Deceleration),
    (&objects::TARGET_TORQUE, Bounded::Torque),
];

const OWN_LIMIT: &str = "drive's own limit";

/// An entry that holds a limit, and its name.
type Holder = (Address, &'static &'static str);

impl<H: Host> Drive<H> {
    pub(super) fn detail(&self, cause: &Cause) -> Detail {
        match *cause {
            _ if cfg!(not(feature = "std")) => Detail::None,
            Cause::OutOfRange {
                name,
                value,
                min,
                max,
            } => {
                let is_upper = value > max;
                let limit = self.passed_limit(name, if is_upper { max } else { min }, is_upper);
                limit.map_or(Detail::None, Detail::Limit)
            }
            Cause::Unit(UnitError::NoScale(from, to)) => {
                let mut missing = MissingScale::between(from, to);
                let (scale, wording) = (self.scale(), self.wording());
                for kind in [Kind::Position, Kind::Velocity, Kind::Acceleration] {
                    let tried = scale.figure(1, kind, wording.unit(kind), 0.0);
                    if let Err(UnitError::NoScale(from, to)) = tried {
                        missing = missing.and(MissingScale::between(from, to));
                    }
                }
                Detail::Missing(missing)
            }
            _ => Detail::None,
        }
    }

    /// The limit at `bound`, in drive units, on the value called `name`.
    fn passed_limit(&self, name: &str, bound: i64, is_upper: bool) -> Option<PassedLimit> {
        let &(object, bounded) = VALUES.iter().find(|(object, _)| object.name == name)?;
        let holder = self.holder(bounded, bound, is_upper);
        let kind = match bounded {
            Bounded::Position => Kind::Position,
            Bounded::Velocity => Kind::Velocity,
            Bounded::Acceleration | Bounded::Deceleration => Kind::Acceleration,
            Bounded::Torque => Kind::Torque,
        };
        let (scale, unit) = (self.scale(), self.wording().unit(kind));
        let stated = self.stated_range(kind).ok();
        let is_stated = holder.is_none()
            && stated.is_some_and(|(min, max)| bound == if is_upper { max } else { min });
        // The longest time is the gentlest ramp.
        let is_inverse = kind == Kind::Acceleration
            && scale.acceleration_unit() == AccelerationUnit::Time
            && unit != Unit::Own;
        let is_upper = is_upper != is_inverse;
        // Rounded toward the inside, so that what is shown is taken.
        let lean = if is_upper { -0.5 } else { 0.5 };
        Some(PassedLimit {
            entry: holder.map_or(object.address(self.info()), |(address, _)| address),
            name: holder.map(|(_, name)| name),
            bound: scale.figure(bound, kind, unit, lean).ok()?,
            is_upper,
            is_stated,
        })
    }

    fn holder(&self, bounded: Bounded, bound: i64, is_upper: bool) -> Option<Holder> {
        let (info, known) = (self.info(), self.parameters());
        let standard = |object: &'static Object| Some((object.address(info), &object.name));
        let own = |entries: Option<LimitEntries>| {
            let address = if is_upper { entries?.max } else { entries?.min };
            Some((address?, &OWN_LIMIT))
        };
        let is_end = |span: Option<(i64, i64)>| {
            span.is_some_and(|(min, max)| bound == if is_upper { max } else { min })
        };
        let (top, object, entries) = match bounded {
            Bounded::Position => {
                let [plain, shifted] = known.limit_readings().map_or([None; 2], |r| r.map(Some));
                let (range, software) = match is_upper {
                    true => (&objects::MAX_RANGE, &objects::MAX_POSITION),
                    false => (&objects::MIN_RANGE, &objects::MIN_POSITION),
                };
                return if is_end(known.position_range) {
                    standard(range)
                } else if is_end(known.travel) {
                    own(info.travel_limits)
                } else {
                    standard(software).filter(|_| is_end(plain) || is_end(shifted))
                };
            }
            Bounded::Velocity => (
                known.max_velocity,
                &objects::MAX_VELOCITY,
                info.velocity_limits,
            ),
            Bounded::Acceleration => (
                known.max_acceleration,
                &objects::MAX_ACCELERATION,
                info.acceleration_limits,
            ),
            Bounded::Deceleration => (
                known.max_deceleration,
                &objects::MAX_DECELERATION,
                info.deceleration_limits,
            ),
            Bounded::Torque => (known.max_torque, &objects::MAX_TORQUE, None),
        };
        let place = bounded as usize;
        // A signed value has its top in both directions.
        if top == Some(bound.saturating_abs()) && (is_upper || bound < 0) {
            return match known.own_tops.get(place) {
                Some(true) => Some((entries?.max?, &OWN_LIMIT)),
                _ => standard(object),
            };
        }
        own(entries).filter(|_| !is_upper && known.least_rates.get(place) == Some(&bound))
    }
}
