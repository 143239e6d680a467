//! RPDOs that take a frame which is not sent for them, such as the TPDO of another node.

use super::axis::Axis;
use super::held::description;
use super::pdo::Pdo;
use crate::commissioning::settings::first_axis;
use crate::model::{Address, StandardType};
use crate::yaml::{Kind, Problem};

/// Reports a PDO that cannot listen. The host never sends one that can.
pub fn check(pdo: &Pdo, axes: &[Axis]) -> Option<Problem> {
    let span = pdo.listens?;
    let harm = |address: Address| {
        let entry = description(pdo.node).entry(address)?;
        let mut stated = axes.iter().filter(|axis| axis.stated.is_some());
        let what = if first_axis(address.index) == 0x6040
            || entry.standard_type == Some(StandardType::Controlword)
        {
            "is a controlword, and only the program gives torque"
        } else if stated.any(|axis| axis.is_commanded_by(address)) {
            "is written by the axis"
        } else if pdo.node.outputs.iter().any(|it| it.entry.value == address) {
            "is an output"
        } else {
            return None;
        };
        Some(format!("{address} {what}"))
    };
    let cause = match pdo.can_id {
        _ if pdo.transmits() => "it sends".to_owned(),
        None => "it needs a `cob_id`".to_owned(),
        Some(_) => pdo.placed_fields().find_map(|(_, it)| harm(it.address))?,
    };
    let message = format!("{pdo} cannot listen: {cause}");
    Some(Problem::new(Kind::Pdo, span, message))
}
