//! Running one SDO transfer on a node's channel.

use core::time::Duration;

use crate::engine::storage::Queue;
use crate::engine::{Engine, Lane, Topic};
use crate::host::{Host, wait, wait_in_line};
use crate::protocol::sdo::{Buffer, Progress, SdoError, Step, Transfer, Upload};
use crate::{AbortCode, Access, Address, BusError, Checkpoint, Error, Instant, NodeId};

use super::Node;

/// How long a request may wait for its turn on the bus. A full queue takes 7 s at 10 kbit/s.
pub(super) const LONGEST_QUEUEING: Duration = Duration::from_secs(15);

/// For a transfer whose progress nobody asks for. A closure in a generic function would be a new type
/// in each instance, and so make a copy of the whole transfer for each type of value.
pub(super) fn unwatched(_: Progress) {}

/// The use of a node's SDO channel. Dropping it aborts the transfer that is open.
pub(super) struct Lease<'a, H: Host> {
    host: &'a H,
    node: NodeId,
    place: usize,
    number: u32,
    access: Access,
    timeout: Duration,
    since: Checkpoint,
    lane: Lane,
    /// Whether a timeout is no news, so that the node need not be told of it.
    may_be_absent: bool,
}

impl<'a, H: Host> Lease<'a, H> {
    /// Waits in line for the channel, and sees to it that no late reply can answer `access`.
    pub(super) async fn take<D>(node: &'a Node<D, H>, access: Access) -> Result<Self, Error> {
        let (host, place, timeout) = (&node.network.host, node.place, node.timeout());
        let (now, since) = host.with(|engine| (engine.now, engine.checkpoint(place)));
        let topic = Topic::Channel(place);
        let turn = wait_in_line(host, topic, now + timeout, |engine, ticket| {
            if let Err(error) = engine.check(place, since) {
                return Some(Err(error));
            }
            let is_next = engine
                .first_in_line(topic)
                .is_none_or(|first| Some(first) == ticket);
            let channel = &mut engine.nodes[place].channel;
            let number = is_next.then(|| channel.lease())??;
            Some(Ok((number, channel.unanswered.probe_for(access.address))))
        });
        let (number, probe) = turn.await.ok_or(Error::Busy {
            node: node.id,
            access,
        })??;
        let lease = Self {
            host,
            node: node.id,
            place,
            number,
            access,
            timeout,
            since,
            lane: Lane::Bulk,
            may_be_absent: node.may_be_absent,
        };
        if let Some(probe) = probe {
            lease.probe(probe).await?;
        }
        Ok(lease)
    }

    /// Reads an entry only to have an answer, of which a refusal is as good as any.
    pub(super) async fn probe(&self, address: Address) -> Result<(), Error> {
        let mut bytes = [0; 8];
        let mut sink = Buffer::new(&mut bytes);
        let mut upload = Upload::new(address, &mut sink);
        match self.exchange(address, &mut upload, unwatched).await {
            Err(Error::Sdo {
                cause: SdoError::Aborted(_),
                ..
            }) => Ok(()),
            outcome => outcome,
        }
    }

    pub(super) fn set_lane(&mut self, lane: Lane) {
        self.lane = lane;
    }

    pub(super) async fn run(
        self,
        transfer: &mut impl Transfer,
        progress: impl FnMut(Progress),
    ) -> Result<(), Error> {
        self.exchange(self.access.address, transfer, progress).await
    }

    async fn exchange(
        &self,
        address: Address,
        transfer: &mut impl Transfer,
        mut progress: impl FnMut(Progress),
    ) -> Result<(), Error> {
        let (mut unopened, mut reported) = (Some(address), None);
        let mut moved_at = self.host.with(|engine| engine.now);
        let mut deadline = moved_at + self.timeout;
        loop {
            let moved = wait(
                self.host,
                Topic::Transfer(self.place),
                deadline,
                |engine| match self.advance(engine, unopened.take(), transfer) {
                    Ok(Step::Skipped) => None,
                    step => Some(step.map(|step| (step, engine.now))),
                },
            );
            let (step, now) = match moved.await {
                Some(moved) => moved?,
                None if self.reprieve(
                    moved_at,
                    transfer.patience(self.timeout),
                    &mut deadline,
                )? =>
                {
                    continue;
                }
                None if transfer.recover() => self.host.with(|engine| {
                    // What was given up on may yet be answered, besides what is asked now.
                    engine.nodes[self.place]
                        .channel
                        .unanswered
                        .break_off(address);
                    (Step::Advanced, engine.now)
                }),
                None => return Err(self.time_out()),
            };
            (moved_at, deadline) = (now, now + transfer.patience(self.timeout));
            let state = transfer.progress();
            if reported.replace(state) != Some(state) && (state.done > 0 || step == Step::Done) {
                progress(state);
            }
            if step == Step::Done {
                return Ok(());
            }
        }
    }

    /// The node's time runs from when it was asked, not from when the question was queued. Moves
    /// `deadline` and returns true if it has some left.
    fn reprieve(
        &self,
        moved_at: Instant,
        patience: Duration,
        deadline: &mut Instant,
    ) -> Result<bool, Error> {
        self.host.with(|engine| {
            *deadline = match engine.asked_since(self.place) {
                Some(since) => since + patience,
                None if engine.now - moved_at < LONGEST_QUEUEING => {
                    engine.now + patience.max(Duration::from_millis(1))
                }
                None => return Err(BusError::QueueFull.into()),
            };
            Ok(*deadline > engine.now)
        })
    }

    fn time_out(&self) -> Error {
        let Self {
            node,
            access,
            timeout,
            place,
            number,
            ..
        } = *self;
        self.host.with(|engine| {
            if engine.nodes[place].channel.is_leased_to(number) {
                engine.abandon(place, (!self.may_be_absent).then_some(AbortCode::TIMEOUT));
            }
            // A controller that is bus-off takes frames and sends none: the node is not to blame.
            engine.outage.map_or(
                Error::NoReply {
                    node,
                    access,
                    timeout,
                },
                Error::Bus,
            )
        })
    }

    /// Feeds the transfer the replies that have come, and queues what it has to send.
    fn advance(
        &self,
        engine: &mut Engine<H::Storage>,
        open: Option<Address>,
        transfer: &mut impl Transfer,
    ) -> Result<Step, Error> {
        let Self {
            node,
            access,
            place,
            ..
        } = *self;
        if !engine.nodes[place].channel.is_leased_to(self.number) {
            return Err(Error::Preempted { node, access });
        }
        if let Some(address) = open {
            engine.check(place, self.since)?;
            engine.open_transfer(place, address, access.write && address == access.address);
        }
        let id = engine.request_id(place);
        // Replies come before the check: a write that was answered has succeeded, even if it made
        // the node restart.
        let mut step = Step::Skipped;
        while step == Step::Skipped
            && let Some(reply) = engine.nodes[place].channel.replies.pop()
        {
            let before = transfer.progress().done;
            let outcome = transfer.receive(reply.data());
            if matches!(
                outcome,
                Ok(Step::Advanced | Step::Done) | Err(SdoError::Aborted(_))
            ) {
                engine.note_reply(place, transfer.progress().done.saturating_sub(before));
            }
            step = outcome.map_err(|cause| {
                match cause.abort_code() {
                    code @ Some(_) => engine.abandon(place, code),
                    None => engine.nodes[place].channel.close_aborted(),
                }
                Error::Sdo {
                    node,
                    access,
                    cause,
                }
            })?;
        }
        if step == Step::Done {
            engine.nodes[place].channel.set_open(None);
        } else {
            engine.check(place, self.since)?;
        }
        while (step == Step::Done || !engine.is_queued(id) || engine.has_bulk_room())
            && let Some(request) = transfer.next_request()
        {
            engine.queue_request(self.lane, place, request)?;
            engine.nodes[place].channel.count_request();
            if step == Step::Skipped {
                step = Step::Advanced;
            }
        }
        Ok(step)
    }
}

impl<H: Host> Drop for Lease<'_, H> {
    fn drop(&mut self) {
        self.host
            .with(|engine| engine.release(self.place, self.number));
    }
}
