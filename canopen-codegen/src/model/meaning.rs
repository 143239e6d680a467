//! What the numbers and bits of a value stand for.

/// An enum or a set of bits that entries refer to by name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedType {
    /// What it is for.
    pub description: Option<String>,
    /// Its values or bits.
    pub kind: TypeKind,
}

impl NamedType {
    /// A type with no description.
    pub fn new(kind: TypeKind) -> Self {
        Self {
            description: None,
            kind,
        }
    }
}

/// The two kinds of [`NamedType`]. Entries of different widths may share one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum TypeKind {
    /// Named numbers, in rising order.
    Enum(Vec<EnumValue>),
    /// Flags and fields that do not overlap, lowest bit first.
    Bits(Vec<BitField>),
}

/// One named number.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EnumValue {
    /// The number.
    pub value: i128,
    /// Its name, as the source gives it.
    pub name: String,
    /// What it means.
    pub description: Option<String>,
    /// Whether writing it sets off an action, though the entry's other values are settings.
    pub command: bool,
}

impl EnumValue {
    /// A value with no description.
    pub fn new(value: i128, name: impl Into<String>) -> Self {
        Self {
            value,
            name: name.into(),
            description: None,
            command: false,
        }
    }
}

/// A flag, or a field of several bits.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BitField {
    /// The lowest bit.
    pub offset: u8,
    /// The number of bits; 1 for a flag.
    pub width: u8,
    /// Its name, as the source gives it.
    pub name: String,
    /// What it means.
    pub description: Option<String>,
    /// Names for the field's numbers; empty for a plain number.
    pub values: Vec<EnumValue>,
}

impl BitField {
    /// A field with no description and no named values.
    pub fn new(offset: u8, width: u8, name: impl Into<String>) -> Self {
        Self {
            offset,
            width,
            name: name.into(),
            description: None,
            values: Vec::new(),
        }
    }
}

/// The CiA 402 types that the runtime defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StandardType {
    /// 6040h, 16 bits.
    Controlword,
    /// 6041h, 16 bits.
    Statusword,
    /// 6060h and 6061h, 8 bits.
    Mode,
}
