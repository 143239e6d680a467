//! What is known of each node: its state, whether it lives, and its last emergency.

use core::time::Duration;

use super::channel::Channel;
use super::identifiers::Identifiers;
use super::producers::Cycle;
use super::storage::{Storage, Table};
use super::{Engine, Revocation, Topic};
use crate::{
    CanId, Checkpoint, Device, DeviceInfo, Emergency, EmergencyReport, Error, Event, Frame,
    Instant, NmtCommand, NmtState, NodeId, Sample, Untyped,
};

/// How a node's life is watched.
#[derive(Clone, Copy)]
pub(crate) struct Monitor {
    /// The silence after which it counts as lost.
    pub(crate) timeout: Duration,
    /// The period of node guarding; `None` for a node that sends heartbeats.
    pub(crate) guard_time: Option<Duration>,
}

struct Watch {
    timeout: Duration,
    deadline: Instant,
    guarding: Option<Cycle>,
    last_toggle: Option<bool>,
}

pub struct NodeState<S: Storage> {
    pub(super) id: NodeId,
    /// For the meaning of its emergencies in events.
    pub(crate) info: &'static DeviceInfo,
    pub(crate) channel: Channel<S>,
    pub(super) identifiers: Identifiers,
    pub(crate) heartbeat: Option<Sample<NmtState>>,
    /// By its last heartbeat or the last NMT command, whichever is later.
    pub(crate) operational: bool,
    pub(crate) boots: u32,
    losses: u32,
    pub(crate) lost: bool,
    watch: Option<Watch>,
    pub(crate) emergency: Option<Sample<Emergency>>,
    pub(crate) emergencies: u64,
    pub(crate) downloads: u64,
    /// How often it was told to store its communication parameters.
    #[cfg(feature = "machine")]
    pub(crate) stores: u32,
    /// Whether a resolution was written that reads back at once, but acts only after a restart.
    pub(crate) resolution_pending: bool,
    /// For each CiA 402 axis, how often a handle has taken it over.
    pub(crate) axis_claims: [u16; 8],
}

impl<S: Storage> Engine<S> {
    /// The node's place in `nodes`, which it keeps for good.
    // Inlined, its copy of the node would stay on the caller's stack.
    #[inline(never)]
    pub(crate) fn attach(&mut self, id: NodeId) -> Result<usize, Error> {
        if let Some(place) = self.place_of(id) {
            return Ok(place);
        }
        let place = self.nodes.len();
        let node = NodeState {
            id,
            info: Untyped::INFO,
            channel: Channel::new(),
            identifiers: Identifiers::PREDEFINED,
            heartbeat: None,
            operational: false,
            boots: 0,
            losses: 0,
            lost: false,
            watch: None,
            emergency: None,
            emergencies: 0,
            downloads: 0,
            #[cfg(feature = "machine")]
            stores: 0,
            resolution_pending: false,
            axis_claims: [0; 8],
        };
        self.nodes.add(node).map_err(|_| Error::Capacity("nodes"))?;
        #[cfg(feature = "std")]
        {
            self.places[usize::from(id.get())] = Some(place as u8);
        }
        Ok(place)
    }

    fn place_of(&self, id: NodeId) -> Option<usize> {
        #[cfg(feature = "std")]
        return self.places[usize::from(id.get())].map(usize::from);
        #[cfg(not(feature = "std"))]
        self.nodes.iter().position(|node| node.id == id)
    }

    /// The place of a node that a frame came from, if it is followed.
    pub(super) fn heard(&mut self, id: NodeId) -> Option<usize> {
        if S::ROOM_FOR_ALL_NODES {
            self.attach(id).ok()
        } else {
            self.place_of(id)
        }
    }

    pub(crate) fn checkpoint(&self, place: usize) -> Checkpoint {
        let node = &self.nodes[place];
        Checkpoint {
            boots: node.boots,
            losses: node.losses,
            failures: self.failures,
        }
    }

    pub(crate) fn check(&self, place: usize, since: Checkpoint) -> Result<(), Error> {
        self.check_bus(since.failures)?;
        let node = &self.nodes[place];
        if node.boots != since.boots {
            Err(Error::Rebooted { node: node.id })
        } else if node.losses != since.losses {
            Err(Error::Lost { node: node.id })
        } else {
            Ok(())
        }
    }

    pub(crate) fn set_monitor(&mut self, place: usize, monitor: Option<Monitor>) {
        let now = self.now;
        let node = &mut self.nodes[place];
        node.lost = false;
        node.watch = monitor.map(
            |Monitor {
                 timeout,
                 guard_time,
             }| Watch {
                timeout,
                deadline: now + timeout,
                guarding: guard_time.map(|period| Cycle { period, next: now }),
                last_toggle: None,
            },
        );
        self.timers.monitor = Some(Self::tick_monitor);
        self.tick_monitor(place);
    }

    fn tick_monitor(&mut self, place: usize) {
        let node = &mut self.nodes[place];
        let (id, Some(watch)) = (node.id, &mut node.watch) else {
            return;
        };
        let ask = watch
            .guarding
            .as_mut()
            .is_some_and(|cycle| cycle.advance(self.now) > 0);
        let next_request = watch.guarding.map_or(Instant::NEVER, |cycle| cycle.next);
        let expired = watch.deadline <= self.now;
        if expired {
            watch.deadline = Instant::NEVER;
            node.lost = true;
            node.losses = node.losses.wrapping_add(1);
        }
        let next = next_request.min(watch.deadline);
        self.schedule(next);
        if expired {
            self.publish(Event::Lost(id));
            self.wake_all();
        }
        let request = Frame::remote(CanId::of_node(0x700, id), 1);
        if let Some(request) = request.filter(|request| ask && !self.is_queued(request.id())) {
            self.queue_unattended(request);
        }
    }

    pub(super) fn receive_heartbeat(&mut self, place: usize, frame: &Frame) {
        let &[byte, ..] = frame.data() else { return };
        let (now, node, booted) = (self.now, &mut self.nodes[place], byte == 0);
        let mut deadline = Instant::NEVER;
        if let Some(watch) = &mut node.watch {
            // An answer to node guarding counts only if its toggle has changed (CiA 301, 7.2.8.3.2.1).
            let toggle = (watch.guarding.is_some() && !booted).then_some(byte & 0x80 != 0);
            if toggle.is_some() && toggle == watch.last_toggle {
                return;
            }
            watch.last_toggle = toggle;
            watch.deadline = now + watch.timeout;
            deadline = watch.deadline;
        }
        let (id, state) = (node.id, NmtState::from_raw(byte));
        let sequence = node.heartbeat.map_or(1, |last| last.sequence + 1);
        let before = node.heartbeat.replace(Sample::new(state, now, sequence));
        node.operational = state == NmtState::Operational;
        if core::mem::take(&mut node.lost) {
            self.publish(Event::Recovered(id));
        }
        if booted {
            self.reboot(place);
        } else if before.map(|before| before.value) != Some(state) {
            self.publish(Event::State(id, state));
        }
        self.schedule(deadline);
        self.wake(Topic::Node(place));
    }

    fn reboot(&mut self, place: usize) {
        let node = &mut self.nodes[place];
        let id = node.id;
        node.boots = node.boots.wrapping_add(1);
        node.resolution_pending = false;
        node.emergency = None;
        node.identifiers.restart();
        node.channel.unanswered = Default::default();
        self.revoke(id, Revocation::Reboot);
        self.publish(Event::BootUp(id));
        self.wake_all();
    }

    pub(super) fn observe_nmt(&mut self, command: u8, target: u8) {
        let Some(command) = NmtCommand::from_raw(command) else {
            return;
        };
        match target {
            0 => note!(info, "NMT to all nodes: {command:?}"),
            _ => note!(info, "NMT to node {target}: {command:?}"),
        }
        for place in 0..self.nodes.len() {
            let id = self.nodes[place].id;
            if target == 0 || target == id.get() {
                self.nodes[place].operational = command == NmtCommand::Start;
                // The mappings are gone from now, whether or not the boot-up message gets through.
                if matches!(
                    command,
                    NmtCommand::ResetNode | NmtCommand::ResetCommunication
                ) {
                    self.revoke(id, Revocation::Reboot);
                }
            }
        }
    }

    pub(super) fn receive_emergency(&mut self, place: usize, frame: &Frame) {
        let Some(message) = Emergency::from_bytes(frame.data()) else {
            return;
        };
        let node = &mut self.nodes[place];
        node.emergencies += 1;
        node.emergency = Some(Sample::new(message, self.now, node.emergencies));
        let event = Event::Emergency(node.id, EmergencyReport::new(message, node.info));
        self.publish(event);
        self.wake(Topic::Node(place));
    }
}
