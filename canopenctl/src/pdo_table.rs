//! The PDO table and the bus load of a machine, as text and as JSON.

use std::fmt;

use canopen_codegen::machine::{Machine, MachinePdo};
use canopen_codegen::model::{Address, Description, LayoutField};
use canopen_commission::entry_name;
use serde::Serialize;

use crate::{json, table::Table};

/// A mapped entry by its name, or else by its address.
pub fn field_name(
    description: Option<&Description>,
    address: Address,
    bits: u8,
    is_padding: bool,
) -> String {
    match description.and_then(|it| Some((it, it.entry(address)?))) {
        _ if is_padding => format!("{bits} bits of padding"),
        Some((description, entry)) => entry_name(description, entry),
        None => address.to_string(),
    }
}

/// Prints as the table and a line on the load.
pub struct PdoTable<'a>(pub &'a Machine);

impl PdoTable<'_> {
    /// The names of the entries, each with the signals that are in it.
    fn contents(&self, pdo: &MachinePdo) -> String {
        let node = self.0.nodes().find(|node| node.name() == pdo.node);
        let name = |field: &LayoutField| {
            let description = node.map(|node| node.description());
            field_name(description, field.address, field.bits, field.is_padding())
        };
        let mut text = pdo.fields.iter().map(name).collect::<Vec<_>>().join(", ");
        if !pdo.signals.is_empty() {
            text += &format!(" ({})", pdo.signals.join(", "));
        }
        text + if pdo.kept { " [kept]" } else { "" }
    }
}

impl fmt::Display for PdoTable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let machine = self.0;
        let mut table = Table::new(["Node", "PDO", "COB-ID", "Type", "Bytes", "Load", "Carries"]);
        for pdo in machine.pdos() {
            table.row([
                pdo.node.clone(),
                format!(
                    "{} {}",
                    json::direction(pdo.direction).to_uppercase(),
                    pdo.number
                ),
                pdo.can_id.map_or("?".into(), |id| format!("{id:03X}h")),
                pdo.transmission.map_or("?".into(), |raw| raw.to_string()),
                bytes(pdo).to_string(),
                if pdo.load > 0.0 {
                    percent(pdo.load)
                } else {
                    "-".into()
                },
                self.contents(pdo),
            ]);
        }
        if !machine.pdos().is_empty() {
            writeln!(f, "{table}")?;
        }
        let (load, kbit) = (machine.bus_load(), machine.bit_rate() / 1000);
        write!(
            f,
            "Bus load: {} of {kbit} kbit/s with worst-case stuffing",
            percent(load.total)
        )?;
        match machine.plan().cycle {
            Some(cycle) => write!(
                f,
                "; the busiest cycle of {cycle:?} is {} full",
                percent(load.busiest_cycle)
            ),
            None => Ok(()),
        }
    }
}

fn percent(share: f64) -> String {
    format!("{:.1} %", share * 100.0)
}

fn bytes(pdo: &MachinePdo) -> usize {
    let bits: usize = pdo.fields.iter().map(|field| usize::from(field.bits)).sum();
    bits.div_ceil(8)
}

#[derive(Serialize)]
pub struct Report {
    name: String,
    bit_rate: u32,
    cycle_us: Option<u128>,
    bus_load: f64,
    busiest_cycle: f64,
    pdos: Vec<Pdo>,
}

#[derive(Serialize)]
struct Pdo {
    node: String,
    direction: &'static str,
    number: u16,
    cob_id: Option<u16>,
    transmission: Option<u8>,
    kept: bool,
    bytes: usize,
    fields: Vec<json::Field>,
    signals: Vec<String>,
    max_age_us: Option<u128>,
    load: f64,
}

impl From<&Machine> for Report {
    fn from(machine: &Machine) -> Self {
        let pdos = machine.pdos().iter().map(|pdo| Pdo {
            node: pdo.node.clone(),
            direction: json::direction(pdo.direction),
            number: pdo.number,
            cob_id: pdo.can_id,
            transmission: pdo.transmission,
            kept: pdo.kept,
            bytes: bytes(pdo),
            fields: pdo.fields.iter().map(|&field| field.into()).collect(),
            signals: pdo.signals.clone(),
            max_age_us: pdo.max_age.map(|age| age.as_micros()),
            load: pdo.load,
        });
        Self {
            name: machine.name().into(),
            bit_rate: machine.bit_rate() / 1000,
            cycle_us: machine.plan().cycle.map(|cycle| cycle.as_micros()),
            bus_load: machine.bus_load().total,
            busiest_cycle: machine.bus_load().busiest_cycle,
            pdos: pdos.collect(),
        }
    }
}
