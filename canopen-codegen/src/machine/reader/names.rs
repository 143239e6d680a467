//! The names in a machine file, which become names in Rust.

use std::collections::BTreeMap;

use super::findings::{BAD_NAME, Findings};
use crate::machine::stated::Placed;
use crate::names::{is_module_name, module_name, type_spelling};
use crate::yaml::syntax::{At, Text};
use crate::yaml::{Kind, Problem};

/// The longest name.
const LONGEST: usize = 64;

/// The fields of one struct.
pub(super) struct Scope {
    reserved: &'static [&'static str],
    /// By their spelling as a type, in which `x_1` and `x1` are one.
    taken: BTreeMap<String, Placed<String>>,
}

impl Scope {
    /// A struct that has the fields `reserved` already.
    pub fn new(reserved: &'static [&'static str]) -> Self {
        Self {
            reserved,
            taken: BTreeMap::new(),
        }
    }

    pub fn claim(&mut self, name: &At<Text>, findings: &mut Findings) -> Placed<String> {
        let (text, span) = (name.0.as_str(), name.span);
        let placed = Placed {
            value: name.owned(),
            span,
        };
        if let Some(problem) = unusable(name, false) {
            findings.add(problem);
        } else if self.reserved.contains(&text) {
            let message = format!("the name `{text}` is reserved here");
            findings.add(
                Problem::new(BAD_NAME, span, message)
                    .help("generated code has a field of this name"),
            );
        } else if let Some(other) = self.taken.insert(type_spelling(text), placed.clone()) {
            let message = match other.value == text {
                true => format!("the name `{text}` is taken"),
                false => format!("`{text}` and `{}` give the same name in Rust", other.value),
            };
            let help = format!("the other is on line {}", other.span.line);
            findings.add(Problem::new(Kind::NameClash, span, message).help(help));
        }
        placed
    }
}

/// Why `name` cannot be that of a field, or of a module.
pub(super) fn unusable(name: &At<Text>, is_module: bool) -> Option<Problem> {
    let text = name.0.as_str();
    let usable = module_name(text);
    let shadows = is_module && usable.strip_suffix('_') == Some(text);
    let message = match text.len() {
        ..=LONGEST if is_module_name(text) && !shadows => return None,
        ..=LONGEST => format!("`{text}` cannot be a name in Rust"),
        _ => {
            return Some(Problem::new(
                BAD_NAME,
                name.span,
                format!("a name has at most {LONGEST} letters"),
            ));
        }
    };
    let help = format!("use lower-case letters, digits and `_`, and no keyword; try `{usable}`");
    Some(Problem::new(BAD_NAME, name.span, message).help(help))
}
