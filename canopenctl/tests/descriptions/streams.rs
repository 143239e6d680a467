//! What reaches a terminal, and what happens when no one reads.

use crate::folder::*;

const COMMANDS: [&str; 6] = [
    "check",
    "check --all",
    "inspect",
    "inspect --json",
    "generate",
    "export --format eds",
];

#[test]
fn a_closed_pipe_changes_no_exit_status() {
    let folder = Folder::new();
    let calls = COMMANDS.map(|command| (format!("{command} sloppy.eds"), 0));
    let others = [
        ("check --strict sloppy.eds".into(), 1),
        ("completions bash".into(), 0),
    ];
    for (call, status) in calls.into_iter().chain(others) {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = folder.command(&call);
        command.stdout(writer.try_clone().unwrap()).stderr(writer);
        assert_eq!(command.status().unwrap().code(), Some(status), "{call}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_a_failure() {
    let full = std::fs::File::options()
        .write(true)
        .open("/dev/full")
        .unwrap();
    let output = Folder::new()
        .command("generate pump.eds")
        .stdout(full)
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write the output"));
}

#[test]
fn no_escape_from_a_file_reaches_the_terminal() {
    let folder = Folder::new();
    let escapes = "a\x1B[2J\x07\u{9B}31m\u{202E}b";
    let mut text = format!("{PUMP}[2001]\nDataType=9\nAccessType=ro\nDefaultValue=Acme\nAcme\n");
    for word in ["Acme", "Pump", "Offset", "0xFFFE"] {
        text = text.replace(word, escapes);
    }
    folder.write("loud.eds", text);
    for command in COMMANDS {
        let run = folder.run(&format!("{command} loud.eds"));
        assert_eq!(run.status, 0, "{}", run.stderr);
        let is_escape = |c: char| (c.is_control() && c != '\n') || c == '\u{202E}';
        assert!(!(run.stdout + &run.stderr).contains(is_escape), "{command}");
    }
    assert_eq!(folder.json("loud.eds")["entries"][1]["name"], escapes);
    assert!(!folder.run("check \x1B[2J.eds").stderr.contains('\x1B'));
}
