//! What has become of each ticket, in a fixed space.

use core::ops::Range;

use heapless::Deque;

use crate::NodeId;
use crate::motion::{Cause, MotionError};

/// How many losses are kept with their reason.
const KEPT: usize = 4;

/// Queued commands end in their order, and so do stops. So each has a count of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lane {
    Queue,
    Stops,
}

/// Why a command was not done.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Failure {
    /// From the machine or the program.
    Plain(Cause),
    /// From the axis.
    Named(MotionError),
}

impl Failure {
    pub(super) fn named(self, node: NodeId, axis: u8) -> MotionError {
        match self {
            Self::Plain(cause) => MotionError::new(node, axis, cause),
            Self::Named(error) => error,
        }
    }
}

impl From<Cause> for Failure {
    fn from(cause: Cause) -> Self {
        Self::Plain(cause)
    }
}

/// The tickets of each lane that one failure has ended.
struct Loss {
    tickets: [Range<u64>; 2],
    failure: Failure,
}

/// Tickets are numbered from 1 in each lane. Number 0 is always done.
pub(super) struct Ledger {
    issued: [u64; 2],
    ended: [u64; 2],
    losses: Deque<Loss, KEPT>,
    /// The tickets below these may have been in a loss that is no longer kept.
    forgotten: [u64; 2],
    /// The first failure that the program has not been told of.
    unreported: Option<Failure>,
}

impl Ledger {
    pub(super) const fn new() -> Self {
        Self {
            issued: [0; 2],
            ended: [0; 2],
            losses: Deque::new(),
            forgotten: [0; 2],
            unreported: None,
        }
    }

    pub(super) const fn issue(&mut self, lane: Lane) -> u64 {
        self.issued[lane as usize] += 1;
        self.last(lane)
    }

    pub(super) const fn last(&self, lane: Lane) -> u64 {
        self.issued[lane as usize]
    }

    /// The oldest ticket that has not ended.
    pub(super) fn first_open(&self, lane: Lane) -> Option<u64> {
        Some(self.ended[lane as usize] + 1).filter(|&next| next <= self.last(lane))
    }

    /// The tickets up to `number` that are still open are done.
    pub(super) fn finish(&mut self, lane: Lane, number: u64) {
        let ended = &mut self.ended[lane as usize];
        *ended = number.max(*ended);
    }

    /// Ends the queue's open tickets with `failure`, and the stops' up to number `stops`.
    pub(super) fn lose(&mut self, failure: Failure, stops: u64) {
        let ends = [self.last(Lane::Queue), stops.max(self.ended[1])];
        if ends == self.ended {
            return;
        }
        let tickets = [0, 1].map(|lane| self.ended[lane] + 1..ends[lane] + 1);
        self.ended = ends;
        if self.losses.is_full()
            && let Some(oldest) = self.losses.pop_front()
        {
            for (forgotten, lost) in self.forgotten.iter_mut().zip(oldest.tickets) {
                if !lost.is_empty() {
                    *forgotten = lost.end;
                }
            }
        }
        self.losses.push_back(Loss { tickets, failure }).ok();
    }

    /// Has the next call on the axis report `failure`, unless a ticket does first.
    pub(super) fn announce(&mut self, failure: Failure) {
        self.unreported.get_or_insert(failure);
    }

    pub(super) const fn take_unreported(&mut self) -> Option<Failure> {
        self.unreported.take()
    }

    /// `None` while the ticket is open.
    pub(super) fn outcome(&mut self, lane: Lane, number: u64) -> Option<Result<(), Failure>> {
        let lane = lane as usize;
        if number > self.ended[lane] {
            return None;
        }
        let loss = (self.losses.iter()).find(|loss| loss.tickets[lane].contains(&number));
        Some(match loss {
            Some(loss) => {
                self.unreported.take_if(|failure| *failure == loss.failure);
                Err(loss.failure.clone())
            }
            None if (1..self.forgotten[lane]).contains(&number) => Err(Failure::Plain(
                Cause::Unsupported("the ticket is too old to tell how its command ended"),
            )),
            None => Ok(()),
        })
    }
}
