//! Positions, velocities, accelerations and bit rates as people type them.

use canopen_core::machine::Amount;
use canopen_core::parse::{Dialect, Quantity, integer};

use super::value_text::quantity::{plain_symbol, two_readings};
use crate::printable;

/// What an [`Amount`] measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    /// A position or a distance.
    Position,
    /// A velocity.
    Velocity,
    /// An acceleration.
    Acceleration,
}

impl Dimension {
    fn units(self) -> &'static [Unit] {
        match self {
            Self::Position => POSITIONS,
            Self::Velocity => VELOCITIES,
            Self::Acceleration => ACCELERATIONS,
        }
    }
}

/// Up to here a float holds every whole number.
const EXACT: f64 = (1_u64 << 53) as f64;

/// A unit's symbol, and what so many of it are. Some units are whole numbers only.
type Unit = (&'static str, fn(f64) -> Option<Amount>);

const POSITIONS: &[Unit] = &[
    ("mm", |amount| Some(Amount::Mm(amount))),
    ("um", |amount| Some(Amount::Mm(amount / 1000.0))),
    ("rev", |amount| Some(Amount::Revolutions(amount))),
    ("deg", |amount| Some(Amount::Degrees(amount))),
    ("counts", |amount| {
        whole(amount).map(|_| Amount::Counts(amount))
    }),
];

const VELOCITIES: &[Unit] = &[
    ("rpm", |amount| Some(Amount::Revolutions(amount))),
    ("mm/s", |amount| Some(Amount::Mm(amount))),
    ("m/s", |amount| Some(Amount::Mm(amount * 1000.0))),
    ("rev/s", |amount| Some(Amount::Revolutions(amount * 60.0))),
    ("deg/s", |amount| Some(Amount::Degrees(amount))),
    ("counts/s", |amount| Some(Amount::Counts(amount))),
    ("raw", |amount| whole(amount).map(Amount::DriveUnits)),
];

const ACCELERATIONS: &[Unit] = &[
    ("rpm/s", |amount| Some(Amount::Revolutions(amount))),
    ("mm/s2", |amount| Some(Amount::Mm(amount))),
    ("m/s2", |amount| Some(Amount::Mm(amount * 1000.0))),
    ("rev/s2", |amount| Some(Amount::Revolutions(amount * 60.0))),
    ("deg/s2", |amount| Some(Amount::Degrees(amount))),
    ("counts/s2", |amount| Some(Amount::Counts(amount))),
    ("raw", |amount| whole(amount).map(Amount::DriveUnits)),
];

/// Reads a number with a unit of `dimension`. Unless it is `signed`, it must be above 0.
pub fn parse(text: &str, dimension: Dimension, signed: bool) -> Result<Amount, String> {
    parse_in(text, dimension.units(), signed)
}

/// Reads the position counts in a revolution.
pub fn counts_per_revolution(text: &str) -> Result<f64, String> {
    match Quantity::parse(text.trim()).filter(|typed| typed.unit.is_empty()) {
        Some(typed) if typed.may_be_grouped() => Err(format!("it {}", two_readings(typed))),
        Some(Quantity { amount, .. }) if amount.is_normal() && amount > 0.0 => Ok(amount),
        _ => Err("give a number above 0, without a unit or separators".into()),
    }
}

/// Reads a bit rate such as `500k`, `500`, `500000` or `1M`, and gives it in bit/s.
pub fn bit_rate(text: &str) -> Result<u32, &'static str> {
    let text = text.to_ascii_lowercase();
    let text = text.trim_end_matches("bit/s");
    let number = |digits| integer::<u32>(digits, Dialect::CommandLine);
    let rate = match (text.strip_suffix('k'), text.strip_suffix('m')) {
        (Some(digits), _) => number(digits).and_then(|rate| rate.checked_mul(1000)),
        (_, Some(digits)) => number(digits).and_then(|rate| rate.checked_mul(1_000_000)),
        _ => number(text).map(|rate| if rate <= 1000 { rate * 1000 } else { rate }),
    };
    rate.filter(|rate| (1000..=1_000_000).contains(rate))
        .ok_or("a bit rate is at most 1 Mbit/s, written as 500k, 500000 or 1M")
}

/// Reads what a 1 in a drive's entries means: a unit other than `raw`, alone or after a number.
pub fn parse_unit(text: &str, dimension: Dimension) -> Result<Amount, String> {
    let physical: Vec<_> = dimension
        .units()
        .iter()
        .copied()
        .filter(|unit| unit.0 != "raw")
        .collect();
    let is_alone = text
        .trim()
        .starts_with(|c: char| c.is_alphabetic() || c == '°');
    let one = if is_alone { "1 " } else { "" };
    parse_in(&format!("{one}{text}"), &physical, false)
}

fn whole(amount: f64) -> Option<i64> {
    (amount.fract() == 0.0 && amount.abs() < EXACT).then_some(amount as i64)
}

fn parse_in(text: &str, units: &[Unit], signed: bool) -> Result<Amount, String> {
    let symbols = units
        .iter()
        .map(|unit| unit.0)
        .collect::<Vec<_>>()
        .join(", ");
    let Some(typed @ Quantity { amount, unit, .. }) = Quantity::parse(text.trim()) else {
        return Err(format!("give a number and one of the units {symbols}"));
    };
    let given = symbol(unit);
    let Some((_, make)) = units.iter().find(|unit| unit.0 == given) else {
        return Err(match unit.chars().next() {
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
        _ if is_counted && typed.may_be_grouped() => Err(format!("it {}", two_readings(typed))),
        _ if !signed && amount <= 0.0 => Err("it must be above 0".into()),
        Some(quantity) => Ok(quantity),
        None => Err(format!(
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
