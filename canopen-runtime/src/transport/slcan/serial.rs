//! slcan on a serial port.

use core::time::Duration;
use std::boxed::Box;
use std::time::Instant;
use std::{format, io, thread};

use serialport::{ErrorKind, SerialPort};

use super::{ANSWER_TIME, Input, Output, Slcan, WRITE_TIME};
use crate::transport::OpenError;

impl Input for Box<dyn SerialPort> {
    fn read_within(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        // On Windows a write waits for a read on the same port to end.
        let timeout = if cfg!(windows) { WRITE_TIME } else { timeout };
        if self.timeout() != timeout {
            self.set_timeout(timeout)?;
        }
        self.read(buffer)
    }
}

impl Output for Box<dyn SerialPort> {
    fn finish(&mut self) {
        // `flush` would wait for ever on an adapter that has stopped reading.
        let start = Instant::now();
        while matches!(self.bytes_to_write(), Ok(1..)) && start.elapsed() < ANSWER_TIME {
            thread::sleep(WRITE_TIME);
        }
    }
}

impl Slcan {
    /// Opens the adapter on the serial port at `path`, and sets the CAN bit rate in bit/s if one
    /// is given. Most USB adapters ignore `baud`.
    ///
    /// # Errors
    /// If the port is missing, in use or not permitted, or the adapter refuses to open.
    pub fn open_serial(path: &str, baud: u32, bit_rate: Option<u32>) -> Result<Self, OpenError> {
        let bus = format!("slcan:{path}");
        let fail = |error: serialport::Error| {
            let advice = match error.kind() {
                ErrorKind::Io(io::ErrorKind::PermissionDenied) => {
                    "join the port's group, as with `sudo usermod -aG dialout $USER`"
                }
                _ => {
                    "check the port's name, that the adapter is plugged in, and that no other \
                      program has it open"
                }
            };
            let reason = format!("{error}; {advice}");
            OpenError::new(&bus, io::Error::from(error).kind(), reason)
        };
        let output = serialport::new(path, baud)
            .timeout(WRITE_TIME)
            // Many USB adapters stay mute without it, and only Linux raises it unasked.
            .dtr_on_open(true)
            .open()
            .map_err(fail)?;
        let input = output.try_clone().map_err(fail)?;
        Self::new(Box::new(input), Box::new(output)).start(&bus, bit_rate, true)
    }
}
