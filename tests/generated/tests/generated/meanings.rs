//! Enums, flags, presets and faults.

use canopen_runtime::cia402::Statusword;
use canopen_runtime::typed::{Decode, Setting};
use canopen_runtime::Device;
use generated_code_tests::pump::{self, Switches, SwitchesFilter, Valve};

use crate::node;

#[test]
fn an_enum_names_its_numbers() {
    assert_eq!(Valve::decode(&[0xFF]), Ok(Valve::Reverse));
    assert_eq!(*pump::VALVE.encode(node(), &Valve::Open).unwrap(), [1]);
    assert_eq!(pump::VALVE.default(), Some(Valve::Closed));
}

#[test]
fn an_enum_keeps_a_number_without_a_name() {
    assert_eq!(Valve::decode(&[0x9C]), Ok(Valve::Unknown(-100)));
    for raw in i8::MIN..=i8::MAX {
        assert_eq!(i8::from(Valve::from(raw)), raw);
    }
}

#[test]
fn flags_and_fields_read_their_own_bits() {
    let switches = Switches::decode(&[0b1010_0010, 0b1000_0101]).unwrap();
    assert!(switches.contains(Switches::RIGHT));
    assert!(!switches.contains(Switches::LEFT | Switches::RIGHT));
    assert_eq!(switches.filter(), SwitchesFilter::Long);
    assert_eq!(switches.retries(), 5);
    assert_eq!(
        format!("{switches:?}"),
        "Switches(RIGHT | filter: Long | retries: 5 | 0x8080)"
    );
}

#[test]
fn changing_a_flag_or_field_keeps_every_other_bit() {
    let all = Switches::from_raw(0xFFFF);
    assert_eq!(all.filter(), SwitchesFilter::Unknown(3));
    assert_eq!(all.without(Switches::LEFT).to_raw(), 0xFFFE);
    assert_eq!(all.with_filter(SwitchesFilter::Short).to_raw(), 0xFFDF);
    assert_eq!(all.with_retries(2).map(u16::from), Some(0xFAFF));
    assert_eq!(all.with_retries(8), None);
}

#[test]
fn a_vendors_bits_extend_the_standard_word() {
    let word = Statusword::from_raw(0x8008);
    let own = pump::Statusword::from(word);
    assert!(own.contains(pump::Statusword::PRIMED));
    assert_eq!(Statusword::from(own), word);
}

#[test]
fn a_preset_holds_its_writes_in_order() {
    let writes = [
        Setting::new(0x2000, 0, &[0x2C, 0x01]),
        Setting::new(0x2001, 0, &[0xFF]),
    ];
    assert_eq!(pump::presets::GENTLE.settings(), writes);
    let names = pump::Device::PRESETS.iter().map(|preset| preset.name());
    assert_eq!(names.collect::<Vec<_>>(), ["gentle"]);
}

#[test]
fn an_emergency_is_looked_up_by_code_and_vendor_byte() {
    let meaning = |code, byte| pump::Device::INFO.diagnose(code, Some(byte)).to_string();
    assert_eq!(meaning(0xFF01, 2), "FF01h: Ran dry (E02). Fill the tank.");
    assert_eq!(meaning(0xFF01, 3), "FF01h: device-specific error");
    assert_eq!(meaning(0x3210, 2), "3210h: DC link overvoltage");
}
