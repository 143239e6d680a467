//! Each message that the troubleshooting page quotes is in the runtime's source.

use std::fs;
use std::path::Path;

/// The Rust files under `folder`, with the lines of each string literal joined.
fn source(folder: &Path) -> String {
    let mut text = String::new();
    for file in fs::read_dir(folder).unwrap() {
        let path = file.unwrap().path();
        if path.is_dir() {
            text += &source(&path);
            continue;
        }
        let file = fs::read_to_string(path).unwrap();
        let lines = file.lines().map(str::trim_start);
        for line in lines.filter(|line| !line.starts_with("//")) {
            text += line.strip_suffix('\\').unwrap_or(line);
        }
    }
    text
}

#[test]
fn every_quoted_message_exists() {
    let lines = include_str!("../../../docs/troubleshooting.md").lines();
    let (mut messages, mut is_of_messages) = (Vec::new(), false);
    for line in lines {
        is_of_messages = line.starts_with("| Message |") || is_of_messages && line.starts_with('|');
        if is_of_messages {
            let first_cell = line.split('|').nth(1).unwrap();
            messages.extend(first_cell.split('`').skip(1).step_by(2));
        }
    }
    assert!(messages.len() > 50);

    let source = source(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../canopen-runtime/src"));
    messages.retain(|message| !source.contains(message));
    assert_eq!(messages, [""; 0]);
}
