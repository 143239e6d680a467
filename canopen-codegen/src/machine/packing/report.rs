//! The PDO table and the bus load, for people and tools.

use std::time::Duration;

use crate::model::{LayoutField, PdoDirection};

/// A PDO that is on once the machine has booted.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MachinePdo {
    /// The name of its node.
    pub node: String,
    /// Who sends it.
    pub direction: PdoDirection,
    /// Its number, from 1.
    pub number: u16,
    /// Its identifier; `None` for a PDO that is kept with one of 29 bits.
    pub can_id: Option<u16>,
    /// Its transmission type; `None` for a PDO that is kept with one that is not described.
    pub transmission: Option<u8>,
    /// Whether it stays as the node has it, so that all this is only the description's default.
    pub kept: bool,
    /// Its mapping, lowest bit first.
    pub fields: Vec<LayoutField>,
    /// The names of the inputs or outputs in it.
    pub signals: Vec<String>,
    /// How old its inputs may be, if they do not answer each SYNC.
    pub max_age: Option<Duration>,
    /// Its share of the bus, where 1 is all of it.
    pub load: f64,
}

/// How much of the bus a machine takes, where 1 is all of it. Each frame is counted with the
/// most stuff bits that it can have. SDO transfers and emergencies are not counted.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct BusLoad {
    /// In the long run, with each PDO that is sent on change as often as its inhibit time allows.
    pub total: f64,
    /// In a cycle in which all synchronous PDOs fall due, with the other frames at the pace of
    /// their timers. It is never above 1.
    pub busiest_cycle: f64,
}
