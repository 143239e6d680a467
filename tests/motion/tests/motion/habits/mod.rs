//! Drives that depart from CiA 402 in ways that no description tells, judged on what the motor did.

mod holding;
mod homing;
mod positioning;
mod power;
mod standstill;
mod streams;

use canopen_commission::device_info;
use canopen_runtime::motion::*;
use canopen_sim::{Habit, Simulator};

use crate::plain;
use crate::rig::*;

/// Runs `test` on the plain drive with `habits`, over every carrier.
fn with(habits: &[Habit], test: impl Fn(&Rig, Carrier)) {
    for carrier in CARRIERS {
        println!("{habits:?} over {carrier:?}");
        test(&having(Rig::new(PLAIN), habits), carrier);
    }
}

fn having(rig: Rig, habits: &[Habit]) -> Rig {
    habits.iter().for_each(|&habit| rig.device.add_habit(habit));
    rig
}

/// The plain drive, [altered](plain::altered).
pub fn altered(changes: &[(&str, &str)], yaml: &str) -> Rig {
    let description = plain::altered(changes, yaml);
    let info = device_info(&description);
    Rig::of(Simulator::new(), description.into(), info)
}

/// Moves to `target`, and asserts that the motor is there when the move is called done.
#[track_caller]
fn arrives(rig: &Rig, axis: &mut Axis, target: i64) {
    axis.move_to(counts(target), PROFILE)
        .unwrap()
        .wait()
        .unwrap();
    assert_eq!((rig.motor.position(), rig.motor.velocity()), (target, 0.0));
}

#[track_caller]
fn assert_holds(rig: &Rig) {
    rig.stays(|| ());
    assert!(rig.motor.has_torque() && rig.motor.torque_losses().is_empty());
}
