//! How a command ends, and the exit status for it.

use std::{fmt::Display, process::ExitCode};

use crate::output;

/// What every command returns.
pub type Outcome<T = ()> = Result<T, Failure>;

/// Why a command does not end with status 0.
#[derive(Debug)]
pub enum Failure {
    /// A finding that the command has printed already. Status 1.
    Finding,
    /// A description that does not load. Status 1.
    Description(canopen_codegen::Error),
    /// Anything else that went wrong. Status 1.
    Error(String),
    /// A wrong call. Status 2.
    Usage(String),
}

impl Failure {
    /// A failure with this message. Lines after the first say what to try.
    pub fn error(message: impl Display) -> Self {
        Self::Error(message.to_string())
    }

    /// A wrong call that the argument parser cannot see.
    pub fn usage(message: impl Display) -> Self {
        Self::Usage(message.to_string())
    }

    /// Prints the failure to standard error, and gives its exit status.
    pub fn report(&self) -> ExitCode {
        match self {
            Self::Finding => {}
            Self::Description(error) => output::diagnostics(error.diagnostics()),
            Self::Error(text) | Self::Usage(text) => output::message(format!("error: {text}")),
        }
        ExitCode::from(if matches!(self, Self::Usage(_)) { 2 } else { 1 })
    }
}

impl From<canopen_codegen::Error> for Failure {
    fn from(error: canopen_codegen::Error) -> Self {
        Self::Description(error)
    }
}
