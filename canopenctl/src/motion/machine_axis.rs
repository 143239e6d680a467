//! What a machine file says of an axis, for a program that does not stay with the machine.

use canopen_codegen::machine::Machine;
use canopen_runtime::NodeId;
use canopen_runtime::asynch::Axis;
use canopen_runtime::machine::plan::{AxisPlan, NodePlan, StatedAxis};
use canopen_runtime::machine::stated_settings;
use canopen_runtime::motion::{AxisSettings, MotionError, Position};

/// The plan of a node, if the machine has it.
pub fn node_plan(machine: Option<&Machine>, id: NodeId) -> Option<&'static NodePlan> {
    let mut nodes = machine?.plan().nodes.iter();
    nodes.find(|node| node.id == id.get())
}

/// The plan of a node's axis, if the machine has it.
pub fn axis_plan(machine: Option<&Machine>, id: NodeId, number: u8) -> Option<&'static AxisPlan> {
    let mut axes = node_plan(machine, id)?.axes.iter();
    axes.find(|axis| axis.number == number)
}

/// The scale, the modulo and the highest rates of an axis; the defaults if no machine states them.
/// That is enough to read it. To move it, [`bound`] adds the rest.
pub fn axis_settings(machine: Option<&Machine>, id: NodeId, number: u8) -> AxisSettings {
    let plan = axis_plan(machine, id, number);
    plan.map_or(AxisSettings::DEFAULT, |plan| {
        stated_settings(&plan.settings)
    })
}

/// Whether an axis's positions count from its home.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Homed {
    Yes,
    /// The drive says that they do not, so nobody knows where the travel ends.
    No,
    /// The drive does not tell, so the travel counts from its present zero.
    Unknown,
}

/// Gives `axis`, which has its [`axis_settings`], the stated tolerance and travel. This only reads.
///
/// An axis that is not homed may be anywhere in its travel, so it may go that far either way.
pub async fn bound(axis: &mut Axis, stated: &StatedAxis) -> Result<Homed, MotionError> {
    let homed = match axis.is_homed() || stated.homing.is_none() {
        true => Homed::Yes,
        false => match axis.drive_is_homed().await? {
            Some(true) => Homed::Yes,
            Some(false) => Homed::No,
            None => Homed::Unknown,
        },
    };
    if homed == Homed::Yes {
        axis.assume_homed();
    }
    let (scale, mut settings) = (axis.scale().await?, axis.settings());
    // What the scale does not reach is left as it is stated, and refuses each command.
    let counts = |amount| scale.position(Position::from(amount)).ok();
    if let Some(tolerance) = stated.position_tolerance.and_then(counts) {
        settings.position_tolerance = Some(tolerance.try_into().unwrap_or(u32::MAX));
    }
    if let Some((min, max)) = stated.travel {
        settings = settings.with_travel(min.into(), max.into());
        if let (Homed::No, Some(min), Some(max)) = (homed, counts(min), counts(max)) {
            let (here, length) = (axis.position().await?.counts(), max.saturating_sub(min));
            let ends = [here.saturating_sub(length), here.saturating_add(length)];
            settings = settings.with_travel(Position::Counts(ends[0]), Position::Counts(ends[1]));
        }
    }
    axis.set_settings(settings).map(|()| homed)
}
