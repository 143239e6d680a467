//! A failed motion in the terms of the command line: flags in place of methods.

use canopen_codegen::Description;
use canopen_commission::motion::{Failed, Goal, Motion, Report};
use canopen_runtime::Node;
use canopen_runtime::cia402::{AxisInfo, Mode};
use canopen_runtime::motion::{Cause, MissingScale, MotionError, UnitError};

use super::scale;
use crate::failure::Failure;

/// What went wrong, without the node and without advice.
pub fn cause(failed: &Failed) -> String {
    match failed {
        Failed::Axis(error) => axis_cause(error),
        other => other.to_string(),
    }
}

/// The same for an error of the axis itself.
pub fn axis_cause(error: &MotionError) -> String {
    match &error.cause {
        Cause::StoppedShort { position, target } => {
            format!("the axis stopped at {position} instead of {target} counts")
        }
        Cause::ModeNotTaken {
            mode,
            shown,
            status,
        } => format!(
            "the drive shows {shown} in 6061h instead of {mode}, in {} (statusword {:04X}h)",
            status.state(),
            status.to_raw()
        ),
        Cause::EndOfTravel { .. } => "the axis had to brake for the end of its travel".into(),
        Cause::NotHomed => "the drive is set to position only after homing".into(),
        Cause::NotEnabled(state) => format!("the drive left Operation Enabled for {state}"),
        Cause::Unset { name, address } => format!("the drive's {name} ({address}) is 0"),
        Cause::Unit(UnitError::Contradicted(other)) => other.to_string(),
        Cause::Unsupported(text) if text.contains("with_ramp") => {
            "the drive has one ramp for both ways: leave out --deceleration".into()
        }
        other if lacks_velocity(other) => "the profile velocity is 0 in the drive's units".into(),
        other => match (other, error.limit(), error.missing_scale()) {
            (Cause::OutOfRange { name, .. }, Some(limit), _) => {
                format!("the {name} is {limit}")
            }
            (_, _, Some(missing)) => missing.to_string(),
            _ => other.to_string(),
        },
    }
}

fn lacks_velocity(cause: &Cause) -> bool {
    matches!(
        cause,
        Cause::OutOfRange {
            name: "profile velocity",
            value: 0,
            ..
        }
    )
}

pub fn failure(
    failed: &Failed,
    motion: &Motion,
    node: &Node,
    description: &Description,
    report: &Report,
) -> Failure {
    let advice = match failed {
        Failed::Axis(MotionError {
            cause: Cause::Network(error),
            ..
        }) => return error.clone().into(),
        Failed::Axis(error) => {
            (description.why_no_axis()).unwrap_or_else(|| advice(error, motion, node, report))
        }
        Failed::Watchdog(_) => {
            return Failure::error(format!(
                "{failed}\ngive another --host-id or --watchdog, or go without by --no-watchdog"
            ));
        }
        Failed::NeverTurned => {
            "check that it is free, its limit switches, and that --duration is long enough".into()
        }
        Failed::Disabled(_, Some(_)) => {
            "remove its cause, then run again with --reset-fault".into()
        }
        _ => String::new(),
    };
    Failure::error(format!("node {}: {}\n{advice}", node.id(), cause(failed)))
}

/// The axis could not be brought to rest, or its watchdog not be disarmed.
pub fn unsettled(error: &MotionError, report: &Report) -> Failure {
    let cause = match &report.outcome {
        Err(Failed::Axis(first)) if matches!(first.cause, Cause::Network(_)) => String::new(),
        _ => format!(": {error}"),
    };
    Failure::error(format!(
        "the drive did not confirm its stop{cause}\nthe axis may still move; a drive whose watchdog was armed stops by itself"
    ))
}

fn advice(error: &MotionError, motion: &Motion, node: &Node, report: &Report) -> String {
    let axis = node.info().axes.get(usize::from(motion.axis));
    let has_unwired_limits =
        axis.is_some_and(|axis| axis.limit_switches_off.is_some()) && !motion.ignore_limit_switches;
    let is_homing = matches!(motion.goal, Goal::Home(_));
    match &error.cause {
        Cause::Fault(_) if motion.reset_fault && report.trace.samples.is_empty() => {
            "the fault stays after a reset: remove its cause. Some drives need their error history cleared first (write 0 to 1003h:00), or more time (--transition-timeout)"
        }
        Cause::Fault(_) => "remove its cause, then run again with --reset-fault",
        Cause::StoppedShort { .. } | Cause::HomingFailed(_) | Cause::StartIgnored(_) | Cause::Stalled(_) if has_unwired_limits => {
            "this drive takes unwired limit switches for tripped: if it has none, add --ignore-limit-switches"
        }
        Cause::StoppedShort { .. } => {
            "check the limit switches, the software limits and the load. If that is near enough, give --position-tolerance; if the drive went to its former target, give it the quirk `slow_set_point`"
        }
        Cause::ModeNotTaken { .. } => {
            "if it changes its mode only without torque, let go of the motor first (--release) or give it the quirk `mode_change_without_torque`; if it needs longer, give --transition-timeout"
        }
        Cause::StartIgnored(_) => "if it takes no start just after enabling, give --start-delay; if it is slow, --reaction-timeout",
        Cause::NotHomed => "run `canopenctl home`, then add --assume-homed",
        Cause::NotEnabled(_) => "check its enable input, and that nothing else commands it",
        Cause::NoAxis => "check --device and --axis",
        Cause::NoMode(Mode::Homing) => "`canopenctl move` works without homing",
        Cause::NoMode(Mode::ProfileVelocity) => "`canopenctl jog` and `move` need only profile position mode",
        Cause::NoMode(Mode::ProfilePosition) if matches!(motion.goal, Goal::Jog(_)) => "`canopenctl run` works without it",
        Cause::NoHomingMethod(_) => return homing_methods(axis),
        Cause::Unsupported(text) if text.contains("against a block") => return homing_methods(axis),
        Cause::Unset { .. } if is_homing => "give --velocity, --creep and --acceleration",
        Cause::Unset { address, .. } if matches!(address.index & 0x7FF, 0x048 | 0x049 | 0x083 | 0x084) => "give --acceleration",
        Cause::Unset { .. } => "set it with `canopenctl write`",
        cause if lacks_velocity(cause) && motion.velocity.is_none() => "give --velocity and --acceleration",
        Cause::OutOfRange { .. } if error.limit().is_some() => "",
        Cause::OutOfRange { .. } => "give a value in that range; the drive's units are written as counts and raw",
        Cause::Unit(UnitError::NoScale("revolutions", "millimetres")) => {
            "give a linear drive mm, mm/s and mm/s2, or add --mm-per-rev 5 with its own lead"
        }
        Cause::Unit(UnitError::NoScale(..)) => return scale_flags(error),
        Cause::Unit(UnitError::Contradicted(other)) => {
            let (flag, _) = scale::flag(other.part());
            return format!("leave out {flag}, or correct `drive.units` in a YAML description");
        }
        other => match other.setting() {
            Some("motion_timeout_ms") => "if it needs longer, give --time-limit",
            Some("transition_timeout_ms") => "if it needs longer, give --transition-timeout",
            Some("reaction_timeout_ms") => "if it needs longer, give --reaction-timeout",
            _ => "",
        },
    }
    .into()
}

fn scale_flags(error: &MotionError) -> String {
    let parts = error
        .missing_scale()
        .into_iter()
        .flat_map(MissingScale::parts);
    let flags = parts.map(scale::flag);
    let line: String = flags
        .map(|(flag, value)| format!(" {flag} {value}"))
        .collect();
    format!(
        "add{line}\nwith the values of your drive and machine, or give positions in counts and rates in raw"
    )
}

fn homing_methods(axis: Option<&AxisInfo>) -> String {
    let methods = axis
        .and_then(|axis| axis.homing_methods)
        .unwrap_or_default();
    let methods: Vec<_> = methods.iter().map(i8::to_string).collect();
    match methods.is_empty() {
        true => "give a --method from the drive's manual".into(),
        false => format!("--method takes {}", methods.join(", ")),
    }
}
