//! A model of the adapter's queue: which frames are still in it, and whether it may have another.
//!
//! Each frame is taken to need its longest time on the wire, and to give way to all other traffic.
//! An SDO reply proves more: its request has left, and so has every frame before it. The time that
//! this took is an upper bound on the time of their bits, and the lowest such bound is the pace of
//! a bus whose bit rate is not known.

use core::time::Duration;
use std::collections::VecDeque;
use std::vec::Vec;

use super::Pace;
use crate::engine::lane::{Lane, Outgoing};
use crate::transport::Pacing;
use crate::{CanId, Frame, Instant};

/// 10 kbit/s, the lowest rate of CiA 301.
const SLOWEST_BIT: Duration = Duration::from_micros(100);
/// Of a standard frame with eight bytes.
const FRAME_BITS: u32 = 135;

/// How many frames the adapter may hold when it is given one for a transfer: enough to bridge
/// `LEAD`, by which the host may be late, and few enough for a stop to follow soon.
const TRANSFER_DEPTH: (usize, usize) = (2, 4);
const LEAD: Duration = Duration::from_millis(4);
/// The queue of a Lawicel adapter.
const URGENT_DEPTH: usize = 8;
/// Less than the 28 frames of a CANable.
const CYCLIC_DEPTH: usize = 24;

/// Above this time of a frame, the delays of the adapter are a small part of a round trip.
const WORTH_TIMING: Duration = Duration::from_millis(5);

#[derive(Default)]
pub struct Pacer {
    pacing: Pacing,
    bit: Duration,
    is_timed: bool,
    /// The bound that the last reply gave for its own request.
    last_bound: Duration,
    /// The frames in the adapter, each with the value of `bits` that includes it.
    inside: VecDeque<(Outgoing, u64)>,
    /// When the first of them leaves, and the latest that other traffic can make that.
    due: Instant,
    overdue: Instant,
    /// The bits of all the frames that were ever `inside`.
    bits: u64,
    /// When the adapter was last given a frame while it was empty.
    run: Point,
    /// The last frame on each node's SDO channel.
    requests: Vec<Option<Request>>,
}

/// A time, and the bits that had been handed over before it.
#[derive(Clone, Copy, Default)]
struct Point(Instant, u64);

#[derive(Clone, Copy)]
struct Request {
    starts: [Point; 2],
    bits: u64,
}

fn longest_bits(frame: &Frame) -> u32 {
    canopen_core::wire::longest_bits(frame.id().is_extended(), frame.data().len() as u32)
}

impl Pacer {
    fn is_measured(&self) -> bool {
        self.pacing == Pacing::Measured
    }

    /// The measured pace is only a bound, which must not slow a program's own cycle.
    fn is_exempt(&self, lane: Lane) -> bool {
        self.pacing == Pacing::None || self.is_measured() && lane == Lane::Cyclic
    }

    fn start_next(&mut self, at: Instant) {
        let first = self.inside.front();
        self.due = at + first.map_or(Duration::ZERO, |(next, _)| self.time_of(&next.frame));
        // At a measured pace the other traffic seems longer than it is.
        let patience = if self.is_measured() { 2 } else { 8 };
        self.overdue = self.due + self.frame_time() * patience;
    }

    fn time_of(&self, frame: &Frame) -> Duration {
        self.bit * longest_bits(frame)
    }
}

impl Pace for Pacer {
    fn set(&mut self, pacing: Pacing) {
        if core::mem::replace(&mut self.pacing, pacing) != pacing {
            self.bit = match pacing {
                Pacing::None => Duration::ZERO,
                Pacing::BitRate(rate) => Duration::from_secs(1) / rate.max(1),
                Pacing::Measured => SLOWEST_BIT,
            };
        }
    }

    fn admits(&self, lane: Lane, synced: bool) -> bool {
        let (least, most) = TRANSFER_DEPTH;
        let depth = match lane {
            _ if self.inside.is_empty() || self.is_exempt(lane) => return true,
            Lane::Cyclic | Lane::Burst if !self.is_measured() => CYCLIC_DEPTH,
            Lane::Cyclic | Lane::Burst | Lane::Urgent | Lane::Timing => URGENT_DEPTH,
            _ if synced => least,
            _ => (LEAD.div_duration_f32(self.frame_time()) as usize).clamp(least, most),
        };
        self.inside.len() < depth
    }

    fn hand_over(&mut self, outgoing: Outgoing, now: Instant) -> bool {
        if self.is_exempt(outgoing.lane) {
            self.give_way(&outgoing.frame);
            return false;
        }
        let start = Point(now, self.bits);
        self.bits += u64::from(longest_bits(&outgoing.frame));
        self.inside.push_back((outgoing, self.bits));
        if self.inside.len() == 1 {
            self.run = start;
            self.start_next(now);
        }
        if let Some(channel) = outgoing.channel.map(usize::from) {
            self.requests
                .resize(self.requests.len().max(channel + 1), None);
            self.requests[channel] = Some(Request {
                starts: [start, self.run],
                bits: self.bits,
            });
        }
        true
    }

    fn give_way(&mut self, frame: &Frame) {
        if !self.inside.is_empty() {
            self.due = self.overdue.min(self.due + self.time_of(frame));
        }
    }

    fn departure(&mut self, now: Instant) -> Option<(Outgoing, Instant)> {
        let due = self.next_departure().filter(|&due| due <= now)?;
        let (outgoing, _) = self.inside.pop_front()?;
        self.start_next(due);
        Some((outgoing, due))
    }

    fn next_departure(&self) -> Option<Instant> {
        (!self.inside.is_empty()).then_some(self.due)
    }

    fn holds(&self, id: CanId) -> bool {
        self.inside.iter().any(|(held, _)| held.frame.id() == id)
    }

    fn confirm(&mut self, channel: usize, now: Instant) {
        let Some(request) = self.requests.get_mut(channel).and_then(Option::take) else {
            return;
        };
        if self.is_measured() {
            let [(own, _), (run, run_bits)] = request.starts.map(|Point(start, before)| {
                let bits = u32::try_from(request.bits - before).unwrap_or(0);
                ((now - start).checked_div(bits).unwrap_or(SLOWEST_BIT), bits)
            });
            // A reply that was doubled, or meant for another master, seems to come at once. It
            // hardly shortens a long run, and alone it must be borne out by the one before.
            let before = core::mem::replace(&mut self.last_bound, own);
            self.bit = self.bit.min(own.max(before));
            if run_bits >= URGENT_DEPTH as u32 * FRAME_BITS {
                self.bit = self.bit.min(run);
            }
        }
        let held = self.inside.len();
        self.inside.retain(|&(_, bits)| bits > request.bits);
        if self.inside.len() < held {
            self.start_next(now);
        }
    }

    fn doubt(&mut self) {
        if self.is_measured() {
            self.bit = (self.bit * 2).clamp(Duration::from_micros(1), SLOWEST_BIT);
            self.is_timed = false;
        }
    }

    fn wants_timing(&mut self) -> bool {
        let wants = self.is_untimed() && self.frame_time() < WORTH_TIMING;
        self.is_timed |= wants;
        wants
    }

    fn is_untimed(&self) -> bool {
        self.is_measured() && !self.is_timed
    }

    fn frame_time(&self) -> Duration {
        self.bit * FRAME_BITS
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frames_have_the_longest_lengths_of_the_literature() {
        let bits = |text: &str| longest_bits(&text.parse().unwrap());
        assert_eq!(bits("080#"), 55);
        assert_eq!(bits("701#R1"), 55);
        assert_eq!(bits("601#0000000000000000"), FRAME_BITS);
        assert_eq!(bits("00000601#0000000000000000"), 160);
    }

    #[test]
    fn one_reply_that_comes_too_soon_does_not_set_the_pace() {
        let mut pacer = Pacer::default();
        pacer.set(Pacing::Measured);
        let request = Outgoing {
            frame: "601#4000100000000000".parse().unwrap(),
            lane: Lane::Bulk,
            channel: Some(0),
        };
        let paces = [6750, 100, 6750, 1350, 1350].map(|micros| {
            pacer.hand_over(request, Instant::ZERO);
            pacer.confirm(0, Instant::from_start(Duration::from_micros(micros)));
            pacer.frame_time().as_micros()
        });
        assert_eq!(paces, [6750, 6750, 6750, 6750, 1350]);
    }
}
