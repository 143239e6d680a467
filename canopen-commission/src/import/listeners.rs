//! Keeps a repeated COB-ID where CANopen allows it: any number of RPDOs can take one frame.

use std::collections::BTreeSet;

use canopen_codegen::Diagnostic;
use canopen_codegen::yaml::ForeignYaml as Yaml;

use super::findings::Findings;
use super::keys::{Key, Value};

pub const LISTENS: &str = "listens";

#[derive(Default)]
pub struct Listeners {
    /// The node and the number of each RPDO that has had its chance.
    tried: BTreeSet<(String, String)>,
    /// The same, for the check at hand.
    fresh: BTreeSet<(String, String)>,
    /// The nodes whose axis is in the way.
    followers: BTreeSet<String>,
}

/// The kind, the number and the node in a name such as "RPDO 1 of `a`".
fn pdo(name: &str) -> Option<(&str, &str, &str)> {
    let (pdo, node) = name.split_once(" of `")?;
    let (kind, number) = pdo.split_once("PDO ")?;
    Some((kind, number, node.strip_suffix('`')?))
}

/// The members of the map at `path`. What is missing of it is added.
fn map<'a>(top: &'a mut Vec<Key>, path: &[&str]) -> Option<(&'a mut Vec<Key>, Yaml)> {
    let origin = top.first()?.origin.clone();
    path.iter().try_fold((top, origin), |(keys, origin), name| {
        if keys.iter().all(|key| key.name != *name) {
            keys.push(Key::with(name, Value::Map(Vec::new()), &origin));
        }
        let key = keys.iter_mut().find(|key| key.name == *name)?;
        let origin = key.origin.clone();
        Some((key.members_mut()?, origin))
    })
}

impl Listeners {
    /// Mends `found` if an RPDO that listens can do so. No key changes its place.
    pub fn mend(&mut self, found: &Diagnostic, top: &mut Vec<Key>) -> Option<()> {
        let cause = found.message();
        if let Some((name, harm)) = cause.split_once(" cannot listen: ") {
            let (.., node) = pdo(name).filter(|_| harm.ends_with("by the axis"))?;
            self.followers.insert(node.to_owned());
            return Some(());
        }
        let (first, rest) = cause.split_once(" has the COB-ID ")?;
        let (id, second) = rest.split_once("h, and so has ")?;
        let rpdos = [pdo(first)?, pdo(second)?].into_iter();
        let (node, number) = rpdos
            .filter(|(kind, ..)| *kind == "R")
            .map(|(_, number, node)| (node.to_owned(), number.to_owned()))
            .find(|rpdo| !self.tried.contains(rpdo))?;
        let (keys, origin) = map(top, &["nodes", &node, "rpdos", &number])?;
        for (name, text) in [("cob_id", format!("0x{id}")), (LISTENS, true.to_string())] {
            if keys.iter().all(|key| key.name != name) {
                keys.push(Key::new(name, text, &origin));
            }
        }
        self.fresh.insert((node, number));
        Some(())
    }

    /// Ends the mending of one check.
    pub fn settle(&mut self, top: &mut Vec<Key>, findings: &mut Findings) {
        self.tried.append(&mut self.fresh);
        for node in std::mem::take(&mut self.followers) {
            let keys = map(top, &["nodes", &node]).map(|(keys, _)| keys);
            for axis in keys
                .into_iter()
                .flat_map(|it| it.extract_if(.., |key| key.name == "axis"))
            {
                let message = "the scale is left out: an axis would command what an RPDO hears";
                findings.dropped(&axis.origin, message);
            }
        }
    }
}

/// Warns of each RPDO among `keys` that listens, since its COB-ID may be a slip.
pub fn warn(keys: &[Key], findings: &mut Findings) {
    for key in keys {
        if key.name == LISTENS && key.members().is_empty() {
            let message = "an RPDO has the COB-ID of another PDO here, and `listens` to its frames";
            findings.doubtful(&key.origin, message);
        } else if key.name != "settings" {
            warn(key.members(), findings);
        }
    }
}
