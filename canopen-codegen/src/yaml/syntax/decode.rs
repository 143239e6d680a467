//! Feeds the tree to serde, and records every fault instead of stopping at the first.

use std::{cell::RefCell, collections::HashMap, fmt, slice};

use serde::de::{self, DeserializeSeed, IntoDeserializer, Visitor};

use super::{
    doubt::Doubts,
    located::{PLACED, Shape},
    tree::{Content, Node},
};
use crate::yaml::problem::{Kind, MAX_PROBLEMS, Problem, Span, suggestion};

/// Reads a `T` from `root`. Any problem makes the whole a failure.
pub(super) fn decode<T: de::DeserializeOwned>(
    root: &Node,
    doubts: &Doubts,
) -> Result<T, Vec<Problem>> {
    let problems = RefCell::new(Vec::new());
    let decoder = Decoder {
        node: root,
        span: root.span,
        problems: &problems,
        doubts,
    };
    let value = decoder.run(std::marker::PhantomData);
    let problems = problems.into_inner();
    value.ok().filter(|_| problems.is_empty()).ok_or(problems)
}

/// A fault on its way up. The nearest node gives it a position and records it.
#[derive(Debug)]
pub(super) enum Fault {
    New(Kind, String, Option<String>),
    Recorded,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::New(_, message, _) => f.write_str(message),
            Self::Recorded => f.write_str("reported already"),
        }
    }
}

impl std::error::Error for Fault {}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::New(Kind::Value, message.to_string(), None)
    }

    fn unknown_variant(word: &str, expected: &'static [&'static str]) -> Self {
        let help = choices(word, expected);
        Self::New(Kind::Value, format!("unknown value `{word}`"), Some(help))
    }

    fn missing_field(key: &'static str) -> Self {
        let help = (key == "version").then(|| "a description starts with `version: 1`".into());
        Self::New(Kind::MissingKey, format!("`{key}` is missing"), help)
    }
}

fn choices(word: &str, expected: &[&str]) -> String {
    suggestion(word, expected.iter().copied())
        .unwrap_or_else(|| format!("expected one of: {}", expected.join(", ")))
}

#[derive(Clone, Copy)]
struct Decoder<'a> {
    node: &'a Node,
    /// Where to point: at a scalar itself, and at the key of anything else.
    span: Span,
    problems: &'a RefCell<Vec<Problem>>,
    doubts: &'a Doubts,
}

impl<'a> Decoder<'a> {
    fn child(self, node: &'a Node) -> Self {
        let span = node.span;
        Self { node, span, ..self }
    }

    fn run<'de, S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Fault> {
        seed.deserialize(self).map_err(|fault| self.record(fault))
    }

    fn record(self, fault: Fault) -> Fault {
        if let Fault::New(kind, message, help) = fault {
            let problem = Problem::new(kind, self.span, message).maybe_help(help);
            let mut problems = self.problems.borrow_mut();
            if problems.len() < MAX_PROBLEMS {
                problems.push(problem);
            }
        }
        Fault::Recorded
    }

    fn mismatch(self, expected: &str) -> Fault {
        let found = match &*self.node.content {
            Content::Null => "nothing".into(),
            Content::Scalar { text, .. } => format!("`{text}`"),
            Content::List(_) => "a list".into(),
            Content::Map(_) => "keys and values".into(),
        };
        let message = format!("expected {expected}, found {found}");
        Fault::New(Kind::Value, message, None)
    }

    fn text(self) -> Result<&'a str, Fault> {
        self.node
            .text()
            .ok_or_else(|| self.mismatch("a single value"))
    }

    fn map(self, keys: Option<&'static [&'static str]>) -> Result<Pairs<'a>, Fault> {
        let pairs = match &*self.node.content {
            Content::Map(pairs) => pairs.iter(),
            Content::Null => [].iter(),
            _ => return Err(self.mismatch("keys and values")),
        };
        Ok(Pairs {
            parent: self,
            pairs,
            keys,
            seen: HashMap::new(),
            value: None,
        })
    }
}

impl<'de> de::Deserializer<'de> for Decoder<'_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_str(self.text()?)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.text()? {
            "true" | "True" | "TRUE" => visitor.visit_bool(true),
            "false" | "False" | "FALSE" => visitor.visit_bool(false),
            _ => Err(self.mismatch("`true` or `false`")),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match &*self.node.content {
            Content::List(items) => visitor.visit_seq(Items(self, items.iter())),
            Content::Null => visitor.visit_seq(Items(self, [].iter())),
            _ => Err(self.mismatch("a list such as `[a, b]`")),
        }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_map(self.map(None)?)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _name: &'static str,
        keys: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_map(self.map(Some(keys))?)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _name: &'static str,
        _variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_enum(self.text()?.into_deserializer())
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.doubts.check_typed(name, self.text()?, self.span);
        self.deserialize_any(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        _len: usize,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if name != PLACED {
            return self.deserialize_seq(visitor);
        }
        let shape = match &*self.node.content {
            Content::Scalar { quoted: true, .. } => Shape::QUOTED,
            Content::Scalar { .. } | Content::Null => Shape::PLAIN,
            Content::List(_) => Shape::LIST,
            Content::Map(_) => Shape::MAP,
        };
        let Span {
            file,
            line,
            start,
            end,
        } = self.span;
        let facts = [file, line, start, end, shape.0].into_iter();
        visitor.visit_seq(Placed(self, facts))
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct tuple identifier ignored_any
    }
}

/// A node's file, line, start, end and shape, and then the node.
struct Placed<'a>(Decoder<'a>, std::array::IntoIter<u32, 5>);

impl<'de> de::SeqAccess<'de> for Placed<'_> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        match self.1.next() {
            Some(fact) => seed.deserialize(fact.into_deserializer()).map(Some),
            None => self.0.run(seed).map(Some),
        }
    }
}

struct Items<'a>(Decoder<'a>, slice::Iter<'a, Node>);

impl<'de> de::SeqAccess<'de> for Items<'_> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        let item = self.1.next();
        item.map(|item| self.0.child(item).run(seed)).transpose()
    }
}

struct Pairs<'a> {
    parent: Decoder<'a>,
    pairs: slice::Iter<'a, (Node, Node)>,
    /// The keys of a struct; `None` for a map with any keys.
    keys: Option<&'static [&'static str]>,
    /// The line of each key so far.
    seen: HashMap<&'a str, u32>,
    value: Option<Decoder<'a>>,
}

impl<'a> Pairs<'a> {
    fn admit(&mut self, key: Decoder<'a>, value: &Node) -> Result<(), Fault> {
        let name = key.text()?;
        if let Some(keys) = self.keys.filter(|keys| !keys.contains(&name)) {
            let stray = matches!(*value.content, Content::Null) && !self.seen.is_empty();
            let help = match suggestion(name, keys.iter().copied()) {
                None if stray => "inside `{...}`, quote a text that holds a comma".into(),
                _ => choices(name, keys),
            };
            return Err(Fault::New(
                Kind::UnknownKey,
                format!("unknown key `{name}`"),
                Some(help),
            ));
        }
        match self.seen.insert(name, key.span.line) {
            None => Ok(()),
            Some(line) => {
                let help = format!("it is also on line {line}");
                Err(Fault::New(
                    Kind::Repeated,
                    format!("`{name}` is repeated"),
                    Some(help),
                ))
            }
        }
    }
}

impl<'de> de::MapAccess<'de> for Pairs<'_> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        while let Some((key, node)) = self.pairs.next() {
            let key = self.parent.child(key);
            if let Err(fault) = self.admit(key, node) {
                key.record(fault);
                continue;
            }
            let span = if node.text().is_some() {
                node.span
            } else {
                key.span
            };
            self.value = Some(Decoder { node, span, ..key });
            return key.run(seed).map(Some);
        }
        Ok(None)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        let value = self.value.take();
        value
            .ok_or_else(|| de::Error::custom("a value without a key"))?
            .run(seed)
    }
}
