//! The runtime's network on a simulator.

use std::time::Duration;

use canopen_runtime::Network;
use canopen_sim::Simulator;

use crate::rig::{MODULE, ms};

fn vendor_id(network: &Network) -> u32 {
    let node = network.with_timeout(ms(60_000)).node(3).unwrap();
    node.upload_as::<u32>((0x1018, 1)).unwrap()
}

#[test]
fn a_network_and_its_simulator_share_one_clock() {
    let sim = Simulator::new();
    sim.add(&*MODULE, 3).unwrap();
    let network = sim.network();
    assert_eq!(vendor_id(&network), 0x1234);
    network.sleep(Duration::from_secs(3600));
    assert_eq!(sim.now().since_start().as_secs(), 3600);
    assert_eq!(network.now(), sim.now());
}

#[test]
fn every_kind_of_name_opens() {
    assert_eq!(
        vendor_id(&canopen_sim::open("sim:tmcm-1240@3").unwrap()),
        0x286
    );
    let paced = canopen_sim::open_real_time("sim:tmcm-1240@3").unwrap();
    assert_eq!(vendor_id(&paced), 0x286);

    let sim: Simulator = "tmcm-1240@3".parse().unwrap();
    assert_eq!(vendor_id(&sim.real_time_network().unwrap()), 0x286);
    let server = sim.listen("127.0.0.1:0").unwrap();
    assert_eq!(
        vendor_id(&canopen_sim::open(&server.bus_name()).unwrap()),
        0x286
    );

    let refused = canopen_sim::open("simulated:x@1").unwrap_err().to_string();
    assert!(refused.contains("name a bus as"), "{refused}");
}
