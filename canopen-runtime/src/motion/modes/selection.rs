//! Selecting a mode in 6060h, with targets that move nothing.

use crate::cia402::{Mode, Quirks};
use crate::host::Host;
use crate::linked::if_linked;
use crate::motion::drive::{DWELL, Drive, JITTER, Object, objects};
use crate::motion::error::{Cause, Outcome};

/// The modes in which an enabled axis can wait, those that need a start bit first.
pub const HOLDING_MODES: [Mode; 9] = [
    Mode::ProfilePosition,
    Mode::Homing,
    Mode::InterpolatedPosition,
    Mode::CyclicPosition,
    Mode::ProfileVelocity,
    Mode::CyclicVelocity,
    Mode::Velocity,
    Mode::ProfileTorque,
    Mode::CyclicTorque,
];

/// The milliseconds in the position window, for a drive that needs some and has none.
const WINDOW_TIME: i64 = 10;

/// Whether nothing moves in `mode` until bit 4 rises.
pub const fn needs_start(mode: Mode) -> bool {
    matches!(mode, Mode::ProfilePosition | Mode::Homing)
}

/// Whether the targets of `mode` are known, so that it can be made to keep the axis where it is.
pub fn can_hold(mode: Mode) -> bool {
    mode == Mode::NoMode || HOLDING_MODES.contains(&mode)
}

/// The first mode in which the drive can wait.
pub fn holding_mode<H: Host>(drive: &Drive<H>) -> Outcome<Mode> {
    let mode = HOLDING_MODES.into_iter().find(|&mode| drive.supports(mode));
    mode.ok_or(Cause::Unsupported(
        "the drive has none of the modes that an axis can command",
    ))
}

/// Sets the targets of `mode` so that it keeps the axis where it is.
pub async fn neutralise<H: Host>(drive: &mut Drive<H>, mode: Mode) -> Outcome {
    use objects::{POSITION_OFFSET, TORQUE_OFFSET, VELOCITY_OFFSET};
    let (target, offsets): (_, &[Object]) = match mode {
        Mode::ProfilePosition => (objects::TARGET_POSITION, &[]),
        // In csp, a torque offset may be what holds a load up.
        Mode::CyclicPosition => (
            objects::TARGET_POSITION,
            &[POSITION_OFFSET, VELOCITY_OFFSET],
        ),
        Mode::InterpolatedPosition if drive.takes_points() => (objects::INTERPOLATION_POINT, &[]),
        Mode::ProfileVelocity => (objects::TARGET_VELOCITY, &[]),
        Mode::CyclicVelocity => (objects::TARGET_VELOCITY, &[VELOCITY_OFFSET, TORQUE_OFFSET]),
        Mode::Velocity => (objects::VL_TARGET, &[]),
        Mode::ProfileTorque => (objects::TARGET_TORQUE, &[]),
        Mode::CyclicTorque => (objects::TARGET_TORQUE, &[TORQUE_OFFSET]),
        // Some drives run a mode of their own choice while they show none.
        Mode::NoMode
            if drive
                .read_optional(objects::TARGET_VELOCITY)
                .await?
                .is_some_and(|old| old != 0) =>
        {
            (objects::TARGET_VELOCITY, &[])
        }
        _ => return Ok(()),
    };
    if_linked!(motors, drive.hold_other_motors(target))?;
    for &offset in offsets {
        if drive
            .read_optional(offset)
            .await?
            .is_some_and(|value| value != 0)
        {
            drive.write_parameter(offset, 0).await?;
        }
    }
    let value = match mode {
        // Only an edge of bit 4 starts a move, but an enabled drive may still be in csp.
        Mode::ProfilePosition if drive.expects_torque() => drive.fresh(objects::POSITION).await?,
        Mode::ProfilePosition => drive.within_range(drive.recent(objects::POSITION).await?),
        Mode::CyclicPosition | Mode::InterpolatedPosition => drive.read(objects::POSITION).await?,
        _ => 0,
    };
    if mode == Mode::ProfilePosition && drive.goes_with_controlword(target) {
        return drive.stage(target, value).await;
    }
    let old = drive.read_optional(target).await?;
    drive.write_parameter(target, value).await?;
    if old.is_some_and(|old| old.abs_diff(value) <= drive.rounding(target, value)) {
        return Ok(());
    }
    // The drive may go on with the old target for a cycle of its own.
    let time = match mode {
        Mode::ProfilePosition => drive.latch_time(),
        _ => DWELL,
    };
    drive.sleep(time).await
}

/// Gives a drive that shows no arrival without a position window one.
pub async fn open_position_window<H: Host>(drive: &mut Drive<H>) -> Outcome {
    let Some((window, time)) = drive.info().position_window else {
        return Ok(());
    };
    let [window, time] = [window, time].map(|at| Object::at(objects::POSITION_WINDOW.name, at));
    let wanted = drive
        .settings()
        .position_tolerance
        .map_or(JITTER, i64::from);
    for (object, value) in [(time, WINDOW_TIME), (window, wanted.max(1))] {
        if drive.read(object).await? == 0 {
            drive.write(object, value).await?;
        }
    }
    let window = drive.read(window).await?;
    drive.remember(objects::POSITION_WINDOW, window);
    Ok(())
}

/// What an axis knows of its drive's mode.
#[derive(Debug, Default)]
pub struct Selection {
    /// The mode that this axis has selected and seen.
    mode: Option<Mode>,
    /// Whether the program may have written another mode, which the drive does not show yet.
    in_doubt: bool,
}

impl Selection {
    pub const fn mode(&self) -> Option<Mode> {
        self.mode
    }

    pub const fn set(&mut self, mode: Option<Mode>) {
        self.mode = mode;
    }

    pub fn is_surely(&self, mode: Mode) -> bool {
        self.mode == Some(mode) && !self.in_doubt
    }

    /// The mode that the drive is in, if it tells.
    pub async fn displayed<H: Host>(&self, drive: &Drive<H>) -> Outcome<Option<Mode>> {
        let shown = match drive.read_optional(objects::MODE_DISPLAY).await? {
            None => drive.read_optional(objects::MODE).await?,
            shown => shown,
        };
        // Some descriptions give the mode as unsigned.
        Ok(shown.map(|raw| Mode::from_raw(raw as i8)).or(self.mode))
    }

    /// The mode in 6060h, which the program may have written.
    pub async fn written<H: Host>(&mut self, drive: &Drive<H>) -> Outcome<Option<Mode>> {
        let written = drive.read_optional(objects::MODE).await?;
        self.in_doubt = written.is_none();
        Ok(written.map(|raw| Mode::from_raw(raw as i8)))
    }

    /// 6060h is written even if 6061h shows the mode, since another may be waiting in it.
    pub async fn write<H: Host>(&mut self, drive: &mut Drive<H>, mode: Mode) -> Outcome {
        *self = Self::default();
        let Some(entry) = objects::MODE.writable(drive.info()) else {
            return match holding_mode(drive)? == mode {
                true => Ok(()),
                false => Err(objects::MODE.missing(drive.info())),
            };
        };
        let raw = entry.decode(i64::from(mode.to_raw()).cast_unsigned());
        if drive.has(Quirks::NO_MODE_REWRITE) {
            let written = drive.read_optional(objects::MODE).await?;
            if written == Some(raw)
                || written.is_none() && self.displayed(drive).await? == Some(mode)
            {
                return Ok(());
            }
        }
        match drive.write_through(objects::MODE, raw).await {
            // The bus may have doubled the request.
            Err(refusal) if refusal.is_refusal() && drive.has(Quirks::NO_MODE_REWRITE) => {
                let is_there = drive.read_optional(objects::MODE).await? == Some(raw);
                is_there.then_some(()).ok_or(refusal)
            }
            outcome => outcome,
        }
    }
}
