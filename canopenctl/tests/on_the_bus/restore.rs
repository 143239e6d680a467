use crate::rig::{DRIVES, Rig};

/// A backup in the first released format, which must restore for ever. Never write it anew.
const FIRST_FORMAT: &str = include_str!("../../../tests/released/frozen/first-format.dcf");

/// The file with another `ParameterValue` in `section`.
fn edited(dcf: &str, section: &str, value: &str) -> String {
    let (head, rest) = dcf.split_once(&format!("[{section}]\n")).unwrap();
    let (keys, tail) = rest.split_once("\n\n").unwrap_or((rest, ""));
    let keys: Vec<_> = keys
        .lines()
        .filter(|key| !key.starts_with("ParameterValue"))
        .collect();
    format!(
        "{head}[{section}]\n{}\nParameterValue={value}\n\n{tail}",
        keys.join("\n")
    )
}

fn backed_up(node: &str) -> Rig {
    let rig = Rig::new(node);
    rig.run("backup --node 1 --device tmcm-1240 -o a.dcf").ok();
    rig
}

#[test]
fn every_drive_gets_its_settings_back_and_keeps_them_only_when_stored() {
    let rig = Rig::new(DRIVES);
    for drive in DRIVES.split(' ') {
        let (device, node) = drive.split_once('@').unwrap();
        let id = node.parse().unwrap();
        let cob_id = rig.get(id, "u32 0x1800:1");
        for (entry, value) in [
            ("u32 0x6083", 777),
            ("u32 0x1800:1", cob_id | 1 << 31),
            ("u8 0x1A00:0", 0),
            ("u32 0x1A00:1", 0x6064_0020),
            ("u8 0x1A00:0", 1),
            ("u32 0x1800:1", cob_id),
        ] {
            rig.set(id, entry, value);
        }
        rig.run(&format!("backup --node {node} --device {device} -o a.dcf"))
            .ok();
        let reset = || rig.run(&format!("nmt --node {node} reset")).ok();
        let restore = |options| {
            rig.run(&format!(
                "restore --node {node} --device {device} a.dcf {options}"
            ))
            .ok()
        };

        reset();
        restore("--dry-run")
            .prints("planned 6083h:00")
            .prints("nothing was written");
        assert_ne!(rig.get(id, "u32 0x6083"), 777);
        restore("")
            .prints("made and read back")
            .prints("not stored");
        assert_eq!(rig.get(id, "u32 0x6083"), 777);
        reset();
        assert_ne!(rig.get(id, "u32 0x6083"), 777);
        assert_eq!(restore("--store --json").json()["stored"], true);
        reset();
        assert_eq!(rig.get(id, "u32 0x6083"), 777, "{device}");
        assert_eq!(rig.get(id, "u32 0x1A00:1"), 0x6064_0020, "{device}");
        restore("").prints("nothing to write");
    }
}

#[test]
fn a_backup_in_the_first_format_restores() {
    let rig = Rig::with_files(&[("old.dcf", FIRST_FORMAT)], "tmcm-1240@1");
    let report = rig.run("restore --node 1 old.dcf --json").ok().json();
    let writes = report["writes"].as_array().unwrap().len();
    // Of its 138 settings six differ, and remapping the PDO takes three more writes.
    assert_eq!((writes, &report["unchanged"]), (9, &132.into()));
    assert_eq!(report["omitted"], serde_json::json!([]));
    for (entry, value) in [
        ("u8 0x2003", 100),
        ("u32 0x2005", 3),
        ("i32 0x607C", -2000),
        ("u16 0x1017", 250),
        ("u32 0x1800:1", 0x4000_0181),
        ("u8 0x1A00:0", 2),
        ("u32 0x1A00:2", 0x606C_0020),
    ] {
        assert_eq!(rig.get(1, entry), value, "{entry}");
    }
}

#[test]
fn another_device_is_refused() {
    let rig = backed_up("tmcm-1240@1 esimot@3");
    rig.run("restore --node 3 a.dcf")
        .exits(1)
        .says("not TMCM-1240")
        .says("--ignore-identity");
    rig.run("backup --node 3 -o b.dcf").ok();
    rig.run("restore --node 1 b.dcf")
        .exits(1)
        .says("not esiMot");
    rig.run("restore --node 1 b.dcf --ignore-identity")
        .exits(1)
        .says("nothing was written");
}

#[test]
fn of_two_models_without_identity_the_user_must_say_which_it_is() {
    let rig = Rig::new("zimmer-acs40@4 zimmer-acs60@5 isv2-can@2");
    rig.run("backup --node 4 --device zimmer-acs40 -o a.dcf")
        .ok();
    let gain = || rig.run("read --node 5 --type f32 0x250A").ok().stdout;
    let before = gain();
    rig.run("restore --node 5 a.dcf")
        .exits(1)
        .says("zimmer-acs40 or zimmer-acs60");
    rig.run("restore --node 5 --device zimmer-acs60 a.dcf")
        .exits(1)
        .says("not ACS40");
    assert_eq!(gain(), before);

    rig.run("backup --node 2 --device isv2-can -o b.dcf").ok();
    rig.run("restore --node 2 b.dcf --store")
        .ok()
        .says("no identity");
}

#[test]
fn commands_set_points_and_bus_settings_in_a_file_are_not_written() {
    let rig = backed_up("tmcm-1240@1");
    let forbidden = [
        ("6040", "6"),
        ("607A", "500"),
        ("2705", "9"),
        ("2704", "125"),
        ("1011sub1", "0x64616F6C"),
    ];
    let dcf = forbidden
        .iter()
        .fold(rig.file("a.dcf"), |dcf, (at, value)| {
            edited(&dcf, at, value)
        });
    rig.save("a.dcf", dcf);
    let ran = rig
        .run("restore --node 1 --device tmcm-1240 a.dcf --include 0x6040 --include 0x2705")
        .ok();
    ran.prints("nothing to write")
        .prints("Controlword a command")
        .prints("Node ID the node id");
    assert_eq!([rig.get(1, "u16 0x6040"), rig.get(1, "i32 0x607A")], [0, 0]);
}

#[test]
fn an_enabled_drive_is_disabled_only_when_asked() {
    let rig = backed_up("tmcm-1240@1");
    rig.set(1, "u32 0x2005", 3);
    for word in [6, 7, 15] {
        rig.set(1, "u16 0x6040", word);
    }
    rig.run("restore --node 1 --device tmcm-1240 a.dcf --dry-run")
        .ok()
        .says("must be disabled first");
    rig.run("restore --node 1 --device tmcm-1240 a.dcf")
        .exits(1)
        .says("Operation Enabled")
        .says("--disable");
    rig.run("read --node 1 --device tmcm-1240 statusword")
        .prints("Operation Enabled");
    rig.run("restore --node 1 --device tmcm-1240 a.dcf --disable")
        .ok()
        .says("the drive was disabled");
    assert_eq!(rig.get(1, "u32 0x2005"), 0);
}

#[test]
fn a_failure_says_what_was_and_was_not_written_and_stores_nothing() {
    let rig = backed_up("tmcm-1240@1");
    let changes = [
        ("2003", "100"),
        ("1800sub2", "77"),
        ("1016sub1", "0x7F0100"),
    ];
    rig.save(
        "a.dcf",
        changes
            .iter()
            .fold(rig.file("a.dcf"), |dcf, (at, v)| edited(&dcf, at, v)),
    );
    rig.run("restore --node 1 --device tmcm-1240 a.dcf --store")
        .exits(1)
        .prints("\nwritten 2003h:00")
        .prints("not written 1800h:02")
        .prints("not written 1016h:01")
        .prints("not stored")
        .says("a PDO may be left switched off");
    rig.run("restore --node 1 --device tmcm-1240 a.dcf --skip 0x1800:2")
        .ok()
        .prints("skipped as asked");
    assert_eq!(rig.get(1, "u32 0x1800:1"), 0x4000_0181);
}

#[test]
fn a_damaged_file_is_refused_before_anything_is_written() {
    let rig = backed_up("tmcm-1240@1");
    let dcf = edited(&rig.file("a.dcf"), "6083", "777");
    let cut = |at: &str| dcf[..dcf.rfind(at).unwrap()].to_owned();
    for (text, reason) in [
        (edited(&dcf, "2003", "1oo"), "1oo"),
        (edited(&dcf, "2003", "256"), "does not fit u8"),
        (edited(&dcf, "2003", "1,5"), "1,5"),
        (edited(&dcf, "2003", "1\nParameterValue=2"), "damaged"),
        (edited(&dcf, "2000", "9"), "out of range"),
        (cut("[2003]"), "cut short"),
        (cut("[ManufacturerObjects]"), "cut short"),
        (cut("\nPDOMapping"), "cut short"),
        (dcf.replace("ParameterValue", "; "), "holds no settings"),
        (String::new(), "empty"),
        (
            (0x3000..0x3400).fold(edited(&dcf, "6084", "09"), |dcf, index| {
                format!("[{index:X}]\nParameterName=A\nDataType=5\nAccessType=rw\nDefaultValue=08\n{dcf}")
            }),
            "damaged",
        ),
    ] {
        rig.save("bad.dcf", text);
        rig.run("restore --node 1 --device tmcm-1240 bad.dcf").exits(1).says(reason);
    }
    rig.run("restore --node 1 absent.dcf")
        .exits(1)
        .says("absent.dcf");
    assert_ne!(rig.get(1, "u32 0x6083"), 777);

    let windows = format!("\u{FEFF}{}", dcf.replace('\n', "\r\n"));
    rig.save(
        "good.dcf",
        windows
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    rig.run("restore --node 1 --device tmcm-1240 good.dcf").ok();
    assert_eq!(rig.get(1, "u32 0x6083"), 777);
}
