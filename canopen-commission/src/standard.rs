//! What the standards say of a node that has no description.

use canopen_codegen::model::{Address, Description};
use canopen_codegen::{Loader, yaml::is_standard_in};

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
    profile_description(drive.then_some(402), also.filter(|at| at.index < 0x6800))
}

/// As [`standard_description`], for a node whose `profile` is 401, 402 or 406. Of any other
/// only the objects of CiA 301 are known. If `also` is on a further axis, so are that one's.
pub fn profile_description(profile: Option<u16>, also: Option<Address>) -> Description {
    let profile = profile.filter(|profile| matches!(profile, 401 | 402 | 406));
    let axis = also
        .map(|at| at.index & !0x7FF)
        .filter(|first| (0x6800..0xA000).contains(first));
    let areas = [0x6000]
        .into_iter()
        .chain(axis)
        .filter(|_| profile.is_some());
    let indices = (0x1000..0x2000).chain(areas.flat_map(|first| first..first + 0x800));
    let is_usual = |index: &u16| !(0x1201..0x1C00).contains(index) || index % 0x200 < 4;
    let usual = indices.filter(is_usual).map(|index| match index {
        0x1018 => Address::new(index, 4),
        _ => Address::new(index, 0),
    });
    let mut description = load(profile, usual).unwrap_or_default();
    let also = also.filter(|&at| description.entry(at).is_none());
    let further = also.and_then(|at| load(profile, [at].into_iter()));
    description
        .objects
        .extend(further.into_iter().flat_map(|further| further.objects));
    description.name = format!("CiA {}", profile.unwrap_or(301));
    description
}

/// The standard objects at these addresses, each with its sub-index or else its mandatory ones.
fn load(profile: Option<u16>, addresses: impl Iterator<Item = Address>) -> Option<Description> {
    let device = profile.map(|profile| format!("device: {{profile: {profile}}}\n"));
    let mut yaml = format!("version: 1\n{}standard:", device.unwrap_or_default());
    for Address { index, sub } in
        addresses.filter(|at| is_standard_in(profile.unwrap_or(301), at.index))
    {
        yaml += &match (index, sub) {
            (_, 0) => format!("\n  {index:#06X}: {{}}"),
            (0x1018, _) => format!("\n  {index:#06X}: {{subs: [1..{sub}]}}"),
            _ => format!("\n  {index:#06X}: {{subs: [{sub}]}}"),
        };
    }
    let loaded = Loader::new().load_text("standard.yaml", yaml).ok()?;
    Some(loaded.description)
}
