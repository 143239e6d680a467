//! The reader of machine files.

mod backup;
mod faults;
mod manual;
mod values;

use canopen_codegen::Error;
use canopen_codegen::machine::{Machine, MachineFile};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/yaml/machine_file");

/// What stands between the version and the nodes of a test's machine.
const HEAD: &str = "\
machine: a
bus: {bit_rate: 500, cycle: 10ms}
defaults: {drive: {id: 1, device: drive.yaml}}
nodes:";

/// A file beside the descriptions of these tests.
fn file() -> MachineFile {
    MachineFile::new(format!("{FOLDER}/test.yaml"))
}

/// The same with the bundled drives.
fn with_bundled(file: MachineFile) -> MachineFile {
    let zimmer = include_str!("../../../../devices/zimmer-acs.yaml");
    let tmcm = include_str!("../../../../devices/tmcm-1240.yaml");
    let isv2 = include_str!("../../../../devices/isv2-can.yaml");
    file.bundled([
        ("zimmer-acs40", "zimmer-acs.yaml", zimmer, Some("acs40")),
        ("tmcm-1240", "tmcm-1240.yaml", tmcm, None),
        ("isv2-can", "isv2-can.yaml", isv2, None),
    ])
}

/// The text of a machine with these nodes, without its version.
fn body(nodes: &str) -> String {
    format!("{HEAD}\n  {}", nodes.replace('\n', "\n  "))
}

fn load(nodes: &str) -> Result<Machine, Error> {
    with_bundled(file()).load_text(crate::fixture::versioned(&body(nodes)))
}

/// The settings of the node at `place`, each as `2000h:00=FA00`.
fn writes(machine: &Machine, place: usize) -> Vec<String> {
    let settings = machine.plan().nodes[place].settings.iter();
    let hex = |bytes: &[u8]| String::from_iter(bytes.iter().map(|byte| format!("{byte:02X}")));
    settings
        .map(|write| format!("{}={}", write.address, hex(write.data)))
        .collect()
}
