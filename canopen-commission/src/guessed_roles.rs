//! The guessed roles as YAML, for a person to review.

use canopen_codegen::commissioning::settings::{Guess, Roles};
use canopen_codegen::diff::BaseFile;
use canopen_codegen::model::Description;

use crate::entry_name;
use crate::overlay_text::{key, plain};

const HEADER: &str = "\
# Guessed roles. Check each against the manual, then give this file as --device.
#
#   setting                saved and restored
#   calibration            saved, and restored only with --include
#   node_id, bit_rate      saved, and never restored
#   command, set_point     neither saved nor restored
#
# An entry marked CHECK has `calibration` only because that neither writes nor loses it.
version: 1
";

/// The text of a YAML description that is `base`, the file of `description`, with a `role` for each
/// entry whose role [`backup`](crate::backup()) has to guess. With it nothing is doubtful.
pub fn guessed_roles(description: &Description, base: &BaseFile) -> String {
    let roles = Roles::of(description);
    let (mut doubtful, mut settings) = (String::new(), String::new());
    for entry in description.entries() {
        let Some(guess) = roles.guess(entry.address) else {
            continue;
        };
        let (role, remark) = match guess {
            Guess::Setting => ("setting", ""),
            Guess::Command => ("command", ""),
            Guess::SetPoint => ("set_point", ""),
            Guess::NodeId => ("node_id", ""),
            Guess::BitRate => ("bit_rate", ""),
            Guess::Calibration => ("calibration", ""),
            Guess::Active => ("calibration", "CHECK, may be a command or a set-point: "),
            Guess::Refused => ("calibration", "CHECK, its ObjFlags refuse a download: "),
            Guess::Unknown => ("calibration", "CHECK, nothing says what it is: "),
        };
        let lines = match guess {
            Guess::Setting => &mut settings,
            _ => &mut doubtful,
        };
        let name = plain(&entry_name(description, entry));
        let key = key(description, entry.address);
        *lines += &format!("  {key}: {{role: {role}}}  # {remark}{name}\n");
    }
    let mut text = format!("{HEADER}{}\n", base.to_yaml());
    if !(doubtful.is_empty() && settings.is_empty()) {
        text += "\ncorrect:\n";
    }
    for (heading, lines) in [("Doubtful", doubtful), ("Taken for settings", settings)] {
        if !lines.is_empty() {
            text += &format!("  # {heading}\n{lines}");
        }
    }
    text
}
