//! Sending and receiving PDOs that have been set up.

use core::fmt;
use core::time::Duration;

use super::Node;
use super::inbox::InboxHandle;
use super::network::submit;
use crate::engine::{Engine, Filter, Revocation, Topic};
use crate::host::{Host, StdHost, wait};
use crate::typed::{Mapping, SameDevice, ShortFrame};
use crate::{
    Awaited, CanId, Error, Frame, NodeId, PdoConfig, PdoId, PdoSettings, Rpdo, Sample, Tpdo,
    Traffic,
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
        Ok(Subscription {
            binding: self
                .bind(PdoId::Transmit(number), T::MAPPING, &settings.into())
                .await?,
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
        let binding = self
            .bind(PdoId::Receive(number), T::MAPPING, &settings.into())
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
        Ok(Publisher { binding, encode })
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

    async fn bind(
        &self,
        pdo: PdoId,
        mapping: &[Mapping],
        settings: &PdoSettings,
    ) -> Result<Binding<H>, Error> {
        let mut config = PdoConfig::unread(pdo);
        self.set_up_pdo(&mut config, mapping, settings).await?;
        Binding::open(self, &config)
    }
}

/// What publishers and subscriptions share: which PDO, and whether it is still as it was.
struct Binding<H: Host> {
    node: NodeId,
    place: usize,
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
            node: node.id,
            place: node.place,
            inbox,
            pdo,
            id,
            len: config.bytes(),
        })
    }

    fn check(&self, engine: &mut Engine<H::Storage>) -> Result<(), Error> {
        let node = self.node;
        match engine.inbox(self.inbox.key).and_then(|inbox| inbox.revoked) {
            Some(Revocation::Reboot) => Err(Error::Rebooted { node }),
            Some(Revocation::Remap(pdo)) => Err(Error::PdoReplaced { node, pdo }),
            None => Ok(engine.check_bus(engine.failures)?),
        }
    }

    fn check_alive(&self, engine: &mut Engine<H::Storage>) -> Result<(), Error> {
        self.check(engine)?;
        if engine.nodes[self.place].lost {
            Err(Error::Lost { node: self.node })
        } else {
            Ok(())
        }
    }

    fn describe(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{name}(node {}, {} on {:?})",
            self.node, self.pdo, self.id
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
        let latest = self.host().with(|engine| {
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
        let next = self.host().with(|engine| self.pop(engine)).transpose()?;
        next.map(|sample| self.decoded(sample)).transpose()
    }

    /// The oldest value in the queue, waiting up to `timeout` for one.
    pub async fn next(&self, timeout: Duration) -> Result<Sample<T>, Error> {
        let Binding {
            ref inbox,
            node,
            place,
            id,
            ..
        } = self.binding;
        let (now, since) = (inbox.host).with(|engine| (engine.now, engine.checkpoint(place)));
        let next = wait(
            &inbox.host,
            Topic::Inbox(inbox.key),
            now + timeout,
            |engine| {
                self.pop(engine)
                    .or_else(|| engine.check(place, since).err().map(Err))
            },
        );
        let awaited = Awaited::Pdo(id);
        self.decoded(next.await.ok_or(Error::Timeout {
            node,
            awaited,
            timeout,
        })??)
    }

    /// Asks for the PDO with a remote frame.
    pub fn request(&self) -> Result<(), Error> {
        let request = Frame::remote(self.binding.id, self.binding.len.min(8) as u8);
        request.map_or(Ok(()), |request| {
            submit(self.host(), &mut |engine| Ok(engine.queue(request)?))
        })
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
            node: self.binding.node,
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
        let frame = (self.encode)(value, *node, *id)?
            .filter(|frame| frame.data().len() == *len)
            .ok_or(Error::InvalidArgument(
                "the data must be as long as the PDO's mapping",
            ))?;
        submit(&self.binding.inbox.host, &mut |engine| {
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
