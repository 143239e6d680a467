//! What a device can and cannot do on the bus.

use std::collections::{BTreeMap, BTreeSet};

use super::{Activation, Address, ErrorHistory, Remapping, Value};

/// A device's CiA 301 capabilities. The default restricts nothing.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Communication {
    /// Whether it has SDO block transfer; `None` when unknown.
    pub sdo_block: Option<bool>,
    /// Whether it is an LSS slave.
    pub lss: bool,
    /// The bit rates it supports, in kbit/s.
    pub bit_rates: BTreeSet<u32>,
    /// Restrictions on its PDOs.
    pub pdo: PdoRules,
    /// What 1003h holds.
    pub error_history: ErrorHistory,
    /// How to store parameters; `None` for the standard write to 1010h:01.
    pub store: Option<Procedure>,
    /// How to restore the defaults; `None` for the standard write to 1011h:01.
    pub restore: Option<Procedure>,
    /// How to change the node id by SDO.
    pub node_id: Option<NodeIdChange>,
    /// How to change the bit rate by SDO.
    pub bit_rate: Option<BitRateChange>,
}

/// Restrictions on a device's PDOs.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PdoRules {
    /// The most entries in one PDO, where the description states it.
    pub max_entries: Option<u8>,
    /// The smallest unit of a mapping in bits, where the description states it.
    pub granularity: Option<u8>,
    /// Whether bit 30 of every PDO's COB-ID must be set.
    pub no_rtr_bit_required: bool,
    /// The transmission types it accepts; `None` for all.
    pub transmission_types: Option<BTreeSet<u8>>,
    /// Microseconds in one count of the inhibit time; `None` for the standard 100.
    pub inhibit_time_unit_us: Option<u32>,
    /// When mappings can change.
    pub remapping: Remapping,
    /// Whether a mapping entry has the length in its top byte, then the sub-index, and the index
    /// in its low half.
    pub mapping_reversed: bool,
}

/// An entry and a value for it.
#[derive(Clone, Debug, PartialEq)]
pub struct EntryValue {
    /// The entry.
    pub address: Address,
    /// The value, which fits the entry's type.
    pub value: Value,
}

/// Writes that make a device do something, and how to tell that it has.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Procedure {
    /// What to write, in order.
    pub writes: Vec<EntryValue>,
    /// An entry that reads this value once the device is done.
    pub confirm: Option<EntryValue>,
    /// How long the device may take, in milliseconds.
    pub timeout_ms: Option<u32>,
}

/// How to give a device another node id.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct NodeIdChange {
    /// The entry to write the id to.
    pub entry: Address,
    /// How to store it; `None` for the device's way of storing parameters.
    pub store: Option<Procedure>,
    /// What makes it active.
    pub activation: Activation,
    /// What else the user must know, such as a switch that overrides it.
    pub note: Option<String>,
}

/// How to give a device another bit rate.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct BitRateChange {
    /// The entry to write the code to.
    pub entry: Address,
    /// The code for each bit rate in kbit/s.
    pub codes: BTreeMap<u32, u32>,
    /// How to store it; `None` for the device's way of storing parameters.
    pub store: Option<Procedure>,
    /// What makes it active.
    pub activation: Activation,
    /// What else the user must know, such as a switch that overrides it.
    pub note: Option<String>,
}
