//! Comparing descriptions, and keeping names across them.

#![cfg(feature = "yaml")]
#![allow(missing_docs, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod changes;
mod kept_names;

use canopen_codegen::{Description, Loader};

/// A description from YAML that lacks only its version.
fn yaml(text: &str) -> Description {
    let loaded = Loader::new().load_text("device.yaml", format!("version: 1\n{text}"));
    loaded.unwrap().description
}

fn eds(text: &str) -> Description {
    let loaded = Loader::new().load_text("device.eds", text);
    loaded.unwrap().description
}

/// EDS sections for variables of one type, from `2000 Speed; 2001 Torque`. An item such as
/// `2100 Motor: Poles, Ratio` is a record.
fn sections(objects: &str) -> String {
    let entry = |section: &str, name: &str| {
        format!("[{section}]\nParameterName={name}\nDataType=6\nAccessType=rw\nPDOMapping=1\n")
    };
    let object = |item: &str| {
        let (index, name) = item.trim().split_once(' ').unwrap();
        let Some((name, members)) = name.split_once(": ") else {
            return entry(index, name);
        };
        let members = (1..).zip(members.split(", "));
        let members = members.map(|(sub, name)| entry(&format!("{index}sub{sub}"), name));
        format!(
            "[{index}]\nParameterName={name}\nObjectType=9\n\
             [{index}sub0]\nParameterName=Count\nDataType=5\nAccessType=ro\n{}",
            members.collect::<String>()
        )
    };
    objects.split(';').map(object).collect()
}

/// The mapping object at `index`, with 16 bits of each `(index, sub)`.
fn mapping(index: &str, mapped: &[(u16, u8)]) -> String {
    let count = mapped.len();
    let mut text = format!(
        "[{index}]\nParameterName=Mapping {index}\nObjectType=9\n\
         [{index}sub0]\nParameterName=Count\nDataType=5\nAccessType=rw\nDefaultValue={count}\n"
    );
    for sub in 1..=4 {
        let word = mapped.get(sub - 1);
        let word = word.map_or("0".into(), |(i, s)| format!("0x{i:04X}{s:02X}10"));
        text += &format!(
            "[{index}sub{sub}]\nParameterName=Entry {sub}\nDataType=7\nAccessType=rw\n\
             DefaultValue={word}\n"
        );
    }
    text
}
