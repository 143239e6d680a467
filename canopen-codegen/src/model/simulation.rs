//! What only the simulator needs to know of a device. None of it reaches generated code.

use std::collections::BTreeMap;

use super::{Address, EntryValue};

/// How a device behaves beyond what the standards and its other sections say.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Simulation {
    /// What single entries do.
    pub entries: BTreeMap<Address, EntryFunction>,
    /// Its rules. Where two disagree, the later holds.
    pub rules: Vec<Rule>,
}

/// What an entry does in a simulated device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EntryFunction {
    /// It is never stored.
    Volatile,
    /// It shows the active node id.
    NodeId,
    /// It shows the active bit rate in kbit/s.
    BitRate,
    /// Its milliseconds pass between the command and Operation Enabled. Several add up.
    EnableDelay,
    /// Its milliseconds pass between the end of a stop's ramp and the loss of torque.
    DisableDelay,
    /// A blocked motor stalls above this velocity; 0 is off.
    StallVelocity,
}

/// What can set a [`Rule`] off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A write to the first entry under [`Rule::when`].
    Write,
    /// A set-point in pp.
    SetPoint,
    /// A start within the drive's start delay.
    EarlyStart,
    /// A stall.
    Stall,
    /// A command to enable, against an interlock.
    EnableBlocked,
    /// An interlock that takes the torque from an enabled drive.
    TorqueCut,
}

/// Something that a device does on an event, or for as long as some entries have some values.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Rule {
    /// The event; `None` for a rule that lasts.
    pub event: Option<Event>,
    /// The values that entries must have been given.
    pub when: Vec<EntryValue>,
    /// While it lasts, these entries read as these values.
    pub reads: Vec<EntryValue>,
    /// While it lasts, the device works as if these entries had these values.
    pub acts_as: Vec<EntryValue>,
    /// On the event, the drive faults with this emergency code.
    pub fault: Option<u16>,
    /// On a write, a fault is reset.
    pub resets_fault: bool,
    /// On a write, these entries are stored.
    pub stores: Vec<Address>,
    /// On a write, the stored values of these entries are forgotten.
    pub restores: Vec<Address>,
}
