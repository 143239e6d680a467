//! The bus that is true to its bit rate.

use std::time::Duration;

use canopen_runtime::BusError;
use canopen_runtime::transport::SteppedBus;
use canopen_sim::{Simulator, Wire};
use proptest::prelude::*;

use crate::rig::*;

/// At 1 Mbit/s.
fn bits(text: &str) -> u128 {
    Wire::new(1_000_000).time_of(&frame(text)).as_micros()
}

/// The frame as text of 0 and 1, with the checksum worked out by long division.
fn written_out(id: u16, data: &[u8]) -> usize {
    let mut text = format!("0{id:011b}000{:04b}", data.len());
    text.extend(data.iter().map(|byte| format!("{byte:08b}")));
    let mut rest: Vec<_> = text.bytes().chain([b'0'; 15]).collect();
    for at in 0..text.len() {
        if rest[at] == b'1' {
            (rest[at..].iter_mut().zip(b"1100010110011001")).for_each(|(bit, by)| *bit ^= by & 1);
        }
    }
    let mut stuffed = Vec::new();
    for bit in text.bytes().chain(rest[text.len()..].iter().copied()) {
        stuffed.push(bit);
        if stuffed.ends_with(&[bit; 5]) {
            stuffed.push(bit ^ 1);
        }
    }
    stuffed.len() + 13
}

#[test]
fn frames_have_their_lengths() {
    // 34 zeros, checksum included, take six stuff bits.
    assert_eq!(bits("000#"), 47 + 6);
    assert!((47..=55).contains(&bits("701#R8")));
    assert!((131..=160).contains(&bits("12345678#55AA55AA55AA55AA")));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(11898),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn stuffing_agrees_with_a_frame_that_is_written_out(
        id in 0..0x800_u16,
        data in proptest::collection::vec(prop_oneof![any::<u8>(), Just(0), Just(0xFF)], 0..=8),
    ) {
        prop_assert_eq!(bits(&format!("{id:03X}#{}", hex(&data))), written_out(id, &data) as u128);
    }
}

#[test]
fn the_lowest_identifier_wins_and_each_sender_keeps_its_order() {
    let sim = Simulator::new();
    let wire = Wire::new(125_000);
    sim.set_wire(wire);
    sim.set_latency(Duration::ZERO);
    let sent = [
        &["300#01", "100#01"][..],
        &["200#R1"],
        &["200#01"],
        &["08000000#01"],
        &["7E4#4F"],
        &["7E4#4F"],
    ];
    let (listener, ports) = (sim.port(), sent.map(|_| sim.port()));
    for (port, texts) in ports.iter().zip(sent) {
        texts.iter().for_each(|text| port.send(frame(text)));
    }
    let order = frames(&[
        "200#01",
        "200#R1",
        "08000000#01",
        "300#01",
        "100#01",
        "7E4#4F",
    ]);
    assert_eq!(listener.collect(ms(10)), order);
    let took: Duration = order.iter().map(|frame| wire.time_of(frame)).sum();
    assert_eq!(sim.log().last().unwrap().time.since_start(), took);
}

#[test]
fn a_full_adapter_refuses_or_drops() {
    let wire = Wire::new(125_000).with_adapter_queue(3);
    for (wire, fourth) in [
        (wire, Err(BusError::QueueFull)),
        (wire.with_silent_drops(), Ok(())),
    ] {
        let sim = Simulator::new();
        sim.set_wire(wire);
        let (mut port, listener) = (sim.port(), sim.port());
        let sent = [(); 4].map(|()| SteppedBus::send(&mut port, &frame("201#01")));
        assert_eq!(sent, [Ok(()), Ok(()), Ok(()), fourth]);
        assert_eq!(listener.collect(ms(10)).len(), 3);
        assert_eq!(
            sim.log().iter().any(|logged| logged.dropped),
            fourth.is_ok()
        );
    }
}

#[test]
fn a_node_that_loses_power_sends_nothing_more() {
    let rig = Rig::module();
    rig.sim.set_wire(Wire::new(10_000));
    rig.port.send(frame("601#40 0010 00 00000000"));
    rig.port.send(frame("100#0000000000000000"));
    rig.wait(13);
    rig.node.power_off();
    assert_eq!(rig.port.collect(ms(100)), []);
}
