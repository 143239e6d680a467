//! The lines of standard input as the key of a jog.

use std::io::{self, BufRead, Read};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use canopen_commission::motion::JogKey;

use crate::output;

const HELP: &str =
    "hold Enter to move; `-` or `+` and Enter sets the direction; `q` and Enter ends";

/// No line that means something is as long.
const LONGEST_LINE: u64 = 256;

/// What the lines so far have asked for.
#[derive(Clone, Copy)]
struct Asked {
    is_negative: bool,
    /// When the last line asked for motion.
    pressed: Option<Instant>,
    has_ended: bool,
}

impl Asked {
    /// Only an empty line moves the axis. Tells whether the line means anything.
    fn take(&mut self, line: &[u8], now: Instant) -> bool {
        self.pressed = None;
        match line.trim_ascii() {
            _ if !line.ends_with(b"\n") => self.has_ended = true,
            b"" => self.pressed = Some(now),
            b"+" => self.is_negative = false,
            b"-" => self.is_negative = true,
            b"q" | b"Q" => self.has_ended = true,
            _ => return false,
        }
        true
    }
}

pub struct Keys {
    asked: Arc<Mutex<Asked>>,
    dead_man: Duration,
    /// Whether the jog's own velocity is.
    is_negative: bool,
}

fn lock(asked: &Mutex<Asked>) -> MutexGuard<'_, Asked> {
    asked.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Keys {
    pub fn new(dead_man: Duration, is_negative: bool) -> Self {
        let asked = Arc::new(Mutex::new(Asked {
            is_negative,
            pressed: None,
            has_ended: false,
        }));
        Self {
            asked,
            dead_man,
            is_negative,
        }
    }

    /// Reads from now on, so that no line waits to move the axis later.
    pub fn listen(&self) {
        let shared = self.asked.clone();
        std::thread::spawn(move || {
            while !lock(&shared).has_ended {
                let mut line = Vec::new();
                let mut input = io::stdin().lock().take(LONGEST_LINE);
                if input.read_until(b'\n', &mut line).is_err() {
                    line.clear();
                }
                if !lock(&shared).take(&line, Instant::now()) {
                    output::message(HELP);
                }
            }
        });
    }

    /// Says that the axis waits for its key. What was pressed before does not count.
    pub fn begin(&self) {
        lock(&self.asked).pressed = None;
        output::message(format!("ready: {HELP}"));
    }

    pub fn key(&self) -> JogKey {
        let asked = *lock(&self.asked);
        match asked.pressed.is_some_and(|at| at.elapsed() < self.dead_man) {
            _ if asked.has_ended => JogKey::End,
            true if asked.is_negative == self.is_negative => JogKey::Forward,
            true => JogKey::Backward,
            false => JogKey::Released,
        }
    }
}
