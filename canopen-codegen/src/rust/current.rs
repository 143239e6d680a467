//! Whether committed code is still what the generator writes.

/// Whether `committed` is the `generated` code, apart from what rustfmt and a checkout change:
/// spacing, line ends, a byte-order mark, commas, braces and the order within a `use`.
///
/// ```
/// use canopen_codegen::rust::is_current;
///
/// let generated = "const LIMITS: [u8; 2] = [1, 9];\n";
/// assert!(is_current("const LIMITS: [u8; 2] = [\r\n\t1,\r\n\t9,\r\n];\r\n", generated));
/// assert!(!is_current("const LIMITS: [u8; 2] = [1, 8];\n", generated));
/// ```
pub fn is_current(committed: &str, generated: &str) -> bool {
    committed == generated || tokens(committed.trim_start_matches('\u{FEFF}')) == tokens(generated)
}

/// Comments count as tokens, since the docs and the header are part of what is generated.
fn tokens(code: &str) -> Vec<&str> {
    let mut rest = code;
    let mut all = std::iter::from_fn(|| {
        rest = rest.trim_start();
        let (token, after) = rest.split_at_checked(token_length(rest)?)?;
        rest = after;
        Some(token.trim_end())
    });
    let mut tokens = Vec::new();
    while let Some(token) = all.next() {
        match token {
            "," | "{" | "}" => {}
            "use" => {
                let path = all.by_ref().take_while(|&token| token != ";");
                let mut names: Vec<_> = path.filter(|name| name.starts_with(is_word)).collect();
                names.sort_unstable();
                tokens.push(token);
                tokens.extend(names);
            }
            _ => tokens.push(token),
        }
    }
    tokens
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn token_length(code: &str) -> Option<usize> {
    let end = match code.chars().next()? {
        '/' if code.starts_with("//") => code.find('\n'),
        '"' => {
            let mut escaped = false;
            let closing = code.bytes().skip(1).position(|byte| {
                let closes = byte == b'"' && !escaped;
                escaped = byte == b'\\' && !escaped;
                closes
            });
            closing.map(|at| at + 2)
        }
        first if is_word(first) => code.find(|c| !is_word(c)),
        other => Some(other.len_utf8()),
    };
    Some(end.unwrap_or(code.len()))
}

#[cfg(test)]
mod tests {
    use super::is_current;

    #[test]
    fn layout_makes_no_difference() {
        for (committed, generated) in [
            ("use super::{rt, Device};", "use super::{Device, rt};"),
            ("use runtime::typed;", "use ::runtime::typed;"),
            ("match a { 1 => { B } }", "match a { 1 => B, }"),
            ("\u{FEFF}/// Speed\r\nf(1)", "/// Speed\nf(\n    1,\n)"),
        ] {
            assert!(is_current(committed, generated), "{committed}");
        }
    }

    #[test]
    fn every_word_number_text_and_comment_counts() {
        for (committed, generated) in [
            ("[1, 23]", "[12, 3]"),
            ("f(-1)", "f(1)"),
            (r#"f("a\" b")"#, r#"f("a\"  b")"#),
            (r#"f("a,b")"#, r#"f("ab")"#),
            ("/// Low, high\nA", "/// Low high\nA"),
            ("A\n// edited", "A"),
            ("use super::rt;", "use super::{Device, rt};"),
            ("f(\"cut", "f(\"cut short\")"),
            ("", "A"),
        ] {
            assert!(!is_current(committed, generated), "{committed}");
        }
    }
}
