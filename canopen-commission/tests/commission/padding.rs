//! A node that answers with four bytes for a shorter number.

use std::ops::ControlFlow;

use canopen_codegen::model::{Address, Value};
use canopen_codegen::{Description, Loader};
use canopen_commission::{Error, RestoreOptions, RestorePlan, backup, read_value};
use canopen_sim::Simulator;

const GAIN: Address = Address::new(0x2000, 0);

fn described(data_type: &str, default: i64) -> Description {
    let gain = format!("{{name: Gain, type: {data_type}, access: rw, default: {default}}}");
    let yaml = format!("{{version: 1, objects: {{0x2000: {gain}}}}}");
    Loader::new().load_text("a.yaml", yaml).unwrap().description
}

/// Node 3, whose four bytes at [`GAIN`] hold `sent`.
fn sending(sent: i64) -> Simulator {
    let sim = Simulator::new();
    sim.add(described("i32", sent), 3).unwrap();
    sim
}

#[test]
fn zeros_and_a_sign_are_padding_and_other_bytes_are_not() {
    let read = |data_type, sent| {
        let (sim, description) = (sending(sent), described(data_type, 0));
        read_value(
            &sim.network().node(3).unwrap(),
            description.entry(GAIN).unwrap(),
        )
    };
    assert_eq!(read("u8", 9).unwrap(), Value::Integer(9));
    assert_eq!(read("i8", -2).unwrap(), Value::Integer(-2));
    assert_eq!(read("i8", 0xFE).unwrap(), Value::Integer(-2));
    assert!(matches!(
        read("u8", 0x109),
        Err(Error::Size { size: 4, .. })
    ));
    assert!(matches!(read("u16", -2), Err(Error::Size { size: 4, .. })));
}

#[test]
fn a_padded_setting_is_backed_up_and_compared() {
    let (sim, description) = (sending(9), described("u8", 0));
    let node = sim.network().node(3).unwrap();
    let saved = backup(&node, &description, |_, _| {}).unwrap().file;
    assert_eq!(
        saved.entry(GAIN).unwrap().configured,
        Some(Value::Integer(9))
    );

    let options = RestoreOptions::default();
    let plan = RestorePlan::new(&node, &description, &saved, &options, |_, _| {}).unwrap();
    let report = plan.apply(|_, _| ControlFlow::Continue(())).unwrap();
    assert!(report.written.is_empty());
}
