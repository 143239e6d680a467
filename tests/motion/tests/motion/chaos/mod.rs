//! Seeded programs on a bus that drops, delays, doubles and reorders frames, with drives that have
//! bad habits, and that fault and restart.
//!
//! `SEEDS=100000` runs more seeds than the thousand, and `SEED=7` only that one. If that fails, it
//! prints the frames. Each seed runs on an instant bus, and on one that is true to a bit rate.

mod commands;
mod following;
mod in_machine;
mod judge;
mod machine;
mod path;
mod single;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use canopen_runtime::transport::Pacing;
use canopen_sim::Wire;
use commands::Command;
use judge::Step;
use machine::Machine;

const STEPS: usize = 6;

pub struct Dice(u64);

impl Dice {
    /// SplitMix64, reduced to `0..sides`.
    fn roll(&mut self, sides: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mut z = self.0;
        z = (z ^ z >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        (z ^ z >> 31) % sides
    }

    fn pick<T: Copy>(&mut self, among: &[T]) -> T {
        among[self.roll(among.len() as u64) as usize]
    }
}

#[derive(Debug, Default)]
struct Tally {
    done: BTreeMap<Command, u64>,
    failed: u64,
    faults: u64,
    restarts: u64,
}

/// The bit rates that carry two axes with a cycle of 10 ms, through each kind of adapter.
fn wire(seed: u64) -> Wire {
    let mut dice = Dice(!seed);
    let wire = Wire::new(dice.pick(&[125_000, 250_000, 500_000, 1_000_000]));
    let canable = wire.with_silent_drops();
    dice.pick(&[
        wire.with_adapter_queue(8),
        canable,
        canable.with_pacing(Pacing::Measured),
    ])
}

fn run(seed: u64, is_wired: bool, tally: &mut Tally) {
    run_picking(seed, is_wired, tally, Command::pick);
}

fn run_picking(
    seed: u64,
    is_wired: bool,
    tally: &mut Tally,
    pick: fn(&Machine, &[canopen_runtime::motion::Axis], &mut Dice) -> Command,
) {
    let mut dice = Dice(seed);
    let machine = Machine::new(seed, is_wired.then(|| wire(seed)), &mut dice);
    let mut axes = machine.recover();
    for _ in 0..STEPS {
        let mut step = Step::begin(&machine, &mut dice, tally);
        let command = pick(&machine, &axes, &mut dice);
        let outcome = command.give(&mut step, &mut axes, &mut dice);
        match &outcome {
            Ok(()) => *tally.done.entry(command).or_default() += 1,
            Err(_) => tally.failed += 1,
        }
        if !step.judge(command, outcome) {
            drop(axes);
            axes = machine.recover();
        }
    }
}

fn number(variable: &str) -> Option<u64> {
    (std::env::var(variable).ok()).map(|text| text.parse().unwrap())
}

/// The seeds on which `run` panics.
fn failures(seeds: std::ops::Range<u64>, mut run: impl FnMut(u64)) -> Vec<u64> {
    let fails = |&seed: &u64| catch_unwind(AssertUnwindSafe(|| run(seed))).is_err();
    seeds.filter(fails).collect()
}

fn runs(quarter: u64, is_wired: bool) {
    let mut tally = Tally::default();
    if let Some(seed) = number("SEED") {
        return run(seed, is_wired, &mut tally);
    }
    let count = number("SEEDS").unwrap_or(1000) / 4;
    let seeds = quarter * count..(quarter + 1) * count;
    let failed = failures(seeds, |seed| run(seed, is_wired, &mut tally));
    println!("{tally:?}");
    assert_eq!(failed, [0; 0], "these seeds failed");
    // The runs prove something only if every command, both outcomes and both threats are common.
    let Tally {
        done,
        failed,
        faults,
        restarts,
    } = &tally;
    let enough = Command::ALL
        .iter()
        .all(|command| done.get(command).is_some_and(|&done| done >= 5));
    assert!(enough && done.values().sum::<u64>() > 600, "{tally:?}");
    assert!(
        *failed > 150 && *faults > 100 && *restarts > 100,
        "{tally:?}"
    );
}

macro_rules! quarters {
    ($bus:ident, $is_wired:literal: $($name:ident = $quarter:literal),*) => {
        mod $bus {$(
            #[test]
            fn $name() {
                super::runs($quarter, $is_wired);
            }
        )*}
    };
}

quarters!(instant, false: first_quarter = 0, second_quarter = 1, third_quarter = 2, fourth_quarter = 3);
quarters!(wired, true: first_quarter = 0, second_quarter = 1, third_quarter = 2, fourth_quarter = 3);
