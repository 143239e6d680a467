//! The lines of standard input, for a program that may run without any or in the background.

use std::io::{self, BufRead, IsTerminal, Read};
use std::{thread, time::Duration};

use crate::failure::{Failure, Outcome};

/// Longer than any command.
const LONGEST: usize = 4096;

/// How soon a job that is brought to the foreground reads again.
const GLANCE: Duration = Duration::from_millis(200);

/// Each line until the input ends. Call it on the thread that takes them.
pub fn lines() -> impl Iterator<Item = Outcome<String>> {
    let is_safe = keep_running_in_the_background();
    let mut input = io::BufReader::new(Patient(io::stdin()));
    std::iter::from_fn(move || is_safe.then(|| next_line(&mut input)).flatten())
}

fn next_line(input: &mut impl BufRead) -> Option<Outcome<String>> {
    let mut line = Vec::new();
    let mut start = input.by_ref().take(LONGEST as u64);
    let length = start.read_until(b'\n', &mut line).ok();
    if length.filter(|&length| length > 0)? == LONGEST && !line.ends_with(b"\n") {
        input.skip_until(b'\n').ok()?;
        let problem = format!("a line of over {LONGEST} bytes is no command");
        return Some(Err(Failure::error(problem)));
    }
    let text = String::from_utf8(line).ok();
    let text = text.filter(|text| !text.contains('\0'));
    let text = text.map(|text| text.trim_start_matches('\u{FEFF}').into());
    Some(text.ok_or_else(|| Failure::error("the line is not text in UTF-8")))
}

/// Waits for a terminal that refuses to be read, as it does to a job in the background.
struct Patient(io::Stdin);

impl Read for Patient {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.0.read(buffer) {
                Err(error) if self.0.is_terminal() || error.kind() == io::ErrorKind::WouldBlock => {
                    thread::sleep(GLANCE);
                }
                read => return read,
            }
        }
    }
}

/// A background job that reads its terminal is stopped by SIGTTIN, with all its threads. If the
/// reading thread blocks that signal, the read only fails.
#[cfg(unix)]
fn keep_running_in_the_background() -> bool {
    use nix::sys::signal::{SigSet, Signal};
    SigSet::from(Signal::SIGTTIN).thread_block().is_ok()
}

#[cfg(not(unix))]
fn keep_running_in_the_background() -> bool {
    true
}
