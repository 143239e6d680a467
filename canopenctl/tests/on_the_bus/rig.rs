//! A served simulation and a scratch folder, to run commands against.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Output, Stdio};

use tempfile::TempDir;

/// The bundled devices, as nodes 1 to 5.
pub const DRIVES: &str = "tmcm-1240@1 isv2-can@2 esimot@3 zimmer-acs40@4 zimmer-acs60@5";

/// Long enough for a reply on a loaded machine.
const TIMEOUT_MS: &str = "20000";

pub struct Rig {
    sim: Child,
    pub folder: TempDir,
    /// The value for `--bus`.
    pub bus: String,
}

impl Rig {
    /// Serves `nodes`, such as `esimot@1 isv2-can@2`.
    pub fn new(nodes: &str) -> Self {
        Self::with_files(&[], nodes)
    }

    /// Writes `files` to the folder first, so that `nodes` can name them.
    pub fn with_files(files: &[(&str, &str)], nodes: &str) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, text) in files {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        let mut sim = canopenctl(&format!("sim {nodes} --listen 127.0.0.1:0"));
        let sim = sim
            .current_dir(&folder)
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut rig = Self {
            sim: sim.spawn().unwrap(),
            folder,
            bus: String::new(),
        };
        let mut line = String::new();
        BufReader::new(rig.sim.stdout.take().unwrap())
            .read_line(&mut line)
            .unwrap();
        rig.bus = format!(
            "slcan-tcp:{}",
            line.strip_prefix("listening on ").unwrap().trim()
        );
        rig
    }

    /// The command `line` on this bus and in this folder, to run or to spawn. One that has to wait
    /// for silence should give its own `--timeout`.
    pub fn command(&self, line: &str) -> Command {
        let mut command = canopenctl(line);
        command.current_dir(&self.folder).args(["--bus", &self.bus]);
        if !line.contains("--timeout") {
            command.args(["--timeout", TIMEOUT_MS]);
        }
        command
    }

    pub fn run(&self, line: &str) -> Ran {
        self.command(line).output().unwrap().into()
    }

    /// The number in an entry, given as `--type` and an address: `u16 0x1017`.
    #[track_caller]
    pub fn get(&self, node: u8, entry: &str) -> i64 {
        let ran = self.run(&format!("read --node {node} --type {entry}"));
        ran.ok().stdout.trim().parse().unwrap()
    }

    #[track_caller]
    pub fn set(&self, node: u8, entry: &str, value: i64) {
        self.run(&format!("write --node {node} --type {entry} {value}"))
            .ok();
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn file(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn save(&self, name: &str, text: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), text).unwrap();
    }
}

impl Drop for Rig {
    fn drop(&mut self) {
        // It may have ended by itself.
        let _ = self.sim.kill();
        let _ = self.sim.wait();
    }
}

/// The program with the arguments in `line`, where single quotes keep words together.
pub fn canopenctl(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_canopenctl"));
    for name in ["CANOPEN_BUS", "CANOPEN_MACHINE", "CANOPEN_DESCRIPTIONS"] {
        command.env_remove(name);
    }
    for (number, part) in line.split('\'').enumerate() {
        match number % 2 {
            0 => command.args(part.split_whitespace()),
            _ => command.arg(part),
        };
    }
    command
}

/// Runs a command that needs no served simulation.
pub fn run(line: &str) -> Ran {
    canopenctl(line).output().unwrap().into()
}

#[derive(Debug)]
pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        Self {
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Ran {
    #[track_caller]
    pub fn ok(self) -> Self {
        self.exits(0)
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}{}", self.stdout, self.stderr);
        self
    }

    /// Standard output holds `text`, with any run of spaces as one.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        let words: Vec<_> = self
            .stdout
            .split(' ')
            .filter(|word| !word.is_empty())
            .collect();
        assert!(
            words.join(" ").contains(text),
            "no `{text}` in:\n{}{}",
            self.stdout,
            self.stderr
        );
        self
    }

    /// Standard error holds `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text),
            "no `{text}` in:\n{}",
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}
