//! Guarded motion, held against where the simulated axis truly is.

use std::cell::Cell;
use std::time::Duration;

use canopen_commission::device_info;
use canopen_commission::motion::{Afterwards, Failed, Goal, Motion, Report, Update};
use canopen_runtime::Node;
use canopen_runtime::cia402::State;
use canopen_runtime::motion::*;
use canopen_sim::{SimAxis, Simulator};

const DRIVES: [&str; 4] = ["tmcm-1240", "isv2-can", "esimot", "zimmer-acs40"];

struct Bench {
    name: &'static str,
    sim: Simulator,
    axis: SimAxis,
    node: Node,
}

impl Bench {
    fn new(name: &'static str) -> Self {
        let sim = Simulator::new();
        let simulated = sim.add(name, 1).unwrap();
        let node = sim
            .network()
            .node(1)
            .unwrap()
            .with_info(device_info(&simulated.description()));
        let axis = simulated.axis(0).unwrap();
        axis.set_limit_switches(-10_000_000..=10_000_000);
        Self {
            name,
            sim,
            axis,
            node,
        }
    }

    /// A move by 2 units that takes a little over 2 s.
    fn motion(&self) -> Motion {
        let (distance, velocity, ramp) = match self.name {
            "zimmer-acs40" => (mm(2.0), mm_per_s(1.0), mm_per_s2(100.0)),
            _ => (revolutions(2.0), rpm(60.0), rpm_per_s(600.0)),
        };
        let mut motion = Motion::new(Goal::By(distance));
        (motion.velocity, motion.acceleration) = (Some(velocity), Some(ramp));
        motion
    }

    fn run(&self, motion: Motion) -> Report {
        motion.run(&self.node, || false, |_| {})
    }

    fn in_a_second(&self, action: impl FnOnce(&SimAxis) + Send + 'static) {
        let axis = self.axis.clone();
        self.sim
            .after(Duration::from_secs(1), move || action(&axis));
    }

    fn watchdog(&self) -> i64 {
        // The esiMot's consumer is a plain variable.
        let sub = u8::from(self.name != "esimot");
        self.axis.node().get((0x1016, sub)).unwrap()
    }

    #[track_caller]
    fn assert_rests_in(&self, state: State) {
        let position = self.axis.position();
        self.node.network().sleep(Duration::from_secs(3));
        assert_eq!(
            (self.axis.position(), self.axis.state(), self.watchdog()),
            (position, state, 0),
            "{}",
            self.name
        );
    }
}

fn travel(report: &Report) -> f64 {
    let samples = &report.trace.samples;
    samples.last().unwrap().position - samples[0].position
}

#[test]
fn a_move_is_guarded_and_traced_and_leaves_the_drive_as_it_was() {
    for bench in DRIVES.map(Bench::new) {
        let (state, reaction) = (bench.axis.state(), bench.axis.node().get((0x6007, 0)).ok());
        let report = bench.motion().run(
            &bench.node,
            || false,
            |update| {
                assert!(matches!(update, Update::Sampled(_)));
                assert_eq!(bench.watchdog(), 127 << 16 | 1000);
            },
        );
        assert_eq!(
            (&report.outcome, &report.unsettled),
            (&Ok(()), &None),
            "{}",
            bench.name
        );
        assert!((travel(&report) - 2.0).abs() < 1e-3, "{}", bench.name);
        let top = report
            .trace
            .samples
            .iter()
            .filter_map(|sample| sample.velocity)
            .fold(0.0, f64::max);
        assert_eq!(
            top.round(),
            if bench.name == "zimmer-acs40" {
                1.0
            } else {
                60.0
            }
        );
        bench.assert_rests_in(state);
        assert_eq!(bench.axis.node().get((0x6007, 0)).ok(), reaction);
        assert_eq!(bench.node.network().heartbeat(), None);
    }
}

#[test]
fn an_interrupt_at_any_point_leaves_the_axis_at_rest() {
    for name in DRIVES {
        for calls in [0, 1, 2, 3, 50] {
            let (bench, asked) = (Bench::new(name), Cell::new(0));
            let state = bench.axis.state();
            let report = bench.motion().run(
                &bench.node,
                || asked.replace(asked.get() + 1) >= calls,
                |_| {},
            );
            assert_eq!(report.outcome, Err(Failed::Interrupted));
            assert_eq!(report.trace.samples.is_empty(), calls < 3);
            assert!(if calls < 3 {
                bench.axis.distance_travelled() == 0.0
            } else {
                travel(&report) < 1.5
            });
            bench.assert_rests_in(state);
        }
    }
}

#[test]
fn torque_that_was_held_survives_a_refusal_and_an_interrupt() {
    for bench in DRIVES.map(Bench::new) {
        let mut motion = bench.motion();
        motion.afterwards = Afterwards::Hold;
        assert!(bench.run(motion).is_holding);
        bench.assert_rests_in(State::OperationEnabled);

        motion = bench.motion();
        motion.goal = Goal::To(counts(1 << 40));
        let refused = bench.run(motion);
        assert!(refused.outcome.is_err() && refused.is_holding);
        let end = bench.sim.now() + Duration::from_secs(1);
        assert!(
            bench
                .motion()
                .run(&bench.node, || bench.sim.now() > end, |_| {})
                .is_holding
        );
        bench.assert_rests_in(State::OperationEnabled);

        motion = bench.motion();
        motion.afterwards = Afterwards::Release;
        assert!(!bench.run(motion).is_holding);
        assert_ne!(bench.axis.state(), State::OperationEnabled);
    }
}

#[test]
fn a_fault_keeps_the_trace_and_is_reset_only_on_request() {
    for bench in DRIVES.map(Bench::new) {
        bench.in_a_second(|axis| axis.raise_fault(0x8611));
        let is_fault = |report: &Report| {
            matches!(
                report.outcome,
                Err(Failed::Axis(MotionError {
                    cause: Cause::Fault(_),
                    ..
                }))
            )
        };
        let report = bench.run(bench.motion());
        assert!(
            is_fault(&report) && (0.3..1.5).contains(&travel(&report)),
            "{}",
            bench.name
        );
        bench.assert_rests_in(State::Fault);

        let mut resetting = bench.motion();
        resetting.reset_fault = true;
        assert!(is_fault(&bench.run(resetting)));
        bench.axis.clear_fault();
        assert!(is_fault(&bench.run(bench.motion())));
        assert_eq!(bench.run(resetting).outcome, Ok(()));
    }
}

#[test]
fn a_drive_that_is_cut_off_is_left_to_its_watchdog() {
    let bench = Bench::new("isv2-can");
    bench.in_a_second(|axis| axis.node().set_silent(true));
    let report = bench.run(bench.motion());
    assert!(report.outcome.is_err() && report.unsettled.is_some() && travel(&report) > 0.3);
    assert_eq!(bench.node.network().heartbeat(), None);
    assert_ne!(bench.watchdog(), 0);
}

#[test]
fn a_command_in_units_that_the_drive_lacks_writes_nothing() {
    let bench = Bench::new("tmcm-1240");
    let mut motion = bench.motion();
    motion.goal = Goal::To(mm(5.0));
    assert!(bench.run(motion).outcome.is_err());
    assert_eq!(bench.node.download_count(), 0);
}

#[test]
fn an_interrupt_brakes_with_the_steeper_ramp() {
    // The move runs at 1 rev/s and brakes with 10 rev/s²; a revolution is 51200 counts.
    for (quick_stop_ramp, braking_distance) in [(51_200, 0.05), (5_120_000, 0.005)] {
        let bench = Bench::new("tmcm-1240");
        bench.axis.node().set((0x6085, 0), quick_stop_ramp).unwrap();
        let report = bench
            .motion()
            .run(&bench.node, || bench.axis.position() > 51_200, |_| {});
        assert_eq!(report.outcome, Err(Failed::Interrupted));
        let past = travel(&report) - 1.0;
        assert!(
            (braking_distance..braking_distance + 0.03).contains(&past),
            "{past}"
        );
        bench.assert_rests_in(State::SwitchOnDisabled);
    }
}

#[test]
fn a_host_that_hangs_as_the_move_begins_is_missed_by_the_drive() {
    for bench in DRIVES.map(Bench::new) {
        let mut state_after_hang = None;
        bench.motion().run(
            &bench.node,
            || false,
            |_| {
                state_after_hang.get_or_insert_with(|| {
                    bench.sim.advance(Duration::from_millis(1500));
                    bench.axis.state()
                });
            },
        );
        assert_ne!(
            state_after_hang.unwrap(),
            State::OperationEnabled,
            "{}",
            bench.name
        );
    }
}
