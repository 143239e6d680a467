//! PEAK's trace files, versions 1.0 to 2.1.

use std::time::Duration;

use canopen_runtime::protocol::candump::InvalidRecord;

use super::fields::{self, BAD_DATA, BAD_TIME, ERROR_FRAME, NOT_CLASSIC, ONLY_BUS, STATUS};
use super::fields::{Read, Seen, is_direction};

const BAD_COLUMNS: InvalidRecord =
    InvalidRecord::Form("the line lacks the columns of a PCAN trace");

/// `$STARTTIME` is in days since the end of 1899.
const DAYS_TO_1970: f64 = 25_569.0;

#[derive(Debug, Default)]
pub struct Pcan {
    /// Since 1970.
    start: Duration,
    /// The letters of `$COLUMNS`.
    columns: Option<String>,
    is_unknown_version: bool,
}

/// Whether the words begin as a record does: with its number, and then its time.
pub fn is_record(words: &[&str]) -> bool {
    matches!(words, [number, time, ..]
        if fields::is_decimal(number.trim_end_matches(')')) && fields::seconds(time).is_some())
}

impl Pcan {
    /// Takes in a line that begins with `;`.
    pub fn heading(&mut self, line: &str) {
        match line.split_once('=').map(|(key, value)| (key, value.trim())) {
            Some((";$FILEVERSION", version)) => {
                *self = Self {
                    is_unknown_version: !version.starts_with(['1', '2']),
                    ..Self::default()
                }
            }
            Some((";$STARTTIME", days)) => {
                let days = days.replace(',', ".").parse().unwrap_or(0.0);
                let since_1970 = Duration::try_from_secs_f64((days - DAYS_TO_1970) * 86_400.0);
                self.start = since_1970.unwrap_or_default();
            }
            Some((";$COLUMNS", letters)) => self.columns = Some(letters.replace([',', ' '], "")),
            _ => {}
        }
    }

    pub fn has_columns(&self) -> bool {
        self.columns.is_some()
    }

    pub fn read(&self, words: &[&str]) -> Read {
        if self.is_unknown_version {
            return Err(InvalidRecord::Form(
                "only PCAN traces of versions 1 and 2 can be read",
            ));
        }
        let columns = self.columns.as_deref().or(columns_of(words));
        let columns = columns.ok_or(BAD_COLUMNS)?;
        let column = |letter| words.get(columns.find(letter)?).copied();
        let kind = column('T').unwrap_or("DT");
        match (kind, column('I')) {
            ("ER" | "Error", _) => return Err(ERROR_FRAME),
            ("ST" | "EC" | "Warng", _) | (_, Some("FFFFFFFF")) => return Err(STATUS),
            ("FD" | "FB" | "FE" | "BI", _) => return Err(NOT_CLASSIC),
            ("EV", _) => return Ok(None),
            ("DT" | "RR" | "Rx" | "Tx", _) => {}
            _ => return Err(BAD_COLUMNS),
        }
        let (Some(time), Some(id), Some(length), Some(data)) = (
            column('O'),
            column('I'),
            column('L').or(column('l')),
            columns.find('D').and_then(|at| words.get(at..)),
        ) else {
            return Err(BAD_COLUMNS);
        };
        if id.len() < 3 || column('d').is_some_and(|word| !is_direction(word)) {
            return Err(BAD_COLUMNS);
        }
        let (id, length) = (
            fields::id(id, 16, id.len() > 4)?,
            fields::length(length, 10)?,
        );
        let frame = match (kind, data) {
            ("RR", _) | (_, ["RTR", ..]) => fields::remote_frame(id, length)?,
            _ => match fields::data_frame(id, length, data, 16)? {
                (frame, []) => frame,
                _ => return Err(BAD_DATA),
            },
        };
        let offset = fields::seconds(time).ok_or(BAD_TIME)? / 1000;
        Ok(Some(Seen {
            time: self.start.saturating_add(offset),
            interface: column('B').unwrap_or(ONLY_BUS).into(),
            frame,
        }))
    }
}

/// The columns of a record in a file that does not list them, in the letters of version 2:
/// number, offset, type, bus, identifier, direction, reserved, length and data.
fn columns_of(words: &[&str]) -> Option<&'static str> {
    let is_type = |word: &str| matches!(word, "Rx" | "Tx" | "Warng" | "Error");
    Some(match *words {
        [number, _, kind, ..] if number.ends_with(')') && is_type(kind) => "NOTILD",
        [number, _, _, kind, _, "-", ..] if number.ends_with(')') && is_type(kind) => "NOBTIRLD",
        [number, _, _, kind, ..] if number.ends_with(')') && is_type(kind) => "NOBTILD",
        [number, ..] if number.ends_with(')') => "NOILD",
        [_, _, _, _, _, direction, "-", ..] if is_direction(direction) => "NOTBIdRLD",
        [_, _, _, ..] => "NOTIdlD",
        _ => return None,
    })
}
