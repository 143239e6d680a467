//! A cell that takes parts from a belt and puts them in a tray. `cell.yaml` has its nodes.

use std::error::Error;
use std::time::Duration;

use canopen_runtime::Network;
use canopen_runtime::machine::Ticket;
use canopen_runtime::motion::{MoveState, mm};

canopen_runtime::include_machine!(cell);

/// What the work can fail with.
pub type Outcome = Result<(), Box<dyn Error>>;

/// What the operator sees.
pub trait Panel {
    /// Called in each cycle.
    fn show(&mut self, _cycle: &cell::Cycle<'_>) {}

    /// Called after each part, and after each failure.
    fn report(&mut self, outcome: Outcome);

    /// Whether there is more to do.
    fn goes_on(&self) -> bool;
}

/// Runs the cell for as long as the panel says.
pub fn run(network: &Network, panel: &mut impl Panel) -> Outcome {
    let mut cell = cell::Machine::boot(network)?;
    while panel.goes_on() {
        let outcome = one_part(&mut cell, panel).inspect_err(|_| cell.stop());
        panel.report(outcome);
    }
    Ok(cell.shut_down()?)
}

/// After a failure, nothing moves until the operator presses the button.
fn one_part(cell: &mut cell::Machine, panel: &mut impl Panel) -> Outcome {
    for pressed in [false, true] {
        until(cell, panel, |cycle| {
            Ok(cycle.inputs.io.start_button == Ok(pressed))
        })?;
    }
    cell.resume(Duration::from_secs(5))?;
    cell.enable_and_home()?;
    pick_and_place(cell, panel)
}

fn pick_and_place(cell: &mut cell::Machine, panel: &mut impl Panel) -> Outcome {
    let mut feed = 0..10;
    until(cell, panel, |cycle| {
        cycle.outputs.io.belt_motor = feed.next().is_some();
        Ok(!cycle.outputs.io.belt_motor)
    })?;
    for (x, y, grips) in [(20.0, 5.0, true), (5.0, 15.0, false)] {
        travel(
            &[cell.x.move_to(mm(x))?, cell.y.move_to(mm(y))?],
            cell,
            panel,
        )?;
        travel(&[cell.z.move_to(mm(4.0))?], cell, panel)?;
        until(cell, panel, |cycle| {
            cycle.outputs.io.gripper = grips;
            Ok(true)
        })?;
        travel(&[cell.z.move_to(mm(0.0))?], cell, panel)?;
    }
    Ok(())
}

/// Waits for the moves, and watches the door meanwhile.
fn travel(moves: &[Ticket], cell: &mut cell::Machine, panel: &mut impl Panel) -> Outcome {
    until(cell, panel, |cycle| {
        // An input that is not of this cycle is an error, and so stops the cell too.
        if !cycle.inputs.io.door_closed? {
            return Err("the door is open".into());
        }
        let mut are_done = true;
        for ticket in moves {
            are_done &= ticket.poll()? == MoveState::Done;
        }
        Ok(are_done)
    })
}

/// Runs cycles until `is_done`.
fn until(
    cell: &mut cell::Machine,
    panel: &mut impl Panel,
    mut is_done: impl FnMut(&mut cell::Cycle<'_>) -> Result<bool, Box<dyn Error>>,
) -> Outcome {
    loop {
        let mut cycle = cell.next_cycle()?;
        panel.show(&cycle);
        if is_done(&mut cycle)? {
            return Ok(cycle.send()?);
        }
    }
}
