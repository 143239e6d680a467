//! `canopenctl stop`.

use std::time::Duration;

use canopen_codegen::commissioning::settings::every_axis;
use canopen_commission::presence;
use canopen_runtime::asynch::{Axis, Node, join_all};
use canopen_runtime::cia402::{Controlword, Mode, Quirks, State, Statusword};
use canopen_runtime::motion::{Cause, MotionError};
use canopen_runtime::{Error, Network, NmtCommand, NmtState, NodeId, Untyped};

use super::advice::axis_cause;
use super::each_axis::{self, Row};
use crate::{
    bus::Bus,
    drive_status::{AxisStatus, DEVICE_TYPE, MODE_DISPLAY, answered, entry, read_word},
    failure::{Failure, Outcome},
    nodes::{Described, NOBODY, NodesArgs, about_one, has_axes},
    output,
};

/// Stops one drive, or all drives
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl stop --bus can0
  canopenctl stop --machine cell.yaml --node x --release

Each axis brakes on its ramp. A motor that has torque keeps it, and none is given any.
This is no emergency stop, and a program that still commands the drives overrules it.")]
pub struct Stop {
    #[command(flatten)]
    nodes: NodesArgs,
    /// Then take the torque away, after which a load may fall
    #[arg(long)]
    release: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// Bit 6 in vl: the ramp leads to the target, and not to 0.
const VL_USE_TARGET: Controlword = Controlword::from_raw(0x40);
/// The time between two looks at an axis that may be moving.
const LOOK: Duration = Duration::from_millis(100);
/// For how many looks an axis may seem to turn and yet stay in its place.
const MOST_LOOKS: usize = 10;
/// How long a halt alone is given to bring an axis to rest.
const HALT_TIME: Duration = Duration::from_secs(3);
/// The counts by which an axis at rest is taken to wander.
const JITTER: u64 = 20;

/// How far a node has come with its first word.
enum Told {
    Settled(Vec<Row>),
    /// It answers, and needs its description to go on.
    Unknown,
    Silent,
}

impl Stop {
    pub fn run(self) -> Outcome {
        let bus = self.nodes.bus.open()?;
        let named = self.nodes.named(&bus)?;
        let is_scan = named.is_none();
        let network = if is_scan {
            self.nodes.scanning(&bus)
        } else {
            bus.network.clone()
        };
        let mut ids = named.unwrap_or_else(|| NodeId::all().collect());
        ids.retain(|&id| self.nodes.may_be_drive(&bus, id));

        let mut rows = Vec::new();
        let silent = self.stop_all(&bus, &network, &ids, &mut rows)?;
        let nodes = network.as_async();
        let ask = async |&id: &NodeId| presence(&nodes.node(id)?).await;
        let presences = network.block_on(join_all(silent.iter().map(ask)));
        let (mut again, mut absent) = (Vec::new(), Vec::new());
        for (&id, presence) in silent.iter().zip(presences) {
            match presence {
                // A stopped node hears no SDO, and its motor may run on.
                Ok((_, Some(NmtState::Stopped))) => {
                    output::message(format!(
                        "note: node {id} was stopped, and is made pre-operational"
                    ));
                    network.node(id)?.nmt(NmtCommand::EnterPreOperational)?;
                    again.push(id);
                }
                Ok((false, None)) => absent.push(id),
                _ => again.push(id),
            }
        }
        if is_scan && absent.len() == ids.len() {
            return Err(Failure::error(NOBODY));
        }
        let deaf = self.stop_all(&bus, &bus.network, &again, &mut rows)?;
        for &id in deaf.iter().chain(absent.iter().filter(|_| !is_scan)) {
            let mut row = Row::unreached(&bus, id, "it does not answer".into());
            row.is_excused = absent.contains(&id) && !self.nodes.needs(&bus, id);
            rows.push(row);
        }
        each_axis::finish(
            rows,
            self.json,
            Some("an axis whose stop is not confirmed may still move"),
        )
    }

    /// Tells all nodes at once, so that none waits for another. Returns the silent ones.
    fn stop_all(
        &self,
        bus: &Bus,
        network: &Network,
        ids: &[NodeId],
        rows: &mut Vec<Row>,
    ) -> Outcome<Vec<NodeId>> {
        let first = async |&id: &NodeId| {
            let known = bus
                .known(id)
                .filter(|known| !self.nodes.has_device() && has_axes(known));
            match halt(&network.as_async().node(id)?, known.is_some()).await {
                Err(Error::NoReply { .. }) => return Ok(Told::Silent),
                halted => halted?,
            }
            let Some(known) = known else {
                return Ok(Told::Unknown);
            };
            let node = bus.network.as_async().node(id)?;
            let node = node.with_info(canopen_commission::device_info(&known));
            Ok::<_, Error>(Told::Settled(self.settle_all(bus, &node).await))
        };
        let (mut silent, mut drives) = (Vec::new(), Vec::new());
        for (&id, told) in ids
            .iter()
            .zip(network.block_on(join_all(ids.iter().map(first))))
        {
            match told {
                Ok(Told::Settled(settled)) => rows.extend(settled),
                Ok(Told::Silent) => silent.push(id),
                Ok(Told::Unknown) => match self.describe(bus, id) {
                    Ok(found) => match why_unstoppable(&found) {
                        Some(why) => rows.push(Row::unreached(bus, id, why)),
                        None => drives.push(found.node),
                    },
                    Err(error) => rows.push(Row::unreached(bus, id, about_one(error.into())?)),
                },
                Err(error) => rows.push(Row::unreached(bus, id, error.to_string())),
            }
        }
        let stops = drives
            .iter()
            .map(|node| self.settle_all(bus, node.as_async()));
        rows.extend(network.block_on(join_all(stops)).into_iter().flatten());
        Ok(silent)
    }

    /// A wrong or missing description is no reason to leave a drive running.
    fn describe(&self, bus: &Bus, id: NodeId) -> Result<Described, Error> {
        let mut own = None;
        match self.nodes.describe(bus, id) {
            // Its file leaves the profile out, which the node may still have.
            Ok(found)
                if found.why_no_axis().is_some() && found.description.profile != Some(402) =>
            {
                own = Some(found);
            }
            Ok(found) => return Ok(found),
            Err(failure) => drop(failure.report()),
        }
        let standard = Described::by_the_standards(&bus.network.node(id)?)?;
        if !has_axes(&standard.description) {
            return Ok(own.unwrap_or(standard));
        }
        output::message(format!("note: node {id} is stopped as CiA 402 has it"));
        Ok(standard)
    }

    async fn settle_all(&self, bus: &Bus, node: &Node<Untyped>) -> Vec<Row> {
        let mut errors = Vec::new();
        // Motors may share a controlword, so all stand before one loses its torque.
        for number in each_axis::numbers(node) {
            errors.push(match settle(bus, node, number).await {
                // The stop is confirmed all the same.
                Err(error) if was_quick_stopped(&error) => {
                    let (id, cause) = (node.id(), axis_cause(&error));
                    output::message(format!("warning: node {id}: {cause}"));
                    None
                }
                outcome => outcome.err(),
            });
        }
        let mut rows = Vec::new();
        for (number, mut error) in each_axis::numbers(node).zip(errors) {
            if self.release && error.is_none() {
                error = release(bus, node, number).await.err();
            }
            let (mut row, status) =
                Row::after(bus, node, number, error.as_ref().map(axis_cause)).await;
            row.fault = status.fault.map(|fault| fault.to_string());
            row.text = summary(&status);
            rows.push(row);
        }
        rows
    }
}

/// Why a node that may be moving has no axis to stop.
fn why_unstoppable(found: &Described) -> Option<String> {
    let is_enabled = || {
        let node = found.node.as_async();
        let status = found.node.network().block_on(read_word(node, 0x6041));
        matches!(status, Ok(Some(raw)) if Statusword::from_raw(raw).state() == State::OperationEnabled)
    };
    let has_no_profile = matches!(found.description.profile, None | Some(0));
    found.why_no_axis().or_else(|| {
        let why = "it names no profile in 1000h, but 6041h reads as that of an enabled drive\n\
                   if it is one, give its description with --node and --device";
        (has_no_profile && !found.is_own && is_enabled()).then(|| why.into())
    })
}

/// Sets the halt bit of each axis that is enabled, with the fewest transfers and no description.
/// It is a head start: whatever the node refuses is left to [`settle`].
async fn halt(node: &Node<Untyped>, is_drive: bool) -> Result<(), Error> {
    // Most ids of a scan are silent, and cost only this one timeout.
    let profile = match node.upload(DEVICE_TYPE).await {
        Err(Error::Sdo { .. }) => None,
        bytes => bytes?.first_chunk().copied().map(u16::from_le_bytes),
    };
    if !is_drive && profile != Some(402) {
        return Ok(());
    }
    let word = async |index| read_word(node, index).await;
    for offset in every_axis() {
        let Some(status) = word(0x6041 + offset).await? else {
            break;
        };
        if Statusword::from_raw(status).state() != State::OperationEnabled {
            continue;
        }
        let mode = match word(MODE_DISPLAY + offset).await? {
            None => word(0x6060 + offset).await?.filter(|&raw| raw as i8 != 0),
            shown => shown,
        };
        let mode = mode.map(|raw| Mode::from_raw(raw as i8));
        let control = word(0x6040 + offset).await?.map(Controlword::from_raw);
        if let Some(control) = control.filter(|word| word.contains(Controlword::COMMAND_ENABLE)) {
            let halted = match mode {
                // A halt takes the torque away, which may be what holds a load.
                Some(Mode::ProfileTorque | Mode::CyclicTorque) => continue,
                // A drive without a mode entry is an inverter, and many of those know no halt bit.
                Some(Mode::Velocity) | None => control.without(VL_USE_TARGET),
                _ => control,
            };
            let halted = (halted | Controlword::HALT).to_raw();
            answered(node, node.download_as((0x6040 + offset, 0), halted).await).await?;
            if mode == Some(Mode::ProfileVelocity) {
                // Some drives ignore the halt bit, and finding their description takes time.
                answered(node, node.download_as((0x60FF + offset, 0), 0_i32).await).await?;
            }
        }
    }
    Ok(())
}

/// Brings an axis to rest, and has its drive forget the command.
async fn settle(bus: &Bus, node: &Node<Untyped>, number: u8) -> Result<(), MotionError> {
    settle_axis(each_axis::axis(bus, node, number).await?, node, number).await
}

/// Stops the axis with this `number` as the command does: without giving or taking torque.
pub async fn stop_axis(axis: Axis, node: &Node<Untyped>, number: u8) -> Result<(), MotionError> {
    // Whatever makes this fail, the axis meets it too and reports it.
    halt(node, true).await.ok();
    settle_axis(axis, node, number).await
}

async fn settle_axis(mut axis: Axis, node: &Node<Untyped>, number: u8) -> Result<(), MotionError> {
    if let Some(patience) = risks_its_load(node, number).await {
        let end = node.network().now() + patience;
        loop {
            if !is_moving(&mut axis, node).await {
                return axis.status().await.map(drop);
            } else if node.network().now() >= end {
                break;
            }
        }
    }
    let outcome = come_to_rest(&mut axis, node).await;
    if outcome.is_ok() {
        axis.detach();
    }
    outcome
}

/// Ending a command may take a change of mode, in which some axes lose their torque. Such an axis
/// is left as it is if it stands within the time that is returned.
async fn risks_its_load(node: &Node<Untyped>, number: u8) -> Option<Duration> {
    let info = node.info().axes.get(usize::from(number))?;
    let raw = match node.upload(entry(info, MODE_DISPLAY)?.address).await {
        // The axis would take that for a lost drive, and send a quick stop.
        Err(Error::NoReply { .. }) => return Some(HALT_TIME),
        bytes => *bytes.ok()?.first()?,
    };
    match Mode::from_raw(raw as i8) {
        Mode::NoMode | Mode::ProfileTorque | Mode::CyclicTorque => Some(Duration::ZERO),
        _ => (info.quirks.contains(Quirks::MODE_CHANGE_WITHOUT_TORQUE)).then_some(HALT_TIME),
    }
}

async fn come_to_rest(axis: &mut Axis, node: &Node<Untyped>) -> Result<(), MotionError> {
    let mut calmed = axis.calm().await;
    let is_refused = |error: &MotionError| matches!(&error.cause, Cause::Network(error) if error.abort_code().is_some());
    if calmed.as_ref().is_err_and(is_refused) && axis.use_pdos().await.is_ok() {
        // It takes its commands only by PDO.
        calmed = axis.calm().await;
    }
    // It may be braking for a stop or a fault of its own, or have been told to.
    let end = node.network().now() + axis.settings().transition_timeout;
    loop {
        let status = axis.status().await?;
        match status.state() {
            State::FaultReactionActive if node.network().now() < end => {
                node.network().sleep(LOOK).await;
                continue;
            }
            State::QuickStopActive | State::FaultReactionActive => axis.quick_stop().await?,
            // A quick stop may take the torque away, so it is only for an axis that goes on.
            State::OperationEnabled if is_moving(axis, node).await => {
                axis.quick_stop().await?;
                return Err(axis.error(Cause::HaltIgnored(status)));
            }
            State::OperationEnabled => return calmed,
            _ => {}
        }
        // A load that was held may have lost its torque by our quick stop, which the user must hear.
        return calmed.err().filter(was_quick_stopped).map_or(Ok(()), Err);
    }
}

/// Whether the axis is at rest, but only after a quick stop.
fn was_quick_stopped(error: &MotionError) -> bool {
    matches!(error.cause, Cause::HaltIgnored(_))
}

/// Whether the velocity and the position, as far as the drive has them, both say so. Coarse counts
/// add up slowly, so an axis that may be turning is looked at again.
async fn is_moving(axis: &mut Axis, node: &Node<Untyped>) -> bool {
    let before = axis.position().await.ok();
    let tolerance = axis.settings().position_tolerance.map_or(JITTER, u64::from);
    for _ in 0..MOST_LOOKS {
        node.network().sleep(LOOK).await;
        let both = before.zip(axis.position().await.ok());
        let shift = both.map(|(a, b)| a.counts().abs_diff(b.counts()));
        let velocity = axis.velocity().await.ok();
        match (velocity.map(|actual| actual.drive_units() != 0), shift) {
            (Some(false), _) | (None, None | Some(0)) => return false,
            (_, Some(shift)) if shift <= tolerance => {}
            _ => return true,
        }
    }
    false
}

async fn release(bus: &Bus, node: &Node<Untyped>, number: u8) -> Result<(), MotionError> {
    let mut axis = each_axis::axis(bus, node, number).await?;
    if axis.status().await?.state().is_powered() {
        // An axis that is taken over lets its drive close the brake before the torque goes.
        axis.calm().await.ok();
        axis.disable().await?;
    }
    Ok(())
}

fn summary(status: &AxisStatus) -> String {
    let is_holding = status.state().is_some_and(State::is_powered);
    let turning = status
        .velocity
        .filter(|velocity| velocity.raw != 0 && !is_holding);
    let motion = turning.map_or("stands".into(), |velocity| {
        format!("coasts with {velocity}")
    });
    let place = status.position.map(|at| format!(" at {at}"));
    let torque = if is_holding { "holding" } else { "motor off" };
    let fault = status.fault.map(|fault| format!("; fault: {fault}"));
    format!(
        "{motion}{}, {torque}{}",
        place.unwrap_or_default(),
        fault.unwrap_or_default()
    )
}
