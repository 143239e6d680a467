//! Where a PDO differs from what a machine's boot makes of it.

use std::{fmt::Debug, time::Duration};

use canopen_runtime::machine::plan::{NodePlan, PdoPlan};
use canopen_runtime::{CanId, Error, PdoConfig, PdoId, typed::Mapping};

use super::report::names;
use crate::{failure::Outcome, nodes::Described};

const SYNC_START: u8 = 6;

/// The plan for `pdo`. One that has none stays as the node has it.
pub fn of(node: &'static NodePlan, pdo: PdoId) -> Option<&'static PdoPlan> {
    node.pdos.iter().find(|plan| match pdo {
        PdoId::Receive(number) => !plan.transmits && plan.number == number,
        PdoId::Transmit(number) => plan.transmits && plan.number == number,
    })
}

fn differing<T: Debug + PartialEq>(what: &str, planned: Option<T>, actual: T) -> Option<String> {
    let planned = planned.filter(|planned| *planned != actual)?;
    Some(format!("its {what} should be {planned:?}"))
}

/// Each difference in words.
pub fn differences(
    found: &Described,
    plan: &PdoPlan,
    config: Result<&PdoConfig, &Error>,
) -> Outcome<Vec<String>> {
    let config = match config {
        Ok(config) if plan.enabled => config,
        Ok(config) if config.is_enabled() => return Ok(vec!["it should be off".into()]),
        Err(_) if plan.enabled => return Ok(vec!["it should be on, and cannot be read".into()]),
        _ => return Ok(Vec::new()),
    };
    // A node counts its times in steps, and one without the entry has none.
    let time = |what, planned: Option<Duration>, actual: Option<Duration>, step: Duration| {
        let actual = actual.unwrap_or_default();
        let is_met =
            |planned: &Duration| actual.checked_sub(*planned).is_some_and(|over| over < step);
        differing(what, planned.filter(|planned| !is_met(planned)), actual)
    };
    // Padding of one length is the same whichever type it names.
    let key = |field: &Mapping| (field.bits, (!field.is_padding()).then_some(field.address));
    let mapping = plan
        .mapping
        .map(|raw| Vec::from_iter(raw.iter().map(|&raw| Mapping::from_raw(raw))));
    let actual = config.mapping().iter().filter(|field| field.bits > 0);
    let mapping = mapping.filter(|planned| !planned.iter().map(key).eq(actual.map(key)));
    let sync_start = match config
        .pdo
        .communication_index()
        .filter(|_| plan.sync_start.is_some())
    {
        Some(index) => match found.node.upload_as::<u8>((index, SYNC_START)) {
            Err(Error::Sdo { .. } | Error::Value { .. }) => 0,
            read => read?,
        },
        None => 0,
    };
    let step = found.node.info().pdo.inhibit_time_unit;
    let remote = |forbids| if forbids { "forbid" } else { "allow" };
    let all = [
        (!config.cob_id.is_enabled()).then(|| "it should be on".into()),
        differing(
            "COB-ID",
            plan.can_id.and_then(CanId::standard),
            config.cob_id.can_id(),
        ),
        (plan
            .no_rtr
            .filter(|&forbids| forbids == config.cob_id.allows_remote()))
        .map(|forbids| format!("it should {} remote frames", remote(forbids))),
        differing(
            "transmission type",
            plan.transmission,
            config.transmission.to_raw().unwrap_or_default(),
        ),
        time("inhibit time", plan.inhibit_time, config.inhibit_time, step),
        time(
            "event timer",
            plan.event_timer,
            config.event_timer,
            Duration::from_millis(1),
        ),
        differing("SYNC start value", plan.sync_start, sync_start),
        mapping.map(|planned| format!("it should carry {}", names(&found.description, &planned))),
    ];
    Ok(all.into_iter().flatten().collect())
}
