//! Changes to the device as a whole: identity, modes, capabilities, presets and faults.

use std::collections::BTreeMap;

use canopen_core::Keyword;

use super::{Bindings, Change, ChangeKind, listed, paired};
use crate::model::{Address, Commissioning, Communication, Description, Fault, Preset};

pub(super) fn compare(old: &Bindings<'_>, new: &Bindings<'_>) -> Vec<Change> {
    let mut changes = presets(old, new);
    let (old, new) = (old.description, new.description);
    changes.extend(identity(old, new));
    changes.extend(modes(old, new));
    changes.extend(capabilities(old, new));
    changes.extend(faults(&old.faults, &new.faults));
    if old.profile != new.profile {
        let profile = Change::new(
            ChangeKind::Profile,
            Some(Address::new(0x1000, 0)),
            "profile",
        );
        let profile = profile.was(listed(old.profile)).now(listed(new.profile));
        changes.push(profile.silent_if(old.profile.is_some()));
    }
    changes
}

fn identity(old: &Description, new: &Description) -> impl Iterator<Item = Change> {
    let (old, new) = (old.identity, new.identity);
    let parts = [
        (1, "vendor id", old.vendor_id, new.vendor_id),
        (2, "product code", old.product_code, new.product_code),
        (3, "revision", old.revision, new.revision),
    ];
    let changed = parts.into_iter().filter(|(.., was, now)| was != now);
    changed.map(|(sub, name, was, now)| {
        let is_revision = sub == 3;
        let checked = |part: u32| if is_revision { part >> 16 } else { part };
        let note = match (was.map(checked), now.map(checked)) {
            (Some(was), Some(now)) if was == now => None,
            (Some(_), Some(_)) => Some("each one's bindings refuse the other's nodes at connect"),
            (Some(_), None) => Some("no longer checked at connect"),
            (None, _) => Some("now checked at connect"),
        };
        let hex = |part: Option<u32>| part.map_or("unknown".into(), |part| format!("{part:#010X}"));
        Change::new(ChangeKind::Identity, Some(Address::new(0x1018, sub)), name)
            .was(hex(was))
            .now(hex(now))
            .breaking_if(!is_revision && was.is_some() && now.is_some())
            .silent_if(note.is_some())
            .noting(note.map(str::to_owned))
    })
}

fn modes(old: &Description, new: &Description) -> impl Iterator<Item = Change> {
    let [before, after] = [old, new].map(|side| {
        let axes = side.axes().into_iter();
        axes.map(|axis| (axis.offset, axis.modes))
    });
    paired(before, after)
        .into_iter()
        .filter_map(|(offset, (was, now))| {
            let [was, now] = [was, now].map(Option::unwrap_or_default);
            let [before, after] =
                [&was, &now].map(|modes| listed(modes.iter().map(|m| m.variant())));
            let address = Some(Address::new(0x6502 + offset, 0));
            let change = Change::new(ChangeKind::DriveModes, address, "modes");
            let change = change.was(before.to_lowercase()).now(after.to_lowercase());
            (was != now).then(|| change.breaking_if(!was.is_subset(&now)))
        })
}

/// The names of the fields in which two values differ. Every field must be named.
macro_rules! differing {
    ($old:expr, $new:expr; $type:ident { $($field:ident),* $(; ignoring $($other:ident),*)? }) => {{
        let $type { $($field,)* $($($other: _,)*)? } = &$old;
        [$((*$field != $new.$field).then_some(stringify!($field))),*].into_iter().flatten()
    }};
}

fn capabilities(old: &Description, new: &Description) -> impl Iterator<Item = Change> {
    let [was, now] = [old, new].map(|side| side.drive.clone().unwrap_or_default());
    let drive = was.differing_keys(&now);

    let bus = differing!(old.communication, new.communication; Communication {
        sdo_block, lss, bit_rates, pdo, error_history, store, restore, node_id, bit_rate
    });
    let start = differing!(old.commissioning, new.commissioning; Commissioning {
        node_id, bit_rate; ignoring node_name, serial_number
    });
    let start = start.map(|field| format!("initial {field}"));
    let communication: Vec<_> = bus.map(str::to_owned).chain(start).collect();

    let change = |kind: ChangeKind, fields: String| {
        let note = format!("differs in {fields}");
        Change::new(kind, None, "device")
            .noting(note)
            .silent_if(true)
    };
    let drive = (!drive.is_empty()).then(|| change(ChangeKind::Drive, listed(drive)));
    let communication = (!communication.is_empty())
        .then(|| change(ChangeKind::Communication, listed(communication)));
    drive.into_iter().chain(communication)
}

fn presets(old: &Bindings<'_>, new: &Bindings<'_>) -> Vec<Change> {
    let [before, after] =
        [old, new].map(|side| side.names.presets.iter().zip(&side.description.presets));
    let writes = |preset: Option<&Preset>| -> Vec<String> {
        let values = preset.into_iter().flat_map(|preset| &preset.values);
        values
            .map(|v| format!("{} = {}", v.address, v.value))
            .collect()
    };
    let pairs = paired(before, after).into_iter();
    let changes = pairs.filter_map(|(name, (was, now))| {
        let (before, after) = (writes(was), writes(now));
        let change = Change::new(ChangeKind::Preset, None, format!("presets::{name}"));
        let only = |these: &[String], those: &[String]| {
            listed(these.iter().filter(|write| !those.contains(write)))
        };
        let (dropped, gained) = (only(&before, &after), only(&after, &before));
        Some(match (was, now) {
            (_, None) => change.noting("removed".to_owned()).breaking_if(true),
            (None, _) => change.noting("added".to_owned()),
            _ if before == after => return None,
            _ if dropped == gained => change.noting("reordered".to_owned()).silent_if(true),
            _ => change.was(dropped).now(gained).silent_if(true),
        })
    });
    changes.collect()
}

fn faults(old: &[Fault], new: &[Fault]) -> Option<Change> {
    let [before, after] = [old, new].map(|faults| {
        let mut names: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for fault in faults {
            let key = (fault.code, fault.vendor_byte, fault.number, &fault.label);
            names.entry(key).or_default().push(&fault.name);
        }
        names.values_mut().for_each(|names| names.sort());
        names
    });
    let (mut dropped, mut gained) = (Vec::new(), Vec::new());
    for ((code, _, number, label), (was, now)) in paired(before, after) {
        let key = (label.clone())
            .or(code.map(|code| format!("{code:04X}h")))
            .unwrap_or_else(|| listed(number));
        if was != now {
            dropped.extend(was.map(|names| format!("{key} {}", listed(names))));
            gained.extend(now.map(|names| format!("{key} {}", listed(names))));
        }
    }
    let change =
        Change::new(ChangeKind::Faults, None, "fault table").silent_if(!dropped.is_empty());
    (!dropped.is_empty() || !gained.is_empty())
        .then(|| change.was(listed(dropped)).now(listed(gained)))
}
