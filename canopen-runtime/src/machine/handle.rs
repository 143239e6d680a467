//! The machine that a program holds.

use core::fmt;
use core::ops::Deref;
use core::time::Duration;

use super::cycle::Cycle;
use super::error::{MachineError, NodeStatus, Stop};
use super::layout::{Async, Handles, Layout};
use super::state::{Core, CycleCounts};
use crate::host::Host;
use crate::{Error, Untyped};

/// A booted machine `L`. It dereferences to its axes.
///
/// Nodes that restart, return or join late are configured again in the background. Dropping it
/// quick-stops the axes, puts the outputs in their safe state, and ends SYNC and the heartbeat.
pub struct Machine<L: Layout, K: Handles> {
    #[cfg(feature = "std")]
    background: Option<crate::host::Background>,
    handles: K,
    axes: L::Axes<K>,
    nodes: L::Nodes<K>,
}

impl<L: Layout, K: Handles> Machine<L, K> {
    pub(super) fn new(core: Core<K::Host>) -> Result<Self, Error> {
        let handles = K::new(core);
        Ok(Self {
            #[cfg(feature = "std")]
            background: None,
            axes: L::axes(&handles),
            nodes: L::nodes(&handles)?,
            handles,
        })
    }

    fn core(&self) -> &Core<K::Host> {
        self.handles.core()
    }

    /// The nodes, to read and write their entries by SDO. What is written so is lost at a restart.
    pub const fn nodes(&self) -> &L::Nodes<K> {
        &self.nodes
    }

    /// The axis with this name in the file, without its drive's type.
    pub fn axis(&self, name: &str) -> Option<K::Axis<Untyped>> {
        let nodes = self.core().plan.nodes;
        let (node, axis) =
            (self.core().axes()).find(|&(node, axis)| nodes[node].axes[axis].name == name)?;
        Some(self.handles.axis(node, axis))
    }

    /// Whether each node is in service, and why not.
    pub fn status(&self) -> impl Iterator<Item = NodeStatus> {
        let core = self.core();
        (0..core.plan.nodes.len()).map(|node| core.view(|view| view.status(node)))
    }

    /// Why the machine is stopped, if it is.
    pub fn stopped(&self) -> Option<Stop> {
        self.core().view(|view| view.machine.stop.clone())
    }

    /// The cycles that were run, and those that were missed.
    pub fn counts(&self) -> CycleCounts {
        self.core().view(|view| view.machine.counts)
    }

    /// Brakes the axes and puts the outputs in their safe state, as the loss of a needed node does.
    /// It returns at once. The axes keep their torque.
    pub fn stop(&self) {
        self.core().view(|view| {
            view.stop(Stop::Asked);
            view.leave_cycle();
        });
    }

    /// Says that the program will stay away from its cycle, which then does not count as hanging.
    /// The outputs stay as they are. The next cycle starts the watch again.
    pub fn leave_cycle(&mut self) {
        self.core().view(|view| view.leave_cycle());
    }
}

/// Declares the calls that wait, as futures and blocking.
macro_rules! waiting_calls {
    ($($(#[$doc:meta])* fn $name:ident($($arg:ident: $type:ty),*);)*) => {
        impl<L: Layout, H: Host> Machine<L, Async<H>> {$(
            $(#[$doc])*
            pub async fn $name(&mut self $(, $arg: $type)*) -> Result<(), MachineError> {
                self.handles.core().$name($($arg),*).await
            }
        )*}

        #[cfg(feature = "std")]
        impl<L: Layout> Machine<L, super::layout::Blocking> {$(
            $(#[$doc])*
            pub fn $name(&mut self $(, $arg: $type)*) -> Result<(), MachineError> {
                let core = self.core();
                core.network.host.block_on(core.$name($($arg),*))
            }
        )*}
    };
}

waiting_calls! {
    /// Waits up to `timeout` for every needed node to be in service, and then ends the stop. Nothing
    /// is enabled or moves by that, and the outputs stay safe until they are written.
    fn resume(timeout: Duration);
    /// Resets the faults of all axes and enables them. Then it homes those that have a `homing`
    /// and no home, one after another in the order of the file.
    fn enable_and_home();
    /// Stops the machine, disables its axes, and has the nodes no longer watch the host, so that
    /// they do not fault when the machine is dropped. It cannot resume after that.
    fn shut_down();
}

impl<L: Layout, H: Host> Machine<L, Async<H>> {
    /// Waits for the next SYNC and the inputs that answer it. From now on the machine stops if the
    /// program stays away for its `hang_timeout`.
    ///
    /// # Errors
    /// Once for each stop. Further calls give cycles, so that the inputs can still be read.
    pub async fn next_cycle(&mut self) -> Result<Cycle<'_, L, Async<H>>, MachineError> {
        Cycle::next(self.handles.core(), &self.axes).await
    }
}

#[cfg(feature = "std")]
mod hosted {
    use canopen_core::machine::Plan;

    use super::super::layout::Blocking;
    use super::super::tasks::spawn;
    use super::{Async, Cycle, Handles, Layout, Machine, MachineError};
    use crate::host::StdHost;
    use crate::{Network, services};

    impl<L: Layout, K: Handles<Host = StdHost>> Machine<L, K> {
        pub(in crate::machine) async fn start(
            network: &services::Network,
            plan: &'static Plan,
        ) -> Result<Self, MachineError> {
            let (core, background) = spawn(network, plan)?;
            core.finish_boot().await?;
            let mut machine = Self::new(core)?;
            machine.background = Some(background);
            Ok(machine)
        }
    }

    impl<L: Layout> Machine<L, Async> {
        /// Checks, resets, configures and starts all nodes at once. No drive is given torque.
        ///
        /// # Errors
        /// [`MachineError::Boot`] has the outcome of every node, if a needed one failed.
        pub async fn boot(network: &services::Network) -> Result<Self, MachineError> {
            Self::start(network, L::PLAN).await
        }
    }

    impl<L: Layout> Machine<L, Blocking> {
        /// Checks, resets, configures and starts all nodes at once. No drive is given torque.
        ///
        /// # Errors
        /// [`MachineError::Boot`] has the outcome of every node, if a needed one failed.
        pub fn boot(network: &Network) -> Result<Self, MachineError> {
            network.block_on(Self::start(network.as_async(), L::PLAN))
        }

        /// Waits for the next SYNC and the inputs that answer it. From now on the machine stops if
        /// the program stays away for its `hang_timeout`.
        ///
        /// # Errors
        /// Once for each stop. Further calls give cycles, so that the inputs can still be read.
        pub fn next_cycle(&mut self) -> Result<Cycle<'_, L, Blocking>, MachineError> {
            let core = self.handles.core();
            core.network.host.block_on(Cycle::next(core, &self.axes))
        }
    }
}

impl<L: Layout, K: Handles> Deref for Machine<L, K> {
    type Target = L::Axes<K>;

    fn deref(&self) -> &Self::Target {
        &self.axes
    }
}

impl<L: Layout, K: Handles> fmt::Debug for Machine<L, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Machine")
            .field("name", &self.core().plan.name)
            .field("stopped", &self.stopped())
            .finish_non_exhaustive()
    }
}
