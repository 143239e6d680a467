//! PEAK's and Kvaser's adapters, and the list of adapters.
//!
//! The tests that need the mock library are run by `.ci/suites/vendor-adapters`.

#![cfg(test)]

mod commands;
mod faults;
mod missing;
mod mock;
mod python_can;

use std::process::Command;

/// Runs `canopenctl`, and gives its exit status, its output and its messages.
fn canopenctl(arguments: &str, variables: &[(&str, &str)]) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_canopenctl"))
        .args(arguments.split_whitespace())
        .envs(variables.iter().copied())
        .output()
        .unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|s| String::from_utf8(s).unwrap());
    (output.status.code().unwrap(), stdout, stderr)
}
