//! A command that goes on while the test does something else.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use crate::rig::{Ran, Rig};

const PATIENCE: Duration = Duration::from_secs(60);

pub struct Running {
    child: Child,
    /// Each line, and whether it is from standard error.
    lines: Receiver<(bool, String)>,
    so_far: Ran,
}

fn forward(pipe: impl Read + Send + 'static, is_message: bool, to: Sender<(bool, String)>) {
    let mut lines = BufReader::new(pipe).lines().map_while(Result::ok);
    std::thread::spawn(move || lines.try_for_each(|line| to.send((is_message, line))));
}

impl Running {
    pub fn new(mut command: Command) -> Self {
        let command = command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let (sender, lines) = channel();
        forward(child.stdout.take().unwrap(), false, sender.clone());
        forward(child.stderr.take().unwrap(), true, sender);
        let so_far = Ran {
            status: None,
            stdout: String::new(),
            stderr: String::new(),
        };
        Self {
            child,
            lines,
            so_far,
        }
    }

    /// A monitor that listens already.
    pub fn monitor(rig: &Rig, line: &str) -> Self {
        let mut monitor = Self::new(rig.command(line));
        monitor.wait_for("listening to");
        monitor
    }

    fn next_line(&mut self, deadline: Instant) -> Option<String> {
        let left = deadline.checked_duration_since(Instant::now())?;
        let (is_message, line) = self.lines.recv_timeout(left).ok()?;
        let Ran { stdout, stderr, .. } = &mut self.so_far;
        *(if is_message { stderr } else { stdout }) += &format!("{line}\n");
        Some(line)
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) {
        let deadline = Instant::now() + PATIENCE;
        let found = std::iter::from_fn(|| self.next_line(deadline)).any(|line| line.contains(text));
        assert!(found, "no `{text}` in {:?}", self.so_far);
    }

    /// Writes to its standard input, which must be a pipe.
    pub fn send(&mut self, bytes: &[u8]) {
        let input = self.child.stdin.as_mut().unwrap();
        input.write_all(bytes).unwrap();
    }

    pub fn end_input(&mut self) {
        self.child.stdin = None;
    }

    /// The next line that it prints, on either stream.
    #[track_caller]
    pub fn line(&mut self) -> String {
        let line = self.next_line(Instant::now() + PATIENCE);
        line.unwrap_or_else(|| panic!("nothing follows {:?}", self.so_far))
    }

    /// Sends a signal such as `INT`, and waits for the end.
    pub fn signal(self, name: &str) -> Ran {
        let kill = format!("kill -{name} {}", self.child.id());
        assert!(
            Command::new("sh")
                .args(["-c", &kill])
                .status()
                .unwrap()
                .success()
        );
        self.finish()
    }

    pub fn finish(mut self) -> Ran {
        let deadline = Instant::now() + PATIENCE;
        while self.next_line(deadline).is_some() {}
        assert!(Instant::now() < deadline, "no end: {:?}", self.so_far);
        Ran {
            status: self.child.wait().unwrap().code(),
            stdout: std::mem::take(&mut self.so_far.stdout),
            stderr: std::mem::take(&mut self.so_far.stderr),
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if self.child.kill().is_ok() {
            self.child.wait().ok();
        }
    }
}
