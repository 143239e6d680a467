//! XDD and XDC files.

use canopen_codegen::{
    Loaded, Loader,
    model::{Access, DataType::*, Mappable},
};

use crate::sample::*;

fn xdd(process: &str, objects: &str) -> Loaded {
    let text = format!(
        "<ISO15745ProfileContainer><ApplicationProcess>{process}</ApplicationProcess>\n\
         <CANopenObjectList>{objects}</CANopenObjectList></ISO15745ProfileContainer>"
    );
    Loader::new().load_text("pump.xdd", text).unwrap()
}

fn variable(attributes: &str) -> std::string::String {
    format!("<CANopenObject index='2000' name='Speed' objectType='7' {attributes}/>")
}

#[test]
fn an_xdd_gives_the_same_model_as_the_eds() {
    let loaded = Loader::new().strict(true).load_text("pump.xdd", PUMP_XDD);
    assert_eq!(loaded.unwrap().description, load(PUMP).description);
}

#[test]
fn an_xdc_has_a_node_and_actual_values() {
    let node = "<deviceCommissioning nodeID='9' nodeName='Left' actualBaudRate='250 Kbps'/>";
    let loaded = xdd(
        node,
        &variable("dataType='0003' accessType='rw' actualValue='0xFFFE'"),
    );
    assert_eq!(loaded.at(0x2000, 0).configured, integer(-2));
    let node = &loaded.description.commissioning;
    assert_eq!((node.node_id, node.bit_rate), (Some(9), Some(250)));
}

#[test]
fn a_leading_zero_is_decimal() {
    let loaded = xdd(
        "",
        &variable("dataType='0005' accessType='ro' defaultValue='010'"),
    );
    assert_eq!(loaded.at(0x2000, 0).default, integer(10));
}

#[test]
fn a_parameter_gives_what_the_object_leaves_out() {
    let process = "<derived uniqueID='t'><UDINT/></derived>\
        <parameterTemplate uniqueID='base' access='readWriteOutput'>\
          <dataTypeIDRef uniqueIDRef='t'/><defaultValue value='1'/>\
          <unit multiplier='0.1'><label lang='en'>rpm</label></unit></parameterTemplate>\
        <parameter uniqueID='p' templateIDRef='base'>\
          <description lang='en'>How fast</description><actualValue value='3'/></parameter>";
    let loaded = xdd(
        process,
        &variable("uniqueIDRef='p' defaultValue='2' PDOmapping='optional'"),
    );
    let entry = loaded.at(0x2000, 0);
    assert_eq!(
        (entry.data_type, entry.access, entry.mappable),
        (U32, Access::Rww, Mappable::Rpdo)
    );
    assert_eq!(
        (&entry.default, &entry.configured),
        (&integer(2), &integer(3))
    );
    assert_eq!(entry.description.as_deref(), Some("How fast"));
    let unit = entry.unit.as_ref().unwrap();
    assert_eq!((unit.symbol.as_str(), unit.scale), ("rpm", 0.1));
    assert!(loaded.warnings.is_empty());
}

#[test]
fn sub_objects_take_from_the_parameter_of_their_parent() {
    let process = "<array uniqueID='t'><subrange lowerLimit='1' upperLimit='2'/><DINT/></array>\
        <varDeclaration uniqueID='member'><SINT/></varDeclaration>\
        <parameter uniqueID='p' access='readWrite'><dataTypeIDRef uniqueIDRef='t'/></parameter>";
    let objects = "<CANopenObject index='2000' name='Gains' objectType='8' uniqueIDRef='p'>\
        <CANopenSubObject subIndex='00' name='N' dataType='0005' accessType='ro'/>\
        <CANopenSubObject subIndex='01' name='A'/>\
        <CANopenSubObject subIndex='02' name='B' uniqueIDRef='member'/></CANopenObject>";
    let loaded = xdd(process, objects);
    let found = [1, 2].map(|sub| {
        (
            loaded.at(0x2000, sub).data_type,
            loaded.at(0x2000, sub).access,
        )
    });
    assert_eq!(found, [(I32, Access::Rw), (I8, Access::Rw)]);
    assert!(loaded.warnings.is_empty());
}

#[test]
fn several_ranges_give_no_limits() {
    let range = "<range><minValue value='1'/><maxValue value='2'/></range>";
    let process = format!(
        "<parameter uniqueID='p'><USINT/><allowedValues>{range}{range}</allowedValues></parameter>"
    );
    let loaded = xdd(&process, &variable("uniqueIDRef='p'"));
    let entry = loaded.at(0x2000, 0);
    assert_eq!(
        (&entry.low, &entry.high, entry.access),
        (&None, &None, Access::Ro)
    );
}

#[test]
fn a_reference_to_nothing_or_in_a_circle() {
    let loaded = xdd("", &variable("uniqueIDRef='p'"));
    assert_eq!(
        loaded.codes(),
        ["missing-parameter", "unknown-type", "unknown-access"]
    );

    let circle =
        "<parameter uniqueID='p' templateIDRef='p'><dataTypeIDRef uniqueIDRef='p'/></parameter>";
    let loaded = xdd(circle, &variable("uniqueIDRef='p'"));
    assert_eq!(loaded.at(0x2000, 0).data_type, Domain);
    assert_eq!(loaded.codes(), ["unknown-type"]);
}

#[test]
fn repeats_and_objects_with_no_index_are_reported() {
    let first = variable("dataType='0005' accessType='ro'");
    let loaded = xdd(
        "",
        &format!(
            "{first}{}<CANopenObject index='12000'/>",
            variable("dataType='0007'")
        ),
    );
    assert_eq!(loaded.at(0x2000, 0).data_type, U8);
    assert_eq!(loaded.codes(), ["repeated-section", "bad-section"]);
    assert!(loaded.warnings.iter().all(|found| found.line() == Some(2)));
}

#[test]
fn every_list_of_objects_is_read() {
    let first = variable("dataType='0005' accessType='ro'");
    let second = first.replace("2000", "2001");
    let loaded = xdd(
        "",
        &format!("{first}</CANopenObjectList><CANopenObjectList>{second}"),
    );
    assert!(loaded.description.objects.keys().eq(&[0x2000, 0x2001]));
}

#[test]
fn modules_are_not_expanded() {
    let loaded = xdd(
        "<moduleManagement/>",
        &variable("dataType='0005' accessType='ro'"),
    );
    assert_eq!(loaded.codes(), ["not-expanded"]);
}

#[test]
fn a_range_beside_single_values_survives_export() {
    for (values, limits) in [(["2", "0x3"], (2, 5)), (["0", "9"], (0, 9))] {
        let values = values
            .map(|value| format!("<value value='{value}'/>"))
            .concat();
        let process = format!(
            "<parameter uniqueID='p'><USINT/><allowedValues>{values}\
             <range><minValue value='2'/><maxValue value='5'/></range></allowedValues></parameter>"
        );
        let read = xdd(&process, &variable("uniqueIDRef='p'"));
        for loaded in [&read, &load(read.description.to_eds())] {
            let entry = loaded.at(0x2000, 0);
            assert_eq!(
                (&entry.low, &entry.high),
                (&integer(limits.0), &integer(limits.1))
            );
        }
    }
}

#[test]
fn the_stated_pdo_holds_over_the_direction_in_the_access() {
    let process = "<parameter uniqueID='p' access='readWriteInput'><UINT/></parameter>";
    let read = xdd(process, &variable("uniqueIDRef='p' PDOmapping='RPDO'"));
    for loaded in [&read, &load(read.description.to_eds())] {
        let entry = loaded.at(0x2000, 0);
        assert_eq!(entry.access, Access::Rww);
        assert!(entry.mappable.in_rpdo() && !entry.mappable.in_tpdo());
    }
}

#[test]
fn maxons_own_format_is_named() {
    let text = "<ProfileContainer><Profile><ProfileBody type='ProfileBody_Device_Maxon'/>\
                </Profile></ProfileContainer>";
    let said = refusal("drive.xdd", text).to_string();
    assert!(
        said.contains("maxon's own format") && said.contains("export an EDS"),
        "{said}"
    );
}
