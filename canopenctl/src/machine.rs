//! From a MACHINE argument to a checked machine.

use std::path::Path;

use canopen_codegen::machine::{Machine, MachineFile};

use crate::{
    device::Choice,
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

/// The machine, if a DEVICE argument names a machine file.
pub fn in_place_of_device(path: &Path, choice: &Choice, strict: bool) -> Outcome<Option<Machine>> {
    let file = file(path).strict(strict);
    let bundled = path.to_str().and_then(canopen_devices::description);
    if bundled.is_some() || !file.is_machine() {
        return Ok(None);
    }
    if choice.variant.is_some() || choice.revision.is_some() || choice.encoding.is_some() {
        return Err(Failure::error(
            "--variant, --revision and --encoding are not for a machine file\nit states them \
             under each node's `device`",
        ));
    }
    load_file(&file).map(Some)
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
