//! Access and PDO direction as types, and the bounds that refuse a wrong use of an entry.

use super::PackError;
use crate::NodeId;

/// Access of an entry that can only be read (`ro` and `const`).
#[derive(Debug)]
pub enum ReadOnly {}

/// Access of an entry that can only be written (`wo`).
#[derive(Debug)]
pub enum WriteOnly {}

/// Access of an entry that can be read and written (`rw`, `rwr` and `rww`).
#[derive(Debug)]
pub enum ReadWrite {}

/// The entry cannot be mapped into a PDO.
#[derive(Debug)]
pub enum NoPdo {}

/// The entry can be mapped into an RPDO, which the node receives.
#[derive(Debug)]
pub enum RpdoOnly {}

/// The entry can be mapped into a TPDO, which the node transmits.
#[derive(Debug)]
pub enum TpdoOnly {}

/// The entry can be mapped into a PDO of either direction.
#[derive(Debug)]
pub enum AnyPdo {}

/// An access that allows reading.
#[diagnostic::on_unimplemented(
    message = "this entry is write-only, so it cannot be read",
    label = "write-only entry",
    note = "if the device does answer reads of it, correct its access in a YAML description"
)]
pub trait Readable {}

#[diagnostic::do_not_recommend]
impl Readable for ReadOnly {}
#[diagnostic::do_not_recommend]
impl Readable for ReadWrite {}

/// An access that allows writing.
#[diagnostic::on_unimplemented(
    message = "this entry is read-only, so it cannot be written",
    label = "read-only entry",
    note = "if the device does accept writes to it, correct its access in a YAML description"
)]
pub trait Writable {}

#[diagnostic::do_not_recommend]
impl Writable for WriteOnly {}
#[diagnostic::do_not_recommend]
impl Writable for ReadWrite {}

/// Holds when `Self`, the device that an entry, PDO or preset belongs to, is `D`.
#[diagnostic::on_unimplemented(
    message = "this belongs to another device: it is for `{Self}`, not for `{D}`",
    label = "belongs to `{Self}`",
    note = "the same index can mean something else on another device: take the name from the module of `{D}`"
)]
pub trait SameDevice<D> {
    /// Holds the data of an RPDO that serves several devices against the limits of `D`.
    #[doc(hidden)]
    #[inline]
    fn check_packed_rpdo(_data: &[u8], _node: NodeId) -> Result<(), PackError>
    where
        Self: Sized,
    {
        Ok(())
    }
}

#[diagnostic::do_not_recommend]
impl<D> SameDevice<D> for D {}
