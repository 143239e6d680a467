//! The section `bus`.

use std::time::Duration;

use super::findings::Findings;
use super::{syntax, values};
use crate::commissioning::amounts;
use crate::machine::stated::{Machine, Placed};
use crate::yaml::syntax::Text;
use crate::yaml::{Kind, Problem};

const HOST_ID: u8 = 127;
const HEARTBEAT: Duration = Duration::from_millis(100);
const LEAST_HANG_TIMEOUT: Duration = Duration::from_millis(100);
const CYCLES_IN_A_HANG: u32 = 10;

/// The machine without its nodes. A key with a fault has its default, so that they can be read.
pub(super) fn read(file: &syntax::File, findings: &mut Findings) -> Option<Machine> {
    let (bus, span) = (&file.bus, file.bus.span);
    let bit_rate = findings.read(&bus.bit_rate, |text| Ok(amounts::bit_rate(text.trim())?));
    let cycle = findings.key(&bus.cycle, values::time);
    let heartbeat = findings.key(&bus.heartbeat, values::millis_or_none);
    let host_id = findings.key(&bus.host_id, values::node_id);
    let hang_timeout = findings.key(&bus.hang_timeout, values::time);
    let period = cycle.map_or(Duration::ZERO, |cycle| cycle.value);
    if let Some(timeout) = hang_timeout.filter(|timeout| timeout.value <= period) {
        let message = format!("the hang timeout must be longer than the cycle of {period:?}");
        findings.add(Problem::new(Kind::Value, timeout.span, message));
    }
    let heartbeat = heartbeat.unwrap_or(Placed {
        value: Some(HEARTBEAT),
        span,
    });
    Some(Machine {
        name: file.machine.owned(),
        bus: bus.name.value().map(Text::owned),
        bit_rate: bit_rate?,
        cycle,
        hang_timeout: hang_timeout.map_or(
            LEAST_HANG_TIMEOUT.max(period * CYCLES_IN_A_HANG),
            |timeout| timeout.value,
        ),
        host_id: host_id.unwrap_or(Placed {
            value: HOST_ID,
            span,
        }),
        heartbeat: heartbeat.value.map(|value| Placed {
            value,
            span: heartbeat.span,
        }),
        nodes: Vec::new(),
        files: Vec::new(),
    })
}
