//! A machine whose plan is made at run time, and so has no generated names.

use core::time::Duration;

use canopen_core::machine::Plan;

use super::error::MachineError;
use super::handle::Machine;
use super::image::{Reader, Writer};
use super::layout::{Blocking, Handles, Layout};
use super::tasks::Tasks;
use crate::host::Host;
use crate::{Error, Network};

/// Its axes are reached by [`Machine::axis`].
#[derive(Clone, Copy, Debug)]
pub struct Unnamed;

/// As [`Machine::boot`], for any plan.
pub fn boot(
    network: &Network,
    plan: &'static Plan,
) -> Result<Machine<Unnamed, Blocking>, MachineError> {
    network.block_on(Machine::start(network.as_async(), plan))
}

impl Layout for Unnamed {
    type Inputs = ();
    type Outputs = ();
    type InService = ();
    type Axes<K: Handles> = ();
    type Nodes<K: Handles> = ();

    const PLAN: &'static Plan = &Plan {
        name: "",
        bus: None,
        bit_rate: 0,
        cycle: None,
        hang_timeout: Duration::MAX,
        host_id: 0,
        heartbeat: None,
        nodes: &[],
    };

    fn inputs(_: &Reader<'_>) {}

    fn outputs(_: &Reader<'_>) {}

    fn in_service(_: &Reader<'_>) {}

    fn write((): &(), _: &mut Writer<'_>) {}

    fn axes<K: Handles>(_: &K) {}

    fn nodes<K: Handles>(_: &K) -> Result<(), Error> {
        Ok(())
    }

    fn beside<H: Host, F: Future>(_: Tasks<H>, body: F) -> impl Future<Output = F::Output> {
        body
    }
}
