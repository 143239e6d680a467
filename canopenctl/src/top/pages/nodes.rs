//! Every node with its state, and the latest events.

use canopen_runtime::{Instant, NmtState};
use ratatui::prelude::{Buffer, Rect, Span};

use super::text::{self, BAD, Columns, FAINT, GOOD, NOTE, PLAIN, bottom, rule, span, stale};
use super::{drive, events};
use crate::output::counted;
use crate::top::app::App;
use crate::top::model::Node;

/// The least rows for the events, with their heading.
const EVENT_ROWS: u16 = 4;

pub fn draw(buffer: &mut Buffer, mut area: Rect, app: &App) -> Option<u16> {
    let model = &app.model;
    let free = area
        .height
        .saturating_sub(model.nodes.len().max(3) as u16 + 2);
    let height = if area.height > 3 * EVENT_ROWS {
        free.max(EVENT_ROWS)
    } else {
        0
    };
    let mut below = bottom(&mut area, height);
    let title = format!(
        "{}; latest events",
        counted(model.nodes.len(), "node", "nodes")
    );
    rule(buffer, &mut below, &title);
    events::list(buffer, below, app, None);

    if model.nodes.is_empty() {
        let text = "No node has been heard yet. One without a heartbeat is silent until it is asked, and so is a bus at another bit rate. Press s to scan.";
        text::wrapped(buffer, area, vec![span(text, PLAIN).into()]);
        return None;
    }
    let spare = area.width.saturating_sub(80);
    let names = model.nodes.values().filter_map(|node| node.name.as_ref());
    let name = names
        .map(|name| name.len())
        .max()
        .unwrap_or(0)
        .clamp(4, 8 + usize::from(spare / 4)) as u16;
    let columns = Columns([3, name, 19 + spare / 2 - name, 16, 19, 0]);
    columns.head(
        buffer,
        &mut area,
        [" Id", "Name", "Device", "NMT", "State", "Position"],
    );
    let rows = area.height;
    for (&id, node) in model.nodes.iter().skip(app.nodes.first).take(rows.into()) {
        let number = span(format!("{:>3}", id.get()), PLAIN);
        let name = span(node.name.as_deref().unwrap_or_default(), PLAIN);
        let (device, nmt, now) = (device(node), nmt(node, model.now), model.now);
        let is_chosen = Some(id) == app.selected;
        if let Some(axis) = node.axis(0) {
            let position = text::measure(node, axis.position, "counts", now);
            let cells = [
                number,
                name,
                device,
                nmt,
                drive::state(node, axis, now),
                position,
            ];
            columns.row(buffer, &mut area, cells, is_chosen);
        } else {
            let [a, b, c, d, ..] = columns.0;
            let cells = [number, name, device, nmt, inputs(node, now)];
            Columns([a, b, c, d, 0]).row(buffer, &mut area, cells, is_chosen);
        }
    }
    Some(rows)
}

/// What a node that is no drive has to tell.
fn inputs(node: &Node, now: Instant) -> Span<'static> {
    if let Some(emergency) = &node.emergency {
        return span(format!("emergency {emergency}"), BAD);
    }
    let signals = node.signals.iter().map(|(name, reading)| {
        let value = text::marked(&reading.value.to_string(), PLAIN, reading, now);
        format!("{name}={}", value.content)
    });
    let is_stale = node.signals.values().all(|reading| reading.is_stale(now));
    span(
        signals.collect::<Vec<_>>().join(" "),
        if is_stale { FAINT } else { PLAIN },
    )
}

fn device(node: &Node) -> Span<'static> {
    match (&node.own_name, node.device) {
        _ if node.mismatch.is_some() => span("another device", BAD),
        (_, device) if !device.is_generic => span(&device.description.name, PLAIN),
        (Some(name), _) => span(format!("\"{name}\""), PLAIN),
        (None, device) if node.is_identified => span(&device.description.name, PLAIN),
        (None, _) => span("-", FAINT),
    }
}

fn nmt(node: &Node, now: Instant) -> Span<'static> {
    match (node.state(now), node.heard) {
        (_, Some(heard)) if node.is_lost => span(format!("LOST {}", text::age(now - heard)), BAD),
        (_, None) if node.is_lost => span("ABSENT", BAD),
        (Some((state, true)), _) => stale(&state.to_string()),
        (Some((state @ NmtState::Operational, _)), _) => span(state.to_string(), GOOD),
        (Some((state, _)), _) => span(state.to_string(), NOTE),
        (None, Some(_)) => span("no heartbeat", FAINT),
        (None, None) => span("not heard", FAINT),
    }
}
