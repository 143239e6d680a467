//! Progress bars, drawn on standard error when that is a terminal.

use std::{io, time::Duration};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::output;

/// A bar that goes away when it is dropped.
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new(label: &'static str) -> Self {
        let template = if output::wants_colour(&io::stderr()) {
            "{msg} [{bar:30.cyan}] {pos}/{len}"
        } else {
            "{msg} [{bar:30}] {pos}/{len}"
        };
        let style = ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar());
        let bar = ProgressBar::new(0).with_style(style.progress_chars("=> "));
        Self(
            bar.with_message(label)
                .with_finish(ProgressFinish::AndClear),
        )
    }

    /// For work whose length is not known.
    pub fn spinner(label: &'static str) -> Self {
        let spinner = ProgressBar::new_spinner().with_message(label);
        spinner.enable_steady_tick(Duration::from_millis(100));
        Self(spinner.with_finish(ProgressFinish::AndClear))
    }

    pub fn set(&self, done: usize, total: usize) {
        self.0.update(|state| {
            state.set_len(total as u64);
            state.set_pos(done as u64);
        });
    }
}
