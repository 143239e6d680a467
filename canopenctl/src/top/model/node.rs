//! What is known of one node.

use std::collections::BTreeMap;
use std::time::Duration;

use canopen_codegen::model::{Access, Address, Unit, Value};
use canopen_runtime::{Instant, NmtState};

use super::reading::{Reading, Source};
use crate::drive_status::AxisStatus;
use crate::top::device::{AxisEntries, Device};

/// The least silence that counts as a loss, since a host is sometimes late with frames.
const LEAST_SILENCE: Duration = Duration::from_millis(500);
/// How long a state that no regular heartbeat renews stays current.
const STATE_LIFE: Duration = Duration::from_millis(2500);
/// How much of a text or a domain is kept.
const LONGEST_VALUE: usize = 256;

pub struct Node {
    /// Its name in the machine file.
    pub name: Option<String>,
    pub device: &'static Device,
    /// What it calls itself, in 1008h.
    pub own_name: Option<String>,
    /// Why it is not taken for the device that a file says.
    pub mismatch: Option<String>,
    /// Whether it has been asked what it is, since it last started.
    pub is_identified: bool,
    /// When it last sent anything.
    pub heard: Option<Instant>,
    /// Whether its heartbeat has stopped, or it has not answered, and it has sent nothing since.
    pub is_lost: bool,
    /// Counts its losses and restarts.
    pub breaks: u64,
    /// Its last emergency, until it sends an error reset or restarts.
    pub emergency: Option<String>,
    /// When another master last sent it an SDO request.
    pub asked_by_other: Option<Instant>,
    /// When another master last sent it an RPDO, or a drive command by SDO.
    pub commanded_by_other: Option<Instant>,
    /// Its error history, newest first, if it has one.
    pub history: Option<Reading<Option<Vec<String>>>>,
    /// The inputs that the machine file names.
    pub signals: BTreeMap<String, Reading<Value>>,
    /// `None` until they are read.
    pub units: Option<Units>,
    state: Option<(NmtState, Instant)>,
    last_beat: Option<Instant>,
    period: Option<Duration>,
    /// The value of an entry, or why it cannot be read.
    values: BTreeMap<Address, Reading<Result<Value, String>>>,
}

/// The units that the scales of a node's axes give to their positions and velocities.
pub type Units = BTreeMap<Address, Unit>;

impl Node {
    pub fn new(device: &'static Device) -> Self {
        Self {
            name: None,
            device,
            own_name: None,
            mismatch: None,
            is_identified: false,
            heard: None,
            is_lost: false,
            breaks: 0,
            emergency: None,
            asked_by_other: None,
            commanded_by_other: None,
            history: None,
            signals: BTreeMap::new(),
            units: None,
            state: None,
            last_beat: None,
            period: None,
            values: BTreeMap::new(),
        }
    }

    /// Its NMT state, and whether that is stale.
    pub fn state(&self, now: Instant) -> Option<(NmtState, bool)> {
        let life = self.longest_silence().unwrap_or(STATE_LIFE);
        (self.state).map(|(state, at)| (state, self.is_lost || now - at > life))
    }

    pub fn set_state(&mut self, state: NmtState, at: Instant) {
        self.state = Some((state, at));
    }

    /// A heartbeat that it has sent by itself.
    pub(super) fn beat(&mut self, at: Instant) {
        // Frames that were held up come close together, so the period shrinks only by halves.
        let least = self.period.unwrap_or_default() / 2;
        self.period = self.last_beat.map(|before| (at - before).max(least));
        self.last_beat = Some(at);
    }

    fn longest_silence(&self) -> Option<Duration> {
        self.period.map(|period| (period * 3).max(LEAST_SILENCE))
    }

    pub(super) fn is_overdue(&self, now: Instant) -> bool {
        let silence = self.heard.zip(self.longest_silence());
        silence.is_some_and(|(heard, longest)| now - heard > longest)
    }

    /// After a loss or a restart nothing that was known holds, not even what device it is.
    pub(super) fn forget(&mut self) {
        self.values.values_mut().for_each(Reading::expire);
        self.signals.values_mut().for_each(Reading::expire);
        self.history.iter_mut().for_each(Reading::expire);
        self.units = None;
        (self.last_beat, self.period, self.is_identified) = (None, None, false);
        self.breaks += 1;
    }

    pub(super) fn set_device(&mut self, device: &'static Device) {
        self.device = device;
        self.values.clear();
        (self.history, self.units) = (None, None);
    }

    pub fn value(&self, address: Address) -> Option<&Reading<Result<Value, String>>> {
        self.values.get(&address)
    }

    pub fn axis(&self, axis: u8) -> Option<AxisEntries> {
        self.device.axes.get(usize::from(axis)).copied()
    }

    /// What the last values say of an axis, however old they are.
    pub fn status(&self, axis: AxisEntries) -> AxisStatus {
        AxisStatus::decode(self.device.info, axis.info, None, |address| {
            let number = self.value(address)?.value.as_ref().ok()?.as_integer()?;
            number.try_into().ok()
        })
    }

    /// The unit of an entry: that of its axis's scale, or else the description's.
    pub fn unit(&self, address: Address) -> Option<&Unit> {
        let scaled = self.units.as_ref().and_then(|units| units.get(&address));
        scaled.or(self.device.item(address)?.entry.unit.as_ref())
    }

    /// Whether the entry's unit is that of an axis's scale.
    pub fn is_scaled(&self, address: Address) -> bool {
        (self.units.as_ref()).is_some_and(|units| units.contains_key(&address))
    }

    /// Notes a write, after which the entry and the scale may be anything.
    pub fn written(&mut self, address: Address) {
        self.expire(address);
        self.units.take_if(|_| !self.device.is_command(address));
    }

    pub(super) fn expire(&mut self, address: Address) {
        self.values.entry(address).and_modify(Reading::expire);
    }

    /// Keeps a value. Only described entries are kept, which bounds the memory.
    pub(super) fn set(
        &mut self,
        address: Address,
        value: Result<Value, String>,
        at: Instant,
        source: Source,
    ) {
        let Some(item) = self.device.item(address) else {
            return;
        };
        let before = self.values.get(&address);
        if before.is_some_and(|before| before.at > at) {
            return;
        }
        let mut reading = Reading::new(value.map(shortened), at, source, before);
        if item.entry.access == Access::Const {
            reading.keep();
        }
        self.values.insert(address, reading);
    }
}

/// A long value becomes a text that says so, and so cannot be edited into a shorter one unawares.
fn shortened(value: Value) -> Value {
    let length = match &value {
        Value::Text(text) => text.len(),
        Value::Bytes(bytes) => bytes.len(),
        _ => 0,
    };
    if length <= LONGEST_VALUE {
        return value;
    }
    let start: String = value.to_string().chars().take(LONGEST_VALUE / 4).collect();
    Value::Text(format!("({length} bytes) {start}…"))
}
