//! What the program and a machine's tasks know together, and the changes that must be whole.

use canopen_core::machine::{NodePlan, PdoPlan, Plan};

use super::axis::AxisCell;
use super::configure::with_safe_outputs;
use super::error::{MachineError, NodeFault, NodeStatus, Stop};
use super::pdo;
use super::shared::Shared;
use crate::engine::{Engine, Topic};
use crate::host::{Host, wait};
use crate::services::Network;
use crate::{Error, Frame, Instant, NodeId};

/// Stirs when a node is configured, or enters or leaves service.
pub(super) const CHANGES: Topic = Topic::Shared(usize::MAX);

/// Counts of a machine's cycles since its boot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CycleCounts {
    /// The cycles that the program has run.
    pub cycles: u64,
    /// The cycles between those that it missed, because it or the host was late.
    pub missed: u64,
}

#[derive(Default)]
pub struct MachineCell {
    pub has_booted: bool,
    pub stop: Option<Stop>,
    /// Whether `next_cycle` has failed with that stop.
    pub is_told: bool,
    /// What the outputs of a dropped cycle failed with.
    pub failure: Option<MachineError>,
    /// When the program was last seen, if it runs its cycle.
    pub last_call: Option<Instant>,
    /// The number of the SYNC until which a call of the program waits on the machine.
    pub waits_until: u64,
    /// Whether the nodes were told to watch the host no longer.
    pub is_shut_down: bool,
    /// Whether the host's heartbeat is held back, since the program hangs.
    pub is_mute: bool,
    /// How often the program has asked for another try at the nodes that were given up.
    pub retries: u32,
    /// The number of the last SYNC that is too old for the next cycle.
    pub passed: u64,
    /// The number of the SYNC after which the outputs last went out.
    pub sent: u64,
    /// The last cycle's place among all that were due, if the program runs its cycle.
    pub last_cycle: Option<u64>,
    pub counts: CycleCounts,
}

pub struct NodeCell {
    pub id: NodeId,
    pub fault: Option<NodeFault>,
    /// Whether its first configuration has ended, in any way.
    pub is_tried: bool,
    /// Whether the boot has its outcome.
    pub is_settled: bool,
    /// Whether it was in service when the present cycle began.
    pub was_in_service: bool,
    pub first_slot: usize,
    pub first_axis: usize,
}

impl NodeCell {
    pub const NEW: Self = Self {
        id: NodeId::FIRST,
        fault: Some(NodeFault::Booting),
        is_tried: false,
        is_settled: false,
        was_in_service: false,
        first_slot: 0,
        first_axis: 0,
    };
}

/// One PDO of the plan.
#[derive(Clone, Copy, Default)]
pub struct Slot {
    /// From the start of its node until that leaves service, if it has signals.
    pub inbox: Option<usize>,
    /// What an RPDO is sent with.
    pub image: u64,
    /// What the program was given in the present cycle: a TPDO's frame if it was fresh, or an
    /// RPDO's image.
    pub given: Option<u64>,
    /// Whether the node has left service since then, or is about to.
    pub is_void: bool,
}

pub struct Cells<H: Host> {
    pub machine: H::Cells<MachineCell>,
    pub nodes: H::Cells<NodeCell>,
    pub slots: H::Cells<Slot>,
    pub axes: H::Cells<AxisCell>,
}

/// A machine without its types.
pub struct Core<H: Host> {
    pub(super) network: Network<H>,
    pub(super) plan: &'static Plan,
    cells: Cells<H>,
}

/// The state, under the network's lock.
pub struct View<'a, H: Host> {
    pub engine: &'a mut Engine<H::Storage>,
    pub(super) plan: &'static Plan,
    pub machine: &'a mut MachineCell,
    pub nodes: &'a mut [NodeCell],
    pub slots: &'a mut [Slot],
    pub axes: &'a mut [AxisCell],
}

impl<H: Host> Core<H> {
    /// `cells` has one machine, and a cell for each node, PDO and axis of `plan`.
    pub(super) fn new(
        network: Network<H>,
        plan: &'static Plan,
        cells: Cells<H>,
    ) -> Result<Self, Error> {
        let core = Self {
            network,
            plan,
            cells,
        };
        core.view(|view| {
            *view.machine = MachineCell::default();
            view.slots.fill(Slot::default());
            view.axes.fill_with(AxisCell::new);
            let (mut first_slot, mut first_axis) = (0, 0);
            for (cell, node) in view.nodes.iter_mut().zip(plan.nodes) {
                *cell = NodeCell {
                    id: NodeId::new(node.id)?,
                    first_slot,
                    first_axis,
                    ..NodeCell::NEW
                };
                view.engine.attach(cell.id)?;
                first_slot += node.pdos.len();
                first_axis += node.axes.len();
            }
            Ok::<_, Error>(())
        })?;
        Ok(core)
    }

    pub(super) fn view<R>(&self, f: impl FnOnce(&mut View<'_, H>) -> R) -> R {
        self.network.host.with(|engine| self.view_in(engine, f))
    }

    fn view_in<R>(
        &self,
        engine: &mut Engine<H::Storage>,
        f: impl FnOnce(&mut View<'_, H>) -> R,
    ) -> R {
        let (cells, plan) = (&self.cells, self.plan);
        H::visit(&cells.machine, |machine| {
            H::visit(&cells.nodes, |nodes| {
                H::visit(&cells.slots, |slots| {
                    H::visit(&cells.axes, |axes| {
                        f(&mut View {
                            engine,
                            plan,
                            machine: &mut machine[0],
                            nodes,
                            slots,
                            axes,
                        })
                    })
                })
            })
        })
    }

    /// Tries `ready` now and whenever `topic` stirs, until it gives a value or `deadline` has come.
    pub(super) async fn until<R>(
        &self,
        topic: Topic,
        deadline: Instant,
        mut ready: impl FnMut(&mut View<'_, H>) -> Option<R>,
    ) -> Option<R> {
        let host = &self.network.host;
        wait(host, topic, deadline, |engine| {
            self.view_in(engine, &mut ready)
        })
        .await
    }

    /// The mailbox of an axis, by its node's place in the plan and its own in the node.
    pub(super) fn axis(&self, node: usize, axis: usize) -> Shared<AxisCell, H> {
        let place = self.view(|view| view.nodes[node].first_axis) + axis;
        let (host, cells) = (self.network.host.clone(), self.cells.axes.clone());
        Shared::new(host, cells, place, place)
    }

    /// Each axis, as [`axis`](Self::axis) takes it.
    pub(super) fn axes(&self) -> impl Iterator<Item = (usize, usize)> + use<H> {
        let nodes = self.plan.nodes.iter().enumerate();
        nodes.flat_map(|(node, plan)| (0..plan.axes.len()).map(move |axis| (node, axis)))
    }
}

impl<H: Host> Clone for Core<H> {
    fn clone(&self) -> Self {
        Self {
            network: self.network.clone(),
            plan: self.plan,
            cells: Cells {
                machine: self.cells.machine.clone(),
                nodes: self.cells.nodes.clone(),
                slots: self.cells.slots.clone(),
                axes: self.cells.axes.clone(),
            },
        }
    }
}

impl<H: Host> View<'_, H> {
    pub(super) fn status(&self, node: usize) -> NodeStatus {
        let (plan, cell) = (&self.plan.nodes[node], &self.nodes[node]);
        NodeStatus {
            name: plan.name,
            id: cell.id,
            optional: plan.optional,
            fault: cell.fault.clone(),
        }
    }

    pub(super) fn statuses(&self) -> impl Iterator<Item = NodeStatus> {
        (0..self.nodes.len()).map(|node| self.status(node))
    }

    /// The PDOs of a node, each with the place of its slot.
    pub(super) fn pdos(
        &self,
        node: usize,
    ) -> impl Iterator<Item = (usize, &'static PdoPlan)> + use<H> {
        (self.nodes[node].first_slot..).zip(self.plan.nodes[node].pdos)
    }

    pub(super) fn axes_of(&mut self, node: usize) -> &mut [AxisCell] {
        &mut self.axes[self.nodes[node].first_axis..][..self.plan.nodes[node].axes.len()]
    }

    /// By the node's last heartbeat or the last NMT command to it, whichever is later.
    pub(super) fn is_operational(&mut self, node: usize) -> bool {
        let place = self.engine.attach(self.nodes[node].id);
        place.is_ok_and(|place| self.engine.nodes[place].operational)
    }

    /// Whether the PDO in this slot is still as it was set up.
    pub(super) fn is_bound(&mut self, slot: usize) -> bool {
        let inbox = self.slots[slot]
            .inbox
            .and_then(|key| self.engine.inbox(key));
        inbox.is_some_and(|inbox| inbox.revoked.is_none())
    }

    pub(super) fn send_outputs_of(&mut self, node: usize) -> Result<(), Error> {
        for (slot, plan) in self.pdos(node) {
            let data = self.slots[slot].image.to_le_bytes();
            if !plan.transmits
                && self.is_bound(slot)
                && let Some(frame) = Frame::new(pdo::can_id(plan), &data[..pdo::bytes(plan)])
            {
                self.engine.queue(frame)?;
            }
        }
        Ok(())
    }

    /// Queues all outputs at once, so that no SYNC comes between them.
    pub(super) fn send_outputs(&mut self) -> Result<(), Error> {
        self.machine.sent = self.engine.producers.sync_count();
        (0..self.nodes.len()).try_for_each(|node| self.send_outputs_of(node))
    }

    fn make_safe(&mut self, node: usize) {
        let plan: &NodePlan = &self.plan.nodes[node];
        for (place, (slot, _)) in self.pdos(node).enumerate() {
            self.slots[slot].image = with_safe_outputs(plan, place, self.slots[slot].image);
        }
    }

    /// Brakes the axes and puts the outputs in their safe state. The first reason stays.
    pub(super) fn stop(&mut self, reason: Stop) {
        if self.machine.stop.is_some() {
            return;
        }
        note!(warn, "the machine stops: {reason}");
        self.machine.is_told = reason == Stop::Asked;
        self.machine.stop = Some(reason);
        self.axes.iter_mut().for_each(AxisCell::hold);
        (0..self.nodes.len()).for_each(|node| self.make_safe(node));
        // They are repeated for as long as the machine is stopped.
        let _ = self.send_outputs();
        self.engine.wake_all();
    }

    /// Ends a stop, unless a needed node is missing.
    pub(super) fn resume(&mut self) -> Result<(), NodeStatus> {
        if let Some(missed) = self.statuses().find(NodeStatus::blocks_machine) {
            return Err(missed);
        }
        if self.machine.stop.take().is_some() {
            note!(info, "the machine resumes");
            self.axes.iter_mut().for_each(AxisCell::release);
            self.engine.wake_all();
        }
        Ok(())
    }

    pub(super) fn put_in_service(&mut self, node: usize) {
        (self.nodes[node].fault, self.nodes[node].is_settled) = (None, true);
        note!(info, "{}", self.status(node));
        self.engine.wake(CHANGES);
    }

    pub(super) fn take_out(&mut self, node: usize, fault: NodeFault, is_settled: bool) {
        let before = self.nodes[node].fault.replace(fault);
        let status = self.status(node);
        if before != status.fault {
            note!(warn, "{status}");
        }
        // One that is lost while others still boot gets another try before the boot ends.
        (self.nodes[node].is_tried, self.nodes[node].is_settled) = (true, is_settled);
        self.make_safe(node);
        if before.is_none() {
            // A node that is only not heard may still hear.
            let _ = self.send_outputs_of(node);
            self.engine.wake_all();
        }
        self.unbind(node);
        if status.blocks_machine() && self.machine.has_booted {
            self.stop(Stop::Node(status));
        }
        self.engine.wake(CHANGES);
    }

    pub(super) fn unbind(&mut self, node: usize) {
        for (slot, _) in self.pdos(node) {
            self.slots[slot].is_void = true;
            if let Some(key) = self.slots[slot].inbox.take() {
                self.engine.close_inbox(key);
            }
        }
    }
}
