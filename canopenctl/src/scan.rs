//! `canopenctl scan`.

use std::time::Duration;

use canopen_commission::{Recognition, ScannedNode, scan};
use canopen_runtime::NmtState;
use serde::Serialize;

use crate::{
    bus::{Bus, BusArgs},
    failure::{Failure, Outcome},
    json, node, output,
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
  canopenctl scan --bus can0 --descriptions eds/
  canopenctl scan --machine cell.yaml
  canopenctl scan --bus sim:tmcm-1240@1,esimot@2

It only reads. DEVICE is the description that fits, for --device; with a `?` it
is a guess. With a machine, its nodes that are absent or another product are named.")]
pub struct Scan {
    #[command(flatten)]
    bus: BusArgs,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report {
    nodes: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    node: u8,
    #[serde(skip_serializing_if = "Option::is_none")]
    node_name: Option<String>,
    state: Option<String>,
    device_type: Option<u32>,
    identity: json::Identity,
    name: Option<String>,
    firmware: Option<String>,
    device: Option<String>,
    likely_devices: Vec<String>,
}

impl Row {
    fn new(bus: &Bus, found: ScannedNode<'_>) -> Outcome<Self> {
        let node = bus.network.node(found.id)?;
        let name = bus.node_name(found.id);
        let answers = found.state != Some(NmtState::Stopped);
        let mut stated = name.and(bus.known(found.id));
        if let (Some(name), Some(machine), true) = (name, &bus.machine, answers)
            && let Err(other) = node::check_in_machine(&node, machine)
        {
            output::message(format!("warning: {name}: {other}"));
            stated = None;
        }
        // A node that falls silent is listed with what it did tell.
        let from_folder = (stated.is_none() && answers && bus.catalogue.has_folder())
            .then(|| bus.catalogue.find(&node).ok());
        let (device, likely_devices) = match (stated, from_folder.flatten(), found.recognition) {
            (Some(stated), ..) => (Some(stated.name.clone()), Vec::new()),
            (_, Some(Ok(fit)), _) => (Some(fit.argument), Vec::new()),
            (_, Some(Err(likely)), _) => (None, likely),
            (.., Recognition::Certain(bundled)) => (Some(bundled.name.clone()), Vec::new()),
            (.., Recognition::Likely(likely)) => {
                (None, likely.iter().map(|one| one.name.clone()).collect())
            }
        };
        Ok(Self {
            node: found.id.get(),
            node_name: name.map(String::from),
            state: found.state.map(|state| state.to_string()),
            device_type: found.device_type,
            identity: found.identity.into(),
            name: found.name,
            firmware: found.firmware,
            device,
            likely_devices,
        })
    }
}

impl Scan {
    pub fn run(self) -> Outcome {
        let bus = self.bus.open()?;
        let bundled = bus.catalogue.bundled()?;
        let spinner = Bar::spinner("scanning");
        let timeout = Duration::from_millis(self.bus.timeout.unwrap_or(TIMEOUT_MS));
        let found = scan(&bus.network, timeout, bundled)?;
        drop(spinner);
        let nodes = found.into_iter().map(|found| Row::new(&bus, found));
        let nodes = nodes.collect::<Outcome<Vec<_>>>()?;
        for stated in bus.machine.iter().flat_map(|machine| machine.nodes()) {
            if nodes.iter().all(|row| row.node != stated.id()) {
                let (name, id) = (stated.name(), stated.id());
                output::message(format!("warning: {name} (node {id}) does not answer"));
            }
        }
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

fn table(rows: Vec<Row>) -> Table<9> {
    let mut table = Table::new([
        "NODE", "STATE", "VENDOR", "PRODUCT", "REVISION", "SERIAL", "NAME", "FIRMWARE", "DEVICE",
    ]);
    let text = |text: Option<String>| text.unwrap_or("-".into());
    let hex = |number: Option<u32>| text(number.map(|number| format!("{number:#X}")));
    for row in rows {
        let guesses = row.likely_devices.iter().map(|name| format!("{name}?"));
        let names: Vec<_> = row.device.into_iter().chain(guesses).collect();
        table.row([
            match row.node_name {
                Some(name) => format!("{} {name}", row.node),
                None => row.node.to_string(),
            },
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
