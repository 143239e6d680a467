//! The axis of a machine, whose commands return at once.

mod commands;
mod cycle;
mod equipment;
mod service;

use std::collections::BTreeMap;
use std::sync::Mutex;

use canopen_codegen::machine::MachineFile;
use canopen_runtime::cia402::Mode;
use canopen_runtime::machine::plan::Plan;
use canopen_runtime::machine::{Axis, Blocking, Machine, Unnamed, boot};
use canopen_runtime::motion::revolutions;

use crate::rig::*;

fn load_plan(folder: &std::path::Path, text: &str) -> &'static Plan {
    let file = MachineFile::new(folder.join("cell.yaml"));
    let loaded = file.bundled(canopen_devices::DESCRIPTIONS).load_text(text);
    loaded.unwrap_or_else(|error| panic!("{error}")).plan()
}

/// The plan of a machine with one drive. `keys` are further lines of its axis.
fn plan(name: &str, cycle: u64, keys: &str) -> &'static Plan {
    static PLANS: Mutex<BTreeMap<String, &'static Plan>> = Mutex::new(BTreeMap::new());
    let modes = [
        (Mode::ProfileVelocity, ", pv"),
        (Mode::CyclicPosition, ", csp"),
        (Mode::CyclicVelocity, ", csv"),
        (Mode::InterpolatedPosition, ", ip"),
    ];
    let has = described(name).1.axes[0].modes;
    let modes = modes.iter().filter(|mode| has.contains(&mode.0));
    let modes: String = modes.map(|mode| mode.1).collect();
    let device = if name == PLAIN { "plain.eds" } else { name };
    let text = format!(
        "version: 1
machine: cell
bus: {{bit_rate: 1000, cycle: {cycle}ms, hang_timeout: 60s}}
nodes:
  x:
    id: 1
    device: {device}
    identity: any
    axis:
      mm_per_revolution: 10
      max_velocity: 300rpm
      max_acceleration: 3000rpm/s
      modes: [pp{modes}]
      {keys}
"
    );
    let load = |text: &String| {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("plain.eds"), described(PLAIN).0.to_eds()).unwrap();
        load_plan(folder.path(), text)
    };
    let mut plans = PLANS.lock().unwrap_or_else(|poison| poison.into_inner());
    plans.entry(text).or_insert_with_key(load)
}

pub const TRAVEL: &str = "travel: [-1rev, 10rev]";
const HOMES: &str = "travel: [-1rev, 10rev]\n      homing: {method: here}";

/// A booted machine with one axis.
pub struct Cell {
    pub machine: Machine<Unnamed, Blocking>,
    pub rig: Rig,
    pub x: Axis,
    /// The counts in a revolution, or 0 on an inverter.
    pub turn: i64,
}

impl Cell {
    /// With a cycle of `cycle` ms.
    pub fn on(rig: Rig, name: &str, cycle: u64, keys: &str) -> Self {
        Self::booted(rig, plan(name, cycle, keys))
    }

    fn booted(rig: Rig, plan: &'static Plan) -> Self {
        rig.motor.set_limit_switches(-(1 << 40)..=1 << 40);
        let machine = boot(&rig.network, plan).unwrap();
        let x = machine.axis("x").unwrap();
        let turn = x.scale().unwrap().position(revolutions(1.0)).unwrap_or(0);
        Self {
            machine,
            rig,
            x,
            turn,
        }
    }

    fn of(name: &str, keys: &str) -> Self {
        Self::on(Rig::new(name), name, 5, keys)
    }

    fn enabled(name: &str) -> Self {
        let cell = Self::of(name, TRAVEL);
        cell.x.enable().unwrap().wait().unwrap();
        cell
    }

    fn next_cycle(&mut self) {
        self.machine.next_cycle().unwrap();
    }

    pub fn sleep(&mut self, millis: u64) {
        self.rig.network.sleep(ms(millis));
    }

    fn resume(&mut self) {
        self.machine.resume(ms(5000)).unwrap();
    }
}

/// Runs `test` on an enabled axis of each drive that has `mode`.
fn on_each(mode: Mode, test: impl Fn(Cell)) {
    let has_mode = |name: &&str| described(name).1.axes[0].modes.contains(&mode);
    let names: Vec<_> = DRIVES.into_iter().filter(has_mode).collect();
    assert!(!names.is_empty());
    for name in names {
        println!("{name}");
        test(Cell::enabled(name));
    }
}
