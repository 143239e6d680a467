//! What a machine file says, with its names and units resolved and nothing packed yet.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use canopen_core::machine::{Reset, StatedAxis};
use canopen_core::{Address, ExpectedIdentity};

use crate::Description;
use crate::yaml::Span;

/// A value, and where the file has it. A default has the place of the node or section.
#[derive(Clone, Copy, Debug)]
pub struct Placed<T> {
    pub value: T,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Machine {
    pub name: String,
    pub bus: Option<String>,
    /// In bit/s.
    pub bit_rate: Placed<u32>,
    pub cycle: Option<Placed<Duration>>,
    pub hang_timeout: Duration,
    pub host_id: Placed<u8>,
    /// The host's.
    pub heartbeat: Option<Placed<Duration>>,
    pub nodes: Vec<Node>,
    /// Every file that was read from disk.
    pub files: Vec<PathBuf>,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub name: Placed<String>,
    pub id: Placed<u8>,
    /// Nodes of one device share it.
    pub device: Placed<Arc<Device>>,
    pub identity: ExpectedIdentity,
    pub serial_number: Option<u32>,
    pub optional: bool,
    pub reset: Reset,
    pub boot_timeout: Duration,
    /// The period of the node's heartbeat.
    pub heartbeat: Placed<Choice<Duration>>,
    /// The guard time and the life time factor.
    pub guarding: Option<Placed<(Duration, u8)>>,
    /// How long the node waits for the host's heartbeat.
    pub watchdog: Placed<Choice<Duration>>,
    /// The backup, the preset and the settings, in the order of writing.
    pub settings: Vec<Placed<(Address, Vec<u8>)>>,
    /// How many of those, at the start, come from the backup and so were not asked for one by one.
    pub from_backup: usize,
    pub inputs: Vec<Signal>,
    pub outputs: Vec<Signal>,
    pub axes: Vec<Axis>,
    pub pdos: Vec<Placed<Pdo>>,
    /// Whether the PDOs that are neither stated nor packed stay as they are, rather than go off.
    pub keeps_other_pdos: bool,
}

/// A description, and the name of its Rust module. No two devices of a machine share that name.
#[derive(Debug)]
pub struct Device {
    pub module: String,
    pub description: Arc<Description>,
}

/// A key that may be left out, or be `none`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice<T> {
    Default,
    None,
    Some(T),
}

#[derive(Clone, Debug)]
pub struct Signal {
    pub name: Placed<String>,
    /// An entry that the description has, of at most 64 bits.
    pub entry: Placed<Address>,
    /// The lowest bit and the length, within the entry, if it is only a part of it.
    pub part: Option<(u8, u8)>,
    /// Of an output: its bits while the machine is stopped; `None` to keep the last value.
    pub on_loss: Option<u64>,
}

#[derive(Clone, Debug)]
pub struct Axis {
    pub name: Placed<String>,
    /// From 0. The description has this axis.
    pub number: u8,
    pub settings: StatedAxis,
    /// The modes that the program will use, if stated. Only their entries need PDOs.
    pub modes: Option<Placed<Vec<canopen_core::cia402::Mode>>>,
}

/// A PDO that the file lays out itself. What is `None` is not stated.
#[derive(Clone, Debug)]
pub struct Pdo {
    pub transmits: bool,
    /// From 1.
    pub number: u16,
    pub enabled: bool,
    /// Whether the file has the key `enabled`.
    pub states_enabled: bool,
    pub can_id: Option<Placed<u16>>,
    /// Where the file says that it takes a frame which is not sent for it.
    pub listens: Option<Span>,
    pub no_rtr: Option<bool>,
    pub transmission: Option<Placed<u8>>,
    pub inhibit_time: Option<Placed<Duration>>,
    pub event_timer: Option<Placed<Duration>>,
    pub sync_start: Option<Placed<u8>>,
    /// Each entry with its length in bits. Padding has the index of a data type.
    pub mapping: Option<Vec<Placed<(Address, u8)>>>,
}
