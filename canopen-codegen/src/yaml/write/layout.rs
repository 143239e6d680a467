//! Lays YAML out as a person would: on one line what fits there, and the rest in blocks.

use std::fmt::{Display, Write};

/// The columns that a list or map may take before it becomes a block.
const WIDTH: usize = 120;

/// A value to write.
#[derive(Clone, PartialEq)]
pub(super) enum Item {
    /// Already spelled as YAML.
    Scalar(String),
    List(Vec<Item>),
    Map(Pairs),
}

impl Item {
    /// A number, an address or one of the format's words.
    pub fn bare(value: impl Display) -> Self {
        Self::Scalar(value.to_string())
    }

    pub fn text(text: impl AsRef<str>) -> Self {
        Self::Scalar(spell(text.as_ref()))
    }

    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        Self::List(items.into_iter().collect())
    }

    fn is_empty(&self) -> bool {
        match self {
            Self::Scalar(_) => false,
            Self::List(items) => items.is_empty(),
            Self::Map(pairs) => pairs.0.is_empty(),
        }
    }

    /// The item on one line.
    pub fn flow(&self) -> String {
        let join = |parts: Vec<String>| parts.join(", ");
        match self {
            Self::Scalar(text) => text.clone(),
            Self::List(items) => format!("[{}]", join(items.iter().map(Self::flow).collect())),
            Self::Map(Pairs(pairs)) => {
                let pair = |(key, value): &(String, Self)| format!("{key}: {}", value.flow());
                format!("{{{}}}", join(pairs.iter().map(pair).collect()))
            }
        }
    }

    /// Whether it holds no map inside a map or list, and so reads well on one line.
    fn is_flat(&self) -> bool {
        let is_leaf = |item: &Self| !matches!(item, Self::Map(_));
        match self {
            Self::Scalar(_) => true,
            Self::List(items) => items.iter().all(is_leaf),
            Self::Map(pairs) => pairs.0.iter().all(|(_, value)| is_leaf(value)),
        }
    }

    /// Writes the item after `lead`, which is an indented key with its colon, or a dash.
    fn write(&self, lead: &str, indent: usize, out: &mut String) {
        let line = self.is_flat().then(|| format!("{lead} {}\n", self.flow()));
        let fits = |line: &String| line.chars().count() <= WIDTH;
        match (self, line) {
            (Self::Scalar(_), Some(line)) => *out += &line,
            (_, Some(line)) if self.is_empty() || indent > 0 && fits(&line) => *out += &line,
            (Self::Map(pairs), _) if lead.ends_with('-') => {
                let mut block = String::new();
                pairs.write(indent + 2, &mut block);
                *out += &format!("{lead} {}", block.trim_start());
            }
            (Self::Map(pairs), _) => {
                *out += &format!("{lead}\n");
                pairs.write(indent + 2, out);
            }
            (Self::List(items), _) => {
                *out += &format!("{lead}\n");
                let dash = format!("{:indent$}  -", "");
                for item in items {
                    item.write(&dash, indent + 2, out);
                }
            }
            (Self::Scalar(_), None) => {}
        }
    }
}

/// The keys and values of a map, in order.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Pairs(pub Vec<(String, Item)>);

impl Pairs {
    pub fn with(mut self, key: impl Display, value: impl Into<Item>) -> Self {
        self.0.push((key.to_string(), value.into()));
        self
    }

    /// Adds the key if there is a value, and it is not an empty list or map.
    pub fn maybe<T: Into<Item>>(self, key: &str, value: Option<T>) -> Self {
        match value.map(Into::into).filter(|value| !value.is_empty()) {
            Some(value) => self.with(key, value),
            None => self,
        }
    }

    pub fn unless_empty(self, key: &str, value: impl Into<Item>) -> Self {
        self.maybe(key, Some(value))
    }

    pub fn text(self, key: &str, text: &Option<String>) -> Self {
        self.maybe(key, text.as_ref().map(Item::text))
    }

    pub fn bare(self, key: &str, value: Option<impl Display>) -> Self {
        self.maybe(key, value.map(Item::bare))
    }

    /// Adds `key: true` if `set`.
    pub fn flag(self, key: &str, set: bool) -> Self {
        self.bare(key, set.then_some(true))
    }

    /// The map as a whole file, with an empty line before each section.
    pub fn document(&self) -> String {
        let mut out = String::new();
        for (key, value) in &self.0 {
            out.extend((!matches!(value, Item::Scalar(_))).then_some('\n'));
            value.write(&format!("{key}:"), 0, &mut out);
        }
        out
    }

    fn write(&self, indent: usize, out: &mut String) {
        for (key, value) in &self.0 {
            value.write(&format!("{:indent$}{key}:", ""), indent, out);
        }
    }
}

impl<K: Display, V: Into<Item>> FromIterator<(K, V)> for Pairs {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        let add = |all: Self, (key, value)| all.with(key, value);
        pairs.into_iter().fold(Self::default(), add)
    }
}

impl From<Pairs> for Item {
    fn from(pairs: Pairs) -> Self {
        Self::Map(pairs)
    }
}

/// `text` as a scalar that every YAML reader takes for this text, in a block or inside braces.
pub(super) fn spell(text: &str) -> String {
    const RESERVED: [&str; 10] = [
        "none", "null", "true", "false", "yes", "no", "on", "off", "y", "n",
    ];
    let is_plain = text.starts_with(char::is_alphabetic)
        && !text.ends_with(' ')
        && (text.chars()).all(|c| c.is_alphanumeric() || " _-./()+%;°'".contains(c))
        && !RESERVED.iter().any(|word| text.eq_ignore_ascii_case(word));
    if is_plain { text.into() } else { quoted(text) }
}

/// `text` in double quotes, with nothing in it that a terminal or an editor would act on.
pub(super) fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        let mut buffer = [0; 4];
        let own = c.encode_utf8(&mut buffer);
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '\n' => quoted += "\\n",
            _ if crate::printable(own) != *own
                || matches!(c, '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}') =>
            {
                let _ = write!(quoted, "\\u{:04X}", u32::from(c));
            }
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}
