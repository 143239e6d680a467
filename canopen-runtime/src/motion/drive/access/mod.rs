//! How an axis reaches its drive: by PDO what is mapped, and by SDO all else.

mod input;
mod known;
mod laps;
mod nmt;
mod output;
mod vl;

use core::time::Duration;

pub use known::{Pace, Parameters};
pub use laps::Aim;

use super::DWELL;
use super::deadline::Deadline;
use super::objects::Object;
use super::pdos::Pdos;
use crate::cia402::{AxisInfo, Controlword, Mode, Quirks, Statusword};
use crate::engine::Topic;
use crate::host::Host;
use crate::motion::awaited::Awaited;
use crate::motion::endless::Odometer;
use crate::motion::error::{Cause, MotionError, Outcome};
use crate::motion::settings::AxisSettings;
use crate::motion::units::{Contradiction, Scale, Wording};
use crate::services::{Network, Node};
use crate::{Checkpoint, Error, Instant, Untyped, linked};

/// How long a TPDO may be silent before the drive is asked by SDO.
const RECENT: Duration = Duration::from_millis(100);

/// Whether commands by SDO get through to the drive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// They do, or they go by PDO.
    Settled,
    /// Each controlword is read back, until one more than this has been kept.
    OnTrial(Option<Controlword>),
    /// Controlwords are kept, but another entry may still be refused.
    Open,
}

/// One axis of a drive, as far as reading and writing go.
pub struct Drive<H: Host> {
    node: Node<Untyped, H>,
    info: &'static AxisInfo,
    number: u8,
    settings: AxisSettings,
    parameters: Parameters,
    /// The units of the last command, in which its errors are told.
    wording: Wording,
    homed: bool,
    /// Whether the drive was last seen in vl.
    in_vl: bool,
    /// When a homing last made the position jump. What TPDOs brought until then is void.
    jumped: Instant,
    pace: Pace,
    odometer: Odometer,
    aim: Aim,
    route: Route,
    /// The number under which this axis last took the drive over.
    claim: Option<u16>,
    pdos: Pdos<H>,
    controlword: Controlword,
    since: Checkpoint,
    /// The node's count of SDO writes, as far as they are this axis's or have been looked into.
    known_writes: u64,
    /// The last statusword that came by SDO. A TPDO from before then is older news.
    status_read: Option<(Instant, Statusword)>,
    /// The state that was last written to the log.
    logged: Option<crate::cia402::State>,
    stopped: bool,
    /// Whether its watchdog may have sent the node to Stopped, where it answers nothing.
    may_stop: bool,
    /// When this axis last started the node.
    started: Option<Instant>,
}

impl<H: Host> Drive<H> {
    pub fn new(node: Node<Untyped, H>, info: &'static AxisInfo, number: u8) -> Self {
        Self {
            settings: AxisSettings::DEFAULT.or_described(info),
            parameters: Parameters::default(),
            wording: Wording::default(),
            homed: false,
            in_vl: false,
            jumped: Instant::ZERO,
            pace: Pace::default(),
            odometer: Odometer::NEW,
            aim: Aim::default(),
            route: Route::Settled,
            claim: None,
            info,
            number,
            pdos: Pdos::new(),
            controlword: Controlword::COMMAND_DISABLE_VOLTAGE,
            since: node.checkpoint(),
            known_writes: node.download_count(),
            status_read: None,
            logged: None,
            stopped: false,
            may_stop: false,
            started: None,
            node,
        }
    }

    pub fn error(&self, cause: Cause) -> MotionError {
        // A stop is tried even after a restart, which then is why the drive refuses it.
        let cause = match (self.node.check(self.since), cause) {
            (Err(restart @ Error::Rebooted { .. }), Cause::Network(_)) => restart.into(),
            (_, cause) => cause,
        };
        MotionError {
            node: self.node.id(),
            axis: self.number,
            detail: self.detail(&cause),
            cause,
        }
    }

    pub const fn node(&self) -> &Node<Untyped, H> {
        &self.node
    }

    pub const fn info(&self) -> &'static AxisInfo {
        self.info
    }

    pub const fn number(&self) -> u8 {
        self.number
    }

    pub const fn has(&self, quirk: Quirks) -> bool {
        self.info.quirks.contains(quirk)
    }

    pub const fn settings(&self) -> &AxisSettings {
        &self.settings
    }

    pub fn configure(&mut self, settings: AxisSettings) -> Outcome {
        self.settings = settings.or_described(self.info).checked()?;
        if let Some(endless) = settings.endless {
            (endless.rules.link)();
        }
        Ok(())
    }

    pub const fn parameters(&self) -> &Parameters {
        &self.parameters
    }

    pub(super) const fn set_parameters(&mut self, parameters: &Parameters) {
        self.parameters = *parameters;
    }

    /// Notes that the drive has `value` in `object`.
    pub fn remember(&mut self, object: Object, value: i64) {
        self.parameters.update(object, value);
    }

    /// Leaves 6085h alone from now on.
    pub const fn forget_quick_stop(&mut self) {
        self.parameters.quick_stop_deceleration = None;
    }

    pub fn scale(&self) -> Scale {
        let mut scale = self.unstated_scale();
        self.settings.stated.apply(&mut scale);
        if self.info.ramps_as_times.is_some() {
            scale.set_ramps_as_times(self.parameters.ramp_reference);
        }
        scale
    }

    fn unstated_scale(&self) -> Scale {
        (self.parameters.scale).with_mm_per_revolution(self.settings.mm_per_revolution)
    }

    pub fn contradictions(&self) -> [Option<Contradiction>; 3] {
        self.settings.stated.fill(&mut self.unstated_scale())
    }

    pub const fn wording(&self) -> Wording {
        self.wording
    }

    pub const fn set_wording(&mut self, wording: Wording) {
        if cfg!(feature = "std") {
            self.wording = wording;
        }
    }

    pub fn supports(&self, mode: Mode) -> bool {
        self.info.electronic_axle == Some(mode.to_raw())
            || self.info.modes.contains(&mode) && self.parameters.allows(mode)
    }

    pub const fn is_homed(&self) -> bool {
        self.homed
    }

    pub fn set_homed(&mut self, homed: bool) {
        (self.homed, self.jumped) = (homed, self.now());
    }

    pub const fn last_homing(&self) -> Instant {
        self.jumped
    }

    pub const fn pace(&self) -> &Pace {
        &self.pace
    }

    pub fn set_pace(&mut self, pace: Pace) {
        self.depart(&pace);
        self.pace = pace;
    }

    pub(super) const fn route(&self) -> Route {
        self.route
    }

    pub const fn is_route_in_doubt(&self) -> bool {
        matches!(self.route, Route::OnTrial(_))
    }

    pub(super) const fn set_route(&mut self, route: Route) {
        self.route = route;
    }

    /// Begins or ends the steps whose refusal leads to [`reroute`](Self::reroute).
    pub fn try_route(&mut self, on_trial: bool) {
        self.route = match on_trial && !self.pdos.are_used() {
            true => Route::OnTrial(None),
            false => Route::Settled,
        };
    }

    pub const fn pdos(&self) -> &Pdos<H> {
        &self.pdos
    }

    pub(super) const fn pdos_mut(&mut self) -> &mut Pdos<H> {
        &mut self.pdos
    }

    /// How long a drive gets to see a new target position, where an old one would be unsafe.
    pub fn latch_time(&self) -> Duration {
        (self.settings.reaction_timeout / 4).max(DWELL)
    }

    pub fn deadline(&self, Awaited(text, limit): Awaited) -> Deadline {
        Deadline::new(text, limit.of(&self.settings), self.now())
    }

    /// Sleeps until the next look at the drive.
    pub async fn pause(&self, deadline: &mut Deadline, status: Statusword) -> Outcome {
        deadline.check(self.now(), status)?;
        self.sleep(self.settings.poll_interval).await
    }

    pub fn network(&self) -> &Network<H> {
        self.node.network()
    }

    pub fn now(&self) -> Instant {
        self.network().now()
    }

    /// Ends early if the node restarts or is lost.
    pub async fn sleep(&self, duration: Duration) -> Outcome {
        let end = self.now() + duration;
        (self.node)
            .wait_for(self.since, Topic::Time, end, |_| None::<()>)
            .await?;
        Ok(())
    }

    /// The period of the network's SYNC producer, if it runs.
    #[inline(always)]
    pub fn sync_period(&self) -> Option<Duration> {
        match linked::sync() {
            true => self.network().sync_period(),
            false => None,
        }
    }

    /// How many SYNCs there have been.
    pub fn syncs(&self) -> u64 {
        let last = self.node.engine(|engine| engine.producers.last_sync);
        last.map_or(0, |last| last.sequence)
    }

    pub async fn next_sync(&self) -> Outcome {
        let period = self.network().sync_period().unwrap_or_default();
        self.network()
            .next_sync(period.saturating_add(self.node.timeout()))
            .await?;
        Ok(self.node.check(self.since)?)
    }
}
