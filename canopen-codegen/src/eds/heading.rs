//! What a section's name says that it holds.

use canopen_core::parse::{self, AddressDialect::EdsSection};

/// The sections of CiA 306. They sort so that all of one object's stand together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Heading {
    FileInfo,
    DeviceInfo,
    Commissioning,
    DummyUsage,
    /// One of the three lists of objects.
    List(u8),
    SupportedModules,
    ConnectedModules,
    /// A section of the module with this number.
    Module(u16, ModulePart),
    DynamicChannels,
    Object(u16, Part),
    /// It starts as an object's section does, but is none.
    Malformed,
    /// Comments, tool data and vendors' own sections.
    Other,
}

/// The sections of one object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    Main,
    Names,
    Values,
    Sub(u8),
}

/// The sections of one module of a modular device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ModulePart {
    Info,
    /// The list of its fixed objects, or that of the arrays that it extends.
    List(u8),
    /// An object that the device has once, however many of the module are plugged in.
    Fixed(u16, Part),
    /// The sub-entries that each of the module adds to an array.
    Extension(u16),
    Other,
}

impl Heading {
    pub fn parse(name: &str) -> Self {
        let mut name = name.to_ascii_lowercase();
        name.retain(|c| !c.is_whitespace());
        match name.as_str() {
            "fileinfo" => Self::FileInfo,
            "deviceinfo" => Self::DeviceInfo,
            "dummyusage" => Self::DummyUsage,
            "mandatoryobjects" => Self::List(0),
            "optionalobjects" => Self::List(1),
            "manufacturerobjects" => Self::List(2),
            "supportedmodules" => Self::SupportedModules,
            "connectedmodules" => Self::ConnectedModules,
            "dynamicchannels" => Self::DynamicChannels,
            // CiA 306 misspells it, and tools in further ways.
            name if name.starts_with("devicecom") && name.ends_with("ioning") => {
                Self::Commissioning
            }
            name if name.strip_prefix('m').is_some_and(starts_with_digit) => {
                module(name).unwrap_or(Self::Other)
            }
            name if name.ends_with("denotation") || name.ends_with("objectlinks") => Self::Other,
            name => object(name).unwrap_or(if starts_as_object(name) {
                Self::Malformed
            } else {
                Self::Other
            }),
        }
    }
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

fn starts_as_object(name: &str) -> bool {
    let index = name
        .split_once("sub")
        .and_then(|(index, _)| parse::index(index, EdsSection));
    starts_with_digit(name) || index.is_some()
}

fn object(name: &str) -> Option<Heading> {
    let (index, part) = if name.contains("sub") {
        let address = parse::address(name, EdsSection)?;
        return Some(Heading::Object(address.index, Part::Sub(address.sub)));
    } else if let Some(index) = name.strip_suffix("name") {
        (index, Part::Names)
    } else if let Some(index) = name.strip_suffix("value") {
        (index, Part::Values)
    } else {
        (name, Part::Main)
    };
    Some(Heading::Object(parse::index(index, EdsSection)?, part))
}

/// A name such as `m2subext6000`.
fn module(name: &str) -> Option<Heading> {
    let name = name.strip_prefix('m')?;
    let rest = name.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = name.strip_suffix(rest)?.parse().ok()?;
    let fixed = || match object(rest.strip_prefix("fixed")?)? {
        Heading::Object(index, part) => Some(ModulePart::Fixed(index, part)),
        _ => None,
    };
    let extension = || parse::index(rest.strip_prefix("subext")?, EdsSection);
    let part = match rest {
        "moduleinfo" => ModulePart::Info,
        "fixedobjects" => ModulePart::List(0),
        "subextends" => ModulePart::List(1),
        _ => (fixed().or_else(|| extension().map(ModulePart::Extension)))
            .unwrap_or(ModulePart::Other),
    };
    Some(Heading::Module(number, part))
}
