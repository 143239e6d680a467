//! What a microcontroller's HAL would provide. The library is built, never run.

use core::convert::Infallible;

use embedded_can::Id;

/// A controller on which no frame ever moves.
pub struct Unwired;

/// Its frame, of which there are none.
pub enum NoFrame {}

impl embedded_can::nb::Can for Unwired {
    type Frame = NoFrame;
    type Error = Infallible;

    fn transmit(&mut self, frame: &NoFrame) -> nb::Result<Option<NoFrame>, Infallible> {
        match *frame {}
    }

    fn receive(&mut self) -> nb::Result<NoFrame, Infallible> {
        Err(nb::Error::WouldBlock)
    }
}

impl embedded_can::Frame for NoFrame {
    fn new(_: impl Into<Id>, _: &[u8]) -> Option<Self> {
        None
    }

    fn new_remote(_: impl Into<Id>, _: usize) -> Option<Self> {
        None
    }

    fn is_extended(&self) -> bool {
        match *self {}
    }

    fn is_remote_frame(&self) -> bool {
        match *self {}
    }

    fn id(&self) -> Id {
        match *self {}
    }

    fn dlc(&self) -> usize {
        match *self {}
    }

    fn data(&self) -> &[u8] {
        match *self {}
    }
}
