//! Making a drive stop when its host dies.

use core::time::Duration;

use super::Drive;
use super::objects::{self, Object};
use crate::cia402::{AxisEntry, Quirks};
use crate::host::Host;
use crate::motion::error::{Cause, Outcome};
use crate::services::Width;
use crate::{Address, NodeId};

const CONSUMER_HEARTBEAT: u16 = 0x1016;

/// What a node does on a communication error, which it counts only in Operational. With 1 it
/// stays there.
const ERROR_BEHAVIOUR: Address = Address::new(0x1029, 1);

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
        if self.has(Quirks::NO_WATCHDOG) {
            return Err(Cause::Unsupported(
                "nothing makes this drive stop when it loses its host",
            ));
        }
        let consumer = self.find_consumer(host).await?;
        let needs_operational = self.choose_reaction().await?;
        self.produce_heartbeat(host, timeout / 3)?;
        // Some drives refuse a host that is in the table already, even in this very entry.
        self.write(consumer, 0).await?;
        self.write_parameter(consumer, i64::from(host.get()) << 16 | millis)
            .await?;
        if needs_operational {
            self.start_node()?;
        }
        self.set_may_stop(self.has(Quirks::WATCHDOG_NEEDS_OPERATIONAL));
        // A drive starts to watch at the next heartbeat, so that one is sent at once.
        self.produce_heartbeat(host, timeout / 3)
    }

    pub async fn disarm_watchdog(&mut self, host: u8) -> Outcome {
        self.rouse();
        let consumer = self
            .find_consumer(NodeId::new(host).map_err(crate::Error::from)?)
            .await?;
        self.write(consumer, 0).await?;
        self.set_may_stop(false);
        Ok(())
    }

    /// The entry of 1016h that watches `host`, or else a free one.
    async fn find_consumer(&self, host: NodeId) -> Outcome<Object> {
        let entries = self.info().entries;
        if !entries.iter().any(is_consumer) {
            return Err(Cause::Unsupported(
                "the drive has no heartbeat consumer (1016h)",
            ));
        }
        let mut free = None;
        for entry in entries {
            if !is_consumer(entry) {
                continue;
            }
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

    /// Has a lost host stop the motor, and changes nothing where it does so already. Tells whether
    /// that needs the node to be in Operational.
    async fn choose_reaction(&mut self) -> Outcome<bool> {
        let needs_operational = self.has(Quirks::WATCHDOG_NEEDS_OPERATIONAL);
        if let Some((address, value)) = self.info().watchdog_reaction {
            let reaction = Object::at("reaction to a lost host", address);
            if self.read_optional(reaction).await? != Some(value) {
                self.write_parameter(reaction, value).await?;
            }
            return Ok(needs_operational);
        }
        let option = objects::ABORT_CONNECTION_OPTION;
        match self.read_optional(option).await? {
            Some(0) => {}
            Some(_) => return Ok(needs_operational),
            None => return Ok(self.leave_operational_on_errors().await? || needs_operational),
        }
        for reaction in REACTIONS {
            match self.write_parameter(option, reaction).await {
                Err(refusal) if refusal.is_refusal() => {}
                Err(Cause::OutOfRange { .. } | Cause::NoEntry { .. }) => {}
                other => return other.map(|()| needs_operational),
            }
        }
        Err(Cause::Unsupported(
            "the drive is set to ignore a lost host (6007h is 0), and refuses another setting",
        ))
    }

    /// Without 6007h, all that is left is 1029h of CiA 301. Tells whether the node has it.
    async fn leave_operational_on_errors(&mut self) -> Outcome<bool> {
        let object = Object::at("error behaviour", ERROR_BEHAVIOUR);
        let behaviour = self.probe(object, Width::U8).await?;
        if behaviour == Some(1) {
            self.node().download_as(ERROR_BEHAVIOUR, 0_u8).await?;
            if self.probe(object, Width::U8).await? == Some(1) {
                return Err(object.not_kept(self.info(), 0, 1));
            }
        }
        Ok(behaviour.is_some())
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

fn is_consumer(entry: &AxisEntry) -> bool {
    entry.address.index == CONSUMER_HEARTBEAT && entry.size == 4 && entry.writable
}
