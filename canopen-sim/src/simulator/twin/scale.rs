//! Makes a simulated drive count in the units that the machine file states.

use canopen_codegen::model::{Address, Axis, Description, Resolution, Units};
use canopen_core::machine::{Amount, NodePlan, StatedAxis};
use canopen_core::sdo_value::little_endian;

/// The counts in a revolution where nothing tells, as for any simulated drive.
const COUNTS: f64 = 4096.0;

/// CiA 303-2: revolutions in a minute.
const RPM: f64 = 0x00B4_4700 as f64;

/// Gives `axis` the stated units. Returns what its own scale entries should then read.
pub(super) fn impose(
    axis: &mut Axis,
    stated: &StatedAxis,
    description: &Description,
    plan: &NodePlan,
) -> Vec<(Address, i128)> {
    let described = axis.drive.units.clone();
    let mm_per_count = described.as_ref().and_then(|units| units.mm_per_count);
    let counts =
        (stated.counts_per_revolution).or_else(|| Some(stated.mm_per_revolution? / mm_per_count?));
    let has_rates = stated.velocity_unit.or(stated.acceleration_unit).is_some();
    if counts.is_none() && !has_rates {
        return Vec::new();
    }
    let offset = axis.offset;
    let own = |index: u16, sub| Address::new(index + offset, sub);
    // What an entry holds once the machine has booted, if that is above 0.
    let held = |address: Address| {
        let set = plan
            .settings
            .iter()
            .rfind(|setting| setting.address == address);
        let number = set.map(|setting| little_endian(setting.data) as f64);
        let default = || Some(description.entry(address)?.initial()?.as_integer()? as f64);
        number.or_else(default).filter(|&number| number > 0.0)
    };
    let ratio = |index| Some(held(own(index, 1))? / held(own(index, 2)).unwrap_or(1.0));

    let mut units = described.unwrap_or_else(|| {
        let mut units = Units::default();
        let rate = (held(own(0x60A9, 0)) != Some(RPM)).then_some(1.0);
        (units.velocity_in_counts, units.acceleration_in_counts) = (rate, rate);
        let feed = ratio(0x6092).map(|feed| feed / ratio(0x6091).unwrap_or(1.0));
        let turn = feed.or_else(|| ratio(0x608F)).filter(|&turn| turn >= 64.0);
        units.counts_per_revolution = vec![Resolution::Fixed(turn.unwrap_or(COUNTS) as u32)];
        units
    });
    let mut entries = Vec::new();
    if let Some(counts) = counts {
        let whole = counts.round() as i128;
        // A feed constant would suggest that the rates are in counts.
        let feed = if has_rates { 0 } else { whole };
        entries.extend([(own(0x608F, 1), whole), (own(0x6092, 1), feed)]);
        for &source in &units.counts_per_revolution {
            match source {
                Resolution::Entry(address) => entries.push((address, whole)),
                Resolution::Microsteps {
                    full_steps,
                    exponent,
                } => {
                    let shift = (whole / 200)
                        .trailing_zeros()
                        .min(whole.trailing_zeros())
                        .min(8);
                    entries.extend([(full_steps, whole >> shift), (exponent, shift.into())]);
                }
                _ => {}
            }
        }
        units.counts_per_revolution =
            vec![Resolution::Fixed(whole.clamp(1, u32::MAX.into()) as u32)];
    }
    let turn = counts.unwrap_or(match units.counts_per_revolution.first() {
        Some(&Resolution::Fixed(counts)) => counts.into(),
        Some(&Resolution::Entry(address)) => held(address).unwrap_or(COUNTS),
        _ => COUNTS,
    });
    let per_mm = mm_per_count
        .map(f64::recip)
        .or(stated.mm_per_revolution.map(|mm| turn / mm));
    for (unit, in_counts) in [
        (stated.velocity_unit, &mut units.velocity_in_counts),
        (stated.acceleration_unit, &mut units.acceleration_in_counts),
    ] {
        *in_counts = match unit {
            Some(Amount::Revolutions(1.0)) if counts.is_none() => None,
            Some(Amount::Revolutions(rpm)) => Some(rpm * turn / 60.0),
            Some(Amount::Degrees(degrees)) => Some(degrees * turn / 360.0),
            Some(Amount::Mm(mm)) => per_mm.map(|per_mm| mm * per_mm).or(*in_counts),
            Some(Amount::Counts(counts)) => Some(counts),
            Some(Amount::DriveUnits(_)) | None => *in_counts,
        };
    }
    axis.drive.units = Some(units);
    entries
}
