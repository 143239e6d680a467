//! Frames to and from any type that implements `embedded_can::Frame`.

use embedded_can::{ExtendedId, Id, StandardId};

use crate::{CanId, Frame};

pub(crate) fn export<F: embedded_can::Frame>(frame: &Frame) -> Option<F> {
    let id = match frame.id().as_standard() {
        Some(id) => Id::Standard(StandardId::new(id)?),
        None => Id::Extended(ExtendedId::new(frame.id().raw())?),
    };
    if frame.is_remote() {
        F::new_remote(id, frame.dlc().into())
    } else {
        F::new(id, frame.data())
    }
}

/// `None` for a frame of more than 8 bytes.
pub(crate) fn import(frame: &impl embedded_can::Frame) -> Option<Frame> {
    let id = match frame.id() {
        Id::Standard(id) => CanId::standard(id.as_raw())?,
        Id::Extended(id) => CanId::extended(id.as_raw())?,
    };
    if frame.is_remote_frame() {
        Frame::remote(id, frame.dlc().min(8) as u8)
    } else {
        Frame::new(id, frame.data())
    }
}
