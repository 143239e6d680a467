//! A trace as an SVG plot.

use std::ops::Range;

use canopen_codegen::commissioning::value_text::quantity::rounded;
use canopen_codegen::printable;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::{Curve, Sample, Trace, number};

const SIZE: (u32, u32) = (900, 572);
const HEADER: u32 = 66;
const LEFT: u32 = 104;
const FONT: &str = "sans-serif";
const INK: RGBColor = RGBColor(36, 41, 47);
const FAINT: RGBColor = RGBColor(101, 109, 118);
const GRID: RGBColor = RGBColor(228, 231, 235);
const POSITION: RGBColor = RGBColor(9, 105, 218);
const VELOCITY: RGBColor = RGBColor(207, 96, 0);

/// Why a plot could not be drawn.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cannot draw the plot: {0}")]
pub struct PlotError(String);

/// The curves, as SVG elements for the caller to add.
type Drawn = Result<String, DrawingAreaErrorKind<std::io::Error>>;

struct Panel {
    label: String,
    colour: RGBColor,
    /// A value that is NaN breaks the line.
    points: Vec<(f64, f64)>,
    target: Option<f64>,
    is_lowest: bool,
}

/// A white sheet with a title, and what `draw` puts on it.
fn sheet(
    height: u32,
    title: &str,
    draw: impl FnOnce(&DrawingArea<SVGBackend<'_>, Shift>) -> Drawn,
) -> Result<String, PlotError> {
    let mut svg = String::new();
    let drawn = |root: DrawingArea<SVGBackend<'_>, Shift>| -> Drawn {
        root.fill(&WHITE)?;
        let style = (FONT, 23).into_font().color(&INK);
        root.draw_text(&fitted(title, 80), &style, (LEFT as i32, 16))?;
        let curves = draw(&root)?;
        root.present().map(|()| curves)
    };
    let drawn = drawn(SVGBackend::with_string(&mut svg, (SIZE.0, height)).into_drawing_area());
    let curves = drawn.map_err(|cause| PlotError(cause.to_string()))?;
    Ok(svg.replace("</svg>", &(curves + "</svg>")))
}

/// The curves one above the other, over a common time axis from 0. Every text may be any text.
///
/// # Errors
/// If the plotting library fails.
pub fn curves_to_svg(title: &str, curves: &[Curve]) -> Result<String, PlotError> {
    const TITLE: u32 = 48;
    const LABEL: u32 = 24;
    const PANEL: u32 = 200;
    let is_drawn =
        |&(time, value): &(f64, f64)| (0.0..1e100).contains(&time) && value.abs() < 1e100;
    let points = |curve: &Curve| -> Vec<_> {
        let runs = curve
            .runs
            .iter()
            .map(|run| run.iter().copied().filter(is_drawn));
        runs.flat_map(|run| run.chain([(0.0, f64::NAN)])).collect()
    };
    let times = curves.iter().flat_map(points).map(|point| point.0);
    let end = times.fold(0.01, f64::max);
    let count = u32::from(u16::try_from(curves.len()).unwrap_or(u16::MAX));
    sheet(TITLE + count * (LABEL + PANEL) + 52, title, |root| {
        let (mut rest, mut lines) = (root.split_vertically(TITLE).1, String::new());
        for (place, curve) in (1..=count).zip(curves) {
            let style = (FONT, 17).into_font().color(&INK);
            rest.draw_text(&fitted(&curve.label, 100), &style, (LEFT as i32, 12))?;
            let panel = Panel {
                label: fitted(&curve.unit, 20),
                colour: if place % 2 == 1 { POSITION } else { VELOCITY },
                points: points(curve),
                target: None,
                is_lowest: place == count,
            };
            let below = rest.split_vertically(LABEL).1;
            let (area, after) = below.split_vertically(PANEL);
            lines += &panel.draw(if panel.is_lowest { &below } else { &area }, end)?;
            rest = after;
        }
        Ok(lines)
    })
}

impl Trace {
    /// Position above velocity, over a common time axis. `title` and `subtitle` may be any text.
    ///
    /// # Errors
    /// If the plotting library fails.
    pub fn to_svg(&self, title: &str, subtitle: &str) -> Result<String, PlotError> {
        sheet(SIZE.1, title, |root| self.draw(root, subtitle))
    }

    fn draw(&self, root: &DrawingArea<SVGBackend<'_>, Shift>, subtitle: &str) -> Drawn {
        root.draw_text(
            &fitted(subtitle, 120),
            &(FONT, 16).into_font().color(&FAINT),
            (LEFT as i32, 44),
        )?;
        let (_, body) = root.split_vertically(HEADER);
        let velocities = self.points(|sample| sample.velocity);
        let position = Panel {
            label: format!("position ({})", self.position_unit.symbol()),
            colour: POSITION,
            points: self.points(|sample| Some(sample.position)),
            target: self.target.filter(|target| target.is_finite()),
            is_lowest: velocities.is_empty(),
        };
        let end = self
            .samples
            .last()
            .map_or(0.0, |last| last.time.as_secs_f64())
            .max(0.01);
        let curves = if position.is_lowest {
            position.draw(&body, end)?
        } else {
            let velocity = Panel {
                label: format!("velocity ({})", self.velocity_unit.symbol()),
                colour: VELOCITY,
                points: velocities,
                target: None,
                is_lowest: true,
            };
            let (upper, lower) = body.split_vertically((SIZE.1 - HEADER - 52) / 2);
            match position.points.is_empty() {
                true => velocity.draw(&body, end)?,
                false => position.draw(&upper, end)? + &velocity.draw(&lower, end)?,
            }
        };
        Ok(curves)
    }

    /// Of a long trace, the lowest and the highest value in each pixel's width, so no peak is lost.
    fn points(&self, value: impl Fn(&Sample) -> Option<f64>) -> Vec<(f64, f64)> {
        let point = |sample: &Sample| {
            Some((
                sample.time.as_secs_f64(),
                value(sample).filter(|value| value.abs() < 1e100)?,
            ))
        };
        let mut points = Vec::new();
        for column in self
            .samples
            .chunks(self.samples.len().div_ceil(SIZE.0 as usize).max(1))
        {
            let by_value = |a: &(f64, f64), b: &(f64, f64)| a.1.total_cmp(&b.1);
            let column = column.iter().filter_map(point);
            points.extend(
                column
                    .clone()
                    .min_by(by_value)
                    .into_iter()
                    .chain(column.max_by(by_value)),
            );
        }
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        points.dedup();
        points
    }
}

impl Panel {
    fn draw(&self, area: &DrawingArea<SVGBackend<'_>, Shift>, end: f64) -> Drawn {
        let mut chart = ChartBuilder::on(area)
            .margin_top(10)
            .margin_right(28)
            .margin_bottom(if self.is_lowest { 12 } else { 0 })
            .y_label_area_size(LEFT)
            .x_label_area_size(if self.is_lowest { 48 } else { 8 })
            .build_cartesian_2d(0.0..end, self.range())?;
        let time = |time: &f64| {
            if self.is_lowest {
                tick(*time)
            } else {
                String::new()
            }
        };
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(GRID)
            .axis_style(FAINT)
            .x_labels(12)
            .y_labels(7)
            .label_style((FONT, 15).into_font().color(&FAINT))
            .axis_desc_style((FONT, 17).into_font().color(&INK))
            .x_label_formatter(&time)
            .y_label_formatter(&|value| tick(*value))
            .x_desc(if self.is_lowest { "time (s)" } else { "" })
            .draw()?;
        let (_, height) = chart.plotting_area().dim_in_pixel();
        let label = (FONT, 17)
            .into_font()
            .transform(FontTransform::Rotate270)
            .color(&INK);
        let centred = Pos::new(HPos::Center, VPos::Top);
        area.draw_text(
            &self.label,
            &label.pos(centred),
            (16, 10 + height as i32 / 2),
        )?;
        if let Some(target) = self.target {
            let line = [(0.0, target), (end, target)];
            chart.draw_series(DashedLineSeries::new(line, 6, 5, FAINT.into()))?;
            let style = (FONT, 15).into_font().color(&FAINT);
            let label = Text::new(format!("target {}", rounded(target, 9)), (8, -15), style);
            chart.draw_series([EmptyElement::at((0.0, target)) + label])?;
        }
        Ok(self.curve(chart.plotting_area().get_pixel_range(), end))
    }

    /// The library rounds points to whole pixels, which would make a smooth ramp look shaky.
    fn curve(&self, (xs, ys): (Range<i32>, Range<i32>), end: f64) -> String {
        let Range {
            start: low,
            end: high,
        } = self.range();
        let along = |pixels: &Range<i32>, share: f64| {
            f64::from(pixels.start) + share * f64::from(pixels.end - 1 - pixels.start)
        };
        let point = |&(time, value): &(f64, f64)| {
            let (x, y) = (
                along(&xs, time / end),
                along(&ys, (high - value) / (high - low)),
            );
            format!("{x:.1},{y:.1}")
        };
        let RGBColor(red, green, blue) = self.colour;
        let runs = self.points.split(|point| point.1.is_nan());
        let line = |run: &[(f64, f64)]| {
            format!(
                "<polyline fill=\"none\" stroke=\"#{red:02X}{green:02X}{blue:02X}\" stroke-width=\"2.5\" \
             stroke-linejoin=\"round\" points=\"{}\"/>\n",
                run.iter().map(point).collect::<Vec<_>>().join(" ")
            )
        };
        runs.filter(|run| !run.is_empty()).map(line).collect()
    }

    fn range(&self) -> Range<f64> {
        let values = self.points.iter().map(|point| point.1).chain(self.target);
        let values = values.filter(|value| !value.is_nan());
        let low = values.clone().reduce(f64::min).unwrap_or(0.0);
        let high = values.reduce(f64::max).unwrap_or(0.0);
        let least = low.abs().max(high.abs()) * 1e-10;
        let margin = if high > low { (high - low) * 0.1 } else { 1.0 }.max(least);
        low - margin..high + margin
    }
}

/// A tick's value, which may miss 0 by a rounding error.
fn tick(value: f64) -> String {
    number(if value.abs() < 1e-9 { 0.0 } else { value })
}

/// One line of at most `most` characters, all of which XML allows. The backend escapes markup.
fn fitted(text: &str, most: usize) -> String {
    let text = printable(text).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    let mut characters = text.chars();
    let mut line: String = characters.by_ref().take(most).collect();
    line.extend(characters.next().map(|_| '…'));
    line
}
