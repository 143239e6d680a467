//! Each fault of the bus leaves the network usable, or gives a clear error.

use std::task::{Context, Waker};

use canopen_runtime::{BusError, Error, Event, asynch};

use crate::drive::{MODE, STATUSWORD, TARGET, drive};
use crate::peer::{Peer, frame, ms};
use crate::server::Server;

fn server() -> Server {
    Server::with(&[
        (0x6040, 0, &[0, 0]),
        (0x6041, 0, &[0x37, 2]),
        (0x607A, 0, &[0; 4]),
        (0x2000, 0, &[7; 700]),
    ])
}

#[test]
fn a_briefly_full_transmit_queue_only_delays_and_keeps_the_order() {
    let (peer, network) = Peer::scripted("");
    peer.refuse(Some(BusError::QueueFull));
    network.send(frame("201#01")).unwrap();
    network.send_sync().unwrap();
    network.sleep(ms(20));
    peer.refuse(None);
    network.sleep(ms(20));
    peer.assert_writes(&["201#01", "080#"]);
}

#[test]
fn a_write_that_failed_on_a_full_queue_does_not_go_out_later() {
    for timeout in [ms(20), ms(1000)] {
        let (server, peer, network) = server().serve();
        let node = drive(&network);
        peer.refuse(Some(BusError::QueueFull));
        let error = node.with_timeout(timeout).write(TARGET, 5).unwrap_err();
        assert!(
            timeout == ms(20) || error == Error::Bus(BusError::QueueFull),
            "{error}"
        );
        peer.refuse(None);
        assert_eq!(node.read(TARGET), Ok(0));
        assert_eq!(
            (
                server.lock().unwrap().completed_writes,
                network.statistics().unsent
            ),
            (0, 1)
        );
    }
}

#[test]
fn the_transmit_queue_is_bounded_and_syncs_do_not_pile_up() {
    let (peer, network) = Peer::scripted("");
    peer.refuse(Some(BusError::QueueFull));
    network.start_sync(ms(10)).unwrap();
    network.sleep(ms(55));
    assert_eq!(network.statistics().missed_syncs, 4);
    assert_eq!(
        (0..600)
            .filter(|_| network.send(frame("201#01")).is_ok())
            .count(),
        511
    );
    assert_eq!(network.statistics().unsent, 89);
}

#[test]
fn bus_off_fails_the_calls_until_the_bus_is_back() {
    let (peer, network) = Peer::scripted("");
    let (node, mut events) = (drive(&network), network.events());
    peer.fail(5, BusError::BusOff);
    assert_eq!(node.read(MODE), Err(BusError::BusOff.into()));
    assert_eq!(network.now().since_start(), ms(5));
    assert_eq!(
        events.try_next().unwrap().value,
        Event::Bus(BusError::BusOff)
    );
    assert_eq!(node.read(TARGET), Err(BusError::BusOff.into()));
    peer.emit(5, "581#4B 4160 00 37020000");
    assert_eq!(node.read(STATUSWORD), Ok(0x0237));
}

#[test]
fn an_interface_that_is_down_fails_a_send_and_may_come_up_again() {
    let (_, peer, network) = server().serve();
    peer.refuse(Some(BusError::Down));
    assert_eq!(network.send_sync(), Err(BusError::Down.into()));
    assert_eq!(drive(&network).read(STATUSWORD), Err(BusError::Down.into()));
    peer.refuse(None);
    assert!(matches!(
        network.node(9).unwrap().upload(MODE),
        Err(Error::NoReply { .. })
    ));
    assert_eq!(drive(&network).read(STATUSWORD), Ok(0x0237));
}

#[test]
fn error_frames_are_counted_reported_once_and_fail_nothing() {
    let (_, peer, network) = server().serve();
    let mut events = network.events();
    (0..200).for_each(|count| peer.fail(count / 100, BusError::ErrorFrame));
    assert_eq!(drive(&network).read(STATUSWORD), Ok(0x0237));
    assert_eq!(network.statistics().bus_errors, 200);
    assert_eq!(
        events.try_next().unwrap().value,
        Event::Bus(BusError::ErrorFrame)
    );
    assert_eq!(events.try_next(), None);
}

#[test]
fn an_unplugged_adapter_fails_every_call_at_once() {
    let (peer, network) = Peer::scripted("");
    let (node, mut events, tap) = (drive(&network), network.events(), network.tap().unwrap());
    let gone = Some(Error::Bus(BusError::Disconnected));
    peer.fail(5, BusError::Disconnected);
    assert_eq!(node.wait_for_boot(ms(900)).err(), gone);
    assert_eq!(node.read(STATUSWORD).err(), gone);
    assert_eq!(node.start().err(), gone);
    assert_eq!(network.scan(ms(900)).err(), gone);
    assert_eq!(tap.next(ms(900)).err(), gone);
    assert_eq!(
        events.next(ms(900)).unwrap().unwrap().value,
        Event::Bus(BusError::Disconnected)
    );
    assert_eq!(events.next(ms(900)).err(), gone);
    assert_eq!(network.now().since_start(), ms(5));
}

#[test]
fn a_future_dropped_at_any_point_leaves_the_node_usable() {
    for (polls, block) in (1..12).flat_map(|polls| [(polls, false), (polls, true)]) {
        let (_, peer, network) = server().serve();
        let node = drive(&network).with_block_transfer(block);
        let mut upload = Box::pin(node.as_async().upload((0x2000, 0)));
        let mut context = Context::from_waker(Waker::noop());
        let finished = (0..polls).any(|_| upload.as_mut().poll(&mut context).is_ready());
        drop(upload);
        assert!(finished || peer.writes().last() == Some(&frame("601#80 0020 00 00000008")));
        assert_eq!(
            node.upload((0x2000, 0)),
            Ok(vec![7; 700]),
            "after {polls} polls"
        );
    }
}

#[test]
fn an_urgent_write_cuts_a_transfer_short_and_goes_before_those_in_line() {
    let (_, peer, network) = server().serve();
    let node = drive(&network);
    let calls = (0..3).map(async |call| match call {
        0 => node.as_async().upload((0x2000, 0)).await.map(drop),
        1 => node.as_async().write(TARGET, 5).await,
        _ => node.download_urgently((0x6040, 0), &[2, 0]),
    });
    let results = network.block_on(asynch::join_all(calls));
    assert!(
        matches!(results[..], [Err(Error::Preempted { .. }), Ok(()), Ok(())]),
        "{results:?}"
    );
    peer.assert_writes(&[
        "601#80 0020 00 00000008",
        "601#2B 4060 00 02000000",
        "601#23 7A60 00 05000000",
    ]);
    assert!(node.download_urgently((0x6040, 0), &[0; 5]).is_err());
}

#[test]
fn urgent_writes_still_go_out_when_the_network_is_dropped() {
    let (peer, network) = Peer::scripted("");
    peer.refuse(Some(BusError::QueueFull));
    drive(&network)
        .download_urgently((0x6040, 0), &[2, 0])
        .unwrap();
    drive(&network)
        .download_urgently((0x6840, 0), &[2, 0])
        .unwrap();
    peer.refuse(None);
    drop(network);
    peer.assert_writes(&["601#2B 4060 00 02000000", "601#2B 4068 00 02000000"]);
}
