//! What a program gives in each cycle: jogs, targets and a master's position.

use canopen_runtime::cia402::{Mode, Quirks};
use canopen_runtime::motion::{Cause, Gear, MoveState, counts, revolutions, rpm};

use super::{Cell, HOMES, on_each};
use crate::rig::{ESIMOT, PLAIN, cause};

/// Runs `cycles`, and returns the largest change of the motor's step, as a share of the ramp.
fn roughness(cell: &mut Cell, cycles: i64, mut program: impl FnMut(&Cell, i64)) -> f64 {
    let mut positions = Vec::new();
    for cycle in 0..cycles {
        cell.next_cycle();
        positions.push(cell.rig.motor.position());
        program(cell, cycle);
    }
    let changes = positions
        .windows(3)
        .map(|at| (at[2] - 2 * at[1] + at[0]).abs());
    // Positions are whole counts. The ramp is 50 revolutions/s², and a cycle 5 ms.
    (changes.max().unwrap() - 2) as f64 / (cell.turn as f64 * 50.0 * 0.005 * 0.005)
}

fn streaming(cell: &Cell) {
    cell.x.stream_positions().unwrap().wait().unwrap();
    assert_eq!(cell.x.stream_start().unwrap().counts(), 0);
}

/// A start at half the ramp, and 4 revolutions a second from cycle 32 on.
fn path(cell: &Cell, cycle: i64) -> i64 {
    let ramp = cycle.min(32);
    cell.turn * (ramp * ramp + 64 * (cycle - ramp)) / 3200
}

#[test]
fn a_jog_ends_when_it_is_released_or_its_calls_stop() {
    on_each(Mode::ProfilePosition, |mut cell| {
        for is_released in [true, false] {
            roughness(&mut cell, 100, |cell, _| {
                drop(cell.x.jog(Some(rpm(120.0))).unwrap())
            });
            let (motor, turn) = (cell.rig.motor.clone(), cell.turn as f64);
            assert!((motor.velocity() / turn - 2.0).abs() < 0.02);
            if is_released {
                cell.x.jog(None).unwrap();
            }
            cell.sleep(if is_released { 70 } else { 120 });
            assert_eq!(motor.velocity(), 0.0);
            cell.rig.stays(|| ());
            assert!(cell.x.is_enabled() && !cell.x.is_busy());
        }
    });
}

#[test]
fn a_jog_stands_at_the_end_of_the_travel_and_comes_back() {
    on_each(Mode::ProfilePosition, |mut cell| {
        roughness(&mut cell, 300, |cell, _| {
            drop(cell.x.jog(Some(rpm(-300.0))).unwrap())
        });
        let motor = cell.rig.motor.clone();
        assert_eq!(
            (motor.position(), *motor.range_travelled().start()),
            (-cell.turn, -cell.turn)
        );
        roughness(&mut cell, 150, |cell, _| {
            drop(cell.x.jog(Some(rpm(60.0))).unwrap())
        });
        assert!(motor.velocity() > 0.0);
    });
}

#[test]
fn a_jog_without_a_home_is_a_run() {
    let mut cell = Cell::of(PLAIN, HOMES);
    cell.x.enable().unwrap();
    roughness(&mut cell, 200, |cell, _| {
        drop(cell.x.jog(Some(rpm(-300.0))).unwrap())
    });
    assert!(cell.rig.motor.position() < -2 * cell.turn);
    cell.x.jog(None).unwrap().wait().unwrap();
    cell.rig.stays(|| ());
}

#[test]
fn a_jog_that_is_held_through_a_stop_does_not_start_again() {
    let mut cell = Cell::enabled(PLAIN);
    let held = Some(rpm(60.0));
    roughness(&mut cell, 50, |cell, _| drop(cell.x.jog(held).unwrap()));
    cell.machine.stop();
    assert_eq!(cause(cell.x.jog(held)), Cause::MachineStopped);
    cell.resume();
    roughness(&mut cell, 100, |cell, _| {
        assert_eq!(cause(cell.x.jog(held)), Cause::JogInterrupted)
    });
    assert!(cell.rig.motor.velocity() == 0.0 && cell.rig.motor.has_torque());
    cell.x.jog(None).unwrap();
    roughness(&mut cell, 50, |cell, _| drop(cell.x.jog(held).unwrap()));
    assert!(cell.rig.motor.velocity() > 0.0);
}

#[test]
fn when_targets_stop_or_break_a_limit_the_axis_brakes_on_its_ramp() {
    for name in [PLAIN, ESIMOT] {
        for ending in 0..5 {
            println!("{name}, ending {ending}");
            let mut cell = Cell::enabled(name);
            streaming(&cell);
            let mut errors = Vec::new();
            let rough = roughness(&mut cell, 700, |cell, cycle| {
                let outcome = match (ending, cycle) {
                    _ if !errors.is_empty() => Ok(()),
                    (0, 100..) => cell.x.check(),
                    (1, 100) => cell.x.send_position(counts(path(cell, 103))),
                    (2, 100) => cell.x.cancel().map(drop),
                    (3, 100) => cell.x.halt().map(drop),
                    _ => cell.x.send_position(counts(path(cell, cycle))),
                };
                errors.extend(outcome.err().map(|error| error.cause));
            });
            assert!(rough <= 1.0, "{rough}");
            match (ending, &errors[..]) {
                (0, [Cause::TargetMissed]) | (1, [Cause::OutOfRange { .. }]) => {}
                (2 | 3, [Cause::NoCommand]) | (4, [Cause::EndOfTravel { .. }]) => {}
                _ => panic!("{errors:?}"),
            }
            assert!(*cell.rig.motor.range_travelled().end() <= 10 * cell.turn);
            assert!(cell.x.is_enabled() && !cell.x.is_busy());
            cell.rig.stays(|| ());
        }
    }
}

#[test]
fn a_command_behind_a_stream_lets_its_last_target_through() {
    let mut cell = Cell::enabled(PLAIN);
    streaming(&cell);
    roughness(&mut cell, 21, |cell, cycle| {
        cell.x.send_position(counts(3 * cycle)).unwrap()
    });
    cell.x.move_by(counts(1000)).unwrap().wait().unwrap();
    cell.rig.assert_rests_at(1060);
}

#[test]
fn velocities_are_ramped_and_end_before_the_travel_does() {
    on_each(Mode::CyclicVelocity, |mut cell| {
        cell.x.stream_velocities().unwrap();
        let mut errors = Vec::new();
        roughness(&mut cell, 700, |cell, _| {
            if errors.is_empty() {
                errors.extend(
                    cell.x
                        .send_velocity(rpm(300.0))
                        .err()
                        .map(|error| error.cause),
                );
            }
        });
        let limit = 10 * cell.turn;
        assert_eq!(errors, [Cause::EndOfTravel { limit }]);
        let end = *cell.rig.motor.range_travelled().end();
        assert!((limit - cell.turn / 4..=limit).contains(&end), "{end}");
    });
}

#[test]
fn a_gear_engages_on_a_running_master_and_keeps_its_place_across_the_wrap() {
    for name in [PLAIN, ESIMOT] {
        let mut cell = Cell::enabled(name);
        // The master has 1,000 counts to a revolution, and runs at 2 of them a second.
        let gear = Gear::new(cell.turn as i32, 1000).with_master_range(4096);
        let engaged = cell.x.gear_in(gear).unwrap();
        let mut offsets = Vec::new();
        let rough = roughness(&mut cell, 600, |cell, cycle| {
            // One position in fifty is lost.
            if cycle % 50 != 25 {
                cell.x.follow((4000 + 10 * cycle) % 4096).unwrap();
            }
            if cycle > 100 && cycle % 100 == 0 {
                offsets.push(cell.rig.motor.position() - cell.turn * cycle / 100);
            }
        });
        assert_eq!(engaged.poll(), Ok(MoveState::Done));
        assert!(rough <= 1.0, "{rough}");
        assert!(
            offsets.iter().all(|&offset| offset == offsets[0]),
            "{offsets:?}"
        );
        assert!(roughness(&mut cell, 100, |_, _| ()) <= 1.0);
        assert_eq!(cause(cell.x.check()), Cause::TargetMissed);
    }
}

#[test]
fn no_command_takes_bus_time() {
    let mut cell = Cell::enabled(PLAIN);
    let calls: [&dyn Fn(&Cell) -> bool; 12] = [
        &|cell| cell.x.move_to(revolutions(9.0)).is_ok(),
        &|cell| cell.x.halt().is_ok(),
        &|cell| cell.x.resume().is_ok(),
        &|cell| cell.x.cancel().is_ok(),
        &|cell| cell.x.run_at(rpm(60.0)).is_ok(),
        &|cell| cell.x.jog(Some(rpm(60.0))).is_ok(),
        &|cell| cell.x.stream_positions().is_ok(),
        &|cell| {
            cell.x
                .home_with(canopen_runtime::motion::Homing::here())
                .is_ok()
        },
        &|cell| cell.x.quick_stop().is_ok(),
        &|cell| cell.x.reset_fault().is_ok(),
        &|cell| cell.x.enable().is_ok(),
        &|cell| cell.x.disable().is_ok(),
    ];
    let began = cell.rig.network.now();
    roughness(&mut cell, 1200, |cell, cycle| {
        let now = cell.rig.network.now();
        assert!(cycle % 100 != 0 || calls[cycle as usize / 100](cell));
        assert_eq!(cell.rig.network.now(), now);
    });
    assert!(cell.rig.network.now() - began <= crate::rig::ms(1201 * 5));
    assert_eq!(cell.machine.counts().missed, 0);
}

#[test]
fn a_steady_cycle_needs_no_sdo() {
    type Program<'a> = &'a dyn Fn(&Cell, i64);
    let programs: [Program; 5] = [
        &|_, _| {},
        &|cell, cycle| drop((cycle == 0).then(|| cell.x.move_to(revolutions(10.0)).unwrap())),
        &|cell, cycle| drop((cycle == 0).then(|| cell.x.run_at(rpm(60.0)).unwrap())),
        &|cell, _| drop(cell.x.jog(Some(rpm(60.0))).unwrap()),
        &|cell, cycle| match cycle {
            0 => drop(cell.x.gear_in(Gear::new(1, 1)).unwrap()),
            _ => cell.x.follow(cycle).unwrap(),
        },
    ];
    for (number, program) in programs.into_iter().enumerate() {
        let mut cell = Cell::enabled(PLAIN);
        roughness(&mut cell, 300, |cell, cycle| {
            program(cell, cycle);
            let is_sdo = |frame: &canopen_runtime::Frame| frame.id().raw() & 0x780 == 0x600;
            let sdo = cell.rig.sent().into_iter().find(is_sdo);
            assert!(cycle < 100 || sdo.is_none(), "program {number}: {sdo:?}");
        });
    }
}

#[test]
fn a_pause_in_the_calls_does_not_release_an_interrupted_jog() {
    let mut cell = Cell::enabled(PLAIN);
    let held = Some(rpm(60.0));
    roughness(&mut cell, 50, |cell, _| drop(cell.x.jog(held).unwrap()));
    cell.x.quick_stop().unwrap().wait().unwrap();
    cell.machine.enable_and_home().unwrap();
    cell.sleep(100);
    assert_eq!(cause(cell.x.jog(held)), Cause::JogInterrupted);
    cell.x.jog(None).unwrap();

    // One that has ended by itself is not interrupted by what comes later.
    roughness(&mut cell, 50, |cell, _| drop(cell.x.jog(held).unwrap()));
    cell.sleep(500);
    cell.x.move_to(counts(0)).unwrap().wait().unwrap();
    cell.x.jog(held).unwrap();
}

#[test]
fn a_gear_on_a_master_that_is_just_too_fast_comes_to_an_end() {
    let mut cell = Cell::of(PLAIN, "");
    cell.x.enable().unwrap();
    // The axis can do 90 counts in a cycle, and is asked for 95.
    let engaged = cell.x.gear_in(Gear::new(19, 1)).unwrap();
    let mut errors = Vec::new();
    roughness(&mut cell, 1000, |cell, cycle| {
        errors.extend(cell.x.follow(5 * cycle).err().map(|error| error.cause));
    });
    assert_ne!(engaged.poll(), Ok(MoveState::Running));
    assert_eq!(errors.first(), Some(&Cause::OutOfGear));
}

#[test]
fn a_jog_whose_velocity_keeps_changing_stays_within_the_travel() {
    on_each(Mode::ProfilePosition, |mut cell| {
        for sign in [-1.0, 1.0] {
            roughness(&mut cell, 900, |cell, cycle| {
                let speed = 200.0 + (cycle % 100) as f64;
                cell.x.jog(Some(rpm(sign * speed))).unwrap();
            });
        }
        cell.sleep(300);
        cell.rig.stays(|| cell.x.check().unwrap());
        let range = cell.rig.motor.range_travelled();
        assert!(*range.start() >= -cell.turn && *range.end() <= 10 * cell.turn);
        // A drive that takes no new target on its way stops for each change.
        let quirks = cell.rig.node.info().axes[0].quirks;
        let stops = quirks.contains(Quirks::NO_CHANGE_IMMEDIATELY);
        assert!(stops || cell.rig.motor.position() == 10 * cell.turn);
    });
}

#[test]
fn every_drive_with_a_stream_ends_where_its_gear_puts_it() {
    for mode in [Mode::CyclicPosition, Mode::InterpolatedPosition] {
        on_each(mode, |mut cell| {
            let gear = Gear::new(cell.turn as i32, 700).with_master_range(1024);
            let engaged = cell.x.gear_in(gear).unwrap();
            while engaged.poll().unwrap() != MoveState::Done {
                cell.next_cycle();
                cell.x.follow(1000).unwrap();
            }
            roughness(&mut cell, 500, |cell, cycle| {
                let master = 1000 + 7 * cycle.min(400);
                cell.x.follow(master % 1024).unwrap();
            });
            cell.x.cancel().unwrap().wait().unwrap();
            cell.rig.assert_rests_at(4 * cell.turn);
        });
    }
}
