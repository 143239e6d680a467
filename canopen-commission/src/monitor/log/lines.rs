//! The lines of a log, in whatever encoding it was saved.

use std::collections::VecDeque;
use std::io::{self, BufRead};

/// No record is this long, and a file without line ends must not use up the memory.
const LONGEST_LINE: usize = 4096;

/// The most bytes that are taken from the reader at a time.
const CHUNK: usize = 1 << 16;

/// Gives each line as soon as it is whole, or `None` for one that is too long.
#[derive(Debug)]
pub struct Lines<R> {
    reader: R,
    splitter: Splitter,
}

#[derive(Debug, Default)]
struct Splitter {
    whole: VecDeque<Option<String>>,
    line: Vec<u8>,
    after_zero: bool,
    after_return: bool,
}

impl Splitter {
    /// Records are ASCII, so UTF-16 of either order is read by leaving out its mark and its zeros.
    fn add(&mut self, byte: u8) {
        let after_zero = std::mem::replace(&mut self.after_zero, byte == 0);
        // A longer run is a hole in the file, and what is on its two sides must not be joined.
        if byte == 0 && !after_zero || byte >= 0xFE && self.line.is_empty() {
            return;
        }
        let after_return = std::mem::replace(&mut self.after_return, byte == b'\r');
        match byte {
            b'\n' if after_return => {}
            b'\n' | b'\r' => self.end_line(),
            _ if self.line.len() <= LONGEST_LINE => self.line.push(byte),
            _ => {}
        }
    }

    fn end_line(&mut self) {
        let text = String::from_utf8_lossy(&self.line);
        let fits = self.line.len() <= LONGEST_LINE || text.starts_with('#');
        self.whole.push_back(fits.then(|| text.into_owned()));
        self.line.clear();
    }
}

impl<R: BufRead> Lines<R> {
    pub fn new(reader: R) -> Self {
        Self {
            reader,
            splitter: Splitter::default(),
        }
    }

    /// The following lines, as far as they are known without waiting.
    pub fn ahead(&self) -> impl Iterator<Item = &str> {
        self.splitter.whole.iter().flatten().map(String::as_str)
    }
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = io::Result<Option<String>>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.splitter.whole.is_empty() {
            let count = match self.reader.fill_buf() {
                Ok([]) if self.splitter.line.is_empty() => return None,
                Ok([]) => {
                    self.splitter.end_line();
                    0
                }
                Ok(bytes) => {
                    let chunk = bytes.iter().take(CHUNK);
                    chunk.for_each(|&byte| self.splitter.add(byte));
                    bytes.len().min(CHUNK)
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => 0,
                Err(error) => return Some(Err(error)),
            };
            self.reader.consume(count);
        }
        self.splitter.whole.pop_front().map(Ok)
    }
}
