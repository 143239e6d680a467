//! One CiA 301 node: it takes frames and the time, and gives frames.

mod access;
mod emergency;
mod error_control;
mod events;
mod fitting;
mod habits;
mod lss;
mod pdo;
mod pdo_rules;
mod rules;
mod sdo;
mod sdo_block;
mod storage;
mod sync;

use std::sync::Arc;
use std::time::Duration;

use canopen_codegen::model::{Activation, Address, Description};
use canopen_runtime::{CanId, Frame, Instant, NmtCommand, NmtState};

use self::emergency::Errors;
pub(crate) use self::emergency::Origin;
use self::error_control::ErrorControl;
pub(crate) use self::fitting::Fitting;
use self::lss::Lss;
use self::pdo::Pdos;
use self::sdo::SdoServer;
use self::storage::Storage;
use self::sync::SyncState;
use crate::dictionary::Dictionary;
use crate::drive::{Drive, NodeStatus, Report};
use crate::encoder::Encoder;
use crate::habit::Habit;
use crate::io::Io;
use crate::random::Random;

/// The node id of a device that waits for LSS to give it one.
pub(crate) const UNCONFIGURED: u8 = 0xFF;

/// How deep a restart goes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Restart {
    Communication,
    Node,
    PowerCycle,
}

pub(crate) struct Node {
    pub dictionary: Dictionary,
    pub drives: Vec<Drive>,
    pub io: Option<Io>,
    pub encoder: Option<Encoder>,
    pub nmt: NmtState,
    /// In kbit/s, where known.
    bit_rate: Option<u32>,
    pub powered: bool,
    /// Frames to put on the bus.
    pub outbox: Vec<Frame>,
    /// Whether the frames that it had given to the bus, and that still wait there, are gone.
    pub has_reset_controller: bool,
    pub now: Instant,
    /// The node id that the device was added with.
    delivered_id: u8,
    delivered_rate: Option<u32>,
    /// See [`Fitting::accepted`].
    accepted: Vec<(Address, Vec<u8>)>,
    habits: Vec<Habit>,
    sdo: SdoServer,
    pdos: Pdos,
    sync: SyncState,
    errors: Errors,
    error_control: ErrorControl,
    lss: Lss,
    storage: Storage,
}

impl Node {
    /// A node that has just booted. `serial` serves where the description has no serial number.
    pub fn new(
        description: Arc<Description>,
        id: u8,
        fitting: Fitting,
        serial: u32,
        seed: u64,
        now: Instant,
    ) -> Self {
        let mut dictionary = Dictionary::new(description.clone(), id);
        dictionary.suggest(Address::new(0x1018, 4), serial.into());
        let communication = &description.communication;
        if let Some(change) = &communication.node_id {
            dictionary.build_in(change.entry, id.into());
        }
        if let Some(change) = &communication.bit_rate
            && let Some(rate) = fitting.bit_rate
            && let Some(&code) = change.codes.get(&rate)
        {
            dictionary.suggest(change.entry, code.into());
        }
        let axes = fitting.axes.into_iter().zip(0..);
        let drives = axes.map(|(axis, number)| {
            let random = Random(seed ^ u64::from(serial) << 32 ^ number << 24);
            Drive::new(axis, &mut dictionary, random)
        });
        let drives = drives.collect();
        for (address, number) in fitting.suggested {
            dictionary.suggest(address, number);
        }
        for (address, number) in fitting.built_in {
            dictionary.build_in(address, number);
        }
        let mut node = Self {
            io: Io::new(&mut dictionary),
            encoder: Encoder::new(&mut dictionary),
            dictionary,
            drives,
            nmt: NmtState::BootUp,
            bit_rate: None,
            powered: true,
            outbox: Vec::new(),
            has_reset_controller: false,
            now,
            delivered_id: id,
            delivered_rate: fitting.bit_rate,
            accepted: fitting.accepted,
            habits: Vec::new(),
            sdo: SdoServer::default(),
            pdos: Pdos::default(),
            sync: SyncState::default(),
            errors: Errors::default(),
            error_control: ErrorControl::default(),
            lss: Lss::new(serial),
            storage: Storage::default(),
        };
        node.restart(Restart::PowerCycle);
        node
    }

    pub fn id(&self) -> u8 {
        self.dictionary.node_id
    }

    pub fn bits_per_second(&self) -> Option<u32> {
        self.bit_rate.map(|rate| rate.saturating_mul(1000))
    }

    pub fn power_off(&mut self) {
        self.has_reset_controller = true;
        self.powered = false;
        self.nmt = NmtState::BootUp;
        self.drives.iter_mut().for_each(Drive::power_off);
    }

    pub fn restart(&mut self, depth: Restart) {
        (self.powered, self.has_reset_controller) = (true, true);
        self.take_address(depth);
        let indices = match depth {
            Restart::Communication => 0x1000..=0x1FFF,
            _ => 0..=0xFFFF,
        };
        self.dictionary.reset(&indices, &self.storage.stored);
        if depth >= Restart::Node {
            self.errors = Errors::default();
            self.storage.interrupt();
            for drive in &mut self.drives {
                drive.restart(&self.dictionary, self.now);
            }
            if let Some(io) = &mut self.io {
                io.restart(&self.dictionary);
            }
        }
        self.drives.iter_mut().for_each(Drive::reread_settings);
        self.errors.forget_communication();
        self.sdo = SdoServer::default();
        self.load_pdos();
        self.load_sync();
        self.error_control = ErrorControl::default();
        self.load_heartbeat_producer();
        self.load_heartbeat_consumers();
        self.nmt = NmtState::BootUp;
        if self.id() != UNCONFIGURED {
            self.send(0x700, &[0]);
            self.nmt = NmtState::PreOperational;
        }
    }

    /// Makes active the node id and bit rate that this kind of restart brings.
    fn take_address(&mut self, depth: Restart) {
        let description = self.dictionary.description.clone();
        let communication = &description.communication;
        if depth == Restart::PowerCycle {
            self.lss.power_up();
        }
        // Without LSS nothing but a stored entry changes them, and a restore may have dropped it.
        let by_reset = |activation| !communication.lss && activation == Activation::ResetNode;
        let forgets = depth == Restart::Node
            && communication
                .node_id
                .as_ref()
                .is_some_and(|change| by_reset(change.activation))
            && communication
                .bit_rate
                .as_ref()
                .is_none_or(|change| by_reset(change.activation));
        if depth == Restart::PowerCycle || forgets {
            self.dictionary.node_id = self.lss.stored_id.unwrap_or(self.delivered_id);
            self.bit_rate = self.lss.stored_rate.or(self.delivered_rate);
        }
        let activates = |activation| match activation {
            Activation::ResetNode => depth >= Restart::Node,
            _ => depth == Restart::PowerCycle,
        };
        if let Some(change) = &communication.node_id
            && activates(change.activation)
            && let Some(id @ 1..=127) = self.stored_integer(change.entry)
        {
            self.dictionary.node_id = id as u8;
        }
        if let Some(change) = &communication.bit_rate
            && activates(change.activation)
            && let Some(code) = self.stored_integer(change.entry)
            && let Some((&rate, _)) = change.codes.iter().find(|(_, c)| i128::from(**c) == code)
        {
            self.bit_rate = Some(rate);
        }
        if let Some(id) = self.lss.pending_id.take() {
            self.dictionary.node_id = id;
        }
    }

    /// Acts on a frame, and tells whether it concerned this node.
    pub fn receive(&mut self, frame: &Frame) -> bool {
        let id = frame.id().as_standard();
        let own = u16::from(self.id());
        if !self.powered {
            return false;
        }
        if id == Some(lss::REQUEST) && self.dictionary.description.communication.lss {
            self.receive_lss(frame.data());
            return true;
        }
        match id {
            _ if self.nmt == NmtState::BootUp => false,
            Some(0) => self.receive_nmt(frame.data()),
            Some(id @ 0x701..=0x77F) => self.receive_error_control((id - 0x700) as u8, frame),
            _ if self.nmt == NmtState::Stopped => false,
            Some(id) if id == 0x600 + own => self.receive_sdo(frame.data()),
            _ => self.receive_sync(frame) || self.receive_pdo(frame),
        }
    }

    /// Bytes after the second are ignored: some manuals print their examples with eight.
    fn receive_nmt(&mut self, data: &[u8]) -> bool {
        let [command, node, ..] = *data else {
            return false;
        };
        if node != 0 && node != self.id() {
            return false;
        }
        match NmtCommand::from_raw(command) {
            Some(NmtCommand::Start) => self.enter(NmtState::Operational),
            Some(NmtCommand::EnterPreOperational) => self.withdraw_to(NmtState::PreOperational),
            Some(NmtCommand::Stop) => self.withdraw_to(NmtState::Stopped),
            Some(NmtCommand::ResetNode) => self.restart(Restart::Node),
            Some(NmtCommand::ResetCommunication) => self.restart(Restart::Communication),
            None => return false,
        }
        true
    }

    fn withdraw_to(&mut self, state: NmtState) {
        self.enter(state);
        for drive in &mut self.drives {
            drive.nmt_withdrawn(self.now);
        }
    }

    fn enter(&mut self, state: NmtState) {
        if self.nmt != state {
            self.nmt = state;
            self.load_pdos();
        }
        if state == NmtState::Stopped {
            self.sdo = SdoServer::default();
            for drive in &mut self.drives {
                drive.nmt_stopped(self.now);
            }
            self.take_error_values();
        }
    }

    fn take_error_values(&mut self) {
        if let Some(io) = &mut self.io {
            io.take_error_values(&self.dictionary);
        }
    }

    /// Does all that is due by now, and returns when there is more to do.
    pub fn run(&mut self) -> Instant {
        if !self.powered {
            return Instant::NEVER;
        }
        let mut due = self.run_lss().min(self.run_storage());
        if self.nmt != NmtState::BootUp {
            due = due.min(self.run_sdo()).min(self.run_sync());
            due = due.min(self.run_error_control());
        }
        for number in 0..self.drives.len() {
            let status = NodeStatus {
                operational: self.nmt == NmtState::Operational,
                has_error_history: self.error_history(0) != Some(0),
            };
            let drive = &mut self.drives[number];
            drive.observe(status, self.now);
            due = due.min(drive.run(&self.dictionary, self.now));
            for report in std::mem::take(&mut drive.reports) {
                match report {
                    Report::Fault(alarm) => self.raise(Origin::Drive(number), alarm),
                    Report::Latched(alarm) => self.errors.latch(Origin::Drive(number), alarm),
                    Report::FaultReset => self.resolve(Origin::Drive(number)),
                    Report::Limit(alarm) => self.raise(Origin::Limit(number), alarm),
                    Report::LimitLeft => self.resolve(Origin::Limit(number)),
                }
            }
        }
        if self.release_held_values() {
            due = self.now;
        }
        due.min(self.run_pdos()).min(self.run_emergencies())
    }

    /// Sends `data` with the identifier `base` plus the node id.
    fn send(&mut self, base: u16, data: &[u8]) {
        let id = base + u16::from(self.id());
        self.outbox.extend(Frame::standard(id, data));
    }

    fn send_as(&mut self, id: CanId, data: &[u8]) {
        self.outbox.extend(Frame::new(id, data));
    }

    /// The time in an entry that counts in `unit`; `None` if it is absent or 0.
    fn period(&self, index: u16, sub: u8, unit: Duration) -> Option<Duration> {
        let count = self.dictionary.unsigned32(index, sub).filter(|&n| n != 0)?;
        Some(unit.saturating_mul(count))
    }
}

const MILLISECOND: Duration = Duration::from_millis(1);

/// The time a frame takes on a fast bus. No producer repeats itself sooner.
pub(crate) const FRAME_TIME: Duration = Duration::from_micros(100);

/// Clears `timer` if it has run out, and tells whether it had.
fn expired(timer: &mut Option<Instant>, now: Instant) -> bool {
    timer.take_if(|at| *at <= now).is_some()
}

fn due(timer: Option<Instant>) -> Instant {
    timer.unwrap_or(Instant::NEVER)
}
