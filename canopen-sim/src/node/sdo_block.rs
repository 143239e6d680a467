//! The SDO server: block transfer (CiA 301, 7.2.4.3.8 to 7.2.4.3.16).

use canopen_runtime::AbortCode;
use crc::{CRC_16_XMODEM, Crc};

use super::Node;
use super::access::require;
use super::sdo::{CAPACITY, Outcome, Transfer};

static CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_XMODEM);

const BLOCK_SIZE: u8 = 127;
const WITH_CRC: u8 = 0x04;
const LAST: u8 = 0x80;

pub(super) struct BlockDownload {
    data: Vec<u8>,
    size: Option<usize>,
    crc: bool,
    /// The segments of this block that came in order.
    received: u8,
    /// The frame before this one, if it was accepted.
    previous: Option<[u8; 8]>,
    complete: bool,
}

impl BlockDownload {
    pub fn in_block(&self) -> bool {
        !self.complete
    }
}

pub(super) struct BlockUpload {
    data: Vec<u8>,
    crc: bool,
    block_size: u8,
    /// The segments that the client has confirmed.
    confirmed: usize,
    /// The segments that wait for confirmation; `None` before the start.
    in_flight: Option<usize>,
}

impl BlockUpload {
    /// An empty value still takes one segment.
    fn segments(&self) -> usize {
        self.data.len().div_ceil(7).max(1)
    }
}

impl Node {
    pub(super) fn begin_block_download(&mut self, command: u8, payload: [u8; 4]) -> Outcome {
        let size = self.admit_download(command & 2 != 0, payload)?;
        self.reply(0xA0 | WITH_CRC, [BLOCK_SIZE, 0, 0, 0]);
        Ok(Some(Transfer::BlockDownload(BlockDownload {
            data: Vec::new(),
            size,
            crc: command & WITH_CRC != 0,
            received: 0,
            previous: None,
            complete: false,
        })))
    }

    pub(super) fn take_block_segment(
        &mut self,
        mut block: BlockDownload,
        request: [u8; 8],
    ) -> Outcome {
        let [head, segment @ ..] = request;
        let (sequence, last) = (head & !LAST, head & LAST != 0);
        require(sequence != 0, AbortCode::SEQUENCE_NUMBER)?;
        // CAN can deliver a frame twice, and the copy must not end another block.
        if block.previous == Some(request) {
            return Ok(Some(Transfer::BlockDownload(block)));
        }
        block.previous = (sequence == block.received + 1).then_some(request);
        if block.previous.is_some() {
            require(block.data.len() <= CAPACITY, AbortCode::OUT_OF_MEMORY)?;
            block.data.extend_from_slice(&segment);
            block.received = sequence;
            block.complete = last;
        }
        if last || sequence == BLOCK_SIZE {
            self.reply_with(0xA2, &[block.received, BLOCK_SIZE]);
            block.received = 0;
        }
        Ok(Some(Transfer::BlockDownload(block)))
    }

    pub(super) fn end_block_download(
        &mut self,
        mut block: BlockDownload,
        request: [u8; 8],
    ) -> Outcome {
        let [command, low, high, ..] = request;
        let unused = usize::from(command >> 2 & 7);
        block.data.truncate(block.data.len().saturating_sub(unused));
        let intact = !block.crc || CRC.checksum(&block.data) == u16::from_le_bytes([low, high]);
        require(intact, AbortCode::CRC)?;
        self.finish_download(block.data, block.size)?;
        self.reply_with(0xA1, &[]);
        Ok(None)
    }

    pub(super) fn begin_block_upload(&mut self, command: u8, payload: [u8; 4]) -> Outcome {
        let [block_size, threshold, ..] = payload;
        let data = self.read(self.sdo.address)?;
        require(matches!(block_size, 1..=127), AbortCode::BLOCK_SIZE)?;
        if threshold != 0 && data.len() <= usize::from(threshold) {
            return self.begin_upload(data);
        }
        // Some clients check the CRC whenever it is offered, even if they did not ask for it.
        self.reply(0xC2 | command & WITH_CRC, (data.len() as u32).to_le_bytes());
        Ok(Some(Transfer::BlockUpload(BlockUpload {
            data,
            crc: command & WITH_CRC != 0,
            block_size,
            confirmed: 0,
            in_flight: None,
        })))
    }

    pub(super) fn continue_block_upload(
        &mut self,
        mut block: BlockUpload,
        request: [u8; 8],
    ) -> Outcome {
        let [command, confirmed, block_size, ..] = request;
        match (command & 3, block.in_flight) {
            (3, None) => {}
            (2, Some(in_flight @ 1..)) => {
                let confirmed = usize::from(confirmed);
                require(confirmed <= in_flight, AbortCode::SEQUENCE_NUMBER)?;
                block.confirmed += confirmed;
                block.block_size = block_size;
            }
            (1, Some(0)) => return Ok(None),
            _ => return Err(AbortCode::UNKNOWN_COMMAND),
        }
        let left = block.segments() - block.confirmed;
        if left == 0 {
            let unused = (block.segments() * 7 - block.data.len()) as u8;
            let crc = if block.crc {
                CRC.checksum(&block.data)
            } else {
                0
            };
            self.reply_with(0xC1 | unused << 2, &crc.to_le_bytes());
        } else {
            require(matches!(block.block_size, 1..=127), AbortCode::BLOCK_SIZE)?;
        }
        let count = left.min(block.block_size.into());
        for sequence in 1..=count {
            let start = (block.confirmed + sequence - 1) * 7;
            let segment = &block.data[start..block.data.len().min(start + 7)];
            let last = if sequence == left { LAST } else { 0 };
            self.reply_with(sequence as u8 | last, segment);
        }
        block.in_flight = Some(count);
        Ok(Some(Transfer::BlockUpload(block)))
    }
}
