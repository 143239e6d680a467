//! `canopenctl completions`.

use crate::{failure::Outcome, output};

/// Prints a script that completes commands and options in a shell
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  source <(canopenctl completions bash)
  canopenctl completions fish > ~/.config/fish/completions/canopenctl.fish")]
pub struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self) -> Outcome {
        // The generator panics on a closed pipe, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut crate::command(), "canopenctl", &mut script);
        output::stream(&String::from_utf8_lossy(&script)).map(drop)
    }
}
