//! The descriptions in `faults/real`, held against what their text says.

use std::{env, path::PathBuf};

use canopen_codegen::{
    Description, Loaded, Loader,
    model::{Access, Address, Entry, PdoDirection, Value::Integer},
};

fn load(name: &str) -> Loaded {
    let shared = env::var_os("CANOPEN_SHARED").expect("CANOPEN_SHARED is not set");
    let path = PathBuf::from(shared).join("faults/real").join(name);
    Loader::new().load(path).unwrap()
}

fn entry(description: &Description, index: u16, sub: u8) -> &Entry {
    description.entry(Address::new(index, sub)).unwrap()
}

fn mapping(description: &Description, direction: PdoDirection, number: u16) -> Option<Vec<u32>> {
    let mut pdos = description.default_pdos().into_iter();
    let pdo = pdos.find(|pdo| (pdo.direction, pdo.number) == (direction, number))?;
    Some(pdo.fields.iter().map(|field| field.mapping()).collect())
}

#[test]
#[ignore = "needs faults/real"]
fn an_xdd_whose_inputs_are_received() {
    let read = load("KickdriveOliver+movingcap-code-suite__MC6xx_ETH.xdd").description;
    let exported = Loader::new().load_text("a.eds", read.to_eds()).unwrap();
    for drive in [&read, &exported.description] {
        assert_eq!((drive.entries().count(), drive.profile), (356, Some(402)));
        assert_eq!(drive.identity.vendor_id, Some(0x53B));
        for index in [0x6040, 0x6060, 0x60FF] {
            let entry = entry(drive, index, 0);
            assert!(
                entry.access == Access::Rww && entry.mappable.in_rpdo(),
                "{entry:?}"
            );
        }
        let ramp = entry(drive, 0x6083, 0);
        let values = [&ramp.low, &ramp.default, &ramp.high].map(Clone::clone);
        assert_eq!(values, [1, 1000, 20_000].map(|it| Some(Integer(it))));
        assert_eq!(entry(drive, 0x3401, 6).low, Some(Integer(-1)));
        assert_eq!(
            mapping(drive, PdoDirection::Tpdo, 3),
            Some(vec![0x6041_0010, 0x6064_0020])
        );
    }
}

#[test]
#[ignore = "needs faults/real"]
fn an_eds_without_a_mapping_key() {
    let loaded = load("b-robotized+diff_canopen_system__inverter.eds");
    let inverter = &loaded.description;
    assert_eq!((inverter.entries().count(), inverter.profile), (4609, None));
    assert_eq!(
        mapping(inverter, PdoDirection::Rpdo, 1),
        Some(vec![0x3366_0010])
    );
    assert_eq!(
        mapping(inverter, PdoDirection::Tpdo, 2),
        Some(vec![0x3398_0010, 0x3366_0010])
    );
    assert!(!entry(inverter, 0x3000, 0).mappable.in_tpdo());
    // Its other six PDOs hold only dummies.
    assert!(
        loaded.warnings.iter().all(|it| !it.code().ends_with("pdo")),
        "{}",
        loaded.warnings
    );
}

#[test]
#[ignore = "needs faults/real"]
fn a_dcf_that_was_edited_by_hand() {
    let loaded = load("Linkeway+BIRL_modular_robot__birl_copley.dcf");
    let drive = &loaded.description;
    assert_eq!((drive.entries().count(), drive.profile), (276, Some(402)));
    assert_eq!(drive.device.vendor.as_deref(), Some("BIRL"));
    assert_eq!(entry(drive, 0x6081, 0).default, Some(Integer(10_000)));
    assert_eq!(
        mapping(drive, PdoDirection::Tpdo, 3),
        Some(vec![0x6041_0010, 0x6064_0020])
    );
    // The value of its second field is commented out.
    assert_eq!(entry(drive, 0x1601, 2).configured, None);
    assert_eq!(mapping(drive, PdoDirection::Rpdo, 2), None);
    assert!(
        loaded
            .warnings
            .to_string()
            .contains("RPDO 2 is unusable: entry 2 of 2 is empty")
    );
}

#[test]
#[ignore = "needs faults/real"]
fn a_vendors_dcf() {
    let loaded = load("delmic+odemis__TMCM-1240_CANopen_V322.dcf");
    let drive = &loaded.description;
    assert!(loaded.warnings.is_empty(), "{}", loaded.warnings);
    assert_eq!((drive.entries().count(), drive.profile), (245, Some(402)));
    assert_eq!(drive.identity.product_code, Some(1240));
    assert_eq!(entry(drive, 0x2003, 0).configured, Some(Integer(16)));
    assert_eq!(
        mapping(drive, PdoDirection::Rpdo, 4),
        Some(vec![0x6040_0010, 0x60FF_0020])
    );
    assert!(!drive.to_eds().contains("ParameterValue"));
}
