//! Warnings for values that are valid as they stand, but were likely meant otherwise.

use std::{cell::RefCell, collections::BTreeMap};

use crate::yaml::problem::{Kind, MAX_PROBLEMS, Problem, Span};

/// The names by which a type tells the decoder what its text is.
pub(super) const ADDRESS: &str = "$address";
pub(super) const EMERGENCY_CODE: &str = "$code";

/// The warnings about one file, one for each place.
#[derive(Default)]
pub(super) struct Doubts(RefCell<BTreeMap<Span, Problem>>);

impl Doubts {
    fn add(&self, kind: Kind, span: Span, doubt: Option<(String, String)>) {
        let mut all = self.0.borrow_mut();
        if let Some((message, help)) = doubt.filter(|_| all.len() < MAX_PROBLEMS) {
            all.insert(span, Problem::new(kind, span, message).help(help));
        }
    }

    /// Looks at a scalar without quotes, which `after` follows in the file.
    pub fn check_plain(&self, text: &str, after: &str, span: Span) {
        let doubt = typeset_quotes(text).or_else(|| cut_at_number(text, after));
        self.add(Kind::DoubtfulText, span, doubt);
    }

    /// Looks at a scalar that is read as the type called `name`.
    pub fn check_typed(&self, name: &str, text: &str, span: Span) {
        let doubt = match name {
            ADDRESS => decimal_sub_index(text),
            EMERGENCY_CODE => decimal_code(text),
            _ => None,
        };
        self.add(Kind::DoubtfulNumber, span, doubt);
    }

    pub fn into_problems(self) -> Vec<Problem> {
        self.0.into_inner().into_values().collect()
    }
}

/// The number that `count` decimal digits are, and what they would be in hex, if that differs.
fn both_ways(digits: &str, count: usize) -> Option<(u16, u16)> {
    let is_bare = digits.len() == count && digits.bytes().all(|byte| byte.is_ascii_digit());
    let decimal = digits.parse().ok().filter(|_| is_bare)?;
    Some((decimal, u16::from_str_radix(digits, 16).ok()?)).filter(|&(_, hex)| hex != decimal)
}

/// `2000h:10` is entry 16 on the command line, and in most manuals.
fn decimal_sub_index(text: &str) -> Option<(String, String)> {
    let (index, subs) = text.split_once(':')?;
    let index = Some(index.trim()).filter(|index| index.ends_with(['h', 'H']))?;
    let (decimal, hex) = subs.split("..").find_map(|sub| both_ways(sub.trim(), 2))?;
    Some((
        format!("the sub-index {decimal} in `{text}` is read as decimal"),
        format!(
            "write `{index}:{decimal:02X}h` for entry {decimal}, or `{index}:{hex:02X}h` for entry {hex}"
        ),
    ))
}

/// Manuals print emergency codes as four hex digits, often unmarked.
fn decimal_code(text: &str) -> Option<(String, String)> {
    let (decimal, hex) = both_ways(text.trim(), 4)?;
    Some((
        format!("the emergency code `{text}` is read as decimal, which is {decimal:04X}h"),
        format!("write `0x{hex:04X}` if it is hex, and `0x{decimal:04X}` if not"),
    ))
}

/// A word processor's quotes are letters to YAML.
fn typeset_quotes(text: &str) -> Option<(String, String)> {
    let inner = text.strip_prefix(['“', '”', '„', '‘', '’', '‚', '«', '»'])?;
    let inner = inner.strip_suffix(['”', '“', '’', '‘', '»', '«'])?;
    Some((
        format!("the quotes in `{text}` are typographic, and are part of the text"),
        format!("write `\"{inner}\"`"),
    ))
}

/// In `Input #1`, the number is a comment.
fn cut_at_number(text: &str, after: &str) -> Option<(String, String)> {
    let comment = after.strip_prefix(" #")?;
    let number = comment.split(|c: char| !c.is_ascii_digit()).next()?;
    let is_words = text.starts_with(char::is_alphabetic) && text.ends_with(char::is_alphabetic);
    (is_words && !number.is_empty()).then(|| {
        (
            format!("`#{number}` starts a comment, so the text is only `{text}`"),
            "quote the whole text, or put a space after the `#` of a comment".into(),
        )
    })
}
