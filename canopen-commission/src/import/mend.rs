//! Changes a machine file until it checks, wherever the original has a flaw that dcfgen accepts.
//!
//! The checks are those of the machine file's own reader. Each key has a line to itself here, so
//! the line of an error tells which key has to yield.

use std::collections::BTreeMap;

use canopen_codegen::machine::MachineFile;
use canopen_codegen::{Diagnostic, Error, Severity};

use super::findings::{Findings, refusal};
use super::keys::{self, Key, Value};
use super::listeners::{self, LISTENS, Listeners};

/// Each round mends all that one check finds.
const ROUNDS: usize = 40;

pub fn text(keys: &[Key], is_compact: bool) -> String {
    let lines = keys::lines(keys, is_compact).into_iter();
    lines.map(|line| line.text + "\n").collect()
}

pub fn mend(top: &mut Vec<Key>, file: &MachineFile, findings: &mut Findings) -> Result<(), Error> {
    let mut listeners = Listeners::default();
    for round in 1.. {
        let Err(error) = file.load_text(text(top, false)) else {
            break;
        };
        let lines = keys::lines(top, false);
        let mut errors = BTreeMap::new();
        for found in error.diagnostics().iter() {
            let line = found
                .line()
                .and_then(|line| lines.get(line.checked_sub(1)?));
            if let Some(line) = line.filter(|_| found.file() == Some(file.path()))
                && found.severity() == Severity::Error
            {
                errors.entry(&line.path).or_insert(found);
            }
        }
        // An overload may be gone with the other flaws.
        if errors.len() > 1 {
            errors.retain(|_, found| found.code() != "bus-overload");
        }
        if errors.is_empty() || round > ROUNDS {
            return Err(error);
        }
        // From the end, so that taking a key out moves none that is still to come.
        for (path, found) in errors.into_iter().rev() {
            if listeners.mend(found, top).is_none() {
                yield_to(found, path, top, findings)?;
            }
        }
        listeners.settle(top, findings);
    }
    listeners::warn(top, findings);
    Ok(())
}

/// The map that has the key at `path`, and the key's place in it.
fn locate<'a>(top: &'a mut Vec<Key>, path: &[usize]) -> Option<(&'a mut Vec<Key>, usize)> {
    let (&last, above) = path.split_last()?;
    let map = above
        .iter()
        .try_fold(top, |map, &place| map.get_mut(place)?.members_mut())?;
    (last < map.len()).then_some((map, last))
}

fn yield_to(
    found: &Diagnostic,
    path: &[usize],
    top: &mut Vec<Key>,
    findings: &mut Findings,
) -> Result<(), Error> {
    let name_at = |length| locate(top, &path[..length]).map(|(map, place)| map[place].name.clone());
    let names: Vec<_> = (1..=path.len()).map_while(name_at).collect();
    let names: Vec<_> = names.iter().map(String::as_str).collect();
    let Some((map, place)) = locate(top, path) else {
        return Ok(());
    };
    let (origin, cause) = (map[place].origin.clone(), found.message());
    let off = Value::Text("off".to_owned());
    let is_on = map.iter().all(|key| key.flow() != "enabled: false");
    let remedy = match names[..] {
        ["bus", _] if found.code() == "bus-overload" => match fitting_cycle(found) {
            Some(cycle) => {
                map[place].value = Value::Text(cycle.to_owned());
                format!("the cycle is {cycle}")
            }
            None => {
                slow_down(top);
                "each heartbeat and timer takes twice as long".to_owned()
            }
        },
        ["nodes", _] => match switch_off(cause, &mut map[place]) {
            Some(()) => "that PDO is switched off".to_owned(),
            None => return Err(refusal(&origin, cause)),
        },
        ["bus", "bit_rate" | "host_id"] | ["nodes", _, "id" | "device"] | [_] => {
            return Err(refusal(&origin, cause));
        }
        ["nodes", _, "rpdos" | "tpdos", _] if !map[place].members().is_empty() => {
            map[place].value = off;
            "that PDO is switched off".to_owned()
        }
        ["nodes", _, "rpdos" | "tpdos", _, "mapping"] if is_on => {
            map.remove(place);
            match map.iter_mut().find(|key| key.name == "enabled") {
                Some(key) => key.value = Value::Text("false".to_owned()),
                None => map.push(Key::new("enabled", false, &origin)),
            }
            "that PDO is switched off".to_owned()
        }
        ["nodes", _, "rpdos", _, LISTENS] => {
            map.remove(place);
            "the COB-ID is not shared".to_owned()
        }
        ["nodes", _, "rpdos" | "tpdos", _, "cob_id"] if is_on => {
            map.remove(place);
            "that PDO gets a free identifier".to_owned()
        }
        [.., "watchdog" | "heartbeat" | "boot_timeout"] if !map[place].flow().ends_with("none") => {
            format!("`{}` has its default", map.remove(place).name)
        }
        _ => format!("`{}` is left out", map.remove(place).flow()),
    };
    findings.changed(&origin, format!("{remedy}, since {cause}"));
    Ok(())
}

/// The cycle that the help of an overload offers.
fn fitting_cycle(found: &Diagnostic) -> Option<&str> {
    let (_, rest) = found.help()?.rsplit_once("a cycle of ")?;
    Some(rest.split_once(" would fit")?.0)
}

fn slow_down(keys: &mut [Key]) {
    for key in keys {
        match &mut key.value {
            Value::Text(text)
                if ["heartbeat", "watchdog", "event_timer"].contains(&key.name.as_str()) =>
            {
                let millis = text
                    .strip_suffix("ms")
                    .and_then(|count| count.parse::<u16>().ok());
                *text = millis.map_or(text.clone(), |millis| {
                    format!("{}ms", millis.saturating_mul(2))
                });
            }
            Value::Map(keys) if key.name != "settings" => slow_down(keys),
            _ => {}
        }
    }
}

/// Switches off the PDO that `cause` begins with. It has no line, as it is kept as the node has it.
fn switch_off(cause: &str, node: &mut Key) -> Option<()> {
    let mut words = cause.split(' ');
    let kind = format!("{}s", words.next()?.to_lowercase());
    let off = Key::new(words.next()?.parse::<u16>().ok()?, "off", &node.origin);
    let keys = node.members_mut()?;
    match keys.iter_mut().find(|key| key.name == kind) {
        Some(pdos) => pdos.members_mut()?.push(off),
        None => keys.push(Key::with(kind, Value::Map(vec![off.clone()]), &off.origin)),
    }
    Some(())
}
