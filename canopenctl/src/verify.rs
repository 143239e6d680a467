//! `canopenctl verify`.

use std::path::{Path, PathBuf};

use canopen_codegen::Description;
use canopen_commission::{Departure, Verification, verify};
use canopen_runtime::{Identity, Node};
use serde::Serialize;

use crate::{
    bus::NodeArgs,
    failure::{Failure, Outcome},
    json,
    output::{self, counted},
    overlay,
    progress::Bar,
    remark::Remark,
};

/// Compares a node with its description
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl verify --bus can0 --node 16 --device isv2-can
  canopenctl verify --bus can0 --node 5 --device drive.eds --corrections drive.yaml

It only reads. The exit status is 1 if the node departs from the description.")]
pub struct Verify {
    #[command(flatten)]
    node: NodeArgs,
    /// Write a YAML description that corrects this one to what the node showed
    #[arg(long, short = 'o', value_name = "FILE")]
    corrections: Option<PathBuf>,
    /// Also list the entries that reading cannot check
    #[arg(long, short)]
    verbose: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report {
    node: u8,
    passed: bool,
    identity: json::Identity,
    wrong_identity: bool,
    wrong_profile: Option<u16>,
    confirmed: usize,
    findings: Vec<Finding>,
    unchecked: Vec<Remark>,
}

#[derive(Serialize)]
struct Finding {
    kind: &'static str,
    #[serde(flatten)]
    remark: Remark,
    size: Option<usize>,
}

impl Verify {
    pub fn run(self) -> Outcome {
        self.corrections
            .as_deref()
            .map(overlay::check_new)
            .transpose()?;
        let (node, description) = self.node.find(&self.node.bus.open()?)?.described()?;
        let bar = Bar::new("verifying");
        let mut found = verify(&node, &description, |done, total| bar.set(done, total))?;
        drop(bar);
        found.wrong_identity &= !self.node.ignore_identity;
        let report = report(&node, &description, &found);
        if self.json {
            json::print(&report)?;
        } else {
            self.print(&node, &description, &found, &report)?;
        }
        if let Some(path) = &self.corrections {
            self.write_corrections(path, &description, &found)?;
        }
        if report.passed {
            Ok(())
        } else {
            Err(Failure::Finding)
        }
    }

    fn print(
        &self,
        node: &Node,
        description: &Description,
        found: &Verification,
        report: &Report,
    ) -> Outcome {
        let (id, name) = (node.id(), &description.name);
        if found.wrong_identity {
            let (found, expected) = (found.identity, Identity::from(node.info().identity));
            output::line(format!(
                "wrong identity: node {id} reports {found}; {name} has {expected}"
            ))?;
        }
        if let Some((found, expected)) = found.wrong_profile.zip(description.profile) {
            output::line(format!(
                "wrong profile: node {id} reports {found}; {name} has {expected}"
            ))?;
        }
        if !report.findings.is_empty() {
            output::line(Remark::table(
                "FINDING",
                report.findings.iter().map(|f| &f.remark),
            ))?;
        }
        if self.verbose && !report.unchecked.is_empty() {
            output::line(Remark::table("NOT CHECKED", &report.unchecked))?;
        }
        output::line(format!(
            "node {id} {} {name}: {} confirmed, {} missing or different, {} not checked",
            if report.passed {
                "matches"
            } else {
                "does not match"
            },
            counted(found.confirmed, "entry", "entries"),
            found.departures.len(),
            found.unchecked.len(),
        ))
    }

    fn write_corrections(
        &self,
        path: &Path,
        description: &Description,
        found: &Verification,
    ) -> Outcome {
        let base = overlay::base(&self.node, description, path)?;
        output::file(path, &found.corrections(description, &base, path))?;
        output::message(format!(
            "wrote {0}; use it with --device {0}",
            path.display()
        ));
        Ok(())
    }
}

fn report(node: &Node, description: &Description, found: &Verification) -> Report {
    let findings = found.departures.iter().map(|&(address, departure)| {
        let described = description
            .entry(address)
            .map_or("", |entry| entry.data_type.name());
        let (kind, reason, size) = match departure {
            Departure::Missing => ("missing", "missing".into(), None),
            Departure::Size(size) => {
                let bytes = counted(size, "byte", "bytes");
                (
                    "size",
                    format!("has {bytes}, but is described as {described}"),
                    Some(size),
                )
            }
            _ => ("access", "cannot be read".into(), None),
        };
        Finding {
            kind,
            remark: Remark::new(description, address, reason),
            size,
        }
    });
    Report {
        node: node.id().get(),
        passed: found.passed(),
        identity: found.identity.into(),
        wrong_identity: found.wrong_identity,
        wrong_profile: found.wrong_profile,
        confirmed: found.confirmed,
        findings: findings.collect(),
        unchecked: Remark::all(description, &found.unchecked),
    }
}
