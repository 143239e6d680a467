//! Making a new axis for a node that has come into service.

use canopen_core::machine::AxisPlan;

use super::Outcome;
use super::watcher::Watcher;
use crate::Untyped;
use crate::asynch::{Axis, Node};
use crate::host::Host;
use crate::machine::axis::cell::AxisCell;
use crate::machine::axis::stated;
use crate::motion::{AxisSettings, Cause, UnitError};

/// Puts the new axis into `slot`, and returns its settings without the travel.
pub(super) async fn attach<H: Host>(
    node: &Node<Untyped, H>,
    plan: &AxisPlan,
    watcher: Watcher<'_, H>,
    slot: &mut Option<Axis<Untyped, H>>,
) -> Outcome<AxisSettings> {
    let mut new = node.axis_at(plan.number).await?;
    let mut settings = stated::settings(&plan.settings);
    new.set_settings(settings)?;
    if let Some(mut old) = slot.take() {
        if watcher.with(|cell| cell.place.is_some()) == Some(true) {
            new.take_laps_of(&mut old);
        }
        old.detach();
    }
    let axis = slot.insert(new);
    match axis.use_pdos().await {
        // A drive in a fault is in service, and one without PDOs is commanded by SDO.
        Err(error) if matches!(error.cause, Cause::Fault(_) | Cause::Unsupported(_)) => {}
        outcome => outcome?,
    }
    axis.count_laps().await?;
    axis.calm().await?;
    if let Some(tolerance) = stated::tolerance(&plan.settings) {
        let counts = (axis.known_scale().position(tolerance))
            .and_then(|counts| counts.try_into().map_err(|_| UnitError::Overflow));
        settings.position_tolerance = Some(counts.map_err(|error| axis.error(error.into()))?);
    }
    axis.set_settings(stated::with_travel(settings, &plan.settings))?;
    axis.check_limits()?;
    axis.count_laps().await?;
    let knows_place = axis.place().is_none_or(|place| place.in_turn.is_some());
    let is_homed = |cell: &mut AxisCell| {
        cell.report.is_homed && knows_place || plan.settings.homing.is_none() && !cell.needs_home
    };
    if watcher.with(is_homed) == Some(true) {
        axis.assume_homed();
    }
    Ok(settings)
}
