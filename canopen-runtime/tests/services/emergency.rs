//! Emergencies, the error history, and the queues of events and frames.

use canopen_runtime::typed::ErrorHistory;
use canopen_runtime::{Device, DeviceInfo};

use crate::drive::{Drive, drive};
use crate::nmt::story;
use crate::peer::{Peer, frame, ms};
use crate::server::Server;

#[test]
fn an_emergency_is_told_by_its_code_and_vendor_byte() {
    let (peer, network) = Peer::scripted("");
    let (node, mut events) = (drive(&network), network.events());
    peer.emit(1, "081#01FF 80 0300000000");
    peer.emit(2, "082#1186 20 0000000000");
    peer.emit(3, "081#01");
    peer.emit(4, "081#01FF 80 0200000000");
    let first = node.next_emergency(ms(9)).unwrap().unwrap();
    assert_eq!((first.value.message.register, first.sequence), (0x80, 1));
    network.sleep(ms(9));
    assert_eq!(
        story(&mut events),
        [
            "1 node 1: emergency FF01h: Limit switch",
            "2 node 2: emergency 8611h: following error",
            "4 node 1: emergency FF01h: Stall"
        ]
    );
    assert_eq!(
        node.last_emergency().unwrap().value.to_string(),
        "FF01h: Stall"
    );
    assert_eq!(node.next_emergency(ms(9)), Ok(None));
    peer.emit(0, "701#00");
    assert_eq!((node.last_emergency(), node.emergency_count()), (None, 2));
}

#[test]
fn the_history_holds_codes_or_the_vendors_numbers() {
    const NUMBERED: &DeviceInfo = &Drive::INFO.with_error_history(ErrorHistory::VendorNumbers);
    let (_, peer, network) = Server::with(&[
        (0x1003, 0, &[3]),
        (0x1003, 1, &[0x10, 0x43, 0xAA, 0]),
        (0x1003, 2, &[17, 0, 0, 0]),
        (0x1003, 3, &[0; 4]),
    ])
    .serve();
    let node = drive(&network);
    let codes = node.error_history().unwrap();
    assert_eq!(
        (codes.len(), codes[0].raw(), codes[0].to_string()),
        (2, 0x00AA_4310, "4310h: Too hot".into())
    );
    let numbers = node.untyped().with_info(NUMBERED).error_history().unwrap();
    assert_eq!((numbers[0].fault(), numbers[0].code()), (None, None));
    assert_eq!(
        (numbers[1].code(), numbers[1].to_string()),
        (Some(0x4310), "error 17: Too hot".into())
    );
    node.clear_error_history().unwrap();
    peer.assert_writes(&["601#2F 0310 00 00000000"]);
}

#[test]
fn a_reader_that_falls_behind_is_told_how_much_it_missed() {
    let (peer, network) = Peer::scripted("");
    let (mut events, tap) = (network.events(), network.tap().unwrap());
    (0..17_000).for_each(|_| peer.emit(1, "081#0010 01 0000000000"));
    network.sleep(ms(2));
    assert_eq!(
        (story(&mut events).len(), events.dropped()),
        (1024, 17_000 - 1024)
    );
    assert_eq!(
        (tap.dropped(), tap.try_next().unwrap().sequence),
        (616, 617)
    );
}

#[test]
fn a_tap_sees_both_directions_and_foreign_frames() {
    let (_, network) = Peer::scripted("> 080#\n< 18FEF100#0102");
    let tap = network.tap().unwrap();
    network.send_sync().unwrap();
    let next = || {
        tap.next(ms(9))
            .unwrap()
            .map(|next| (next.value.frame, next.value.sent))
    };
    assert_eq!(
        [next(), next(), next()],
        [
            Some((frame("080#"), true)),
            Some((frame("18FEF100#0102"), false)),
            None
        ]
    );
}
