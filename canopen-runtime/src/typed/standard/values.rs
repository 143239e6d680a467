//! The standards' enums and flags.

use super::checks::HeldIn;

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
                $($mask:literal $getter:ident $setter:ident: $field:ident),*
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
                    #[doc = concat!("The field in the bits `", stringify!($mask), "`.")]
                    pub const fn $getter(self) -> $field {
                        $field::from_raw(((self.0 & $mask) >> $word::trailing_zeros($mask)) as u8)
                    }

                    #[doc = concat!("This value with [`Self::", stringify!($getter), "()`] set.")]
                    #[must_use]
                    pub const fn $setter(self, value: $field) -> Self {
                        let value = (value.to_raw() as $word) << $word::trailing_zeros($mask);
                        Self((self.0 & !$mask) | (value & $mask))
                    }
                )*
            }

            crate::impl_flags!($flags: $word, [$($flag),*], [$($getter: $mask),*]);

            #[diagnostic::do_not_recommend]
            impl<N, D> HeldIn<$word, N, D> for $flags {}
        )*
    };
}

canopen_core::standard_values!(values);
