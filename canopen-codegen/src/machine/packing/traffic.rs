//! The load on the bus, with every frame at its longest.

use std::time::Duration;

use canopen_core::machine::Supervision;
use canopen_core::wire::longest_bits;

use super::axis::{self, Axis, CONTROLWORD};
use super::kinds;
use super::pdo::Pdo;
use super::signals::Place;
use super::supervision::Supervised;
use crate::machine::stated::{Machine, Node};
use crate::yaml::Problem;

/// The bit rates of CiA 301, in kbit/s.
const BIT_RATES: [u32; 8] = [10, 20, 50, 125, 250, 500, 800, 1000];

/// When a frame is sent.
#[derive(Clone, Copy)]
enum Pace {
    /// In one of this many cycles.
    Cycles(u8),
    /// At most as often as the first time allows, and at least as often as the second.
    Timed(Duration, Option<Duration>),
}

/// Frames that come again and again.
pub struct Flow {
    name: String,
    bits: u32,
    pace: Pace,
}

impl Flow {
    fn new(name: impl Into<String>, bytes: &[u32], pace: Pace) -> Self {
        let bits = bytes.iter().map(|&bytes| longest_bits(false, bytes)).sum();
        Self {
            name: name.into(),
            bits,
            pace,
        }
    }

    fn every(name: impl Into<String>, bytes: &[u32], period: Duration) -> Self {
        Self::new(name, bytes, Pace::Timed(period, Some(period)))
    }

    fn per_second(&self, period: Duration) -> f64 {
        f64::from(self.bits) / period.as_secs_f64().max(1e-9)
    }

    /// The most of the bus that it takes in the long run.
    pub fn load(&self, machine: &Machine) -> f64 {
        let period = match self.pace {
            Pace::Cycles(cycles) => machine
                .cycle
                .map(|it| it.value.saturating_mul(cycles.into())),
            Pace::Timed(least, _) => Some(least),
        };
        period.map_or(0.0, |period| self.per_second(period))
            / f64::from(machine.bit_rate.value.max(1))
    }

    /// The bit/s that it is sure to need, if each cycle is like the busiest.
    fn demand(&self, cycle: Option<Duration>) -> f64 {
        let period = match self.pace {
            Pace::Cycles(_) => cycle,
            Pace::Timed(_, most) => most,
        };
        period.map_or(0.0, |period| self.per_second(period))
    }
}

/// SYNC and the host's heartbeat.
pub fn of_host(machine: &Machine) -> Vec<Flow> {
    let sync = machine
        .cycle
        .map(|_| Flow::new("SYNC", &[0], Pace::Cycles(1)));
    let heartbeat =
        (machine.heartbeat).map(|it| Flow::every("the host's heartbeat", &[1], it.value));
    sync.into_iter().chain(heartbeat).collect()
}

pub fn of_supervision(node: &Node, supervised: &Supervised) -> Option<Flow> {
    let name = |what| format!("the {what} of `{}`", node.name.value);
    Some(match supervised.supervision {
        Supervision::Heartbeat(_) => Flow::every(name("heartbeat"), &[1], supervised.heartbeat?),
        Supervision::Guarding(period, _) => Flow::every(name("guarding"), &[0, 1], period),
        Supervision::Polling(period) => Flow::every(name("polling"), &[8, 8], period),
    })
}

/// The flow of each of a node's PDOs, where it has one.
pub fn of_pdos(
    pdos: &[Pdo],
    axes: &[Axis],
    outputs: &[Place],
    problems: &mut Vec<Problem>,
) -> Vec<Option<Flow>> {
    let axes = || axes.iter().filter(|axis| axis.stated.is_some());
    let is_of = |axis: &Axis, pdo: &Pdo| {
        !pdo.transmits()
            && pdo
                .placed_fields()
                .any(|(_, it)| axis.is_commanded_by(it.address))
    };
    // An axis sends one of its RPDOs in a cycle, and the longest is counted.
    let streamed = axes().filter_map(|axis| {
        let mut own = axis.rpdos(pdos);
        let targets = axis::TARGETS
            .iter()
            .map(|it| it.0)
            .chain([axis::VL_TARGET])
            .filter(|&it| axis.needs(it));
        let used: Vec<_> = targets
            .chain([CONTROLWORD])
            .filter_map(|it| axis.field(it))
            .collect();
        own.retain(|pdo| used.iter().any(|field| pdo.maps(field.address)));
        if own.is_empty() {
            own.extend(
                pdos.iter()
                    .filter(|pdo| pdo.is_synchronous() && is_of(axis, pdo)),
            );
        }
        own.into_iter()
            .rev()
            .max_by_key(|pdo| pdo.bytes())
            .map(|pdo| pdo.number)
    });
    let streamed: Vec<_> = streamed.collect();
    let mut unbounded = Vec::new();
    let flow = |(at, pdo): (usize, &Pdo)| {
        let is_sent = !pdo.transmits()
            && (streamed.contains(&pdo.number) || outputs.iter().any(|place| place.pdo == at));
        let pace = match pdo.transmission {
            _ if pdo.bytes() == 0 || pdo.listens.is_some() => return None,
            _ if is_sent => Pace::Cycles(1),
            _ if axes().any(|axis| is_of(axis, pdo)) => return None,
            Some(cycles @ 0..=240) => Pace::Cycles(cycles.max(1)),
            Some(254 | 255) | None if pdo.transmits() => {
                let Some(least) = pdo.least_gap().or(pdo.longest_gap()) else {
                    unbounded.push(at);
                    return None;
                };
                Pace::Timed(least, pdo.longest_gap())
            }
            _ => return None,
        };
        let is_extended = pdo.origin == super::pdo::Origin::Kept && pdo.starts_extended();
        let bits = longest_bits(is_extended, pdo.bytes());
        Some(Flow {
            name: pdo.to_string(),
            bits,
            pace,
        })
    };
    let flows = pdos.iter().enumerate().map(flow).collect();
    for group in unbounded.chunk_by(|&a, &b| pdos[a].span == pdos[b].span) {
        let first = &pdos[group[0]];
        let others: String = group[1..]
            .iter()
            .map(|&at| format!(", and so is TPDO {}", pdos[at].number))
            .collect();
        let message = format!("{first} is sent at each change, however often{others}");
        let help = "the bus load leaves that out; state an `inhibit_time`, or switch the PDO off";
        problems.push(Problem::new(kinds::UNBOUNDED_LOAD, first.span, message).help(help));
    }
    flows
}

/// The share of the bus that is sure to be needed in the busiest cycle.
pub fn demand(machine: &Machine, flows: &[Flow]) -> f64 {
    demand_at(
        flows,
        machine.cycle.map(|cycle| cycle.value),
        machine.bit_rate.value,
    )
}

fn demand_at(flows: &[Flow], cycle: Option<Duration>, bit_rate: u32) -> f64 {
    let bits: f64 = flows.iter().map(|flow| flow.demand(cycle)).sum();
    bits / f64::from(bit_rate.max(1))
}

/// Reports traffic that the bus cannot carry.
pub fn check(machine: &Machine, flows: &[Flow]) -> Option<Problem> {
    let (cycle, bit_rate) = (
        machine.cycle.map(|cycle| cycle.value),
        machine.bit_rate.value,
    );
    let span = machine
        .cycle
        .map_or(machine.bit_rate.span, |cycle| cycle.span);
    let heaviest = |share: &dyn Fn(&Flow) -> f64| {
        let mut flows: Vec<_> = flows.iter().map(|flow| (share(flow), &flow.name)).collect();
        flows.sort_by(|a, b| b.0.total_cmp(&a.0));
        let named = flows
            .iter()
            .take(3)
            .map(|(share, name)| format!("{name} ({:.0} %)", share * 100.0));
        format!(
            "the most is taken by {}",
            named.collect::<Vec<_>>().join(", ")
        )
    };
    let percent = |share: f64| (share * 100.0).ceil();
    let (demand, kbit) = (demand(machine, flows), bit_rate / 1000);
    if demand <= 1.0 {
        let load: f64 = flows.iter().map(|flow| flow.load(machine)).sum();
        return (load > 1.0).then(|| {
            let message = format!(
                "PDOs that are sent on change can take the bus load to {} % at {kbit} kbit/s",
                percent(load)
            );
            let help = format!(
                "{}; state longer inhibit times",
                heaviest(&|flow| flow.load(machine))
            );
            Problem::new(kinds::UNBOUNDED_LOAD, span, message).help(help)
        });
    }
    let what = match cycle {
        Some(cycle) => format!("a cycle of {cycle:?} does"),
        None => "the heartbeats and timed PDOs do".into(),
    };
    let message = format!(
        "{what} not fit on the bus: with worst-case stuffing the frames need {} % of {kbit} kbit/s",
        percent(demand)
    );
    let fits = |cycle, bit_rate| demand_at(flows, cycle, bit_rate) <= 1.0;
    let mut cycles = (1..=60_000)
        .map(Duration::from_millis)
        .filter(|_| cycle.is_some());
    let longer = fits(None, bit_rate)
        .then(|| cycles.find(|&it| fits(Some(it), bit_rate)))
        .flatten();
    let faster = BIT_RATES.into_iter().find(|kbit| fits(cycle, kbit * 1000));
    let remedy = match (longer, faster) {
        (Some(cycle), Some(kbit)) => {
            format!("a cycle of {cycle:?} would fit, and so would {kbit} kbit/s")
        }
        (Some(cycle), None) => format!("a cycle of {cycle:?} would fit"),
        (None, Some(kbit)) => format!("{kbit} kbit/s would fit"),
        (None, None) => "heartbeats and timers need longer periods".into(),
    };
    let heaviest = heaviest(&|flow| flow.demand(cycle) / f64::from(bit_rate.max(1)));
    Some(Problem::new(kinds::OVERLOAD, span, message).help(format!("{heaviest}; {remedy}")))
}
