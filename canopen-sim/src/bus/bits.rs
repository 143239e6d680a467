//! A frame as bits on the wire (ISO 11898-1).

use canopen_runtime::Frame;
use crc::{CRC_15_CAN, Crc};

static CRC: Crc<u16> = Crc::<u16>::new(&CRC_15_CAN);

/// The CRC delimiter, the acknowledgement, the end of the frame and the space after it.
const TAIL: u32 = 1 + 2 + 7 + 3;

/// Bits, the first sent being the highest.
#[derive(Clone, Copy)]
struct Bits {
    value: u128,
    len: u32,
}

impl Bits {
    fn then(self, value: impl Into<u128>, len: u32) -> Self {
        Self {
            value: self.value << len | value.into() & ((1 << len) - 1),
            len: self.len + len,
        }
    }
}

/// The start bit and the fields that decide the arbitration.
fn head(frame: &Frame) -> Bits {
    let (start, id) = (Bits { value: 0, len: 1 }, frame.id().raw());
    match frame.id().is_extended() {
        true => (start.then(id >> 18, 11).then(0b11_u8, 2).then(id, 18)).then(frame.is_remote(), 1),
        false => (start.then(id, 11).then(frame.is_remote(), 1)).then(0_u8, 1),
    }
}

/// Of the frames that start together, the one with the lowest number wins.
pub(super) fn priority(frame: &Frame) -> u128 {
    let head = head(frame);
    head.value << (64 - head.len)
}

/// The bits that `frame` takes, with its stuff bits and the space after it.
pub(crate) fn length(frame: &Frame) -> u32 {
    let reserved = if frame.id().is_extended() { 2 } else { 1 };
    let bits = head(frame).then(0_u8, reserved).then(frame.dlc(), 4);
    let bits = (frame.data().iter()).fold(bits, |bits, &byte| bits.then(byte, 8));
    // Leading zeros do not change this checksum.
    let bits = bits.then(CRC.checksum(&bits.value.to_be_bytes()), 15);
    let (mut stuffed, mut level, mut run) = (0, true, 0);
    for bit in (0..bits.len).rev().map(|at| bits.value >> at & 1 == 1) {
        (level, run) = (bit, if bit == level { run + 1 } else { 1 });
        if run == 5 {
            (stuffed, level, run) = (stuffed + 1, !level, 1);
        }
    }
    bits.len + stuffed + TAIL
}
