//! What the standards say of a node that has no description.

use canopen_codegen::model::{Address, Description};
use canopen_codegen::{Loader, yaml::is_standard};

/// A description with the objects of CiA 301 and, for a `drive`, those of CiA 402's first axis. A
/// real node has only some of them. The entry at `also` is included if a standard defines it,
/// which reaches further PDOs and sub-indices.
///
/// ```
/// use canopen_codegen::model::DataType;
/// use canopen_commission::{find_entry, standard_description};
///
/// let drive = standard_description(true, None);
/// assert_eq!(find_entry(&drive, "statusword")?.data_type, DataType::U16);
/// # Ok::<(), canopen_commission::LookupError>(())
/// ```
pub fn standard_description(drive: bool, also: Option<Address>) -> Description {
    let end = if drive { 0x6800 } else { 0x2000 };
    let is_usual = |index: &u16| !(0x1201..0x1C00).contains(index) || index % 0x200 < 4;
    let usual = (0x1000..end).filter(is_usual).map(|index| match index {
        0x1018 => Address::new(index, 4),
        _ => Address::new(index, 0),
    });
    let mut description = load(usual).unwrap_or_default();
    let also = also.filter(|&at| at.index < end && description.entry(at).is_none());
    let further = also.and_then(|at| load([at].into_iter()));
    description
        .objects
        .extend(further.into_iter().flat_map(|further| further.objects));
    description.name = if drive { "CiA 402" } else { "CiA 301" }.into();
    description
}

/// The standard objects at these addresses, each with its sub-index or else its mandatory ones.
fn load(addresses: impl Iterator<Item = Address>) -> Option<Description> {
    let mut yaml = "version: 1\nstandard:".to_owned();
    for Address { index, sub } in addresses.filter(|at| is_standard(at.index)) {
        yaml += &match (index, sub) {
            (_, 0) => format!("\n  {index:#06X}: {{}}"),
            (0x1018, _) => format!("\n  {index:#06X}: {{subs: [1..{sub}]}}"),
            _ => format!("\n  {index:#06X}: {{subs: [{sub}]}}"),
        };
    }
    let loaded = Loader::new().load_text("standard.yaml", yaml).ok()?;
    Some(loaded.description)
}
