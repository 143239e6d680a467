//! `canopenctl export`, as an EDS or a DCF.

use crate::folder::*;

#[test]
fn a_bundled_drive_gives_a_clean_eds_with_the_same_entries() {
    let folder = Folder::new();
    for drive in BUNDLED {
        assert_eq!(
            folder.ok(&format!("export {drive} --format eds -o out.eds")),
            ""
        );
        let (bundled, exported) = (folder.json(drive), folder.json("out.eds"));
        for part in ["entries", "default_pdos", "profile", "identity", "warnings"] {
            assert!(bundled[part] == exported[part], "{drive}: {part}");
        }
    }
}

#[test]
fn only_a_dcf_has_the_node_id() {
    let folder = Folder::new();
    folder.write("node.dcf", format!("{PUMP}[DeviceComissioning]\nNodeID=9"));
    assert!(
        folder
            .ok("export node.dcf --format dcf")
            .contains("\nNodeID=9\n")
    );
    assert!(
        !folder
            .ok("export node.dcf --format EDS")
            .contains("NodeID=")
    );
}

#[test]
fn the_input_is_never_overwritten() {
    let folder = Folder::new();
    for command in ["export --format eds", "generate"] {
        folder.fails(
            &format!("{command} pump.eds -o ./pump.eds"),
            2,
            "overwrite the input",
        );
        assert_eq!(folder.read("pump.eds"), PUMP);
    }
}

#[test]
fn an_output_that_cannot_be_written() {
    let call = "export pump.eds --format eds -o absent/out.eds";
    Folder::new().fails(call, 1, "cannot write absent/out.eds");
}
