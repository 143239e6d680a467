//! What lets one PDO struct serve several devices. A generated device states what it can map, and
//! a derived struct asks for that. Each bound is one compile error in plain words.

use crate::typed::layout_checks::PartOf;
use crate::typed::{AnyPdo, Mapping, PackError, RpdoOnly, Scalar, TpdoOnly};
use crate::{Address, NodeId};

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a standard name",
    note = "a struct with `#[pdo(standard)]` takes its entries from `canopen_runtime::standard`"
)]
pub trait Name {
    /// Where the entry is on the first axis.
    const ADDRESS: Address;
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` has no `{N}` on axis {AXIS} that a PDO can carry",
    label = "this PDO needs it",
    note = "the device lacks the entry, or its description does not let it be mapped; if it is wrong about that, correct it in YAML"
)]
pub trait Maps<N, const AXIS: u8> {
    /// The standard's enum or flags where the entry has them, or else its plain number.
    type Value;
    /// The PDOs that can carry it.
    type Direction;

    /// Holds `value` against the entry's enforced limits.
    #[inline]
    fn check_limits<F: Scalar>(_node: NodeId, _value: F) -> Result<(), PackError> {
        Ok(())
    }
}

#[diagnostic::on_unimplemented(
    message = "too many entries: `{Self}` cannot map {COUNT} into one PDO",
    label = "this PDO has {COUNT}",
    note = "padding counts as an entry"
)]
pub trait HasRoomFor<const COUNT: usize> {}

#[diagnostic::on_unimplemented(
    message = "wrong direction: `{D}` only transmits `{N}`, so it cannot be in an RPDO",
    label = "this RPDO has it"
)]
pub trait InRpdo<N, D> {}

#[diagnostic::do_not_recommend]
impl<N, D> InRpdo<N, D> for RpdoOnly {}
#[diagnostic::do_not_recommend]
impl<N, D> InRpdo<N, D> for AnyPdo {}

#[diagnostic::on_unimplemented(
    message = "wrong direction: `{D}` only receives `{N}`, so it cannot be in a TPDO",
    label = "this TPDO has it"
)]
pub trait InTpdo<N, D> {}

#[diagnostic::do_not_recommend]
impl<N, D> InTpdo<N, D> for TpdoOnly {}
#[diagnostic::do_not_recommend]
impl<N, D> InTpdo<N, D> for AnyPdo {}

#[diagnostic::on_unimplemented(
    message = "wrong field type: `{N}` holds `{Self}` on `{D}`, but the field is `{F}`",
    label = "this PDO has it as `{F}`"
)]
pub trait HeldIn<F, N, D> {}

#[diagnostic::do_not_recommend]
impl<T, N, D> HeldIn<T, N, D> for T {}

#[diagnostic::on_unimplemented(
    message = "wrong field type: `{N}` holds `{Self}` on `{D}`, and `{F}` cannot stand for part of that",
    label = "this PDO has it as `{F}`",
    note = "the field has the entry's type, or is a narrower integer of the same signedness"
)]
pub trait PartlyHeldIn<F, N, D> {}

#[diagnostic::do_not_recommend]
impl<T, F: PartOf<T>, N, D> PartlyHeldIn<F, N, D> for T {}

/// `bits` bits of the entry `N` on `axis`. The communication objects are on no axis.
pub const fn mapping<N: Name>(axis: u8, bits: u8) -> Mapping {
    assert!(matches!(axis, 1..=8), "a device has the axes 1 to 8");
    let Address { index, sub } = N::ADDRESS;
    match index {
        0x6000.. => Mapping::new(index + (axis as u16 - 1) * 0x800, sub, bits),
        _ => Mapping::new(index, sub, bits),
    }
}
