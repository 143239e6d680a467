//! What a restore writes on a plain EDS, against model-labelled roles.

use std::collections::BTreeMap;
use std::{env, fs};

use canopen_codegen::model::Address;
use canopen_commission::{RestoreOptions, RestorePlan, entry_name, parse_address, read_value};
use canopen_sim::Simulator;

use crate::{changed, is_labelled, load};

const LABELS: [&str; 4] = ["setting", "command", "not_copied", "unclear"];

/// For each of [`LABELS`], the entries that are written and all entries.
type Tally = [(usize, usize); 4];

/// A label holds for the writable entries from one address to another.
type Run<'a> = (Address, Address, &'a str);

/// Prints a row for each file in `labels`, and with `SHOW_MISSES` the entries that went wrong.
fn measure(labels: &str) -> Tally {
    let mut files: BTreeMap<_, Vec<Run<'_>>> = BTreeMap::new();
    for line in labels.lines().skip(1) {
        let [file, first, last, label] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}");
        };
        let [first, last] = [first, last].map(|at| parse_address(at).unwrap());
        files.entry(file).or_default().push((first, last, label));
    }
    let mut total = Tally::default();
    println!("written of all: {LABELS:?}");
    for (name, runs) in files {
        let tally = measure_file(name, &runs);
        println!("{tally:?} {name}");
        for (sum, part) in total.iter_mut().zip(tally) {
            *sum = (sum.0 + part.0, sum.1 + part.1);
        }
    }
    println!("{total:?} in all");
    total
}

/// Plans a restore from a file in which every entry differs from the node's.
fn measure_file(name: &str, runs: &[Run<'_>]) -> Tally {
    let (description, sim) = (load(name), Simulator::new());
    sim.add(description.clone(), 1).unwrap();
    let node = sim.network().node(1).unwrap();
    let mut file = description.clone();
    for entry in file.objects.values_mut().flat_map(|o| &mut o.entries) {
        let other = || {
            changed(
                &description,
                entry.address,
                &read_value(&node, entry).unwrap(),
            )
        };
        entry.configured = is_labelled(entry).then(other);
    }
    let mut options = RestoreOptions::default();
    options.ignore_identity = true;
    let plan = RestorePlan::new(&node, &description, &file, &options, |_, _| {}).unwrap();

    let mut tally = Tally::default();
    for entry in description.entries().filter(|entry| is_labelled(entry)) {
        let at = entry.address;
        let run = runs.iter().find(|run| (run.0..=run.1).contains(&at));
        let label = run.unwrap_or_else(|| panic!("{name}: {at} has no label")).2;
        let written = plan.steps.iter().any(|step| step.address == at);
        let count = &mut tally[LABELS.iter().position(|&known| known == label).unwrap()];
        *count = (count.0 + usize::from(written), count.1 + 1);
        if env::var_os("SHOW_MISSES").is_some()
            && label != "unclear"
            && written != (label == "setting")
        {
            println!("  {label} {at} {}", entry_name(&description, entry));
        }
    }
    tally
}

/// `LABELS_FILE` names other labels, whose files must then be in the shared folder.
#[test]
#[ignore = "needs the vendor files in $CANOPEN_SHARED"]
fn labelled_devices_get_their_settings_and_no_command() {
    let labels = match env::var_os("LABELS_FILE") {
        Some(path) => fs::read_to_string(path).unwrap(),
        None => include_str!("tuned.tsv").to_owned(),
    };
    let [settings, commands, ..] = measure(&labels);
    assert!(settings.1 > 0 && commands.1 > 0);
    assert_eq!(commands.0, 0);
    assert!(settings.0 * 10 >= settings.1 * 9);
}
