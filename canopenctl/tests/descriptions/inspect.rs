//! `canopenctl inspect`.

use serde_json::json;

use crate::folder::*;

#[test]
fn the_table() {
    assert_eq!(
        Folder::new().ok("inspect pump.eds"),
        "\
Pump (Acme): 2 entries
Vendor id 0x1A2, product code unknown, revision unknown

ENTRY     NAME         TYPE  ACCESS  PDO   LIMITS   DEFAULT       RUST
1014h:00  COB-ID EMCY  u32   rw                     $NODEID+0x80  COB_ID_EMCY, standard::EMCY_COB_ID
2000h:00  Offset       i16   rww     rpdo  -10..10  -2            OFFSET
"
    );
}

#[test]
fn the_json() {
    assert_eq!(
        Folder::new().json("pump.eds"),
        json!({
            "name": "pump", "vendor": "Acme", "product": "Pump", "profile": null,
            "identity": {"vendor_id": 418, "product_code": null, "revision": null},
            "node_id": null, "bit_rate": null,
            "entries": [
                {"index": 4116, "sub": 0, "name": "COB-ID EMCY", "type": "u32", "access": "rw",
                 "default": "$NODEID+0x80", "low": null, "high": null,
                 "configured": null, "mappable": false},
                {"index": 8192, "sub": 0, "name": "Offset", "type": "i16", "access": "rww",
                 "default": -2, "low": -10, "high": 10, "configured": null, "mappable": true},
            ],
            "names": [
                {"index": 4116, "sub": 0, "rust": "COB_ID_EMCY", "standard": "standard::EMCY_COB_ID"},
                {"index": 8192, "sub": 0, "rust": "OFFSET", "standard": null},
            ],
            "default_pdos": [], "warnings": [],
        })
    );
}

#[test]
fn a_node_id_makes_numbers() {
    let folder = Folder::new();
    for node_id in ["16", "0x10"] {
        let report = folder.json(&format!("pump.eds --node-id {node_id}"));
        assert_eq!(report["entries"][0]["default"], 0x90);
    }
}

#[test]
fn values_of_each_kind_are_exact() {
    let folder = Folder::new();
    for (code, text, value) in [
        (0x1B, "0xFFFFFFFFFFFFFFFF", json!(u64::MAX)),
        (0x15, "0x8000000000000000", json!(i64::MIN)),
        (0x08, "0.1", json!(0.1)),
        (0x01, "true", json!(1)),
        (0x09, "12", json!("12")),
        (0x0A, "0a ff", json!("0AFF")),
    ] {
        folder.write(
            "one.eds",
            format!("[2000]\nDataType={code}\nDefaultValue={text}"),
        );
        assert_eq!(folder.json("one.eds")["entries"][0]["default"], value);
    }
}

#[test]
fn warnings_and_default_pdos_are_in_the_json() {
    let folder = Folder::new();
    let report = folder.json("sloppy.eds");
    assert_eq!(report["entries"][1]["default"], json!(null));
    assert_eq!(report["warnings"][0]["code"], "bad-value");
    assert_eq!(report["warnings"][0]["line"], 14);

    let mapping =
        "[1601sub0]\nDataType=5\nDefaultValue=1\n[1601sub1]\nDataType=7\nDefaultValue=0x20000010";
    folder.write("mapped.eds", format!("{PUMP}{mapping}"));
    assert_eq!(
        folder.json("mapped.eds")["default_pdos"],
        json!([{"direction": "rpdo", "number": 2, "fields": [{"index": 8192, "sub": 0, "bits": 16}]}])
    );
}
