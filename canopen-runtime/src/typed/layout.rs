//! PDO layouts: which entries a PDO carries, and packing them into a frame.

use core::fmt;
use core::ops::Deref;

use super::codec::{fitted, little_endian};
use super::scalar::extend;
use super::{Device, Scalar, ValueError};
use crate::{Address, NodeId};

/// The layout of a PDO that the node receives: commands and set-points.
///
/// Generated code implements it for the default PDOs, and `#[derive(Rpdo)]` for a struct of yours.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an RPDO, so it cannot be sent to a node",
    note = "a node receives an RPDO and transmits a TPDO; `#[derive(Rpdo)]` makes a struct an RPDO"
)]
pub trait Rpdo: Sized {
    /// The device whose entries these are.
    type Device: Device;

    /// The entries in the order of their bits.
    const MAPPING: &'static [Mapping];
    /// The PDO's number, from 1, if the description gives this layout one.
    const NUMBER: Option<u16> = None;

    /// The frame's data. Fails only if a value needs more bits than are mapped for it.
    fn pack(&self) -> Result<Payload, PackError>;

    /// The values in a frame's data. Bytes beyond the mapping are ignored, as CiA 301 has it.
    fn unpack(data: &[u8]) -> Result<Self, ShortFrame>;

    /// Holds each value against its entry's enforced limits on `node`. A `#[pdo(standard)]` struct
    /// has no limits of its own: its publisher holds it against those of the node's device.
    fn check_limits(&self, node: NodeId) -> Result<(), PackError>;
}

/// The layout of a PDO that the node transmits: status and measurements.
///
/// Generated code implements it for the default PDOs, and `#[derive(Tpdo)]` for a struct of yours.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a TPDO, so it cannot be received from a node",
    note = "a node transmits a TPDO and receives an RPDO; `#[derive(Tpdo)]` makes a struct a TPDO"
)]
pub trait Tpdo: Sized {
    /// The device whose entries these are.
    type Device: Device;

    /// The entries in the order of their bits.
    const MAPPING: &'static [Mapping];
    /// The PDO's number, from 1, if the description gives this layout one.
    const NUMBER: Option<u16> = None;

    /// The frame's data. Fails only if a value needs more bits than are mapped for it.
    fn pack(&self) -> Result<Payload, PackError>;

    /// The values in a frame's data. Bytes beyond the mapping are ignored, as CiA 301 has it.
    fn unpack(data: &[u8]) -> Result<Self, ShortFrame>;
}

/// One element of a PDO mapping: an entry and how many of its bits are carried.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mapping {
    /// The entry, or a data type's index for padding.
    pub address: Address,
    /// The length in bits.
    pub bits: u8,
}

impl Mapping {
    /// `bits` bits of the entry `index:sub`.
    pub const fn new(index: u16, sub: u8, bits: u8) -> Self {
        Self {
            address: Address::new(index, sub),
            bits,
        }
    }

    /// Up to 32 unused bits, mapped as the smallest unsigned dummy type that holds them.
    pub const fn padding(bits: u8) -> Self {
        let dummy = match bits {
            1 => 0x0001,
            0..=8 => 0x0005,
            9..=16 => 0x0006,
            _ => 0x0007,
        };
        Self::new(dummy, 0, bits)
    }

    /// Decodes a sub-entry of a mapping parameter, such as `0x6040_0010`.
    pub const fn from_raw(raw: u32) -> Self {
        Self::new((raw >> 16) as u16, (raw >> 8) as u8, raw as u8)
    }

    /// The value for a sub-entry of a mapping parameter.
    pub const fn to_raw(self) -> u32 {
        ((self.address.index as u32) << 16) | ((self.address.sub as u32) << 8) | self.bits as u32
    }

    /// Whether this only fills space: its index is a data type's, not an entry's.
    pub const fn is_padding(self) -> bool {
        self.address.index < 0x20
    }
}

/// The data of one PDO, up to eight bytes. Dereferences to `[u8]`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Payload {
    bytes: [u8; 8],
    len: u8,
}

impl Deref for Payload {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        self.bytes.get(..self.len.into()).unwrap_or(&self.bytes)
    }
}

impl AsRef<[u8]> for Payload {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl fmt::Debug for Payload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02X?}", &**self)
    }
}

/// A field of a PDO holds a value that cannot be sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("PDO field for {address}: {cause}")]
#[non_exhaustive]
pub struct PackError {
    /// The field's entry.
    pub address: Address,
    /// What is wrong with the value.
    pub cause: ValueError,
}

/// A frame is shorter than the PDO's layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the PDO has {got} bytes but its layout needs {expected}: the node has another mapping")]
#[non_exhaustive]
pub struct ShortFrame {
    /// The bytes that the layout needs.
    pub expected: usize,
    /// The bytes in the frame.
    pub got: usize,
}

/// Walks a mapping. With a constant mapping all of it folds away, leaving shifts and masks.
#[derive(Clone, Debug)]
struct Cursor<'a> {
    rest: &'a [Mapping],
    offset: u32,
}

impl Cursor<'_> {
    /// The next element and its offset. Past the end it is empty.
    #[inline(always)]
    fn advance(&mut self) -> (Mapping, u32) {
        let offset = self.offset;
        let Some((next, rest)) = self.rest.split_first() else {
            return (Mapping::padding(0), offset);
        };
        self.rest = rest;
        self.offset = offset.saturating_add(next.bits.into());
        (*next, offset)
    }
}

/// Packs values along a mapping, one call for each element. For implementing [`Rpdo`] and [`Tpdo`].
#[derive(Clone, Debug)]
pub struct Packer<'a> {
    cursor: Cursor<'a>,
    word: u64,
}

impl<'a> Packer<'a> {
    /// Starts at the first element of `mapping`.
    #[inline(always)]
    pub const fn new(mapping: &'a [Mapping]) -> Self {
        Self {
            cursor: Cursor {
                rest: mapping,
                offset: 0,
            },
            word: 0,
        }
    }

    /// Puts `value` in the next element.
    #[inline(always)]
    pub fn put<T: Scalar>(&mut self, value: T) -> Result<(), PackError> {
        let (Mapping { address, bits }, offset) = self.cursor.advance();
        let room = 64_u32.saturating_sub(offset) as u8;
        let wire = fitted(value, bits.min(room)).map_err(|cause| PackError { address, cause })?;
        self.word |= wire.unbounded_shl(offset);
        Ok(())
    }

    /// Leaves the next element zero.
    #[inline(always)]
    pub fn skip(&mut self) {
        self.cursor.advance();
    }

    /// The bytes of the elements so far.
    #[inline(always)]
    pub fn finish(self) -> Payload {
        Payload {
            bytes: self.word.to_le_bytes(),
            len: self.cursor.offset.div_ceil(8).min(8) as u8,
        }
    }
}

/// Unpacks values along a mapping, one call for each element. For implementing [`Rpdo`] and [`Tpdo`].
#[derive(Clone, Debug)]
pub struct Unpacker<'a> {
    cursor: Cursor<'a>,
    word: u64,
}

impl<'a> Unpacker<'a> {
    /// Starts at the first element of `mapping`, if `data` is long enough for all of it.
    #[inline(always)]
    pub fn new(mapping: &'a [Mapping], data: &[u8]) -> Result<Self, ShortFrame> {
        let bits: usize = mapping.iter().map(|field| usize::from(field.bits)).sum();
        let (expected, got) = (bits.div_ceil(8), data.len());
        let data = data.get(..expected).ok_or(ShortFrame { expected, got })?;
        Ok(Self {
            cursor: Packer::new(mapping).cursor,
            word: little_endian(data),
        })
    }

    /// The value in the next element. A signed value shorter than its type keeps its sign.
    #[inline(always)]
    pub fn take<T: Scalar>(&mut self) -> T {
        let (field, offset) = self.cursor.advance();
        T::from_wire(extend::<T>(self.word.unbounded_shr(offset), field.bits))
    }

    /// Passes over the next element.
    #[inline(always)]
    pub fn skip(&mut self) {
        self.cursor.advance();
    }
}
