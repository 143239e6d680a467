//! The charted entries over time, one above the other.

use canopen_codegen::commissioning::value_text::quantity::rounded;
use canopen_commission::trace::Curve;
use ratatui::prelude::{Buffer, Color, Rect, Widget};
use ratatui::symbols::Marker;
use ratatui::widgets::canvas::{Canvas, Line};

use super::text::{self, BOLD, FAINT, NOTE, PLAIN, bottom, entry, left, line, span, top};
use crate::top::app::App;

const COLOURS: [Color; 4] = [Color::Cyan, Color::Yellow, Color::Green, Color::Magenta];
/// The width of the values' axis.
const AXIS: u16 = 12;

pub fn draw(buffer: &mut Buffer, mut area: Rect, app: &App) -> Option<u16> {
    let (chart, start, end) = app.chart();
    if chart.series.is_empty() {
        let text = "Nothing is charted. Press c on an entry of the objects page, or here for the selected drive's position and velocity.";
        text::wrapped(buffer, area, vec![span(text, PLAIN).into()]);
        return None;
    }
    let (seconds, end) = (app.span().as_secs_f64(), (end - start).as_secs_f64());
    let mut scale = bottom(&mut area, 1);
    left(&mut scale, AXIS);
    let width = scale.width.saturating_sub(6);
    line(
        buffer,
        &mut left(&mut scale, width),
        [span(format!("-{seconds} s"), FAINT)],
    );
    line(
        buffer,
        &mut scale,
        [app.paused
            .as_ref()
            .map_or(span("   now", FAINT), |_| span("PAUSED", NOTE.bold()))],
    );

    let curves = app.model.curves(chart, start);
    for (place, (curve, series)) in curves.iter().zip(&chart.series).enumerate() {
        let height = area.height / (curves.len() - place) as u16;
        let (mut panel, colour) = (top(&mut area, height), COLOURS[place % COLOURS.len()]);
        let (address, now) = (series.address, app.model.now);
        let node = app.model.nodes.get(&series.node);
        let value = node.map(|node| match node.is_scaled(address) {
            true => text::measure(node, Some(address), "", now),
            false => entry(node, Some(address), now, |value| {
                Some((node.device.item(address)?.words().show(value), PLAIN))
            }),
        });
        let mark = if place == app.series.row { ">" } else { " " };
        let title = [
            span(mark, PLAIN),
            span(&curve.label, BOLD.fg(colour)),
            span("  now ", FAINT),
        ];
        line(buffer, &mut panel, title.into_iter().chain(value));
        plot(buffer, panel, curve, [end - seconds, end], colour);
    }
    None
}

fn plot(buffer: &mut Buffer, mut area: Rect, curve: &Curve, times: [f64; 2], colour: Color) {
    let mut axis = left(&mut area, AXIS);
    let values = curve.runs.iter().flatten().map(|point| point.1);
    let Some((low, high)) = values.clone().reduce(f64::min).zip(values.reduce(f64::max)) else {
        let text = "No value in this time. If no PDO carries it, a lets top ask for it.";
        return line(buffer, &mut area, [span(text, FAINT)]);
    };
    let last = axis.height.saturating_sub(1);
    for row in 0..axis.height {
        let label = match row {
            _ if low == high => (row == last / 2).then_some(low),
            0 => Some(high),
            _ => (row == last).then_some(low),
        };
        let label = label.map_or(" │".into(), |value| format!("{}┤", number(value)));
        line(buffer, &mut axis, [span(format!("{label:>12}"), FAINT)]);
    }
    if area.is_empty() {
        return;
    }
    let margin = match high > low {
        true => (high - low) * 1e-6,
        false => low.abs().max(1.0),
    };
    let column = (times[1] - times[0]) / f64::from(area.width) / 2.0;
    let canvas = Canvas::default()
        .marker(Marker::Braille)
        .x_bounds(times)
        .y_bounds([low - margin, high + margin]);
    let canvas = canvas.paint(|context| {
        for run in &curve.runs {
            // The points in one column of dots make one stroke, so no peak is lost.
            let mut before = None;
            for points in run.chunk_by(|a, b| (a.0 / column).floor() == (b.0 / column).floor()) {
                let ((time, first), values) = (points[0], points.iter().map(|point| point.1));
                let (x, y) = before.unwrap_or((time, first));
                let (least, most) = (
                    values.clone().fold(first, f64::min),
                    values.fold(first, f64::max),
                );
                context.draw(&Line::new(x, y, time, first, colour));
                context.draw(&Line::new(time, least, time, most, colour));
                before = points.last().map(|&(_, last)| (time, last));
            }
        }
    });
    canvas.render(area, buffer);
}

/// A value in at most eleven characters.
fn number(value: f64) -> String {
    match rounded(value, if value.fract() == 0.0 { 11 } else { 6 }) {
        text if text.len() <= 11 => text,
        _ => format!("{value:.3e}"),
    }
}
