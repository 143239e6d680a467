//! An SDO server written from CiA 301, 7.2.4.3, on bare bytes.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use canopen_runtime::{Frame, Network};

use crate::peer::{Peer, ms};

type Key = (u16, u8);

#[derive(Default)]
pub struct Server {
    pub entries: BTreeMap<Key, Vec<u8>>,
    /// Writes of these bytes to this entry are aborted with this code.
    pub refusals: Vec<(Key, Vec<u8>, u32)>,
    pub completed_writes: usize,
    pub crc: bool,
    pub omits_size: bool,
    pub block_size: u8,
    key: Key,
    data: Vec<u8>,
    size: Option<usize>,
    state: State,
}

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Idle,
    Download {
        toggle: u8,
    },
    Upload {
        toggle: u8,
    },
    BlockDownload {
        received: u8,
    },
    BlockDownloadEnd,
    BlockUploadStart {
        size: u8,
    },
    BlockUpload {
        offset: usize,
    },
}

fn crc(data: &[u8]) -> [u8; 2] {
    let shift = |crc: u16, _| crc << 1 ^ if crc & 0x8000 != 0 { 0x1021 } else { 0 };
    data.iter()
        .fold(0, |crc, &byte| {
            (0..8).fold(crc ^ u16::from(byte) << 8, shift)
        })
        .to_le_bytes()
}

fn bytes(first: u8, rest: &[u8]) -> [u8; 8] {
    let mut frame = [first, 0, 0, 0, 0, 0, 0, 0];
    frame[1..=rest.len()].copy_from_slice(rest);
    frame
}

impl Server {
    pub fn with(entries: &[(u16, u8, &[u8])]) -> Self {
        let entries = entries
            .iter()
            .map(|&(index, sub, data)| ((index, sub), data.to_vec()));
        Self {
            entries: entries.collect(),
            block_size: 127,
            ..Self::default()
        }
    }

    /// A network on which this server is node 1, and answers after a millisecond.
    pub fn serve(self) -> (Arc<Mutex<Self>>, Peer, Network) {
        let server = Arc::new(Mutex::new(self));
        let shared = Arc::clone(&server);
        let (peer, network) = Peer::answering(move |request, _| {
            shared
                .lock()
                .unwrap()
                .answer(1, request)
                .into_iter()
                .map(|reply| (ms(1), reply))
                .collect()
        });
        (server, peer, network)
    }

    pub fn answer(&mut self, node: u16, request: &Frame) -> Vec<Frame> {
        if request.id().as_standard() != Some(0x600 + node) {
            return Vec::new();
        }
        let replies = self
            .step(request.data().try_into().unwrap())
            .unwrap_or_else(|code| {
                self.state = State::Idle;
                vec![self.addressed(0x80, &code.to_le_bytes())]
            });
        replies
            .iter()
            .map(|reply| Frame::standard(0x580 + node, reply).unwrap())
            .collect()
    }

    fn addressed(&self, command: u8, tail: &[u8]) -> [u8; 8] {
        bytes(
            command,
            &[&self.key.0.to_le_bytes()[..], &[self.key.1], tail].concat(),
        )
    }

    fn open(&mut self, request: [u8; 8]) -> Result<(), u32> {
        self.key = (u16::from_le_bytes([request[1], request[2]]), request[3]);
        self.size = Some(u32::from_le_bytes(request[4..].try_into().unwrap()) as usize);
        self.data = self.entries.get(&self.key).ok_or(0x0602_0000_u32)?.clone();
        Ok(())
    }

    fn commit(&mut self) -> Result<(), u32> {
        if self.size.is_some_and(|size| size != self.data.len()) {
            return Err(0x0607_0010);
        }
        if let Some(refusal) = self
            .refusals
            .iter()
            .find(|(key, data, _)| (key, data) == (&self.key, &self.data))
        {
            return Err(refusal.2);
        }
        self.entries.insert(self.key, self.data.clone());
        self.completed_writes += 1;
        self.state = State::Idle;
        Ok(())
    }

    fn announce(&self, command: u8, size_flag: u8) -> [u8; 8] {
        match self.omits_size {
            true => self.addressed(command, &[]),
            false => self.addressed(command | size_flag, &(self.data.len() as u32).to_le_bytes()),
        }
    }

    fn block(&mut self, offset: usize, size: u8) -> Vec<[u8; 8]> {
        self.state = State::BlockUpload { offset };
        let count = self.data.len().div_ceil(7).max(1);
        if offset == count {
            self.state = State::Idle;
            let unused = (count * 7 - self.data.len()) as u8;
            return vec![bytes(
                0xC1 | unused << 2,
                &if self.crc { crc(&self.data) } else { [0; 2] },
            )];
        }
        let segment = |(number, at): (u8, usize)| {
            bytes(
                u8::from(at + 1 == count) << 7 | number,
                self.data.chunks(7).nth(at).unwrap_or(&[]),
            )
        };
        (1..=size).zip(offset..count).map(segment).collect()
    }

    fn step(&mut self, request: [u8; 8]) -> Result<Vec<[u8; 8]>, u32> {
        let command = request[0];
        let reply = match (self.state, command >> 5) {
            _ if command == 0x80 => {
                self.state = State::Idle;
                return Ok(Vec::new());
            }
            (State::BlockDownload { mut received }, _) => {
                let (number, last) = (command & 0x7F, command & 0x80 != 0);
                let in_order = number == received + 1;
                if in_order {
                    self.data.extend(&request[1..]);
                    received = number;
                }
                if !last && number != self.block_size {
                    self.state = State::BlockDownload { received };
                    return Ok(Vec::new());
                }
                self.state = if last && in_order {
                    State::BlockDownloadEnd
                } else {
                    State::BlockDownload { received: 0 }
                };
                bytes(0xA2, &[received, self.block_size])
            }
            (_, 1) => {
                self.open(request)?;
                self.data.clear();
                self.state = State::Download { toggle: 0 };
                if command & 2 != 0 {
                    (self.data, self.size) =
                        (request[4..8 - usize::from(command >> 2 & 3)].to_vec(), None);
                    self.commit()?;
                }
                self.addressed(0x60, &[])
            }
            (State::Download { toggle }, 0) | (State::Upload { toggle }, 3)
                if command & 0x10 != toggle =>
            {
                return Err(0x0503_0000);
            }
            (State::Download { toggle }, 0) => {
                self.data
                    .extend(&request[1..8 - usize::from(command >> 1 & 7)]);
                self.state = State::Download {
                    toggle: toggle ^ 0x10,
                };
                if command & 1 != 0 {
                    self.commit()?;
                }
                bytes(0x20 | toggle, &[])
            }
            (_, 2) => {
                self.open(request)?;
                if let len @ 1..=4 = self.data.len() {
                    self.state = State::Idle;
                    self.addressed(0x43 | (4 - len as u8) << 2, &self.data)
                } else {
                    self.state = State::Upload { toggle: 0 };
                    self.announce(0x40, 1)
                }
            }
            (State::Upload { toggle }, 3) => {
                let segment: Vec<_> = self.data.drain(..self.data.len().min(7)).collect();
                let last = self.data.is_empty();
                self.state = if last {
                    State::Idle
                } else {
                    State::Upload {
                        toggle: toggle ^ 0x10,
                    }
                };
                bytes(
                    toggle | (7 - segment.len() as u8) << 1 | u8::from(last),
                    &segment,
                )
            }
            (_, 6) if command & 1 == 0 => {
                self.open(request)?;
                self.data.clear();
                self.state = State::BlockDownload { received: 0 };
                self.addressed(0xA0 | u8::from(self.crc) << 2, &[self.block_size])
            }
            (State::BlockDownloadEnd, 6) => {
                self.data
                    .truncate(self.data.len() - usize::from(command >> 2 & 7));
                if self.crc && request[1..3] != crc(&self.data) {
                    return Err(0x0504_0004);
                }
                self.commit()?;
                bytes(0xA1, &[])
            }
            (_, 5) if command & 3 == 0 => {
                self.open(request)?;
                self.state = State::BlockUploadStart { size: request[4] };
                self.announce(0xC0 | u8::from(self.crc) << 2, 2)
            }
            (State::BlockUploadStart { size }, 5) if command == 0xA3 => {
                return Ok(self.block(0, size));
            }
            (State::BlockUpload { offset }, 5) if command == 0xA2 => {
                let offset = offset + usize::from(request[1]);
                if offset > self.data.len().div_ceil(7).max(1) {
                    return Err(0x0504_0003);
                }
                return Ok(self.block(offset, request[2]));
            }
            (State::Idle, 5) if command == 0xA1 => return Ok(Vec::new()),
            _ => return Err(0x0504_0001),
        };
        Ok(vec![reply])
    }
}
