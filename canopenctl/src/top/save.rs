//! The chart as a CSV or an SVG file.

use std::fmt::Write as _;
use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::Path;

use canopen_codegen::commissioning::value_text::quantity::rounded;
use canopen_codegen::printable;
use canopen_commission::trace::{Curve, curves_to_svg};

/// Writes a new file. One that exists is never replaced, so neither is an input.
pub fn save(path: &Path, title: &str, curves: &[Curve]) -> Result<(), String> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let text = match extension.to_str() {
        _ if curves.iter().all(|curve| curve.runs.is_empty()) => {
            return Err("the chart has no values".into());
        }
        Some("csv") => csv(curves),
        Some("svg") => curves_to_svg(title, curves).map_err(|error| error.to_string())?,
        _ => return Err("the name must end in .csv or .svg".into()),
    };
    let mut file = File::create_new(path).map_err(|cause| match cause.kind() {
        ErrorKind::AlreadyExists => format!("{} exists; give another name", path.display()),
        _ => format!("cannot write {}: {cause}", path.display()),
    })?;
    file.write_all(text.as_bytes()).map_err(|cause| {
        // The first failure is the one to report.
        fs::remove_file(path).ok();
        format!("cannot write {}: {cause}", path.display())
    })
}

fn heading(curve: &Curve) -> String {
    match curve.unit.as_str() {
        "" => curve.label.clone(),
        unit => format!("{} ({unit})", curve.label),
    }
}

/// A column for each curve, and a row for each time at which any has a value.
fn csv(curves: &[Curve]) -> String {
    let mut csv = String::from("time_s");
    let mut points = Vec::new();
    for (column, curve) in curves.iter().enumerate() {
        csv += &format!(",\"{}\"", printable(&heading(curve)).replace('"', "\"\""));
        points.extend((curve.runs.iter().flatten()).map(|&(time, value)| (time, column, value)));
    }
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    for row in points.chunk_by(|a, b| a.0 == b.0) {
        write!(csv, "\n{:.6}", row[0].0).ok();
        for column in 0..curves.len() {
            let value = row.iter().find(|point| point.1 == column);
            write!(
                csv,
                ",{}",
                value.map_or(String::new(), |it| rounded(it.2, 12))
            )
            .ok();
        }
    }
    csv + "\n"
}
