//! The keys of the machine file that is being made, and their text.

use canopen_codegen::yaml::ForeignYaml as Yaml;

/// The width from which on a map takes a line for each key.
const WIDTH: usize = 100;

#[derive(Clone)]
pub struct Key {
    pub name: String,
    pub value: Value,
    /// What it was made from.
    pub origin: Yaml,
}

#[derive(Clone)]
pub enum Value {
    /// YAML that fits on a line.
    Text(String),
    Map(Vec<Key>),
    /// A list of maps with one key each.
    Steps(Vec<Key>),
}

impl Key {
    pub fn new(name: impl ToString, text: impl ToString, origin: &Yaml) -> Self {
        Self::with(name, Value::Text(text.to_string()), origin)
    }

    pub fn with(name: impl ToString, value: Value, origin: &Yaml) -> Self {
        let (name, origin) = (name.to_string(), origin.clone());
        Self {
            name,
            value,
            origin,
        }
    }

    pub fn members(&self) -> &[Self] {
        match &self.value {
            Value::Text(_) => &[],
            Value::Map(keys) | Value::Steps(keys) => keys,
        }
    }

    pub fn members_mut(&mut self) -> Option<&mut Vec<Self>> {
        match &mut self.value {
            Value::Text(_) => None,
            Value::Map(keys) | Value::Steps(keys) => Some(keys),
        }
    }

    /// The key and its value on one line.
    pub fn flow(&self) -> String {
        let members = || self.members().iter().map(Self::flow).collect::<Vec<_>>();
        let value = match &self.value {
            Value::Text(text) => text.clone(),
            Value::Map(_) => format!("{{{}}}", members().join(", ")),
            Value::Steps(_) => format!("[{{{}}}]", members().join("}, {")),
        };
        format!("{}: {value}", self.name)
    }
}

/// A line of the file, and the places in each map that lead to its key.
pub struct Line {
    pub text: String,
    pub path: Vec<usize>,
}

/// With `is_compact`, a short map of plain values takes one line.
pub fn lines(keys: &[Key], is_compact: bool) -> Vec<Line> {
    let mut lines = Vec::new();
    add_lines(keys, &[], "", is_compact, &mut lines);
    lines
}

fn add_lines(keys: &[Key], above: &[usize], mark: &str, is_compact: bool, lines: &mut Vec<Line>) {
    for (place, key) in keys.iter().enumerate() {
        let (indent, path) = ("  ".repeat(above.len()), [above, &[place]].concat());
        let text = format!("{indent}{mark}{}", key.flow());
        let is_flat = key
            .members()
            .iter()
            .all(|member| member.members().is_empty());
        let fits = is_compact && is_flat && text.len() <= WIDTH && !above.is_empty();
        if fits || key.members().is_empty() {
            lines.push(Line { text, path });
            continue;
        }
        let text = format!("{indent}{}:", key.name);
        lines.push(Line {
            text,
            path: path.clone(),
        });
        let mark = if matches!(key.value, Value::Steps(_)) {
            "- "
        } else {
            ""
        };
        add_lines(key.members(), &path, mark, is_compact, lines);
    }
}

/// Takes out of `maps` what they all say alike.
pub fn take_common(maps: &mut [&mut Vec<Key>]) -> Vec<Key> {
    let mut common = Vec::new();
    for key in maps.first().map(|first| first.to_vec()).unwrap_or_default() {
        let is_it = |own: &Key| own.name == key.name;
        let flow = key.flow();
        if maps
            .iter()
            .all(|map| map.iter().any(|own| is_it(own) && own.flow() == flow))
        {
            maps.iter_mut()
                .for_each(|map| map.retain(|own| !is_it(own)));
            common.push(key);
            continue;
        }
        // Settings are written in their order, which a merge of two maps would change.
        let inner = maps
            .iter_mut()
            .map(|map| match map.iter_mut().find(|own| is_it(own)) {
                Some(Key {
                    value: Value::Map(keys),
                    ..
                }) if key.name != "settings" => Some(keys),
                _ => None,
            });
        let shared = take_common(&mut inner.collect::<Option<Vec<_>>>().unwrap_or_default());
        if !shared.is_empty() {
            maps.iter_mut()
                .for_each(|map| map.retain(|own| !is_it(own) || !own.members().is_empty()));
            common.push(Key::with(&key.name, Value::Map(shared), &key.origin));
        }
    }
    common
}

/// Microseconds in the largest unit that keeps them whole.
pub fn time(micros: i128) -> String {
    match micros % 1000 {
        0 => format!("{}ms", micros / 1000),
        _ => format!("{micros}us"),
    }
}
