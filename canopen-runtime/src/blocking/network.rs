//! A bus as a whole.

use core::time::Duration;
use std::vec::Vec;

use super::{Events, Lss, Node, Tap};
use crate::host::StdHost;
use crate::transport::{SteppedBus, Transport};
use crate::typed::TimeOfDay;
use crate::{
    Device, DeviceInfo, Discovered, Error, Frame, IdentityPolicy, Instant, NmtCommand, NodeId,
    Sample, Statistics, services,
};

/// A CANopen bus, seen from its master.
///
/// Clones share the bus and may go to other threads. Heartbeats, SYNC and emergencies are served
/// in the background, for as long as any handle to the network or one of its nodes lives.
#[derive(Clone, Debug)]
pub struct Network {
    inner: services::Network,
}

impl Network {
    /// Opens `can0`, `slcan:/dev/ttyACM0` or `slcan-tcp:HOST:PORT`: see
    /// [`transport::open`](crate::transport::open).
    pub fn open(bus: &str) -> Result<Self, Error> {
        services::Network::open(bus).map(Self::from)
    }

    /// A network on `transport`, in real time.
    pub fn new(transport: impl Transport + 'static) -> Result<Self, Error> {
        services::Network::new(transport).map(Self::from)
    }

    /// A network in the virtual time of `bus`. Time passes only while a call waits.
    pub fn stepped(bus: impl SteppedBus + 'static) -> Self {
        services::Network::stepped(bus).into()
    }

    /// The same network, with calls that are futures.
    pub fn as_async(&self) -> &services::Network {
        &self.inner
    }

    /// Runs a future of this network on the calling thread. With [`join_all`](crate::asynch::join_all), one thread
    /// talks to many nodes at once.
    pub fn block_on<F: Future>(&self, future: F) -> F::Output {
        self.host().block_on(future)
    }

    fn host(&self) -> &StdHost {
        &self.inner.host
    }

    /// A handle whose nodes and LSS wait this long for each reply, instead of one second.
    #[must_use]
    pub fn with_timeout(&self, timeout: Duration) -> Self {
        self.inner.with_timeout(timeout).into()
    }

    /// A handle that connects under `policy`.
    #[must_use]
    pub fn with_identity_policy(&self, policy: IdentityPolicy) -> Self {
        self.inner.with_identity_policy(policy).into()
    }

    /// The node `id` as a `D`, once it has answered and its identity has passed the
    /// [policy](Self::with_identity_policy). This only reads.
    pub fn connect<D: Device>(&self, id: impl Into<u8>) -> Result<Node<D>, Error> {
        self.block_on(self.inner.connect(id)).map(Node::from)
    }

    /// The node `id` as whichever of `candidates` fits it best: of those that the policy accepts,
    /// the newest revision that is not newer than the node. [`Node::downcast`] tells which it was.
    pub fn connect_any(
        &self,
        id: impl Into<u8>,
        candidates: &[&'static DeviceInfo],
    ) -> Result<Node, Error> {
        self.block_on(self.inner.connect_any(id, candidates))
            .map(Node::from)
    }

    /// The node `id`, without bindings. Nothing is sent, so it need not be there yet.
    pub fn node(&self, id: impl Into<u8>) -> Result<Node, Error> {
        self.inner.node(id).map(Node::from)
    }

    /// The events from now on. Every reader gets all of them.
    pub fn events(&self) -> Events {
        Events {
            inner: self.inner.events(),
        }
    }

    /// Every frame from now on, sent or received.
    pub fn tap(&self) -> Result<Tap, Error> {
        Ok(Tap {
            inner: self.inner.tap()?,
        })
    }

    /// The LSS master, of which a network has one at a time.
    pub fn lss(&self) -> Result<Lss, Error> {
        Ok(Lss {
            inner: self.inner.lss()?,
        })
    }

    forward! { wait Network:
        /// Asks all 127 ids at once, and lists the nodes that answer within `timeout`.
        fn scan(&self, timeout: Duration) -> Result<Vec<Discovered>, Error>;
        /// Lets `duration` pass on the network's clock, which may be virtual.
        fn sleep(&self, duration: Duration);
        /// Waits until the network's clock reads `deadline`.
        fn sleep_until(&self, deadline: Instant);
        /// Sends any frame, and waits until the adapter has accepted it and the bus has had the
        /// time to carry it.
        fn send_and_wait(&self, frame: Frame) -> Result<(), Error>;
        /// Waits for the next SYNC on the bus.
        fn next_sync(&self, timeout: Duration) -> Result<Sample<()>, Error>;
    }

    forward! { call Network:
        /// The time on the network's clock.
        fn now(&self) -> Instant;
        /// Counts of frames and faults since the network was opened.
        fn statistics(&self) -> Statistics;
        /// Queues any frame.
        fn send(&self, frame: Frame) -> Result<(), Error>;
        /// Gives an NMT command to every node.
        fn nmt(&self, command: NmtCommand) -> Result<(), Error>;
        /// Sends the TIME message.
        fn send_time(&self, time: TimeOfDay) -> Result<(), Error>;
        /// Sends the master's heartbeat as node `id`, now and then every `period`.
        fn start_heartbeat(&self, id: impl Into<u8>, period: Duration) -> Result<(), Error>;
        /// Stops the master's heartbeat.
        fn stop_heartbeat(&self);
        /// The node id and period of the master's heartbeat, if it runs.
        fn heartbeat(&self) -> Option<(NodeId, Duration)>;
        /// Sends one SYNC.
        fn send_sync(&self) -> Result<(), Error>;
        /// Sends a SYNC at every whole `period` from now.
        fn start_sync(&self, period: Duration) -> Result<(), Error>;
        /// Sends SYNCs that carry a counter from 1 to `overflow`.
        fn start_counted_sync(&self, period: Duration, overflow: u8) -> Result<(), Error>;
        /// Stops sending SYNC.
        fn stop_sync(&self);
        /// The period of the SYNC producer, if it runs.
        fn sync_period(&self) -> Option<Duration>;
    }
}

impl From<services::Network> for Network {
    fn from(inner: services::Network) -> Self {
        Self { inner }
    }
}

impl From<Network> for services::Network {
    fn from(network: Network) -> Self {
        network.inner
    }
}
