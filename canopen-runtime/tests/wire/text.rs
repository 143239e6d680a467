//! slcan lines and candump logs.

use std::time::Duration;

use canopen_runtime::protocol::InvalidFrame;
use canopen_runtime::protocol::candump::{InvalidRecord, Record};
use canopen_runtime::protocol::slcan::{self, Decoder, Line};
use canopen_runtime::{CanId, Frame};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn lines(bytes: &[u8]) -> Vec<Line> {
    let mut decoder = Decoder::new();
    bytes
        .iter()
        .filter_map(|&byte| decoder.push(byte))
        .collect()
}

fn line(frame: &str) -> Line {
    Line::Frame(frame.parse().unwrap())
}

#[test]
fn slcan_has_four_kinds_of_frame() {
    for (frame, text) in [
        ("10A#11FF", "t10A211FF\r"),
        ("0000010A#", "T0000010A0\r"),
        ("701#R1", "r7011\r"),
        ("1FFFFFFF#R", "R1FFFFFFF0\r"),
    ] {
        assert_eq!(
            slcan::encode(&frame.parse().unwrap()).as_bytes(),
            text.as_bytes()
        );
        assert_eq!(lines(text.as_bytes()), [line(frame)]);
    }
}

#[test]
fn timestamps_case_and_line_ends_do_not_change_an_slcan_frame() {
    for text in [
        "t10A211FFEA5F\r",
        "t10A211FF0012D687\r",
        "t10a211ff\r",
        "t10A211FF\n",
        "t10A211FF\r\n",
    ] {
        assert_eq!(lines(text.as_bytes()), [line("10A#11FF")], "{text:?}");
    }
    assert_eq!(lines(b"r7011EA5F\r"), [line("701#R1")]);
}

#[test]
fn an_adapters_answers_are_not_frames() {
    assert_eq!(
        lines(b"\rz\rZ\r\x07V1013\rS6\rO\rC\r"),
        [
            Line::Accepted,
            Line::Accepted,
            Line::Accepted,
            Line::Refused,
            Line::Other(b'V'),
            Line::BitRate(500_000),
            Line::Open,
            Line::Close
        ]
    );
    assert_eq!(
        lines(format!("d123F{}\r", "AB".repeat(64)).as_bytes()),
        [Line::Other(b'd')]
    );
}

#[test]
fn a_damaged_line_is_reported_and_the_next_is_read() {
    let long = "t".repeat(500);
    for text in [
        "t10A211F",
        "t10A211FF0",
        "t8001AA",
        "t10A9",
        "t+0A0",
        "T200000000",
        "t10A1GG",
        "t",
        "\0t0800",
        "ÿþ",
        &long,
    ] {
        assert_eq!(
            lines(format!("{text}\rt0800\r").as_bytes()),
            [Line::Malformed, line("080#")],
            "{text:?}"
        );
    }
}

#[test]
fn a_candump_line_reads_the_same_however_it_was_saved() {
    let expected = Record {
        time: Duration::from_millis(12_250),
        interface: "can0",
        frame: "581#4BAF".parse().unwrap(),
    };
    for text in [
        "(0000000012.250000) can0 581#4BAF",
        "\u{FEFF}(12.25) can0 581#4BAF\r\n",
        "  (12.250000000)\tcan0\u{A0} 581#4b.af R ",
    ] {
        assert_eq!(Record::parse(text), Ok(expected), "{text:?}");
    }
}

#[test]
fn a_candump_line_without_a_frame_says_why() {
    for (text, why) in [
        ("", InvalidRecord::Blank),
        ("# bench, Tuesday", InvalidRecord::Blank),
        ("  can0  581   [2]  4B AF", InvalidRecord::Shape),
        ("(1.0) can0 581#4B AF", InvalidRecord::Shape),
        ("(-1.0) can0 581#4B", InvalidRecord::Time),
        ("(99999999999999999999.0) can0 581#4B", InvalidRecord::Time),
        (
            "(1.0) can0 20000040#0000000000000000",
            InvalidRecord::ErrorFrame(0x40),
        ),
        ("(1.0) can0 581##14B", InvalidFrame::NotClassic.into()),
        ("(1.0) can0 801#4B", InvalidFrame::Id.into()),
        ("(1.0) can0 581#4BA", InvalidFrame::Data.into()),
        (
            "(1.0) can0 581#000102030405060708",
            InvalidFrame::Data.into(),
        ),
    ] {
        assert_eq!(Record::parse(text), Err(why), "{text:?}");
    }
}

fn frames() -> impl Strategy<Value = Frame> {
    let id = prop_oneof![
        (0..0x800_u16).prop_map(CanId::standard),
        (0..1_u32 << 29).prop_map(CanId::extended)
    ];
    (id, vec(any::<u8>(), 0..=8), any::<bool>()).prop_map(|(id, data, remote)| {
        let id = id.unwrap();
        if remote {
            Frame::remote(id, data.len() as u8)
        } else {
            Frame::new(id, &data)
        }
        .unwrap()
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(305),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_frame_survives_slcan_after_any_noise(noise in vec(any::<u8>(), 0..80), frame in frames()) {
        let stream = [&noise[..], b"\r", slcan::encode(&frame).as_bytes()].concat();
        prop_assert_eq!(lines(&stream).pop(), Some(Line::Frame(frame)));
    }

    #[test]
    fn a_frame_survives_a_log(micros: u64, frame in frames()) {
        let record = Record { time: Duration::from_micros(micros), interface: "can0", frame };
        let text = record.to_string();
        prop_assert_eq!(Record::parse(&text), Ok(record));
    }

    #[test]
    fn whatever_is_read_from_a_log_is_written_back_the_same(text in r"\([0-9]{0,21}[.é]?[0-9]{0,6}\) c [0-9A-Gé]{3}#[0-9A-FR._#é]{0,6}") {
        if let Ok(record) = Record::parse(&text) {
            let again = record.to_string();
            prop_assert_eq!(Record::parse(&again), Ok(record));
        }
    }
}
