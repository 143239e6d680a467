//! Times, ids and words, as a machine file spells them. An error's second line is its help.

use std::time::Duration;

use canopen_core::parse::Quantity;

use crate::commissioning::value_text::quantity::{factor, two_readings};
use crate::yaml::syntax::integer;

/// The longest time. An hour in microseconds fits the 32 bits of 1006h.
const LONGEST: Duration = Duration::from_secs(3600);

/// A time in whole microseconds, which may be 0.
pub(super) fn time_or_zero(text: &str) -> Result<Duration, String> {
    let no_time = || format!("`{text}` is not a time\ngive a number and us, ms or s, as in `5ms`");
    let given = Quantity::parse(text.trim()).ok_or_else(no_time)?;
    if given.amount == 0.0 && given.unit.is_empty() {
        return Ok(Duration::ZERO);
    }
    let step = factor(given.unit, "us").ok_or_else(no_time)?;
    if given.may_be_grouped() && step < 1e6 && (given.amount * 1000.0).round() % 10.0 == 0.0 {
        return Err(format!("`{text}` {}", two_readings(given)));
    }
    let micros = given.amount * step;
    if !(0.0..=LONGEST.as_micros() as f64).contains(&micros) {
        return Err(format!("`{text}` is out of range: a time is 0 to 3600 s"));
    }
    if (micros - micros.round()).abs() > 1e-5 {
        return Err(format!("`{text}` is not a whole number of microseconds"));
    }
    Ok(Duration::from_micros(micros.round() as u64))
}

/// A time above 0.
pub(super) fn time(text: &str) -> Result<Duration, String> {
    match time_or_zero(text)? {
        Duration::ZERO => Err("this time must be above 0".into()),
        time => Ok(time),
    }
}

/// A time that a node keeps as milliseconds in 16 bits.
pub(super) fn millis_or_zero(text: &str) -> Result<Duration, String> {
    let time = time_or_zero(text)?;
    match time.subsec_micros().is_multiple_of(1000) && time.as_millis() <= u16::MAX.into() {
        true => Ok(time),
        false => Err(format!(
            "`{text}` is not a whole number of milliseconds up to 65535"
        )),
    }
}

/// The same, above 0.
pub(super) fn millis(text: &str) -> Result<Duration, String> {
    time(text).and(millis_or_zero(text))
}

/// The same, or `none`.
pub(super) fn millis_or_none(text: &str) -> Result<Option<Duration>, String> {
    match text {
        "none" => Ok(None),
        _ => millis(text).map(Some).map_err(|why| {
            let why = why.lines().next().unwrap_or_default();
            format!("{why}\ngive a time such as `100ms`, or `none`")
        }),
    }
}

pub(super) fn node_id(text: &str) -> Result<u8, String> {
    let id = integer(text).and_then(|id| u8::try_from(id).ok());
    id.filter(|id| (1..=127).contains(id))
        .ok_or_else(|| format!("a node id is 1 to 127, not `{text}`"))
}

/// A part of an identity, or `any`.
pub(super) fn number_or_any(text: &str) -> Result<Option<u32>, String> {
    match integer(text).and_then(|number| u32::try_from(number).ok()) {
        None if text != "any" => Err(format!(
            "expected a number of 32 bits or `any`, found `{text}`"
        )),
        number => Ok(number),
    }
}

/// A number above 0 with `unit` after it. If `may_be_bare`, the unit may be left out.
pub(super) fn above_zero(text: &str, unit: &str, may_be_bare: bool) -> Result<f64, String> {
    let given = Quantity::parse(text.trim());
    let given = given.filter(|given| given.unit == unit || may_be_bare && given.unit.is_empty());
    (given.map(|given| given.amount))
        .filter(|amount| amount.is_normal() && *amount > 0.0)
        .ok_or_else(|| format!("expected a number above 0 such as `10{unit}`, found `{text}`"))
}

/// `word`, where the only other choice is keys and values.
pub(super) fn word_or_map(text: &str, word: &str) -> Result<(), String> {
    match text == word {
        true => Ok(()),
        false => Err(format!(
            "expected `{word}` or keys and values, found `{text}`"
        )),
    }
}
