//! The bus: it carries frames between nodes and ports, and runs each node when it is due.

mod bits;
mod disturbance;
mod log;
mod mailbox;
mod wire;

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use canopen_runtime::{BusError, Frame, Instant};

use self::disturbance::Disturbances;
pub use self::disturbance::{Disturbance, Injection};
use self::log::Log;
pub use self::log::LoggedFrame;
pub(crate) use self::mailbox::Mailbox;
pub use self::wire::Wire;
use self::wire::{Arbiter, Carried};
use crate::node::{FRAME_TIME, Node};

/// With this many frames under way, nodes stop answering one another.
const CONGESTION: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sender {
    /// The station at this place in the list.
    Station(usize),
    Port(u64),
}

pub(crate) struct Station {
    pub node: Node,
    /// Whether its cable is pulled.
    pub silent: bool,
    due: Instant,
}

impl Station {
    fn is_connected(&self, bit_rate: Option<u32>) -> bool {
        !self.silent
            && (bit_rate.is_none()
                || self
                    .node
                    .bits_per_second()
                    .is_none_or(|r| Some(r) == bit_rate))
    }
}

struct Flight {
    arrival: Instant,
    frame: Frame,
    sender: Sender,
}

pub(crate) struct Bus {
    pub now: Instant,
    pub seed: u64,
    /// The time from sending a frame to its arrival, or with a `wire` to its being ready for that.
    pub latency: Duration,
    /// In bit/s; `None` lets every node in.
    pub bit_rate: Option<u32>,
    /// `None` carries any number of frames at once.
    pub wire: Option<Wire>,
    arbiter: Arbiter,
    pub stations: Vec<Station>,
    pub mailboxes: BTreeMap<u64, Mailbox>,
    pub disturbances: Disturbances,
    pub log: Log,
    /// In the order of arrival.
    in_flight: VecDeque<Flight>,
    /// No station is due before this.
    stations_due: Instant,
    ports_made: u64,
}

impl Bus {
    pub fn new(seed: u64) -> Self {
        Self {
            now: Instant::ZERO,
            seed,
            latency: FRAME_TIME,
            bit_rate: None,
            wire: None,
            arbiter: Arbiter::default(),
            stations: Vec::new(),
            mailboxes: BTreeMap::new(),
            disturbances: Disturbances::new(seed),
            log: Log::default(),
            in_flight: VecDeque::new(),
            stations_due: Instant::NEVER,
            ports_made: 0,
        }
    }

    /// Returns the node's place. Its boot-up arrives at once, so a port made next never sees it.
    pub fn add(&mut self, node: Node) -> usize {
        let place = self.stations.len();
        self.stations.push(Station {
            node,
            silent: false,
            due: Instant::NEVER,
        });
        let wire = self.wire.take();
        self.run_station(place, Duration::ZERO);
        self.wire = wire;
        self.run_until(self.now);
        place
    }

    pub fn add_mailbox(&mut self) -> u64 {
        self.ports_made += 1;
        self.mailboxes.insert(self.ports_made, Mailbox::default());
        self.ports_made
    }

    /// Lets `change` work on a node at the present time, and sends what comes of it.
    pub fn change<R>(&mut self, place: usize, change: impl FnOnce(&mut Node) -> R) -> R {
        let node = &mut self.stations[place].node;
        node.now = self.now;
        let result = change(node);
        self.run_station(place, self.latency);
        result
    }

    /// Fails if the port's adapter is full and says so.
    pub fn send(&mut self, frame: Frame, port: u64) -> Result<(), BusError> {
        let sender = Sender::Port(port);
        match self.wire {
            Some(wire) if !wire.drops => {
                let fits = (self.arbiter).queue(&wire, sender, frame, self.now + self.latency);
                fits.then_some(()).ok_or(BusError::QueueFull)
            }
            _ => {
                self.offer(frame, sender, self.latency);
                Ok(())
            }
        }
    }

    /// Sends a frame that is lost if its sender has no room for it.
    pub fn offer(&mut self, frame: Frame, sender: Sender, latency: Duration) {
        let Some(wire) = &self.wire else {
            return self.launch(frame, sender, latency);
        };
        if !self.arbiter.queue(wire, sender, frame, self.now + latency) {
            self.log.push(self.now, frame, self.node_id(sender), true);
        }
    }

    fn node_id(&self, sender: Sender) -> Option<u8> {
        match sender {
            Sender::Station(place) => Some(self.stations[place].node.id()),
            Sender::Port(_) => None,
        }
    }

    fn finish(&mut self, Carried { frame, senders, .. }: Carried) {
        for &sender in &senders {
            if let Sender::Station(place) = sender {
                self.stations[place].node.note_sent(&frame, self.now);
            }
        }
        if let Some(&sender) = senders.first() {
            self.launch(frame, sender, Duration::ZERO);
        }
    }

    fn launch(&mut self, frame: Frame, sender: Sender, latency: Duration) {
        let node = self.node_id(sender);
        let (copies, arrival) = self.disturbances.fate(&frame, node, self.now + latency);
        self.log.push(self.now, frame, node, copies == 0);
        let at = match self.in_flight.back() {
            Some(last) if last.arrival > arrival => {
                self.in_flight.partition_point(|f| f.arrival <= arrival)
            }
            _ => self.in_flight.len(),
        };
        for _ in 0..copies {
            let flight = Flight {
                arrival,
                frame,
                sender,
            };
            self.in_flight.insert(at, flight);
        }
    }

    fn run_station(&mut self, place: usize, latency: Duration) {
        let station = &mut self.stations[place];
        station.node.now = self.now;
        station.due = station.node.run();
        self.stations_due = self.stations_due.min(station.due);
        let is_connected = station.is_connected(self.bit_rate);
        if std::mem::take(&mut station.node.has_reset_controller) || !is_connected {
            self.arbiter.clear(Sender::Station(place));
        }
        if station.node.outbox.is_empty() {
            return;
        }
        let frames = std::mem::take(&mut station.node.outbox);
        if is_connected {
            for frame in frames {
                self.offer(frame, Sender::Station(place), latency);
            }
        }
    }

    fn deliver(&mut self, Flight { frame, sender, .. }: Flight) {
        for (&port, mailbox) in &mut self.mailboxes {
            if sender != Sender::Port(port) {
                mailbox.push(frame);
            }
        }
        // Nodes that set each other off must neither stop the clock nor fill the memory.
        let among_nodes = matches!(sender, Sender::Station(_));
        let latency = match among_nodes {
            true => self.latency.max(FRAME_TIME),
            false => self.latency,
        };
        for place in 0..self.stations.len() {
            let station = &mut self.stations[place];
            if sender == Sender::Station(place) || !station.is_connected(self.bit_rate) {
                continue;
            }
            station.node.now = self.now;
            if station.node.receive(&frame) {
                if among_nodes && self.in_flight.len() > CONGESTION {
                    station.node.outbox.clear();
                }
                self.run_station(place, latency);
            }
        }
    }

    /// Nothing happens before this time.
    pub fn due(&self) -> Instant {
        let arrival = self.in_flight.front().map(|flight| flight.arrival);
        let due = arrival.unwrap_or(Instant::NEVER).min(self.stations_due);
        due.min(self.arbiter.due())
    }

    /// Does the next thing that is due by `deadline`, or else moves the clock there and returns
    /// `false`. Frames come before timers: a heartbeat that is just in time is in time.
    pub fn step(&mut self, deadline: Instant) -> bool {
        let due = self.due();
        if due > deadline || due == Instant::NEVER {
            self.now = self.now.max(deadline);
            return false;
        }
        self.now = self.now.max(due);
        if self.in_flight.front().is_some_and(|f| f.arrival == due)
            && let Some(flight) = self.in_flight.pop_front()
        {
            self.deliver(flight);
            return true;
        }
        // What a timer sends now takes part in the arbitration that starts now.
        if let Some(wire) = self.wire.filter(|_| self.stations_due > due) {
            if let Some(carried) = self.arbiter.step(&wire, self.now) {
                self.finish(carried);
            }
            return true;
        }
        self.stations_due = Instant::NEVER;
        for place in 0..self.stations.len() {
            match self.stations[place].due {
                due if due <= self.now => self.run_station(place, self.latency),
                due => self.stations_due = self.stations_due.min(due),
            }
        }
        true
    }

    pub fn run_until(&mut self, deadline: Instant) {
        while self.step(deadline) {}
    }
}
