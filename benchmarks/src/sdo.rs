//! SDO round trips, beside a bare ping-pong of the same bytes with another process.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Command, Stdio};
use std::time::Instant;

use canopen_devices::tmcm_1240;
use canopen_runtime::Network;

use crate::figures::{Outcome, quantile};

const ROUNDS: usize = 15;
const TRIPS: u32 = 10_000;
/// The slcan line of an SDO request. The reply has the same length.
const LINE: [u8; 22] = *b"t60184064600000000000\r";

/// Prints its address, and returns the lines of one client.
pub fn echo() -> Outcome {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    println!("{}", listener.local_addr()?);
    let (mut stream, _) = listener.accept()?;
    stream.set_nodelay(true)?;
    let mut line = LINE;
    while stream.read_exact(&mut line).is_ok() {
        stream.write_all(&line)?;
    }
    Ok(())
}

fn per_second(mut trip: impl FnMut() -> Outcome) -> Outcome<f64> {
    let start = Instant::now();
    (0..TRIPS).try_for_each(|_| trip())?;
    Ok(f64::from(TRIPS) / start.elapsed().as_secs_f64())
}

/// `bus` has a TMCM-1240 as node 1. The two sides take turns, and each gives its median.
pub fn measure(bus: &str) -> Outcome {
    let mut command = Command::new(std::env::current_exe()?);
    let mut echo = command.arg("echo").stdout(Stdio::piped()).spawn()?;
    let mut address = String::new();
    BufReader::new(echo.stdout.take().ok_or("no pipe")?).read_line(&mut address)?;
    let mut stream = TcpStream::connect(address.trim())?;
    stream.set_nodelay(true)?;
    let node = Network::open(bus)?.connect::<tmcm_1240::Device>(1)?;

    let (mut ours, mut bare) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        ours.push(per_second(|| {
            node.read(tmcm_1240::POSITION_ACTUAL_VALUE)?;
            Ok(())
        })?);
        bare.push(per_second(|| {
            stream.write_all(&LINE)?;
            Ok(stream.read_exact(&mut [0; LINE.len()])?)
        })?);
    }
    drop(stream);
    echo.wait()?;
    println!("ours {}", quantile(&mut ours, 0.5));
    println!("bare {}", quantile(&mut bare, 0.5));
    Ok(())
}
