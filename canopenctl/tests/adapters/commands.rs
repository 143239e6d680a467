//! `canopenctl` on the mock adapters.

use serde_json::{Value, json};

use crate::canopenctl;
use crate::mock::{BUSES, Mock};

#[test]
#[ignore = "needs the mock library"]
fn an_entry_is_read_in_segments() {
    for bus in BUSES {
        let mock = Mock::new();
        let read = format!("read --bus {bus} --node 5 0x1008 --type string --json");
        let (status, output, messages) = canopenctl(&read, &[]);
        assert_eq!(status, 0, "{messages}");
        let output: Value = serde_json::from_str(&output).unwrap();
        assert_eq!(output["value"], "Mock drive");
        let segments = ["605#6000000000000000", "605#7000000000000000"];
        assert!(mock.sent().ends_with(&segments.map(String::from)));
        assert_eq!(mock.log().last().unwrap(), "closed with 0 unsent");
    }
}

#[test]
#[ignore = "needs the mock library"]
fn a_stop_reaches_the_wire_or_fails() {
    for bus in BUSES {
        let mock = Mock::new();
        let stop = format!("nmt --bus {bus} --all stop");
        mock.control("slow");
        assert_eq!(canopenctl(&stop, &[]).0, 0);
        mock.control("bus-off");
        let (status, output, messages) = canopenctl(&stop, &[]);
        assert_eq!((status, &*output), (1, ""));
        assert!(messages.contains("bus-off"), "{messages}");
        assert_eq!(mock.sent(), ["000#0200"]);
    }
}

#[test]
#[ignore = "needs the mock library"]
fn channels_are_listed_without_being_opened_under_names_that_open() {
    let mock = Mock::new();
    let report: Value = serde_json::from_str(&canopenctl("adapters --json", &[]).1).unwrap();
    let rows = report["adapters"].as_array().unwrap().iter();
    let rows = Vec::from_iter(rows.filter(|row| row["needs_bit_rate"] == true));
    let brief = |row: &&Value| json!([row["bus"], row["kind"], row["state"], row["description"]]);
    assert_eq!(
        Value::from_iter(rows.iter().map(brief)),
        json!([
            ["pcan:usb1", "pcan", "free", "Mock USB"],
            ["pcan:usb9", "pcan", "in-use", "Mock USB"],
            [
                "kvaser:0",
                "kvaser",
                "free",
                "Mock Leaf, serial number 4711"
            ],
            ["kvaser:virtual0", "kvaser", "free", "Mock Virtual"],
            ["kvaser:virtual1", "kvaser", "free", "Mock Virtual"],
        ])
    );
    assert_eq!(report["unavailable"], json!([]));
    let text = canopenctl("adapters", &[]).1;
    assert!(text.contains("--bus pcan:usb1@500k"), "{text}");
    assert_eq!(mock.log(), [""; 0]);

    for row in rows.iter().filter(|row| row["state"] == "free") {
        mock.open(&format!("{}@500k", row["bus"].as_str().unwrap()));
    }
}

#[test]
#[ignore = "needs the mock library"]
fn another_library_in_the_vendors_place_is_refused() {
    let other = [("CANOPEN_PCAN_LIBRARY", "libc.so.6")];
    let (status, _, messages) = canopenctl("scan --bus pcan:usb1@500k", &other);
    assert_eq!(status, 1);
    assert!(
        messages.contains("no function CAN_Initialize"),
        "{messages}"
    );
}
