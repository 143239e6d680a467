//! Results to standard output or a file, and messages to standard error.
//!
//! Commands print only through here, since `println!` panics on a closed pipe.

use std::{
    env,
    fmt::Display,
    fs,
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
};

use canopen_codegen::{Diagnostic, Diagnostics, printable};

use crate::failure::{Failure, Outcome};
use crate::{inputs, stderr};

/// Writes `text` as it is, and tells whether anyone still reads. A closed pipe is no failure,
/// so that a command keeps its own exit status; one that never ends should stop at `false`.
pub fn stream(text: &str) -> Outcome<bool> {
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(text.as_bytes())
        .and_then(|()| stdout.flush())
    {
        Ok(()) => Ok(true),
        Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(cause) => Err(Failure::error(format!("cannot write the output: {cause}"))),
    }
}

/// Prints a result of one or more lines, with no control character but the line ends.
pub fn line(text: impl Display) -> Outcome {
    stream(&printable_lines(&text.to_string())).map(drop)
}

/// Prints a message to standard error, with no control character but the line ends.
pub fn message(text: impl Display) {
    to_stderr(printable_lines(&text.to_string()));
}

/// Draws a summary of `diagnostics` on standard error.
pub fn diagnostics(diagnostics: &Diagnostics) {
    diagnostics.summary().iter().for_each(diagnostic);
}

/// Draws one finding on standard error.
pub fn diagnostic(found: &Diagnostic) {
    to_stderr(found.render(wants_colour(&io::stderr())) + "\n\n");
}

/// Whether `stream` is a terminal that shows colours, and `NO_COLOR` does not forbid them.
pub fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_some_and(|term| term != "dumb")
}

/// A count with its noun: `1 entry`, `2 entries`.
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// Writes a document to the file of an `-o` option, or to standard output for none or `-`.
pub fn document(path: Option<&Path>, text: &str) -> Outcome {
    match path.filter(|path| path.as_os_str() != "-") {
        Some(path) => file(path, text),
        None if io::stdout().is_terminal() => line(text),
        None => stream(text).map(drop),
    }
}

/// Replaces the file at `path` in one step, so that a failure leaves the old one whole. A file
/// that already holds `text` is not touched.
pub fn file(path: &Path, text: &str) -> Outcome {
    spare_inputs(path)?;
    replace(path, text.as_bytes()).map_err(|cause| unwritable(path, &cause))
}

/// Fails if [`file()`] would, as far as that shows without touching `path`.
pub fn check_writable(path: &Path) -> Outcome {
    spare_inputs(path)?;
    let checked = match fs::metadata(path) {
        Ok(old) if old.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(old) if !old.is_file() => Ok(()),
        Ok(old) if old.permissions().readonly() => Err(read_only()),
        _ => {
            let (_, draft) = target_and_draft(path);
            fs::File::create_new(&draft).and_then(|_| fs::remove_file(&draft))
        }
    };
    checked.map_err(|cause| unwritable(path, &cause))
}

/// Refuses an output that is one of the files that this run has read.
pub fn spare_inputs(path: &Path) -> Outcome {
    inputs::find(path).map_or(Ok(()), |input| {
        Err(Failure::usage(format!(
            "the output would overwrite the input {}\ngive another file name",
            input.display()
        )))
    })
}

/// The failure for a file that cannot be written.
pub fn unwritable(path: &Path, cause: &io::Error) -> Failure {
    Failure::error(format!("cannot write {}: {cause}", path.display()))
}

fn read_only() -> io::Error {
    io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only")
}

/// The file that changes, which through a symbolic link is its target, and a draft beside it.
fn target_and_draft(path: &Path) -> (PathBuf, PathBuf) {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let draft = target.with_file_name(format!(".canopenctl-{}.tmp", std::process::id()));
    (target, draft)
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if let Some(old) = &old {
        if !old.is_file() {
            // A pipe or a device such as /dev/stdout must not be replaced.
            return fs::write(path, bytes);
        }
        if old.len() == bytes.len() as u64 && fs::read(path).is_ok_and(|held| held == bytes) {
            return Ok(());
        }
        if old.permissions().readonly() {
            return Err(read_only());
        }
    }
    let (path, draft) = target_and_draft(path);
    let mut file = fs::File::create_new(&draft)?;
    let written = old
        .map_or(Ok(()), |old| file.set_permissions(old.permissions()))
        .and_then(|()| file.write_all(bytes))
        .and_then(|()| file.sync_all())
        .and_then(|()| fs::rename(&draft, &path));
    if written.is_err() {
        // The first failure is the one to report.
        let _ = fs::remove_file(&draft);
    }
    written
}

fn printable_lines(text: &str) -> String {
    let text = text.strip_suffix('\n').unwrap_or(text);
    text.split('\n')
        .flat_map(|line| [printable(line), "\n".into()])
        .collect()
}

fn to_stderr(text: String) {
    // There is nowhere left to report that standard error is closed.
    stderr::write(move || drop(io::stderr().write_all(text.as_bytes())));
}
