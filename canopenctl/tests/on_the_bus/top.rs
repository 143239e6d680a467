//! `top` on a real pseudo-terminal, judged on the simulator's motor.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::process::{Child, ExitStatus};
use std::thread::sleep;
use std::time::{Duration, Instant};

use canopen_runtime::cia402::State;
use canopen_sim::{Server, SimAxis, Simulator};
use rustix::process::{Pid, Signal, kill_process};

use crate::pty;
use crate::rig::{canopenctl, run};

const PATIENCE: Duration = Duration::from_secs(60);
const RIGHT: &str = "\x1b[C";

struct Top {
    child: Child,
    /// The user's end, until it is closed.
    master: Option<File>,
    slave: OwnedFd,
    output: Vec<u8>,
}

impl Top {
    fn start(line: &str) -> Self {
        let (child, master, slave) = pty::spawn(canopenctl(&format!("top {line}")));
        let mut top = Self {
            child,
            master: Some(master),
            slave,
            output: Vec::new(),
        };
        top.until("the first screen", "", |top| top.has_shown("LISTENING"));
        top
    }

    fn press(&mut self, keys: &str) {
        if let Some(master) = &mut self.master {
            master.write_all(keys.as_bytes()).unwrap();
            // It ends with the error that nothing more is there.
            master.read_to_end(&mut self.output).ok();
        }
    }

    fn has_shown(&self, text: &str) -> bool {
        String::from_utf8_lossy(&self.output).contains(text)
    }

    /// Holds `key` down until `is_done`.
    #[track_caller]
    fn until(&mut self, what: &str, key: &str, mut is_done: impl FnMut(&mut Self) -> bool) {
        let end = Instant::now() + PATIENCE;
        while !is_done(self) {
            assert!(
                Instant::now() < end,
                "waited for {what}:\n{:?}",
                String::from_utf8_lossy(&self.output)
            );
            self.press(key);
            sleep(Duration::from_millis(30));
        }
    }

    fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    fn finish(&mut self, key: &str) -> ExitStatus {
        self.until("the end", key, |top| {
            top.child.try_wait().unwrap().is_some()
        });
        self.press("");
        self.child.wait().unwrap()
    }

    fn is_restored(&self) -> bool {
        pty::is_cooked(&self.slave) && self.has_shown(pty::LEAVE_SCREEN)
    }
}

impl Drop for Top {
    fn drop(&mut self) {
        if self.child.kill().is_ok() {
            self.child.wait().ok();
        }
    }
}

/// `top` in the middle of a jog, on a bus that outlives it.
fn jogging() -> (Top, SimAxis, Server) {
    let sim: Simulator = "isv2-can@1".parse().unwrap();
    let (server, axis) = (
        sim.listen("127.0.0.1:0").unwrap(),
        sim.node(1).unwrap().axis(0).unwrap(),
    );
    let bus = server.bus_name();
    let mut top = Top::start(&format!(
        "--bus {bus} --node 1 --device isv2-can --timeout 20000"
    ));
    top.until("a second of listening", "3", |top| top.has_shown("kbit/s"));
    assert!(
        sim.log()
            .iter()
            .all(|logged| logged.frame.id().raw() == 0x701)
    );
    assert!(!top.is_restored());

    top.press("Aye");
    top.until("the torque", "", |_| axis.has_torque());
    let give_up = Instant::now() + PATIENCE;
    // A loaded machine may heap the keys up, and then they must be released.
    while axis.velocity() == 0.0 {
        sleep(Duration::from_millis(800));
        let end = Instant::now() + Duration::from_secs(3);
        top.until("motion", RIGHT, |_| {
            axis.velocity() > 0.0 || Instant::now() > end
        });
        assert!(axis.has_torque() && Instant::now() < give_up);
    }
    (top, axis, server)
}

fn assert_stands_and_holds(axis: &SimAxis) {
    assert_eq!(
        (axis.velocity(), axis.state()),
        (0.0, State::OperationEnabled)
    );
    assert_eq!(axis.node().get((0x1016, 1)).unwrap(), 0);
}

#[test]
fn killed_during_a_jog_the_axis_stops() {
    let (mut top, axis, _server) = jogging();
    top.signal(Signal::KILL);
    let killed_at = axis.position();
    top.finish("");
    top.until("the drive's watchdog", "", |_| {
        axis.state() != State::OperationEnabled
    });
    top.until("the standstill", "", |_| axis.velocity() == 0.0);
    // The last target is 2500 counts ahead: a quarter of a second at 30 rpm, and the braking.
    assert!(axis.position() - killed_at < 3000);
}

#[test]
fn a_signal_during_a_jog_stops_the_axis_and_restores_the_terminal() {
    for signal in [Signal::HUP, Signal::TERM] {
        let (mut top, axis, _server) = jogging();
        top.signal(signal);
        assert!(top.finish(RIGHT).success());
        assert_stands_and_holds(&axis);
        assert!(top.is_restored() && top.has_shown("still holds"));
    }
}

#[test]
fn quitting_during_a_jog_stops_the_axis_and_restores_the_terminal() {
    let (mut top, axis, _server) = jogging();
    top.press("\x03");
    assert!(top.finish("").success());
    assert_stands_and_holds(&axis);
    assert!(top.is_restored());
}

/// It is not the controlling terminal, so no SIGHUP tells of it.
#[test]
fn a_terminal_that_is_closed_during_a_jog_stops_the_axis() {
    let (mut top, axis, _server) = jogging();
    top.master = None;
    assert_eq!(top.finish("").code(), Some(1));
    assert_stands_and_holds(&axis);
}

#[test]
fn one_command_shows_a_simulated_machine_alive() {
    let cell = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/cell/cell.yaml");
    for line in [
        &format!("--machine '{cell}' --bus sim"),
        "--bus sim:tmcm-1240@1",
    ] {
        let mut top = Top::start(line);
        top.until("a heartbeat", "", |top| top.has_shown("operational"));
        top.press("q");
        assert!(top.finish("").success() && top.is_restored());
    }
}

#[test]
fn a_wrong_call_is_refused_before_the_screen_is_taken() {
    run("top --bus sim:tmcm-1240@1")
        .exits(2)
        .says("top needs a terminal");
    run("top --bus sim:tmcm-1240@1 --mm-per-rev 5")
        .exits(2)
        .says("name it with --node");
    run("top --bus sim:tmcm-1240@1 --node 1 --device none.eds")
        .exits(1)
        .says("none.eds");
}
