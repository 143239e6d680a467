//! Making a new axis for a node that has come into service.

use canopen_core::machine::AxisPlan;

use super::Outcome;
use super::watcher::Watcher;
use crate::Untyped;
use crate::asynch::{Axis, Node};
use crate::host::Host;
use crate::machine::axis::stated;
use crate::motion::attended::Place;
use crate::motion::{AxisSettings, Cause, UnitError, counts};

/// Puts the new axis into `slot`, and returns its settings without the travel.
pub(super) async fn attach<H: Host>(
    node: &Node<Untyped, H>,
    plan: &AxisPlan,
    watcher: Watcher<'_, H>,
    slot: &mut Option<Axis<Untyped, H>>,
) -> Outcome<AxisSettings> {
    let new = node.axis_at(plan.number).await?;
    if let Some(old) = slot.take() {
        old.detach();
    }
    let axis = slot.insert(new);
    let mut settings = stated::settings(&plan.settings);
    axis.set_settings(settings)?;
    match axis.use_pdos().await {
        // A drive in a fault is in service, and one without PDOs is commanded by SDO.
        Err(error) if matches!(error.cause, Cause::Fault(_) | Cause::Unsupported(_)) => {}
        outcome => outcome?,
    }
    axis.calm().await?;
    if let Some(tolerance) = stated::tolerance(&plan.settings) {
        let counts = (axis.known_scale().position(tolerance))
            .and_then(|counts| counts.try_into().map_err(|_| UnitError::Overflow));
        settings.position_tolerance = Some(counts.map_err(|error| axis.error(error.into()))?);
    }
    axis.set_settings(stated::with_travel(settings, &plan.settings))?;
    axis.check_limits()?;
    let before = watcher.with(|cell| cell.report.is_homed.then_some(cell.place));
    let keeps_home = match before.flatten() {
        // The laps of an endless axis are known only here.
        Some(Some(Place {
            total: Some(total), ..
        })) => {
            axis.assume_total_position(counts(total)).await?;
            true
        }
        Some(Some(Place { in_turn, .. })) => in_turn.is_some(),
        Some(None) => true,
        None => false,
    };
    if keeps_home || plan.settings.homing.is_none() {
        axis.assume_homed();
    }
    axis.count_laps().await?;
    Ok(settings)
}
