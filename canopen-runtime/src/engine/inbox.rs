//! Bounded queues of frames for subscriptions, taps and LSS.

use core::ops::Range;

use super::storage::{Queue, Storage, Table};
use super::{Engine, Topic};
use crate::{CanId, Error, Frame, Instant, LssError, NodeId, PdoId, Sample, Traffic};

const PDO_BACKLOG: usize = 256;
/// Two seconds of a full bus at 1 Mbit/s.
const TAP_BACKLOG: usize = 16_384;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Filter {
    /// Every frame, sent or received.
    Tap,
    /// The data frames of a node's TPDO. An RPDO has none, and only learns of a [`Revocation`].
    Pdo(NodeId, PdoId, CanId),
    Lss,
}

/// Why a PDO's bytes may no longer mean what its handle takes them to mean.
#[derive(Clone, Copy)]
pub(crate) enum Revocation {
    Reboot,
    Remap(PdoId),
}

pub struct Inbox<S: Storage> {
    filter: Filter,
    pub(crate) revoked: Option<Revocation>,
    /// The newest frames up to `latest`, and when each arrived.
    frames: S::Incoming<(Traffic, Instant)>,
    pub(crate) latest: Option<Sample<Traffic>>,
    pub(crate) dropped: u64,
    #[cfg(feature = "machine")]
    pub(crate) answers: super::answers::Answers,
}

impl<S: Storage> Inbox<S> {
    /// Takes the oldest frame.
    pub(crate) fn pop(&mut self) -> Option<Sample<Traffic>> {
        let (traffic, arrived) = self.frames.pop()?;
        let sequence = self.latest?.sequence - self.frames.len() as u64;
        Some(Sample::new(traffic, arrived, sequence))
    }

    pub(crate) fn clear(&mut self) {
        self.frames.clear();
    }
}

impl<S: Storage> Engine<S> {
    // Inlined, its copy of the inbox would stay on the caller's stack.
    #[inline(never)]
    pub(crate) fn open_inbox(&mut self, filter: Filter) -> Result<usize, Error> {
        if filter == Filter::Lss
            && self
                .inboxes
                .iter()
                .flatten()
                .any(|inbox| inbox.filter == filter)
        {
            return Err(LssError::InUse.into());
        }
        let mut frames: S::Incoming<_> = Queue::bounded(if filter == Filter::Tap {
            TAP_BACKLOG
        } else {
            PDO_BACKLOG
        });
        // A queue that grew while its PDO flows would allocate in the program's cycle.
        if let Filter::Pdo(_, PdoId::Transmit(_), _) = filter {
            frames.reserve();
        }
        let inbox = Some(Inbox {
            filter,
            revoked: None,
            frames,
            latest: None,
            dropped: 0,
            #[cfg(feature = "machine")]
            answers: Default::default(),
        });
        if let Some(key) = self.inboxes.iter().position(Option::is_none) {
            self.inboxes[key] = inbox;
            return Ok(key);
        }
        self.inboxes
            .add(inbox)
            .map_err(|_| Error::Capacity("PDOs"))?;
        Ok(self.inboxes.len() - 1)
    }

    pub(crate) fn close_inbox(&mut self, key: usize) {
        self.inboxes[key] = None;
    }

    pub(crate) fn inbox(&mut self, key: usize) -> Option<&mut Inbox<S>> {
        self.inboxes.get_mut(key)?.as_mut()
    }

    pub(crate) fn is_subscribed(&self, node: NodeId, pdo: PdoId) -> bool {
        let mut open = self.inboxes.iter().flatten();
        open.any(|inbox| matches!(inbox.filter, Filter::Pdo(owner, own, _) if (owner, own) == (node, pdo)))
    }

    fn inbox_keys(&self) -> Range<usize> {
        0..if S::HAS_INBOXES {
            self.inboxes.len()
        } else {
            0
        }
    }

    pub(super) fn deliver(&mut self, frame: &Frame, sent: bool) {
        let data_id = (!sent && !frame.is_remote()).then_some(frame.id());
        for key in self.inbox_keys() {
            let Some(inbox) = &mut self.inboxes[key] else {
                continue;
            };
            let wanted = match inbox.filter {
                Filter::Tap => true,
                Filter::Pdo(_, PdoId::Transmit(_), id) => {
                    data_id == Some(id) && inbox.revoked.is_none()
                }
                Filter::Pdo(..) => false,
                Filter::Lss => data_id == Some(crate::protocol::lss::REPLY_ID),
            };
            if wanted {
                let sequence = inbox.latest.map_or(1, |latest| latest.sequence + 1);
                let sample = Sample::new(
                    Traffic {
                        frame: *frame,
                        sent,
                    },
                    self.now,
                    sequence,
                );
                inbox.latest = Some(sample);
                #[cfg(feature = "machine")]
                inbox.answers.note_frame(self.producers.sync_count());
                inbox.dropped += u64::from(inbox.frames.push_over((sample.value, self.now)));
                self.wake(Topic::Inbox(key));
            }
        }
    }

    /// Ends the publishers and subscriptions of `node` that `revocation` concerns.
    pub(crate) fn revoke(&mut self, node: NodeId, revocation: Revocation) {
        for key in self.inbox_keys() {
            if let Some(inbox) = &mut self.inboxes[key]
                && let Filter::Pdo(owner, pdo, _) = inbox.filter
                && owner == node
                && !matches!(revocation, Revocation::Remap(remapped) if remapped != pdo)
            {
                inbox.revoked.get_or_insert(revocation);
                self.wake(Topic::Inbox(key));
            }
        }
    }
}
