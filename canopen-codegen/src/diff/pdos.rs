//! Changes to default PDOs and named layouts.

use super::{Bindings, Change, ChangeKind, listed, paired};
use crate::model::{Address, PdoDirection};
use crate::names::PdoName;

pub(super) fn compare(old: &Bindings<'_>, new: &Bindings<'_>) -> Vec<Change> {
    let [before, after] = [old, new].map(|side| side.names.pdos().iter().map(|p| (&p.name, p)));
    let pairs = paired(before, after).into_values();
    pairs.filter_map(|(was, now)| pdo(was, now)).collect()
}

fn pdo(was: Option<&PdoName>, now: Option<&PdoName>) -> Option<Change> {
    let pdo = was.or(now)?;
    let change = match pdo.number {
        Some(number) => {
            let before_first: u16 = match pdo.direction {
                PdoDirection::Rpdo => 0x15FF,
                PdoDirection::Tpdo => 0x19FF,
            };
            let mapping = Address::new(before_first.saturating_add(number), 0);
            Change::new(ChangeKind::DefaultPdo, Some(mapping), &pdo.name)
        }
        None => Change::new(ChangeKind::PdoLayout, None, &pdo.name),
    };
    let change = change.was(layout(was)).now(layout(now));
    // A default PDO is on the bus whether or not a program names its struct.
    let is_default = pdo.number.is_some();
    let (Some(was), Some(now)) = (was, now) else {
        return Some(change.breaking_if(now.is_none()).silent_if(is_default));
    };
    if (was.direction, &was.fields) == (now.direction, &now.fields) {
        return None;
    }

    let fault = fields(was).find_map(|(name, address)| {
        match fields(now).find(|(other, _)| *other == name) {
            None => Some(format!("the field {name} is gone")),
            Some((_, other)) if other != address => Some(format!("{name} is now {other}")),
            Some(_) => None,
        }
    });
    let fault = fault.or_else(|| match was.direction {
        direction if direction != now.direction => Some("its direction has changed".into()),
        PdoDirection::Rpdo if fields(now).count() > fields(was).count() => {
            Some("a struct literal lacks the new field".into())
        }
        _ => None,
    });
    let [before, after] = [was, now].map(|pdo| pdo.fields.iter().map(|(mapped, _)| mapped));
    let change = change.silent_if(!before.eq(after));
    Some(change.breaking_if(fault.is_some()).noting(fault))
}

fn fields(pdo: &PdoName) -> impl Iterator<Item = (&str, Address)> {
    let fields = pdo.fields.iter();
    fields.filter_map(|(mapped, name)| Some((name.as_deref()?, mapped.address)))
}

fn layout(pdo: Option<&PdoName>) -> String {
    let fields = pdo.iter().flat_map(|pdo| &pdo.fields);
    listed(fields.map(|(mapped, name)| {
        let name = name.as_deref().unwrap_or("padding");
        format!("{name}/{}", mapped.bits)
    }))
}
