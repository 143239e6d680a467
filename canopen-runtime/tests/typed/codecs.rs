use std::time::Duration;

use canopen_runtime::typed::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn bytes<T: Value>(value: impl ValueFor<T>) -> Vec<u8> {
    value.encode().unwrap().to_vec()
}

#[test]
fn scalars_are_little_endian_in_their_own_width() {
    assert_eq!(bytes::<u32>(0x1234_5678), [0x78, 0x56, 0x34, 0x12]);
    assert_eq!(bytes::<i16>(-266), [0xF6, 0xFE]);
    assert_eq!(bytes::<f32>(6.25), [0, 0, 0xC8, 0x40]);
    assert_eq!(bytes::<bool>(true), [1]);
    assert_eq!(bytes::<I24>(I24::new(-2).unwrap()), [0xFE, 0xFF, 0xFF]);
    assert_eq!(bytes::<U40>(U40::MAX), [0xFF; 5]);
}

#[test]
fn odd_widths_refuse_what_they_cannot_hold() {
    assert_eq!((I24::MIN.get(), I24::MAX.get()), (-8_388_608, 8_388_607));
    assert_eq!(I24::new(8_388_608), None);
    let error = U24::try_from(1 << 24).unwrap_err();
    assert_eq!(error.to_string(), "16777216 does not fit in 24 bits");
}

#[test]
fn padding_is_accepted_but_a_wider_value_is_not_cut() {
    assert_eq!(u8::decode(&[7, 0, 0, 0]), Ok(7));
    assert_eq!(i8::decode(&[0xFF, 0, 0, 0]), Ok(-1));
    assert_eq!(i16::decode(&[0xFE, 0xFF, 0xFF, 0xFF]), Ok(-2));
    assert_eq!(bool::decode(&[1, 0, 0, 0]), Ok(true));
    let wrong = |expected, got| ValueError::WrongSize { expected, got };
    assert_eq!(u16::decode(&[0x45, 0x23, 1, 0]), Err(wrong(2, 4)));
    assert_eq!(i16::decode(&[1, 0, 0xFF, 0xFF]), Err(wrong(2, 4)));
    assert_eq!(u32::decode(&[1, 0]), Err(wrong(4, 2)));
    assert_eq!(u32::decode(&[0; 8]), Err(wrong(4, 8)));
    assert_eq!(u16::decode_unsized(&[1, 2, 0xAA, 0xAA]), Ok(0x0201));
    assert_eq!(u64::decode_unsized(&[0; 4]), Err(wrong(8, 4)));
}

#[test]
#[cfg(feature = "std")]
fn text_ends_at_nul() {
    assert_eq!(VisibleString::decode(b"ab\0junk").unwrap(), "ab");
    assert_eq!(VisibleString::decode(b"5 \xB5m").unwrap(), "5 µm");
    assert_eq!(VisibleString::decode_in_place(b"ab\0"), Ok("ab"));
    let latin = VisibleString::decode_in_place(b"\xB5");
    assert_eq!(latin, Err(ValueError::NotText));
    assert_eq!(bytes::<UnicodeString>("a€"), [0x61, 0, 0xAC, 0x20]);
    assert_eq!(UnicodeString::decode(&[0xAC, 0x20, 0, 0]).unwrap(), "€");
    assert_eq!(UnicodeString::decode(&[0, 0xD8]), Err(ValueError::NotText));
    assert_eq!(UnicodeString::decode(&[0x61]), Err(ValueError::NotText));
    assert_eq!(bytes::<Domain>(b"\0\x01"), [0, 1]);
}

#[test]
fn time_of_day_counts_from_1984() {
    // 2 January 1984, 00:00:01 UTC.
    let time = TimeOfDay::from_unix(Duration::from_secs(441_849_601)).unwrap();
    assert_eq!(bytes::<TimeOfDay>(time), [0xE8, 3, 0, 0, 1, 0]);
    assert_eq!(TimeOfDay::decode(&[0xE8, 3, 0, 0xF0, 1, 0]), Ok(time));
    assert_eq!(TimeOfDay::from_unix(Duration::ZERO), None);
    assert_eq!(TimeDifference::from_duration(Duration::MAX), None);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(301),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_bytes_of_the_right_size_survive_a_round_trip(data: [u8; 8]) {
        macro_rules! round_trip {
            ($($type:ty: $size:literal),*) => {$(
                let value = <$type>::decode(&data[..$size]).unwrap();
                prop_assert_eq!(&bytes::<$type>(value), &data[..$size]);
                prop_assert!(<$type>::decode(&data[..$size - 1]).is_err());
            )*};
        }
        round_trip!(u8: 1, u16: 2, U24: 3, u32: 4, U40: 5, U48: 6, U56: 7, u64: 8, f32: 4);
        round_trip!(i8: 1, i16: 2, I24: 3, i32: 4, I40: 5, I48: 6, I56: 7, i64: 8, f64: 8);
    }

    #[test]
    #[cfg(feature = "std")]
    fn any_text_survives_utf16(text in "[^\\x00]*") {
        let encoded = bytes::<UnicodeString>(&text);
        prop_assert_eq!(UnicodeString::decode(&encoded).unwrap(), text);
    }
}
