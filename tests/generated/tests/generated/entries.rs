//! Addresses, defaults, limits, units and arrays.

use canopen_runtime::cia402::{Controlword, Mode, Statusword};
use canopen_runtime::typed::{AnyPdo, Entry, ReadOnly, ReadWrite, RpdoOnly, TpdoOnly, WriteOnly};
use canopen_runtime::{Address, ValueError};
use generated_code_tests::{plain_drive, pump};

use crate::node;

#[test]
fn an_entry_carries_its_access_and_direction_in_its_type() {
    let flow: Entry<pump::Device, u16, ReadWrite, AnyPdo> = pump::FLOW;
    let command: Entry<pump::Device, u16, WriteOnly> = pump::COMMAND;
    let dry: Entry<pump::Device, bool, ReadOnly, TpdoOnly> = pump::DRY;
    assert_eq!(flow.to_string(), "Flow (2000h:00)");
    assert_eq!(command.address(), Address::new(0x2003, 0));
    assert_eq!(dry.name(), "Dry");
}

#[test]
fn default_and_limits_are_constants() {
    const STATED: [Option<u16>; 3] = [pump::FLOW.min(), pump::FLOW.default(), pump::FLOW.max()];
    assert_eq!(STATED, [Some(10), Some(100), Some(5000)]);
    assert_eq!(plain_drive::TRIM.default(), Some(-5));
    assert_eq!(plain_drive::OFFSET.default(), None);
}

#[test]
fn a_default_that_depends_on_the_node_id_needs_one() {
    assert_eq!(plain_drive::COB_ID_EMCY.default(), None);
    assert_eq!(plain_drive::COB_ID_EMCY.default_for(node()), Some(0x85));
}

#[test]
fn limits_from_yaml_are_enforced_unless_ignored() {
    assert_eq!(*pump::FLOW.encode(node(), &10).unwrap(), [10, 0]);
    assert_eq!(*pump::FLOW.encode(node(), &5000).unwrap(), [0x88, 0x13]);
    assert!(pump::FLOW.encode(node(), &9).is_err());
    assert_eq!(
        pump::FLOW.encode(node(), &5001).unwrap_err().to_string(),
        "5001 is out of range: the entry takes 10 to 5000; \
         `ignoring_limits()` on the entry sends it anyway"
    );
    let forced = pump::FLOW.ignoring_limits().encode(node(), &5001);
    assert_eq!(*forced.unwrap(), [0x89, 0x13]);
}

#[test]
fn a_closed_enum_refuses_other_numbers_unless_ignored() {
    let odd = pump::Valve::from_raw(2);
    assert_eq!(
        *pump::VALVE.encode(node(), &pump::Valve::Reverse).unwrap(),
        [0xFF]
    );
    assert_eq!(
        pump::VALVE.encode(node(), &odd).unwrap_err().to_string(),
        "2 is not allowed: the entry takes -1 to 1; `ignoring_limits()` on the entry sends it anyway"
    );
    assert_eq!(
        *pump::VALVE.ignoring_limits().encode(node(), &odd).unwrap(),
        [2]
    );
}

#[test]
fn limits_from_an_eds_are_advice() {
    let trim = plain_drive::TRIM;
    assert_eq!((trim.min(), trim.max()), (Some(-100), Some(100)));
    assert_eq!(*trim.encode(node(), &101).unwrap(), [101, 0]);
}

#[test]
fn units_convert_both_ways() {
    assert_eq!(pump::FLOW.unit().unwrap().symbol, "ml/min");
    assert_eq!(pump::FLOW.to_physical(3), Ok(0.3));
    assert_eq!(pump::FLOW.to_raw(12.46), Ok(125));
    assert!(pump::FLOW.to_raw(-0.1).is_err());
    assert!(pump::FLOW.to_raw(6553.6).is_err());
    assert_eq!(pump::FLOW.to_raw(f64::NAN), Err(ValueError::NotFinite));
    assert_eq!(plain_drive::TRIM.to_physical(1), Err(ValueError::NoUnit));
}

#[test]
fn an_array_is_indexed_by_sub_index() {
    let bank = plain_drive::OUTPUTS.get(2).unwrap();
    assert_eq!(bank.address(), plain_drive::outputs::BANK_B.address());
    assert_eq!(bank.default(), Some(2));
    assert!(plain_drive::OUTPUTS.get(0).is_none());
    assert!(plain_drive::OUTPUTS.get(3).is_none());
}

#[test]
fn an_array_keeps_its_gaps_and_the_access_its_elements_share() {
    let subs = pump::TEMPERATURES.iter().map(|entry| entry.address().sub);
    assert_eq!(subs.collect::<Vec<_>>(), [1, 3]);
    assert!(pump::TEMPERATURES.get(2).is_none());
    let shared: Entry<_, i16, ReadOnly, TpdoOnly> = pump::TEMPERATURES.get(3).unwrap();
    let own: Entry<_, i16, ReadWrite, TpdoOnly> = pump::temperatures::BOARD;
    assert_eq!(shared.address(), own.address());
}

#[test]
fn a_plain_eds_gets_the_standard_types_where_its_widths_agree() {
    let control: Entry<_, Controlword, ReadWrite, RpdoOnly> = plain_drive::CONTROLWORD;
    let status: Entry<_, Statusword, ReadOnly, TpdoOnly> = plain_drive::STATUSWORD;
    let wide: Entry<_, i16, _, _> = plain_drive::MODES_OF_OPERATION_DISPLAY;
    let indices = [control.address(), status.address(), wide.address()].map(|at| at.index);
    assert_eq!(indices, [0x6040, 0x6041, 0x6061]);
    let mode = plain_drive::MODES_OF_OPERATION.default();
    assert_eq!(mode, Some(Mode::ProfilePosition));
}

#[test]
#[allow(deprecated)]
fn former_names_reach_the_same_entries() {
    assert_eq!(pump::FLOW_RATE.address(), pump::FLOW.address());
    assert_eq!(pump::sensors::MOTOR.address(), Address::new(0x2100, 1));
    assert_eq!(pump::temperatures::MOTOR.address(), Address::new(0x2100, 1));
    assert_eq!(pump::SENSORS.len(), 2);
}
