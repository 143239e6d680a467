//! The top rows: the level, the bus and its load, the pages and the selected node.

use ratatui::prelude::{Buffer, Rect, Span};

use super::text::{BAD, BOLD, CHOSEN, FAINT, GOOD, NOTE, PLAIN, left, line, span, top};
use crate::top::app::{App, Level, Page};

pub fn draw(buffer: &mut Buffer, area: &mut Rect, app: &App) {
    let model = &app.model;
    let level = match &app.level {
        Level::Listening if !app.awaits_answers() => span(" LISTENING ", GOOD.reversed().bold()),
        Level::Listening | Level::Asking => span(" ASKING ", NOTE.reversed().bold()),
        Level::Armed(armed) => span(
            format!(" ARMED: {} ", model.title_of(armed.node)),
            BAD.reversed(),
        ),
    };
    let title = span(format!(" {}", model.title), BOLD);
    both_ends(buffer, area, vec![level, title], span(load(app), PLAIN));

    let unseen = model.journal.problems - app.seen_problems;
    let tabs = (1..).zip(Page::ALL).map(|(number, page)| match page {
        _ if page == app.page => span(format!("[{number} {page:?}]"), CHOSEN),
        Page::Events if unseen > 0 => span(format!(" {number} {page:?} +{unseen} "), BAD),
        _ => span(format!(" {number} {page:?} "), PLAIN),
    });
    let selected = app.selected.map(|id| model.title_of(id));
    both_ends(
        buffer,
        area,
        tabs.collect(),
        span(selected.unwrap_or_default(), BOLD),
    );

    match model.traffic.other_master(model.now) {
        Some(signs) => line(
            buffer,
            area,
            [span(
                format!("! Another master is on the bus: {signs}"),
                NOTE.bold(),
            )],
        ),
        None => line(buffer, area, [span("─".repeat(area.width.into()), FAINT)]),
    }
}

/// One row. The first of `start` always has its room, and then `end`.
fn both_ends(buffer: &mut Buffer, area: &mut Rect, start: Vec<Span<'static>>, end: Span<'static>) {
    let mut row = top(area, 1);
    let least = start
        .first()
        .map_or(0, Span::width)
        .max(usize::from(row.width) / 2);
    let width = usize::from(row.width)
        .saturating_sub(end.width() + 1)
        .max(least);
    line(
        buffer,
        &mut left(&mut row, width.try_into().unwrap_or(u16::MAX)),
        start,
    );
    left(&mut row, 1);
    line(buffer, &mut row, [end]);
}

fn load(app: &App) -> String {
    let traffic = &app.model.traffic;
    let load = match (traffic.rates, traffic.bit_rate) {
        (None, _) => String::new(),
        (Some((frames, bits)), Some(rate)) => {
            let percent = (bits / f64::from(rate) * 100.0).min(100.0);
            format!("load {percent:.0} %  {frames:.0} frames/s  ")
        }
        (Some((frames, bits)), None) => {
            format!("{:.1} kbit/s  {frames:.0} frames/s  ", bits / 1000.0)
        }
    };
    format!("{load}sent {}", traffic.sent)
}
