//! A machine whose nodes are a durand device and the drive with bad habits. The simulator is only
//! the cable between them.

use std::process::Command;

use canopen_runtime::machine::{MachineError, NodeFault, Stop};
use canopen_runtime::motion::mm;
use canopen_runtime::transport;
use canopen_sim::{Bridge, Simulator};

use crate::PATIENCE;
use crate::program::{Program, output};

canopen_runtime::include_machine!(mixed);

const DRIVE: &str = "odd-drive/fake_drive.py";
const GAUGE: &str = "adapter/durand_node.py 5 500e3 30 silent";

fn python(script: &str) -> Command {
    let python = std::env::var("CANOPEN_PYTHON").expect("CANOPEN_PYTHON names a Python");
    let mut command = Command::new(python);
    command.arg("-B").args(script.split_whitespace());
    command
}

fn switch_on(cable: &Simulator, script: &str) -> (Program, Bridge) {
    let peer = Program::start(&mut python(script));
    let link = transport::open(&format!("slcan-tcp:127.0.0.1:{}@500k", peer.line()));
    (peer, cable.bridge(link.unwrap()).unwrap())
}

/// One number or word of what the drive says that its motor did.
fn motor(drive: &Program, key: &str) -> String {
    let summary = drive.ask("");
    let (_, rest) = summary.split_once(&format!("\"{key}\": ")).unwrap();
    rest.split([',', '}']).next().unwrap().into()
}

/// Runs cycles until the gauge has sent `level` back.
fn echo(machine: &mut mixed::Machine, level: u16) {
    let is_back = (0..100).any(|_| {
        let mut cycle = machine.next_cycle().unwrap();
        cycle.outputs.gauge.level = level;
        let gauge = cycle.inputs.gauge;
        (gauge.echo, gauge.trim, gauge.offset) == (Ok(level), Ok(-7), Ok(-5))
    });
    assert!(is_back);
}

fn next_stop(machine: &mut mixed::Machine) -> (&'static str, NodeFault) {
    match (0..200).find_map(|_| machine.next_cycle().err()) {
        Some(MachineError::Stopped(Stop::Node(node))) => (node.name, node.fault.unwrap()),
        other => panic!("{other:?}"),
    }
}

#[test]
#[ignore = "needs Python"]
fn the_drives_eds_is_the_one_that_it_prints() {
    let printed = output(&mut python(&format!("{DRIVE} --eds")));
    assert_eq!(printed, include_str!("../../odd-drive/fake_drive.eds"));
}

#[test]
#[ignore = "needs durand"]
fn it_boots_and_comes_back_after_each_node_has_lost_its_power() {
    for habits in [
        "needs_operational auto_ready ack=at_enable sdo_size=four",
        "pdo_owns=aborts homing_not_reached faulted operational",
    ] {
        let (cable, script) = (Simulator::new(), format!("{DRIVE} {habits}"));
        let (drive, gauge) = (switch_on(&cable, &script), switch_on(&cable, GAUGE));
        let mut machine = mixed::Machine::boot(&cable.real_time_network().unwrap()).unwrap();
        assert_eq!(motor(&drive.0, "torque"), "false");
        assert_eq!(gauge.0.ask("get 2000 2002 1017"), "3, -7, 400");
        echo(&mut machine, 0xBEEF);
        machine.enable_and_home().unwrap();
        machine.drive.move_to(mm(10.0)).unwrap().wait().unwrap();
        assert_eq!(motor(&drive.0, "shaft"), "4000", "{habits}");

        drop(gauge);
        assert_eq!(next_stop(&mut machine), ("gauge", NodeFault::Lost));
        let gauge = switch_on(&cable, GAUGE);
        machine.resume(PATIENCE).unwrap();
        assert_eq!(gauge.0.ask("get 2000 2002"), "3, -7");
        assert_eq!(motor(&drive.0, "torque"), "true");
        assert!(machine.drive.is_homed());
        echo(&mut machine, 77);

        drop(drive);
        assert_eq!(next_stop(&mut machine).0, "drive");
        let drive = switch_on(&cable, &script);
        machine.resume(PATIENCE).unwrap();
        assert_eq!(gauge.0.ask("get 2000"), "3");
        assert_eq!(
            ["torque", "top_speed"].map(|key| motor(&drive.0, key)),
            ["false", "0"]
        );
        assert!(!machine.drive.is_homed());
        machine.enable_and_home().unwrap();
        machine.drive.move_to(mm(2.0)).unwrap().wait().unwrap();
        assert_eq!(motor(&drive.0, "shaft"), "-4000", "{habits}");
        machine.shut_down().unwrap();
        assert_eq!(
            ["torque", "watchdog"].map(|key| motor(&drive.0, key)),
            ["false", "0"]
        );
    }
}
