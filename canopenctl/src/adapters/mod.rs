//! `canopenctl adapters`.

mod row;
mod serial;
mod socketcan;

use std::{io, path::Path};

use canopen_adapters::{ChannelInfo, kvaser, pcan};
use serde::Serialize;

use self::row::Row;
use crate::{failure::Outcome, json, output, table::Table};

/// Lists the buses that this computer has
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl adapters
  canopenctl adapters --json

BUS is the name to give to --bus. Nothing is sent on any bus or port, so a
serial port is listed whether or not an slcan adapter is behind it.")]
pub struct Adapters {
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Default, Serialize)]
struct Report {
    adapters: Vec<Row>,
    unavailable: Vec<Unavailable>,
}

/// A kind of adapter that could not be looked for.
#[derive(Serialize)]
struct Unavailable {
    kind: &'static str,
    reason: String,
}

impl Report {
    fn add(&mut self, kind: &'static str, found: io::Result<Vec<Row>>) {
        match found {
            Ok(rows) => self.adapters.extend(rows),
            Err(error) => self.unavailable.push(Unavailable {
                kind,
                reason: error.to_string(),
            }),
        }
    }

    fn add_vendor(&mut self, kind: &'static str, found: io::Result<Vec<ChannelInfo>>) {
        let row = |channel: ChannelInfo| Row {
            state: (channel.in_use).map(|used| if used { "in-use" } else { "free" }.into()),
            needs_bit_rate: true,
            ..Row::new(
                kind,
                format!("{kind}:{}", channel.name),
                channel.description,
            )
        };
        self.add(kind, found.map(|all| all.into_iter().map(row).collect()));
    }

    fn text(&self) -> String {
        let mut table = Table::new(["BUS", "STATE", "BIT RATE", "ADAPTER"]);
        for row in &self.adapters {
            let rate = row.bit_rate.as_ref().map(|rate| format!("{rate} kbit/s"));
            let cells = [row.state.clone(), rate, row.description.clone()];
            let [state, rate, adapter] = cells.map(|cell| cell.unwrap_or_else(|| "-".into()));
            table.row([row.bus.clone(), state, rate, adapter]);
        }
        let mut text = if self.adapters.is_empty() {
            "No adapter was found. `--bus sim:DEVICE@NODE` needs none.\n".into()
        } else {
            table.to_string()
        };
        if let Some(Row { bus, .. }) = self.adapters.iter().find(|row| row.needs_bit_rate) {
            text += &format!("\nAdd the bit rate to a pcan or kvaser name: --bus {bus}@500k\n");
        }
        for Unavailable { kind, reason } in &self.unavailable {
            text += &format!("\n{kind}: {reason}");
        }
        text
    }
}

/// The bit rate in bit/s of the SocketCAN interface `bus`, if it is one that tells.
pub fn bit_rate_of(bus: &str) -> Option<u32> {
    let rows = socketcan::list(Path::new("/sys/class")).ok()?;
    let row = rows.into_iter().find(|row| row.bus == bus.trim())?;
    Some((row.bit_rate?.as_f64()? * 1000.0).round() as u32)
}

impl Adapters {
    pub fn run(self) -> Outcome {
        let mut report = Report::default();
        let classes = cfg!(target_os = "linux").then_some(Path::new("/sys/class"));
        if let Some(classes) = classes {
            report.add(socketcan::KIND, socketcan::list(classes));
        }
        report.add(serial::KIND, serial::list(classes));
        report.add_vendor("pcan", pcan::list());
        report.add_vendor("kvaser", kvaser::list());
        if self.json {
            json::print(&report)
        } else {
            output::line(report.text())
        }
    }
}
