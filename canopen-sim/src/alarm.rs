//! The errors that a simulated device reports, in its description's own codes.

use canopen_codegen::model::{Description, Fault};

/// One error as the device reports it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Alarm {
    pub code: u16,
    pub vendor: [u8; 5],
    /// The vendor's error number, for devices that keep those in 1003h.
    pub number: Option<u32>,
}

/// What the simulation itself can find wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    HostLost,
    NmtStop,
    PdoLength,
    PdoTimeout,
    PdoValue,
    FollowingError,
    NegativeLimit,
    PositiveLimit,
    NotHomed,
}

impl Cause {
    /// The code in CiA 301 or CiA 402, and how the cause's name ends in fault tables.
    fn code_and_name_endings(self) -> (u16, &'static [&'static str]) {
        match self {
            Self::HostLost => (0x8130, &["heartbeat error", "communication watchdog"]),
            Self::NmtStop => (0x8100, &["nmt stop"]),
            Self::PdoLength => (0x8210, &[]),
            Self::PdoTimeout => (0x8250, &[]),
            Self::PdoValue => (0x6320, &[]),
            Self::FollowingError => (
                0x8611,
                &["following error", "tracking error", "position deviation"],
            ),
            Self::NegativeLimit => (0x8600, &["negative limit switch", "left limit switch"]),
            Self::PositiveLimit => (0x8600, &["positive limit switch", "right limit switch"]),
            Self::NotHomed => (0x8600, &["not referenced", "not homed"]),
        }
    }
}

impl Alarm {
    /// The alarm with this code, completed from the first row of the fault table that fits.
    pub fn with_code(description: &Description, code: u16, vendor_byte: Option<u8>) -> Self {
        let fits = |row: &&Fault| {
            row.code == Some(code)
                && (vendor_byte.is_none() || row.vendor_byte.is_none_or(|b| Some(b) == vendor_byte))
        };
        let row = description.faults.iter().find(fits);
        let first = vendor_byte.or(row.and_then(|row| row.vendor_byte));
        Self {
            code,
            vendor: [first.unwrap_or(0), 0, 0, 0, 0],
            number: row.and_then(|row| row.number),
        }
    }

    /// The row named for the cause, or else the one with the standard's code, or else the bare code.
    pub fn for_cause(description: &Description, cause: Cause) -> Self {
        let (code, endings) = cause.code_and_name_endings();
        let rows = || description.faults.iter().filter(|row| row.code.is_some());
        let named = |ending: &&str| rows().find(|row| row.name.to_lowercase().ends_with(ending));
        let row = endings.iter().find_map(named);
        let row = row.or_else(|| rows().find(|row| row.code == Some(code)));
        Self {
            code: row.and_then(|row| row.code).unwrap_or(code),
            vendor: [row.and_then(|r| r.vendor_byte).unwrap_or(0), 0, 0, 0, 0],
            number: row.and_then(|row| row.number),
        }
    }

    /// The bits that it sets in the error register (CiA 301, 7.5.2.2).
    pub fn register(self) -> u8 {
        0x01 | match self.code >> 8 {
            0x20..=0x2F => 0x02,
            0x30..=0x3F => 0x04,
            0x40..=0x4F => 0x08,
            0x81 | 0x82 => 0x10,
            0x83..=0x8F => 0x20,
            0xFF => 0x80,
            _ => 0,
        }
    }
}
