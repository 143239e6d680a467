//! Reading from a server: expedited, segmented or in blocks.

use core::time::Duration;

use super::{
    LARGEST_BLOCK, MOST_EMPTY_BLOCKS, Progress, Reply, SdoError, Step, TOGGLE, Transfer, abort,
    addressed, crc::checksum, early,
};
use crate::{AbortCode, Address, linked};

/// Where an upload puts its bytes.
pub trait Sink {
    /// The most bytes that it takes in all.
    fn limit(&self) -> usize;
    /// The bytes so far.
    fn filled(&self) -> &[u8];
    /// Adds bytes. An upload never passes the limit.
    fn append(&mut self, bytes: &[u8]);
}

/// A [`Sink`] in the caller's memory.
#[derive(Debug)]
pub struct Buffer<'a> {
    bytes: &'a mut [u8],
    len: usize,
}

impl<'a> Buffer<'a> {
    /// An empty sink that fills `bytes`.
    pub fn new(bytes: &'a mut [u8]) -> Self {
        Self { bytes, len: 0 }
    }

    /// The bytes so far.
    pub fn filled(&self) -> &[u8] {
        &self.bytes[..self.len]
    }
}

impl Sink for Buffer<'_> {
    fn limit(&self) -> usize {
        self.bytes.len()
    }

    fn filled(&self) -> &[u8] {
        Self::filled(self)
    }

    fn append(&mut self, bytes: &[u8]) {
        if let Some(room) = self.bytes[self.len..].get_mut(..bytes.len()) {
            room.copy_from_slice(bytes);
            self.len += bytes.len();
        }
    }
}

/// One read.
#[derive(Debug)]
pub struct Upload<'a, S> {
    address: Address,
    sink: &'a mut S,
    announced: Option<usize>,
    exact: bool,
    state: State,
    requests: heapless::Deque<[u8; 8], 2>,
    block_size: u8,
    crc: bool,
    empty_rounds: u8,
    previous: Reply,
}

#[derive(Clone, Copy, Debug)]
enum State {
    Initiate,
    Segment {
        toggle: u8,
    },
    BlockInitiate,
    /// `received` segments of this block came in order; `heard` is whether any came at all.
    Block {
        received: u8,
        heard: bool,
    },
    /// The last segment waits here until the server says how much of it is data.
    BlockEnd {
        last: Reply,
    },
    Done,
}

impl<'a, S: Sink> Upload<'a, S> {
    /// Reads expedited or in segments, as the server chooses, into an empty `sink`.
    pub fn new(address: Address, sink: &'a mut S) -> Self {
        let mut upload = Self::idle(address, sink, State::Initiate, 0);
        upload.initiate();
        upload
    }

    /// Reads in blocks of `block_size` segments (kept within 2 to 127), or as
    /// [`new`](Self::new) does if the server will not.
    pub fn block(address: Address, sink: &'a mut S, block_size: u8) -> Self {
        let block_size = block_size.clamp(2, LARGEST_BLOCK);
        let mut upload = Self::idle(address, sink, State::BlockInitiate, block_size);
        upload.request(addressed(0xA4, address, [block_size, 0, 0, 0]));
        upload
    }

    /// Whether every byte read is data. False after an expedited reply that states no size: its
    /// four bytes may end in padding.
    pub fn is_exact(&self) -> bool {
        self.exact
    }

    fn idle(address: Address, sink: &'a mut S, state: State, block_size: u8) -> Self {
        Self {
            address,
            sink,
            announced: None,
            exact: true,
            state,
            requests: heapless::Deque::new(),
            block_size,
            crc: false,
            empty_rounds: 0,
            previous: Reply::default(),
        }
    }

    fn request(&mut self, request: [u8; 8]) {
        // Full only if the owner takes no requests, and then it gets no replies either.
        let _ = self.requests.push_back(request);
    }

    fn initiate(&mut self) {
        self.state = State::Initiate;
        self.request(addressed(0x40, self.address, [0; 4]));
    }

    fn announce(&mut self, reply: &Reply, sized: bool) -> Result<(), SdoError> {
        if sized {
            let size = usize::try_from(reply.word()?).unwrap_or(usize::MAX);
            if size > self.sink.limit() {
                return Err(SdoError::TooLarge {
                    limit: self.sink.limit(),
                });
            }
            self.announced = Some(size);
        }
        Ok(())
    }

    fn store(&mut self, bytes: &[u8], last: bool) -> Result<(), SdoError> {
        let received = self.sink.filled().len() + bytes.len();
        match self.announced {
            Some(announced) if received > announced || last && received < announced => {
                Err(SdoError::SizeMismatch {
                    announced,
                    received,
                })
            }
            _ if received > self.sink.limit() => Err(SdoError::TooLarge {
                limit: self.sink.limit(),
            }),
            _ => {
                self.sink.append(bytes);
                Ok(())
            }
        }
    }

    fn count_round(&mut self, empty: bool) -> Result<(), SdoError> {
        self.empty_rounds = if empty {
            self.empty_rounds.saturating_add(1)
        } else {
            0
        };
        if self.empty_rounds < MOST_EMPTY_BLOCKS {
            Ok(())
        } else {
            Err(SdoError::NoHeadway)
        }
    }

    fn finish(&mut self) -> Step {
        self.state = State::Done;
        Step::Done
    }

    fn ask_segment(&mut self, toggle: u8) -> Step {
        self.request([0x60 | toggle, 0, 0, 0, 0, 0, 0, 0]);
        self.state = State::Segment { toggle };
        Step::Advanced
    }

    fn initiated(&mut self, reply: &Reply) -> Result<Step, SdoError> {
        let command = reply.command();
        let (expedited, sized) = (command & 0x02 != 0, command & 0x01 != 0);
        if !expedited {
            self.announce(reply, sized)?;
            return Ok(self.ask_segment(0));
        }
        let len = if sized {
            4 - usize::from(command >> 2 & 3)
        } else {
            (reply.len - 4).max(1)
        };
        self.exact = sized;
        self.store(reply.field(4, len)?, true)?;
        Ok(self.finish())
    }

    fn segment(&mut self, reply: &Reply, toggle: u8) -> Result<Step, SdoError> {
        let command = reply.command();
        if command & TOGGLE != toggle {
            return Err(SdoError::Toggle);
        }
        let last = command & 0x01 != 0;
        let mut len = 7 - usize::from(command >> 1 & 7);
        // A count of zero unused bytes also means "not stated" (CiA 301, 7.2.4.3.7).
        if let Some(announced) = self.announced.filter(|_| last && len == 7) {
            len = len.min(announced.saturating_sub(self.sink.filled().len()));
        }
        self.store(reply.field(1, len)?, last)?;
        self.count_round(len == 0 && !last)?;
        Ok(if last {
            self.finish()
        } else {
            self.ask_segment(toggle ^ TOGGLE)
        })
    }

    fn acknowledge(&mut self, received: u8) -> Result<Step, SdoError> {
        self.count_round(received == 0)?;
        self.request([0xA2, received, self.block_size, 0, 0, 0, 0, 0]);
        self.state = State::Block {
            received: 0,
            heard: false,
        };
        Ok(Step::Advanced)
    }

    // Had no segment been heard, our acknowledgement might be what was lost, and another would make
    // the server repeat data as if it were new. A segment that is only late does the same, which
    // only the size is sure to show: the checksum of zeros is the same however many they are.
    fn awaits_block_end(&self) -> bool {
        linked::blocks()
            && matches!(self.state, State::Block { heard: true, .. })
            && self.announced.is_some()
    }

    fn block_segment(&mut self, reply: &Reply, mut received: u8) -> Result<Step, SdoError> {
        let (number, last) = (reply.command() & 0x7F, reply.command() & 0x80 != 0);
        let in_order = number == received + 1;
        // A doubled frame must not end a block twice: the two sides would count differently.
        if !(1..=self.block_size).contains(&number) || !in_order && *reply == self.previous {
            return Ok(Step::Skipped);
        }
        if in_order && last {
            self.acknowledge(number)?;
            self.state = State::BlockEnd { last: *reply };
            return Ok(Step::Advanced);
        }
        if in_order {
            self.store(reply.field(1, 7)?, false)?;
            received = number;
        }
        if last || number == self.block_size {
            return self.acknowledge(received);
        }
        self.state = State::Block {
            received,
            heard: true,
        };
        // Only new data extends the timeout, so a server that babbles cannot hold the client.
        Ok(if in_order {
            Step::Advanced
        } else {
            Step::Skipped
        })
    }

    fn block_end(&mut self, reply: &Reply, last: &Reply) -> Result<Step, SdoError> {
        self.store(
            last.field(1, 7 - usize::from(reply.command() >> 2 & 7))?,
            true,
        )?;
        if self.crc && reply.field(1, 2)? != checksum(self.sink.filled()).to_le_bytes() {
            return Err(SdoError::Crc);
        }
        self.request([0xA1, 0, 0, 0, 0, 0, 0, 0]);
        Ok(self.finish())
    }

    fn advance(&mut self, reply: &Reply) -> Result<Step, SdoError> {
        if matches!(self.state, State::BlockInitiate) && reply.refuses_block(self.address) {
            self.initiate();
            return Ok(Step::Advanced);
        }
        let initiating = matches!(self.state, State::Initiate | State::BlockInitiate);
        reply.check_abort(self.address, !initiating)?;
        let command = reply.command();
        match self.state {
            // A server may answer a block initiate in the ordinary way.
            _ if initiating && command >> 5 == 2 && reply.is_for(self.address) => {
                self.initiated(reply)
            }
            // The segments that follow would be the first ones again.
            State::Segment { .. }
                if command >> 5 == 2
                    && reply.is_for(self.address)
                    && !self.sink.filled().is_empty() =>
            {
                Err(SdoError::Restarted)
            }
            State::Segment { toggle } if command >> 5 == 0 => self.segment(reply, toggle),
            _ if !linked::blocks() => Ok(Step::Skipped),
            State::BlockInitiate if command & 0xE1 == 0xC0 && reply.is_for(self.address) => {
                self.crc = command & 0x04 != 0;
                self.announce(reply, command & 0x02 != 0)?;
                self.request([0xA3, 0, 0, 0, 0, 0, 0, 0]);
                self.state = State::Block {
                    received: 0,
                    heard: false,
                };
                Ok(Step::Advanced)
            }
            State::Block { received, .. } => self.block_segment(reply, received),
            // The last segment's first byte can look like the end frame's, should it come twice.
            State::BlockEnd { last } if command & 0xE3 == 0xC1 && *reply != last => {
                self.block_end(reply, &last)
            }
            _ => Ok(Step::Skipped),
        }
    }
}

impl<S: Sink> Transfer for Upload<'_, S> {
    fn next_request(&mut self) -> Option<[u8; 8]> {
        self.requests.pop_front()
    }

    fn receive(&mut self, reply: &[u8]) -> Result<Step, SdoError> {
        match Reply::new(reply) {
            Some(reply) if !matches!(self.state, State::Done) => {
                let step = self
                    .advance(&reply)
                    .inspect_err(|_| self.state = State::Done);
                self.previous = reply;
                step
            }
            _ => Ok(Step::Skipped),
        }
    }

    fn recover(&mut self) -> bool {
        match self.state {
            _ if !linked::blocks() => false,
            // Some servers ignore a block initiate.
            State::BlockInitiate => {
                self.request(abort(self.address, AbortCode::TIMEOUT));
                self.initiate();
                true
            }
            State::Block { received, .. } if self.awaits_block_end() => {
                self.acknowledge(received).is_ok()
            }
            _ => false,
        }
    }

    // A server's own timeout is often 500 ms or 1 s.
    fn patience(&self, timeout: Duration) -> Duration {
        match self.awaits_block_end() {
            true => early(timeout / 3, timeout),
            false => timeout,
        }
    }

    fn progress(&self) -> Progress {
        let done = self.sink.filled().len();
        let total = if matches!(self.state, State::Done) {
            Some(done)
        } else {
            self.announced
        };
        Progress { done, total }
    }
}
