//! `#[derive(Rpdo)]` and `#[derive(Tpdo)]`.

use canopen_runtime::typed::{Mapping, I24, U40};
use canopen_runtime::{Address, Rpdo, Tpdo};
use generated_code_tests::every_type as every;
use generated_code_tests::plain_drive;
use generated_code_tests::pump::{self, Switches, Valve};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::node;

fn words(mapping: &[Mapping]) -> Vec<u32> {
    mapping.iter().map(|field| field.to_raw()).collect()
}

#[derive(Debug, PartialEq, Rpdo)]
#[pdo(device = pump::Device)]
struct Dose {
    #[pdo(pump::VALVE)]
    valve: Valve,
    #[pdo(pump::SWITCHES)]
    switches: Switches,
    #[pdo(pump::FLOW)]
    flow: u16,
}

#[test]
fn enums_and_flags() {
    let dose = Dose {
        valve: Valve::Reverse,
        switches: Switches::LEFT,
        flow: 300,
    };
    assert_eq!(
        words(Dose::MAPPING),
        [0x2001_0008, 0x2002_0010, 0x2000_0010]
    );
    assert_eq!(*dose.pack().unwrap(), [0xFF, 1, 0, 0x2C, 1]);
    assert_eq!(Dose::unpack(&[0xFF, 1, 0, 0x2C, 1]), Ok(dose));
    assert_eq!(Dose::unpack(&[7; 5]).unwrap().valve, Valve::Unknown(7));
    assert!(Dose::unpack(&[0; 4]).is_err());
}

#[test]
fn enforced_limits_hold_unless_the_field_ignores_them() {
    #[derive(Rpdo)]
    #[pdo(device = pump::Device)]
    struct Narrow(#[pdo(pump::FLOW, bits = 8)] u8);

    #[derive(Rpdo)]
    #[pdo(device = pump::Device)]
    struct Unlimited(#[pdo(pump::FLOW.ignoring_limits())] u16);

    assert_eq!(Narrow(10).check_limits(node()), Ok(()));
    let refused = Narrow(9).check_limits(node()).unwrap_err();
    assert_eq!(refused.address, Address::new(0x2000, 0));
    assert_eq!(Unlimited(9).check_limits(node()), Ok(()));
}

#[test]
fn odd_widths_fill_a_frame() {
    #[derive(Debug, PartialEq, Tpdo)]
    #[pdo(device = every::Device)]
    struct Odd(#[pdo(every::VALUE_I24)] I24, #[pdo(every::VALUE_U40)] U40);

    let odd = Odd(I24::wrapping(-2), U40::wrapping(0x85_0403_0201));
    let bytes = [0xFE, 0xFF, 0xFF, 1, 2, 3, 4, 0x85];
    assert_eq!(words(Odd::MAPPING), [0x2006_0018, 0x2009_0028]);
    assert_eq!(*odd.pack().unwrap(), bytes);
    assert_eq!(Odd::unpack(&bytes), Ok(odd));
}

#[test]
fn a_bool_takes_a_bit_or_a_byte() {
    #[derive(Debug, PartialEq, Tpdo)]
    #[pdo(device = every::Device)]
    struct Bools {
        #[pdo(every::VALUE_BOOL)]
        bit: bool,
        #[pdo(every::VALUE_U32, bits = 1)]
        lowest: bool,
        #[pdo(padding = 6)]
        _gap: (),
        #[pdo(every::VALUE_BOOL, bits = 8)]
        byte: bool,
    }

    let bools = Bools {
        bit: false,
        lowest: true,
        _gap: (),
        byte: true,
    };
    let mapped = [0x2000_0001, 0x2007_0001, 0x0005_0006, 0x2000_0008];
    assert_eq!(words(Bools::MAPPING), mapped);
    assert_eq!(*bools.pack().unwrap(), [0b10, 1]);
    assert_eq!(Bools::unpack(&[0xFE, 1]), Ok(bools));
}

#[test]
fn a_partial_length_keeps_the_sign_and_refuses_what_does_not_fit() {
    #[derive(Debug, PartialEq, Rpdo)]
    #[pdo(device = every::Device)]
    struct Parts {
        #[pdo(every::VALUE_I32, bits = 12)]
        wide: i32,
        #[pdo(every::VALUE_I64, bits = 4)]
        narrow: i8,
    }

    let parts = |wide, narrow| Parts { wide, narrow };
    assert_eq!(*parts(-2048, 7).pack().unwrap(), [0x00, 0x78]);
    assert_eq!(Parts::unpack(&[0xFF, 0x87]), Ok(parts(2047, -8)));
    assert!(parts(-2049, 0).pack().is_err());
    assert!(parts(0, 8).pack().is_err());
}

#[test]
fn field_names_do_not_meet_the_macros_own() {
    #[derive(Debug, PartialEq, Rpdo)]
    #[pdo(device = every::Device)]
    struct Clashing {
        #[pdo(every::VALUE_U8)]
        data: u8,
        #[pdo(every::VALUE_I8)]
        unpacker: i8,
        #[pdo(every::VALUE_U16)]
        r#type: u16,
    }

    let read = Clashing::unpack(&[1, 2, 3, 0]).unwrap();
    assert_eq!((read.data, read.unpacker, read.r#type), (1, 2, 3));
}

/// The layout of `plain_drive::Rpdo2`.
#[derive(Rpdo)]
#[pdo(device = plain_drive::Device)]
struct LikeRpdo2 {
    #[pdo(plain_drive::BRAKE)]
    brake: bool,
    #[pdo(plain_drive::OUTPUTS.get(1).unwrap(), bits = 3)]
    bank: u8,
    #[pdo(plain_drive::TRIM, bits = 12)]
    trim: i16,
    #[pdo(padding = 8)]
    _gap: (),
    #[pdo(plain_drive::OFFSET)]
    offset: I24,
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_derived_layout_agrees_with_the_generated_one(mut bytes: [u8; 6]) {
        prop_assert_eq!(LikeRpdo2::MAPPING, plain_drive::Rpdo2::MAPPING);
        let derived = LikeRpdo2::unpack(&bytes).unwrap();
        let generated = plain_drive::Rpdo2::unpack(&bytes).unwrap();
        prop_assert_eq!(
            (derived.brake, derived.bank, derived.trim, derived.offset),
            (generated.brake, generated.bank_a, generated.trim, generated.offset)
        );
        bytes[2] = 0;
        prop_assert_eq!(&*derived.pack().unwrap(), bytes);
    }
}
