//! The SocketCAN transport on the kernel's virtual CAN, with can-utils on the other side.

use std::io::ErrorKind;
use std::process::Command;
use std::time::Duration;

use canopen_runtime::protocol::candump::Record;
use canopen_runtime::transport::{SocketCan, Transport};
use canopen_runtime::{BusError, Error, Frame, Network, Transmission};
use canopen_sim::Simulator;

use crate::layouts::{READING, Reading};
use crate::program::{Program, run};
use crate::{EDS, PATIENCE, gauge};

const KINDS: [&str; 6] = [
    "080#",
    "7FF#0102030405060708",
    "00000581#4B",
    "1FFFFFFF#AA55",
    "701#R1",
    "00000701#R",
];

fn frame(text: &str) -> Frame {
    text.parse().unwrap()
}

/// Runs `candump -L`, once `bus` has seen it listen.
fn candump(interface: &str, bus: &impl Transport) -> Program {
    let dump = Program::start(Command::new("candump").args(["-L", interface]));
    let listens = (0..600).any(|_| {
        bus.send(&frame("7F0#00")).unwrap();
        std::thread::sleep(PATIENCE / 600);
        dump.try_line().is_some()
    });
    assert!(listens);
    bus.send(&frame("7F0#01")).unwrap();
    assert!((0..600).any(|_| dump.line().ends_with("7F0#01")));
    dump
}

/// An interface of one test's own.
struct Interface(&'static str);

impl Interface {
    fn add(name: &'static str) -> Self {
        run(&format!("ip link add {name} mtu 72 type vcan"));
        Self(name)
    }

    fn set(&self, state: &str) {
        run(&format!("ip link set {} {state}", self.0));
    }

    fn cansend(&self, frame: &str) {
        run(&format!("cansend {} {frame}", self.0));
    }
}

impl Drop for Interface {
    fn drop(&mut self) {
        run(&format!("ip link delete {}", self.0));
    }
}

#[test]
#[ignore = "needs vcan0 and can-utils"]
fn every_kind_of_frame_passes_both_ways_and_our_own_do_not_come_back() {
    let bus = SocketCan::open("vcan0").unwrap();
    let dump = candump("vcan0", &bus);
    for text in KINDS {
        bus.send(&frame(text)).unwrap();
        let line = dump.line();
        assert!(line.ends_with(&format!(") vcan0 {text}")), "{line}");
        assert_eq!(Record::parse(&line).unwrap().frame, frame(text));
    }
    for text in KINDS {
        run(&format!("cansend vcan0 {text}"));
        assert_eq!(bus.receive(Duration::MAX), Ok(Some(frame(text))));
    }
    assert_eq!(bus.receive(Duration::ZERO), Ok(None));
}

#[test]
#[ignore = "needs root, vcan and can-utils"]
fn error_frames_are_faults_and_fd_frames_are_passed_over() {
    let interface = Interface::add("vcan-errors");
    interface.set("up");
    let bus = SocketCan::open(interface.0).unwrap();
    for (text, fault) in [
        ("20000040#0000000000000000", BusError::BusOff),
        ("20000004#0001000000000000", BusError::Overrun),
        ("20000020#0000000000000000", BusError::ErrorFrame),
    ] {
        interface.cansend(text);
        assert_eq!(bus.receive(PATIENCE), Err(fault));
    }
    for text in ["20000100#0000000000000000", "581##14B", "701#05"] {
        interface.cansend(text);
    }
    assert_eq!(bus.receive(PATIENCE), Ok(Some(frame("701#05"))));
}

#[test]
#[ignore = "needs root, vcan and can-utils"]
fn a_network_outlives_an_interface_that_is_down_but_not_one_that_is_gone() {
    assert_eq!(
        SocketCan::open("vcan-outage").unwrap_err().kind(),
        ErrorKind::NotFound
    );
    let interface = Interface::add("vcan-outage");
    let message = Network::open(interface.0).unwrap_err().to_string();
    assert!(message.contains("the interface is down"), "{message}");

    interface.set("up");
    let network = Network::open(interface.0).unwrap().with_timeout(PATIENCE);
    let sim = Simulator::new();
    sim.add(EDS, 5).unwrap();
    let bridge = sim.bridge(SocketCan::open(interface.0).unwrap()).unwrap();
    let node = network.node(5).unwrap().assume::<gauge::Device>();
    interface.set("down");
    assert_eq!(node.read(gauge::LEVEL), Err(BusError::Down.into()));
    interface.set("up");
    assert_eq!(node.read(gauge::LEVEL), Ok(400));

    drop(interface);
    assert_eq!(
        node.read(gauge::LEVEL),
        Err(Error::Bus(BusError::Disconnected))
    );
    assert_eq!(bridge.wait(), BusError::Disconnected);
}

#[test]
#[ignore = "needs root, vcan and can-utils"]
fn the_simulator_on_the_bus_serves_can_utils_and_our_client() {
    let interface = Interface::add("vcan-nodes");
    interface.set("up");
    let sim = Simulator::new();
    let device = sim.add(EDS, 5).unwrap();
    let _bridge = sim.bridge(SocketCan::open(interface.0).unwrap()).unwrap();

    let dump = candump(
        "vcan-nodes,585:7FF,7F0:7FF",
        &SocketCan::open(interface.0).unwrap(),
    );
    interface.cansend("605#4000200000000000");
    assert!(dump.line().ends_with(" 585#4B00200090010000"));
    drop(dump);

    let network = Network::open(interface.0).unwrap().with_timeout(PATIENCE);
    let node = network.connect::<gauge::Device>(5).unwrap();
    let table: Vec<u8> = (0..2000_u32).map(|at| (at % 251) as u8).collect();
    node.with_block_transfer(true)
        .download(gauge::TABLE, &table)
        .unwrap();
    assert_eq!(device.get_bytes(gauge::TABLE).unwrap(), table);
    assert_eq!(
        node.with_block_transfer(true).read(gauge::TABLE).unwrap(),
        table
    );

    let received = node
        .subscribe::<Reading>(1, Transmission::EverySync)
        .unwrap();
    let sent = node.publish::<Reading>(1, Transmission::OnEvent).unwrap();
    node.start().unwrap();
    sent.send(&READING).unwrap();
    interface.cansend("080#");
    assert_eq!(received.next(PATIENCE).unwrap().value, READING);
    node.reset(PATIENCE).unwrap();
}
