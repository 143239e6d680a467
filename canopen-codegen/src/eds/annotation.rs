//! What editors add to an entry beyond CiA 306: its description and its unit.

use canopen_core::parse::Dialect;

use super::ini::{IniFile, Section};
use crate::{
    input::literal,
    model::{DataType, Entry, Unit, Value},
};

/// What editors write for "no unit".
const NO_UNIT: [&str; 6] = ["-", "--", "none", "n/a", "na", "1"];

impl IniFile<'_> {
    /// The `Description`, or else the lines that start with `;;` among the keys or right after them.
    pub(super) fn description(&self, section: &Section) -> Option<String> {
        let stated = section.text("Description");
        if stated.is_some() || !self.has_remarks || section.header.is_empty() {
            return stated;
        }
        let lines = self.source.lines(section.body.start..usize::MAX);
        let remarks: Vec<_> = lines
            .map(|(start, line)| (start, line.trim()))
            .take_while(|(start, line)| *start < section.body.end || line.starts_with(';'))
            .filter_map(|(_, line)| Some(line.strip_prefix(";;")?.trim()))
            .filter(|remark| is_prose(remark))
            .collect();
        (!remarks.is_empty()).then(|| remarks.join("\n"))
    }

    /// What one count of `entry` is, by `Factor` and `Unit`. A unit without its factor would give
    /// wrong amounts, so both go if that cannot be read.
    pub(super) fn unit(&mut self, entry: &Entry, section: &Section) -> Option<Unit> {
        if !entry.data_type.is_integer() && !entry.data_type.is_real() {
            return None;
        }
        let symbol = section
            .get("Unit")
            .map(|key| literal::uncommented(&key.value));
        let is_unit = |text: &&str| !NO_UNIT.iter().any(|none| none.eq_ignore_ascii_case(text));
        let symbol = symbol.filter(is_unit).unwrap_or_default();
        let key = section.get("Factor");
        let Some(scale) = key.map_or(Some(1.0), |key| factor(&key.value)) else {
            let key = key?;
            let message =
                format_args!("`{}` is no valid `Factor`; the unit is left out", key.value);
            let place = (self.source, &key.span);
            self.reading
                .warn_about(entry.address, "bad-value", place, message);
            return None;
        };
        let unit = step(symbol);
        if let Some(key) = key.filter(|_| unit.is_some() && scale != 1.0) {
            let message = format_args!(
                "`Factor` and the `Unit` `{symbol}` both hold a factor; the unit is left out"
            );
            let place = (self.source, &key.span);
            self.reading
                .warn_about(entry.address, "bad-value", place, message);
            return None;
        }
        let unit = unit.unwrap_or_else(|| Unit::new(symbol, scale));
        (unit != Unit::new("", 1.0)).then_some(unit)
    }
}

/// Whether a remark is neither a rule, such as `;;;;`, nor a tool's own `Key=value`.
fn is_prose(remark: &str) -> bool {
    let is_key = |name: &str| {
        name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    remark.contains(char::is_alphanumeric)
        && !remark.starts_with([';', '['])
        && !remark.split_once('=').is_some_and(|(name, _)| is_key(name))
}

/// A number such as `0.1` or `1/256`, other than 0.
fn factor(text: &str) -> Option<f64> {
    // A factor is a real number, so a leading zero does not make it octal.
    let whole = |text: &str| text.trim().parse().ok().or(literal::number::<i64>(text));
    let real = |text: &str| match whole(text) {
        Some(whole) => Some(whole as f64),
        None => match literal::value(text, DataType::F64, Dialect::Eds)
            .ok()?
            .value
        {
            Value::Real(real) => Some(real),
            _ => None,
        },
    };
    let text = literal::uncommented(text);
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    Some(real(above)? / real(below)?).filter(|scale| scale.is_normal())
}

/// A unit that holds its factor, such as `0.1 V` or `0.01A per unit`. `1/min` is none.
fn step(text: &str) -> Option<Unit> {
    let symbol = text.trim_start_matches(|c: char| c.is_ascii_digit() || ".,/".contains(c));
    let number = text.strip_suffix(symbol).filter(|it| !it.ends_with('/'))?;
    let per = [" per unit", " per bit", " per count", "/bit"].iter();
    let bare = per.filter_map(|per| symbol.strip_suffix(per)).next();
    let symbol = bare.unwrap_or(symbol).trim();
    let is_word = symbol.starts_with(|c: char| c.is_alphabetic() || "°%‰".contains(c));
    let is_plain = is_word
        && !symbol
            .trim_end_matches(['2', '3'])
            .contains(|c: char| c.is_ascii_digit() || "=-+".contains(c));
    Some(Unit::new(symbol, factor(number).filter(|_| is_plain)?))
}
