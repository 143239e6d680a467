//! Values as vendors write them, in EDS and XDD files alike.

use std::borrow::Cow;

use canopen_core::parse::{self, Dialect, Integer};

use crate::model::{Access, DataType, Mappable, Value};

/// A value, and what had to be assumed to read it.
#[derive(Debug, PartialEq)]
pub(crate) struct Literal {
    pub value: Value,
    pub assumed: Option<&'static str>,
}

/// Why a text gives no value.
#[derive(Debug, PartialEq)]
pub(crate) enum Unreadable {
    Empty,
    Junk,
    OutOfRange,
}

/// A sum of numbers and at most one `$NODEID`.
struct Sum {
    number: i128,
    relative: bool,
    /// Whether it was written as a pattern of bits, which may be a two's complement.
    bits: bool,
    assumed: Option<&'static str>,
}

/// `text` up to a comment.
pub(crate) fn uncommented(text: &str) -> &str {
    let end = text.bytes().enumerate().position(|(at, byte)| {
        byte == b';' || (byte == b'#' && !is_within_number(text.split_at(at)))
    });
    let text = end.map_or(text, |end| text.split_at(end).0);
    let text = if text.contains('/') {
        text.split("//").next().unwrap_or(text)
    } else {
        text
    };
    unquoted(text.trim()).trim()
}

/// Whether the `#` that starts `rest` belongs to a number, as in a PLC's `16#FF`, an ESI file's
/// `#xFF` or a Windows program's `1.#INF`. Cut there, it would read as another number.
fn is_within_number((before, rest): (&str, &str)) -> bool {
    // Every such prefix is short, and a line full of `#` must not be searched again for each.
    let near = before.get(before.len().saturating_sub(16)..).unwrap_or("?");
    let term = near.rsplit(['+', '-']).next().unwrap_or(near);
    let next = rest.as_bytes().get(1).copied().unwrap_or_default();
    match term.trim_start() {
        "2" | "8" | "10" | "16" => next.is_ascii_hexdigit(),
        "" => next == b'x',
        term => term.ends_with('.') && next.is_ascii_uppercase(),
    }
}

/// `text` without the quotes that enclose the whole of it.
pub(crate) fn unquoted(text: &str) -> &str {
    let inner = text
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    inner
        .filter(|inner| !inner.contains('"') || inner.starts_with('"'))
        .unwrap_or(text)
}

/// A plain number, such as a count or a code.
pub(crate) fn number<T: TryFrom<i128>>(text: &str) -> Option<T> {
    let sum = sum(uncommented(text), Dialect::Eds).filter(|sum| !sum.relative)?;
    sum.number.try_into().ok()
}

/// A truth value.
pub(crate) fn flag(text: &str) -> Option<bool> {
    number::<u64>(text).map(|number| number != 0).or_else(|| {
        match uncommented(text).to_ascii_lowercase().as_str() {
            "true" | "yes" => Some(true),
            "false" | "no" => Some(false),
            _ => None,
        }
    })
}

/// An access type, in the words of CiA 306 or CiA 311.
pub(crate) fn access(text: &str) -> Option<Access> {
    Some(match uncommented(text).to_ascii_lowercase().as_str() {
        "ro" | "r" | "read" | "readonly" => Access::Ro,
        "wo" | "w" | "write" | "writeonly" => Access::Wo,
        "rw" | "r/w" | "readwrite" => Access::Rw,
        "rwr" | "readwriteinput" => Access::Rwr,
        "rww" | "readwriteoutput" => Access::Rww,
        "const" | "constant" => Access::Const,
        _ => return None,
    })
}

/// The PDOs that can carry an entry with this `access`, in the words of CiA 306 or CiA 311.
pub(crate) fn mappable(text: &str, access: Access) -> Option<Mappable> {
    let usual = Mappable::from_access(access);
    if let Some(mappable) = flag(text) {
        return Some(if mappable { usual } else { Mappable::No });
    }
    Some(match uncommented(text).to_ascii_lowercase().as_str() {
        "tpdo" | "txpdo" if access.is_readable() => Mappable::Tpdo,
        "rpdo" | "rxpdo" if access.is_writable() => Mappable::Rpdo,
        "tpdo" | "txpdo" | "rpdo" | "rxpdo" | "optional" | "default" => usual,
        _ => return None,
    })
}

/// A value of `data_type`. Text is taken as it is.
pub(crate) fn value(
    text: &str,
    data_type: DataType,
    dialect: Dialect,
) -> Result<Literal, Unreadable> {
    let exact = |value| Literal {
        value,
        assumed: None,
    };
    let bare = &*untypeset(uncommented(text));
    match data_type {
        DataType::String | DataType::Unicode => Ok(exact(Value::Text(text.into()))),
        _ if bare.is_empty() => Err(Unreadable::Empty),
        DataType::Octets | DataType::Domain => bytes(bare).map(exact),
        DataType::F32 | DataType::F64 => real(bare, data_type),
        DataType::Bool if bare.starts_with(char::is_alphabetic) => {
            let truth = flag(bare).ok_or(Unreadable::Junk)?;
            Ok(exact(Value::Integer(truth.into())))
        }
        DataType::TimeOfDay | DataType::TimeDifference if bare.contains(' ') => {
            days_and_milliseconds(bare)
                .map(exact)
                .ok_or(Unreadable::Junk)
        }
        _ => integer(bare, data_type, dialect),
    }
}

/// Undoes the minus sign and the `Node-ID` of a value that was pasted from a manual.
fn untypeset(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii() && byte != b'-') {
        return text.into();
    }
    let plain = text.to_ascii_lowercase().replace('\u{2212}', "-");
    plain.replace("node-id", "nodeid").into()
}

fn integer(text: &str, data_type: DataType, dialect: Dialect) -> Result<Literal, Unreadable> {
    let sum = sum(text, dialect).ok_or(Unreadable::Junk)?;
    let range = data_type.range().ok_or(Unreadable::Junk)?;
    let mut number = sum.number;
    if sum.bits && data_type.is_signed() && !range.contains(&number) {
        // Tools that hold every value in 32 or 64 bits extend the sign that far.
        let widths = data_type.bits().into_iter().chain([16, 32, 64]);
        let mut negatives = widths.map(|bits| number - (1 << bits));
        number = negatives
            .find(|n| *n < 0 && range.contains(n))
            .unwrap_or(number);
    }
    // `$NODEID-1` fits an unsigned type, since no node has the id 0.
    let fits = range.contains(&number) || (sum.relative && range.contains(&(number + 1)));
    let value = match sum.relative {
        _ if !fits => return Err(Unreadable::OutOfRange),
        true => Value::NodeRelative(number),
        false => Value::Integer(number),
    };
    Ok(Literal {
        value,
        assumed: sum.assumed,
    })
}

fn sum(text: &str, dialect: Dialect) -> Option<Sum> {
    let mut sum = Sum {
        number: 0,
        relative: false,
        bits: false,
        assumed: None,
    };
    let mut rest = text;
    loop {
        let negative = rest.starts_with('-');
        let unsigned = rest.strip_prefix(['+', '-']).unwrap_or(rest);
        let (term, after) = unsigned.split_at(unsigned.find(['+', '-']).unwrap_or(unsigned.len()));
        let term = term.trim();
        if is_node_id(term) && !negative && !sum.relative {
            sum.relative = true;
        } else if negative && rest.len() < text.len() && !sum.relative {
            // `1-127` is a range, not a difference.
            return None;
        } else {
            let size = magnitude(term, dialect, &mut sum)?;
            sum.bits &= !negative;
            // Far beyond any type, and far from overflow.
            let size = size.min(1 << 80);
            sum.number =
                (sum.number + if negative { -size } else { size }).clamp(-1 << 90, 1 << 90);
        }
        if after.is_empty() {
            return Some(sum);
        }
        rest = after;
    }
}

fn is_node_id(term: &str) -> bool {
    let letters = term.bytes().filter(|byte| !b"$_ (){}".contains(byte));
    letters.map(|byte| byte.to_ascii_lowercase()).eq(*b"nodeid")
}

fn hex_digits(text: &str) -> Option<&str> {
    text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"))
}

fn magnitude(term: &str, dialect: Dialect, sum: &mut Sum) -> Option<i128> {
    let number = Integer::parse(term, dialect).ok()?;
    if number.is_false_octal {
        sum.assumed = Some("starts with 0 but is not octal; it is read as decimal");
    }
    sum.bits = number.radix != 10;
    Some(number.value)
}

fn real(text: &str, data_type: DataType) -> Result<Literal, Unreadable> {
    let mut assumed = None;
    let single = data_type == DataType::F32;
    let real = if hex_digits(text).is_some() {
        let bits: u64 = parse::integer(text, Dialect::Hex).ok_or(Unreadable::Junk)?;
        let (real, subnormal) = if single {
            let real = f32::from_bits(bits.try_into().map_err(|_| Unreadable::OutOfRange)?);
            (real.into(), real.is_subnormal())
        } else {
            (f64::from_bits(bits), f64::from_bits(bits).is_subnormal())
        };
        if subnormal {
            assumed = Some("is next to nothing as the bits of a real; it is read as a number");
            bits as f64
        } else {
            real
        }
    } else {
        let text = text.trim_end_matches(['f', 'F']);
        let parsed = match text.split_once(',') {
            // `1,000` may be one or a thousand.
            Some((whole, fraction)) if fraction.len() != 3 || whole == "0" => {
                assumed = Some("has a comma; it is read as the decimal point");
                format!("{whole}.{fraction}").parse()
            }
            _ => text.parse(),
        };
        parsed.map_err(|_| Unreadable::Junk)?
    };
    // The shortest decimal that names the same `f32`, so that all its spellings are equal.
    let real: f64 = if single {
        (real as f32).to_string().parse().unwrap_or(real)
    } else {
        real
    };
    if !real.is_finite() {
        return Err(Unreadable::OutOfRange);
    }
    Ok(Literal {
        value: Value::Real(real),
        assumed,
    })
}

fn bytes(text: &str) -> Result<Value, Unreadable> {
    let groups = text
        .split_whitespace()
        .map(|group| hex_digits(group).unwrap_or(group));
    let digits: String = groups.clone().collect();
    let (pairs, _) = digits.as_bytes().as_chunks();
    if groups.into_iter().any(|group| group.len() % 2 != 0) {
        // Editors fill in a 0 where there is no value.
        return Err(if digits == "0" {
            Unreadable::Empty
        } else {
            Unreadable::Junk
        });
    }
    let nibble = |digit: u8| char::from(digit).to_digit(16);
    let byte = |&[high, low]: &[u8; 2]| Some((nibble(high)? << 4 | nibble(low)?) as u8);
    let bytes: Option<Vec<u8>> = pairs.iter().map(byte).collect();
    bytes
        .filter(|bytes| !bytes.is_empty())
        .map(Value::Bytes)
        .ok_or(Unreadable::Junk)
}

/// On the wire a time is 28 bits of milliseconds, 4 spare bits and 16 bits of days.
fn days_and_milliseconds(text: &str) -> Option<Value> {
    let (days, milliseconds) = text.split_once(' ')?;
    let milliseconds = number::<u32>(milliseconds).filter(|ms| ms >> 28 == 0)?;
    Some(Value::Integer(
        i128::from(number::<u16>(days)?) << 32 | i128::from(milliseconds),
    ))
}
