//! Drawing a diagnostic, and making a file's text safe for a terminal.

use std::{borrow::Cow, fmt, ops::Range};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Excerpt, Severity};

/// Text from a file or a device, fit to print on one line of a terminal.
///
/// Tabs and line ends become spaces. Other control characters, and those that reorder text,
/// become `U+FFFD`.
///
/// ```
/// assert_eq!(canopen_codegen::printable("a\x1b[2J\nb"), "a\u{FFFD}[2J b");
/// ```
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.chars().all(|c| harmless(c) == c) {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.chars().map(harmless).collect())
    }
}

fn harmless(c: char) -> char {
    match c {
        '\t' | '\n' | '\r' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        c if c.is_control() => char::REPLACEMENT_CHARACTER,
        c => c,
    }
}

/// A printable message whose length does not depend on the text it quotes.
pub(super) fn bounded(message: &str) -> String {
    clip(message, 1000)
}

fn clip(text: &str, most: usize) -> String {
    let mut chars = text.chars().map(harmless);
    let mut clipped: String = chars.by_ref().take(most).collect();
    clipped.extend(chars.next().map(|_| '…'));
    clipped
}

impl Excerpt {
    /// The surroundings of the bytes `marked` in `text`, which is line number `line`.
    pub(crate) fn new(line: usize, text: &str, marked: Range<usize>) -> Self {
        const CONTEXT: usize = 80;
        let boundary = |at: usize| {
            (0..=at.min(text.len()))
                .rfind(|&at| text.is_char_boundary(at))
                .unwrap_or(0)
        };
        let (before, rest) = text.split_at(boundary(marked.start));
        let (inside, after) = rest.split_at(boundary(marked.end).saturating_sub(before.len()));
        let mut shown = match before.char_indices().nth_back(CONTEXT) {
            Some((cut, _)) => format!("…{}", printable(before.split_at(cut).1)),
            None => printable(before).into_owned(),
        };
        let start = shown.len();
        shown += &clip(inside, CONTEXT);
        let marked = start..shown.len();
        shown += &clip(after, CONTEXT);
        Self {
            line,
            text: shown,
            marked,
        }
    }
}

impl Diagnostic {
    /// The diagnostic drawn under its source line, with or without a terminal's colours.
    /// `Display` gives the same without colours.
    pub fn render(&self, colour: bool) -> String {
        let level = match self.severity {
            Severity::Warning => Level::WARNING,
            Severity::Error => Level::ERROR,
        };
        let mut group = Group::with_title(level.primary_title(&self.message).id(self.code));
        match (self.file_name(), &self.excerpt) {
            (file, Some(excerpt)) => {
                let snippet = Snippet::source(&excerpt.text)
                    .path(file)
                    .line_start(excerpt.line)
                    .annotation(AnnotationKind::Primary.span(excerpt.marked.clone()));
                group = group.element(snippet);
            }
            (Some(file), None) => group = group.element(Origin::path(file)),
            (None, None) => {}
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(help));
        }
        if self.repeats > 0 {
            group = group.element(Level::NOTE.message(self.repeats_note()));
        }
        let renderer = if colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        renderer.render(&[group])
    }

    /// The diagnostic as `file:line: message [code]`, as for a `cargo::warning`.
    pub fn one_line(&self) -> String {
        let mut text = match (self.file_name(), self.line()) {
            (Some(file), Some(line)) => format!("{file}:{line}: "),
            (Some(file), None) => format!("{file}: "),
            (None, _) => String::new(),
        };
        text += &format!("{} [{}]", self.message, self.code);
        if self.repeats > 0 {
            text += &format!(" ({})", self.repeats_note());
        }
        text
    }

    fn file_name(&self) -> Option<String> {
        Some(printable(&self.file.as_ref()?.to_string_lossy()).into_owned())
    }

    fn repeats_note(&self) -> String {
        format!("and {} more like this", self.repeats)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}
