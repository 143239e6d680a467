//! Format, layout, order and spelling make no difference.

use crate::{A, Folder};

const EDS: &str = "[2000]\nParameterName=Speed\nDataType=0x0003\nAccessType=rw\n\
    DefaultValue=-2\nPDOMapping=0\n";

const XDD: &str = r#"<ISO15745ProfileContainer><ISO15745Profile><ProfileBody><ApplicationLayers>
    <CANopenObjectList>
      <CANopenObject index="2000" name="Speed" objectType="7" dataType="0003" accessType="rw"
        defaultValue="-2" PDOmapping="no"/>
    </CANopenObjectList>
    </ApplicationLayers></ProfileBody></ISO15745Profile></ISO15745ProfileContainer>"#;

const YAML: &str = "version: 1\n\
    objects: {0x2000: {name: Speed, type: i16, access: rw, default: -2}}\n";

#[test]
fn any_two_formats_are_compared() {
    let folder = Folder::new();
    let formats = [
        ("eds", EDS),
        ("dcf", EDS),
        ("xdd", XDD),
        ("xdc", XDD),
        ("yaml", YAML),
    ];
    for (format, text) in formats {
        folder.write(&format!("old.{format}"), text);
        let wider = text.replace("0003", "0004").replace("i16", "i32");
        folder.write(&format!("new.{format}"), wider);
    }
    for (old, _) in formats {
        for (new, _) in formats {
            let same = folder.run(&format!("diff old.{old} old.{new}")).exits(0);
            assert_eq!(same.out, "No changes.\n", "{old} and {new}");
            let wider = folder.run(&format!("diff old.{old} new.{new} --json"));
            assert_eq!(wider.changes().len(), 1, "{old} and {new}");
            assert_eq!(wider.exits(1).breaking(), ["retyped"]);
        }
    }
}

#[test]
fn a_file_written_another_way_has_no_changes() {
    let text = A.replace("\r\n", "\n");
    let backwards = text.trim_end().rsplit("\n\n").map(|section| {
        let (heading, keys) = section.split_once('\n').unwrap();
        let keys: Vec<_> = keys.lines().rev().collect();
        format!("{heading}\n{}\n", keys.join("\n"))
    });
    let spelt = text
        .replace("ParameterName=", "; A comment\n  parametername = ")
        .replace("AccessType=rw", "ACCESSTYPE=RW")
        .replace("sub", "Sub0")
        .replace("Sub0-index", "sub-index")
        .replace("DataType=0x000", "DataType=")
        .replace("=500", "=0x1f4")
        .replace("$NODEID+0x180", "384 + $NodeId");
    let notepad = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let utf16 = notepad.encode_utf16().flat_map(u16::to_le_bytes).collect();

    let folder = Folder::new();
    for bytes in [
        backwards.collect::<String>().into(),
        spelt.into(),
        utf16,
        notepad.into_bytes(),
    ] {
        folder.write("other.eds", bytes);
        assert_eq!(
            folder.run("diff a.eds other.eds").exits(0).out,
            "No changes.\n"
        );
    }
}
