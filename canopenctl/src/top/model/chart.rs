//! The recent values of the entries that are charted.

use std::collections::VecDeque;
use std::time::Duration;

use canopen_codegen::model::{Address, Value};
use canopen_runtime::{Instant, NodeId};

pub const MOST_SERIES: usize = 4;
pub const MOST_POINTS: usize = 1 << 14;
/// Between two values further apart than this, nothing is known, and no line is drawn.
const GAP: Duration = Duration::from_millis(1500);

#[derive(Clone)]
pub struct Series {
    pub node: NodeId,
    pub address: Address,
    /// Oldest first, and as they were on the wire.
    pub points: VecDeque<(Instant, f64)>,
}

#[derive(Clone, Default)]
pub struct Chart {
    pub series: Vec<Series>,
}

impl Chart {
    pub fn has(&self, node: NodeId, address: Address) -> bool {
        (self.series.iter()).any(|it| (it.node, it.address) == (node, address))
    }

    /// Tells whether the entry is charted now: there may be no room.
    pub fn add(&mut self, node: NodeId, address: Address) -> bool {
        if !self.has(node, address) && self.series.len() < MOST_SERIES {
            self.series.push(Series {
                node,
                address,
                points: VecDeque::new(),
            });
        }
        self.has(node, address)
    }

    pub fn remove(&mut self, node: NodeId, address: Address) {
        (self.series).retain(|it| (it.node, it.address) != (node, address));
    }

    /// Forgets the values of an entry, which goes on being charted.
    pub fn clear(&mut self, node: NodeId, address: Address) {
        let all = self.series.iter_mut();
        all.filter(|it| (it.node, it.address) == (node, address))
            .for_each(|it| it.points.clear());
    }

    pub(super) fn record(&mut self, node: NodeId, address: Address, at: Instant, value: &Value) {
        let mut all = self.series.iter_mut();
        let Some(series) = all.find(|it| (it.node, it.address) == (node, address)) else {
            return;
        };
        let number = match *value {
            Value::Integer(number) => number as f64,
            Value::Real(number) if number.abs() < 1e100 => number,
            _ => return,
        };
        if series.points.back().is_some_and(|&(last, _)| last >= at) {
            return;
        }
        if series.points.len() == MOST_POINTS {
            series.points.pop_front();
        }
        series.points.push_back((at, number));
    }
}

impl Series {
    /// The points from `start` on, with their time since then and their value times `scale`.
    pub(super) fn runs(&self, start: Instant, scale: f64) -> Vec<Vec<(f64, f64)>> {
        let first = self.points.partition_point(|&(at, _)| at < start);
        let points: Vec<_> = self.points.range(first..).copied().collect();
        let point = |&(at, value): &(Instant, f64)| ((at - start).as_secs_f64(), value * scale);
        let runs = points.chunk_by(|a, b| b.0 - a.0 <= GAP);
        runs.map(|run| run.iter().map(point).collect()).collect()
    }
}
