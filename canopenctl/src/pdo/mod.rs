//! `canopenctl pdo`.

mod plan;
mod report;

use std::collections::BTreeSet;

use canopen_runtime::{Error, PdoConfig, PdoId};

use crate::{
    failure::{Failure, Outcome},
    json,
    motion::machine_axis::node_plan,
    node::NodeArgs,
    nodes::Described,
    output,
};
use report::{Report, Row};

/// Shows how a node's PDOs are set up now
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl pdo --bus can0 --node 1
  canopenctl pdo --machine cell.yaml --node x
  canopenctl pdo --bus sim:tmcm-1240@1 --node 1 --json

It only reads. With a machine file, each difference from what `boot` sets up is listed,
and makes the exit status 1.")]
pub struct Pdo {
    #[command(flatten)]
    node: NodeArgs,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// How many PDOs of each direction are looked for beyond the last that the node has.
const GAP: u16 = 4;

impl Pdo {
    pub fn run(self) -> Outcome {
        let bus = self.node.bus.open()?;
        let found = Described::find(&self.node, &bus)?;
        if found.is_own {
            self.node.warn(&found.node, &found.description)?;
        }
        let id = found.node.id();
        let plan = node_plan(bus.machine.as_deref(), id);
        let mut rows = Vec::new();
        for direction in [PdoId::Receive, PdoId::Transmit] {
            for (pdo, config) in read(&found, direction)? {
                let mut row = Row::new(pdo, config.as_ref(), &found.description);
                let planned = plan.and_then(|plan| plan::of(plan, pdo));
                if let Some(planned) = planned {
                    row.differences = plan::differences(&found, planned, config.as_ref())?;
                }
                if planned.is_some() || !config.is_err_and(|error| is_absent(&error)) {
                    rows.push(row);
                }
            }
        }
        let report = Report {
            node: id.get(),
            name: bus.node_name(id).map(String::from),
            as_planned: plan.map(|_| rows.iter().all(|row| row.differences.is_empty())),
            pdos: rows,
        };
        match self.json {
            true => json::print(&report)?,
            false => output::line(&report)?,
        }
        match report.as_planned {
            Some(false) => Err(Failure::error(
                "the PDOs differ from the machine file's\n`canopenctl boot` sets them up",
            )),
            _ if report.pdos.iter().any(|row| row.error.is_some()) => Err(Failure::Finding),
            _ => Ok(()),
        }
    }
}

/// Whether the node has no such PDO.
fn is_absent(error: &Error) -> bool {
    use canopen_runtime::PdoStep::Read;
    matches!(error, Error::PdoSetup { pdo, step: Read(address), .. }
        if error.abort_code().is_some() && address.sub == 1 && Some(address.index) == pdo.communication_index())
}

type Read = Vec<(PdoId, Result<PdoConfig, Error>)>;

/// The PDOs of one direction that the description lists, and any others that follow on them.
fn read(found: &Described, direction: fn(u16) -> PdoId) -> Outcome<Read> {
    let is_described = |&number: &u16| {
        let index = direction(number).communication_index();
        index.is_some_and(|index| found.description.objects.contains_key(&index))
    };
    // Each axis of a drive has 64 numbers.
    let axes = found.node.info().axes.iter();
    let firsts = axes.map(|axis| axis.offset / 0x800 * 64 + 1);
    let mut open: BTreeSet<u16> = (1..=512)
        .filter(is_described)
        .chain(1..=GAP)
        .chain(firsts)
        .collect();
    let mut all = Vec::new();
    while let Some(number) = open.pop_first() {
        let config = match found.node.pdo_config(direction(number)) {
            Err(Error::PdoSetup { cause: None, .. }) => {
                // This tells of a silent node in the usual words.
                found.node.upload((0x1000, 0))?;
                found.node.pdo_config(direction(number))
            }
            config => config,
        };
        match &config {
            Err(error) if is_absent(error) => {}
            Ok(_) | Err(Error::PdoSetup { cause: Some(_), .. } | Error::Value { .. }) => {
                open.extend(number + 1..=(number + GAP).min(512));
            }
            Err(error) => return Err(error.clone().into()),
        }
        all.push((direction(number), config));
    }
    Ok(all)
}
