//! What a restore would do, or did.

use std::collections::BTreeSet;

use canopen_codegen::model::{Address, Description, Effect};
use canopen_commission::{Omission, RestorePlan, RestoreReport, RestoreStep, Words, entry_name};
use canopen_runtime::Node;
use serde::Serialize;

use crate::{
    failure::Outcome,
    json::{self, JsonValue},
    output::{self, counted},
    read::as_typed,
    remark::Remark,
    table::Table,
};

#[derive(Serialize)]
pub struct Report<'a> {
    node: u8,
    dry_run: bool,
    complete: bool,
    pub stored: bool,
    unchanged: usize,
    writes: Vec<Row>,
    omitted: Vec<Remark>,
    doubtful: Vec<Remark>,
    guessed: usize,
    not_in_file: Vec<Remark>,
    notes: Vec<String>,
    #[serde(skip)]
    description: &'a Description,
    #[serde(skip)]
    file: &'a Description,
    #[serde(skip)]
    guesses: &'a BTreeSet<Address>,
    #[serde(skip)]
    omissions: &'a [(Address, Omission)],
    /// Whether every write was made and read back.
    #[serde(skip)]
    finished: bool,
}

#[derive(Serialize)]
struct Row {
    index: u16,
    sub: u8,
    name: String,
    old: JsonValue,
    new: JsonValue,
    interim: bool,
    guessed: bool,
    status: &'static str,
    #[serde(skip)]
    shown: [String; 2],
}

impl<'a> Report<'a> {
    pub fn new(
        node: &Node,
        description: &'a Description,
        file: &'a Description,
        plan: &'a RestorePlan<'_>,
        dry_run: bool,
    ) -> Self {
        let lacking = plan.not_in_file.iter();
        let mut doubtful = plan.omitted.clone();
        doubtful.retain(|&(_, why)| why == Omission::Doubtful);
        let mut report = Self {
            node: node.id().get(),
            dry_run,
            complete: false,
            stored: false,
            unchanged: plan.unchanged,
            writes: Vec::new(),
            omitted: Remark::all(file, &plan.omitted),
            doubtful: Remark::all(file, &doubtful),
            guessed: plan.guessed.len(),
            not_in_file: lacking
                .map(|&at| Remark::new(description, at, "the file has no value"))
                .collect(),
            notes: Vec::new(),
            description,
            file,
            guesses: &plan.guessed,
            omissions: &plan.omitted,
            finished: false,
        };
        if !plan.guessed.is_empty() {
            report.note(format!(
                "roles were guessed for {}, and a guess can be wrong; `canopenctl backup --roles \
                 FILE.yaml` writes the guesses, to review once",
                counted(plan.guessed.len(), "entry", "entries")
            ));
        }
        if let Some(id) = file.commissioning.node_id.filter(|&id| id != report.node) {
            report.note(format!(
                "the file is of node {id}; COB-IDs that follow from that id are moved to {}",
                report.node
            ));
        }
        let omits = |test: fn(Omission) -> bool| plan.omitted.iter().any(|&(_, why)| test(why));
        if omits(Omission::can_be_included) {
            report.note("--include writes an entry that is doubtful or a calibration");
        }
        if omits(|why| matches!(why, Omission::NodeId | Omission::BitRate)) {
            report.note(
                "`canopenctl set-node-id` and `set-bit-rate` change a node's place on the bus",
            );
        }
        if !plan.not_in_file.is_empty() {
            let settings = counted(plan.not_in_file.len(), "setting", "settings");
            report.note(format!(
                "the file has no value for {settings} of {}; --json lists them",
                description.name
            ));
        }
        if dry_run {
            report.add(&plan.steps, "planned");
            if let Some(state) = plan.must_disable {
                report.note(format!(
                    "the drive is in {state}, and must be disabled first: see --disable"
                ));
            }
            if plan.pre_operational {
                report.note("the node would be made pre-operational, which stops its PDOs");
            }
        }
        report
    }

    pub fn record(&mut self, done: &RestoreReport, finished: bool) {
        self.finished = finished;
        self.complete = finished && done.doubtful.is_empty();
        let doubtful = done.doubtful.iter();
        self.doubtful = doubtful
            .map(|&at| Remark::new(self.file, at, Omission::Doubtful))
            .collect();
        // The writes may have put a doubtful entry right, or changed another.
        let others = self
            .omissions
            .iter()
            .filter(|(_, why)| *why != Omission::Doubtful);
        let doubtful = done.doubtful.iter().map(|&at| (at, Omission::Doubtful));
        let mut omitted: Vec<_> = others.copied().chain(doubtful).collect();
        omitted.sort();
        self.omitted = Remark::all(self.file, &omitted);
        self.add(&done.written, "written");
        self.add(done.unconfirmed.as_slice(), "unconfirmed");
        self.add(&done.not_written, "not_written");
        if done.disabled {
            self.note("the drive was disabled, and stays so");
        }
        if done.left_pre_operational {
            self.note("the node is left pre-operational; `canopenctl nmt start` starts it");
        }
        if !finished && done.written.iter().any(|step| step.interim) {
            self.note("a PDO may be left switched off; a restore that finishes mends that");
        }
        let mut entries = done
            .written
            .iter()
            .filter_map(|step| self.description.entry(step.address));
        if entries.any(|entry| entry.effect == Effect::AfterRestart) {
            self.note("some settings take effect only after a store and a restart");
        }
    }

    fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    fn add(&mut self, steps: &[RestoreStep], status: &'static str) {
        let (description, guesses) = (self.description, self.guesses);
        self.writes.extend(steps.iter().filter_map(|step| {
            let entry = description.entry(step.address)?;
            let words = Words::new(description, entry);
            Some(Row {
                index: step.address.index,
                sub: step.address.sub,
                name: entry_name(description, entry),
                old: JsonValue(as_typed(step.old.clone(), entry.data_type)),
                new: JsonValue(as_typed(step.new.clone(), entry.data_type)),
                interim: step.interim,
                guessed: guesses.contains(&step.address),
                status,
                shown: [words.show(&step.old), words.show(&step.new)],
            })
        }));
    }

    pub fn print(&self, as_json: bool) -> Outcome {
        if as_json {
            return json::print(self);
        }
        if !self.writes.is_empty() {
            let mut table = Table::new(["STATUS", "ENTRY", "NAME", "FROM", "TO"]);
            for row in &self.writes {
                let [old, new] = row.shown.clone();
                let address = Address::new(row.index, row.sub).to_string();
                table.row([
                    row.status.replace('_', " "),
                    address,
                    row.name.clone() + if row.guessed { " (guessed)" } else { "" },
                    old,
                    new,
                ]);
            }
            output::line(format!("{table}\n"))?;
        }
        if !self.omitted.is_empty() {
            output::line(format!(
                "{}\n",
                Remark::table("LEFT ALONE AS", &self.omitted)
            ))?;
        }
        output::line(format!("node {}: {}", self.node, self.summary()))?;
        for note in &self.notes {
            output::message(format!("note: {note}"));
        }
        if self.finished && !self.stored && !self.writes.is_empty() {
            output::message("note: the settings are lost at power-off until `canopenctl store`");
        }
        Ok(())
    }

    fn summary(&self) -> String {
        let writes = counted(self.writes.len(), "write", "writes");
        let same = counted(self.unchanged, "setting", "settings");
        let stored = if self.stored { "stored" } else { "not stored" };
        let same = match self.doubtful.len() {
            0 => format!("{same} right already"),
            left => format!("{same} right already, {left} doubtful left alone"),
        };
        if self.dry_run {
            format!("{writes} planned, {same}; nothing was written")
        } else if !self.finished {
            let made = self.writes.iter().filter(|row| row.status == "written");
            format!("stopped after {} of {writes}; {stored}", made.count())
        } else if self.writes.is_empty() {
            format!("nothing to write, {same}; {stored}")
        } else {
            format!("{writes} made and read back, {same}; {stored}")
        }
    }
}
