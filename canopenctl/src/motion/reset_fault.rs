//! `canopenctl reset-fault`.

use canopen_runtime::asynch::{Node, join_all};
use canopen_runtime::motion::{Cause, MotionError};
use canopen_runtime::{Error, NodeId, Untyped};

use super::advice::axis_cause;
use super::each_axis::{self, Row};
use crate::{
    bus::Bus,
    failure::Outcome,
    nodes::{NodesArgs, about_one},
};

/// Resets the fault of one drive, or of all drives, without enabling them
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl reset-fault --bus can0 --node 1
  canopenctl reset-fault --machine cell.yaml

A drive without a fault is left as it is. A fault that stays makes the exit status 1.")]
pub struct ResetFault {
    #[command(flatten)]
    nodes: NodesArgs,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

const ADVICE: &str = "a fault stays until its cause is gone; `canopenctl status` tells more. \
                      Some drives need their error history cleared first (write 0 to 1003h:00)";

impl ResetFault {
    pub fn run(self) -> Outcome {
        let bus = self.nodes.bus.open()?;
        let mut ids = self.nodes.ids(&bus)?;
        ids.retain(|&id| self.nodes.may_be_drive(&bus, id));
        let network = bus.network.as_async();
        let ask = async |&id: &NodeId| network.node(id)?.upload((0x1000, 0)).await;
        let answers = bus.network.block_on(join_all(ids.iter().map(ask)));
        let (mut rows, mut drives) = (Vec::new(), Vec::new());
        for (&id, answer) in ids.iter().zip(answers) {
            if let Err(silence @ Error::NoReply { .. }) = answer {
                let mut row = Row::unreached(&bus, id, about_one(silence.into())?);
                row.is_excused = !self.nodes.needs(&bus, id);
                rows.push(row);
                continue;
            }
            match self.nodes.describe(&bus, id) {
                Ok(found) => match found.why_no_axis() {
                    Some(why) => rows.push(Row::unreached(&bus, id, why)),
                    None => drives.push(found.node),
                },
                Err(failure) => rows.push(Row::unreached(&bus, id, about_one(failure)?)),
            }
        }
        let resets = drives.iter().map(|node| reset_all(&bus, node.as_async()));
        rows.extend(bus.network.block_on(join_all(resets)).into_iter().flatten());
        let stays = rows
            .iter()
            .any(|row| row.error.is_some() && row.fault.is_some());
        each_axis::finish(rows, self.json, stays.then_some(ADVICE))
    }
}

async fn reset_all(bus: &Bus, node: &Node<Untyped>) -> Vec<Row> {
    let mut rows = Vec::new();
    for number in each_axis::numbers(node) {
        let mut found = None;
        let reset = async {
            let mut axis = each_axis::axis(bus, node, number).await?;
            found = axis.fault().await?;
            if found.is_some() {
                axis.reset_fault().await?;
            }
            Ok(())
        };
        let error = reset
            .await
            .err()
            .map(|error: MotionError| match &error.cause {
                Cause::Fault(fault) => format!("the fault stays: {fault}"),
                _ => axis_cause(&error),
            });
        let (mut row, _) = Row::after(bus, node, number, error).await;
        row.fault = found.map(|fault| fault.to_string());
        row.text = found.map_or("no fault".into(), |fault| {
            format!("reset the fault: {fault}")
        });
        rows.push(row);
    }
    rows
}
