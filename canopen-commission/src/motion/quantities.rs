//! Positions, velocities and accelerations as people type them.

use canopen_codegen::printable;
use canopen_core::parse::Quantity;
use canopen_runtime::motion::{Acceleration, Position, Velocity};

use crate::value_text::quantity::{plain_symbol, two_readings};

/// Why a text is not a quantity. The message lists the units.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct QuantityError(String);

/// Up to here a float holds every whole number.
const EXACT: f64 = (1_u64 << 53) as f64;

/// A unit's symbol, and what so many of it are. Some units are whole numbers only.
type Unit<Q> = (&'static str, fn(f64) -> Option<Q>);

const POSITIONS: &[Unit<Position>] = &[
    ("mm", |amount| Some(Position::Mm(amount))),
    ("um", |amount| Some(Position::Mm(amount / 1000.0))),
    ("rev", |amount| Some(Position::Revolutions(amount))),
    ("deg", |amount| Some(Position::Degrees(amount))),
    ("counts", |amount| whole(amount).map(Position::Counts)),
];

const VELOCITIES: &[Unit<Velocity>] = &[
    ("rpm", |amount| Some(Velocity::Rpm(amount))),
    ("mm/s", |amount| Some(Velocity::MmPerS(amount))),
    ("m/s", |amount| Some(Velocity::MmPerS(amount * 1000.0))),
    ("rev/s", |amount| Some(Velocity::Rpm(amount * 60.0))),
    ("deg/s", |amount| Some(Velocity::DegreesPerS(amount))),
    ("counts/s", |amount| Some(Velocity::CountsPerS(amount))),
    ("raw", |amount| whole(amount).map(Velocity::DriveUnits)),
];

const ACCELERATIONS: &[Unit<Acceleration>] = &[
    ("rpm/s", |amount| Some(Acceleration::RpmPerS(amount))),
    ("mm/s2", |amount| Some(Acceleration::MmPerS2(amount))),
    ("m/s2", |amount| {
        Some(Acceleration::MmPerS2(amount * 1000.0))
    }),
    ("rev/s2", |amount| {
        Some(Acceleration::RpmPerS(amount * 60.0))
    }),
    ("deg/s2", |amount| Some(Acceleration::DegreesPerS2(amount))),
    ("counts/s2", |amount| {
        Some(Acceleration::CountsPerS2(amount))
    }),
    ("raw", |amount| whole(amount).map(Acceleration::DriveUnits)),
];

/// Reads a position or a distance in `mm`, `um`, `rev`, `deg` or `counts`.
///
/// # Errors
/// If it has no unit, or another.
pub fn parse_position(text: &str) -> Result<Position, QuantityError> {
    parse(text, POSITIONS, true)
}

/// Reads a speed in `rpm`, `mm/s`, `m/s`, `rev/s`, `deg/s`, `counts/s`, or the drive's own `raw`.
///
/// # Errors
/// If it has no unit or another, or is not above 0.
pub fn parse_velocity(text: &str) -> Result<Velocity, QuantityError> {
    parse(text, VELOCITIES, false)
}

/// Reads an acceleration in `rpm/s`, `mm/s2`, `m/s2`, `rev/s2`, `deg/s2`, `counts/s2`, or the
/// drive's own `raw`.
///
/// # Errors
/// If it has no unit or another, or is not above 0.
pub fn parse_acceleration(text: &str) -> Result<Acceleration, QuantityError> {
    parse(text, ACCELERATIONS, false)
}

/// Reads what a 1 in a drive's velocity entries means: a unit of [`parse_velocity`] other than
/// `raw`, alone or after a number, as in `rpm` and `0.1counts/s`.
///
/// # Errors
/// If it has another unit, or is not above 0.
pub fn parse_velocity_unit(text: &str) -> Result<Velocity, QuantityError> {
    parse_unit(text, VELOCITIES)
}

/// The same for a drive's acceleration entries, as in `rpm/s` and `10counts/s2`.
///
/// # Errors
/// If it has another unit, or is not above 0.
pub fn parse_acceleration_unit(text: &str) -> Result<Acceleration, QuantityError> {
    parse_unit(text, ACCELERATIONS)
}

/// Reads the position counts in a revolution.
///
/// # Errors
/// If it is no number above 0, or one such as `10.000` that has two readings.
pub fn parse_counts_per_revolution(text: &str) -> Result<f64, QuantityError> {
    let error = |problem: String| Err(QuantityError(problem));
    match Quantity::parse(text.trim()).filter(|typed| typed.unit.is_empty()) {
        Some(typed) if typed.may_be_grouped() => error(format!("it {}", two_readings(typed))),
        Some(Quantity { amount, .. }) if amount.is_normal() && amount > 0.0 => Ok(amount),
        _ => error("give a number above 0, without a unit or separators".into()),
    }
}

fn parse_unit<Q>(text: &str, units: &[Unit<Q>]) -> Result<Q, QuantityError> {
    let physical: Vec<_> = units
        .iter()
        .copied()
        .filter(|unit| unit.0 != "raw")
        .collect();
    let is_alone = text
        .trim()
        .starts_with(|c: char| c.is_alphabetic() || c == '°');
    let one = if is_alone { "1 " } else { "" };
    parse(&format!("{one}{text}"), &physical, false)
}

fn whole(amount: f64) -> Option<i64> {
    (amount.fract() == 0.0 && amount.abs() < EXACT).then_some(amount as i64)
}

fn parse<Q>(text: &str, units: &[Unit<Q>], signed: bool) -> Result<Q, QuantityError> {
    let symbols = units
        .iter()
        .map(|unit| unit.0)
        .collect::<Vec<_>>()
        .join(", ");
    let error = |problem: String| Err(QuantityError(problem));
    let Some(typed @ Quantity { amount, unit, .. }) = Quantity::parse(text.trim()) else {
        return error(format!("give a number and one of the units {symbols}"));
    };
    let given = symbol(unit);
    let Some((_, make)) = units.iter().find(|unit| unit.0 == given) else {
        return error(match unit.chars().next() {
            None => format!("the number needs a unit, one of {symbols}"),
            Some(',' | '0'..='9') => {
                "write the number without separators, and decimals with a point".into()
            }
            _ => format!("`{}` is none of the units {symbols}", printable(unit)),
        });
    };
    // Nobody gives thousandths of a count.
    let is_counted = given.starts_with("counts") || given == "raw";
    match make(amount) {
        _ if is_counted && typed.may_be_grouped() => error(format!("it {}", two_readings(typed))),
        _ if !signed && amount <= 0.0 => error("it must be above 0".into()),
        Some(quantity) => Ok(quantity),
        None => error(format!(
            "a value in {given} is a whole number of at most 15 digits"
        )),
    }
}

/// The symbol for a unit's other spellings.
fn symbol(unit: &str) -> String {
    let unit = match plain_symbol(unit) {
        mega if mega.starts_with("Mm") => mega,
        other => other.to_lowercase(),
    };
    let (length, time) = unit.split_at(unit.find('/').unwrap_or(unit.len()));
    let length = match length {
        "revs" | "revolution" | "revolutions" => "rev",
        "°" | "degree" | "degrees" => "deg",
        "count" => "counts",
        other => other,
    };
    format!("{length}{time}")
}
