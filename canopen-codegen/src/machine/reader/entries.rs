//! The entries that a machine file names.

use canopen_core::parse::{AddressDialect, address};

use super::findings::explained;
use crate::commissioning::lookup::{entry_name, find_entry};
use crate::commissioning::settings::{axis_offsets, first_axis};
use crate::commissioning::value_text::ParseError;
use crate::model::{Description, Entry, StandardType};
use crate::yaml::{Kind, Problem, Span};

/// The entry that `text` names, as on the command line.
pub(super) fn find<'a>(
    description: &'a Description,
    text: &str,
    span: Span,
) -> Result<&'a Entry, Problem> {
    // `2000h:10` is entry 10 in a description and entry 16 on the command line.
    if let Some(decimal) = address(text, AddressDialect::Yaml)
        && let Some(hex) = address(text, AddressDialect::CommandLine).filter(|&hex| hex != decimal)
    {
        let message = format!("the sub-index of `{text}` may be decimal or hex");
        let help = format!(
            "write `{0:#06X}:{1}` or `{0:#06X}:{2}`",
            hex.index, decimal.sub, hex.sub
        );
        return Err(Problem::new(Kind::Value, span, message).help(help));
    }
    find_entry(description, text)
        .map_err(|error| explained(Kind::NoMatch, span, &error.to_string()))
}

/// An entry as messages call it.
pub(super) fn title(description: &Description, entry: &Entry) -> String {
    format!("{} ({})", entry_name(description, entry), entry.address)
}

/// Why the text at `span` is no value for `entry`.
pub(super) fn bad_value(
    description: &Description,
    entry: &Entry,
    span: Span,
    error: &ParseError,
) -> Problem {
    let text = format!("{}: {error}", title(description, entry));
    match error {
        ParseError::OutOfRange(_) => Problem::new(Kind::OutOfLimits, span, text)
            .help("if the description's limits are wrong, correct them in YAML"),
        ParseError::Invalid(_) => explained(Kind::Value, span, &text),
    }
}

/// Whether it is a controlword, also in a file that gets its profile wrong.
pub(super) fn is_controlword(description: &Description, entry: &Entry) -> bool {
    let index = entry.address.index;
    entry.standard_type == Some(StandardType::Controlword)
        || first_axis(index) == 0x6040
            && (description.profile.is_none_or(|profile| profile == 402)
                || axis_offsets(description).any(|offset| index == 0x6040 + offset))
}
