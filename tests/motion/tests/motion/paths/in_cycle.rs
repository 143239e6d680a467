//! A path over the axes of a machine, from inside its cycle.

use std::sync::LazyLock;

use canopen_codegen::machine::MachineFile;
use canopen_runtime::machine::plan::Plan;
use canopen_runtime::machine::{Axis, Blocking, Machine, Path, Unnamed, boot};
use canopen_runtime::motion::path::{Limits, PathSettings, Segment, State};
use canopen_runtime::motion::{Cause, MotionError, MoveState, mm};

use super::{ANYTHING, CORNER, LIMITS, SETTINGS, Trace};
use crate::rig::*;

const FILE: &str = "
version: 1
machine: table
bus: {bit_rate: 1000, cycle: 10ms, hang_timeout: 60s}
nodes:
  x:
    id: 1
    device: zimmer-acs40
    identity: any
    axis: {travel: [-1mm, 70mm], max_velocity: 50mm/s, max_acceleration: 250mm/s2, modes: [pp, csp]}
  y:
    id: 2
    device: tmcm-1240
    identity: any
    axis:
      mm_per_revolution: 10
      travel: [0mm, 30mm]
      max_velocity: 50mm/s
      max_acceleration: 250mm/s2
      modes: [pp, csp]
";

struct Table {
    machine: Machine<Unnamed, Blocking>,
    rigs: [Rig; 2],
    axes: [Axis; 2],
    trace: Trace<2>,
}

impl Table {
    fn new() -> Self {
        static PLAN: LazyLock<&Plan> = LazyLock::new(|| {
            let file = MachineFile::new("table.yaml").bundled(canopen_devices::DESCRIPTIONS);
            let loaded = file.load_text(FILE);
            loaded.unwrap_or_else(|error| panic!("{error}")).plan()
        });
        let first = Rig::new(ACS);
        let rigs = [first.clone(), first.beside(TMCM, 2)];
        rigs[1].motor.set_limit_switches(-(1 << 30)..=1 << 30);
        let machine = boot(&first.network, *PLAN).unwrap();
        let axes: [Axis; 2] = ["x", "y"].map(|name| machine.axis(name).unwrap());
        let per_mm = axes.each_ref().map(|axis| {
            axis.enable().unwrap().wait().unwrap();
            axis.scale().unwrap().counts_per_mm().unwrap()
        });
        Self {
            trace: Trace::with_scales(&rigs, per_mm),
            machine,
            rigs,
            axes,
        }
    }

    fn path<'a>(&self, settings: &PathSettings<2>, segments: &'a [Segment<2>]) -> Path<'a, 2> {
        Path::new(self.axes.each_ref().map(Axis::member), settings, segments).unwrap()
    }

    /// Runs the machine's loop for up to so many `cycles`, or until the path no longer runs.
    fn run(&mut self, path: &mut Path<2>, cycles: u32) -> Result<MoveState, MotionError> {
        for _ in 0..cycles {
            // The path must also end while the machine is stopped.
            if self.machine.next_cycle().is_err() {
                self.rigs[0].network.next_sync(ms(100)).unwrap();
            }
            let began = self.rigs[0].network.now();
            // A second call in a cycle does no harm.
            let state = path.poll().and_then(|_| path.poll());
            assert_eq!(self.rigs[0].network.now(), began);
            if state != Ok(MoveState::Running) {
                return state;
            }
        }
        Ok(MoveState::Running)
    }

    #[track_caller]
    fn assert_holds(&self, axis: usize) {
        let motor = &self.rigs[axis].motor;
        self.rigs[axis].stays(|| ());
        assert!(motor.has_torque() && motor.torque_losses().is_empty());
    }
}

#[test]
fn it_keeps_its_limits_with_a_pause_and_a_segment_that_comes_later() {
    let mut table = Table::new();
    let mut path = table.path(&SETTINGS, &CORNER[..1]);
    path.set_open_ended(true);
    assert_eq!(table.run(&mut path, 80), Ok(MoveState::Running));
    path.pause();
    assert_eq!(table.run(&mut path, 80), Ok(MoveState::Halted));
    path.resume();
    path.set_override(0.8).unwrap();
    assert!(path.push(Segment::line([60.0, 30.1])).is_err());
    path.push(CORNER[1].with_output(1, true)).unwrap();
    assert_eq!(table.run(&mut path, 400), Ok(MoveState::Running));
    let step = path.step().unwrap();
    assert!(step.state == State::AtEnd && step.output(1));
    path.set_open_ended(false);
    assert_eq!(table.run(&mut path, 100), Ok(MoveState::Done));
    assert_eq!(table.trace.millimetres().pop().unwrap(), [60.0, 0.0]);
    table.trace.assert_within(&SETTINGS.limits);
    assert!(!table.axes[0].is_busy() && table.axes[0].is_enabled());
}

#[test]
fn the_travel_and_the_rates_of_the_file_are_checked_before_anything_moves() {
    let mut table = Table::new();
    let too_far = [CORNER[0], Segment::arc_about([0, 1], [60.0, 15.0], -180.0)];
    let too_fast = PathSettings::new(mm(1.0), [LIMITS, Limits::new(51.0, 250.0, 1e3)], 0.1);
    for (settings, segments, words) in [
        (
            SETTINGS,
            too_far,
            "node 1: segment 1 takes axis 0 of the path to 75",
        ),
        (too_fast, CORNER, "node 2: the path's limits are above"),
    ] {
        let mut path = table.path(&settings, &segments);
        let error = table.run(&mut path, 200).unwrap_err();
        assert!(error.to_string().starts_with(words), "{error}");
    }
    assert!(table.trace.millimetres().iter().all(|&at| at == [0.0; 2]));
    let twice = [table.axes[0].member(), table.axes[0].member()];
    assert!(Path::new(twice, &SETTINGS, &CORNER).is_err());
}

#[test]
fn the_other_axis_brakes_and_holds_when_one_fails() {
    for faulty in [0, 1] {
        let mut table = Table::new();
        let mut path = table.path(&SETTINGS, &CORNER);
        table.run(&mut path, 80).unwrap();
        assert!(table.rigs[1 - faulty].motor.velocity() > 0.0);
        table.rigs[faulty].motor.raise_fault(0x3210);
        assert!(table.run(&mut path, 100).is_err());
        table.assert_holds(1 - faulty);
        // A machine that stops for the fault brakes the axis itself, with no limit on the jerk.
        let mut limits = [ANYTHING; 2];
        limits[1 - faulty] = Limits::new(50.0, 250.0, 1e9);
        table.trace.assert_within(&limits);
    }
}

#[test]
fn a_cancel_or_another_command_ends_it_on_the_path() {
    for by_command in [false, true] {
        let mut table = Table::new();
        let mut path = table.path(&SETTINGS, &CORNER);
        table.run(&mut path, 80).unwrap();
        let mut limits = SETTINGS.limits;
        if by_command {
            table.axes[1].halt().unwrap();
            limits[1] = Limits::new(50.0, 250.0, 1e9);
        } else {
            path.cancel();
        }
        let expected = [Cause::Cancelled, Cause::NoCommand];
        assert_eq!(
            cause(table.run(&mut path, 100)),
            expected[usize::from(by_command)]
        );
        table.assert_holds(0);
        table.trace.assert_within(&limits);
    }
}

#[test]
fn the_axes_brake_with_their_ramps_for_a_program_that_is_late_or_drops_it() {
    for drops in [false, true] {
        let mut table = Table::new();
        let mut path = table.path(&SETTINGS, &CORNER);
        table.run(&mut path, 80).unwrap();
        if !drops {
            table.rigs[0].network.sleep(ms(50));
            assert_eq!(cause(table.run(&mut path, 100)), Cause::TargetMissed);
        }
        drop(path);
        table.rigs[0].network.sleep(ms(300));
        (0..2).for_each(|axis| table.assert_holds(axis));
        table
            .trace
            .assert_within(&[Limits::new(50.0, 250.0, 1e9); 2]);
    }
}

#[test]
fn a_long_path_is_checked_over_several_cycles_and_wholly_before_anything_moves() {
    let mut table = Table::new();
    let point = |n: u32| Segment::line([f64::from(n) / 1000.0, 0.0]);
    let mut segments: Vec<_> = (1..=10_000).map(point).collect();
    segments.push(Segment::arc_about([0, 1], [20.0, 0.0], 180.0));
    let mut path = table.path(&SETTINGS, &segments);
    assert_eq!(table.run(&mut path, 39), Ok(MoveState::Running));
    assert_eq!(path.step(), None);
    let error = table.run(&mut path, 100).unwrap_err().to_string();
    assert!(error.contains("segment 10000 takes axis 1 of the path to -10"));
    assert!(table.trace.millimetres().iter().all(|&at| at == [0.0; 2]));

    let mut path = table.path(&SETTINGS, &segments[..300]);
    assert_eq!(table.run(&mut path, 200), Ok(MoveState::Done));
    assert_eq!(table.trace.millimetres().pop().unwrap(), [0.3, 0.0]);
}
