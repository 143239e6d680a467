//! The sections and keys of an INI file, with their places in it.
//!
//! rust-ini parses the keys, from lines as the file has them. It tells no places and gives up at
//! the first fault, so this file finds the headers, and hands over one line at a time. Most lines
//! of an EDS are repeats, such as `AccessType=rw`, and those are parsed once. A section is parsed
//! when it is needed, so a large file is never held in parsed form as a whole.

use std::{
    collections::{BTreeMap, HashMap, hash_map::Entry},
    ops::Range,
    rc::Rc,
};

use ::ini::{Ini, ParseOption};

use super::range_type::RangeType;
use crate::input::{Reading, Source, literal};

/// Room for the keys of most sections.
const USUAL_KEYS: usize = 12;

/// How many parsed lines are kept before all are forgotten.
const MOST_KNOWN: usize = 3000;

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
    pub name: Rc<str>,
    pub value: Rc<str>,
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
        self.get("ParameterName")
            .map(|key| key.value.as_ref().into())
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
    /// The lines that have been parsed, each with its key.
    pub known: HashMap<&'a str, Key>,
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
        let mut keys = self.parse_each_line(block);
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

    /// The keys of a section, with a warning for each other line.
    fn parse_each_line(&mut self, block: &Block<'_>) -> Vec<Key> {
        let mut keys = Vec::with_capacity(USUAL_KEYS);
        for (line, span) in key_lines(self.source, block.body.clone()) {
            match self.key(line, span.end) {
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

    /// The key on `line`, which ends at `end`.
    fn key(&mut self, line: &'a str, end: usize) -> Option<Key> {
        if self.known.len() >= MOST_KNOWN {
            self.known.clear();
        }
        let known = match self.known.entry(line) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(room) => room.insert(Key::parse(line, end)?),
        };
        Some(Key {
            name: known.name.clone(),
            value: known.value.clone(),
            span: end - known.span.len()..end,
        })
    }
}

impl Key {
    /// Places what rust-ini makes of `line`, which ends at `end`. `None` unless the line is
    /// `name=value`: rust-ini also takes a `:` for the `=`, and a backslash for an escape.
    fn parse(line: &str, end: usize) -> Option<Self> {
        let (mut name, value) = line.contains('=').then(|| pair(line))??;
        let rest = line.strip_prefix(&name)?.trim_start().strip_prefix('=')?;
        let span = end - rest.trim_start().len()..end;
        if name.bytes().any(|byte| byte == b'\\' || byte <= b' ') {
            // `Default Value` is `DefaultValue`.
            name.retain(|c| !c.is_ascii_whitespace());
            if name.contains('\\') {
                return None;
            }
        }
        let (name, value) = (name.into(), value.into());
        Some(Self { name, value, span })
    }
}

/// The name and the value on `line`, with quotes and escapes left as they are.
fn pair(line: &str) -> Option<(String, String)> {
    let options = ParseOption {
        enabled_quote: false,
        enabled_escape: false,
        ..ParseOption::default()
    };
    let parsed = Ini::load_from_str_opt(line, options).ok()?;
    parsed.into_iter().next()?.1.into_iter().next()
}

/// The lines of a section but those like `LowLimit=`, which say nothing.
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
