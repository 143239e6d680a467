//! The files that this run reads, so that no command writes its output over one of them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use canopen_codegen::Loader;

struct Inputs {
    files: BTreeSet<PathBuf>,
    /// Descriptions that the simulator has loaded. They may build on further files.
    simulated: Vec<PathBuf>,
}

fn inputs() -> MutexGuard<'static, Inputs> {
    static INPUTS: Mutex<Inputs> = Mutex::new(Inputs {
        files: BTreeSet::new(),
        simulated: Vec::new(),
    });
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Notes that these files were read.
pub fn note(files: &[PathBuf]) {
    inputs().files.extend(files.iter().cloned());
}

/// Notes the descriptions in `DEVICE@NODE,...`.
pub fn note_simulated(nodes: &str) {
    // A comma before the `@` belongs to a file's name, and so may an `@` before the last.
    let mut start = 0;
    for (at, _) in nodes.match_indices('@') {
        let device = nodes.get(start..at).unwrap_or_default().trim();
        inputs().simulated.push(device.into());
        let rest = nodes.get(at + 1..).unwrap_or_default();
        let comma = rest
            .find([',', '@'])
            .filter(|&next| rest[next..].starts_with(','));
        start = comma.map_or(start, |comma| at + comma + 2);
    }
}

/// Lets `file` be replaced, by a command that has seen to it that nothing is lost.
pub fn release(file: &Path) {
    inputs().files.retain(|input| !is_same(input, file));
}

/// The input that `output` is, by whatever path or link.
pub fn find(output: &Path) -> Option<PathBuf> {
    if !output.is_file() {
        return None;
    }
    let mut inputs = inputs();
    for device in std::mem::take(&mut inputs.simulated) {
        let loaded = Loader::new().load(&device).map(|loaded| loaded.files);
        inputs.files.extend(loaded.unwrap_or_default());
    }
    let mut files = inputs.files.iter();
    files.find(|input| is_same(input, output)).cloned()
}

/// The one input that is called `stem`, whatever its folder and extension.
pub fn named(stem: &str) -> Option<PathBuf> {
    let inputs = inputs();
    let all = inputs.files.iter().chain(&inputs.simulated);
    let mut named = all.filter(|file| file.file_stem() == Some(stem.as_ref()) && file.is_file());
    let first = named.next()?;
    named
        .all(|other| is_same(first, other))
        .then(|| first.clone())
}

/// Whether both are one regular file. A pipe is not opened, since that would block.
pub fn is_same(a: &Path, b: &Path) -> bool {
    a.is_file() && b.is_file() && same_file::is_same_file(a, b).unwrap_or(false)
}
