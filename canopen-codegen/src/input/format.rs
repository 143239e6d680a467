//! Which reader a file is for.

use super::Source;

/// The families of files that are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    /// EDS and DCF, CiA 306.
    Eds,
    /// XDD and XDC, CiA 311.
    Xdd,
    /// Curated YAML.
    Yaml,
}

impl Format {
    /// Goes by the extension, and by the text where that is unknown or plainly wrong.
    pub fn of(source: &Source) -> Self {
        let extension = source.path().extension().unwrap_or_default();
        let is = |names: &[&str]| {
            names
                .iter()
                .any(|name| extension.eq_ignore_ascii_case(name))
        };
        let text = source.text();
        let starts_a_line = |with| text.lines().any(|line| line.trim_start().starts_with(with));
        if is(&["yaml", "yml"]) {
            Self::Yaml
        } else if text.trim_start().starts_with('<') && !starts_a_line("[1") {
            Self::Xdd
        } else if is(&["eds", "dcf"]) || starts_a_line("[1") {
            Self::Eds
        } else if is(&["xdd", "xdc", "xml"]) {
            Self::Xdd
        } else if starts_a_line("version:") {
            Self::Yaml
        } else {
            Self::Eds
        }
    }
}
