//! One SDO transfer as a third party sees it (CiA 301, 7.2.4.3).
//!
//! A listener can lose frames that both parties got. Data is given out only if the toggle bits,
//! sequence numbers, size and checksum all say that it is whole.

use std::collections::BTreeMap;

use canopen_codegen::model::Address;

use super::Message;

static CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_XMODEM);

/// A transfer that goes on for ever must not use up the memory.
const MOST_KEPT: usize = 16 << 20;

pub(super) const ABORT: u8 = 0x80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Client,
    Server,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Phase {
    /// The server has yet to answer the first request, which had this command byte.
    Requested(u8),
    Segments {
        toggle: u8,
    },
    /// The last segment of a write is sent.
    LastSegment,
    /// The server has agreed to a block upload.
    BlockAgreed,
    /// The segments since the last acknowledgement, and the number of the very last if it came.
    Block(BTreeMap<u8, [u8; 7]>, Option<u8>),
    BlockEnding,
    BlockEnded,
    /// The node has restarted.
    CutOff,
}

/// What a frame does to a transfer.
pub(super) enum Progress {
    Step(String),
    Done,
    /// The frame has no place in the transfer.
    Foreign,
}

#[derive(Clone, Debug)]
pub(super) struct Transfer {
    pub address: Address,
    pub is_write: bool,
    /// Its latest frame.
    pub last: Message,
    /// Whether it has been reported as waiting for a reply.
    pub is_overdue: bool,
    /// Whether the data may end in padding, as an expedited transfer without a size does.
    pub is_padded: bool,
    phase: Phase,
    size: Option<u32>,
    data: Vec<u8>,
    has_crc: bool,
    is_damaged: bool,
}

/// The entry that a frame names, if it is of a kind that names one.
pub(super) fn address_in(data: &[u8]) -> Option<Address> {
    let &[_, low, high, sub] = data.first_chunk()?;
    Some(Address::new(u16::from_le_bytes([low, high]), sub))
}

/// Bytes 4 to 7.
pub(super) fn word_in(data: &[u8]) -> Option<u32> {
    Some(u32::from_le_bytes(*data.get(4..)?.first_chunk()?))
}

impl Transfer {
    /// The transfer that a client's frame asks for.
    pub fn requested(message: &Message) -> Option<Self> {
        let data = message.frame.data();
        let command = *data.first()?;
        let is_write = match (command >> 5, command & 3) {
            (1, _) | (6, 0 | 2) => true,
            (2, _) | (5, 0) => false,
            _ => return None,
        };
        let mut transfer = Self::new(message, is_write, command)?;
        match command >> 5 {
            1 => transfer.initiate(data)?,
            6 => transfer.size = word_in(data).filter(|_| command & 2 != 0),
            _ => {}
        }
        Some(transfer)
    }

    /// The transfer that a server's first reply implies, where the request was not seen.
    pub fn implied(message: &Message) -> Option<Self> {
        match *message.frame.data().first()? {
            0x40..=0x4F => Self::new(message, false, 0x40),
            0x60 => Self::new(message, true, 0x22).map(|write| Self {
                is_damaged: true,
                ..write
            }),
            _ => None,
        }
    }

    fn new(message: &Message, is_write: bool, command: u8) -> Option<Self> {
        Some(Self {
            address: address_in(message.frame.data())?,
            is_write,
            last: message.clone(),
            is_overdue: false,
            is_padded: false,
            phase: Phase::Requested(command),
            size: None,
            data: Vec::new(),
            has_crc: false,
            is_damaged: false,
        })
    }

    pub fn cut_off(&mut self) {
        self.phase = Phase::CutOff;
    }

    /// The data of a finished transfer, or of an expedited write, if all of it was seen.
    pub fn data(&self) -> Option<&[u8]> {
        let sized = self
            .size
            .is_none_or(|size| usize::try_from(size) == Ok(self.data.len()));
        (sized && !self.is_damaged).then_some(&self.data)
    }

    /// The data of a write that fits its first frame.
    pub fn expedited(&self) -> Option<&[u8]> {
        let expedited = matches!(self.phase, Phase::Requested(command) if command & 0xE2 == 0x22);
        self.data().filter(|_| expedited)
    }

    pub fn is_unanswered(&self) -> bool {
        matches!(self.phase, Phase::Requested(_))
    }

    /// Takes the size, or the data of an expedited transfer.
    fn initiate(&mut self, data: &[u8]) -> Option<()> {
        let command = *data.first()?;
        match command & 3 {
            3 => self.data = data.get(4..8 - usize::from(command >> 2 & 3))?.to_vec(),
            2 => (self.data, self.is_padded) = (data.get(4..)?.to_vec(), true),
            1 => self.size = Some(word_in(data)?),
            _ => {}
        }
        Some(())
    }

    fn append(&mut self, bytes: &[u8]) {
        self.is_damaged |= self.data.len() > MOST_KEPT;
        if !self.is_damaged {
            self.data.extend(bytes);
        }
    }

    pub fn take(&mut self, side: Side, data: &[u8]) -> Progress {
        self.advance(side, data).unwrap_or(Progress::Foreign)
    }

    fn advance(&mut self, side: Side, data: &[u8]) -> Option<Progress> {
        let command = *data.first().filter(|&&command| command != ABORT)?;
        let from_sender = (side == Side::Client) == self.is_write;
        let step = |text: &str| Some(Progress::Step(text.into()));
        // The command specifier with which the receiver asks for a segment or confirms one.
        let receipt = if self.is_write { 1 } else { 3 };
        match (&mut self.phase, from_sender) {
            (&mut Phase::Requested(request), _) if side == Side::Server => {
                self.first_reply(request, data)
            }
            (Phase::Segments { toggle }, true) if command >> 5 == 0 => {
                let bytes = data.get(1..8 - usize::from(command >> 1 & 7))?;
                self.is_damaged |= command & 0x10 != *toggle;
                *toggle = !command & 0x10;
                self.append(bytes);
                match (command & 1, self.is_write) {
                    (1, false) => return Some(Progress::Done),
                    (1, true) => self.phase = Phase::LastSegment,
                    _ => {}
                }
                step("segment")
            }
            (&mut Phase::Segments { toggle }, false) if command >> 5 == receipt => {
                // A request bears the next segment's toggle bit, and a confirmation the last one's.
                self.is_damaged |= (command & 0x10 == toggle) == self.is_write;
                step(if self.is_write {
                    "segment confirmed"
                } else {
                    "segment requested"
                })
            }
            (Phase::LastSegment, false) if command >> 5 == receipt => Some(Progress::Done),
            (Phase::BlockAgreed, false) if command == 0xA3 => {
                self.phase = Phase::Block(BTreeMap::new(), None);
                step("blocks requested")
            }
            (Phase::Block(segments, last), true) => {
                let number = command & 0x7F;
                segments.insert(number, *data.get(1..)?.first_chunk()?);
                *last = last.or((command > 0x7F).then_some(number));
                Some(Progress::Step(format!("segment {number} of a block")))
            }
            (Phase::Block(segments, last), false) if command == 0xA2 => {
                let (count, segments, last) =
                    (*data.get(1)?, std::mem::take(segments), last.take());
                for number in 1..=count {
                    match segments.get(&number) {
                        Some(bytes) => self.append(bytes),
                        None => self.is_damaged = true,
                    }
                }
                if last == Some(count) {
                    self.phase = Phase::BlockEnding;
                }
                Some(Progress::Step(format!(
                    "block confirmed up to segment {count}"
                )))
            }
            (Phase::BlockEnding, true) if command & 0xE3 == 0xC1 => {
                let crc = u16::from_le_bytes(*data.get(1..)?.first_chunk()?);
                let unused = usize::from(command >> 2 & 7);
                self.data.truncate(self.data.len().saturating_sub(unused));
                self.is_damaged |= self.has_crc && CRC.checksum(&self.data) != crc;
                self.phase = Phase::BlockEnded;
                step("end of the blocks")
            }
            (Phase::Block(..) | Phase::BlockEnding | Phase::BlockEnded, false)
                if command == 0xA1 =>
            {
                self.is_damaged |= self.phase != Phase::BlockEnded;
                Some(Progress::Done)
            }
            _ => None,
        }
    }

    fn first_reply(&mut self, request: u8, data: &[u8]) -> Option<Progress> {
        address_in(data).filter(|&address| address == self.address)?;
        let reply = *data.first()?;
        self.has_crc = request & reply & 4 != 0;
        self.phase = match (request >> 5, reply >> 5) {
            (1, 3) if request & 2 != 0 => return Some(Progress::Done),
            (1, 3) => Phase::Segments { toggle: 0 },
            // A server may answer a block upload of little data in the plain way.
            (2 | 5, 2) => {
                self.initiate(data)?;
                if reply & 2 != 0 {
                    return Some(Progress::Done);
                }
                Phase::Segments { toggle: 0 }
            }
            (5, 6) if reply & 1 == 0 => {
                self.size = word_in(data).filter(|_| reply & 2 != 0);
                Phase::BlockAgreed
            }
            (6, 5) if reply & 3 == 0 => Phase::Block(BTreeMap::new(), None),
            _ => return None,
        };
        Some(Progress::Step(match self.size {
            Some(size) => format!("accepted, {size} bytes follow"),
            None => "accepted".into(),
        }))
    }
}
