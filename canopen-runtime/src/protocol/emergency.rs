//! Emergency messages.

use core::fmt;

/// What a node sends when an error comes or goes (CiA 301, 7.2.7).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Emergency {
    /// The error code; 0 says that an error has gone.
    pub code: u16,
    /// The error register, 1001h.
    pub register: u8,
    /// Five bytes that the vendor defines.
    pub vendor: [u8; 5],
}

impl Emergency {
    /// The emergency in a frame's data, which must hold at least the code. Bytes that a device
    /// leaves out read as zero.
    pub fn from_bytes(data: &[u8]) -> Option<Self> {
        let mut bytes = [0; 8];
        bytes.get_mut(..data.len())?.copy_from_slice(data);
        let [low, high, register, vendor @ ..] = bytes;
        (data.len() >= 2).then_some(Self {
            code: u16::from_le_bytes([low, high]),
            register,
            vendor,
        })
    }

    /// The frame's data.
    pub const fn to_bytes(self) -> [u8; 8] {
        let ([low, high], [a, b, c, d, e]) = (self.code.to_le_bytes(), self.vendor);
        [low, high, self.register, a, b, c, d, e]
    }

    /// Whether this says that an error has gone.
    pub const fn is_reset(self) -> bool {
        self.code == 0
    }

    /// What CiA 301 and CiA 402 say of the code or its group, for want of a fault table.
    pub const fn class(self) -> &'static str {
        match self.code {
            0x0000..=0x00FF => "error reset or no error",
            0x1000..=0x1FFF => "generic error",
            0x2100..=0x21FF => "input current",
            0x2200..=0x22FF => "current inside the device",
            0x2300..=0x23FF => "output current",
            0x2000..=0x2FFF => "current",
            0x3100..=0x31FF => "mains voltage",
            0x3210..=0x321F => "DC link overvoltage",
            0x3220..=0x322F => "DC link undervoltage",
            0x3200..=0x32FF => "voltage inside the device",
            0x3300..=0x33FF => "output voltage",
            0x3000..=0x3FFF => "voltage",
            0x4100..=0x41FF => "ambient temperature",
            0x4200..=0x42FF => "device temperature",
            0x4000..=0x4FFF => "temperature",
            0x5000..=0x5FFF => "device hardware",
            0x6000..=0x6FFF => "device software",
            0x7300..=0x73FF => "sensor",
            0x7000..=0x7FFF => "additional module",
            0x8110 => "CAN overrun",
            0x8120 => "CAN error passive",
            0x8130 => "heartbeat or life guarding lost",
            0x8140 => "recovered from bus-off",
            0x8150 => "CAN identifier collision",
            0x8100..=0x81FF => "communication",
            0x8210 => "PDO too short",
            0x8220 => "PDO too long",
            0x8240 => "unexpected SYNC length",
            0x8250 => "RPDO timeout",
            0x8200..=0x82FF => "protocol error",
            0x8611 => "following error",
            0x8000..=0x8FFF => "monitoring",
            0x9000..=0x9FFF => "external error",
            0xFF00..=0xFFFF => "device-specific error",
            0xF000..=0xFEFF => "additional function",
            _ => "error of no standard group",
        }
    }
}

impl fmt::Display for Emergency {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({:04X}h)", self.class(), self.code)
    }
}
