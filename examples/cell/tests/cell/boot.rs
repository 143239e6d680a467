use canopen_runtime::machine::{self, MachineError, NodeFault};
use canopen_runtime::{NmtState, cia402::State};
use canopen_sim::{Disturbance, Habit, Simulator};
use cell::cell::{Machine, devices};

use crate::{AXES, booted, changed, file, homed, ms, twin};

fn nmt_commands(twin: &Simulator, node: u8) -> Vec<u8> {
    let frames = twin.log().into_iter().map(|line| line.frame);
    let own = frames.filter(|frame| frame.id().raw() == 0 && frame.data()[1] == node);
    own.map(|frame| frame.data()[0]).collect()
}

#[test]
fn the_generated_plan_is_the_one_that_is_built_at_run_time() {
    use machine::Layout;
    assert_eq!(cell::cell::Layout::PLAN, file().load().unwrap().plan());
}

#[test]
fn a_boot_starts_every_node_with_heartbeats_both_ways_and_gives_no_torque() {
    let (twin, network, cell) = booted();
    network.sleep(ms(500));
    assert!(cell.status().all(|node| node.fault.is_none()));
    for node in twin.nodes() {
        assert_eq!(node.nmt_state(), NmtState::Operational);
        assert_eq!(node.get((0x1017, 0)).unwrap(), 50);
    }
    assert_eq!(
        twin.node_named("io").unwrap().get((0x1016, 1)).unwrap(),
        0x7F_0096
    );
    for axis in AXES.map(|name| twin.axis(name).unwrap()) {
        assert!(!axis.has_torque() && axis.torque_losses().is_empty());
        assert_eq!(axis.distance_travelled(), 0.0);
    }
    let steps = cell
        .nodes()
        .belt
        .read(devices::encoder::SINGLE_TURN_RESOLUTION);
    assert_eq!(steps.unwrap(), 4096);
}

#[test]
fn a_failed_boot_lists_every_node_and_writes_nothing_to_a_stranger() {
    let twin = twin();
    twin.node_named("x").unwrap().power_off();
    twin.node_named("belt").unwrap().power_off();
    twin.node_named("z")
        .unwrap()
        .set((0x1018, 2), 1270)
        .unwrap();
    twin.node_named("io")
        .unwrap()
        .add_habit(Habit::Locked((0x1017, 0).into()));
    let Err(MachineError::Boot(report)) = Machine::boot(&twin.network()) else {
        panic!("it booted");
    };
    let text = report.to_string();
    let starts = [
        "the machine has not booted:",
        "  z (node 3): it reports vendor 00000286h, product 000004F6h",
        "  x (node 1): it does not answer",
        "  y (node 2): in service",
        "  io (node 10): node 10: the write to 1017h:00 failed",
        "  belt (node 32, optional): it does not answer",
    ];
    assert_eq!(text.lines().count(), starts.len(), "{text}");
    for (line, start) in text.lines().zip(starts) {
        assert!(line.starts_with(start), "{text}");
    }
    let mut requests = twin
        .log()
        .into_iter()
        .filter(|line| line.frame.id().raw() == 0x603);
    assert!(requests.all(|line| line.frame.data()[0] == 0x40));
    assert!(
        nmt_commands(&twin, 3)
            .iter()
            .all(|&command| command == 0x80)
    );
}

#[test]
fn an_optional_node_does_not_hold_the_boot_up_and_joins_later() {
    let twin = twin();
    twin.node_named("belt").unwrap().power_off();
    let network = twin.network();
    let mut cell = Machine::boot(&network).unwrap();
    assert!(network.now().since_start() < ms(500));
    assert_eq!(cell.status().last().unwrap().fault, Some(NodeFault::Absent));
    let position = cell.next_cycle().unwrap().inputs.belt.position;
    assert_eq!(
        position.unwrap_err().to_string(),
        "belt.position is stale: its node is not in service"
    );

    twin.node_named("belt").unwrap().reboot();
    twin.set_input("position", 77).unwrap();
    assert!((0..20).any(|_| cell.next_cycle().unwrap().inputs.belt.position == Ok(77)));
}

#[test]
fn each_node_gets_the_reset_that_its_file_says_and_only_once() {
    for (reset, expected) in [
        ("node", &[0x81][..]),
        ("communication", &[0x82]),
        ("none", &[]),
    ] {
        let (twin, plan) = changed("id: 1,", &format!("id: 1, reset: {reset},"));
        let network = twin.network();
        let mut cell = machine::boot(&network, plan).unwrap();
        twin.node(1).unwrap().set_silent(true);
        network.sleep(ms(300));
        twin.node(1).unwrap().set_silent(false);
        cell.resume(ms(2000)).unwrap();
        let mut resets = nmt_commands(&twin, 1);
        resets.retain(|&command| command > 0x80);
        assert_eq!(resets, expected, "{reset}");
    }
}

#[test]
fn a_boot_gets_through_lost_frames_and_a_restart_half_way() {
    for skipped in (0..60).step_by(7) {
        let twin = twin();
        twin.inject(
            Disturbance::drop()
                .with_id(0x583)
                .skipping(skipped)
                .times(1),
        );
        let x = twin.node_named("x").unwrap();
        twin.after(ms(skipped * 2), move || x.reboot());
        let network = twin.network();
        let mut cell = Machine::boot(&network).unwrap();
        network.sleep(ms(300));
        cell.resume(ms(2000)).unwrap();
        assert!(cell.next_cycle().unwrap().inputs.x.position.is_ok());
    }
}

#[test]
fn a_node_that_takes_a_heartbeat_time_and_sends_none_is_named() {
    let twin = twin();
    twin.node(10)
        .unwrap()
        .add_habit(Habit::IgnoresWrites((0x1017, 0).into()));
    let error = Machine::boot(&twin.network()).unwrap_err().to_string();
    assert!(
        error.contains("io (node 10): it answers, but sends no heartbeat"),
        "{error}"
    );
}

#[test]
fn an_output_that_was_left_on_is_off_before_its_node_is_started() {
    let twin = twin();
    let io = twin.node_named("io").unwrap();
    let network = twin.network();
    network
        .node(10)
        .unwrap()
        .download_as((0x6200, 1), 0b111_u8)
        .unwrap();
    let mut cell = Machine::boot(&network).unwrap();
    let outputs = cell.next_cycle().unwrap().outputs.io;
    network.sleep(ms(30));
    // The gripper keeps its part, and a line that the file does not name stays as it is.
    assert_eq!((outputs.gripper, outputs.belt_motor), (true, false));
    assert_eq!(io.get((0x6200, 1)).unwrap(), 0b101);
}

#[test]
fn a_machine_that_is_dropped_stops_and_one_that_is_shut_down_leaves_no_fault() {
    let (twin, network, mut cell) = homed();
    let x = cell.x.clone();
    let ticket = x.move_to(canopen_runtime::motion::mm(200.0)).unwrap();
    cell.next_cycle().unwrap().outputs.io.belt_motor = true;
    network.sleep(ms(80));
    drop(cell);
    network.sleep(ms(5));
    assert_eq!(twin.output("belt_motor").unwrap(), 0);
    assert!(ticket.wait().is_err() && x.enable().is_err());
    network.sleep(ms(300));
    assert_eq!(twin.axis("x").unwrap().velocity(), 0.0);
    assert_eq!((network.sync_period(), network.heartbeat()), (None, None));

    let mut cell = Machine::boot(&network).unwrap();
    cell.enable_and_home().unwrap();
    cell.shut_down().unwrap();
    drop(cell);
    network.sleep(ms(1000));
    for axis in AXES.map(|name| twin.axis(name).unwrap()) {
        assert!(!axis.has_torque() && axis.state() != State::Fault);
    }
}

#[test]
fn a_second_machine_on_the_network_is_refused_and_disturbs_nothing() {
    let (twin, network, cell) = homed();
    let error = Machine::boot(&network).unwrap_err().to_string();
    assert!(error.contains("runs a machine already"), "{error}");
    network.sleep(ms(500));
    assert_eq!(cell.stopped(), None);
    assert!(twin.axis("z").unwrap().has_torque());
}

#[test]
fn a_machine_that_is_shut_down_does_not_resume_without_its_watchdogs() {
    let (_, _, mut cell) = homed();
    cell.shut_down().unwrap();
    let error = cell.resume(ms(1000)).unwrap_err().to_string();
    assert!(error.contains("shut down"), "{error}");
    assert!(cell.enable_and_home().is_err());
}

#[test]
fn a_node_that_is_switched_on_late_is_waited_for() {
    let twin = twin();
    let x = twin.node_named("x").unwrap();
    x.power_off();
    twin.after(ms(4000), move || x.reboot());
    let mut cell = Machine::boot(&twin.network()).unwrap();
    cell.enable_and_home().unwrap();
}

#[test]
fn on_a_slow_bus_one_node_returns_while_the_others_stay_in_service() {
    for bus in [
        "125, cycle: 20ms, heartbeat: 50ms",
        "50, cycle: 50ms, heartbeat: 100ms",
    ] {
        let (twin, plan) = changed("1000, cycle: 10ms, heartbeat: 50ms", bus);
        let network = twin.network();
        let mut cell = machine::boot(&network, plan).expect(bus);
        cell.enable_and_home().expect(bus);
        twin.node_named("x").unwrap().reboot();
        network.sleep(ms(500));
        for _ in 0..600 {
            if cell.resume(ms(100)).is_ok() {
                break;
            }
            let mut others = cell.status().filter(|node| node.name != "x");
            assert_eq!(others.find(|node| node.fault.is_some()), None, "{bus}");
        }
        assert!(twin.axis("z").unwrap().torque_losses().is_empty(), "{bus}");
        cell.enable_and_home().expect(bus);
    }
}

#[test]
fn a_machine_boots_and_recovers_at_10_kbit() {
    let io = "device: devices/io.yaml, inputs: {a: 0x6000:1}, outputs: {b: 0x6200:1}";
    let nodes = (1..=4).map(|id| format!("n{id}: {{id: {id}, {io}}}"));
    let text = format!(
        "{{version: 1, machine: slow, bus: {{bit_rate: 10, cycle: 100ms, heartbeat: 250ms}}, \
         nodes: {{{}}}}}",
        nodes.collect::<Vec<_>>().join(", ")
    );
    let loaded = file().load_text(text).unwrap();
    let twin = Simulator::from_machine(&loaded);
    let network = twin.network();
    let mut cell = machine::boot(&network, loaded.plan()).unwrap();
    twin.nodes().into_iter().for_each(|node| node.reboot());
    network.sleep(ms(500));
    cell.resume(ms(60_000)).unwrap();
    assert!((0..50).all(|_| cell.next_cycle().is_ok()));
}

#[test]
fn a_tpdo_on_every_nth_sync_or_on_a_timer_keeps_its_node_in_service_while_it_comes() {
    for keys in ["transmission: 50", "transmission: 254, event_timer: 500ms"] {
        let layout = format!("id: 32\n    tpdos: {{1: {{mapping: [0x6004], {keys}}}}}");
        let (twin, plan) = changed("id: 32", &layout);
        let network = twin.network();
        let cell = machine::boot(&network, plan).unwrap();
        let is_in_service = |_: &u32| {
            network.sleep(ms(100));
            cell.status().all(|node| node.fault.is_none())
        };
        assert_eq!((0..30).take_while(is_in_service).count(), 30, "{keys}");
        twin.inject(Disturbance::drop().with_id(0x1A0));
        assert!((0..30).take_while(is_in_service).count() < 26, "{keys}");
    }
}

#[test]
fn no_setting_moves_a_drive_that_still_has_torque() {
    let settings = [
        "{0x6060: 4}",
        "{0x6060: 3, 0x60FF: 9000}",
        "{0x6071: 300, 0x6060: 4}",
    ];
    for (settings, axis) in settings
        .into_iter()
        .flat_map(|it| [(it, ""), (it, "axis: {},")])
    {
        let text = format!(
            "{{version: 1, machine: m, bus: {{bit_rate: 1000}}, \
             nodes: {{x: {{id: 1, device: isv2-can, {axis} settings: [{settings}]}}}}}}"
        );
        let loaded = file().load_text(text).unwrap();
        let twin = Simulator::from_machine(&loaded);
        let (network, motor) = (twin.network(), twin.node(1).unwrap().axis(0).unwrap());
        let node = network.connect::<devices::isv2_can::Device>(1).unwrap();
        let mut left = node.axis().unwrap();
        left.enable().unwrap();
        left.detach();
        node.download_as((0x6071, 0), 200_i16).unwrap();

        let report = machine::configure(&network, loaded.plan()).unwrap();
        network.sleep(ms(500));
        let is_refused = matches!(report.nodes()[0].fault, Some(NodeFault::HasTorque(_)));
        assert_eq!(
            (report.is_ready(), is_refused),
            (!axis.is_empty(), axis.is_empty()),
            "{report}"
        );
        assert_eq!(
            (motor.distance_travelled(), motor.has_torque()),
            (0.0, true),
            "{settings}"
        );
    }
}
