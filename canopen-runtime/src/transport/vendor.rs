//! PEAK's and Kvaser's adapters.

use core::time::Duration;
use std::boxed::Box;
use std::io;

use canopen_adapters::{Channel, Fault, Message};

use super::{BusError, Pacing, Transport};
use crate::{CanId, Frame};

struct Vendor {
    channel: Channel,
    bit_rate: u32,
}

/// Opens the channel `name` with one vendor's function.
pub(super) fn open(
    open: fn(&str, u32) -> io::Result<Channel>,
    name: &str,
    bit_rate: u32,
) -> io::Result<Box<dyn Transport>> {
    let channel = open(name, bit_rate)?;
    Ok(Box::new(Vendor { channel, bit_rate }))
}

fn bus_error(fault: Fault) -> BusError {
    match fault {
        Fault::QueueFull => BusError::QueueFull,
        Fault::Refused => BusError::Refused,
        Fault::BusOff => BusError::BusOff,
        Fault::Disconnected => BusError::Disconnected,
        Fault::Overrun => BusError::Overrun,
        _ => BusError::ErrorFrame,
    }
}

fn frame(message: Message) -> Option<Frame> {
    let id = if message.extended {
        CanId::extended(message.id)?
    } else {
        CanId::standard(message.id.try_into().ok()?)?
    };
    if message.remote {
        Frame::remote(id, message.len)
    } else {
        Frame::new(id, message.data.get(..message.len.into())?)
    }
}

impl Transport for Vendor {
    fn send(&self, frame: &Frame) -> Result<(), BusError> {
        let mut data = [0; 8];
        data[..frame.data().len()].copy_from_slice(frame.data());
        let message = Message {
            id: frame.id().raw(),
            extended: frame.id().is_extended(),
            remote: frame.is_remote(),
            len: frame.dlc(),
            data,
        };
        self.channel.send(&message).map_err(bus_error)
    }

    fn receive(&self, timeout: Duration) -> Result<Option<Frame>, BusError> {
        let message = self.channel.receive(timeout).map_err(bus_error)?;
        Ok(message.and_then(frame))
    }

    fn pacing(&self) -> Pacing {
        Pacing::BitRate(self.bit_rate)
    }

    fn close(&self) {
        self.channel.close();
    }
}
