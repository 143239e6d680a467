//! `canopenctl generate`.

use std::{fs::File, process::Command, time::SystemTime};

use crate::folder::*;

#[test]
fn the_same_code_goes_to_standard_output_or_a_file() {
    let folder = Folder::new();
    let code = folder.ok("generate pump.eds");
    assert!(code.contains("pub const OFFSET"));
    assert_eq!(folder.ok("generate pump.eds -o pump.rs"), "");
    assert_eq!(folder.read("pump.rs"), code);
    assert_eq!(folder.ok("generate ./pump.eds -o -"), code);
    assert!(
        folder
            .ok("generate esimot")
            .contains("pub const STATUSWORD")
    );
}

#[test]
fn warnings_stay_out_of_the_code() {
    let run = Folder::new().run("generate sloppy.eds");
    assert!(run.stderr.contains("bad-value") && !run.stdout.contains("bad-value"));
}

#[test]
fn a_file_that_would_not_change_is_not_touched() {
    let folder = Folder::new();
    folder.ok("generate pump.eds -o pump.rs");
    let path = folder.path("pump.rs");
    let file = File::options().write(true).open(&path).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    folder.ok("generate pump.eds -o pump.rs");
    assert_eq!(
        path.metadata().unwrap().modified().unwrap(),
        SystemTime::UNIX_EPOCH
    );
}

#[test]
fn check_finds_stale_bindings_and_writes_nothing() {
    let folder = Folder::new();
    let check = "generate pump.eds -o pump.rs --check";
    folder.fails(check, 1, "pump.rs does not exist");
    assert!(!folder.path("pump.rs").exists());

    folder.ok("generate pump.eds -o pump.rs");
    let code = folder.read("pump.rs");
    assert_eq!(folder.ok(check), "pump.rs is up to date\n");
    for (from, to) in [
        ("0x0003", "0x0004"),
        ("=-10", "=-9"),
        ("Offset", "offset"),
        ("Acme", "Emca"),
    ] {
        folder.write("pump.eds", PUMP.replace(from, to));
        folder.fails(check, 1, "pump.rs is stale");
        assert_eq!(folder.read("pump.rs"), code);
    }

    folder.write("pump.eds", PUMP);
    for edited in [format!("{code}// mine\n").into_bytes(), vec![], vec![0xFF]] {
        folder.write("pump.rs", edited);
        folder.fails(check, 1, "pump.rs is stale");
    }
}

#[test]
fn a_checkout_with_crlf_is_current() {
    let folder = Folder::new();
    folder.write(
        "pump.rs",
        folder.ok("generate pump.eds").replace('\n', "\r\n"),
    );
    folder.write("pump.eds", PUMP.replace('\n', "\r\n"));
    folder.ok("generate pump.eds -o pump.rs --check");
}

#[test]
#[ignore = "needs rustfmt"]
fn bindings_stay_current_under_rustfmt() {
    let folder = Folder::new();
    for drive in BUNDLED {
        let code = folder.ok(&format!("generate {drive}"));
        for options in [
            "--edition 2024",
            "--edition 2015",
            "--edition 2021 --config max_width=60,hard_tabs=true,newline_style=Windows",
            "--edition 2024 --config max_width=160,use_small_heuristics=Max",
        ] {
            folder.write("drive.rs", &code);
            let mut rustfmt = Command::new("rustfmt");
            rustfmt
                .args(options.split(' '))
                .arg(folder.path("drive.rs"));
            assert!(rustfmt.status().unwrap().success());
            assert_ne!(folder.read("drive.rs"), code);
            let run = folder.run(&format!("generate {drive} -o drive.rs --check"));
            assert_eq!(run.status, 0, "{drive}, {options}");
        }
    }
}
