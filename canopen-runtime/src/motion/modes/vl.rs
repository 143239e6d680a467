//! Velocity mode (vl), as inverters have it: a target in 6042h behind a ramp generator.

use super::velocity_torque::Ramp;
use crate::cia402::{Controlword, Mode};
use crate::host::Host;
use crate::motion::drive::{Drive, Object, objects};
use crate::motion::error::{Cause, Outcome};
use crate::motion::units::nearest;
use crate::motion::units::quantities::{Acceleration, Profile, Velocity};

/// Bits 4 and 5: the ramp generator has the motor, and is not frozen. Without them a drive stops
/// in a way of its own, or keeps its speed.
pub const RAMP_RUNS: Controlword = Controlword::from_raw(0x30);

/// Bit 6: the ramp leads to the target, and not to 0.
pub const USE_TARGET: Controlword = Controlword::from_raw(0x40);

/// By how much of itself a ramp may be rounded, where a longer time would do better.
const ROUNDING: f64 = 0.01;

/// A ramp's two entries: a change of speed, and the seconds that it takes.
#[derive(Clone, Copy)]
struct Slope([Object; 2]);

const ACCELERATION: Slope = Slope::at(0x6048, "vl acceleration", "time of the vl acceleration");
const DECELERATION: Slope = Slope::at(0x6049, "vl deceleration", "time of the vl deceleration");
const QUICK_STOP: Slope = Slope::at(0x604A, "vl quick stop", "time of the vl quick stop");

/// The values of a [`Slope`], as far as the drive gives them.
type Delta = [Option<i64>; 2];

/// What a ramp's entries have, and what they are to get.
#[derive(Clone, Copy)]
struct Change {
    slope: Slope,
    present: Delta,
    wanted: Delta,
}

fn rate([speed, seconds]: Delta) -> Option<f64> {
    Some(speed.filter(|&speed| speed > 0)? as f64 / seconds.unwrap_or(1) as f64)
}

impl Slope {
    const fn at(index: u16, speed: &'static str, time: &'static str) -> Self {
        Self([
            Object::standard(speed, index, 1),
            Object::standard(time, index, 2).exact(),
        ])
    }

    fn is_writable<H: Host>(self, drive: &Drive<H>) -> bool {
        self.0[0].writable(drive.info()).is_some()
    }

    async fn read<H: Host>(self, drive: &Drive<H>) -> Outcome<Change> {
        let mut present = [None; 2];
        for (value, object) in present.iter_mut().zip(self.0) {
            *value = drive.read_optional(object).await?;
        }
        Ok(Change {
            slope: self,
            present,
            wanted: present,
        })
    }
}

impl Change {
    /// Aims at `rate` units a second. The time stays if it can, so that one write changes the ramp.
    fn aim<H: Host>(&mut self, drive: &Drive<H>, rate: f64) -> Outcome {
        let [speed, time] = self.slope.0;
        speed
            .writable(drive.info())
            .ok_or(speed.missing(drive.info()))?;
        let present = self.present[1].filter(|&seconds| seconds > 0);
        let others = [1, 10, 100].into_iter().filter(|&seconds| {
            time.writable(drive.info()).is_some() && drive.fit(time, seconds).is_ok()
        });
        let fit = |seconds: i64| -> Outcome<(Delta, f64)> {
            let exact = rate * seconds as f64;
            let delta = drive.fit_rate(speed, nearest(exact)?, None)?;
            let time = time.writable(drive.info()).map(|_| seconds);
            let error = (delta as f64 / exact - 1.0).abs().max(ROUNDING);
            Ok(([Some(delta), time.or(self.present[1])], error))
        };
        let times = present.into_iter().chain(others);
        let best = (times.clone().filter_map(|seconds| fit(seconds).ok()))
            .min_by(|a, b| a.1.total_cmp(&b.1));
        self.wanted = match best {
            Some((delta, _)) => delta,
            None => fit(times.min().unwrap_or(1))?.0,
        };
        Ok(())
    }

    async fn write<H: Host>(&self, drive: &mut Drive<H>) -> Outcome {
        // Between the two writes the ramp is steeper rather than gentler.
        let places = match self.wanted[1] < self.present[1] {
            true => [1, 0],
            false => [0, 1],
        };
        for place in places {
            if let Some(value) = self.wanted[place].filter(|&new| Some(new) != self.present[place])
            {
                drive.write_parameter(self.slope.0[place], value).await?;
            }
        }
        Ok(())
    }
}

/// A run in vl, checked and in drive units.
pub struct Run {
    target: i64,
    ramps: [Change; 2],
    quick_stop: Change,
}

impl Run {
    /// Reads the drive's limits and ramps, and writes nothing.
    pub async fn plan<H: Host>(drive: &Drive<H>, profile: Profile) -> Outcome<Self> {
        // Without a velocity, nothing would tell when the torque may go.
        let velocity = drive.velocity_in(Mode::Velocity);
        velocity
            .find(drive.info())
            .ok_or(objects::VL_ACTUAL.missing(drive.info()))?;
        let scale = drive.vl_scale();
        let target = scale.velocity(profile.velocity)?;
        let profile = within_stated_limits(drive, target, profile)?;
        fit_target(drive, target).await?;
        let is_single =
            !DECELERATION.is_writable(drive) && profile.deceleration == profile.acceleration;
        let deceleration = profile.deceleration.filter(|_| !is_single);
        let plan = async |slope: Slope, wanted: Option<Acceleration>| {
            let mut change = slope.read(drive).await?;
            match wanted {
                Some(ramp) => change.aim(drive, scale.exact_acceleration(ramp)?)?,
                None if change.present[0] == Some(0) && slope.is_writable(drive) => {
                    return Err(slope.0[0].unset(drive.info()));
                }
                None => {}
            }
            Ok::<_, Cause>(change)
        };
        let ramps = [
            plan(ACCELERATION, profile.acceleration).await?,
            plan(DECELERATION, deceleration).await?,
        ];
        let mut quick_stop = QUICK_STOP.read(drive).await?;
        let braking = rate(ramps[usize::from(!is_single)].wanted);
        // A quick stop must not be gentler than a halt. One that cannot be changed stays.
        if let Some(braking) =
            braking.filter(|&own| rate(quick_stop.present).is_some_and(|stop| stop < own))
        {
            quick_stop.aim(drive, braking).ok();
        }
        Ok(Self {
            target,
            ramps,
            quick_stop,
        })
    }

    /// Writes its ramps, and gives what is left to do.
    pub async fn load<H: Host>(&self, drive: &mut Drive<H>) -> Outcome<Ramp> {
        for ramp in &self.ramps {
            ramp.write(drive).await?;
        }
        Cause::unless_refusal(self.quick_stop.write(drive).await)?;
        Ok(Ramp::to_vl_target(self.target))
    }
}

/// `profile` with the stated ramp where it has none, if it and its `target` keep the stated limits.
fn within_stated_limits<H: Host>(
    drive: &Drive<H>,
    target: i64,
    mut profile: Profile,
) -> Outcome<Profile> {
    let (limits, scale) = (drive.settings().limits, drive.vl_scale());
    if limits.travel.is_some() {
        return Err(Cause::Unsupported("a stated travel cannot be kept in vl"));
    }
    // On a drive with further modes, a limit in drive units is in those of the others.
    let (own, is_shared) = (drive.scale(), !drive.has_only_vl_rates());
    if let Some(top) = limits.velocity {
        let top = match top {
            Velocity::DriveUnits(_) if is_shared => Velocity::CountsPerS(own.counts_per_s(top)?),
            _ => top,
        };
        let top = scale.velocity(top)?.saturating_abs();
        objects::VL_TARGET.within(target, -top, top)?;
    }
    if let Some(top) = limits.acceleration {
        let top = match top {
            Acceleration::DriveUnits(_) if is_shared => {
                Acceleration::CountsPerS2(own.counts_per_s2(top)?)
            }
            _ => top,
        };
        for (slope, ramp) in [
            (ACCELERATION, &mut profile.acceleration),
            (DECELERATION, &mut profile.deceleration),
        ] {
            let ramp = *ramp.get_or_insert(top);
            slope.0[0].within(scale.acceleration(ramp)?, 0, scale.acceleration(top)?)?;
        }
    }
    Ok(profile)
}

/// `target`, if the drive would run at it. It would raise one below its least, and cut one above
/// its most.
async fn fit_target<H: Host>(drive: &Drive<H>, target: i64) -> Outcome<i64> {
    drive.fit(objects::VL_TARGET, target)?;
    if target == 0 {
        return Ok(0);
    }
    let factor = drive.parameters().vl_factors.set_point();
    let first_directed = if target as f64 * factor > 0.0 { 1 } else { 3 };
    let (mut least, mut most) = (1, i64::MAX);
    for (index, sub) in [(0x6046, 1), (0x6047, first_directed)] {
        let read = |sub| drive.read_optional(Object::standard("vl limit", index, sub));
        let in_units = |limit: i64| limit.unsigned_abs() as f64 / factor.abs();
        if let Some(min) = read(sub).await? {
            least = least.max(libm::ceil(in_units(min) - 1e-9) as i64);
        }
        if let Some(max) = read(sub + 1).await?.filter(|&max| max != 0) {
            most = most.min(libm::floor(in_units(max) + 1e-9) as i64);
        }
    }
    match target > 0 {
        true => objects::VL_TARGET.within(target, least, most),
        false => objects::VL_TARGET.within(target, -most, -least),
    }
}
