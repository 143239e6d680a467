//! Our client against python-canopen's `LocalNode`, over serial slcan on a pseudo-terminal.

use std::process::Command;
use std::time::Duration;

use canopen_runtime::typed::I24;
use canopen_runtime::{
    AbortCode, BusError, Error, Event, Events, Network, NmtCommand, NmtState, Node, Transmission,
};

use crate::layouts::{READING, Reading};
use crate::program::Program;
use crate::{EDS, PATIENCE, gauge};

fn connect() -> (Program, Node<gauge::Device>) {
    let python =
        std::env::var("CANOPEN_PYTHON").expect("CANOPEN_PYTHON names a Python with canopen");
    let peer = Program::start(Command::new(python).args(["-B", "python/local_node.py", EDS]));
    let network = Network::open(&format!("slcan:{}@500k", peer.line())).unwrap();
    let node = network.with_timeout(PATIENCE).connect(5).unwrap();
    (peer, node)
}

/// The next event that is not a change of state.
fn next(events: &mut Events) -> Event {
    let mut events = (0..10).map(|_| events.next(PATIENCE).unwrap().unwrap().value);
    events
        .find(|event| !matches!(event, Event::State(..)))
        .unwrap()
}

#[test]
#[ignore = "needs python-canopen"]
fn values_mean_the_same_on_both_sides() {
    let (peer, node) = connect();
    assert_eq!(
        node.read(gauge::DEVICE_NAME).unwrap(),
        "Pressure gauge PG-1"
    );
    assert_eq!(node.read(gauge::LEVEL), Ok(400));
    assert_eq!(node.read(gauge::OFFSET), Ok(-5));
    assert_eq!(node.read(gauge::TRIM), Ok(-1));
    assert_eq!(node.read(gauge::GAIN), Ok(1.5));
    assert_eq!(node.read(gauge::TOTAL), Ok(0x0102_0304_0506_0708));
    assert_eq!(node.read(gauge::BIAS).unwrap().get(), -2);

    node.write(gauge::LEVEL, 65_534).unwrap();
    node.write(gauge::OFFSET, i32::MIN).unwrap();
    node.write(gauge::TRIM, -128).unwrap();
    node.write(gauge::GAIN, -0.25).unwrap();
    node.write(gauge::TOTAL, u64::MAX - 1).unwrap();
    node.write(gauge::BIAS, I24::MIN).unwrap();
    node.write(gauge::LABEL, "north boiler").unwrap();
    assert_eq!(
        peer.ask("get Level Offset Trim Gain Total Bias Label"),
        "65534, -2147483648, -128, -0.25, 18446744073709551614, -8388608, north boiler"
    );

    let refusal = |error: Error| error.abort_code().unwrap();
    assert_eq!(
        node.upload((0x3000, 0)).map_err(refusal),
        Err(AbortCode::NO_OBJECT)
    );
    assert_eq!(
        node.upload((0x1018, 9)).map_err(refusal),
        Err(AbortCode::NO_SUB_INDEX)
    );
    assert_eq!(
        node.upload(gauge::KEY).map_err(refusal),
        Err(AbortCode::WRITE_ONLY)
    );
    assert_eq!(
        node.download(gauge::LEVEL, &[1]).map_err(refusal),
        Err(AbortCode::WRONG_LENGTH)
    );
    assert_eq!(
        node.download(gauge::DEVICE_NAME, &[65; 9]).map_err(refusal),
        Err(AbortCode::READ_ONLY)
    );
    assert_eq!(
        node.read(gauge::DEVICE_NAME).unwrap(),
        "Pressure gauge PG-1"
    );
}

#[test]
#[ignore = "needs python-canopen"]
fn domains_go_in_segments_also_when_blocks_are_asked_for() {
    let (peer, node) = connect();
    for (len, block) in (1..16)
        .chain([1000])
        .flat_map(|len| [(len, false), (len, true)])
    {
        let node = node.with_block_transfer(block);
        let data: Vec<u8> = (0..len)
            .map(|at: u32| (at * 7 + u32::from(block)) as u8)
            .collect();
        node.download(gauge::TABLE, &data).unwrap();
        let hex: String = data.iter().map(|byte| format!("{byte:02x}")).collect();
        assert_eq!(peer.ask("get Table"), hex);
        assert_eq!(node.read(gauge::TABLE).unwrap(), data);
    }
}

#[test]
#[ignore = "needs python-canopen"]
fn the_peer_packs_and_unpacks_by_the_mappings_that_we_wrote() {
    let (peer, node) = connect();
    let received = node
        .subscribe::<Reading>(1, Transmission::EverySync)
        .unwrap();
    let sent = node.publish::<Reading>(1, Transmission::OnEvent).unwrap();
    node.start().unwrap();
    assert_eq!(
        peer.ask("map"),
        "185 type 1: Trim Offset Level; 205 type 255: Trim Offset Level"
    );

    sent.send(&READING).unwrap();
    assert_eq!(peer.line(), "-3, -70000, 48879");
    node.network().send_sync().unwrap();
    assert_eq!(
        received.next(PATIENCE).unwrap().value,
        Reading {
            trim: -1,
            offset: -5,
            level: 400
        }
    );
}

#[test]
#[ignore = "needs python-canopen"]
fn states_emergencies_and_the_end_of_the_peer_are_seen() {
    let (peer, node) = connect();
    let mut events = node.network().events();
    node.write(gauge::PRODUCER_HEARTBEAT_TIME, 20).unwrap();
    for (command, state, name) in [
        (NmtCommand::Start, NmtState::Operational, "OPERATIONAL"),
        (NmtCommand::Stop, NmtState::Stopped, "STOPPED"),
        (
            NmtCommand::EnterPreOperational,
            NmtState::PreOperational,
            "PRE-OPERATIONAL",
        ),
    ] {
        node.nmt(command).unwrap();
        node.wait_for_state(state, PATIENCE).unwrap();
        assert_eq!(peer.ask("state"), name);
    }
    node.network()
        .start_heartbeat(127, Duration::from_millis(20))
        .unwrap();
    assert_eq!(peer.ask("watch 127"), "OPERATIONAL");

    peer.ask("emergency");
    let Event::Emergency(_, report) = next(&mut events) else {
        panic!("no emergency")
    };
    let message = report.message;
    assert_eq!(
        (message.code, message.register, message.vendor),
        (0x4210, 0x09, [1, 2, 3, 4, 5])
    );

    node.write(gauge::PRODUCER_HEARTBEAT_TIME, 0).unwrap();
    node.watch_heartbeat(Duration::from_millis(100));
    assert_eq!(next(&mut events), Event::Lost(node.id()));
    node.stop_watching();
    peer.ask("boot");
    assert_eq!(next(&mut events), Event::BootUp(node.id()));

    drop(peer);
    assert_eq!(node.read(gauge::LEVEL), Err(BusError::Disconnected.into()));
}
