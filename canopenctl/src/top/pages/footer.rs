//! The bottom rows: the notice, what is being typed, and the keys that work now.

use ratatui::prelude::{Buffer, Rect, Span};

use super::text::{BAD, BOLD, CHOSEN, KEY, NOTE, PLAIN, bottom, line, rows_for, span, wrapped};
use crate::top::app::{App, Level, Page, Prompt};

type Keys = Vec<(&'static str, &'static str)>;

/// The most rows of a notice. The events page has all of a failure.
const NOTICE_ROWS: u16 = 4;

pub fn draw(buffer: &mut Buffer, area: &mut Rect, app: &App) {
    let mut rows = bottom(area, 2);
    let mut typed = |label: &str, text: &str, keys| {
        // The end of a long text is where the typing goes on.
        let room = usize::from(rows.width).saturating_sub(label.chars().count() + 2);
        let text: String = text
            .chars()
            .skip(text.chars().count().saturating_sub(room))
            .collect();
        line(
            buffer,
            &mut rows,
            [span(label, BOLD), span(text, PLAIN), span("_", CHOSEN)],
        );
        vec![keys]
    };
    let lines: Vec<Keys> = match &app.prompt {
        Some(Prompt::Search) => typed(
            "Search: ",
            &app.search,
            vec![("Enter", "keep"), ("Esc", "clear"), ("↑↓", "entry")],
        ),
        Some(Prompt::Edit(_, text)) => typed(
            "New value: ",
            text,
            vec![("Enter", "write"), ("Esc", "cancel")],
        ),
        Some(Prompt::Save(name)) => typed(
            "Save as (.csv or .svg): ",
            name,
            vec![("Enter", "save"), ("Esc", "cancel")],
        ),
        Some(Prompt::Arm(_)) => vec![vec![], vec![("y", "arm"), ("any other key", "cancel")]],
        Some(Prompt::Help | Prompt::Details) => vec![vec![], vec![("any key", "back")]],
        None => vec![of_page(app), of_level(app)],
    };
    for keys in lines {
        let key = |(key, what)| [span(key, KEY), span(format!(" {what}"), PLAIN)];
        let keys = keys.into_iter().map(key).map(Vec::from).collect::<Vec<_>>();
        line(buffer, &mut rows, keys.join(&Span::raw("  ")));
    }
    let notice = app
        .notice
        .as_ref()
        .map(|it| span(&it.text, if it.is_problem { BAD } else { NOTE }));
    let height = notice
        .as_ref()
        .map_or(1, |it| rows_for(it, area.width).min(NOTICE_ROWS));
    wrapped(
        buffer,
        bottom(area, height),
        notice.into_iter().map(Into::into).collect(),
    );
}

fn of_page(app: &App) -> Keys {
    let can_jog = app.armed().is_some_and(|armed| armed.control.is_some());
    let mut keys = match app.page {
        Page::Nodes => vec![
            ("↑↓", "node"),
            ("Enter", "open"),
            ("/", "search its entries"),
            ("c", "chart"),
        ],
        Page::Objects => vec![
            ("↑↓", "entry"),
            ("/", "search"),
            ("Enter", "edit"),
            ("i", "info"),
            ("r", "read"),
            ("c", "chart"),
            ("[ ]", "node"),
        ],
        Page::Drive if can_jog => vec![
            ("←→", "hold to jog"),
            ("+ -", "speed"),
            ("d", "disable"),
            ("c", "chart"),
        ],
        Page::Drive => vec![
            ("e", "enable"),
            ("d", "disable"),
            ("f", "reset fault"),
            ("c", "chart"),
            ("[ ]", "node"),
        ],
        Page::Chart => vec![
            ("↑↓", "entry"),
            ("x", "remove"),
            ("+ -", "time"),
            (
                "p",
                if app.paused.is_some() {
                    "go on"
                } else {
                    "pause"
                },
            ),
            ("w", "save"),
        ],
        Page::Events => vec![("↑↓", "event"), ("Home", "newest")],
    };
    match app.page {
        Page::Chart if can_jog => keys.push(("←→", "hold to jog")),
        Page::Drive
            if app
                .node()
                .is_some_and(|(_, node)| node.device.axes.len() > 1) =>
        {
            keys.push(("x", "axis"));
        }
        _ => {}
    }
    keys
}

fn of_level(app: &App) -> Keys {
    let mut keys = match app.level {
        Level::Listening => vec![("a", "ask the nodes"), ("s", "scan"), ("A", "arm")],
        Level::Asking => vec![("a", "only listen"), ("s", "scan"), ("A", "arm")],
        Level::Armed(_) => vec![("Space", "stop"), ("A", "disarm"), ("a", "only listen")],
    };
    keys.extend([("1-5", "page"), ("?", "help"), ("q", "quit")]);
    keys
}
