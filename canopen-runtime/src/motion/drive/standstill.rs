//! Telling rest from motion, whatever the size of a count and however much the position jitters.

use core::time::Duration;

use super::{DWELL, Drive, Pace, objects};
use crate::Instant;
use crate::host::Host;
use crate::motion::error::Outcome;
use crate::motion::units::quantities::Velocity;
use crate::services::Width;

/// The looks in one block. Fewer do not show how wide the jitter is.
const BLOCK: u8 = 16;

/// The changes of direction that make a position jitter. An axis that turns round has one.
const REVERSALS: u8 = 3;

impl Pace {
    /// The pace of a command with this `velocity`, in the drive's unit.
    pub fn of<H: Host>(drive: &Drive<H>, velocity: Option<i64>) -> Self {
        let speed = velocity.map(|units| drive.scale().counts_per_s(Velocity::DriveUnits(units)));
        Self {
            counts_per_s: speed.and_then(Result::ok).map(f64::abs),
            velocity,
            distance: None,
        }
    }

    /// How long the position must stay put, for an axis that slows down to show no more counts.
    fn window<H: Host>(&self, drive: &Drive<H>) -> Duration {
        let has_velocity = drive.velocity().find(drive.info()).is_some();
        match self.counts_per_s.filter(|&speed| speed > 0.0) {
            // The time for one count at a twentieth of the speed.
            Some(speed) => Duration::try_from_secs_f64(20.0 / speed)
                .map_or(Duration::MAX, |window| window.max(DWELL)),
            None if self.distance.map_or(has_velocity, |way| way >= 1000) => DWELL,
            None => drive.settings().reaction_timeout.max(DWELL),
        }
    }

    /// The counts by which it may creep meanwhile: what a thousandth of the speed gives.
    fn creep(&self) -> u64 {
        (self.counts_per_s.unwrap_or(0.0) * DWELL.as_secs_f64() / 1000.0) as u64
    }
}

/// The least and the greatest position of some looks.
#[derive(Clone, Copy, Debug)]
struct Band(i64, i64);

impl Band {
    /// Whether `travel` is no further outside it than it is wide.
    fn is_near(self, travel: i64) -> bool {
        let nearest = travel.clamp(self.0, self.1);
        nearest.abs_diff(travel) <= self.1.abs_diff(self.0)
    }

    /// Whether the middles are no further apart than half the narrower one's width.
    fn overlays(self, other: Self) -> bool {
        let middle = |band: Self| band.0.saturating_add(band.1);
        let width = |band: Self| band.1.abs_diff(band.0);
        middle(self).abs_diff(middle(other)) <= width(self).min(width(other)).saturating_add(2)
    }
}

/// Follows an axis look by look. It rests when its position stays put or jitters around one
/// place, and its velocity (606Ch) does not say otherwise.
#[derive(Clone, Copy, Debug)]
pub struct Standstill {
    /// The last position, once there is one.
    position: Option<i64>,
    /// The way from the first position to the last.
    travel: i64,
    last_look: Instant,
    /// The travel at which the position has stayed put, and since when.
    anchor: (i64, Instant),
    rising: Option<bool>,
    reversals: u8,
    /// The largest step against the one before.
    noise: u64,
    looks: u8,
    /// The block being gathered, and its start.
    block: (Band, Instant),
    /// The first of the blocks that overlay each other, its start, and the end of the last.
    calm: Option<(Band, Instant, Instant)>,
    velocity: Option<i64>,
    lacks_velocity: bool,
    /// 606Fh, once it has been asked for.
    threshold: Option<u64>,
    /// When the velocity last showed motion, backward and forward.
    ran: [Option<Instant>; 2],
}

impl Standstill {
    pub const fn new(now: Instant) -> Self {
        Self {
            position: None,
            travel: 0,
            last_look: now,
            anchor: (0, now),
            rising: None,
            reversals: 0,
            noise: 0,
            looks: 0,
            block: (Band(0, 0), now),
            calm: None,
            velocity: None,
            lacks_velocity: false,
            threshold: None,
            ran: [None; 2],
        }
    }

    /// Reads the position and the velocity, as far as the drive has them.
    pub async fn look<H: Host>(&mut self, drive: &Drive<H>) -> Outcome {
        match drive.fresh_optional(objects::POSITION).await? {
            Some(position) => self.observe(drive, position),
            None => self.last_look = drive.now(),
        }
        if !self.lacks_velocity {
            self.velocity = drive.fresh_optional(drive.velocity()).await?;
            self.lacks_velocity = self.velocity.is_none();
        }
        let Some(velocity) = self.velocity.filter(|&velocity| velocity != 0) else {
            return Ok(());
        };
        if self.threshold.is_none() && self.resting_for() >= DWELL {
            let threshold = drive.probe(objects::VELOCITY_THRESHOLD, Width::U16).await?;
            self.threshold = Some(threshold.unwrap_or(0).into());
        }
        let pace = drive.pace().velocity.unwrap_or(0).unsigned_abs();
        if velocity.unsigned_abs() > self.threshold.unwrap_or(0).max(pace / 1000) {
            self.ran[usize::from(velocity > 0)] = Some(self.last_look);
        }
        Ok(())
    }

    /// Takes a position that the caller has read.
    pub fn observe<H: Host>(&mut self, drive: &Drive<H>, position: i64) {
        let before = self.position.replace(position);
        let step = before.map_or(0, |before| drive.way(before, position));
        self.advance(drive.now(), step, drive.pace().creep());
        if before.is_none() {
            self.anchor.1 = self.last_look;
        }
    }

    fn advance(&mut self, now: Instant, step: i64, creep: u64) {
        self.last_look = now;
        self.travel = self.travel.saturating_add(step);
        if self.travel.abs_diff(self.anchor.0) > creep {
            self.anchor = (self.travel, now);
        }
        if step != 0 && self.rising.replace(step > 0) == Some(step < 0) {
            self.reversals = self.reversals.saturating_add(1);
            self.noise = self.noise.max(step.unsigned_abs());
        }
        let (Band(least, most), start) = match self.looks % BLOCK {
            0 => (Band(self.travel, self.travel), now),
            _ => self.block,
        };
        let band = Band(least.min(self.travel), most.max(self.travel));
        self.block = (band, start);
        // It counts on in the second block, so that the first is known to be over.
        self.looks = self.looks % (2 * BLOCK) + 1;
        if !self.looks.is_multiple_of(BLOCK) {
            return;
        }
        self.calm = match self.calm {
            Some((first, since, _)) if first.overlays(band) => Some((first, since, now)),
            _ => {
                self.reversals = 0;
                Some((band, start, start))
            }
        };
    }

    /// The last position.
    pub const fn position(&self) -> Option<i64> {
        self.position
    }

    /// Whether the axis is no further from `position` than it jitters.
    pub fn is_at<H: Host>(&self, drive: &Drive<H>, position: i64) -> bool {
        (self.position).is_some_and(|own| drive.gap(own, position) <= self.noise)
    }

    pub const fn last_look(&self) -> Instant {
        self.last_look
    }

    /// Whether the axis is further from the first position than jitter explains.
    pub fn has_moved(&self) -> bool {
        let jitter = self.noise.saturating_add(1).saturating_mul(2);
        self.calm.is_some() && self.anchor.0.unsigned_abs() > jitter
    }

    fn fixed_for(&self) -> Duration {
        self.last_look - self.anchor.1
    }

    /// How long the position has stayed put, or has only jittered.
    pub fn resting_for(&self) -> Duration {
        let calm =
            (self.calm).filter(|calm| self.reversals >= REVERSALS && calm.0.is_near(self.travel));
        let jittering = calm.map_or(Duration::ZERO, |(_, since, until)| until - since);
        self.fixed_for().max(jittering)
    }

    /// Whether the position has rested for `time`, and for as long as the pace calls for.
    pub fn has_rested<H: Host>(&self, drive: &Drive<H>, time: Duration) -> bool {
        self.position.is_some() && self.resting_for() >= time.max(drive.pace().window(drive))
    }

    pub fn is_at_rest<H: Host>(&self, drive: &Drive<H>) -> bool {
        let settings = drive.settings();
        let window = drive.pace().window(drive).min(settings.patience());
        let long = window.max(settings.reaction_timeout);
        let within = |time| {
            self.ran
                .map(|at| at.is_some_and(|at| self.last_look - at <= time))
        };
        let resting = self.resting_for();
        match (within(window), self.position) {
            ([false, false], None) => resting >= long,
            ([false, false], _) if self.velocity.is_some() => resting >= window,
            // Only time tells a slow drift from jitter.
            ([false, false], _) => self.fixed_for() >= window || resting >= long,
            (_, None) => false,
            // An inverter with no encoder may show a position that never changes.
            _ if drive.is_in_vl() && within(long) != [true, true] => false,
            // The velocity jitters too.
            _ if within(long) == [true, true] => resting >= long,
            // The velocity has an offset, or the counts are very coarse.
            _ => resting >= settings.patience(),
        }
    }
}

/// Tells whether an axis that was told to brake does so.
pub struct Braking {
    since: Instant,
    /// The start of the present period, and the travel then.
    period: Option<(Instant, i64)>,
    /// The greatest speed so far, by the position and by the velocity.
    peaks: [f64; 2],
}

impl Braking {
    pub const fn new(now: Instant) -> Self {
        Self {
            since: now,
            period: None,
            peaks: [0.0; 2],
        }
    }

    /// Whether the axis has had its time to react, and does not slow down fast enough to stand
    /// within twice the motion timeout.
    pub fn has_failed<H: Host>(&mut self, drive: &Drive<H>, axis: &Standstill) -> bool {
        let (now, settings) = (axis.last_look, drive.settings());
        let (start, travel) = *self.period.get_or_insert((now, axis.travel));
        let length = now - start;
        if length < (settings.reaction_timeout / 2).max(DWELL) {
            return false;
        }
        self.period = Some((now, axis.travel));
        let way = axis.travel.abs_diff(travel);
        let speeds = [
            way as f64 / length.as_secs_f64(),
            axis.velocity.unwrap_or(0).unsigned_abs() as f64,
        ];
        let peaks = self.peaks;
        self.peaks = [peaks[0].max(speeds[0]), peaks[1].max(speeds[1])];
        let runs = match axis.position {
            Some(_) => way > axis.noise.saturating_mul(2) && axis.resting_for() < length,
            None => axis.ran.contains(&Some(now)),
        };
        let share = 1.0 - (now - self.since).div_duration_f64(settings.motion_timeout) / 2.0;
        runs && start - self.since >= settings.reaction_timeout
            && (speeds.iter().zip(peaks)).all(|(&speed, peak)| speed >= peak * share)
    }
}

impl<H: Host> Drive<H> {
    /// Whether the axis is found at rest within `time`.
    pub async fn comes_to_rest(&self, time: Duration) -> Outcome<bool> {
        let (mut standstill, end) = (Standstill::new(self.now()), self.now() + time);
        loop {
            standstill.look(self).await?;
            let is_at_rest = standstill.is_at_rest(self);
            if is_at_rest || standstill.last_look >= end {
                return Ok(is_at_rest);
            }
            self.sleep(self.settings().poll_interval).await?;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The longest rest that shows in two seconds of `position`, looked at every 5 ms.
    fn longest_rest(position: impl Fn(f64) -> f64, jitter: i64) -> Duration {
        let mut standstill = Standstill::new(Instant::ZERO);
        let (mut last, mut seed, mut longest) = (0, 7_u64, Duration::ZERO);
        for look in 0..400 {
            let time = Duration::from_millis(5 * look);
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let noise = (seed >> 33).cast_signed() % (2 * jitter + 1) - jitter;
            let counts = position(time.as_secs_f64()) as i64 + noise;
            standstill.advance(Instant::from_start(time), counts - last, 0);
            (last, longest) = (counts, longest.max(standstill.resting_for()));
        }
        longest
    }

    #[test]
    fn jitter_of_any_size_is_rest() {
        for jitter in [0, 1, 60, 100_000] {
            assert!(longest_rest(|_| 0.0, jitter) > Duration::from_secs(1));
        }
    }

    #[test]
    fn single_counts_in_one_direction_are_motion() {
        assert!(longest_rest(|time| 25.0 * time, 0) < Duration::from_millis(41));
    }

    #[test]
    fn a_drift_shows_through_jitter() {
        assert!(longest_rest(|time| 300.0 * time, 60) < Duration::from_millis(500));
    }

    #[test]
    fn turning_round_is_no_rest() {
        let turn = |time: f64| 50_000.0 * (time - 1.0) * (time - 1.0);
        assert!(longest_rest(turn, 0) < DWELL);
    }
}
