//! What derived and generated PDO layouts call. Each bound is one compile error in plain words.

use core::marker::PhantomData;

use super::{
    AnyPdo, Device, Entry, I24, I40, I48, I56, Mapping, NoPdo, PackError, RpdoOnly, SameDevice,
    Scalar, TpdoOnly, U24, U40, U48, U56, Value,
};
use crate::NodeId;

#[diagnostic::on_unimplemented(
    message = "this entry cannot be mapped into a PDO",
    label = "not mappable",
    note = "read or write it by SDO; if the device does map it, correct that in a YAML description"
)]
pub trait Mappable {}

// An entry that is not mappable passes the direction checks, so that it gets one error.
#[diagnostic::on_unimplemented(
    message = "wrong direction: the node only transmits this entry, so it cannot be in an RPDO",
    label = "only for a TPDO",
    note = "an RPDO carries values to the node; put this field in a struct that derives `Tpdo`"
)]
pub trait AllowedInRpdo {}

#[diagnostic::on_unimplemented(
    message = "wrong direction: the node only receives this entry, so it cannot be in a TPDO",
    label = "only for an RPDO",
    note = "a TPDO carries values from the node; put this field in a struct that derives `Rpdo`"
)]
pub trait AllowedInTpdo {}

#[diagnostic::on_unimplemented(
    message = "wrong field type: the entry holds `{T}`, but the field is `{Self}`",
    label = "should be `{T}`"
)]
pub trait FieldFor<T> {}

#[diagnostic::do_not_recommend]
impl<T> FieldFor<T> for T {}

#[diagnostic::on_unimplemented(
    message = "wrong field type: `{Self}` cannot stand for part of an entry that holds `{T}`",
    label = "should be `{T}`, or a narrower integer of the same signedness",
    note = "only integers, enums and flags can be mapped in part"
)]
pub trait PartOf<T> {}

#[diagnostic::do_not_recommend]
impl<T> PartOf<T> for T {}

macro_rules! holds_for {
    ($bound:path: $($marker:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl $bound for $marker {}
    )*};
}

holds_for!(Mappable: RpdoOnly, TpdoOnly, AnyPdo);
holds_for!(AllowedInRpdo: RpdoOnly, AnyPdo, NoPdo);
holds_for!(AllowedInTpdo: TpdoOnly, AnyPdo, NoPdo);

macro_rules! widest_first {
    ($narrowest:ty) => {};
    ($wide:ty, $($narrower:ty),+) => {
        holds_for!(PartOf<$wide>: $($narrower),+);
        widest_first!($($narrower),+);
    };
}

widest_first!(u64, U56, U48, U40, u32, U24, u16, u8, bool);
widest_first!(i64, I56, I48, I40, i32, I24, i16, i8);

/// A condition worked out at compile time, so that a bound can word its failure.
pub struct Holds<const CONDITION: bool>;

#[diagnostic::on_unimplemented(
    message = "this field takes the PDO to {BITS} bits, but a PDO holds at most 64",
    label = "does not fit",
    note = "move it to another PDO"
)]
pub trait WithinFrame<const BITS: usize> {}

#[diagnostic::do_not_recommend]
impl<const BITS: usize> WithinFrame<BITS> for Holds<true> {}

#[diagnostic::on_unimplemented(
    message = "too many entries: this device maps at most {MAX} into one PDO",
    label = "one entry too many",
    note = "move it to another PDO; padding counts as an entry"
)]
pub trait WithinCount<const MAX: usize> {}

#[diagnostic::do_not_recommend]
impl<const MAX: usize> WithinCount<MAX> for Holds<true> {}

#[diagnostic::on_unimplemented(
    message = "this field cannot be mapped with {BITS} bits",
    label = "wrong length",
    note = "`bits` is at most the size of the field's type (8 for a `bool`), and a real is mapped whole"
)]
pub trait WithinType<const BITS: usize> {}

#[diagnostic::do_not_recommend]
impl<const BITS: usize> WithinType<BITS> for Holds<true> {}

pub const fn within_frame<const BITS: usize, C: WithinFrame<BITS>>() {}

pub const fn within_count<const MAX: usize, C: WithinCount<MAX>>() {}

pub const fn within_type<const BITS: usize, C: WithinType<BITS>>() {}

// In `same_device`, `whole` and `part` the bounded type comes as the last argument. If the compiler
// knew it sooner, it would infer the other from the bound and report a bare "mismatched types".
pub const fn same_device<O: SameDevice<D>, T: Value, A, P, D>(
    _: PhantomData<D>,
    _: Entry<O, T, A, P>,
) {
}

pub const fn in_rpdo<D, T: Value, A, P: Mappable + AllowedInRpdo>(_: Entry<D, T, A, P>) {}

pub const fn in_tpdo<D, T: Value, A, P: Mappable + AllowedInTpdo>(_: Entry<D, T, A, P>) {}

pub const fn whole<F: FieldFor<T>, D, T: Value, A, P>(_: Entry<D, T, A, P>, _: PhantomData<F>) {}

pub const fn part<F: PartOf<T>, D, T: Value, A, P>(_: Entry<D, T, A, P>, _: PhantomData<F>) {}

/// Whether a field of type `F` can be mapped with `bits` bits.
pub const fn takes<F: Scalar>(bits: u8) -> bool {
    match F::REPRESENTATION {
        super::Representation::Real => bits == F::BITS,
        _ => bits <= F::BITS.next_multiple_of(8),
    }
}

pub const fn max_entries<D: Device>() -> usize {
    D::INFO.pdo.max_entries as usize
}

pub const fn mapping<D, T: Value, A, P>(entry: Entry<D, T, A, P>, bits: u8) -> Mapping {
    let address = entry.address();
    Mapping { address, bits }
}

/// The bits of the first `count` elements.
pub const fn bits_before(mapping: &[Mapping], count: usize) -> usize {
    let (mut bits, mut position) = (0, 0);
    while position < count && position < mapping.len() {
        bits += mapping[position].bits as usize;
        position += 1;
    }
    bits
}

#[inline]
pub fn check_limits<F: Scalar, D, T: Value, A, P>(
    entry: Entry<D, T, A, P>,
    node: NodeId,
    value: F,
) -> Result<(), PackError> {
    let address = entry.address();
    let checked = entry.check(node, value.to_number());
    checked.map_err(|cause| PackError { address, cause })
}
