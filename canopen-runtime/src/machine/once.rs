//! A boot that ends when the nodes are started, for a program that does not stay.

use canopen_core::machine::{NodePlan, Plan, Supervision};

use super::configure::{Setup, has_signals};
use super::error::{BootReport, NodeFault, NodeStatus};
use crate::host::StdHost;
use crate::services::join_all;
use crate::{Error, Network};

/// Configures and starts all nodes at once, and gives none of them torque.
///
/// It sends no heartbeat, guarding or SYNC, so no node misses them afterwards.
pub fn configure(network: &Network, plan: &'static Plan) -> Result<BootReport, Error> {
    let boots = plan.nodes.iter().map(|plan| async move {
        let node = network.as_async().node(plan.id)?.with_info(plan.device);
        Ok(NodeStatus {
            name: plan.name,
            id: node.id(),
            optional: plan.optional,
            fault: boot(Setup::new(node, plan)).await.err(),
        })
    });
    let nodes = network.block_on(join_all(boots)).into_iter();
    let nodes: Result<std::vec::Vec<_>, Error> = nodes.collect();
    Ok(BootReport::new(nodes?.into_iter()))
}

async fn boot(mut setup: Setup<StdHost>) -> Result<(), NodeFault> {
    let start = setup.node.network().now();
    loop {
        let outcome = start_once(&mut setup).await;
        setup.node.stop_watching();
        match outcome {
            Err(fault) if !setup.is_final(&fault) && !setup.is_overdue(&fault, start) => {
                setup.pause(&fault).await;
            }
            outcome => return outcome,
        }
    }
}

async fn start_once(setup: &mut Setup<StdHost>) -> Result<(), NodeFault> {
    let (plan, since): (&NodePlan, _) = (setup.plan, setup.configure().await?.since);
    for (place, pdo) in plan.pdos.iter().enumerate() {
        if !pdo.transmits && has_signals(plan, place) {
            setup.first_outputs(place, pdo).await?;
        }
    }
    setup.start(false)?;
    match plan.supervision {
        Supervision::Heartbeat(_) => setup.confirm_start(since).await,
        _ => Ok(setup.node.check(since)?),
    }
}
