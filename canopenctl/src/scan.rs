//! `canopenctl scan`.

use std::time::Duration;

use canopen_commission::{Recognition, ScannedNode, scan};
use serde::Serialize;

use crate::{
    bus::BusArgs,
    device,
    failure::{Failure, Outcome},
    json, output,
    progress::Bar,
    table::Table,
};

const TIMEOUT_MS: u64 = 600;

/// Lists the nodes on a bus
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl scan --bus can0
  canopenctl scan --bus slcan:/dev/ttyACM0@500k --json
  canopenctl scan --bus sim:tmcm-1240@1,esimot@2

It only reads. DEVICE is the bundled description that fits, for --device;
with a `?` it is a guess from the node's entries.")]
pub struct Scan {
    #[command(flatten)]
    bus: BusArgs,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report<'a> {
    nodes: Vec<Row<'a>>,
}

#[derive(Serialize)]
struct Row<'a> {
    node: u8,
    state: Option<String>,
    device_type: Option<u32>,
    identity: json::Identity,
    name: Option<String>,
    firmware: Option<String>,
    device: Option<&'a str>,
    likely_devices: Vec<&'a str>,
}

impl<'a> From<ScannedNode<'a>> for Row<'a> {
    fn from(found: ScannedNode<'a>) -> Self {
        let (device, likely) = match found.recognition {
            Recognition::Certain(description) => (Some(description.name.as_str()), Vec::new()),
            Recognition::Likely(likely) => (None, likely),
        };
        Self {
            node: found.id.get(),
            state: found.state.map(|state| state.to_string()),
            device_type: found.device_type,
            identity: found.identity.into(),
            name: found.name,
            firmware: found.firmware,
            device,
            likely_devices: likely.iter().map(|likely| likely.name.as_str()).collect(),
        }
    }
}

impl Scan {
    pub fn run(self) -> Outcome {
        let network = self.bus.open()?.network;
        let spinner = Bar::spinner("scanning");
        let bundled = device::bundled()?;
        let timeout = Duration::from_millis(self.bus.timeout.unwrap_or(TIMEOUT_MS));
        let found = scan(&network, timeout, &bundled)?;
        drop(spinner);
        let nodes: Vec<_> = found.into_iter().map(Row::from).collect();
        let empty = nodes.is_empty();
        if self.json {
            json::print(&Report { nodes })?;
        } else if !empty {
            output::line(table(nodes))?;
        }
        if empty {
            return Err(Failure::error(
                "no node answered\ncheck the power, the bit rate, that CAN-H and CAN-L are not \
                 swapped, and the termination: 120 Ω at each end\n`canopenctl lss show \
                 --unconfigured` finds a node that has no node id yet",
            ));
        }
        Ok(())
    }
}

fn table(rows: Vec<Row<'_>>) -> Table<9> {
    let mut table = Table::new([
        "NODE", "STATE", "VENDOR", "PRODUCT", "REVISION", "SERIAL", "NAME", "FIRMWARE", "DEVICE",
    ]);
    let text = |text: Option<String>| text.unwrap_or("-".into());
    let hex = |number: Option<u32>| text(number.map(|number| format!("{number:#X}")));
    for row in rows {
        let guesses = row.likely_devices.iter().map(|name| format!("{name}?"));
        let names: Vec<_> = row
            .device
            .map(String::from)
            .into_iter()
            .chain(guesses)
            .collect();
        table.row([
            row.node.to_string(),
            text(row.state),
            hex(row.identity.vendor_id),
            hex(row.identity.product_code),
            hex(row.identity.revision),
            hex(row.identity.serial_number),
            text(row.name),
            text(row.firmware),
            text((!names.is_empty()).then(|| names.join(" "))),
        ]);
    }
    table
}
