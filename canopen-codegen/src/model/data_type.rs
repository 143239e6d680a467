//! The standard data types of CiA 301.

use std::{fmt, ops::RangeInclusive};

macro_rules! data_types {
    ($($variant:ident = $code:literal, $name:literal, $standard:literal, $bits:expr;)*) => {
        /// The type of an entry's value.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum DataType {
            $(#[doc = concat!("`", $standard, "`.")] $variant,)*
        }

        impl DataType {
            /// Every type, in the order of its code.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The index at which CiA 301 defines the type; an EDS gives it as `DataType`.
            pub const fn code(self) -> u16 {
                match self { $(Self::$variant => $code,)* }
            }

            /// The name in YAML, JSON and on the command line, such as `u16`.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The name in CiA 301, such as `UNSIGNED16`.
            pub const fn standard_name(self) -> &'static str {
                match self { $(Self::$variant => $standard,)* }
            }

            /// The width in bits, or `None` for a type of any length.
            pub const fn bits(self) -> Option<u8> {
                match self { $(Self::$variant => $bits,)* }
            }
        }
    };
}

data_types! {
    Bool = 0x01, "bool", "BOOLEAN", Some(1);
    I8 = 0x02, "i8", "INTEGER8", Some(8);
    I16 = 0x03, "i16", "INTEGER16", Some(16);
    I32 = 0x04, "i32", "INTEGER32", Some(32);
    U8 = 0x05, "u8", "UNSIGNED8", Some(8);
    U16 = 0x06, "u16", "UNSIGNED16", Some(16);
    U32 = 0x07, "u32", "UNSIGNED32", Some(32);
    F32 = 0x08, "f32", "REAL32", Some(32);
    String = 0x09, "string", "VISIBLE_STRING", None;
    Octets = 0x0A, "octets", "OCTET_STRING", None;
    Unicode = 0x0B, "unicode", "UNICODE_STRING", None;
    TimeOfDay = 0x0C, "time_of_day", "TIME_OF_DAY", Some(48);
    TimeDifference = 0x0D, "time_difference", "TIME_DIFFERENCE", Some(48);
    Domain = 0x0F, "domain", "DOMAIN", None;
    I24 = 0x10, "i24", "INTEGER24", Some(24);
    F64 = 0x11, "f64", "REAL64", Some(64);
    I40 = 0x12, "i40", "INTEGER40", Some(40);
    I48 = 0x13, "i48", "INTEGER48", Some(48);
    I56 = 0x14, "i56", "INTEGER56", Some(56);
    I64 = 0x15, "i64", "INTEGER64", Some(64);
    U24 = 0x16, "u24", "UNSIGNED24", Some(24);
    U40 = 0x18, "u40", "UNSIGNED40", Some(40);
    U48 = 0x19, "u48", "UNSIGNED48", Some(48);
    U56 = 0x1A, "u56", "UNSIGNED56", Some(56);
    U64 = 0x1B, "u64", "UNSIGNED64", Some(64);
}

impl DataType {
    /// The type with this [`code`](Self::code).
    pub fn from_code(code: u16) -> Option<Self> {
        Self::ALL.iter().copied().find(|t| t.code() == code)
    }

    /// The type with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|t| t.name() == name)
    }

    /// The bytes that a value takes in an SDO transfer, or `None` for a type of any length.
    pub fn size(self) -> Option<usize> {
        self.bits().map(|bits| usize::from(bits).div_ceil(8))
    }

    /// Whether this is a signed integer.
    pub const fn is_signed(self) -> bool {
        use DataType::*;
        matches!(self, I8 | I16 | I24 | I32 | I40 | I48 | I56 | I64)
    }

    /// Whether this is an integer, signed or not. `bool` is none.
    pub const fn is_integer(self) -> bool {
        use DataType::*;
        self.is_signed() || matches!(self, U8 | U16 | U24 | U32 | U40 | U48 | U56 | U64)
    }

    /// Whether this is `f32` or `f64`.
    pub const fn is_real(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    /// The numbers that the type holds, for the types whose values are [`Value::Integer`]:
    /// integers, `bool` and the two time types.
    ///
    /// [`Value::Integer`]: super::Value::Integer
    pub fn range(self) -> Option<RangeInclusive<i128>> {
        let span = 1_i128 << self.bits().filter(|_| !self.is_real())?;
        Some(if self.is_signed() {
            -span / 2..=span / 2 - 1
        } else {
            0..=span - 1
        })
    }
}

impl fmt::Display for DataType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
