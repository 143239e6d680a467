//! From the text of a machine file to what it states, with names and units resolved.
//!
//! The reading goes on after a fault, so that one run reports all that is wrong.

mod acting;
mod axis;
mod backup;
mod bus;
mod devices;
mod entries;
mod findings;
mod like;
mod names;
mod node;
mod pdos;
mod scale;
mod settings;
mod signals;
mod syntax;
mod values;

use std::collections::BTreeMap;
use std::path::PathBuf;

pub(super) use devices::Bundled;
use devices::Library;
pub(super) use findings::Findings;
use findings::REPEATED_ID;
use names::Scope;

use super::stated::Machine;
use crate::input::Source;
use crate::yaml::syntax::{VERSION, parse_expanded};
use crate::yaml::{Kind, Problem, Span};

/// The machine that `source` states, unless there are errors. `files` have been read already.
pub(super) fn read(
    source: &Source,
    bundled: &[Bundled],
    files: Vec<PathBuf>,
    findings: &mut Findings,
) -> Option<Machine> {
    let file = parse(source, findings)?;
    findings
        .problems
        .extend(names::unusable(&file.machine, true));
    let mut machine = bus::read(&file, findings)?;
    let mut library = Library::new(source.path(), bundled, files);

    let nodes = &file.nodes.0;
    if nodes.is_empty() {
        findings.add(Problem::new(
            Kind::MissingKey,
            file.nodes.span,
            "the machine has no nodes",
        ));
    }
    let mut scope = Scope::new(&["inputs", "outputs", "in_service"]);
    let names: Vec<_> = nodes
        .iter()
        .map(|(name, _)| scope.claim(name, findings))
        .collect();
    let mut owners = BTreeMap::new();
    for (name, (_, keys)) in names.into_iter().zip(nodes) {
        let id = findings.needed(&keys.id, "id", name.span);
        let id = id.and_then(|id| findings.read(id, values::node_id));
        if let Some(id) = id {
            let taken = |by: &str| {
                let message = format!("`{}` has the id {}, as {by} does", name.value, id.value);
                Problem::new(REPEATED_ID, id.span, message)
            };
            if id.value == machine.host_id.value {
                findings.add(
                    taken("the host").help("give the host another with `host_id` under `bus`"),
                );
            } else if let Some((other, line)) =
                owners.insert(id.value, (name.value.clone(), name.span.line))
            {
                findings
                    .add(taken(&format!("`{other}`")).help(format!("`{other}` is on line {line}")));
            }
        }
        let node = node::read(name, id, keys, &machine, &mut library, &mut scope, findings);
        machine.nodes.extend(node);
    }
    machine.files = library.files;
    Some(machine).filter(|_| !findings.has_errors())
}

fn parse(source: &Source, findings: &mut Findings) -> Option<syntax::File> {
    if let Some(bytes) = source.first_guess() {
        let message = "the file is not UTF-8 or UTF-16, and is read as Windows-1252";
        findings.add(
            Problem::new(Kind::Encoding, Span::new(0, 0, bytes), message).help("save it as UTF-8"),
        );
    }
    let (file, problems) = match parse_expanded(source.text(), 0, like::expand) {
        Ok((file, doubts)) => (Some(file), doubts),
        Err(problems) => (None, problems),
    };
    let reworded = problems.into_iter().map(|problem| match problem.kind {
        Kind::Version => problem.help(format!("this release reads `version: {VERSION}`")),
        _ => problem,
    });
    findings.problems.extend(reworded);
    file
}
