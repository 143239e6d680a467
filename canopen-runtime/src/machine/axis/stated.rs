//! What a machine file says of an axis, in the terms of `motion`.

use canopen_core::machine::{HomingMethod, StatedAxis, StatedHoming};

use crate::motion::{Acceleration, AxisSettings, Homing, Position, Velocity, percent};

/// `to` with `value` put in by `setter`, if it is stated.
fn with<T, V>(to: T, value: Option<V>, setter: fn(T, V) -> T) -> T {
    match value {
        Some(value) => setter(to, value),
        None => to,
    }
}

/// All but the tolerance, which needs the scale, and the travel, which needs a home.
pub fn settings(stated: &StatedAxis) -> AxisSettings {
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
        stated.velocity_unit.map(Velocity::from),
        S::with_velocity_unit,
    );
    all = with(
        all,
        stated.acceleration_unit.map(Acceleration::from),
        S::with_acceleration_unit,
    );
    all = with(all, stated.modulo.map(Position::from), S::with_modulo);
    all = with(all, max_velocity(stated), S::with_max_velocity);
    with(
        all,
        stated.max_acceleration.map(Acceleration::from),
        S::with_max_acceleration,
    )
}

pub(super) fn with_travel(settings: AxisSettings, stated: &StatedAxis) -> AxisSettings {
    (stated.travel).map_or(settings, |(min, max)| {
        settings.with_travel(min.into(), max.into())
    })
}

pub(super) fn tolerance(stated: &StatedAxis) -> Option<Position> {
    stated.position_tolerance.map(Position::from)
}

pub(super) fn max_velocity(stated: &StatedAxis) -> Option<Velocity> {
    stated.max_velocity.map(Velocity::from)
}

/// The homing, with what is stated of it.
pub fn homing(stated: StatedHoming) -> Homing {
    let mut all = match stated.method {
        HomingMethod::Number(number) => Homing::method(number),
        HomingMethod::Here => Homing::here(),
        HomingMethod::ToBlock(direction) => Homing::to_block(direction),
    };
    all = with(
        all,
        stated.search_velocity.map(Velocity::from),
        Homing::with_search_velocity,
    );
    all = with(
        all,
        stated.creep_velocity.map(Velocity::from),
        Homing::with_creep_velocity,
    );
    all = with(
        all,
        stated.acceleration.map(Acceleration::from),
        Homing::with_acceleration,
    );
    all = with(all, stated.offset.map(Position::from), Homing::with_offset);
    with(
        all,
        stated.torque_limit.map(percent),
        Homing::with_torque_limit,
    )
}
