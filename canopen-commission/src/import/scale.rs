//! The scale of an axis, where ROS's factors settle it.
//!
//! A factor gives the drive's units in a radian or in a metre, and the file does not say which.
//! It is for a radian if it makes a revolution a whole number of counts, beyond any chance.

use std::f64::consts::TAU;

use canopen_codegen::Error;

use super::findings::Findings;
use super::keys::{Key, Value};
use super::section::{Given, Section};

const FACTORS: [&str; 4] = [
    "scale_pos_to_dev",
    "scale_pos_from_dev",
    "scale_vel_to_dev",
    "scale_vel_from_dev",
];

/// The most chance that a factor for a metre passes for one for a radian.
const CHANCE: f64 = 0.005;

/// `has_one_axis` tells of the node's description.
pub fn axis(
    node: &Section,
    has_one_axis: bool,
    findings: &mut Findings,
) -> Result<Option<Key>, Error> {
    let [position, position_back, velocity, velocity_back] = FACTORS.map(|name| node.real(name));
    let (position, velocity) = (position?, velocity?);
    if let Some(factor) = position.iter().chain(&velocity).find(|it| it.value < 0.0) {
        let message = "the sign is left out: an axis counts as its drive does, so negate its \
                       positions and velocities in the program, or reverse the drive";
        findings.dropped(&factor.at, message);
    }
    // A factor under `channels` replaces the node's.
    let is_for_the_axis = has_one_axis && !node.has("channels");
    let position = agreed(position, position_back?).filter(|_| is_for_the_axis);
    let velocity = agreed(velocity, velocity_back?);
    let mut keys = Vec::new();
    if let Some(position) = &position
        && let Some(counts) = counts_per_revolution(position)
    {
        keys.push(Key::new("counts_per_revolution", counts, &position.at));
        let unit = velocity.and_then(|it| Some((velocity_unit(counts, it.value)?, it.at)));
        keys.extend(unit.map(|(unit, at)| Key::new("velocity_unit", unit, &at)));
    }
    for name in FACTORS
        .into_iter()
        .skip(2 * keys.len())
        .filter(|name| node.has(name))
    {
        findings.leave_out(
            name,
            "that does not settle a scale, so state one under `axis`",
        );
    }
    Ok((!keys.is_empty()).then(|| Key::with("axis", Value::Map(keys), &node.at)))
}

/// The size of the factor toward the drive, unless the one back contradicts it.
fn agreed(forth: Option<Given<f64>>, back: Option<Given<f64>>) -> Option<Given<f64>> {
    let Given { value, at } = forth?;
    let agrees = back.is_none_or(|back| (value * back.value - 1.0).abs() < 0.01);
    agrees.then_some(Given {
        value: value.abs(),
        at,
    })
}

fn counts_per_revolution(factor: &Given<f64>) -> Option<f64> {
    let digits = factor.value.to_string();
    let decimals = i32::try_from(digits.split_once('.')?.1.len()).ok()?;
    let (exact, counts) = (factor.value * TAU, (factor.value * TAU).round());
    // The last digit may be cut off, and π may have had only seven.
    let doubt = (10_f64.powi(-decimals) * TAU).max(exact * 1e-7);
    let grain = [1000.0, 512.0, 100.0, 64.0]
        .into_iter()
        .find(|grain| counts % grain == 0.0);
    let is_settled = (exact - counts).abs() <= doubt && 2.0 * doubt / grain.unwrap_or(1.0) < CHANCE;
    (is_settled && (4.0..=u32::MAX.into()).contains(&counts)).then_some(counts)
}

/// A power of ten times rpm or counts/s, if `factor` is one.
fn velocity_unit(counts: f64, factor: f64) -> Option<String> {
    let units = [("counts/s", counts), ("rpm", 60.0)];
    units.into_iter().find_map(|(name, per_revolution)| {
        let size = per_revolution / (factor * TAU);
        let power = (-4..=4).find(|&power| (size / 10_f64.powi(power) - 1.0).abs() < 0.001)?;
        Some(match power {
            0 => name.to_owned(),
            _ => format!("{:.*}{name}", (-power).max(0) as usize, 10_f64.powi(power)),
        })
    })
}
