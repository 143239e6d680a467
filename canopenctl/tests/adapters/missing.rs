//! A computer without the vendors' libraries, whatever this one has.

use serde_json::Value;

fn canopenctl(arguments: &str) -> (i32, String, String) {
    let absent = ["CANOPEN_PCAN_LIBRARY", "CANOPEN_KVASER_LIBRARY"];
    crate::canopenctl(arguments, &absent.map(|name| (name, "./absent-library")))
}

#[test]
fn opening_a_bus_says_what_to_install() {
    let peak = if cfg!(target_os = "macos") {
        "mac-can.com"
    } else {
        "peak-system.com"
    };
    for (bus, source) in [("pcan:usb1@500k", peak), ("kvaser:0@500k", "Kvaser")] {
        let (status, output, messages) = canopenctl(&format!("scan --bus {bus}"));
        assert_eq!((status, &*output), (1, ""));
        for part in [bus, "is not installed", "absent-library", source] {
            assert!(messages.contains(part), "{messages}");
        }
    }
}

#[test]
fn the_list_names_the_missing_libraries_and_succeeds() {
    let (status, text, _) = canopenctl("adapters");
    assert_eq!(status, 0);
    let report: Value = serde_json::from_str(&canopenctl("adapters --json").1).unwrap();
    assert!(report["adapters"].is_array());
    for kind in ["pcan", "kvaser"] {
        let mut unavailable = report["unavailable"].as_array().unwrap().iter();
        let reason = &unavailable.find(|row| row["kind"] == kind).unwrap()["reason"];
        let line = format!("{kind}: {}", reason.as_str().unwrap());
        assert!(line.contains("is not installed"), "{line}");
        assert!(text.lines().any(|printed| printed == line), "{text}");
    }
}

#[test]
fn a_wrong_name_is_a_wrong_call_even_without_the_library() {
    for (bus, cause) in [
        ("pcan:usb1", "as in `pcan:usb1@500k`"),
        ("kvaser:0", "as in `kvaser:0@500k`"),
        ("pcan:@500k", "name a bus as"),
        ("pcan:0@500k", "usb1 to usb16"),
        ("pcan:usb17@500k", "usb1 to usb16"),
        ("pcan:usb1@fast", "not a rate"),
        ("pcan:usb1@500", "500 bit/s is not among"),
        ("kvaser:0@300k", "125k, 250k, 500k"),
        ("kvaser:-1@500k", "0 or virtual0"),
        ("kvaser:99999999999@500k", "0 or virtual0"),
    ] {
        let (status, _, messages) = canopenctl(&format!("scan --bus {bus}"));
        assert_eq!(status, 2, "{messages}");
        assert!(messages.contains(cause), "{messages}");
    }
}
