//! What every type that wraps an integer of flags has.

use core::fmt;

/// Gives `struct Name(integer)` the methods and operators of a flag type.
#[doc(hidden)]
#[macro_export]
macro_rules! flag_methods {
    ($name:ident: $raw:ty) => {
        #[allow(dead_code)]
        impl $name {
            /// No bit set.
            pub const fn empty() -> Self {
                Self(0)
            }

            /// The value with exactly these bits, named or not.
            pub const fn from_raw(raw: $raw) -> Self {
                Self(raw)
            }

            /// All bits, named or not.
            pub const fn to_raw(self) -> $raw {
                self.0
            }

            /// Whether no bit is set.
            pub const fn is_empty(self) -> bool {
                self.0 == 0
            }

            /// Whether all of `flags` are set.
            pub const fn contains(self, flags: Self) -> bool {
                self.0 & flags.0 == flags.0
            }

            /// Whether any of `flags` is set.
            pub const fn intersects(self, flags: Self) -> bool {
                self.0 & flags.0 != 0
            }

            /// This value with `flags` set.
            #[must_use]
            pub const fn with(self, flags: Self) -> Self {
                Self(self.0 | flags.0)
            }

            /// This value with `flags` cleared.
            #[must_use]
            pub const fn without(self, flags: Self) -> Self {
                Self(self.0 & !flags.0)
            }

            /// Sets or clears `flags`.
            pub const fn set(&mut self, flags: Self, on: bool) {
                *self = if on {
                    self.with(flags)
                } else {
                    self.without(flags)
                };
            }
        }

        impl ::core::ops::BitOr for $name {
            type Output = Self;

            fn bitor(self, flags: Self) -> Self {
                self.with(flags)
            }
        }

        impl ::core::ops::BitOrAssign for $name {
            fn bitor_assign(&mut self, flags: Self) {
                self.0 |= flags.0;
            }
        }

        impl ::core::ops::BitAnd for $name {
            type Output = Self;

            fn bitand(self, flags: Self) -> Self {
                Self(self.0 & flags.0)
            }
        }
    };
}

/// Implements `From` both ways between an integer and a type with `from_raw` and `to_raw`.
#[doc(hidden)]
#[macro_export]
macro_rules! raw_conversions {
    ($name:ty: $raw:ty) => {
        impl ::core::convert::From<$raw> for $name {
            fn from(raw: $raw) -> Self {
                Self::from_raw(raw)
            }
        }

        impl ::core::convert::From<$name> for $raw {
            fn from(value: $name) -> Self {
                value.to_raw()
            }
        }
    };
}

/// Writes `Name(FLAG | field: value | 0x80)`, the last for bits without a name.
pub fn write_flags(
    f: &mut fmt::Formatter<'_>,
    name: &str,
    bits: u64,
    flags: &[(&str, u64)],
    fields: &[(&str, u64, &dyn fmt::Debug)],
) -> fmt::Result {
    write!(f, "{name}(")?;
    let (mut unnamed, mut separator) = (bits, "");
    for (flag, mask) in flags.iter().filter(|(_, mask)| bits & mask == *mask) {
        write!(f, "{separator}{flag}")?;
        (unnamed, separator) = (unnamed & !mask, " | ");
    }
    for (field, mask, value) in fields {
        write!(f, "{separator}{field}: {value:?}")?;
        (unnamed, separator) = (unnamed & !mask, " | ");
    }
    if unnamed != 0 || separator.is_empty() {
        write!(f, "{separator}{unnamed:#X}")?;
    }
    f.write_str(")")
}
