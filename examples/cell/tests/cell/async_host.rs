//! The host for async CAN drivers.

use std::time::Duration;

use canopen_runtime::host::{AsyncController, AsyncHost};
use canopen_runtime::{BusError, Error, Frame, Instant};
use canopen_sim::Simulator;
use cell::cell::{AsyncMachine, Memory};

use crate::async_chip::{Chip, FRAME_TIME};
use crate::hosts::work;
use crate::{ms, twin};

type Host<'a> = AsyncHost<&'a Chip, 1, 1>;

const DEVICE_TYPE: (u16, u8) = (0x1000, 0);

fn alone() -> Chip {
    Chip::on(Simulator::new())
}

fn frame(id: u16) -> Frame {
    Frame::standard(id, &[]).unwrap()
}

fn at(time: Duration) -> Instant {
    Instant::from_start(time)
}

/// Reads from a node that is not there, while `error` comes after 5 ms.
fn read_during(error: BusError) -> (Error, Instant, u64) {
    let chip = &alone();
    let host = Host::new(chip);
    let node = host.network().node(1).unwrap();
    let read = host.run(async || (node.upload_as::<u32>(DEVICE_TYPE).await, chip.now()));
    let (read, ended) = chip.execute(read, async {
        chip.sleep_until(at(ms(5))).await;
        chip.received.borrow_mut().push_back(Err(error));
    });
    let errors = host.network().statistics().bus_errors;
    (read.unwrap_err(), ended, errors)
}

#[test]
fn a_machine_boots_recovers_and_moves() {
    let chip = Chip::on(twin());
    let host = AsyncHost::<_, 5, 24>::new(&chip);
    let (network, mut memory) = (host.network(), Memory::default());
    let memory = &mut memory;
    let program = host.run(async || {
        let memory = memory;
        let machine = AsyncMachine::run(&network, memory, async |cell, booted| {
            booted?;
            work(cell, &chip.twin).await
        });
        machine.await
    });
    assert_eq!(chip.execute(program, async {}), Ok(12.0));
    assert_eq!(network.statistics().unsent, 0);
}

#[test]
fn a_segmented_read_goes_through_between_syncs() {
    let chip = alone();
    let drive = chip.twin.add("tmcm-1240", 1).unwrap();
    let host = Host::new(&chip);
    let network = host.network();
    let program = host.run(async || {
        network.sleep(ms(1000)).await;
        network.start_sync(3 * FRAME_TIME)?;
        network.node(1)?.upload((0x1008, 0)).await
    });
    let name = chip.execute(program, async {}).unwrap();
    assert!(name.len() > 7);
    assert_eq!(name, drive.get_bytes((0x1008, 0)).unwrap());
}

#[test]
fn the_last_frames_leave_in_order_and_without_a_gap() {
    let chip = alone();
    let host = Host::new(&chip);
    let ids = [0x203, 0x202, 0x201, 0x080];
    let program = host.run(async || ids.map(|id| host.network().send(frame(id)).unwrap()));
    chip.execute(program, async {});
    let expected = (1..)
        .zip(ids)
        .map(|(n, id)| (frame(id), at(n * FRAME_TIME)));
    assert_eq!(chip.sent.take(), expected.collect::<Vec<_>>());
}

#[test]
fn another_task_wakes_the_host_which_otherwise_sleeps() {
    let chip = &alone();
    let host = Host::new(chip);
    let network = host.network();
    let program = host.run(async || chip.sleep_until(at(ms(60_000))).await);
    chip.execute(program, async {
        chip.sleep_until(at(ms(10))).await;
        network.sleep(ms(20)).await;
        chip.sleep_until(at(ms(40))).await;
        network.send(frame(0x201)).unwrap();
    });
    assert_eq!(chip.sent.take(), [(frame(0x201), at(ms(40) + FRAME_TIME))]);
    assert!(chip.polls.get() < 20, "{} polls", chip.polls.get());
}

#[test]
fn frames_that_a_cut_cable_held_back_never_leave() {
    for count in [1, 3] {
        let chip = alone();
        chip.cut_until.set(at(ms(1000)));
        let host = Host::new(&chip);
        let network = host.network();
        let program = host.run(async || {
            (0..count).for_each(|_| network.send(frame(0x201)).unwrap());
            let failure = network.next_sync(ms(2000)).await.unwrap_err();
            assert_eq!(failure, BusError::QueueFull.into());
            assert!((at(ms(250))..at(ms(320))).contains(&network.now()));
            network.sleep(ms(2000)).await;
            network.send_and_wait(frame(0x202)).await.unwrap();
            assert_eq!(chip.sent.borrow().len(), 1);
        });
        chip.execute(program, async {});
        assert_eq!(chip.sent.take()[0].0, frame(0x202));
        assert_eq!(network.statistics().unsent, count);
    }
}

#[test]
fn bus_off_withdraws_the_frame_in_the_mailbox() {
    let chip = &alone();
    chip.cut_until.set(at(ms(10)));
    let host = Host::new(chip);
    let program = host.run(async || {
        host.network().send(frame(0x201)).unwrap();
        chip.sleep_until(at(ms(5))).await;
        chip.received.borrow_mut().push_back(Err(BusError::BusOff));
        chip.sleep_until(at(ms(100))).await;
    });
    chip.execute(program, async {});
    assert_eq!(chip.sent.take(), []);
}

#[test]
fn an_outage_fails_a_call_at_once_and_an_error_frame_is_only_counted() {
    for outage in [BusError::BusOff, BusError::Disconnected] {
        assert_eq!(read_during(outage), (outage.into(), at(ms(5)), 1));
    }
    let (error, ended, errors) = read_during(BusError::ErrorFrame);
    assert!(matches!(error, Error::NoReply { .. }), "{error:?}");
    assert!(ended > at(ms(100)));
    assert_eq!(errors, 1);
}

#[test]
fn a_frame_that_the_driver_fails_to_send_is_not_repeated() {
    let cases = [
        (BusError::ErrorFrame, BusError::Refused),
        (BusError::BusOff, BusError::BusOff),
    ];
    for (cause, failure) in cases {
        let chip = alone();
        chip.next_send_fails.set(Some(cause));
        let host = Host::new(&chip);
        let program = host.run(async || host.network().send_and_wait(frame(0x201)).await);
        assert_eq!(chip.execute(program, async {}), Err(failure.into()));
        assert_eq!(chip.sent.take(), []);
    }
}

#[test]
fn a_burst_longer_than_a_queue_is_not_lost() {
    let chip = alone();
    let burst = (0x181..0x1A1).map(frame);
    let host = Host::new(&chip);
    let tap = host.network().tap().unwrap();
    chip.received.borrow_mut().extend(burst.clone().map(Ok));
    let program = host.run(async || {
        for expected in burst {
            let traffic = tap.next(ms(1)).await.unwrap().unwrap();
            assert_eq!(traffic.value.frame, expected);
        }
    });
    chip.execute(program, async {});
}
