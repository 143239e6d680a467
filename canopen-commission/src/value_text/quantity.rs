//! Numbers with units.

/// The units that take a metric prefix.
const BASES: [&str; 9] = ["Hz", "Nm", "Ω", "s", "m", "A", "V", "W", "N"];
const PREFIXES: [(&str, f64); 5] = [("", 1.0), ("k", 1e3), ("m", 1e-3), ("u", 1e-6), ("n", 1e-9)];

/// A number as it was typed, and the unit after it.
pub(crate) struct Quantity<'a> {
    pub amount: f64,
    /// What the last digit typed stands for: 0.01 for `2.50`.
    pub resolution: f64,
    pub unit: &'a str,
}

impl<'a> Quantity<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let numeric = |c: char| c.is_ascii_digit() || "+-.eE".contains(c);
        let longest = text.find(|c| !numeric(c)).unwrap_or(text.len());
        let (number, unit) =
            text.split_at(text.split_at(longest).0.trim_end_matches(['e', 'E']).len());
        let (digits, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
        let decimals = digits.split_once('.').map_or(0, |(_, tail)| tail.len());
        Some(Self {
            amount: number.parse().ok().filter(|real: &f64| real.is_finite())?,
            // `1e3` means a thousand, not anything that rounds to it.
            resolution: 10_f64.powf((exponent.parse::<f64>().ok()? - decimals as f64).min(0.0)),
            unit: unit.trim(),
        })
    }
}

/// How many of `wanted` make one `given`, if they differ by no more than a metric prefix.
pub(super) fn factor(given: &str, wanted: &str) -> Option<f64> {
    let ((given, from), (wanted, to)) = (unprefixed(given), unprefixed(wanted));
    let singular = |unit: &str| unit.replace("s/", "/").trim_end_matches('s').to_lowercase();
    // Case and plural matter in symbols (mA, MA; m, ms) and not in words.
    let is_word = |unit: &str| unit.chars().take_while(char::is_ascii_alphabetic).count() > 2;
    let same_word = is_word(&given) && is_word(&wanted) && singular(&given) == singular(&wanted);
    (given == wanted || same_word).then_some(from / to)
}

fn unprefixed(unit: &str) -> (String, f64) {
    let unit = (unit.replace(['µ', 'μ'], "u").replace('²', "2"))
        .replace(['^', ' '], "")
        .replace("ohm", "Ω");
    let head = unit.split('/').next().unwrap_or_default();
    let prefixed = PREFIXES.iter().find(|(prefix, _)| {
        let base = head.strip_prefix(prefix);
        base.is_some_and(|base| BASES.contains(&base))
    });
    let (prefix, factor) = prefixed.copied().unwrap_or(("", 1.0));
    (unit.strip_prefix(prefix).unwrap_or(&unit).into(), factor)
}

/// `count` times `scale`, with the digits that it takes to tell one count from the next.
pub(super) fn scaled(count: f64, scale: f64) -> String {
    let digits = count.abs().max(1.0).log10() as usize + 1;
    let short_scale = rounded(scale, 4) == rounded(scale, 12);
    rounded(count * scale, digits + if short_scale { 4 } else { 1 })
}

/// `real` to so many significant digits, without the noise of binary fractions.
pub(crate) fn rounded(real: f64, digits: usize) -> String {
    let decimals = digits.clamp(1, 15) - 1;
    let short: f64 = format!("{real:.decimals$e}").parse().unwrap_or(real);
    (short + 0.0).to_string()
}
