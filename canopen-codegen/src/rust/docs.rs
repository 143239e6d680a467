//! Doc comments and search aliases in which a vendor's text stays text.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::text::Text;
use crate::model::{Effect, Entry, Mappable, Note, Value, Writable};
use crate::printable;

/// The most characters of a value to show.
const LONGEST_VALUE: usize = 80;

/// `text` on one line, with everything escaped that Markdown or rustdoc would act on.
pub(crate) fn escape(text: &str) -> String {
    let text = printable(text);
    let mut escaped = String::with_capacity(text.len());
    for word in text.split_whitespace() {
        let is_first = escaped.is_empty();
        escaped.extend((!is_first).then_some(' '));
        for (position, c) in word.char_indices() {
            let (before, after) = word.split_at(position);
            let special = match c {
                '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '&' | '~' | '|' | '{' | '}' | '$' => {
                    true
                }
                '_' => {
                    !before.ends_with(char::is_alphanumeric)
                        || !after.chars().nth(1).is_some_and(char::is_alphanumeric)
                }
                ':' => after.starts_with("://"),
                '.' if before.ends_with("www") || before.ends_with("WWW") => true,
                // At the end of a heading, `#` would close it.
                '#' => before.is_empty(),
                // A list or a rule, which only the start of a line can open.
                '-' | '+' | '=' | '%' => is_first && before.is_empty(),
                '.' | ')' => is_first && after.len() == 1 && before.parse::<u64>().is_ok(),
                _ => false,
            };
            escaped.extend(special.then_some('\\'));
            escaped.push(c);
        }
    }
    escaped
}

/// The doc comment of one item, a paragraph to a line.
pub(super) struct Docs(Vec<String>);

impl Docs {
    /// Starts with a summary in Markdown.
    pub fn new(summary: impl Into<String>) -> Self {
        Self(vec![summary.into()])
    }

    /// Starts with the description's own `text`, or with `otherwise` in Markdown if it has none.
    pub fn described(text: Option<&str>, otherwise: impl Into<String>) -> Self {
        let text = text.map(escape).filter(|text| !text.is_empty());
        Self::new(text.unwrap_or_else(|| otherwise.into()))
    }

    /// Adds a paragraph in Markdown.
    pub fn markdown(mut self, paragraph: impl Into<Option<String>>) -> Self {
        self.0.extend(paragraph.into().filter(|p| !p.is_empty()));
        self
    }

    /// Adds a paragraph of the description's own text.
    pub fn text(self, text: Option<&str>) -> Self {
        self.markdown(text.map(escape))
    }

    /// Adds the notes that something was corrected or is unverified.
    pub fn notes(self, corrected: Option<&Note>, unverified: Option<&Note>) -> Self {
        notes(corrected, unverified).fold(self, Self::markdown)
    }

    /// Everything the description says about an entry. `meaning` is a sentence on its type.
    pub fn of_entry(entry: &Entry, meaning: Option<String>) -> Self {
        let section = entry.section.as_deref().map(escape);
        Self::new(format!("`{}` {}", entry.address, escape(&entry.name)))
            .text(entry.description.as_deref())
            .markdown(facts(entry).join(" "))
            .markdown(meaning)
            .notes(entry.corrected.as_ref(), entry.unverified.as_ref())
            .markdown(section.map(|section| format!("Manual section {section}.")))
    }

    /// Adds it to `text` as a comment.
    pub fn write(&self, text: &mut Text) {
        for (position, paragraph) in self.0.iter().enumerate() {
            if position > 0 {
                text.line(&["///"]);
            }
            for line in paragraph.lines() {
                text.line(&["/// ", line.trim_end()]);
            }
        }
    }
}

impl ToTokens for Docs {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        for (position, paragraph) in self.0.iter().enumerate() {
            let gap = (position > 0).then(|| quote!(#[doc = ""]));
            let line = format!(" {paragraph}");
            tokens.extend(quote!(#gap #[doc = #line]));
        }
    }
}

fn facts(entry: &Entry) -> Vec<String> {
    let access = match (entry.access.is_readable(), entry.access.is_writable()) {
        (true, true) => "read and write",
        (true, false) => "read-only",
        (false, _) => "write-only",
    };
    let mapping = match entry.mappable {
        Mappable::No => "not mappable",
        Mappable::Rpdo => "mappable to an RPDO",
        Mappable::Tpdo => "mappable to a TPDO",
        Mappable::Both => "mappable to any PDO",
    };
    let data_type = entry.data_type.standard_name();
    let mut facts = vec![format!(
        "`{data_type}`, {access} (`{}`), {mapping}.",
        entry.access
    )];
    let limit = |enforced| if enforced { " (enforced)" } else { " (advice)" };
    for (label, value, remark) in [
        ("Default", &entry.default, ""),
        ("Configured as", &entry.configured, ""),
        ("Minimum", &entry.low, limit(entry.low_enforced)),
        ("Maximum", &entry.high, limit(entry.high_enforced)),
    ] {
        facts.extend(
            value
                .iter()
                .map(|v| format!("{label} {}{remark}.", shown(v))),
        );
    }
    facts.extend(entry.unit.iter().map(|unit| {
        let step = format!("{} {}", unit.scale, unit.symbol);
        format!("One count is {}.", escape(&step))
    }));
    facts.extend(conditions(entry));
    facts
}

/// What may be written to an entry and when, and when it takes effect, as sentences.
pub(crate) fn conditions(entry: &Entry) -> impl Iterator<Item = String> {
    let writable = match entry.writable {
        Writable::Always => None,
        Writable::WhileDisabled => Some("while the power stage is off"),
        Writable::SwitchOnDisabled => Some("in Switch On Disabled"),
        Writable::PreOperational => Some("in Pre-operational"),
    };
    let effect = match entry.effect {
        Effect::Immediately => None,
        Effect::AtStandstill => Some("once the motor stands still"),
        Effect::AfterDisable => Some("once the drive has been disabled"),
        Effect::AfterRestart => Some("after a store and a restart"),
    };
    let writable = writable.map(|when| format!("Writable only {when}."));
    let effect = effect.map(|when| format!("Takes effect {when}."));
    let allowed =
        (!entry.allowed.is_empty()).then(|| format!("Takes only {}.", entry.allowed_text()));
    allowed.into_iter().chain(writable).chain(effect)
}

/// The notes that something was corrected or is unverified, in Markdown.
pub(crate) fn notes(
    corrected: Option<&Note>,
    unverified: Option<&Note>,
) -> impl Iterator<Item = String> {
    let note = |kind: &str, note: &Note| {
        let section = note.section.as_deref().map(escape);
        let section = section.map(|section| format!(" (manual section {section})"));
        let reason = escape(&note.reason);
        format!("**{kind}**{}: {reason}", section.unwrap_or_default())
    };
    let corrected = corrected.map(|found| note("Corrected", found));
    corrected
        .into_iter()
        .chain(unverified.map(|found| note("Unverified", found)))
}

/// A value in Markdown.
pub(crate) fn shown(value: &Value) -> String {
    let whole = value.to_string();
    let mut text: String = whole.chars().take(LONGEST_VALUE).collect();
    text.extend((text.len() < whole.len()).then_some('…'));
    match value {
        Value::Integer(number @ 0x1_0000..) => format!("{text} ({number:X}h)"),
        Value::Real(real) => format!("{real:?}"),
        Value::Text(_) | Value::Bytes(_) => escape(&format!("\"{text}\"")),
        Value::Integer(_) | Value::NodeRelative(_) => text,
    }
}

/// The attribute that lets rustdoc's search find the item `own_name` by the vendor's `name` and by its index.
pub(super) fn search_aliases(own_name: &str, name: &str, index: u16, sub: Option<u8>) -> String {
    let [plain, prefixed] = match sub {
        Some(sub) => [
            crate::model::Address::new(index, sub).to_string(),
            format!("0x{index:04X}:{sub}"),
        ],
        None => [format!("{index:04X}h"), format!("0x{index:04X}")],
    };
    // rustc refuses quotes, odd white space, a repeat and the item's own name in an alias.
    let name = printable(name).replace(['"', '\''], "");
    let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
    let name = match ["", own_name, &plain, &prefixed].contains(&name.as_str()) {
        true => String::new(),
        false => format!(", {}", Literal::string(&name)),
    };
    format!("#[doc(alias(\"{plain}\", \"{prefixed}\"{name}))]")
}
