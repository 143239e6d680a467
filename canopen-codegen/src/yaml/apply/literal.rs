//! Reads a value by the type of its entry.

use crate::{
    model::{DataType, Entry, Value},
    yaml::{
        problem::{Kind, Problem, Span},
        syntax::integer,
    },
};

/// The value that `text` spells, whether or not it is in the type's range.
pub(super) fn read(text: &str, data_type: DataType, span: Span) -> Result<Value, Problem> {
    let (value, expected) = match data_type {
        DataType::String | DataType::Unicode => return Ok(Value::Text(text.into())),
        DataType::Octets | DataType::Domain => (bytes(text), "pairs of hex digits such as `01 FF`"),
        DataType::F32 | DataType::F64 => (real(text), "a decimal number"),
        _ => (whole(text), "a whole number"),
    };
    value.ok_or_else(|| {
        let message = format!("type {data_type} takes {expected}, not `{text}`");
        let in_units = data_type.is_integer() && text.parse::<f64>().is_ok();
        let help = match text.starts_with(['\u{2212}', '\u{2013}']) {
            true => Some("write the minus as `-`"),
            false => in_units.then_some("values are in counts, as on the wire, before `scale`"),
        };
        let help = help.map(String::from);
        Problem::new(Kind::Value, span, message).maybe_help(help)
    })
}

fn whole(text: &str) -> Option<Value> {
    let text = text.to_ascii_lowercase();
    let Some((before, after)) = text.split_once("$nodeid") else {
        let truth = ["false", "true"].iter().position(|word| *word == text);
        return truth
            .map(|n| n as i128)
            .or(integer(&text))
            .map(Value::Integer);
    };
    let offset = match (before.trim(), after.trim()) {
        ("", "") => 0,
        ("", after) if after.starts_with(['+', '-']) => integer(&after.replace(' ', ""))?,
        (before, "") => integer(before.strip_suffix('+')?)?,
        _ => return None,
    };
    Some(Value::NodeRelative(offset))
}

fn real(text: &str) -> Option<Value> {
    let number = match text.to_ascii_lowercase().as_str() {
        ".inf" | "+.inf" => f64::INFINITY,
        "-.inf" => f64::NEG_INFINITY,
        ".nan" => f64::NAN,
        // Hex could be the number or its bits, as in an EDS, so it is neither.
        other => other
            .trim()
            .replace('_', "")
            .parse()
            .ok()
            .filter(|real: &f64| real.is_finite())?,
    };
    Some(Value::Real(number))
}

fn bytes(text: &str) -> Option<Value> {
    let digits = text
        .strip_prefix("0x")
        .unwrap_or(text)
        .chars()
        .filter(|c| !c.is_whitespace());
    let digits: Vec<u32> = digits
        .map(|digit| digit.to_digit(16))
        .collect::<Option<_>>()?;
    let (pairs, []) = digits.as_chunks() else {
        return None;
    };
    Some(Value::Bytes(
        pairs
            .iter()
            .map(|[high, low]| (high << 4 | low) as u8)
            .collect(),
    ))
}

/// Whether the type holds the value; one that depends on the node id, on some node.
pub(super) fn fits(value: &Value, data_type: DataType) -> bool {
    [1, 127]
        .iter()
        .any(|&node| value.resolve(node).encode(data_type).is_some())
}

/// Why `value` is none of `entry`'s type.
pub(super) fn misfit(what: &str, value: &Value, entry: &Entry, span: Span) -> Problem {
    let (address, data_type) = (entry.address, entry.data_type);
    let message = format!("{what} {value} does not fit {address}, which is of type {data_type}");
    let help = data_type.range().map(|range| {
        let (low, high) = range.into_inner();
        let wrapped = value
            .as_integer()
            .and_then(|number| number.checked_sub(high - low + 1));
        match wrapped.filter(|wrapped| (low..0).contains(wrapped)) {
            Some(wrapped) => format!("as {data_type}, these bits are {wrapped}"),
            None => format!("{data_type} holds {low} to {high}"),
        }
    });
    Problem::new(Kind::Value, span, message).maybe_help(help)
}

/// Whether `a` is below `b` on every node.
pub(super) fn below(a: &Value, b: &Value) -> bool {
    [1, 127]
        .iter()
        .all(|&node| match (a.resolve(node), b.resolve(node)) {
            (Value::Integer(a), Value::Integer(b)) => a < b,
            (Value::Real(a), Value::Real(b)) => a < b,
            _ => false,
        })
}

/// Why `value` may not be written to `entry`, if its type or an enforced limit forbids it.
pub(super) fn check(what: &str, value: &Value, entry: &Entry, span: Span) -> Result<(), Problem> {
    if !fits(value, entry.data_type) {
        return Err(misfit(what, value, entry, span));
    }
    let low = entry
        .low
        .as_ref()
        .filter(|low| entry.low_enforced && below(value, low));
    let high = entry
        .high
        .as_ref()
        .filter(|high| entry.high_enforced && below(high, value));
    let passed = low.map(|low| ("below the minimum", low));
    match passed.or(high.map(|high| ("above the maximum", high))) {
        None => Ok(()),
        Some((side, limit)) => {
            let message = format!("{what} {value} is {side} {limit} of {}", entry.address);
            Err(Problem::new(Kind::OutOfLimits, span, message))
        }
    }
}
