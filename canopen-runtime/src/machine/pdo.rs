//! Setting a PDO up as its plan says.

use core::time::Duration;

use canopen_core::machine::PdoPlan;

use crate::host::Host;
use crate::pdo_config::{EVENT_TIMER_UNIT, writable};
use crate::protocol::PdoRecords;
use crate::services::Node;
use crate::typed::{Mapping, Scalar};
use crate::{
    AbortCode, Address, CanId, CobId, Error, PdoId, PdoRefusal, PdoSettings, Transmission, Untyped,
};

const SYNC_START: u8 = 6;

pub(super) const fn id(plan: &PdoPlan) -> PdoId {
    match plan.transmits {
        true => PdoId::Transmit(plan.number),
        false => PdoId::Receive(plan.number),
    }
}

pub(super) fn can_id(plan: &PdoPlan) -> CanId {
    CanId::masked(plan.can_id.unwrap_or_default())
}

fn mapping(plan: &PdoPlan) -> impl Iterator<Item = Mapping> {
    (plan.mapping.unwrap_or_default().iter()).map(|&raw| Mapping::from_raw(raw))
}

/// The length of its frames.
pub(super) fn bytes(plan: &PdoPlan) -> usize {
    let bits: usize = mapping(plan).map(|field| usize::from(field.bits)).sum();
    bits.div_ceil(8).min(8)
}

pub(super) async fn set_up<H: Host>(node: &Node<Untyped, H>, plan: &PdoPlan) -> Result<(), Error> {
    let pdo = id(plan);
    let records = PdoRecords::of(pdo).ok_or(Error::PdoRefused {
        node: node.id(),
        pdo,
        cause: PdoRefusal::Number,
    })?;
    if plan.enabled && bytes(plan) > 0 {
        let settings = PdoSettings {
            transmission: plan.transmission.map(Transmission::from_raw),
            inhibit_time: plan.inhibit_time,
            event_timer: plan.event_timer,
            can_id: Some(can_id(plan)),
        };
        let mapping: heapless::Vec<_, 64> = mapping(plan).take(64).collect();
        let config = node.configure_pdo(pdo, &mapping, settings).await?;
        // Some devices start with a count that takes in their empty entries.
        if config.mapping.len() > mapping.len() && config.mapping.starts_with(&mapping) {
            let cob_id = config.cob_id;
            if offer(node, records.cob_id(), cob_id.with_enabled(false).to_raw()).await? {
                offer(node, records.mapping(0), mapping.len() as u8).await?;
                node.download_as(records.cob_id(), cob_id.to_raw()).await?;
            }
        }
    } else {
        match node.disable_pdo(pdo).await {
            // A PDO that only the description has is as good as off.
            Err(error) if error.abort_code() == Some(AbortCode::NO_OBJECT) => return Ok(()),
            outcome => outcome?,
        }
        prepare(node, plan, records).await?;
    }
    if plan.no_rtr.is_some() || plan.sync_start.is_some() || !plan.enabled && plan.can_id.is_some()
    {
        finish(node, plan, records).await?;
    }
    // A PDO without entries has been left off. It carries nothing, so the node may keep it so.
    if plan.enabled && bytes(plan) == 0 {
        let present = CobId::from_raw(node.upload_as(records.cob_id()).await?);
        let wanted = present.with_can_id(can_id(plan)).with_enabled(true);
        offer(node, records.cob_id(), wanted.to_raw()).await?;
    }
    Ok(())
}

/// Writes a value that changes no frame, and tells whether the node took it.
async fn offer<T: Scalar, H: Host>(
    node: &Node<Untyped, H>,
    address: Address,
    value: T,
) -> Result<bool, Error> {
    match node.download_as(address, value).await {
        Err(error) if error.abort_code().is_some() => Ok(false),
        outcome => outcome.map(|()| true),
    }
}

async fn ensure<T: Scalar + PartialEq, H: Host>(
    node: &Node<Untyped, H>,
    address: Address,
    value: Option<T>,
) -> Result<(), Error> {
    match value {
        Some(value) if node.upload_as::<T>(address).await? != value => {
            node.download_as(address, value).await
        }
        _ => Ok(()),
    }
}

/// Writes what the file states of a PDO that stays off.
async fn prepare<H: Host>(
    node: &Node<Untyped, H>,
    plan: &PdoPlan,
    records: PdoRecords,
) -> Result<(), Error> {
    let rules = &node.info().pdo;
    let count = |time: Option<Duration>, unit: Duration| {
        let count = time?.as_nanos().div_ceil(unit.as_nanos().max(1));
        Some(u16::try_from(count).unwrap_or(u16::MAX))
    };
    ensure(node, records.transmission(), plan.transmission).await?;
    for (address, time, unit) in [
        (
            records.inhibit_time(),
            plan.inhibit_time,
            rules.inhibit_time_unit,
        ),
        (records.event_timer(), plan.event_timer, EVENT_TIMER_UNIT),
    ] {
        ensure(node, address, count(time, unit)).await?;
    }
    if let Some(entries) = plan.mapping {
        let wanted: heapless::Vec<_, 64> = mapping(plan).take(64).collect();
        if !node.pdo_config(id(plan)).await?.carries(&wanted) {
            node.download_as(records.mapping(0), 0_u8).await?;
            for (sub, &raw) in (1..=64).zip(entries) {
                (node.download_as(records.mapping(sub), rules.encode_mapping(raw))).await?;
            }
            node.download_as(records.mapping(0), wanted.len() as u8)
                .await?;
        }
    }
    Ok(())
}

/// Writes the SYNC start value and the COB-ID's flags, which change only while the PDO is off.
async fn finish<H: Host>(
    node: &Node<Untyped, H>,
    plan: &PdoPlan,
    records: PdoRecords,
) -> Result<(), Error> {
    let present = CobId::from_raw(node.upload_as(records.cob_id()).await?);
    let mut wanted = match plan.no_rtr {
        Some(true) => present.without_remote(),
        Some(false) => writable(present.with_remote(), &node.info().pdo),
        None => present,
    };
    if plan.can_id.is_some() {
        wanted = wanted.with_can_id(can_id(plan));
    }
    let sync_start = Address::new(records.cob_id().index, SYNC_START);
    let has_start = match plan.sync_start {
        Some(value) => node.upload_as::<u8>(sync_start).await? == value,
        None => true,
    };
    if wanted != present || !has_start {
        node.disable_pdo(id(plan)).await?;
        ensure(node, sync_start, plan.sync_start).await?;
        node.download_as(records.cob_id(), wanted.to_raw()).await?;
    }
    Ok(())
}
