//! Setting and showing the entries and signals of simulated nodes.

use canopen_codegen::model::Value;
use canopen_commission::{Words, find_entry};
use canopen_core::machine::{NodePlan, Signal};
use canopen_core::parse::{Dialect, integer};
use canopen_sim::{SimNode, Simulator};

use crate::{
    failure::{Failure, Outcome},
    object::title,
};

pub fn set_entry(node: &SimNode, object: &str, text: &str) -> Outcome<String> {
    let description = node.description();
    let entry = find_entry(&description, object)?;
    let (title, words) = (
        title(&description, entry),
        Words::with_standard(&description, entry),
    );
    let misfit = |why: String| Failure::error(format!("{title}: {why}"));
    let value = words.parse_unlimited(text);
    let value = value.map_err(|error| misfit(error.to_string()))?;
    match value.as_integer().map(i64::try_from) {
        Some(Ok(number)) => node.set_input(entry.address, number)?,
        _ => {
            let bytes = value.encode(entry.data_type);
            let bytes = bytes.ok_or_else(|| misfit(format!("it cannot be {text}")))?;
            node.set_bytes(entry.address, &bytes)?;
        }
    }
    Ok(format!("{title} = {}", words.show(&value)))
}

pub fn get_entry(node: &SimNode, object: &str) -> Outcome<String> {
    let description = node.description();
    let entry = find_entry(&description, object)?;
    let bytes = node.get_bytes(entry.address)?;
    let value = Value::decode(&bytes, entry.data_type).unwrap_or(Value::Bytes(bytes));
    let shown = Words::with_standard(&description, entry).show(&value);
    Ok(format!("{} = {shown}", title(&description, entry)))
}

/// The signals of a twin, whose nodes are in the order of `plans`.
pub struct Signals<'a> {
    pub sim: &'a Simulator,
    pub plans: &'static [NodePlan],
}

impl Signals<'_> {
    pub fn set(&self, name: &str, text: &str) -> Outcome<String> {
        self.need_machine("set NODE ENTRY VALUE")?;
        // A whole entry takes all that its type and its unit allow.
        if let Some((node, signal)) = self.find(name, |plan| plan.inputs.iter())
            && signal.whole
        {
            return set_entry(&node, &signal.address.to_string(), text);
        }
        let number = match text.to_ascii_lowercase().as_str() {
            "on" | "true" => Some(1),
            "off" | "false" => Some(0),
            _ => integer::<i64>(text, Dialect::CommandLine),
        };
        let wrong = || Failure::error(format!("`{text}` is not on, off or a whole number"));
        let number = number.ok_or_else(wrong)?;
        self.sim.set_input(name, number)?;
        Ok(format!("{name} = {number}"))
    }

    pub fn get(&self, name: &str) -> Outcome<String> {
        self.need_machine("get NODE ENTRY")?;
        let error = match self.sim.output(name) {
            Ok(number) => return Ok(format!("{name} = {number}")),
            Err(error) => error,
        };
        // An output that is no whole number, or an input, shows as the entry that holds it.
        let outputs = |plan: &'static NodePlan| plan.outputs.iter().map(|output| &output.signal);
        let found = self.find(name, |plan| plan.inputs.iter().chain(outputs(plan)));
        let (node, signal) = found.ok_or(error)?;
        get_entry(&node, &signal.address.to_string())
    }

    /// The full name of the node's signal `name`, if it has one.
    pub fn of_node(&self, node: &str, name: &str) -> Option<String> {
        let is_meant = |plan: &&NodePlan| plan.name == node || node.parse() == Ok(plan.id);
        let plan = self.plans.iter().find(is_meant)?;
        let outputs = plan.outputs.iter().map(|output| &output.signal);
        let mut signals = plan.inputs.iter().chain(outputs);
        (signals.any(|signal| signal.name == name)).then(|| format!("{}.{name}", plan.name))
    }

    fn need_machine(&self, other_form: &str) -> Outcome {
        match self.plans {
            [] => Err(Failure::error(format!(
                "only a machine file has signals; write `{other_form}`"
            ))),
            _ => Ok(()),
        }
    }

    /// The only signal that is called `name`, with or without its node's name.
    fn find<S: Iterator<Item = &'static Signal>>(
        &self,
        name: &str,
        signals: impl Fn(&'static NodePlan) -> S,
    ) -> Option<(SimNode, &'static Signal)> {
        let nodes = self.sim.nodes().into_iter().zip(self.plans);
        let mut found = nodes.flat_map(|(node, plan)| {
            let own = name.strip_prefix(&format!("{}.", plan.name));
            let named = signals(plan).filter(move |signal| signal.name == own.unwrap_or(name));
            named.map(move |signal| (node.clone(), signal))
        });
        found.next().filter(|_| found.next().is_none())
    }
}
