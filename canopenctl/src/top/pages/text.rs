//! The pieces that every page is made of. All text of a device passes through [`span`].

use std::time::Duration;

use canopen_codegen::commissioning::value_text::quantity::rounded;
use canopen_codegen::model::{Address, Unit, Value};
use canopen_codegen::printable;
use canopen_runtime::Instant;
use ratatui::layout::Rect;
use ratatui::prelude::{Buffer, Color, Line, Span, Style, Widget};
use ratatui::widgets::{Paragraph, Wrap};

use crate::drive_status::amount;
use crate::top::model::{Node, Reading, Source};

pub const PLAIN: Style = Style::new();
pub const BOLD: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dim();
pub const GOOD: Style = Style::new().fg(Color::Green);
pub const NOTE: Style = Style::new().fg(Color::Yellow);
pub const BAD: Style = Style::new().fg(Color::Red).bold();
pub const KEY: Style = Style::new().fg(Color::Cyan).bold();
pub const CHOSEN: Style = Style::new().reversed();

/// More than any screen shows of one text.
const LONGEST: usize = 2000;

/// Text without control characters.
pub fn span(text: impl AsRef<str>, style: Style) -> Span<'static> {
    let text = text.as_ref();
    let end = text
        .char_indices()
        .nth(LONGEST)
        .map_or(text.len(), |it| it.0);
    Span::styled(printable(&text[..end]).into_owned(), style)
}

/// A value as it must be shown: with `?` if it is stale, and with `~` if its mapping is assumed.
pub fn marked<T>(text: &str, style: Style, reading: &Reading<T>, now: Instant) -> Span<'static> {
    match reading.source {
        _ if reading.is_stale(now) => stale(text),
        Source::AssumedPdo => span(format!("~{text}"), style),
        _ => span(text, style),
    }
}

pub fn stale(text: &str) -> Span<'static> {
    span(format!("?{text}"), FAINT)
}

/// The value of an entry in the words that `show` has for it, or a dash.
pub fn entry(
    node: &Node,
    address: Option<Address>,
    now: Instant,
    show: impl FnOnce(&Value) -> Option<(String, Style)>,
) -> Span<'static> {
    let shown = address.and_then(|at| node.value(at)).and_then(|reading| {
        let (text, style) = show(reading.value.as_ref().ok()?)?;
        Some(marked(&text, style, reading, now))
    });
    shown.unwrap_or_else(|| span("-", FAINT))
}

/// A position or a velocity in its unit, or else in `own`, the drive's.
pub fn measure(node: &Node, address: Option<Address>, own: &str, now: Instant) -> Span<'static> {
    entry(node, address, now, |value| {
        let (address, raw) = (address?, value.as_integer()?);
        let text = match node.unit(address).filter(|unit| !unit.symbol.is_empty()) {
            Some(Unit { symbol, scale, .. }) => match node.is_scaled(address) {
                true => format!("{} {symbol}", amount(raw as f64 * scale, symbol)),
                false => format!("{} {symbol}", rounded(raw as f64 * scale, 12)),
            },
            None => format!("{raw} {own}"),
        };
        Some((text, PLAIN))
    })
}

pub fn age(time: Duration) -> String {
    match time.as_secs() {
        0 => "now".into(),
        seconds @ ..120 => format!("{seconds} s"),
        seconds @ ..7200 => format!("{} min", seconds / 60),
        seconds => format!("{} h", seconds / 3600),
    }
}

/// `span` in at most `width` columns. What is cut ends in `…`, so a part is not taken for all.
pub fn clipped(mut span: Span<'static>, width: usize) -> Span<'static> {
    if span.width() > width {
        let (mut text, mut used) = (String::new(), 1);
        for part in span.styled_graphemes(PLAIN) {
            used += Span::raw(part.symbol).width();
            if used > width {
                break;
            }
            text += part.symbol;
        }
        span.content = (text + &"…".repeat(width.min(1))).into();
    }
    span
}

/// Takes `height` rows off the top of `area`, as far as it has them.
pub fn top(area: &mut Rect, height: u16) -> Rect {
    let height = height.min(area.height);
    let taken = Rect { height, ..*area };
    (area.y, area.height) = (area.y + height, area.height - height);
    taken
}

pub fn bottom(area: &mut Rect, height: u16) -> Rect {
    let mut rest = *area;
    *area = top(&mut rest, area.height.saturating_sub(height));
    rest
}

/// Takes `width` columns off the left of `area`.
pub fn left(area: &mut Rect, width: u16) -> Rect {
    let width = width.min(area.width);
    let taken = Rect { width, ..*area };
    (area.x, area.width) = (area.x + width, area.width - width);
    taken
}

/// Draws `spans` on the top row of `area`, and takes that row off.
pub fn line(buffer: &mut Buffer, area: &mut Rect, spans: impl IntoIterator<Item = Span<'static>>) {
    let mut row = top(area, 1);
    for span in spans {
        let span = clipped(span, row.width.into());
        let place = left(&mut row, span.width() as u16);
        if !place.is_empty() {
            span.render(place, buffer);
        }
    }
}

/// About how many rows `span` takes when it is [`wrapped`].
pub fn rows_for(span: &Span<'_>, width: u16) -> u16 {
    let (length, width) = (span.width(), usize::from(width).max(1));
    // Wrapping at words leaves the ends of the rows empty.
    let slack = if length > width { length / 8 } else { 0 };
    (length + slack).div_ceil(width) as u16
}

pub fn wrapped(buffer: &mut Buffer, area: Rect, lines: Vec<Line<'static>>) {
    (Paragraph::new(lines).wrap(Wrap { trim: false })).render(area, buffer);
}

/// A heading with a rule across the rest of its row.
pub fn rule(buffer: &mut Buffer, area: &mut Rect, title: &str) {
    let mut row = top(area, 1);
    let dashes = span("─".repeat(row.width.into()), FAINT);
    line(buffer, &mut row.clone(), [dashes]);
    left(&mut row, 1);
    line(
        buffer,
        &mut row,
        [span(format!(" {title} "), BOLD.not_dim())],
    );
}

/// The columns of a table. The last one takes the rest of the row.
pub struct Columns<const N: usize>(pub [u16; N]);

impl<const N: usize> Columns<N> {
    pub fn head(&self, buffer: &mut Buffer, area: &mut Rect, titles: [&str; N]) {
        self.row(buffer, area, titles.map(|title| span(title, BOLD)), false);
    }

    /// Draws one row. The chosen one has a mark that shows without colour too.
    pub fn row(
        &self,
        buffer: &mut Buffer,
        area: &mut Rect,
        cells: [Span<'static>; N],
        is_chosen: bool,
    ) {
        let whole = top(area, 1);
        let mut rest = whole;
        let mark = span(if is_chosen { ">" } else { "" }, PLAIN);
        line(buffer, &mut left(&mut rest, 1), [mark]);
        for (place, (cell, width)) in cells.into_iter().zip(self.0).enumerate() {
            let width = if place + 1 == N { u16::MAX } else { width };
            line(buffer, &mut left(&mut rest, width), [cell]);
            left(&mut rest, 1);
        }
        if is_chosen {
            buffer.set_style(whole, CHOSEN.fg(Color::Reset).not_dim());
        }
    }
}
