//! What a monitor makes of a frame.

use std::fmt;
use std::time::Duration;

use canopen_codegen::model::{Address, Value};
use canopen_runtime::{AbortCode, Frame, NodeId, PdoId};

/// A frame, or the SDO transfer that it ends, in words.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Message {
    /// When the frame was seen.
    pub time: Duration,
    /// The frame.
    pub frame: Frame,
    /// The node that it is from or for, if it is about one.
    pub node: Option<NodeId>,
    /// The service that it belongs to.
    pub service: Service,
    /// What it says, on one line without control characters.
    pub text: String,
    /// The values that it carries.
    pub fields: Vec<Field>,
    /// The inputs or outputs of a [machine](super::Monitor::describe_machine) that a PDO carries,
    /// by name.
    pub signals: Vec<(String, Value)>,
    /// Where the mapping of a decoded PDO comes from.
    pub mapping: Option<MappingSource>,
    /// Why an SDO transfer was aborted.
    pub abort_code: Option<AbortCode>,
    /// The code of an emergency.
    pub error_code: Option<u16>,
    /// Whether it is a step in an SDO transfer, whose outcome a later message gives.
    pub is_step: bool,
    /// Whether it tells of a fault, a failed transfer or a malformed frame.
    pub is_problem: bool,
}

impl Message {
    pub(super) fn new(time: Duration, frame: Frame) -> Self {
        Self {
            time,
            frame,
            node: None,
            service: Service::Other,
            text: String::new(),
            fields: Vec::new(),
            signals: Vec::new(),
            mapping: None,
            abort_code: None,
            error_code: None,
            is_step: false,
            is_problem: false,
        }
    }

    pub(super) fn of(mut self, service: Service, node: Option<NodeId>) -> Self {
        (self.service, self.node) = (service, node);
        self
    }

    pub(super) fn says(mut self, text: impl fmt::Display) -> Self {
        self.text = text.to_string();
        self
    }

    pub(super) fn warns(mut self, text: impl fmt::Display) -> Self {
        self.is_problem = true;
        self.says(text)
    }

    pub(super) fn malformed(self) -> Self {
        let data = hex(self.frame.data());
        self.warns(format_args!("malformed: {data}"))
    }
}

/// The CANopen service that a frame belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Service {
    /// An NMT command.
    Nmt,
    /// A heartbeat, a boot-up message or node guarding.
    Heartbeat,
    /// SYNC.
    Sync,
    /// TIME.
    Time,
    /// An emergency.
    Emergency,
    /// An SDO transfer on a node's default channel.
    Sdo,
    /// A PDO.
    Pdo(PdoId),
    /// A layer setting service.
    Lss,
    /// None that is known.
    Other,
}

impl fmt::Display for Service {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Nmt => "NMT",
            Self::Heartbeat => "heartbeat",
            Self::Sync => "SYNC",
            Self::Time => "TIME",
            Self::Emergency => "EMCY",
            Self::Sdo => "SDO",
            Self::Pdo(pdo) => return f.pad(&pdo.to_string()),
            Self::Lss => "LSS",
            Self::Other => "other",
        })
    }
}

/// Where the mapping of a PDO comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MappingSource {
    /// All or part of it is the description's, and the node may have been set otherwise.
    Description,
    /// It was read from the node, or written to it.
    Node,
    /// All or part of it is what the machine's boot sets, and the node may not have been booted.
    Machine,
}

/// The value of one entry in an SDO transfer or a PDO.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// The entry.
    pub address: Address,
    /// Its name, if the description has it.
    pub name: Option<String>,
    /// Its value; bytes where the type is unknown or does not fit.
    pub value: Value,
    /// The value with its meaning, such as `250 (25 %)`.
    pub text: String,
}

/// Bytes as `[01 A2]`; of many, the first and their number.
pub(super) fn hex(bytes: &[u8]) -> String {
    const SHOWN: usize = 16;
    let shown = bytes.iter().take(SHOWN).map(|byte| format!("{byte:02X}"));
    let shown = shown.collect::<Vec<_>>().join(" ");
    match bytes.len() {
        0..=SHOWN => format!("[{shown}]"),
        length => format!("[{shown} ...] ({length} bytes)"),
    }
}
