//! `canopenctl generate`.

use std::{
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use canopen_codegen::rust;

use crate::{
    device::{self, Choice},
    failure::{Failure, Outcome},
    output,
};

/// Writes the Rust bindings of a description
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl generate drive.eds -o src/drive.rs
  canopenctl generate drive.eds -o src/drive.rs --check")]
pub struct Generate {
    #[arg(help = device::HELP)]
    device: PathBuf,
    /// Write to this file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write nothing, and exit with 1 if FILE is stale. Formatting and line ends do not count
    #[arg(long, requires = "output")]
    check: bool,
    #[command(flatten)]
    choice: Choice,
}

impl Generate {
    pub fn run(self) -> Outcome {
        let path = self.output.as_deref();
        if self.check && path == Some(Path::new("-")) {
            return Err(Failure::usage("--check needs a file to compare with"));
        }
        let code = rust::generate(&self.choice.load_for(&self.device, path)?);
        match path {
            Some(path) if self.check => check(path, &code),
            _ => output::document(path, &code),
        }
    }
}

fn check(path: &Path, code: &str) -> Outcome {
    // No formatting makes the code this long, so the rest of such a file need not be read.
    let most = 8 * code.len() as u64;
    let mut held = Vec::new();
    let read = File::open(path).and_then(|file| file.take(most).read_to_end(&mut held));
    let path = path.display();
    let fault = match read {
        Ok(_) if str::from_utf8(&held).is_ok_and(|held| rust::is_current(held, code)) => {
            return output::line(format!("{path} is up to date"));
        }
        Ok(_) => "is stale",
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => "does not exist",
        Err(cause) => return Err(Failure::error(format!("cannot read {path}: {cause}"))),
    };
    Err(Failure::error(format!(
        "{path} {fault}\nrun the same command without --check to write it"
    )))
}
