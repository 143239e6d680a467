//! The standards' enums and flags.

use super::checks::HeldIn;
use crate::typed::{bit_field, with_bit_field};

macro_rules! values {
    (
        enums {$(
            $(#[$enum_doc:meta])*
            $enum:ident: $number:ident { $($value:literal $variant:ident),* }
        )*}
        flags {$(
            $(#[$flags_doc:meta])*
            $flags:ident: $word:ident {
                $($bit:literal $flag:ident),*;
                $($offset:literal $width:literal $getter:ident $setter:ident: $field:ident),*
            }
        )*}
    ) => {
        $(
            $(#[$enum_doc])*
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            #[non_exhaustive]
            pub enum $enum {
                $(#[doc = concat!("`", $value, "`")] $variant,)*
                /// A number that the standard has no name for, such as a vendor's.
                Unknown($number),
            }

            impl $enum {
                /// The value with this number.
                pub const fn from_raw(raw: $number) -> Self {
                    match raw {
                        $($value => Self::$variant,)*
                        _ => Self::Unknown(raw),
                    }
                }

                /// The value's number.
                pub const fn to_raw(self) -> $number {
                    match self {
                        $(Self::$variant => $value,)*
                        Self::Unknown(raw) => raw,
                    }
                }
            }

            crate::impl_scalar!($enum: $number);

            #[diagnostic::do_not_recommend]
            impl<N, D> HeldIn<$number, N, D> for $enum {}
        )*
        $(
            $(#[$flags_doc])*
            #[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
            pub struct $flags($word);

            impl $flags {
                $(#[doc = concat!("Bit ", $bit, ".")] pub const $flag: Self = Self(1 << $bit);)*
                $(
                    #[doc = concat!("The ", $width, " bits from bit ", $offset, " up.")]
                    pub const fn $getter(self) -> $field {
                        $field::from_raw(bit_field(self.0 as u64, $offset, $width) as u8)
                    }

                    #[doc = concat!("This value with [`Self::", stringify!($getter), "()`] set.")]
                    #[must_use]
                    pub const fn $setter(self, value: $field) -> Self {
                        let value = value.to_raw() as u64;
                        Self(with_bit_field(self.0 as u64, $offset, $width, value) as $word)
                    }
                )*
            }

            crate::impl_flags!(
                $flags: $word,
                [$($flag),*],
                [$($getter: with_bit_field(0, $offset, $width, u64::MAX)),*]
            );

            #[diagnostic::do_not_recommend]
            impl<N, D> HeldIn<$word, N, D> for $flags {}
        )*
    };
}

canopen_core::standard_values!(values);
