use canopen_runtime::machine::{MachineError, Stop};
use canopen_runtime::motion::mm;
use canopen_sim::Disturbance;

use crate::{booted, homed, ms};

#[test]
fn all_inputs_of_a_cycle_answer_one_sync() {
    let (twin, _, mut cell) = booted();
    cell.next_cycle().unwrap();
    for step in 1..50_u32 {
        // Both change after this cycle's SYNC, so both show in the next cycle.
        twin.set_input("position", step).unwrap();
        twin.set_input("start_button", step % 2).unwrap();
        let cycle = cell.next_cycle().unwrap();
        let seen = (cycle.inputs.belt.position, cycle.inputs.io.start_button);
        assert_eq!(seen, (Ok(step), Ok(step % 2 == 1)));
        assert_eq!(cycle.missed(), 0);
    }
}

#[test]
fn the_outputs_of_a_cycle_act_at_the_next_sync() {
    let (twin, _, mut cell) = booted();
    for step in 0..20 {
        let mut cycle = cell.next_cycle().unwrap();
        assert_eq!(twin.output("belt_motor").unwrap(), step % 2);
        assert_eq!(cycle.outputs.io.belt_motor, step % 2 == 1);
        cycle.outputs.io.belt_motor ^= true;
    }
}

#[test]
fn a_frame_that_is_lost_or_late_is_stale_and_never_passes_for_the_next() {
    for disturbance in [Disturbance::drop(), Disturbance::reorder(ms(10))] {
        let (twin, _, mut cell) = booted();
        cell.next_cycle().unwrap();
        twin.inject(disturbance.with_id(0x1A0).times(1));
        let mut seen = Vec::new();
        for step in 1..=4_u32 {
            twin.set_input("position", step).unwrap();
            let cycle = cell.next_cycle().unwrap();
            assert_eq!((cycle.inputs.io.door_closed, cycle.missed()), (Ok(true), 0));
            seen.push(cycle.inputs.belt.position.ok());
        }
        assert!(
            matches!(seen[..], [None, None | Some(2), Some(3), Some(4)]),
            "{seen:?}"
        );
    }
}

#[test]
fn a_pulled_cable_makes_an_input_stale_in_the_very_next_cycle() {
    let (twin, _, mut cell) = booted();
    cell.next_cycle().unwrap();
    twin.node_named("io").unwrap().set_silent(true);
    let stale = cell
        .next_cycle()
        .unwrap()
        .inputs
        .io
        .door_closed
        .unwrap_err();
    assert_eq!(
        stale.to_string(),
        "io.door_closed is stale: its PDO did not come in time"
    );
}

#[test]
fn overruns_are_counted() {
    let (_, network, mut cell) = booted();
    for (work, missed) in [(0, 0), (3, 0), (12, 1), (35, 3), (0, 0)] {
        let cycle = cell.next_cycle().unwrap();
        network.sleep(ms(work));
        drop(cycle);
        assert_eq!(
            cell.next_cycle().unwrap().missed(),
            missed,
            "after {work} ms"
        );
    }
    assert_eq!((cell.counts().cycles, cell.counts().missed), (10, 4));
}

#[test]
fn a_hung_loop_stops_the_machine_and_its_heartbeat() {
    let (twin, network, mut cell) = homed();
    let mut cycle = cell.next_cycle().unwrap();
    cycle.outputs.io.belt_motor = true;
    cycle.x.move_to(mm(290.0)).unwrap();
    cycle.send().unwrap();
    network.sleep(ms(90));
    assert_eq!(
        (cell.stopped(), twin.output("belt_motor").unwrap()),
        (None, 1)
    );
    network.sleep(ms(50));
    assert_eq!(
        (twin.output("belt_motor").unwrap(), network.heartbeat()),
        (0, None)
    );
    network.sleep(ms(1000));
    assert_eq!(twin.axis("x").unwrap().velocity(), 0.0);
    assert_eq!(
        cell.next_cycle().unwrap_err(),
        MachineError::Stopped(Stop::Hung(ms(100)))
    );

    cell.resume(ms(2000)).unwrap();
    assert!(
        cell.next_cycle()
            .unwrap()
            .inputs
            .x
            .position
            .unwrap()
            .mm()
            .unwrap()
            < 50.0
    );
    cell.enable_and_home().unwrap();
    cell.x.move_to(mm(10.0)).unwrap().wait().unwrap();
}

#[test]
fn a_wait_on_the_machine_or_a_pause_that_is_announced_is_no_hang() {
    let (_, network, mut cell) = homed();
    cell.next_cycle().unwrap();
    cell.x.move_to(mm(100.0)).unwrap().wait().unwrap();
    cell.next_cycle().unwrap();
    cell.leave_cycle();
    network.sleep(ms(2000));
    assert_eq!(cell.next_cycle().unwrap().missed(), 0);
}

#[test]
fn a_write_that_cannot_go_out_is_an_error() {
    let (twin, network, mut cell) = booted();
    cell.stop();
    let mut cycle = cell.next_cycle().unwrap();
    assert_eq!(cycle.stopped(), Some(Stop::Asked));
    (cycle.outputs.io.belt_motor, cycle.outputs.io.gripper) = (true, true);
    assert_eq!(
        cycle.send().unwrap_err().to_string(),
        "io.belt_motor was not written: it keeps its safe state until the machine resumes"
    );
    cell.next_cycle().unwrap();
    assert_eq!(
        ["belt_motor", "gripper"].map(|name| twin.output(name).unwrap()),
        [0, 1]
    );

    cell.leave_cycle();
    twin.node_named("io").unwrap().power_off();
    network.sleep(ms(200));
    let mut cycle = cell.next_cycle().unwrap();
    assert!(!cycle.in_service.io);
    cycle.outputs.io.gripper = false;
    drop(cycle);
    assert_eq!(
        cell.next_cycle().unwrap_err().to_string(),
        "io.gripper was not written: its node is not in service"
    );
}

#[test]
fn a_cycle_that_panics_sends_nothing() {
    let (twin, network, mut cell) = booted();
    let panicked = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        let mut cycle = cell.next_cycle().unwrap();
        cycle.outputs.io.belt_motor = true;
        std::panic::resume_unwind(Box::new(()));
    }));
    network.sleep(ms(50));
    assert!(panicked.is_err());
    assert_eq!(twin.output("belt_motor").unwrap(), 0);
}

#[test]
fn frames_that_an_adapter_held_back_for_several_cycles_never_pass_for_fresh() {
    for delays in [&[21, 12, 3][..], &[21, 21, 12, 3], &[11, 11, 2]] {
        let (twin, _, mut cell) = booted();
        cell.next_cycle().unwrap();
        for (step, &delay) in (1..).zip(delays) {
            let late = Disturbance::reorder(ms(delay)).with_id(0x1A0);
            twin.inject(late.when(move |frame| frame.data().first() == Some(&step)));
        }
        for step in 1..=6_u32 {
            twin.set_input("position", step).unwrap();
            match cell.next_cycle().unwrap().inputs.belt.position {
                Ok(position) => assert_eq!(position, step, "{delays:?}"),
                Err(_) => assert!(step < 5, "{delays:?}"),
            }
        }
    }
}

#[test]
fn a_write_in_the_cycle_in_which_the_machine_stops_is_not_lost_silently() {
    for case in ["sent", "dropped", "resumed"] {
        let (twin, network, mut cell) = booted();
        let mut cycle = cell.next_cycle().unwrap();
        twin.node_named("x").unwrap().reboot();
        while cycle.stopped().is_none() {
            network.sleep(ms(1));
        }
        cycle.outputs.io.gripper = true;
        if case == "sent" {
            assert!(matches!(cycle.send(), Err(MachineError::Stopped(_))));
        } else {
            drop(cycle);
            if case == "resumed" {
                cell.resume(ms(2000)).unwrap();
            }
            assert!(cell.next_cycle().is_err(), "{case}");
        }
        assert!(!cell.next_cycle().unwrap().outputs.io.gripper, "{case}");
    }
}

#[test]
fn an_executor_that_hangs_while_the_program_awaits_its_cycle_stops_the_machine() {
    let twin = crate::twin();
    let network = twin.network();
    let booting = cell::cell::AsyncMachine::boot(network.as_async());
    let mut cell = network.block_on(booting).unwrap();
    let mut cycle = network.block_on(cell.next_cycle()).unwrap();
    cycle.outputs.io.belt_motor = true;
    drop(cycle);
    let next = std::pin::pin!(cell.next_cycle());
    let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    assert!(next.poll(&mut context).is_pending());
    network.sleep(ms(160));
    assert_eq!(twin.output("belt_motor").unwrap(), 0);
}
