//! What the user has chosen, and what follows from it. It does no I/O, but lists [`Effect`]s.

mod arming;
mod asking;
mod editing;
mod keys;

use std::time::Duration;

use canopen_runtime::{Instant, NodeId};

use super::device::{AxisEntries, Item};
use super::messages::{Effect, News};
use super::model::{Model, Node, chart::Chart};
pub use arming::Armed;
use asking::Asking;
pub use asking::{AT_ONCE, is_polled};
pub use keys::Input;

const NOTICE_LIFE: Duration = Duration::from_secs(8);
/// The times that the chart can span, in seconds.
const SPANS: [u64; 6] = [2, 5, 10, 30, 60, 120];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    Nodes,
    Objects,
    Drive,
    Chart,
    Events,
}

impl Page {
    pub const ALL: [Self; 5] = [
        Self::Nodes,
        Self::Objects,
        Self::Drive,
        Self::Chart,
        Self::Events,
    ];
}

/// How much the user lets the program do.
pub enum Level {
    Listening,
    Asking,
    Armed(Armed),
}

/// A question to the user, which takes the keys until it is answered.
pub enum Prompt {
    Help,
    /// All that is known of the entry under the cursor.
    Details,
    Arm(NodeId),
    Search,
    Edit(&'static Item, String),
    Save(String),
}

pub struct Notice {
    pub text: String,
    pub is_problem: bool,
    at: Instant,
}

/// A place in a list, and the part of the list that is on the screen.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    pub row: usize,
    pub first: usize,
}

impl Cursor {
    fn fit(&mut self, length: usize, height: usize) {
        self.row = self.row.min(length.saturating_sub(1));
        let least = (self.row + 1).saturating_sub(height.max(1));
        let most = self.row.min(length.saturating_sub(height));
        self.first = self.first.min(most).max(least);
    }
}

pub struct App {
    pub model: Model,
    pub page: Page,
    pub level: Level,
    pub prompt: Option<Prompt>,
    pub notice: Option<Notice>,
    pub selected: Option<NodeId>,
    pub axis: u8,
    pub search: String,
    /// The selected node's entries that fit the search.
    pub found: Vec<&'static Item>,
    pub nodes: Cursor,
    pub objects: Cursor,
    pub series: Cursor,
    pub events: Cursor,
    /// The chart as it was when it was paused.
    pub paused: Option<(Chart, Instant)>,
    /// How many of the journal's problems have been on the screen.
    pub seen_problems: usize,
    /// How many rows of the page's list the screen has room for.
    rows: usize,
    pub has_quit: bool,
    span: usize,
    seen_events: usize,
    asking: Asking,
    effects: Vec<Effect>,
}

impl App {
    pub fn new(model: Model, selected: Option<NodeId>) -> Self {
        Self {
            model,
            page: Page::Nodes,
            level: Level::Listening,
            prompt: None,
            notice: None,
            selected,
            axis: 0,
            search: String::new(),
            found: Vec::new(),
            nodes: Cursor::default(),
            objects: Cursor::default(),
            series: Cursor::default(),
            events: Cursor::default(),
            paused: None,
            seen_problems: 0,
            rows: 0,
            has_quit: false,
            span: 2,
            seen_events: 0,
            asking: Asking::default(),
            effects: Vec::new(),
        }
    }

    pub fn node(&self) -> Option<(NodeId, &Node)> {
        Some((self.selected?, self.model.nodes.get(&self.selected?)?))
    }

    pub fn axis_entries(&self) -> Option<AxisEntries> {
        self.node()?.1.axis(self.axis)
    }

    pub fn item(&self) -> Option<&'static Item> {
        self.found.get(self.objects.row).copied()
    }

    /// The chart on the screen, with the start and the end of its time axis.
    pub fn chart(&self) -> (&Chart, Instant, Instant) {
        let (chart, end) = match &self.paused {
            Some((chart, end)) => (chart, *end),
            None => (&self.model.chart, self.model.now),
        };
        let start = end.since_start().saturating_sub(self.span());
        (chart, Instant::from_start(start), end)
    }

    pub fn span(&self) -> Duration {
        Duration::from_secs(SPANS[self.span])
    }

    /// Tells whether that is a change.
    pub fn set_rows(&mut self, rows: usize) -> bool {
        let is_new = std::mem::replace(&mut self.rows, rows) != rows;
        if is_new {
            self.settle();
        }
        is_new
    }

    pub fn tell(&mut self, text: impl Into<String>) {
        self.notify(text.into(), false);
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.notify(text.into(), true);
    }

    fn notify(&mut self, text: String, is_problem: bool) {
        self.notice = Some(Notice {
            text,
            is_problem,
            at: self.model.now,
        });
    }

    pub fn take(&mut self, news: News) {
        match news {
            News::Answer(answer) => self.answered(answer),
            News::Report(report) => self.reported(report),
        }
        self.settle();
    }

    /// Follows the model, and gives all that is to be done now.
    pub fn turn(&mut self) -> Vec<Effect> {
        let now = self.model.now;
        self.notice.take_if(|it| now - it.at > NOTICE_LIFE);
        self.settle();
        self.ask();
        std::mem::take(&mut self.effects)
    }

    /// Brings the cursors and the arming in line with what is there.
    fn settle(&mut self) {
        self.selected = self.selected.or(self.model.nodes.keys().next().copied());
        if self.axis_entries().is_none() {
            self.axis = 0;
        }
        let row = (self.model.nodes.keys()).position(|&id| Some(id) == self.selected);
        self.nodes.row = row.unwrap_or(0);
        let journal = &self.model.journal;
        // The cursor stays on its event, unless it is on the newest.
        let new = journal.count - std::mem::replace(&mut self.seen_events, journal.count);
        self.events.row += if self.events.row > 0 { new } else { 0 };
        match self.page {
            Page::Nodes => self.nodes.fit(self.model.nodes.len(), self.rows),
            Page::Objects => self.find(),
            Page::Drive => {}
            Page::Chart => self.series.fit(self.chart().0.series.len(), usize::MAX),
            Page::Events => {
                self.events.fit(journal.events.len(), self.rows);
                self.seen_problems = journal.problems;
            }
        }
        self.review_arming();
    }

    fn find(&mut self) {
        let device = self.node().map(|(_, node)| node.device);
        self.found = device.map_or_else(Vec::new, |device| device.search(&self.search));
        self.objects.fit(self.found.len(), self.rows);
    }
}
