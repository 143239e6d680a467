//! Generated items in use on a simulated node.

use std::time::Duration;

use canopen_runtime::{Network, Node, Rpdo, Transmission};
use canopen_sim::{SimNode, Simulator};
use generated_code_tests::pump::{self, Valve};

fn connected() -> (Simulator, SimNode, Node<pump::Device>) {
    let sim = Simulator::new();
    let device = sim.add("descriptions/pump.yaml", 5).unwrap();
    let node = Network::stepped(sim.port()).connect(5).unwrap();
    (sim, device, node)
}

#[test]
fn a_preset_is_applied() {
    let (_sim, device, node) = connected();
    node.apply(pump::presets::GENTLE).unwrap();
    assert_eq!(device.get(pump::FLOW).unwrap(), 300);
    assert_eq!(node.read(pump::VALVE).unwrap(), Valve::Reverse);
}

#[test]
fn a_value_beyond_an_enforced_limit_reaches_the_bus_only_on_purpose() {
    let (sim, _device, node) = connected();
    sim.take_log();
    let refused = node.write(pump::FLOW, 5001).unwrap_err();
    sim.advance(Duration::from_secs(1));
    assert!(sim.take_log().is_empty());
    assert!(refused.to_string().contains("10 to 5000"), "{refused}");

    let aborted = node.write(pump::FLOW.ignoring_limits(), 5001).unwrap_err();
    assert!(aborted.abort_code().is_some(), "{aborted}");
}

#[test]
fn a_derived_rpdo_is_mapped_and_held_to_its_limits() {
    #[derive(Rpdo)]
    #[pdo(device = pump::Device)]
    struct Dose(#[pdo(pump::VALVE)] Valve, #[pdo(pump::FLOW)] u16);

    let (sim, device, node) = connected();
    let doses = node.publish(1, Transmission::OnEvent).unwrap();
    node.start().unwrap();
    doses.send(&Dose(Valve::Open, 40)).unwrap();
    assert!(doses.send(&Dose(Valve::Closed, 9)).is_err());
    sim.advance(Duration::from_secs(1));
    assert_eq!(device.get(pump::VALVE).unwrap(), 1);
    assert_eq!(device.get(pump::FLOW).unwrap(), 40);
}
