//! The two touch probes, which latch the counter at the edges of marks on the machine.

use super::Drive;

// In each probe's byte of 60B8h.
const ENABLE: u8 = 1 << 0;
const CONTINUOUS: u8 = 1 << 1;
const INDEX_PULSE: u8 = 1 << 2;
/// For the rising edge, and for the falling one.
const EDGES: [u8; 2] = [1 << 4, 1 << 5];

#[derive(Clone, Copy, Default)]
struct Catch {
    is_stored: bool,
    /// It stays when the probe is switched off, and so does the count.
    position: i64,
    count: u16,
}

#[derive(Default)]
pub(crate) struct Probe {
    /// Its input is on between the ends of each.
    pub marks: Vec<(f64, f64)>,
    catches: [Catch; 2],
}

impl Probe {
    /// The edges on the way `from` one position `to` another, in order: where each is, and
    /// whether the input goes off there.
    fn edges(&self, from: f64, to: f64) -> Vec<(f64, bool)> {
        let mut edges = Vec::new();
        for &(low, high) in &self.marks {
            if (from < low) != (to < low) {
                edges.push((low, to < from));
            }
            if (from > high) != (to > high) {
                edges.push((high, to > from));
            }
        }
        edges.sort_by(|a, b| (a.0 - from).abs().total_cmp(&(b.0 - from).abs()));
        edges
    }
}

/// The edges of the last index pulse on the way, which has no width.
fn index_edges(from: f64, to: f64, turn: f64) -> Vec<(f64, bool)> {
    let pulse = match to > from {
        true => (to / turn).floor() * turn,
        false => (to / turn).ceil() * turn,
    };
    match (pulse - from) * (to - from) > 0.0 {
        true => vec![(pulse, false), (pulse, true)],
        false => Vec::new(),
    }
}

impl Drive {
    fn probe_function(&self, number: usize) -> u8 {
        self.inputs.probe_function.to_le_bytes()[number]
    }

    /// Forgets the edges for which 60B8h no longer asks.
    pub(super) fn command_probes(&mut self) {
        for number in 0..2 {
            let function = self.probe_function(number);
            for (catch, edge) in self.probes[number].catches.iter_mut().zip(EDGES) {
                catch.is_stored &= function & (ENABLE | edge) == ENABLE | edge;
            }
        }
    }

    pub(super) fn restart_probes(&mut self) {
        for probe in &mut self.probes {
            probe.catches = Default::default();
        }
    }

    /// Latches what the load has passed since it was at `from`.
    pub(super) fn watch_probes(&mut self, from: f64) {
        let to = self.mechanics.position;
        for number in 0..2 {
            let function = self.probe_function(number);
            let edges = match (function & ENABLE, function & INDEX_PULSE) {
                (0, _) => continue,
                (_, 0) => self.probes[number].edges(from, to),
                _ => index_edges(from, to, self.settings.turn),
            };
            for (place, falls) in edges {
                let position = self.within_position_range((place - self.zero).round()) as i64;
                let catch = &mut self.probes[number].catches[usize::from(falls)];
                let is_free = !catch.is_stored || function & CONTINUOUS != 0;
                if function & EDGES[usize::from(falls)] != 0 && is_free {
                    *catch = Catch {
                        is_stored: true,
                        position,
                        count: catch.count.wrapping_add(1),
                    };
                }
            }
        }
    }

    /// The value of the touch probe object at `index`.
    pub(super) fn probe_output(&self, index: u16) -> Option<i64> {
        let catch = |first: u16| {
            let place = usize::from(index - first);
            self.probes[place / 2].catches[place % 2]
        };
        let status = |number: usize| {
            let [rising, falling] = self.probes[number]
                .catches
                .map(|own| i64::from(own.is_stored));
            i64::from(self.probe_function(number) & ENABLE) | rising << 1 | falling << 2
        };
        match index {
            0x60B9 => Some(status(0) | status(1) << 8),
            0x60BA..=0x60BD => Some(catch(0x60BA).position),
            0x60D5..=0x60D8 => Some(catch(0x60D5).count.into()),
            _ => None,
        }
    }
}
