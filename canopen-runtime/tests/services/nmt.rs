//! NMT, heartbeats, guarding, SYNC and TIME.

use std::iter;
use std::time::Duration;

use canopen_runtime::typed::TimeOfDay;
use canopen_runtime::{Error, Events, NmtCommand, NmtState};

use crate::drive::{STATUSWORD, drive};
use crate::peer::{Peer, ms};

/// Each event so far as `MILLISECOND TEXT`.
pub fn story(events: &mut Events) -> Vec<String> {
    let events = iter::from_fn(|| events.try_next());
    events
        .map(|event| {
            format!(
                "{} {}",
                event.arrived.since_start().as_millis(),
                event.value
            )
        })
        .collect()
}

#[test]
fn commands_are_two_bytes() {
    let (peer, network) = Peer::scripted("");
    let node = network.node(5).unwrap();
    node.start().unwrap();
    assert!(node.is_operational());
    node.nmt(NmtCommand::Stop).unwrap();
    network.nmt(NmtCommand::EnterPreOperational).unwrap();
    assert!(!node.is_operational());
    peer.assert_writes(&["000#0105", "000#0205", "000#8000"]);
    assert!(network.node(0).is_err() && network.node(128).is_err());
}

#[test]
fn a_reset_waits_for_that_nodes_boot_up_even_if_it_is_lost_meanwhile() {
    let (peer, network) =
        Peer::scripted("> 000#8101\n<5 702#00\n<6 701#7F\n<80 701#00\n> 000#8201");
    let node = drive(&network);
    node.watch_heartbeat(ms(20));
    node.reset(ms(100)).unwrap();
    assert_eq!(network.now().since_start(), ms(80));
    let message = node.reset_communication(ms(100)).unwrap_err().to_string();
    assert!(
        message.starts_with("node 1: no boot-up message within 100ms"),
        "{message}"
    );
    peer.assert_done();
}

#[test]
fn a_state_is_awaited_in_a_new_heartbeat() {
    let (peer, network) = Peer::scripted("");
    let node = drive(&network);
    peer.emit(0, "701#05");
    peer.emit(10, "701#7F");
    peer.emit(20, "701#05");
    node.wait_for_state(NmtState::Operational, ms(50)).unwrap();
    assert_eq!(network.now().since_start(), ms(20));
    assert!(matches!(
        node.wait_for_state(NmtState::Stopped, ms(50)),
        Err(Error::Timeout { .. })
    ));
    assert_eq!(
        node.state().map(|last| (last.value, last.age)),
        Some((NmtState::Operational, ms(50)))
    );
}

#[test]
fn a_lost_heartbeat_is_one_event_and_ends_the_call_that_waits() {
    let (peer, network) = Peer::scripted(
        "> 601#2B 1710 00 64000000\n< 581#60 1710 00 00000000\n<100 701#7F\n<200 701#7F",
    );
    let (node, mut events) = (drive(&network), network.events());
    node.start_heartbeat(ms(100)).unwrap();
    peer.assert_done();
    assert_eq!(node.read(STATUSWORD), Err(Error::Lost { node: node.id() }));
    assert!(node.is_lost());
    peer.emit(1000, "701#7F");
    network.sleep(ms(1100));
    assert_eq!(
        story(&mut events),
        [
            "100 node 1 is pre-operational",
            "450 node 1 has fallen silent",
            "1450 node 1 is heard again"
        ]
    );
    node.stop_watching();
    assert_eq!(events.next(ms(1000)), Ok(None));
}

#[test]
fn a_reboot_is_an_event_and_ends_the_calls_on_that_node_only() {
    let (peer, network) = Peer::scripted("");
    let (node, mut events) = (drive(&network), network.events());
    let since = node.checkpoint();
    peer.emit(5, "702#00");
    peer.emit(9, "701#00");
    assert_eq!(
        node.read(STATUSWORD),
        Err(Error::Rebooted { node: node.id() })
    );
    assert_eq!(
        story(&mut events),
        ["5 node 2 has booted", "9 node 1 has booted"]
    );
    assert_eq!(
        node.check_until(since, network.now() + ms(50)),
        Err(Error::Rebooted { node: node.id() })
    );
    assert_eq!(
        node.check_until(node.checkpoint(), network.now() + ms(50)),
        Ok(())
    );
}

#[test]
fn guarding_counts_only_answers_whose_toggle_changes() {
    let (peer, network) = Peer::scripted(
        "> 601#2B 1710 00 00000000
         < 581#80 1710 00 00000206
         > 601#2B 0C10 00 64000000
         < 581#60 0C10 00 00000000
         > 601#2F 0D10 00 02000000
         < 581#60 0D10 00 00000000
         > 701#R1
         < 701#05
         > 701#R1
         < 701#85
         > 701#R1
         < 701#85
         > 701#R1
         < 701#85",
    );
    let mut events = network.events();
    drive(&network).start_guarding(ms(100), 2).unwrap();
    network.sleep(ms(350));
    assert_eq!(
        story(&mut events),
        ["4 node 1 is operational", "304 node 1 has fallen silent"]
    );
    peer.assert_done();
}

#[test]
fn sync_and_heartbeat_keep_their_deadlines_while_a_call_waits() {
    let (peer, network) = Peer::scripted("");
    network.start_heartbeat(127, ms(25)).unwrap();
    network.start_sync(ms(10)).unwrap();
    assert_eq!(network.sync_period(), Some(ms(10)));
    assert!(drive(&network).wait_for_boot(ms(33)).is_err());
    assert_eq!(network.next_sync(ms(99)).unwrap().sequence, 4);
    network.stop_sync();
    network.stop_heartbeat();
    assert_eq!(
        network.next_sync(ms(99)),
        Err(Error::NoSync { timeout: ms(99) })
    );
    assert_eq!(
        peer.timeline(),
        [
            "0 77F#05",
            "10 080#",
            "20 080#",
            "25 77F#05",
            "30 080#",
            "40 080#"
        ]
    );
}

#[test]
fn the_sync_counter_wraps_to_one() {
    let (peer, network) = Peer::scripted("");
    network.send_sync().unwrap();
    network.start_counted_sync(ms(1), 2).unwrap();
    network.sleep(ms(3));
    peer.assert_writes(&["080#", "080#01", "080#02", "080#01"]);
}

#[test]
fn time_is_milliseconds_and_then_days_since_1984() {
    let (peer, network) = Peer::scripted("");
    // 1 January 2000 is day 5844, and 00:00:01 its millisecond 1000.
    network
        .send_time(TimeOfDay::from_unix(Duration::from_secs(946_684_801)).unwrap())
        .unwrap();
    peer.assert_writes(&["100#E8030000 D416"]);
}

#[test]
fn extreme_times_are_errors_or_never_come() {
    let (peer, network) = Peer::scripted("> 601#40 4160 00 00000000\n< 581#4B 4160 00 01000000");
    let node = drive(&network);
    assert!(network.start_sync(Duration::ZERO).is_err());
    assert!(network.start_heartbeat(127, Duration::ZERO).is_err());
    assert!(network.start_counted_sync(ms(1), 0).is_err());
    assert!(node.start_heartbeat(Duration::MAX).is_err());
    assert!(
        node.start_guarding(Duration::MAX, 255).is_err() && node.start_guarding(ms(1), 0).is_err()
    );
    network.start_sync(Duration::MAX).unwrap();
    node.watch_heartbeat(Duration::MAX);
    assert_eq!(node.with_timeout(Duration::MAX).read(STATUSWORD), Ok(1));
    peer.assert_done();
}
