//! What a controller would do on a simulated bus, so that there is something to listen to.

use canopen_codegen::machine::Machine;
use canopen_codegen::model::Address;
use canopen_runtime::machine::configure;
use canopen_runtime::{Network, NmtCommand};
use canopen_sim::Simulator;

use crate::failure::Outcome;

const HEARTBEAT: Address = Address::new(0x1017, 0);
const HEARTBEAT_MS: u16 = 200;
const ENCODER_RPM: f64 = 6.0;

/// Boots the nodes through `network`, and has that send a machine's SYNC for as long as it lives.
/// Encoders turn. No drive gets torque, and none is commanded, so each is free to be jogged.
pub fn boot(sim: &Simulator, network: &Network, machine: Option<&Machine>) -> Outcome {
    let plan = machine.map(Machine::plan);
    if let Some(plan) = plan {
        // A node that does not boot is shown as it is.
        configure(network, plan)?;
        plan.cycle
            .map_or(Ok(()), |cycle| network.start_sync(cycle))?;
    }
    for node in sim.nodes() {
        if let (None, Ok(handle)) = (plan, network.node(node.id())) {
            if node.get(HEARTBEAT).is_ok_and(|period| period == 0) {
                handle.download_as(HEARTBEAT, HEARTBEAT_MS).ok();
            }
            handle.nmt(NmtCommand::Start)?;
        }
        (node.encoder().iter()).for_each(|encoder| encoder.set_rpm(ENCODER_RPM));
    }
    Ok(())
}
