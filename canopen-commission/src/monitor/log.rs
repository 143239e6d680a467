//! Reading a candump log line by line, however it was saved.

use std::io::{self, BufRead};
use std::iter::Peekable;
use std::time::Duration;

use canopen_codegen::printable;
use canopen_runtime::Frame;
use canopen_runtime::protocol::candump::{InvalidRecord, Record};

/// No record is this long, and a file without line ends must not use up the memory.
const LONGEST_LINE: usize = 4096;

/// The lines of a log as `candump -l` writes it, without the blank ones and the comments.
///
/// It takes UTF-8 and UTF-16 with any line ends, and gives each line as soon as it is whole, so
/// that it can follow a pipe. A bad line is an entry like any other.
#[derive(Debug)]
pub struct Log<R: BufRead> {
    bytes: Peekable<io::Bytes<R>>,
    number: u64,
    after_return: bool,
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
        /// When it was seen, usually since 1970.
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
            bytes: reader.bytes().peekable(),
            number: 0,
            after_return: false,
        }
    }

    /// Records are ASCII, so UTF-16 of either order is read by leaving out its mark and its zeros.
    fn line(&mut self) -> io::Result<Option<Vec<u8>>> {
        let is_mark = |byte: &io::Result<u8>| matches!(byte, Ok(0xFE | 0xFF));
        while self.bytes.next_if(is_mark).is_some() {}
        let mut line = Vec::new();
        let mut zeros = 0;
        while let Some(byte) = self.bytes.next().transpose()? {
            zeros = if byte == 0 { 2.min(zeros + 1) } else { 0 };
            // A longer run is a hole in the file, and what is on its two sides must not be joined.
            if zeros == 1 {
                continue;
            }
            match (
                byte,
                std::mem::replace(&mut self.after_return, byte == b'\r'),
            ) {
                (b'\n', true) => {}
                (b'\n' | b'\r', _) => return Ok(Some(line)),
                _ if line.len() <= LONGEST_LINE => line.push(byte),
                _ => {}
            }
        }
        Ok(Some(line).filter(|line| !line.is_empty()))
    }
}

impl<R: BufRead> Iterator for Log<R> {
    type Item = io::Result<LogLine>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let line = match self.line().transpose()? {
                Ok(line) => line,
                Err(error) => return Some(Err(error)),
            };
            self.number += 1;
            let entry = match Record::parse(&String::from_utf8_lossy(&line)) {
                Err(InvalidRecord::Blank) => continue,
                _ if line.len() > LONGEST_LINE => LogEntry::Invalid(InvalidRecord::Shape),
                Err(cause) => LogEntry::Invalid(cause),
                Ok(record) => LogEntry::Frame {
                    time: record.time,
                    interface: printable(record.interface).into_owned(),
                    frame: record.frame,
                },
            };
            return Some(Ok(LogLine {
                number: self.number,
                entry,
            }));
        }
    }
}
