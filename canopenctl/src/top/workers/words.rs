//! Failures on one line, with what to try in `top`.

use canopen_runtime::motion::{Cause, MotionError, UnitError};

use crate::failure::Failure;
use crate::motion::axis_cause;

pub fn in_words(failure: Failure) -> String {
    match failure {
        Failure::Error(text) | Failure::Usage(text) => text.trim_end().replace('\n', "; "),
        Failure::Description(error) => error.to_string(),
        Failure::Finding => "it has failed".into(),
    }
}

pub fn why_not(error: MotionError) -> String {
    let advice = match error.cause {
        Cause::Fault(_) => "once its cause is gone, f resets it",
        Cause::Unset { .. } => {
            "set it on the objects page, or start with --node and --acceleration"
        }
        Cause::NotHomed => "run `canopenctl home`",
        Cause::StoppedShort { .. } | Cause::StartIgnored(_) | Cause::Stalled(_) => {
            "check its limit switches; if none are wired, start with --node and --ignore-limit-switches"
        }
        Cause::Unit(UnitError::NoScale(..)) => {
            "start with --node, --counts-per-rev and --velocity-unit, or with a machine file"
        }
        _ => return axis_cause(&error),
    };
    format!("{}; {advice}", axis_cause(&error).trim_end_matches('.'))
}
