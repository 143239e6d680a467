//! The commands of docs/commissioning.md print what the page shows.

use crate::rig::{Ran, Rig, canopenctl};
use crate::running::Running;

const PAGE: &str = include_str!("../../../docs/commissioning.md");
const PLOT: &str = include_str!("../../../docs/move.svg");

/// Each command of the `console` blocks, and the lines under it.
fn steps() -> impl Iterator<Item = (&'static str, Vec<&'static str>)> {
    let blocks = PAGE
        .split("```")
        .filter_map(|block| block.strip_prefix("console"));
    blocks
        .flat_map(|block| block.split("\n$ ").skip(1))
        .map(|step| {
            let mut lines = step.lines();
            (
                lines.next().unwrap(),
                lines.filter(|line| *line != "...").collect(),
            )
        })
}

/// A line's words without the times, which differ from run to run.
fn timeless(line: &str) -> String {
    let words: Vec<_> = line.split_whitespace().collect();
    let is_time = |at: usize| match at {
        0 => words[0].contains('.') && words[0].parse::<f64>().is_ok(),
        _ => words[at - 1] == "after",
    };
    let kept: Vec<_> = (0..words.len())
        .filter(|&at| !is_time(at))
        .map(|at| words[at])
        .collect();
    kept.join(" ")
}

#[test]
#[cfg_attr(not(unix), ignore = "sends a Unix signal")]
fn every_command_prints_what_is_shown() {
    let mut steps = steps();
    let (serve, _) = steps.next().unwrap();
    let nodes = serve.strip_prefix("canopenctl sim ").unwrap();
    let rig = Rig::new(nodes.split_once(" --listen").unwrap().0);
    let mut background = None;
    for (command, shown) in steps.filter(|(command, _)| !command.starts_with("BUS=")) {
        let arguments = command
            .trim_start_matches("canopenctl ")
            .replace(" --bus $BUS", "");
        // The additions are for a loaded machine.
        let ran: Ran = match arguments.split(' ').next().unwrap() {
            "kill" => background
                .take()
                .map(|monitor: Running| monitor.signal("TERM"))
                .unwrap(),
            _ if !command.contains("$BUS") => canopenctl(&arguments)
                .current_dir(&rig.folder)
                .output()
                .unwrap()
                .into(),
            "monitor" => {
                let line = arguments.strip_suffix(" > /dev/null &").unwrap();
                background = Some(Running::monitor(&rig, line));
                continue;
            }
            "scan" => rig.run(&format!("{arguments} --timeout 3000")),
            "home" | "move" => rig.run(&format!("{arguments} --watchdog 30000")),
            _ => rig.run(&arguments),
        };
        let ran = ran.exits(shown.iter().any(|line| line.starts_with("error:")).into());
        let mut printed = ran.stdout.lines().chain(ran.stderr.lines()).map(timeless);
        for line in shown {
            let line = timeless(line);
            assert!(
                printed.any(|other| other == line),
                "{command}: no `{line}` in {ran:#?}"
            );
        }
    }
    let title = "TMCM-1240, node 1: move to 10 rev";
    assert!(rig.file("move.svg").contains(title) && PLOT.contains(title));
}
