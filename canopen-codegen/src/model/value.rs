//! Defaults, limits and configured values.

use std::fmt;

use canopen_core::sdo_value;

use super::DataType;

/// A value that a description states.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// An integer, a `bool` as 0 or 1, or the 48 bits of a time type.
    Integer(i128),
    /// `$NODEID` plus this number.
    NodeRelative(i128),
    /// An `f32` or `f64`.
    Real(f64),
    /// A `string` or `unicode`.
    Text(String),
    /// `octets` or a `domain`.
    Bytes(Vec<u8>),
}

impl Value {
    /// The value on the node with this id: `$NODEID` becomes a number.
    pub fn resolve(&self, node_id: u8) -> Self {
        match self {
            Self::NodeRelative(offset) => Self::Integer(offset.saturating_add(node_id.into())),
            other => other.clone(),
        }
    }

    /// The number, if this is an integer that does not depend on the node id.
    pub fn as_integer(&self) -> Option<i128> {
        match self {
            Self::Integer(number) => Some(*number),
            _ => None,
        }
    }

    /// The bytes of an SDO transfer, or `None` if `data_type` cannot hold the value or
    /// `$NODEID` is not [resolved](Self::resolve).
    pub fn encode(&self, data_type: DataType) -> Option<Vec<u8>> {
        match (self, data_type) {
            (Self::Integer(number), DataType::F32 | DataType::F64) => {
                Self::Real(*number as f64).encode(data_type)
            }
            (Self::Integer(number), _) if data_type.range()?.contains(number) => {
                Some(number.to_le_bytes().get(..data_type.size()?)?.to_vec())
            }
            (Self::Real(real), DataType::F32) => {
                let narrow = *real as f32;
                (narrow.is_finite() == real.is_finite()).then(|| narrow.to_le_bytes().to_vec())
            }
            (Self::Real(real), DataType::F64) => Some(real.to_le_bytes().to_vec()),
            (Self::Text(text), DataType::String) => Some(text.as_bytes().to_vec()),
            (Self::Text(text), DataType::Unicode) => {
                Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect())
            }
            (Self::Bytes(bytes), _) if data_type.bits().is_none() => Some(bytes.clone()),
            _ => None,
        }
    }

    /// The value in the bytes of an SDO transfer, or `None` if they are not the type's size.
    /// Text ends at its first NUL. Text that is not valid Unicode stays [`Value::Bytes`].
    pub fn decode(bytes: &[u8], data_type: DataType) -> Option<Self> {
        let fits = data_type.size().is_none_or(|size| size == bytes.len());
        Self::decode_padded(bytes, data_type).filter(|_| fits)
    }

    /// As [`decode`](Self::decode), but a short number may be padded to four bytes, as the
    /// runtime lets it be when it reads an entry.
    #[doc(hidden)]
    pub fn decode_padded(bytes: &[u8], data_type: DataType) -> Option<Self> {
        let signed = data_type.is_signed();
        let scalar = || sdo_value::scalar(bytes, data_type.size()?, signed);
        let text = |text: Option<String>| text.map_or(Self::Bytes(bytes.to_vec()), Self::Text);
        Some(match data_type {
            DataType::F32 => Self::Real(f32::from_bits(scalar()? as u32).into()),
            DataType::F64 => Self::Real(f64::from_bits(scalar()?)),
            DataType::Octets | DataType::Domain => Self::Bytes(bytes.to_vec()),
            DataType::String => text(String::from_utf8(sdo_value::until_nul(bytes).into()).ok()),
            DataType::Unicode => {
                text(sdo_value::utf16(bytes).map(|text| sdo_value::utf16_chars(text).collect()))
            }
            _ if signed => Self::Integer(scalar()?.cast_signed().into()),
            _ => Self::Integer(scalar()?.into()),
        })
    }
}

impl fmt::Display for Value {
    /// Integers in decimal, `$NODEID+0x180`, text as it is, and bytes as hex digits.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(number) => write!(f, "{number}"),
            Self::NodeRelative(0) => f.write_str("$NODEID"),
            Self::NodeRelative(offset) => {
                let sign = if *offset < 0 { '-' } else { '+' };
                write!(f, "$NODEID{sign}{:#X}", offset.unsigned_abs())
            }

            Self::Real(real) => write!(f, "{real}"),
            Self::Text(text) => f.write_str(text),
            Self::Bytes(bytes) => bytes.iter().try_for_each(|byte| write!(f, "{byte:02X}")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_are_little_endian_and_sign_extended() {
        let bytes = [0xFE, 0xFF, 0xFF];
        assert_eq!(
            Value::Integer(-2).encode(DataType::I24),
            Some(bytes.to_vec())
        );
        assert_eq!(
            Value::decode(&bytes, DataType::I24),
            Some(Value::Integer(-2))
        );
        assert_eq!(
            Value::decode(&bytes, DataType::U24),
            Some(Value::Integer(0xFF_FFFE))
        );
    }

    #[test]
    fn what_does_not_fit_is_not_wrapped() {
        assert_eq!(Value::Integer(256).encode(DataType::U8), None);
        assert_eq!(Value::Real(1e300).encode(DataType::F32), None);
        assert_eq!(Value::NodeRelative(0x180).encode(DataType::U32), None);
        assert_eq!(Value::decode(&[1], DataType::U16), None);
    }

    #[test]
    fn text_ends_at_nul_and_invalid_text_stays_bytes() {
        assert_eq!(
            Value::decode(b"ab\0\0", DataType::String),
            Some(Value::Text("ab".into()))
        );
        assert_eq!(
            Value::decode(&[0xB5], DataType::String),
            Some(Value::Bytes(vec![0xB5]))
        );
    }
}
