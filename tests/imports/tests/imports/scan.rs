//! What each module of a crate defines, imports and mentions.
//!
//! It goes by tokens and not by syntax, so paths inside macros count as well. Modules under
//! `#[cfg(test)]` do not.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The segments of a path. That of a module starts below the crate's root.
pub type Segments = Vec<String>;

/// One leaf of a `use`.
pub struct Import {
    pub path: Segments,
    /// The name that it binds, or `*`.
    pub name: String,
    pub is_reexport: bool,
}

#[derive(Default)]
pub struct Module {
    /// The module whose file it stands in: itself, unless it is inline.
    pub file: Segments,
    pub items: BTreeSet<String>,
    pub imports: Vec<Import>,
    /// Every path and name outside `use`.
    pub mentions: BTreeSet<Segments>,
}

#[derive(Default)]
pub struct Crate {
    pub modules: BTreeMap<Segments, Module>,
    /// Where each `#[macro_export]` stands. Its path is at the root all the same.
    pub exported_macros: BTreeMap<String, Segments>,
}

const ITEM_KEYWORDS: [&str; 7] = ["const", "enum", "fn", "static", "struct", "trait", "type"];

impl Crate {
    /// Reads the crate whose `lib.rs` or `main.rs` is `root`.
    pub fn read(root: &Path) -> Self {
        let mut found = Self::default();
        found.module(&[], &[], file_tokens(root), root.parent().unwrap());
        found
    }

    fn module(&mut self, path: &[String], file: &[String], tokens: TokenStream, folder: &Path) {
        let mut module = Module {
            file: file.to_vec(),
            ..Module::default()
        };
        let mut own = Vec::new();
        // The attributes since the last item.
        let mut attributes = Vec::new();
        let mut tokens = tokens.into_iter().peekable();
        while let Some(token) = tokens.next() {
            if let TokenTree::Group(group) = &token
                && group.delimiter() == Delimiter::Bracket
            {
                attributes.push(group.stream().to_string().replace(' ', ""));
            }
            let has = |attribute: &str| attributes.iter().any(|own| own == attribute);
            let keyword = name(Some(&token)).unwrap_or_default();
            if keyword == "mod" {
                let child = tokens.next().unwrap().to_string();
                let (path, body) = (joined(path, &child), tokens.next().unwrap());
                let inner = folder.join(&child);
                match body {
                    _ if has("cfg(test)") => {}
                    TokenTree::Group(body) => self.module(&path, file, body.stream(), &inner),
                    _ => {
                        let flat = Some(inner.with_extension("rs")).filter(|file| file.exists());
                        let tokens = file_tokens(&flat.unwrap_or(inner.join("mod.rs")));
                        self.module(&path, &path, tokens, &inner);
                    }
                }
                attributes.clear();
                continue;
            }
            if keyword == "macro_rules" && has("macro_export") {
                let macro_name = tokens.clone().nth(1).unwrap().to_string();
                self.exported_macros.insert(macro_name, path.to_vec());
            }
            if ITEM_KEYWORDS.contains(&keyword.as_str()) {
                module.items.extend(name(tokens.peek()));
            }
            if is_punct(Some(&token), ';') || is_group(Some(&token), Delimiter::Brace) {
                attributes.clear();
            }
            own.push(token);
        }
        module.scan(&own);
        self.modules.insert(path.to_vec(), module);
    }
}

impl Module {
    fn scan(&mut self, mut rest: &[TokenTree]) {
        let mut is_public = false;
        while let [token, after @ ..] = rest {
            rest = after;
            let was_public = std::mem::take(&mut is_public);
            match (token, name(Some(token)).as_deref()) {
                (_, Some("pub")) => {
                    // `pub(in crate::a)` imports nothing.
                    rest = &rest[usize::from(is_restriction(rest.first()))..];
                    is_public = true;
                }
                (_, Some("use")) if !is_punct(rest.first(), '<') => {
                    let end = rest.iter().position(|token| is_punct(Some(token), ';'));
                    let (tree, after) = rest.split_at(end.unwrap_or(rest.len()));
                    self.use_tree(&[], tree, was_public);
                    rest = after;
                }
                (_, Some(first)) => {
                    let mut path = vec![first.to_owned()];
                    while let [a, b, TokenTree::Ident(next), after @ ..] = rest
                        && is_punct(Some(a), ':')
                        && is_punct(Some(b), ':')
                    {
                        path.push(next.to_string());
                        rest = after;
                    }
                    self.mentions.insert(path);
                }
                (TokenTree::Group(group), _) => self.scan(&Vec::from_iter(group.stream())),
                // A field or method is no path, but what follows `..` may be one.
                (TokenTree::Punct(dot), _) if dot.as_char() == '.' => {
                    let skipped = is_punct(rest.first(), '.') || name(rest.first()).is_some();
                    rest = &rest[usize::from(skipped)..];
                }
                _ => {}
            }
        }
    }

    fn use_tree(&mut self, prefix: &[String], tree: &[TokenTree], is_reexport: bool) {
        let mut path = prefix.to_vec();
        let mut bound = None;
        for (at, token) in tree.iter().enumerate() {
            match token {
                TokenTree::Group(group) => {
                    let branches = Vec::from_iter(group.stream());
                    for branch in branches.split(|token| is_punct(Some(token), ',')) {
                        self.use_tree(&path, branch, is_reexport);
                    }
                    return;
                }
                TokenTree::Ident(word) if word == "as" => {
                    bound = name(tree.get(at + 1));
                    break;
                }
                TokenTree::Ident(word) if word == "self" && !path.is_empty() => {}
                TokenTree::Ident(word) => path.push(word.to_string()),
                _ if is_punct(Some(token), '*') => bound = Some("*".into()),
                _ => {}
            }
        }
        if let Some(name) = bound.or(path.last().cloned()).filter(|_| !tree.is_empty()) {
            self.imports.push(Import {
                path,
                name,
                is_reexport,
            });
        }
    }
}

pub fn joined(path: &[String], last: &str) -> Segments {
    [path, &[last.to_owned()]].concat()
}

fn file_tokens(file: &Path) -> TokenStream {
    let text = std::fs::read_to_string(file);
    let text = text.unwrap_or_else(|error| panic!("{}: {error}", file.display()));
    text.parse().unwrap()
}

fn name(token: Option<&TokenTree>) -> Option<String> {
    match token? {
        TokenTree::Ident(name) => Some(name.to_string()),
        _ => None,
    }
}

fn is_punct(token: Option<&TokenTree>, wanted: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == wanted)
}

fn is_group(token: Option<&TokenTree>, wanted: Delimiter) -> bool {
    matches!(token, Some(TokenTree::Group(group)) if group.delimiter() == wanted)
}

/// Whether `token`, which follows `pub`, is like `(crate)`, and not the type of a tuple's field.
fn is_restriction(token: Option<&TokenTree>) -> bool {
    let Some(TokenTree::Group(group)) = token else {
        return false;
    };
    let first = name(group.stream().into_iter().next().as_ref());
    matches!(first.as_deref(), Some("crate" | "super" | "in"))
}
