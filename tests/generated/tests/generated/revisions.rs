//! `build.rs` picks a revision, and several live in one program.

use canopen_codegen::Loader;
use canopen_runtime::{Device, Network};
use canopen_sim::Simulator;
use generated_code_tests::{old_pump, pump};

#[test]
fn each_revision_is_a_device_of_its_own() {
    assert_eq!(old_pump::Device::INFO.firmware, Some("1.0"));
    assert_eq!(old_pump::Device::IDENTITY.revision, Some(0x0001_0000));
    assert_eq!(pump::Device::INFO.firmware, Some("2.0"));
    assert_eq!(pump::Device::IDENTITY.revision, Some(0x0002_0000));
    assert_eq!(old_pump::FLOW.address(), pump::FLOW.address());
}

#[test]
fn the_program_picks_the_revision_at_connect() {
    let sim = Simulator::new();
    for (id, revision) in [(1, "1.0"), (2, "2.0")] {
        let loaded = Loader::new()
            .revision(revision)
            .load("descriptions/pump.yaml");
        sim.add(loaded.unwrap().description, id).unwrap();
    }
    let network = Network::stepped(sim.port());
    let known = [old_pump::Device::INFO, pump::Device::INFO];

    let old = network.connect_any(1, &known).unwrap();
    assert!(old.downcast::<pump::Device>().is_none());
    let old = old.downcast::<old_pump::Device>().unwrap();
    assert_eq!(old.read(old_pump::FLOW).unwrap(), 100);

    let new = network.connect_any(2, &known).unwrap();
    assert!(!new
        .downcast::<pump::Device>()
        .unwrap()
        .read(pump::DRY)
        .unwrap());
    assert!(network.connect::<old_pump::Device>(2).is_err());
}
