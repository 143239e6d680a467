//! One node.

use core::fmt;
use core::time::Duration;
use std::vec::Vec;

use super::{Network, Subscription};
use crate::host::StdHost;
use crate::protocol::sdo::Progress;
use crate::typed::{
    Decode, DecodeInPlace, Mapping, Readable, SameDevice, Scalar, Value, ValueFor, Writable,
};
use crate::{
    Address, Checkpoint, Device, DeviceInfo, EmergencyReport, Entry, Error, ErrorRecord, Frame,
    Identity, Instant, NmtCommand, NmtState, NodeId, PdoConfig, PdoId, PdoSettings, PendingChange,
    Preset, Publisher, Rpdo, Sample, Tpdo, Untyped, Uploaded, services,
};

/// A node that is a device `D`. Clones are cheap and may go to other threads; their transfers take
/// turns.
///
/// The `with_` methods give a handle with other options, for one call or to keep:
///
/// ```no_run
/// # use std::time::Duration;
/// let node = canopen_runtime::Network::open("can0")?.node(1)?;
/// let log = node.with_timeout(Duration::from_secs(5)).with_block_transfer(true).upload((0x2F00, 0))?;
/// # Ok::<(), canopen_runtime::Error>(())
/// ```
pub struct Node<D = Untyped> {
    inner: services::Node<D>,
}

impl Node {
    /// Treats the node as the device `info`, without checking that it is.
    #[must_use]
    pub fn with_info(&self, info: &'static DeviceInfo) -> Self {
        self.inner.with_info(info).into()
    }

    /// Treats the node as a `D`, without checking that it is.
    pub fn assume<D: Device>(&self) -> Node<D> {
        self.inner.assume().into()
    }

    /// The node as a `D`, if that is the description that it was connected with.
    pub fn downcast<D: Device>(&self) -> Option<Node<D>> {
        self.inner.downcast().map(Node::from)
    }
}

/// The handle and its options.
impl<D> Node<D> {
    /// The same node, with calls that are futures.
    pub fn as_async(&self) -> &services::Node<D> {
        &self.inner
    }

    pub(crate) fn host(&self) -> &StdHost {
        &self.inner.network.host
    }

    /// The same node with the same description, without the device in its type.
    pub fn untyped(&self) -> Node {
        self.inner.untyped().into()
    }

    /// The network that it is on.
    pub fn network(&self) -> Network {
        self.inner.network().clone().into()
    }

    /// A handle that waits this long for each SDO reply.
    #[must_use]
    pub fn with_timeout(&self, timeout: Duration) -> Self {
        self.inner.with_timeout(timeout).into()
    }

    /// A handle that moves strings and domains in blocks, where the node can.
    #[must_use]
    pub fn with_block_transfer(&self, block: bool) -> Self {
        self.inner.with_block_transfer(block).into()
    }

    /// A handle that refuses to read more than `bytes` from one entry, instead of 1 MiB.
    #[must_use]
    pub fn with_upload_limit(&self, bytes: usize) -> Self {
        self.inner.with_upload_limit(bytes).into()
    }

    forward! { call Node:
        /// The node id.
        fn id(&self) -> NodeId;
        /// What its description says of the device.
        fn info(&self) -> &'static DeviceInfo;
        /// How long each SDO reply is waited for.
        fn timeout(&self) -> Duration;
    }
}

/// SDO.
impl<D> Node<D> {
    forward! { wait Node:
        /// Reads an entry.
        fn read[E: SameDevice<D>, T: Decode, A: Readable, P](&self, entry: Entry<E, T, A, P>) -> Result<T::Owned, Error>;
        /// Reads a string or domain into `buffer`.
        fn read_into['b, E: SameDevice<D>, T: DecodeInPlace, A: Readable, P](
            &self, entry: Entry<E, T, A, P>, buffer: &'b mut [u8]
        ) -> Result<T::View<'b>, Error>;
        /// Writes an entry, once, if the value is within the limits that the description enforces.
        fn write[E: SameDevice<D>, T: Value, A: Writable, P](
            &self, entry: Entry<E, T, A, P>, value: impl ValueFor<T>
        ) -> Result<(), Error>;
        /// Reads the bytes at `address`.
        fn upload(&self, address: impl Into<Address>) -> Result<Vec<u8>, Error>;
        /// Reads the number at `address`, which must have the size of a `T`.
        fn upload_as[T: Scalar](&self, address: impl Into<Address>) -> Result<T, Error>;
        /// Reads the bytes at `address` into `buffer`.
        fn upload_into['b](&self, address: impl Into<Address>, buffer: &'b mut [u8]) -> Result<&'b [u8], Error>;
        /// Reads the bytes at `address`, calling `progress` as they come.
        fn upload_with_progress(
            &self, address: impl Into<Address>, progress: impl FnMut(Progress)
        ) -> Result<Uploaded, Error>;
        /// Writes bytes to `address`, once.
        fn download(&self, address: impl Into<Address>, data: &[u8]) -> Result<(), Error>;
        /// Writes a number to `address`, in the size of a `T`.
        fn download_as[T: Scalar](&self, address: impl Into<Address>, value: T) -> Result<(), Error>;
        /// Writes bytes to `address`, calling `progress` as the node confirms them.
        fn download_with_progress(
            &self, address: impl Into<Address>, data: &[u8], progress: impl FnMut(Progress)
        ) -> Result<(), Error>;
        /// Reads 1018h.
        fn identity(&self) -> Result<Identity, Error>;
        /// Reads the identifiers of the node's SYNC, TIME and emergencies, so that the network
        /// follows them. Connecting does this.
        fn read_identifiers(&self) -> Result<(), Error>;
    }

    forward! { call Node:
        /// Talks to the node on these identifiers, instead of the predefined ones of SDO.
        fn set_sdo_identifiers(&self, request: crate::CanId, reply: crate::CanId) -> Result<(), Error>;
        /// Queues a short write ahead of every transfer, and does not wait for the answer.
        fn download_urgently(&self, address: impl Into<Address>, data: &[u8]) -> Result<(), Error>;
        /// How many SDO writes this network has begun on the node.
        fn download_count(&self) -> u64;
    }
}

/// PDOs.
impl<D> Node<D> {
    /// Sets up TPDO `number` to carry a `T`, and receives it. It flows once the node is
    /// [started](Self::start).
    pub fn subscribe<T: Tpdo<Device: SameDevice<D>>>(
        &self,
        number: u16,
        settings: impl Into<PdoSettings>,
    ) -> Result<Subscription<T>, Error> {
        self.host()
            .block_on(self.inner.subscribe(number, settings))
            .map(Subscription::from)
    }

    /// Receives one of the device's default TPDOs, with the settings that the node has.
    pub fn subscribe_default<T: Tpdo<Device: SameDevice<D>>>(
        &self,
    ) -> Result<Subscription<T>, Error> {
        self.host()
            .block_on(self.inner.subscribe_default())
            .map(Subscription::from)
    }

    /// Receives the frames of a TPDO that is set up as `config` says. Nothing is sent.
    pub fn subscribe_raw(&self, config: &PdoConfig) -> Result<Subscription<Frame>, Error> {
        self.inner.subscribe_raw(config).map(Subscription::from)
    }

    forward! { wait Node:
        /// Sets up RPDO `number` to carry a `T`, to send it.
        fn publish[T: Rpdo<Device: SameDevice<D>>](
            &self, number: u16, settings: impl Into<PdoSettings>
        ) -> Result<Publisher<T>, Error>;
        /// Sends one of the device's default RPDOs, with the settings that the node has.
        fn publish_default[T: Rpdo<Device: SameDevice<D>>](&self) -> Result<Publisher<T>, Error>;
        /// Reads how a PDO is set up.
        fn pdo_config(&self, pdo: PdoId) -> Result<PdoConfig, Error>;
        /// Gives a PDO `mapping` and `settings`, and switches it on.
        fn configure_pdo(
            &self, pdo: PdoId, mapping: &[Mapping], settings: impl Into<PdoSettings>
        ) -> Result<PdoConfig, Error>;
        /// Switches a PDO off.
        fn disable_pdo(&self, pdo: PdoId) -> Result<(), Error>;
    }

    forward! { call Node:
        /// Sends bytes on an RPDO that is set up as `config` says.
        fn publish_raw(&self, config: &PdoConfig) -> Result<Publisher<[u8]>, Error>;
    }
}

/// NMT, heartbeats and guarding.
impl<D> Node<D> {
    forward! { call Node:
        /// Gives the node an NMT command.
        fn nmt(&self, command: NmtCommand) -> Result<(), Error>;
        /// Makes the node operational, so that its PDOs flow.
        fn start(&self) -> Result<(), Error>;
        /// The state in the node's last heartbeat.
        fn state(&self) -> Option<Sample<NmtState>>;
        /// Whether the node is operational by its last heartbeat or the last command to it.
        fn is_operational(&self) -> bool;
        /// Counts the node as lost whenever no heartbeat has come for `timeout`.
        fn watch_heartbeat(&self, timeout: Duration);
        /// Stops watching the node's heartbeat, or guarding it.
        fn stop_watching(&self);
        /// Whether the node is watched and has fallen silent.
        fn is_lost(&self) -> bool;
        /// Marks the present, for [`check`](Self::check).
        fn checkpoint(&self) -> Checkpoint;
        /// Fails if the node has restarted or been lost, or the bus has failed, `since` the mark.
        fn check(&self, since: Checkpoint) -> Result<(), Error>;
    }

    forward! { wait Node:
        /// Restarts the node and waits for its boot-up message.
        fn reset(&self, timeout: Duration) -> Result<(), Error>;
        /// Resets the node's communication and waits for its boot-up message.
        fn reset_communication(&self, timeout: Duration) -> Result<(), Error>;
        /// Waits for the node's next boot-up message.
        fn wait_for_boot(&self, timeout: Duration) -> Result<(), Error>;
        /// Waits for a new heartbeat that reports `state`.
        fn wait_for_state(&self, state: NmtState, timeout: Duration) -> Result<(), Error>;
        /// Has the node send a heartbeat every `period`, and watches it.
        fn start_heartbeat(&self, period: Duration) -> Result<(), Error>;
        /// Guards the node, for devices without a heartbeat.
        fn start_guarding(&self, guard_time: Duration, life_time_factor: u8) -> Result<(), Error>;
        /// Waits until `deadline`, but fails as soon as [`check`](Self::check) would.
        fn check_until(&self, since: Checkpoint, deadline: Instant) -> Result<(), Error>;
    }
}

/// Errors and stored settings.
impl<D> Node<D> {
    forward! { call Node:
        /// The node's last emergency since it booted.
        fn last_emergency(&self) -> Option<Sample<EmergencyReport>>;
        /// How many emergencies the node has sent.
        fn emergency_count(&self) -> u64;
    }

    forward! { wait Node:
        /// Waits for a new emergency; `None` if there is none within `timeout`.
        fn next_emergency(&self, timeout: Duration) -> Result<Option<Sample<EmergencyReport>>, Error>;
        /// Reads the error history, newest first.
        fn error_history(&self) -> Result<Vec<ErrorRecord>, Error>;
        /// Empties the error history.
        fn clear_error_history(&self) -> Result<(), Error>;
        /// Writes a preset's values in order.
        fn apply[E: SameDevice<D>](&self, preset: Preset<E>) -> Result<(), Error>;
        /// Has the node keep its parameters over a power cycle.
        fn store(&self) -> Result<(), Error>;
        /// Has the node go back to its factory defaults.
        fn restore_defaults(&self) -> Result<(), Error>;
        /// Gives the node another id and stores it. The result says what makes it active.
        fn set_node_id(&self, id: impl Into<u8>) -> Result<PendingChange, Error>;
        /// Gives the node another bit rate and stores it. The result says what makes it active.
        fn set_bit_rate(&self, bits_per_second: u32) -> Result<PendingChange, Error>;
    }
}

impl<D> Clone for Node<D> {
    fn clone(&self) -> Self {
        self.inner.clone().into()
    }
}

impl<D> fmt::Debug for Node<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.fmt(f)
    }
}

impl<D> From<services::Node<D>> for Node<D> {
    fn from(inner: services::Node<D>) -> Self {
        Self { inner }
    }
}

impl<D> From<Node<D>> for services::Node<D> {
    fn from(node: Node<D>) -> Self {
        node.inner
    }
}
