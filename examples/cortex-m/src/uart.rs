//! The board's serial ports.

use crate::registers::Register;

const STATE: usize = 4;
const CONTROL: usize = 8;
const DIVIDER: usize = 16;
const TRANSMITTER_FULL: u32 = 1;
const RECEIVER_FULL: u32 = 2;

#[derive(Clone, Copy)]
pub struct Uart(usize);

impl Uart {
    /// Leads to the simulator.
    pub const BUS: Self = Self(0x4000_4000);
    /// Leads to the terminal.
    pub const LOG: Self = Self(0x4000_5000);

    pub fn enable(self) {
        Register(self.0 + DIVIDER).write(16);
        Register(self.0 + CONTROL).write(0b11);
        // QEMU starts to receive after a first read.
        Register(self.0).read();
    }

    pub fn read(self) -> Option<u8> {
        self.is(RECEIVER_FULL)
            .then(|| Register(self.0).read() as u8)
    }

    pub fn write(self, bytes: &[u8]) {
        for &byte in bytes {
            while self.is(TRANSMITTER_FULL) {}
            Register(self.0).write(byte.into());
        }
    }

    /// Writes decimal digits. `core::fmt` would add to every size that is measured.
    pub fn write_number(self, number: u32) {
        if number >= 10 {
            self.write_number(number / 10);
        }
        self.write(&[b'0' + (number % 10) as u8]);
    }

    fn is(self, state: u32) -> bool {
        Register(self.0 + STATE).read() & state != 0
    }
}
