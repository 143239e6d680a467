//! The emergencies and other events, newest first.

use ratatui::prelude::{Buffer, Rect};

use super::text::{BAD, Columns, FAINT, PLAIN, bottom, line, rule, span, wrapped};
use crate::top::app::{App, Cursor};

const COLUMNS: Columns<3> = Columns([9, 14, 0]);

pub fn draw(buffer: &mut Buffer, mut area: Rect, app: &App) -> Option<u16> {
    let journal = &app.model.journal;
    let height = (area.height / 3).min(5);
    let mut below = bottom(&mut area, height);
    if let Some(event) = journal.events.get(app.events.row) {
        let title = format!("{} of {}", app.events.row + 1, journal.events.len());
        rule(buffer, &mut below, &title);
        wrapped(buffer, below, vec![span(&event.text, PLAIN).into()]);
    }
    COLUMNS.head(buffer, &mut area, ["  Seconds", "Node", "Event"]);
    list(buffer, area, app, Some(app.events));
    Some(area.height)
}

pub fn list(buffer: &mut Buffer, mut area: Rect, app: &App, cursor: Option<Cursor>) {
    let model = &app.model;
    if model.journal.events.is_empty() {
        line(
            buffer,
            &mut area,
            [span(" No emergency, restart or loss so far.", FAINT)],
        );
    }
    let events = model.journal.events.iter().enumerate();
    for (row, event) in events
        .skip(cursor.map_or(0, |it| it.first))
        .take(area.height.into())
    {
        let text = match event.times {
            1 => event.text.clone(),
            times => format!("{times} × {}", event.text),
        };
        let cells = [
            span(
                format!("{:9.3}", (event.at - model.start).as_secs_f64()),
                FAINT,
            ),
            span(
                event.node.map(|id| model.title_of(id)).unwrap_or_default(),
                PLAIN,
            ),
            span(text, if event.is_problem { BAD } else { PLAIN }),
        ];
        COLUMNS.row(
            buffer,
            &mut area,
            cells,
            cursor.is_some_and(|it| it.row == row),
        );
    }
}
