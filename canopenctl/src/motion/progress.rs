//! The line that follows an axis, drawn on standard error when that is a terminal.

use std::io;

use canopen_commission::trace::Trace;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::{drive_status::amount, output, stderr};

const STEPS: u64 = 1000;

/// A line that goes away when it is dropped.
pub struct ProgressLine(ProgressBar, &'static str);

impl ProgressLine {
    /// `doing` stands in place of the bar for a motion that has no known length.
    pub fn new(doing: &'static str) -> Self {
        Self(
            ProgressBar::new(STEPS).with_finish(ProgressFinish::AndClear),
            doing,
        )
    }

    pub fn show(&self, trace: &Trace, is_stopping: bool) {
        let (Some(first), Some(last)) = (trace.samples.first(), trace.samples.last()) else {
            return;
        };
        let unit = trace.position_unit;
        let mut text = format!("{:5.1} s", last.time.as_secs_f64());
        if !last.position.is_nan() {
            text += &format!(
                " {:>10} {}",
                amount(last.position, unit.symbol()),
                unit.symbol()
            );
        }
        if let Some(velocity) = last.velocity {
            text += &format!(" {velocity:>9.1} {}", trace.velocity_unit.symbol());
        }
        if is_stopping {
            text += "  stopping";
        }
        let share = trace.target.map_or(0.0, |target| {
            (last.position - first.position) / (target - first.position)
        });
        let (bar, doing, has_target) = (self.0.clone(), self.1, trace.target.is_some());
        stderr::write(move || {
            if bar.message().is_empty() {
                bar.set_style(style(has_target));
                bar.set_prefix(doing);
            }
            bar.set_position((share.clamp(0.0, 1.0) * STEPS as f64) as u64);
            bar.set_message(text);
        });
    }
}

fn style(has_target: bool) -> ProgressStyle {
    let template = match (has_target, output::wants_colour(&io::stderr())) {
        (false, _) => "{prefix} {wide_msg}",
        (_, true) => "[{bar:24.cyan}] {wide_msg}",
        (_, false) => "[{bar:24}] {wide_msg}",
    };
    let style = ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar());
    style.progress_chars("=> ")
}
