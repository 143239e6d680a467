//! One axis: its state machine, its status bits, where it is, and its faults.

use canopen_runtime::Instant;
use canopen_runtime::cia402::{Mode, State};
use canopen_runtime::motion::DriveFault;
use ratatui::prelude::{Buffer, Rect, Span, Style};

use super::text::{
    self, BAD, BOLD, Columns, FAINT, GOOD, NOTE, PLAIN, entry, left, line, marked, rule, span, top,
};
use crate::top::app::{App, Level};
use crate::top::device::AxisEntries;
use crate::top::model::Node;

/// The way to torque, and then the states beside it. Each has what leads to it.
const STATES: [(&str, State); 8] = [
    ("  ", State::NotReadyToSwitchOn),
    ("↓ ", State::SwitchOnDisabled),
    ("↓ ", State::ReadyToSwitchOn),
    ("↓ ", State::SwitchedOn),
    ("↓ ", State::OperationEnabled),
    ("↔ ", State::QuickStopActive),
    ("! ", State::FaultReactionActive),
    ("↓ ", State::Fault),
];

const BITS: [&str; 16] = [
    "ready to switch on",
    "switched on",
    "operation enabled",
    "fault",
    "voltage enabled",
    "no quick stop",
    "switch on disabled",
    "warning",
    "vendor's",
    "remote",
    "target reached",
    "internal limit",
    "depends on mode",
    "depends on mode",
    "vendor's",
    "vendor's",
];

pub fn draw(buffer: &mut Buffer, mut area: Rect, app: &App) -> Option<u16> {
    let Some(((_, node), axis)) = app.node().zip(app.axis_entries()) else {
        let text = match app.node() {
            None => "There is no node yet. Press s to scan.",
            Some((_, node)) if !node.device.is_generic || node.is_identified => {
                "This node is no CiA 402 drive. [ and ] choose another."
            }
            Some(_) => "What this node is, is not known yet. Press a to ask it.",
        };
        line(buffer, &mut area, [span(text, PLAIN)]);
        return None;
    };
    let now = app.model.now;
    values(buffer, top(&mut area, 4), app, node, axis);
    let mut middle = top(&mut area, 9);
    states(buffer, left(&mut middle, 27), node, axis, now);
    bits(buffer, middle, node, axis, now);
    faults(buffer, area, node, axis, now);
    None
}

fn style_of(state: State) -> Style {
    match state {
        State::OperationEnabled => GOOD,
        State::QuickStopActive => NOTE,
        _ if state.is_fault() => BAD,
        _ => PLAIN,
    }
}

pub fn state(node: &Node, axis: AxisEntries, now: Instant) -> Span<'static> {
    let state = node.status(axis).state();
    entry(node, axis.status, now, |_| {
        state.map(|it| (it.to_string(), style_of(it)))
    })
}

fn values(buffer: &mut Buffer, mut area: Rect, app: &App, node: &Node, axis: AxisEntries) {
    let (status, now) = (node.status(axis), app.model.now);
    let mode = entry(node, axis.mode, now, |_| {
        Some((status.mode?.to_string(), PLAIN))
    });
    let homed = entry(node, axis.homed.or(axis.status), now, |_| {
        Some((if status.homed? { "yes" } else { "no" }.into(), PLAIN))
    });
    let mut device = node.device.description.name.clone();
    if node.device.axes.len() > 1 {
        device += &format!(", axis {}", app.axis);
    }
    let rows = [
        (
            "Position",
            text::measure(node, axis.position, "counts", now),
            "Device",
            span(device, PLAIN),
        ),
        (
            "Velocity",
            text::measure(node, axis.velocity, "raw", now),
            "Mode",
            mode,
        ),
        ("State", state(node, axis, now), "Homed", homed),
    ];
    for (name, value, other_name, other) in rows {
        let cells = [span(name, BOLD), value, span(other_name, BOLD), other];
        Columns([9, 24, 7, 0]).row(buffer, &mut area, cells, false);
    }
    Columns([9, 0]).row(
        buffer,
        &mut area,
        [span("Jog", BOLD), jog(app, status.fault.is_some())],
        false,
    );
}

fn jog(app: &App, has_fault: bool) -> Span<'static> {
    let armed = match &app.level {
        Level::Listening => return span("a reads the drive, A arms it", FAINT),
        Level::Asking => return span("A arms the drive", FAINT),
        Level::Armed(armed) => armed,
    };
    let Some((control, [_, speed])) = armed.control.as_ref().zip(armed.speed()) else {
        return span(
            if has_fault {
                "f resets the fault"
            } else {
                "e enables the drive"
            },
            NOTE,
        );
    };
    let doing = if control.is_jogging {
        "JOGGING"
    } else {
        "ready"
    };
    let travel = control.travel;
    match &control.unguarded {
        None => span(
            format!("{doing} at {speed}; watchdog armed; {travel}"),
            GOOD,
        ),
        Some(why) => span(
            format!("{doing} at {speed}; NO WATCHDOG: {why}; {travel}"),
            BAD,
        ),
    }
}

/// Whether the statusword is current, so that it may light anything up.
fn is_current(node: &Node, axis: AxisEntries, now: Instant) -> bool {
    (axis.status.and_then(|at| node.value(at))).is_some_and(|reading| !reading.is_stale(now))
}

fn states(buffer: &mut Buffer, mut area: Rect, node: &Node, axis: AxisEntries, now: Instant) {
    rule(buffer, &mut area, "State machine");
    let present = node
        .status(axis)
        .state()
        .filter(|_| is_current(node, axis, now));
    for (way, state) in STATES {
        let name = match Some(state) == present {
            true => span(format!("[{state}]"), style_of(state).reversed().bold()),
            false => span(format!(" {state}"), FAINT),
        };
        line(buffer, &mut area, [span(format!(" {way}"), FAINT), name]);
    }
}

fn bits(buffer: &mut Buffer, mut area: Rect, node: &Node, axis: AxisEntries, now: Instant) {
    let status = node.status(axis);
    let word = status.statusword.map(|word| word.to_raw());
    let hex = entry(node, axis.status, now, |_| {
        Some((format!("{:04X}h", word?), PLAIN))
    });
    rule(buffer, &mut area, &format!("Statusword {}", hex.content));
    let word = word.filter(|_| is_current(node, axis, now));
    let mode_reading = axis.mode.and_then(|at| node.value(at));
    let mode = status
        .mode
        .filter(|_| mode_reading.is_some_and(|it| !it.is_stale(now)));
    for first in [0, 8] {
        let mut column = left(&mut area, 26);
        for bit in first..first + 8 {
            let (mark, style) = match word.map(|word| word >> bit & 1 == 1) {
                Some(true) if matches!(bit, 3 | 7 | 11) => ("■", BAD),
                Some(true) => ("■", GOOD),
                Some(false) => ("·", FAINT),
                None => ("?", FAINT),
            };
            let name = bit_name(node, axis, bit, mode);
            line(
                buffer,
                &mut column,
                [span(format!(" {bit:>2} {mark} {name}"), style)],
            );
        }
    }
}

/// The standard's name for a bit in this mode, or the description's for one of the vendor's.
fn bit_name(node: &Node, axis: AxisEntries, bit: u8, mode: Option<Mode>) -> &'static str {
    use canopen_codegen::model::TypeKind;
    let description = node.device.description;
    let own = || {
        let meaning = description.entry(axis.status?)?.meaning.as_ref()?;
        let TypeKind::Bits(fields) = &description.types.get(meaning)?.kind else {
            return None;
        };
        let field = fields.iter().find(|it| it.offset == bit && it.width == 1)?;
        Some(field.name.as_str())
    };
    let name = match (bit, mode) {
        (8 | 14 | 15, _) => own(),
        (12, Some(Mode::ProfilePosition)) => Some("set-point taken"),
        (12, Some(Mode::ProfileVelocity)) => Some("speed is zero"),
        (12, Some(Mode::Homing)) => Some("homing attained"),
        (12, Some(Mode::CyclicPosition | Mode::CyclicVelocity | Mode::CyclicTorque)) => {
            Some("follows targets")
        }
        (13, Some(Mode::ProfilePosition | Mode::CyclicPosition)) => Some("following error"),
        (13, Some(Mode::Homing)) => Some("homing error"),
        _ => None,
    };
    name.unwrap_or(BITS[usize::from(bit)])
}

fn faults(buffer: &mut Buffer, mut area: Rect, node: &Node, axis: AxisEntries, now: Instant) {
    rule(buffer, &mut area, "Faults");
    let code = axis.error_code.and_then(|at| node.value(at));
    let has_code = code.is_some_and(|code| !code.is_stale(now));
    let fault = entry(node, axis.status, now, |_| {
        Some(match (node.status(axis).fault, &node.emergency) {
            (None, None) => ("none".into(), PLAIN),
            (None, Some(emergency)) => (format!("none; last emergency {emergency}"), NOTE),
            (Some(DriveFault::Code(code)), emergency)
                if has_code
                    && !emergency
                        .as_ref()
                        .is_some_and(|it| it.starts_with(&format!("{:04X}h", code.code()))) =>
            {
                (code.to_string(), BAD)
            }
            // An emergency tells more than 603Fh, as it has the vendor's bytes.
            (Some(_), Some(emergency)) => (emergency.clone(), BAD),
            (Some(_), None) => ("a fault whose code is not known".into(), BAD),
        })
    });
    let height = text::rows_for(&fault, area.width.saturating_sub(10));
    let height = height.min(area.height.saturating_sub(1).max(1));
    let mut rows = top(&mut area, height);
    line(buffer, &mut left(&mut rows, 10), [span(" Now", BOLD)]);
    text::wrapped(buffer, rows, vec![fault.into()]);

    line(buffer, &mut left(&mut area, 10), [span(" History", BOLD)]);
    let Some(history) = &node.history else {
        return line(buffer, &mut area, [span("-", FAINT)]);
    };
    let records = match history.value.as_deref() {
        None => &["the drive keeps none".to_owned()],
        Some([]) => &["empty".to_owned()],
        Some(records) => records,
    };
    let room = usize::from(area.height);
    for (row, record) in records.iter().enumerate().take(room) {
        let text = match records.len() - row - 1 {
            more @ 1.. if row + 1 == room => format!("(+{more} older) {record}"),
            _ => record.clone(),
        };
        line(buffer, &mut area, [marked(&text, PLAIN, history, now)]);
    }
}
