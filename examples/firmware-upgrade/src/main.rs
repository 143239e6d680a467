//! A dosing pump gets new firmware. docs/firmware-upgrade.md walks through this program.

use std::error::Error;

use canopen_runtime::{Device, IdentityPolicy, Network, Node};
use canopen_sim::Simulator;

canopen_runtime::include_device!(pump);
canopen_runtime::include_device!(old_pump);

fn main() -> Result<(), Box<dyn Error>> {
    let devices = concat!(env!("CARGO_MANIFEST_DIR"), "/devices");
    let sim = Simulator::new();
    sim.add(format!("{devices}/pump-1.eds"), 1)?;
    sim.add(format!("{devices}/pump-2.eds"), 2)?;
    let network = Network::stepped(sim.port());

    // Bindings for firmware 1 never run against firmware 2 unawares.
    if let Err(refusal) = network.connect::<old_pump::Device>(2) {
        println!("refused: {refusal}");
    }

    // They can on purpose, for entries that the diff shows to be the same.
    let lenient = network.with_identity_policy(IdentityPolicy::AnyRevision);
    let node = lenient.connect::<old_pump::Device>(2)?;
    println!("allowed: ramp time {}", node.read(old_pump::RAMP_TIME)?);

    let node = network.connect::<pump::Device>(2)?;
    start(&node)?;
    println!("kept name: target speed {}", node.read(pump::TARGET_SPEED)?);

    for id in [1, 2] {
        println!("node {id}: {}", describe(&network, id)?);
    }
    Ok(())
}

/// Written for firmware 1, where the target speed was called `SPEED`.
#[expect(deprecated, reason = "the warning names the new constant")]
fn start(node: &Node<pump::Device>) -> Result<(), canopen_runtime::Error> {
    node.write(pump::SPEED, 1500)
}

/// Serves either firmware. The node's revision picks the bindings.
fn describe(network: &Network, id: u8) -> Result<String, Box<dyn Error>> {
    let node = network.connect_any(id, &[old_pump::Device::INFO, pump::Device::INFO])?;
    if let Some(node) = node.downcast::<old_pump::Device>() {
        let dose: u16 = node.read(old_pump::DOSE)?;
        let purge_time = node.read(old_pump::PURGE_TIME)?;
        Ok(format!("firmware 1, dose {dose}, purge time {purge_time}"))
    } else if let Some(node) = node.downcast::<pump::Device>() {
        let dose: u32 = node.read(pump::DOSE)?;
        let pressure = node.read(pump::PRESSURE)?;
        Ok(format!("firmware 2, dose {dose}, pressure {pressure}"))
    } else {
        Err("no code serves this firmware".into())
    }
}
