//! A verification's findings as YAML that corrects the description.

use std::path::Path;

use canopen_codegen::model::{DataType, Description, Entry, Value};
use canopen_codegen::{Loader, diff::BaseFile};

use super::{Departure, Verification};
use crate::entry_name;
use crate::overlay_text::{key, plain};

/// One line under a top-level key.
struct Correction {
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
        let mut corrections = self.proposed(description);
        let text = |corrections: &[Correction]| render(base, corrections);
        let obstacle = |corrections: &[Correction]| {
            let error = Loader::new().load_text(path, text(corrections)).err()?;
            Some(error.diagnostics().iter().next()?.message().to_owned())
        };
        // Each round finds the first line that does not load, by halving.
        let mut good = 0;
        while good < corrections.len() && obstacle(&corrections).is_some() {
            let ends: Vec<_> = (good..corrections.len()).collect();
            good += ends.partition_point(|&end| obstacle(&corrections[..=end]).is_none());
            let why = corrections.get(..=good).and_then(obstacle);
            if let Some(correction) = corrections.get_mut(good) {
                correction.obstacle = why;
            }
            good += 1;
        }
        text(&corrections)
    }

    fn proposed(&self, description: &Description) -> Vec<Correction> {
        let mut corrections = Vec::new();
        let mut add = |key, text| {
            corrections.push(Correction {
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
            let key = key(description, at);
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
        corrections
    }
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

fn render(base: &BaseFile, corrections: &[Correction]) -> String {
    let mut text = format!(
        "# What a live node showed to differ from the base.\nversion: 1\n{}\n",
        base.to_yaml()
    );
    for key in ["device", "correct", "remove"] {
        let under = corrections
            .iter()
            .filter(|correction| correction.key == key);
        let (blocked, applied): (Vec<_>, Vec<_>) =
            under.partition(|correction| correction.obstacle.is_some());
        if !applied.is_empty() {
            text += &format!("\n{key}:\n");
        }
        for correction in applied {
            text += &format!("  {}\n", plain(&correction.text));
        }
        for correction in blocked {
            let why = plain(correction.obstacle.as_deref().unwrap_or_default());
            text += &format!(
                "\n# Not applied, because {why}\n# {key}: {}\n",
                plain(&correction.text)
            );
        }
    }
    text
}
