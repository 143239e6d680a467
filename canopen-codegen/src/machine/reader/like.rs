//! Puts the keys of a default into the nodes that are `like` it, before anything is decoded.

use std::collections::HashMap;

use crate::yaml::syntax::{Content, Node};
use crate::yaml::{Kind, Problem, suggestion};

/// The most nodes, and the most defaults. A bus has room for 127 nodes.
const MAX_MEMBERS: usize = 255;
/// The most that the nodes and defaults may grow to, in bytes.
const MAX_WEIGHT: usize = 16 << 20;

type Pairs = [(Node, Node)];

fn pairs(node: &Node) -> Option<&Pairs> {
    match &*node.content {
        Content::Map(pairs) => Some(pairs),
        _ => None,
    }
}

fn find<'a>(pairs: &'a Pairs, name: &str) -> Option<&'a Node> {
    let found = pairs.iter().find(|(key, _)| key.text() == Some(name));
    found.map(|(_, value)| value)
}

/// The file with every node whole. What has the wrong form is left for the decoder to report.
pub(super) fn expand(root: Node) -> Result<Node, Vec<Problem>> {
    let Some(top) = pairs(&root) else {
        return Ok(root);
    };
    if find(top, "version").is_none() {
        let problem = Problem::new(Kind::MissingKey, root.span, "`version` is missing");
        return Err(vec![
            problem.help("a machine file starts with `version: 1`"),
        ]);
    }
    let defaults = find(top, "defaults").and_then(pairs).unwrap_or_default();
    let (mut expanded, mut problems, mut weight) = (top.to_vec(), Vec::new(), 0_usize);
    for (section, members) in &mut expanded {
        let (Some(name @ ("nodes" | "defaults")), Some(listed)) = (section.text(), pairs(members))
        else {
            continue;
        };
        let too_much = |message: String| vec![Problem::new(Kind::Limit, section.span, message)];
        if listed.len().max(defaults.len()) > MAX_MEMBERS {
            return Err(too_much(format!(
                "the file has more than {MAX_MEMBERS} nodes or defaults"
            )));
        }
        let mut listed = listed.to_vec();
        for (_, member) in &mut listed {
            let chain = ancestors(member, defaults).map_err(|problem| problems.push(problem));
            let mut whole: Option<Node> = None;
            for next in chain.unwrap_or_default().into_iter().rev() {
                let grown = whole.map_or_else(|| next.clone(), |base| merged(&base, next, true));
                weight = weight.saturating_add(grown.weight);
                if weight > MAX_WEIGHT {
                    let message =
                        format!("the {name} expand to more than {} MiB", MAX_WEIGHT >> 20);
                    return Err(too_much(message));
                }
                whole = Some(grown);
            }
            *member = whole.unwrap_or_else(|| member.clone());
        }
        *members = Node::new(members.span, Content::Map(listed));
    }
    match problems.is_empty() {
        true => Ok(Node::new(root.span, Content::Map(expanded))),
        false => Err(problems),
    }
}

/// `member`, the default that it is like, that one's default, and so on.
fn ancestors<'a>(member: &'a Node, defaults: &'a Pairs) -> Result<Vec<&'a Node>, Problem> {
    let mut chain = vec![member];
    let mut last = member;
    while let Some(like) = pairs(last).and_then(|own| find(own, "like"))
        && let Some(name) = like.text()
    {
        last = find(defaults, name).ok_or_else(|| {
            let names = defaults.iter().filter_map(|(key, _)| key.text());
            let help = suggestion(name, names).unwrap_or("add it under `defaults`".into());
            Problem::new(
                Kind::Choice,
                like.span,
                format!("there is no default `{name}`"),
            )
            .help(help)
        })?;
        if chain.iter().any(|seen| std::ptr::eq(*seen, last)) {
            let message = format!("the default `{name}` is like itself in the end");
            return Err(Problem::new(Kind::BaseCycle, like.span, message));
        }
        chain.push(last);
    }
    Ok(chain)
}

/// `own` on top of `base`. A key that both have keeps the place that it has in `base`.
fn merged(base: &Node, own: &Node, is_node: bool) -> Node {
    let (inherited, stated) = match (&*base.content, &*own.content) {
        (Content::Map(inherited), Content::Map(stated)) => (inherited, stated),
        (Content::Map(_), Content::Null) => return base.clone(),
        _ => return own.clone(),
    };
    let places = inherited.iter().enumerate();
    let mut places: HashMap<_, _> = places.map(|(at, (key, _))| (key.text(), at)).collect();
    let mut all = inherited.clone();
    for (key, value) in stated {
        // A key that is repeated finds no place the second time, and so stays repeated.
        match places.remove(&key.text()).and_then(|at| all.get_mut(at)) {
            Some(pair) if is_node && key.text() == Some("settings") => {
                *pair = (key.clone(), settings(&pair.1, value));
            }
            Some(pair) => *pair = (key.clone(), merged(&pair.1, value, false)),
            None => all.push((key.clone(), value.clone())),
        }
    }
    Node::new(own.span, Content::Map(all))
}

/// Any other list replaces the default's, but that would drop settings without a word.
fn settings(base: &Node, own: &Node) -> Node {
    let steps = |node: &Node| match &*node.content {
        Content::List(steps) => steps.clone(),
        _ => vec![node.clone()],
    };
    match pairs(base).and(pairs(own)) {
        Some(_) => merged(base, own, false),
        None => Node::new(own.span, Content::List([steps(base), steps(own)].concat())),
    }
}
