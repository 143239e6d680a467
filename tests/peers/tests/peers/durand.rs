//! A generated program against durand's device stack, through a modelled USB adapter.

use std::process::Command;
use std::time::Duration;

use canopen_runtime::{CanId, Event, LssAddress, Network, Node, Transmission};

use crate::layouts::{READING, Reading};
use crate::program::Program;
use crate::{PATIENCE, gauge};

const CANABLE: &str = "500e3 30 silent";

/// `adapter` is its bit rate, its depth and its kind. `suffix` goes after the bus's name.
fn start(id: u8, adapter: &str, suffix: &str) -> (Program, Network) {
    let python =
        std::env::var("CANOPEN_PYTHON").expect("CANOPEN_PYTHON names a Python with durand");
    let mut command = Command::new(python);
    command.args(["-B", "adapter/durand_node.py", &id.to_string()]);
    let peer = Program::start(command.args(adapter.split(' ')));
    let network = Network::open(&format!("slcan-tcp:127.0.0.1:{}{suffix}", peer.line()));
    (peer, network.unwrap())
}

fn connect(adapter: &str, suffix: &str) -> (Program, Node<gauge::Device>) {
    let (peer, network) = start(5, adapter, suffix);
    (peer, network.with_timeout(PATIENCE).connect(5).unwrap())
}

fn round_trip(peer: &Program, node: &Node<gauge::Device>, len: u32) -> (f64, f64) {
    let node = node.with_block_transfer(true);
    let data: Vec<u8> = (0..len).map(|at| (at * 7 + at / 256) as u8).collect();
    let first = peer.ask("count");
    node.download(gauge::TABLE, &data).unwrap();
    let times = peer.ask(&format!("times {first}"));
    let hex: String = data.iter().map(|byte| format!("{byte:02x}")).collect();
    assert_eq!(peer.ask("table"), hex);
    assert_eq!(node.read(gauge::TABLE).unwrap(), data);
    let (took, wire) = times.split_once(' ').unwrap();
    (took.parse().unwrap(), wire.parse().unwrap())
}

#[test]
#[ignore = "needs durand"]
fn a_block_download_through_a_canable_loses_no_frame() {
    for suffix in ["@500k", ""] {
        let (peer, node) = connect(CANABLE, suffix);
        let (took, wire) = round_trip(&peer, &node, 4096);
        assert_eq!(peer.ask("turned-away"), "0");
        let ratio = took / wire;
        println!("4 kB with {suffix:?}: {took:.3} s, {ratio:.2} times its {wire:.3} s on the wire");
    }
}

/// durand ends a block upload of a multiple of 7 bytes wrongly, so none is among these.
#[test]
#[ignore = "needs durand"]
fn blocks_pass_slow_buses_and_short_queues() {
    for (adapter, suffix) in [
        ("20e3 30 silent", ""),
        ("125e3 30 silent", ""),
        ("10e3 30 silent", "@10k"),
        ("500e3 8 answers", ""),
        ("500e3 2 answers", "@500k"),
        ("125e3 1 answers", ""),
    ] {
        let (peer, node) = connect(adapter, suffix);
        for len in [5, 8, 1000] {
            round_trip(&peer, &node, len);
        }
        if adapter.ends_with("silent") {
            assert_eq!(peer.ask("turned-away"), "0", "{adapter}");
        }
    }
}

#[test]
#[ignore = "needs durand"]
fn pdos_flow_by_the_mappings_that_we_wrote_and_on_a_moved_sync() {
    let (peer, node) = connect(CANABLE, "");
    let received = node
        .subscribe::<Reading>(1, Transmission::EverySync)
        .unwrap();
    let sent = node.publish::<Reading>(1, Transmission::OnEvent).unwrap();
    node.start().unwrap();
    sent.send(&READING).unwrap();
    node.network().send_sync().unwrap();
    assert_eq!(received.next(PATIENCE).unwrap().value, READING);
    assert_eq!(peer.ask("get 2002 2001 2000"), "-3, -70000, 48879");

    node.download_as((0x1005, 0), 0x90_u32).unwrap();
    node.write(gauge::LEVEL, 7).unwrap();
    node.network().send_sync().unwrap();
    assert_eq!(received.next(PATIENCE).unwrap().value.level, 7);
}

#[test]
#[ignore = "needs durand"]
fn a_moved_emergency_and_a_second_sdo_server_are_followed() {
    let (peer, node) = connect(CANABLE, "");
    node.download_as(gauge::COB_ID_EMCY, 0x8000_0085_u32)
        .unwrap();
    node.download_as(gauge::COB_ID_EMCY, 0x87_u32).unwrap();
    let mut events = node.network().events();
    peer.ask("emergency");
    let event = events.next(PATIENCE).unwrap().unwrap().value;
    assert!(
        matches!(event, Event::Emergency(id, _) if id == node.id()),
        "{event}"
    );

    node.download_as((0x1201, 1), 0x690_u32).unwrap();
    node.download_as((0x1201, 2), 0x691_u32).unwrap();
    let [request, reply] = [0x690, 0x691].map(|id| CanId::standard(id).unwrap());
    node.set_sdo_identifiers(request, reply).unwrap();
    let tap = node.network().tap().unwrap();
    assert_eq!(node.read(gauge::OFFSET), Ok(-5));
    let ids = [(); 2].map(|()| tap.try_next().unwrap().value.frame.id());
    assert_eq!(ids, [request, reply]);
}

#[test]
#[ignore = "needs durand"]
fn lss_finds_a_node_without_an_id_and_gives_it_one() {
    let (peer, network) = start(255, "125e3 30 silent", "");
    let address = LssAddress::from([0x100, 1, 0x1_0000, 0x8000_0002]);
    let mut lss = network.lss().unwrap();
    assert_eq!(lss.fastscan(Duration::from_millis(20)), Ok(Some(address)));
    assert_eq!(lss.address(), Ok(address));
    lss.set_node_id(9).unwrap();
    lss.store().unwrap();
    lss.release().unwrap();
    let node = network.with_timeout(PATIENCE).node(9).unwrap();
    // The boot-up message may end the first read.
    let identity = node.identity().or_else(|_| node.identity()).unwrap();
    assert_eq!(
        (LssAddress::of(&identity), peer.ask("id")),
        (Some(address), "9".into())
    );

    lss.select(address).unwrap();
    assert_eq!(lss.node_id(), Ok(Some(node.id())));
}
