//! The module of standard names in generated code.

use canopen_devices::{esimot, isv2_can, tmcm_1240};
use canopen_runtime::standard::{
    AnalogErrorMode, DigitalInputs, EncoderOperation, PositioningOption, QuickStopOption,
    RotaryDirection,
};
use canopen_runtime::typed::{ReadOnly, ReadWrite, TpdoOnly};
use canopen_runtime::{Address, Entry};
// This drive has a record that is called "Standard".
use generated_code_tests::twin_drive::{self, standard_ as twin};
use generated_code_tests::{bare_encoder, io_module, odd_drive};

#[test]
fn an_entry_has_one_name_on_every_drive() {
    let addresses = [
        esimot::standard::HOMING_ZERO_SPEED.address(),
        isv2_can::standard::HOMING_ZERO_SPEED.address(),
        tmcm_1240::standard::HOMING_ZERO_SPEED.address(),
        twin::HOMING_ZERO_SPEED.address(),
    ];
    assert_eq!(addresses, [Address::new(0x6099, 2); 4]);
    assert_eq!(
        twin_drive::standard::POLARITY.address(),
        Address::new(0x2000, 1)
    );
}

#[test]
fn the_standards_type_comes_with_the_devices_default_limits_and_access() {
    let option: Entry<_, QuickStopOption, ReadWrite> = twin::QUICK_STOP_OPTION;
    assert_eq!(option.default(), Some(QuickStopOption::QuickStopRamp));
    assert!(option
        .encode(crate::node(), &QuickStopOption::CurrentLimitAndStay)
        .is_err());
    assert_eq!(
        *option
            .encode(crate::node(), &QuickStopOption::SlowDownRamp)
            .unwrap(),
        [1, 0]
    );
    assert_eq!(twin_drive::QS.default(), Some(2_u16));

    let inputs: Entry<_, _, ReadOnly, TpdoOnly> = twin::axis2::DIGITAL_INPUTS;
    assert_eq!(inputs.default(), Some(DigitalInputs::HOME_SWITCH));
}

#[test]
fn another_width_meaning_or_unit_stays_the_devices_own() {
    let _: Entry<_, u8, _> = twin::HALT_OPTION;
    let _: Entry<_, twin_drive::Off, _> = twin::DISABLE_OPERATION_OPTION;
    let _: Entry<_, twin_drive::Pins, _, _> = twin::DIGITAL_INPUTS;
    assert_eq!(twin::POSITION_WINDOW_TIME.to_raw(2.0), Ok(20));
    assert_eq!(
        twin::axis2::POSITION_WINDOW_TIME.unit().unwrap().symbol,
        "ms"
    );
    assert_eq!(twin_drive::SETTLING_B.unit(), None);
}

#[test]
fn motors_are_axes() {
    use odd_drive::standard::{axis2, TARGET_POSITION};
    assert_eq!(TARGET_POSITION.address(), Address::new(0x607A, 1));
    assert_eq!(axis2::TARGET_POSITION.address(), Address::new(0x607A, 2));
}

#[test]
fn io_modules_and_encoders_have_their_profiles_names() {
    use {bare_encoder::standard as encoder, io_module::standard as io};
    assert_eq!(io::INPUT_BYTE_2.address(), Address::new(0x6000, 2));
    assert_eq!(io::INPUT_BIT_129.address(), Address::new(0x6021, 1));
    assert_eq!(
        io::ANALOG_ERROR_MODE_1.default(),
        Some(AnalogErrorMode::ErrorValue)
    );
    assert_eq!(encoder::POSITION_VALUE.address(), Address::new(0x6004, 0));
    assert_eq!(
        encoder::OPERATING_PARAMETERS.default(),
        Some(EncoderOperation::SCALING)
    );
    assert_eq!(encoder::CYCLIC_TIMER.unit().unwrap().symbol, "ms");
}

#[test]
fn a_field_of_a_standard_word_keeps_the_other_bits() {
    let option =
        PositioningOption::from_raw(0x8001).with_rotary_direction(RotaryDirection::PositiveOnly);
    assert_eq!(option.to_raw(), 0x8081);
    assert_eq!(
        format!("{option:?}"),
        "PositioningOption(relative_to: PositionDemand | rotary_direction: PositiveOnly | 0x8000)"
    );
}
