//! From words to a value.

use std::{cmp::Ordering, fmt};

use crate::model::{BitField, DataType, EnumValue, StandardType, Value};
use crate::printable;
use canopen_core::parse::{Dialect, Integer, IntegerError, Quantity};

use super::quantity;
use super::vocabulary::{MODE_ABBREVIATIONS, mask};
use super::{Vocabulary, Words};
use crate::commissioning::spelling::{fold, nearest};

/// Why text is not a value for an entry. A second line, if any, says what would be.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseError {
    /// It is no value of the entry's type.
    Invalid(String),
    /// The type holds it, but the description's limits forbid it.
    OutOfRange(String),
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Invalid(message) | Self::OutOfRange(message)) = self;
        f.write_str(message)
    }
}

impl std::error::Error for ParseError {}

type Parsed<T = Value> = Result<T, ParseError>;

fn invalid<T>(text: &str, why: impl fmt::Display) -> Parsed<T> {
    Err(ParseError::Invalid(format!("`{}` {why}", printable(text))))
}

impl Words<'_> {
    /// The value that `text` stands for, within the entry's limits.
    ///
    /// It may be a count (`-5`, `0x1F`, `1Fh`, `0b101`), a number with a unit (`2.5 mm`), an enum's
    /// name, flags (`home | filter=long`), text, or bytes in hex, as the entry's type allows.
    ///
    /// # Errors
    /// If it is none of those, or out of range.
    pub fn parse(&self, text: &str) -> Result<Value, ParseError> {
        let value = self.parse_unlimited(text)?;
        self.check(&value).map(|()| value)
    }

    /// As [`parse`](Self::parse), for any value that the entry's type holds.
    ///
    /// # Errors
    /// If `text` is no such value.
    pub fn parse_unlimited(&self, text: &str) -> Result<Value, ParseError> {
        let data_type = self.entry.data_type;
        let value = match data_type {
            DataType::String | DataType::Unicode => return Ok(Value::Text(text.into())),
            DataType::Octets | DataType::Domain => return bytes(text),
            DataType::F32 | DataType::F64 => Value::Real(self.counts(text.trim())?.0),
            _ => Value::Integer(self.integer(text.trim())?),
        };
        match value.encode(data_type) {
            Some(_) => Ok(value),
            None => invalid(text, format!("is out of range: {}", self.range())),
        }
    }

    /// Holds `value` against the limits and the allowed values that the description gives.
    ///
    /// # Errors
    /// If it is outside them. The error names the range.
    pub fn check(&self, value: &Value) -> Result<(), ParseError> {
        let (low, high) = self.limits();
        let beyond = |limit: Option<&Value>, side| {
            limit.is_some_and(|limit| self.order(value, limit) == Some(side))
        };
        if beyond(low, Ordering::Less) || beyond(high, Ordering::Greater) {
            let message = format!("{} is out of range: {}", self.show(value), self.range());
            return Err(ParseError::OutOfRange(message));
        }
        if !self.entry.allows(value) {
            let (value, allowed) = (self.show(value), self.entry.allowed_text());
            let message = format!("{value} is not allowed: the entry takes {allowed}");
            return Err(ParseError::OutOfRange(message));
        }
        Ok(())
    }

    /// As [`check`](Self::check), where YAML states the limits. A vendor's are only advice.
    #[doc(hidden)]
    pub fn check_enforced(&self, value: &Value) -> Result<(), ParseError> {
        let entry = &*self.entry;
        match entry.low_enforced || entry.high_enforced || !entry.allowed.is_empty() {
            true => self.check(value),
            false => Ok(()),
        }
    }

    fn order(&self, a: &Value, b: &Value) -> Option<Ordering> {
        if let (Value::Integer(a), Value::Integer(b)) = (a, b) {
            return Some(a.cmp(b));
        }
        // An f32 limit of 0.1 must admit the f32 that is nearest to 0.1.
        let data_type = self.entry.data_type;
        let on_wire = |value: &Value| Value::decode(&value.encode(data_type)?, data_type);
        match (on_wire(a)?, on_wire(b)?) {
            (Value::Real(a), Value::Real(b)) => a.partial_cmp(&b),
            _ => None,
        }
    }

    fn limits(&self) -> (Option<&Value>, Option<&Value>) {
        let entry = &*self.entry;
        let fixed = |limit: &&Value| !matches!(limit, Value::NodeRelative(_));
        let low = entry.low.as_ref().filter(fixed);
        let high = entry.high.as_ref().filter(fixed);
        // Vendors' files say "no limits" with two zeros, or with the two the wrong way round.
        let order = low.zip(high).and_then(|(low, high)| self.order(low, high));
        let void = order.is_some_and(Ordering::is_ge);
        (
            low.filter(|_| entry.low_enforced || !void),
            high.filter(|_| entry.high_enforced || !void),
        )
    }

    fn range(&self) -> String {
        let data_type = self.entry.data_type;
        let (low, high) = self.limits();
        let ends = data_type.range().map(|range| range.into_inner());
        let (least, most) = ends
            .map(|(a, b)| (Value::Integer(a), Value::Integer(b)))
            .unzip();
        let shown = |limit: Option<&Value>| match (limit?, &self.vocabulary) {
            (limit, Vocabulary::Bits(_)) => Some(limit.to_string()),
            (limit, _) => Some(self.show(limit)),
        };
        match (shown(low.or(least.as_ref())), shown(high.or(most.as_ref()))) {
            (Some(low), Some(high)) => format!("the range is {low} to {high}"),
            (Some(low), None) => format!("the least is {low}"),
            (None, Some(high)) => format!("the most is {high}"),
            (None, None) => format!("{data_type} cannot hold it"),
        }
    }

    fn integer(&self, text: &str) -> Parsed<i128> {
        if let Some(number) = whole_number(text) {
            // Hex has no case, so `10H` may be meant as hours too.
            let is_unit = |given: &Quantity<'_>| {
                let cases = [given.unit.to_lowercase(), given.unit.to_uppercase()];
                self.is_own_unit(given.unit) || cases.iter().any(|unit| self.is_own_unit(unit))
            };
            if let Some(given) = Quantity::parse(text).filter(is_unit) {
                let (amount, unit) = (given.amount, given.unit);
                let readings = format!("write `{amount} {unit}` with a space, or {number:#X}");
                return invalid(text, format!("may be in {unit} or in hex: {readings}"));
            }
            let is_pattern = text.starts_with("0x") || text.starts_with("0b");
            return Ok(match self.vocabulary {
                Vocabulary::Bits(_) if is_pattern => self.signed(number),
                _ => number,
            });
        }
        let values = match &self.vocabulary {
            Vocabulary::Bits(fields) => return flags(fields, text).map(|w| self.signed(w.into())),
            Vocabulary::Enum(values) => values.as_slice(),
            Vocabulary::None => &[],
        };
        if let Some(number) = named(values, text).or_else(|| self.keyword(text)) {
            return Ok(number);
        }
        if !values.is_empty() && (self.entry.unit.is_none() || Quantity::parse(text).is_none()) {
            let names = values.iter().map(|value| value.name.as_str());
            return unknown(text, "values", names);
        }
        let (counts, slack) = self.counts(text)?;
        let whole = counts.round();
        if (counts - whole).abs() >= slack.max(1e-9 + counts.abs() * 1e-15) {
            let [below, above] = [counts.floor(), counts.ceil()]
                .map(|count| self.show(&Value::Integer(count as i128)));
            return invalid(
                text,
                format!("lies between two steps: use {below} or {above}"),
            );
        }
        if (2_f64.powi(53)..=2_f64.powi(64)).contains(&whole.abs()) {
            return invalid(text, "is too large to convert exactly: give the bare count");
        }
        Ok(whole as i128)
    }

    /// Whether the entry's unit can be converted from `given`.
    fn is_own_unit(&self, given: &str) -> bool {
        let own = self.entry.unit.as_ref().filter(|_| !given.is_empty());
        own.is_some_and(|own| quantity::factor(given, &own.symbol).is_some())
    }

    /// Refuses `1.000` for an entry whose `step` is too large for its last digit to be a decimal.
    fn check_grouping(&self, text: &str, given: Quantity<'_>, step: f64) -> Parsed<()> {
        let is_padded = (given.amount * 1000.0).round() % 10.0 == 0.0;
        let is_idle =
            !self.entry.data_type.is_real() && step > 0.0011 && (is_padded || step >= 1.0);
        match given.may_be_grouped() && is_idle {
            true => invalid(text, quantity::two_readings(given)),
            false => Ok(()),
        }
    }

    /// A pattern of bits as the number that the entry's type has for it.
    fn signed(&self, pattern: i128) -> i128 {
        let data_type = self.entry.data_type;
        let span = 1_i128 << data_type.bits().unwrap_or(64);
        let negative = data_type.is_signed() && (span / 2..span).contains(&pattern);
        if negative { pattern - span } else { pattern }
    }

    fn keyword(&self, text: &str) -> Option<i128> {
        let keywords = match (self.entry.data_type, self.entry.address.index) {
            _ if self.entry.standard_type == Some(StandardType::Mode) => MODE_ABBREVIATIONS,
            (DataType::Bool, _) => &[(0, "false"), (1, "true"), (0, "off"), (1, "on")],
            (_, 0x1010) => &[(0x6576_6173, "save")],
            (_, 0x1011) => &[(0x6461_6F6C, "load")],
            _ => &[],
        };
        let mut keywords = keywords.iter();
        let found = keywords.find(|(_, word)| word.eq_ignore_ascii_case(text));
        found.map(|&(number, _)| number)
    }

    /// The counts that a number stands for, and by how many it may be rounded: no more than leaves
    /// the digits that were typed as they are.
    fn counts(&self, text: &str) -> Parsed<(f64, f64)> {
        let data_type = self.entry.data_type;
        let Some(given) = Quantity::parse(text) else {
            return invalid(text, format!("is not a number, which {data_type} needs"));
        };
        if given.unit.is_empty() {
            return match &self.entry.unit {
                // `2.0` on an entry in tenths was surely not meant as two counts.
                Some(unit) if unit.scale != 1.0 && !data_type.is_real() => {
                    let (scale, symbol) = (quantity::rounded(unit.scale, 4), &unit.symbol);
                    let why = format!("a bare number counts steps of {scale} {symbol}");
                    invalid(
                        text,
                        format!("needs its unit: {}", printable(why.trim_end())),
                    )
                }
                _ => (self.check_grouping(text, given, 1.0)).map(|()| (given.amount, 0.0)),
            };
        }
        if given.unit.starts_with(',') {
            return invalid(text, "has a comma: use a decimal point, and no separators");
        }
        let Some(unit) = self.entry.unit.as_ref().filter(|u| !u.symbol.is_empty()) else {
            return invalid(
                text,
                "is not a bare number, and the entry has no known unit",
            );
        };
        let Some(factor) = quantity::factor(given.unit, &unit.symbol) else {
            let symbol = printable(&unit.symbol);
            return invalid(
                text,
                format!("is not in the entry's unit, which is {symbol}"),
            );
        };
        self.check_grouping(text, given, (unit.scale / factor).abs())?;
        let counts = given.amount * factor / unit.scale;
        let slack = (10_f64.powf(given.last_digit) * factor / unit.scale / 2.0).abs();
        Ok((counts, slack.min(counts.abs() / 2.0)))
    }
}

/// An integer in decimal, hex or binary. One too large for any type saturates.
fn whole_number(text: &str) -> Option<i128> {
    match Integer::parse(text, Dialect::CommandLine) {
        Ok(number) => Some(number.value),
        Err(IntegerError::TooLarge) if text.starts_with('-') => Some(-i128::MAX),
        Err(IntegerError::TooLarge) => Some(i128::MAX),
        Err(IntegerError::Malformed) => None,
    }
}

fn bytes(text: &str) -> Parsed {
    let digits = text.trim().strip_prefix("0x").unwrap_or(text).chars();
    let nibbles: Option<Vec<u32>> = (digits.filter(|c| !" :".contains(*c)))
        .map(|c| c.to_digit(16))
        .collect();
    match nibbles.as_deref().map(<[u32]>::as_chunks) {
        Some((pairs, [])) => {
            let bytes = pairs.iter().map(|&[high, low]| (high << 4 | low) as u8);
            Ok(Value::Bytes(bytes.collect()))
        }
        _ => invalid(text, "is not bytes: give pairs of hex digits, such as 01AB"),
    }
}

fn named(values: &[EnumValue], text: &str) -> Option<i128> {
    let exact = values.iter().find(|value| value.name == text);
    // Folding drops signs and points, so `1.5` must not find the name `15`.
    let is_word = text.starts_with(char::is_alphabetic);
    let mut alike = values
        .iter()
        .filter(|v| is_word && fold(&v.name) == fold(text));
    let only = alike
        .next()
        .filter(|first| alike.all(|other| other.value == first.value));
    exact.or(only).map(|value| value.value)
}

fn unknown<'a, T>(text: &str, what: &str, names: impl Iterator<Item = &'a str>) -> Parsed<T> {
    let names: Vec<_> = names.collect();
    let near = nearest(&fold(text), &names, |name| [fold(name)]);
    let advice = match near.first() {
        Some(name) => format!("did you mean {name}?"),
        None => format!("use a number or {}", names.join(", ")),
    };
    invalid(
        text,
        format!("is none of the entry's {what}\n{}", printable(&advice)),
    )
}

fn flags(fields: &[BitField], text: &str) -> Parsed<u64> {
    let (mut word, mut given) = (0, 0);
    for part in text.split(['|', ',', '+']).map(str::trim) {
        let (name, held) = match part.split_once('=') {
            Some((name, held)) => (name.trim(), Some(held.trim())),
            None => (part, None),
        };
        let bit = name
            .strip_prefix("bit")
            .and_then(|bit| bit.trim().parse().ok());
        let by_number = bit
            .filter(|&bit| bit < 64)
            .map(|bit| BitField::new(bit, 1, name));
        let by_name = fields.iter().find(|field| fold(&field.name) == fold(name));
        let Some(field) = by_name.or(by_number.as_ref()) else {
            if name == "none" {
                continue;
            }
            return unknown(
                name,
                "flags",
                fields.iter().map(|field| field.name.as_str()),
            );
        };
        let most = mask(field).unbounded_shr(field.offset.into());
        let held = match held {
            None if field.width == 1 => Some(1),
            None => None,
            Some(held) => whole_number(held).or_else(|| named(&field.values, held)),
        };
        let Some(held) = held
            .and_then(|n| u64::try_from(n).ok())
            .filter(|&n| n <= most)
        else {
            let names = field.values.iter().map(|value| format!(", {}", value.name));
            let choices = format!("{name}=0 to {most}{}", names.collect::<String>());
            return invalid(
                part,
                format!("needs a value that fits: {}", printable(&choices)),
            );
        };
        if given & mask(field) != 0 {
            return invalid(text, format!("gives {} twice", printable(name)));
        }
        given |= mask(field);
        word |= held.unbounded_shl(field.offset.into());
    }
    Ok(word)
}
