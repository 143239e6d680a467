//! Virtual time, the log and injected faults.

use std::time::Duration;

use canopen_runtime::transport::SteppedBus;
use canopen_runtime::{BusError, Frame, Instant, NmtState};
use canopen_sim::{Disturbance, Simulator};

use crate::rig::{MODULE, Rig, frame, frames, ms};

const READ: &str = "601#40 0020 00 00000000";
const REPLY: &str = "581#4B 0020 00 90010000";

/// The numbers that arrive when 0 to 99 are sent, one every millisecond.
fn survivors(seed: u64, disturbance: Disturbance) -> Vec<u8> {
    let sim = Simulator::with_seed(seed);
    let (sender, receiver) = (sim.port(), sim.port());
    sim.inject(disturbance);
    for number in 0..100 {
        sender.send(Frame::standard(0x123, &[number]).unwrap());
        sim.advance(ms(1));
    }
    let arrived = receiver.collect(ms(1000));
    arrived.iter().map(|frame| frame.data()[0]).collect()
}

#[test]
fn time_passes_only_as_far_as_the_next_frame() {
    let rig = Rig::module();
    rig.port.send(frame(READ));
    assert_eq!(rig.port.receive(Duration::ZERO), None);
    assert_eq!(rig.port.receive(Duration::MAX), Some(frame(REPLY)));
    assert_eq!(rig.sim.now().since_start(), Duration::from_micros(200));
    assert_eq!(rig.port.receive(Duration::MAX), None);

    rig.sim.advance(Duration::from_secs(100 * 365 * 86_400));
    rig.sim.set_latency(ms(5));
    rig.port.send(frame(READ));
    assert_eq!(rig.port.collect(ms(9)), []);
    assert_eq!(rig.port.collect(ms(1)), frames(&[REPLY]));
}

#[test]
fn a_drive_at_rest_needs_no_cycles() {
    let rig = Rig::drive(1);
    rig.set_point(1000, 0);
    rig.sim.advance(Duration::from_secs(100 * 365 * 86_400));
    assert_eq!(rig.axis().position(), 1000);
}

#[test]
fn the_log_has_every_frame_with_its_sender() {
    let rig = Rig::module();
    rig.sim.inject(Disturbance::drop().sent_by_nodes());
    rig.play(READ);
    let log = rig.sim.take_log();
    let seen: Vec<_> = log.iter().map(|line| (line.node, line.dropped)).collect();
    assert_eq!(seen, [(Some(1), false), (None, false), (Some(1), true)]);
    assert!(
        log[2]
            .to_string()
            .ends_with("0.000100) sim 581#4B00200090010000")
    );
    assert_eq!(rig.sim.log(), []);
}

#[test]
fn a_disturbance_hits_only_what_it_is_narrowed_to() {
    let odd = Disturbance::drop().when(|frame| frame.data()[0] % 2 == 1);
    assert_eq!(
        survivors(0, odd.skipping(1).times(2))[..6],
        [0, 1, 2, 4, 6, 7]
    );
    assert_eq!(survivors(0, Disturbance::drop().with_id(0x124)).len(), 100);
    assert_eq!(survivors(0, Disturbance::drop().sent_by_host()), []);
    assert_eq!(
        survivors(0, Disturbance::duplicate().times(1))[..3],
        [0, 0, 1]
    );
}

#[test]
fn chance_follows_the_seed() {
    let run = |seed| survivors(seed, Disturbance::drop().with_probability(0.3));
    assert_eq!(run(1), run(1));
    assert_ne!(run(1), run(2));
    assert!((55..85).contains(&run(1).len()));
}

#[test]
fn a_delay_keeps_the_order_and_a_reorder_does_not() {
    let in_order: Vec<u8> = (0..100).collect();
    assert_eq!(survivors(0, Disturbance::delay_up_to(ms(20))), in_order);
    assert_eq!(survivors(0, Disturbance::delay(ms(20)).times(1)), in_order);
    let late = Disturbance::reorder(Duration::from_micros(2500)).times(1);
    assert_eq!(survivors(0, late)[..4], [1, 2, 0, 3]);
}

#[test]
fn duplicates_and_reorders_follow_the_seed() {
    let twice = |seed| survivors(seed, Disturbance::duplicate().with_probability(0.2));
    let mixed = |seed| survivors(seed, Disturbance::reorder(ms(3)).with_probability(0.2));
    assert_eq!((twice(1), mixed(1)), (twice(1), mixed(1)));
    assert!(twice(1) != twice(2) && mixed(1) != mixed(2));
    assert!(twice(1).len() > 100 && twice(1).is_sorted());
    assert!(mixed(1).len() == 100 && !mixed(1).is_sorted());
}

#[test]
fn an_injection_counts_and_can_be_removed() {
    let rig = Rig::module();
    let injection = rig.sim.inject(Disturbance::delay(ms(50)).with_id(0x581));
    rig.play(READ);
    assert_eq!(rig.port.collect(ms(50)), frames(&[REPLY]));
    injection.remove();
    assert_eq!(rig.send(READ), frames(&[REPLY]));
    assert_eq!(injection.hits(), 1);

    rig.sim.inject(Disturbance::drop());
    rig.sim.clear_disturbances();
    assert_eq!(rig.send(READ), frames(&[REPLY]));
}

#[test]
fn a_silent_node_runs_on_and_one_without_power_forgets() {
    let rig = Rig::module();
    rig.write(0x1017, 0, 10);
    rig.hear(0);
    rig.node.set_silent(true);
    rig.play("000#0101");
    assert_eq!(rig.hear(100), []);
    rig.node.set_silent(false);
    assert_eq!(rig.hear(10), frames(&["701#7F"]));

    rig.node.power_off();
    rig.play(READ);
    assert_eq!(
        (rig.hear(100), rig.node.nmt_state()),
        (vec![], NmtState::BootUp)
    );
    rig.node.reboot();
    assert_eq!(rig.hear(100), frames(&["701#00"]));
}

#[test]
fn a_scheduled_action_runs_in_the_middle_of_a_wait() {
    let rig = Rig::module();
    let node = rig.node.clone();
    rig.sim.after(ms(300), move || node.reboot());
    assert_eq!(rig.port.receive(ms(1000)), Some(frame("701#00")));
    assert_eq!(rig.sim.now().since_start().as_millis(), 300);
}

#[test]
fn nodes_hear_each_other() {
    let rig = Rig::module();
    let other = Rig {
        node: rig.sim.add(&*MODULE, 2).unwrap(),
        port: rig.sim.port(),
        sim: rig.sim.clone(),
    };
    other.write(0x1400, 1, 0x8000_0202);
    other.write(0x1400, 1, 0x181);
    rig.send("000#0100");
    rig.node.set((0x2002, 0), 1234).unwrap();
    rig.wait(1);
    assert_eq!(other.node.get((0x2000, 0)).unwrap(), 1234);
}

#[test]
fn a_port_that_is_not_read_loses_the_oldest_frames_and_says_so() {
    let sim = Simulator::new();
    let (sender, mut receiver) = (sim.port(), sim.port());
    for number in 0..16_390_u16 {
        sender.send(Frame::standard(0x123, &number.to_le_bytes()).unwrap());
    }
    sim.advance(ms(1));
    assert_eq!(
        receiver.receive_until(Instant::ZERO),
        Err(BusError::Overrun)
    );
    assert_eq!(
        receiver.receive_until(Instant::ZERO),
        Ok(Some(frame("123#0600")))
    );
}
