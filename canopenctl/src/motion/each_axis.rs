//! What `stop` and `reset-fault` share: their outcome for each axis, as text and as JSON.

use canopen_runtime::asynch::{Axis, Node};
use canopen_runtime::cia402::State;
use canopen_runtime::motion::MotionError;
use canopen_runtime::{NodeId, Untyped};
use serde::Serialize;

use super::machine_axis::{axis_plan, axis_settings};
use crate::{
    bus::Bus,
    drive_status::{AxisReader, AxisStatus},
    failure::{Failure, Outcome},
    json,
    nodes::label,
    output,
};

/// How it went for one axis, or for a node whose axes were not reached.
#[derive(Serialize)]
pub struct Row {
    node: u8,
    name: Option<String>,
    axis: Option<u8>,
    done: bool,
    pub error: Option<String>,
    drive_state: Option<String>,
    holding: Option<bool>,
    position: Option<f64>,
    unit: Option<&'static str>,
    /// The fault that the axis was found with.
    pub fault: Option<String>,
    /// Whether the machine runs without it.
    #[serde(skip)]
    pub is_excused: bool,
    /// What follows its name.
    #[serde(skip)]
    pub text: String,
    #[serde(skip)]
    has_siblings: bool,
}

#[derive(Serialize)]
struct Report {
    done: bool,
    axes: Vec<Row>,
}

impl Row {
    /// A node whose axes were not reached.
    pub fn unreached(bus: &Bus, id: NodeId, error: String) -> Self {
        Self {
            node: id.get(),
            name: bus.node_name(id).map(String::from),
            axis: None,
            done: false,
            error: Some(error),
            drive_state: None,
            holding: None,
            position: None,
            unit: None,
            fault: None,
            is_excused: false,
            text: String::new(),
            has_siblings: false,
        }
    }

    /// An axis after a command that may have failed, and its status then.
    pub async fn after(
        bus: &Bus,
        node: &Node<Untyped>,
        number: u8,
        error: Option<String>,
    ) -> (Self, AxisStatus) {
        let (machine, id) = (bus.machine.as_deref(), node.id());
        let read = async {
            let reader = AxisReader::new(node, number, axis_settings(machine, id, number)).await?;
            match reader {
                Some(mut reader) => reader.read().await,
                None => Ok(AxisStatus::default()),
            }
        };
        let (status, error) = match read.await {
            Ok(status) => (status, error),
            Err(unread) => (AxisStatus::default(), error.or(Some(unread.to_string()))),
        };
        let mut row = Self::unreached(bus, id, String::new());
        row.name = axis_plan(machine, id, number)
            .map(|plan| plan.name.into())
            .or(row.name);
        (row.axis, row.has_siblings) = (Some(number), node.info().axes.len() > 1);
        (row.done, row.error) = (error.is_none(), error);
        row.drive_state = status.state().map(|state| state.to_string());
        row.holding = status.state().map(State::is_powered);
        row.position = status.position.map(|it| it.value);
        row.unit = status.position.map(|it| it.unit);
        (row, status)
    }

    fn label(&self) -> String {
        let node = label(self.name.as_deref(), self.node);
        match self.axis.filter(|_| self.has_siblings) {
            Some(axis) => format!("{node}, axis {axis}"),
            None => node,
        }
    }
}

/// The axis with the scale and the limits that the machine states. This only reads.
pub async fn axis(bus: &Bus, node: &Node<Untyped>, number: u8) -> Result<Axis, MotionError> {
    let mut axis = node.axis_at(number).await?;
    axis.set_settings(axis_settings(bus.machine.as_deref(), node.id(), number))?;
    Ok(axis)
}

/// The numbers of a node's axes.
pub fn numbers(node: &Node<Untyped>) -> impl Iterator<Item = u8> + use<> {
    (0..=u8::MAX).take(node.info().axes.len())
}

/// Prints the rows, and fails with `advice` if one has failed. Without any there was no drive.
pub fn finish(mut axes: Vec<Row>, as_json: bool, advice: Option<&str>) -> Outcome {
    if axes.is_empty() {
        return Err(Failure::error(
            "found no CiA 402 drive\n`canopenctl status` shows the nodes",
        ));
    }
    axes.sort_by_key(|row| (row.node, row.axis));
    let done = axes.iter().all(|row| row.done || row.is_excused);
    let report = Report { done, axes };
    if as_json {
        json::print(&report)?;
    }
    for row in &report.axes {
        let own = format!("node {}: ", row.node);
        match row.error.as_ref().map(|text| text.trim_start_matches(&own)) {
            Some(error) if row.is_excused => {
                output::message(format!("note: {}: {error}", row.label()))
            }
            Some(error) => output::message(format!("error: {}: {error}", row.label())),
            None if as_json => {}
            None => output::line(format!("{}: {}", row.label(), row.text))?,
        }
    }
    if !done {
        advice.into_iter().for_each(output::message);
        return Err(Failure::Finding);
    }
    Ok(())
}
