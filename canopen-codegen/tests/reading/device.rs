//! The device as a whole: its information, identity, profile and commissioning.

use canopen_codegen::model::{Address, DataType::*, ExpectedIdentity, StandardType};

use crate::sample::*;

#[test]
fn device_information_and_dummy_usage() {
    let pump = load(PUMP).description;
    assert_eq!(pump.name, "pump");
    assert_eq!(pump.device.vendor.as_deref(), Some("Müller Pumpen"));
    assert_eq!(pump.device.product.as_deref(), Some("DP 20"));
    assert_eq!(pump.device.order_code.as_deref(), Some("DP-20-C"));
    assert_eq!(pump.device.description.as_deref(), Some("Dosing pump"));
    assert!(pump.communication.bit_rates.iter().eq(&[125, 500]));
    assert!(pump.communication.lss);
    assert!(pump.dummy_usage.iter().eq(&[U8]));
    assert_eq!(pump.profile, Some(401));
}

#[test]
fn commissioning_however_it_is_spelled() {
    for name in [
        "DeviceComissioning",
        "DeviceCommissioning",
        "devicecommisioning",
    ] {
        let keys = "NodeId=0x10\nBaudrate=250\nNodeName=Left\nLSS_SerialNumber=77";
        let node = load(format!("{PUMP}[{name}]\n{keys}"))
            .description
            .commissioning;
        assert_eq!((node.node_id, node.bit_rate), (Some(16), Some(250)));
        assert_eq!(
            (node.node_name.as_deref(), node.serial_number),
            (Some("Left"), Some(77))
        );
    }
}

#[test]
fn a_node_id_that_cannot_be_is_left_out() {
    for (id, codes) in [
        ("0", &[][..]),
        ("255", &[]),
        ("128", &["bad-value"]),
        ("261", &["bad-value"]),
    ] {
        let loaded = load(format!("{PUMP}[DeviceComissioning]\nNodeID={id}"));
        assert_eq!(loaded.description.commissioning.node_id, None);
        assert_eq!(loaded.codes(), codes);
    }
}

#[test]
fn a_bit_rate_in_bits_per_second() {
    let loaded = load(format!("{PUMP}[DeviceComissioning]\nBaudrate=500000"));
    assert_eq!(loaded.description.commissioning.bit_rate, Some(500));
    assert_eq!(loaded.codes(), ["odd-number"]);
}

#[test]
fn identity_is_known_only_where_its_two_sources_agree() {
    for (stated, listed, vendor_id, codes) in [
        ("7", "7", Some(7), &[][..]),
        ("7", "", Some(7), &[]),
        ("", "7", Some(7), &[]),
        ("", "", None, &[]),
        ("0", "0", None, &[]),
        ("7", "0", None, &[]),
        ("7", "8", None, &["identity-mismatch"]),
    ] {
        let object = record(0x1018, &[(U8, "1"), (U32, listed)]);
        let loaded = load(format!("[DeviceInfo]\nVendorNumber={stated}\n{object}"));
        let identity = ExpectedIdentity {
            vendor_id,
            ..ExpectedIdentity::default()
        };
        assert_eq!(loaded.description.identity, identity);
        assert_eq!(loaded.codes(), codes);
    }
}

#[test]
fn the_profile_follows_the_device_type() {
    for (device_type, data_type, standard) in [
        ("0x00020192", U16, Some(StandardType::Controlword)),
        ("0x00020192", U32, None),
        ("0x00020196", U16, None),
        ("", U16, None),
    ] {
        let text = section("1000", U32, &format!("DefaultValue={device_type}"));
        let loaded = load(text + &section("6040", data_type, "") + &section("6840", data_type, ""));
        assert_eq!(loaded.at(0x6040, 0).standard_type, standard);
        assert_eq!(loaded.at(0x6840, 0).standard_type, standard);
    }
}

#[test]
fn a_drive_is_known_by_its_objects_where_its_device_type_names_no_profile() {
    let words = section("6040", U16, "") + &section("6041", U16, "") + &section("607A", I32, "");
    for (device_type, mode, profile) in [
        ("", I8, Some(402)),
        ("0", I8, Some(402)),
        ("0x000F0191", I8, Some(401)),
        ("", U32, None),
    ] {
        let text = section("1000", U32, &format!("DefaultValue={device_type}"));
        let loaded = load(text + &words + &section("6060", mode, ""));
        assert_eq!(loaded.description.profile, profile);
    }
}

#[test]
fn the_count_of_an_array_is_not_taken_for_a_position() {
    let loaded = load(
        section("1000", U32, "DefaultValue=402")
            + &section("6040", U16, "")
            + &section("6041", U16, "")
            + &section("607A", I32, "")
            + &record(0x6064, &[(U8, "2"), (I32, "0"), (I32, "0")]),
    );
    let axis = &loaded.description.axes()[0];
    assert!(axis.modes.is_empty());
    let count = Address::new(0x6064, 0);
    assert!(axis.entries.iter().all(|entry| entry.address != count));
}

#[test]
fn each_logical_device_has_its_own_profile() {
    let loaded = load(
        section("1000", U32, "DefaultValue=0xFFFF0192")
            + &section("6FFF", U32, "DefaultValue=406")
            + &section("6040", U16, "")
            + &section("6840", U16, ""),
    );
    assert_eq!(
        loaded.at(0x6040, 0).standard_type,
        Some(StandardType::Controlword)
    );
    assert_eq!(loaded.at(0x6840, 0).standard_type, None);
}

#[test]
fn an_inverter_is_known_by_its_objects_and_keeps_its_plain_words() {
    use canopen_codegen::model::DataType;
    let device = |objects: &[(&str, DataType)]| {
        let objects = [("6040", U16), ("6041", U16)].iter().chain(objects);
        load(
            objects
                .map(|(index, data_type)| section(index, *data_type, ""))
                .collect::<std::string::String>(),
        )
    };
    for objects in [
        [("6042", I16), ("6044", I16)],
        [("6042", I16), ("6060", I8)],
        [("6071", I16), ("6060", I8)],
    ] {
        let loaded = device(&objects);
        assert_eq!(loaded.description.profile, Some(402));
        assert_eq!(loaded.at(0x6040, 0).standard_type, None);
    }
    assert_eq!(device(&[("6042", I16)]).description.profile, None);
}
