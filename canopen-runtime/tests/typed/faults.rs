use canopen_runtime::typed::{DeviceInfo, Fault};

const INFO: DeviceInfo = DeviceInfo::new("Drive").with_faults(&[
    Fault::new("Vendor fault").with_code(0xFF01),
    Fault::new("Stall").with_code(0xFF01).with_vendor_byte(2),
    Fault::new("Hot").with_code(0x4310).with_vendor_byte(1),
    Fault::new("Low").with_code(0x3220).with_remedy("Check it."),
    Fault::new("Silent").with_number(17).with_label("E17"),
]);

#[test]
fn the_most_specific_row_wins() {
    let said = |code, byte| INFO.diagnose(code, byte).to_string();
    assert_eq!(said(0xFF01, Some(2)), "FF01h: Stall");
    assert_eq!(said(0xFF01, Some(3)), "FF01h: Vendor fault");
    assert_eq!(said(0x4310, Some(9)), "4310h: drive temperature too high");
    assert_eq!(said(0x3220, Some(0)), "3220h: Low. Check it.");
}

#[test]
fn an_ambiguous_code_names_every_candidate() {
    let diagnosis = INFO.diagnose(0xFF01, None);
    assert_eq!(diagnosis.fault(), None);
    assert_eq!(diagnosis.to_string(), "FF01h: Vendor fault, or Stall");
}

#[test]
fn vendor_numbers_are_looked_up() {
    assert_eq!(
        INFO.fault_by_number(17).unwrap().to_string(),
        "Silent (E17)"
    );
    assert_eq!(INFO.fault_by_number(18), None);
}
