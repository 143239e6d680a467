//! Carrying out commands on a running simulator.

use std::collections::{BTreeMap, BTreeSet};
use std::thread;

use canopen_core::machine::NodePlan;
use canopen_core::parse::{Dialect, integer};
use canopen_sim::{SimAxis, SimNode, Simulator};

use super::command::{Command, FORMS, Place, Switch};
use super::input;
use super::values::{Signals, get_entry, set_entry};
use crate::{
    failure::{Failure, Outcome},
    output,
    table::Table,
};

/// Where the limit switches are when they are out of the way.
const AWAY: (i64, i64) = (i64::MIN, i64::MAX);

/// How far a home switch that is put where the load is reaches to each side, in counts.
const HOME_REACH: i64 = 1000;

/// A simulator, and what has been done to it. Nodes are kept by their place, since ids can change.
pub struct Console {
    sim: Simulator,
    nodes: Vec<SimNode>,
    /// Those of the first nodes, in a twin.
    plans: &'static [NodePlan],
    without_power: BTreeSet<usize>,
    unplugged: BTreeSet<usize>,
    /// By node and axis.
    limits: BTreeMap<(usize, usize), (i64, i64)>,
}

impl Console {
    pub fn new(sim: Simulator, plans: &'static [NodePlan]) -> Self {
        Self {
            nodes: sim.nodes(),
            sim,
            plans,
            without_power: BTreeSet::new(),
            unplugged: BTreeSet::new(),
            limits: BTreeMap::new(),
        }
    }

    /// Follows standard input until it ends, and tells whether that was by `quit`.
    pub fn run(mut self) -> bool {
        for line in input::lines() {
            let mut quits = false;
            let done = line.and_then(|line| match Command::parse(&line)? {
                Some(command) => {
                    quits = matches!(command, Command::Quit);
                    output::line(self.obey(command)?)
                }
                None => Ok(()),
            });
            if let Err(failure) = done {
                failure.report();
            }
            if quits {
                return true;
            }
        }
        false
    }

    /// Carries `command` out, and gives the answer.
    fn obey(&mut self, command: Command<'_>) -> Outcome<String> {
        let (sim, plans) = (&self.sim, self.plans);
        let signals = Signals { sim, plans };
        match command {
            Command::Nodes => Ok(self.list()),
            Command::SetSignal(name, value) => signals.set(name, value),
            Command::GetSignal(name) => signals.get(name),
            Command::SetEntry(name, entry, value) => match signals.of_node(name, entry) {
                Some(signal) => signals.set(&signal, value),
                None => set_entry(self.node(name)?.1, entry, value),
            },
            Command::GetEntry(name, entry) => match signals.of_node(name, entry) {
                Some(signal) => signals.get(&signal),
                None => get_entry(self.node(name)?.1, entry),
            },
            Command::Switch(name, switch) => self.switch(name, switch),
            Command::Fault(name, code) => self.fault(name, code),
            Command::Clear(name) => self.clear(name),
            Command::Power(name, on) => self.power(name, on),
            Command::Cable(name, plugged) => self.cable(name, plugged),
            Command::Wait(time) => {
                thread::sleep(time);
                Ok(format!("waited {} s", time.as_secs_f64()))
            }
            Command::Help => Ok(help()),
            Command::Quit => Ok("the simulator ends".into()),
        }
    }

    fn node(&self, name: &str) -> Outcome<(usize, &SimNode)> {
        let id = integer::<u8>(name, Dialect::CommandLine);
        let is_it = |&(place, node): &(usize, &SimNode)| {
            id == Some(node.id()) || self.plans.get(place).is_some_and(|plan| plan.name == name)
        };
        let mut found = self.nodes.iter().enumerate().filter(is_it);
        match (found.next(), found.next()) {
            (Some(only), None) => Ok(only),
            (Some(_), _) => Err(Failure::error(format!("several nodes have the id {name}"))),
            _ => {
                let all: Vec<_> = (0..self.nodes.len()).map(|at| self.title(at)).collect();
                let all = all.join(", ");
                Err(Failure::error(format!("`{name}` is none of {all}")))
            }
        }
    }

    /// A node's place and the axes meant: all of a node, or one by its name or as `1.axis2`.
    fn axes(&self, name: &str) -> Outcome<(usize, Vec<(usize, SimAxis)>)> {
        let named = self.plans.iter().enumerate().find_map(|(place, plan)| {
            let axis = plan.axes.iter().find(|axis| axis.name == name)?;
            Some((place, Some(usize::from(axis.number))))
        });
        let (place, only) = match (named, name.split_once(".axis")) {
            (Some(named), _) => named,
            (None, Some((node, number))) => {
                let number = number.parse().unwrap_or(0_usize);
                (self.node(node)?.0, Some(number.wrapping_sub(1)))
            }
            (None, None) => (self.node(name)?.0, None),
        };
        let mut axes: Vec<_> = self.nodes[place].axes().into_iter().enumerate().collect();
        axes.retain(|(number, _)| only.is_none_or(|only| only == *number));
        if axes.is_empty() && only.is_some() {
            return Err(Failure::error(format!("there is no axis `{name}`")));
        }
        Ok((place, axes))
    }

    fn title(&self, place: usize) -> String {
        let id = self.nodes[place].id();
        let named = |plan: &NodePlan| format!("{} (node {id})", plan.name);
        (self.plans.get(place)).map_or(format!("node {id}"), named)
    }

    fn switch(&mut self, name: &str, switch: Switch) -> Outcome<String> {
        let (place, axes) = self.axes(name)?;
        let title = self.title(place);
        let [(number, axis)] = axes.as_slice() else {
            return Err(Failure::error(match axes.len() {
                0 => format!("{title} is no drive"),
                count => format!("{title} has {count} axes; name one, such as {name}.axis1"),
            }));
        };
        let here = axis.position();
        let (mut low, mut high) = *self.limits.get(&(place, *number)).unwrap_or(&AWAY);
        let (which, end, to, pressed, away) = match switch {
            Switch::Negative(to) => ("negative", &mut low, to, here.saturating_add(1), AWAY.0),
            Switch::Positive(to) => ("positive", &mut high, to, here.saturating_sub(1), AWAY.1),
            Switch::Home(to) => {
                let active = match to {
                    Place::Here => {
                        here.saturating_sub(HOME_REACH)..=here.saturating_add(HOME_REACH)
                    }
                    Place::At(active) => active,
                    Place::Away => {
                        axis.remove_home_switch();
                        return Ok(format!("{title}: the home switch is off"));
                    }
                };
                let (from, to) = (*active.start(), *active.end());
                axis.set_home_switch(active);
                return Ok(format!(
                    "{title}: the home switch is on from {from} to {to}, and the load is at {here}"
                ));
            }
        };
        let beyond = |at| (at, format!("on beyond {at}, and the load is at {here}"));
        let state;
        (*end, state) = match to {
            Place::Here => beyond(pressed),
            Place::At(at) => beyond(at),
            Place::Away => (away, "off".into()),
        };
        if low > high {
            return Err(Failure::error(
                "the two limit switches would overlap; move the other one first",
            ));
        }
        axis.set_limit_switches(low..=high);
        self.limits.insert((place, *number), (low, high));
        Ok(format!("{title}: the {which} limit switch is {state}"))
    }

    fn fault(&self, name: &str, code: u16) -> Outcome<String> {
        let (place, axes) = self.axes(name)?;
        let title = self.title(place);
        if self.without_power.contains(&place) {
            return Err(Failure::error(format!("{title} has no power")));
        }
        if axes.is_empty() {
            self.nodes[place].raise_emergency(code, [0; 5]);
        }
        axes.iter().for_each(|(_, axis)| axis.raise_fault(code));
        Ok(format!(
            "{title} has the fault {code:04X}h, until `clear {name}`"
        ))
    }

    fn clear(&self, name: &str) -> Outcome<String> {
        let (place, axes) = self.axes(name)?;
        let title = self.title(place);
        if axes.is_empty() {
            self.nodes[place].clear_emergency();
            return Ok(format!("{title}: the fault is gone"));
        }
        axes.iter().for_each(|(_, axis)| axis.clear_fault());
        Ok(format!(
            "{title}: the cause is gone, so a fault reset now works"
        ))
    }

    fn power(&mut self, name: &str, on: bool) -> Outcome<String> {
        let place = self.node(name)?.0;
        if !on {
            self.without_power.insert(place);
            self.nodes[place].power_off();
        } else if self.without_power.remove(&place) {
            self.nodes[place].reboot();
        }
        let power = if on { "power" } else { "no power" };
        Ok(format!("{} has {power}", self.title(place)))
    }

    fn cable(&mut self, name: &str, plugged: bool) -> Outcome<String> {
        let place = self.node(name)?.0;
        self.nodes[place].set_silent(!plugged);
        match plugged {
            true => self.unplugged.remove(&place),
            false => self.unplugged.insert(place),
        };
        let side = if plugged { "on" } else { "off" };
        Ok(format!("{} is {side} the bus", self.title(place)))
    }

    fn list(&self) -> String {
        let mut table = Table::new(["NODE", "DEVICE", "STATE", "AXES AND SIGNALS"]);
        for (place, node) in self.nodes.iter().enumerate() {
            let state = match () {
                () if self.without_power.contains(&place) => "no power".into(),
                () if self.unplugged.contains(&place) => "unplugged".into(),
                () => node.nmt_state().to_string(),
            };
            let axes = node.axes().into_iter();
            let mut parts: Vec<_> = axes
                .map(|axis| format!("{} at {}", axis.state(), axis.position()))
                .collect();
            if let Some(plan) = self.plans.get(place) {
                parts.extend(plan.inputs.iter().map(|it| format!("{} (in)", it.name)));
                let outputs = plan.outputs.iter();
                parts.extend(outputs.map(|it| format!("{} (out)", it.signal.name)));
            }
            let device = node.description().name.clone();
            table.row([self.title(place), device, state, parts.join(", ")]);
        }
        table.to_string()
    }
}

fn help() -> String {
    let lines = FORMS.map(|(form, effect)| match form.len() {
        ..24 => format!("{form:24}{effect}\n"),
        _ => format!("{form}\n{:24}{effect}\n", ""),
    });
    lines.concat()
        + "\nA NODE is a node id, or a name in the machine file. So is an AXIS; the second of\n\
           a drive is also NODE.axis2. Quotes keep words together, and # begins a comment."
}
