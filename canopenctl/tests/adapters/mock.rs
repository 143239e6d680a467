//! The handles on `mock.c`.

use std::io::Write;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{env, fs};

use canopen_runtime::Frame;
use canopen_runtime::transport::{self, Transport};

pub const BUSES: [&str; 2] = ["pcan:usb1@500k", "kvaser:0@500k"];
/// The wait for something that must come.
pub const PATIENCE: Duration = Duration::from_secs(20);

/// The one mock adapter, in its first state. Tests take turns with it.
pub struct Mock {
    folder: PathBuf,
    _turn: MutexGuard<'static, ()>,
}

impl Mock {
    pub fn new() -> Self {
        static TURN: Mutex<()> = Mutex::new(());
        let folder = env::var_os("MOCK_ADAPTER").expect("run .ci/suites/vendor-adapters");
        let mock = Self {
            folder: folder.into(),
            _turn: TURN.lock().unwrap_or_else(PoisonError::into_inner),
        };
        fs::write(mock.folder.join("log"), "").unwrap();
        mock.control("reset");
        mock
    }

    /// Gives the mock these commands, which are set apart by commas.
    pub fn control(&self, commands: &str) {
        let mut options = fs::File::options();
        let file = options.append(true).create(true);
        let mut file = file.open(self.folder.join("control")).unwrap();
        let lines = commands.replace(", ", "\n") + "\n";
        file.write_all(lines.as_bytes()).unwrap();
    }

    pub fn open(&self, bus: &str) -> Box<dyn Transport> {
        transport::open(bus).unwrap()
    }

    pub fn log(&self) -> Vec<String> {
        let log = fs::read_to_string(self.folder.join("log")).unwrap();
        assert!(!log.contains("two threads"), "{log}");
        log.lines().map(String::from).collect()
    }

    /// The frames that have reached the wire.
    pub fn sent(&self) -> Vec<String> {
        let sent = |line: String| line.strip_prefix("sent ").map(String::from);
        self.log().into_iter().filter_map(sent).collect()
    }
}

pub fn frame(text: &str) -> Frame {
    text.parse().unwrap()
}
