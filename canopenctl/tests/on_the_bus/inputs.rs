//! What is typed on the command line, and the files that a command reads.

use crate::rig::{Ran, Rig, canopenctl};

const VALUES: &str = "
version: 1
objects:
  0x2000: {name: Count, type: i32, access: rw}
  0x2001: {name: Delay, type: u32, access: rw, unit: ms}
  0x2002: {name: Resistance, type: u32, access: rw, unit: mOhm}
";

#[test]
fn a_value_with_two_readings_is_not_written() {
    let rig = Rig::with_files(&[("v.yaml", VALUES)], "v.yaml@1");
    let write = |what: &str| rig.run(&format!("write --node 1 --device v.yaml {what}"));
    write("count 1.000").exits(1).says("1 or 1000");
    write("delay 1h").exits(1).says("or in hex");
    assert_eq!([rig.get(1, "i32 0x2000"), rig.get(1, "u32 0x2001")], [0, 0]);
    write("delay '1 h'").ok();
    write("resistance 1MOhm").ok();
    assert_eq!(rig.get(1, "u32 0x2001"), 3_600_000);
    assert_eq!(rig.get(1, "u32 0x2002"), 1_000_000_000);
}

#[test]
fn addresses_and_node_ids_are_taken_as_other_tools_write_them() {
    let rig = Rig::new("esimot@16");
    rig.set(16, "u16 0x6040", 6);
    for address in ["6040sub0", "0x6040.0"] {
        let ran = rig.run(&format!("read --node 0X10 {address} --json"));
        assert_eq!(ran.ok().json()["value"], 6);
    }
}

#[test]
fn no_output_replaces_an_input_by_any_of_its_names() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let run = |line: &str| Ran::from(canopenctl(line).current_dir(&folder).output().unwrap());
    run("export isv2-can --format eds -o base.eds").ok();
    std::fs::write(path("a,b@c.yaml"), "version: 1\nbase: base.eds\n").unwrap();
    std::fs::write(path("top.yaml"), "version: 1\nbase: base.eds\n").unwrap();
    std::fs::create_dir(path("sub")).unwrap();
    let before = std::fs::read(path("base.eds")).unwrap();
    for ending in ["dcf", "csv"] {
        #[cfg(unix)]
        std::os::unix::fs::symlink("base.eds", path(&format!("soft.{ending}"))).unwrap();
        // On Windows, a symbolic link needs a privilege.
        #[cfg(not(unix))]
        std::fs::hard_link(path("base.eds"), path(&format!("soft.{ending}"))).unwrap();
        std::fs::hard_link(path("base.eds"), path(&format!("hard.{ending}"))).unwrap();
    }
    let described = "--bus sim:isv2-can@1 --device top.yaml";
    let simulated = "--bus sim:esimot@2,a,b@c.yaml@1";
    for (command, ending) in [
        ("export top.yaml --format eds -o".into(), "dcf"),
        ("generate top.yaml -o".into(), "dcf"),
        ("diff esimot top.yaml --keep-names".into(), "dcf"),
        (
            format!("monitor {described} --duration 0.1 --record"),
            "dcf",
        ),
        (
            format!("monitor {simulated} --duration 0.1 --record"),
            "dcf",
        ),
        (format!("backup {described} --node 1 -o"), "dcf"),
        (format!("backup {simulated} --node 1 -o"), "dcf"),
        (
            format!("move {described} --node 1 --by 1counts --trace"),
            "csv",
        ),
        (format!("home {simulated} --node 1 --here --trace"), "csv"),
    ] {
        for name in ["soft", "hard", "sub/../soft"] {
            let ran = run(&format!("{command} {name}.{ending}"));
            let ran = ran.exits(2).says("would overwrite");
            assert_eq!(ran.stdout, "", "{command}");
        }
    }
    run(&format!(
        "monitor {described} --duration 0.1 --record top.yaml"
    ))
    .exits(2);
    run(&format!(
        "verify {described} --node 1 --corrections soft.dcf"
    ))
    .exits(2);
    assert_eq!(std::fs::read(path("base.eds")).unwrap(), before);
    run("check top.yaml").ok();
}
