//! Source that is written as text, since tokens and their formatting are slow in a debug build.

use proc_macro2::TokenStream;

const INDENT: &str = "    ";

/// Lines of Rust.
#[derive(Default)]
pub(super) struct Text {
    code: String,
    depth: usize,
}

impl Text {
    /// Adds a line that is made of `parts`.
    pub fn line(&mut self, parts: &[&str]) {
        for _ in 0..self.depth {
            self.code.push_str(INDENT);
        }
        for part in parts {
            self.code.push_str(part);
        }
        self.code.push('\n');
    }

    /// Adds the lines that `write` gives, indented once more.
    pub fn indented(&mut self, write: impl FnOnce(&mut Self)) {
        self.depth += 1;
        write(self);
        self.depth -= 1;
    }

    pub fn into_string(self) -> String {
        self.code
    }
}

/// A path, a type or a chain of calls, spaced as people write it, with a line for each call. It
/// must have no keyword and no `char`.
pub(super) fn spelled(tokens: &TokenStream) -> String {
    let spaced = tokens.to_string();
    let mut text = String::with_capacity(spaced.len());
    let (mut in_string, mut is_escaped) = (false, false);
    for c in spaced.chars() {
        match c {
            ' ' if !in_string => {}
            ',' if !in_string => text.push_str(", "),
            '.' if !in_string && text.ends_with(')') => text.push_str("\n    ."),
            _ => text.push(c),
        }
        in_string ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
    }
    text
}

#[cfg(test)]
mod tests {
    use quote::quote;

    #[test]
    fn only_strings_keep_their_spaces() {
        let tokens = quote!(rt::f::<u8>(-1, "a \" b, \\", b"c d").g(&[(1, 2)]));
        let lines = [
            r#"rt::f::<u8>(-1, "a \" b, \\", b"c d")"#,
            "    .g(&[(1, 2)])",
        ];
        assert_eq!(super::spelled(&tokens), lines.join("\n"));
    }
}
