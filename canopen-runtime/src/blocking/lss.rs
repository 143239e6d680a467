//! The layer setting services.

use core::time::Duration;

use crate::host::StdHost;
use crate::{Error, LssAddress, NodeId, services};

/// The LSS master. Select a node, change and store its settings, then release it.
///
/// ```no_run
/// # use std::time::Duration;
/// let mut lss = canopen_runtime::Network::open("can0")?.lss()?;
/// if let Some(address) = lss.fastscan(Duration::from_millis(20))? {
///     lss.set_node_id(5)?;
///     lss.store()?;
///     lss.release()?;
///     println!("{address} is now node 5");
/// }
/// # Ok::<(), canopen_runtime::Error>(())
/// ```
#[derive(Debug)]
pub struct Lss {
    pub(super) inner: services::Lss,
}

impl Lss {
    fn host(&self) -> &StdHost {
        &self.inner.network.host
    }

    forward! { wait Lss:
        /// Puts the node with `address`, and no other, into the configuration state.
        fn select(&mut self, address: LssAddress) -> Result<(), Error>;
        /// Finds one node that has no node id and selects it.
        fn fastscan(&mut self, patience: Duration) -> Result<Option<LssAddress>, Error>;
        /// Asks the selected node for its address.
        fn address(&mut self) -> Result<LssAddress, Error>;
        /// Asks the selected node for its active id.
        fn node_id(&mut self) -> Result<Option<NodeId>, Error>;
        /// Gives the selected node an id.
        fn set_node_id(&mut self, id: impl Into<u8>) -> Result<(), Error>;
        /// Takes the selected node's id away.
        fn clear_node_id(&mut self) -> Result<(), Error>;
        /// Gives the selected node a bit rate.
        fn set_bit_rate(&mut self, bits_per_second: u32) -> Result<(), Error>;
        /// Has the selected node keep its id and bit rate over a power cycle.
        fn store(&mut self) -> Result<(), Error>;
    }

    forward! { call Lss:
        /// Puts every node into the configuration state.
        fn select_all(&mut self) -> Result<(), Error>;
        /// Puts every node back into the waiting state.
        fn release(&mut self) -> Result<(), Error>;
        /// Has the selected nodes switch to their new bit rate after `delay`.
        fn activate_bit_rate(&mut self, delay: Duration) -> Result<(), Error>;
    }
}
