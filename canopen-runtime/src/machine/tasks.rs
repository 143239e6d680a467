//! The tasks of a machine, and the memory that they share: on the heap, or of a fixed size.

use core::future::poll_fn;
use core::pin::Pin;

use super::axis::serve;
use super::clock::Clock;
use super::state::Core;
use super::supervisor::supervise;
use crate::Error;
use crate::host::Host;

/// The futures that run a machine. Those of the nodes are to be dropped last, since the others
/// stop the machine through them.
pub struct Tasks<H: Host> {
    core: Core<H>,
    clock: Option<Clock<H>>,
}

#[allow(missing_docs, reason = "only generated code calls these")]
impl<H: Host> Tasks<H> {
    pub(super) fn start(core: &Core<H>) -> Result<Self, Error> {
        Ok(Self {
            clock: Some(Clock::start(core)?),
            core: core.clone(),
        })
    }

    pub fn node(&self, node: usize) -> impl Future<Output = ()> + use<H> {
        supervise(self.core.clone(), node)
    }

    pub fn axis(&self, node: usize, axis: usize) -> impl Future<Output = ()> + use<H> {
        let (plan, cell) = (&self.core.plan.nodes[node], self.core.axis(node, axis));
        let node = self.core.network.node(plan.id);
        async move {
            // The core has made sure of the id, and of room for it.
            if let Ok(node) = node {
                serve(node.with_info(plan.device), &plan.axes[axis], cell).await;
            }
        }
    }

    pub fn clock(&mut self) -> impl Future<Output = ()> + use<H> {
        let clock = self.clock.take();
        async move {
            if let Some(clock) = clock {
                clock.run().await;
            }
        }
    }
}

/// Polls `tasks`, which never end, for as long as `body` runs.
pub async fn beside<R>(
    tasks: &mut [Pin<&mut dyn Future<Output = ()>>],
    mut body: Pin<&mut impl Future<Output = R>>,
) -> R {
    poll_fn(|context| {
        for task in tasks.iter_mut() {
            let _ = task.as_mut().poll(context);
        }
        body.as_mut().poll(context)
    })
    .await
}

#[cfg(feature = "std")]
mod heap {
    use std::boxed::Box;
    use std::sync::{Arc, Mutex};
    use std::vec::Vec;

    use canopen_core::machine::Plan;

    use super::super::axis::AxisCell;
    use super::super::state::{Cells, Core, NodeCell};
    use super::Tasks;
    use crate::Error;
    use crate::host::{Background, StdHost, Task};
    use crate::services::Network;

    fn cells<T>(count: usize, new: fn() -> T) -> Arc<Mutex<Box<[T]>>> {
        Arc::new(Mutex::new(
            core::iter::repeat_with(new).take(count).collect(),
        ))
    }

    /// Starts the tasks of `plan` in the background.
    pub fn spawn(
        network: &Network,
        plan: &'static Plan,
    ) -> Result<(Core<StdHost>, Background), Error> {
        let nodes = plan.nodes.iter();
        let cells = Cells {
            machine: cells(1, Default::default),
            nodes: cells(nodes.len(), || NodeCell::NEW),
            slots: cells(
                nodes.clone().map(|node| node.pdos.len()).sum(),
                Default::default,
            ),
            axes: cells(nodes.map(|node| node.axes.len()).sum(), AxisCell::new),
        };
        let core = Core::new(network.clone(), plan, cells)?;
        let (mut tasks, mut all) = (Tasks::start(&core)?, Vec::<Task>::new());
        for (node, axis) in core.axes() {
            all.push(Box::pin(tasks.axis(node, axis)));
        }
        all.push(Box::pin(tasks.clock()));
        for node in 0..plan.nodes.len() {
            all.push(Box::pin(tasks.node(node)));
        }
        Ok((core, network.host.run(all)?))
    }
}
#[cfg(feature = "std")]
pub(super) use heap::spawn;
