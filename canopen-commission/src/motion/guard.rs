//! The watchdog for the length of one motion.

use canopen_runtime::asynch::{Axis, Node};
use canopen_runtime::motion::MotionError;
use canopen_runtime::{Address, Untyped};

use super::Watchdog;

const CONSUMER_HEARTBEAT: u16 = 0x1016;
const ABORT_CONNECTION_OPTION: u16 = 0x6007;
const ERROR_BEHAVIOUR: Address = Address::new(0x1029, 1);

/// A watchdog that may be armed, and what it takes to leave the drive as it was found.
pub(super) struct Guard {
    host: u8,
    watchdog: Watchdog,
    /// The entry that says what a lost host does, and its bytes: arming may change them.
    reaction: Option<(Address, Vec<u8>)>,
    /// Whether the program sent a heartbeat already, which is then not ours to end.
    had_heartbeat: bool,
}

impl Guard {
    /// `None` if the axis has no heartbeat consumer. This only reads.
    pub async fn new(node: &Node<Untyped>, axis: u8, watchdog: Watchdog) -> Option<Self> {
        let info = node.info().axes.get(usize::from(axis))?;
        let mut entries = info.entries.iter();
        entries.find(|entry| {
            entry.address.index == CONSUMER_HEARTBEAT && entry.size == 4 && entry.writable
        })?;
        let option = Address::new(ABORT_CONNECTION_OPTION.checked_add(info.offset)?, 0);
        let address = match info.watchdog_reaction {
            Some((address, _)) => address,
            None if info.entry(option).is_some() => option,
            None => ERROR_BEHAVIOUR,
        };
        let reaction = node.upload(address).await.ok();
        let heartbeat = node.network().heartbeat();
        let free = if node.id().get() == 127 { 126 } else { 127 };
        Some(Self {
            host: watchdog
                .host
                .or(heartbeat.map(|(id, _)| id.get()))
                .unwrap_or(free),
            watchdog,
            reaction: reaction.map(|bytes| (address, bytes)),
            had_heartbeat: heartbeat.is_some(),
        })
    }

    pub async fn arm(&self, axis: &mut Axis) -> Result<(), MotionError> {
        axis.arm_watchdog(self.host, self.watchdog.timeout).await
    }

    pub async fn disarm(&self, axis: &mut Axis) -> Result<(), MotionError> {
        axis.disarm_watchdog(self.host).await
    }

    pub async fn restore_reaction(&self, node: &Node<Untyped>) {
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
