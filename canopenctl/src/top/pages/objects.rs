//! The selected node's entries, and all that its description says of one.

use canopen_codegen::model::{Entry, TypeKind, Value};
use canopen_codegen::names::StandardNames;
use canopen_runtime::Instant;
use ratatui::prelude::{Buffer, Line, Rect, Span};

use super::text::{self, BAD, BOLD, Columns, FAINT, KEY, PLAIN, bottom, line, marked, rule, span};
use crate::top::app::{App, Level, is_polled};
use crate::top::device::Item;
use crate::top::model::{Node, Source};

pub fn draw(buffer: &mut Buffer, mut area: Rect, app: &App) -> Option<u16> {
    let Some((id, node)) = app.node() else {
        line(
            buffer,
            &mut area,
            [span("There is no node yet. Press s to scan.", PLAIN)],
        );
        return None;
    };
    let height = (area.height * 2 / 5).min(10);
    let mut below = bottom(&mut area, height);
    let mut title = format!(
        "{} of {}",
        (app.objects.row + 1).min(app.found.len()),
        app.found.len()
    );
    if !app.search.is_empty() {
        title += &format!(" with \"{}\"", app.search);
    }
    if node.device.is_generic {
        title += &format!("; no description, so only {}", node.device.description.name);
    } else if matches!(app.level, Level::Listening) {
        title += "; press a to read the values";
    }
    rule(buffer, &mut below, &title);
    draw_details(buffer, below, app);

    let columns = Columns([9, (area.width.saturating_sub(18) * 3 / 5).min(60), 5, 0]);
    columns.head(buffer, &mut area, ["Entry", "Name", "", "Value"]);
    let rows = area.height;
    for (row, item) in app
        .found
        .iter()
        .enumerate()
        .skip(app.objects.first)
        .take(rows.into())
    {
        let address = item.entry.address;
        let cells = [
            match app.model.chart.has(id, address) {
                true => span(format!("{address}*"), KEY),
                false => span(address.to_string(), PLAIN),
            },
            span(&item.name, PLAIN),
            span(item.entry.access.name(), FAINT),
            value(node, item, app.model.now),
        ];
        columns.row(buffer, &mut area, cells, row == app.objects.row);
    }
    Some(rows)
}

pub fn draw_details(buffer: &mut Buffer, area: Rect, app: &App) -> Option<u16> {
    let ((_, node), item) = app.node().zip(app.item())?;
    text::wrapped(buffer, area, details(node, item, app.model.now));
    None
}

fn value(node: &Node, item: &Item, now: Instant) -> Span<'static> {
    match node.value(item.entry.address) {
        Some(reading) => match &reading.value {
            // Quotes keep a text from passing for a mark or a number.
            Ok(Value::Text(text)) => marked(&format!("\"{text}\""), PLAIN, reading, now),
            Ok(value) => marked(&item.words().show(value), PLAIN, reading, now),
            Err(why) => marked(&format!("! {why}"), BAD.not_bold(), reading, now),
        },
        None if item.entry.access.is_readable() && !is_polled(item.entry) => {
            span("r reads it", FAINT)
        }
        None => span("-", FAINT),
    }
}

fn details(node: &Node, item: &Item, now: Instant) -> Vec<Line<'static>> {
    let entry = item.entry;
    let mut first = vec![span(&item.name, BOLD)];
    if let Some(reading) = node.value(entry.address) {
        let source = match reading.source {
            Source::Sdo => "SDO",
            Source::Pdo => "PDO",
            Source::AssumedPdo => "PDO with an assumed mapping",
        };
        let from = span(
            format!("  {source}, {}", text::age(now - reading.at)),
            FAINT,
        );
        first.extend([span(" = ", PLAIN), value(node, item, now), from]);
    }
    let mut facts = vec![entry.data_type.to_string()];
    facts.extend(entry.unit.as_ref().map(|unit| match unit.scale {
        1.0 => format!("in {}", unit.symbol),
        scale => format!("in {scale} {}", unit.symbol),
    }));
    let stated = [
        ("min", &entry.low),
        ("max", &entry.high),
        ("default", &entry.default),
    ];
    for (name, value) in stated {
        facts.extend(
            value
                .as_ref()
                .map(|it| format!("{name} {}", item.words().show(it))),
        );
    }
    let mut lines = vec![first.into(), span(facts.join(", "), PLAIN).into()];
    let more = [names(node, entry), entry.description.clone()];
    lines.extend(
        more.into_iter()
            .flatten()
            .map(|text| span(text, PLAIN).into()),
    );
    lines
}

/// The names of the entry's values or bits, which can be typed in place of numbers.
fn names(node: &Node, entry: &Entry) -> Option<String> {
    let description = node.device.description;
    let own = entry
        .meaning
        .as_ref()
        .and_then(|key| description.types.get(key));
    let standard = || {
        StandardNames::new(description)
            .entry(entry.address)?
            .meaning()
    };
    let (title, names): (_, Vec<_>) = match own.cloned().or_else(standard)?.kind {
        TypeKind::Enum(all) => (
            "Values",
            all.iter()
                .map(|it| format!("{} {}", it.value, it.name))
                .collect(),
        ),
        TypeKind::Bits(all) => (
            "Bits",
            all.iter()
                .map(|it| format!("{} {}", it.offset, it.name))
                .collect(),
        ),
        _ => return None,
    };
    let more = if own.is_some() && entry.standard_type.is_some() {
        " beside the standard's"
    } else {
        ""
    };
    Some(format!("{title}{more}: {}", names.join(", ")))
}
