//! Frames that stand alone, with bytes as CiA 301 and CiA 305 lay them out.

use std::time::Duration;

use canopen_commission::monitor::{Monitor, Service};
use canopen_runtime::{Frame, NodeId};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{drive, last, monitor};

#[test]
fn each_service_is_put_in_words() {
    for (frame, text) in [
        ("000#0100", "start, to all nodes"),
        ("000#8205", "reset communication"),
        ("000#01FF", "malformed: [01 FF]"),
        ("701#00", "boot-up"),
        ("701#85", "operational"),
        ("701#R1", "node guarding request"),
        ("080#", ""),
        ("080#07", "counter 7"),
        ("100#000000000000", "1984-01-01 00:00:00.000"),
        ("100#FF5B26053B00", "1984-02-29 23:59:59.999"),
        ("100#00000000FFFF", "2163-06-06 00:00:00.000"),
        ("081#01FF810000000000", "FF01h: Stall; register 81h"),
        (
            "082#1186210700000000",
            "8611h: following error; register 21h, vendor data [07 00 00 00 00]",
        ),
        ("081#0000000000000000", "error reset; register 00h"),
        ("7E5#1105000000000000", "set node id 5"),
        ("7E5#1300030000000000", "set bit rate 250 kbit/s"),
        ("7E5#4086020000000000", "select vendor id 00000286h"),
        (
            "7E4#1301000000000000",
            "reply: the bit rate is not supported",
        ),
        ("7E4#5D78563412000000", "reply: serial number 12345678h"),
        ("00000701#05", "00000701#05"),
    ] {
        assert_eq!(last(frame), text, "{frame}");
    }
}

fn frame() -> impl Strategy<Value = Frame> {
    let ids = vec![
        0, 0x81, 0x100, 0x181, 0x201, 0x581, 0x581, 0x601, 0x601, 0x701, 0x7E4, 0x7E5,
    ];
    let commands = vec![
        0x23, 0x2F, 0x21, 0x40, 0x43, 0x41, 0x60, 0xA4, 0xC6, 0xA2, 0xA3, 0x81,
    ];
    let command = prop_oneof![any::<u8>(), prop::sample::select(commands)];
    let length = prop_oneof![4 => Just(8), 1 => 0..8_usize];
    (
        prop::sample::select(ids),
        command,
        0..2_u8,
        any::<[u8; 4]>(),
        length,
    )
        .prop_map(|(id, command, sub, [a, b, c, d], length)| {
            Frame::standard(id, &[command, 0x00, 0x1A, sub, a, b, c, d][..length]).unwrap()
        })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn any_traffic_gives_a_clean_line_for_each_frame(frames in prop::collection::vec(frame(), 100)) {
        let drive = drive();
        let mut monitor = monitor(&drive);
        for frame in frames {
            let own = monitor.decode(Duration::ZERO, frame).pop().unwrap();
            prop_assert_eq!(own.frame, frame);
            prop_assert!(!own.text.contains(char::is_control));
        }
    }
}

/// The service and the node of the last of `frames`.
fn owner(monitor: &mut Monitor<'_>, frames: &str) -> (Service, Option<u8>) {
    let last = crate::messages(monitor, frames).pop().unwrap();
    (last.service, last.node.map(NodeId::get))
}

#[test]
fn identifiers_that_were_seen_to_move_are_followed_until_a_restart() {
    let monitor = &mut Monitor::new();
    let emergency = "087#1032050000000000";
    assert_eq!(owner(monitor, emergency), (Service::Emergency, Some(7)));
    crate::messages(monitor, "605#2314100087000000 585#6014100000000000");
    assert_eq!(owner(monitor, emergency), (Service::Emergency, Some(5)));

    crate::messages(monitor, "605#2305100090000000 585#6005100000000000");
    assert_eq!(owner(monitor, "090#"), (Service::Sync, None));
    crate::messages(monitor, "605#4012100000000000 585#4312100081010080");
    assert_eq!(owner(monitor, "181#000000000000"), (Service::Time, None));

    crate::messages(monitor, "605#2301120190060000 585#6001120100000000");
    crate::messages(monitor, "605#2301120291060000 585#6001120200000000");
    let both = "690#4000100000000000 605#4001100000000000 691#4300100092010000";
    assert_eq!(owner(monitor, both), (Service::Sdo, Some(5)));
    let reply = crate::messages(monitor, "585#4F01100000000000")
        .pop()
        .unwrap();
    assert!(reply.text.starts_with("read 1001h:00"), "{}", reply.text);

    crate::messages(monitor, "705#00");
    assert_eq!(owner(monitor, emergency), (Service::Emergency, Some(7)));
    assert_eq!(owner(monitor, "181#000000000000"), (Service::Time, None));
}

#[test]
fn a_stored_or_configured_identifier_holds_and_a_default_for_node_1_does_not() {
    let monitor = &mut Monitor::new();
    let stored = "605#2314100087000000 585#6014100000000000 \
                  605#2310100173617665 585#6010100100000000 705#00 087#1032050000000000";
    assert_eq!(owner(monitor, stored), (Service::Emergency, Some(5)));

    for (key, node) in [("DefaultValue", 1), ("ParameterValue", 5)] {
        let text = format!("[1014]\nParameterName=EMCY\nDataType=7\nAccessType=rw\n{key}=0x81\n");
        let file = canopen_codegen::Loader::new()
            .load_text("a.dcf", &text)
            .unwrap();
        let monitor = &mut Monitor::new();
        monitor.describe(NodeId::new(5).ok(), &file.description);
        assert_eq!(owner(monitor, "081#1032050000000000").1, Some(node));
    }
}
