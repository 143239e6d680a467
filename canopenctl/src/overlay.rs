//! Writing YAML that builds on a node's description.

use std::path::Path;

use canopen_codegen::{Description, diff::BaseFile};

use crate::{
    bus::NodeArgs,
    failure::{Failure, Outcome},
    output,
};

/// Whether `path` is named as a YAML file.
pub fn is_yaml(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    extension == "yaml" || extension == "yml"
}

/// Refuses a file that exists. The likeliest name for one is that of a description written by hand.
pub fn check_new(path: &Path) -> Outcome {
    if path.exists() {
        let message = format!("{} exists already", path.display());
        return Err(Failure::usage(
            message + "\nremove it, or give another file name",
        ));
    }
    Ok(())
}

/// The file of `description`, for YAML that is saved as `path`.
pub fn base(node: &NodeArgs, description: &Description, path: &Path) -> Outcome<BaseFile> {
    let own_file = node.device.as_deref().filter(|device| {
        device
            .to_str()
            .and_then(canopen_devices::description)
            .is_none()
    });
    Ok(match own_file {
        Some(file) => {
            let base = BaseFile::seen_from(path, file, &node.choice.load(file)?)?;
            // A YAML base states the encoding of its own base.
            let encoding = node.choice.encoding.iter().filter(|_| !is_yaml(file));
            encoding.fold(base, BaseFile::with_encoding)
        }
        // A base must be a file, so a bundled description is written out.
        None => {
            let (base, text) = (path.with_extension("base.yaml"), description.to_yaml());
            if base.exists() && !std::fs::read(&base).is_ok_and(|held| held == text.as_bytes()) {
                let message = format!("{} is in the way", base.display());
                return Err(Failure::error(
                    message + "\nremove it, or give another file name",
                ));
            }
            output::file(&base, &text)?;
            output::message(format!(
                "wrote {}, which {} builds on",
                base.display(),
                path.display()
            ));
            BaseFile::new(base.file_name().unwrap_or_default().to_string_lossy())
        }
    })
}
