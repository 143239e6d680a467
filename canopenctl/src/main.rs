//! Command line for CANopen device descriptions, nodes and drives.

mod check;
mod completions;
mod device;
mod diff;
mod export;
mod failure;
mod generate;
mod inspect;
mod json;
mod output;
mod schema;
mod table;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::failure::Outcome;

/// Checks, converts and generates Rust from CANopen device descriptions.
#[derive(Parser)]
#[command(name = "canopenctl", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Examples:
  canopenctl inspect tmcm-1240
  canopenctl check --strict drive.yaml
  canopenctl generate drive.eds -o src/drive.rs

Exit status: 0 for success, 1 for a failure or a finding, 2 for a wrong call.";

#[derive(Subcommand)]
enum Command {
    Generate(generate::Generate),
    Check(check::Check),
    Inspect(inspect::Inspect),
    Export(export::Export),
    Diff(diff::Diff),
    Schema(schema::Schema),
    Completions(completions::Completions),
}

impl Command {
    fn run(self) -> Outcome {
        match self {
            Self::Generate(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Inspect(command) => command.run(),
            Self::Export(command) => command.run(),
            Self::Diff(command) => command.run(),
            Self::Schema(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}

fn main() -> ExitCode {
    match Cli::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
