//! Whole numbers. Every dialect has a sign, `0x1F` and `1Fh`.

/// How a number is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Also `0b101`, `0o17` and `1_000`.
    Yaml,
    /// As YAML, but it starts with a digit, since `each` may be the name of a value.
    CommandLine,
    /// As CiA 306 has it, with a leading zero for octal. Vendors add `0b101`, `5.0`, C's suffixes
    /// and `0000 0080h`.
    Eds,
    /// As an EDS, but a leading zero means nothing.
    Xdd,
    /// Hex even where it is not marked, as in the name of an EDS's section.
    Hex,
}

/// A number, and how it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Integer {
    /// The number.
    pub value: i128,
    /// The base of its digits.
    pub radix: u32,
    /// Whether a leading zero called for octal, but an 8 or 9 made it decimal.
    pub is_false_octal: bool,
}

/// Why a text gives no number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IntegerError {
    /// It is no number in the dialect.
    Malformed,
    /// It is one, beyond an `i128`.
    TooLarge,
}

/// The number in `text`, if it is one that `T` holds.
///
/// ```
/// use canopen_core::parse::{Dialect, integer};
///
/// assert_eq!(integer("010", Dialect::Eds), Some(8));
/// assert_eq!(integer("010", Dialect::Yaml), Some(10));
/// assert_eq!(integer("010", Dialect::Hex), Some(16));
/// assert_eq!(integer::<u8>("0x100", Dialect::Yaml), None);
/// ```
pub fn integer<T: TryFrom<i128>>(text: &str, dialect: Dialect) -> Option<T> {
    Integer::parse(text, dialect).ok()?.value.try_into().ok()
}

impl Integer {
    /// Reads `text`, which may have blanks around it.
    pub fn parse(text: &str, dialect: Dialect) -> Result<Self, IntegerError> {
        let text = text.trim();
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let digits = match dialect {
            Dialect::CommandLine if !unsigned.starts_with(|c: char| c.is_ascii_digit()) => None,
            Dialect::Yaml | Dialect::CommandLine => Digits::typed(unsigned),
            Dialect::Eds | Dialect::Xdd => Digits::of_vendor(unsigned, dialect == Dialect::Eds),
            Dialect::Hex => Some(Digits::new(marked_hex(unsigned).unwrap_or(unsigned), 16)),
        };
        let digits = digits.ok_or(IntegerError::Malformed)?;
        let size = digits.magnitude()?;
        Ok(Self {
            value: if text.starts_with('-') { -size } else { size },
            radix: digits.radix,
            is_false_octal: digits.is_false_octal,
        })
    }
}

/// The digits of `0x1F` or `1Fh`.
pub(super) fn marked_hex(text: &str) -> Option<&str> {
    after_prefix(text, b'x').or_else(|| text.strip_suffix(['h', 'H']))
}

/// What follows `0` and `letter`, in either case.
fn after_prefix(text: &str, letter: u8) -> Option<&str> {
    match text.as_bytes() {
        [b'0', found, ..] if found.to_ascii_lowercase() == letter => text.get(2..),
        _ => None,
    }
}

/// A number without its sign and marks.
struct Digits<'a> {
    text: &'a str,
    radix: u32,
    /// What may stand between the digits.
    separator: Option<u8>,
    is_false_octal: bool,
}

impl<'a> Digits<'a> {
    fn new(text: &'a str, radix: u32) -> Self {
        Self {
            text,
            radix,
            separator: None,
            is_false_octal: false,
        }
    }

    fn typed(text: &'a str) -> Option<Self> {
        let digits = (marked_hex(text).map(|digits| Self::new(digits, 16)))
            .or(after_prefix(text, b'o').map(|digits| Self::new(digits, 8)))
            .or(after_prefix(text, b'b').map(|digits| Self::new(digits, 2)))
            .unwrap_or(Self::new(text, 10));
        (!text.starts_with('_')).then_some(Self {
            separator: Some(b'_'),
            ..digits
        })
    }

    fn of_vendor(text: &'a str, has_octal: bool) -> Option<Self> {
        // C's suffixes, as in `0xFFULL`.
        let text = text.trim_end_matches(['u', 'U', 'l', 'L']);
        Some(if let Some(digits) = after_prefix(text, b'x') {
            Self::new(digits, 16)
        } else if let Some(digits) = text.strip_suffix(['h', 'H']) {
            // Manuals print `0000 0080h`, but `24 h` and `10 Ah` are quantities.
            let grouped = digits.split(' ').skip(1).all(|group| group.len() == 4);
            grouped.then_some(Self {
                separator: Some(b' '),
                ..Self::new(digits, 16)
            })?
        } else if let Some(digits) = text.strip_prefix("0b") {
            // Not `0B10`, which is more likely hex that lost its mark.
            Self::new(digits, 2)
        } else if let Some((whole, "0" | "00" | "000000")) = text.split_once('.') {
            // Not `1.000`, which may be a thousand.
            Self::new(whole, 10)
        } else if !has_octal || !text.starts_with('0') {
            Self::new(text, 10)
        } else if text.contains(['8', '9']) {
            Self {
                is_false_octal: true,
                ..Self::new(text, 10)
            }
        } else {
            Self::new(text, 8)
        })
    }

    fn magnitude(&self) -> Result<i128, IntegerError> {
        let mut number: Option<u128> = None;
        for byte in self.text.bytes().filter(|&b| Some(b) != self.separator) {
            let digit = char::from(byte).to_digit(self.radix);
            let digit = digit.ok_or(IntegerError::Malformed)?;
            let shifted = number.unwrap_or(0).saturating_mul(self.radix.into());
            number = Some(shifted.saturating_add(digit.into()));
        }
        let number = number.ok_or(IntegerError::Malformed)?;
        number.try_into().map_err(|_| IntegerError::TooLarge)
    }
}
