//! Macros for including generated code and for the enum and flag types in it.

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
        $crate::include_generated!(
            "The entries, types and PDOs of one device, generated from its description.",
            "include_device! needs a build.rs that calls canopen_codegen::Builder",
            $(#[$attribute])* $visibility $module
        );
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! include_generated {
    ($summary:literal, $help:literal, $(#[$attribute:meta])* $visibility:vis $module:ident) => {
        $(#[$attribute])*
        #[doc = ""]
        #[doc = $summary]
        #[allow(unreachable_pub, clippy::pedantic, clippy::nursery)]
        $visibility mod $module {
            ::core::include!(::core::concat!(
                ::core::env!("OUT_DIR", $help),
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
        $crate::impl_scalar_trait!($name: $raw, $bits);
        $crate::typed::raw_conversions!($name: $raw);
    };
}

/// The part of [`impl_scalar!`] that a type of another crate can be given.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_scalar_trait {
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
        $crate::typed::flag_methods!($name: $raw);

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

/// The `width` bits of `word` from `offset` up.
pub const fn bit_field(word: u64, offset: u32, width: u8) -> u64 {
    low_bits(word.unbounded_shr(offset), width)
}

/// `word` with the `width` bits from `offset` up taken from `value`.
pub const fn with_bit_field(word: u64, offset: u32, width: u8, value: u64) -> u64 {
    let mask = low_bits(u64::MAX, width).unbounded_shl(offset);
    (word & !mask) | (value.unbounded_shl(offset) & mask)
}
