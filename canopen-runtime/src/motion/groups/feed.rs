//! The targets of several axes, one set for each SYNC.
//!
//! A drive whose targets stay away stops within one cycle, at whatever speed. So with `std` the
//! network's own thread shares the feed, and brakes along its course while the program is late.

use core::fmt;
use core::time::Duration;
#[cfg(feature = "std")]
use std::sync::{Arc, Mutex};

use crate::Frame;
use crate::engine::Turn;
use crate::host::Host;
use crate::motion::drive::Template;

/// Where the axes go.
pub trait Course<const N: usize>: Send + 'static {
    /// Whether the other axes brake along it when one fails, rather than by a quick stop.
    const BRAKES_AFTER_A_FAILURE: bool;

    /// The positions one cycle on, in counts. While it `brakes`, it slows down without leaving
    /// its way. After that it speeds up again.
    fn advance(&mut self, period: Duration, brakes: bool) -> [f64; N];

    fn is_moving(&self) -> bool;

    /// Takes note that the axes have stopped at the last positions.
    fn restart_from_rest(&mut self);
}

pub struct Feed<C, const N: usize> {
    pub course: C,
    pub period: Duration,
    /// `None` for an axis that has failed or was stopped, or that takes its targets by SDO.
    pub templates: [Option<Template>; N],
    /// The node and the number of each axis.
    #[cfg(feature = "std")]
    pub axes: [(crate::NodeId, u8); N],
    /// Whether every target goes by PDO, and so is in time for its SYNC.
    pub is_prompt: bool,
    pub max_steps: [u64; N],
    /// The last targets, and the turn that they were for.
    pub targets: [i64; N],
    pub turn: Turn,
    /// An axis that the course would have sent further than its velocity allows.
    /// Nothing is sent from then on.
    pub leap: Option<usize>,
}

impl<C: Course<N>, const N: usize> Feed<C, N> {
    /// Queues the targets for `turn`, unless it has them.
    pub fn serve(&mut self, turn: Turn, brakes: bool, queue: &mut dyn FnMut(Frame)) {
        let turns = turn.number.wrapping_sub(self.turn.number);
        if turns == 0 || self.leap.is_some() {
            return;
        }
        if turns > 1 && self.is_prompt {
            self.course.restart_from_rest();
        }
        // A period that has changed fails the streams, but a late program does not see that yet.
        let period = turn.period.unwrap_or(self.period).min(self.period);
        let next = self.course.advance(period, brakes);
        let next = next.map(|counts| libm::round(counts) as i64);
        // One count more, since both targets were rounded.
        let leaps = |&index: &usize| {
            next[index].abs_diff(self.targets[index]) > self.max_steps[index].saturating_add(1)
        };
        self.leap = (0..N).find(leaps);
        if self.leap.is_none() {
            (self.targets, self.turn.number) = (next, turn.number);
            let frames = self.templates.iter().zip(next);
            (frames.filter_map(|(template, target)| template.as_ref()?.frame(target)))
                .for_each(queue);
        }
    }
}

#[cfg(feature = "std")]
impl<C: Course<N>, const N: usize> crate::engine::StandIn for Mutex<Feed<C, N>> {
    fn before_sync(&self, turn: Turn, queue: &mut dyn FnMut(Frame)) {
        let mut feed = crate::lock::lock(self);
        // After a failure of the bus, the drives may be anywhere behind the targets.
        if feed.is_prompt && feed.course.is_moving() && turn.failures == feed.turn.failures {
            feed.serve(turn, true, queue);
        }
    }

    fn leave(&self, node: crate::NodeId, axis: u8) {
        let mut feed = crate::lock::lock(self);
        if let Some(index) = feed.axes.iter().position(|&it| it == (node, axis)) {
            feed.templates[index] = None;
        }
    }
}

/// A feed, and with `std` its place on the network.
pub struct SharedFeed<C, const N: usize>(
    #[cfg(feature = "std")] Arc<Mutex<Feed<C, N>>>,
    #[cfg(not(feature = "std"))] Feed<C, N>,
);

impl<C: Course<N>, const N: usize> SharedFeed<C, N> {
    #[cfg_attr(not(feature = "std"), allow(unused_variables))]
    pub fn new(feed: Feed<C, N>, host: &impl Host) -> Self {
        #[cfg(feature = "std")]
        let feed = Arc::new(Mutex::new(feed));
        #[cfg(feature = "std")]
        host.with(|engine| engine.add_stand_in(&feed));
        Self(feed)
    }

    /// `visit` must not call the network, which locks the feed while it is locked itself.
    pub fn with<R>(&mut self, visit: impl FnOnce(&mut Feed<C, N>) -> R) -> R {
        #[cfg(feature = "std")]
        return visit(&mut crate::lock::lock(&self.0));
        #[cfg(not(feature = "std"))]
        visit(&mut self.0)
    }
}

impl<C, const N: usize> fmt::Debug for SharedFeed<C, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Feed")
    }
}
