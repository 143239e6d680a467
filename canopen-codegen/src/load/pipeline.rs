//! The steps from a file's text to a checked description.

use super::{Loader, former_names};
use crate::input::{FileChoices, Format, Reading, Source, encoding};
use crate::model::Description;
use crate::{Diagnostic, Error, eds, finish};

impl Loader {
    /// The description, with the Rust names of a [plain](Reading::plain) reading kept.
    pub(super) fn read(
        &self,
        source: &Source,
        reading: &mut Reading,
    ) -> Result<Description, Error> {
        let mut description = match self.read_once(source, reading) {
            Err(error) if reading.recoded => self.read_garbled(source, reading).ok_or(error)?,
            read => read?,
        };
        if (reading.recoded || !reading.from_modules.is_empty())
            && let Ok(former) = self.read_once(source, &mut reading.afresh(true))
        {
            former_names::keep(former, &mut description);
        }
        Ok(description)
    }

    /// YAML that was written against garbled names, as under `was`, fits only those. Unless the
    /// user has stated an encoding, its base is then read as Windows-1252.
    fn read_garbled(&self, source: &Source, reading: &mut Reading) -> Option<Description> {
        let guess = reading.encoding_guess.take()?;
        let mut again = reading.afresh(false);
        let western = self.clone().encoding("latin1");
        let description = western.read_once(source, &mut again).ok()?;
        let message = format!(
            "the base seems to be {}, but this file fits it only as Windows-1252; it is read so",
            guess.name()
        );
        let found = Diagnostic::warning("odd-encoding", message)
            .with_help("state `base: {file, encoding}`, and mend what is then reported");
        again.diagnostics.push(found.in_file(source.path()));
        *reading = again;
        Some(description)
    }

    /// The whole pipeline: a vendor's file, the YAML files that correct it, and the checks of
    /// the result. Either of the first two may be missing.
    fn read_once(&self, source: &Source, reading: &mut Reading) -> Result<Description, Error> {
        let stated = self.encoding.as_deref().map(encoding::named).transpose();
        let choices = FileChoices {
            encoding: stated.map_err(|found| found.in_file(source.path()))?,
            modules: None,
        };
        let mut description = match Format::of(source) {
            #[cfg(feature = "yaml")]
            Format::Yaml => {
                let (variant, revision) = (self.variant.as_deref(), self.revision.as_deref());
                let chain = crate::yaml::Chain::open(source, variant, revision, reading)?;
                let choices = chain.file_choices(choices)?;
                let base = match (chain.vendor_file(), &choices.modules) {
                    (Some(file), _) => read_vendor_file(file, &choices, reading)?,
                    (None, Some(list)) => return Err(list.unmet().into()),
                    (None, None) => Description::default(),
                };
                crate::yaml::apply(&chain, base, reading)?
            }
            _ => {
                let description = read_vendor_file(source, &choices, reading)?;
                self.refuse_choices(source, reading);
                description
            }
        };
        if !reading.diagnostics.has_errors() {
            finish::assign_standard_types(&mut description);
            if !reading.profile_stated {
                finish::settle_inverter(&mut description);
            }
            finish::check_default_pdos(&description, reading);
            finish::check_signed_lengths(&description, reading);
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
fn read_vendor_file(
    source: &Source,
    choices: &FileChoices,
    reading: &mut Reading,
) -> Result<Description, Error> {
    let source = &reading.recode(source, choices.encoding);
    let format = Format::of(source);
    if let Some(list) = choices.modules.as_ref().filter(|_| format != Format::Eds) {
        return Err(list.unmet().into());
    }
    let mut description = match format {
        Format::Eds => eds::read(source, choices.modules.as_ref(), reading)?,
        #[cfg(feature = "xml")]
        Format::Xdd => crate::xdd::read(source, reading)?,
        #[cfg(not(feature = "xml"))]
        Format::Xdd => return Err(feature_off(source, "XDD and XDC", "xml")),
        // With the feature, YAML goes through a chain and never comes here.
        Format::Yaml => return Err(feature_off(source, "YAML", "yaml")),
    };
    let stem = source.path().file_stem().unwrap_or_default();
    description.name = stem.to_string_lossy().into_owned();
    finish::check_device_type(&description, reading);
    finish::check_disabled_pdos(&description, reading);
    finish::settle_profile(&mut description);
    finish::settle_identity(&mut description, reading);
    finish::settle_mappable(&mut description, reading);
    finish::settle_pdo_rules(&mut description, reading);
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
