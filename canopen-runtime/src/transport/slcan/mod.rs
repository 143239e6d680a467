//! The host's end of slcan, on any byte stream.

mod answers;
#[cfg(feature = "slcan-serial")]
mod serial;
mod tcp;

use core::fmt;
use core::time::Duration;
use std::boxed::Box;
use std::collections::VecDeque;
use std::sync::Mutex;
use std::time::Instant;
use std::vec::Vec;
use std::{format, io};

use answers::{Answers, Lost};

use super::{BusError, OpenError, Pacing, Transport};
use crate::Frame;
use crate::lock::lock;
use crate::protocol::slcan::{self, BIT_RATES, Decoder, Line};

/// How long an adapter may take to answer a command. Some never answer.
const ANSWER_TIME: Duration = Duration::from_millis(100);
/// How long one write may wait for room.
const WRITE_TIME: Duration = Duration::from_millis(1);
/// How often refused frames are looked after.
const RETRY_POLL: Duration = Duration::from_millis(1);
/// The rate of `S7` on most adapters. A CANable takes that command for 750 kbit/s.
const DISPUTED_RATE: u32 = 800_000;
/// The most frames kept from before the channel was opened.
const MOST_EARLY_FRAMES: usize = 4096;

/// The reading half of a stream.
trait Input: Send {
    fn read_within(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize>;
}

/// The writing half of a stream. A write waits no longer than about [`WRITE_TIME`].
trait Output: io::Write + Send {
    /// Lets what was written reach the other end before the stream goes.
    fn finish(&mut self);
}

/// An slcan adapter, on a serial port or behind a TCP connection.
///
/// The channel is left open at the end, since closing it makes some adapters discard the frames
/// that they have not sent yet, and the last of those may be a quick stop.
pub struct Slcan {
    reader: Mutex<Reader>,
    writer: Mutex<Writer>,
    bit_rate: Option<u32>,
    opened: Instant,
}

struct Reader {
    input: Box<dyn Input>,
    decoder: Decoder,
    lines: VecDeque<Line>,
    buffer: Vec<u8>,
}

struct Writer {
    output: Box<dyn Output>,
    /// The rest of a line that the stream took only in part.
    unsent: Vec<u8>,
    answers: Answers,
    /// Whether the last `receive` told of a lost frame, which its caller may not have acted on yet.
    is_reporting: bool,
}

fn is_timeout(error: &io::Error) -> bool {
    use io::ErrorKind::{Interrupted, TimedOut, WouldBlock};
    matches!(error.kind(), Interrupted | TimedOut | WouldBlock)
}

impl Reader {
    fn next_line(&mut self, start: Instant, timeout: Duration) -> Result<Option<Line>, BusError> {
        while self.lines.is_empty() {
            // Whole milliseconds, so that the stream's setting seldom needs to change.
            let spent = Duration::from_millis(start.elapsed().as_millis() as u64);
            match self
                .input
                .read_within(&mut self.buffer, timeout.saturating_sub(spent))
            {
                Ok(len @ 1..) => {
                    let bytes = self.buffer.iter().take(len);
                    self.lines
                        .extend(bytes.filter_map(|&byte| self.decoder.push(byte)));
                }
                Err(error) if is_timeout(&error) => {}
                Ok(0) | Err(_) => return Err(BusError::Disconnected),
            }
            if start.elapsed() >= timeout {
                break;
            }
        }
        Ok(self.lines.pop_front())
    }
}

impl Writer {
    /// Writes until the stream takes no more, and returns how much it took.
    fn offer(output: &mut dyn Output, bytes: &[u8]) -> Result<usize, BusError> {
        let mut taken = 0;
        while let Some(rest @ [_, ..]) = bytes.get(taken..) {
            match output.write(rest) {
                Ok(len @ 1..) => taken += len,
                // A serial port on Windows reports a timeout as nothing written.
                Ok(0) => break,
                Err(error) if is_timeout(&error) => break,
                Err(_) => return Err(BusError::Disconnected),
            }
        }
        Ok(taken.min(bytes.len()))
    }

    /// Returns whether the last line is now complete.
    fn complete_line(&mut self) -> Result<bool, BusError> {
        let taken = Self::offer(&mut *self.output, &self.unsent)?;
        self.unsent.drain(..taken);
        Ok(self.unsent.is_empty())
    }

    fn write_frame(&mut self, frame: &Frame, now: crate::Instant) -> Result<(), BusError> {
        self.write_line(slcan::encode(frame).as_bytes())?;
        self.answers.note_written(*frame, now);
        Ok(())
    }

    /// A line that was begun counts as sent, and is completed before any other.
    fn write_line(&mut self, line: &[u8]) -> Result<(), BusError> {
        if !self.complete_line()? {
            return Err(BusError::QueueFull);
        }
        match Self::offer(&mut *self.output, line)? {
            0 => Err(BusError::QueueFull),
            taken => {
                self.unsent.extend_from_slice(&line[taken..]);
                Ok(())
            }
        }
    }
}

impl Slcan {
    fn new(input: Box<dyn Input>, output: Box<dyn Output>) -> Self {
        let (decoder, lines, buffer) = (Decoder::new(), VecDeque::new(), std::vec![0; 4096]);
        Self {
            reader: Mutex::new(Reader {
                input,
                decoder,
                lines,
                buffer,
            }),
            writer: Mutex::new(Writer {
                output,
                unsent: Vec::new(),
                answers: Answers::new(false),
                is_reporting: false,
            }),
            bit_rate: None,
            opened: Instant::now(),
        }
    }

    /// Closes the channel, sets the bit rate and opens the channel. Frames that come before the
    /// close is answered are kept unless they may be `stale`, left from an earlier program.
    fn start(mut self, bus: &str, bit_rate: Option<u32>, stale: bool) -> Result<Self, OpenError> {
        let fail = |kind, reason: &str| OpenError::new(bus, kind, reason);
        let set_rate = bit_rate.map(|rate| {
            let code = BIT_RATES
                .iter()
                .position(|&known| known == rate)
                .ok_or_else(|| {
                    let reason = format!("slcan has no bit rate {rate}; it has {BIT_RATES:?}");
                    fail(io::ErrorKind::InvalidInput, &reason)
                })?;
            Ok([b'S', b'0' + code as u8, b'\r'])
        });
        let set_rate = set_rate.transpose()?;
        let mut early = Vec::new();
        let command = |line: &[u8], wait, early: &mut Vec<Line>| {
            self.command(line, wait, early)
                .map_err(|error| OpenError::new(bus, io::ErrorKind::BrokenPipe, error))
        };
        // A channel that is closed already refuses this. So does an adapter that holds half a line
        // from an earlier program; the usual bare CR to flush that could complete an old frame.
        let answer = command(b"C\r", true, &mut early)?;
        if answer == Some(Line::Refused) {
            command(b"C\r", true, &mut early)?;
        }
        let answers = answer.is_some();
        if bit_rate == Some(DISPUTED_RATE) && !answers {
            let reason = "this adapter answers no command, like a CANable, which has no 800 kbit/s \
                          and would run at 750; use another rate or another adapter, or leave the \
                          rate out if the adapter is set to 800 kbit/s already";
            return Err(fail(io::ErrorKind::Unsupported, reason));
        }
        if stale {
            early.clear();
        }
        if let Some(line) = set_rate
            && command(&line, answers, &mut early)? == Some(Line::Refused)
        {
            return Err(fail(
                io::ErrorKind::Other,
                "the adapter refused the bit rate",
            ));
        }
        let opening = command(b"O\r", answers, &mut early)?;
        if opening == Some(Line::Refused) {
            let reason = "the adapter refused to open: it may need a bit rate, as in `@500k` \
                          after the name";
            return Err(fail(io::ErrorKind::Other, reason));
        }
        let mut reader = lock(&self.reader);
        early
            .into_iter()
            .rev()
            .for_each(|line| reader.lines.push_front(line));
        drop(reader);
        lock(&self.writer).answers = Answers::new(opening.is_some());
        self.bit_rate = bit_rate;
        Ok(self)
    }

    fn now(&self) -> crate::Instant {
        crate::Instant::from_start(self.opened.elapsed())
    }

    /// Acts on a line from the adapter, and writes what is due. Returns whether more will be.
    fn attend(&self, line: Option<&Line>) -> Result<bool, BusError> {
        let (mut writer, now) = (lock(&self.writer), self.now());
        let answers = &mut writer.answers;
        match line {
            Some(Line::Frame(frame)) => answers.note_received(frame),
            Some(Line::Malformed) => answers.lose_track(),
            _ => {}
        }
        let heard = match line {
            Some(Line::Accepted) => answers.accepted(now),
            Some(Line::Refused) => answers.refused(now),
            // A loss would take the place of the line.
            Some(_) => return Ok(answers.is_refusing()),
            None => Ok(()),
        };
        let retry = heard.and_then(|()| answers.retry(now));
        writer.is_reporting = retry.is_err();
        // If the stream is broken, reading tells. No later frame may come to complete a line.
        let _ = match retry.map_err(|Lost| BusError::Refused)? {
            Some(frame) => writer.write_frame(&frame, now),
            None => writer.complete_line().map(drop),
        };
        Ok(writer.answers.is_refusing() || !writer.unsent.is_empty())
    }

    fn command(
        &self,
        line: &[u8],
        wait: bool,
        early: &mut Vec<Line>,
    ) -> Result<Option<Line>, BusError> {
        lock(&self.writer).write_line(line)?;
        let (start, mut reader) = (Instant::now(), lock(&self.reader));
        while wait && start.elapsed() < ANSWER_TIME {
            match reader.next_line(start, ANSWER_TIME)? {
                answer @ Some(Line::Accepted | Line::Refused) => return Ok(answer),
                Some(frame @ Line::Frame(_)) if early.len() < MOST_EARLY_FRAMES => {
                    early.push(frame)
                }
                _ => {}
            }
        }
        Ok(None)
    }
}

impl Transport for Slcan {
    fn send(&self, frame: &Frame) -> Result<(), BusError> {
        let (mut writer, now) = (lock(&self.writer), self.now());
        match writer.answers.has_room(frame, now) {
            true => writer.write_frame(frame, now),
            false if writer.answers.is_refusing() => Err(BusError::Refused),
            false => Err(BusError::QueueFull),
        }
    }

    fn receive(&self, timeout: Duration) -> Result<Option<Frame>, BusError> {
        let (start, mut reader) = (Instant::now(), lock(&self.reader));
        let mut has_work = self.attend(None)?;
        loop {
            let until = match has_work {
                true => timeout.min(start.elapsed() + RETRY_POLL),
                false => timeout,
            };
            let line = reader.next_line(start, until)?;
            has_work = self.attend(line.as_ref())?;
            match line {
                Some(Line::Frame(frame)) => return Ok(Some(frame)),
                Some(Line::Malformed) => return Err(BusError::Garbled),
                _ if reader.lines.is_empty() && start.elapsed() >= timeout => return Ok(None),
                _ => {}
            }
        }
    }

    fn pacing(&self) -> Pacing {
        self.bit_rate.map_or(Pacing::Measured, Pacing::BitRate)
    }

    fn awaits_answer(&self) -> bool {
        let mut writer = lock(&self.writer);
        writer.is_reporting || writer.answers.is_open(self.now())
    }

    fn close(&self) {
        let (start, mut writer) = (Instant::now(), lock(&self.writer));
        while writer.complete_line() == Ok(false) && start.elapsed() < ANSWER_TIME {}
        writer.output.finish();
    }
}

impl Drop for Slcan {
    fn drop(&mut self) {
        self.close();
    }
}

impl fmt::Debug for Slcan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Slcan").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;

    /// A stream that takes only as many bytes as it has been granted.
    #[derive(Clone, Default)]
    struct Narrow(Arc<Mutex<(usize, Vec<u8>)>>);

    impl io::Write for Narrow {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let (room, written) = &mut *lock(&self.0);
            *room = room.checked_sub(1).ok_or(io::ErrorKind::TimedOut)?;
            written.push(bytes[0]);
            Ok(1)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    impl Output for Narrow {
        fn finish(&mut self) {}
    }

    impl Input for Narrow {
        fn read_within(&mut self, _: &mut [u8], _: Duration) -> io::Result<usize> {
            Err(io::ErrorKind::TimedOut.into())
        }
    }

    #[test]
    fn a_line_written_in_part_is_completed_once_and_before_the_next() {
        let stream = Narrow::default();
        let slcan = Slcan::new(Box::new(stream.clone()), Box::new(stream.clone()));
        let (first, second) = ("201#0F".parse().unwrap(), "080#".parse().unwrap());
        assert_eq!(slcan.send(&first), Err(BusError::QueueFull));
        lock(&stream.0).0 = 3;
        assert_eq!(slcan.send(&first), Ok(()));
        assert_eq!(slcan.send(&second), Err(BusError::QueueFull));
        lock(&stream.0).0 = 7;
        assert_eq!(slcan.send(&second), Ok(()));
        lock(&stream.0).0 = 100;
        assert_eq!(slcan.receive(Duration::ZERO), Ok(None));
        assert_eq!(lock(&stream.0).1, b"t20110F\rt0800\r");
    }
}
