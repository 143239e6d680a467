//! The file of `--trace`.

use std::path::Path;

use canopen_commission::trace::Trace;

use crate::{
    failure::{Failure, Outcome},
    output,
};

pub struct TraceFile<'a> {
    path: &'a Path,
    is_plot: bool,
}

impl<'a> TraceFile<'a> {
    /// Checks the path before anything moves, since a move cannot be had again.
    pub fn new(path: &'a Path) -> Outcome<Self> {
        let extension = path
            .extension()
            .map(|extension| extension.to_ascii_lowercase());
        let is_plot = match extension.as_ref().and_then(|extension| extension.to_str()) {
            Some("svg") => true,
            Some("csv") => false,
            _ => {
                return Err(Failure::usage(
                    "the file of --trace must end in .csv or .svg",
                ));
            }
        };
        output::check_writable(path)?;
        Ok(Self { path, is_plot })
    }

    pub fn write(&self, trace: &Trace, title: &str, subtitle: &str) -> Outcome {
        if trace.samples.is_empty() {
            output::message(format!(
                "note: no motion began, so {} is not written",
                self.path.display()
            ));
            return Ok(());
        }
        let text = match self.is_plot {
            true => trace.to_svg(title, subtitle).map_err(Failure::error)?,
            false => trace.to_csv(),
        };
        output::file(self.path, &text)
    }
}
