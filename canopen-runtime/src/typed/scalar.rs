//! Values of a fixed size of up to 64 bits.

use core::cmp::Ordering;
use core::fmt;

use canopen_core::sdo_value;
pub(super) use canopen_core::sdo_value::low_bits;

/// How the bits of a [`Scalar`] stand for a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Representation {
    /// A binary number from 0.
    Unsigned,
    /// Two's complement.
    Signed,
    /// IEEE 754, single or double by the width.
    Real,
}

/// A value of a fixed size: a number, a `bool`, a time, or an enum or flag type over a number.
///
/// [`impl_scalar!`](crate::impl_scalar) implements it for a type that wraps an integer.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a CANopen value of fixed size",
    note = "those are `bool`, the integers and reals of CiA 301, its two time types, and generated enums and flags"
)]
pub trait Scalar: Copy + fmt::Debug + 'static {
    /// The width in a PDO, 1 to 64. An SDO transfer rounds it up to whole bytes.
    const BITS: u8;
    /// How the bits stand for a number.
    const REPRESENTATION: Representation;

    /// The value's bits; a signed value's sign fills the upper ones.
    fn to_wire(self) -> u64;

    /// The value of these bits, which come as [`to_wire`](Self::to_wire) gives them.
    fn from_wire(wire: u64) -> Self;

    /// The value as a plain number.
    fn to_number(self) -> Number {
        let wire = self.to_wire();
        match Self::REPRESENTATION {
            Representation::Unsigned => Number::Unsigned(wire),
            Representation::Signed => Number::Signed(wire as i64),
            Representation::Real if Self::BITS == 32 => {
                Number::Real(f32::from_bits(wire as u32).into())
            }
            Representation::Real => Number::Real(f64::from_bits(wire)),
        }
    }
}

/// The low `bits` bits of `wire`, widened to 64 as a value of `T` is.
#[inline(always)]
pub(super) const fn extend<T: Scalar>(wire: u64, bits: u8) -> u64 {
    sdo_value::extend(wire, bits, is_signed::<T>())
}

pub(super) const fn is_signed<T: Scalar>() -> bool {
    matches!(T::REPRESENTATION, Representation::Signed)
}

macro_rules! integers {
    ($representation:ident: $($int:ty),*) => {$(
        impl Scalar for $int {
            const BITS: u8 = <$int>::BITS as u8;
            const REPRESENTATION: Representation = Representation::$representation;

            #[inline]
            fn to_wire(self) -> u64 {
                self as u64
            }

            #[inline]
            fn from_wire(wire: u64) -> Self {
                wire as Self
            }
        }
    )*};
}

integers!(Unsigned: u8, u16, u32, u64);
integers!(Signed: i8, i16, i32, i64);

macro_rules! reals {
    ($($real:ty as $int:ty),*) => {$(
        impl Scalar for $real {
            const BITS: u8 = <$int>::BITS as u8;
            const REPRESENTATION: Representation = Representation::Real;

            #[inline]
            fn to_wire(self) -> u64 {
                self.to_bits().into()
            }

            #[inline]
            fn from_wire(wire: u64) -> Self {
                Self::from_bits(wire as $int)
            }
        }
    )*};
}

reals!(f32 as u32, f64 as u64);

impl Scalar for bool {
    const BITS: u8 = 1;
    const REPRESENTATION: Representation = Representation::Unsigned;

    #[inline]
    fn to_wire(self) -> u64 {
        self.into()
    }

    #[inline]
    fn from_wire(wire: u64) -> Self {
        wire != 0
    }
}

/// The numeric value of any [`Scalar`], as errors report it.
///
/// Numbers compare by value across variants. So that errors can be compared, NaN equals NaN.
// Every `Result` with an `Error` shares this tag, which would otherwise have 64 bits.
#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub enum Number {
    /// An unsigned integer.
    Unsigned(u64),
    /// A signed integer.
    Signed(i64),
    /// A real.
    Real(f64),
}

impl Number {
    /// The nearest `f64`.
    pub const fn to_f64(self) -> f64 {
        match self {
            Self::Unsigned(value) => value as f64,
            Self::Signed(value) => value as f64,
            Self::Real(value) => value,
        }
    }

    const fn integer(self) -> Option<i128> {
        match self {
            Self::Unsigned(value) => Some(value as i128),
            Self::Signed(value) => Some(value as i128),
            Self::Real(_) => None,
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if let (Some(left), Some(right)) = (self.integer(), other.integer()) {
            return Some(left.cmp(&right));
        }
        let (left, right) = (self.to_f64(), other.to_f64());
        if left.is_nan() && right.is_nan() {
            return Some(Ordering::Equal);
        }
        left.partial_cmp(&right)
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl Eq for Number {}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unsigned(value) => value.fmt(f),
            Self::Signed(value) => value.fmt(f),
            Self::Real(value) => value.fmt(f),
        }
    }
}
