//! What a node keeps: its parameters, its id and its bit rate, each in the device's own way.

use core::time::Duration;

use super::Node;
use super::lss::{Lss, STORE_TIME};
use crate::apart::apart;
use crate::host::Host;
use crate::typed::{Activation, BusSetting, Procedure, SameDevice, Setting};
use crate::{Awaited, Error, LssAddress, NodeId, PendingChange, Preset};

const CONFIRMATION_POLL: Duration = Duration::from_millis(50);

impl<D, H: Host> Node<D, H> {
    /// Writes a preset's values in order, and stops at the first that fails. Nothing is stored.
    pub async fn apply<E: SameDevice<D>>(&self, preset: Preset<E>) -> Result<(), Error> {
        apart!(self.write_all(preset.settings()))
    }

    /// Has the node keep its parameters over a power cycle.
    pub async fn store(&self) -> Result<(), Error> {
        self.perform(&self.info.store).await
    }

    /// Has the node go back to its factory defaults, on most devices at its next reset.
    pub async fn restore_defaults(&self) -> Result<(), Error> {
        self.perform(&self.info.restore).await
    }

    /// Gives the node another id and stores it, by SDO or LSS as its description says. It first
    /// waits one timeout to see that no other node answers to `id`. The node is not restarted.
    pub async fn set_node_id(&self, id: impl Into<u8>) -> Result<PendingChange, Error> {
        let id = NodeId::new(id.into())?;
        if self.info.node_id.is_none() && !self.info.lss {
            return Err(self.unsupported(
                "its description gives no way to set the node id: try LSS, or its switches",
            ));
        }
        if id != self.id {
            match self.network.node(id)?.device_type().await {
                Err(Error::NoReply { .. }) => {}
                Ok(_) | Err(Error::Sdo { .. } | Error::Value { .. }) => {
                    return Err(Error::NodeIdTaken(id));
                }
                Err(error) => return Err(error),
            }
        }
        if let Some(setting) = &self.info.node_id {
            return self.change(setting, id.get().into()).await;
        }
        let mut lss = self.select().await?;
        lss.set_node_id(id).await?;
        lss.store().await?;
        Ok(PendingChange {
            activation: Activation::ResetNode,
            note: None,
        })
    }

    /// Gives the node another bit rate and stores it, by SDO or LSS as its description says. The
    /// node is not restarted.
    pub async fn set_bit_rate(&self, bits_per_second: u32) -> Result<PendingChange, Error> {
        if let Some(setting) = &self.info.bit_rate {
            let code = setting
                .code_for(bits_per_second / 1000)
                .filter(|_| bits_per_second.is_multiple_of(1000));
            let unknown = Error::BitRate {
                node: self.id,
                bits_per_second,
                known: setting.codes,
            };
            return self.change(setting, code.ok_or(unknown)?).await;
        }
        if !self.info.lss {
            return Err(self.unsupported(
                "its description gives no way to set the bit rate: try LSS, or its switches",
            ));
        }
        let mut lss = self.select().await?;
        lss.set_bit_rate(bits_per_second).await?;
        lss.store().await?;
        Ok(PendingChange {
            activation: Activation::PowerCycle,
            note: None,
        })
    }

    fn unsupported(&self, reason: &'static str) -> Error {
        Error::Unsupported {
            node: self.id,
            reason,
        }
    }

    async fn select(&self) -> Result<Lss<H>, Error> {
        let address = LssAddress::of(&self.identity().await?).ok_or(
            self.unsupported("it does not report all four parts of 1018h, which LSS selects by"),
        )?;
        let mut lss = self.network.lss()?;
        lss.select(address).await?;
        Ok(lss)
    }

    async fn change(&self, setting: &BusSetting, value: u32) -> Result<PendingChange, Error> {
        let bytes = u64::from(value).to_le_bytes();
        let (data, _) = bytes
            .split_at_checked(setting.size.into())
            .filter(|(data, rest)| !data.is_empty() && rest.iter().all(|&byte| byte == 0))
            .ok_or(
                self.unsupported("the value does not fit the entry that its description names"),
            )?;
        let since = self.checkpoint();
        self.download(setting.entry, data).await?;
        self.check(since)?;
        self.perform(setting.store.as_ref().unwrap_or(&self.info.store))
            .await?;
        Ok(PendingChange {
            activation: setting.activation,
            note: setting.note,
        })
    }

    async fn write_all(&self, settings: &[Setting]) -> Result<(), Error> {
        let since = self.checkpoint();
        for setting in settings {
            self.check(since)?;
            self.write_bytes(setting.address, setting.data).await?;
        }
        Ok(())
    }

    async fn perform(&self, procedure: &Procedure) -> Result<(), Error> {
        let timeout = procedure.timeout.unwrap_or(STORE_TIME).max(self.timeout());
        let (node, since) = (
            self.with_timeout(timeout).with_block_transfer(false),
            self.checkpoint(),
        );
        node.write_all(procedure.writes).await?;
        let Some(confirm) = procedure.confirm else {
            return Ok(());
        };
        let deadline = self.network.now() + timeout;
        loop {
            let mut buffer = [0; 8];
            let value = node.upload_into(confirm.address, &mut buffer).await?;
            if significant(value) == significant(confirm.data) {
                return Ok(());
            }
            let now = self.network.now();
            if now >= deadline {
                return Err(self.timed_out(Awaited::Confirmation(confirm.address), timeout));
            }
            self.check_until(since, deadline.min(now + CONFIRMATION_POLL))
                .await?;
        }
    }
}

/// A little-endian number without its upper zeros, so that padding makes no difference.
fn significant(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes
        .iter()
        .rposition(|&byte| byte != 0)
        .map_or(0, |last| last + 1)]
}
