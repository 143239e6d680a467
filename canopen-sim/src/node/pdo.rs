//! Sending and receiving process data (CiA 301, 7.2.2).

use std::time::Duration;

use canopen_codegen::model::{Address, DataType, LayoutField};
use canopen_runtime::{CanId, CobId, Frame, Instant, NmtState};

use super::{FRAME_TIME, MILLISECOND, Node, Origin, due, expired};
use crate::alarm::Cause;
use crate::drive::Via;
use crate::encoder::{Encoder, FIRST_EVENT_TIMER};
use crate::io::Step;

/// The PDOs that run. There are none outside Operational.
#[derive(Default)]
pub(super) struct Pdos {
    receive: Vec<Pdo>,
    transmit: Vec<Pdo>,
}

struct Pdo {
    /// The index of its communication parameter.
    index: u16,
    id: CanId,
    allows_remote: bool,
    kind: u8,
    fields: Vec<(LayoutField, DataType)>,
    /// In bytes.
    length: usize,
    inhibit: Duration,
    event_time: Option<Duration>,
    event_timer: Option<Instant>,
    quiet_until: Instant,
    /// The SYNC counter that it waits for before it starts counting.
    first_sync: Option<u8>,
    syncs: u8,
    /// The data last sent or sampled, or for an RPDO the data that waits for SYNC.
    data: Option<u64>,
    /// The data when the node last looked for an event, and whether one waits to be sent.
    seen: u64,
    has_event: bool,
}

impl Node {
    pub(super) fn load_pdos(&mut self) {
        self.pdos = Pdos::default();
        if self.nmt == NmtState::Operational {
            let description = self.dictionary.description.clone();
            let parameters = description.objects.range(0x1400..0x1A00);
            for (&index, _) in parameters.filter(|(index, _)| *index & 0x200 == 0) {
                self.load_pdo(index);
            }
        }
    }

    /// Starts afresh the PDO that the object at `index` belongs to.
    pub(super) fn load_pdo(&mut self, index: u16) {
        let index = index & !0x200;
        let pdo = self.read_pdo(index);
        let running = match index {
            ..0x1800 => &mut self.pdos.receive,
            _ => &mut self.pdos.transmit,
        };
        running.retain(|pdo| pdo.index != index);
        running.extend(pdo);
        running.sort_by_key(|pdo| pdo.index);
    }

    /// The PDO, unless it is off or its mapping cannot work.
    fn read_pdo(&self, index: u16) -> Option<Pdo> {
        let parameter = |index, sub| self.dictionary.unsigned32(index, sub);
        let cob_id = CobId::from_raw(parameter(index, 1)?);
        if self.nmt != NmtState::Operational || !cob_id.is_enabled() || cob_id.can_id().raw() == 0 {
            return None;
        }
        let rules = &self.dictionary.description.communication.pdo;
        let fields = (1..=parameter(index + 0x200, 0)? as u8).map(|sub| {
            let field = rules.field(parameter(index + 0x200, sub)?);
            match field.is_padding() {
                true => Some((field, DataType::U64)),
                false => Some((field, self.dictionary.entry(field.address)?.data_type)),
            }
            .filter(|_| field.bits > 0)
        });
        let fields: Vec<_> = fields.collect::<Option<_>>()?;
        let bits: usize = fields.iter().map(|(f, _)| usize::from(f.bits)).sum();
        let unit = Duration::from_micros(rules.inhibit_time_unit_us.unwrap_or(100).into());
        (1..=64).contains(&bits).then(|| Pdo {
            index,
            id: cob_id.can_id(),
            allows_remote: cob_id.allows_remote(),
            kind: parameter(index, 2).unwrap_or(255) as u8,
            fields,
            length: bits.div_ceil(8),
            inhibit: self.period(index, 3, unit).unwrap_or(FRAME_TIME),
            event_time: self.event_time(index),
            event_timer: None,
            quiet_until: self.now,
            first_sync: parameter(index, 6).map(|n| n as u8).filter(|&n| n != 0),
            syncs: 0,
            data: None,
            seen: 0,
            has_event: false,
        })
    }

    fn event_time(&self, index: u16) -> Option<Duration> {
        self.period(index, 5, MILLISECOND).or_else(|| {
            let encoder = self.encoder.as_ref();
            let timer = encoder
                .filter(|_| index == FIRST_EVENT_TIMER.index)?
                .cyclic_timer();
            self.period(timer.index, timer.sub, MILLISECOND)
        })
    }

    /// Whether a TPDO whose data is now `new` has something to tell.
    fn has_news(&self, pdo: &mut Pdo, new: u64) -> bool {
        let has_profile = self.io.is_some() || self.encoder.is_some();
        let Some(sent) = pdo.data.filter(|_| has_profile) else {
            return pdo.data != Some(new);
        };
        let seen = std::mem::replace(&mut pdo.seen, new);
        let fields = pdo.fields.iter().map(|(field, _)| *field);
        let is_timed = pdo.kind >= 254 && pdo.event_time.is_some();
        pdo.has_event |= seen != new && self.is_event(fields, Step { sent, seen, new }, is_timed);
        pdo.has_event
    }

    /// Whether an RPDO that runs maps the entry.
    pub(super) fn is_in_an_rpdo(&self, address: Address) -> bool {
        let mut fields = self.pdos.receive.iter().flat_map(|pdo| &pdo.fields);
        fields.any(|(field, _)| field.address == address)
    }

    /// Lends the list to `work`, which may then use the whole node.
    fn each_pdo(
        &mut self,
        list: fn(&mut Pdos) -> &mut Vec<Pdo>,
        mut work: impl FnMut(&mut Self, &mut Pdo),
    ) {
        let mut pdos = std::mem::take(list(&mut self.pdos));
        for pdo in &mut pdos {
            work(self, pdo);
        }
        // An RPDO may map a PDO's own parameters, and so have started one afresh.
        let restarted = std::mem::replace(list(&mut self.pdos), pdos);
        for pdo in restarted {
            self.load_pdo(pdo.index);
        }
    }

    pub(super) fn receive_pdo(&mut self, frame: &Frame) -> bool {
        let list = match frame.is_remote() {
            true => &self.pdos.transmit,
            false => &self.pdos.receive,
        };
        if !list.iter().any(|pdo| pdo.id == frame.id()) {
            return false;
        }
        if frame.is_remote() {
            self.each_pdo(transmitted, |node, pdo| match pdo.kind {
                _ if pdo.id != frame.id() || !pdo.allows_remote => {}
                252 => pdo.data.into_iter().for_each(|d| node.transmit(pdo, d)),
                _ => node.transmit(pdo, node.sample(pdo)),
            });
        } else {
            self.each_pdo(received, |node, pdo| {
                if pdo.id == frame.id() {
                    node.accept(pdo, frame.data());
                }
            });
        }
        true
    }

    fn accept(&mut self, pdo: &mut Pdo, bytes: &[u8]) {
        if bytes.len() < pdo.length {
            return self.raise_once(Origin::Pdo(pdo.index), Cause::PdoLength);
        }
        pdo.event_timer = pdo.event_time.map(|time| self.now + time);
        match pdo.kind {
            0..=240 => pdo.data = Some(bits_of(bytes)),
            _ => self.apply(pdo, bits_of(bytes)),
        }
    }

    fn apply(&mut self, pdo: &Pdo, mut data: u64) {
        let mut refused = false;
        for &(field, data_type) in &pdo.fields {
            let spare = 64 - field.bits;
            let value = match data_type.is_signed() {
                true => ((data << spare) as i64 >> spare) as u64,
                false => data << spare >> spare,
            };
            data = data.unbounded_shr(field.bits.into());
            let size = data_type.size().unwrap_or(field.bits.div_ceil(8).into());
            let bytes = &value.to_le_bytes()[..size];
            let via = Via::Rpdo(pdo.index - 0x1400 + 1);
            // A PDO repeats all its fields, so only a refused change is an error.
            refused |= !field.is_padding()
                && self.write(field.address, bytes.to_vec(), via).is_err()
                && self.peek(field.address).as_deref() != Some(bytes);
        }
        match refused {
            true => self.raise_once(Origin::Pdo(pdo.index), Cause::PdoValue),
            false => self.resolve(Origin::Pdo(pdo.index)),
        }
    }

    fn sample(&self, pdo: &Pdo) -> u64 {
        let (mut data, mut at) = (0, 0);
        for (field, data_type) in &pdo.fields {
            let value = match self.computed(field.address) {
                _ if field.is_padding() => 0,
                Some(number) if !data_type.is_real() => number as u64,
                _ => bits_of(&self.peek(field.address).unwrap_or_default()),
            };
            data |= (value & u64::MAX >> (64 - field.bits)) << at;
            at += field.bits;
        }
        data
    }

    fn transmit(&mut self, pdo: &mut Pdo, data: u64) {
        self.send_as(pdo.id, &data.to_le_bytes()[..pdo.length]);
        (pdo.data, pdo.seen, pdo.has_event) = (Some(data), data, false);
        pdo.quiet_until = self.now + pdo.inhibit;
        pdo.event_timer = pdo.event_time.map(|time| self.now + time);
    }

    /// Samples the inputs first, so a TPDO never shows the effect of the same SYNC's RPDOs.
    pub(super) fn synchronise_pdos(&mut self, counter: Option<u8>) {
        self.each_pdo(transmitted, |node, pdo| match pdo.kind {
            0 => {
                let data = node.sample(pdo);
                if node.has_news(pdo, data) {
                    node.transmit(pdo, data);
                }
            }
            1..=240 => {
                match (pdo.first_sync, counter) {
                    (Some(first), Some(counter)) if first != counter => return,
                    (Some(_), Some(_)) => pdo.syncs = pdo.kind,
                    _ => pdo.syncs += 1,
                }
                pdo.first_sync = None;
                if pdo.syncs >= pdo.kind {
                    pdo.syncs = 0;
                    node.transmit(pdo, node.sample(pdo));
                }
            }
            252 => pdo.data = Some(node.sample(pdo)),
            _ => {}
        });
        self.each_pdo(received, |node, pdo| {
            if let Some(data) = pdo.data.take() {
                node.apply(pdo, data);
            }
        });
    }

    /// Sends the event-driven TPDOs that are due, and watches the RPDOs' deadlines.
    pub(super) fn run_pdos(&mut self) -> Instant {
        let mut next = Instant::NEVER;
        if self.nmt != NmtState::Operational {
            return next;
        }
        self.each_pdo(transmitted, |node, pdo| {
            if pdo.kind < 254 {
                return;
            }
            let data = node.sample(pdo);
            if pdo.event_time.is_none() && node.encoder.as_ref().is_some_and(Encoder::is_turning) {
                next = next.min(node.now + MILLISECOND);
            }
            if node.has_news(pdo, data) || due(pdo.event_timer) <= node.now {
                if node.now < pdo.quiet_until {
                    next = next.min(pdo.quiet_until);
                    return;
                }
                node.transmit(pdo, data);
            }
            next = next.min(due(pdo.event_timer));
        });
        self.each_pdo(received, |node, pdo| {
            if pdo.event_timer.is_none() {
                return;
            }
            if expired(&mut pdo.event_timer, node.now) {
                node.raise_once(Origin::Pdo(pdo.index), Cause::PdoTimeout);
            }
            next = next.min(due(pdo.event_timer));
        });
        next
    }
}

fn received(pdos: &mut Pdos) -> &mut Vec<Pdo> {
    &mut pdos.receive
}

fn transmitted(pdos: &mut Pdos) -> &mut Vec<Pdo> {
    &mut pdos.transmit
}

/// The first eight bytes as one little-endian number.
fn bits_of(bytes: &[u8]) -> u64 {
    let mut padded = [0; 8];
    let used = bytes.len().min(8);
    padded[..used].copy_from_slice(&bytes[..used]);
    u64::from_le_bytes(padded)
}
