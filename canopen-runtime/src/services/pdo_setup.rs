//! Reading and changing a PDO's parameters (CiA 301, 7.5.2.35 to 7.5.2.38).

use core::time::Duration;

use super::Node;
use super::sdo::optional;
use super::sdo_data::Width;
use crate::apart::apart;
use crate::host::Host;
use crate::pdo_config::{EVENT_TIMER_UNIT, PdoPlan, writable};
use crate::protocol::PdoRecords;
use crate::typed::{Mapping, Remapping};
use crate::{
    AbortCode, Address, CobId, Error, PdoConfig, PdoId, PdoRefusal, PdoSettings, PdoStep,
    Transmission,
};

impl<D, H: Host> Node<D, H> {
    /// Reads how a PDO is set up.
    pub async fn pdo_config(&self, pdo: PdoId) -> Result<PdoConfig, Error> {
        let mut config = PdoConfig::unread(pdo);
        self.read_pdo(&mut config).await?;
        Ok(config)
    }

    pub(crate) async fn read_pdo(&self, config: &mut PdoConfig) -> Result<(), Error> {
        Setup::new(self, config.pdo)?.read_config(config).await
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
        let mut config = PdoConfig::unread(pdo);
        self.set_up_pdo(&mut config, mapping, &settings.into())
            .await?;
        Ok(config)
    }

    /// The same, which leaves in `config` how its PDO then is.
    pub(super) async fn set_up_pdo(
        &self,
        config: &mut PdoConfig,
        mapping: &[Mapping],
        settings: &PdoSettings,
    ) -> Result<(), Error> {
        let since = self.checkpoint();
        let mut setup = Setup::new(self, config.pdo)?;
        apart!(setup.read_config(config))?;
        apart!(setup.configure(config, mapping, settings))?;
        // A restart between two steps fails neither of them, and undoes the first.
        self.check(since)
    }

    /// Switches a PDO off.
    pub async fn disable_pdo(&self, pdo: PdoId) -> Result<(), Error> {
        let mut setup = Setup::new(self, pdo)?;
        let cob_id = CobId::from_raw(setup.read(setup.records.cob_id(), Width::U32).await?);
        setup.disable(cob_id).await
    }
}

struct Setup<'a, D, H> {
    node: &'a Node<D, H>,
    pdo: PdoId,
    records: PdoRecords,
    /// Whether the PDO is known to be off.
    off: bool,
}

impl<'a, D, H: Host> Setup<'a, D, H> {
    fn new(node: &'a Node<D, H>, pdo: PdoId) -> Result<Self, Error> {
        let refused = Error::PdoRefused {
            node: node.id,
            pdo,
            cause: PdoRefusal::Number,
        };
        Ok(Self {
            node,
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

    async fn read(&self, address: Address, width: Width) -> Result<u32, Error> {
        let value = self.node.read_unsigned(address, width).await;
        value.map_err(|error| self.failed(PdoStep::Read(address), error))
    }

    async fn read_time(&self, address: Address, unit: Duration) -> Result<Option<Duration>, Error> {
        let count = optional(self.read(address, Width::U16).await)?;
        Ok(count.map(|count| unit.saturating_mul(count)))
    }

    async fn write(
        &self,
        step: PdoStep,
        address: Address,
        width: Width,
        value: u32,
    ) -> Result<(), Error> {
        let bytes = value.to_le_bytes();
        let written = self
            .node
            .write_bytes(address, &bytes[..width as usize])
            .await;
        written.map_err(|error| self.failed(step, error))
    }

    async fn read_config(&self, config: &mut PdoConfig) -> Result<(), Error> {
        let (records, rules) = (&self.records, &self.node.info.pdo);
        config.cob_id = CobId::from_raw(self.read(records.cob_id(), Width::U32).await?);
        let transmission = self.read(records.transmission(), Width::U8).await?;
        config.transmission = Transmission::from_raw(transmission as u8);
        config.inhibit_time = self
            .read_time(records.inhibit_time(), rules.inhibit_time_unit)
            .await?;
        config.event_timer = self
            .read_time(records.event_timer(), EVENT_TIMER_UNIT)
            .await?;
        let count = self.read(records.mapping(0), Width::U8).await? as u8;
        // A higher count marks a multiplexed PDO, which has no mapping of its own.
        if usize::from(count) <= config.mapping.capacity() {
            for sub in 1..count + 1 {
                let raw = self.read(records.mapping(sub), Width::U32).await?;
                config
                    .mapping
                    .extend([Mapping::from_raw(rules.decode_mapping(raw))]);
            }
        }
        Ok(())
    }

    async fn disable(&mut self, cob_id: CobId) -> Result<(), Error> {
        if cob_id.is_enabled() {
            let off = writable(cob_id.with_enabled(false), &self.node.info.pdo);
            self.write(
                PdoStep::Disable,
                self.records.cob_id(),
                Width::U32,
                off.to_raw(),
            )
            .await?;
        }
        self.off = true;
        Ok(())
    }

    /// Changes the PDO, which is as `config` says, and `config` with it.
    async fn configure(
        &mut self,
        config: &mut PdoConfig,
        mapping: &[Mapping],
        settings: &PdoSettings,
    ) -> Result<(), Error> {
        let (node, pdo, records, rules) =
            (self.node.id, self.pdo, self.records, &self.node.info.pdo);
        let refused = move |cause| Error::PdoRefused { node, pdo, cause };
        let plan = PdoPlan::new(node, rules, config, mapping, *settings).map_err(refused)?;
        if plan.is_empty(config) {
            return Ok(());
        }
        if plan.remap && rules.remapping == Remapping::PreOperational && self.node.is_operational()
        {
            return Err(refused(PdoRefusal::Operational));
        }
        let same_layout = !plan.remap && config.cob_id.can_id() == plan.before.can_id();
        match self.disable(plan.before).await {
            // A PDO that can never be switched off may still take another type or timer.
            Err(error) if same_layout && is_read_only(&error) => {
                if config.is_on_request() && !plan.before.allows_remote() {
                    return Err(refused(PdoRefusal::NoRemoteFrames));
                }
                config.cob_id = plan.before
            }
            disabled => disabled?,
        }
        if let Some(raw) = plan.transmission {
            self.write(
                PdoStep::Transmission,
                records.transmission(),
                Width::U8,
                raw.into(),
            )
            .await?;
        }
        if let Some(count) = plan.inhibit_time {
            self.write(
                PdoStep::InhibitTime,
                records.inhibit_time(),
                Width::U16,
                count.into(),
            )
            .await?;
        }
        if let Some(count) = plan.event_timer {
            self.write(
                PdoStep::EventTimer,
                records.event_timer(),
                Width::U16,
                count.into(),
            )
            .await?;
        }
        if plan.remap {
            self.write(PdoStep::ClearMapping, records.mapping(0), Width::U8, 0)
                .await?;
            for (sub, field) in (1..).zip(mapping) {
                let raw = rules.encode_mapping(field.to_raw());
                self.write(
                    PdoStep::Map(field.address),
                    records.mapping(sub),
                    Width::U32,
                    raw,
                )
                .await?;
            }
            let count = mapping.len() as u32;
            self.write(PdoStep::CountMapping, records.mapping(0), Width::U8, count)
                .await?;
        }
        if self.off {
            let raw = config.cob_id.to_raw();
            self.write(PdoStep::Enable, records.cob_id(), Width::U32, raw)
                .await?;
        }
        Ok(())
    }
}

fn is_read_only(error: &Error) -> bool {
    matches!(
        error.abort_code(),
        Some(AbortCode::READ_ONLY | AbortCode::UNSUPPORTED_ACCESS)
    )
}
