//! The board has no CAN controller, so this one speaks slcan on a serial port.

use core::convert::Infallible;

use canopen_runtime::protocol::slcan::{Decoder, Line, encode};
use canopen_runtime::{CanId, Frame};
use embedded_can::{ExtendedId, Id, StandardId};

use crate::uart::Uart;

/// An `embedded-can` controller.
pub struct SerialCan(Decoder);

impl SerialCan {
    /// Opens the channel.
    pub fn open() -> Self {
        Uart::BUS.write(b"O\r");
        Self(Decoder::new())
    }
}

impl embedded_can::nb::Can for SerialCan {
    type Frame = SerialFrame;
    type Error = Infallible;

    fn transmit(&mut self, frame: &SerialFrame) -> nb::Result<Option<SerialFrame>, Infallible> {
        Uart::BUS.write(encode(&frame.0).as_bytes());
        Ok(None)
    }

    fn receive(&mut self) -> nb::Result<SerialFrame, Infallible> {
        while let Some(byte) = Uart::BUS.read() {
            if let Some(Line::Frame(frame)) = self.0.push(byte) {
                return Ok(SerialFrame(frame));
            }
        }
        Err(nb::Error::WouldBlock)
    }
}

/// The controller's frame.
pub struct SerialFrame(Frame);

fn can_id(id: Id) -> Option<CanId> {
    match id {
        Id::Standard(id) => CanId::standard(id.as_raw()),
        Id::Extended(id) => CanId::extended(id.as_raw()),
    }
}

impl embedded_can::Frame for SerialFrame {
    fn new(id: impl Into<Id>, data: &[u8]) -> Option<Self> {
        Frame::new(can_id(id.into())?, data).map(Self)
    }

    fn new_remote(id: impl Into<Id>, dlc: usize) -> Option<Self> {
        Frame::remote(can_id(id.into())?, dlc.try_into().ok()?).map(Self)
    }

    fn is_extended(&self) -> bool {
        self.0.id().is_extended()
    }

    fn is_remote_frame(&self) -> bool {
        self.0.is_remote()
    }

    fn id(&self) -> Id {
        let id = self.0.id();
        match id.as_standard().and_then(StandardId::new) {
            Some(id) => id.into(),
            None => ExtendedId::new(id.raw()).unwrap_or(ExtendedId::MAX).into(),
        }
    }

    fn dlc(&self) -> usize {
        self.0.dlc().into()
    }

    fn data(&self) -> &[u8] {
        self.0.data()
    }
}
