//! A backup, byte for byte as the released `canopenctl backup` writes it, restores whole.

use std::ops::ControlFlow;

use canopen_codegen::Description;
use canopen_commission::{RestoreOptions, RestorePlan};
use canopen_sim::Simulator;

use crate::{Outcome, path};

/// The address and the value of each writable entry with a `ParameterValue`, read without the
/// project's reader.
fn settings() -> Vec<((u16, u8), i64)> {
    let setting = |section: &str| {
        let value = section.lines().find_map(|line| line.strip_prefix("ParameterValue="))?;
        let value = match value.strip_prefix("0x") {
            Some(hex) => i64::from_str_radix(hex, 16).unwrap(),
            None => value.parse().ok()?,
        };
        let heading = section.lines().next()?.trim_matches(['[', ']']);
        let (index, sub) = heading.split_once("sub").unwrap_or((heading, "0"));
        let address = (u16::from_str_radix(index, 16).ok()?, u8::from_str_radix(sub, 16).ok()?);
        section.contains("AccessType=rw").then_some((address, value))
    };
    include_str!("first-format.dcf").split("\n\n").filter_map(setting).collect()
}

#[test]
fn every_setting_reaches_the_node() -> Outcome {
    let sim: Simulator = "tmcm-1240@1".parse()?;
    let (node, simulated) = (sim.network().node(1)?, sim.node(1)?);
    let differing = || {
        let differs = |&(address, value): &_| simulated.get(address).unwrap() != value;
        settings().into_iter().filter(differs).count()
    };
    // 138 settings, and the node id and the bit rate, which are there for reference.
    assert_eq!(settings().len(), 140);
    assert!(differing() >= 6);

    let (description, file) = (simulated.description(), Description::load(path("first-format.dcf"))?);
    let plan = RestorePlan::new(&node, &description, &file, &RestoreOptions::default(), |_, _| {})?;
    assert!(plan.omitted.is_empty());
    let report = plan.apply(|_, _| ControlFlow::Continue(()))?;
    assert!(report.not_written.is_empty() && report.unconfirmed.is_none());
    assert_eq!(differing(), 0);
    Ok(())
}
