//! A boot that ends when the nodes are started, for a program that does not stay.

use std::vec::Vec;

use canopen_core::machine::{Plan, Supervision};

use super::configure::Setup;
use super::error::{BootReport, NodeFault, NodeStatus};
use crate::host::StdHost;
use crate::services::join_all;
use crate::{Checkpoint, Error, Instant, Network};

/// Configures and starts all nodes at once, and gives none of them torque.
///
/// It sends no heartbeat, guarding or SYNC, so no node misses them afterwards.
pub fn configure(network: &Network, plan: &'static Plan) -> Result<BootReport, Error> {
    let mut setups = Vec::new();
    for plan in plan.nodes {
        let node = network.as_async().node(plan.id)?;
        setups.push(Setup::new(node.with_info(plan.device), plan));
    }
    let start = network.now();
    // The nodes start together, since the transfers would keep their heartbeats off the bus.
    let firsts = network.block_on(join_all(setups.iter_mut().map(prepare)));
    let boots = setups.iter_mut().zip(firsts);
    let outcomes = network.block_on(join_all(
        boots.map(|(setup, first)| boot(setup, first, start)),
    ));
    let nodes = setups
        .iter()
        .zip(outcomes)
        .map(|(setup, outcome)| NodeStatus {
            name: setup.plan.name,
            id: setup.node.id(),
            optional: setup.plan.optional,
            fault: outcome.err(),
        });
    Ok(BootReport::new(nodes))
}

type Prepared = Result<Checkpoint, NodeFault>;

async fn boot(
    setup: &mut Setup<StdHost>,
    mut prepared: Prepared,
    start: Instant,
) -> Result<(), NodeFault> {
    loop {
        let outcome = start_once(setup, prepared).await;
        setup.node.stop_watching();
        match outcome {
            Err(fault) if !setup.is_final(&fault) && !setup.is_overdue(&fault, start) => {
                setup.pause(&fault).await;
            }
            outcome => return outcome,
        }
        prepared = prepare(setup).await;
    }
}

async fn prepare(setup: &mut Setup<StdHost>) -> Prepared {
    let since = setup.configure().await?.since;
    setup.make_outputs_safe().await?;
    Ok(since)
}

async fn start_once(setup: &Setup<StdHost>, prepared: Prepared) -> Result<(), NodeFault> {
    let since = prepared?;
    setup.node.check(since)?;
    setup.start(false)?;
    match setup.plan.supervision {
        Supervision::Heartbeat(_) => setup.confirm_start(since).await,
        // The answer comes after the start has gone out.
        _ => {
            setup.ask().await?;
            Ok(setup.node.check(since)?)
        }
    }
}
