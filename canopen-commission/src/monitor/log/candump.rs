//! What candump prints: its log format, and its columns with any options.

use std::time::Duration;

use canopen_runtime::protocol::candump::{InvalidRecord, Record};
use canopen_runtime::{CanId, Frame};

use super::fields::{self, BAD_DATA, BAD_TIME, NOT_CLASSIC, ONLY_BUS, Read, Seen};

#[derive(Debug, Default)]
pub struct Candump {
    clock: Clock,
    /// Whether the last record was an error frame, which `-e` explains in further lines.
    after_error: bool,
}

impl Candump {
    /// `ahead` are the lines that follow.
    pub fn read(&mut self, line: &str, ahead: impl Iterator<Item = String>) -> Read {
        let is_explanation =
            |c: char| c.is_ascii_lowercase() || "-{}, ".contains(c) || c.is_ascii_digit();
        let head = line.split('{').next().unwrap_or_default();
        if self.after_error && !head.contains(' ') && line.chars().all(is_explanation) {
            return Ok(None);
        }
        let read = self.record(line, ahead);
        self.after_error = matches!(read, Err(InvalidRecord::ErrorFrame(_)));
        read.map(Some)
    }

    fn record(
        &mut self,
        line: &str,
        ahead: impl Iterator<Item = String>,
    ) -> Result<Seen, InvalidRecord> {
        if line.starts_with("DROPCOUNT:") {
            return Err(InvalidRecord::Event("candump has dropped frames here"));
        }
        let (stamp, rest) = split_stamp(line);
        let words: Vec<_> = rest.split_whitespace().collect();
        let Some(at) = words.iter().position(|word| length_field(word).is_some()) else {
            let record = Record::parse(line)?;
            return Ok(Seen {
                time: record.time,
                interface: record.interface.into(),
                frame: record.frame,
            });
        };
        let time = self.clock.time(stamp, ahead)?;
        let (before, after) = words.split_at(at);
        let (interface, id) = match *before {
            [id] => (ONLY_BUS, id),
            [interface, id] => (interface, id),
            [interface, "RX" | "TX", "-" | "B", "-" | "E", id] => (interface, id),
            _ => return Err(InvalidRecord::Shape),
        };
        Ok(Seen {
            time,
            interface: interface.into(),
            frame: frame(id, after)?,
        })
    }
}

fn split_stamp(line: &str) -> (Option<&str>, &str) {
    let parts = line.strip_prefix('(').and_then(|rest| rest.split_once(')'));
    parts.map_or((None, line), |(stamp, rest)| (Some(stamp.trim()), rest))
}

/// The digits of `[8]`, or of `{F}` as `-8` prints a length code.
fn length_field(word: &str) -> Option<&str> {
    let digits = word.strip_prefix(['[', '{'])?.strip_suffix([']', '}'])?;
    fields::number(digits, 16).map(|_| digits)
}

/// The frame of an identifier and the words from the length on.
fn frame(id: &str, words: &[&str]) -> Result<Frame, InvalidRecord> {
    // The candump of the older canutils prints `<0x601>`.
    let id = (id.strip_prefix("<0x").and_then(|id| id.strip_suffix('>'))).unwrap_or(id);
    if let Some(class) = fields::number(id, 16).filter(|id| id >> 29 == 1) {
        return Err(InvalidRecord::ErrorFrame(class & 0x1FFF_FFFF));
    }
    let id = fields::id(id, 16, id.len() > 3)?;
    let (field, words) = words.split_first().ok_or(BAD_DATA)?;
    let length = match length_field(field).ok_or(BAD_DATA)? {
        // Only a classic frame's length has one digit.
        digits if digits.len() > 1 => return Err(NOT_CLASSIC),
        digit => fields::length(digit, 16)?,
    };
    let starts_frame = |pair: &[&str]| {
        pair[0].len() >= 3
            && fields::number(pair[0], 16).is_some()
            && length_field(pair[1]).is_some()
    };
    if words.windows(2).any(starts_frame) {
        return Err(InvalidRecord::Form("the line holds more than one frame"));
    }
    let (frame, rest) = match words {
        ["remote", "request", ..] => return fields::remote_frame(id, length),
        [swapped, rest @ ..] if length > 1 && swapped.contains('`') => {
            let bytes: Vec<_> = swapped.rsplit('`').collect();
            match data_frame(id, length, &bytes)? {
                (frame, []) => (frame, rest),
                _ => return Err(BAD_DATA),
            }
        }
        _ => data_frame(id, length, words)?,
    };
    match rest {
        ["remote", "request", ..] => fields::remote_frame(id, length),
        [cut, ..] if "remote".starts_with(cut) => Err(BAD_DATA),
        // An old candump leaves the error flag out of the identifier.
        ["ERRORFRAME", ..] => Err(InvalidRecord::ErrorFrame(id.raw())),
        _ => Ok(frame),
    }
}

fn data_frame<'a, 'b>(
    id: CanId,
    length: usize,
    words: &'a [&'b str],
) -> Result<(Frame, &'a [&'b str]), InvalidRecord> {
    let is_binary = (words.first()).is_some_and(|word| fields::byte(word, 2).is_some());
    fields::data_frame(id, length, words, if is_binary { 2 } else { 16 })
}

/// The time of each line. `-tz` counts from the start and `-td` from the line before, and they
/// look alike. Only the stamps of `-td` keep falling.
#[derive(Debug, Default)]
struct Clock {
    now: Duration,
    /// The sum of the short stamps so far.
    sum: Duration,
    trend: Trend,
    is_delta: bool,
}

#[derive(Clone, Copy, Debug, Default)]
struct Trend {
    last: Option<Duration>,
    steps: u64,
    falls: u64,
}

impl Trend {
    fn after(self, stamp: Duration) -> Self {
        Self {
            last: Some(stamp),
            steps: self.steps + u64::from(self.last.is_some()),
            falls: self.falls + u64::from(self.last.is_some_and(|last| stamp < last)),
        }
    }

    /// A rare fall is two frames out of order, or a second trace after the first.
    fn keeps_falling(self) -> bool {
        self.falls * 6 > self.steps
    }
}

impl Clock {
    fn time(
        &mut self,
        stamp: Option<&str>,
        ahead: impl Iterator<Item = String>,
    ) -> Result<Duration, InvalidRecord> {
        let Some(stamp) = stamp else {
            return Ok(self.now);
        };
        self.now = match short_stamp(stamp) {
            Some(time) => self.after_short(time, ahead),
            None => fields::seconds(stamp).or(date(stamp)).ok_or(BAD_TIME)?,
        };
        Ok(self.now)
    }

    fn after_short(&mut self, stamp: Duration, ahead: impl Iterator<Item = String>) -> Duration {
        if self.trend.last.is_none() {
            let stamps = ahead.filter_map(|line| short_stamp(split_stamp(&line).0?));
            self.trend = stamps.fold(self.trend.after(stamp), Trend::after);
            // Those lines count again when they come.
            self.trend.last = None;
        }
        self.trend = self.trend.after(stamp);
        self.is_delta |= self.trend.keeps_falling();
        self.sum = self.sum.saturating_add(stamp);
        if self.is_delta { self.sum } else { stamp }
    }
}

/// Seconds that do not count from 1970, which have ten digits.
fn short_stamp(stamp: &str) -> Option<Duration> {
    fields::seconds(stamp).filter(|_| stamp.find('.').is_some_and(|digits| digits < 10))
}

/// `2024-05-23 11:32:15.427178` as the time since 1970. The log does not tell its time zone.
fn date(stamp: &str) -> Option<Duration> {
    let (date, time) = stamp.split_once(' ')?;
    let parts: Option<Vec<_>> = date
        .split('-')
        .map(|part| fields::number(part, 10))
        .collect();
    let [year @ 1970..=9999, month @ 1..=12, day @ 1..=31] = *parts?.as_slice() else {
        return None;
    };
    // With years that begin in March, a leap day is the last of its year.
    let (year, month) = (year - u32::from(month < 3), (month + 9) % 12);
    let days = year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day;
    let since_1970 = Duration::from_secs(u64::from(days - 719_469) * 86_400);
    since_1970.checked_add(fields::time_of_day(time)?)
}
