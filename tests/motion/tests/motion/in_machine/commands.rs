//! The queue, the stops and the failures.

use canopen_runtime::cia402::{Mode, State};
use canopen_runtime::motion::{Cause, MoveState, counts, revolutions, rpm};

use super::{Cell, HOMES, TRAVEL, on_each};
use crate::rig::{ISV2, PLAIN, cause};

#[test]
fn commands_take_their_turns_and_an_absolute_move_needs_the_home() {
    let cell = Cell::of(PLAIN, HOMES);
    cell.rig.motor.place(50 * cell.turn);
    assert!(!cell.x.is_homed() && !cell.x.is_enabled() && !cell.rig.motor.has_torque());
    cell.x.enable().unwrap();
    let refused = cell.x.move_to(counts(0)).unwrap();
    assert_eq!(cause(refused.wait()), Cause::NotHomed);
    // Without a home, the travel means nothing.
    cell.x.move_by(revolutions(1.0)).unwrap();
    cell.x.home().unwrap();
    cell.x.move_to(revolutions(2.0)).unwrap();
    cell.x.move_by(revolutions(1.0)).unwrap().wait().unwrap();
    assert!(cell.x.is_homed() && cell.x.is_enabled() && !cell.x.is_busy());
    assert_eq!(cell.rig.motor.position(), 54 * cell.turn);
    cell.rig.assert_rests_at(3 * cell.turn);
}

#[test]
fn a_halt_at_any_moment_loses_no_command_and_repeats_none() {
    for name in crate::rig::DRIVES {
        for millis in (0..90).step_by(11).chain([200]) {
            println!("{name} after {millis} ms");
            let mut cell = Cell::enabled(name);
            cell.x.move_by(revolutions(2.0)).unwrap();
            let last = cell.x.move_by(revolutions(1.0)).unwrap();
            cell.sleep(millis);
            cell.x.halt().unwrap().wait().unwrap();
            cell.rig
                .stays(|| assert_eq!(last.poll(), Ok(MoveState::Halted)));
            cell.x.resume().unwrap().wait().unwrap();
            assert_eq!(last.poll(), Ok(MoveState::Done));
            cell.rig.assert_rests_at(3 * cell.turn);
            assert_eq!(cell.rig.motor.torque_losses(), []);
        }
    }
}

#[test]
fn a_stop_at_any_moment_drops_the_commands() {
    for millis in (0..120).step_by(9).chain([400]) {
        for stop in 0..4 {
            println!("stop {stop} after {millis} ms");
            let mut cell = Cell::of(ISV2, TRAVEL);
            cell.x.enable().unwrap();
            cell.x.move_to(revolutions(9.0)).unwrap();
            let last = cell.x.move_to(counts(0)).unwrap();
            cell.sleep(millis);
            match stop {
                0 => cell.x.cancel().unwrap().wait().unwrap(),
                1 => cell.x.disable().unwrap().wait().unwrap(),
                2 => cell.x.quick_stop().unwrap().wait().unwrap(),
                _ => cell.machine.stop(),
            }
            let reason = [Cause::Cancelled, Cause::MachineStopped];
            assert_eq!(cause(last.poll()), reason[stop / 3]);
            cell.sleep(500);
            cell.rig.stays(|| ());
            assert!(cell.rig.motor.position() < 3 * cell.turn);
            assert!(!cell.x.is_busy() && cell.x.check().is_ok());
            assert!(stop != 1 || !cell.rig.motor.has_torque());
            assert!(
                cell.rig
                    .motor
                    .torque_losses()
                    .iter()
                    .all(|&speed| speed == 0.0)
            );
            cell.resume();
            cell.x.enable().unwrap();
            cell.x.move_to(counts(100)).unwrap().wait().unwrap();
            cell.rig.assert_rests_at(100);
        }
    }
}

#[test]
fn a_failure_drops_the_queue_and_the_next_call_reports_it_once() {
    on_each(Mode::ProfilePosition, |mut cell| {
        let done = cell.x.move_to(revolutions(1.0)).unwrap();
        cell.x.move_to(revolutions(10.5)).unwrap();
        cell.x.move_to(counts(0)).unwrap();
        cell.sleep(2000);
        assert_eq!(done.poll(), Ok(MoveState::Done));
        let error = cell.x.move_to(counts(0)).unwrap_err().to_string();
        let reason = "above 10 rev, the most that is stated for the axis";
        assert!(error.ends_with(reason), "{error}");
        cell.rig.assert_rests_at(cell.turn);
        let fast = cell.x.move_to_with(counts(0), rpm(310.0)).unwrap();
        assert!(matches!(cause(fast.wait()), Cause::OutOfRange { .. }));
        cell.x.move_to(counts(0)).unwrap().wait().unwrap();
    });
}

#[test]
fn a_fault_is_noticed_without_a_call_and_a_stop_goes_ahead_of_its_report() {
    let mut cell = Cell::enabled(ISV2);
    cell.rig.motor.raise_fault(0x3210);
    cell.sleep(200);
    assert!(cell.x.has_fault() && !cell.x.is_enabled());
    assert!(matches!(cause(cell.x.check()), Cause::Fault(_)));
    cell.rig.motor.clear_fault();
    cell.x.reset_fault().unwrap();
    cell.x.enable().unwrap().wait().unwrap();
    assert!(!cell.x.has_fault());
    assert_eq!(cell.x.last_fault().unwrap().code(), Some(0x3210));

    cell.x.move_to(revolutions(11.0)).unwrap();
    cell.sleep(100);
    assert!(matches!(cause(cell.x.disable()), Cause::OutOfRange { .. }));
    cell.sleep(500);
    assert_eq!(cell.rig.motor.state(), State::SwitchOnDisabled);
}

#[test]
fn a_run_brakes_before_the_travel_ends_while_nobody_polls() {
    on_each(Mode::ProfileVelocity, |mut cell| {
        cell.x.run_at(rpm(300.0)).unwrap().wait().unwrap();
        assert!(cell.x.is_busy());
        cell.sleep(4000);
        let limit = 10 * cell.turn;
        assert_eq!(cause(cell.x.check()), Cause::EndOfTravel { limit });
        let end = *cell.rig.motor.range_travelled().end();
        assert!((limit - cell.turn / 2..=limit).contains(&end), "{end}");
        assert!(cell.rig.motor.has_torque() && !cell.x.is_busy());
    });
}

#[test]
fn a_full_queue_and_an_old_ticket_say_so() {
    let cell = Cell::enabled(PLAIN);
    let tickets = [1, 2, 3, 4, 5, 6, 7, 8].map(|n| cell.x.move_to(counts(n)).unwrap());
    assert_eq!(cause(cell.x.move_to(counts(9))), Cause::QueueFull);
    for _ in 0..5 {
        cell.x.cancel().unwrap();
        cell.x.enable().unwrap();
    }
    assert!(cause(tickets[0].poll()).to_string().contains("too old"));
}

#[test]
fn dropping_the_machine_stops_the_drive_and_fails_the_tickets() {
    let mut cell = Cell::enabled(PLAIN);
    let ticket = cell.x.move_to(revolutions(9.0)).unwrap();
    cell.sleep(300);
    let (rig, x) = (cell.rig.clone(), cell.x.clone());
    drop(cell);
    rig.network.sleep(crate::rig::ms(300));
    assert_eq!(rig.motor.velocity(), 0.0);
    assert!(ticket.wait().is_err());
    assert_eq!(cause(x.enable()), Cause::NotInService);
}

#[test]
fn a_command_with_nothing_to_do_beside_a_run_is_no_failure() {
    on_each(Mode::ProfileVelocity, |mut cell| {
        for command in 0..4 {
            cell.x.run_at(rpm(30.0)).unwrap().wait().unwrap();
            let ticket = match command {
                0 => cell.x.enable(),
                1 => cell.x.reset_fault(),
                2 => cell.x.assume_homed(),
                _ => cell.x.home(),
            };
            ticket.unwrap().wait().unwrap();
            cell.sleep(300);
            assert_eq!(cell.x.check(), Ok(()), "{command}");
            let is_moving = cell.rig.motor.velocity() != 0.0;
            assert_eq!(cell.x.is_busy(), is_moving, "{command}");
            assert!(cell.x.is_enabled(), "{command}");
        }
    });
}

#[test]
fn relative_moves_do_not_add_up_their_rounding() {
    on_each(Mode::ProfilePosition, |mut cell| {
        for step in 0..21 {
            let ticket = cell.x.move_by(revolutions(1.0 / 7.0)).unwrap();
            if step % 2 == 0 {
                cell.sleep(4 * step);
                cell.x.halt().unwrap().wait().unwrap();
                cell.x.resume().unwrap();
            }
            ticket.wait().unwrap();
        }
        cell.rig.assert_rests_at(3 * cell.turn);
    });
}
