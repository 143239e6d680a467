//! Addresses: `0x6040`, `6040h`, `0x1018:2` and `6410h:0C`.

use super::integer::{Dialect, integer, marked_hex};
use crate::Address;

/// How an address is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AddressDialect {
    /// A sub-index is decimal wherever it can be, so `2000h:10` is entry 10. Stored files
    /// depend on that.
    Yaml,
    /// Two digits after an index in the form `…h` are hex, so `2000h:10` is entry 16.
    /// A `.` may stand for the `:`, and the name of an EDS's section is read too.
    CommandLine,
    /// `1018sub2`, with both parts in hex.
    EdsSection,
}

/// The address in `text`. Without a sub-index it is that of sub-index 0.
///
/// ```
/// use canopen_core::Address;
/// use canopen_core::parse::{AddressDialect, address};
///
/// assert_eq!(address("2000h:10", AddressDialect::Yaml), Some(Address::new(0x2000, 10)));
/// assert_eq!(address("2000h:10", AddressDialect::CommandLine), Some(Address::new(0x2000, 16)));
/// ```
pub fn address(text: &str, dialect: AddressDialect) -> Option<Address> {
    let text = text.trim();
    let (parts, dialect) = match (dialect, split_at_sub(text)) {
        (AddressDialect::EdsSection, parts) => (parts, dialect),
        // `facesub1` is a name.
        (AddressDialect::CommandLine, Some(parts @ (object, _)))
            if object.len() >= 4 && object.starts_with(|c: char| c.is_ascii_digit()) =>
        {
            (Some(parts), AddressDialect::EdsSection)
        }
        (AddressDialect::CommandLine, _) => (text.split_once([':', '.']), dialect),
        (AddressDialect::Yaml, _) => (text.split_once(':'), dialect),
    };
    let (object, sub) = parts.unwrap_or((text, "0"));
    Some(Address::new(
        index(object, dialect)?,
        sub_index(sub, object, dialect)?,
    ))
}

/// An index. Outside an EDS it must be marked as hex.
pub fn index(text: &str, dialect: AddressDialect) -> Option<u16> {
    let text = text.trim();
    match dialect {
        AddressDialect::Yaml => marked_hex(text).and(integer(text, Dialect::Yaml)),
        AddressDialect::CommandLine => {
            let digits = marked_hex(text).filter(|digits| is_hex(digits))?;
            // `ach` is a word, not 0ACh.
            integer(text, Dialect::Hex).filter(|_| digits.len() == 4 || !is_suffixed(text))
        }
        AddressDialect::EdsSection => integer(text, Dialect::Hex),
    }
}

/// The sub-index `text`, which follows the index `object`.
pub fn sub_index(text: &str, object: &str, dialect: AddressDialect) -> Option<u8> {
    let text = text.trim();
    let is_as_printed = is_suffixed(object.trim()) && text.len() == 2 && is_hex(text);
    let as_printed = integer(text, Dialect::Hex).filter(|_| is_as_printed);
    match dialect {
        AddressDialect::Yaml => integer(text, Dialect::Yaml).or(as_printed),
        AddressDialect::CommandLine => as_printed
            .or_else(|| integer(text, Dialect::Yaml))
            .filter(|_| !text.starts_with(['+', '-'])),
        AddressDialect::EdsSection => integer(text, Dialect::Hex),
    }
}

fn split_at_sub(text: &str) -> Option<(&str, &str)> {
    let mut windows = text.as_bytes().windows(3);
    let at = windows.position(|three| three.eq_ignore_ascii_case(b"sub"))?;
    Some((text.get(..at)?, text.get(at + 3..)?))
}

fn is_hex(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

fn is_suffixed(index: &str) -> bool {
    index.ends_with(['h', 'H'])
}
