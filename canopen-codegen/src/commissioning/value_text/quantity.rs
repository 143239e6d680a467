//! Units with their prefixes, and numbers shown in them.

use canopen_core::parse::Quantity;

/// The units that take a metric prefix.
const BASES: [&str; 16] = [
    "Hz", "Nm", "Ω", "s", "m", "A", "V", "W", "N", "H", "F", "Pa", "Ah", "Wh", "Arms", "Vrms",
];
const PREFIXES: [(&str, f64); 5] = [("", 1.0), ("k", 1e3), ("m", 1e-3), ("u", 1e-6), ("n", 1e-9)];

/// The other multiples. Mega is not for every unit, since `MA` and `Ms` are slips for milli.
const MULTIPLES: [(&str, &str, f64); 7] = [
    ("MΩ", "Ω", 1e6),
    ("MHz", "Hz", 1e6),
    ("MW", "W", 1e6),
    ("MPa", "Pa", 1e6),
    ("cm", "m", 1e-2),
    ("min", "s", 60.0),
    ("h", "s", 3600.0),
];

/// How many of `wanted` make one `given`, if one is a multiple of the other.
pub fn factor(given: &str, wanted: &str) -> Option<f64> {
    let (given, wanted) = (plain_symbol(given), plain_symbol(wanted));
    let (given, given_per) = given.split_once('/').unwrap_or((&given, ""));
    let (wanted, wanted_per) = wanted.split_once('/').unwrap_or((&wanted, ""));
    let ((given_base, from), (wanted_base, to)) = (unprefixed(given), unprefixed(wanted));
    if given_base == wanted_base && given_per == wanted_per {
        return Some(from / to);
    }
    // Case and plural matter in symbols (mA, MA; m, ms) and not in words.
    let is_word = |unit: &str| unit.chars().take_while(char::is_ascii_alphabetic).count() > 2;
    let singular = |unit| str::trim_end_matches(unit, 's');
    let is_same = is_word(given)
        && is_word(wanted)
        && from == to
        && is_alike(singular(given), singular(wanted))
        && is_alike(given_per, wanted_per);
    is_same.then_some(1.0)
}

/// Whether only the case differs, and not in what may be a prefix: `Mbar` is no `mbar`.
fn is_alike(a: &str, b: &str) -> bool {
    let may_be_prefixed = |unit: &str| {
        let rest = unit.strip_prefix(['m', 'M']);
        rest.is_some_and(|rest| rest.len() <= 4 && !rest.eq_ignore_ascii_case("in"))
    };
    a.to_lowercase() == b.to_lowercase() && (a.get(..1) == b.get(..1) || !may_be_prefixed(a))
}

/// A unit in its one spelling: `um/s2` for `µm / s²` and `um/s^2`.
pub fn plain_symbol(unit: &str) -> String {
    let unit = unit.replace(['µ', 'μ'], "u").replace('²', "2");
    unit.replace(['^', ' '], "").replace('\u{2126}', "Ω")
}

fn unprefixed(unit: &str) -> (String, f64) {
    let lower = unit.to_ascii_lowercase();
    let before_ohm = lower.trim_end_matches('s').strip_suffix("ohm");
    let prefix = before_ohm.and_then(|prefix| unit.get(..prefix.len()));
    let unit = prefix.map_or(unit.into(), |prefix| prefix.replace('K', "k") + "Ω");
    let multiple = MULTIPLES.iter().find(|(name, ..)| *name == unit);
    let prefixed = PREFIXES.iter().find_map(|&(prefix, factor)| {
        let base = unit.strip_prefix(prefix)?;
        BASES.contains(&base).then_some((base, factor))
    });
    let found = multiple.map(|&(_, base, factor)| (base, factor));
    let (base, factor) = found.or(prefixed).unwrap_or((&unit, 1.0));
    (base.into(), factor)
}

/// Why `given`, which [may be grouped](Quantity::may_be_grouped), is refused.
pub fn two_readings(given: Quantity<'_>) -> String {
    let (small, large) = (given.amount, (given.amount * 1000.0).round());
    format!("may mean {small} or {large}: write it without a separator for thousands")
}

/// `count` times `scale`, with the digits that it takes to tell one count from the next.
pub(super) fn scaled(count: f64, scale: f64) -> String {
    let digits = count.abs().max(1.0).log10() as usize + 1;
    let short_scale = rounded(scale, 4) == rounded(scale, 12);
    rounded(count * scale, digits + if short_scale { 4 } else { 1 })
}

/// `real` to so many significant digits, without the noise of binary fractions.
pub fn rounded(real: f64, digits: usize) -> String {
    let decimals = digits.clamp(1, 15) - 1;
    let short: f64 = format!("{real:.decimals$e}").parse().unwrap_or(real);
    (short + 0.0).to_string()
}
