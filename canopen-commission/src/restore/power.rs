//! Making sure that no motor has torque while its settings change.

use std::time::Duration;

use canopen_codegen::commissioning::settings::{axis_offsets, every_axis};
use canopen_codegen::model::Description;
use canopen_runtime::Node;
use canopen_runtime::cia402::{Controlword, State, Statusword};

use crate::{Error, transfer::optional};

/// How long an axis may take to brake and switch off.
const STOP_TIME: Duration = Duration::from_secs(10);
const POLL: Duration = Duration::from_millis(10);

fn state(node: &Node, offset: u16) -> Result<State, Error> {
    let bytes = node.upload((0x6041 + offset, 0))?;
    let low = bytes.first().copied().unwrap_or(u8::MAX);
    Ok(Statusword::from_raw(low.into()).state())
}

/// The offsets of the node's axes. A file that describes itself may leave the statusword out, so
/// the node's own profile counts too.
pub(super) fn axes(node: &Node, description: &Description) -> Result<Vec<u16>, Error> {
    let mut offsets: Vec<_> = axis_offsets(description).collect();
    if offsets.is_empty() {
        let profile = optional(node.upload_as::<u32>((0x1000, 0)))?.map(|word| word as u16);
        if profile == Some(402) {
            offsets.extend(every_axis());
        }
    }
    let mut present = Vec::new();
    for offset in offsets {
        match state(node, offset) {
            Err(error) if error.is_absent() => {}
            state => present.push(state.map(|_| offset)?),
        }
    }
    Ok(present)
}

/// The axes that must be disabled, by their offset, and the state of each. With `fully`, nothing
/// but Switch On Disabled will do.
pub(super) fn in_the_way(
    node: &Node,
    offsets: &[u16],
    fully: bool,
) -> Result<Vec<(u16, State)>, Error> {
    let mut axes = Vec::new();
    for &offset in offsets {
        let state = state(node, offset)?;
        let unsafe_to_write = state.is_powered() || state == State::Undefined;
        if unsafe_to_write || fully && state != State::SwitchOnDisabled {
            axes.push((offset, state));
        }
    }
    Ok(axes)
}

/// Disables the axes that are [in the way](in_the_way), and sets `disabled` before the first. One
/// in a fault is refused, and without `may_disable` any.
pub(super) fn make_way(
    node: &Node,
    enabled: Vec<(u16, State)>,
    may_disable: bool,
    disabled: &mut bool,
) -> Result<(), Error> {
    let mut states = enabled.iter().map(|&(_, state)| state);
    if let Some(state) = states.find(|state| !may_disable || state.is_fault()) {
        let node = node.id();
        return Err(Error::NotDisabled { node, state });
    }
    for (offset, _) in enabled {
        *disabled = true;
        disable(node, offset)?;
    }
    Ok(())
}

/// The state of an axis of `node` that must be disabled before its settings change, as for a
/// [restore](super::RestorePlan). With `fully`, nothing but Switch On Disabled will do.
///
/// # Errors
/// If the node does not answer.
pub fn must_disable(
    node: &Node,
    description: &Description,
    fully: bool,
) -> Result<Option<State>, Error> {
    let enabled = in_the_way(node, &axes(node, description)?, fully)?;
    Ok(enabled.first().map(|&(_, state)| state))
}

/// Sees to it that no axis [must be disabled](must_disable) any more, and tells whether one was.
/// It brakes before its torque goes, and its load may then move.
///
/// # Errors
/// If one must be and `may_disable` is false, or if it is in a fault or does not follow.
pub fn ensure_disabled(
    node: &Node,
    description: &Description,
    fully: bool,
    may_disable: bool,
) -> Result<bool, Error> {
    let enabled = in_the_way(node, &axes(node, description)?, fully)?;
    let mut disabled = false;
    make_way(node, enabled, may_disable, &mut disabled).map(|()| disabled)
}

/// Takes an axis to Switch On Disabled. It brakes first, since without voltage it would coast.
fn disable(node: &Node, offset: u16) -> Result<(), Error> {
    let network = node.network();
    let command = |word: Controlword, done: fn(State) -> bool| {
        node.download_as((0x6040 + offset, 0), word.to_raw())?;
        let (since, deadline) = (node.checkpoint(), network.now() + STOP_TIME);
        loop {
            match state(node, offset)? {
                state if done(state) => return Ok(()),
                state if state == State::Fault || network.now() >= deadline => {
                    return Err(Error::NotDisabled {
                        node: node.id(),
                        state,
                    });
                }
                _ => node.check_until(since, network.now() + POLL)?,
            }
        }
    };
    if state(node, offset)? == State::OperationEnabled {
        command(Controlword::COMMAND_SWITCH_ON, |state| !state.is_powered())?;
    }
    command(Controlword::COMMAND_DISABLE_VOLTAGE, |state| {
        state == State::SwitchOnDisabled
    })
}
