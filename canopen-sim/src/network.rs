//! From a simulator or a bus's name to the runtime's network.

use canopen_runtime::transport::{self, Transport};

use crate::port::RealTimePort;
use crate::{Error, Simulator};

impl Simulator {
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

/// Opens `sim:DEVICE@NODE,...` in real time, or any real bus.
pub fn open_transport(bus: &str) -> Result<Box<dyn Transport>, Error> {
    match simulated(bus) {
        Some(_) => bus.parse::<Simulator>()?.transport(),
        None => Ok(transport::open(bus)?),
    }
}
