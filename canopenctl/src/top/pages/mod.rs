//! The screen: a header, one page, and the keys.

mod chart;
mod drive;
mod events;
mod footer;
mod header;
mod help;
mod nodes;
mod objects;
mod text;

use ratatui::Frame;
use ratatui::style::Color;

use super::app::{App, Page, Prompt};

/// Draws everything, and tells `app` how many rows its list has room for.
pub fn draw(frame: &mut Frame<'_>, app: &mut App, has_colour: bool) {
    let (mut area, buffer) = (frame.area(), frame.buffer_mut());
    header::draw(buffer, &mut area, app);
    footer::draw(buffer, &mut area, app);
    let rows = match (&app.prompt, app.page) {
        (Some(Prompt::Help), _) => help::keys(buffer, area),
        (Some(Prompt::Details), _) => objects::draw_details(buffer, area, app),
        (Some(Prompt::Arm(id)), _) => help::arming(buffer, area, app, *id),
        (_, Page::Nodes) => nodes::draw(buffer, area, app),
        (_, Page::Objects) => objects::draw(buffer, area, app),
        (_, Page::Drive) => drive::draw(buffer, area, app),
        (_, Page::Chart) => chart::draw(buffer, area, app),
        (_, Page::Events) => events::draw(buffer, area, app),
    };
    // The list may have to scroll for its new height.
    if rows.is_some_and(|rows| app.set_rows(rows.into())) {
        buffer.reset();
        return draw(frame, app, has_colour);
    }
    for cell in buffer.content.iter_mut().filter(|_| !has_colour) {
        (cell.fg, cell.bg) = (Color::Reset, Color::Reset);
    }
}
