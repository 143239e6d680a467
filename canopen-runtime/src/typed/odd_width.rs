//! The integers of CiA 301 that Rust lacks: 24, 40, 48 and 56 bits.

use core::fmt;

use super::{Number, Representation, Scalar, ValueError};

macro_rules! odd_width {
    ($kind:ident as $wide:ty: $($name:ident($int:ty, $bits:literal)),*) => {$(
        #[doc = concat!("An integer of ", $bits, " bits, held in an `", stringify!($int), "`.")]
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name($int);

        impl $name {
            const SPARE: u32 = <$int>::BITS - $bits;

            /// The smallest value.
            pub const MIN: Self = Self(<$int>::MIN >> Self::SPARE);
            /// The largest value.
            pub const MAX: Self = Self(<$int>::MAX >> Self::SPARE);

            /// `value`, if it fits.
            pub const fn new(value: $int) -> Option<Self> {
                let wrapped = Self::wrapping(value);
                if wrapped.0 == value { Some(wrapped) } else { None }
            }

            #[doc = concat!("The low ", $bits, " bits of `value`.")]
            pub const fn wrapping(value: $int) -> Self {
                Self((value << Self::SPARE) >> Self::SPARE)
            }

            /// The value as a Rust integer.
            pub const fn get(self) -> $int {
                self.0
            }
        }

        impl Scalar for $name {
            const BITS: u8 = $bits;
            const REPRESENTATION: Representation = Representation::$kind;

            #[inline]
            fn to_wire(self) -> u64 {
                self.0 as u64
            }

            #[inline]
            fn from_wire(wire: u64) -> Self {
                Self::wrapping(wire as $int)
            }
        }

        impl From<$name> for $int {
            fn from(value: $name) -> Self {
                value.0
            }
        }

        impl TryFrom<$int> for $name {
            type Error = ValueError;

            fn try_from(value: $int) -> Result<Self, ValueError> {
                Self::new(value).ok_or(ValueError::DoesNotFit {
                    value: Number::$kind(<$wide>::from(value)),
                    bits: $bits,
                })
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    )*};
}

odd_width!(Unsigned as u64: U24(u32, 24), U40(u64, 40), U48(u64, 48), U56(u64, 56));
odd_width!(Signed as i64: I24(i32, 24), I40(i64, 40), I48(i64, 48), I56(i64, 56));
