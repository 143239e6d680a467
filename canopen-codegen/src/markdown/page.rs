//! The blocks that a page is made of. All that they take is Markdown already.

use crate::rust::docs::escape;

/// A page in the making.
#[derive(Default)]
pub(super) struct Page(pub String);

impl Page {
    pub fn paragraph(&mut self, markdown: impl AsRef<str>) {
        let markdown = markdown.as_ref();
        if !markdown.is_empty() {
            self.0.extend((!self.0.is_empty()).then_some('\n'));
            self.0 += markdown;
            self.0.push('\n');
        }
    }

    pub fn heading(&mut self, level: usize, markdown: &str) {
        self.paragraph(format!("{} {markdown}", "#".repeat(level)));
    }

    /// A heading and a list under it, or nothing if there are no items.
    pub fn list(&mut self, heading: &str, items: Vec<String>) {
        if !items.is_empty() {
            self.heading(2, heading);
            self.paragraph(format!("- {}", items.join("\n- ")));
        }
    }

    /// A heading and a table under it, or nothing if there are no rows.
    pub fn section<const N: usize>(&mut self, name: &str, head: [&str; N], rows: Vec<[String; N]>) {
        if !rows.is_empty() {
            self.heading(2, name);
            self.table(head, rows);
        }
    }

    /// A table without the columns that are empty in every row.
    pub fn table<const N: usize>(&mut self, head: [&str; N], rows: Vec<[String; N]>) {
        if rows.is_empty() {
            return;
        }
        let used: [bool; N] = std::array::from_fn(|n| rows.iter().any(|row| !row[n].is_empty()));
        let line = |cells: [&str; N]| {
            let cells = cells.into_iter().zip(used).filter(|(_, used)| *used);
            cells.fold(String::from("|"), |line, (cell, _)| {
                line + " " + cell + " |"
            })
        };
        let body = rows.iter().map(|row| row.each_ref().map(String::as_str));
        let lines: Vec<_> = [head, ["---"; N]]
            .into_iter()
            .chain(body)
            .map(line)
            .collect();
        self.paragraph(lines.join("\n"));
    }
}

/// A description's own text, if there is any, as Markdown.
pub(super) fn text(text: &Option<String>) -> String {
    text.as_deref().map(escape).unwrap_or_default()
}

/// What `value` prints as, or an empty cell.
pub(super) fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// The parts that are not empty, with `between` between them.
pub(super) fn joined(parts: impl IntoIterator<Item = String>, between: &str) -> String {
    let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
    parts.join(between)
}
