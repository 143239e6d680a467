//! Touch probes: the drive latches its position at an edge of an input.

use super::units::ActualPosition;
use crate::{Instant, NodeId};

/// An edge of a probe's signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    /// The signal comes on.
    Rising,
    /// The signal goes off.
    Falling,
}

/// Which touch probe to arm, and how. It latches once, at a rising edge of its input, unless it
/// is told otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Probe {
    /// From 0.
    pub(super) number: u8,
    /// Whether it takes the rising edge, and the falling one.
    pub(super) edges: [bool; 2],
    pub(super) on_index_pulse: bool,
    pub(super) is_continuous: bool,
}

impl Probe {
    /// Touch probe 1.
    pub const FIRST: Self = Self {
        number: 0,
        edges: [true, false],
        on_index_pulse: false,
        is_continuous: false,
    };

    /// Touch probe 2.
    pub const SECOND: Self = Self {
        number: 1,
        ..Self::FIRST
    };

    /// Latches at this edge alone.
    #[must_use]
    pub const fn on_edge(mut self, edge: Edge) -> Self {
        self.edges = [matches!(edge, Edge::Rising), matches!(edge, Edge::Falling)];
        self
    }

    /// Latches at each of the two edges.
    #[must_use]
    pub const fn on_both_edges(mut self) -> Self {
        self.edges = [true; 2];
        self
    }

    /// Takes the encoder's index pulse in place of the input.
    #[must_use]
    pub const fn on_index_pulse(mut self) -> Self {
        self.on_index_pulse = true;
        self
    }

    /// Latches again and again. The drive needs the edge counters, 60D5h to 60D8h.
    #[must_use]
    pub const fn continuous(mut self) -> Self {
        self.is_continuous = true;
        self
    }
}

/// A probe that an axis has armed. It remembers which latches were given out.
#[derive(Debug)]
#[must_use = "its latches are read through this"]
pub struct ArmedProbe {
    pub(super) probe: Probe,
    /// The node and its axis, and when that was last homed.
    pub(super) owner: (NodeId, u8, Instant),
    /// For each edge, its count when it was last given out or was armed.
    pub(super) seen: [u16; 2],
}

/// A position that a probe has caught.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Latch {
    /// Where the axis was, counted as its `position` is.
    pub position: ActualPosition,
    /// The edge.
    pub edge: Edge,
    /// How many edges of that kind came since the last latch, and were overwritten unread.
    pub missed: u16,
}
