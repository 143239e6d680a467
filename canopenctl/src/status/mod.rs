//! `canopenctl status`.

mod report;

use canopen_commission::presence;
use canopen_runtime::{NmtState, NodeId, asynch::join_all};

use crate::{
    bus::Bus,
    drive_status::{AxisReader, AxisStatus, Errors},
    failure::{Failure, Outcome},
    json,
    motion::machine_axis::{axis_plan, axis_settings},
    nodes::{NodesArgs, about_one, label},
    output,
    progress::Bar,
};
use report::{AxisReport, NodeReport, Report};

/// Shows what each node and drive is doing, and its errors
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl status --machine cell.yaml
  canopenctl status --bus can0 --node 1 --json
  canopenctl status --bus sim:tmcm-1240@1,esimot@2

It only reads. A `?` is something that the node does not tell. The exit status is 1
if a node cannot be read, unless it is optional; a drive's fault does not change it.")]
pub struct Status {
    #[command(flatten)]
    nodes: NodesArgs,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Status {
    pub fn run(self) -> Outcome {
        let bus = self.nodes.bus.open()?;
        let spinner = Bar::spinner("asking");
        let ids = self.nodes.ids(&bus)?;
        let network = bus.network.as_async();
        let ask = async |&id: &NodeId| presence(&network.node(id)?).await;
        let presences = bus.network.block_on(join_all(ids.iter().map(ask)));
        let mut nodes = Vec::new();
        for (&id, presence) in ids.iter().zip(presences) {
            let (answers, state) = presence?;
            let mut node = NodeReport {
                node: id.get(),
                name: bus.node_name(id).map(String::from),
                optional: !self.nodes.needs(&bus, id),
                present: answers || state.is_some(),
                state: state.map(|state| state.to_string()),
                ..NodeReport::default()
            };
            node.error = match state {
                _ if answers => self.read(&bus, id, &mut node).err().map(about_one).transpose()?,
                Some(NmtState::Stopped) => Some(format!(
                    "it is stopped, and tells no more until `canopenctl nmt --node {id} pre-operational`"
                )),
                Some(_) => Some("it is there, but does not answer SDO".into()),
                None => Some("it does not answer: check its power and node id, the bit rate and the termination".into()),
            };
            nodes.push(node);
        }
        drop(spinner);
        let missed = nodes
            .iter()
            .filter(|node| node.error.is_some() && !node.optional);
        let missed: Vec<_> = missed
            .map(|node| label(node.name.as_deref(), node.node))
            .collect();
        let report = Report {
            complete: missed.is_empty(),
            nodes,
        };
        match self.json {
            true => json::print(&report)?,
            false => output::line(&report)?,
        }
        match report.complete {
            true => Ok(()),
            false => Err(Failure::error(format!("cannot read {}", missed.join(", ")))),
        }
    }

    /// Fills `report` in, as far as the node lets it.
    fn read(&self, bus: &Bus, id: NodeId, report: &mut NodeReport) -> Outcome {
        let found = self.nodes.describe(bus, id)?;
        let (node, machine) = (found.node.as_async(), bus.machine.as_deref());
        report.device = found.is_own.then(|| found.description.name.clone());
        if let Some(why) = found.why_no_axis() {
            output::message(format!("note: node {id}: {why}"));
            report
                .axes
                .push(AxisReport::new(0, None, &AxisStatus::default()));
        }
        bus.network.block_on(async {
            let readers = AxisReader::all(node, |number| axis_settings(machine, id, number));
            for (number, mut reader) in (0..=u8::MAX).zip(readers.await?) {
                let name = axis_plan(machine, id, number).map(|plan| plan.name);
                let status = reader.read().await?;
                report.axes.push(AxisReport::new(number, name, &status));
            }
            report.set_errors(&Errors::read(node).await?);
            Ok(())
        })
    }
}
