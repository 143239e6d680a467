//! Reading and writing a node's entries, by name or by address.

use core::time::Duration;
#[cfg(feature = "std")]
use std::vec::Vec;

use super::Node;
use super::network::submit;
use super::sdo_data::{Bytes, EXPEDITED, Manner, Received, Width};
use super::transfer::{Lease, unwatched};
use crate::host::Host;
#[cfg(feature = "std")]
use crate::protocol::sdo::Sink;
use crate::protocol::sdo::{Buffer, Download, Progress, Transfer};
use crate::typed::{
    Decode, DecodeInPlace, Readable, SameDevice, Scalar, Value, ValueFor, Writable,
};
use crate::{Access, Address, Entry, Error, ValueError, linked};

impl<D, H: Host> Node<D, H> {
    /// Reads an entry.
    pub async fn read<E: SameDevice<D>, T: Decode, A: Readable, P>(
        &self,
        entry: Entry<E, T, A, P>,
    ) -> Result<T::Owned, Error> {
        let access = Access::read(entry.address()).named(entry.name());
        #[cfg(feature = "std")]
        if T::SIZE.is_none() {
            let uploaded = self.collect(access, unwatched).await?;
            return super::sdo_data::decode::<T>(self.id, access, &uploaded.data, uploaded.exact);
        }
        self.lease(access).read_number().await?.decode::<T>()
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
        self.read_number(address.into(), self.timeout())
            .await?
            .decode::<T>()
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
        self.write_bytes(address.into(), data).await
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
        submit(&self.network.host, &mut |engine| {
            Ok(engine.write_urgently(self.place, address, request)?)
        })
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
        linked::blocks() && self.block && self.info.sdo_block != Some(false)
    }

    #[inline(always)]
    fn lease(&self, access: Access) -> Lease<'_, H> {
        Lease::new(self, access, self.timeout())
    }

    /// Reads an entry of at most eight bytes. All types and devices share this future.
    #[inline(always)]
    pub(crate) fn read_number(
        &self,
        address: Address,
        timeout: Duration,
    ) -> impl Future<Output = Result<Received, Error>> {
        Lease::new(self, Access::read(address), timeout).read_number()
    }

    /// As [`upload_as`](Self::upload_as) for an unsigned number, in one future for all widths.
    pub(crate) async fn read_unsigned(&self, address: Address, width: Width) -> Result<u32, Error> {
        let received = self.read_number(address, self.timeout()).await?;
        received
            .integer(width as usize, false)
            .map(|value| value as u32)
    }

    /// As [`download`](Self::download), without a future of its own around the transfer's.
    #[inline(always)]
    pub(crate) fn write_bytes(
        &self,
        address: Address,
        data: &[u8],
    ) -> impl Future<Output = Result<(), Error>> {
        self.send_data(Access::write(address), data, unwatched)
    }

    async fn fill<'b>(&self, access: Access, buffer: &'b mut [u8]) -> Result<&'b [u8], Error> {
        let mut sink = Buffer::new(buffer);
        self.lease(access)
            .read(&mut sink, self.uses_blocks(), unwatched)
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
            .lease(access)
            .read(&mut sink, self.uses_blocks(), progress)
            .await?;
        Ok(crate::Uploaded {
            data: sink.data,
            exact,
        })
    }

    #[inline(always)]
    fn send_data(
        &self,
        access: Access,
        data: &[u8],
        progress: impl FnMut(Progress),
    ) -> impl Future<Output = Result<(), Error>> {
        let manner = Manner {
            info: self.info,
            in_blocks: self.uses_blocks(),
            #[cfg(feature = "machine")]
            gives_way: self.gives_way,
            #[cfg(not(feature = "machine"))]
            gives_way: false,
        };
        self.lease(access).write(data, manner, progress)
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
