//! What the screen asks of the threads that talk to the nodes, and what they answer.

use std::path::PathBuf;

use canopen_codegen::model::{Address, Value};
use canopen_runtime::motion::Velocity;
use canopen_runtime::{Instant, NmtState, NodeId};

use super::device::{Device, Item};
use super::model::Units;

/// Something to be done outside the screen. Nothing else sends a frame or writes a file.
pub enum Effect {
    Ask(Question),
    Order(Order),
    Save(PathBuf),
}

/// It only reads.
#[derive(Clone, Copy)]
pub enum Question {
    Scan,
    About(NodeId, &'static Device, Topic),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    Identity,
    Units,
    /// The monitor overhears them.
    Mappings,
    History,
    Entry(Address),
}

pub enum Answer {
    /// The nodes that were found, or why the bus could not be scanned.
    Scan(Result<Vec<(NodeId, Option<NmtState>)>, String>),
    /// What a node has told and when, or why it has told nothing.
    About(NodeId, Instant, Result<Told, String>),
}

pub enum Told {
    Identity {
        device: &'static Device,
        own_name: Option<String>,
        mismatch: Option<String>,
    },
    Units(Units),
    Mappings,
    History(Option<Vec<String>>),
    Entry(Address, Result<Value, String>),
}

/// It may write. All but `Arm` go to the node that is armed.
pub enum Order {
    Arm {
        node: NodeId,
        device: &'static Device,
        axis: u8,
        /// The node ids that are in use, which the host's heartbeat must not have.
        taken: Vec<NodeId>,
    },
    Disarm,
    Write(&'static Item, Value),
    Enable,
    Disable,
    ResetFault,
    Stop,
    /// Run at this velocity, and stop at this time unless another such order has come.
    Jog(Velocity, Instant),
    EndJog,
}

pub enum Report {
    Done(String),
    Failed(String),
    /// The node cannot be armed.
    Refused(String),
    Written(NodeId, Address),
    /// Whether the axis is enabled for jogging, and how.
    Control(NodeId, Option<Control>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Control {
    /// Why the drive does not watch this program, if it does not.
    pub unguarded: Option<String>,
    /// What the ends of its travel count from, or why it has none.
    pub travel: &'static str,
    /// The speeds to choose from, slowest first, each backward and forward.
    pub speeds: Vec<[Velocity; 2]>,
    pub usual_speed: usize,
    pub is_jogging: bool,
}

/// What comes back to the screen.
pub enum News {
    Answer(Answer),
    Report(Report),
}
