//! slcan over TCP.

use core::time::Duration;
use std::boxed::Box;
use std::format;
use std::io::{self, Read};
use std::net::{Shutdown, TcpStream, ToSocketAddrs};
use std::time::Instant;

use super::{ANSWER_TIME, Input, Output, Slcan, WRITE_TIME};
use crate::transport::OpenError;

const CONNECT_TIME: Duration = Duration::from_secs(5);

struct TcpInput {
    stream: TcpStream,
    timeout: Option<Duration>,
}

impl Input for TcpInput {
    fn read_within(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        // A socket takes zero to mean no timeout.
        let timeout = Some(timeout.max(Duration::from_micros(1)));
        if self.timeout != timeout {
            self.stream.set_read_timeout(timeout)?;
            self.timeout = timeout;
        }
        self.stream.read(buffer)
    }
}

impl Drop for TcpInput {
    /// Closing with data unread resets the connection, and the server may lose our last frames.
    fn drop(&mut self) {
        let start = Instant::now();
        while start.elapsed() < ANSWER_TIME
            && matches!(self.read_within(&mut [0; 1024], ANSWER_TIME), Ok(1..))
        {}
    }
}

impl Output for TcpStream {
    fn finish(&mut self) {
        // Fails only if the connection is gone already.
        let _ = self.shutdown(Shutdown::Write);
    }
}

impl Slcan {
    /// Connects to an slcan server at `HOST:PORT`, such as `canopenctl sim --listen`, and sets
    /// its bit rate in bit/s if one is given.
    ///
    /// # Errors
    /// If nothing listens there, or the server refuses to open its channel.
    pub fn open_tcp(address: &str, bit_rate: Option<u32>) -> Result<Self, OpenError> {
        let bus = format!("slcan-tcp:{address}");
        let (stream, output) = dial(address).map_err(|error| {
            let advice = match error.kind() {
                io::ErrorKind::InvalidInput => "write the address as HOST:PORT",
                _ => "check the host and port, and that the server is running",
            };
            OpenError::new(&bus, error.kind(), format_args!("{error}; {advice}"))
        })?;
        let input = TcpInput {
            stream,
            timeout: None,
        };
        Self::new(Box::new(input), Box::new(output)).start(&bus, bit_rate, false)
    }
}

fn dial(address: &str) -> io::Result<(TcpStream, TcpStream)> {
    let mut stream = Err(io::ErrorKind::NotFound.into());
    for candidate in address.to_socket_addrs()? {
        stream = stream.or_else(|_| TcpStream::connect_timeout(&candidate, CONNECT_TIME));
    }
    let stream = stream?;
    stream.set_nodelay(true)?;
    stream.set_write_timeout(Some(WRITE_TIME))?;
    Ok((stream.try_clone()?, stream))
}
