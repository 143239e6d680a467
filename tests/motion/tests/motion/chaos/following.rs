//! The commands in which an axis follows its program: the jog and the gear.

use canopen_runtime::cia402::Mode;
use canopen_runtime::motion::*;

use super::commands::Command;
use super::judge::Step;
use super::machine::Machine;
use super::{Dice, Tally, failures, number, run_picking};
use crate::rig::{Carrier, ms};

/// Runs `command` with a highest velocity and a steepest ramp.
fn limited(
    axis: &mut Axis,
    command: impl FnOnce(&mut Axis) -> Result<(), MotionError>,
) -> Result<(), MotionError> {
    let free = axis.settings();
    axis.set_settings(
        (free.with_max_velocity(rpm(60.0))).with_max_acceleration(rpm_per_s(3000.0)),
    )?;
    let outcome = command(axis);
    axis.set_settings(free).and(outcome)
}

/// Holds a jog for a while. Then it is released, or the program only watches.
pub fn jog(step: &mut Step, axis: &mut Axis, is_released: bool) -> Result<(), MotionError> {
    let machine = step.machine;
    step.allow_speed(machine.turns[0]);
    limited(axis, |axis| {
        let network = &machine.rigs[0].network;
        let end = network.now() + ms(400);
        while network.now() < end {
            axis.jog(Some(rpm(60.0)))?;
            machine.sleep(20);
        }
        let motor = &machine.rigs[0].motor;
        let from = motor.position();
        match is_released {
            true => axis.jog(None)?,
            false => axis.current_move().wait()?,
        }
        let way = motor.position() - from;
        assert!(way <= machine.turns[0] * 27 / 100 + 20, "ran on by {way}");
        Ok(())
    })?;
    step.assert_at_rest();
    Ok(())
}

/// Follows a master across its wrap by `distance`, at 2 to 3.
pub fn gear(step: &mut Step, axis: &mut Axis, distance: i64) -> Result<(), MotionError> {
    let way = distance / 2 * 3;
    step.allow(0, &[way / 3 * 2]);
    limited(axis, |axis| {
        let mut geared = axis.gear_in(Gear::new(2, 3).with_master_range(100_000))?;
        for cycle in -2..=60 {
            let share =
                (1.0 - (f64::from(cycle.clamp(0, 30)) / 30.0 * std::f64::consts::PI).cos()) / 2.0;
            geared.follow((99_990 + (way as f64 * share) as i64).rem_euclid(100_000))?;
        }
        geared.gear_out()
    })
}

fn pick(machine: &Machine, axes: &[Axis], dice: &mut Dice) -> Command {
    let streams =
        [Mode::CyclicPosition, Mode::InterpolatedPosition].map(|mode| axes[0].supports(mode));
    match machine.carrier != Carrier::EventPdos && streams.contains(&true) {
        true => dice.pick(&[Command::Jog, Command::Gear, Command::Gear, Command::MoveBy]),
        false => dice.pick(&[Command::Jog, Command::Jog, Command::MoveBy]),
    }
}

#[test]
fn jogs_and_gears_keep_the_rules() {
    let mut tally = Tally::default();
    let mut run = |seed| run_picking(seed, seed % 2 == 1, &mut tally, pick);
    if let Some(seed) = number("SEED") {
        return run(seed);
    }
    let failed = failures(0..number("SEEDS").unwrap_or(1000) / 10, run);
    println!("{tally:?}");
    assert_eq!(failed, [0; 0], "these seeds failed");
    let enough = [Command::Jog, Command::Gear].map(|command| tally.done[&command] > 50);
    assert!(enough == [true; 2] && tally.failed > 50, "{tally:?}");
}
