//! The memory of a machine that runs without an allocator.

use core::cell::RefCell;
use core::fmt;
use core::marker::PhantomData;

use super::axis::AxisCell;
use super::state::{MachineCell, NodeCell, Slot};

/// What the machine `L` and its tasks share, on a `PolledHost` or an `AsyncHost`. Generated code
/// gives it its sizes.
#[cfg_attr(not(feature = "embedded-can"), allow(dead_code))]
pub struct Memory<L, const NODES: usize, const PDOS: usize, const AXES: usize> {
    machine: RefCell<[MachineCell; 1]>,
    nodes: RefCell<[NodeCell; NODES]>,
    slots: RefCell<[Slot; PDOS]>,
    axes: RefCell<[AxisCell; AXES]>,
    layout: PhantomData<L>,
}

impl<L, const NODES: usize, const PDOS: usize, const AXES: usize> Default
    for Memory<L, NODES, PDOS, AXES>
{
    fn default() -> Self {
        Self {
            machine: RefCell::default(),
            nodes: RefCell::new([NodeCell::NEW; NODES]),
            slots: RefCell::new([Slot::default(); PDOS]),
            axes: RefCell::new([const { AxisCell::new() }; AXES]),
            layout: PhantomData,
        }
    }
}

impl<L, const NODES: usize, const PDOS: usize, const AXES: usize> fmt::Debug
    for Memory<L, NODES, PDOS, AXES>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Memory").finish_non_exhaustive()
    }
}

#[cfg(feature = "embedded-can")]
mod lent {
    use super::super::error::MachineError;
    use super::super::handle::Machine;
    use super::super::layout::{Async, Layout};
    use super::super::state::{Cells, Core};
    use super::super::tasks::Tasks;
    use super::Memory;
    use crate::Error;
    use crate::host::{Host, WithoutHeap};
    use crate::services::Network;

    impl<'a, L: Layout, H: Host + WithoutHeap<'a>> Machine<L, Async<H>> {
        /// Runs `program` on the machine, and the machine's own tasks beside it.
        ///
        /// The program begins once the boot has ended, with its outcome. After a failure the
        /// machine is stopped, and `status` tells of each node. It stops when the program ends.
        pub async fn run<R, const NODES: usize, const PDOS: usize, const AXES: usize>(
            network: &Network<H>,
            memory: &'a mut Memory<L, NODES, PDOS, AXES>,
            program: impl AsyncFnOnce(&mut Self, Result<(), MachineError>) -> Result<R, MachineError>,
        ) -> Result<R, MachineError> {
            let nodes = L::PLAN.nodes.iter();
            let sizes = nodes.fold((0, 0, 0), |(nodes, pdos, axes), node| {
                (nodes + 1, pdos + node.pdos.len(), axes + node.axes.len())
            });
            if sizes != (NODES, PDOS, AXES) {
                return Err(
                    Error::InvalidArgument("use the `Memory` of the machine's module").into(),
                );
            }
            let cells = Cells::<H> {
                machine: H::share(&memory.machine),
                nodes: H::share(&memory.nodes),
                slots: H::share(&memory.slots),
                axes: H::share(&memory.axes),
            };
            let core = Core::new(network.clone(), L::PLAN, cells)?;
            let tasks = Tasks::start(&core)?;
            let body = async {
                let booted = core.finish_boot().await;
                program(&mut Self::new(core.clone())?, booted).await
            };
            L::beside(tasks, body).await
        }
    }
}
