//! The slcan (Lawicel) line protocol, for both its ends: host and adapter.
//!
//! ```
//! use canopen_runtime::protocol::slcan::{self, Decoder, Line};
//!
//! let frame = "701#05".parse()?;
//! assert_eq!(slcan::encode(&frame).as_bytes(), b"t701105\r");
//!
//! let mut decoder = Decoder::new();
//! let lines: Vec<_> = b"t701105\r".iter().filter_map(|&byte| decoder.push(byte)).collect();
//! assert_eq!(lines, [Line::Frame(frame)]);
//! # Ok::<(), canopen_runtime::protocol::InvalidFrame>(())
//! ```

use super::{CanId, Frame, hex};

/// What an adapter answers to a command that it refuses.
pub const BELL: u8 = 0x07;

/// The bit rates of the commands `S0` to `S8`, in bit/s.
pub const BIT_RATES: [u32; 9] = [
    10_000, 20_000, 50_000, 100_000, 125_000, 250_000, 500_000, 800_000, 1_000_000,
];

/// An extended frame of 8 bytes with the longest timestamp.
const LONGEST_LINE: usize = 1 + 8 + 1 + 16 + 8;

/// One line from the other end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Line {
    /// `t`, `T`, `r` or `R`. A timestamp after the data is checked and left out.
    Frame(Frame),
    /// An empty line, `z` or `Z`: the last command was accepted.
    Accepted,
    /// [`BELL`]: the last command was refused.
    Refused,
    /// `O`: open the channel.
    Open,
    /// `C`: close the channel.
    Close,
    /// `S0` to `S8`: set this bit rate, in bit/s.
    BitRate(u32),
    /// Another command or answer, or a CAN FD frame, known by its first byte.
    Other(u8),
    /// A line that starts as a frame and is none, is too long, or is not text.
    Malformed,
}

/// Cuts a byte stream into [`Line`]s. Its memory is fixed, whatever arrives.
#[derive(Clone, Debug, Default)]
pub struct Decoder {
    line: heapless::Vec<u8, LONGEST_LINE>,
    overlong: bool,
    after_return: bool,
}

impl Decoder {
    /// A decoder at the start of a line.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the next byte, and returns the line that it ends. CR, LF and CRLF all end a line.
    pub fn push(&mut self, byte: u8) -> Option<Line> {
        let after_return = core::mem::replace(&mut self.after_return, byte == b'\r');
        match byte {
            BELL => Some(Line::Refused),
            b'\n' if after_return => None,
            b'\r' | b'\n' => {
                let is_fd = matches!(self.line.first(), Some(b'b' | b'B' | b'd' | b'D'));
                let line = if self.overlong && !is_fd {
                    Line::Malformed
                } else {
                    parse(&self.line)
                };
                self.line.clear();
                self.overlong = false;
                Some(line)
            }
            _ => {
                self.overlong |= self.line.push(byte).is_err();
                None
            }
        }
    }
}

fn parse(line: &[u8]) -> Line {
    match *line {
        [] | [b'z' | b'Z'] => Line::Accepted,
        [b'O'] => Line::Open,
        [b'C'] => Line::Close,
        [b'S', digit @ b'0'..=b'8'] => Line::BitRate(BIT_RATES[usize::from(digit - b'0')]),
        [kind @ (b't' | b'T' | b'r' | b'R'), ref rest @ ..] => {
            parse_frame(kind, rest).map_or(Line::Malformed, Line::Frame)
        }
        // Noise, as from a wrong baud rate, may have swallowed a frame.
        _ if !line.iter().all(|byte| matches!(byte, b' '..=b'~')) => Line::Malformed,
        [first, ..] => Line::Other(first),
    }
}

fn parse_frame(kind: u8, text: &[u8]) -> Option<Frame> {
    let (id, text) = text.split_at_checked(if kind.is_ascii_uppercase() { 8 } else { 3 })?;
    let id = CanId::from_hex(id)?;
    let (dlc, text) = text.split_at_checked(1)?;
    let dlc = hex::number(dlc)? as u8;
    let (frame, timestamp) = if kind.eq_ignore_ascii_case(&b'r') {
        (Frame::remote(id, dlc)?, text)
    } else {
        let (data, timestamp) = text.split_at_checked(usize::from(dlc) * 2)?;
        (Frame::new(id, &hex::bytes(data.chunks(2))?)?, timestamp)
    };
    // Lawicel's timestamp has four digits; some adapters count microseconds in eight.
    match timestamp.len() {
        0 => Some(frame),
        4 | 8 => hex::number(timestamp).map(|_| frame),
        _ => None,
    }
}

/// A frame as a line, with its closing CR.
#[derive(Clone, Copy, Debug)]
pub struct Encoded {
    bytes: [u8; 27],
    len: usize,
}

impl Encoded {
    /// The bytes to send.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    fn push(&mut self, byte: u8) {
        self.bytes[self.len] = byte;
        self.len += 1;
    }

    fn push_hex(&mut self, value: u32, digits: u32) {
        for digit in (0..digits).rev() {
            self.push(b"0123456789ABCDEF"[(value >> (digit * 4) & 0xF) as usize]);
        }
    }
}

/// The line that carries `frame`.
pub fn encode(frame: &Frame) -> Encoded {
    let mut line = Encoded {
        bytes: [0; 27],
        len: 0,
    };
    let extended = frame.id().is_extended();
    let kind = if frame.is_remote() { b'r' } else { b't' };
    line.push(if extended {
        kind.to_ascii_uppercase()
    } else {
        kind
    });
    line.push_hex(frame.id().raw(), if extended { 8 } else { 3 });
    line.push_hex(frame.dlc().into(), 1);
    for &byte in frame.data() {
        line.push_hex(byte.into(), 2);
    }
    line.push(b'\r');
    line
}
