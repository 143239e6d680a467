//! The task that brings one node into service, watches it, and brings it back.

use core::convert::Infallible;
use core::time::Duration;

use canopen_core::machine::{PdoPlan, Supervision};

use super::axis::AxisCell;
use super::configure::{Setup, has_signals};
use super::error::NodeFault;
use super::pdo;
use super::state::{CHANGES, Core, View};
use crate::engine::{Filter, Topic};
use crate::host::Host;
use crate::{Checkpoint, Error, Instant, NmtState};

/// A TPDO with inputs is given up after this many of its periods, and this time on top.
const PDO_PATIENCE: (u32, Duration) = (3, Duration::from_millis(100));
/// How long the axes of a node may take to be set up. One may have to brake first.
const AXIS_TIME: Duration = Duration::from_secs(60);

struct Supervisor<H: Host> {
    core: Core<H>,
    /// The node's place in the plan.
    node: usize,
    setup: Setup<H>,
    has_axes: bool,
    /// Whether the node has run on through every try since it was last in service.
    has_run_on: bool,
}

pub(super) async fn supervise<H: Host>(core: Core<H>, node: usize) {
    let plan = &core.plan.nodes[node];
    // The core has made sure of the id, and of room for it.
    let Ok(handle) = core.network.node(plan.id) else {
        return;
    };
    let mut supervisor = Supervisor {
        setup: Setup::new(handle.with_info(plan.device), plan),
        core,
        node,
        has_axes: false,
        has_run_on: false,
    };
    let start = supervisor.core.network.now();
    loop {
        let Err(fault) = supervisor.serve().await;
        let is_final = supervisor.setup.is_final(&fault);
        let is_settled = is_final || supervisor.setup.is_overdue(&fault, start);
        let has_axes = core::mem::take(&mut supervisor.has_axes);
        let retries = supervisor.core.view(|view| {
            if has_axes {
                view.axes_of(node).iter_mut().for_each(AxisCell::detach);
                view.engine.wake_all();
            }
            view.take_out(node, fault.clone(), is_settled);
            view.machine.retries
        });
        let boots = supervisor.setup.node.checkpoint().boots;
        supervisor.setup.pause(&fault).await;
        if is_final {
            supervisor.await_news(boots, retries).await;
        }
    }
}

impl<H: Host> Supervisor<H> {
    /// Ends when the node leaves service, or cannot enter it.
    async fn serve(&mut self) -> Result<Infallible, NodeFault> {
        let configured = self.setup.configure().await?;
        let since = configured.since;
        self.has_run_on &= configured.has_run_on;
        self.await_others().await;
        self.setup.node.check(since)?;
        self.start().await?;
        if !matches!(self.setup.plan.supervision, Supervision::Polling(_)) {
            self.setup.confirm_start(since).await?;
        }
        self.await_inputs(since).await?;
        self.attach_axes().await?;
        self.setup.node.check(since)?;
        (self.has_run_on, self.setup.refusals) = (true, 0);
        self.core.view(|view| view.put_in_service(self.node));
        self.watch(since).await
    }

    /// At the boot the nodes start together, so that their configuration has the whole bus.
    async fn await_others(&self) {
        let are_tried = |view: &mut View<'_, H>| view.nodes.iter().all(|node| node.is_tried);
        self.core.view(|view| {
            view.nodes[self.node].is_tried = true;
            if are_tried(view) {
                view.engine.wake(CHANGES);
            }
        });
        let all = self.core.until(CHANGES, Instant::NEVER, |view| {
            are_tried(view).then_some(())
        });
        all.await;
        (self.core).view(|view| view.engine.spacing.set(Some(view.plan.bit_rate)));
    }

    async fn start(&mut self) -> Result<(), Error> {
        let (plan, id) = (self.setup.plan, self.setup.node.id());
        let used = || (0..plan.pdos.len()).filter(|&place| has_signals(plan, place));
        let first = self.core.view(|view| view.nodes[self.node].first_slot);
        for place in used().filter(|&place| !plan.pdos[place].transmits) {
            let last = self.core.view(|view| view.slots[first + place].image);
            let known = if self.has_run_on { last } else { 0 };
            let image = self.setup.first_outputs(place, known).await?;
            self.core
                .view(|view| view.slots[first + place].image = image);
        }
        self.setup.start(true)?;
        self.setup.has_live_outputs = true;
        self.core.view(|view| {
            for place in used() {
                let pdo = &plan.pdos[place];
                let filter = Filter::Pdo(id, pdo::id(pdo), pdo::can_id(pdo));
                view.slots[first + place].inbox = Some(view.engine.open_inbox(filter)?);
            }
            view.send_outputs_of(self.node)
        })
    }

    /// The TPDOs that the program reads, each with the place of its slot.
    fn inputs(
        &self,
        view: &View<'_, H>,
    ) -> impl Iterator<Item = (usize, &'static PdoPlan)> + use<H> {
        let plan = self.setup.plan;
        let pdos = view.pdos(self.node).enumerate();
        pdos.filter_map(move |(place, pdo)| {
            (pdo.1.transmits && has_signals(plan, place)).then_some(pdo)
        })
    }

    fn patience(&self, pdo: &PdoPlan) -> Duration {
        let period = pdo.max_age.or(self.core.plan.cycle).unwrap_or_default();
        period
            .saturating_mul(PDO_PATIENCE.0)
            .saturating_add(PDO_PATIENCE.1)
    }

    /// Waits for a first frame of each TPDO with inputs.
    async fn await_inputs(&self, since: Checkpoint) -> Result<(), NodeFault> {
        let node = &self.setup.node;
        for (slot, pdo) in self.core.view(|view| self.inputs(view)) {
            let key = self
                .core
                .view(|view| view.slots[slot].inbox.unwrap_or_default());
            let deadline = node.network().now() + self.patience(pdo) + node.timeout();
            let first = node.wait_for(since, Topic::Inbox(key), deadline, |engine| {
                let latest = engine.inbox(key)?.latest?;
                (latest.value.frame.data().len() >= pdo::bytes(pdo)).then_some(())
            });
            first.await?.ok_or(NodeFault::NoPdo(pdo::id(pdo)))?;
        }
        Ok(())
    }

    async fn attach_axes(&mut self) -> Result<(), NodeFault> {
        let deadline = self.core.network.now() + AXIS_TIME;
        for axis in 0..self.setup.plan.axes.len() {
            let cell = self.core.axis(self.node, axis);
            self.has_axes = true;
            cell.change(|cell| cell.attach(self.has_run_on));
            let readiness = cell.until(deadline, |cell| cell.readiness()).await;
            readiness
                .ok_or(NodeFault::Booting)?
                .map_err(|error| NodeFault::Axis(error.cause))?;
        }
        Ok(())
    }

    async fn watch(&mut self, since: Checkpoint) -> Result<Infallible, NodeFault> {
        loop {
            let now = self.core.network.now();
            self.setup.last_seen = now;
            let deadline = match self.setup.plan.supervision {
                Supervision::Polling(period) => now + period,
                _ => Instant::NEVER,
            };
            match self.setup.next_state(since, deadline).await? {
                Some(NmtState::Operational) => {}
                Some(state) => return Err(NodeFault::NotOperational(state)),
                None => self.ask_twice().await?,
            }
            self.core.view(|view| self.check_pdos(view))?;
        }
    }

    /// One frame may be lost.
    async fn ask_twice(&self) -> Result<(), NodeFault> {
        for _ in 0..2 {
            match self.setup.ask().await {
                Err(NodeFault::Absent) => {}
                outcome => return outcome,
            }
        }
        Err(NodeFault::Lost)
    }

    fn check_pdos(&self, view: &mut View<'_, H>) -> Result<(), NodeFault> {
        let node = self.setup.node.id();
        // A node without a heartbeat does not tell of the command that it was given.
        if !view.is_operational(self.node) {
            return Err(NodeFault::NotOperational(NmtState::PreOperational));
        }
        for (slot, plan) in view.pdos(self.node) {
            if view.slots[slot].inbox.is_some() && !view.is_bound(slot) {
                let pdo = pdo::id(plan);
                return Err(Error::PdoReplaced { node, pdo }.into());
            }
        }
        let (now, syncs) = (view.engine.now, view.engine.producers.sync_count());
        let cycle = self.core.plan.cycle.unwrap_or_default();
        for (slot, pdo) in self.inputs(view) {
            let inbox = view.slots[slot]
                .inbox
                .and_then(|key| view.engine.inbox(key));
            // A host that was held up has sent no SYNC, which is not the node's fault.
            let silence = inbox.map(|inbox| match (pdo.max_age, inbox.latest) {
                (Some(_), Some(latest)) => now - latest.arrived,
                _ => cycle.saturating_mul(inbox.answers.missed(syncs)),
            });
            if silence.is_some_and(|silence| silence > self.patience(pdo)) {
                return Err(NodeFault::NoPdo(pdo::id(pdo)));
            }
        }
        Ok(())
    }

    /// Leaves a node that was given up alone, until it restarts or the program asks again.
    async fn await_news(&self, boots: u32, retries: u32) {
        let place = self.setup.node.place;
        let news = self.core.until(Topic::Node(place), Instant::NEVER, |view| {
            (view.engine.nodes[place].boots != boots || view.machine.retries != retries)
                .then_some(())
        });
        news.await;
    }
}

impl<H: Host> Drop for Supervisor<H> {
    fn drop(&mut self) {
        self.setup.node.stop_watching();
        self.core.view(|view| view.unbind(self.node));
    }
}
