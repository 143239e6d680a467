//! Each data type has its Rust type, and its bytes on the wire.

use std::fmt::Debug;

use canopen_runtime::typed::{
    Decode, Entry, Scalar, TimeDifference, TimeOfDay, ValueFor, I24, I40, I48, I56, U24, U40, U48,
    U56,
};
use generated_code_tests::every_type::*;

use crate::node;

#[track_caller]
fn travels_as<T, V, A, P>(entry: Entry<Device, T, A, P>, value: V, bytes: &[u8])
where
    T: Decode<Owned = V>,
    V: ValueFor<T> + PartialEq + Debug,
{
    assert_eq!(&*entry.encode(node(), &value).unwrap(), bytes, "{entry}");
    assert_eq!(T::decode(bytes), Ok(value), "{entry}");
}

#[track_caller]
fn spans<T: Scalar + PartialEq, A, P>(entry: Entry<Device, T, A, P>, min: T, max: T, size: usize) {
    assert_eq!((entry.min(), entry.max()), (Some(min), Some(max)));
    let (mut lowest, mut highest) = (vec![0; size], vec![0xFF; size]);
    if min.to_number().to_f64() < 0.0 {
        (lowest[size - 1], highest[size - 1]) = (0x80, 0x7F);
    }
    travels_as(entry, min, &lowest);
    travels_as(entry, max, &highest);
}

#[test]
fn integers_reach_both_ends_of_their_range() {
    spans(VALUE_U8, 0, u8::MAX, 1);
    spans(VALUE_I8, i8::MIN, i8::MAX, 1);
    spans(VALUE_U16, 0, u16::MAX, 2);
    spans(VALUE_I16, i16::MIN, i16::MAX, 2);
    spans(VALUE_U24, U24::MIN, U24::MAX, 3);
    spans(VALUE_I24, I24::MIN, I24::MAX, 3);
    spans(VALUE_U32, 0, u32::MAX, 4);
    spans(VALUE_I32, i32::MIN, i32::MAX, 4);
    spans(VALUE_U40, U40::MIN, U40::MAX, 5);
    spans(VALUE_I40, I40::MIN, I40::MAX, 5);
    spans(VALUE_U48, U48::MIN, U48::MAX, 6);
    spans(VALUE_I48, I48::MIN, I48::MAX, 6);
    spans(VALUE_U56, U56::MIN, U56::MAX, 7);
    spans(VALUE_I56, I56::MIN, I56::MAX, 7);
    spans(VALUE_U64, 0, u64::MAX, 8);
    spans(VALUE_I64, i64::MIN, i64::MAX, 8);
}

#[test]
fn bools_and_reals() {
    travels_as(VALUE_BOOL, true, &[1]);
    travels_as(VALUE_F32, 6.25_f32, &[0, 0, 0xC8, 0x40]);
    travels_as(VALUE_F64, -2.0_f64, &[0, 0, 0, 0, 0, 0, 0, 0xC0]);
    assert_eq!(VALUE_BOOL.default(), Some(true));
    assert_eq!(VALUE_F64.default(), Some(1e300));
}

#[test]
fn a_single_precision_limit_admits_itself_but_not_nan() {
    assert!(VALUE_F32.encode(node(), &-0.1).is_ok());
    assert!(VALUE_F32.encode(node(), &-0.100_001).is_err());
    assert!(VALUE_F32.encode(node(), &f32::NAN).is_err());
}

#[test]
fn strings_and_bytes() {
    travels_as(VALUE_STRING, String::from("ab"), b"ab");
    travels_as(VALUE_UNICODE, String::from("a€"), &[0x61, 0, 0xAC, 0x20]);
    travels_as(VALUE_OCTETS, vec![0, 1], &[0, 1]);
    travels_as(VALUE_DOMAIN, vec![7; 9], &[7; 9]);
    assert_eq!(VALUE_STRING.default(), Some("a\"b\\"));
    assert_eq!(VALUE_UNICODE.default(), Some("€"));
    assert_eq!(VALUE_OCTETS.default(), Some([0x00, 0xFF].as_slice()));
    assert_eq!(VALUE_DOMAIN.default(), None);
}

#[test]
fn times() {
    let (raw, bytes) = (0x0002_0000_03E8, [0xE8, 3, 0, 0, 2, 0]);
    travels_as(VALUE_TIME_OF_DAY, TimeOfDay::from_raw(raw), &bytes);
    travels_as(VALUE_TIME_DIFFERENCE, TimeDifference::from_raw(raw), &bytes);
    assert_eq!(VALUE_TIME_OF_DAY.default().unwrap().millis(), 1000);
}

#[test]
fn a_named_type_has_the_width_of_each_entry() {
    travels_as(NARROW_LEVEL, LevelU24::High, &[1, 0, 0]);
    travels_as(WIDE_LEVEL, LevelI64::Unknown(-1), &[0xFF; 8]);
    travels_as(ODD_FLAGS, OddFlags::HIGH.with_byte(9), &[0, 9, 0, 0, 0x80]);
    travels_as(ONE_FIELD, OneField::empty().with_all(u64::MAX), &[0xFF; 8]);
    let too_wide = LevelU24::Unknown(1 << 24);
    assert!(NARROW_LEVEL.encode(node(), &too_wide).is_err());
}

#[test]
fn flags_on_a_signed_entry_keep_its_bits() {
    assert_eq!(SIGNED_FLAGS.default(), Some(SignedFlags::TOP));
    travels_as(SIGNED_FLAGS, SignedFlags::TOP, &[0, 0x80]);
}
