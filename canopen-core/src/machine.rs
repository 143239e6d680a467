//! The plan of a machine: what to write to each node, and where each signal is.
//!
//! Generated code holds a plan as constants, and the command line builds one at run time. One
//! boot procedure runs both.

use core::{ops::Range, time::Duration};

use crate::cia402::Direction;
use crate::{Address, DeviceInfo, ExpectedIdentity, Setting};

/// A whole machine.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plan {
    /// Its name.
    pub name: &'static str,
    /// The bus to open, such as `can0` or `pcan:usb1@500000`.
    pub bus: Option<&'static str>,
    /// In bit/s.
    pub bit_rate: u32,
    /// The SYNC period. A machine without one has no signals.
    pub cycle: Option<Duration>,
    /// How long the program may stay away from its cycle before the machine is stopped.
    pub hang_timeout: Duration,
    /// The node id under which the host sends its heartbeat.
    pub host_id: u8,
    /// The period of that heartbeat.
    pub heartbeat: Option<Duration>,
    /// In the order of the file.
    pub nodes: &'static [NodePlan],
}

/// One node of a machine.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NodePlan {
    /// Its name in the file.
    pub name: &'static str,
    /// From 1 to 127.
    pub id: u8,
    /// Its description.
    pub device: &'static DeviceInfo,
    /// What it must report in 1018h. Only the major revision counts.
    pub identity: ExpectedIdentity,
    /// What it must report in 1018h:04.
    pub serial_number: Option<u32>,
    /// Whether the machine runs without it.
    pub optional: bool,
    /// How a boot begins.
    pub reset: Reset,
    /// How long it may take to answer, at the boot and after a reset.
    pub boot_timeout: Duration,
    /// Written first, in this order: its backup, preset and settings.
    pub settings: &'static [Setting],
    /// Set up next. A PDO that is not listed stays as it is.
    pub pdos: &'static [PdoPlan],
    /// Written last: heartbeats both ways or guarding, and what the node does without its host.
    pub supervision_settings: &'static [Setting],
    /// How the host knows that the node is there.
    pub supervision: Supervision,
    /// What the program reads in each cycle.
    pub inputs: &'static [Signal],
    /// What the program writes in each cycle.
    pub outputs: &'static [Output],
    /// Its axes.
    pub axes: &'static [AxisPlan],
}

keyword_enum! {
    /// How a node is reset before it is configured.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub enum Reset {
        /// NMT "reset node". A drive loses its torque and its home.
        Node: "node",
        /// NMT "reset communication".
        #[default]
        Communication: "communication",
        /// No reset. The node is only taken to Pre-operational.
        None: "none",
    }
}

/// How the host knows that a node is there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Supervision {
    /// The node is lost after this long without a heartbeat.
    Heartbeat(Duration),
    /// The host asks at this period, and the node is lost after this many questions unanswered.
    Guarding(Duration, u8),
    /// The node has neither, so the host reads 1000h at this period.
    Polling(Duration),
}

/// One PDO of a node. What is `None` stays as the node has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PdoPlan {
    /// Whether it is a TPDO.
    pub transmits: bool,
    /// From 1.
    pub number: u16,
    /// Whether it is switched on.
    pub enabled: bool,
    /// Its 11-bit identifier. One that is switched on always has it.
    pub can_id: Option<u16>,
    /// Bit 30 of the COB-ID, which forbids remote frames.
    pub no_rtr: Option<bool>,
    /// Its transmission type. One that is switched on always has it.
    pub transmission: Option<u8>,
    /// Sub-index 3.
    pub inhibit_time: Option<Duration>,
    /// Sub-index 5.
    pub event_timer: Option<Duration>,
    /// Sub-index 6.
    pub sync_start: Option<u8>,
    /// Its mapping entries, in the order of CiA 301. One that is switched on always has them.
    pub mapping: Option<&'static [u32]>,
    /// For a TPDO with signals that does not answer each SYNC: how old its last frame may be.
    pub max_age: Option<Duration>,
}

/// A named value, and its place in a PDO.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signal {
    /// Its name in the file.
    pub name: &'static str,
    /// The entry that it is, or is a part of.
    pub address: Address,
    /// Whether it is the whole entry, and so has the entry's type. A part is unsigned, and a
    /// single bit is a `bool`.
    pub whole: bool,
    /// Its PDO's place in [`NodePlan::pdos`].
    pub pdo: usize,
    /// The place of its lowest bit in the frame.
    pub shift: u8,
    /// Its length.
    pub bits: u8,
}

impl NodePlan {
    /// The bits of its entry that one of the node's signals is, if not all.
    pub fn bits_in_entry(&self, signal: &Signal) -> Option<Range<u32>> {
        let mapping = self
            .pdos
            .get(signal.pdo)?
            .mapping
            .filter(|_| !signal.whole)?;
        let mut first = u32::from(signal.shift);
        for bits in mapping.iter().map(|field| field & 0xFF) {
            match first.checked_sub(bits) {
                Some(rest) => first = rest,
                None => break,
            }
        }
        Some(first..first + u32::from(signal.bits))
    }
}

/// A signal that the program writes. The rest of its RPDO repeats what the node held at its boot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Output {
    /// Where it is.
    pub signal: Signal,
    /// Its bits while the machine is stopped; `None` to keep the last value.
    pub on_loss: Option<u64>,
}

/// One axis of a machine.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AxisPlan {
    /// Its name in the file. The only axis of a node has the node's name.
    pub name: &'static str,
    /// Which axis of the drive it is, from 0.
    pub number: u8,
    /// What the file says of it.
    pub settings: StatedAxis,
    /// Its statusword, if a TPDO brings it in each cycle.
    pub status: Option<Signal>,
    /// Its position, if a TPDO brings it in each cycle.
    pub position: Option<Signal>,
}

/// The scale, the limits and the homing of an axis. What is `None` is not stated.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct StatedAxis {
    /// The position counts in a revolution.
    pub counts_per_revolution: Option<f64>,
    /// The travel in a revolution.
    pub mm_per_revolution: Option<f64>,
    /// What a 1 in the drive's velocity entries means.
    pub velocity_unit: Option<Amount>,
    /// What a 1 in the drive's acceleration entries means.
    pub acceleration_unit: Option<Amount>,
    /// Whether the stated scale holds against the drive's factor objects.
    pub scale_override: bool,
    /// The least and the most position.
    pub travel: Option<(Amount, Amount)>,
    /// The length after which the positions of an endless axis repeat.
    pub modulo: Option<Amount>,
    /// The highest velocity, and that of a move that states none.
    pub max_velocity: Option<Amount>,
    /// The steepest ramp, and that of a move that states none.
    pub max_acceleration: Option<Amount>,
    /// How far from its target a move may end.
    pub position_tolerance: Option<Amount>,
    /// How it finds its home. Without it, the drive's position is taken as it is.
    pub homing: Option<StatedHoming>,
}

/// How an axis finds its home. What is `None` stays as it is set in the drive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StatedHoming {
    /// The method.
    pub method: HomingMethod,
    /// The speed toward the switch or block.
    pub search_velocity: Option<Amount>,
    /// The speed toward the switch's edge or the index pulse.
    pub creep_velocity: Option<Amount>,
    /// The ramp.
    pub acceleration: Option<Amount>,
    /// The home offset.
    pub offset: Option<Amount>,
    /// The most torque against a block, in percent of the rated torque.
    pub torque_limit: Option<f64>,
}

/// A homing method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HomingMethod {
    /// This number in 6098h.
    Number(i8),
    /// The present position.
    Here,
    /// The vendor's method against a mechanical stop.
    ToBlock(Direction),
}

/// A position, a velocity or an acceleration; its field tells which.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Amount {
    /// In the drive's own unit.
    DriveUnits(i64),
    /// In counts, counts/s or counts/s².
    Counts(f64),
    /// In mm, mm/s or mm/s².
    Mm(f64),
    /// In revolutions, rpm or rpm/s.
    Revolutions(f64),
    /// In degrees, degrees/s or degrees/s².
    Degrees(f64),
}
