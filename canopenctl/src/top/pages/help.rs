//! The pages that explain: the keys, and what arming means.

use canopen_runtime::NodeId;
use ratatui::prelude::{Buffer, Line, Rect};

use super::text::{BAD, BOLD, Columns, KEY, PLAIN, span, wrapped};
use crate::top::app::App;

const KEYS: [(&str, &str); 17] = [
    ("LISTENING", "Nothing is sent."),
    (
        "ASKING",
        "a: what is on the screen or charted is read by SDO. s scans.",
    ),
    (
        "ARMED",
        "A: one node may be written to and moved. A or Esc ends it.",
    ),
    ("", ""),
    ("1-5, Tab", "Choose the page."),
    ("[ ]", "Choose the node, on any page."),
    ("↑↓ PgUp End", "Move in a list."),
    (
        "/ Enter i r",
        "Search the entries; edit one, see all about it, read it once.",
    ),
    ("c", "Chart the entry, or a drive's position and velocity."),
    ("e d f", "Enable the drive, disable it, reset its fault."),
    (
        "← → + -",
        "Jog while the key is held; a tap is one step. Set the speed.",
    ),
    (
        "Space",
        "Stop the armed axis. Its motor holds. No safety function.",
    ),
    ("p w", "Pause the chart, save it as CSV or SVG."),
    ("q, Ctrl-C", "Stop the armed axis and quit."),
    ("", ""),
    ("?12", "A stale value: it may have changed since."),
    (
        "~12",
        "From a PDO whose mapping is a file's. Asking reads the node's.",
    ),
];

pub fn keys(buffer: &mut Buffer, mut area: Rect) -> Option<u16> {
    for (key, what) in KEYS {
        Columns([12, 0]).row(
            buffer,
            &mut area,
            [span(key, KEY), span(what, PLAIN)],
            false,
        );
    }
    None
}

pub fn arming(buffer: &mut Buffer, area: Rect, app: &App, id: NodeId) -> Option<u16> {
    let model = &app.model;
    let warning = match model.traffic.other_master(model.now) {
        _ if model.is_commanded_by_other(id) => {
            "Another master commands this node. Entries can be written, but a drive takes no command from here."
        }
        Some(_) => {
            "Another master is on the bus. It may undo what you do, or rely on what you change."
        }
        None => "",
    };
    let paragraphs = [
        span(
            format!("Arm {} for writes and motion?", model.title_of(id)),
            BOLD,
        ),
        span(
            "Keep clear of the machine, and have its emergency stop at hand. Nothing here is a safety function.",
            PLAIN,
        ),
        span(
            "The arming ends when you choose another node, when the node is lost or restarts, and after two minutes without a key. A motor that you have enabled then stops, and keeps its torque.",
            PLAIN,
        ),
        span(warning, BAD),
    ];
    let lines = paragraphs
        .into_iter()
        .flat_map(|it| [Line::default(), it.into()]);
    wrapped(buffer, area, lines.collect());
    None
}
