//! The status of the nodes, as text and as JSON.

use std::fmt;

use canopen_codegen::printable;
use canopen_runtime::cia402::Mode;
use serde::Serialize;

use crate::{
    drive_status::{AxisStatus, Errors, amount, error_kinds},
    nodes::label,
    table::Table,
};

/// What a node does not tell.
const UNKNOWN: &str = "?";

#[derive(Serialize)]
pub struct Report {
    pub complete: bool,
    pub nodes: Vec<NodeReport>,
}

#[derive(Default, Serialize)]
pub struct NodeReport {
    pub node: u8,
    pub name: Option<String>,
    pub optional: bool,
    pub present: bool,
    pub state: Option<String>,
    pub device: Option<String>,
    pub error: Option<String>,
    pub axes: Vec<AxisReport>,
    pub error_register: Option<u8>,
    pub error_history: Option<Vec<Record>>,
}

#[derive(Serialize)]
pub struct AxisReport {
    axis: u8,
    name: Option<&'static str>,
    drive_state: Option<String>,
    statusword: Option<u16>,
    mode: Option<i8>,
    mode_name: Option<String>,
    position: Option<f64>,
    position_unit: Option<&'static str>,
    position_raw: Option<i64>,
    velocity: Option<f64>,
    velocity_unit: Option<&'static str>,
    velocity_raw: Option<i64>,
    homed: Option<bool>,
    fault: Option<String>,
    fault_code: Option<u16>,
}

#[derive(Serialize)]
pub struct Record {
    raw: u32,
    code: Option<u16>,
    text: String,
}

impl AxisReport {
    pub fn new(axis: u8, name: Option<&'static str>, status: &AxisStatus) -> Self {
        let (position, velocity) = (status.position, status.velocity);
        Self {
            axis,
            name,
            drive_state: status.state().map(|state| state.to_string()),
            statusword: status.statusword.map(|word| word.to_raw()),
            mode: status.mode.map(Mode::to_raw),
            mode_name: status.mode.map(|mode| mode.to_string()),
            position: position.map(|it| it.value),
            position_unit: position.map(|it| it.unit),
            position_raw: position.map(|it| it.raw),
            velocity: velocity.map(|it| it.value),
            velocity_unit: velocity.map(|it| it.unit),
            velocity_raw: velocity.map(|it| it.raw),
            homed: status.homed,
            fault: status.fault.map(|fault| fault.to_string()),
            fault_code: status.fault.and_then(|fault| fault.code()),
        }
    }

    fn cells(&self) -> [String; 5] {
        let measure = |value: Option<f64>, unit: Option<&str>| {
            Some(format!("{} {}", amount(value?, unit?), unit?))
        };
        let cells = [
            self.drive_state.clone(),
            self.mode_name.clone(),
            measure(self.position, self.position_unit),
            measure(self.velocity, self.velocity_unit),
            self.homed
                .map(|homed| if homed { "yes" } else { "no" }.into()),
        ];
        cells.map(|cell| cell.unwrap_or(UNKNOWN.into()))
    }
}

impl NodeReport {
    pub fn set_errors(&mut self, errors: &Errors) {
        self.error_register = errors.register;
        self.error_history = errors.history.as_ref().map(|history| {
            let records = history.iter().map(|record| Record {
                raw: record.raw(),
                code: record.code(),
                text: record.to_string(),
            });
            records.collect()
        });
    }

    /// What goes under the table, a line each.
    fn remarks(&self) -> Vec<String> {
        let lines = self.error.iter().flat_map(|error| error.lines());
        let mut remarks: Vec<_> = lines.map(String::from).collect();
        for axis in &self.axes {
            remarks.extend(axis.fault.iter().map(|fault| match self.axes.len() {
                1 => format!("fault: {fault}"),
                _ => format!("fault of axis {}: {fault}", axis.axis),
            }));
        }
        if let Some(register @ 1..) = self.error_register {
            let kinds = error_kinds(register).join(", ");
            remarks.push(format!("error register: {register:02X}h ({kinds})"));
        }
        if let Some(history @ [_, ..]) = self.error_history.as_deref() {
            remarks.push("error history, newest first:".into());
            for alike in history.chunk_by(|a, b| a.raw == b.raw) {
                remarks.push(match alike.len() {
                    1 => format!("  {}", alike[0].text),
                    count => format!("  {count} times {}", alike[0].text),
                });
            }
        }
        remarks
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = Table::new([
            "NODE", "NMT", "DRIVE", "MODE", "POSITION", "VELOCITY", "HOMED",
        ]);
        for node in &self.nodes {
            let nmt = match &node.state {
                Some(state) => state,
                None if node.present => UNKNOWN,
                None => "absent",
            };
            let mut row = |name: String, [drive, mode, position, velocity, homed]: [String; 5]| {
                let first = format!("{} {name}", node.node).trim_end().into();
                table.row([first, nmt.into(), drive, mode, position, velocity, homed]);
            };
            let name = node.name.clone().unwrap_or_default();
            if node.axes.is_empty() {
                row(name.clone(), Default::default());
            }
            for axis in &node.axes {
                let own = axis.name.map(String::from);
                let name = match node.axes.len() {
                    1 => name.clone(),
                    _ => own.unwrap_or(format!("axis {}", axis.axis)),
                };
                row(name, axis.cells());
            }
        }
        write!(f, "{table}")?;
        for node in &self.nodes {
            let remarks = node.remarks();
            if !remarks.is_empty() {
                let optional = if node.optional { ", optional" } else { "" };
                writeln!(f, "\n{}{optional}", label(node.name.as_deref(), node.node))?;
            }
            for remark in remarks {
                writeln!(f, "  {}", printable(&remark))?;
            }
        }
        Ok(())
    }
}
