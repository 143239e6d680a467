//! `canopenctl preset`.

use std::path::PathBuf;

use canopen_codegen::commissioning::settings::axis_offsets;
use canopen_codegen::model::{Description, Effect, Entry, Preset, Role, Value, Writable};
use canopen_commission::{Words, entry_name, read_value, write_value};
use canopen_runtime::Node;
use serde::Serialize;

use crate::{
    arguments::fold,
    bus::{BusArgs, NodeArgs, NodeChoice},
    device::{self, Choice},
    disabled::Disabled,
    failure::{Failure, Outcome},
    interrupt,
    json::{self, JsonValue},
    node,
    object::title,
    output::{self, counted},
    read::as_typed,
    table::Table,
};

/// Lists a device's presets, or writes one to a node
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl preset --device zimmer-acs40
  canopenctl preset --bus can0 --node 40 --device zimmer-acs40 horizontal_5kg --dry-run
  canopenctl preset --machine cell.yaml --node x notch_filters_off --store

A preset is a named set of values in a YAML description, such as the tuning for a payload.
An enabled drive is refused. Without --store the values are lost at power-off.")]
pub struct Presets {
    #[command(flatten)]
    bus: BusArgs,
    #[arg(long, value_name = "N", help = node::HELP, required_unless_present = "device")]
    node: Option<NodeChoice>,
    #[arg(long, help = format!("{} [default: the machine's, or found from the node]", device::HELP))]
    device: Option<PathBuf>,
    #[command(flatten)]
    choice: Choice,
    /// Go on if the node reports another identity than is expected
    #[arg(long)]
    ignore_identity: bool,
    /// The preset to apply [default: list them]
    #[arg(requires = "node")]
    name: Option<String>,
    /// Show what would be written, and write nothing
    #[arg(long, short = 'n', requires = "name")]
    dry_run: bool,
    /// Have the node keep its settings, once the values read back
    #[arg(long, requires = "name")]
    store: bool,
    /// Stop and disable an enabled drive first; its load may then move
    #[arg(long, requires = "name")]
    disable: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// One write of a preset.
struct Step<'a> {
    entry: &'a Entry,
    /// `None` if the entry cannot be read.
    old: Option<Value>,
    new: Value,
    status: &'static str,
}

#[derive(Serialize)]
struct Report<'a> {
    node: u8,
    preset: &'a str,
    dry_run: bool,
    complete: bool,
    stored: bool,
    writes: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    index: u16,
    sub: u8,
    name: String,
    old: Option<JsonValue>,
    new: JsonValue,
    status: &'static str,
}

impl Presets {
    pub fn run(self) -> Outcome {
        let args = self.node.clone().map(|node| NodeArgs {
            bus: self.bus.clone(),
            node,
            device: self.device.clone(),
            choice: self.choice.clone(),
            ignore_identity: self.ignore_identity,
        });
        match (&self.name, args, &self.device) {
            (Some(name), Some(args), _) => self.apply(&args, name),
            (_, _, Some(device)) => list(&self.choice.load(device)?.description, self.json),
            (_, Some(args), _) => list(&args.find(&args.bus.open()?)?.described()?.1, self.json),
            _ => Err(Failure::usage("give --node or --device")),
        }
    }

    fn apply(&self, args: &NodeArgs, name: &str) -> Outcome {
        let (node, description) = args.connect(&args.bus.open()?)?;
        let preset = find(&description, name)?;
        let mut steps = plan(&node, &description, preset)?;
        let fully = (steps.iter()).any(|step| step.entry.writable == Writable::SwitchOnDisabled);
        let disabled = Disabled {
            node: &node,
            description: &description,
            fully,
        };
        let mut outcome = Ok(());
        if self.dry_run {
            disabled.note_if_not()?;
        } else {
            disabled.ensure(self.disable)?;
            outcome = write(&disabled, &mut steps);
        }
        let complete = !self.dry_run && outcome.is_ok();
        if complete && self.store {
            outcome = node.store().map_err(Failure::from);
        }
        let report = Report {
            node: node.id().get(),
            preset: &preset.name,
            dry_run: self.dry_run,
            complete,
            stored: complete && self.store && outcome.is_ok(),
            writes: steps.iter().map(|step| step.row(&description)).collect(),
        };
        match self.json {
            true => json::print(&report)?,
            false => report.print(&description, &steps)?,
        }
        outcome
    }
}

fn list(description: &Description, as_json: bool) -> Outcome {
    let presets = description.presets.iter();
    if as_json {
        let presets =
            presets.map(|it| serde_json::json!({"name": it.name, "description": it.description}));
        let presets: Vec<_> = presets.collect();
        return json::print(&serde_json::json!({"device": description.name, "presets": presets}));
    }
    if description.presets.is_empty() {
        return output::line(none_in(description));
    }
    let mut table = Table::new(["PRESET", "USE"]);
    presets.for_each(|it| table.row([it.name.clone(), it.description.clone().unwrap_or_default()]));
    output::line(table)
}

fn none_in(description: &Description) -> String {
    let name = &description.name;
    format!("{name} has no presets; a YAML description states them under `presets`")
}

/// The preset with this name. As in a machine file, case and punctuation need not match.
fn find<'a>(description: &'a Description, name: &str) -> Outcome<&'a Preset> {
    let presets = description.presets.iter();
    let exact = presets.clone().find(|it| it.name == name);
    let mut alike = presets.clone().filter(|it| fold(&it.name) == fold(name));
    let only = alike.next().filter(|_| alike.next().is_none());
    exact.or(only).ok_or_else(|| {
        let names: Vec<_> = presets.map(|it| it.name.as_str()).collect();
        Failure::error(match names.is_empty() {
            true => none_in(description),
            false => format!(
                "{} has no preset `{name}`\nits presets are {}",
                description.name,
                names.join(", ")
            ),
        })
    })
}

/// The writes, found out by reading only.
fn plan<'a>(node: &Node, description: &'a Description, preset: &Preset) -> Outcome<Vec<Step<'a>>> {
    let mut steps = Vec::new();
    for write in &preset.values {
        let (at, new) = (write.address, write.value.resolve(node.id().get()));
        let refusal = |why| Failure::error(format!("the preset writes {at}, {why}"));
        let entry = description.entry(at);
        let entry = entry.ok_or_else(|| refusal("which the device lacks"))?;
        if axis_offsets(description).any(|offset| at.index == 0x6040 + offset) {
            return Err(refusal("a controlword, which could start the motor"));
        }
        let is_readable = entry.access.is_readable() && !entry.refuse_scan;
        steps.push(Step {
            entry,
            old: is_readable.then(|| read_value(node, entry)).transpose()?,
            new,
            status: "planned",
        });
    }
    Ok(steps)
}

/// Makes the writes in the preset's order, and reads them back.
fn write(disabled: &Disabled<'_>, steps: &mut [Step<'_>]) -> Outcome {
    let (node, description) = (disabled.node, disabled.description);
    steps.iter_mut().for_each(|it| it.status = "not_written");
    let (since, interrupt) = (node.checkpoint(), interrupt::catch()?);
    for step in steps.iter_mut() {
        if interrupt.happened() {
            return Err(Failure::error("interrupted"));
        }
        disabled.check_still()?;
        node.check(since)?;
        let written = write_value(node, step.entry, &step.new);
        step.status = match &written {
            Ok(()) => "written",
            Err(error) if error.abort_code().is_some() => "not_written",
            Err(_) => "unconfirmed",
        };
        written?;
    }
    let is_kept = |step: &&Step<'_>| step.old.is_some() && step.entry.role != Some(Role::Command);
    for Step { entry, new, .. } in steps.iter().filter(is_kept) {
        let held = read_value(node, entry)?;
        if held.encode(entry.data_type) != new.encode(entry.data_type) {
            let words = Words::new(description, entry);
            return Err(Failure::error(format!(
                "{} holds {}, not {}",
                title(description, entry),
                words.show(&held),
                words.show(new)
            )));
        }
    }
    disabled.check_still()?;
    Ok(node.check(since)?)
}

impl Step<'_> {
    fn row(&self, description: &Description) -> Row {
        let typed = |value: &Value| JsonValue(as_typed(value.clone(), self.entry.data_type));
        Row {
            index: self.entry.address.index,
            sub: self.entry.address.sub,
            name: entry_name(description, self.entry),
            old: self.old.as_ref().map(typed),
            new: typed(&self.new),
            status: self.status,
        }
    }
}

impl Report<'_> {
    fn print(&self, description: &Description, steps: &[Step<'_>]) -> Outcome {
        let mut table = Table::new(["STATUS", "ENTRY", "NAME", "FROM", "TO"]);
        for step in steps {
            let words = Words::new(description, step.entry);
            table.row([
                step.status.replace('_', " "),
                step.entry.address.to_string(),
                entry_name(description, step.entry),
                step.old.as_ref().map_or("?".into(), |old| words.show(old)),
                words.show(&step.new),
            ]);
        }
        let writes = counted(steps.len(), "write", "writes");
        let made = steps.iter().filter(|it| it.status == "written").count();
        let summary = match (self.dry_run, self.complete, self.stored) {
            (true, ..) => format!("{writes} planned; nothing was written"),
            (_, false, _) => format!("failed after {made} of {writes}; not stored"),
            (.., false) => format!("{writes} made and read back; not stored"),
            (.., true) => format!("{writes} made and read back; stored"),
        };
        let Self { node, preset, .. } = self;
        output::line(format!("{table}\nnode {node}, preset {preset}: {summary}"))?;
        if self.complete && !self.stored {
            output::message("note: the values are lost at power-off until `canopenctl store`");
        }
        if self.complete && (steps.iter()).any(|it| it.entry.effect == Effect::AfterRestart) {
            output::message("note: some values take effect only after a store and a restart");
        }
        Ok(())
    }
}
