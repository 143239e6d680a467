//! Linux's SocketCAN.

use core::time::Duration;
use std::time::Instant;
use std::{format, io};

use socketcan::errors::ControllerProblems;
use socketcan::{CanError, CanFrame, CanSocket, Socket, SocketOptions};

use super::{BusError, OpenError, Transport, foreign};
use crate::Frame;

/// A raw socket on a CAN interface, whose bit rate is set with `ip link`.
#[derive(Debug)]
pub struct SocketCan(CanSocket);

impl SocketCan {
    /// Opens the interface with this name, such as `can0`.
    ///
    /// # Errors
    /// If there is no such CAN interface, or it is down.
    pub fn open(interface: &str) -> Result<Self, OpenError> {
        Self::bind(interface).map_err(|error| {
            let reason = match error.raw_os_error() {
                Some(libc::ENETDOWN) => format!(
                    "the interface is down; bring it up with `sudo ip link set {} up type can \
                     bitrate 500000`, with your bus's bit rate",
                    interface.escape_debug()
                ),
                Some(libc::ENODEV) => "there is no such CAN interface; `ip link show type can` \
                                       lists them, and a serial adapter is named `slcan:PORT`"
                    .into(),
                Some(libc::EAFNOSUPPORT | libc::EPROTONOSUPPORT) => {
                    "this kernel has no CAN support; try `sudo modprobe can_raw`".into()
                }
                _ => format!("{error}"),
            };
            let kind = match error.raw_os_error() {
                Some(libc::ENODEV) => io::ErrorKind::NotFound,
                Some(libc::EAFNOSUPPORT | libc::EPROTONOSUPPORT) => io::ErrorKind::Unsupported,
                _ => error.kind(),
            };
            OpenError::new(interface, kind, reason)
        })
    }

    fn bind(interface: &str) -> io::Result<Self> {
        let socket = CanSocket::open(interface)?;
        // Binding to an interface that is down succeeds, and leaves this error behind.
        if let Some(error) = socket.as_raw_socket().take_error()? {
            return Err(error);
        }
        socket.set_nonblocking(true)?;
        socket.set_error_filter_accept_all()?;
        // Room for a late reader on a full bus. The kernel caps it at `net.core.rmem_max`.
        socket.as_raw_socket().set_recv_buffer_size(4 << 20)?;
        // About ten frames, however long the interface's own queue is. The rest wait in the network,
        // where a stop can pass them and no timeout runs.
        socket.as_raw_socket().set_send_buffer_size(4096)?;
        Ok(Self(socket))
    }
}

/// The bus fault behind `error`, unless it only says to try again.
fn fault(error: &io::Error) -> Option<BusError> {
    match error.raw_os_error()? {
        libc::EAGAIN | libc::EINTR | libc::ENOBUFS | libc::ENOMEM => None,
        libc::ENETDOWN => Some(BusError::Down),
        // The interface is still there, and will not take this frame.
        libc::EINVAL | libc::EMSGSIZE | libc::EPERM | libc::EACCES => Some(BusError::Refused),
        _ => Some(BusError::Disconnected),
    }
}

/// The fault that an error frame reports. Some report a recovery or a lost arbitration instead.
fn reported(error: &CanError) -> Option<BusError> {
    let problems = error.controller().unwrap_or(ControllerProblems::empty());
    if error.is_bus_off() {
        Some(BusError::BusOff)
    } else if problems.contains(ControllerProblems::RX_OVERFLOW) {
        Some(BusError::Overrun)
    } else if error.is_restarted()
        || problems == ControllerProblems::ACTIVE
        || error.is_single() && error.lost_arbitration().is_some()
    {
        None
    } else {
        Some(BusError::ErrorFrame)
    }
}

impl Transport for SocketCan {
    fn send(&self, frame: &Frame) -> Result<(), BusError> {
        let frame: CanFrame = foreign::export(frame).ok_or(BusError::Refused)?;
        self.0
            .write_frame(&frame)
            .map_err(|error| fault(&error).unwrap_or(BusError::QueueFull))
    }

    fn receive(&self, timeout: Duration) -> Result<Option<Frame>, BusError> {
        let start = Instant::now();
        loop {
            // `poll` counts whole milliseconds, and would spin on a fraction.
            let left = timeout.saturating_sub(start.elapsed());
            let left = left.saturating_add(Duration::from_nanos(999_999));
            let outcome = match self.0.read_frame_timeout(left) {
                Ok(CanFrame::Error(frame)) => reported(&frame.into_error()).map(Err),
                Ok(frame) => foreign::import(&frame).map(Ok),
                Err(error) => fault(&error).map(Err),
            };
            if outcome.is_some() || start.elapsed() >= timeout {
                return outcome.transpose();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use socketcan::CanErrorFrame;

    use super::*;

    #[test]
    fn only_a_missing_interface_ends_the_network() {
        let fault = |number| fault(&io::Error::from_raw_os_error(number));
        assert_eq!(fault(libc::ENOBUFS), None);
        assert_eq!(fault(libc::EINTR), None);
        assert_eq!(fault(libc::ENETDOWN), Some(BusError::Down));
        assert_eq!(fault(libc::EINVAL), Some(BusError::Refused));
        assert_eq!(fault(libc::ENODEV), Some(BusError::Disconnected));
        assert_eq!(fault(libc::ENXIO), Some(BusError::Disconnected));
    }

    #[test]
    fn a_small_extended_identifier_stays_extended() {
        for text in ["00000581#4B", "581#4B", "701#R1", "00000701#R", "080#"] {
            let frame: Frame = text.parse().unwrap();
            let theirs: CanFrame = foreign::export(&frame).unwrap();
            assert_eq!(foreign::import(&theirs), Some(frame));
        }
    }

    #[test]
    fn error_frames_are_told_apart_by_the_bits_of_linux_can_error_h() {
        let report = |class, detail| {
            let frame = CanErrorFrame::new_error(class, &[0, detail, 0, 0, 0, 0, 0, 0]).unwrap();
            reported(&frame.into_error())
        };
        assert_eq!(report(0x040, 0), Some(BusError::BusOff));
        assert_eq!(report(0x004, 0x01), Some(BusError::Overrun));
        assert_eq!(report(0x004, 0x20), Some(BusError::ErrorFrame));
        assert_eq!(report(0x020, 0), Some(BusError::ErrorFrame));
        assert_eq!(report(0x100, 0), None);
        assert_eq!(report(0x204, 0x40), None);
        assert_eq!(report(0x002, 0), None);
    }
}
