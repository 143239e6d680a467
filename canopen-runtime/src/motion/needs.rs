//! Which of the [switches](crate::linked) a drive's description calls for.

use crate::cia402::{AxisInfo, Mode, Resolution};
use crate::linked;
use crate::typed::Device;

/// Turns each switch on if its condition holds for an axis of the device, which the compiler works
/// out. Without bindings only the node tells, so all go on.
macro_rules! turn_on {
    ($device:ident, |$axis:ident| { $($switch:ident if $condition:expr;)* }) => {$(
        if const {
            let mut axes = $device::INFO.axes;
            let mut is_needed = axes.is_empty();
            while let [$axis, later @ ..] = axes {
                is_needed |= $condition;
                axes = later;
            }
            is_needed
        } {
            linked::$switch();
        }
    )*};
}

/// Turns on what an axis of `D` may need.
pub fn link<D: Device>() {
    turn_on!(D, |axis| {
        use_vl if has_vl(axis);
        use_brake if axis.brake_closed.is_some();
        use_factor_group if has_factor_group(axis);
        use_motors if axis.motors.is_some();
        use_interlocks if !axis.interlocks.is_empty();
        use_own_entries if has_own_entries(axis);
    });
}

const fn has_vl(axis: &AxisInfo) -> bool {
    let mut modes = axis.modes;
    while let [mode, others @ ..] = modes {
        if matches!(mode, Mode::Velocity) {
            return true;
        }
        modes = others;
    }
    false
}

const fn has_factor_group(axis: &AxisInfo) -> bool {
    let Some(units) = axis.units else {
        return true;
    };
    let mut sources = units.counts_per_revolution;
    while let [source, others @ ..] = sources {
        if matches!(source, Resolution::FactorGroup) {
            return true;
        }
        sources = others;
    }
    false
}

/// Whether it keeps limits or settings in entries of the vendor's own.
const fn has_own_entries(axis: &AxisInfo) -> bool {
    axis.homing_required.is_some()
        || axis.start_delay_entry.is_some()
        || axis.velocity_limits.is_some()
        || axis.acceleration_limits.is_some()
        || axis.deceleration_limits.is_some()
        || axis.travel_limits.is_some()
        || axis.ramps_as_times.is_some()
        || axis.homing_ramp_time.is_some()
        || axis.homing_torque.is_some()
        || axis.position_window.is_some()
}
