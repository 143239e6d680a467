//! Which reader a file is for.

use std::path::Path;

use super::Source;

const EDS: &[&str] = &["eds", "dcf"];
const XDD: &[&str] = &["xdd", "xdc", "xml"];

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
        let is = |names: &[&str]| has_extension(source.path(), names);
        let text = source.text();
        let starts_a_line = |with| text.lines().any(|line| line.trim_start().starts_with(with));
        if is(&["yaml", "yml"]) {
            Self::Yaml
        } else if text.trim_start().starts_with('<') && !starts_a_line("[1") {
            Self::Xdd
        } else if is(EDS) || starts_a_line("[1") {
            Self::Eds
        } else if is(XDD) {
            Self::Xdd
        } else if starts_a_line("version:") {
            Self::Yaml
        } else {
            Self::Eds
        }
    }

    /// Whether the file can be YAML, as far as its name tells.
    #[cfg(feature = "machine")]
    pub fn may_be_yaml(path: &Path) -> bool {
        !has_extension(path, EDS) && !has_extension(path, XDD)
    }
}

fn has_extension(path: &Path, names: &[&str]) -> bool {
    let extension = path.extension().unwrap_or_default();
    names
        .iter()
        .any(|name| extension.eq_ignore_ascii_case(name))
}
