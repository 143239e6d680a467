//! `set-node-id` and `set-bit-rate` with a description that gives no way.

use crate::rig::{Ran, Rig};

/// An EDS with these entries of 16 bits from 2000h on, each with its default.
fn eds(device_info: &str, entries: &[(&str, u16)]) -> String {
    let mut text = format!(
        "[DeviceInfo]\n{device_info}\n[1000]\nParameterName=Type\nDataType=7\nAccessType=ro\n\
         [1010]\nParameterName=Store\nObjectType=8\nSubNumber=1\n\
         [1010sub1]\nParameterName=All\nDataType=7\nAccessType=rw\n"
    );
    for (index, (name, default)) in (0x2000..).zip(entries) {
        text += &format!(
            "[{index:X}]\nParameterName={name}\nDataType=6\nAccessType=rw\nDefaultValue={default}\n"
        );
    }
    text
}

fn pump(device_info: &str, entries: &[(&str, u16)]) -> Rig {
    Rig::with_files(&[("pump.eds", &eds(device_info, entries))], "pump.eds@5")
}

/// Saves the YAML of a message as it is shown, and gives the name that the message has for it.
fn paste(rig: &Rig, ran: &Ran) -> String {
    let (_, rest) = ran.stderr.split_once("save this as ").unwrap();
    let name = rest.split(',').next().unwrap();
    rig.save(name, rest.split("\n\n").nth(1).unwrap());
    name.into()
}

#[test]
fn the_likely_entry_is_named_and_its_yaml_makes_the_command_work() {
    let entries = [
        ("Modbus slave address", 1),
        ("RS232 baud rate", 2),
        ("Station number", 3),
        ("CAN node ID", 5),
        ("CANbus baudrate", 125),
        ("Memory peek: slave address", 0),
    ];
    let rig = pump("", &entries);
    let line = "set-node-id --node 5 9 --timeout 2000 --device";
    let ran = rig.run(&format!("{line} pump.eds")).exits(1);
    let ran = ran.says("CAN node ID (2003h:00) looks like the node id, and holds 5");
    let ran = ran.says("it may also be Station number");
    assert!(!ran.stderr.contains("Modbus") && !ran.stderr.contains("Memory"));
    assert_eq!(rig.get(5, "u16 0x2003"), 5);
    let first = paste(&rig, &ran);
    rig.run(&format!("{line} {first}")).ok();
    assert_eq!(rig.get(5, "u16 0x2003"), 9);

    // The second file builds on the first.
    let line = "set-bit-rate --node 5 250k --device";
    let ran = rig.run(&format!("{line} {first}")).exits(1);
    let ran = ran
        .says("CANbus baudrate (2004h:00)")
        .says("count in kbit/s");
    assert_eq!(rig.get(5, "u16 0x2004"), 125);
    rig.run(&format!("{line} {}", paste(&rig, &ran))).ok();
    assert_eq!(rig.get(5, "u16 0x2004"), 250);
}

#[test]
fn a_code_is_offered_only_where_something_speaks_for_it() {
    let line = "set-bit-rate --node 5 250k --device";
    let rig = pump("", &[("Bit rate", 136)]);
    let ran = rig.run(&format!("{line} pump.eds")).exits(1);
    let ran = ran.says("codes: {250: CODE}");
    rig.run(&format!("{line} {}", paste(&rig, &ran))).exits(1);
    assert_eq!(rig.get(5, "u16 0x2000"), 136);

    rig.set(5, "u16 0x2000", 2);
    let ran = rig.run(&format!("{line} pump.eds")).exits(1);
    ran.says("codes: {250: 3}").says("many devices differ");
}

#[test]
fn lss_and_switches_are_mentioned() {
    let line = "set-bit-rate --node 5 250k --device pump.eds";
    let none = pump("", &[("Flow", 1)]).run(line).exits(1);
    none.says("no entry looks like").says("lss set --bit-rate");
    // Without 1018h it cannot be selected by LSS.
    let lss = pump("LSS_Supported=1", &[("Bit rate", 1)]).run(line);
    lss.exits(1).says("pump has LSS").says("entry: 0x2000:0");
}
