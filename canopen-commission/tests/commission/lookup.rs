use canopen_codegen::model::Address;
use canopen_commission::{find_entry, parse_address};

use crate::bundled;

#[test]
fn an_entry_is_found_however_it_is_spelled() {
    let drive = bundled("tmcm-1240");
    for (text, index, sub) in [
        ("statusword", 0x6041, 0),
        ("Status Word", 0x6041, 0),
        ("PROFILE_VELOCITY", 0x6081, 0),
        ("profile-velocity", 0x6081, 0),
        ("0x6041", 0x6041, 0),
        (" 6041H ", 0x6041, 0),
        ("0x1018:2", 0x1018, 2),
        ("identity.product_code", 0x1018, 2),
        ("Vendor-ID", 0x1018, 1),
    ] {
        let found = find_entry(&drive, text).map(|entry| entry.address);
        assert_eq!(found, Ok(Address::new(index, sub)), "{text}");
    }
}

#[test]
fn an_address_is_read_as_other_tools_spell_it() {
    for (text, index, sub) in [
        ("6040sub0", 0x6040, 0),
        ("6410Sub10", 0x6410, 16),
        ("0x6040.0", 0x6040, 0),
        ("0X6410.10", 0x6410, 10),
        ("6410h.10", 0x6410, 16),
    ] {
        assert_eq!(
            parse_address(text),
            Some(Address::new(index, sub)),
            "{text}"
        );
    }
    for text in [
        "facesub1",
        "6040sub",
        "6040sub100",
        "6040.0",
        "1sub2",
        "0x6040:-0",
    ] {
        assert_eq!(parse_address(text), None, "{text}");
    }
}

#[test]
fn every_address_is_read_as_it_is_printed() {
    for sub in 0..=255 {
        let address = Address::new(0x6410, sub);
        assert_eq!(parse_address(&address.to_string()), Some(address));
        assert_eq!(parse_address(&format!("0x6410:{sub}")), Some(address));
    }
    for text in [
        "",
        "0x",
        "0x10000",
        "0x1018:256",
        "0x+1018",
        "0x1018:",
        "ach",
        "é:é",
    ] {
        assert_eq!(parse_address(text), None, "{text}");
    }
}

#[test]
fn a_near_miss_gets_a_suggestion_that_works() {
    let drive = bundled("tmcm-1240");
    for (text, index) in [
        ("statuswrod", 0x6041),
        ("profile_velocty", 0x6081),
        ("producer heartbeat", 0x1017),
        ("6041", 0x6041),
    ] {
        let error = find_entry(&drive, text).unwrap_err();
        let (address, name) = &error.suggestions[0];
        assert_eq!(address.index, index, "{error}");
        assert_eq!(find_entry(&drive, name).unwrap().address, *address);
    }
    assert_eq!(find_entry(&drive, "zebra").unwrap_err().suggestions, []);
    assert_eq!(find_entry(&drive, "").unwrap_err().suggestions, []);
}

#[test]
fn a_name_that_several_entries_have_picks_none() {
    let drive = bundled("zimmer-acs40");
    let error = find_entry(&drive, "minimum").unwrap_err();
    assert!(error.to_string().contains("entries are named"), "{error}");
    let error = find_entry(&drive, "identity").unwrap_err();
    assert_eq!(error.suggestions.len(), 4, "{error}");
}
