//! The touch probe objects: 60B8h to 60BDh, and the counters 60D5h to 60D8h.
//!
//! They are read by SDO, since a TPDO may be from before the arming.

use super::{Drive, Object, objects};
use crate::host::Host;
use crate::motion::awaited;
use crate::motion::error::{Cause, Outcome};
use crate::motion::probe::{ArmedProbe, Edge, Latch, Probe};
use crate::motion::units::ActualPosition;

const FUNCTION: Object = Object::standard("touch probe function", 0x60B8, 0).exact();
const STATUS: Object = Object::standard("touch probe status", 0x60B9, 0);

/// In each probe's byte of 60B8h and of 60B9h.
const ENABLED: u32 = 1;
/// In its byte of 60B9h: the bits that say that a position is stored, for each edge.
const STORED: [u32; 2] = [2, 4];

/// How often a position is read, while new edges keep overwriting it.
const ATTEMPTS: usize = 4;

impl Probe {
    const fn shift(self) -> u8 {
        8 * self.number
    }

    fn function(self) -> u32 {
        let [rising, falling] = self.edges.map(u32::from);
        let (continuous, index) = (
            u32::from(self.is_continuous),
            u32::from(self.on_index_pulse),
        );
        ENABLED | continuous << 1 | index << 2 | rising << 4 | falling << 5
    }

    /// The places of its edges: 0 for the rising one, and 1 for the falling one.
    fn places(self) -> impl Iterator<Item = usize> {
        (0..2).filter(move |&place| self.edges[place])
    }

    fn object(self, name: &'static str, first: u16, place: usize) -> Object {
        Object::standard(name, first + 2 * u16::from(self.number) + place as u16, 0)
    }

    fn position(self, place: usize) -> Object {
        self.object("touch probe position", 0x60BA, place)
    }

    fn counter(self, place: usize) -> Object {
        self.object("touch probe edge counter", 0x60D5, place)
    }
}

impl<H: Host> Drive<H> {
    /// Switches the probe off, sees its old latches go, and switches it on.
    pub async fn arm_probe(&mut self, probe: Probe) -> Outcome<ArmedProbe> {
        STATUS.entry(self.info())?;
        for place in probe.places() {
            probe.position(place).entry(self.info())?;
            if probe.is_continuous {
                probe.counter(place).entry(self.info())?;
            }
        }
        self.switch_probe(probe, 0).await?;
        self.switch_probe(probe, probe.function()).await?;
        let mut seen = [0; 2];
        // Some drives count on from the last arming, and some from 0.
        for place in probe.places().filter(|_| probe.is_continuous) {
            seen[place] = self.read(probe.counter(place)).await? as u16;
        }
        Ok(ArmedProbe {
            probe,
            owner: self.probe_owner(),
            seen,
        })
    }

    pub async fn disarm_probe(&mut self, armed: ArmedProbe) -> Outcome {
        self.check_owner(&armed)?;
        self.switch_probe(armed.probe, 0).await
    }

    fn probe_owner(&self) -> (crate::NodeId, u8, crate::Instant) {
        (self.node().id(), self.number(), self.last_homing())
    }

    fn check_owner(&self, armed: &ArmedProbe) -> Outcome {
        match (armed.owner.0, armed.owner.1) == (self.node().id(), self.number()) {
            true => Ok(()),
            false => Err(Cause::Unsupported("the probe was armed on another axis")),
        }
    }

    async fn probe_status(&self, probe: Probe) -> Outcome<u32> {
        Ok(self.read(STATUS).await? as u32 >> probe.shift())
    }

    /// Gives the probe's byte of 60B8h this value, and waits until 60B9h shows that.
    async fn switch_probe(&mut self, probe: Probe, function: u32) -> Outcome {
        let shift = probe.shift();
        self.write_bits(FUNCTION, 0xFF << shift, function << shift)
            .await?;
        let (watched, awaited) = match function {
            0 => (ENABLED | STORED[0] | STORED[1], awaited::PROBE_OFF),
            _ => (ENABLED, awaited::PROBE_ON),
        };
        let mut deadline = self.deadline(awaited);
        while self.probe_status(probe).await? & watched != function & ENABLED {
            let status = self.status().await?;
            self.pause(&mut deadline, status).await?;
        }
        Ok(())
    }

    /// A latch that was not given out yet.
    pub async fn poll_probe(&mut self, armed: &mut ArmedProbe) -> Outcome<Option<Latch>> {
        self.check_owner(armed)?;
        let probe = armed.probe;
        let status = self.probe_status(probe).await?;
        // A homing moves the origin, and may use the probe itself.
        if status & ENABLED == 0 || armed.owner != self.probe_owner() {
            return Err(Cause::Unsupported(
                "the probe was switched off, or the axis was homed: arm it again",
            ));
        }
        for place in probe.places().filter(|&place| status & STORED[place] != 0) {
            let Some((count, counter)) = self.read_latch(probe, place, armed.seen[place]).await?
            else {
                continue;
            };
            let position = self.latched_position(counter).await?;
            let before = core::mem::replace(&mut armed.seen[place], count);
            return Ok(Some(Latch {
                position,
                edge: [Edge::Rising, Edge::Falling][place],
                missed: count.wrapping_sub(before).wrapping_sub(1),
            }));
        }
        Ok(None)
    }

    /// The count of an edge and its position, unless that count was `seen`.
    async fn read_latch(
        &self,
        probe: Probe,
        place: usize,
        seen: u16,
    ) -> Outcome<Option<(u16, i64)>> {
        let mut latch = None;
        for _ in 0..=ATTEMPTS {
            let count = match probe.is_continuous {
                true => self.read(probe.counter(place)).await? as u16,
                false => 1,
            };
            // The position belongs to a count that is the same before and after it.
            if count == seen || latch.is_some_and(|(before, _)| before == count) {
                return Ok(latch.filter(|_| count != seen));
            }
            latch = Some((count, self.read(probe.position(place)).await?));
        }
        Err(Cause::Unsupported(
            "the probe's edges come faster than the bus can read them",
        ))
    }

    async fn latched_position(&mut self, counter: i64) -> Outcome<ActualPosition> {
        let mut position = counter;
        if self.is_endless() {
            let now = self.fresh(objects::POSITION).await?;
            let total = self.count(now).saturating_add(self.way(now, counter));
            position = total.saturating_sub(self.turn_start(total, 0)?);
        }
        Ok(ActualPosition::new(position, self.scale()))
    }
}
