//! The fields that all formats have: numbers, times, identifiers and data.

use std::time::Duration;

use canopen_runtime::protocol::InvalidFrame;
use canopen_runtime::protocol::candump::InvalidRecord;
use canopen_runtime::{CanId, Frame};

/// A frame of a log.
pub struct Seen {
    pub time: Duration,
    pub interface: String,
    pub frame: Frame,
}

/// What a line holds; `None` for a heading, or for what is not about the bus.
pub type Read = Result<Option<Seen>, InvalidRecord>;

/// The name of a bus that the log does not name.
pub const ONLY_BUS: &str = "1";

pub const BAD_TIME: InvalidRecord =
    InvalidRecord::Form("the time is not a number that can be read");
pub const BAD_DATA: InvalidRecord =
    InvalidRecord::Form("the data must be as many whole bytes as the stated length, and at most 8");
pub const NOT_CLASSIC: InvalidRecord = InvalidRecord::Frame(InvalidFrame::NotClassic);
pub const ERROR_FRAME: InvalidRecord = InvalidRecord::Event("an error frame");
pub const STATUS: InvalidRecord = InvalidRecord::Event("the controller reports its error state");

/// Digits alone, without a sign.
pub fn number(text: &str, radix: u32) -> Option<u32> {
    let is_plain = text.chars().all(|c| c.is_digit(radix));
    u32::from_str_radix(text, radix).ok().filter(|_| is_plain)
}

pub fn is_decimal(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Seconds, with a decimal point or comma.
pub fn seconds(text: &str) -> Option<Duration> {
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, "0"));
    if !is_decimal(whole) || !is_decimal(fraction) {
        return None;
    }
    let digits = fraction.bytes().chain(std::iter::repeat(b'0')).take(9);
    let nanos = digits.fold(0, |nanos, digit| nanos * 10 + u32::from(digit - b'0'));
    Some(Duration::new(whole.parse().ok()?, nanos))
}

/// `HH:MM:SS.fff`.
pub fn time_of_day(text: &str) -> Option<Duration> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, rest) = rest.split_once(':')?;
    let minutes = u64::from(number(hours, 10)?) * 60 + u64::from(number(minutes, 10)?);
    seconds(rest)?.checked_add(Duration::from_secs(minutes * 60))
}

pub fn id(text: &str, radix: u32, is_extended: bool) -> Result<CanId, InvalidRecord> {
    let id = number(text, radix).and_then(|id| match is_extended {
        true => CanId::extended(id),
        false => CanId::standard(id.try_into().ok()?),
    });
    id.ok_or(InvalidRecord::Form(
        "the identifier must be a number up to 7FFh, or up to 1FFFFFFFh in an extended frame",
    ))
}

/// A byte. In hex and binary it has all its digits, so a line that is cut short gives none.
pub fn byte(text: &str, radix: u32) -> Option<u8> {
    let is_whole = matches!((radix, text.len()), (16, 2) | (2, 8) | (10, 1..=3));
    number(text, radix).filter(|_| is_whole)?.try_into().ok()
}

/// The frame with the first `length` of `words`, and the words after them, which are no data.
pub fn data_frame<'a, 'b>(
    id: CanId,
    length: usize,
    words: &'a [&'b str],
    radix: u32,
) -> Result<(Frame, &'a [&'b str]), InvalidRecord> {
    let (data, rest) = words.split_at_checked(length).ok_or(BAD_DATA)?;
    let data: Option<Vec<u8>> = data.iter().map(|word| byte(word, radix)).collect();
    let has_more = rest.first().is_some_and(|word| byte(word, radix).is_some());
    let frame = data.and_then(|data| Frame::new(id, &data));
    Ok((frame.filter(|_| !has_more).ok_or(BAD_DATA)?, rest))
}

pub fn remote_frame(id: CanId, length: usize) -> Result<Frame, InvalidRecord> {
    let frame = u8::try_from(length).map(|dlc| Frame::remote(id, dlc));
    frame.ok().flatten().ok_or(BAD_DATA)
}

/// The bytes of a classic frame with the length code `text`. From 9 to 15 they are 8.
pub fn length(text: &str, radix: u32) -> Result<usize, InvalidRecord> {
    let code = number(text, radix).filter(|&code| code < 16);
    Ok(code.ok_or(BAD_DATA)?.min(8) as usize)
}

pub fn is_direction(word: &str) -> bool {
    word.eq_ignore_ascii_case("rx") || word.eq_ignore_ascii_case("tx")
}
