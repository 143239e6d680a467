//! A verification's findings as YAML that corrects the description.

use std::path::Path;

use canopen_codegen::model::{Address, DataType, Description, Entry, Value};
use canopen_codegen::{Loader, diff::BaseFile, printable};

use super::{Departure, Verification};
use crate::entry_name;

/// One line under a top-level key.
struct Line {
    key: &'static str,
    text: String,
    /// Why the description does not load with it.
    obstacle: Option<String>,
}

impl Verification {
    /// The text of a YAML description that is `base` with these findings applied.
    ///
    /// `base` is the file of `description`, seen from `path`, where the text is to be saved. The
    /// text is tried out, and a correction with which it would not load, such as the
    /// removal of an entry that a preset uses, becomes a comment that says why.
    pub fn corrections(&self, description: &Description, base: &BaseFile, path: &Path) -> String {
        let mut lines = self.lines(description);
        let text = |lines: &[Line]| render(base, lines);
        let obstacle = |lines: &[Line]| {
            let error = Loader::new().load_text(path, text(lines)).err()?;
            Some(error.diagnostics().iter().next()?.message().to_owned())
        };
        // Each round finds the first line that does not load, by halving.
        let mut good = 0;
        while good < lines.len() && obstacle(&lines).is_some() {
            let ends: Vec<_> = (good..lines.len()).collect();
            good += ends.partition_point(|&end| obstacle(&lines[..=end]).is_none());
            let why = lines.get(..=good).and_then(obstacle);
            if let Some(line) = lines.get_mut(good) {
                line.obstacle = why;
            }
            good += 1;
        }
        text(&lines)
    }

    fn lines(&self, description: &Description) -> Vec<Line> {
        let mut lines = Vec::new();
        let mut add = |key, text| {
            lines.push(Line {
                key,
                text,
                obstacle: None,
            })
        };
        let found = self.identity;
        let parts = [
            ("vendor_id", found.vendor_id),
            ("product_code", found.product_code),
            ("revision", found.revision),
        ];
        let parts: Vec<_> = (parts.into_iter())
            .filter_map(|(key, part)| {
                Some((key, part.filter(|&part| part != 0 || self.wrong_identity)?))
            })
            .map(|(key, part)| format!("{key}: {part:#010X}"))
            .collect();
        if !parts.is_empty() && (self.wrong_identity || description.identity.product_code.is_none())
        {
            add("device", format!("identity: {{{}}}", parts.join(", ")));
        }
        if let Some(profile) = self.wrong_profile {
            add("device", format!("profile: {profile}"));
        }

        let is_missing = |entry: &Entry| {
            self.departures
                .contains(&(entry.address, Departure::Missing))
        };
        for &(at, departure) in &self.departures {
            let (Some(object), Some(entry)) =
                (description.objects.get(&at.index), description.entry(at))
            else {
                continue;
            };
            let name = entry_name(description, entry);
            let key = match object.entries.len() {
                1 if at.sub == 0 => format!("{:#06X}", at.index),
                _ => spelled(at),
            };
            let change = |keys: &str, reason: &str| {
                format!("{key}: {{{keys}, corrected: {{reason: {reason}}}}}  # {name}")
            };
            match departure {
                Departure::Missing if !object.entries.iter().all(is_missing) => {
                    add("remove", format!("- {key}  # {name}"));
                }
                Departure::Missing if object.entries.first() == Some(entry) => {
                    add("remove", format!("- {:#06X}  # {}", at.index, object.name));
                }
                Departure::Missing => {}
                Departure::WriteOnly => {
                    add(
                        "correct",
                        change("access: wo", "The device does not let it be read."),
                    );
                }
                Departure::Size(size) => {
                    let reason =
                        format!("The device sends {size} bytes. The sign is not verified.");
                    add("correct", change(&retyped(entry, size), &reason));
                }
            }
        }
        lines
    }
}

fn spelled(at: Address) -> String {
    format!("{:#06X}:{}", at.index, at.sub)
}

/// The keys that make `entry` the nearest type of `size` bytes.
fn retyped(entry: &Entry, size: usize) -> String {
    let old = entry.data_type;
    let of_size = || {
        DataType::ALL
            .iter()
            .copied()
            .filter(|new| new.size() == Some(size))
    };
    let new = of_size()
        .find(|new| old.is_real() && new.is_real())
        .or_else(|| of_size().find(|new| new.is_integer() && new.is_signed() == old.is_signed()))
        .unwrap_or(DataType::Octets);
    let unfit = |value: &Value| value.resolve(1).encode(new).is_none();
    let dropped = [
        ("default", &entry.default),
        ("min", &entry.low),
        ("max", &entry.high),
    ]
    .into_iter()
    .filter(|(_, value)| value.as_ref().is_some_and(unfit))
    .map(|(key, _)| format!(", {key}: none"));
    format!("type: {new}{}", dropped.collect::<String>())
}

fn render(base: &BaseFile, lines: &[Line]) -> String {
    let mut text = format!(
        "# What a live node showed to differ from the base.\nversion: 1\n{}\n",
        base.to_yaml()
    );
    for key in ["device", "correct", "remove"] {
        let under = lines.iter().filter(|line| line.key == key);
        let (blocked, applied): (Vec<_>, Vec<_>) = under.partition(|line| line.obstacle.is_some());
        if !applied.is_empty() {
            text += &format!("\n{key}:\n");
        }
        for line in applied {
            text += &format!("  {}\n", plain(&line.text));
        }
        for line in blocked {
            let why = plain(line.obstacle.as_deref().unwrap_or_default());
            text += &format!(
                "\n# Not applied, because {why}\n# {key}: {}\n",
                plain(&line.text)
            );
        }
    }
    text
}

/// Text that cannot end its line, and that every YAML reader takes.
fn plain(text: &str) -> String {
    printable(text).replace(['\u{FEFF}', '\u{FFFE}', '\u{FFFF}'], "")
}
