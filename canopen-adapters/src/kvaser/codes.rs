//! What CANlib's status codes and message flags mean.

use std::ffi::{c_uint, c_ulong};
use std::io;

use super::api::{Raw, Status};
use crate::driver::{Fault, Message, Read};

// `canERR_`
const PARAM: Status = -1;
const NOMSG: Status = -2;
pub(super) const NOTFOUND: Status = -3;
const NOMEM: Status = -4;
const NOCHANNELS: Status = -5;
const INTERRUPTED: Status = -6;
const TIMEOUT: Status = -7;
const TXBUFOFL: Status = -13;
const NOT_SUPPORTED: Status = -19;
const DRIVERLOAD: Status = -23;
const NOCARD: Status = -26;
const NO_ACCESS: Status = -31;

// `canMSG_`, `canMSGERR_` and `canFDMSG_`
const RTR: c_uint = 0x1;
const STD: c_uint = 0x2;
const EXT: c_uint = 0x4;
const ERROR_FRAME: c_uint = 0x20;
const TXACK: c_uint = 0x40;
const TXRQ: c_uint = 0x80;
const OVERRUN: c_uint = 0x600;
const FDF: c_uint = 0x1_0000;
const LOCAL_TXACK: c_uint = 0x1000_0000;

// `canSTAT_`
const BUS_OFF: c_ulong = 0x2;

pub(super) fn not_opened(status: Status) -> io::Error {
    let (kind, reason) = match status {
        NOTFOUND | NOCARD => (
            io::ErrorKind::NotFound,
            "there is no such channel; plug the adapter in, and see `canopenctl adapters`",
        ),
        DRIVERLOAD => (
            io::ErrorKind::NotFound,
            "Kvaser's device driver is not loaded; install it, and plug the adapter in",
        ),
        NOCHANNELS | NO_ACCESS => (
            io::ErrorKind::ResourceBusy,
            "the channel is in use; close the program that has it open",
        ),
        _ => (io::ErrorKind::Other, "the channel cannot be set up"),
    };
    io::Error::new(kind, format!("{reason} (CANlib status {status})"))
}

/// The result of `canReadStatus`.
pub(super) fn checked(state: Result<c_ulong, Status>) -> Result<(), Fault> {
    match state {
        Ok(flags) if flags & BUS_OFF != 0 => Err(Fault::BusOff),
        Ok(_) | Err(INTERRUPTED | TIMEOUT | NOMEM) => Ok(()),
        Err(_) => Err(Fault::Disconnected),
    }
}

/// Why `canWrite` failed.
pub(super) fn not_written(status: Status) -> Fault {
    match status {
        TXBUFOFL | NOMEM | INTERRUPTED => Fault::QueueFull,
        PARAM | NOT_SUPPORTED | NO_ACCESS => Fault::Refused,
        _ => Fault::Disconnected,
    }
}

/// The result of `canReadWait`.
pub(super) fn read(read: Result<Raw, Status>) -> Result<Read, Fault> {
    let raw = match read {
        Ok(raw) => raw,
        Err(NOMSG | TIMEOUT | INTERRUPTED) => return Ok(Read::Empty),
        Err(_) => return Err(Fault::Disconnected),
    };
    let has = |flags| raw.flags & flags != 0;
    let is_data = !has(ERROR_FRAME | TXACK | TXRQ | LOCAL_TXACK | FDF);
    let id = u32::try_from(raw.id).ok().filter(|_| is_data);
    let message = id.map(|id| Message {
        id,
        extended: has(EXT),
        remote: has(RTR),
        len: raw.len.min(8) as u8,
        data: raw.data,
    });
    match message {
        Some(message) if has(OVERRUN) => Ok(Read::AfterOverrun(message)),
        Some(message) => Ok(Read::Frame(message)),
        None if has(OVERRUN) => Err(Fault::Overrun),
        None if has(ERROR_FRAME) => Err(Fault::ErrorFrame),
        None => Ok(Read::Other),
    }
}

pub(super) fn raw(message: &Message) -> Raw {
    Raw {
        // 29 bits fit a `long` of any width.
        id: message.id as _,
        flags: if message.extended { EXT } else { STD } | if message.remote { RTR } else { 0 },
        len: message.len.into(),
        data: message.data,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_signal_does_not_end_the_channel() {
        assert_eq!(read(Err(-6)), Ok(Read::Empty));
        assert_eq!(checked(Err(-6)), Ok(()));
        assert_eq!(not_written(-6), Fault::QueueFull);
    }

    #[test]
    fn an_overrun_is_reported_on_whatever_carries_it() {
        for flags in [0x220, 0x442, 0x1_0602] {
            let raw = Raw {
                flags,
                ..Raw::default()
            };
            assert_eq!(read(Ok(raw)), Err(Fault::Overrun));
        }
    }
}
