//! The settings of a DCF, as a restore would choose and order them.

use std::cell::LazyCell;

use super::devices::Library;
use super::entries::{is_controlword, title};
use super::findings::{BAD_BACKUP, DOUBTFUL, Findings, GUESSED};
use super::settings::{Write, own_key};
use crate::Loader;
use crate::commissioning::restore::order::{Values, writes_unseen};
use crate::commissioning::restore::{cob_id, damage};
use crate::commissioning::settings::{Omission, Roles};
use crate::commissioning::value_text::Words;
use crate::machine::stated::Placed;
use crate::model::{Address, Description, Entry, Value};
use crate::yaml::syntax::{At, Text};
use crate::yaml::{Problem, Span};

/// The most entries that a warning names.
const LISTED: usize = 4;

/// What a backup has for a node.
pub(super) struct Backup {
    pub writes: Vec<Write>,
    /// The entries that are left out although they differ from their default, with their values.
    doubtful: Vec<(Address, Value)>,
    span: Span,
}

/// Reads the file `name` for node `id`.
pub(super) fn read(
    name: &At<Text>,
    description: &Description,
    id: u8,
    library: &mut Library<'_>,
    findings: &mut Findings,
) -> Option<Backup> {
    let (path, span) = (library.path(&name.0), name.span);
    let loaded = library.accept(Loader::new().load(&path), &name.0, span, findings)?;
    let file = &loaded.description;
    let unfit = |why: &str| Problem::new(BAD_BACKUP, span, format!("`{}` {why}", name.0));
    let fault = if file.entries().all(|entry| entry.configured.is_none()) {
        Some(
            unfit("holds no settings")
                .help("a DCF has them as `ParameterValue`, and an EDS has none"),
        )
    } else if let Some(mut found) = damage(&path, &loaded) {
        found.deny_warnings();
        findings.elsewhere.extend(found.summary());
        Some(unfit(
            "is damaged or cut short, so its values cannot be trusted",
        ))
    } else {
        other_device(description, file).map(|why| unfit(&format!("is of another device: {why}")))
    };
    findings.ok(fault.map_or(Ok(()), Err))?;

    let (roles, own_roles) = (Roles::of(description), LazyCell::new(|| Roles::of(file)));
    let initial = |at: Address| {
        let entry = description
            .entry(at)
            .filter(|entry| entry.access.is_writable())?;
        cob_id::on_node(description, description, entry, entry.default.as_ref()?, id)
    };
    let (mut wanted, mut doubtful) = (Values::new(), Vec::new());
    for saved in file.entries() {
        let address = saved.address;
        let is_the_machines = own_key(address).is_some() || address.index == 0x1016;
        let Some(configured) = saved.configured.as_ref().filter(|_| !is_the_machines) else {
            continue;
        };
        let Some(entry) = description.entry(address) else {
            if own_roles
                .omission_of(description, saved, configured)
                .is_none()
            {
                findings.add(unfit(&format!(
                    "has {}, which {} lacks",
                    title(file, saved),
                    description.name
                )));
            }
            continue;
        };
        let value = cob_id::on_node(description, file, entry, configured, id);
        let value = value.filter(|_| saved.data_type.is_real() == entry.data_type.is_real());
        let is_new = value != initial(address);
        // A COB-ID that does not follow the node id may be in use by the node that it came from.
        let doubt = cob_id::doubt(entry, configured, file.commissioning.node_id, id);
        let omission = roles.omission_of(description, saved, configured);
        match omission.or(doubt.map(|_| Omission::Doubtful)) {
            _ if is_controlword(description, entry) => {}
            Some(why) if why.can_be_included() && is_new => {
                doubtful.push((address, configured.clone()))
            }
            Some(_) => {}
            None => {
                let refusal = match &value {
                    None => Some(format!("{configured} is no value of {}", entry.data_type)),
                    Some(value) if is_new => refusal(description, entry, value),
                    Some(_) => None,
                };
                match refusal {
                    Some(why) => findings.add(unfit(&format!(
                        "does not suit {}: {why}",
                        title(description, entry)
                    ))),
                    None => wanted.extend(value.map(|value| (address, value))),
                }
            }
        }
    }
    let writes = writes_unseen(description, &wanted, &roles.counted(description), initial);
    let guessed = wanted.keys().filter(|&&at| roles.guess(at).is_some());
    findings.problems.extend(guesses(
        &guessed.copied().collect::<Vec<_>>(),
        description,
        span,
    ));
    let writes = writes.into_iter().filter_map(|(address, value)| {
        let bytes = value.encode(description.entry(address)?.data_type)?;
        Some(Placed {
            value: (address, bytes),
            span,
        })
    });
    Some(Backup {
        writes: writes.collect(),
        doubtful,
        span,
    })
}

/// The warning about entries that are written although nothing says that they are settings.
fn guesses(guessed: &[Address], description: &Description, span: Span) -> Option<Problem> {
    guessed.first()?;
    let message = format!(
        "written at each boot on a guess, which can take a command that starts a move for a \
         setting: {}",
        listed(guessed, description)
    );
    let help = "review the guesses once: `canopenctl backup --roles FILE.yaml` writes them; \
                correct each `role` from the manual, and name that file as the node's `device`";
    Some(Problem::new(GUESSED, span, message).help(help))
}

/// The first few of these entries, and how many more there are.
fn listed(addresses: &[Address], description: &Description) -> String {
    let entries = addresses.iter().filter_map(|&at| description.entry(at));
    let names = entries.take(LISTED).map(|entry| title(description, entry));
    let names = names.collect::<Vec<_>>().join(", ");
    match addresses.len().saturating_sub(LISTED) {
        0 => names,
        more => format!("{names} and {more} more"),
    }
}

/// What shows that `file` was not made from the device of `description`.
fn other_device(description: &Description, file: &Description) -> Option<String> {
    let (own, saved) = (description.identity, file.identity);
    let parts = [
        ("vendor id", saved.vendor_id.zip(own.vendor_id)),
        ("product code", saved.product_code.zip(own.product_code)),
    ];
    let number = parts.into_iter().find_map(|(part, pair)| {
        let (saved, own) = pair.filter(|(saved, own)| saved != own)?;
        Some(format!("its {part} is {saved:#X}, not {own:#X}"))
    });
    number.or_else(|| {
        let (saved, own) = file
            .device
            .product
            .as_ref()
            .zip(description.device.product.as_ref())?;
        let differs = parts[1].1.is_none() && !saved.trim().eq_ignore_ascii_case(own.trim());
        differs.then(|| format!("it is for {saved}, not {own}"))
    })
}

/// A vendor's limits are advice, and the file's value came from a device.
fn refusal(description: &Description, entry: &Entry, value: &Value) -> Option<String> {
    let checked = Words::new(description, entry).check_enforced(value);
    Some(checked.err()?.to_string())
}

impl Backup {
    /// The warning about the doubtful entries that the node's `writes` lack after these.
    pub fn left_out(&self, writes: &[Write], description: &Description) -> Option<Problem> {
        let stated = writes.get(self.writes.len()..).unwrap_or_default();
        let is_unwritten =
            |(at, _): &&(Address, Value)| stated.iter().all(|write| write.value.0 != *at);
        let left: Vec<_> = self.doubtful.iter().filter(is_unwritten).collect();
        let (Address { index, sub }, value) = left.first()?;
        let names = listed(&Vec::from_iter(left.iter().map(|it| it.0)), description);
        let message =
            format!("not written, as possibly a command or meant for one unit only: {names}");
        let help = format!(
            "to write one, add it to `settings`, as in `{index:#06X}:{sub}: {value}`; \
             or state its `role` in the description"
        );
        Some(Problem::new(DOUBTFUL, self.span, message).help(help))
    }
}
