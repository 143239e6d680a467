//! The client's side of SDO transfers (CiA 301, 7.2.4), as state machines.

mod crc;
mod download;
mod upload;

pub use download::Download;
pub use upload::{Buffer, Sink, Upload};

use core::time::Duration;

use super::AbortCode;
use crate::Address;

const ABORT: u8 = 0x80;
const TOGGLE: u8 = 0x10;
const LARGEST_BLOCK: u8 = 127;
/// Rounds in a row that move no data, after which a block transfer is given up.
const MOST_EMPTY_BLOCKS: u8 = 8;

/// A transfer in either direction. Its owner sends every request, then feeds it replies.
pub trait Transfer {
    /// The next frame to send, or `None` while a reply is awaited. Also to be drained after
    /// [`Step::Done`].
    fn next_request(&mut self) -> Option<[u8; 8]>;

    /// Takes the data of a frame from the server.
    ///
    /// # Errors
    /// The transfer is over. Tell the server with [`SdoError::abort_code`], if there is one.
    fn receive(&mut self, reply: &[u8]) -> Result<Step, SdoError>;

    /// Reports that no reply came in time. Returns whether the transfer has a way to go on.
    fn recover(&mut self) -> bool;

    /// How much of `timeout` to wait for the next reply. If a block's last segment is lost,
    /// [`recover`](Self::recover) is due before the server's own timeout ends the transfer.
    fn patience(&self, timeout: Duration) -> Duration {
        timeout
    }

    /// How far the transfer has come.
    fn progress(&self) -> Progress;
}

/// What a reply did to a transfer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// It answers some other request, and the timeout keeps running.
    Skipped,
    /// It belongs to this transfer, which goes on.
    Advanced,
    /// It completes the transfer.
    Done,
}

/// How far a transfer has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The bytes transferred so far.
    pub done: usize,
    /// The bytes in all, unless the server did not say.
    pub total: Option<usize>,
}

/// Why a transfer failed although the server answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SdoError {
    /// The server aborted.
    #[error("{0}")]
    Aborted(AbortCode),
    /// A segment came with the wrong toggle bit.
    #[error("a segment had the wrong toggle bit, so one was lost or repeated")]
    Toggle,
    /// The data is longer than the caller allows.
    #[error("the data is longer than the limit of {limit} bytes")]
    TooLarge {
        /// The most bytes allowed.
        limit: usize,
    },
    /// The server sent another amount than it announced.
    #[error("the node announced {announced} bytes and sent {received}")]
    SizeMismatch {
        /// The size in the server's first reply.
        announced: usize,
        /// The bytes that came.
        received: usize,
    },
    /// A reply ends before the bytes that it declares.
    #[error("a reply was cut short")]
    ShortFrame,
    /// The checksum of a block upload is wrong.
    #[error("the checksum does not match the data")]
    Crc,
    /// The server asked for blocks of no or more than 127 segments.
    #[error("the node asked for a block size outside 1 to 127")]
    BlockSize,
    /// The server acknowledged a segment that was not sent.
    #[error("the node acknowledged a segment that was not sent")]
    Sequence,
    /// The server began the upload anew in the middle of it.
    #[error("the node began the transfer anew: check that no other master talks to it")]
    Restarted,
    /// Round after round moved no data.
    #[error("the transfer makes no headway: segments keep being lost or empty")]
    NoHeadway,
}

impl SdoError {
    /// The code with which to tell the server, unless the server itself aborted.
    pub const fn abort_code(self) -> Option<AbortCode> {
        Some(match self {
            Self::Aborted(_) => return None,
            Self::Toggle => AbortCode::TOGGLE,
            Self::TooLarge { .. } => AbortCode::OUT_OF_MEMORY,
            Self::SizeMismatch { .. } => AbortCode::WRONG_LENGTH,
            Self::Crc => AbortCode::CRC,
            Self::BlockSize => AbortCode::BLOCK_SIZE,
            Self::Sequence => AbortCode::SEQUENCE_NUMBER,
            Self::ShortFrame | Self::Restarted | Self::NoHeadway => AbortCode::GENERAL,
        })
    }
}

/// The frame data that aborts the transfer of `address`.
pub fn abort(address: Address, code: AbortCode) -> [u8; 8] {
    addressed(ABORT, address, code.0.to_le_bytes())
}

/// The address in `reply`, if it is of a kind that has one: an abort or the answer to an initiate.
pub(crate) fn answered_address(reply: &[u8]) -> Option<Address> {
    let reply = Reply::new(reply)?;
    let command = reply.command();
    let addressed =
        matches!(command, 0x40..=0x7F | ABORT) || command & 0xE3 == 0xA0 || command & 0xE1 == 0xC0;
    (addressed && reply.len >= 4).then(|| reply.address())
}

/// `part` of `timeout`, unless that is so short that a frame may only be late.
fn early(part: Duration, timeout: Duration) -> Duration {
    part.max(timeout.min(Duration::from_millis(100)))
}

fn addressed(command: u8, address: Address, [a, b, c, d]: [u8; 4]) -> [u8; 8] {
    let [low, high] = address.index.to_le_bytes();
    [command, low, high, address.sub, a, b, c, d]
}

/// A server's frame. Some devices leave out the bytes that carry nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Reply {
    bytes: [u8; 8],
    len: usize,
}

impl Reply {
    fn new(data: &[u8]) -> Option<Self> {
        let mut bytes = [0; 8];
        bytes.get_mut(..data.len())?.copy_from_slice(data);
        (!data.is_empty()).then_some(Self {
            bytes,
            len: data.len(),
        })
    }

    fn command(&self) -> u8 {
        self.bytes[0]
    }

    fn address(&self) -> Address {
        Address::new(
            u16::from_le_bytes([self.bytes[1], self.bytes[2]]),
            self.bytes[3],
        )
    }

    fn is_for(&self, address: Address) -> bool {
        self.len >= 4 && self.address() == address
    }

    fn field(&self, start: usize, len: usize) -> Result<&[u8], SdoError> {
        self.bytes[..self.len]
            .get(start..start + len)
            .ok_or(SdoError::ShortFrame)
    }

    fn word(&self) -> Result<u32, SdoError> {
        let [_, _, _, _, word @ ..] = self.bytes;
        self.field(4, 4).map(|_| u32::from_le_bytes(word))
    }

    /// Fails if this aborts the transfer of `address`. Once a transfer is `under_way`, many
    /// servers leave the address in their aborts zero.
    fn check_abort(&self, address: Address, under_way: bool) -> Result<(), SdoError> {
        let ours = self.is_for(address) || under_way && self.is_for(Address::new(0, 0));
        if self.command() == ABORT && ours {
            return Err(SdoError::Aborted(AbortCode(self.word()?)));
        }
        Ok(())
    }

    /// Whether this turns down a block transfer. A server that does not know the command may not
    /// have read its address either.
    fn refuses_block(&self, address: Address) -> bool {
        crate::linked::blocks()
            && self.command() == ABORT
            && (self.is_for(address) || self.word() == Ok(AbortCode::UNKNOWN_COMMAND.0))
    }
}
