//! From values to the bytes of an SDO transfer and back.

use core::fmt;
use core::ops::Deref;

use canopen_core::sdo_value;
pub(super) use canopen_core::sdo_value::little_endian;

use super::scalar::{extend, is_signed, low_bits};
use super::{Number, Scalar, ValueError};

/// What an entry holds: a [`Scalar`], or one of the string and domain types.
pub trait Value: 'static {
    /// A default or limit as a constant: the scalar itself, or a static string or slice.
    type Literal: Copy + fmt::Debug + 'static;

    /// The size in bytes, if it is fixed. At most 8.
    const SIZE: Option<usize>;

    /// `literal` as a number, if it is one.
    fn number(_literal: Self::Literal) -> Option<Number> {
        None
    }

    /// `literal` plus a node id, if the sum is a value of this type.
    fn plus_node_id(_literal: Self::Literal, _node_id: u8) -> Option<Self::Literal> {
        None
    }
}

impl<T: Scalar> Value for T {
    type Literal = T;

    const SIZE: Option<usize> = Some(size::<T>());

    #[inline]
    fn number(literal: T) -> Option<Number> {
        Some(literal.to_number())
    }

    fn plus_node_id(literal: T, node_id: u8) -> Option<T> {
        let sum = match literal.to_number() {
            Number::Unsigned(base) => base.checked_add(node_id.into())?,
            Number::Signed(base) => base.checked_add(node_id.into())? as u64,
            Number::Real(_) => return None,
        };
        (extend::<T>(sum, T::BITS) == sum).then(|| T::from_wire(sum))
    }
}

const fn size<T: Scalar>() -> usize {
    (T::BITS as usize).div_ceil(8)
}

/// A value type that can be read without a buffer from the caller.
///
/// Every [`Scalar`] is; strings and domains are with the `std` feature.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` has no fixed size, so reading it needs a buffer",
    label = "entry of variable size",
    note = "read it into a buffer of your own, or turn on the `std` feature of canopen-runtime"
)]
pub trait Decode: Value {
    /// What a read returns: the scalar itself, a `String` or a `Vec<u8>`.
    type Owned;

    /// Decodes a transfer whose size the node stated.
    ///
    /// A short value may be padded to four bytes with zeros or with its sign. Other upper bytes
    /// mean that the entry is wider than described, and are an error.
    fn decode(bytes: &[u8]) -> Result<Self::Owned, ValueError>;

    /// Decodes the four bytes of an expedited transfer whose size the node did not state. Bytes
    /// beyond the type's size are undefined there, and are ignored.
    fn decode_unsized(bytes: &[u8]) -> Result<Self::Owned, ValueError> {
        Self::decode(sdo_value::unsized_value(bytes, Self::SIZE))
    }
}

#[diagnostic::do_not_recommend]
impl<T: Scalar> Decode for T {
    type Owned = T;

    fn decode(bytes: &[u8]) -> Result<T, ValueError> {
        let (expected, got) = (size::<T>(), bytes.len());
        let wire = sdo_value::scalar(bytes, expected, is_signed::<T>());
        wire.map(T::from_wire)
            .ok_or(ValueError::WrongSize { expected, got })
    }
}

/// A value type of variable size, which can be read into a buffer of the caller's.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` has a fixed size, so it is read without a buffer",
    label = "entry of fixed size"
)]
pub trait DecodeInPlace: Value {
    /// The value as it lies in the buffer: `&str`, `&[u8]` or [`Utf16`](super::Utf16).
    type View<'a>;

    /// Checks the received `bytes` and gives the value in them.
    fn decode_in_place(bytes: &[u8]) -> Result<Self::View<'_>, ValueError>;
}

/// A Rust value that can be written to an entry that holds a `T`.
#[diagnostic::on_unimplemented(
    message = "wrong value type: this entry holds `{T}`, but the value is `{Self}`",
    label = "expected a value for `{T}`",
    note = "numbers are never converted silently; a string entry takes `&str`, and an octet string or domain takes `&[u8]`"
)]
pub trait ValueFor<T: Value> {
    /// The bytes to send. Limits are checked by [`Entry::encode`](super::Entry::encode).
    fn encode(&self) -> Result<Encoded<'_>, ValueError>;

    /// The value as a number, if it is one.
    fn as_number(&self) -> Option<Number> {
        None
    }
}

#[diagnostic::do_not_recommend]
impl<T: Scalar> ValueFor<T> for T {
    fn encode(&self) -> Result<Encoded<'_>, ValueError> {
        let wire = fitted(*self, T::BITS)?;
        Ok(Encoded(Bytes::Inline(wire.to_le_bytes(), size::<T>())))
    }

    fn as_number(&self) -> Option<Number> {
        Some(self.to_number())
    }
}

/// `value` in `bits` bits, if nothing is lost.
#[inline(always)]
pub(super) fn fitted<T: Scalar>(value: T, bits: u8) -> Result<u64, ValueError> {
    let wire = value.to_wire();
    if extend::<T>(wire, bits) == wire {
        Ok(low_bits(wire, bits))
    } else {
        let value = value.to_number();
        Err(ValueError::DoesNotFit { value, bits })
    }
}

/// The bytes of a value, ready to send. Dereferences to `[u8]`.
#[derive(Clone, Debug)]
pub struct Encoded<'a>(pub(super) Bytes<'a>);

#[derive(Clone, Debug)]
pub(super) enum Bytes<'a> {
    Inline([u8; 8], usize),
    Borrowed(&'a [u8]),
    #[cfg(feature = "std")]
    Owned(std::vec::Vec<u8>),
}

impl<'a> From<&'a [u8]> for Encoded<'a> {
    fn from(bytes: &'a [u8]) -> Self {
        Self(Bytes::Borrowed(bytes))
    }
}

impl Deref for Encoded<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match &self.0 {
            Bytes::Inline(bytes, len) => bytes.get(..*len).unwrap_or(bytes),
            Bytes::Borrowed(bytes) => bytes,
            #[cfg(feature = "std")]
            Bytes::Owned(bytes) => bytes,
        }
    }
}
