//! Macros for including generated code and for the enum and flag types in it.

use core::fmt;

use super::scalar::low_bits;

/// Declares the module that `canopen_codegen::Builder` generated in `build.rs`.
///
/// `include_device!(epos4)` gives `pub mod epos4` from `$OUT_DIR/epos4.rs`. Attributes and a
/// visibility may come first: `include_device!(pub(crate) epos4)`.
#[macro_export]
macro_rules! include_device {
    ($(#[$attribute:meta])* $module:ident) => {
        $crate::include_device!($(#[$attribute])* pub $module);
    };
    ($(#[$attribute:meta])* $visibility:vis $module:ident) => {
        $(#[$attribute])*
        #[doc = ""]
        #[doc = "The entries, types and PDOs of one device, generated from its description."]
        #[allow(unreachable_pub, clippy::pedantic, clippy::nursery)]
        $visibility mod $module {
            ::core::include!(::core::concat!(
                ::core::env!(
                    "OUT_DIR",
                    "include_device! needs a build.rs that calls canopen_codegen::Builder"
                ),
                "/",
                ::core::stringify!($module),
                ".rs"
            ));
        }
    };
}

/// Makes a type that wraps an integer a [`Scalar`](crate::typed::Scalar), with `From` both ways.
///
/// The type has `from_raw` and `to_raw` functions. A width after the integer narrows it on the
/// wire: `impl_scalar!(Code: u32, 24)`.
///
/// ```
/// use canopen_runtime::typed::Decode;
///
/// #[derive(Clone, Copy, Debug, PartialEq)]
/// struct Celsius(i16);
///
/// impl Celsius {
///     const fn from_raw(raw: i16) -> Self { Self(raw) }
///     const fn to_raw(self) -> i16 { self.0 }
/// }
///
/// canopen_runtime::impl_scalar!(Celsius: i16);
///
/// assert_eq!(Celsius::decode(&[0xFB, 0xFF]), Ok(Celsius(-5)));
/// ```
#[macro_export]
macro_rules! impl_scalar {
    ($name:ty: $raw:ty) => {
        $crate::impl_scalar!($name: $raw, <$raw as $crate::typed::Scalar>::BITS);
    };
    ($name:ty: $raw:ty, $bits:expr) => {
        impl $crate::typed::Scalar for $name {
            const BITS: u8 = $bits;
            const REPRESENTATION: $crate::typed::Representation =
                <$raw as $crate::typed::Scalar>::REPRESENTATION;

            #[inline]
            fn to_wire(self) -> u64 {
                $crate::typed::Scalar::to_wire(self.to_raw())
            }

            #[inline]
            fn from_wire(wire: u64) -> Self {
                Self::from_raw($crate::typed::Scalar::from_wire(wire))
            }
        }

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

/// Gives `struct Name(integer)` the methods and operators of a flag type, and makes it a
/// [`Scalar`](crate::typed::Scalar). Bits without a name are kept.
///
/// In brackets come the flag constants and then the bit-field getters that `Debug` shows, each
/// getter with its mask.
///
/// ```
/// #[derive(Clone, Copy, PartialEq)]
/// struct Inputs(u8);
///
/// impl Inputs {
///     const HOME: Self = Self(1);
///     const LIMIT: Self = Self(2);
/// }
///
/// canopen_runtime::impl_flags!(Inputs: u8, [HOME, LIMIT], []);
///
/// assert!((Inputs::HOME | Inputs::LIMIT).contains(Inputs::HOME));
/// assert_eq!(format!("{:?}", Inputs::from_raw(0x82)), "Inputs(LIMIT | 0x80)");
/// ```
#[macro_export]
macro_rules! impl_flags {
    ($name:ident: $raw:ty, $($bits:literal,)? [$($flag:ident),*], [$($field:ident: $mask:literal),*]) => {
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
                *self = if on { self.with(flags) } else { self.without(flags) };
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

        impl ::core::fmt::Debug for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                let all = u64::MAX >> (64 - <Self as $crate::typed::Scalar>::BITS);
                $crate::typed::write_flags(
                    f,
                    ::core::stringify!($name),
                    $crate::typed::Scalar::to_wire(*self) & all,
                    &[$((::core::stringify!($flag), $crate::typed::Scalar::to_wire(Self::$flag) & all)),*],
                    &[$((::core::stringify!($field), $mask, &self.$field())),*],
                )
            }
        }

        $crate::impl_scalar!($name: $raw $(, $bits)?);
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

/// The `width` bits of `word` from `offset` up.
pub const fn bit_field(word: u64, offset: u32, width: u8) -> u64 {
    low_bits(word.unbounded_shr(offset), width)
}

/// `word` with the `width` bits from `offset` up taken from `value`.
pub const fn with_bit_field(word: u64, offset: u32, width: u8, value: u64) -> u64 {
    let mask = low_bits(u64::MAX, width).unbounded_shl(offset);
    (word & !mask) | (value.unbounded_shl(offset) & mask)
}
