//! The libraries' errors as failures, with what to try on the command line.

use std::io::ErrorKind;

use canopen_commission::{Error, LookupError, ParseError, SettingsError};
use canopen_runtime::transport::OpenError;
use canopen_runtime::{AbortCode, Error as NodeError};

use crate::{failure::Failure, output};

impl From<OpenError> for Failure {
    fn from(error: OpenError) -> Self {
        match error.kind() {
            ErrorKind::InvalidInput => {
                Self::usage(format!("{error}\na simulated bus is sim:DEVICE@NODE"))
            }
            _ => Self::error(error),
        }
    }
}

impl From<NodeError> for Failure {
    fn from(error: NodeError) -> Self {
        let advice = match (&error, error.abort_code()) {
            (NodeError::Open(error), _) => return error.clone().into(),
            (NodeError::NoReply { .. }, _) => {
                "`canopenctl scan` lists the nodes on the bus; a stopped one answers after \
                 `canopenctl nmt pre-operational`"
            }
            (_, Some(AbortCode::NO_OBJECT | AbortCode::NO_SUB_INDEX)) => {
                "`canopenctl verify` lists what a node lacks of its description"
            }
            (_, Some(AbortCode::WRONG_LENGTH | AbortCode::TOO_LONG | AbortCode::TOO_SHORT)) => SIZE,
            (_, Some(AbortCode::WRONG_STATE)) => {
                "many entries change only while the drive is disabled or pre-operational, and a \
                 PDO's only while it is switched off"
            }
            _ => return Self::error(error),
        };
        Self::error(format!("{error}\n{advice}"))
    }
}

const SIZE: &str =
    "give the right --type, or let `canopenctl verify --corrections` mend the description";

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let advice = match error {
            Error::Runtime(error) => return error.into(),
            Error::Size { .. } => SIZE,
            Error::OtherDevice { .. } => {
                "check --node and --device, or go on with --ignore-identity"
            }
            Error::Unfit { .. } => {
                "nothing was written; check --device, mend the file, or leave each out with --skip\n\
                 a COB-ID or a mapping that is meant as it stands is written with --include"
            }
            Error::NotDisabled { state, .. } if state.is_fault() => {
                "remove the fault's cause, then `canopenctl reset-fault`"
            }
            Error::NotDisabled { .. } => {
                "secure its load, then disable it or add --disable: the motor loses its torque"
            }
            Error::Enabled { .. } => "stop whatever enables it, then restore again",
            _ => return Self::error(error),
        };
        Self::error(format!("{error}\n{advice}"))
    }
}

impl From<canopen_sim::Error> for Failure {
    fn from(error: canopen_sim::Error) -> Self {
        use canopen_sim::Error;
        match error {
            Error::Description(error) => error.into(),
            Error::Open(error) => error.into(),
            Error::InvalidNode(_) | Error::InvalidNodeId(_) | Error::NodeIdTaken(_) => {
                Self::usage(error)
            }
            _ => Self::error(error),
        }
    }
}

impl From<SettingsError> for Failure {
    fn from(error: SettingsError) -> Self {
        match error {
            SettingsError::Unreadable(error) => error.into(),
            SettingsError::Damaged(_, ref damage) => {
                output::diagnostics(damage);
                Self::error(format!(
                    "{error}\nnothing was written; mend the file, or use another copy"
                ))
            }
            _ => Self::error(error),
        }
    }
}

impl From<LookupError> for Failure {
    fn from(error: LookupError) -> Self {
        match error.suggestions.as_slice() {
            [] => Self::error(format!(
                "{error}\n`canopenctl inspect` lists a description's entries"
            )),
            _ => Self::error(error),
        }
    }
}

impl From<ParseError> for Failure {
    fn from(error: ParseError) -> Self {
        Self::error(error)
    }
}
