//! Settings that do more than set a node up. A drive may still have torque from the last run.

use canopen_core::machine::Reset;

use super::entries::title;
use super::findings::ACTING;
use crate::commissioning::settings::{
    Omission, axis_offsets, first_axis, is_command_value, known_omission,
};
use crate::model::{Address, Description, Entry, ObjectKind, Value};
use crate::yaml::{Problem, Span};

const MODE: u16 = 0x6060;

/// The offset of the axis and the mode, if the write selects one.
fn mode(description: &Description, entry: &Entry, value: &Value) -> Option<(u16, i128)> {
    let offset = axis_offsets(description).find(|offset| entry.address.index == MODE + offset);
    offset.zip(value.as_integer())
}

/// The writes that keep a velocity mode from starting with the target that the drive has.
pub(super) fn stale_targets(
    description: &Description,
    entry: &Entry,
    value: &Value,
) -> Vec<(Address, Vec<u8>)> {
    let index = match mode(description, entry, value) {
        Some((offset, 2)) => 0x6042 + offset,
        Some((offset, 3 | 9)) => 0x60FF + offset,
        _ => return Vec::new(),
    };
    let Some(object) = description.objects.get(&index) else {
        return Vec::new();
    };
    let targets = object.entries.iter().filter(|target| {
        target.access.is_writable()
            && (object.kind == ObjectKind::Variable || target.address.sub > 0)
    });
    let zero = |target: &Entry| Some((target.address, Value::Integer(0).encode(target.data_type)?));
    targets.filter_map(zero).collect()
}

/// The warning about a write that acts.
pub(super) fn warning(
    description: &Description,
    entry: &Entry,
    value: &Value,
    reset: Reset,
    span: Span,
) -> Option<Problem> {
    let omission = match is_command_value(description, entry, value) {
        true => Omission::Command,
        false => known_omission(description, entry)?,
    };
    let harm = match (omission, first_axis(entry.address.index)) {
        // No fixed target is safe in pt, ip, csp and cst.
        (_, MODE) => match mode(description, entry, value)? {
            (_, 4 | 7 | 8 | 10) if reset != Reset::Node => {
                "selects a mode in which a drive that still has torque follows its old target, \
                 unless the node has `reset: node`"
            }
            _ => return None,
        },
        // The error history, the touch probe and the interpolation buffer are only prepared.
        (_, 0x1003 | 0x60B8 | 0x60C4) => return None,
        (Omission::Command, _) => "is a command, which acts at each boot and after each restart",
        (Omission::SetPoint, _) if value.as_integer() != Some(0) => {
            "is a set-point, so a boot can move a drive that still has torque, or switch an output"
        }
        (Omission::NodeId | Omission::BitRate, _) => {
            "sets the node id or the bit rate, which can take the node off this bus"
        }
        _ => return None,
    };
    let help = "leave it to the program; if it does no harm, give the entry `role: setting` in a \
                YAML description";
    let message = format!("{} {harm}", title(description, entry));
    Some(Problem::new(ACTING, span, message).help(help))
}
