//! `-v`: the runtime's log on standard error.

use std::time::Instant;

use clap::{Arg, ArgAction, ArgMatches, Command};
use log::{LevelFilter, Log, Metadata, Record};

use crate::output;

const FLAG: &str = "log-level";

/// Gives `command` and its subcommands the flag, but for those whose `-v` means something else.
pub fn offer(command: Command) -> Command {
    let command = command.mut_subcommands(offer);
    if command
        .get_arguments()
        .any(|arg| arg.get_short() == Some('v'))
    {
        return command;
    }
    let help = "Log each transfer and change of state; with -vv each frame too";
    let flag = Arg::new(FLAG).short('v').long("verbose").help(help);
    command.arg(flag.action(ArgAction::Count))
}

fn count(matches: &ArgMatches) -> u8 {
    let own = matches.try_get_one::<u8>(FLAG).ok().flatten();
    let below = matches.subcommand().map_or(0, |(_, below)| count(below));
    below.saturating_add(own.copied().unwrap_or(0))
}

/// Starts the log, if it was asked for.
pub fn start(matches: &ArgMatches) {
    let level = match count(matches) {
        0 => return,
        1 => LevelFilter::Debug,
        _ => LevelFilter::Trace,
    };
    if log::set_logger(Box::leak(Box::new(Stderr(Instant::now())))).is_ok() {
        log::set_max_level(level);
    }
}

/// Puts the seconds since its start before each line.
struct Stderr(Instant);

impl Log for Stderr {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.target() == "canopen"
    }

    fn log(&self, record: &Record<'_>) {
        if self.enabled(record.metadata()) {
            let seconds = self.0.elapsed().as_secs_f64();
            output::message(format!("[{seconds:8.3}] {}", record.args()));
        }
    }

    fn flush(&self) {}
}
