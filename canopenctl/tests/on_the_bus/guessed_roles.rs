//! Backup and restore with nothing but a vendor's EDS.

use serde_json::json;

use crate::rig::Rig;

const ENTRIES: [(&str, &str); 7] = [
    ("2000", "Velocity gain, low"),
    ("2001", "P0.01"),
    ("2002", "P0.02"),
    ("2003", "Desired state"),
    ("2100sub1", "A"),
    ("2100sub2", "B"),
    ("2100sub3", "C"),
];

/// Node 1 as delivered, and `a.dcf` with 7 in every entry.
fn rig() -> Rig {
    let mut eds = "[2100]\nParameterName=Bank\nObjectType=9\n".to_owned();
    for (section, name) in ENTRIES {
        eds += &format!(
            "[{section}]\nParameterName={name}\nDataType=5\nAccessType=rw\nDefaultValue=0\n"
        );
    }
    let dcf = eds.replace("DefaultValue=0", "DefaultValue=0\nParameterValue=7");
    Rig::with_files(&[("a.eds", &eds), ("a.dcf", &dcf)], "a.eds@1")
}

#[test]
fn a_restore_is_not_complete_until_each_doubtful_entry_is_included_or_skipped() {
    let rig = rig();
    rig.run("restore --node 1 a.dcf --dry-run")
        .ok()
        .prints("Velocity gain, low (guessed)")
        .prints("6 doubtful left alone")
        .says("roles were guessed for 7 entries");
    let ran = rig.run("restore --node 1 a.dcf --json").exits(1);
    let report = ran.says("not complete: 6 doubtful entries differ").json();
    assert_eq!(
        [&report["complete"], &report["guessed"]],
        [&json!(false), &json!(7)]
    );
    assert_eq!(report["doubtful"][0]["name"], "P0.01");
    assert_eq!(report["writes"][0]["guessed"], true);
    assert_eq!([rig.get(1, "u8 0x2000"), rig.get(1, "u8 0x2001")], [7, 0]);
    // With nothing left to write it is still not complete.
    rig.run("restore --node 1 a.dcf").exits(1);

    let ran = rig
        .run("restore --node 1 a.dcf --include 0x2001..0x2002,0x2100 --skip desired_state --json");
    let report = ran.ok().json();
    assert_eq!(
        [&report["complete"], &report["doubtful"]],
        [&json!(true), &json!([])]
    );
    assert_eq!([rig.get(1, "u8 0x2100:3"), rig.get(1, "u8 0x2003")], [7, 0]);
}

#[test]
fn lists_and_ranges_name_these_entries_and_no_others() {
    let rig = rig();
    for (objects, expected) in [
        ("'0x2001, P0.02'", "P0.01 P0.02"),
        ("P0.01..P0.02", "P0.01 P0.02"),
        ("2002h-20FFh", "P0.02 state"),
        ("0x2003..0x2100", "state A B C"),
        ("0x2100:2..3", "B C"),
        ("2100h:01..2100h:02", "A B"),
        ("0x2100.2", "B"),
        ("2100sub3", "C"),
    ] {
        let line = format!(
            "restore --node 1 a.dcf -n --json --skip 'Velocity gain, low' --include {objects}"
        );
        let report = rig.run(&line).ok().json();
        let names = report["writes"].as_array().unwrap().iter();
        let names = names.filter_map(|write| write["name"].as_str()?.rsplit(' ').next());
        assert_eq!(names.collect::<Vec<_>>().join(" "), expected, "{objects}");
    }
    for (objects, status, reason) in [
        ("0x2003..0x2001", 2, "runs backwards"),
        ("0x3000..0x3FFF", 1, "has an entry in 0x3000..0x3FFF"),
        ("0x2001,nothing", 1, "`nothing`"),
        ("0x2001..", 1, "no entry named"),
    ] {
        rig.run(&format!("restore --node 1 a.dcf --include {objects}"))
            .exits(status)
            .says(reason);
    }
    assert_eq!(rig.get(1, "u8 0x2000"), 0);
}

#[test]
fn a_backup_counts_its_guesses_and_writes_them_for_a_review_that_settles_them() {
    let rig = rig();
    rig.run("backup --node 1 --device a.eds -o b.dcf")
        .ok()
        .says("6 doubtful entries")
        .says("--roles");
    let line = "backup --node 1 --device a.eds -o b.dcf --roles roles.yaml --json";
    let report = rig.run(line).ok().json();
    assert_eq!([&report["guessed"], &report["doubtful"]], [1, 6]);

    let guesses = rig.file("roles.yaml");
    assert!(guesses.contains("0x2003: {role: set_point}"), "{guesses}");
    let reviewed = guesses.replace("0x2001: {role: calibration}", "0x2001: {role: setting}");
    rig.save("roles.yaml", &reviewed);
    rig.run(line).exits(2).says("exists already");
    rig.run("backup --node 1 --device a.eds -o b.dcf --roles b.dcf")
        .exits(2);
    assert_eq!(rig.file("roles.yaml"), reviewed);

    let ran = rig.run("restore --node 1 --device roles.yaml a.dcf --json");
    let report = ran.ok().json();
    assert_eq!(
        [&report["complete"], &report["guessed"]],
        [&json!(true), &json!(0)]
    );
    let held = ["0x2000", "0x2001", "0x2002", "0x2003"].map(|at| rig.get(1, &format!("u8 {at}")));
    assert_eq!(held, [7, 7, 0, 0]);

    // The backup from before the review marks its doubtful entries, and the roles outweigh that.
    rig.run("restore --node 1 --device roles.yaml b.dcf").ok();
    assert_eq!(rig.get(1, "u8 0x2001"), 0);
}

#[test]
fn a_wide_range_does_not_override_the_check_of_a_mapping() {
    let eds = "[1600]\nParameterName=Map\nObjectType=9\n\
        [1600sub0]\nParameterName=Count\nDataType=5\nAccessType=rw\nDefaultValue=0\n;count\n\
        [1600sub1]\nParameterName=Entry\nDataType=7\nAccessType=rw\nDefaultValue=0\n";
    let dcf = eds.replace(";count", "ParameterValue=1");
    let rig = Rig::with_files(&[("a.eds", eds), ("a.dcf", &dcf)], "a.eds@1");
    rig.run("restore --node 1 a.dcf -n --include 0x1000..0x5FFF")
        .exits(1)
        .says("nothing was written");
    rig.run("restore --node 1 a.dcf -n --include 0x1600").ok();
}

#[test]
fn the_file_of_roles_keeps_a_stated_encoding() {
    let rig = rig();
    rig.run("backup --node 1 --device a.eds --encoding windows-1250 -o b.dcf --roles r.yaml")
        .ok();
    assert!(rig.file("r.yaml").contains("encoding: \"windows-1250\""));
    rig.run("restore --node 1 --device r.yaml b.dcf").ok();
}
