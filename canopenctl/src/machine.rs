//! From a MACHINE argument to a checked machine.

use std::path::Path;

use canopen_codegen::machine::{Machine, MachineFile};

use crate::{
    failure::{Failure, Outcome},
    inputs,
};

/// The machine file at `path`, which may name the bundled drives.
pub fn file(path: &Path) -> MachineFile {
    MachineFile::new(path).bundled(canopen_devices::DESCRIPTIONS)
}

/// Loads a machine file, and prints nothing.
pub fn load(path: &Path) -> Outcome<Machine> {
    load_file(&file(path))
}

/// As [`load`], with the options that `file` has.
pub fn load_file(file: &MachineFile) -> Outcome<Machine> {
    let machine = file.load()?;
    inputs::note(machine.files());
    Ok(machine)
}

/// The bus that the file names, with its bit rate where that kind of name takes one.
pub fn bus_name(machine: &Machine) -> Outcome<String> {
    let missing = || {
        Failure::usage(
            "the machine file gives its bus no `name`\nname one with --bus, or set CANOPEN_BUS",
        )
    };
    Ok(machine.plan().bus.ok_or_else(missing)?.into())
}
