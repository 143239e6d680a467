//! What a YAML file may say, and how it is read into types. The doc comments on the keys are
//! what an editor shows from the JSON Schema.

/// Declares a map with fixed keys. Those under `required` must be there.
macro_rules! keys {
    (@ $scope:vis for $(
        $(#[$doc:meta])*
        $name:ident {
            $(required { $($(#[$needed_doc:meta])* $needed:ident: $needed_type:ty,)* })?
            $(optional { $($(#[$key_doc:meta])* $key:ident: $key_type:ty,)* })?
        }
    )*) => {$(
        $(#[$doc])*
        #[derive(serde::Deserialize)]
        #[cfg_attr(test, derive(schemars::JsonSchema))]
        #[cfg_attr(test, schemars(transform = crate::yaml::syntax::schema::or_nothing))]
        #[serde(deny_unknown_fields)]
        $scope struct $name {
            $($($(#[$needed_doc])* pub $needed: $crate::yaml::syntax::At<$needed_type>,)*)?
            $($($(#[$key_doc])* #[serde(default)] pub $key: $crate::yaml::syntax::Key<$key_type>,)*)?
        }
    )*};
    ($($maps:tt)*) => { keys! { @ pub(in crate::yaml) for $($maps)* } };
}
#[cfg(feature = "machine")]
pub(crate) use keys;

mod capability;
mod decode;
mod doubt;
mod file;
#[cfg(feature = "machine")]
mod foreign;
mod located;
mod object;
mod scalar;
#[cfg(test)]
pub(crate) mod schema;
mod simulation;
mod tree;
mod word;

pub(super) use capability::*;
pub(super) use file::*;
#[cfg(feature = "machine")]
pub use foreign::ForeignYaml;
#[cfg(feature = "machine")]
pub(crate) use located::OneOrMore;
pub(crate) use located::{At, Form, Key, List, Map};
pub(super) use object::*;
pub(crate) use scalar::*;
pub(super) use simulation::*;
pub(crate) use word::*;

use super::problem::{Kind, Problem};
pub(crate) use tree::{Content, Node};

/// The version of the format that this crate reads and writes.
pub(crate) const VERSION: u32 = 1;

/// The highest bit rate that is taken for one in kbit/s. 10000 is the lowest in bit/s.
pub(super) const MAX_BIT_RATE: u32 = 9999;

/// Reads `text` as a `T`, or tells all that is wrong with its form.
pub(super) fn parse<T: serde::de::DeserializeOwned>(
    text: &str,
    file: u32,
) -> Result<T, Vec<Problem>> {
    parse_with_warnings(text, file).map(|(value, _)| value)
}

/// As [`parse`], with a warning for each value that was likely meant otherwise.
pub(super) fn parse_with_warnings<T: serde::de::DeserializeOwned>(
    text: &str,
    file: u32,
) -> Result<(T, Vec<Problem>), Vec<Problem>> {
    parse_expanded(text, file, Ok)
}

/// As [`parse_with_warnings`], for what `expand` makes of the file's tree.
pub(crate) fn parse_expanded<T: serde::de::DeserializeOwned>(
    text: &str,
    file: u32,
    expand: impl FnOnce(Node) -> Result<Node, Vec<Problem>>,
) -> Result<(T, Vec<Problem>), Vec<Problem>> {
    let doubts = doubt::Doubts::default();
    let root = tree::parse(text, file, &doubts).map_err(|problem| vec![problem])?;
    match other_version(&root) {
        Some(problem) => Err(vec![problem]),
        None => Ok((
            decode::decode(&expand(root)?, &doubts)?,
            doubts.into_problems(),
        )),
    }
}

/// Whether the text has this key at its top, as far as that can be told of faulty YAML.
#[cfg(feature = "machine")]
pub(crate) fn has_key(text: &str, name: &str) -> bool {
    let starts_line = |line: &str| line.split_once(':').is_some_and(|(key, _)| key == name);
    match tree::parse(text, 0, &doubt::Doubts::default()) {
        Ok(root) => matches!(&*root.content, Content::Map(pairs)
            if pairs.iter().any(|(key, _)| key.text() == Some(name))),
        Err(_) => text.lines().any(starts_line),
    }
}

/// A file of another version is refused before its keys are judged by this one's rules.
fn other_version(root: &Node) -> Option<Problem> {
    let Content::Map(pairs) = &*root.content else {
        return None;
    };
    let (_, value) = pairs
        .iter()
        .find(|(key, _)| key.text() == Some("version"))?;
    let version = value
        .text()
        .filter(|text| integer(text) != Some(VERSION.into()))?;
    let message = format!("format version `{version}` is not supported");
    let help = format!("this release reads `version: {VERSION}`; firmware goes under `revisions`");
    Some(Problem::new(Kind::Version, value.span, message).help(help))
}
