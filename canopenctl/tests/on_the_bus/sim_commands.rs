//! The commands that `sim` takes while it runs.

use std::process::Stdio;

use crate::rig::{Ran, canopenctl, run};
use crate::running::Running;

const CELL: &str = "--machine ../examples/cell/cell.yaml";

struct Sim {
    running: Running,
    bus: String,
}

impl Sim {
    fn new(nodes: &str) -> Self {
        let mut command = canopenctl(&format!("sim {nodes} --listen 127.0.0.1:0"));
        command.stdin(Stdio::piped());
        let mut running = Running::new(command);
        let greeting = [(); 3].map(|()| running.line());
        let mut lines = greeting.iter();
        let address = lines.find_map(|line| line.strip_prefix("listening on "));
        let bus = format!("slcan-tcp:{}", address.unwrap());
        Self { running, bus }
    }

    #[track_caller]
    fn tell(&mut self, line: &str, answer: &str) {
        self.running.send(format!("{line}\n").as_bytes());
        self.running.wait_for(answer);
    }

    fn run(&self, line: &str) -> Ran {
        run(&format!("{line} --bus {} --timeout 20000", self.bus))
    }

    #[track_caller]
    fn get(&self, node: u8, entry: &str) -> i64 {
        let ran = self.run(&format!("read --node {node} --type {entry}"));
        ran.ok().stdout.trim().parse().unwrap()
    }

    #[track_caller]
    fn set(&self, node: u8, entry: &str, value: i64) {
        self.run(&format!("write --node {node} --type {entry} {value}"))
            .ok();
    }

    #[track_caller]
    fn is_silent(&self, node: u8) {
        let line = format!("read --node {node} --type u32 0x1000 --timeout 100");
        run(&format!("{line} --bus {}", self.bus)).exits(1);
    }

    fn is_in_fault(&self, node: u8) -> bool {
        self.get(node, "u16 0x6041") & 8 != 0
    }
}

#[test]
fn inputs_reach_the_bus_and_outputs_come_from_it() {
    let mut sim = Sim::new(CELL);
    sim.tell("set io door_closed off", "io.door_closed = 0");
    sim.tell("set door_closed on", "door_closed = 1");
    assert_eq!(sim.get(10, "u8 0x6000:1"), 1);
    // An entry sets the pins behind it, so a signal can still change one of them.
    sim.tell("set io 0x6000:1 0x82", "= 130");
    sim.tell("set io.start_button 0", "io.start_button = 0");
    assert_eq!(sim.get(10, "u8 0x6000:1"), 0x80);
    sim.tell("set belt.position 1234  # turns the shaft", "= 1234");
    assert_eq!(sim.get(32, "u32 0x6004"), 1234);
    sim.tell("set 10 'producer heartbeat time' \"2 s\"", "= 2000 ms");
    assert_eq!(sim.get(10, "u16 0x1017"), 2000);

    sim.tell("get gripper", "gripper = 0");
    sim.set(10, "u8 0x6200:1", 1);
    sim.tell("get gripper", "gripper = 1");
    sim.tell("get belt_motor", "belt_motor = 0");
    sim.tell("get io 0x6200:1", "(6200h:01) = 1");
    sim.tell(
        "nodes",
        "door_closed (in), start_button (in), gripper (out)",
    );
    sim.running.send(b"quit\n");
    sim.running.finish().ok();
}

#[test]
fn a_fault_lasts_until_it_is_cleared_and_reset() {
    let mut sim = Sim::new(CELL);
    let reset = |sim: &mut Sim| {
        sim.set(1, "u16 0x6040", 0);
        sim.set(1, "u16 0x6040", 0x80);
        sim.tell("wait 0.05", "waited");
    };
    sim.tell("fault x 0x3210", "x (node 1) has the fault 3210h");
    reset(&mut sim);
    assert!(sim.is_in_fault(1) && !sim.is_in_fault(2));
    sim.tell("clear 1", "the cause is gone");
    assert!(sim.is_in_fault(1));
    reset(&mut sim);
    assert!(!sim.is_in_fault(1));

    sim.tell("fault 10", "io (node 10) has the fault 1000h");
    sim.tell("clear io", "the fault is gone");
}

#[test]
fn a_power_cut_loses_settings_and_a_pulled_cable_does_not() {
    let mut sim = Sim::new("tmcm-1240@1");
    sim.set(1, "u16 0x1017", 5000);
    sim.tell("pull 1", "node 1 is off the bus");
    sim.is_silent(1);
    sim.tell("plug 1", "node 1 is on the bus");
    sim.tell("power 1 on", "node 1 has power");
    assert_eq!(sim.get(1, "u16 0x1017"), 5000);

    sim.tell("power 1 off", "node 1 has no power");
    sim.is_silent(1);
    sim.tell("fault 1", "error: node 1 has no power");
    sim.tell("power 1 on", "node 1 has power");
    assert_eq!(sim.get(1, "u16 0x1017"), 0);
}

#[test]
fn switches_show_in_the_drives_inputs() {
    let mut sim = Sim::new("tmcm-1240@1");
    let steps = [
        ("switch 1 positive on", "on beyond -1", 0b010),
        ("switch 1 negative on", "would overlap", 0b010),
        ("switch 1 positive 500", "on beyond 500", 0),
        ("switch 1.axis1 negative on", "on beyond 1", 0b001),
        ("switch 1 home on", "from -1000 to 1000", 0b101),
        ("switch 1 negative off", "is off", 0b100),
        ("switch 1 home 10..20", "from 10 to 20", 0),
    ];
    for (line, answer, inputs) in steps {
        sim.tell(line, answer);
        assert_eq!(sim.get(1, "u32 0x60FD") & 7, inputs, "{line}");
    }
}

#[test]
fn bad_lines_and_the_end_of_input_leave_it_running() {
    let mut sim = Sim::new(CELL);
    let lines = [
        ("explode", "`explode` is no command"),
        ("power x", "write `power NODE off|on`"),
        ("pull w", "`w` is none of z (node 3), x (node 1)"),
        ("set door 1", "io.door_closed"),
        ("set door_closed 2", "cannot be 2"),
        ("set door_closed ajar", "not on, off or a whole number"),
        ("set x statuswort 1", "did you mean"),
        ("set io 0x6000:1 256", "error: "),
        ("get 'io", "is not closed"),
        ("fault x 3210", "with its 0x"),
        ("fault x.axis2", "no axis `x.axis2`"),
        ("switch io home on", "io (node 10) is no drive"),
        ("wait -1", "seconds above 0"),
        (&"é".repeat(5000), "over 4096 bytes"),
        ("\u{FEFF}HELP\r", "pulls the bus cable"),
    ];
    for (line, answer) in lines {
        sim.tell(line, answer);
    }
    sim.running.send(b"\xFF\n\n# a comment\nset start_button 1");
    sim.running.wait_for("not text");
    sim.running.end_input();
    sim.running.wait_for("start_button = 1");
    assert_eq!(sim.get(10, "u8 0x6000:1"), 2);
}
