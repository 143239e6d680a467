//! The steps from a file's text to a checked description.

use super::Loader;
use crate::input::{Format, Reading, Source};
use crate::model::Description;
use crate::{Diagnostic, Error, eds, finish};

impl Loader {
    /// The whole pipeline: a vendor's file, the YAML files that correct it, and the checks of
    /// the result. Either of the first two may be missing.
    pub(super) fn read(
        &self,
        source: &Source,
        reading: &mut Reading,
    ) -> Result<Description, Error> {
        let mut description = match Format::of(source) {
            #[cfg(feature = "yaml")]
            Format::Yaml => {
                let (variant, revision) = (self.variant.as_deref(), self.revision.as_deref());
                let chain = crate::yaml::Chain::open(source, variant, revision, reading)?;
                let base = match chain.vendor_file() {
                    Some(file) => read_vendor_file(file, reading)?,
                    None => Description::default(),
                };
                crate::yaml::apply(&chain, base, reading)?
            }
            _ => {
                let description = read_vendor_file(source, reading)?;
                self.refuse_choices(source, reading);
                description
            }
        };
        if !reading.diagnostics.has_errors() {
            finish::assign_standard_types(&mut description);
            finish::check_default_pdos(&description, reading);
        }
        Ok(description)
    }

    /// A choice that a vendor's file cannot honour must not pass as if it had.
    fn refuse_choices(&self, source: &Source, reading: &mut Reading) {
        for (kind, choice) in [("variant", &self.variant), ("revision", &self.revision)] {
            if let Some(name) = choice {
                let message = format!("{kind} `{name}` was asked for, but the file has no {kind}s");
                let found = Diagnostic::error("no-such-choice", message)
                    .with_help("only a YAML description has variants and revisions");
                reading.diagnostics.push(found.in_file(source.path()));
            }
        }
    }
}

/// Reads an EDS, DCF, XDD or XDC, and settles its profile and identity, ready to be corrected.
fn read_vendor_file(source: &Source, reading: &mut Reading) -> Result<Description, Error> {
    let mut description = match Format::of(source) {
        Format::Eds => eds::read(source, reading)?,
        #[cfg(feature = "xml")]
        Format::Xdd => crate::xdd::read(source, reading)?,
        #[cfg(not(feature = "xml"))]
        Format::Xdd => return Err(feature_off(source, "XDD and XDC", "xml")),
        // With the feature, YAML goes through a chain and never comes here.
        Format::Yaml => return Err(feature_off(source, "YAML", "yaml")),
    };
    let stem = source.path().file_stem().unwrap_or_default();
    description.name = stem.to_string_lossy().into_owned();
    reading.check_encoding(source);
    finish::check_device_type(&description, reading);
    finish::check_disabled_pdos(&description, reading);
    finish::settle_profile(&mut description);
    finish::settle_identity(&mut description, reading);
    finish::settle_pdo_rules(&mut description);
    Ok(description)
}

fn feature_off(source: &Source, format: &str, feature: &str) -> Error {
    Diagnostic::error(
        "feature-off",
        format!("this build cannot read {format} files"),
    )
    .with_help(format!(
        "turn on the feature `{feature}` of canopen-codegen"
    ))
    .in_file(source.path())
    .into()
}
