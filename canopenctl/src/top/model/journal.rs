//! The emergencies, restarts and losses, as they came.

use std::collections::VecDeque;

use canopen_runtime::{Instant, NodeId};

pub const MOST_EVENTS: usize = 1000;

pub struct Event {
    /// When it last happened.
    pub at: Instant,
    pub node: Option<NodeId>,
    pub text: String,
    pub is_problem: bool,
    /// How often it has happened with nothing between.
    pub times: u64,
}

#[derive(Default)]
pub struct Journal {
    /// Newest first.
    pub events: VecDeque<Event>,
    /// How many there have been in all.
    pub count: usize,
    /// How many of those were problems.
    pub problems: usize,
}

impl Journal {
    pub fn add(&mut self, at: Instant, node: Option<NodeId>, text: String, is_problem: bool) {
        self.problems += usize::from(is_problem);
        match self.events.front_mut() {
            Some(last) if last.node == node && last.text == text => {
                (last.at, last.times) = (at, last.times + 1);
            }
            _ => {
                self.events.truncate(MOST_EVENTS - 1);
                self.events.push_front(Event {
                    at,
                    node,
                    text,
                    is_problem,
                    times: 1,
                });
                self.count += 1;
            }
        }
    }
}
