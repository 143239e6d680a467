//! What to tell a user whose description does not say how the node id or the bit rate is set.

use canopen_codegen::diff::BaseFile;
use canopen_codegen::model::{Address, Description, Entry};
use canopen_commission::read_value;
use canopen_runtime::{Error, Node};

use super::guess::{self, Setting};
use crate::{
    bus::NodeArgs,
    failure::{Failure, Outcome},
    inputs,
    object::title,
    output, overlay,
};

/// Where CiA 301 has the command that stores all parameters.
const STORE_ALL: Address = Address::new(0x1010, 1);

/// A change of `setting` on a node.
pub struct Attempt<'a> {
    pub args: &'a NodeArgs,
    pub node: &'a Node,
    pub description: &'a Description,
    pub setting: Setting,
}

impl Attempt<'_> {
    /// Makes the change if the description gives a way, and otherwise suggests one.
    pub fn run<T>(&self, change: impl FnOnce() -> Result<T, Error>) -> Outcome<T> {
        let (stated, what) = (&self.description.communication, self.words().0);
        let has_entry = match self.setting {
            Setting::NodeId => stated.node_id.is_some(),
            Setting::BitRate(_) => stated.bit_rate.is_some(),
        };
        if has_entry {
            return Ok(change()?);
        }
        let name = &self.description.name;
        let problem = if stated.lss {
            output::message(format!(
                "note: {name} has LSS, so the {what} is set by that"
            ));
            match change() {
                Err(error @ (Error::Lss(_) | Error::Unsupported { .. })) => error.to_string(),
                outcome => return Ok(outcome?),
            }
        } else {
            format!("the description of {name} gives no way to set the {what}; nothing was written")
        };
        Err(Failure::error(format!("{problem}\n{}", self.suggest()?)))
    }

    /// The setting in words, its key in YAML, and its option of `lss set`.
    fn words(&self) -> (&'static str, &'static str, &'static str) {
        match self.setting {
            Setting::NodeId => ("node id", "node_id", "node-id"),
            Setting::BitRate(_) => ("bit rate", "bit_rate", "bit-rate"),
        }
    }

    fn suggest(&self) -> Outcome<String> {
        let (description, (what, _, option)) = (self.description, self.words());
        let candidates = guess::candidates(description, self.setting);
        let Some((entry, others)) = candidates.split_first() else {
            let lss = match description.communication.lss {
                true => String::new(),
                false => format!(", or have LSS all the same: try `canopenctl lss set --{option}`"),
            };
            return Ok(format!(
                "no entry looks like the {what}; the device may take it from switches{lss}"
            ));
        };
        let held = entry.access.is_readable();
        let held = held.then(|| read_value(self.node, entry).ok()?.as_integer());
        let held = held.flatten();
        let mut text = format!("{} looks like the {what}", title(description, entry));
        text.extend(held.map(|held| format!(", and holds {held}")));
        let own_id = self.node.id().get().into();
        if self.setting == Setting::NodeId && held.is_some_and(|held| held != own_id) {
            text +=
                "\nthat is not this node's id, so it may be an offset or hold other settings too";
        }
        for other in others.iter().take(3) {
            text += &format!("\nit may also be {}", title(description, other));
        }
        let (place, head) = self.file()?;
        text += &format!("\ncheck that in the manual; then {place}\n\n");
        text += &format!("{head}{}", self.lines(entry, held));
        let takes_save = |it: &Entry| it.access.is_writable() && it.data_type.size() == Some(4);
        let stores = description.entry(STORE_ALL).is_some_and(takes_save);
        if !stores && description.communication.store.is_none() {
            text += &format!(
                "\n\nit has no usable {STORE_ALL}, so also state how it stores, as `store` under `communication`"
            );
        }
        Ok(text)
    }

    /// Where the YAML goes, and the lines that make it build on the description's file.
    fn file(&self) -> Outcome<(String, String)> {
        let file = match &self.args.device {
            Some(device) => inputs::find(device),
            None => inputs::named(&self.description.name),
        };
        let Some(file) = file else {
            return Ok(("add this to its YAML description:".into(), String::new()));
        };
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        let path = file.with_file_name(format!("{stem}-{}.yaml", self.words().2));
        let base = match self.args.device {
            Some(_) => overlay::base(self.args, self.description, &path)?,
            None => BaseFile::new(file.file_name().unwrap_or_default().to_string_lossy()),
        };
        Ok((
            format!(
                "save this as {}, and give that as --device:",
                path.display()
            ),
            format!("version: 1\n{}\n", base.to_yaml()),
        ))
    }

    fn lines(&self, entry: &Entry, held: Option<i128>) -> String {
        let (Address { index, sub }, key) = (entry.address, self.words().1);
        let mut lines = format!("communication:\n  {key}:\n    entry: {index:#06X}:{sub}");
        if let Setting::BitRate(rate) = self.setting {
            let kbit = rate / 1000;
            lines += &match guess::code(entry, held, kbit) {
                Some((code, basis)) => format!(
                    "\n    # Check the code too: {basis}.\n    \
                     # A wrong code takes the node off the bus.\n    codes: {{{kbit}: {code}}}"
                ),
                None => format!(
                    "\n    # Replace CODE with the manual's number for {kbit} kbit/s.\n    \
                     codes: {{{kbit}: CODE}}"
                ),
            };
        }
        lines
    }
}
