//! A plot of where two axes went, above their speed.

use std::time::Duration;

use plotters::prelude::*;

use crate::Outcome;

const INK: RGBColor = RGBColor(9, 105, 218);
const FAINT: RGBColor = RGBColor(175, 184, 193);
const GRID: RGBColor = RGBColor(234, 237, 240);
const FONT: (&str, u32) = ("sans-serif", 16);

/// The place of a point in a panel, by its number.
type Curve<'a> = &'a dyn Fn(usize) -> (f64, f64);

/// Where the axes were in one cycle.
pub struct Point {
    /// In millimetres.
    pub position: [f64; 2],
    /// Whether the pen was down.
    pub is_drawn: bool,
}

/// The SVG of `points` that are one `cycle` apart, on a table of 70 mm by 40 mm.
pub fn svg(points: &[Point], cycle: Duration) -> Outcome<String> {
    let (mut svg, cycle) = (String::new(), cycle.as_secs_f64());
    let root = SVGBackend::with_string(&mut svg, (780, 720)).into_drawing_area();
    root.fill(&WHITE)?;
    let (upper, lower) = root.split_vertically(470);
    let speed = |n: usize| {
        let ([a, b], [x, y]) = (points[n.saturating_sub(1)].position, points[n].position);
        (n as f64 * cycle, (x - a).hypot(y - b) / cycle)
    };
    let place = |n: usize| points[n].position.into();
    let seconds = points.len() as f64 * cycle;
    let panels: [(_, _, _, _, Curve); 2] = [
        (
            upper,
            -5.0..65.0,
            -5.0..35.0,
            ["x in mm", "y in mm"],
            &place,
        ),
        (
            lower,
            0.0..seconds,
            0.0..90.0,
            ["time in s", "speed in mm/s"],
            &speed,
        ),
    ];
    for (area, across, up, [x_name, y_name], at) in panels {
        let mut chart = (ChartBuilder::on(&area).margin(10))
            .x_label_area_size(50)
            .y_label_area_size(60)
            .build_cartesian_2d(across, up)?;
        (chart.configure_mesh().x_desc(x_name).y_desc(y_name))
            .label_style(FONT)
            .y_labels(6)
            .max_light_lines(0)
            .bold_line_style(GRID)
            .draw()?;
        let mut first = 0_usize;
        for stroke in points.chunk_by(|a, b| a.is_drawn == b.is_drawn) {
            let colour = if stroke[0].is_drawn { INK } else { FAINT };
            let line = (first.saturating_sub(1)..first + stroke.len()).map(at);
            chart.draw_series(LineSeries::new(line, colour.stroke_width(2)))?;
            first += stroke.len();
        }
    }
    root.present()?;
    drop(root);
    Ok(svg)
}
