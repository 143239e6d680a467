//! Command line for CANopen device descriptions, nodes and drives.

mod adapters;
mod advice;
mod arguments;
mod backup;
mod boot;
mod bus;
mod catalogue;
mod check;
mod completions;
mod device;
mod diff;
mod disabled;
mod drive_status;
mod export;
mod failure;
mod generate;
mod import;
mod inputs;
mod inspect;
mod interrupt;
mod json;
mod lss;
mod machine;
mod monitor;
mod motion;
mod nmt;
mod node;
mod nodes;
mod object;
mod output;
mod overlay;
mod pdo;
mod pdo_table;
mod preset;
mod progress;
mod read;
mod remark;
mod restore;
mod scan;
mod schema;
mod signal;
mod sim;
mod status;
mod stderr;
mod store;
mod table;
mod top;
mod verbose;
mod verify;
mod write;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::failure::Outcome;

/// Works with CANopen device descriptions, and with the nodes and drives on a bus.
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
  canopenctl scan --bus can0
  canopenctl status --machine cell.yaml --bus sim
  canopenctl read --bus sim:tmcm-1240@1 --node 1 statusword

Exit status: 0 for success, 1 for a failure or a finding, 2 for a wrong call.";

#[derive(Subcommand)]
enum Command {
    Generate(generate::Generate),
    Check(check::Check),
    Inspect(inspect::Inspect),
    Export(export::Export),
    Diff(diff::Diff),
    Schema(schema::Schema),
    Import(import::Import),
    Sim(sim::Sim),
    Adapters(adapters::Adapters),
    Boot(boot::Boot),
    Scan(scan::Scan),
    Status(status::Status),
    Pdo(pdo::Pdo),
    Read(read::Read),
    Write(write::Write),
    Verify(verify::Verify),
    Backup(backup::Backup),
    Restore(restore::Restore),
    Preset(preset::Presets),
    Store(store::Store),
    RestoreDefaults(store::RestoreDefaults),
    Home(motion::Home),
    Move(motion::Move),
    Jog(motion::Jog),
    Run(motion::Run),
    Stop(motion::Stop),
    ResetFault(motion::ResetFault),
    Monitor(monitor::Monitor),
    Top(top::Top),
    Nmt(nmt::Nmt),
    Lss(lss::Lss),
    SetNodeId(store::SetNodeId),
    SetBitRate(store::SetBitRate),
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
            Self::Import(command) => command.run(),
            Self::Sim(command) => command.run(),
            Self::Adapters(command) => command.run(),
            Self::Boot(command) => command.run(),
            Self::Scan(command) => command.run(),
            Self::Status(command) => command.run(),
            Self::Pdo(command) => command.run(),
            Self::Read(command) => command.run(),
            Self::Write(command) => command.run(),
            Self::Verify(command) => command.run(),
            Self::Backup(command) => command.run(),
            Self::Restore(command) => command.run(),
            Self::Preset(command) => command.run(),
            Self::Store(command) => command.run(),
            Self::RestoreDefaults(command) => command.run(),
            Self::Home(command) => command.run(),
            Self::Move(command) => command.run(),
            Self::Jog(command) => command.run(),
            Self::Run(command) => command.run(),
            Self::Stop(command) => command.run(),
            Self::ResetFault(command) => command.run(),
            Self::Monitor(command) => command.run(),
            Self::Top(command) => command.run(),
            Self::Nmt(command) => command.run(),
            Self::Lss(command) => command.run(),
            Self::SetNodeId(command) => command.run(),
            Self::SetBitRate(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}

/// The whole command line.
fn command() -> clap::Command {
    verbose::offer(Cli::command())
}

fn main() -> ExitCode {
    let matches = command().get_matches();
    verbose::start(&matches);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    match cli.command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
