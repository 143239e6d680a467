//! Emergencies, the error register and the error history (CiA 301, 7.2.7).

use std::collections::VecDeque;
use std::time::Duration;

use canopen_codegen::model::ErrorHistory;
use canopen_runtime::{CobId, Instant, NmtState};

use super::Node;
use crate::alarm::{Alarm, Cause};

/// The most emergencies that wait for the inhibit time.
const BACKLOG: usize = 32;

/// Where an error came from, so that its end can be told from the others'.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Drive(usize),
    Limit(usize),
    Heartbeat(u8),
    LifeGuarding,
    Pdo(u16),
    Injected,
}

#[derive(Default)]
pub(super) struct Errors {
    /// Each lasting error, with its bits in the error register.
    active: Vec<(Origin, u8)>,
    /// Newest first.
    history: VecDeque<u32>,
    waiting: VecDeque<[u8; 8]>,
    quiet_until: Instant,
}

impl Errors {
    pub fn register(&self) -> u8 {
        self.active.iter().fold(0, |all, (_, bits)| all | bits)
    }

    pub fn latch(&mut self, origin: Origin, alarm: Alarm) {
        match self.active.iter_mut().find(|(o, _)| *o == origin) {
            Some((_, bits)) => *bits |= alarm.register(),
            None => self.active.push((origin, alarm.register())),
        }
    }

    pub fn clear_history(&mut self) {
        self.history.clear();
    }

    pub fn forget_communication(&mut self) {
        self.waiting.clear();
        self.active.retain(|(origin, _)| {
            matches!(
                origin,
                Origin::Drive(_) | Origin::Limit(_) | Origin::Injected
            )
        });
    }
}

impl Node {
    pub fn raise(&mut self, origin: Origin, alarm: Alarm) {
        self.errors.latch(origin, alarm);
        let description = &self.dictionary.description;
        let record = match (description.communication.error_history, alarm.number) {
            (ErrorHistory::VendorNumbers, Some(number)) => number,
            _ => u32::from(alarm.vendor[0]) << 16 | u32::from(alarm.code),
        };
        let history = description.objects.get(&0x1003);
        let room = history.and_then(|object| object.entries.last());
        let room = room.map_or(0, |entry| entry.address.sub.into());
        self.errors.history.push_front(record);
        self.errors.history.truncate(room);
        self.announce(alarm.code, alarm.vendor);
    }

    pub(super) fn raise_once(&mut self, origin: Origin, cause: Cause) {
        if !self.errors.active.iter().any(|(o, _)| *o == origin) {
            let alarm = Alarm::for_cause(&self.dictionary.description, cause);
            self.raise(origin, alarm);
        }
    }

    /// Ends the error from `origin`, if there is one, with an "error reset" emergency.
    pub fn resolve(&mut self, origin: Origin) {
        if let Some(at) = self.errors.active.iter().position(|(o, _)| *o == origin) {
            self.errors.active.remove(at);
            self.announce(0, [0; 5]);
        }
    }

    /// The value of 1003h at `sub`; `None` beyond the count.
    pub(super) fn error_history(&self, sub: u8) -> Option<u32> {
        match sub.checked_sub(1) {
            None => Some(self.errors.history.len() as u32),
            Some(age) => self.errors.history.get(age.into()).copied(),
        }
    }

    fn announce(&mut self, code: u16, [a, b, c, d, e]: [u8; 5]) {
        let [low, high] = code.to_le_bytes();
        let data = [low, high, self.errors.register(), a, b, c, d, e];
        if self.errors.waiting.len() < BACKLOG {
            self.errors.waiting.push_back(data);
        }
        self.run_emergencies();
    }

    pub(super) fn run_emergencies(&mut self) -> Instant {
        while !self.errors.waiting.is_empty() {
            if self.now < self.errors.quiet_until {
                return self.errors.quiet_until;
            }
            // Vendor files often give 80h or 0 and mean the predefined identifier.
            let configured = self.dictionary.unsigned32(0x1014, 0);
            let configured = configured.filter(|id| !matches!(id, 0 | 0x80));
            let cob_id = CobId::from_raw(configured.unwrap_or(0x80 + u32::from(self.id())));
            let allowed = matches!(self.nmt, NmtState::PreOperational | NmtState::Operational);
            if let Some(data) = self.errors.waiting.pop_front()
                && allowed
                && cob_id.is_enabled()
            {
                self.send_as(cob_id.can_id(), &data);
                let inhibit = self.period(0x1015, 0, Duration::from_micros(100));
                self.errors.quiet_until = self.now + inhibit.unwrap_or_default();
            }
        }
        Instant::NEVER
    }
}
