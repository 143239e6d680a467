//! The handles to a simulated bus, and to the nodes, axes and ports on it.

mod axis;
mod encoder;
mod io;
mod network;
mod node;
mod port;
#[cfg(feature = "machine")]
mod twin;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use canopen_codegen::Description;
use canopen_runtime::Instant;

pub use self::axis::SimAxis;
pub use self::encoder::SimEncoder;
pub use self::io::SimIo;
pub use self::network::{open, open_real_time, open_transport};
pub use self::node::SimNode;
pub use self::port::Port;
use crate::bus::Bus;
use crate::clock::{Clock, Present};
use crate::node::{Fitting, Node, UNCONFIGURED};
use crate::{DeviceSource, Disturbance, Error, Habit, Injection, LoggedFrame, Wire};

/// A bus with simulated nodes on it. Clones are handles to the same bus.
///
/// Time is virtual: it passes only while something waits, and then at once. See
/// [`start_real_time`](Self::start_real_time) for the other way.
///
/// A list of nodes parses into a simulator: `"drive.eds@1,io.eds@2".parse()`, with or without
/// `sim:` in front.
#[derive(Clone)]
pub struct Simulator(Arc<Owner>);

/// Ends the clock's thread when the last handle goes.
struct Owner {
    clock: Arc<Clock>,
    /// The machine whose twin this is.
    #[cfg(feature = "machine")]
    plan: std::sync::OnceLock<&'static canopen_core::machine::Plan>,
}

impl Drop for Owner {
    fn drop(&mut self) {
        self.clock.stop();
    }
}

impl Simulator {
    /// An empty bus.
    pub fn new() -> Self {
        Self::with_seed(0)
    }

    /// An empty bus whose random [`Disturbance`]s and jitter follow from `seed`.
    pub fn with_seed(seed: u64) -> Self {
        Self(Arc::new(Owner {
            clock: Arc::new(Clock::new(Bus::new(seed))),
            #[cfg(feature = "machine")]
            plan: std::sync::OnceLock::new(),
        }))
    }

    pub(crate) fn clock(&self) -> &Arc<Clock> {
        &self.0.clock
    }

    pub(crate) fn bus(&self) -> Present<'_> {
        self.clock().bus()
    }

    /// Adds a node that has just booted, in Pre-operational. With the id 255 it has no id yet
    /// and answers only LSS.
    ///
    /// # Errors
    /// If the description cannot be loaded, or the id is invalid or taken.
    pub fn add(&self, device: impl Into<DeviceSource>, id: u8) -> Result<SimNode, Error> {
        if !matches!(id, 1..=127 | UNCONFIGURED) {
            return Err(Error::InvalidNodeId(id));
        }
        let description = device.into().load()?;
        let mut bus = self.bus();
        if id != UNCONFIGURED && bus.stations.iter().any(|other| other.node.id() == id) {
            return Err(Error::NodeIdTaken(id));
        }
        let fitting = Fitting::as_delivered(&description);
        Ok(self.install(&mut bus, description, id, fitting))
    }

    fn install(
        &self,
        bus: &mut Bus,
        device: Arc<Description>,
        id: u8,
        fitting: Fitting,
    ) -> SimNode {
        let serial = 1001 + bus.stations.len() as u32;
        let node = Node::new(device, id, fitting, serial, bus.seed, bus.now);
        SimNode::new(self.clone(), bus.add(node))
    }

    /// Adds each node of a list such as `drive.eds@1,isv2-can@0x10`. A node may be followed
    /// by [habits](Habit), as in `drive.eds@1+auto_ready+enable_takes=2s`.
    ///
    /// # Errors
    /// As [`add`](Self::add), or if a part is not `DEVICE@NODE`. The nodes before it stay.
    pub fn add_all(&self, nodes: &str) -> Result<Vec<SimNode>, Error> {
        let (mut added, mut start, mut end) = (Vec::new(), 0, 0);
        for piece in nodes.split(',') {
            end += piece.len() + 1;
            // A comma before the `@` belongs to a file's name.
            if piece.contains('@') || end > nodes.len() {
                let part = nodes[start..end - 1].trim();
                let (device, id, habits) =
                    parse_node(part).ok_or(Error::InvalidNode(part.to_owned()))?;
                let habits: Vec<Habit> = habits.map(str::parse).collect::<Result<_, _>>()?;
                let node = self.add(device, id)?;
                habits.into_iter().for_each(|habit| node.add_habit(habit));
                added.push(node);
                start = end;
            }
        }
        Ok(added)
    }

    /// The node that has this id now.
    ///
    /// # Errors
    /// If there is none.
    pub fn node(&self, id: u8) -> Result<SimNode, Error> {
        let found = self.nodes().into_iter().find(|node| node.id() == id);
        found.ok_or(Error::NoNode(id))
    }

    /// Every node, in the order in which they were added.
    pub fn nodes(&self) -> Vec<SimNode> {
        let places = 0..self.bus().stations.len();
        places.map(|at| SimNode::new(self.clone(), at)).collect()
    }

    /// A new connection to the bus, for raw frames.
    pub fn port(&self) -> Port {
        Port::new(self.clone())
    }

    /// The time on the bus.
    pub fn now(&self) -> Instant {
        self.bus().now
    }

    /// Lets `time` pass for the nodes.
    ///
    /// In virtual time a network does nothing meanwhile, like a host that hangs: it sends no
    /// heartbeat and no SYNC. Sleep on the network to let time pass for both.
    pub fn advance(&self, time: Duration) {
        self.clock().wait(self.now() + time, None);
    }

    /// Runs `action` when `delay` has passed, such as in the middle of a blocking move.
    ///
    /// The action may use the simulator and its handles, but not a network on it.
    pub fn after(&self, delay: Duration, action: impl FnOnce() + Send + 'static) {
        self.clock().schedule(delay, Box::new(action));
    }

    /// Lets time follow the wall clock from now on, on a thread that ends with the last handle.
    ///
    /// # Errors
    /// If the system refuses the thread.
    pub fn start_real_time(&self) -> Result<(), Error> {
        self.clock().start_real_time()
    }

    /// Sets how long a frame takes to arrive. It starts as 100 µs, and as 0 in real time.
    pub fn set_latency(&self, latency: Duration) {
        self.bus().latency = latency;
    }

    /// Sets the bus's bit rate in bit/s: a node known to run at another neither hears nor is
    /// heard. With `None`, as at the start, bit rates do not matter.
    pub fn set_bit_rate(&self, bit_rate: Option<u32>) {
        self.bus().bit_rate = bit_rate;
    }

    /// Makes the bus true to a bit rate from now on. The [latency](Self::set_latency) then is the
    /// time until a frame is ready for the wire. Every node takes part, whatever its own rate is,
    /// unless that is ruled out with [`set_bit_rate`](Self::set_bit_rate).
    pub fn set_wire(&self, wire: Wire) {
        self.bus().wire = Some(wire);
    }

    /// Takes the [wire](Self::set_wire) away, as for a [bridge](Self::bridge) to a real bus. Call
    /// it while no frame waits for the wire.
    pub fn remove_wire(&self) {
        self.bus().wire = None;
    }

    /// Disturbs the frames that are sent from now on.
    pub fn inject(&self, disturbance: Disturbance) -> Injection {
        self.bus().disturbances.add(disturbance)
    }

    /// Ends every disturbance.
    pub fn clear_disturbances(&self) {
        self.bus().disturbances.clear();
    }

    /// The frames that were sent, oldest first; at most the last 65,536.
    pub fn log(&self) -> Vec<LoggedFrame> {
        self.bus().log.0.iter().copied().collect()
    }

    /// As [`log`](Self::log), and empties the log.
    pub fn take_log(&self) -> Vec<LoggedFrame> {
        std::mem::take(&mut self.bus().log.0).into()
    }
}

fn parse_node(text: &str) -> Option<(&str, u8, impl Iterator<Item = &str>)> {
    let (device, rest) = text.rsplit_once('@')?;
    // A plus before the node id is its sign.
    let rest = rest.trim_start();
    let mut parts = rest.strip_prefix('+').unwrap_or(rest).split('+');
    let id = parts.next()?;
    let id = canopen_core::parse::integer(id, canopen_core::parse::Dialect::CommandLine)?;
    Some((device.trim(), id, parts)).filter(|(device, ..)| !device.is_empty())
}

impl FromStr for Simulator {
    type Err = Error;

    fn from_str(nodes: &str) -> Result<Self, Error> {
        let sim = Self::new();
        sim.add_all(network::simulated(nodes).unwrap_or(nodes))?;
        Ok(sim)
    }
}

impl Default for Simulator {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Simulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Simulator")
            .field("now", &self.now().since_start())
            .field("real_time", &self.clock().is_real_time())
            .field("nodes", &self.nodes())
            .finish()
    }
}
