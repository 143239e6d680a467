//! The structs for default PDOs and named layouts.

use canopen_runtime::cia402::{Controlword, Mode, Statusword};
use canopen_runtime::typed::{Mapping, I24};
use canopen_runtime::{Address, Rpdo, Tpdo};
use generated_code_tests::plain_drive::{Rpdo1, Rpdo2, Tpdo1};
use generated_code_tests::pump;

use crate::node;

const BIT_PACKED: Rpdo2 = Rpdo2 {
    brake: true,
    bank_a: 0b101,
    trim: -2,
    offset: I24::wrapping(-0x12_3456),
};

#[test]
fn whole_bytes_are_packed_in_order() {
    let pdo = Rpdo1 {
        controlword: Controlword::from_raw(0x010F),
        modes_of_operation: Mode::Homing,
    };
    assert_eq!(*pdo.pack().unwrap(), [0x0F, 0x01, 6]);
    assert_eq!(Rpdo1::NUMBER, Some(1));
}

#[test]
fn sub_byte_fields_and_padding() {
    let bytes = [0xEB, 0xFF, 0x00, 0xAA, 0xCB, 0xED];
    assert_eq!(*BIT_PACKED.pack().unwrap(), bytes);
    let noisy_padding = [0xEB, 0xFF, 0x5A, 0xAA, 0xCB, 0xED];
    assert_eq!(Rpdo2::unpack(&noisy_padding), Ok(BIT_PACKED));
    let words: Vec<_> = Rpdo2::MAPPING.iter().map(|m| m.to_raw()).collect();
    let stated = [
        0x2000_0001,
        0x2001_0103,
        0x2002_000C,
        0x0005_0008,
        0x2003_0018,
    ];
    assert_eq!(words, stated);
}

#[test]
fn a_real_and_a_word_one_bit_off_the_byte_boundary() {
    // 1.5 is 3FC00000h.
    let bytes = [0x01, 0x00, 0x80, 0x7F, 0x6E, 0x0C, 0x01];
    let pdo = Tpdo1 {
        brake: true,
        load: 1.5,
        statusword: Statusword::from_raw(0x8637),
    };
    assert_eq!(Tpdo1::unpack(&bytes), Ok(pdo));
    assert_eq!(*pdo.pack().unwrap(), bytes);
}

#[test]
fn a_value_wider_than_its_field_is_refused_not_cut() {
    let refusal = |pdo: Rpdo2| pdo.pack().unwrap_err().to_string();
    assert_eq!(
        refusal(Rpdo2 {
            bank_a: 8,
            ..BIT_PACKED
        }),
        "PDO field for 2001h:01: 8 does not fit in 3 bits"
    );
    assert_eq!(
        refusal(Rpdo2 {
            trim: 2048,
            ..BIT_PACKED
        }),
        "PDO field for 2002h:00: 2048 does not fit in 12 bits"
    );
}

#[test]
fn a_short_frame_is_an_error_and_a_long_one_is_not() {
    let short = Rpdo1::unpack(&[0, 0]).unwrap_err();
    assert_eq!((short.expected, short.got), (3, 2));
    assert!(Tpdo1::unpack(&[]).is_err());
    let long = Rpdo1::unpack(&[0, 0, 3, 9, 9, 9, 9, 9]).unwrap();
    assert_eq!(long.modes_of_operation, Mode::ProfileVelocity);
}

#[test]
fn enforced_limits_hold_in_an_rpdo() {
    let with_flow = |flow| pump::Rpdo1 {
        controlword: Controlword::empty(),
        flow_rate: flow,
    };
    assert_eq!(with_flow(5000).check_limits(node()), Ok(()));
    let refused = with_flow(5001).check_limits(node()).unwrap_err();
    assert_eq!(refused.address, Address::new(0x2000, 0));
}

#[test]
fn a_named_layout_has_no_number() {
    let pdo = pump::Compact::unpack(&[0x02, 0x00, 0xE0, 0x3F]).unwrap();
    assert_eq!(pdo.switches, pump::Switches::RIGHT);
    assert_eq!(pdo.motor, -2048);
    assert_eq!(pdo.valve, pump::Valve::Reverse);
    assert_eq!(pump::Compact::NUMBER, None);
    assert_eq!(pump::Compact::MAPPING[1], Mapping::padding(8));
}
