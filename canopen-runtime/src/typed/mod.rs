//! The types that generated code is made of.
//!
//! A device description becomes a [`Device`] and one [`Entry`] constant for each variable. The
//! entry's type says whose it is, what it holds, and how it may be used, so that a wrong use does
//! not compile. Nothing here needs `std` or an allocator.

mod array;
mod codec;
mod device;
mod entry;
mod error;
mod layout;
mod macros;
mod marker;
mod odd_width;
mod preset;
mod scalar;
mod text;
mod time;
mod unit;

#[doc(hidden)]
pub mod layout_checks;
pub mod standard;

pub use array::Array;
pub use canopen_core::{
    Activation, BitRateCode, BusSetting, DeviceInfo, Diagnosis, ErrorHistory, ExpectedIdentity,
    Fault, PdoRules, Procedure, Remapping, Setting, error_class,
};
#[doc(hidden)]
pub use canopen_core::{flag_methods, raw_conversions, write_flags};
pub use codec::{Decode, DecodeInPlace, Encoded, Value, ValueFor};
pub use device::Device;
pub use entry::Entry;
pub use error::ValueError;
pub use layout::{Mapping, PackError, Packer, Payload, Rpdo, ShortFrame, Tpdo, Unpacker};
#[doc(hidden)]
pub use macros::{bit_field, with_bit_field};
pub use marker::{
    AnyPdo, NoPdo, ReadOnly, ReadWrite, Readable, RpdoOnly, SameDevice, TpdoOnly, Writable,
    WriteOnly,
};
pub use odd_width::{I24, I40, I48, I56, U24, U40, U48, U56};
pub use preset::Preset;
pub use scalar::{Number, Representation, Scalar};
pub use text::{Domain, OctetString, UnicodeString, Utf16, VisibleString};
pub use time::{TimeDifference, TimeOfDay};
pub use unit::Unit;
