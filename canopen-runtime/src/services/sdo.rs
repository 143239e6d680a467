//! Reading and writing a node's entries, by name or by address.

use core::fmt;
#[cfg(feature = "std")]
use std::vec::Vec;

use super::Node;
use super::transfer::{Lease, unwatched};
use crate::engine::Lane;
use crate::engine::storage::Queue;
use crate::host::Host;
use crate::protocol::sdo::{Buffer, Download, Progress, Sink, Transfer, Upload};
use crate::typed::{
    Decode, DecodeInPlace, Readable, SameDevice, Scalar, Value, ValueFor, Writable,
};
use crate::{Access, Address, Entry, Error, ValueError};

/// The most that one frame carries in an expedited transfer.
const EXPEDITED: usize = 4;

impl<D, H: Host> Node<D, H> {
    /// Reads an entry.
    pub async fn read<E: SameDevice<D>, T: Decode, A: Readable, P>(
        &self,
        entry: Entry<E, T, A, P>,
    ) -> Result<T::Owned, Error> {
        self.decoded::<T>(Access::read(entry.address()).named(entry.name()))
            .await
    }

    /// Reads a string or domain into `buffer`, which must have room for all of it.
    pub async fn read_into<'b, E: SameDevice<D>, T: DecodeInPlace, A: Readable, P>(
        &self,
        entry: Entry<E, T, A, P>,
        buffer: &'b mut [u8],
    ) -> Result<T::View<'b>, Error> {
        let access = Access::read(entry.address()).named(entry.name());
        T::decode_in_place(self.fill(access, buffer).await?)
            .map_err(|cause| self.refusal(access, cause))
    }

    /// Writes an entry, once. A value outside the limits that the description enforces is not
    /// sent, unless the entry is given as [`ignoring_limits`](Entry::ignoring_limits).
    pub async fn write<E: SameDevice<D>, T: Value, A: Writable, P>(
        &self,
        entry: Entry<E, T, A, P>,
        value: impl ValueFor<T>,
    ) -> Result<(), Error> {
        let access = Access::write(entry.address()).named(entry.name());
        let data = entry
            .encode(self.id, &value)
            .map_err(|cause| self.refusal(access, cause))?;
        self.send_data(access, &data, unwatched).await
    }

    /// Reads the number at `address`, which must have the size of a `T`.
    pub async fn upload_as<T: Scalar>(&self, address: impl Into<Address>) -> Result<T, Error> {
        self.decoded::<T>(Access::read(address.into())).await
    }

    /// Reads the bytes at `address` into `buffer`, and returns the part that they fill. Give it at
    /// least four bytes, since some devices pad shorter values.
    pub async fn upload_into<'b>(
        &self,
        address: impl Into<Address>,
        buffer: &'b mut [u8],
    ) -> Result<&'b [u8], Error> {
        self.fill(Access::read(address.into()), buffer).await
    }

    /// Reads the bytes at `address`.
    #[cfg(feature = "std")]
    pub async fn upload(&self, address: impl Into<Address>) -> Result<Vec<u8>, Error> {
        Ok(self.upload_with_progress(address, unwatched).await?.data)
    }

    /// Reads the bytes at `address`, calling `progress` as they come.
    #[cfg(feature = "std")]
    pub async fn upload_with_progress(
        &self,
        address: impl Into<Address>,
        progress: impl FnMut(Progress),
    ) -> Result<crate::Uploaded, Error> {
        self.collect(Access::read(address.into()), progress).await
    }

    /// Writes a number to `address`, in the size of a `T`.
    pub async fn download_as<T: Scalar>(
        &self,
        address: impl Into<Address>,
        value: T,
    ) -> Result<(), Error> {
        let access = Access::write(address.into());
        let data = ValueFor::<T>::encode(&value).map_err(|cause| self.refusal(access, cause))?;
        self.send_data(access, &data, unwatched).await
    }

    /// Writes bytes to `address`, once. No limits are checked.
    pub async fn download(&self, address: impl Into<Address>, data: &[u8]) -> Result<(), Error> {
        self.download_with_progress(address, data, unwatched).await
    }

    /// Writes bytes to `address`, calling `progress` as the node confirms them.
    pub async fn download_with_progress(
        &self,
        address: impl Into<Address>,
        data: &[u8],
        progress: impl FnMut(Progress),
    ) -> Result<(), Error> {
        self.send_data(Access::write(address.into()), data, progress)
            .await
    }

    /// Queues a write of one to four bytes ahead of every transfer, and does not wait for the
    /// answer. A transfer under way fails with [`Error::Preempted`]. This is for stopping a
    /// machine from a `Drop`: the write goes out even if the network is dropped right after.
    pub fn download_urgently(&self, address: impl Into<Address>, data: &[u8]) -> Result<(), Error> {
        let address = address.into();
        let request = Download::new(address, data).next_request();
        let request = request
            .filter(|_| (1..=EXPEDITED).contains(&data.len()))
            .ok_or(Error::InvalidArgument(
                "an urgent write takes one to four bytes",
            ))?;
        note!(
            debug,
            "node {}: urgent write of {address}: {}",
            self.id,
            Bytes(data)
        );
        self.network
            .submit(|engine| Ok(engine.write_urgently(self.place, address, request)?))
    }

    /// How many SDO writes this network has begun on the node, through any handle. While it stays
    /// the same, values remembered from earlier writes still hold.
    pub fn download_count(&self) -> u64 {
        self.engine(|engine| engine.nodes[self.place].downloads)
    }

    pub(crate) fn has_pending_resolution(&self) -> bool {
        self.engine(|engine| engine.nodes[self.place].resolution_pending)
    }

    fn refusal(&self, access: Access, cause: ValueError) -> Error {
        Error::Value {
            node: self.id,
            access,
            cause,
        }
    }

    fn uses_blocks(&self) -> bool {
        self.block && self.info.sdo_block != Some(false)
    }

    async fn decoded<T: Decode>(&self, access: Access) -> Result<T::Owned, Error> {
        let decode = |bytes: &[u8], exact| {
            let value = if exact {
                T::decode(bytes)
            } else {
                T::decode_unsized(bytes)
            };
            value.map_err(|cause| self.refusal(access, cause))
        };
        #[cfg(feature = "std")]
        if T::SIZE.is_none() {
            let uploaded = self.collect(access, unwatched).await?;
            return decode(&uploaded.data, uploaded.exact);
        }
        let mut bytes = [0; 8];
        let mut sink = Buffer::new(&mut bytes);
        let exact = self
            .receive_data(access, &mut sink, false, unwatched)
            .await?;
        decode(sink.filled(), exact)
    }

    async fn fill<'b>(&self, access: Access, buffer: &'b mut [u8]) -> Result<&'b [u8], Error> {
        let mut sink = Buffer::new(buffer);
        self.receive_data(access, &mut sink, self.uses_blocks(), unwatched)
            .await?;
        let len = sink.filled().len();
        Ok(&buffer[..len])
    }

    #[cfg(feature = "std")]
    async fn collect(
        &self,
        access: Access,
        progress: impl FnMut(Progress),
    ) -> Result<crate::Uploaded, Error> {
        let mut sink = Growing {
            data: Vec::new(),
            limit: self.upload_limit,
        };
        let exact = self
            .receive_data(access, &mut sink, self.uses_blocks(), progress)
            .await?;
        Ok(crate::Uploaded {
            data: sink.data,
            exact,
        })
    }

    /// Returns whether the node stated the size.
    async fn receive_data(
        &self,
        access: Access,
        sink: &mut impl Sink,
        block: bool,
        progress: impl FnMut(Progress),
    ) -> Result<bool, Error> {
        let mut upload = if block {
            let room = self.engine(|engine| engine.nodes[self.place].channel.replies.limit());
            Upload::block(access.address, sink, room.try_into().unwrap_or(u8::MAX))
        } else {
            Upload::new(access.address, sink)
        };
        let outcome = match Lease::take(self, access).await {
            Ok(lease) => lease.run(&mut upload, progress).await,
            Err(error) => Err(error),
        };
        let is_exact = upload.is_exact();
        self.conclude(access, sink.filled(), outcome)?;
        Ok(is_exact)
    }

    async fn send_data(
        &self,
        access: Access,
        data: &[u8],
        progress: impl FnMut(Progress),
    ) -> Result<(), Error> {
        if (self.info.axes.iter()).any(|axis| axis.rescales_at_restart(access.address)) {
            self.engine(|engine| engine.nodes[self.place].resolution_pending = true);
        }
        let mut download = if self.uses_blocks() && data.len() > EXPEDITED {
            #[cfg(feature = "std")]
            self.time_the_bus(access, data.len()).await?;
            Download::block(access.address, data)
        } else {
            Download::new(access.address, data)
        };
        let outcome = match Lease::take(self, access).await {
            Ok(mut lease) => {
                let is_command = data.len() <= EXPEDITED;
                #[cfg(feature = "machine")]
                let is_command = is_command && !self.gives_way;
                if is_command {
                    lease.set_lane(Lane::Command);
                }
                lease.run(&mut download, progress).await
            }
            Err(error) => Err(error),
        };
        self.conclude(access, data, outcome)
    }

    /// Logs a transfer, and learns from one that has succeeded.
    fn conclude(
        &self,
        access: Access,
        data: &[u8],
        outcome: Result<(), Error>,
    ) -> Result<(), Error> {
        match &outcome {
            Ok(()) => {
                note!(debug, "node {}: {access}: {}", self.id, Bytes(data));
                self.engine(|engine| engine.follow(self.place, access.address, data, access.write));
            }
            Err(Error::NoReply { .. }) if self.may_be_absent => {}
            Err(error) => note!(debug, "{error}"),
        }
        outcome
    }
}

/// The data of a transfer, for the log.
struct Bytes<'a>(&'a [u8]);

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

/// Grows with the bytes that come, not with the size that a node announces.
#[cfg(feature = "std")]
struct Growing {
    data: Vec<u8>,
    limit: usize,
}

#[cfg(feature = "std")]
impl Sink for Growing {
    fn limit(&self) -> usize {
        self.limit
    }

    fn filled(&self) -> &[u8] {
        &self.data
    }

    fn append(&mut self, bytes: &[u8]) {
        self.data.extend_from_slice(bytes);
    }
}

/// `None` where the node answered with a refusal, as it does for an entry that it lacks.
pub(crate) fn optional<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(error) if error.abort_code().is_some() => Ok(None),
        result => result.map(Some),
    }
}
