//! From an emergency code to what it means.

use core::fmt;

/// One row of a device's fault table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// What happened, in a few words.
    pub name: &'static str,
    /// The emergency code; `None` for a fault that sends no emergency.
    pub code: Option<u16>,
    /// The emergency's first vendor byte, where one code has several meanings.
    pub vendor_byte: Option<u8>,
    /// The vendor's error number.
    pub number: Option<u32>,
    /// What the manual or the display calls it, such as `Er0A0`.
    pub label: Option<&'static str>,
    /// The cause.
    pub description: Option<&'static str>,
    /// What to do about it.
    pub remedy: Option<&'static str>,
}

impl Fault {
    /// A fault of which only the name is known.
    pub const fn new(name: &'static str) -> Self {
        Self {
            name,
            code: None,
            vendor_byte: None,
            number: None,
            label: None,
            description: None,
            remedy: None,
        }
    }

    setters! {
        with_code: code = Some(u16);
        with_vendor_byte: vendor_byte = Some(u8);
        with_number: number = Some(u32);
        with_label: label = Some(&'static str);
        with_description: description = Some(&'static str);
        with_remedy: remedy = Some(&'static str);
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)?;
        self.label.map_or(Ok(()), |label| write!(f, " ({label})"))
    }
}

/// What an emergency means: the rows of a fault table that fit it, or else its standard class.
///
/// Prints as `FF01h: Stall`, with the remedy if there is one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Diagnosis {
    table: &'static [Fault],
    code: u16,
    vendor_byte: Option<u8>,
}

impl Diagnosis {
    pub(super) const fn new(table: &'static [Fault], code: u16, vendor_byte: Option<u8>) -> Self {
        Self {
            table,
            code,
            vendor_byte,
        }
    }

    /// The emergency code.
    pub const fn code(self) -> u16 {
        self.code
    }

    /// The device's own fault, if exactly one fits.
    pub fn fault(self) -> Option<&'static Fault> {
        let mut candidates = self.candidates();
        candidates.next().filter(|_| candidates.next().is_none())
    }

    /// Every fault that fits. Some devices send one code for several.
    pub fn candidates(self) -> impl Iterator<Item = &'static Fault> + Clone {
        let rows = self.table.iter();
        let rows = rows.filter(move |fault| fault.code == Some(self.code));
        // A row for this very byte wins over one for the code as a whole.
        let exact = rows.clone().any(|row| row.vendor_byte == self.vendor_byte);
        let wanted = self.vendor_byte.filter(|_| exact);
        rows.filter(move |fault| self.vendor_byte.is_none() || fault.vendor_byte == wanted)
    }

    /// The code's meaning in the standards. See [`error_class`].
    pub const fn class(self) -> &'static str {
        error_class(self.code)
    }
}

impl fmt::Display for Diagnosis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04X}h: ", self.code)?;
        let mut candidates = self.candidates();
        match candidates.next() {
            Some(first) => write!(f, "{first}")?,
            None => f.write_str(self.class())?,
        }
        candidates.try_for_each(|other| write!(f, ", or {other}"))?;
        let remedy = self.fault().and_then(|fault| fault.remedy);
        remedy.map_or(Ok(()), |remedy| write!(f, ". {remedy}"))
    }
}

impl fmt::Debug for Diagnosis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The narrowest class of CiA 301 and CiA 402 that an emergency code falls in.
pub const fn error_class(code: u16) -> &'static str {
    match code {
        0x0000..=0x00FF => "no error, or error reset",
        0x1000..=0x10FF => "generic error",
        0x2310..=0x231F => "continuous overcurrent at the output",
        0x2320..=0x232F => "short circuit or earth leakage at the output",
        0x2100..=0x21FF => "current fault at the input",
        0x2200..=0x22FF => "current fault inside the device",
        0x2300..=0x23FF => "current fault at the output",
        0x2000..=0x2FFF => "current fault",
        0x3110..=0x311F => "mains overvoltage",
        0x3120..=0x312F => "mains undervoltage",
        0x3130..=0x313F => "mains phase failure",
        0x3210..=0x321F => "DC link overvoltage",
        0x3220..=0x322F => "DC link undervoltage",
        0x3100..=0x31FF => "mains voltage fault",
        0x3200..=0x32FF => "voltage fault inside the device",
        0x3300..=0x33FF => "output voltage fault",
        0x3000..=0x3FFF => "voltage fault",
        0x4110 => "ambient temperature too high",
        0x4210 => "device temperature too high",
        0x4310 => "drive temperature too high",
        0x4100..=0x41FF => "ambient temperature fault",
        0x4200..=0x42FF => "device temperature fault",
        0x4300..=0x43FF => "drive temperature fault",
        0x4000..=0x4FFF => "temperature fault",
        0x5100..=0x51FF => "supply fault in the device",
        0x5400..=0x54FF => "power stage fault",
        0x5500..=0x55FF => "data storage fault",
        0x5000..=0x5FFF => "hardware fault",
        0x6320 => "parameter error",
        0x6100..=0x61FF => "internal software fault",
        0x6200..=0x62FF => "user software fault",
        0x6300..=0x63FF => "data set fault",
        0x6000..=0x6FFF => "software fault",
        0x7121 => "motor blocked",
        0x7120..=0x712F => "motor fault",
        0x7300..=0x73FF => "sensor fault",
        0x7000..=0x7FFF => "fault in an additional module",
        0x8110 => "CAN overrun: frames were lost",
        0x8120 => "CAN controller is error passive",
        0x8130 => "heartbeat or life guard lost",
        0x8140 => "recovered from bus-off",
        0x8150 => "CAN identifier collision",
        0x8210 => "PDO too short to process",
        0x8220 => "PDO too long",
        0x8230 => "multiplexed PDO has no destination",
        0x8240 => "unexpected SYNC length",
        0x8250 => "RPDO timeout",
        0x8611 => "following error",
        0x8612 => "reference limit",
        0x8100..=0x81FF => "communication fault",
        0x8200..=0x82FF => "protocol error",
        0x8300..=0x83FF => "torque control fault",
        0x8400..=0x84FF => "velocity control fault",
        0x8500..=0x86FF => "position control fault",
        0x8700..=0x87FF => "sync control fault",
        0x8000..=0x8FFF => "monitoring fault",
        0x9000..=0x9FFF => "external error",
        0xFF00..=0xFFFF => "device-specific error",
        0xF000..=0xFEFF => "fault in an additional function",
        _ => "error of no standard class",
    }
}
