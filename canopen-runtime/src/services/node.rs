//! The handle to one node, and waits that end when it restarts or is lost.

use core::fmt;
use core::future::poll_fn;
use core::marker::PhantomData;
use core::time::Duration;

use super::Network;
use crate::engine::{Engine, Topic};
use crate::host::{Host, StdHost, Waiting};
use crate::{Checkpoint, Device, DeviceInfo, Error, Instant, NodeId, Untyped, linked};

const DEFAULT_UPLOAD_LIMIT: usize = 1 << 20;

/// A node that is a device `D`. Clones are cheap, and their transfers take turns.
///
/// The `with_` methods give a handle with other options, for one call or to keep.
pub struct Node<D = Untyped, H = StdHost> {
    pub(crate) network: Network<H>,
    pub(super) id: NodeId,
    pub(crate) place: usize,
    pub(super) info: &'static DeviceInfo,
    pub(super) block: bool,
    pub(super) upload_limit: usize,
    /// Whether it is only asked to learn if it is there.
    pub(crate) may_be_absent: bool,
    /// Whether its writes give way to the cycle as reads do, since none of them is a command.
    #[cfg(feature = "machine")]
    pub(crate) gives_way: bool,
    device: PhantomData<fn() -> D>,
}

impl<H: Host> Network<H> {
    /// The node `id`, without bindings. Nothing is sent, so it need not be there yet.
    pub fn node(&self, id: impl Into<u8>) -> Result<Node<Untyped, H>, Error> {
        let id = NodeId::new(id.into())?;
        Ok(Node {
            network: self.clone(),
            id,
            place: self.host.with(|engine| engine.attach(id))?,
            info: Untyped::INFO,
            block: false,
            upload_limit: DEFAULT_UPLOAD_LIMIT,
            may_be_absent: false,
            #[cfg(feature = "machine")]
            gives_way: false,
            device: PhantomData,
        })
    }
}

impl<H: Host> Node<Untyped, H> {
    /// Treats the node as the device `info`, without checking that it is. The network's events
    /// use its fault table from now on.
    #[must_use]
    pub fn with_info(&self, info: &'static DeviceInfo) -> Self {
        self.engine(|engine| engine.nodes[self.place].info = info);
        Self {
            info,
            ..self.clone()
        }
    }

    /// Treats the node as a `D`, without checking that it is.
    pub fn assume<D: Device>(&self) -> Node<D, H> {
        self.with_info(D::INFO).cast()
    }

    /// The node as a `D`, if that is the description that it was connected with.
    pub fn downcast<D: Device>(&self) -> Option<Node<D, H>> {
        (self.info == D::INFO).then(|| self.cast())
    }
}

impl<D, H: Host> Node<D, H> {
    fn cast<E>(&self) -> Node<E, H> {
        let Self {
            id,
            place,
            info,
            block,
            upload_limit,
            may_be_absent,
            ..
        } = *self;
        Node {
            network: self.network.clone(),
            id,
            place,
            info,
            block,
            upload_limit,
            may_be_absent,
            #[cfg(feature = "machine")]
            gives_way: self.gives_way,
            device: PhantomData,
        }
    }

    /// The same node with the same description, without the device in its type.
    pub fn untyped(&self) -> Node<Untyped, H> {
        self.cast()
    }

    /// The node id.
    pub fn id(&self) -> NodeId {
        self.id
    }

    /// What its description says of the device.
    pub fn info(&self) -> &'static DeviceInfo {
        self.info
    }

    /// The network that it is on.
    pub fn network(&self) -> &Network<H> {
        &self.network
    }

    /// How long each SDO reply is waited for.
    pub fn timeout(&self) -> Duration {
        self.network.timeout
    }

    /// A handle that waits this long for each SDO reply.
    #[must_use]
    pub fn with_timeout(&self, timeout: Duration) -> Self {
        let mut node = self.clone();
        node.network.timeout = timeout;
        node
    }

    /// A handle that moves strings and domains in blocks, or does not. It falls back to segments
    /// if the node or its description has no block transfer.
    #[must_use]
    pub fn with_block_transfer(&self, block: bool) -> Self {
        if block {
            linked::use_blocks();
        }
        Self {
            block,
            ..self.clone()
        }
    }

    /// A handle that refuses to read more than `bytes` from one entry, instead of 1 MiB.
    #[must_use]
    pub fn with_upload_limit(&self, bytes: usize) -> Self {
        Self {
            upload_limit: bytes,
            ..self.clone()
        }
    }

    /// Marks the present, for [`check`](Self::check).
    pub fn checkpoint(&self) -> Checkpoint {
        self.engine(|engine| engine.checkpoint(self.place))
    }

    /// Fails if the node has restarted or been lost, or the bus has failed, `since` the mark.
    pub fn check(&self, since: Checkpoint) -> Result<(), Error> {
        self.engine(|engine| engine.check(self.place, since))
    }

    /// Waits until `deadline`, but fails as soon as [`check`](Self::check) would.
    pub async fn check_until(&self, since: Checkpoint, deadline: Instant) -> Result<(), Error> {
        self.wait_for(since, Topic::Time, deadline, |_| None::<()>)
            .await
            .map(drop)
    }

    /// Adds `more` to the times that the axis at `offset` was taken over, and returns them.
    pub(crate) fn axis_claims(&self, offset: u16, more: u16) -> u16 {
        self.engine(|engine| {
            let claims = &mut engine.nodes[self.place].axis_claims[usize::from(offset >> 11 & 7)];
            *claims = claims.wrapping_add(more);
            *claims
        })
    }

    pub(crate) fn engine<R>(&self, f: impl FnOnce(&mut Engine<H::Storage>) -> R) -> R {
        self.network.host.with(f)
    }

    /// Waits for `ready` to give a value, for `deadline`, or for [`check`](Self::check) to fail.
    pub(crate) fn wait_for<T>(
        &self,
        since: Checkpoint,
        topic: Topic,
        deadline: Instant,
        mut ready: impl FnMut(&mut Engine<H::Storage>) -> Option<T>,
    ) -> impl Future<Output = Result<Option<T>, Error>> {
        let (mut waiting, place) = (Waiting::new(&self.network.host), self.place);
        poll_fn(move |context| {
            let mut outcome = Ok(None);
            let poll = waiting.poll(context, topic, deadline, &mut |engine, _| {
                outcome = engine.check(place, since).map(|()| ready(engine));
                !matches!(outcome, Ok(None))
            });
            poll.map(|()| outcome)
        })
    }
}

impl<D, H: Host> Clone for Node<D, H> {
    fn clone(&self) -> Self {
        self.cast()
    }
}

impl<D, H> fmt::Debug for Node<D, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Node")
            .field("id", &self.id.get())
            .field("device", &self.info.name)
            .finish()
    }
}
