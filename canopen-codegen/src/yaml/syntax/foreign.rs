//! YAML of another tool's format, for a reader outside this crate.

use std::path::Path;

use super::doubt::Doubts;
use super::tree::{self, Content, Node};
use crate::input::Source;
use crate::{Diagnostic, Error};

/// A scalar, list or map in a YAML file, with its aliases and merge keys resolved.
#[doc(hidden)]
#[derive(Clone)]
pub struct ForeignYaml {
    source: Source,
    node: Node,
}

impl ForeignYaml {
    /// The document in the file at `path`, or in `bytes` if they stand for that file.
    pub fn read(path: &Path, bytes: Option<&[u8]>) -> Result<Self, Error> {
        let source = bytes.map_or_else(|| Source::open(path), |it| Source::decode(path, it))?;
        match tree::parse(source.text(), 0, &Doubts::default()) {
            Ok(node) => Ok(Self { source, node }),
            Err(problem) => Err(problem.into_diagnostic(&source).into()),
        }
    }

    fn child(&self, node: &Node) -> Self {
        let (source, node) = (self.source.clone(), node.clone());
        Self { source, node }
    }

    /// The text of a scalar, and whether it is quoted. It is empty where there is no value.
    pub fn scalar(&self) -> Option<(&str, bool)> {
        match &*self.node.content {
            Content::Null => Some(("", false)),
            Content::Scalar { text, quoted } => Some((text, *quoted)),
            _ => None,
        }
    }

    /// The items of a list.
    pub fn items(&self) -> Option<Vec<Self>> {
        match &*self.node.content {
            Content::List(items) => Some(items.iter().map(|item| self.child(item)).collect()),
            _ => None,
        }
    }

    /// The keys and values of a map.
    pub fn pairs(&self) -> Option<Vec<(Self, Self)>> {
        let pair = |(key, value): &(Node, Node)| (self.child(key), self.child(value));
        match &*self.node.content {
            Content::Map(pairs) => Some(pairs.iter().map(pair).collect()),
            _ => None,
        }
    }

    /// A warning that points here. As an [`Error`] it is an error.
    pub fn warning(&self, code: &'static str, message: &str) -> Diagnostic {
        (self.source).place(self.node.span.bytes(), Diagnostic::warning(code, message))
    }
}
