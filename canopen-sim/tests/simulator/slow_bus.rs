//! The runtime behind adapters with short queues, on buses that are true to their bit rates.

use std::time::Duration;

use canopen_runtime::transport::Pacing;
use canopen_runtime::typed::Mapping;
use canopen_runtime::{BusError, Error, Event, NmtCommand, PdoId, Transmission, asynch};
use canopen_sim::{Disturbance, Simulator, Wire};

use crate::rig::*;

const RATES: [u32; 6] = [10_000, 20_000, 50_000, 125_000, 500_000, 1_000_000];
const BLOB: (u16, u8) = (0x2004, 0);

/// A CANable whose bit rate is stated, one whose rate is not, and an adapter that says when it is
/// full.
fn adapters(rate: u32) -> [Wire; 3] {
    let canable = Wire::new(rate).with_silent_drops();
    let honest = Wire::new(rate)
        .with_adapter_queue(3)
        .with_pacing(Pacing::None);
    [canable, canable.with_pacing(Pacing::Measured), honest]
}

fn bench(wire: Wire, ids: &[u8]) -> Simulator {
    let sim = Simulator::new();
    ids.iter()
        .for_each(|&id| drop(sim.add(&*MODULE, id).unwrap()));
    sim.set_wire(wire);
    // USB on the way in, and the node's own time on the way out.
    sim.set_latency(Duration::from_micros(600));
    sim.take_log();
    sim
}

#[track_caller]
fn assert_none_lost(sim: &Simulator, wire: Wire) {
    let lost = sim.log().iter().filter(|logged| logged.dropped).count();
    assert_eq!(lost, 0, "{wire:?}");
}

fn pattern(len: u32) -> Vec<u8> {
    (0..len).map(|at| (at * 7 + at / 256) as u8).collect()
}

#[test]
fn a_scan_finds_every_node_with_a_timeout_far_below_its_length() {
    for wire in RATES.into_iter().flat_map(adapters) {
        let sim = bench(wire, &[4, 20, 40, 100, 127]);
        let found = sim.network().scan(ms(200)).unwrap();
        let found: Vec<_> = found
            .iter()
            .map(|node| (node.id.get(), node.identity.vendor_id))
            .collect();
        assert_eq!(
            found,
            [4, 20, 40, 100, 127].map(|id| (id, Some(0x1234))),
            "{wire:?}"
        );
        assert_none_lost(&sim, wire);
    }
}

#[test]
fn blocks_go_both_ways_at_every_rate() {
    for wire in RATES.into_iter().flat_map(adapters) {
        let sim = bench(wire, &[1]);
        let node = sim.network().node(1).unwrap().with_block_transfer(true);
        node.download(BLOB, &pattern(2000)).unwrap();
        assert_eq!(node.upload(BLOB), Ok(pattern(2000)), "{wire:?}");
        assert_none_lost(&sim, wire);
    }
}

#[test]
fn a_block_download_through_a_canable_takes_at_most_half_again_its_time_on_the_wire() {
    for wire in &adapters(500_000)[..2] {
        let sim = bench(*wire, &[1]);
        let node = sim.network().node(1).unwrap().with_block_transfer(true);
        node.download(BLOB, &pattern(4096)).unwrap();
        let log = sim.log();
        let own = log
            .iter()
            .skip_while(|logged| logged.frame.data()[0] != 0xC6);
        let on_the_wire: Duration = own.map(|logged| wire.time_of(&logged.frame)).sum();
        let ratio = sim.now().since_start().div_duration_f64(on_the_wire);
        println!("{ratio:.2} on {wire:?}");
        assert!(ratio <= 1.5, "{ratio} on {wire:?}");
        assert_none_lost(&sim, *wire);
    }
}

#[test]
fn sync_and_a_stop_pass_a_scan_and_a_download() {
    for wire in [20_000, 125_000].into_iter().flat_map(adapters) {
        let sim = bench(wire, &[1, 2]);
        let frame_time = wire.time_of(&frame("601#0000000000000000"));
        let network = sim.network();
        network.start_sync(frame_time * 10).unwrap();
        let (bulk, data) = (network.as_async(), pattern(2000));
        let mut stopped_at = None;
        let stopped = std::cell::Cell::from_mut(&mut stopped_at);
        let work = (0..3).map(async |job| match job {
            0 => bulk.scan(ms(5000)).await.map(drop),
            1 => {
                bulk.node(1)?
                    .with_timeout(ms(5000))
                    .with_block_transfer(true)
                    .download(BLOB, &data)
                    .await
            }
            _ => {
                bulk.sleep(frame_time * 55).await;
                stopped.set(Some(bulk.now()));
                bulk.node(99)?.download_urgently((0x6040, 0), &[2, 0])
            }
        });
        let outcomes = network.block_on(asynch::join_all(work));
        assert_eq!(outcomes[1..], [Ok(()), Ok(())], "{wire:?}");
        let log = sim.log();
        let stop = log
            .iter()
            .find(|logged| logged.frame.data().starts_with(&[0x2B, 0x40]));
        // The frames in the adapter, their replies, an abort, a SYNC and the stop itself.
        assert!(
            stop.unwrap().time - stopped_at.unwrap() < frame_time * 8,
            "{wire:?}"
        );
        let syncs = log.iter().filter(|logged| logged.frame.id().raw() == 0x80);
        for (sync, number) in syncs.zip(1..) {
            let late = sync.time.since_start() - frame_time * 10 * number;
            assert!(
                late < frame_time * 6,
                "SYNC {number} is {late:?} late on {wire:?}"
            );
        }
        assert_none_lost(&sim, wire);
    }
}

#[test]
fn a_burst_of_any_frames_is_carried_whole_even_if_the_network_is_dropped() {
    for wire in &adapters(50_000)[..2] {
        for text in ["000#0105", "201#0102030405060708"] {
            let sim = bench(*wire, &[]);
            let network = sim.network();
            (0..200).for_each(|_| network.send(frame(text)).unwrap());
            drop(network);
            sim.advance(ms(1));
            assert_eq!(sim.log().len(), 200, "{wire:?}");
            assert_none_lost(&sim, *wire);
        }
    }
}

#[test]
fn more_cyclic_frames_than_the_bus_carries_are_an_error_and_hold_up_no_stop() {
    let wire = Wire::new(20_000).with_silent_drops();
    let sim = bench(wire, &[]);
    let network = sim.network();
    let mut events = network.events();
    let failure = (0..200).find_map(|_| {
        let _ = network.send(frame("201#0102030405060708"));
        network.sleep(ms(2));
        events.try_next()
    });
    assert_eq!(failure.unwrap().value, Event::Bus(BusError::QueueFull));
    let asked = network.now();
    network.send_and_wait(NmtCommand::Stop.frame(None)).unwrap();
    assert!(network.now() - asked < ms(200));
    assert_eq!(sim.log().last().unwrap().frame, frame("000#0200"));
    assert_none_lost(&sim, wire);
}

#[test]
fn a_lost_last_segment_is_recovered_before_the_nodes_timeout() {
    // The last of a full block, and the last of all, in each direction.
    for (id, head) in [(0x601, 0x7F), (0x601, 0x90), (0x581, 0x7F), (0x581, 0x90)] {
        let sim = bench(Wire::new(500_000), &[1]);
        let last = Disturbance::drop()
            .with_id(id)
            .when(move |frame| frame.data()[0] == head);
        let loss = sim.inject(last.times(1));
        let node = sim.network().node(1).unwrap().with_block_transfer(true);
        node.download(BLOB, &pattern(1000)).unwrap();
        assert_eq!(node.upload(BLOB), Ok(pattern(1000)));
        assert_eq!(loss.hits(), 1);
    }
}

#[test]
fn a_tpdo_on_request_comes_although_remote_frames_were_forbidden() {
    let sim = bench(Wire::new(125_000), &[1]);
    let node = sim.network().node(1).unwrap();
    node.download_as((0x1800, 1), 0xC000_0181_u32).unwrap();
    let mapping = [Mapping::new(0x2002, 0, 32)];
    let config = node.configure_pdo(PdoId::Transmit(1), &mapping, Transmission::OnRequest);
    let pdo = node.subscribe_raw(&config.unwrap()).unwrap();
    node.start().unwrap();
    pdo.request().unwrap();
    assert_eq!(pdo.next(ms(50)).unwrap().value, frame("181#FEFFFFFF"));
}

#[test]
fn a_fastscan_finds_its_node_on_a_slow_bus_and_behind_a_busy_host() -> Result<(), Error> {
    let address = Some([0x1234, 0x56, 0x0001_0002, 1001].into());
    for wire in adapters(10_000) {
        let sim = bench(wire, &[255]);
        assert_eq!(sim.network().lss()?.fastscan(ms(5))?, address, "{wire:?}");
    }
    // Each answer in turn is late, by more than one question or by several.
    for (answer, delay) in (0..120).flat_map(|answer| [(answer, 30), (answer, 90)]) {
        let sim = bench(Wire::new(500_000), &[255]);
        sim.inject(
            Disturbance::delay(ms(delay))
                .with_id(0x7E4)
                .skipping(answer)
                .times(1),
        );
        let mut lss = sim.network().lss()?;
        assert_eq!(lss.fastscan(ms(25))?, address, "answer {answer}");
        assert_eq!(lss.node_id()?, None);
    }
    Ok(())
}
