//! The SYNC consumer and producer (CiA 301, 7.2.5).

use std::time::Duration;

use canopen_runtime::{CanId, CobId, Frame, Instant, NmtState};

use super::{FRAME_TIME, Node, due, expired};

const PRODUCER: u32 = 1 << 30;

#[derive(Default)]
pub(super) struct SyncState {
    id: Option<CanId>,
    period: Duration,
    timer: Option<Instant>,
    /// The highest value of the counter; below 2 there is none.
    overflow: u8,
    counter: u8,
}

impl Node {
    pub(super) fn load_sync(&mut self) {
        let cob_id = self.dictionary.unsigned32(0x1005, 0).filter(|&id| id != 0);
        let cob_id = cob_id.unwrap_or(0x80);
        let period = self.period(0x1006, 0, Duration::from_micros(1));
        let period = period.filter(|_| cob_id & PRODUCER != 0);
        let period = period.map(|period| period.max(FRAME_TIME));
        self.sync = SyncState {
            id: Some(CobId::from_raw(cob_id).can_id()),
            period: period.unwrap_or_default(),
            timer: period.map(|period| self.now + period),
            overflow: self.dictionary.unsigned32(0x1019, 0).unwrap_or(0) as u8,
            counter: 0,
        };
    }

    pub(super) fn receive_sync(&mut self, frame: &Frame) -> bool {
        let is_sync = self.sync.id == Some(frame.id()) && !frame.is_remote();
        if is_sync {
            self.synchronise(frame.data().first().copied());
        }
        is_sync
    }

    fn synchronise(&mut self, counter: Option<u8>) {
        self.synchronise_pdos(counter);
        for drive in &mut self.drives {
            drive.synchronise(self.now);
        }
    }

    pub(super) fn run_sync(&mut self) -> Instant {
        if expired(&mut self.sync.timer, self.now) {
            let sync = &mut self.sync;
            sync.timer = Some(self.now + sync.period);
            if let Some(id) = sync.id.filter(|_| self.nmt != NmtState::Stopped) {
                sync.counter = sync.counter % sync.overflow.max(1) + 1;
                let counter = (sync.overflow > 1).then_some(sync.counter);
                self.send_as(id, counter.as_slice());
                self.synchronise(counter);
            }
        }
        due(self.sync.timer)
    }
}
