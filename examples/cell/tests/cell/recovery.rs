use std::sync::{Arc, Mutex};

use canopen_runtime::machine::{self, MachineError, NodeFault, Stop};
use canopen_runtime::motion::{Cause, mm};
use canopen_runtime::transport::{Pacing, SteppedBus};
use canopen_runtime::{BusError, Frame, Instant, Network, NmtCommand, PdoId};
use canopen_sim::{Disturbance, Habit, Port, Simulator};
use cell::cell::Machine;

use crate::{AXES, booted, changed, file, homed, ms, twin};

fn fault_that_stopped(cell: &Machine) -> (&'static str, NodeFault) {
    match cell.stopped() {
        Some(Stop::Node(node)) => (node.name, node.fault.unwrap()),
        other => panic!("{other:?}"),
    }
}

#[test]
fn an_emergency_stop_cuts_all_drives_and_nothing_moves_until_the_program_says_so() {
    let (twin, network, mut cell) = homed();
    let x = cell.x.clone();
    x.move_to(mm(200.0)).unwrap();
    network.sleep(ms(200));
    let drives = AXES.map(|name| twin.axis(name).unwrap());
    drives.iter().for_each(|drive| drive.node().power_off());
    network.sleep(ms(1000));
    assert!(matches!(cell.resume(ms(100)), Err(MachineError::NotReady(node)) if node.name == "z"));

    let travelled = drives.each_ref().map(|drive| drive.distance_travelled());
    drives.iter().for_each(|drive| drive.node().reboot());
    network.sleep(ms(1000));
    assert!(cell.status().all(|node| node.fault.is_none()));
    let _ = x.check();
    assert_eq!(x.enable().unwrap_err().cause, Cause::MachineStopped);
    cell.resume(ms(0)).unwrap();
    network.sleep(ms(1000));
    assert!(drives.iter().all(|drive| !drive.has_torque()));
    assert_eq!(
        drives.each_ref().map(|drive| drive.distance_travelled()),
        travelled
    );

    x.enable().unwrap().wait().unwrap();
    assert!(!x.is_homed());
    assert_eq!(
        x.move_to(mm(10.0))
            .and_then(|ticket| ticket.wait())
            .unwrap_err()
            .cause,
        Cause::NotHomed
    );
    cell.enable_and_home().unwrap();
    x.move_to(mm(10.0)).unwrap().wait().unwrap();
}

#[test]
fn losing_a_needed_node_brakes_the_others_with_their_torque_and_makes_the_outputs_safe() {
    let (twin, network, mut cell) = homed();
    let mut cycle = cell.next_cycle().unwrap();
    (cycle.outputs.io.belt_motor, cycle.outputs.io.gripper) = (true, true);
    let ticket = cycle.x.move_to(mm(290.0)).unwrap();
    drop(cycle);
    let z = twin.node_named("z").unwrap();
    twin.after(ms(200), move || z.power_off());
    assert_eq!(ticket.wait().unwrap_err().cause, Cause::MachineStopped);
    network.sleep(ms(300));
    let x = twin.axis("x").unwrap();
    assert!(x.has_torque() && x.velocity() == 0.0);
    assert_eq!(
        ["belt_motor", "gripper"].map(|name| twin.output(name).unwrap()),
        [0, 1]
    );
    assert_eq!(fault_that_stopped(&cell), ("z", NodeFault::Lost));
    assert!(matches!(cell.next_cycle(), Err(MachineError::Stopped(_))));
    assert_eq!(cell.next_cycle().unwrap().inputs.io.door_closed, Ok(true));
}

#[test]
fn losing_an_optional_node_stops_nothing() {
    let (twin, network, cell) = homed();
    twin.node_named("belt").unwrap().power_off();
    cell.x.move_to(mm(100.0)).unwrap().wait().unwrap();
    network.sleep(ms(200));
    assert_eq!(cell.stopped(), None);
}

#[test]
fn a_home_is_kept_over_a_pulled_cable_only_if_the_drive_has_not_restarted() {
    for (restarts, stores, keeps) in [
        (false, false, true),
        (true, false, false),
        (true, true, false),
    ] {
        let (twin, network, mut cell) = homed();
        if stores {
            cell.y.disable().unwrap().wait().unwrap();
            cell.nodes().y.store().unwrap();
        }
        let y = twin.node_named("y").unwrap();
        y.set_silent(true);
        if restarts {
            y.reboot();
        }
        network.sleep(ms(400));
        y.set_silent(false);
        cell.resume(ms(2000)).unwrap();
        assert_eq!((cell.y.is_homed(), cell.x.is_homed()), (keeps, true));
    }
}

#[test]
fn an_output_that_keeps_its_value_does_not_come_back_on_after_a_restart() {
    let (twin, network, mut cell) = booted();
    cell.next_cycle().unwrap().outputs.io.gripper = true;
    cell.leave_cycle();
    network.sleep(ms(50));
    twin.node_named("io").unwrap().reboot();
    network.sleep(ms(500));
    cell.resume(ms(0)).unwrap();
    assert!(!cell.next_cycle().unwrap().outputs.io.gripper);
    assert_eq!(twin.output("gripper").unwrap(), 0);
}

#[test]
fn settings_come_back_after_a_restart_and_are_not_repeated_after_a_pulled_cable() {
    let text = std::fs::read_to_string("cell.yaml").unwrap();
    let loaded = file()
        .load_text(text + "    settings: {preset_value: 1000}\n")
        .unwrap();
    let twin = Simulator::from_machine(&loaded);
    let (network, belt) = (twin.network(), twin.node_named("belt").unwrap());
    let _cell = machine::boot(&network, loaded.plan()).unwrap();
    let encoder = belt.encoder().unwrap();
    encoder.turn(1.0);
    belt.set_silent(true);
    network.sleep(ms(500));
    belt.set_silent(false);
    network.sleep(ms(1000));
    assert_eq!(encoder.position(), 5096);
    belt.reboot();
    network.sleep(ms(500));
    assert_eq!(encoder.position(), 1000);
}

#[test]
fn a_node_that_leaves_operational_or_whose_pdo_fails_is_configured_again() {
    let expected: [fn(&NodeFault) -> bool; 3] = [
        |fault| matches!(fault, NodeFault::NotOperational(_)),
        |fault| *fault == NodeFault::NoPdo(PdoId::Transmit(1)),
        |fault| fault.to_string().contains("RPDO 1 was remapped"),
    ];
    for (case, is_expected) in expected.into_iter().enumerate() {
        let (twin, network, mut cell) = booted();
        network.sleep(ms(100));
        match case {
            0 => cell.nodes().io.nmt(NmtCommand::Stop).unwrap(),
            1 => drop(twin.inject(Disturbance::drop().with_id(0x18A).times(30))),
            _ => cell.nodes().io.disable_pdo(PdoId::Receive(1)).unwrap(),
        }
        network.sleep(ms(250));
        let (name, fault) = fault_that_stopped(&cell);
        assert!(name == "io" && is_expected(&fault), "{name}: {fault}");
        cell.resume(ms(3000)).unwrap();
        cell.next_cycle().unwrap().outputs.io.gripper = true;
        network.sleep(ms(30));
        assert_eq!(twin.output("gripper").unwrap(), 1);
    }
}

#[test]
fn a_node_that_keeps_refusing_is_left_alone_until_the_program_resumes() {
    let (twin, network, mut cell) = booted();
    let io = twin.node_named("io").unwrap();
    io.add_habit(Habit::Locked((0x1017, 0).into()));
    io.reboot();
    network.sleep(ms(2000));
    twin.take_log();
    network.sleep(ms(2000));
    assert!(twin.log().iter().all(|line| line.frame.id().raw() != 0x60A));
    io.clear_habits();
    cell.resume(ms(1000)).unwrap();
}

#[test]
fn nodes_that_are_guarded_or_only_asked_are_lost_and_found_too() {
    for keys in ["guarding: {time: 50ms, factor: 3}", "heartbeat: none"] {
        let text = std::fs::read_to_string("cell.yaml").unwrap();
        let loaded = file()
            .load_text(text.replace("id: 3\n", &format!("id: 3\n    {keys}\n")))
            .unwrap();
        let twin = Simulator::from_machine(&loaded);
        let (network, z) = (twin.network(), twin.node_named("z").unwrap());
        let mut cell = machine::boot(&network, loaded.plan()).unwrap();
        network.sleep(ms(2000));
        assert_eq!(cell.stopped(), None, "{keys}");
        z.power_off();
        network.sleep(ms(1000));
        assert!(
            matches!(cell.stopped(), Some(Stop::Node(node)) if node.name == "z"),
            "{keys}"
        );
        z.reboot();
        cell.resume(ms(2000)).unwrap();
        cell.enable_and_home().unwrap();
    }
}

/// A controller that can be put out of action.
struct Failing(Port, Arc<Mutex<Option<BusError>>>);

impl SteppedBus for Failing {
    fn now(&self) -> Instant {
        SteppedBus::now(&self.0)
    }

    fn send(&mut self, frame: &Frame) -> Result<(), BusError> {
        let failure = *self.1.lock().unwrap();
        failure.map_or_else(|| SteppedBus::send(&mut self.0, frame), Err)
    }

    fn receive_until(&mut self, deadline: Instant) -> Result<Option<Frame>, BusError> {
        loop {
            let frame = self.0.receive_until(deadline)?;
            if frame.is_none() || self.1.lock().unwrap().is_none() {
                return Ok(frame);
            }
        }
    }

    fn pacing(&self) -> Pacing {
        self.0.pacing()
    }
}

#[test]
fn the_machine_comes_back_after_bus_off() {
    for error in [BusError::BusOff, BusError::Down, BusError::QueueFull] {
        let (twin, failure) = (twin(), Arc::default());
        let network = Network::stepped(Failing(twin.port(), Arc::clone(&failure)));
        let mut cell = Machine::boot(&network).unwrap();
        cell.enable_and_home().unwrap();
        cell.next_cycle().unwrap().outputs.io.belt_motor = true;
        let ticket = cell.x.move_to(mm(290.0)).unwrap();
        ticket.wait_for(ms(200)).unwrap();

        *failure.lock().unwrap() = Some(error);
        assert!(ticket.wait().is_err());
        network.sleep(ms(1000));
        assert!(matches!(cell.next_cycle(), Err(MachineError::Stopped(_))));
        assert!(
            matches!(cell.next_cycle(), Err(MachineError::Network(_))),
            "{error:?}"
        );
        let x = twin.axis("x").unwrap();
        assert_eq!((x.velocity(), twin.output("belt_motor").unwrap()), (0.0, 0));

        let travelled = x.distance_travelled();
        *failure.lock().unwrap() = None;
        cell.resume(ms(3000)).unwrap();
        network.sleep(ms(50));
        assert_eq!(
            (x.distance_travelled(), twin.output("belt_motor").unwrap()),
            (travelled, 0)
        );
        cell.enable_and_home().unwrap();
        cell.x.move_to(mm(10.0)).unwrap().wait().unwrap();
    }
}

#[test]
fn a_stop_in_the_middle_of_enabling_leaves_a_held_load_held() {
    for delay in (0..120).step_by(3) {
        let (twin, network, mut cell) = homed();
        // The node is set up again while its drive has torque.
        twin.inject(Disturbance::drop().with_id(0x702).times(3));
        network.sleep(ms(200));
        assert_eq!(fault_that_stopped(&cell), ("y", NodeFault::Lost));
        cell.resume(ms(2000)).unwrap();
        assert!(twin.axis("y").unwrap().has_torque() && cell.y.is_homed());
        cell.y.check().ok();
        cell.y.enable().unwrap();
        network.sleep(ms(delay));
        cell.stop();
        network.sleep(ms(300));
        assert!(twin.axis("y").unwrap().has_torque(), "after {delay} ms");
    }
}

#[test]
fn a_home_stays_lost_if_the_first_try_after_a_restart_fails() {
    let (twin, network, mut cell) = homed();
    let missing = twin.inject(Disturbance::drop().with_id(0x182));
    twin.node_named("y").unwrap().reboot();
    network.sleep(ms(2000));
    missing.remove();
    cell.resume(ms(5000)).unwrap();
    assert_eq!((cell.y.is_homed(), cell.x.is_homed()), (false, true));
}

#[test]
fn a_gripper_whose_entry_cannot_be_read_keeps_its_part_over_a_pulled_cable() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/write-only-io.yaml");
    let text = std::fs::read_to_string("devices/io.yaml").unwrap();
    let entry = "0x6200: {subs: [1], entries: {1: {access: wo}}}";
    std::fs::write(path, text.replace("0x6200: {subs: [1]}", entry)).unwrap();
    let (twin, _) = changed("devices/io.yaml", path);
    let (network, io) = (twin.network(), twin.node_named("io").unwrap());
    let mut cell = Machine::boot(&network).unwrap();
    cell.next_cycle().unwrap().outputs.io.gripper = true;
    cell.leave_cycle();
    for (restarts, gripper) in [(false, 1), (true, 0)] {
        network.sleep(ms(50));
        io.set_silent(true);
        if restarts {
            io.reboot();
        }
        network.sleep(ms(400));
        io.set_silent(false);
        cell.resume(ms(2000)).unwrap();
        network.sleep(ms(50));
        assert_eq!(twin.output("gripper").unwrap(), gripper);
    }
}

#[test]
fn after_an_outage_too_short_for_the_watchdogs_the_stop_reaches_the_nodes_soon() {
    let (twin, failure) = (twin(), Arc::default());
    let network = Network::stepped(Failing(twin.port(), Arc::clone(&failure)));
    let mut cell = Machine::boot(&network).unwrap();
    cell.enable_and_home().unwrap();
    cell.next_cycle().unwrap().outputs.io.belt_motor = true;
    let ticket = cell.x.move_to(mm(290.0)).unwrap();
    ticket.wait_for(ms(200)).unwrap();
    *failure.lock().unwrap() = Some(BusError::BusOff);
    network.sleep(ms(20));
    *failure.lock().unwrap() = None;
    assert!(cell.stopped().is_some());
    let x = twin.axis("x").unwrap();
    let speed = x.velocity();
    network.sleep(ms(70));
    assert_eq!(twin.output("belt_motor").unwrap(), 0);
    network.sleep(ms(150));
    assert!(x.velocity() < speed);
}

#[test]
fn a_stop_that_a_short_bus_off_swallows_is_sent_once_the_bus_is_back() {
    let (twin, failure) = (twin(), Arc::default());
    let network = Network::stepped(Failing(twin.port(), Arc::clone(&failure)));
    let mut cell = Machine::boot(&network).unwrap();
    cell.enable_and_home().unwrap();
    cell.x
        .move_to(mm(290.0))
        .unwrap()
        .wait_for(ms(300))
        .unwrap();
    let x = twin.axis("x").unwrap();
    let full_speed = x.velocity();
    *failure.lock().unwrap() = Some(BusError::BusOff);
    network.sleep(ms(20));
    *failure.lock().unwrap() = None;
    assert_eq!(x.velocity(), full_speed);
    network.sleep(ms(25));
    assert!(
        x.velocity() < 0.95 * full_speed,
        "{} of {full_speed}",
        x.velocity()
    );
    cell.resume(ms(2000)).unwrap();
    cell.enable_and_home().unwrap();
}
