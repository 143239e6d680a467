//! The LSS slave (CiA 305).

use std::time::Duration;

use canopen_runtime::{Frame, Instant};

use super::{Node, Restart, UNCONFIGURED, due, expired};

pub(super) const REQUEST: u16 = 0x7E5;
const REPLY: u16 = 0x7E4;

/// The standard bit timing table, in kbit/s. Index 5 is reserved, though many use it for 100.
const BIT_RATES: [u32; 9] = [1000, 800, 500, 250, 125, 100, 50, 20, 10];

#[derive(Default)]
pub(super) struct Lss {
    /// Serves where 1018h has no serial number.
    serial: u32,
    pub stored_id: Option<u8>,
    pub stored_rate: Option<u32>,
    /// Becomes active at the next reset.
    pub pending_id: Option<u8>,
    pending_rate: Option<u32>,
    switch_rate: Option<Instant>,
    configuring: bool,
    /// The command that would continue a selection or an identification.
    expected: u8,
    /// The part of the address that fastscan has come to.
    scan_part: u8,
}

impl Lss {
    pub fn new(serial: u32) -> Self {
        Self {
            serial,
            ..Self::default()
        }
    }

    pub fn power_up(&mut self) {
        *self = Self {
            stored_id: self.stored_id,
            stored_rate: self.stored_rate,
            ..Self::new(self.serial)
        };
    }
}

impl Node {
    /// Vendor id, product code, revision or serial number, for `part` 0 to 3.
    fn lss_address(&self, part: u8) -> u32 {
        let identity = self.dictionary.description.identity;
        let described = match part {
            0 => identity.vendor_id,
            1 => identity.product_code,
            2 => identity.revision,
            _ => Some(self.lss.serial),
        };
        let shown = self.dictionary.unsigned32(0x1018, part + 1);
        shown.or(described).unwrap_or(0)
    }

    fn is_unconfigured(&self) -> bool {
        self.id() == UNCONFIGURED && self.lss.pending_id.is_none_or(|id| id == UNCONFIGURED)
    }

    pub(super) fn receive_lss(&mut self, data: &[u8]) {
        let Ok([command, a, b, c, d, bit, part, next]) = <[u8; 8]>::try_from(data) else {
            return;
        };
        let number = u32::from_le_bytes([a, b, c, d]);
        match command {
            0x04 if a == 1 => self.lss.configuring = true,
            0x04 if a == 0 => {
                self.lss.configuring = false;
                if self.id() == UNCONFIGURED && !self.is_unconfigured() {
                    self.restart(Restart::Communication);
                }
            }
            0x40..=0x43 if !self.lss.configuring => {
                let fits = number == self.lss_address(command - 0x40);
                if self.follow(command, 0x40, fits) && command == 0x43 {
                    self.lss.configuring = true;
                    self.answer(0x44, 0);
                }
            }
            0x46..=0x4B => {
                let fits = match command {
                    0x46 | 0x47 => number == self.lss_address(command - 0x46),
                    0x48 => number <= self.lss_address(2),
                    0x49 => number >= self.lss_address(2),
                    0x4A => number <= self.lss_address(3),
                    _ => number >= self.lss_address(3),
                };
                if self.follow(command, 0x46, fits) && command == 0x4B {
                    self.answer(0x4F, 0);
                }
            }
            0x4C if self.is_unconfigured() => self.answer(0x50, 0),
            0x51 if self.is_unconfigured() && !self.lss.configuring => {
                self.fastscan(number, bit, part, next);
            }
            _ if self.lss.configuring => self.configure(command, a, b),
            _ => {}
        }
    }

    /// Whether every frame of the sequence that begins with `first` has fitted so far.
    fn follow(&mut self, command: u8, first: u8, fits: bool) -> bool {
        let fits = fits && (command == first || command == self.lss.expected);
        self.lss.expected = if fits { command + 1 } else { 0 };
        fits
    }

    fn fastscan(&mut self, number: u32, bit: u8, part: u8, next: u8) {
        if bit == 0x80 {
            self.lss.scan_part = 0;
            self.answer(0x4F, 0);
        } else if bit < 32
            && next < 4
            && part == self.lss.scan_part
            && (number ^ self.lss_address(part)) >> bit == 0
        {
            self.lss.scan_part = next;
            self.lss.configuring = bit == 0 && next < part;
            self.answer(0x4F, 0);
        }
    }

    fn configure(&mut self, command: u8, first: u8, second: u8) {
        match command {
            0x11 => {
                let valid = matches!(first, 1..=127 | UNCONFIGURED);
                if valid {
                    self.lss.pending_id = Some(first);
                }
                self.answer(command, (!valid).into());
            }
            0x13 => {
                let rates = &self.dictionary.description.communication.bit_rates;
                let rate = BIT_RATES.get(usize::from(second)).copied();
                let supported =
                    |rate: &u32| rates.contains(rate) || rates.is_empty() && second != 5;
                let rate = rate.filter(|rate| first == 0 && supported(rate));
                self.lss.pending_rate = rate.or(self.lss.pending_rate);
                self.answer(command, rate.is_none().into());
            }
            0x15 => {
                let delay = Duration::from_millis(u16::from_le_bytes([first, second]).into());
                self.lss.switch_rate = Some(self.now + delay);
            }
            0x17 => {
                self.lss.stored_id = Some(self.lss.pending_id.unwrap_or(self.id()));
                self.lss.stored_rate = self.lss.pending_rate.or(self.lss.stored_rate);
                self.forget_stored_addressing(self.lss.pending_rate.is_some());
                self.answer(command, 0);
            }
            0x5A..=0x5D => self.answer(command, self.lss_address(command - 0x5A)),
            0x5E => self.answer(command, self.id().into()),
            _ => {}
        }
    }

    pub(super) fn run_lss(&mut self) -> Instant {
        if expired(&mut self.lss.switch_rate, self.now) {
            self.bit_rate = self.lss.pending_rate.or(self.bit_rate);
        }
        due(self.lss.switch_rate)
    }

    fn answer(&mut self, command: u8, value: u32) {
        let [a, b, c, d] = value.to_le_bytes();
        let reply = Frame::standard(REPLY, &[command, a, b, c, d, 0, 0, 0]);
        self.outbox.extend(reply);
    }
}
