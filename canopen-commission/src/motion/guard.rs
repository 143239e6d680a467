//! The watchdog for the length of one motion.

use canopen_runtime::asynch::{Axis, Node};
use canopen_runtime::motion::MotionError;
use canopen_runtime::{Address, Untyped};

use super::Watchdog;

const CONSUMER_HEARTBEAT: u16 = 0x1016;
const PRODUCER_HEARTBEAT: Address = Address::new(0x1017, 0);
const ABORT_CONNECTION_OPTION: u16 = 0x6007;
const ERROR_BEHAVIOUR: Address = Address::new(0x1029, 1);

/// A watchdog that may be armed, and what it takes to leave the drive as it was found.
pub(super) struct Guard {
    host: u8,
    watchdog: Watchdog,
    /// The entry that says what a lost host does, and its bytes: arming may change them.
    reaction: Option<(Address, Vec<u8>)>,
    /// The entry with which the drive watches its usual host, and its value.
    borrowed: Option<(Address, u32)>,
    /// Whether the program sent a heartbeat already, which is then not ours to end.
    had_heartbeat: bool,
}

impl Guard {
    /// `None` if the axis has no heartbeat consumer. This only reads.
    pub async fn new(node: &Node<Untyped>, axis: u8, watchdog: Watchdog) -> Option<Self> {
        let info = node.info().axes.get(usize::from(axis))?;
        let entries = info.entries.iter().filter(|entry| {
            entry.address.index == CONSUMER_HEARTBEAT && entry.size == 4 && entry.writable
        });
        entries.clone().next()?;
        let mut consumers = Vec::new();
        for entry in entries {
            let value = node.upload_as::<u32>(entry.address).await.ok();
            let in_use = value.filter(|&value| value as u16 != 0);
            consumers.extend(in_use.map(|value| (entry.address, value)));
        }
        let watching = |host: u8| {
            consumers
                .iter()
                .copied()
                .find(|it| (it.1 >> 16) as u8 == host)
        };
        let option = Address::new(ABORT_CONNECTION_OPTION.checked_add(info.offset)?, 0);
        let address = match info.watchdog_reaction {
            Some((address, _)) => address,
            None if info.entry(option).is_some() => option,
            None => ERROR_BEHAVIOUR,
        };
        let reaction = node.upload(address).await.ok();
        let heartbeat = node.network().heartbeat();
        let given = watchdog.host.or(heartbeat.map(|(id, _)| id.get()));
        let mut free = (1..=127).rev().filter(|&id| id != node.id().get());
        let (first, second) = (free.next()?, free.next()?);
        // Other nodes may watch that host too, and would miss its heartbeat once this one ends.
        // An entry with this very timeout is from a motion whose program was killed, unless the
        // node has a heartbeat of its own: then a master has set it up.
        let is_ours =
            |(_, value): (_, u32)| u128::from(value as u16) == watchdog.timeout.as_millis();
        let is_first_foreign = match watching(first).filter(|_| given.is_none()) {
            Some(entry) if is_ours(entry) => {
                let period = node.upload_as::<u16>(PRODUCER_HEARTBEAT).await;
                period.is_ok_and(|period| period != 0)
            }
            entry => entry.is_some(),
        };
        let usual = watchdog.usual_host.or(is_first_foreign.then_some(first));
        // A killed motion that avoided the first id had its reason.
        let avoids_first = usual == Some(first) || watching(second).is_some_and(is_ours);
        let host = given.unwrap_or(if avoids_first { second } else { first });
        Some(Self {
            host,
            borrowed: usual.and_then(watching),
            watchdog,
            reaction: reaction.map(|bytes| (address, bytes)),
            had_heartbeat: heartbeat.is_some(),
        })
    }

    pub async fn arm(&self, axis: &mut Axis) -> Result<(), MotionError> {
        if let Some((_, value)) = self.borrowed {
            axis.disarm_watchdog((value >> 16) as u8).await?;
        }
        axis.arm_watchdog(self.host, self.watchdog.timeout).await
    }

    pub async fn disarm(&self, axis: &mut Axis) -> Result<(), MotionError> {
        axis.disarm_watchdog(self.host).await
    }

    /// Puts back what arming has changed.
    pub async fn restore(&self, node: &Node<Untyped>) {
        if let Some((address, value)) = self.borrowed {
            // If this fails, the usual host sets the entry again when it next boots the node.
            node.download_as(address, value).await.ok();
        }
        if let Some((address, bytes)) = &self.reaction
            && node.upload(*address).await.is_ok_and(|now| now != *bytes)
        {
            // If this fails the drive stays set to stop when it loses its host, which does no harm.
            node.download(*address, bytes).await.ok();
        }
    }

    pub fn end_heartbeat(&self, node: &Node<Untyped>) {
        if !self.had_heartbeat {
            node.network().stop_heartbeat();
        }
    }
}
