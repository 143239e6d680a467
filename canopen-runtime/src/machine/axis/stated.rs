//! What a machine file says of an axis, in the terms of `motion`.

use canopen_core::machine::{Amount, HomingMethod, StatedAxis, StatedHoming};

use crate::motion::{Acceleration, AxisSettings, Homing, Position, Velocity, percent};

fn position(amount: Amount) -> Position {
    match amount {
        Amount::DriveUnits(counts) => Position::Counts(counts),
        Amount::Counts(counts) => Position::Counts(libm::round(counts) as i64),
        Amount::Mm(mm) => Position::Mm(mm),
        Amount::Revolutions(turns) => Position::Revolutions(turns),
        Amount::Degrees(degrees) => Position::Degrees(degrees),
    }
}

const fn velocity(amount: Amount) -> Velocity {
    match amount {
        Amount::DriveUnits(units) => Velocity::DriveUnits(units),
        Amount::Counts(counts) => Velocity::CountsPerS(counts),
        Amount::Mm(mm) => Velocity::MmPerS(mm),
        Amount::Revolutions(rpm) => Velocity::Rpm(rpm),
        Amount::Degrees(degrees) => Velocity::DegreesPerS(degrees),
    }
}

const fn acceleration(amount: Amount) -> Acceleration {
    match amount {
        Amount::DriveUnits(units) => Acceleration::DriveUnits(units),
        Amount::Counts(counts) => Acceleration::CountsPerS2(counts),
        Amount::Mm(mm) => Acceleration::MmPerS2(mm),
        Amount::Revolutions(rpm) => Acceleration::RpmPerS(rpm),
        Amount::Degrees(degrees) => Acceleration::DegreesPerS2(degrees),
    }
}

/// `to` with `value` put in by `setter`, if it is stated.
fn with<T, V>(to: T, value: Option<V>, setter: fn(T, V) -> T) -> T {
    match value {
        Some(value) => setter(to, value),
        None => to,
    }
}

/// All but the tolerance, which needs the scale, and the travel, which needs a home.
pub(super) fn settings(stated: &StatedAxis) -> AxisSettings {
    type S = AxisSettings;
    let mut all = S::DEFAULT.with_scale_override(stated.scale_override);
    all.mm_per_revolution = stated.mm_per_revolution;
    all = with(
        all,
        stated.counts_per_revolution,
        S::with_counts_per_revolution,
    );
    all = with(
        all,
        stated.velocity_unit.map(velocity),
        S::with_velocity_unit,
    );
    all = with(
        all,
        stated.acceleration_unit.map(acceleration),
        S::with_acceleration_unit,
    );
    all = with(all, stated.modulo.map(position), S::with_modulo);
    all = with(all, max_velocity(stated), S::with_max_velocity);
    with(
        all,
        stated.max_acceleration.map(acceleration),
        S::with_max_acceleration,
    )
}

pub(super) fn with_travel(settings: AxisSettings, stated: &StatedAxis) -> AxisSettings {
    (stated.travel).map_or(settings, |(min, max)| {
        settings.with_travel(position(min), position(max))
    })
}

pub(super) fn tolerance(stated: &StatedAxis) -> Option<Position> {
    stated.position_tolerance.map(position)
}

pub(super) fn max_velocity(stated: &StatedAxis) -> Option<Velocity> {
    stated.max_velocity.map(velocity)
}

pub(super) fn homing(stated: StatedHoming) -> Homing {
    let mut all = match stated.method {
        HomingMethod::Number(number) => Homing::method(number),
        HomingMethod::Here => Homing::here(),
        HomingMethod::ToBlock(direction) => Homing::to_block(direction),
    };
    all = with(
        all,
        stated.search_velocity.map(velocity),
        Homing::with_search_velocity,
    );
    all = with(
        all,
        stated.creep_velocity.map(velocity),
        Homing::with_creep_velocity,
    );
    all = with(
        all,
        stated.acceleration.map(acceleration),
        Homing::with_acceleration,
    );
    all = with(all, stated.offset.map(position), Homing::with_offset);
    with(
        all,
        stated.torque_limit.map(percent),
        Homing::with_torque_limit,
    )
}
