//! What a network observes: events, received values and counts.

use core::fmt;
use core::time::Duration;

use crate::typed::Diagnosis;
use crate::{BusError, DeviceInfo, Emergency, Frame, Instant, NmtState, NodeId};

/// Something received, with when and as which of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sample<T> {
    /// What was received.
    pub value: T,
    /// When it arrived, on the network's clock.
    pub arrived: Instant,
    /// How long before the call that returned it.
    pub age: Duration,
    /// Its place among its kind, from 1. A gap means that some were passed over or dropped.
    pub sequence: u64,
}

impl<T> Sample<T> {
    pub(crate) const fn new(value: T, arrived: Instant, sequence: u64) -> Self {
        Self {
            value,
            arrived,
            age: Duration::ZERO,
            sequence,
        }
    }

    pub(crate) fn seen_at(self, now: Instant) -> Self {
        Self {
            age: now - self.arrived,
            ..self
        }
    }

    pub(crate) fn with<U>(&self, value: U) -> Sample<U> {
        Sample {
            value,
            arrived: self.arrived,
            age: self.age,
            sequence: self.sequence,
        }
    }
}

/// Something that happened on the bus without being asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// The node has started or restarted.
    BootUp(NodeId),
    /// The node reports another state than before.
    State(NodeId, NmtState),
    /// The node's heartbeat, or its answers to node guarding, stopped.
    Lost(NodeId),
    /// A node that was lost is heard again.
    Recovered(NodeId),
    /// The node sent an emergency.
    Emergency(NodeId, EmergencyReport),
    /// The bus or its adapter had a fault. One that keeps recurring is reported once a second.
    Bus(BusError),
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BootUp(node) => write!(f, "node {node} has booted"),
            Self::State(node, state) => write!(f, "node {node} is {state}"),
            Self::Lost(node) => write!(f, "node {node} has fallen silent"),
            Self::Recovered(node) => write!(f, "node {node} is heard again"),
            Self::Emergency(node, report) => write!(f, "node {node}: emergency {report}"),
            Self::Bus(error) => error.fmt(f),
        }
    }
}

/// An emergency, with its meaning in the device's fault table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EmergencyReport {
    /// The message as it came.
    pub message: Emergency,
    /// What it means.
    pub diagnosis: Diagnosis,
}

impl EmergencyReport {
    pub(crate) fn new(message: Emergency, info: &DeviceInfo) -> Self {
        Self {
            message,
            diagnosis: info.diagnose(message.code, Some(message.vendor[0])),
        }
    }
}

impl fmt::Display for EmergencyReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnosis.fmt(f)
    }
}

/// A frame that passed a [`Tap`](crate::asynch::Tap).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Traffic {
    /// The frame.
    pub frame: Frame,
    /// Whether this network sent it.
    pub sent: bool,
}

/// Counts since the network was opened.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Frames received.
    pub received: u64,
    /// Frames that the transport took.
    pub sent: u64,
    /// Frames given up because the transmit queue was full or the bus failed.
    pub unsent: u64,
    /// Faults that the transport reported, error frames and overruns included.
    pub bus_errors: u64,
    /// SYNCs left out because the host or the bus fell a whole period behind.
    pub missed_syncs: u64,
}

/// A point in a node's life, from which a reboot, a lost heartbeat or a bus failure can be told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checkpoint {
    pub(crate) boots: u32,
    pub(crate) losses: u32,
    pub(crate) failures: u32,
}
