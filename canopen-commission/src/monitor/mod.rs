//! Bus traffic in words. A [`Monitor`] only listens, unless it is told to read mappings.
//!
//! ```
//! use canopen_commission::monitor::{Log, LogEntry, Monitor};
//!
//! let log = "(0.001) can0 601#2B171000F4010000\n(0.002) can0 581#6017100000000000\n";
//! let mut monitor = Monitor::new();
//! let mut lines = Vec::new();
//! for line in Log::new(log.as_bytes()) {
//!     if let LogEntry::Frame { time, frame, .. } = line?.entry {
//!         let messages = monitor.decode(time, frame).into_iter();
//!         lines.extend(messages.filter(|message| !message.is_step).map(|message| message.text));
//!     }
//! }
//! assert_eq!(lines, ["write 1017h:00 Producer heartbeat time = 500 ms"]);
//! # Ok::<(), std::io::Error>(())
//! ```

mod device;
mod identifiers;
mod log;
mod lss;
mod machine;
mod mappings;
mod message;
mod pdo;
mod sdo;
mod services;
mod transfer;

use std::collections::BTreeMap;
use std::time::Duration;

use canopen_codegen::Description;
use canopen_core::machine::NodePlan;
use canopen_runtime::{Frame, NmtCommand, Node, NodeId};

use device::Devices;
use identifiers::{Channel, Route};
pub use log::{Log, LogEntry, LogLine};
use mappings::Mappings;
pub use message::{Field, MappingSource, Message, Service};
use transfer::Transfer;

/// Decodes the frames of one bus, in the order in which they were sent.
///
/// A PDO is decoded with the mapping that SDO transfers on the bus have shown, or else with the
/// machine file's or the description's, for as long as nothing has contradicted that. Otherwise it
/// stays bytes. The identifiers of SYNC, TIME, emergencies and SDO are followed likewise.
#[derive(Clone, Debug, Default)]
pub struct Monitor<'a> {
    devices: Devices<'a>,
    mappings: Mappings,
    plans: BTreeMap<NodeId, &'static NodePlan>,
    transfers: BTreeMap<Channel, Transfer>,
}

impl<'a> Monitor<'a> {
    /// A monitor that knows the objects of CiA 301, and no device.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says what device `node` is, or with `None`, every node that has no description of its own.
    ///
    /// Like [`device_info`](crate::device_info), each call keeps a little memory for good.
    pub fn describe(&mut self, node: Option<NodeId>, description: &'a Description) {
        self.devices.insert(node, description);
        self.mappings.reroute();
    }

    /// Reads the PDOs and the other identifiers of a live node by SDO, so that its own are used.
    ///
    /// # Errors
    /// If the node does not answer.
    pub fn read_mappings(&mut self, node: &Node) -> Result<(), canopen_runtime::Error> {
        self.mappings.read(node, self.devices.of(node.id()))
    }

    /// What `frame`, seen at `time`, says. The last message is the frame's own; one before it
    /// tells of a transfer that the frame shows to be given up.
    pub fn decode(&mut self, time: Duration, frame: Frame) -> Vec<Message> {
        let id = frame.id().as_standard().unwrap_or(u16::MAX);
        let node = NodeId::new((id & 0x7F) as u8).ok().filter(|_| id < 0x800);
        let blank = Message::new(time, frame);
        let message = match (id & !0x7F, node) {
            (0x700, Some(node)) => {
                if frame.data() == [0] {
                    self.restart(Some(node));
                }
                services::heartbeat(blank, node)
            }
            _ if frame.is_remote() => self.pdo(blank),
            (0x000, None) => {
                if let Some((NmtCommand::ResetNode | NmtCommand::ResetCommunication, node)) =
                    services::nmt_command(frame)
                {
                    self.restart(node);
                }
                services::nmt(blank)
            }
            _ if matches!(id, 0x7E4 | 0x7E5) => lss::decode(blank),
            _ => match self.mappings.service(&self.devices, frame.id()) {
                Some(Route::Sync) => services::sync(blank),
                Some(Route::Time) => services::time(blank),
                Some(Route::Emergency(node)) => {
                    services::emergency(blank, node, self.devices.of(node))
                }
                Some(Route::Sdo(channel, side)) => return self.sdo(blank, channel, side),
                None => self.pdo(blank),
            },
        };
        vec![message]
    }

    /// Forgets what a restart undoes, on `node` or on all.
    fn restart(&mut self, node: Option<NodeId>) {
        self.mappings.restart(node);
        let restarted = |channel: &Channel| node.is_none_or(|node| node == channel.node);
        let transfers = self.transfers.iter_mut().filter(|(id, _)| restarted(id));
        transfers.for_each(|(_, transfer)| transfer.cut_off());
    }
}
