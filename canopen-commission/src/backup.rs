//! A node's settings as a DCF.

use canopen_codegen::commissioning::settings::{Omission, Roles, is_command_value};
use canopen_codegen::model::{Address, Description, Entry, ExpectedIdentity, Value};
use canopen_runtime::{AbortCode, Node};

use crate::{Error, read_value, transfer::optional};

/// The settings that were read from a node.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Backup {
    /// The description, with each setting as its entry's configured value and with the node's own
    /// identity. [`Description::to_dcf`] makes the file.
    pub file: Description,
    /// How many settings it holds.
    pub saved: usize,
    /// The settings among them that are only taken for such, since neither the description nor a
    /// standard gives their role. [`guessed_roles`](crate::guessed_roles) has the guesses.
    pub guessed: Vec<Address>,
    /// Entries that it holds for reference, marked so that no tool downloads them.
    pub for_reference: Vec<(Address, Omission)>,
    /// Settings of the description that the node does not have.
    pub absent: Vec<Address>,
    /// Settings that the node has and the backup lacks, each with the reason.
    pub lost: Vec<(Address, String)>,
}

/// Reads the settings of `node`, and calls `progress` with the entries done and the total.
/// Commands and set-points are left out. This only reads.
///
/// # Errors
/// If the node stops answering or restarts. An entry that fails is listed in [`Backup::lost`].
pub fn backup(
    node: &Node,
    description: &Description,
    mut progress: impl FnMut(usize, usize),
) -> Result<Backup, Error> {
    let since = node.checkpoint();
    let identity = optional(node.identity())?.unwrap_or_default();
    let mut backup = Backup {
        file: description.clone(),
        saved: 0,
        guessed: Vec::new(),
        for_reference: Vec::new(),
        absent: Vec::new(),
        lost: Vec::new(),
    };
    let file = &mut backup.file;
    file.identity = ExpectedIdentity {
        vendor_id: identity.vendor_id,
        product_code: identity.product_code,
        revision: identity.revision,
    };
    file.commissioning.node_id = Some(node.id().get());
    file.commissioning.serial_number = identity.serial_number;
    // The factory's rate would be a guess, and a tool might act on it.
    file.commissioning.bit_rate = None;

    let roles = Roles::of(description);
    let total = description.entries().count();
    let entries = file
        .objects
        .values_mut()
        .flat_map(|object| &mut object.entries);
    for (done, entry) in entries.enumerate() {
        progress(done, total);
        let omitted = roles.omission(entry.address);
        // A DCF may be the description, and its values are not this node's.
        entry.configured = None;
        let wanted = is_identity(entry) || omitted.is_none_or(Omission::is_recorded);
        if !wanted || entry.refuse_scan || !entry.access.is_readable() {
            continue;
        }
        entry.refuse_download |= omitted.is_some() && entry.access.is_writable();
        let lost = match read_value(node, entry) {
            Ok(value) if is_empty(&value) && is_identity(entry) => continue,
            Ok(value) if is_empty(&value) || value.fits_eds(entry.data_type) => {
                // A command that is still under way must not be given again by any tool.
                let acts = is_command_value(description, entry, &value);
                entry.refuse_download |= acts;
                entry.configured = Some(value);
                match omitted.or(acts.then_some(Omission::Command)) {
                    None => {
                        backup.saved += 1;
                        let is_guessed = roles.guess(entry.address).is_some();
                        backup.guessed.extend(is_guessed.then_some(entry.address));
                    }
                    Some(Omission::NoSetting) => {}
                    Some(why) => backup.for_reference.push((entry.address, why)),
                }
                continue;
            }
            Ok(_) => Some("a DCF cannot hold its value".to_owned()),
            Err(error) if error.is_absent() || holds_nothing(&error) => None,
            Err(error) => Some(error.about_entry()?),
        };
        match lost {
            _ if !roles.may_be_setting(entry.address) => {}
            Some(why) => backup.lost.push((entry.address, why)),
            None => backup.absent.push(entry.address),
        }
    }
    node.check(since)?;
    Ok(backup)
}

fn is_empty(value: &Value) -> bool {
    matches!(value, Value::Text(text) if text.is_empty())
        || matches!(value, Value::Bytes(bytes) if bytes.is_empty())
}

fn is_identity(entry: &Entry) -> bool {
    matches!(entry.address.index, 0x1000 | 0x1008..=0x100A | 0x1018)
}

fn holds_nothing(error: &Error) -> bool {
    matches!(
        error.abort_code(),
        Some(AbortCode::NO_DATA | AbortCode::WRITE_ONLY)
    )
}
