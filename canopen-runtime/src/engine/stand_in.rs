//! What sends a cycle's targets in the place of a program that is late.

use core::panic::RefUnwindSafe;
use std::sync::{Arc, Weak};

use super::Engine;
use super::producers::Turn;
use super::storage::Storage;
use crate::{Frame, NodeId};

pub(crate) trait StandIn: Send + Sync + RefUnwindSafe {
    /// Called right before the SYNC of `turn` is queued. It must not call the network.
    fn before_sync(&self, turn: Turn, queue: &mut dyn FnMut(Frame));

    /// Sends no more to this axis of `node`. It must not call the network either.
    fn leave(&self, node: NodeId, axis: u8);
}

impl<S: Storage> Engine<S> {
    /// Calls `stand_in` before each SYNC, for as long as it lives.
    pub(crate) fn add_stand_in(&mut self, stand_in: &Arc<impl StandIn + 'static>) {
        let stand_in: Weak<_> = Arc::downgrade(stand_in);
        self.producers.stand_ins.push(stand_in);
    }

    /// A target repeats the controlword, so none may follow one that stops the axis.
    pub(crate) fn dismiss_stand_ins(&self, node: NodeId, axis: u8) {
        let alive = self.producers.stand_ins.iter().filter_map(Weak::upgrade);
        alive.for_each(|stand_in| stand_in.leave(node, axis));
    }

    pub(super) fn call_stand_ins(&mut self) {
        let (turn, mut stand_ins) = (self.turn(), core::mem::take(&mut self.producers.stand_ins));
        stand_ins.retain(|stand_in| {
            let mut queue = |frame| self.queue_unattended(frame);
            let call = |alive: Arc<dyn StandIn>| alive.before_sync(turn, &mut queue);
            stand_in.upgrade().map(call).is_some()
        });
        self.producers.stand_ins = stand_ins;
    }
}
