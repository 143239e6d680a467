//! From a bus's name to an open transport.

use std::boxed::Box;
use std::{format, io};

use super::{OpenError, Slcan, Transport};

/// Opens a bus by name.
///
/// | Name | Transport |
/// |---|---|
/// | `can0` | SocketCAN |
/// | `slcan:/dev/ttyACM0` | slcan on a serial port |
/// | `slcan-tcp:HOST:PORT` | slcan over TCP |
/// | `pcan:usb1@500k` | A PEAK adapter, with the feature `pcan` |
/// | `kvaser:0@500k` | A Kvaser adapter, with the feature `kvaser` |
///
/// An slcan name may end in a bit rate, as `@500000` or `@500k`; without one the adapter keeps
/// its own. A serial port's baud rate may follow that, as `@500k,921600`. A PEAK or Kvaser
/// adapter keeps no bit rate, so its name must have one.
///
/// # Errors
/// If the name has none of these forms, or the bus cannot be reached.
pub fn open(bus: &str) -> Result<Box<dyn Transport>, OpenError> {
    let invalid = |reason: &str| OpenError::new(bus, io::ErrorKind::InvalidInput, reason);
    let forms = "name a bus as `can0`, `slcan:/dev/ttyACM0`, `slcan-tcp:HOST:PORT`, \
                 `pcan:usb1@500k` or `kvaser:0@500k`";
    let rate = |text: &str| {
        parse_rate(text)
            .ok_or_else(|| invalid(&format!("{text:?} is not a rate like 500000 or 500k")))
    };
    match bus.trim().split_once(':') {
        None if bus.trim().is_empty() || bus.contains('/') => Err(invalid(forms)),
        None => open_socketcan(bus.trim()),
        Some((scheme @ ("slcan" | "slcan-tcp"), rest)) => {
            let (target, rates) = split(rest, '@');
            let (bit_rate, baud) = rates.map(|rates| split(rates, ',')).unzip();
            let bit_rate = bit_rate.map(rate).transpose()?;
            match (scheme, baud.flatten().map(rate).transpose()?) {
                _ if target.is_empty() => Err(invalid(forms)),
                ("slcan", baud) => open_serial(target, baud.unwrap_or(115_200), bit_rate),
                (_, None) => Ok(Box::new(Slcan::open_tcp(target, bit_rate)?)),
                (_, Some(_)) => Err(invalid("a TCP connection has no baud rate")),
            }
        }
        Some((scheme @ ("pcan" | "kvaser"), rest)) => match split(rest, '@') {
            ("", _) => Err(invalid(forms)),
            (channel, Some(bit_rate)) => open_vendor(scheme, channel, rate(bit_rate)?)
                .map_err(|error| OpenError::new(bus, error.kind(), error)),
            (channel, None) => Err(invalid(&format!(
                "add the bus's bit rate, as in `{scheme}:{}@500k`",
                channel.escape_debug()
            ))),
        },
        Some(_) => Err(invalid(forms)),
    }
}

fn split(text: &str, at: char) -> (&str, Option<&str>) {
    text.rsplit_once(at)
        .map_or((text, None), |(head, tail)| (head, Some(tail)))
}

fn parse_rate(text: &str) -> Option<u32> {
    let (digits, factor) = match (text.strip_suffix(['k', 'K']), text.strip_suffix(['M', 'm'])) {
        (Some(digits), _) => (digits, 1_000),
        (_, Some(digits)) => (digits, 1_000_000),
        _ => (text, 1),
    };
    digits
        .parse::<u32>()
        .ok()?
        .checked_mul(factor)
        .filter(|&rate| rate > 0)
}

fn open_socketcan(interface: &str) -> Result<Box<dyn Transport>, OpenError> {
    #[cfg(all(feature = "socketcan", target_os = "linux"))]
    return Ok(Box::new(super::SocketCan::open(interface)?));
    #[cfg(not(all(feature = "socketcan", target_os = "linux")))]
    Err(OpenError::new(
        interface,
        io::ErrorKind::Unsupported,
        "SocketCAN needs Linux and the `socketcan` feature; elsewhere use `slcan:PORT`",
    ))
}

#[cfg_attr(not(feature = "slcan-serial"), allow(unused_variables))]
fn open_serial(
    path: &str,
    baud: u32,
    bit_rate: Option<u32>,
) -> Result<Box<dyn Transport>, OpenError> {
    #[cfg(feature = "slcan-serial")]
    return Ok(Box::new(Slcan::open_serial(path, baud, bit_rate)?));
    #[cfg(not(feature = "slcan-serial"))]
    Err(OpenError::new(
        path,
        io::ErrorKind::Unsupported,
        "this build lacks the `slcan-serial` feature",
    ))
}

#[cfg_attr(
    not(any(feature = "pcan", feature = "kvaser")),
    allow(unused_variables)
)]
fn open_vendor(scheme: &str, channel: &str, bit_rate: u32) -> io::Result<Box<dyn Transport>> {
    match scheme {
        #[cfg(feature = "pcan")]
        "pcan" => super::vendor::open(canopen_adapters::pcan::open, channel, bit_rate),
        #[cfg(feature = "kvaser")]
        "kvaser" => super::vendor::open(canopen_adapters::kvaser::open, channel, bit_rate),
        _ => Err(io::Error::new(
            io::ErrorKind::Unsupported,
            format!("this build lacks the `{scheme}` feature"),
        )),
    }
}
