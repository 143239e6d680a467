//! From a DEVICE argument to a description.

use std::path::Path;

use canopen_codegen::{Description, Loaded, Loader};

use crate::{
    failure::{Failure, Outcome},
    inputs, output,
};

/// The help text of every DEVICE argument.
pub const HELP: &str = "An EDS, DCF, XDD, XDC or YAML file, or a bundled name: zimmer-acs40, \
                        zimmer-acs60, tmcm-1240, isv2-can, esimot";

/// The most variants and revisions of one file that are tried. Each reads the whole file again.
pub const MOST_TRIED: usize = 300;

/// Which of the devices in a YAML file is meant, and how a vendor's file was saved.
#[derive(clap::Args, Clone, Debug, Default)]
pub struct Choice {
    /// The variant, where a YAML file has several
    #[arg(long, value_name = "NAME")]
    pub variant: Option<String>,
    /// The firmware revision, where a YAML file has several [default: the newest]
    #[arg(long, value_name = "NAME")]
    pub revision: Option<String>,
    /// The encoding of a vendor's file that is not Unicode, such as GBK, Big5, Shift_JIS or
    /// Windows-1251 [default: a guess]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
}

impl Choice {
    /// Loads a file or a bundled description, and prints nothing.
    pub fn load(&self, device: impl AsRef<Path>) -> Outcome<Loaded> {
        self.load_with(Loader::new(), device.as_ref())
    }

    /// Loads a description to make the file `output` from, and draws its warnings. Refuses an
    /// output that would overwrite one of the description's own files.
    pub fn load_for(&self, device: &Path, output: Option<&Path>) -> Outcome<Description> {
        let loaded = self.load(device)?;
        output.map_or(Ok(()), output::spare_inputs)?;
        output::diagnostics(&loaded.warnings);
        Ok(loaded.description)
    }

    /// Loads a file or a bundled description with the options that `loader` has already.
    pub fn load_with(&self, mut loader: Loader, device: &Path) -> Outcome<Loaded> {
        // A bundled name is never taken for a file, so it means the same in every folder.
        let bundled = device.to_str().and_then(canopen_devices::description);
        if let Some(variant) = self.variant.as_deref().or(bundled.and_then(|b| b.variant)) {
            loader = loader.variant(variant);
        }
        if let Some(revision) = &self.revision {
            loader = loader.revision(revision);
        }
        if let Some(encoding) = &self.encoding {
            loader = loader.encoding(encoding);
        }
        if let Some(bundled) = bundled {
            return Ok(loader.load_text(bundled.file_name, bundled.yaml)?);
        }
        if device.extension().is_none() && device.components().count() == 1 && !device.exists() {
            let names: Vec<_> = canopen_devices::DESCRIPTIONS
                .iter()
                .map(|b| b.name)
                .collect();
            return Err(Failure::error(format!(
                "`{}` is neither a file nor a bundled name\nthe bundled names are {}",
                device.display(),
                names.join(", ")
            )));
        }
        let loaded = loader.load(device)?;
        inputs::note(&loaded.files);
        Ok(loaded)
    }
}

/// Every bundled description, in each of its firmware revisions.
pub fn bundled() -> Outcome<Vec<Description>> {
    let mut all = Vec::new();
    for drive in canopen_devices::DESCRIPTIONS {
        all.extend(revisions(Path::new(drive.name), None)?);
    }
    Ok(all)
}

/// A device in each of its firmware revisions, the newest last.
pub fn revisions(device: &Path, variant: Option<String>) -> Outcome<Vec<Description>> {
    let mut choice = Choice {
        variant,
        ..Choice::default()
    };
    let newest = choice.load(device)?;
    let mut all = Vec::new();
    for revision in newest.revisions.into_iter().rev().take(MOST_TRIED).skip(1) {
        choice.revision = Some(revision);
        all.push(choice.load(device)?.description);
    }
    all.push(newest.description);
    Ok(all)
}
