//! Follows docs/tutorial.md as a reader does, in an empty folder.
//!
//! A `console` block has commands and what they print. A block whose first line is a comment
//! with a path is that file. The `sh` block installs `canopenctl`, which must be on the path here.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};

/// The language and the text of each fenced block.
fn blocks(page: &str) -> Vec<(String, String)> {
    let mut blocks = Vec::new();
    let mut open = None;
    for event in Parser::new(page) {
        match (event, &mut open) {
            (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))), _) => {
                open = Some((language.to_string(), String::new()));
            }
            (Event::Text(text), Some((_, block))) => *block += &text,
            _ => blocks.extend(open.take()),
        }
    }
    blocks
}

/// Whether `printed` is `shown`, where `...` stands for any text and spacing does not count.
fn agrees(shown: &str, printed: &str) -> bool {
    let squeeze = |text: &str| text.split_whitespace().collect::<String>();
    let (shown, printed) = (squeeze(shown), squeeze(printed));
    let mut parts = shown.split("...").collect::<Vec<_>>().into_iter();
    let after_first = printed.strip_prefix(parts.next().unwrap());
    let Some(last) = parts.next_back() else {
        return after_first == Some("");
    };
    let rest = after_first
        .and_then(|rest| parts.try_fold(rest, |rest, part| Some(rest.split_once(part)?.1)));
    rest.is_some_and(|rest| rest.ends_with(last))
}

/// Runs one command of the page in `folder`, and compares what it prints.
fn run(command: &str, shown: &str, folder: &Path) {
    let clone = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    // With the workspace's versions, profile and target folder, little is left to build.
    // Cargo drops unused versions from the lock file at each step, so it is copied each time.
    if folder.join("Cargo.toml").exists() {
        fs::copy(clone.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    }
    let target = env::var_os("CARGO_TARGET_DIR").map_or("target".into(), PathBuf::from);
    let output = Command::new("sh")
        .args(["-c", command])
        .current_dir(folder)
        .env("CLONE", &clone)
        .env("CARGO_TARGET_DIR", clone.join(target))
        .env("CARGO_PROFILE_DEV_DEBUG", "false")
        .env("CARGO_NET_OFFLINE", "true")
        .env("CARGO_TERM_COLOR", "never")
        .output()
        .unwrap();
    let [printed, remarks] =
        [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    let is_as_shown = match shown.lines().any(|line| line.starts_with("error")) {
        true => !output.status.success() && agrees(shown, &remarks),
        false => output.status.success() && agrees(shown, &printed) && !remarks.contains("warning"),
    };
    assert!(is_as_shown, "$ {command}\n{remarks}{printed}");
}

#[test]
#[ignore = "builds a crate outside the workspace, and needs sh and canopenctl on the path"]
fn every_step_does_what_the_page_shows() {
    let scratch = tempfile::tempdir().unwrap();
    let mut folder = scratch.path().to_owned();
    let mut runs = 0;
    for (language, text) in blocks(include_str!("../../../docs/tutorial.md")) {
        match language.as_str() {
            "sh" => assert!(text.contains("cargo install"), "{text}"),
            "console" => {
                for step in format!("\n{text}").split("\n$ ").skip(1) {
                    let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
                    match command.strip_prefix("cd ") {
                        Some(name) => folder.push(name),
                        None => run(command, shown, &folder),
                    }
                    runs += usize::from(command == "cargo run");
                }
            }
            _ => {
                let (_, name) = text.lines().next().unwrap().split_once(' ').unwrap();
                fs::write(folder.join(name), &text).unwrap();
            }
        }
    }
    assert!(runs >= 5);
}

#[test]
fn only_dots_stand_for_other_output() {
    assert!(agrees("a  b\n", "a b"));
    assert!(agrees("...\nb ...\nd", "a\nb c\nd\n"));
    for (shown, printed) in [
        ("a", "ab"),
        ("...a", "ab"),
        ("b...", "ab"),
        ("...b...a...", "ab"),
    ] {
        assert!(!agrees(shown, printed), "{shown}");
    }
}
