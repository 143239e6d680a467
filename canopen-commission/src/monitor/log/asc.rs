//! Vector's ASC logs.

use std::time::Duration;

use canopen_runtime::protocol::candump::InvalidRecord;
use canopen_runtime::{CanId, Frame};

use super::fields::{self, BAD_DATA, BAD_TIME, ERROR_FRAME, NOT_CLASSIC, STATUS};
use super::fields::{Read, Seen, is_decimal, is_direction};

const BAD_COLUMNS: InvalidRecord =
    InvalidRecord::Form("the line lacks the columns of an ASC frame");

/// Bits in the flags of a `CANFD` line, which may hold a classic frame too.
const REMOTE: u32 = 0x10;
const FLEXIBLE: u32 = 0x1000;

#[derive(Debug, Default)]
pub struct Asc {
    radix: Option<u32>,
    /// The time of the last event, if each counts from the one before.
    relative_to: Option<Duration>,
}

/// Whether the words begin as an event does: with its time.
pub fn is_event(words: &[&str]) -> bool {
    matches!(words, [time, _, ..] if !is_decimal(time) && fields::seconds(time).is_some())
}

impl Asc {
    /// Takes in a line if it is one of those around the events.
    pub fn heading(&mut self, line: &str) -> bool {
        let line = line.to_ascii_lowercase();
        match *line.split_whitespace().collect::<Vec<_>>().as_slice() {
            ["base", base, ref rest @ ..] => {
                self.radix = [("hex", 16), ("dec", 10)]
                    .into_iter()
                    .find_map(|(name, radix)| (name == base).then_some(radix));
                self.relative_to = rest.contains(&"relative").then_some(Duration::ZERO);
                true
            }
            ["date", _, ..]
            | ["begin" | "end", "triggerblock", ..]
            | [.., "internal", "events", "logged"] => true,
            _ => false,
        }
    }

    pub fn read(&mut self, words: &[&str]) -> Read {
        let (time, words) = words.split_first().ok_or(BAD_COLUMNS)?;
        let mut time = fields::seconds(time).ok_or(BAD_TIME)?;
        if let Some(last) = &mut self.relative_to {
            time = last.saturating_add(time);
            *last = time;
        }
        let radix = self.radix.ok_or(InvalidRecord::Form(
            "an ASC log needs its line `base hex` or `base dec` before the first frame",
        ))?;
        let (channel, frame) = match *words {
            [_, kind, ..] | ["CANFD", _, _, kind, ..]
                if kind.eq_ignore_ascii_case("ErrorFrame") =>
            {
                return Err(ERROR_FRAME);
            }
            ["CAN", _, status, .., last] if status.starts_with("Status:") && last != "active" => {
                return Err(STATUS);
            }
            // A request to send is followed by the frame itself.
            ["CANFD", _, "TxRq", ..] | [_, _, "TxRq", ..] => return Ok(None),
            ["CANFD", channel, direction, id, ref rest @ ..] if is_direction(direction) => (
                channel,
                long_form(identifier(id, &[], radix)?, rest, radix)?,
            ),
            ["CANXL", ..] => return Err(NOT_CLASSIC),
            [channel, id, direction, ref rest @ ..]
                if is_decimal(channel) && is_direction(direction) =>
            {
                (
                    channel,
                    short_form(identifier(id, rest, radix)?, rest, radix)?,
                )
            }
            [_, "Statistic:" | "J1939TP" | "OverloadFrame", ..] => return Ok(None),
            [first, ..] if is_decimal(first) || first == "CANFD" => return Err(BAD_COLUMNS),
            [_, _, direction, "d" | "D" | "r" | "R", ..] if is_direction(direction) => {
                return Err(BAD_COLUMNS);
            }
            // Other buses, variables and remarks.
            _ => return Ok(None),
        };
        Ok(Some(Seen {
            time,
            interface: channel.into(),
            frame,
        }))
    }
}

/// A name may stand for the identifier, and look like hex. The number then comes after the data.
fn identifier(field: &str, rest: &[&str], radix: u32) -> Result<CanId, InvalidRecord> {
    let (text, radix) = match rest {
        [.., "ID", "=", id] if field.starts_with(char::is_alphabetic) => (*id, 10),
        _ => (field, radix),
    };
    let extended = text.strip_suffix(['x', 'X']);
    fields::id(extended.unwrap_or(text), radix, extended.is_some())
}

fn short_form(id: CanId, words: &[&str], radix: u32) -> Result<Frame, InvalidRecord> {
    // A length code above 9 is a hex digit in either base, or two decimal ones.
    let length = |code: &str| fields::length(code, if code.len() == 1 { 16 } else { 10 });
    match *words {
        ["d" | "D", code, ref data @ ..] => {
            Ok(fields::data_frame(id, length(code)?, data, radix)?.0)
        }
        ["r" | "R"] | ["r" | "R", "Length", ..] => fields::remote_frame(id, 0),
        ["r" | "R", code, ..] => fields::remote_frame(id, length(code)?),
        _ => Err(BAD_COLUMNS),
    }
}

/// The words after the identifier of a `CANFD` line: perhaps a name, two bits, the length as a
/// code and in bytes, the data, the duration, the bit count and the flags.
fn long_form(id: CanId, words: &[&str], radix: u32) -> Result<Frame, InvalidRecord> {
    let named = usize::from(words.first().is_some_and(|word| !is_decimal(word)));
    let Some([_, _, code, length, rest @ ..]) = words.get(named..) else {
        return Err(BAD_COLUMNS);
    };
    let length = fields::number(length, 10).ok_or(BAD_DATA)? as usize;
    let (data, rest) = rest.split_at_checked(length).ok_or(BAD_DATA)?;
    let flags = rest.get(2).and_then(|flags| fields::number(flags, 16));
    match flags.filter(|flags| flags & FLEXIBLE == 0 && length <= 8) {
        None => Err(NOT_CLASSIC),
        Some(flags) if flags & REMOTE != 0 => fields::remote_frame(id, fields::length(code, 16)?),
        Some(_) => Ok(fields::data_frame(id, fields::length(code, 16)?, data, radix)?.0),
    }
}
