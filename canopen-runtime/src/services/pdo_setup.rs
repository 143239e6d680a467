//! Reading and changing a PDO's parameters (CiA 301, 7.5.2.35 to 7.5.2.38).

use core::time::Duration;

use super::Node;
use super::sdo::optional;
use crate::host::Host;
use crate::pdo_config::{EVENT_TIMER_UNIT, PdoPlan, writable};
use crate::protocol::PdoRecords;
use crate::typed::{Mapping, Remapping, Scalar};
use crate::{
    AbortCode, Address, CobId, Error, PdoConfig, PdoId, PdoRefusal, PdoSettings, PdoStep,
    Transmission, Untyped,
};

impl<D, H: Host> Node<D, H> {
    /// Reads how a PDO is set up.
    pub async fn pdo_config(&self, pdo: PdoId) -> Result<PdoConfig, Error> {
        Setup::new(self, pdo)?.read_config().await
    }

    /// Gives a PDO `mapping` and `settings`, and switches it on.
    ///
    /// Only what differs is written, so a fixed mapping that matches is no error. The PDO is off
    /// while it changes, and stays off if a step fails. The flags in its COB-ID are kept,
    /// except that a TPDO of type 252 or 253 is allowed remote frames.
    pub async fn configure_pdo(
        &self,
        pdo: PdoId,
        mapping: &[Mapping],
        settings: impl Into<PdoSettings>,
    ) -> Result<PdoConfig, Error> {
        let since = self.checkpoint();
        let config = Setup::new(self, pdo)?
            .configure(mapping, settings.into())
            .await?;
        // A restart between two steps fails neither of them, and undoes the first.
        self.check(since).map(|()| config)
    }

    /// Switches a PDO off.
    pub async fn disable_pdo(&self, pdo: PdoId) -> Result<(), Error> {
        let mut setup = Setup::new(self, pdo)?;
        let cob_id = CobId::from_raw(setup.read(setup.records.cob_id()).await?);
        setup.disable(cob_id).await
    }
}

struct Setup<H> {
    node: Node<Untyped, H>,
    pdo: PdoId,
    records: PdoRecords,
    /// Whether the PDO is known to be off.
    off: bool,
}

impl<H: Host> Setup<H> {
    fn new<D>(node: &Node<D, H>, pdo: PdoId) -> Result<Self, Error> {
        let refused = Error::PdoRefused {
            node: node.id,
            pdo,
            cause: PdoRefusal::Number,
        };
        Ok(Self {
            node: node.untyped(),
            pdo,
            records: PdoRecords::of(pdo).ok_or(refused)?,
            off: false,
        })
    }

    fn failed(&self, step: PdoStep, error: Error) -> Error {
        let cause = match error {
            Error::Sdo { cause, .. } => Some(cause),
            Error::NoReply { .. } => None,
            other => return other,
        };
        let left_off = self.off && (cause.is_some() || step != PdoStep::Enable);
        Error::PdoSetup {
            node: self.node.id,
            pdo: self.pdo,
            step,
            cause,
            left_off,
        }
    }

    async fn read<T: Scalar>(&self, address: Address) -> Result<T, Error> {
        let value = self.node.upload_as(address).await;
        value.map_err(|error| self.failed(PdoStep::Read(address), error))
    }

    async fn read_time(&self, address: Address, unit: Duration) -> Result<Option<Duration>, Error> {
        let count = optional(self.read::<u16>(address).await)?;
        Ok(count.map(|count| unit.saturating_mul(count.into())))
    }

    async fn write<T: Scalar>(
        &self,
        step: PdoStep,
        address: Address,
        value: T,
    ) -> Result<(), Error> {
        let written = self.node.download_as(address, value).await;
        written.map_err(|error| self.failed(step, error))
    }

    async fn read_config(&self) -> Result<PdoConfig, Error> {
        let records = self.records;
        let mut config = PdoConfig {
            pdo: self.pdo,
            cob_id: CobId::from_raw(self.read(records.cob_id()).await?),
            transmission: Transmission::from_raw(self.read(records.transmission()).await?),
            inhibit_time: self
                .read_time(records.inhibit_time(), self.node.info.pdo.inhibit_time_unit)
                .await?,
            event_timer: self
                .read_time(records.event_timer(), EVENT_TIMER_UNIT)
                .await?,
            mapping: heapless::Vec::new(),
        };
        let count: u8 = self.read(records.mapping(0)).await?;
        // A higher count marks a multiplexed PDO, which has no mapping of its own.
        if usize::from(count) <= config.mapping.capacity() {
            for sub in 1..=count {
                let raw = self.read(records.mapping(sub)).await?;
                let raw = self.node.info.pdo.decode_mapping(raw);
                config.mapping.extend([Mapping::from_raw(raw)]);
            }
        }
        Ok(config)
    }

    async fn disable(&mut self, cob_id: CobId) -> Result<(), Error> {
        if cob_id.is_enabled() {
            let off = writable(cob_id.with_enabled(false), &self.node.info.pdo);
            self.write(PdoStep::Disable, self.records.cob_id(), off.to_raw())
                .await?;
        }
        self.off = true;
        Ok(())
    }

    async fn configure(
        mut self,
        mapping: &[Mapping],
        settings: PdoSettings,
    ) -> Result<PdoConfig, Error> {
        let (node, pdo, records, rules) =
            (self.node.id, self.pdo, self.records, &self.node.info.pdo);
        let refused = |cause| Error::PdoRefused { node, pdo, cause };
        let present = self.read_config().await?;
        let mut plan = PdoPlan::new(node, rules, &present, mapping, settings).map_err(refused)?;
        if plan.result == present {
            return Ok(present);
        }
        if plan.remap && rules.remapping == Remapping::PreOperational && self.node.is_operational()
        {
            return Err(refused(PdoRefusal::Operational));
        }
        let same_layout = !plan.remap && plan.result.cob_id.can_id() == present.cob_id.can_id();
        match self.disable(present.cob_id).await {
            // A PDO that can never be switched off may still take another type or timer.
            Err(error) if same_layout && is_read_only(&error) => {
                if plan.result.is_on_request() && !present.cob_id.allows_remote() {
                    return Err(refused(PdoRefusal::NoRemoteFrames));
                }
                plan.result.cob_id = present.cob_id
            }
            disabled => disabled?,
        }
        if let Some(raw) = plan.transmission {
            self.write(PdoStep::Transmission, records.transmission(), raw)
                .await?;
        }
        if let Some(count) = plan.inhibit_time {
            self.write(PdoStep::InhibitTime, records.inhibit_time(), count)
                .await?;
        }
        if let Some(count) = plan.event_timer {
            self.write(PdoStep::EventTimer, records.event_timer(), count)
                .await?;
        }
        if plan.remap {
            self.write(PdoStep::ClearMapping, records.mapping(0), 0_u8)
                .await?;
            for (sub, field) in (1..).zip(mapping) {
                self.write(
                    PdoStep::Map(field.address),
                    records.mapping(sub),
                    rules.encode_mapping(field.to_raw()),
                )
                .await?;
            }
            self.write(
                PdoStep::CountMapping,
                records.mapping(0),
                mapping.len() as u8,
            )
            .await?;
        }
        if self.off {
            self.write(
                PdoStep::Enable,
                records.cob_id(),
                plan.result.cob_id.to_raw(),
            )
            .await?;
        }
        Ok(plan.result)
    }
}

fn is_read_only(error: &Error) -> bool {
    matches!(
        error.abort_code(),
        Some(AbortCode::READ_ONLY | AbortCode::UNSUPPORTED_ACCESS)
    )
}
