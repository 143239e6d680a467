//! Sending and receiving PDOs that have been set up.

use core::fmt;
use core::time::Duration;

use super::Node;
use super::inbox::InboxHandle;
use crate::engine::{Engine, Filter, Revocation, Topic};
use crate::host::{Host, StdHost, wait};
use crate::typed::{SameDevice, ShortFrame};
use crate::{
    Awaited, CanId, Error, Frame, NodeId, PdoConfig, PdoId, PdoSettings, Rpdo, Sample, Tpdo,
    Traffic, Untyped,
};

const NO_NUMBER: Error =
    Error::InvalidArgument("this layout is not one of the device's default PDOs: give its number");

impl<D, H: Host> Node<D, H> {
    /// Sets up TPDO `number` to carry a `T`, and receives it. It flows once the node is
    /// [started](Self::start).
    pub async fn subscribe<T: Tpdo<Device: SameDevice<D>>>(
        &self,
        number: u16,
        settings: impl Into<PdoSettings>,
    ) -> Result<Subscription<T, H>, Error> {
        let config = self
            .configure_pdo(PdoId::Transmit(number), T::MAPPING, settings)
            .await?;
        Ok(Subscription {
            binding: Binding::open(self, &config)?,
            decode: |frame| T::unpack(frame.data()),
        })
    }

    /// Receives one of the device's default TPDOs, with the settings that the node has.
    pub async fn subscribe_default<T: Tpdo<Device: SameDevice<D>>>(
        &self,
    ) -> Result<Subscription<T, H>, Error> {
        self.subscribe(T::NUMBER.ok_or(NO_NUMBER)?, PdoSettings::new())
            .await
    }

    /// Receives the frames of a TPDO that is set up as `config` says. Nothing is sent.
    pub fn subscribe_raw(&self, config: &PdoConfig) -> Result<Subscription<Frame, H>, Error> {
        let PdoId::Transmit(_) = config.pdo else {
            return Err(Error::InvalidArgument("only a TPDO can be subscribed to"));
        };
        Ok(Subscription {
            binding: Binding::open(self, config)?,
            decode: |frame| Ok(*frame),
        })
    }

    /// Sets up RPDO `number` to carry a `T`, to send it. The node takes it once
    /// [started](Self::start).
    pub async fn publish<T: Rpdo<Device: SameDevice<D>>>(
        &self,
        number: u16,
        settings: impl Into<PdoSettings>,
    ) -> Result<Publisher<T, H>, Error> {
        let config = self
            .configure_pdo(PdoId::Receive(number), T::MAPPING, settings)
            .await?;
        let encode = |value: &T, node, id| {
            let payload = value.check_limits(node).and_then(|()| value.pack());
            let payload =
                payload.and_then(|data| T::Device::check_packed_rpdo(&data, node).map(|()| data));
            Ok(Frame::new(
                id,
                &payload.map_err(|cause| Error::Pack { node, cause })?,
            ))
        };
        Ok(Publisher {
            binding: Binding::open(self, &config)?,
            encode,
        })
    }

    /// Sends one of the device's default RPDOs, with the settings that the node has.
    pub async fn publish_default<T: Rpdo<Device: SameDevice<D>>>(
        &self,
    ) -> Result<Publisher<T, H>, Error> {
        self.publish(T::NUMBER.ok_or(NO_NUMBER)?, PdoSettings::new())
            .await
    }

    /// Sends bytes on an RPDO that is set up as `config` says. Nothing is sent yet.
    pub fn publish_raw(&self, config: &PdoConfig) -> Result<Publisher<[u8], H>, Error> {
        let PdoId::Receive(_) = config.pdo else {
            return Err(Error::InvalidArgument("only an RPDO can be published"));
        };
        Ok(Publisher {
            binding: Binding::open(self, config)?,
            encode: |data, _, id| Ok(Frame::new(id, data)),
        })
    }
}

/// What publishers and subscriptions share: which PDO, and whether it is still as it was.
struct Binding<H: Host> {
    node: Node<Untyped, H>,
    inbox: InboxHandle<H>,
    pdo: PdoId,
    id: CanId,
    len: usize,
}

impl<H: Host> Binding<H> {
    fn open<D>(node: &Node<D, H>, config: &PdoConfig) -> Result<Self, Error> {
        let (pdo, id) = (config.pdo, config.cob_id.can_id());
        if !config.is_enabled() {
            return Err(Error::PdoReplaced { node: node.id, pdo });
        }
        let inbox = InboxHandle::open(&node.network.host, Filter::Pdo(node.id, pdo, id))?;
        Ok(Self {
            node: node.untyped(),
            inbox,
            pdo,
            id,
            len: config.bytes(),
        })
    }

    fn check(&self, engine: &mut Engine<H::Storage>) -> Result<(), Error> {
        let node = self.node.id;
        match engine.inbox(self.inbox.key).and_then(|inbox| inbox.revoked) {
            Some(Revocation::Reboot) => Err(Error::Rebooted { node }),
            Some(Revocation::Remap(pdo)) => Err(Error::PdoReplaced { node, pdo }),
            None => Ok(engine.check_bus(engine.failures)?),
        }
    }

    fn check_alive(&self, engine: &mut Engine<H::Storage>) -> Result<(), Error> {
        self.check(engine)?;
        if engine.nodes[self.node.place].lost {
            Err(Error::Lost { node: self.node.id })
        } else {
            Ok(())
        }
    }

    fn describe(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{name}(node {}, {} on {:?})",
            self.node.id, self.pdo, self.id
        )
    }
}

/// Receives a TPDO: the latest value, or each in turn from a queue that drops the oldest when full.
///
/// Once the node restarts or the PDO is remapped, its bytes may mean something else, so the
/// subscription fails from then on.
pub struct Subscription<T, H: Host = StdHost> {
    binding: Binding<H>,
    decode: fn(&Frame) -> Result<T, ShortFrame>,
}

impl<T, H: Host> Subscription<T, H> {
    /// The newest value with its age, or `None` before the first. The queue is left as it is.
    /// Fails while the node is lost.
    pub fn latest(&self) -> Result<Option<Sample<T>>, Error> {
        let latest = self.binding.node.engine(|engine| {
            let latest = engine
                .inbox(self.binding.inbox.key)
                .and_then(|inbox| inbox.latest);
            self.binding
                .check_alive(engine)
                .map(|()| latest.map(|latest| latest.seen_at(engine.now)))
        })?;
        latest.map(|sample| self.decoded(sample)).transpose()
    }

    /// The oldest value in the queue, if there is one.
    pub fn try_next(&self) -> Result<Option<Sample<T>>, Error> {
        let next = self
            .binding
            .node
            .engine(|engine| self.pop(engine))
            .transpose()?;
        next.map(|sample| self.decoded(sample)).transpose()
    }

    /// The oldest value in the queue, waiting up to `timeout` for one.
    pub async fn next(&self, timeout: Duration) -> Result<Sample<T>, Error> {
        let Binding {
            node, inbox, id, ..
        } = &self.binding;
        let (now, since) = node.engine(|engine| (engine.now, engine.checkpoint(node.place)));
        let next = wait(
            &inbox.host,
            Topic::Inbox(inbox.key),
            now + timeout,
            |engine| {
                self.pop(engine)
                    .or_else(|| engine.check(node.place, since).err().map(Err))
            },
        );
        self.decoded(
            next.await
                .ok_or(node.timed_out(Awaited::Pdo(*id), timeout))??,
        )
    }

    /// Asks for the PDO with a remote frame.
    pub fn request(&self) -> Result<(), Error> {
        let request = Frame::remote(self.binding.id, self.binding.len.min(8) as u8);
        request.map_or(Ok(()), |request| self.binding.node.network.send(request))
    }

    /// Empties the queue, so that [`next`](Self::next) gives a value that arrives after this.
    pub fn clear(&self) {
        self.binding.inbox.clear();
    }

    /// How many values were dropped because the queue was full.
    pub fn dropped(&self) -> u64 {
        self.binding.inbox.dropped()
    }

    /// The PDO's identifier.
    pub fn can_id(&self) -> CanId {
        self.binding.id
    }

    #[cfg(feature = "std")]
    pub(crate) fn host(&self) -> &H {
        &self.binding.inbox.host
    }

    /// What was queued before a restart or a remap is still good.
    fn pop(&self, engine: &mut Engine<H::Storage>) -> Option<Result<Sample<Traffic>, Error>> {
        self.binding
            .inbox
            .pop(engine)
            .map(Ok)
            .or_else(|| self.binding.check_alive(engine).err().map(Err))
    }

    fn decoded(&self, sample: Sample<Traffic>) -> Result<Sample<T>, Error> {
        let frame = &sample.value.frame;
        let (expected, got) = (self.binding.len, frame.data().len());
        let value = if got < expected {
            Err(ShortFrame { expected, got })
        } else {
            (self.decode)(frame)
        };
        let short = |cause| Error::ShortPdo {
            node: self.binding.node.id,
            pdo: self.binding.pdo,
            cause,
        };
        Ok(sample.with(value.map_err(short)?))
    }
}

impl<T, H: Host> fmt::Debug for Subscription<T, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.binding.describe("Subscription", f)
    }
}

type Encode<T> = fn(&T, NodeId, CanId) -> Result<Option<Frame>, Error>;

/// Sends an RPDO. It fails once the node restarts or the PDO is remapped, since the node might
/// take the bytes for something else.
pub struct Publisher<T: ?Sized, H: Host = StdHost> {
    binding: Binding<H>,
    encode: Encode<T>,
}

impl<T: ?Sized, H: Host> Publisher<T, H> {
    /// Queues `value`, if it is within the limits that the description enforces. This never waits,
    /// so it may be called in a `Drop`.
    pub fn send(&self, value: &T) -> Result<(), Error> {
        let Binding { node, id, len, .. } = &self.binding;
        let frame = (self.encode)(value, node.id, *id)?
            .filter(|frame| frame.data().len() == *len)
            .ok_or(Error::InvalidArgument(
                "the data must be as long as the PDO's mapping",
            ))?;
        node.network.submit(|engine| {
            self.binding.check(engine)?;
            Ok(engine.queue(frame)?)
        })
    }

    /// The PDO's identifier.
    pub fn can_id(&self) -> CanId {
        self.binding.id
    }
}

impl<T: ?Sized, H: Host> fmt::Debug for Publisher<T, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.binding.describe("Publisher", f)
    }
}
