//! Making a drive stop when its host dies.

use core::time::Duration;

use super::Drive;
use super::objects::{self, Object};
use crate::host::Host;
use crate::motion::error::{Cause, Outcome};
use crate::{Address, NodeId};

const CONSUMER_HEARTBEAT: u16 = 0x1016;

/// The reactions in 6007h that stop the motor, the gentlest first: quick stop, fault, and
/// disable voltage.
const REACTIONS: [i64; 3] = [3, 1, 2];

impl<H: Host> Drive<H> {
    pub async fn arm_watchdog(&mut self, host: u8, timeout: Duration) -> Outcome {
        let host = NodeId::new(host).map_err(crate::Error::from)?;
        if host == self.node().id() {
            return Err(Cause::Unsupported(
                "the host needs a node id that is not the drive's",
            ));
        }
        let millis = i64::try_from(timeout.as_millis()).unwrap_or(i64::MAX);
        let millis = Object::at("watchdog time in ms", Address::new(CONSUMER_HEARTBEAT, 0))
            .within(millis, 3, 0xFFFF)?;
        let consumer = self.find_consumer(host).await?;
        self.choose_reaction().await?;
        self.produce_heartbeat(host, timeout / 3)?;
        // Some drives refuse a host that is in the table already, even in this very entry.
        self.write(consumer, 0).await?;
        self.write(consumer, i64::from(host.get()) << 16 | millis)
            .await?;
        // A drive starts to watch at the next heartbeat, so that one is sent at once.
        self.produce_heartbeat(host, timeout / 3)
    }

    pub async fn disarm_watchdog(&mut self, host: u8) -> Outcome {
        let consumer = self
            .find_consumer(NodeId::new(host).map_err(crate::Error::from)?)
            .await?;
        self.write(consumer, 0).await
    }

    /// The entry of 1016h that watches `host`, or else a free one.
    async fn find_consumer(&self, host: NodeId) -> Outcome<Object> {
        let entries = self.info().entries.iter();
        let mut entries = entries
            .filter(|e| e.address.index == CONSUMER_HEARTBEAT && e.size == 4 && e.writable)
            .peekable();
        if entries.peek().is_none() {
            return Err(Cause::Unsupported(
                "the drive has no heartbeat consumer (1016h)",
            ));
        }
        let mut free = None;
        for entry in entries {
            let consumer = Object::at("heartbeat consumer", entry.address);
            match self.read_optional(consumer).await? {
                Some(value) if value >> 16 & 0x7F == host.get().into() => return Ok(consumer),
                Some(value) if value & 0xFFFF == 0 || value >> 16 == 0 => {
                    free = free.or(Some(consumer))
                }
                _ => {}
            }
        }
        free.ok_or(Cause::Unsupported(
            "every heartbeat consumer of the drive (1016h) watches another node",
        ))
    }

    /// Changes 6007h only if it says to do nothing.
    async fn choose_reaction(&mut self) -> Outcome {
        let option = objects::ABORT_CONNECTION_OPTION;
        if self.read_optional(option).await? != Some(0) {
            return Ok(());
        }
        for reaction in REACTIONS {
            match self.write(option, reaction).await {
                Err(Cause::Network(error)) if error.abort_code().is_some() => {}
                Err(Cause::OutOfRange { .. } | Cause::NoEntry { .. }) => {}
                other => return other,
            }
        }
        Err(Cause::Unsupported(
            "the drive is set to ignore a lost host (6007h is 0), and refuses another setting",
        ))
    }

    /// Sends the host's heartbeat at least every `period`.
    fn produce_heartbeat(&self, host: NodeId, period: Duration) -> Outcome {
        match self.network().heartbeat() {
            Some((other, _)) if other != host => Err(Cause::Unsupported(
                "the network already sends its heartbeat under another node id",
            )),
            Some((_, running)) => Ok(self.network().start_heartbeat(host, running.min(period))?),
            None => Ok(self.network().start_heartbeat(host, period)?),
        }
    }
}
