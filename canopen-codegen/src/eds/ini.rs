//! The sections and keys of an INI file, with their places in it.
//!
//! rust-ini parses the keys, from lines as the file has them. It tells no places and gives up at
//! the first fault, so this file finds the headers and the line of each key, and hands over a
//! section with a faulty line one line at a time. A section is parsed when it is needed, so a
//! large file is never held in parsed form as a whole.

use std::{collections::BTreeMap, ops::Range};

use ::ini::{Ini, ParseOption};

use super::range_type::RangeType;
use crate::input::{Reading, Source, literal};

/// Room for the keys of most sections.
const USUAL_KEYS: usize = 12;

/// A section's header, and where its lines are.
#[derive(Clone, Debug)]
pub(super) struct Block<'a> {
    pub name: &'a str,
    pub header: Range<usize>,
    body: Range<usize>,
}

/// One `name=value` line.
#[derive(Clone, Debug)]
pub(super) struct Key {
    pub name: String,
    pub value: String,
    /// The place of the value.
    pub span: Range<usize>,
}

/// The keys of one section, each name once.
#[derive(Debug, Default)]
pub(super) struct Section {
    pub header: Range<usize>,
    pub keys: Vec<Key>,
    /// From the end of its header to the end of its last key.
    pub body: Range<usize>,
}

impl Section {
    /// The key with this name in any case, unless its value is empty.
    pub fn get(&self, name: &str) -> Option<&Key> {
        self.keys
            .iter()
            .find(|key| key.name.eq_ignore_ascii_case(name))
    }

    /// A text without the quotes that enclose it.
    pub fn text(&self, name: &str) -> Option<String> {
        self.get(name).map(|key| key.placed().0.into())
    }

    /// The indices in a list of objects, each with its place.
    pub fn listed_indices(&self) -> impl Iterator<Item = (u16, &Range<usize>)> {
        let keys = self.keys.iter();
        keys.filter(|key| key.name.starts_with(|c: char| c.is_ascii_digit()))
            .filter_map(|key| Some((literal::number(&key.value)?, &key.span)))
    }

    /// The `ParameterName`, exactly as the vendor wrote it.
    pub fn name(&self) -> Option<String> {
        self.get("ParameterName").map(|key| key.value.clone())
    }
}

/// A file being read, and where its warnings go.
pub(super) struct IniFile<'a> {
    pub source: &'a Source,
    pub reading: &'a mut Reading,
    /// The types that the file itself defines, by their code.
    pub range_types: BTreeMap<u16, RangeType>,
    /// Whether there is a `;;` anywhere. Most files need not be searched for each entry.
    pub has_remarks: bool,
}

impl<'a> IniFile<'a> {
    pub fn warn(&mut self, code: &'static str, span: &Range<usize>, message: impl AsRef<str>) {
        self.reading.warn(code, (self.source, span), message);
    }

    /// The sections, in the order of the file.
    pub fn blocks(&mut self) -> Vec<Block<'a>> {
        let mut blocks: Vec<Block<'a>> = Vec::new();
        for (line, span) in lines(self.source, 0..self.source.text().len()) {
            let header = line.strip_prefix('[').or_else(|| {
                is_unopened_header(line).then(|| {
                    self.warn("bad-section", &span, "the section header lacks its `[`");
                    line
                })
            });
            if let Some(rest) = header {
                let (name, after) = rest.split_once(']').unwrap_or_else(|| {
                    self.warn("bad-section", &span, "the section header lacks its `]`");
                    (rest, "")
                });
                if !literal::uncommented(after).is_empty() {
                    let after = span.end - after.trim_start().len()..span.end;
                    self.warn("stray-line", &after, "text after a header is ignored");
                }
                blocks.push(Block {
                    name: name.trim(),
                    body: span.end..span.end,
                    header: span,
                });
            } else if let Some(block) = blocks.last_mut() {
                block.body.end = span.end;
            } else {
                self.warn(
                    "stray-line",
                    &span,
                    "a line before the first section is ignored",
                );
            }
        }
        blocks
    }

    /// Parses a section that the file may hold more than once. A repeat adds its keys if it
    /// contradicts none. Otherwise it is most likely a copy whose header was not changed, and
    /// mixing the two would give an entry that neither describes.
    pub fn section<'b>(&mut self, blocks: impl IntoIterator<Item = &'b Block<'b>>) -> Section {
        let mut blocks = blocks.into_iter();
        let Some(first) = blocks.next() else {
            return Section::default();
        };
        let mut keys = self.keys(first);
        let mut added = BTreeMap::new();
        for repeat in blocks {
            let more = self.keys(repeat);
            let known = |key: &Key| {
                let name = key.name.to_ascii_lowercase();
                let at = keys.binary_search_by(|k| by_name(&k.name, &name));
                at.ok().and_then(|at| keys.get(at)).or(added.get(&name))
            };
            let agrees = more
                .iter()
                .all(|key| known(key).is_none_or(|k| k.value == key.value));
            let outcome = if agrees {
                "the two are joined"
            } else {
                "the first one holds"
            };
            let message = format!("the section [{}] is repeated; {outcome}", repeat.name);
            self.warn("repeated-section", &repeat.header, message);
            let new: Vec<Key> = more
                .into_iter()
                .filter(|k| agrees && known(k).is_none())
                .collect();
            added.extend(
                new.into_iter()
                    .map(|key| (key.name.to_ascii_lowercase(), key)),
            );
        }
        keys.extend(added.into_values());
        Section {
            header: first.header.clone(),
            keys,
            body: first.body.clone(),
        }
    }

    /// The keys that have a value, sorted by name. Of a repeated key the first holds, as it
    /// does for the Windows tools that vendors check their files with.
    fn keys(&mut self, block: &Block<'_>) -> Vec<Key> {
        let whole = parse_section(self.source, block.body.clone());
        let mut keys = whole.unwrap_or_else(|| self.parse_each_line(block));
        keys.sort_by(|a, b| by_name(&a.name, &b.name));
        keys.dedup_by(|later, first| {
            let repeated = later.name.eq_ignore_ascii_case(&first.name);
            if repeated && later.value != first.value {
                let message = format!("`{}` is repeated; `{}` holds", later.name, first.value);
                self.warn("repeated-key", &later.span, message);
            }
            repeated
        });
        keys
    }

    /// The keys of a section that cannot be parsed whole, with a warning for each other line.
    fn parse_each_line(&mut self, block: &Block<'_>) -> Vec<Key> {
        let mut keys = Vec::new();
        for (line, span) in key_lines(self.source, block.body.clone()) {
            let key = line.contains('=').then(|| pairs(line)?.next()).flatten();
            match key.and_then(|pair| Key::on_line(pair, line, span.end)) {
                Some(key) => keys.push(key),
                None => self.warn(
                    "stray-line",
                    &span,
                    "a line that is not `key=value` is ignored",
                ),
            }
        }
        keys
    }
}

impl Key {
    /// Places what rust-ini made of `line`, which ends at `end`. `None` unless the line is
    /// `name=value`: rust-ini also takes a `:` for the `=`, and a backslash for an escape.
    fn on_line((mut name, value): (String, String), line: &str, end: usize) -> Option<Self> {
        let rest = line.strip_prefix(&name)?.trim_start().strip_prefix('=')?;
        let span = end - rest.trim_start().len()..end;
        if name.bytes().any(|byte| byte == b'\\' || byte <= b' ') {
            // `Default Value` is `DefaultValue`.
            name.retain(|c| !c.is_ascii_whitespace());
            if name.contains('\\') {
                return None;
            }
        }
        Some(Self { name, value, span })
    }
}

/// The names and values in `text`, which has no header, with quotes and escapes left as they are.
fn pairs(text: &str) -> Option<impl Iterator<Item = (String, String)>> {
    let options = ParseOption {
        enabled_quote: false,
        enabled_escape: false,
        ..ParseOption::default()
    };
    let parsed = Ini::load_from_str_opt(text, options).ok()?;
    Some(parsed.into_iter().next()?.1.into_iter())
}

/// The keys in `body`, if each of its lines is one. rust-ini joins a line that ends in a
/// backslash to the next.
fn parse_section(source: &Source, body: Range<usize>) -> Option<Vec<Key>> {
    let mut text = String::with_capacity(body.len());
    let mut lines = Vec::with_capacity(USUAL_KEYS);
    for (line, span) in key_lines(source, body) {
        if !line.bytes().any(|byte| byte == b'=') {
            return None;
        }
        text += line;
        text.push('\n');
        lines.push((line, span.end));
    }
    let mut pairs = pairs(&text)?;
    let mut keys = Vec::with_capacity(lines.len());
    for (line, end) in lines {
        let key = Key::on_line(pairs.next()?, line, end)?;
        if source.text().get(key.span.clone())? != key.value {
            return None;
        }
        keys.push(key);
    }
    Some(keys)
}

/// The lines of a section but those like `LowLimit=`, which say nothing. Some editors write so
/// many of them that parsing them would take a tenth of the time.
fn key_lines(source: &Source, body: Range<usize>) -> impl Iterator<Item = (&str, Range<usize>)> {
    let has_no_value = |line: &str| {
        line.strip_suffix('=')
            .is_some_and(|name| !name.contains('='))
    };
    lines(source, body).filter(move |(line, _)| !has_no_value(line))
}

/// Whether `line` is like `2001]`. Were it ignored, its keys would join the section before it.
fn is_unopened_header(line: &str) -> bool {
    line.strip_suffix(']').is_some_and(|name| {
        let index = name.get(..4).unwrap_or("?");
        index.bytes().all(|byte| byte.is_ascii_hexdigit())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric())
    })
}

fn by_name(a: &str, b: &str) -> std::cmp::Ordering {
    let lower = |byte: u8| byte.to_ascii_lowercase();
    a.bytes().map(lower).cmp(b.bytes().map(lower))
}

/// The trimmed lines in `range` that are neither blank nor comments, with their places.
fn lines(source: &Source, range: Range<usize>) -> impl Iterator<Item = (&str, Range<usize>)> {
    source.lines(range).filter_map(|(start, raw)| {
        let rest = raw.trim_start();
        let start = start + raw.len() - rest.len();
        let line = rest.trim_end();
        let skipped = line.is_empty() || line.starts_with([';', '#']) || line.starts_with("//");
        (!skipped).then_some((line, start..start + line.len()))
    })
}
