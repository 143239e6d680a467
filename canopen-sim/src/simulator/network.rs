//! From a simulator or a bus's name to the runtime's network.

use canopen_runtime::Network;
use canopen_runtime::transport::{self, Transport};

use super::Simulator;
use super::port::RealTimePort;
use crate::Error;

impl Simulator {
    /// A network on this bus that runs on the simulator's clock, without threads.
    pub fn network(&self) -> Network {
        Network::stepped(self.port())
    }

    /// [Starts real time](Self::start_real_time) and gives a network that runs on its own
    /// threads, as on hardware.
    ///
    /// # Errors
    /// If the system refuses a thread.
    pub fn real_time_network(&self) -> Result<Network, Error> {
        Ok(Network::new(self.transport()?)?)
    }

    /// [Starts real time](Self::start_real_time) and gives a transport to this bus.
    ///
    /// # Errors
    /// If the system refuses a thread.
    pub fn transport(&self) -> Result<Box<dyn Transport>, Error> {
        let port = RealTimePort(self.port());
        self.start_real_time()?;
        Ok(Box::new(port))
    }
}

/// The list of nodes, if `bus` names a simulated bus.
pub(crate) fn simulated(bus: &str) -> Option<&str> {
    bus.trim().strip_prefix("sim:")
}

/// Opens `sim:DEVICE@NODE,...` in virtual time, or any real bus that [`transport::open`] knows.
///
/// # Errors
/// If the name is wrong, a description cannot be loaded or the bus cannot be reached.
pub fn open(bus: &str) -> Result<Network, Error> {
    match simulated(bus) {
        Some(_) => Ok(bus.parse::<Simulator>()?.network()),
        None => open_real_time(bus),
    }
}

/// As [`open`], but a simulated bus runs in real time.
///
/// # Errors
/// As [`open`].
pub fn open_real_time(bus: &str) -> Result<Network, Error> {
    Ok(Network::new(open_transport(bus)?)?)
}

/// As [`open_real_time`], but gives the bare transport.
///
/// # Errors
/// As [`open`].
pub fn open_transport(bus: &str) -> Result<Box<dyn Transport>, Error> {
    match simulated(bus) {
        Some(_) => bus.parse::<Simulator>()?.transport(),
        None => Ok(transport::open(bus)?),
    }
}
