//! Running one SDO transfer on a node's channel.

use core::future::poll_fn;
use core::task::{Context, Poll, ready};
use core::time::Duration;

use crate::engine::storage::{Queue, Storage};
use crate::engine::{Engine, Lane, Topic};
use crate::host::{Host, Waiting};
use crate::protocol::sdo::{Buffer, Progress, SdoError, Step, Transfer, Upload};
use crate::time::nanos;
use crate::{AbortCode, Access, Address, BusError, Checkpoint, Error, Instant, NodeId};

use super::Node;

/// How long a request may wait for its turn on the bus. A full queue takes 7 s at 10 kbit/s.
pub(super) const LONGEST_QUEUEING: Duration = Duration::from_secs(15);

/// For a transfer whose progress nobody asks for. A closure in a generic function would be a new type
/// in each instance, and so make a copy of the whole transfer for each type of value.
pub(super) fn unwatched(_: Progress) {}

/// The use of a node's SDO channel. Dropping it aborts the transfer that is open.
///
/// Its waits are polled through `dyn`, so that flash holds them once for all kinds of transfer.
pub(super) struct Lease<'a, H: Host> {
    waiting: Waiting<'a, H>,
    pub(super) terms: Terms,
    /// When the transfer last came further.
    moved_at: Instant,
    deadline: Instant,
}

/// Whose channel a lease is of, and what for.
pub(super) struct Terms {
    pub(super) node: NodeId,
    pub(super) place: usize,
    pub(super) access: Access,
    pub(super) lane: Lane,
    /// Whether a timeout is no news, so that the node need not be told of it.
    pub(super) may_be_absent: bool,
    timeout: Duration,
    /// `None` while it does not have the channel.
    number: Option<u32>,
    since: Checkpoint,
}

/// What a transfer's future remembers between two polls.
struct Exchange {
    address: Address,
    is_open: bool,
    reported: Option<Progress>,
}

impl<'a, H: Host> Lease<'a, H> {
    /// A lease that is still to be [taken](Self::take).
    #[inline(always)]
    pub(super) fn new<D>(node: &'a Node<D, H>, access: Access, timeout: Duration) -> Self {
        Self {
            waiting: Waiting::new(&node.network.host),
            terms: Terms {
                node: node.id,
                place: node.place,
                access,
                lane: Lane::Bulk,
                may_be_absent: node.may_be_absent,
                timeout,
                number: None,
                since: Checkpoint {
                    boots: 0,
                    losses: 0,
                    failures: 0,
                },
            },
            moved_at: Instant::ZERO,
            deadline: Instant::ZERO,
        }
    }

    pub(super) fn engine<R>(&self, f: impl FnOnce(&mut Engine<H::Storage>) -> R) -> R {
        self.waiting.host.with(f)
    }

    /// Waits in line for the channel, and sees to it that no late reply can answer the access.
    pub(super) async fn take(&mut self) -> Result<(), Error> {
        let place = self.terms.place;
        let (now, since) = self.engine(|engine| (engine.now, engine.checkpoint(place)));
        (self.deadline, self.terms.since) = (now + self.terms.timeout, since);
        self.terms.lane = Lane::Bulk;
        match poll_fn(|context| self.poll_turn(context)).await? {
            Some(probe) => self.probe(probe).await,
            None => Ok(()),
        }
    }

    /// Gives the entry to probe, if there is need to.
    fn poll_turn(&mut self, context: &Context<'_>) -> Poll<Result<Option<Address>, Error>> {
        let terms = &mut self.terms;
        let Terms {
            node,
            access,
            place,
            ..
        } = *terms;
        let (topic, mut outcome) = (Topic::Channel(place), Err(Error::Busy { node, access }));
        let poll = self
            .waiting
            .poll(context, topic, self.deadline, &mut |engine, ticket| {
                if let Err(error) = engine.check(place, terms.since) {
                    outcome = Err(error);
                    return true;
                }
                let first = engine.first_in_line(topic);
                let channel = &mut engine.nodes[place].channel;
                if first.is_none() || first == ticket {
                    terms.number = channel.lease();
                }
                if terms.number.is_some() {
                    outcome = Ok(channel.unanswered.probe_for(access.address));
                }
                terms.number.is_some()
            });
        poll.map(|()| outcome)
    }

    /// Reads an entry only to have an answer, of which a refusal is as good as any.
    pub(super) async fn probe(&mut self, address: Address) -> Result<(), Error> {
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

    /// Runs `transfer`, which is of the entry at `address`.
    pub(super) fn exchange(
        &mut self,
        address: Address,
        transfer: &mut impl Transfer,
        mut progress: impl FnMut(Progress),
    ) -> impl Future<Output = Result<(), Error>> {
        let mut exchange = Exchange {
            address,
            is_open: false,
            reported: None,
        };
        poll_fn(move |context| self.poll_exchange(context, &mut exchange, transfer, &mut progress))
    }

    fn poll_exchange(
        &mut self,
        context: &Context<'_>,
        exchange: &mut Exchange,
        transfer: &mut dyn Transfer,
        progress: &mut dyn FnMut(Progress),
    ) -> Poll<Result<(), Error>> {
        let Terms { place, timeout, .. } = self.terms;
        if !exchange.is_open {
            self.moved_at = self.engine(|engine| engine.now);
            self.deadline = self.moved_at + timeout;
        }
        loop {
            let (mut step, mut now) = (Ok(Step::Skipped), self.moved_at);
            let topic = Topic::Transfer(place);
            ready!(
                self.waiting
                    .poll(context, topic, self.deadline, &mut |engine, _| {
                        let open = (!exchange.is_open).then_some(exchange.address);
                        exchange.is_open = true;
                        (step, now) = (self.terms.advance(engine, open, transfer), engine.now);
                        !matches!(step, Ok(Step::Skipped))
                    })
            );
            let step = step?;
            // The deadline has come.
            if step == Step::Skipped {
                if self.reprieve(transfer.patience(timeout))? {
                    continue;
                }
                if !transfer.recover() {
                    return Poll::Ready(Err(self.engine(|engine| self.terms.time_out(engine))));
                }
                now = self.engine(|engine| {
                    // What was given up on may yet be answered, besides what is asked now.
                    engine.nodes[place]
                        .channel
                        .unanswered
                        .break_off(exchange.address);
                    engine.now
                });
            }
            (self.moved_at, self.deadline) = (now, now + transfer.patience(timeout));
            let (state, is_done) = (transfer.progress(), step == Step::Done);
            if exchange.reported.replace(state) != Some(state) && (state.done > 0 || is_done) {
                progress(state);
            }
            if is_done {
                return Poll::Ready(Ok(()));
            }
        }
    }

    /// The node's time runs from when it was asked, not from when the question was queued. Moves
    /// the deadline and returns true if it has some left.
    fn reprieve(&mut self, patience: Duration) -> Result<bool, BusError> {
        let place = self.terms.place;
        let (asked, now) = self.engine(|engine| (engine.asked_since(place), engine.now));
        self.deadline = match asked {
            Some(since) => since + patience,
            None if now.nanos_since(self.moved_at) < nanos(LONGEST_QUEUEING) => {
                now + patience.max(Duration::from_millis(1))
            }
            None => return Err(BusError::QueueFull),
        };
        Ok(self.deadline > now)
    }

    /// Gives the channel up, and aborts the transfer that is open.
    pub(super) fn release(&mut self) {
        self.waiting.leave();
        if let Some(number) = self.terms.number.take() {
            self.engine(|engine| engine.release(self.terms.place, number));
        }
    }
}

impl Terms {
    fn hold<S: Storage>(&self, engine: &Engine<S>) -> bool {
        let channel = &engine.nodes[self.place].channel;
        self.number
            .is_some_and(|number| channel.is_leased_to(number))
    }

    fn time_out<S: Storage>(&self, engine: &mut Engine<S>) -> Error {
        if self.hold(engine) {
            engine.abandon(
                self.place,
                (!self.may_be_absent).then_some(AbortCode::TIMEOUT),
            );
        }
        let Self {
            node,
            access,
            timeout,
            ..
        } = *self;
        // A controller that is bus-off takes frames and sends none: the node is not to blame.
        (engine.outage).map_or(
            Error::NoReply {
                node,
                access,
                timeout,
            },
            Error::Bus,
        )
    }

    /// Feeds the transfer the replies that have come, and queues what it has to send.
    fn advance<S: Storage>(
        &self,
        engine: &mut Engine<S>,
        open: Option<Address>,
        transfer: &mut dyn Transfer,
    ) -> Result<Step, Error> {
        let Self {
            node,
            access,
            place,
            ..
        } = *self;
        if !self.hold(engine) {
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
        self.release();
    }
}
