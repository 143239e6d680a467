//! A stop goes out, and what was stopped stays so.

use canopen_codegen::model::Quirk;
use canopen_commission::device_info;
use canopen_runtime::cia402::{Mode, State};
use canopen_runtime::motion::*;
use canopen_runtime::{NmtState, PdoId, Transmission, asynch};
use canopen_sim::{Disturbance, Simulator};

use crate::rig::*;

fn device_with_axes(count: u16) -> Rig {
    let description = crate::plain::with_axes(count);
    let info = device_info(&description);
    Rig::of(Simulator::new(), description.into(), info)
}

#[test]
fn all_eight_axes_of_a_device_stop_when_dropped_together() {
    let rig = device_with_axes(8);
    let mut axes = [0, 1, 2, 3, 4, 5, 6, 7].map(|number| rig.node.axis_at(number).unwrap());
    for axis in &mut axes {
        axis.enable().unwrap();
        axis.run_at(PROFILE).unwrap().wait().unwrap();
    }
    drop(axes);
    rig.network.sleep(ms(1000));
    let speeds: Vec<_> = rig.device.axes().iter().map(|m| m.velocity()).collect();
    assert_eq!(speeds, [0.0; 8]);
}

#[test]
fn the_stop_of_one_axis_does_not_fail_a_read_of_another() {
    let rig = device_with_axes(2);
    rig.network.block_on(async {
        let node = rig.node.as_async();
        let mut dropped = node.axis_at(0).await.unwrap();
        dropped.enable().await.unwrap();
        let mut other = node.axis_at(1).await.unwrap();
        let mut status = std::pin::pin!(other.status());
        assert!(!completes(status.as_mut(), 1).await);
        drop(dropped);
        status.await.unwrap();
    });
}

#[test]
fn a_quick_stop_does_not_wait_for_another_transfer() {
    let rig = Rig::new(ISV2);
    rig.network.block_on(async {
        let mut axis: asynch::Axis = rig.node.as_async().axis().await.unwrap();
        axis.enable().await.unwrap();
        axis.run_at(PROFILE).await.unwrap().wait().await.unwrap();
        rig.sim.inject(Disturbance::drop().with_id(0x581).times(1));
        let mut stuck = std::pin::pin!(rig.node.as_async().upload_as::<u32>((0x1000, 0)));
        assert!(!completes(stuck.as_mut(), 1).await);
        rig.network.as_async().sleep(ms(5)).await;
        let mut stop = std::pin::pin!(axis.quick_stop());
        assert!(!completes(stop.as_mut(), 1).await);
        rig.network.as_async().sleep(ms(10)).await;
        assert_ne!(rig.motor.state(), State::OperationEnabled);
    });
}

#[test]
fn a_stop_reaches_a_stopped_node() {
    let stops: [fn(Axis); 3] = [
        |mut axis| axis.disable().unwrap(),
        |mut axis| axis.quick_stop().unwrap(),
        drop,
    ];
    for stop in stops {
        for carrier in CARRIERS {
            let rig = Rig::new(ISV2);
            let mut axis = rig.enabled(carrier);
            axis.stop_node().unwrap();
            rig.network.sleep(ms(200));
            assert_eq!(rig.motor.state(), State::OperationEnabled);
            stop(axis);
            rig.network.sleep(ms(100));
            assert_eq!(rig.motor.state(), State::SwitchOnDisabled);
        }
    }
}

#[test]
fn no_waiting_pdo_takes_a_quick_stop_back() {
    let rig = Rig::new(PLAIN);
    let word = canopen_runtime::typed::Mapping::new(0x6040, 0, 16);
    let velocity = canopen_runtime::typed::Mapping::new(0x60FF, 0, 32);
    let status = canopen_runtime::typed::Mapping::new(0x6041, 0, 16);
    for (pdo, mapping) in [
        (PdoId::Receive(1), &[word][..]),
        (PdoId::Receive(2), &[word, velocity]),
        (PdoId::Transmit(1), &[status]),
    ] {
        rig.node
            .configure_pdo(pdo, mapping, Transmission::EverySync)
            .unwrap();
    }
    rig.network.start_sync(ms(10)).unwrap();
    rig.network.block_on(async {
        let mut axis = rig.node.as_async().axis().await.unwrap();
        axis.use_pdos().await.unwrap();
        axis.enable().await.unwrap();
        let mut stream = axis.stream_velocities().await.unwrap();
        assert!(!completes(stream.send(rpm(100.0)), 1).await);
        drop(stream);
        axis.detach();
    });
    rig.network.sleep(ms(500));
    assert_eq!(rig.motor.state(), State::QuickStopActive);
}

#[test]
fn a_halt_that_cannot_be_given_is_an_error() {
    let rig = Rig::new(ISV2);
    rig.node.axis().unwrap().halt().unwrap();
    let mut first = rig.enabled(Carrier::Sdo);
    first.run_at(PROFILE).unwrap().wait().unwrap();
    first.detach();
    let mut second = rig.node.axis().unwrap();
    assert!(matches!(cause(second.halt()), Cause::NotEnabled(_)));
}

/// The ACS manual's 15.1.1 says only that a new set-point may be needed after a halt.
#[test]
fn a_cancelled_move_is_gone_even_if_the_halt_kept_it() {
    for carrier in CARRIERS {
        let (description, info) = described(ACS);
        let mut keeps = (*description).clone();
        let quirks = &mut keeps.drive.as_mut().unwrap().quirks;
        quirks.retain(|&quirk| quirk != Quirk::HaltDropsSetPoint);
        let rig = Rig::of(Simulator::new(), keeps.into(), info);
        let mut axis = rig.enabled(carrier);
        let mut motion = axis.move_to(mm(90.0), PROFILE).unwrap();
        motion.watch(ms(200)).unwrap();
        motion.cancel().unwrap();
        rig.stays(|| axis.move_by(mm(0.0), PROFILE).unwrap().wait().unwrap());
    }
}

#[test]
fn the_electronic_axle_stops_while_pulses_go_on() {
    for carrier in CARRIERS {
        let rig = Rig::new(ESIMOT);
        let mut axis = rig.enabled(carrier);
        for step in 0..2000 {
            rig.after(ms(10 * step), |motor| motor.feed_pulses(100));
        }
        let mut following = axis.follow_pulses().unwrap();
        for stop in [Move::halt, Move::cancel] {
            following.resume().unwrap();
            let from = rig.motor.position();
            following.watch(ms(200)).unwrap();
            assert!(rig.motor.position() > from + 1000);
            let began = rig.network.now();
            stop(&mut following).unwrap();
            assert!(rig.network.now() - began < ms(1000));
            rig.stays(|| ());
        }
    }
}

#[test]
fn a_cancelled_torque_leaves_the_position_held() {
    let rig = Rig::new(ISV2);
    let mut axis = rig.enabled(Carrier::Sdo);
    let mut push = axis.apply_torque(percent(5.0), percent(50.0)).unwrap();
    push.wait().unwrap();
    push.cancel().unwrap();
    assert_eq!(rig.stays(|| rig.motor.mode()), Mode::ProfilePosition);
}

#[test]
fn an_enable_that_was_dropped_is_finished_by_the_next() {
    let completed = (1..200).find(|&polls| {
        let rig = Rig::new(ISV2);
        let mut first = rig.enabled(Carrier::Sdo);
        first.run_at(PROFILE).unwrap().wait().unwrap();
        first.detach();
        let completed = rig.network.block_on(async {
            let mut axis = rig.node.as_async().axis().await.unwrap();
            let completed = completes(axis.enable(), polls).await;
            axis.enable().await.unwrap();
            axis.detach();
            completed
        });
        rig.stays(|| completed)
    });
    assert!(completed > Some(3));
}

#[test]
fn an_axis_recovers_from_its_watchdog() {
    for carrier in CARRIERS {
        let rig = Rig::new(PLAIN);
        let mut axis = rig.enabled(carrier);
        axis.arm_watchdog(127, ms(90)).unwrap();
        for reaction in [1, 3] {
            rig.device.set((0x6007, 0), reaction).unwrap();
            rig.network.sleep(ms(100));
            let cut = rig.sim.inject(Disturbance::drop().with_id(0x77F));
            rig.network.sleep(ms(300));
            assert_eq!(rig.device.nmt_state(), NmtState::PreOperational);
            cut.remove();
            rig.network.sleep(ms(100));
            if reaction == 1 {
                axis.reset_fault().unwrap();
            }
            rig.stays(|| axis.enable().unwrap());
            assert_eq!(rig.motor.state(), State::OperationEnabled);
        }
    }
}
