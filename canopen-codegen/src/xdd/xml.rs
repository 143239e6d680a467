//! An XML document whose elements are found by local name and know their place in the file.

use std::ops::Range;

use canopen_core::parse::{Dialect, integer};
use roxmltree::{Document, Node, ParsingOptions};

use crate::{
    Diagnostic,
    input::{Placed, Source},
};

/// How deep elements may nest. Those of CiA 311 go about ten deep.
const DEEPEST: usize = 64;
/// How many attributes an element may have. The parser compares each with all the others.
const MOST_ATTRIBUTES: usize = 1000;

pub(super) struct Xml<'a> {
    document: Document<'a>,
    /// The blank text before the XML declaration, which the parser would reject.
    skipped: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    node: Node<'a, 'a>,
    skipped: usize,
}

impl<'a> Xml<'a> {
    pub fn parse(source: &'a Source) -> Result<Self, Diagnostic> {
        let whole = source.text();
        check_entities(source)?;
        check_attributes(source)?;
        let text = whole.trim_start();
        let skipped = whole.len() - text.len();
        // With no resolver, the parser never opens what a document type refers to.
        let options = ParsingOptions {
            allow_dtd: true,
            ..ParsingOptions::default()
        };
        let document = Document::parse_with_options(text, options).map_err(|cause| {
            let at = match cause {
                roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode => {
                    text.trim_end().len()
                }
                _ => offset(text, cause.pos()),
            };
            let found =
                Diagnostic::error("bad-xml", format!("the XML is not well-formed: {cause}"));
            source.place(skipped + at..skipped + at + 1, found)
        })?;
        let xml = Self { document, skipped };
        let too_deep = |element: &Element<'_>| element.node.ancestors().nth(DEEPEST + 1).is_some();
        if let Some(element) = xml.root().descendants().find(too_deep) {
            let message = format!("the elements are nested more than {DEEPEST} deep");
            return Err(source.place(element.span(), Diagnostic::error("xml-limit", message)));
        }
        Ok(xml)
    }

    pub fn root(&self) -> Element<'_> {
        Element {
            node: self.document.root_element(),
            skipped: self.skipped,
        }
    }
}

fn check_entities(source: &Source) -> Result<(), Diagnostic> {
    const ENTITY: &str = "<!ENTITY";
    let text = source.text();
    let Some(at) = text.find(ENTITY).filter(|_| text.contains("<!DOCTYPE")) else {
        return Ok(());
    };
    let found = Diagnostic::error("xml-entity", "the file declares an XML entity")
        .with_help("entities are never resolved; write out their text in place");
    Err(source.place(at..at + ENTITY.len(), found))
}

/// No attribute can hold a `<`, so all of an element's stand between two of them.
fn check_attributes(source: &Source) -> Result<(), Diagnostic> {
    let mut at = 0;
    for tag in source.text().split('<') {
        let is_element = !tag.starts_with(['!', '?']);
        let mut values = tag
            .split('=')
            .filter(|after| after.trim_start().starts_with(['"', '\'']));
        if is_element && tag.len() > MOST_ATTRIBUTES && values.nth(MOST_ATTRIBUTES).is_some() {
            let message = format!("an element has more than {MOST_ATTRIBUTES} attributes");
            return Err(source.place(at..at + 1, Diagnostic::error("xml-limit", message)));
        }
        at += tag.len() + 1;
    }
    Ok(())
}

fn offset(text: &str, position: roxmltree::TextPos) -> usize {
    let before = |count: u32| count.saturating_sub(1) as usize;
    let start: usize = text
        .split_inclusive('\n')
        .take(before(position.row))
        .map(str::len)
        .sum();
    let chars = text
        .get(start..)
        .unwrap_or_default()
        .chars()
        .take(before(position.col));
    start + chars.map(char::len_utf8).sum::<usize>()
}

impl<'a> Element<'a> {
    pub fn name(self) -> &'a str {
        self.node.tag_name().name()
    }

    /// The place of the start tag's name.
    pub fn span(self) -> Range<usize> {
        let start = self.skipped + self.node.range().start;
        start..start + 1 + self.name().len()
    }

    fn among(self, nodes: impl Iterator<Item = Node<'a, 'a>>) -> impl Iterator<Item = Self> {
        nodes
            .filter(Node::is_element)
            .map(move |node| Self { node, ..self })
    }

    pub fn elements(self) -> impl Iterator<Item = Self> {
        self.among(self.node.children())
    }

    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.among(self.node.descendants())
    }

    pub fn children(self, name: &'static str) -> impl Iterator<Item = Self> {
        self.elements()
            .filter(move |child| child.name().eq_ignore_ascii_case(name))
    }

    pub fn child(self, name: &'static str) -> Option<Self> {
        self.children(name).next()
    }

    pub fn descendants_named(self, name: &'static str) -> impl Iterator<Item = Self> {
        self.descendants()
            .filter(move |element| element.name().eq_ignore_ascii_case(name))
    }

    pub fn descendant(self, name: &'static str) -> Option<Self> {
        self.descendants_named(name).next()
    }

    /// An attribute that is not empty, as it is written, and its place.
    pub fn placed(self, name: &str) -> Placed<'a> {
        let mut attributes = self.node.attributes();
        let found = attributes.find(|attribute| attribute.name().eq_ignore_ascii_case(name))?;
        let Range { start, end } = found.range();
        let span = self.skipped + start..self.skipped + end;
        Some((found.value(), span)).filter(|(value, _)| !value.is_empty())
    }

    pub fn attribute(self, name: &str) -> Option<&'a str> {
        Some(self.placed(name)?.0.trim()).filter(|value| !value.is_empty())
    }

    /// An attribute of type `hexBinary`, which some tools give a `0x`.
    pub fn hex<T: TryFrom<i128>>(self, name: &str) -> Option<T> {
        integer(self.attribute(name)?, Dialect::Hex)
    }

    /// The text inside, which comments may have split.
    pub fn text(self) -> Option<String> {
        let pieces = self.node.children().filter(Node::is_text);
        let text: String = pieces.filter_map(|piece| piece.text()).collect();
        Some(text.trim().to_owned()).filter(|text| !text.is_empty())
    }

    /// The text of the child called `name` that is in English, or else of the first.
    pub fn translated(self, name: &'static str) -> Option<String> {
        let is_english =
            |child: &Self| child.attribute("lang").is_some_and(|l| l.starts_with("en"));
        let english = self.children(name).filter(is_english);
        english.chain(self.children(name)).find_map(Self::text)
    }
}
