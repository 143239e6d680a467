//! Writing an EDS or a DCF.

use canopen_codegen::{
    Loader,
    model::{DataType, DataType::*, Value},
};

use crate::sample::*;

#[test]
fn a_device_survives_export_with_no_warning() {
    let pump = load(PUMP).description;
    let again = Loader::new()
        .strict(true)
        .load_text("pump.eds", pump.to_eds());
    assert_eq!(again.unwrap().description, pump);
}

#[test]
fn the_mandatory_parts_of_cia_306_are_there() {
    let eds = load(PUMP).description.to_eds();
    for part in [
        "[FileInfo]\nFileName=pump.eds\n",
        "EDSVersion=4.0\n",
        "VendorNumber=0x000001A2\n",
        "BaudRate_10=0\n",
        "Dummy0007=0\n",
        "[MandatoryObjects]\nSupportedObjects=1\n1=0x1000\n",
        "[ManufacturerObjects]\nSupportedObjects=2\n1=0x2000\n2=0x2001\n",
        "ObjectType=0x9\nSubNumber=2\n\n[1A00sub0]\n",
        "DefaultValue=$NODEID+0x80\n",
    ] {
        assert!(eds.contains(part), "{part}");
    }
}

#[test]
fn a_dcf_keeps_its_node_and_values() {
    let node = "ParameterValue=2.5\n[DeviceComissioning]\nNodeID=9\nBaudrate=125\nNodeName=Left\n";
    let pump = load(format!("{PUMP}{node}")).description;
    assert_eq!(load(pump.to_dcf()).description, pump);
    assert!(!pump.to_eds().contains("NodeID="));
}

#[test]
fn values_of_every_type_survive() {
    let mut values = vec![
        (F32, Value::Real(0.1)),
        (F64, Value::Real(-1e-300)),
        (U32, Value::NodeRelative(0)),
        (U8, Value::NodeRelative(-1)),
        (Octets, Value::Bytes(vec![0, 0xAB])),
    ];
    let texts = [
        "",
        " padded ",
        "\"quoted\"",
        "a ; b",
        "ends in \\",
        "tab\there",
    ];
    values.extend(texts.map(|text| (String, Value::Text(text.into()))));
    for &data_type in DataType::ALL {
        let extremes = data_type
            .range()
            .into_iter()
            .flat_map(|r| [*r.start(), *r.end()]);
        values.extend(extremes.map(|number| (data_type, Value::Integer(number))));
    }
    for (data_type, value) in values {
        let mut description = load(section("2000", data_type, "")).description;
        description.objects.get_mut(&0x2000).unwrap().entries[0].default = Some(value.clone());
        assert_eq!(
            load(description.to_eds()).at(0x2000, 0).default,
            Some(value)
        );
    }
}

#[test]
fn text_cannot_start_a_section_or_a_key() {
    let mut description = load(section("2000", String, "")).description;
    let entry = &mut description.objects.get_mut(&0x2000).unwrap().entries[0];
    entry.name = "Name\n[2001]\rDataType=5".into();
    entry.default = Some(Value::Text("a\nAccessType=ro".into()));
    let eds = description.to_eds();
    assert!(eds.contains("; DefaultValue is left out"));
    let loaded = load(eds);
    assert_eq!(loaded.description.entries().count(), 1);
    assert_eq!(loaded.at(0x2000, 0).name, "Name [2001] DataType=5");
    assert_eq!(loaded.at(0x2000, 0).default, None);
}

#[test]
fn an_eds_holds_no_configured_value() {
    let node = load(section("2000", U8, "DefaultValue=1\nParameterValue=2")).description;
    assert!(!node.to_eds().contains("ParameterValue"));
    assert_eq!(load(node.to_eds()).at(0x2000, 0).default, integer(1));
    assert!(node.to_dcf().contains("ParameterValue=2\n"));
}

#[test]
fn no_entry_loses_the_direction_of_its_pdo() {
    use canopen_codegen::model::{Access::*, Mappable::*};
    for (access, mappable) in [
        (Rwr, Rpdo),
        (Rww, Tpdo),
        (Rwr, Both),
        (Rww, Both),
        (Rww, Rpdo),
    ] {
        let mut description = load(section("2000", U8, "")).description;
        let entry = &mut description.objects.get_mut(&0x2000).unwrap().entries[0];
        (entry.access, entry.mappable) = (access, mappable);
        assert_eq!(
            load(description.to_eds()).at(0x2000, 0).mappable,
            mappable,
            "{access}"
        );
    }
}
