//! Frames that stand alone, with bytes as CiA 301 and CiA 305 lay them out.

use std::time::Duration;

use canopen_runtime::Frame;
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
