//! One whole read or write of bytes, whatever their type and the node's device.

// An `async fn` would keep a second copy of the lease in its future.
#![allow(clippy::manual_async_fn)]

use core::fmt;

use canopen_core::sdo_value;

use super::transfer::{Lease, unwatched};
use crate::engine::Lane;
use crate::engine::storage::Queue;
use crate::host::Host;
use crate::protocol::sdo::{Buffer, Download, Progress, Sink, Upload};
use crate::typed::Decode;
use crate::{Access, DeviceInfo, Error, NodeId, ValueError};

/// The most that one frame carries in an expedited transfer.
pub(super) const EXPEDITED: usize = 4;

/// An unsigned type. As a value, it does not multiply the futures that take it.
#[derive(Clone, Copy)]
pub(crate) enum Width {
    U8 = 1,
    U16 = 2,
    U32 = 4,
}

/// What a node has sent for an entry of at most eight bytes.
pub(crate) struct Received {
    node: NodeId,
    access: Access,
    bytes: [u8; 8],
    len: usize,
    /// Whether the node stated the size.
    is_exact: bool,
}

impl Received {
    pub(crate) fn decode<T: Decode>(&self) -> Result<T::Owned, Error> {
        decode::<T>(
            self.node,
            self.access,
            &self.bytes[..self.len],
            self.is_exact,
        )
    }

    /// The same for an integer of `size` bytes, widened to 64 bits.
    pub(crate) fn integer(&self, size: usize, signed: bool) -> Result<u64, Error> {
        let stated = (!self.is_exact).then_some(size);
        let bytes = sdo_value::unsized_value(&self.bytes[..self.len], stated);
        sdo_value::scalar(bytes, size, signed).ok_or(Error::Value {
            node: self.node,
            access: self.access,
            cause: ValueError::WrongSize {
                expected: size,
                got: bytes.len(),
            },
        })
    }
}

pub(super) fn decode<T: Decode>(
    node: NodeId,
    access: Access,
    bytes: &[u8],
    is_exact: bool,
) -> Result<T::Owned, Error> {
    let value = match is_exact {
        true => T::decode(bytes),
        false => T::decode_unsized(bytes),
    };
    value.map_err(|cause| Error::Value {
        node,
        access,
        cause,
    })
}

/// How a write goes to the node.
#[derive(Clone, Copy)]
pub(super) struct Manner {
    pub(super) info: &'static DeviceInfo,
    pub(super) in_blocks: bool,
    /// Whether a number gives way to the cycle as a read does.
    pub(super) gives_way: bool,
}

impl<H: Host> Lease<'_, H> {
    #[inline(always)]
    pub(super) fn read_number(mut self) -> impl Future<Output = Result<Received, Error>> {
        async move {
            self.take().await.inspect_err(|error| self.fail(error))?;
            let mut bytes = [0; 8];
            let mut sink = Buffer::new(&mut bytes);
            let mut upload = Upload::new(self.terms.access.address, &mut sink);
            let outcome = self
                .exchange(self.terms.access.address, &mut upload, unwatched)
                .await;
            let is_exact = upload.is_exact();
            drop(upload);
            self.conclude(sink.filled(), outcome)?;
            Ok(Received {
                node: self.terms.node,
                access: self.terms.access,
                len: sink.filled().len(),
                bytes,
                is_exact,
            })
        }
    }

    /// Returns whether the node stated the size.
    pub(super) fn read(
        mut self,
        sink: &mut impl Sink,
        in_blocks: bool,
        progress: impl FnMut(Progress),
    ) -> impl Future<Output = Result<bool, Error>> {
        async move {
            let (address, place) = (self.terms.access.address, self.terms.place);
            let mut upload = if in_blocks {
                let room = self.engine(|engine| engine.nodes[place].channel.replies.limit());
                Upload::block(address, sink, room.try_into().unwrap_or(u8::MAX))
            } else {
                Upload::new(address, sink)
            };
            self.take().await.inspect_err(|error| self.fail(error))?;
            let outcome = self.exchange(address, &mut upload, progress).await;
            let is_exact = upload.is_exact();
            drop(upload);
            self.conclude(sink.filled(), outcome).map(|()| is_exact)
        }
    }

    #[inline(always)]
    pub(super) fn write(
        mut self,
        data: &[u8],
        manner: Manner,
        progress: impl FnMut(Progress),
    ) -> impl Future<Output = Result<(), Error>> {
        async move {
            let address = self.terms.access.address;
            if (manner.info.axes.iter()).any(|axis| axis.rescales_at_restart(address)) {
                self.engine(|engine| engine.nodes[self.terms.place].resolution_pending = true);
            }
            let in_blocks = manner.in_blocks && data.len() > EXPEDITED;
            #[cfg(feature = "std")]
            if in_blocks {
                self.time_the_bus(data.len()).await?;
            }
            self.take().await.inspect_err(|error| self.fail(error))?;
            if data.len() <= EXPEDITED && !manner.gives_way {
                self.terms.lane = Lane::Command;
            }
            let mut download = match crate::linked::blocks() && in_blocks {
                true => Download::block(address, data),
                false => Download::new(address, data),
            };
            let outcome = self.exchange(address, &mut download, progress).await;
            self.conclude(data, outcome)
        }
    }

    /// Gives the channel up, logs the transfer, and learns from one that has succeeded.
    fn conclude(&mut self, data: &[u8], outcome: Result<(), Error>) -> Result<(), Error> {
        outcome.inspect_err(|error| self.fail(error))?;
        self.release();
        let (place, access) = (self.terms.place, self.terms.access);
        note!(debug, "node {}: {access}: {}", self.terms.node, Bytes(data));
        self.engine(|engine| engine.follow(place, access.address, data, access.write));
        Ok(())
    }

    fn fail(&mut self, error: &Error) {
        self.release();
        if !(self.terms.may_be_absent && matches!(error, Error::NoReply { .. })) {
            note!(debug, "{error}");
        }
    }
}

/// The data of a transfer, for the log.
pub(super) struct Bytes<'a>(pub(super) &'a [u8]);

impl fmt::Display for Bytes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.len() {
            1 | 2 | 4 => {
                let mut bytes = self.0.iter().rev();
                bytes.try_for_each(|byte| write!(f, "{byte:02X}"))?;
                f.write_str("h")
            }
            len => write!(f, "{len} bytes"),
        }
    }
}
