//! Heartbeats, node guarding and life guarding (CiA 301, 7.2.8.3.2).

use std::time::Duration;

use canopen_codegen::model::Address;
use canopen_runtime::{AbortCode, Frame, Instant, NmtState};

use super::access::require;
use super::{MILLISECOND, Node, Origin, due, expired};
use crate::alarm::Cause;
use crate::drive::Drive;

#[derive(Default)]
pub(super) struct ErrorControl {
    period: Option<Duration>,
    heartbeat: Option<Instant>,
    consumers: Vec<Consumer>,
    toggle: u8,
    life: Option<Instant>,
}

#[derive(Clone, Copy)]
struct Consumer {
    sub: u8,
    producer: u8,
    time: Duration,
    /// Set from the producer's first heartbeat on.
    deadline: Option<Instant>,
}

impl Consumer {
    fn new(sub: u8, value: u32) -> Option<Self> {
        let (producer, time) = ((value >> 16) as u8, value as u16);
        (matches!(producer, 1..=127) && time != 0).then_some(Self {
            sub,
            producer,
            time: Duration::from_millis(time.into()),
            deadline: None,
        })
    }
}

impl ErrorControl {
    pub fn stop_life_guarding(&mut self) {
        self.life = None;
    }
}

impl Node {
    pub(super) fn load_heartbeat_producer(&mut self) {
        let period = self.period(0x1017, 0, MILLISECOND);
        self.error_control.period = period;
        self.error_control.heartbeat = period.map(|period| self.now + period);
        self.error_control.stop_life_guarding();
    }

    pub(super) fn load_heartbeat_consumers(&mut self) {
        let object = self.dictionary.description.objects.get(&0x1016);
        let subs = object
            .iter()
            .flat_map(|o| &o.entries)
            .map(|e| e.address.sub);
        let consumers =
            subs.filter_map(|sub| Consumer::new(sub, self.dictionary.unsigned32(0x1016, sub)?));
        let consumers = consumers.collect();
        for old in std::mem::replace(&mut self.error_control.consumers, consumers) {
            let mut consumers = self.error_control.consumers.iter_mut();
            match consumers.find(|new| new.producer == old.producer && new.time == old.time) {
                Some(new) => new.deadline = old.deadline,
                None => self.resolve(Origin::Heartbeat(old.producer)),
            }
        }
    }

    /// One producer has one time (CiA 301, 7.5.2.19).
    pub(super) fn check_heartbeat_consumer(&self, sub: u8, value: u32) -> Result<(), AbortCode> {
        let taken = Consumer::new(sub, value).is_some_and(|new| {
            let mut others = self.error_control.consumers.iter();
            others.any(|other| other.producer == new.producer && other.sub != sub)
        });
        require(!taken, AbortCode::INCOMPATIBLE_PARAMETER)
    }

    pub(super) fn receive_error_control(&mut self, node: u8, frame: &Frame) -> bool {
        if frame.is_remote() {
            // A node that produces heartbeats is not guarded.
            let guarded = node == self.id() && self.error_control.period.is_none();
            if guarded {
                self.answer_guarding();
            }
            return guarded;
        }
        let mut consumers = self.error_control.consumers.iter_mut();
        match (consumers.find(|c| c.producer == node), frame.data()) {
            (Some(consumer), [1..=0xFF]) => {
                consumer.deadline = Some(self.now + consumer.time);
                self.resolve(Origin::Heartbeat(node));
                true
            }
            _ => false,
        }
    }

    fn answer_guarding(&mut self) {
        self.send(0x700, &[self.nmt.to_raw() | self.error_control.toggle]);
        self.error_control.toggle ^= 0x80;
        let guard_time = self.period(0x100C, 0, MILLISECOND);
        let life_time = guard_time.and_then(|time| self.period(0x100D, 0, time));
        self.error_control.life = life_time.map(|time| self.now + time);
        self.resolve(Origin::LifeGuarding);
    }

    pub(super) fn run_error_control(&mut self) -> Instant {
        let mut next = Instant::NEVER;
        for at in 0..self.error_control.consumers.len() {
            let consumer = &mut self.error_control.consumers[at];
            let origin = Origin::Heartbeat(consumer.producer);
            if expired(&mut consumer.deadline, self.now) {
                self.lose_host(origin);
            } else {
                next = next.min(due(consumer.deadline));
            }
        }
        if expired(&mut self.error_control.life, self.now) {
            self.lose_host(Origin::LifeGuarding);
        }
        if expired(&mut self.error_control.heartbeat, self.now) {
            self.send(0x700, &[self.nmt.to_raw()]);
            self.error_control.heartbeat = self.error_control.period.map(|time| self.now + time);
        }
        next.min(due(self.error_control.life))
            .min(due(self.error_control.heartbeat))
    }

    fn lose_host(&mut self, origin: Origin) {
        if self.nmt != NmtState::Operational
            && self.drives.iter().any(Drive::watchdog_needs_operational)
        {
            return;
        }
        self.raise_once(origin, Cause::HostLost);
        for drive in &mut self.drives {
            drive.host_lost(self.now);
        }
        self.take_error_values();
        // 1029h:01, the error behaviour.
        match self
            .dictionary
            .effective(Address::new(0x1029, 1))
            .unwrap_or(0)
        {
            0 if self.nmt == NmtState::Operational => self.enter(NmtState::PreOperational),
            2 => self.enter(NmtState::Stopped),
            _ => {}
        }
    }
}
