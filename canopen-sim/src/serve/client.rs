//! One slcan client, to which the simulator is the adapter.
//!
//! One thread reads the socket and itself writes the replies, so a round trip wakes no other.
//! A second thread writes the frames that come unasked.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::{Arc, Mutex, Weak};

use canopen_runtime::Instant;
use canopen_runtime::protocol::slcan::{self, BELL, Decoder, Line};

use crate::bus::Bus;
use crate::clock::{lock, spawn};
use crate::{Port, Simulator};

pub(super) struct Client {
    stream: TcpStream,
    port: Port,
    /// Held from taking frames to writing them, which keeps their order.
    output: Mutex<Output>,
}

struct Output {
    channel: Channel,
    bytes: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Channel {
    Open,
    ListenOnly,
    Closed,
}

impl Client {
    /// `None` if the system has no thread for it.
    pub fn start(stream: TcpStream, sim: &Simulator) -> Option<Weak<Self>> {
        stream.set_nodelay(true).ok()?;
        let client = Arc::new(Self {
            stream,
            port: sim.port(),
            // Open from the start, so that a bare socket works without the ritual.
            output: Mutex::new(Output {
                channel: Channel::Open,
                bytes: Vec::new(),
            }),
        });
        let jobs: [fn(&Self); 2] = [Self::write_unasked, Self::read_lines];
        for job in jobs {
            let own = client.clone();
            let started = spawn("client", move || {
                job(&own);
                own.disconnect();
            });
            started.inspect_err(|_| client.disconnect()).ok()?;
        }
        Some(Arc::downgrade(&client))
    }

    pub fn disconnect(&self) {
        self.port.close();
        // Fails only if the connection is gone already.
        let _ = self.stream.shutdown(Shutdown::Both);
    }

    fn read_lines(&self) {
        let (mut decoder, mut buffer) = (Decoder::new(), [0; 4096]);
        loop {
            let count = match (&self.stream).read(&mut buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Ok(0) | Err(_) => return,
                Ok(count) => count,
            };
            let mut output = lock(&self.output);
            let mut bus = self.port.sim.bus();
            for line in buffer[..count].iter().filter_map(|&b| decoder.push(b)) {
                self.obey(line, &mut bus, &mut output);
                self.take_frames(&mut bus, &mut output);
            }
            drop(bus);
            self.flush(&mut output);
        }
    }

    fn obey(&self, line: Line, bus: &mut Bus, output: &mut Output) {
        let (channel, answer): (_, &[u8]) = match line {
            Line::Frame(frame) if output.channel == Channel::Open => {
                let answer: &[u8] = match bus.send(frame, self.port.number) {
                    Err(_) => &[BELL],
                    // Only an adapter that can refuse a frame needs to say that it has not.
                    Ok(()) if bus.wire.is_none_or(|wire| wire.drops) => b"",
                    Ok(()) if frame.id().is_extended() => b"Z\r",
                    Ok(()) => b"z\r",
                };
                output.bytes.extend_from_slice(answer);
                return bus.run_until(bus.now);
            }
            Line::Open => (Channel::Open, b"\r"),
            Line::Other(b'L') => (Channel::ListenOnly, b"\r"),
            Line::Close => (Channel::Closed, b"\r"),
            Line::Other(b'V') => (output.channel, b"V0101\r"),
            Line::Other(b'N') => (output.channel, b"NSIM1\r"),
            Line::Other(b'F') => (output.channel, b"F00\r"),
            // Bit timing, filters and timestamps make no difference here.
            Line::Accepted | Line::BitRate(_) | Line::Other(b's' | b'M' | b'm' | b'X' | b'Z') => {
                (output.channel, b"\r")
            }
            _ => (output.channel, &[BELL]),
        };
        self.take_frames(bus, output);
        output.channel = channel;
        output.bytes.extend_from_slice(answer);
    }

    fn write_unasked(&self) {
        let (clock, number) = (self.port.sim.clock(), self.port.number);
        loop {
            let bus = clock.wait(Instant::NEVER, Some(number));
            if bus.mailboxes.get(&number).is_none_or(|own| own.closed) {
                return;
            }
            drop(bus);
            let mut output = lock(&self.output);
            self.take_frames(&mut clock.bus(), &mut output);
            self.flush(&mut output);
        }
    }

    fn take_frames(&self, bus: &mut Bus, output: &mut Output) {
        let Some(mailbox) = bus.mailboxes.get_mut(&self.port.number) else {
            return;
        };
        while let Some(frame) = mailbox.frames.pop_front() {
            if output.channel != Channel::Closed {
                let line = slcan::encode(&frame);
                output.bytes.extend_from_slice(line.as_bytes());
            }
        }
    }

    /// A failure does not end the client: what it sent before it left must still be read.
    fn flush(&self, output: &mut Output) {
        let _ = (&self.stream).write_all(&output.bytes);
        output.bytes.clear();
    }
}
