//! The runtime against programs that share no code with it. `.ci/suites` has a script for each.

#![cfg(test)]
#![cfg(target_os = "linux")]

mod dissector;
mod durand;
mod layouts;
mod local_node;
mod machine;
mod program;
mod vcan;

use std::time::Duration;

canopen_runtime::include_device!(gauge);

const EDS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/gauge.eds");
const PATIENCE: Duration = Duration::from_secs(30);
