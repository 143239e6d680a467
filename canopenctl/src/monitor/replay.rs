//! Monitoring a log.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::time::Duration;

use canopen_commission::monitor::{Log, LogEntry, Monitor};
use canopen_runtime::protocol::{InvalidFrame, candump::InvalidRecord};

use super::printer::Printer;
use crate::{
    failure::{Failure, Outcome},
    output,
};

/// More buses than any machine has: a file with more is something else.
const MOST_INTERFACES: usize = 256;

/// Further bad lines are only counted.
const MOST_NAMED: usize = 20;

pub fn run(path: &Path, blank: &Monitor<'_>, mut printer: Printer) -> Outcome {
    let is_stdin = path.as_os_str() == "-";
    let name = if is_stdin {
        "standard input".into()
    } else {
        path.display().to_string()
    };
    let unreadable = |cause| Failure::error(format!("cannot read {name}: {cause}"));
    let reader: Box<dyn BufRead> = match is_stdin {
        true => Box::new(io::stdin().lock()),
        false => Box::new(BufReader::new(File::open(path).map_err(unreadable)?)),
    };
    let mut buses = BTreeMap::new();
    let (mut bad, mut flexible) = (0, 0);
    for line in Log::new(reader) {
        let line = line.map_err(unreadable)?;
        match line.entry {
            LogEntry::Frame {
                time,
                interface,
                frame,
                ..
            } => {
                if buses.len() > MOST_INTERFACES {
                    return Err(Failure::error(format!(
                        "{name}:{}: over {MOST_INTERFACES} interfaces",
                        line.number
                    )));
                }
                let monitor = buses
                    .entry(interface.clone())
                    .or_insert_with(|| blank.clone());
                printer.print(&interface, monitor.overdue(time))?;
                printer.print(&interface, monitor.decode(time, frame))?;
            }
            // The line is sound, and tells of a fault on the bus.
            LogEntry::Invalid(cause @ (InvalidRecord::ErrorFrame(_) | InvalidRecord::Event(_))) => {
                output::message(format!("warning: {name}:{}: {cause}", line.number));
            }
            LogEntry::Invalid(InvalidRecord::Frame(InvalidFrame::NotClassic)) => flexible += 1,
            LogEntry::Invalid(cause) => {
                bad += 1;
                let cause = match cause {
                    InvalidRecord::Shape => "the line is no frame in any known format".into(),
                    other => other.to_string(),
                };
                if bad <= MOST_NAMED {
                    output::message(format!("error: {name}:{}: {cause}", line.number));
                }
            }
            _ => {}
        }
        if !printer.is_read() {
            return Ok(());
        }
    }
    for (interface, monitor) in &mut buses {
        printer.print(interface, monitor.overdue(Duration::MAX))?;
    }
    if flexible > 0 {
        output::message(format!(
            "warning: {name}: {} left out, since only classic CAN is decoded",
            output::counted(flexible, "CAN FD frame is", "CAN FD frames are")
        ));
    }
    match bad {
        0 if buses.is_empty() => output::message(format!("{name} holds no frame")),
        0 => {}
        _ => {
            return Err(Failure::error(format!(
                "{} of {name} could not be read\na log is text from candump, a PCAN trace, a MiniMon trace \
                 or a Vector ASC file",
                output::counted(bad, "line", "lines")
            )));
        }
    }
    Ok(())
}
