//! The YAML of the bundled drives, for programs that read descriptions at run time.

/// The description of one bundled drive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bundled {
    /// The name that `canopenctl` and the simulator know it by.
    pub name: &'static str,
    /// The name of its YAML file.
    pub file_name: &'static str,
    /// The text of that file.
    pub yaml: &'static str,
    /// The variant to pick from it.
    pub variant: Option<&'static str>,
}

/// The name, the file's name, the text and the variant: the form in which the generator, which
/// cannot depend on this crate, takes the drives for a machine file.
impl From<&Bundled>
    for (
        &'static str,
        &'static str,
        &'static str,
        Option<&'static str>,
    )
{
    fn from(drive: &Bundled) -> Self {
        (drive.name, drive.file_name, drive.yaml, drive.variant)
    }
}

macro_rules! bundled {
    ($name:literal, $file:literal, $variant:expr) => {
        Bundled {
            name: $name,
            file_name: $file,
            yaml: include_str!(concat!("../", $file)),
            variant: $variant,
        }
    };
}

/// Every bundled drive, whichever features are on.
pub static DESCRIPTIONS: &[Bundled] = &[
    bundled!("zimmer-acs40", "zimmer-acs.yaml", Some("acs40")),
    bundled!("zimmer-acs60", "zimmer-acs.yaml", Some("acs60")),
    bundled!("tmcm-1240", "tmcm-1240.yaml", None),
    bundled!("isv2-can", "isv2-can.yaml", None),
    bundled!("esimot", "esimot.yaml", None),
];

/// The bundled drive called `name`.
pub fn description(name: &str) -> Option<&'static Bundled> {
    DESCRIPTIONS.iter().find(|drive| drive.name == name)
}
