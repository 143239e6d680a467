//! Seeded programs on a machine's axis, which give their commands and stops in any cycle.

use canopen_runtime::machine::Ticket;
use canopen_runtime::motion::*;
use canopen_sim::{Disturbance, SimAxis};

use super::Dice;
use crate::in_machine::{Cell, TRAVEL};
use crate::rig::*;

/// What the program keeps up in each cycle.
#[derive(Clone, Copy, Debug)]
enum Live {
    Nothing,
    Jog(f64),
    Gear(i64),
}

#[derive(Debug, Default)]
struct Tally {
    arrivals: u32,
    failures: u32,
    moved: u32,
}

/// Brings the machine back, and asserts that nothing moves meanwhile or in the time after.
fn recover(cell: &mut Cell) {
    let before = cell.rig.motor.distance_travelled();
    let is_back = (0..20).any(|_| {
        cell.x.check().ok();
        cell.machine.resume(ms(5000)).is_ok() && cell.machine.enable_and_home().is_ok()
    });
    if !cell.x.is_homed() {
        cell.x.assume_homed().ok();
    }
    cell.sleep(300);
    let moved = cell.rig.motor.distance_travelled() - before;
    assert!(is_back && moved <= 1.0, "{moved} counts in the recovery");
}

/// Gives commands for a second, and returns each ticket with the target that it ends at.
fn program(cell: &mut Cell, dice: &mut Dice) -> Vec<(Ticket, Option<i64>)> {
    let (mut tickets, mut live) = (Vec::new(), Live::Nothing);
    for cycle in 0..100 {
        cell.machine.next_cycle().ok();
        let (x, target) = (&cell.x, cell.turn * dice.pick(&[-4, -1, 0, 1, 6]) / 4);
        let speed = dice.pick(&[-300.0, -60.0, 60.0]);
        let choice = dice.roll(220);
        if choice < 14 {
            println!("  choice {choice} in cycle {cycle}, to {target} or at {speed}");
            live = Live::Nothing;
        }
        let ticket = match (choice, live) {
            (0..=3, _) => x.move_to(counts(target)),
            (4, _) => x.move_by(counts(target / 4)),
            (5, _) => x.run_at(rpm(speed)),
            (6, _) => x.halt(),
            (7, _) => x.resume(),
            (8, _) => x.cancel(),
            (9, _) => x.disable().and_then(|_| x.enable()),
            (10 | 11, _) => {
                x.jog(None).ok();
                live = Live::Jog(speed);
                continue;
            }
            (12, _) => {
                live = Live::Gear(speed as i64 / 10);
                x.gear_in(Gear::new(cell.turn as i32, 1000))
            }
            (13, _) => {
                cell.machine.stop();
                cell.machine.resume(ms(0)).ok();
                continue;
            }
            (_, Live::Jog(speed)) => x.jog(Some(rpm(speed))),
            (_, Live::Gear(step)) => {
                x.follow(step * cycle).ok();
                continue;
            }
            _ => continue,
        };
        // A later call may end a move or go on from it.
        tickets
            .last_mut()
            .into_iter()
            .for_each(|last: &mut (_, _)| last.1 = None);
        tickets.extend(ticket.map(|ticket| (ticket, (choice <= 3).then_some(target))));
    }
    tickets
}

fn run(seed: u64, tally: &mut Tally) {
    let (name, mut dice) = (
        [ACS, TMCM, ISV2, ESIMOT, PLAIN][seed as usize % 5],
        Dice(seed),
    );
    let mut cell = Cell::on(Rig::seeded(name, seed), name, 10, TRAVEL);
    let loss = dice.pick(&[0.0, 0.0, 0.003]);
    let lost = (cell.rig.sim).inject(Disturbance::drop().with_probability(loss));
    let (motor, mut is_upset) = (cell.rig.motor.clone(), false);
    println!("seed {seed}: {name}");
    for _ in 0..3 {
        recover(&mut cell);
        let (before, delay) = (motor.distance_travelled(), ms(dice.roll(1000)));
        let threat = dice.roll(6);
        println!(" threat {threat} after {delay:?}");
        match threat {
            0 => cell.rig.after(delay, |motor| motor.raise_fault(0x3210)),
            1 => cell.rig.after(delay, |motor| motor.node().reboot()),
            _ => {}
        }
        cell.rig.after(delay + ms(30), SimAxis::clear_fault);
        let tickets = program(&mut cell, &mut dice);
        cell.x.check().ok();
        cell.x.resume().ok();
        for (ticket, target) in tickets {
            let outcome = ticket.wait_for(ms(20_000));
            assert_ne!(outcome, Ok(MoveState::Running), "a hang");
            tally.failures += u32::from(outcome.is_err());
            if let (Ok(MoveState::Done), Some(target), 2..) = (outcome, target, threat) {
                assert_eq!(motor.reported_position(), target, "a false done");
                tally.arrivals += 1;
            }
        }
        cell.machine.stop();
        cell.sleep(1200);
        cell.rig.stays(|| assert!(!cell.x.is_busy()));
        tally.moved += u32::from(motor.distance_travelled() > before + 1.0);
        is_upset |= threat < 2;
        if !is_upset {
            assert!(
                motor.torque_losses().iter().all(|&speed| speed == 0.0),
                "let go while it moved"
            );
            let (range, turn) = (motor.range_travelled(), cell.turn);
            let slack = if lost.hits() > 0 { turn / 2 } else { 0 };
            assert!(
                *range.start() >= -turn - slack && *range.end() <= 10 * turn + slack,
                "{range:?}"
            );
        }
    }
}

#[test]
fn commands_in_any_cycle_keep_the_rules() {
    let mut tally = Tally::default();
    if let Some(seed) = super::number("SEED") {
        return run(seed, &mut tally);
    }
    let seeds = 0..super::number("SEEDS").unwrap_or(1000) / 10;
    let failed = super::failures(seeds, |seed| run(seed, &mut tally));
    println!("{tally:?}");
    assert_eq!(failed, [0; 0], "these seeds failed");
    assert!(
        tally.arrivals > 20 && tally.failures > 100 && tally.moved > 150,
        "{tally:?}"
    );
}
