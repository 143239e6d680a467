//! Holding one motion to what a machine file says of its axis.

use canopen_codegen::machine::Machine;
use canopen_commission::motion::{Goal, Motion, Watchdog};
use canopen_runtime::machine::plan::StatedAxis;
use canopen_runtime::motion::{Acceleration, MotionError, Position, Scale, Velocity};
use canopen_runtime::{Node, NodeId};

use super::machine_axis::{Homed, bound};
use crate::{
    failure::{Failure, Outcome},
    output,
};

/// Gives the watchdog an id that no node has or watches. Nodes that heard the id of the machine's
/// host would miss it as soon as this program ends.
pub fn spare_the_host(watchdog: &mut Watchdog, machine: &Machine) -> Outcome {
    let host = machine.plan().host_id;
    let is_free = |id: &u8| *id != host && machine.nodes().all(|node| node.id() != *id);
    if let Some(taken) = watchdog.host.filter(|id| !is_free(id)) {
        return Err(Failure::usage(format!(
            "the machine gives the id {taken} to a node or to its own host\nleave out --host-id"
        )));
    }
    let free = watchdog.host.or_else(|| (1..=127).rev().find(is_free));
    let none =
        || Failure::error("no node id is free for the watchdog\ngo without by --no-watchdog");
    (watchdog.host, watchdog.usual_host) = (Some(free.ok_or_else(none)?), Some(host));
    Ok(())
}

/// Gives `motion` the axis's travel, tolerance and default velocity, or tells why it must not
/// begin. This only reads, so a refusal gives the motor no torque.
pub fn hold_to(
    motion: &mut Motion,
    stated: &StatedAxis,
    node: &Node,
) -> Result<Option<Refusal>, MotionError> {
    let mut axis = node.axis_at(motion.axis)?;
    let tolerance = motion.settings.position_tolerance;
    axis.set_settings(motion.settings)?;
    if motion.assume_homed {
        axis.assume_homed();
    }
    let homed = node.network().block_on(bound(axis.as_async(), stated))?;
    motion.settings = axis.settings();
    motion.settings.position_tolerance = tolerance.or(motion.settings.position_tolerance);
    motion.assume_homed = axis.is_homed();
    let refusal = match motion.goal {
        Goal::Home(_) => return Ok(None),
        Goal::To(_) | Goal::By(_) => {
            motion.velocity = motion.velocity.or(stated.max_velocity.map(Velocity::from));
            let here = axis.position()?.counts();
            check_target(motion.goal, stated, homed, &axis.scale()?, here).err()
        }
        Goal::Jog(_) => {
            let info = node.info().axes.get(usize::from(motion.axis));
            let is_time = info.is_some_and(|info| info.ramps_as_times.is_some());
            check_ramp(motion.acceleration, stated, &axis.scale()?, is_time).err()
        }
        _ => None,
    };
    if refusal.is_none() {
        warn(node.id(), homed, stated);
    }
    Ok(refusal)
}

/// A jog's ramp takes the place of the stated limit, so the axis does not check it.
fn check_ramp(
    ramp: Option<Acceleration>,
    stated: &StatedAxis,
    scale: &Scale,
    is_time: bool,
) -> Result<(), Refusal> {
    let Some((ramp, top)) = ramp.zip(stated.max_acceleration.map(Acceleration::from)) else {
        return Ok(());
    };
    match (scale.acceleration(ramp), scale.acceleration(top)) {
        (Ok(own), Ok(most)) if own == most || (own < most) != is_time => Ok(()),
        _ => Err(Refusal {
            cause: format!(
                "the acceleration is not within {top}, the most that is stated for the axis"
            ),
            advice: "",
        }),
    }
}

/// What has no value in counts passes here. The axis refuses it before it is enabled.
fn check_target(
    goal: Goal,
    stated: &StatedAxis,
    homed: Homed,
    scale: &Scale,
    here: i64,
) -> Result<(), Refusal> {
    let counts = |position: Position| scale.position(position).ok();
    let (target, is_absolute) = match goal {
        Goal::To(target) => (counts(target), true),
        Goal::By(distance) => (counts(distance).map(|by| here.saturating_add(by)), false),
        _ => return Ok(()),
    };
    let travel = stated
        .travel
        .map(|(min, max)| (Position::from(min), Position::from(max)));
    if let (Some(target), Some((least, most))) = (target, travel)
        && let (Some(min), Some(max)) = (counts(least), counts(most))
    {
        let fits = match homed {
            Homed::No if is_absolute => (min..=max).contains(&target),
            Homed::No => target.abs_diff(here) <= max.abs_diff(min),
            // A move from outside the travel may go toward it.
            _ => (min.min(here)..=max.max(here)).contains(&target),
        };
        if !fits {
            return Err(Refusal {
                cause: format!("the target is outside the axis's travel, {least} to {most}"),
                advice: "",
            });
        }
    }
    if homed == Homed::No && is_absolute {
        return Err(Refusal {
            cause: "the axis is not homed, so it takes no position to go to".into(),
            advice: "run `canopenctl home` first, move it --by a distance, or add --assume-homed",
        });
    }
    Ok(())
}

/// Why a motion does not begin.
pub struct Refusal {
    pub cause: String,
    pub advice: &'static str,
}

fn warn(id: NodeId, homed: Homed, stated: &StatedAxis) {
    match homed {
        _ if stated.travel.is_none() => {}
        Homed::Yes => {}
        Homed::No => output::message(format!(
            "warning: node {id} is not homed, so nothing stops it at the ends of its travel"
        )),
        Homed::Unknown => output::message(format!(
            "note: node {id} does not tell whether it is homed; its travel counts from its present zero"
        )),
    }
}
