//! Lines of the log that `candump -l` writes, and `canplayer` and Wireshark read.
//!
//! ```
//! use canopen_runtime::protocol::candump::Record;
//!
//! let line = "(1700000000.250000) can0 701#05";
//! let record = Record::parse(line)?;
//! assert_eq!(record.frame.data(), [0x05]);
//! assert_eq!(record.to_string(), line);
//! # Ok::<(), canopen_runtime::protocol::candump::InvalidRecord>(())
//! ```

use core::fmt;
use core::time::Duration;

use super::{Frame, InvalidFrame, hex};

/// One line of a log.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record<'a> {
    /// When the frame was seen, usually since 1970. It is written to the microsecond.
    pub time: Duration,
    /// The interface's name, without spaces.
    pub interface: &'a str,
    /// The frame.
    pub frame: Frame,
}

/// Why a line holds no frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InvalidRecord {
    /// The line is blank or a `#` comment.
    #[error("the line is blank or a comment")]
    Blank,
    /// The line does not have the three fields.
    #[error("expected `(SECONDS) INTERFACE ID#DATA`, as `candump -l` or `candump -L` writes it")]
    Shape,
    /// The first field is not a time.
    #[error("the time must be seconds in brackets, such as (1700000000.250000)")]
    Time,
    /// The line records an error frame of the controller, with these class bits.
    #[error("an error frame of class {0:X}h")]
    ErrorFrame(u32),
    /// The third field is not a frame.
    #[error(transparent)]
    Frame(#[from] InvalidFrame),
    /// The line is in another format of log, and has this fault.
    #[error("{0}")]
    Form(&'static str),
    /// The line is sound, and tells of this trouble on the bus or in the recording.
    #[error("{0}")]
    Event(&'static str),
}

impl<'a> Record<'a> {
    /// Reads one line. A byte-order mark, spacing and a closing `R` or `T` make no difference.
    ///
    /// # Errors
    /// If the line holds no classic data or remote frame.
    pub fn parse(line: &'a str) -> Result<Self, InvalidRecord> {
        let mut fields = line.trim_start_matches('\u{FEFF}').split_whitespace();
        let time = fields.next().filter(|field| !field.starts_with('#'));
        let time = time.ok_or(InvalidRecord::Blank)?;
        let (Some(interface), Some(frame), None | Some("R" | "T" | "r" | "t"), None) =
            (fields.next(), fields.next(), fields.next(), fields.next())
        else {
            return Err(InvalidRecord::Shape);
        };
        let time = parse_time(time).ok_or(InvalidRecord::Time)?;
        let id = frame
            .split_once('#')
            .and_then(|(id, _)| hex::number(id.as_bytes()));
        match id {
            Some(id) if id >> 29 == 1 => Err(InvalidRecord::ErrorFrame(id & 0x1FFF_FFFF)),
            _ => Ok(Self {
                time,
                interface,
                frame: frame.parse()?,
            }),
        }
    }
}

fn parse_time(field: &str) -> Option<Duration> {
    let number = field.strip_prefix('(')?.strip_suffix(')')?;
    let (seconds, fraction) = number.split_once('.').unwrap_or((number, ""));
    if !seconds
        .bytes()
        .chain(fraction.bytes())
        .all(|byte| byte.is_ascii_digit())
    {
        return None;
    }
    let digits = fraction.bytes().chain(core::iter::repeat(b'0')).take(9);
    let nanos = digits.fold(0, |nanos, digit| nanos * 10 + u32::from(digit - b'0'));
    Some(Duration::new(seconds.parse().ok()?, nanos))
}

impl fmt::Display for Record<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (seconds, micros) = (self.time.as_secs(), self.time.subsec_micros());
        write!(
            f,
            "({seconds:010}.{micros:06}) {} {}",
            self.interface, self.frame
        )
    }
}
