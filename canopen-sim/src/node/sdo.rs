//! The SDO server: expedited and segmented transfer (CiA 301, 7.2.4).

use std::time::Duration;

use canopen_codegen::model::Address;
use canopen_runtime::{AbortCode, Instant};

use super::access::require;
use super::sdo_block::{BlockDownload, BlockUpload};
use super::{Node, due, expired};
use crate::drive::Via;
use crate::habit::Habit;

/// How long the server waits for the client's next frame.
const PATIENCE: Duration = Duration::from_secs(2);

/// The most bytes that one entry holds.
pub(super) const CAPACITY: usize = 16 << 20;

const ABORT: u8 = 0x80;
const TOGGLE: u8 = 0x10;

#[derive(Default)]
pub(super) struct SdoServer {
    /// The entry of the latest transfer.
    pub address: Address,
    transfer: Option<Transfer>,
    deadline: Option<Instant>,
    /// The data bytes of the latest expedited upload.
    last_payload: [u8; 4],
}

pub(super) enum Transfer {
    Download(Download),
    Upload(Upload),
    BlockDownload(BlockDownload),
    BlockUpload(BlockUpload),
}

pub(super) struct Download {
    data: Vec<u8>,
    size: Option<usize>,
    toggle: u8,
}

pub(super) struct Upload {
    data: Vec<u8>,
    sent: usize,
    toggle: u8,
}

/// The transfer that goes on, if any.
pub(super) type Outcome = Result<Option<Transfer>, AbortCode>;

impl Node {
    pub(super) fn receive_sdo(&mut self, data: &[u8]) -> bool {
        let Ok(request) = <[u8; 8]>::try_from(data) else {
            return false;
        };
        let transfer = self.sdo.transfer.take();
        match self.serve(transfer, request) {
            Ok(transfer) => self.sdo.transfer = transfer,
            Err(code) => self.reply(ABORT, code.0.to_le_bytes()),
        }
        self.sdo.deadline = self.sdo.transfer.as_ref().map(|_| self.now + PATIENCE);
        true
    }

    /// The client's time runs from when a reply has been on the wire.
    pub fn note_sent(&mut self, frame: &canopen_runtime::Frame, now: Instant) {
        if frame.id().as_standard() == Some(0x580 + u16::from(self.id())) {
            self.sdo.deadline = self.sdo.deadline.map(|_| now + PATIENCE);
        }
    }

    pub(super) fn run_sdo(&mut self) -> Instant {
        if expired(&mut self.sdo.deadline, self.now) {
            self.sdo.transfer = None;
            self.reply(ABORT, AbortCode::TIMEOUT.0.to_le_bytes());
        }
        due(self.sdo.deadline)
    }

    fn serve(&mut self, transfer: Option<Transfer>, request: [u8; 8]) -> Outcome {
        let [command, low, high, sub, payload @ ..] = request;
        match (transfer, command >> 5) {
            // Within a block the first byte is a sequence number, which is never 0.
            (Some(Transfer::BlockDownload(block)), _) if block.in_block() && command != ABORT => {
                self.take_block_segment(block, request)
            }
            (_, 4) => Ok(None),
            (Some(Transfer::Download(download)), 0) => self.take_segment(download, request),
            (Some(Transfer::Upload(upload)), 3) => self.give_segment(upload, command),
            (Some(Transfer::BlockDownload(block)), 6) if command & 1 == 1 => {
                self.end_block_download(block, request)
            }
            (Some(Transfer::BlockUpload(block)), 5) if command & 3 != 0 => {
                self.continue_block_upload(block, request)
            }
            (_, 0 | 3) => Err(AbortCode::UNKNOWN_COMMAND),
            (_, specifier) => {
                self.sdo.address = Address::new(u16::from_le_bytes([low, high]), sub);
                let block = self.dictionary.description.communication.sdo_block != Some(false);
                match specifier {
                    _ if self.habits.contains(&Habit::Mute(self.sdo.address.index)) => Ok(None),
                    1 => self.begin_download(command, payload),
                    2 => self.begin_upload(self.read(self.sdo.address)?),
                    5 if block && command & 3 == 0 => self.begin_block_upload(command, payload),
                    6 if block && command & 1 == 0 => self.begin_block_download(command, payload),
                    _ => Err(AbortCode::UNKNOWN_COMMAND),
                }
            }
        }
    }

    fn begin_download(&mut self, command: u8, payload: [u8; 4]) -> Outcome {
        let (expedited, sized) = (command & 2 != 0, command & 1 != 0);
        let transfer = if expedited {
            let entry = self.find_writable(self.sdo.address, None)?;
            let size = match sized {
                true => 4 - usize::from(command >> 2 & 3),
                false => entry.data_type.size().unwrap_or(4).min(4),
            };
            self.finish_download(payload[..size].to_vec(), None)?;
            None
        } else {
            Some(Transfer::Download(Download {
                size: self.admit_download(sized, payload)?,
                data: Vec::new(),
                toggle: 0,
            }))
        };
        self.reply(0x60, [0; 4]);
        Ok(transfer)
    }

    /// The announced size, if the entry can take it.
    pub(super) fn admit_download(
        &self,
        sized: bool,
        payload: [u8; 4],
    ) -> Result<Option<usize>, AbortCode> {
        let size = sized.then_some(u32::from_le_bytes(payload) as usize);
        self.find_writable(self.sdo.address, size)?;
        require(size.unwrap_or(0) <= CAPACITY, AbortCode::OUT_OF_MEMORY)?;
        Ok(size)
    }

    pub(super) fn finish_download(
        &mut self,
        data: Vec<u8>,
        announced: Option<usize>,
    ) -> Result<(), AbortCode> {
        let size = announced.unwrap_or(data.len());
        require(data.len() <= size, AbortCode::TOO_LONG)?;
        require(data.len() >= size, AbortCode::TOO_SHORT)?;
        self.write(self.sdo.address, data, Via::Sdo)
    }

    fn take_segment(&mut self, mut download: Download, request: [u8; 8]) -> Outcome {
        let [command, segment @ ..] = request;
        require(command & TOGGLE == download.toggle, AbortCode::TOGGLE)?;
        let used = 7 - usize::from(command >> 1 & 7);
        download.data.extend_from_slice(&segment[..used]);
        require(download.data.len() <= CAPACITY, AbortCode::OUT_OF_MEMORY)?;
        let reply = 0x20 | download.toggle;
        let transfer = if command & 1 == 1 {
            self.finish_download(download.data, download.size)?;
            None
        } else {
            download.toggle ^= TOGGLE;
            Some(Transfer::Download(download))
        };
        self.reply_with(reply, &[]);
        Ok(transfer)
    }

    pub(super) fn begin_upload(&mut self, data: Vec<u8>) -> Outcome {
        if let size @ 1..=4 = data.len() {
            let (command, mut payload) = if self.habits.contains(&Habit::SdoWithoutSize) {
                (0x42, self.sdo.last_payload)
            } else if self.habits.contains(&Habit::SdoClaimsFourBytes) {
                (0x43, [0; 4])
            } else {
                (0x43 | (4 - size as u8) << 2, [0; 4])
            };
            payload[..size].copy_from_slice(&data);
            self.sdo.last_payload = payload;
            self.reply(command, payload);
            return Ok(None);
        }
        self.reply(0x41, (data.len() as u32).to_le_bytes());
        Ok(Some(Transfer::Upload(Upload {
            data,
            sent: 0,
            toggle: 0,
        })))
    }

    fn give_segment(&mut self, mut upload: Upload, command: u8) -> Outcome {
        require(command & TOGGLE == upload.toggle, AbortCode::TOGGLE)?;
        let end = upload.data.len().min(upload.sent + 7);
        let segment = &upload.data[upload.sent..end];
        let last = end == upload.data.len();
        let unused = 7 - segment.len() as u8;
        self.reply_with(upload.toggle | unused << 1 | u8::from(last), segment);
        upload.sent = end;
        upload.toggle ^= TOGGLE;
        Ok((!last).then_some(Transfer::Upload(upload)))
    }

    /// Sends a reply that names the entry.
    pub(super) fn reply(&mut self, command: u8, [a, b, c, d]: [u8; 4]) {
        let [low, high] = self.sdo.address.index.to_le_bytes();
        self.reply_with(command, &[low, high, self.sdo.address.sub, a, b, c, d]);
    }

    /// Sends `command` and up to seven bytes, padded with zeros.
    pub(super) fn reply_with(&mut self, command: u8, rest: &[u8]) {
        let mut reply = [command, 0, 0, 0, 0, 0, 0, 0];
        reply[1..][..rest.len()].copy_from_slice(rest);
        self.send(0x580, &reply);
    }
}
