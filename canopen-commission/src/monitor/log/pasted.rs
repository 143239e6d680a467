//! What a terminal or a bug report adds to a line.

/// `line` without colours, and without the marks that quote a block of lines.
pub fn plain(line: &str) -> String {
    let mut parts = line.split("\x1B[");
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let after = part.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        match after.strip_prefix('m') {
            Some(rest) => text += rest,
            None => text.extend(["\x1B[", part]),
        }
    }
    let is_margin = |c: char| c.is_whitespace() || ['>', '\u{FEFF}'].contains(&c);
    text.trim_start_matches(is_margin)
        .trim_end()
        .replace('\u{A0}', " ")
}

/// `line` without the quotation marks around it.
pub fn unquoted(line: &str) -> &str {
    const MARKS: [char; 7] = ['"', '\'', '`', '“', '”', '‘', '’'];
    match line.starts_with(MARKS) {
        true => line.trim_matches(MARKS).trim(),
        false => line,
    }
}

/// Whether it is a comment, the fence of a code block, or the command that wrote the rest.
pub fn is_remark(line: &str) -> bool {
    let mut words = line.split_whitespace();
    let is_fence = ["```", "~~~"].iter().any(|fence| line.starts_with(fence));
    line.is_empty()
        || line.starts_with('#')
        || line.starts_with("//")
        || is_fence && words.clone().count() == 1
        || words.any(|word| word == "candump") && !line.contains(['[', '('])
}
