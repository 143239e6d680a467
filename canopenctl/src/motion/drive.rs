//! What `home`, `move`, `run` and `jog` share: their options, the run and its report.

use std::io::{self, IsTerminal};
use std::{path::PathBuf, time::Duration};

use canopen_commission::motion::{
    Afterwards, Goal, JogKey, Motion, Report, Update, Watchdog, parse_acceleration,
};
use canopen_commission::trace::PositionUnit;
use canopen_runtime::machine::plan::StatedAxis;
use canopen_runtime::motion::{Acceleration, AxisSettings, Cause, MotionError};
use canopen_runtime::{Node, cia402::State};
use serde::Serialize;

use super::in_machine::{self, Refusal};
use super::keys::Keys;
use super::machine_axis::{axis_plan, node_plan};
use super::progress::ProgressLine;
use super::scale::{self, ScaleArgs};
use super::{advice, trace_file::TraceFile};
use crate::{
    arguments,
    bus::NodeArgs,
    drive_status::amount,
    failure::{Failure, Outcome},
    interrupt, json, output, stderr,
};

// The options that `move` and `run` share.
#[derive(clap::Args)]
pub struct RampArgs {
    /// In rpm/s, mm/s2, m/s2, rev/s2, deg/s2, counts/s2 or raw [default: the machine's, or the drive's]
    #[arg(long, value_name = "RATE", value_parser = parse_acceleration, allow_hyphen_values = true)]
    acceleration: Option<Acceleration>,
    /// For braking [default: as --acceleration]
    #[arg(long, value_name = "RATE", value_parser = parse_acceleration, allow_hyphen_values = true)]
    deceleration: Option<Acceleration>,
    /// Take the axis to be homed, whatever its drive says
    #[arg(long)]
    assume_homed: bool,
}

impl RampArgs {
    pub fn apply(&self, motion: &mut Motion) {
        (motion.acceleration, motion.deceleration) = (self.acceleration, self.deceleration);
        motion.assume_homed = self.assume_homed;
    }
}

#[derive(clap::Args)]
pub struct DriveArgs {
    /// Write position and velocity over time to a .csv or .svg file
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Print the outcome as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten, next_help_heading = "Node")]
    node: NodeArgs,
    /// The axis of a drive that has several, from 0 [default: the node's first]
    #[arg(long, value_name = "N", help_heading = "Drive")]
    axis: Option<u8>,
    /// Reset the drive's fault first, if it has one
    #[arg(long, help_heading = "Drive")]
    reset_fault: bool,
    /// Switch the limit inputs off, on a drive that takes unwired ones for tripped
    #[arg(long, help_heading = "Drive")]
    ignore_limit_switches: bool,
    /// Leave the motor holding its position [default: if it did before]
    #[arg(long, help_heading = "Drive")]
    hold: bool,
    /// Leave the motor without torque [default: if it had none before]
    #[arg(long, conflicts_with = "hold", help_heading = "Drive")]
    release: bool,
    #[command(flatten)]
    scale: ScaleArgs,
    /// Give up after this long, plus twice a move's time at full speed [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = arguments::seconds, help_heading = "Limits")]
    time_limit: Option<Duration>,
    /// How long the drive may take to show that it has seen a command [default: 500]
    #[arg(long, value_name = "MS", value_parser = clap::value_parser!(u32).range(1..), help_heading = "Limits")]
    reaction_timeout: Option<u32>,
    /// How long enabling, a fault reset or a change of mode may take [default: 10000, or a longer --time-limit]
    #[arg(long, value_name = "MS", value_parser = clap::value_parser!(u32).range(1..), help_heading = "Limits")]
    transition_timeout: Option<u32>,
    /// How long after enabling the drive takes no start, as while its brake opens
    #[arg(long, value_name = "MS", help_heading = "Limits")]
    start_delay: Option<u32>,
    /// How far from its target a move may end [default: the drive's position window]
    #[arg(long, value_name = "COUNTS", help_heading = "Limits")]
    position_tolerance: Option<u32>,
    /// The drive stops if this program is silent for so long [default: 1000]
    #[arg(long, value_name = "MS", value_parser = clap::value_parser!(u16).range(10..), help_heading = "Watchdog")]
    watchdog: Option<u16>,
    /// The node id of this program's heartbeat, which no node may have or watch [default: 127, or the next free one]
    #[arg(long, value_name = "N", value_parser = arguments::node_id, help_heading = "Watchdog")]
    host_id: Option<u8>,
    /// Let the drive go on if this program dies
    #[arg(long, conflicts_with_all = ["watchdog", "host_id"], help_heading = "Watchdog")]
    no_watchdog: bool,
}

#[derive(Default, Serialize)]
struct Json {
    node: u8,
    done: bool,
    error: Option<String>,
    position: Option<f64>,
    target: Option<f64>,
    unit: &'static str,
    seconds: Option<f64>,
    holding: bool,
}

impl DriveArgs {
    /// The number of the axis, and what the machine file says of it.
    pub fn axis(&self) -> Outcome<(u8, Option<&'static StatedAxis>)> {
        let (machine, id) = (self.node.bus.machine()?, self.node.id()?);
        let first = || Some(node_plan(machine.as_deref(), id)?.axes.first()?.number);
        let number = self.axis.or_else(first).unwrap_or(0);
        let plan = axis_plan(machine.as_deref(), id, number);
        Ok((number, plan.map(|plan| &plan.settings)))
    }

    /// Carries `motion` out. A jog has its `keys`.
    pub fn run(&self, motion: Motion, title: &str, keys: Option<&Keys>) -> Outcome {
        let suspension = interrupt::Suspension::hold_back()?;
        keys.into_iter().for_each(Keys::listen);
        let (number, stated) = self.axis()?;
        let mut motion = self.applied_to(motion, stated)?;
        motion.axis = number;
        let trace_file = self.trace.as_deref().map(TraceFile::new).transpose()?;
        // A simulation takes its real time only where someone looks on.
        let bus = match io::stderr().is_terminal() || keys.is_some() {
            true => self
                .node
                .bus
                .open_with(|sim| Ok(sim.real_time_network()?))?,
            false => self.node.bus.open()?,
        };
        let (node, description) = self.node.connect(&bus)?;
        self.trace.as_deref().map_or(Ok(()), output::spare_inputs)?;
        let id = node.id();
        match stated {
            Some(stated) => self.hold_to(&mut motion, stated, &node)?,
            None if bus.machine.is_some() => output::message(format!(
                "warning: the machine file has no axis {number} on node {id}, so none of its limits hold"
            )),
            None => {}
        }
        let interrupt = interrupt::catch()?;
        suspension.turn_into(&interrupt);

        let line = ProgressLine::new(match motion.goal {
            Goal::Home(_) => "homing",
            Goal::Jog(_) => "jog",
            _ => "running",
        });
        let key = || keys.map_or(JogKey::End, Keys::key);
        let mut unbegun = keys;
        let writer = stderr::Writer::start();
        let mut report = motion.run_by_hand(&node, key, || interrupt.happened(), |update| match update {
            Update::Sampled(trace) => {
                unbegun.take().into_iter().for_each(Keys::begin);
                line.show(trace, interrupt.happened());
            }
            Update::VelocityNotReached => output::message(format!(
                "warning: node {id} had not reached its velocity when the time was over"
            )),
            Update::Unguarded => output::message(format!(
                "warning: node {id} has no heartbeat consumer (1016h), so it goes on if this program is killed"
            )),
            Update::ScaleOverridden(other) => output::message(format!(
                "warning: node {id}: {other}; going by {}", scale::flag(other.part()).0
            )),
            Update::FaultReset(fault) => output::message(format!("node {id}: reset the fault {fault}")),
            _ => {}
        });
        drop((writer, line));
        if matches!(motion.goal, Goal::By(_)) && stated.is_some_and(|it| it.modulo.is_some()) {
            // The start plus the distance need not be a position of such an axis.
            report.trace.target = None;
        }

        let summary = summary(&motion, &report);
        let traced = trace_file.map_or(Ok(()), |file| {
            let subtitle = match &report.outcome {
                Ok(()) => summary.clone(),
                Err(failed) => format!("{}; {summary}", advice::cause(failed)),
            };
            file.write(
                &report.trace,
                &format!("{}, node {id}: {title}", node.info().name),
                &subtitle,
            )
        });
        if self.json {
            self.print_json(&report)?;
        } else if !report.trace.samples.is_empty() {
            output::line(format!("node {id} {summary}"))?;
        }
        let failures = [
            report
                .outcome
                .as_ref()
                .err()
                .map(|failed| advice::failure(failed, &motion, &node, &description, &report)),
            report
                .unsettled
                .as_ref()
                .map(|error| advice::unsettled(error, &report)),
            traced.err(),
        ];
        let mut outcome = Ok(());
        for failure in failures.into_iter().flatten() {
            failure.report();
            outcome = Err(Failure::Finding);
        }
        outcome
    }

    /// Holds `motion` to the machine file, and reports a refusal as any other failure.
    fn hold_to(&self, motion: &mut Motion, stated: &StatedAxis, node: &Node) -> Outcome {
        let refusal = match in_machine::hold_to(motion, stated, node) {
            Ok(None) => return Ok(()),
            Ok(Some(refusal)) => refusal,
            Err(MotionError {
                cause: Cause::Network(error),
                ..
            }) => return Err(error.into()),
            Err(error) => Refusal {
                cause: advice::axis_cause(&error),
                advice: "",
            },
        };
        if self.json {
            let state = node.axis_at(motion.axis).and_then(|mut axis| axis.status());
            json::print(&Json {
                node: node.id().get(),
                error: Some(refusal.cause.clone()),
                unit: PositionUnit::Counts.symbol(),
                holding: state.is_ok_and(|status| status.state() == State::OperationEnabled),
                ..Json::default()
            })?;
        }
        Err(Failure::error(format!(
            "node {}: {}\n{}",
            node.id(),
            refusal.cause,
            refusal.advice
        )))
    }

    fn applied_to(&self, mut motion: Motion, stated: Option<&StatedAxis>) -> Outcome<Motion> {
        motion.reset_fault = self.reset_fault;
        motion.ignore_limit_switches = self.ignore_limit_switches;
        motion.settings = self.settings(self.scale.settings(stated)?);
        motion.afterwards = match (self.hold, self.release) {
            (true, _) => Afterwards::Hold,
            (_, true) => Afterwards::Release,
            _ => Afterwards::AsFound,
        };
        let mut watchdog = Watchdog::default();
        watchdog.host = self.host_id;
        watchdog.timeout = self
            .watchdog
            .map_or(watchdog.timeout, |ms| Duration::from_millis(ms.into()));
        if let Some(machine) = self.node.bus.machine()?.filter(|_| !self.no_watchdog) {
            in_machine::spare_the_host(&mut watchdog, &machine)?;
        }
        motion.watchdog = (!self.no_watchdog).then_some(watchdog);
        Ok(motion)
    }

    /// What no flag sets is left to the description.
    fn settings(&self, mut settings: AxisSettings) -> AxisSettings {
        settings.position_tolerance = self.position_tolerance;
        let millis = |flag: Option<u32>| flag.map(|ms| Duration::from_millis(ms.into()));
        // A link that is slow to carry replies is as slow to show the drive's reactions.
        let link = Duration::from_millis(self.node.bus.timeout.unwrap_or(0).min(2000) / 2);
        let reaction =
            millis(self.reaction_timeout).or((link > settings.reaction_timeout).then_some(link));
        let patient = self
            .time_limit
            .filter(|&limit| limit > settings.transition_timeout);
        let times: [(_, fn(_, _) -> _); 4] = [
            (self.time_limit, AxisSettings::with_motion_timeout),
            (reaction, AxisSettings::with_reaction_timeout),
            (
                millis(self.transition_timeout).or(patient),
                AxisSettings::with_transition_timeout,
            ),
            (millis(self.start_delay), AxisSettings::with_start_delay),
        ];
        times.into_iter().fold(settings, |settings, (time, set)| {
            time.map_or(settings, |time| set(settings, time))
        })
    }

    fn print_json(&self, report: &Report) -> Outcome {
        let last = report.trace.samples.last();
        json::print(&Json {
            node: self.node.id()?.get(),
            done: report.outcome.is_ok(),
            error: report.outcome.as_ref().err().map(advice::cause),
            position: last.map(|sample| sample.position),
            target: report.trace.target,
            unit: report.trace.position_unit.symbol(),
            seconds: last.map(|sample| sample.time.as_secs_f64()),
            holding: report.is_holding,
        })
    }
}

/// Where the axis is and how it was left, to follow the node's name.
fn summary(motion: &Motion, report: &Report) -> String {
    let Some(last) = report.trace.samples.last() else {
        return String::new();
    };
    let verb = match (&report.outcome, motion.goal) {
        _ if report.unsettled.is_some() => "was last seen",
        (Ok(()), Goal::Home(_)) => "homed",
        (Ok(()), Goal::To(_) | Goal::By(_)) => "arrived",
        _ => "stopped",
    };
    let torque = match report.is_holding {
        _ if report.unsettled.is_some() => "",
        true => ", holding",
        false => ", motor off",
    };
    let unit = report.trace.position_unit.symbol();
    let place = match last.position.is_nan() {
        true => String::new(),
        false => format!(" at {} {unit}", amount(last.position, unit)),
    };
    format!(
        "{verb}{place} after {:.2} s{torque}",
        last.time.as_secs_f64()
    )
}
