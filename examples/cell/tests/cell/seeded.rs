//! The example's own program, while nodes lose their power or their cable at seeded moments. It is
//! judged by what the twin's motors, pins and bus did.
//!
//! `SEEDS=1000` sets the number of runs, and `SEED=7` picks one.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use canopen_runtime::Instant;
use canopen_sim::{SimAxis, Simulator};
use cell::cell::Cycle;
use cell::{Outcome, Panel};

use crate::{AXES, ms, twin};

const NODES: [&str; 5] = ["x", "y", "z", "io", "belt"];
/// From a loss to the standstill: a watchdog's 150 ms, a cycle or two, and the braking.
const TIME_TO_REST: Duration = ms(400);
/// From a stop until an axis slows down.
const TIME_TO_BRAKE: Duration = ms(30);
/// A shorter silence may pass unnoticed, and need not stop anything.
const NOTICED: Duration = ms(200);

struct Random(u64);

impl Random {
    fn below(&mut self, end: u64) -> u64 {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) % end
    }

    fn time_below(&mut self, end: Duration) -> Duration {
        Duration::from_micros(self.below(end.as_micros() as u64))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Trouble {
    PowerCycle,
    Unplugged,
    Absent,
}

/// A node's trouble, with its start and its length.
type Happening = (&'static str, Trouble, Duration, Duration);

/// Holds the machine to a standstill from one moment until the operator next presses the button.
#[derive(Default)]
struct Judge {
    presses: u32,
    rest: Option<Vec<(f64, bool)>>,
    faults: Vec<String>,
}

fn axes(twin: &Simulator) -> [SimAxis; 3] {
    AXES.map(|name| twin.axis(name).unwrap())
}

impl Judge {
    fn check(&mut self, twin: &Simulator) {
        let Some(rest) = &self.rest else { return };
        for ((axis, name), &(travelled, had_torque)) in axes(twin).iter().zip(AXES).zip(rest) {
            if axis.distance_travelled() != travelled || axis.has_torque() && !had_torque {
                self.faults.push(format!(
                    "{name} moved or got torque unasked, by {:?}",
                    twin.now()
                ));
            }
        }
        if twin.output("belt_motor").unwrap() != 0 {
            self.faults
                .push(format!("the belt runs unasked at {:?}", twin.now()));
        }
    }

    fn demand_rest(&mut self, twin: &Simulator) {
        let now = axes(twin).map(|axis| (axis.distance_travelled(), axis.has_torque()));
        self.rest.get_or_insert(now.into());
        self.check(twin);
    }
}

/// Demands rest soon, unless the button is pressed before.
fn expect_rest(twin: &Simulator, judge: &Arc<Mutex<Judge>>) {
    let (later, judge) = (twin.clone(), Arc::clone(judge));
    let presses = judge.lock().unwrap().presses;
    twin.after(TIME_TO_REST, move || {
        let mut judge = judge.lock().unwrap();
        if judge.presses == presses {
            judge.demand_rest(&later);
        }
    });
}

/// Demands that an axis whose node has no trouble brakes, and does not run its move to the end.
fn expect_braking(twin: &Simulator, judge: &Arc<Mutex<Judge>>, name: &'static str) {
    let (later, judge, axis) = (twin.clone(), Arc::clone(judge), twin.axis(name).unwrap());
    twin.after(TIME_TO_BRAKE, move || {
        let speed = axis.velocity().abs();
        later.after(ms(5), move || {
            if axis.velocity() != 0.0 && axis.velocity().abs() >= speed {
                let fault = format!("{name} does not brake");
                judge.lock().unwrap().faults.push(fault);
            }
        });
    });
}

struct Operator {
    /// The axes whose nodes have no trouble.
    sound: Vec<&'static str>,
    twin: Simulator,
    judge: Arc<Mutex<Judge>>,
    /// When the last trouble is over.
    calm: Instant,
    /// When the button is next pressed.
    press: Option<Instant>,
    /// Whether the program has seen the button released.
    is_released: bool,
    is_whole: bool,
    is_done: bool,
    /// For each axis, its losses of torque until the program was first told that it is enabled.
    early_losses: [Option<usize>; 3],
    errors: Vec<String>,
    stale: u32,
}

impl Operator {
    /// Each fresh input has a frame on the wire that came after the cycle's SYNC.
    fn check_inputs(&mut self, cycle: &Cycle<'_>) {
        let log = self.twin.take_log();
        let sync = log.iter().rposition(|line| line.frame.id().raw() == 0x80);
        let answer = |id| {
            let after = log[sync.expect("a cycle has a SYNC")..].iter();
            after
                .rev()
                .find(|line| line.frame.id().raw() == id)
                .map(|line| line.frame.data())
        };
        let inputs = &cycle.inputs;
        let position = |position: Result<canopen_runtime::motion::ActualPosition, _>| {
            position.map(|position| (position.counts() as i32).to_le_bytes().to_vec())
        };
        let buttons = (inputs.io.door_closed).and_then(|door| {
            Ok(vec![
                u8::from(door) | u8::from(inputs.io.start_button?) << 1,
            ])
        });
        for (id, bytes) in [
            (0x181, position(inputs.x.position)),
            (0x182, position(inputs.y.position)),
            (0x183, position(inputs.z.position)),
            (0x18A, buttons),
            (
                0x1A0,
                inputs
                    .belt
                    .position
                    .map(|position| position.to_le_bytes().to_vec()),
            ),
        ] {
            match bytes {
                Ok(bytes) => assert!(
                    answer(id)
                        .is_some_and(|data| data.windows(bytes.len()).any(|part| part == bytes)),
                    "{id:03X}h passed for fresh at {:?}",
                    cycle.time()
                ),
                Err(_) => self.stale += 1,
            }
        }
    }
}

impl Panel for Operator {
    fn show(&mut self, cycle: &Cycle<'_>) {
        let now = self.twin.now();
        assert!(
            now < self.calm + ms(20_000),
            "not back in service: {:#?}",
            self.errors
        );
        self.check_inputs(cycle);
        let enabled = [
            cycle.x.is_enabled(),
            cycle.y.is_enabled(),
            cycle.z.is_enabled(),
        ];
        for ((losses, name), is_enabled) in self.early_losses.iter_mut().zip(AXES).zip(enabled) {
            if is_enabled && losses.is_none() {
                *losses = Some(self.twin.axis(name).unwrap().torque_losses().len());
            }
        }
        self.is_whole = cycle.inputs.belt.position.is_ok();
        self.is_released |= cycle.inputs.io.start_button == Ok(false);
        if self.is_released && self.press.is_some_and(|press| now >= press) {
            let is_seen = cycle.inputs.io.start_button == Ok(true);
            self.twin.set_input("start_button", !is_seen).unwrap();
            if is_seen {
                let mut judge = self.judge.lock().unwrap();
                judge.check(&self.twin);
                (judge.presses, judge.rest) = (judge.presses + 1, None);
                self.press = None;
            }
        }
    }

    fn report(&mut self, outcome: Outcome) {
        let now = self.twin.now();
        assert!(
            self.errors.len() < 20,
            "not back in service: {:#?}",
            self.errors
        );
        self.is_released = false;
        match outcome {
            Ok(()) => {
                self.is_done = self.is_whole && now > self.calm + NOTICED;
                self.press = Some(now);
            }
            Err(error) => {
                self.errors.push(format!("{now:?}: {error}"));
                self.twin.set_input("start_button", false).unwrap();
                expect_rest(&self.twin, &self.judge);
                for name in &self.sound {
                    expect_braking(&self.twin, &self.judge, name);
                }
                self.press = Some(now + TIME_TO_REST + ms(200));
            }
        }
    }

    fn goes_on(&self) -> bool {
        !self.is_done
    }
}

struct Run {
    /// Where the motors are after the last part.
    positions: [i64; 3],
    duration: Duration,
    errors: usize,
    stale: u32,
}

fn run(troubles: &[Happening]) -> Run {
    let (twin, judge) = (twin(), Arc::new(Mutex::new(Judge::default())));
    for axis in axes(&twin) {
        axis.set_home_switch(-100_000_000..=-2000);
    }
    twin.node_named("belt")
        .unwrap()
        .encoder()
        .unwrap()
        .set_rpm(600.0);
    judge.lock().unwrap().demand_rest(&twin);
    let mut calm = Instant::ZERO;
    for &(name, trouble, start, length) in troubles {
        let (node, (later, judge)) = (
            twin.node_named(name).unwrap(),
            (twin.clone(), Arc::clone(&judge)),
        );
        let is_plugged = trouble != Trouble::Unplugged;
        let back = node.clone();
        twin.after(start + length, move || match is_plugged {
            true => back.reboot(),
            false => back.set_silent(false),
        });
        calm = calm.max(Instant::from_start(start + length));
        if trouble == Trouble::Absent {
            node.power_off();
            continue;
        }
        twin.after(start, move || {
            match is_plugged {
                true => node.power_off(),
                false => node.set_silent(true),
            }
            // A button that was pressed just before is obeyed once the node is back.
            let is_busy = axes(&later).iter().any(|axis| axis.velocity() != 0.0);
            if name != "belt" && is_busy && (is_plugged || length > NOTICED) {
                expect_rest(&later, &judge);
            }
        });
    }
    let is_sound = |name: &&str| troubles.iter().all(|trouble| trouble.0 != *name);
    let mut operator = Operator {
        sound: AXES.into_iter().filter(is_sound).collect(),
        twin: twin.clone(),
        judge: Arc::clone(&judge),
        calm,
        press: Some(Instant::ZERO),
        is_released: false,
        is_whole: false,
        is_done: false,
        early_losses: [None; 3],
        errors: Vec::new(),
        stale: 0,
    };
    cell::run(&twin.network(), &mut operator).unwrap();
    let faults = std::mem::take(&mut judge.lock().unwrap().faults);
    assert!(faults.is_empty(), "{faults:#?} {:#?}", operator.errors);
    for ((axis, name), early) in axes(&twin).iter().zip(AXES).zip(operator.early_losses) {
        // A stop undoes an enabling that it cuts short. Later only the shutdown takes the torque.
        if is_sound(&name) {
            let at_rest = vec![0.0; early.unwrap() + 1];
            assert_eq!(
                axis.torque_losses(),
                at_rest,
                "{name} {:#?}",
                operator.errors
            );
        }
    }
    if troubles.iter().all(|trouble| trouble.0 == "belt") {
        assert_eq!(operator.errors, [""; 0]);
    }
    Run {
        positions: axes(&twin).map(|axis| axis.position()),
        duration: twin.now().since_start(),
        errors: operator.errors.len(),
        stale: operator.stale,
    }
}

fn troubles(seed: u64, within: Duration) -> Vec<Happening> {
    let mut random = Random(seed);
    let kinds = [Trouble::PowerCycle, Trouble::Unplugged, Trouble::Absent];
    let mut trouble = |node: u64, kind: u64| {
        let longest = [ms(60), ms(300), ms(1000)][random.below(3) as usize];
        let (start, length) = (random.time_below(within), random.time_below(longest));
        (
            NODES[node as usize % 5],
            kinds[kind as usize % 3],
            start,
            length,
        )
    };
    // A round of 15 has each trouble on each node. Every third has a second, on another node.
    let mut troubles = vec![trouble(seed, seed)];
    troubles
        .extend((seed / 15 % 3 == 2).then(|| trouble(seed + 1 + seed / 45 % 4, seed / 180 % 2)));
    troubles
}

fn run_seeds(usual: u64) {
    let number = |name| {
        std::env::var(name)
            .ok()
            .map(|text| text.parse::<u64>().unwrap())
    };
    let seeds = number("SEED").map_or(0..number("SEEDS").unwrap_or(usual), |seed| seed..seed + 1);
    let calm = run(&[]);
    assert_eq!((calm.errors, calm.stale), (0, 0));
    let one = |seed| {
        let troubles = troubles(seed, calm.duration);
        let outcome = std::panic::catch_unwind(|| {
            let run = run(&troubles);
            // A home that was lost unnoticed would put the part elsewhere.
            for (position, expected) in run.positions.into_iter().zip(calm.positions) {
                assert!(
                    position.abs_diff(expected) <= 100,
                    "{position} is not {expected}"
                );
            }
            run
        });
        outcome.map_err(|_| format!("{seed}: {troubles:?}"))
    };
    let outcomes: Vec<_> = std::thread::scope(|scope| {
        let halves = [0, 1].map(|half| seeds.clone().skip(half).step_by(2).map(&one));
        let threads = halves.map(|half| scope.spawn(|| half.collect::<Vec<_>>()));
        threads
            .into_iter()
            .flat_map(|thread| thread.join().unwrap())
            .collect()
    });
    let failed: Vec<_> = outcomes
        .iter()
        .filter_map(|run| run.as_ref().err())
        .collect();
    let stops: usize = outcomes.iter().flatten().map(|run| run.errors).sum();
    let stale: u32 = outcomes.iter().flatten().map(|run| run.stale).sum();
    println!(
        "{} runs, {stops} stops, {stale} stale inputs",
        outcomes.len()
    );
    assert!(failed.is_empty(), "{failed:#?}");
    assert!(outcomes.len() == 1 || stops > 0 && stale > 0);
}

#[test]
fn each_node_power_cycled_unplugged_and_absent() {
    run_seeds(45);
}

#[test]
#[ignore = "takes two minutes; the suite `cell` runs it"]
fn a_thousand_times() {
    run_seeds(1000);
}
