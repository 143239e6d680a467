//! The same bad bus and bad drives for endless axes, inverters, probes, outputs and an axle's ratio.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use canopen_runtime::motion::*;
use canopen_sim::Habit;

use super::commands::Command;
use super::judge::Step;
use super::machine::{DEAF, Machine};
use super::{Dice, STEPS, Tally, wire};
use crate::inverters::{RPM, inverter_without};
use crate::rig::*;
use crate::signals::{BRAKE, equipped};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// Its drive wraps after each revolution, and its table after one and a half.
    Table,
    /// It starts just below the end of 32 bits.
    Conveyor,
    Inverter,
    Probe,
    Brake,
    Axle,
}

const KINDS: [Kind; 6] = [
    Kind::Table,
    Kind::Conveyor,
    Kind::Inverter,
    Kind::Probe,
    Kind::Brake,
    Kind::Axle,
];

const MODULO: i64 = 5400;

impl Kind {
    fn rig(self, seed: u64) -> Rig {
        match self {
            Self::Table | Self::Probe => equipped(seed, ""),
            Self::Conveyor => Rig::seeded([TMCM, ISV2, ESIMOT][seed as usize / 6 % 3], seed),
            Self::Inverter => inverter_without(seed, &[]),
            Self::Brake => equipped(seed, BRAKE),
            Self::Axle => Rig::seeded(ESIMOT, seed),
        }
    }

    /// What a program does after the recovery, which may follow a restart.
    fn prepare(self, machine: &Machine, axis: &mut Axis) {
        let mut settings = axis.settings();
        if machine.has(DEAF) {
            // A distance is never started twice.
            settings = settings.with_start_delay(ms(1400));
        }
        let settings = match self {
            Self::Table => settings.with_modulo(counts(MODULO)),
            Self::Conveyor => settings.with_endless(),
            _ => settings,
        };
        axis.set_settings(settings).unwrap();
    }

    /// Gives a command, and names the one as which it is judged.
    fn give(
        self,
        step: &mut Step,
        axis: &mut Axis,
        dice: &mut Dice,
    ) -> (Command, Result<(), MotionError>) {
        match self {
            Self::Table => (Command::MoveBy, rotate(step, axis, dice)),
            Self::Conveyor => (Command::QueuedMoves, convey(step, axis, dice)),
            Self::Inverter => (Command::DisabledMove, run(step, axis, dice)),
            Self::Probe => (Command::MoveBy, probe(step, axis, dice)),
            Self::Brake => (Command::DisabledMove, lift(step, axis, dice)),
            Self::Axle => (Command::Push, follow(step, axis, dice)),
        }
    }
}

fn rotate(step: &mut Step, axis: &mut Axis, dice: &mut Dice) -> Result<(), MotionError> {
    let motor = &step.machine.rigs[0].motor;
    let (way, distance) = dice.pick(&[
        (Way::Shortest, -2000),
        (Way::Shortest, 2500),
        (Way::Positive, 3600),
        (Way::Positive, 5000),
        (Way::Negative, -4000),
    ]);
    let (from, before) = (axis.total_position()?.counts(), motor.position());
    step.allow(0, &[distance]);
    let target = counts((from + distance).rem_euclid(MODULO));
    let mut motion = axis.rotate_to(target, way, PROFILE)?;
    if dice.roll(3) == 0 {
        motion.watch(ms(dice.roll(200)))?;
        motion.cancel()?;
        step.assert_at_rest();
    } else {
        motion.wait()?;
        step.assert_arrived();
    }
    assert_counted(step, axis, from - before)
}

fn convey(step: &mut Step, axis: &mut Axis, dice: &mut Dice) -> Result<(), MotionError> {
    let (motor, turn) = (&step.machine.rigs[0].motor, step.machine.turns[0]);
    let offset = axis.total_position()?.counts() - motor.position();
    // Toward the end of the counter, from either side.
    let leg = motor.reported_position().signum() * turn / dice.pick(&[2, 3]);
    step.allow(0, &[leg, leg]);
    axis.move_by(counts(leg), PROFILE)?;
    axis.move_by(counts(leg), PROFILE)?.wait()?;
    step.assert_arrived();
    assert_counted(step, axis, offset)
}

/// Asserts that the total is the motor's position plus `offset`, unless it says that it is lost.
fn assert_counted(step: &Step, axis: &mut Axis, offset: i64) -> Result<(), MotionError> {
    step.machine.sleep(200);
    let miss = axis.total_position()?.counts() - offset - step.machine.rigs[0].motor.position();
    assert!(
        miss.abs() <= 2 * step.machine.slack() + 1 || step.was_struck(),
        "a false count, by {miss}"
    );
    Ok(())
}

fn run(step: &mut Step, axis: &mut Axis, dice: &mut Dice) -> Result<(), MotionError> {
    let motor = &step.machine.rigs[0].motor;
    step.allow_speed((301.0 * RPM) as i64);
    let mut motion = axis.run_at(PROFILE)?;
    motion.wait()?;
    assert!(
        motor.velocity() > 270.0 * RPM || step.was_struck(),
        "a false velocity"
    );
    motion.watch(ms(dice.roll(100)))?;
    if dice.roll(2) == 0 {
        motion.halt()?;
        step.assert_at_rest();
        motion.resume()?;
        motion.wait()?;
    }
    if dice.roll(2) == 0 {
        return motion.cancel().map(|()| step.assert_at_rest());
    }
    axis.disable()?;
    assert!(!motor.has_torque(), "disabled, and still powered");
    axis.enable().map(|()| step.assert_at_rest())
}

fn probe(step: &mut Step, axis: &mut Axis, dice: &mut Dice) -> Result<(), MotionError> {
    let motor = &step.machine.rigs[0].motor;
    let (from, shown) = (motor.position(), motor.reported_position());
    let mark = dice.pick(&[Some(700), Some(2900), None]);
    motor.set_probe_marks(1, mark.map(|mark| from + mark..=from + mark + 50));
    let mut armed = axis.arm_probe(dice.pick(&[Probe::FIRST, Probe::FIRST.continuous()]))?;
    step.allow(0, &[3600]);
    axis.move_by(counts(3600), PROFILE)?;
    let latch = axis.wait_for_probe(&mut armed, ms(300))?;
    axis.current_move().wait()?;
    step.assert_arrived();
    let latch = match latch {
        None => axis.poll_probe(&mut armed)?,
        latch => latch,
    };
    let miss = latch
        .zip(mark)
        .map(|(latch, mark)| latch.position.counts() - shown - mark);
    let is_right =
        latch.is_some() == mark.is_some() && miss.unwrap_or(0).abs() <= step.machine.slack();
    assert!(is_right || step.was_struck(), "a false latch: {latch:?}");
    Ok(())
}

fn lift(step: &mut Step, axis: &mut Axis, dice: &mut Dice) -> Result<(), MotionError> {
    let motor = &step.machine.rigs[0].motor;
    let level = dice.pick(&[0, 0x1_0000]);
    axis.set_outputs(0x1_0000, level)?;
    assert!(
        motor.outputs() & 0x1_0000 == level || step.was_struck(),
        "a false output"
    );
    axis.open_brake()?;
    step.allow(0, &[1800]);
    axis.move_by(counts(1800), PROFILE)?
        .watch(ms(dice.roll(300)))?;
    axis.disable()?;
    axis.enable().map(|()| step.assert_at_rest())
}

fn follow(step: &mut Step, axis: &mut Axis, dice: &mut Dice) -> Result<(), MotionError> {
    let motor = &step.machine.rigs[0].motor;
    let ratio = dice.pick(&[2.5, -0.75, 1.0]);
    step.allow(0, &[(400.0 * ratio) as i64]);
    let mut motion = axis.follow_pulses_at(ratio)?;
    motion.watch(ms(200))?;
    motor.feed_pulses(400);
    motion.watch(ms(200))?;
    motion.cancel()?;
    if !step.was_struck() {
        step.assert_arrived();
    }
    Ok(())
}

fn run_seed(seed: u64, done: &mut BTreeMap<Kind, u64>, tally: &mut Tally) {
    let (mut dice, kind) = (Dice(seed), KINDS[seed as usize % KINDS.len()]);
    let wire = (dice.roll(2) == 0).then(|| wire(seed));
    let machine = Machine::around(kind.rig(seed), &format!("{kind:?}"), seed, wire, &mut dice);
    let (device, motor) = (&machine.rigs[0].device, &machine.rigs[0].motor);
    motor.set_limit_switches(i64::MIN..=i64::MAX);
    if kind == Kind::Axle {
        // The first shows -1 for "no mode yet", which is the axle's own number. With the others
        // the drive cannot leave a vendor's mode, and the axis rightly refuses to enable it.
        let unfit = |habit: &&Habit| {
            matches!(
                habit,
                Habit::ModeChangeTakes(_)
                    | Habit::NoModeChangeInHalt
                    | Habit::ModeChangeOnlyWhileEnabled
            )
        };
        device.clear_habits();
        let kept = machine.habits.iter().filter(|habit| !unfit(habit));
        kept.for_each(|&habit| device.add_habit(habit));
    }
    let mut axes = Vec::new();
    for _ in 0..STEPS {
        if axes.is_empty() {
            machine.sleep(700);
            if kind == Kind::Table {
                device.set((0x607B, 2), 3599).unwrap();
                device.add_habit(Habit::Modulo);
            }
            if kind == Kind::Conveyor && motor.reported_position().abs() < 1 << 30 {
                let to_end = i64::from(i32::MAX) - machine.turns[0] / 2 - motor.reported_position();
                motor.place(motor.position() + to_end);
            }
            axes = machine.recover();
            kind.prepare(&machine, &mut axes[0]);
        }
        let drops = motor.load_drops();
        let mut step = Step::begin(&machine, &mut dice, tally);
        let (command, outcome) = kind.give(&mut step, &mut axes[0], &mut dice);
        match &outcome {
            Ok(()) => *done.entry(kind).or_default() += 1,
            Err(_) => tally.failed += 1,
        }
        machine.sleep(if step.was_struck() { 0 } else { 700 });
        assert!(
            motor.load_drops() == drops || step.was_struck(),
            "dropped the load"
        );
        if !step.judge(command, outcome) {
            axes.clear();
        }
    }
}

#[test]
fn single_axes_keep_the_rules() {
    let number = |name| {
        std::env::var(name)
            .ok()
            .map(|text| text.parse::<u64>().unwrap())
    };
    let (mut done, mut tally) = (BTreeMap::new(), Tally::default());
    if let Some(seed) = number("SEED") {
        return run_seed(seed, &mut done, &mut tally);
    }
    let fails = |&seed: &u64| {
        catch_unwind(AssertUnwindSafe(|| run_seed(seed, &mut done, &mut tally))).is_err()
    };
    let failed: Vec<_> = (0..number("SEEDS").unwrap_or(1000) * 3 / 10)
        .filter(fails)
        .collect();
    println!("{done:?} {tally:?}");
    assert_eq!(failed, [0; 0], "these seeds failed");
    assert!(KINDS.iter().all(|kind| done[kind] >= 100), "{done:?}");
    assert!(
        tally.failed > 200 && tally.faults > 100 && tally.restarts > 100,
        "{tally:?}"
    );
}
