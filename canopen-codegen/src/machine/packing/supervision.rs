//! How the host and a node watch each other, and what the node does without its host.

use std::time::Duration;

use canopen_core::machine::Supervision;

use super::axis::Axis;
use super::error_values;
use super::held::{Held, MILLISECOND, Write, count, description};
use super::kinds;
use crate::machine::stated::{Choice, Machine, Node, Placed};
use crate::model::{Address, ObjectKind, Quirk};
use crate::yaml::{Kind, Problem, Span};

const GUARD_TIME: (u16, u8) = (0x100C, 0);
const LIFE_TIME_FACTOR: (u16, u8) = (0x100D, 0);
const CONSUMERS: u16 = 0x1016;
const PRODUCER: (u16, u8) = (0x1017, 0);
const ERROR_BEHAVIOUR: (u16, u8) = (0x1029, 1);
const ABORT_CONNECTION: u16 = 0x6007;

/// The reactions in 6007h that stop the motor, the gentlest first: quick stop, fault, and
/// disable voltage.
const REACTIONS: [i128; 3] = [3, 1, 2];

/// How often a node shows itself where the host has no period to go by.
const PERIOD: Duration = Duration::from_millis(100);
/// How many periods a node waits for its host.
const PATIENCE: u8 = 3;

pub struct Supervised {
    pub writes: Vec<Write>,
    pub supervision: Supervision,
    /// The period of the node's heartbeat.
    pub heartbeat: Option<Duration>,
}

pub fn plan(
    machine: &Machine,
    node: &Node,
    axes: &[Axis],
    problems: &mut Vec<Problem>,
) -> Supervised {
    let mut planner = Planner {
        machine,
        node,
        period: machine.heartbeat.map_or(PERIOD, |host| host.value),
        writes: Vec::new(),
        problems,
    };
    let heartbeat = planner.heartbeat();
    let guarding = planner.guarding(heartbeat.is_some());
    let supervision = match (heartbeat, guarding) {
        (Some(period), _) => Supervision::Heartbeat(period * 5 / 2),
        (None, Some((time, 0))) => Supervision::Guarding(time, PATIENCE),
        (None, Some((time, factor))) => Supervision::Guarding(time, factor),
        (None, None) => Supervision::Polling(planner.period),
    };
    let is_guarded = heartbeat.is_none() && guarding.is_some_and(|(_, factor)| factor > 0);
    let (consumer, blindness) = planner.consumer();
    let mut harm = blindness.filter(|_| !is_guarded);
    if harm.is_none() {
        planner.problems.extend(error_values::untold(node));
        for axis in axes.iter().filter(|axis| axis.stated.is_some()) {
            harm = planner.reaction(axis).err().or(harm);
        }
    }
    let acts = !node.axes.is_empty() || !node.outputs.is_empty();
    if let Some(cause) = harm.filter(|_| acts && node.watchdog.value != Choice::None) {
        let message = format!("`{}` goes on if the host dies: {cause}", node.name.value);
        let problem = Problem::new(kinds::NO_WATCHDOG, node.watchdog.span, message);
        planner
            .problems
            .push(problem.help("if that does no harm, say so with `watchdog: none`"));
    }
    // The node starts to watch only once it knows what to do.
    let mut writes = planner.writes;
    writes.extend(error_values::writes(node));
    writes.extend(consumer);
    Supervised {
        writes,
        supervision,
        heartbeat,
    }
}

struct Planner<'a> {
    machine: &'a Machine,
    node: &'a Node,
    period: Duration,
    writes: Vec<Write>,
    problems: &'a mut Vec<Problem>,
}

impl<'a> Planner<'a> {
    fn held(&self, address: impl Into<Address>) -> Held<'a> {
        Held::at(self.node, address)
    }

    /// Writes `number` where the entry takes it, and tells whether the node then holds it.
    fn set(&mut self, held: Held, number: i128) -> bool {
        let write = held.write(number);
        let holds = write.is_some() || held.value == Some(number);
        if !self
            .writes
            .iter()
            .any(|known| Some(known) == write.as_ref())
        {
            self.writes.extend(write);
        }
        holds
    }

    fn refuse(&mut self, span: Span, what: String, cause: &str) {
        let message = format!("`{}` cannot have {what}: {cause}", self.node.name.value);
        self.problems.push(Problem::new(Kind::Value, span, message));
    }

    /// Sets 1017h, and gives the period that the node then has.
    fn heartbeat(&mut self) -> Option<Duration> {
        let held = self.held(PRODUCER);
        let Placed {
            value: choice,
            span,
        } = self.node.heartbeat;
        let wanted = match choice {
            Choice::Some(period) => period,
            Choice::Default if self.node.guarding.is_none() => self.period,
            Choice::Default | Choice::None => Duration::ZERO,
        };
        let millis = count(wanted, MILLISECOND);
        if self.set(held, millis) {
            return Some(wanted).filter(|period| !period.is_zero());
        }
        if let Choice::Some(period) = choice {
            self.refuse(span, format!("a heartbeat of {period:?}"), &held.refusal());
        }
        held.time(MILLISECOND).filter(|_| !held.is_writable())
    }

    /// Sets 100Ch and 100Dh, and gives them if the node can be guarded.
    fn guarding(&mut self, has_heartbeat: bool) -> Option<(Duration, u8)> {
        let (time, factor) = match (self.node.guarding, self.node.watchdog.value) {
            (Some(stated), _) => stated.value,
            _ if has_heartbeat || self.node.heartbeat.value != Choice::Default => return None,
            (None, Choice::Default) => (self.period, PATIENCE),
            (None, Choice::None) => (self.period, 0),
            (None, Choice::Some(wait)) => {
                (self.period, count(wait, self.period).clamp(2, 255) as u8)
            }
        };
        let millis = count(time, MILLISECOND);
        let values = [
            (self.held(GUARD_TIME), millis),
            (self.held(LIFE_TIME_FACTOR), factor.into()),
        ];
        if let Some((held, _)) = values.iter().find(|(held, number)| !held.may_be(*number)) {
            let span = self.node.guarding?.span;
            self.refuse(span, "this guarding".into(), &held.refusal());
            return None;
        }
        for (held, number) in values {
            self.set(held, number);
        }
        (millis > 0).then_some((time, factor))
    }

    /// The writes to 1016h, and why the node will not watch the host's heartbeat.
    fn consumer(&mut self) -> (Vec<Write>, Option<&'static str>) {
        let host = i128::from(self.machine.host_id.value);
        let object = description(self.node).objects.get(&CONSUMERS);
        let is_list = object.is_some_and(|object| object.kind != ObjectKind::Variable);
        let entries = object.into_iter().flat_map(|object| &object.entries);
        let consumers: Vec<_> = entries
            .filter(|entry| {
                entry.data_type.size() == Some(4) && (entry.address.sub > 0 || !is_list)
            })
            .map(|entry| self.held(entry.address))
            .filter(|held| held.is_writable())
            .collect();
        let watched = |held: &Held| held.value.unwrap_or(0) >> 16 & 0xFF;
        let is_free = |held: &&Held| watched(held) == 0 || held.value.unwrap_or(0) & 0xFFFF == 0;
        let old: Vec<_> = consumers
            .iter()
            .filter(|held| watched(held) == host)
            .collect();
        let chosen = old.first().copied().or(consumers.iter().find(is_free));

        let Placed {
            value: choice,
            span,
        } = self.node.watchdog;
        let wait = match choice {
            Choice::Some(wait) => wait,
            _ => self
                .period
                .saturating_mul(PATIENCE.into())
                .min(MILLISECOND * 0xFFFF),
        };
        let millis = count(wait, MILLISECOND);
        let write = chosen
            .filter(|_| millis <= 0xFFFF)
            .and_then(|it| it.write(host << 16 | millis));
        let cause = match chosen {
            _ if choice == Choice::None => "its `watchdog` is `none`",
            _ if self.machine.heartbeat.is_none() => "the host sends no heartbeat",
            _ if consumers.is_empty() => "it has no heartbeat consumer (1016h)",
            None => "each of its heartbeat consumers (1016h) watches another node",
            Some(_) if wait <= self.period => {
                "its wait must be longer than the host's heartbeat period"
            }
            Some(_) if write.is_none() => "its heartbeat consumer (1016h) does not take that time",
            Some(chosen) => {
                // A device refuses an id that is in its table, some even in this very entry.
                let cleared = old.iter().skip(1).copied().chain([chosen]);
                return (
                    cleared
                        .filter_map(|held| held.write(0))
                        .chain(write)
                        .collect(),
                    None,
                );
            }
        };
        let guards_instead = self
            .writes
            .iter()
            .any(|(address, _)| *address == GUARD_TIME.into());
        if matches!(choice, Choice::Some(_)) && !(guards_instead && self.node.guarding.is_none()) {
            self.refuse(span, format!("a watchdog of {wait:?}"), cause);
        }
        // An entry that a setting has switched off stays as it is set.
        let in_use = old.iter().filter(|held| !(held.is_stated && is_free(held)));
        (
            in_use.filter_map(|held| held.write(0)).collect(),
            Some(cause),
        )
    }

    /// Has a lost host stop the motor, or tells why it will not.
    fn reaction(&mut self, axis: &Axis) -> Result<(), &'static str> {
        let drive = &axis.model.drive;
        if drive.quirks.contains(&Quirk::NoWatchdog) {
            return Err("nothing makes this drive stop");
        }
        if let Some(reaction) = &drive.watchdog_reaction {
            let (held, number) = (self.held(reaction.address), reaction.value.as_integer());
            let holds = match held.is_stated {
                true => held.value == number,
                false => number.is_some_and(|number| self.set(held, number)),
            };
            return holds
                .then_some(())
                .ok_or("it lacks the `watchdog_reaction` of its description");
        }
        let (held, ignoring, reactions, cause): (_, _, &[_], _) = match axis.field(ABORT_CONNECTION)
        {
            Some(option) => (
                self.held(option.address),
                0,
                &REACTIONS,
                "6007h is 0, which ignores that",
            ),
            None => (
                self.held(ERROR_BEHAVIOUR),
                1,
                &[0],
                "1029h:01 is 1, which ignores that",
            ),
        };
        // A default that stops the motor is written too, since the node may have stored another.
        let choices = || {
            held.value
                .into_iter()
                .chain(reactions.iter().copied())
                .filter(|&it| it != ignoring)
        };
        let mut best = choices().filter(|&it| held.suits(it)).chain(choices());
        let is_set = !held.is_stated && best.any(|reaction| self.set(held, reaction));
        (is_set || held.value != Some(ignoring))
            .then_some(())
            .ok_or(cause)
    }
}
