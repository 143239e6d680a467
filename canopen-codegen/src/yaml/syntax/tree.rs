//! YAML text as a tree whose scalars keep their spelling, so that `1.10` can be a version and
//! `off` a name.

use std::{
    collections::{HashMap, HashSet},
    rc::Rc,
};

use granit_parser::{ErrorKind, Event, Parser, ScalarStyle, ScanError};

use super::doubt::Doubts;
use crate::yaml::problem::{Kind, Problem, Span};

/// The deepest nesting. The format itself needs ten levels.
const MAX_DEPTH: usize = 32;
/// The most that all aliases together may stand for, in bytes of text.
const MAX_ALIASED: usize = 8 << 20;
/// What a node counts toward that limit beside its text.
const NODE_WEIGHT: usize = 16;
/// The most items in one list, or keys and values in one map.
const MAX_CHILDREN: usize = 2 * crate::MAX_ENTRIES;
/// The most scalars, lists and maps in one file: twenty for each entry.
const MAX_NODES: usize = 20 * crate::MAX_ENTRIES;
const NO_BREAK_SPACE: char = '\u{A0}';

/// One scalar, list or map. An alias shares the content of its anchor.
#[derive(Clone)]
pub(crate) struct Node {
    pub span: Span,
    pub content: Rc<Content>,
    /// About the bytes that it takes once it is decoded.
    pub weight: usize,
    depth: usize,
}

pub(crate) enum Content {
    Null,
    Scalar { text: String, quoted: bool },
    List(Vec<Node>),
    Map(Vec<(Node, Node)>),
}

impl Node {
    /// The text of a scalar.
    pub fn text(&self) -> Option<&str> {
        match &*self.content {
            Content::Scalar { text, .. } => Some(text),
            _ => None,
        }
    }

    pub fn new(span: Span, content: Content) -> Self {
        let (mut weight, mut depth) = (NODE_WEIGHT, 0);
        let mut add = |child: &Node| {
            weight = weight.saturating_add(child.weight);
            depth = depth.max(child.depth + 1);
        };
        match &content {
            Content::Null => {}
            Content::Scalar { text, .. } => weight += text.len(),
            Content::List(items) => items.iter().for_each(add),
            Content::Map(pairs) => pairs.iter().flat_map(|(k, v)| [k, v]).for_each(&mut add),
        }
        Self {
            span,
            content: Rc::new(content),
            weight,
            depth,
        }
    }
}

/// A list or map whose end has not come yet.
struct Open {
    span: Span,
    anchor: usize,
    children: Vec<Node>,
}

/// The one document in `text`.
pub(super) fn parse(text: &str, file: u32, doubts: &Doubts) -> Result<Node, Problem> {
    let mut open: Vec<Open> = Vec::new();
    let mut anchors: HashMap<usize, Node> = HashMap::new();
    let mut aliased = 0_usize;
    let mut nodes = 0_usize;
    let mut root = None;
    for event in Parser::new_from_str(text) {
        let (event, span) = event.map_err(|error| malformed(&error, text, file))?;
        let span = position(&span, file);
        if event.tag().is_some() {
            let problem = Problem::new(Kind::Syntax, span, "YAML tags have no meaning here");
            return Err(problem.help("quote a text that starts with `!`"));
        }
        let (node, anchor) = match event {
            Event::Scalar {
                value,
                style,
                anchor_id,
                ..
            } => {
                let quoted = !matches!(style, ScalarStyle::Plain { .. });
                if !quoted {
                    check_spaces(&value, span)?;
                    let after = text.get(span.bytes().end..).unwrap_or_default();
                    doubts.check_plain(&value, after, span);
                }
                let text = value.into_owned();
                let content = match text.as_str() {
                    "" | "~" if !quoted => Content::Null,
                    _ => Content::Scalar { text, quoted },
                };
                (Node::new(span, content), anchor_id)
            }
            Event::SequenceStart { anchor_id, .. } | Event::MappingStart { anchor_id, .. } => {
                if open.len() >= MAX_DEPTH {
                    return Err(too_deep(span));
                }
                open.push(Open {
                    span,
                    anchor: anchor_id,
                    children: Vec::new(),
                });
                continue;
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                let Some(done) = open.pop() else { continue };
                let content = match event {
                    Event::SequenceEnd { .. } => Content::List(done.children),
                    _ => Content::Map(pairs(done.children)?),
                };
                (Node::new(done.span, content), done.anchor)
            }
            Event::Alias { anchor_id, .. } => {
                let Some(node) = anchors.get(&anchor_id) else {
                    let message = "this alias stands inside its own anchor";
                    return Err(Problem::new(Kind::Limit, span, message));
                };
                aliased = aliased.saturating_add(node.weight);
                if aliased > MAX_ALIASED {
                    let message = format!("aliases expand to more than {} MiB", MAX_ALIASED >> 20);
                    return Err(Problem::new(Kind::Limit, span, message));
                }
                if open.len() + node.depth > MAX_DEPTH {
                    return Err(too_deep(span));
                }
                let mut node = node.clone();
                node.span = span;
                (node, 0)
            }
            _ => continue,
        };
        if anchor != 0 {
            anchors.insert(anchor, node.clone());
        }
        nodes += 1;
        if nodes > MAX_NODES {
            let message = format!("the file has more than {MAX_NODES} keys and values");
            return Err(Problem::new(Kind::Limit, span, message));
        }
        match open.last_mut() {
            Some(parent) if parent.children.len() >= MAX_CHILDREN => {
                let message = format!("this has more than {MAX_CHILDREN} keys and values");
                return Err(Problem::new(Kind::Limit, parent.span, message));
            }
            Some(parent) => parent.children.push(node),
            None if matches!(*node.content, Content::Null) => {}
            None if root.is_none() => root = Some(node),
            None => {
                let problem = Problem::new(Kind::Syntax, node.span, "a second YAML document");
                return Err(problem.help("a file describes one device; remove the `---` above"));
            }
        }
    }
    root.ok_or_else(|| {
        Problem::new(
            Kind::MissingKey,
            Span::new(file, 1, 0..0),
            "the file describes nothing",
        )
        .help("a description starts with `version: 1`")
    })
}

/// Pairs keys with values, and adds what `<<` merges in under keys that are not there yet.
fn pairs(children: Vec<Node>) -> Result<Vec<(Node, Node)>, Problem> {
    let mut pairs = Vec::with_capacity(children.len() / 2);
    let mut merged = Vec::new();
    let mut children = children.into_iter();
    while let (Some(key), Some(value)) = (children.next(), children.next()) {
        match (&*key.content, &*value.content) {
            (Content::Scalar { text, quoted }, content) if text == "<<" && !quoted => match content
            {
                Content::List(maps) => merged.extend_from_slice(maps),
                _ => merged.push(value),
            },
            _ => pairs.push((key, value)),
        }
    }
    if merged.is_empty() {
        return Ok(pairs);
    }
    let own = pairs.iter().filter_map(|(key, _)| key.text());
    let mut present: HashSet<String> = own.map(String::from).collect();
    for map in &merged {
        let Content::Map(more) = &*map.content else {
            return Err(Problem::new(
                Kind::Syntax,
                map.span,
                "`<<` merges maps only",
            ));
        };
        let mut is_new = |key: &Node| key.text().is_none_or(|text| present.insert(text.into()));
        pairs.extend(more.iter().filter(|(key, _)| is_new(key)).cloned());
    }
    Ok(pairs)
}

fn position(span: &granit_parser::Span, file: u32) -> Span {
    Span::new(
        file,
        span.start.line(),
        span.byte_range().unwrap_or_default(),
    )
}

fn too_deep(span: Span) -> Problem {
    let message = format!("nested more than {MAX_DEPTH} levels deep");
    Problem::new(Kind::Limit, span, message)
}

/// Text pasted from a manual or a web page has these. To YAML they are letters, so a key that
/// is indented with them would land in another map.
fn check_spaces(plain: &str, span: Span) -> Result<(), Problem> {
    let place = if plain.starts_with(NO_BREAK_SPACE) {
        "before this"
    } else if plain.contains(":\u{A0}") {
        "after this colon"
    } else {
        return Ok(());
    };
    let message = format!("a no-break space (U+00A0) stands {place}");
    Err(Problem::new(Kind::Syntax, span, message).help("replace it with a plain space"))
}

fn malformed(error: &ScanError, text: &str, file: u32) -> Problem {
    let span = position(&granit_parser::Span::empty(*error.marker()), file);
    if error.info().ends_with("found a tab")
        && let Some(tab) = indenting_tab(text, error.marker().line(), file)
    {
        let message = "not YAML: this line is indented with a tab";
        return Problem::new(Kind::Syntax, tab, message).help("indent with spaces");
    }
    let problem = Problem::new(Kind::Syntax, span, format!("not YAML: {}", error.info()));
    let mut nearby = text
        .lines()
        .skip(error.marker().line().saturating_sub(2))
        .take(2);
    match error.kind() {
        ErrorKind::RecursionLimitExceeded => too_deep(span),
        _ if text.trim_start().starts_with("```") => {
            problem.help("remove the Markdown fences (```) around the YAML")
        }
        _ if nearby.any(|line| line.contains(NO_BREAK_SPACE)) => {
            problem.help("replace the no-break spaces (U+00A0) here with plain ones")
        }
        ErrorKind::TabNotAllowed
        | ErrorKind::TabInBlockIndentation
        | ErrorKind::TabInIndentation => problem.help("indent with spaces"),
        ErrorKind::MappingValueNotAllowed | ErrorKind::ExpectedFlowMappingSeparator => problem
            .help("check the indentation, and quote a text that holds `: `, commas or braces"),
        _ if error.info().starts_with("unexpected character") => {
            problem.help("quote a text that starts with this character, as in `unit: \"%\"`")
        }
        _ => problem,
    }
}

/// The first tab that indents a line after `line`. The parser blames the value before it.
fn indenting_tab(text: &str, line: usize, file: u32) -> Option<Span> {
    let mut end = 0;
    text.split_inclusive('\n')
        .zip(1..)
        .find_map(|(content, number)| {
            end += content.len();
            let rest = content.trim_start_matches(' ');
            let at = end - rest.len();
            (number > line && rest.starts_with('\t')).then(|| Span::new(file, number, at..at + 1))
        })
}
