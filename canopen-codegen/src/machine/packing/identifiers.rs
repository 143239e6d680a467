//! Gives each PDO an identifier that nothing else on the bus has.

use std::collections::{BTreeMap, BTreeSet};

use canopen_core::wire::is_reserved;

use super::pdo::{Origin, Pdo};
use super::{kinds, services};
use crate::machine::stated::{Machine, Placed};
use crate::model::Value;
use crate::yaml::Problem;

/// Who has an identifier.
#[derive(Clone)]
struct Owner {
    name: String,
    /// Whether only a default says so, which names no `$NODEID` and is likely one node's value.
    is_doubtful: bool,
}

pub fn assign(machine: &Machine, mut pdos: Vec<&mut Pdo>, problems: &mut Vec<Problem>) {
    let services = machine.nodes.iter().flat_map(services::of);
    let owner = |name| Owner {
        name,
        is_doubtful: false,
    };
    let mut owners: BTreeMap<_, _> = services.map(|it| (it.can_id, owner(it.name))).collect();
    pdos.retain(|pdo| pdo.enabled);

    // A PDO that listens may have the identifier of any other PDO, and of no service.
    let mut heard = BTreeSet::new();
    for pdo in pdos.extract_if(.., |pdo| pdo.listens.is_some()) {
        if let Some(id) = pdo.can_id {
            problems.extend(claim(pdo, id, &mut owners.clone()));
            heard.insert(id.value);
        }
    }

    // What cannot move comes first, so that a clash is reported where the file can mend it.
    pdos.sort_by_key(|pdo| pdo.can_id.is_some());
    let mut idle = BTreeSet::new();
    for pdo in &mut pdos {
        let is_kept = pdo.origin == Origin::Kept;
        if pdo.can_id.is_none() && (is_kept || pdo.has_fixed_id()) {
            let span = pdo.span;
            pdo.can_id = pdo.default_id().map(|value| Placed { value, span });
        }
        match pdo.can_id {
            Some(id) if is_kept && pdo.bytes() == 0 => drop(idle.insert(id.value)),
            Some(id) => problems.extend(claim(pdo, id, &mut owners)),
            None => {}
        }
    }

    let mut taken: BTreeSet<_> = owners.into_keys().chain(idle).collect();
    pdos.retain(|pdo| pdo.can_id.is_none() && pdo.origin != Origin::Kept);
    let mut offer = |pdo: &mut Pdo, id: Option<u16>| {
        if let Some(value) = id.filter(|&id| pdo.can_id.is_none() && !is_reserved(id))
            && taken.insert(value)
        {
            pdo.can_id = Some(Placed {
                value,
                span: pdo.span,
            });
        }
    };
    for pdo in pdos.iter_mut().filter(|pdo| pdo.origin == Origin::Stated) {
        offer(pdo, pdo.default_id());
    }
    for pdo in &mut pdos {
        offer(pdo, pdo.predefined_id());
    }
    let mut spare = spare(machine).filter(|id| !heard.contains(id));
    for pdo in pdos {
        while pdo.can_id.is_none() {
            let Some(id) = spare.next() else {
                let message = format!("no identifier is left for {pdo}");
                return problems.push(Problem::new(kinds::COB_ID, pdo.span, message));
            };
            offer(pdo, Some(id));
        }
    }
}

fn claim(pdo: &Pdo, id: Placed<u16>, owners: &mut BTreeMap<u16, Owner>) -> Option<Problem> {
    let Placed { value, span } = id;
    let is_kept = pdo.origin == Origin::Kept;
    let default = pdo.parameter(1).entry.and_then(|entry| entry.initial());
    let is_doubtful = is_kept && matches!(default, Some(Value::Integer(_)));
    if let Some(owner) = owners.get(&value) {
        let message = format!(
            "{pdo} has the COB-ID {value:03X}h, and so has {}",
            owner.name
        );
        return Some(match is_doubtful && owner.is_doubtful {
            true => Problem::new(kinds::DOUBTFUL_COB_ID, span, message)
                .help("the description may lack a `$NODEID`; state the PDO or switch it off"),
            false => Problem::new(kinds::COB_ID, span, message),
        });
    }
    let name = pdo.to_string();
    owners.insert(value, Owner { name, is_doubtful });
    let is_its_own = pdo.starts_enabled() && pdo.default_id() == Some(value);
    (is_reserved(value) && !is_its_own).then(|| {
        let message = format!("{pdo} cannot have the COB-ID {value:03X}h, which CiA 301 reserves");
        Problem::new(kinds::COB_ID, span, message).help("PDOs have 181h to 580h, and 680h to 6DFh")
    })
}

/// Identifiers for the PDOs that have no predefined one. Those of the highest node ids that the
/// machine lacks come first, since they win the bus against SDO.
fn spare(machine: &Machine) -> impl Iterator<Item = u16> {
    let is_absent = |id: &u16| {
        !machine
            .nodes
            .iter()
            .any(|node| u16::from(node.id.value) == *id)
    };
    let absent = (1..=127).rev().filter(is_absent).collect::<Vec<_>>();
    let theirs = absent
        .into_iter()
        .flat_map(|id| (3..=10).map(move |code| code * 0x80 + id));
    theirs.chain(0x680..0x6E0).chain(0x181..=0x580)
}
