//! One node: its device, its identity and its supervision, and then its other parts in turn.

use std::time::Duration;

use canopen_core::ExpectedIdentity;

use super::devices::Library;
use super::findings::{BIT_RATE, Findings};
use super::names::Scope;
use super::{axis, backup, pdos, settings, signals, syntax, values};
use crate::machine::stated::{Choice, Machine, Node, Placed};
use crate::model::{Address, Description};
use crate::rust::expected_identity;
use crate::yaml::syntax::{Form, Key, Text};
use crate::yaml::{Kind, Problem, Span};

const BOOT_TIMEOUT: Duration = Duration::from_secs(5);

/// `scope` has the names of the nodes, and takes those of the axes.
pub(super) fn read(
    name: Placed<String>,
    id: Option<Placed<u8>>,
    keys: &syntax::Node,
    machine: &Machine,
    library: &mut Library<'_>,
    scope: &mut Scope,
    findings: &mut Findings,
) -> Option<Node> {
    let span = name.span;
    let device = findings.needed(&keys.device, "device", span)?;
    let device = library.device(device, findings)?;
    let description = &device.value.description;
    findings.ok(check_bit_rate(
        &name.value,
        description,
        machine,
        device.span,
    ));
    let (identity, serial_number) = identity(keys, description, findings);
    let keeps_other_pdos = findings.key(&keys.other_pdos, |text| match text {
        "off" | "keep" => Ok(text == "keep"),
        _ => Err(format!("expected `off` or `keep`, found `{text}`")),
    });
    let boot_timeout = findings.key(&keys.boot_timeout, values::time);
    let axes = axis::read_all(&name, keys, description, scope, findings);
    let (inputs, outputs) = signals::read(keys, description, &axes, findings);

    let backup = keys.backup.get().zip(id);
    let backup =
        backup.and_then(|(file, id)| backup::read(file, description, id.value, library, findings));
    let mut writes = backup
        .as_ref()
        .map(|backup| backup.writes.clone())
        .unwrap_or_default();
    let from_backup = writes.len();
    settings::read(
        keys,
        description,
        &axes,
        machine.host_id.value,
        id.map_or(1, |id| id.value),
        &mut writes,
        findings,
    );
    findings
        .problems
        .extend(backup.and_then(|backup| backup.left_out(&writes, description)));
    Some(Node {
        identity,
        serial_number,
        optional: keys.optional.value() == Some(&true),
        reset: keys.reset.value().map(|word| word.0).unwrap_or_default(),
        boot_timeout: boot_timeout.map_or(BOOT_TIMEOUT, |timeout| timeout.value),
        heartbeat: choice(&keys.heartbeat, span, findings),
        guarding: guarding(keys, findings),
        watchdog: choice(&keys.watchdog, span, findings),
        settings: writes,
        from_backup,
        inputs,
        outputs,
        axes,
        pdos: pdos::read(keys, description, findings),
        keeps_other_pdos: keeps_other_pdos.is_some_and(|keeps| keeps.value),
        name,
        id: id?,
        device,
    })
}

fn check_bit_rate(
    name: &str,
    description: &Description,
    machine: &Machine,
    span: Span,
) -> Result<(), Problem> {
    let (rates, wanted) = (&description.communication.bit_rates, machine.bit_rate.value);
    if rates.is_empty() || wanted.is_multiple_of(1000) && rates.contains(&(wanted / 1000)) {
        return Ok(());
    }
    let rates: Vec<_> = rates.iter().map(u32::to_string).collect();
    let message = format!(
        "`{name}` cannot run at {} kbit/s",
        f64::from(wanted) / 1000.0
    );
    let help = format!(
        "its description lists {} kbit/s; the bit rate is on line {}",
        rates.join(", "),
        machine.bit_rate.span.line
    );
    Err(Problem::new(BIT_RATE, span, message).help(help))
}

fn identity(
    keys: &syntax::Node,
    description: &Description,
    findings: &mut Findings,
) -> (ExpectedIdentity, Option<u32>) {
    let (mut identity, mut serial_number) = (expected_identity(description), None);
    // A file's heading may have numbers that its device has no entry to report.
    let has = |sub| description.entry(Address::new(0x1018, sub)).is_some();
    for (sub, part) in [(2, &mut identity.product_code), (3, &mut identity.revision)] {
        *part = part.filter(|_| has(sub) || !has(1));
    }
    match keys.identity.get().map(|at| (&at.value, at.span)) {
        None => {}
        Some((Form::Short(word), span)) => {
            let any = values::word_or_map(&word.0, "any");
            findings.ok(any.map_err(|why| Problem::new(Kind::Value, span, why)));
            (identity.vendor_id, identity.product_code, identity.revision) = (None, None, None);
        }
        Some((Form::Long(parts), _)) => {
            for (key, part) in [
                (&parts.vendor_id, &mut identity.vendor_id),
                (&parts.product_code, &mut identity.product_code),
                (&parts.revision, &mut identity.revision),
                (&parts.serial_number, &mut serial_number),
            ] {
                *part = findings
                    .key(key, values::number_or_any)
                    .map_or(*part, |stated| stated.value);
            }
        }
    }
    (identity, serial_number)
}

fn choice(key: &Key<Text>, span: Span, findings: &mut Findings) -> Placed<Choice<Duration>> {
    let stated = findings.key(key, |text| {
        Ok(values::millis_or_none(text)?.map_or(Choice::None, Choice::Some))
    });
    stated.unwrap_or(Placed {
        value: Choice::Default,
        span,
    })
}

fn guarding(keys: &syntax::Node, findings: &mut Findings) -> Option<Placed<(Duration, u8)>> {
    let guarding = keys.guarding.get()?;
    let span = guarding.span;
    let time = findings.needed(&guarding.time, "time", span);
    let time = time.and_then(|time| findings.read(time, values::millis_or_zero));
    let factor = findings.needed(&guarding.factor, "factor", span)?;
    Some(Placed {
        value: (time?.value, factor.0),
        span,
    })
}
