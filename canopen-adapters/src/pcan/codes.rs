//! What PCAN-Basic's status codes and message types mean.

use std::io;

use super::api::Raw;
use crate::driver::{Fault, Message, Read};

// The bits of a `TPCANStatus`.
const XMTFULL: u32 = 0x1;
const OVERRUN: u32 = 0x2;
const BUSLIGHT: u32 = 0x4;
const BUSHEAVY: u32 = 0x8;
const BUSOFF: u32 = 0x10;
const QRCVEMPTY: u32 = 0x20;
const QOVERRUN: u32 = 0x40;
const QXMTFULL: u32 = 0x80;
const NODRIVER: u32 = 0x200;
const ILLDATA: u32 = 0x2_0000;
const BUSPASSIVE: u32 = 0x4_0000;
const INITIALIZE: u32 = 0x400_0000;
// These share three bits, which hold a number.
const HWINUSE: u32 = 0x400;
const NETINUSE: u32 = 0x800;
const ILLHW: u32 = 0x1400;
const ILLNET: u32 = 0x1800;
const ILLHANDLE: u32 = 0x1C00;

const FULL: u32 = XMTFULL | QXMTFULL;
const LOST: u32 = OVERRUN | QOVERRUN;
const WARNING: u32 = BUSLIGHT | BUSHEAVY | BUSPASSIVE;
/// All that a channel may report while it is on the bus.
const WORKING: u32 = FULL | LOST | WARNING | QRCVEMPTY | ILLDATA;

// The bits of a `TPCANMessageType`.
const RTR: u8 = 0x01;
const EXTENDED: u8 = 0x02;
const ERRFRAME: u8 = 0x40;
const STATUS: u8 = 0x80;

fn outage(status: u32) -> Result<(), Fault> {
    if status & (ILLHANDLE | NODRIVER | INITIALIZE) != 0 {
        Err(Fault::Disconnected)
    } else if status & BUSOFF != 0 {
        Err(Fault::BusOff)
    } else {
        Ok(())
    }
}

pub(super) fn opened(status: u32) -> io::Result<()> {
    let (kind, reason) = match status {
        0 => return Ok(()),
        NODRIVER => (
            io::ErrorKind::NotFound,
            "PEAK's device driver is not loaded; install it, and plug the adapter in",
        ),
        ILLHW | ILLNET | ILLHANDLE => (
            io::ErrorKind::NotFound,
            "there is no such channel; plug the adapter in, and see `canopenctl adapters`",
        ),
        HWINUSE | NETINUSE | INITIALIZE => (
            io::ErrorKind::ResourceBusy,
            "the channel is in use; close the program that has it open",
        ),
        _ => (io::ErrorKind::Other, "the channel does not open"),
    };
    let reason = format!("{reason} (PCAN-Basic status {status:X}h)");
    Err(io::Error::new(kind, reason))
}

/// The result of `CAN_GetStatus`.
pub(super) fn checked(status: u32) -> Result<(), Fault> {
    outage(status)?;
    match status & !WORKING {
        0 => Ok(()),
        _ => Err(Fault::Disconnected),
    }
}

/// The result of `CAN_Write`. A mere warning counts as taken, since a frame must not go out twice.
pub(super) fn written(status: u32) -> Result<(), Fault> {
    outage(status)?;
    if status & FULL != 0 {
        Err(Fault::QueueFull)
    } else if status & !(WARNING | LOST) != 0 {
        Err(Fault::Refused)
    } else {
        Ok(())
    }
}

/// The result of `CAN_Read`. `last` is the status of the read before.
pub(super) fn read(status: u32, last: u32, raw: Raw) -> Result<Read, Fault> {
    outage(status)?;
    let report = |status: u32, otherwise| match status & !(QRCVEMPTY | FULL) {
        0 => Ok(otherwise),
        bits if bits & LOST != 0 => Err(Fault::Overrun),
        _ => Err(Fault::ErrorFrame),
    };
    if raw.kind & STATUS != 0 && status & QRCVEMPTY == 0 {
        let [a, b, c, d, ..] = raw.data;
        let status = status | u32::from_be_bytes([a, b, c, d]);
        outage(status)?;
        report(status, Read::Other)
    } else if status != 0 {
        // A state that lasts may come with every read, and is news only once.
        report(status & !last, Read::Empty)
    } else if raw.kind & ERRFRAME != 0 {
        Err(Fault::ErrorFrame)
    } else if raw.kind & !(RTR | EXTENDED) != 0 {
        Ok(Read::Other)
    } else {
        Ok(Read::Frame(Message {
            id: raw.id,
            extended: raw.kind & EXTENDED != 0,
            remote: raw.kind & RTR != 0,
            len: raw.len.min(8),
            data: raw.data,
        }))
    }
}

pub(super) fn raw(message: &Message) -> Raw {
    let flag = |set, bit| if set { bit } else { 0 };
    Raw {
        id: message.id,
        kind: flag(message.extended, EXTENDED) | flag(message.remote, RTR),
        len: message.len,
        data: message.data,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn status_frame(status: u32) -> Raw {
        let mut frame = Raw::default();
        (frame.id, frame.kind, frame.len) = (1, 0x80, 4);
        frame.data[..4].copy_from_slice(&status.to_be_bytes());
        frame
    }

    #[test]
    fn a_status_frame_counts_whether_or_not_the_call_repeats_its_status() {
        for (status, meaning) in [
            (0x0, Ok(Read::Other)),
            (0x2, Err(Fault::Overrun)),
            (0x8, Err(Fault::ErrorFrame)),
            (0x10, Err(Fault::BusOff)),
            (0x80, Ok(Read::Other)),
            (0x1400, Err(Fault::Disconnected)),
        ] {
            assert_eq!(read(0, 0, status_frame(status)), meaning);
            assert_eq!(read(status, status, status_frame(status)), meaning);
        }
    }

    #[test]
    fn a_lasting_warning_is_reported_once_and_an_outage_always() {
        let read = |status, last| read(status, last, Raw::default());
        assert_eq!(read(0x20, 0), Ok(Read::Empty));
        assert_eq!(read(0x28, 0x20), Err(Fault::ErrorFrame));
        assert_eq!(read(0x28, 0x28), Ok(Read::Empty));
        assert_eq!(read(0x68, 0x28), Err(Fault::Overrun));
        assert_eq!(read(0x30, 0x30), Err(Fault::BusOff));
    }

    #[test]
    fn a_write_fails_only_if_the_frame_was_not_taken() {
        assert_eq!(written(0x8), Ok(()));
        assert_eq!(written(0x1), Err(Fault::QueueFull));
        assert_eq!(written(0x88), Err(Fault::QueueFull));
        assert_eq!(written(0x90), Err(Fault::BusOff));
        assert_eq!(written(0x8000), Err(Fault::Refused));
        assert_eq!(written(0x400_0000), Err(Fault::Disconnected));
    }

    #[test]
    fn a_channel_that_cannot_tell_its_state_is_gone() {
        assert_eq!(checked(0x4_00C8), Ok(()));
        assert_eq!(checked(0x1_0000), Err(Fault::Disconnected));
    }
}
