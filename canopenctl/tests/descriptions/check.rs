//! `canopenctl check`, and how every command finds its description.

use crate::folder::*;

#[test]
fn a_clean_file() {
    let run = Folder::new().run("check --strict pump.eds");
    assert_eq!(run.stdout, "pump.eds: ok, 2 entries, 0 warnings\n");
    assert_eq!((run.status, &*run.stderr), (0, ""));
}

#[test]
fn a_warning_fails_only_a_strict_check() {
    let folder = Folder::new();
    let run = folder.run("check sloppy.eds");
    assert_eq!(
        (run.status, &*run.stdout),
        (0, "sloppy.eds: ok, 2 entries, 1 warning\n")
    );
    assert!(run.stderr.starts_with("warning[bad-value]"));
    assert!(run.stderr.contains("14 | DefaultValue=4x0"));
    folder.fails("check --strict sloppy.eds", 1, "error[bad-value]");
}

#[test]
fn a_file_that_fails_does_not_stop_the_others() {
    let run = Folder::new().run("check absent.eds pump.eds");
    assert_eq!(
        (run.status, &*run.stdout),
        (1, "pump.eds: ok, 2 entries, 0 warnings\n")
    );
    assert!(run.stderr.contains("absent.eds: failed"));
}

#[test]
fn the_json_has_every_finding_of_every_file() {
    let run = Folder::new().run("check --json sloppy.eds absent.eds");
    assert_eq!((run.status, &*run.stderr), (1, ""));
    let report: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    let [sloppy, absent] = [0, 1].map(|at| &report["devices"][at]);
    assert_eq!(
        [&report["passed"], &sloppy["passed"], &absent["passed"]],
        [false, true, false]
    );
    assert_eq!(sloppy["warnings"][0]["code"], "bad-value");
    assert_eq!(sloppy["warnings"][0]["file"], "sloppy.eds");
    assert_eq!(sloppy["warnings"][0]["line"], 14);
    assert_eq!(absent["errors"].as_array().unwrap().len(), 1);
}

#[test]
fn repeats_are_summarised_unless_all_are_asked_for() {
    let folder = Folder::new();
    folder.write("noisy.eds", PUMP.to_owned() + &"stray\n".repeat(50));
    let summary = folder.run("check noisy.eds").stderr;
    assert_eq!(summary.matches("[stray-line]").count(), 3);
    assert!(summary.contains("and 47 more like this"));
    let all = folder.run("check --all noisy.eds").stderr;
    assert_eq!(all.lines().count(), 50);
    assert!(all.starts_with("noisy.eds:18: "));
}

#[test]
fn every_bundled_name_passes_even_beside_a_file_of_that_name() {
    let folder = Folder::new();
    folder.write("esimot", "");
    let lines = folder.ok(&format!("check --strict {}", BUNDLED.join(" ")));
    assert!(
        lines
            .lines()
            .map(|line| line.split_once(": ok").unwrap().0)
            .eq(BUNDLED)
    );
}

#[test]
fn every_command_names_the_cause_of_bad_input() {
    let folder = Folder::new();
    folder.write("empty.eds", "");
    folder.write("binary.eds", [0, 1, 2, 3, 4, 5, 6, 7]);
    folder.write(
        "valve.eds",
        "[File]\nDescText = \"a\";\n[Device]\nVendCode = 1;",
    );
    folder.write("cut.xdd", "<?xml version='1.0'?><a>");
    for command in [
        "check",
        "inspect --json",
        "generate -o out",
        "export --format eds -o out",
    ] {
        for (device, cause) in [
            ("absent.eds", "cannot read absent.eds"),
            ("empty.eds", "empty-file"),
            ("binary.eds", "binary-file"),
            ("valve.eds", "EtherNet/IP"),
            ("cut.xdd", "bad-xml"),
            ("tmcm1240", "tmcm-1240"),
        ] {
            folder.fails(&format!("{command} {device}"), 1, cause);
        }
    }
    assert!(!folder.path("out").exists());
}

#[test]
fn a_wrong_call_is_status_2() {
    let folder = Folder::new();
    for (call, cause) in [
        ("", "Usage"),
        ("check", "DEVICE"),
        ("check --loose pump.eds", "--loose"),
        ("inspect pump.eds --node-id 0", "1 to 127"),
        ("inspect pump.eds --node-id 128", "1 to 127"),
        ("export pump.eds", "--format"),
        ("export pump.eds --format pdf", "eds"),
        ("generate pump.eds --check", "--output"),
        ("generate pump.eds --check -o -", "needs a file"),
    ] {
        folder.fails(call, 2, cause);
    }
}

#[test]
fn a_fault_in_an_older_revision_fails_unless_another_is_picked() {
    let folder = Folder::new();
    let yaml = "version: 1\nrevisions: [{name: a}, {name: b}]\nobjects:\n  \
                0x2000: {name: Test, type: u8, access: rw, default: 300, until: a}\n";
    folder.write("pump.yaml", yaml);
    folder.fails("check pump.yaml", 1, "in revision a:\nerror[invalid-value]");
    folder.ok("check pump.yaml --revision b");

    folder.write(
        "b.yaml",
        "version: 1\nbase: {file: pump.yaml, revision: b}\n",
    );
    folder.ok("check b.yaml");
}

#[test]
fn every_variant_is_checked_unless_one_is_picked() {
    let folder = Folder::new();
    let yaml = "version: 1\nobjects: {0x2000: {name: Test, type: u8, access: rw}}\nvariants:\n  \
                small: {}\n  large: {correct: {0x2000: {default: 300}}}\n";
    folder.write("pump.yaml", yaml);
    folder.fails(
        "check pump.yaml",
        1,
        "in variant large:\nerror[invalid-value]",
    );
    folder.ok("check pump.yaml --variant small");
    folder.write("pump.yaml", yaml.replace("300", "30"));
    folder.ok("check --strict pump.yaml");
}

#[test]
fn a_tab_and_a_bare_percent_sign_are_shown_at_their_line_with_a_remedy() {
    let folder = Folder::new();
    for (line, place, remedy) in [
        ("\tunit: V", "pump.yaml:5:1", "indent with spaces"),
        ("    unit: %", "pump.yaml:5:11", "quote a text"),
    ] {
        let yaml = format!("version: 1\nobjects:\n  0x2000:\n    name: Load\n{line}\n");
        folder.write("pump.yaml", yaml);
        folder.fails("check pump.yaml", 1, place);
        folder.fails("check pump.yaml", 1, remedy);
    }
}

#[test]
fn revisions_listed_newest_first_are_a_warning() {
    let folder = Folder::new();
    let yaml = "version: 1\nbase: pump.eds\nrevisions:\n\
                - {name: new, revision: 0x20000}\n- {name: old, revision: 0x10000}\n";
    folder.write("pump.yaml", yaml);
    let run = folder.run("check --all pump.yaml");
    let warning = "pump.yaml:5: revision `old` has a lower number than `new` [revision-order]\n";
    assert_eq!((run.status, &*run.stderr), (0, warning));
}

#[test]
fn an_encoding_is_guessed_or_stated() {
    let folder = Folder::new();
    let name = b"\xD1\xEA\xEE\xF0\xEE\xF1\xF2\xFC \xE2\xE0\xEB\xE0";
    folder.write(
        "ru.eds",
        [
            b"[2000]\nDataType=5\nAccessType=rw\nParameterName=",
            &name[..],
        ]
        .concat(),
    );
    folder.fails("check --strict ru.eds", 1, "seems to be windows-1251");
    assert!(
        folder
            .ok("inspect ru.eds --encoding cp1251")
            .contains("Скорость вала")
    );
    folder.ok("check --strict ru.eds --encoding cp1251");
    folder.fails("check ru.eds --encoding runes", 1, "no known encoding");
}

#[test]
fn only_so_many_revisions_are_tried() {
    let folder = Folder::new();
    let later: String = (1..=300).map(|n| format!("- name: r{n}\n")).collect();
    let oldest = "- {name: r0, remove: [0x2000]}";
    let later = later.replacen("r1\n", "r1\n  base: pump.eds\n", 1);
    folder.write(
        "many.yaml",
        format!("version: 1\nrevisions:\n{oldest}\n{later}"),
    );
    let run = folder.run("check many.yaml");
    assert_eq!(run.status, 0, "{run:?}");
    assert!(
        run.stderr
            .contains("only the newest 300 of 301 revisions are tried")
    );
    folder.fails("check many.yaml --revision r0", 1, "no-such-entry");
}
