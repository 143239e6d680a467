//! Reading a log line by line, whichever program wrote it and however it was saved.

mod asc;
mod candump;
mod fields;
mod lines;
mod minimon;
mod pasted;
mod pcan;

use std::io::{self, BufRead};
use std::time::Duration;

use canopen_codegen::printable;
use canopen_runtime::Frame;
use canopen_runtime::protocol::candump::InvalidRecord;

use fields::Read;
use lines::Lines;

/// The lines of a log, without the blank ones, the headings and the comments.
///
/// The content tells the format: any output of candump, a PCAN trace of version 1 or 2, a trace of
/// IXXAT's MiniMon, or a Vector ASC log.
///
/// It takes UTF-8 and UTF-16 with any line ends, and gives each line as soon as it is whole, so
/// that it can follow a pipe. A bad line is an entry like any other.
#[derive(Debug)]
pub struct Log<R: BufRead> {
    lines: Lines<R>,
    number: u64,
    asc: asc::Asc,
    candump: candump::Candump,
    minimon: minimon::MiniMon,
    pcan: pcan::Pcan,
}

/// A line of a log.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LogLine {
    /// Its number, from 1.
    pub number: u64,
    /// What it holds.
    pub entry: LogEntry,
}

/// What a line of a log holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LogEntry {
    /// A frame.
    #[non_exhaustive]
    Frame {
        /// When it was seen, since 1970 or since the log began. It is 0 in a log without times.
        time: Duration,
        /// The bus that it was seen on. Each needs a monitor of its own.
        interface: String,
        /// The frame.
        frame: Frame,
    },
    /// Anything else.
    Invalid(InvalidRecord),
}

impl<R: BufRead> Log<R> {
    /// The log that `reader` gives.
    pub fn new(reader: R) -> Self {
        Self {
            lines: Lines::new(reader),
            number: 0,
            asc: Default::default(),
            candump: Default::default(),
            minimon: Default::default(),
            pcan: Default::default(),
        }
    }

    /// No line of one format begins as a line of another does.
    fn read(&mut self, line: &str) -> Read {
        let line = pasted::plain(line);
        if pasted::is_remark(&line) {
            return Ok(None);
        }
        if let Some(read) = self.minimon.read(&line) {
            return read;
        }
        let line = pasted::unquoted(&line);
        let words: Vec<_> = line.split_whitespace().collect();
        if line.starts_with(';') {
            self.pcan.heading(line);
            Ok(None)
        } else if line.is_empty() || self.asc.heading(line) {
            Ok(None)
        } else if self.pcan.has_columns() || pcan::is_record(&words) {
            self.pcan.read(&words)
        } else if asc::is_event(&words) {
            self.asc.read(&words)
        } else {
            let ahead = self.lines.ahead();
            let ahead = ahead.map(|line| pasted::unquoted(&pasted::plain(line)).to_owned());
            self.candump.read(line, ahead)
        }
    }
}

impl<R: BufRead> Iterator for Log<R> {
    type Item = io::Result<LogLine>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let line = match self.lines.next()? {
                Ok(line) => line,
                Err(error) => return Some(Err(error)),
            };
            self.number += 1;
            let entry = match line.map_or(Err(InvalidRecord::Shape), |line| self.read(&line)) {
                Ok(None) | Err(InvalidRecord::Blank) => continue,
                Ok(Some(seen)) => LogEntry::Frame {
                    time: seen.time,
                    interface: printable(&seen.interface).into_owned(),
                    frame: seen.frame,
                },
                Err(cause) => LogEntry::Invalid(cause),
            };
            return Some(Ok(LogLine {
                number: self.number,
                entry,
            }));
        }
    }
}
