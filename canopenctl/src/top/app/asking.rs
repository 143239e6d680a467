//! Which question is put to which node, and when. Only what is on the screen or charted is read.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use canopen_codegen::model::{Access, Address, DataType, Entry};
use canopen_runtime::{Instant, NmtState, NodeId};

use super::{App, Level, Page};
use crate::output::counted;
use crate::top::messages::{Answer, Effect, Question, Told, Topic};
use crate::top::model::{Node, Reading, Source, Units};

/// How many nodes are asked at once. Each has at most one question open.
pub const AT_ONCE: usize = 4;

const CHARTED: Duration = Duration::from_millis(50);
const WATCHED: Duration = Duration::from_millis(200);
const LISTED: Duration = Duration::from_secs(1);
/// The pause after a node has not answered.
const RETRY: Duration = Duration::from_secs(2);
/// A node has one SDO channel, so a question would break into another master's transfer.
const GIVE_WAY: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Asking {
    open: BTreeSet<NodeId>,
    is_scanning: bool,
    unanswered: BTreeMap<NodeId, Instant>,
    /// For each node whose PDO mappings were read, its count of breaks then.
    mapped: BTreeMap<NodeId, u64>,
    /// The units that each node last had.
    units: BTreeMap<NodeId, Units>,
    /// An entry that the user wants to be read once.
    wish: Option<(NodeId, Address)>,
}

/// Whether an entry may be read unasked: reading some has an effect, or takes long.
pub fn is_polled(entry: &Entry) -> bool {
    entry.access.is_readable() && !entry.refuse_scan && entry.data_type != DataType::Domain
}

impl App {
    /// Whether a question is still under way, and so may send.
    pub fn awaits_answers(&self) -> bool {
        self.asking.is_scanning || !self.asking.open.is_empty()
    }

    pub(super) fn start_asking(&mut self) {
        if matches!(self.level, Level::Listening) {
            self.level = Level::Asking;
        }
    }

    pub(super) fn toggle_asking(&mut self) {
        match self.level {
            Level::Listening if self.model.nodes.is_empty() => self.scan(),
            Level::Listening => self.start_asking(),
            _ => {
                self.disarm("");
                (self.level, self.asking.wish) = (Level::Listening, None);
            }
        }
    }

    pub(super) fn scan(&mut self) {
        self.start_asking();
        self.tell("Scanning…");
        if !std::mem::replace(&mut self.asking.is_scanning, true) {
            self.effects.push(Effect::Ask(Question::Scan));
        }
    }

    pub(super) fn read_once(&mut self, id: NodeId, address: Address) {
        self.start_asking();
        self.asking.wish = Some((id, address));
    }

    pub(super) fn ask(&mut self) {
        if matches!(self.level, Level::Listening) || self.asking.is_scanning {
            return;
        }
        let mut due = self.due();
        due.sort();
        for (_, id, topic) in due {
            let Some(node) = self.model.nodes.get(&id) else {
                continue;
            };
            if self.asking.open.len() < AT_ONCE && self.asking.open.insert(id) {
                let question = Question::About(id, node.device, topic);
                self.effects.push(Effect::Ask(question));
                let wish = &mut self.asking.wish;
                wish.take_if(|wish| (wish.0, Topic::Entry(wish.1)) == (id, topic));
            }
        }
    }

    /// The questions whose time has come, each with that time.
    fn due(&self) -> Vec<(Instant, NodeId, Topic)> {
        let (now, mut due) = (self.model.now, Vec::new());
        let within = |at: Option<Instant>, time| at.is_some_and(|at| now - at < time);
        for (row, (&id, node)) in self.model.nodes.iter().enumerate() {
            let unanswered = self.asking.unanswered.get(&id).copied();
            let is_stopped = node.state(now) == Some((NmtState::Stopped, false));
            if is_stopped || within(unanswered, RETRY) || within(node.asked_by_other, GIVE_WAY) {
                continue;
            }
            let rows = self.nodes.first..self.nodes.first + self.rows;
            let is_listed = self.page == Page::Nodes && rows.contains(&row);
            let wanted = self.wanted(id, node, is_listed);
            if wanted.is_empty() && !is_listed && Some(id) != self.selected {
                continue;
            }
            let first = match () {
                () if !node.is_identified => Some(Topic::Identity),
                () if node.units.is_none() => Some(Topic::Units),
                () if self.asking.mapped.get(&id) != Some(&node.breaks) => Some(Topic::Mappings),
                () => None,
            };
            match first {
                // A node that does not answer waits behind those that do.
                Some(topic) => due.push((unanswered.map_or(Instant::ZERO, |_| now), id, topic)),
                None => due.extend(wanted.into_iter().map(|(at, topic)| (at, id, topic))),
            }
        }
        due.retain(|&(at, ..)| at <= now);
        due
    }

    /// What is to be kept current of a node, and when each is to be read next.
    fn wanted(&self, id: NodeId, node: &Node, is_listed: bool) -> Vec<(Instant, Topic)> {
        let mut entries: Vec<(Option<Address>, Duration)> = Vec::new();
        let mut wanted = Vec::new();
        let charted = self.model.chart.series.iter().filter(|it| it.node == id);
        entries.extend(charted.map(|series| (Some(series.address), CHARTED)));
        let is_selected = Some(id) == self.selected;
        match (
            self.page,
            node.axis(if is_selected { self.axis } else { 0 }),
        ) {
            (Page::Nodes, Some(axis)) if is_listed => {
                entries.extend([(axis.status, LISTED), (axis.position, LISTED)]);
            }
            (Page::Objects, _) if is_selected => {
                let shown = self.found.iter().skip(self.objects.first).take(self.rows);
                entries.extend(shown.map(|item| (Some(item.entry.address), LISTED)));
            }
            (Page::Drive, Some(axis)) if is_selected => {
                entries.extend([axis.status, axis.position, axis.velocity].map(|it| (it, WATCHED)));
                entries.extend([axis.mode, axis.error_code, axis.homed].map(|it| (it, LISTED)));
                let next = node.history.as_ref().map(|history| history.at + LISTED);
                wanted.push((next.unwrap_or(Instant::ZERO), Topic::History));
            }
            _ => {}
        }
        for (address, period) in entries {
            let item = address.and_then(|address| node.device.item(address));
            let Some(entry) = item.map(|item| item.entry).filter(|it| is_polled(it)) else {
                continue;
            };
            let next = match node.value(entry.address) {
                Some(last) if last.is_stale(self.model.now) => last.at,
                Some(_) if entry.access == Access::Const => continue,
                Some(last) if last.value.is_err() => last.at + LISTED,
                Some(last) => last.at + period,
                None => Instant::ZERO,
            };
            wanted.push((next, Topic::Entry(entry.address)));
        }
        let wish = self.asking.wish.filter(|wish| wish.0 == id);
        wanted.extend(wish.map(|(_, address)| (Instant::ZERO, Topic::Entry(address))));
        wanted
    }

    pub(super) fn answered(&mut self, answer: Answer) {
        match answer {
            Answer::Scan(outcome) => {
                self.asking.is_scanning = false;
                match &outcome {
                    Ok(found) if found.is_empty() => self.warn(
                        "No node answers. Check the bit rate, the cable and its terminators.",
                    ),
                    Ok(found) => {
                        self.tell(format!("Found {}.", counted(found.len(), "node", "nodes")))
                    }
                    Err(why) => self.warn(format!("Cannot scan: {why}")),
                }
                let now = self.model.now;
                for (id, state) in outcome.unwrap_or_default() {
                    self.model.hear(id, now);
                    let node = self.model.node(id);
                    if let Some(state) = state.filter(|_| node.state(now).is_none_or(|it| it.1)) {
                        node.set_state(state, now);
                    }
                }
            }
            Answer::About(id, at, Ok(told)) => {
                self.asking.open.remove(&id);
                self.asking.unanswered.remove(&id);
                self.told(id, at, told);
            }
            Answer::About(id, at, Err(why)) => {
                self.asking.open.remove(&id);
                let is_new = self.asking.unanswered.insert(id, at).is_none();
                let node = self.model.node(id);
                let has_state = node.state(at).is_some_and(|(_, is_stale)| !is_stale);
                if !has_state && node.heard.is_none_or(|heard| at - heard > LISTED / 2) {
                    self.model.lose(id, "it does not answer");
                } else if is_new {
                    self.model.journal.add(at, Some(id), why, true);
                }
            }
        }
    }

    fn told(&mut self, id: NodeId, at: Instant, told: Told) {
        match told {
            Told::Identity {
                device,
                own_name,
                mismatch,
            } => {
                self.model.describe(id, device);
                if let Some(why) = &mismatch {
                    self.model.journal.add(at, Some(id), why.clone(), true);
                }
                let node = self.model.node(id);
                (node.own_name, node.mismatch, node.is_identified) = (own_name, mismatch, true);
            }
            Told::Units(units) => {
                // The chart keeps counts, and those of another scale would be shown wrongly.
                let before = self.asking.units.insert(id, units.clone());
                for (address, unit) in before.unwrap_or_default() {
                    if units.get(&address) != Some(&unit) {
                        self.model.chart.clear(id, address);
                        (self.paused.iter_mut()).for_each(|(chart, _)| chart.clear(id, address));
                    }
                }
                self.model.node(id).units = Some(units);
            }
            Told::Mappings => {
                let breaks = self.model.node(id).breaks;
                self.asking.mapped.insert(id, breaks);
            }
            Told::History(history) => {
                self.model.node(id).history = Some(Reading::new(history, at, Source::Sdo, None));
            }
            Told::Entry(address, value) => self.model.record(id, address, value, at, Source::Sdo),
        }
    }
}
