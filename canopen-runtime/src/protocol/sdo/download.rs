//! Writing to a server: expedited, segmented or in blocks.

use core::time::Duration;

use super::{
    LARGEST_BLOCK, MOST_EMPTY_BLOCKS, Progress, Reply, SdoError, Step, TOGGLE, Transfer, abort,
    addressed, crc::checksum, early,
};
use crate::{AbortCode, Address, linked};

/// One write. No request that could complete it is ever produced twice.
#[derive(Debug)]
pub struct Download<'a> {
    address: Address,
    data: &'a [u8],
    /// The bytes that the server has acknowledged.
    confirmed: usize,
    state: State,
    requests: heapless::Deque<[u8; 8], 2>,
    crc: bool,
    empty_blocks: u8,
    repeat: Repeat,
}

/// A block's last segment is sent again if the block is not acknowledged. Should the first have
/// arrived after all, the server takes the copy for a new block that has lost all before it, and may
/// acknowledge no segment of that. Going back for it would store data twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Repeat {
    Never,
    /// In this block.
    Sent,
    /// In the block before, whose copy may yet be answered.
    Before,
    /// In some earlier block.
    Earlier,
}

#[derive(Clone, Copy, Debug)]
enum State {
    Initiate,
    Segment { toggle: u8 },
    BlockInitiate,
    Block { size: u8, sent: u8 },
    BlockEnd,
    Done,
}

impl<'a> Download<'a> {
    /// Writes `data` expedited if it has one to four bytes, and otherwise in segments.
    pub fn new(address: Address, data: &'a [u8]) -> Self {
        let mut download = Self::idle(address, data, State::Initiate);
        download.initiate();
        download
    }

    /// Writes `data` in blocks, or as [`new`](Self::new) does if the server will not.
    pub fn block(address: Address, data: &'a [u8]) -> Self {
        if data.is_empty() {
            return Self::new(address, data);
        }
        let mut download = Self::idle(address, data, State::BlockInitiate);
        download.request_sized(0xC4, 0x02);
        download
    }

    fn idle(address: Address, data: &'a [u8], state: State) -> Self {
        let requests = heapless::Deque::new();
        Self {
            address,
            data,
            confirmed: 0,
            state,
            requests,
            crc: false,
            empty_blocks: 0,
            repeat: Repeat::Never,
        }
    }

    fn request(&mut self, request: [u8; 8]) {
        // Full only if the owner takes no requests, and then it gets no replies either.
        let _ = self.requests.push_back(request);
    }

    fn request_sized(&mut self, command: u8, size_flag: u8) {
        self.request(match u32::try_from(self.data.len()) {
            Ok(size) => addressed(command | size_flag, self.address, size.to_le_bytes()),
            Err(_) => addressed(command, self.address, [0; 4]),
        });
    }

    fn is_expedited(&self) -> bool {
        (1..=4).contains(&self.data.len())
    }

    fn initiate(&mut self) {
        self.state = State::Initiate;
        if self.is_expedited() {
            let mut word = [0; 4];
            word[..self.data.len()].copy_from_slice(self.data);
            let unused = 4 - self.data.len() as u8;
            self.request(addressed(0x23 | unused << 2, self.address, word));
        } else {
            self.request_sized(0x20, 0x01);
        }
    }

    /// The segment at `offset` with no command yet, its length, and whether it is the last.
    fn segment(&self, offset: usize) -> ([u8; 8], usize, bool) {
        let rest = self.data.get(offset..).unwrap_or_default();
        let len = rest.len().min(7);
        let mut segment = [0; 8];
        segment[1..=len].copy_from_slice(&rest[..len]);
        (segment, len, rest.len() <= 7)
    }

    fn send_segment(&mut self, toggle: u8) -> Step {
        let (mut segment, len, last) = self.segment(self.confirmed);
        segment[0] = toggle | (7 - len as u8) << 1 | u8::from(last);
        self.request(segment);
        self.state = State::Segment { toggle };
        Step::Advanced
    }

    fn start_block(&mut self, size: u8) -> Result<Step, SdoError> {
        if !(1..=LARGEST_BLOCK).contains(&size) {
            return Err(SdoError::BlockSize);
        }
        let left = (self.data.len() - self.confirmed).div_ceil(7);
        self.state = State::Block {
            size: left.min(size.into()) as u8,
            sent: 0,
        };
        Ok(Step::Advanced)
    }

    /// The server names the last segment that it got in order; the next block starts after it.
    fn block_acknowledged(&mut self, reply: &Reply, sent: u8) -> Result<Step, SdoError> {
        let (received, next_size) = (reply.field(1, 1)?[0], reply.field(2, 1)?[0]);
        if received > sent {
            return Err(SdoError::Sequence);
        }
        self.repeat = match (self.repeat, received) {
            (Repeat::Never, _) => Repeat::Never,
            (Repeat::Before, 0) => {
                self.repeat = Repeat::Earlier;
                return Ok(Step::Skipped);
            }
            (_, 0) => return Err(SdoError::NoHeadway),
            (Repeat::Sent, _) => Repeat::Before,
            _ => Repeat::Earlier,
        };
        self.empty_blocks = if received == 0 {
            self.empty_blocks + 1
        } else {
            0
        };
        if self.empty_blocks >= MOST_EMPTY_BLOCKS {
            return Err(SdoError::NoHeadway);
        }
        self.confirmed = self
            .data
            .len()
            .min(self.confirmed + usize::from(received) * 7);
        if self.confirmed < self.data.len() {
            return self.start_block(next_size);
        }
        let unused = (self.data.len().next_multiple_of(7) - self.data.len()) as u8;
        let [low, high] = if self.crc {
            checksum(self.data).to_le_bytes()
        } else {
            [0; 2]
        };
        self.request([0xC1 | unused << 2, low, high, 0, 0, 0, 0, 0]);
        self.state = State::BlockEnd;
        Ok(Step::Advanced)
    }

    /// Segment `number` of the present block, counted from 1.
    fn block_segment(&self, number: u8) -> [u8; 8] {
        let (mut segment, _, last) = self.segment(self.confirmed + usize::from(number - 1) * 7);
        segment[0] = u8::from(last) << 7 | number;
        segment
    }

    // The copy of a block's only segment would be in order in the next block.
    fn awaits_block_end(&self) -> bool {
        linked::blocks()
            && matches!(self.state, State::Block { size, sent } if sent == size && sent > 1)
            && self.repeat != Repeat::Sent
    }

    fn repeat_segment(&mut self, number: u8) {
        let mut segment = self.block_segment(number);
        // A server that has all the data would take this for the end of the transfer. A last
        // segment that is out of order has it acknowledge too, and is no command.
        if segment[0] >> 5 == 6 {
            segment[0] = 0x80 | LARGEST_BLOCK;
        }
        self.request(segment);
        self.repeat = Repeat::Sent;
    }

    fn finish(&mut self) -> Step {
        self.confirmed = self.data.len();
        self.state = State::Done;
        Step::Done
    }

    fn advance(&mut self, reply: &Reply) -> Result<Step, SdoError> {
        if matches!(self.state, State::BlockInitiate) && reply.refuses_block(self.address) {
            self.initiate();
            return Ok(Step::Advanced);
        }
        let under_way = !matches!(self.state, State::Initiate | State::BlockInitiate);
        reply.check_abort(self.address, under_way)?;
        let command = reply.command();
        match self.state {
            State::Initiate if command >> 5 == 3 && reply.is_for(self.address) => {
                Ok(if self.is_expedited() {
                    self.finish()
                } else {
                    self.send_segment(0)
                })
            }
            State::Segment { toggle } if command >> 5 == 1 => {
                if command & TOGGLE != toggle {
                    return Err(SdoError::Toggle);
                }
                let (_, len, last) = self.segment(self.confirmed);
                self.confirmed += len;
                Ok(if last {
                    self.finish()
                } else {
                    self.send_segment(toggle ^ TOGGLE)
                })
            }
            _ if !linked::blocks() => Ok(Step::Skipped),
            State::BlockInitiate if command & 0xE3 == 0xA0 && reply.is_for(self.address) => {
                self.crc = command & 0x04 != 0;
                self.start_block(reply.field(4, 1)?[0])
            }
            State::Block { sent, .. } if command & 0xE3 == 0xA2 => {
                self.block_acknowledged(reply, sent)
            }
            State::BlockEnd if command & 0xE3 == 0xA1 => Ok(self.finish()),
            _ => Ok(Step::Skipped),
        }
    }
}

impl Transfer for Download<'_> {
    fn next_request(&mut self) -> Option<[u8; 8]> {
        match self.state {
            State::Block { size, sent } if linked::blocks() && sent < size => {
                self.state = State::Block {
                    size,
                    sent: sent + 1,
                };
                Some(self.block_segment(sent + 1))
            }
            _ => self.requests.pop_front(),
        }
    }

    fn receive(&mut self, reply: &[u8]) -> Result<Step, SdoError> {
        match Reply::new(reply) {
            Some(reply) if !matches!(self.state, State::Done) => self
                .advance(&reply)
                .inspect_err(|_| self.state = State::Done),
            _ => Ok(Step::Skipped),
        }
    }

    fn recover(&mut self) -> bool {
        match self.state {
            _ if !linked::blocks() => return false,
            // Some servers ignore a block initiate. It carried no data, so this repeats no write.
            State::BlockInitiate => {
                self.request(abort(self.address, AbortCode::TIMEOUT));
                self.initiate();
            }
            State::Block { sent, .. } if self.awaits_block_end() => self.repeat_segment(sent),
            _ => return false,
        }
        true
    }

    // A server may be slow to take a block, and some abort at a segment that they have already.
    fn patience(&self, timeout: Duration) -> Duration {
        match self.awaits_block_end() {
            true => early(timeout - timeout / 4, timeout),
            false => timeout,
        }
    }

    fn progress(&self) -> Progress {
        Progress {
            done: self.confirmed,
            total: Some(self.data.len()),
        }
    }
}
