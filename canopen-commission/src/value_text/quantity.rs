//! Units with their prefixes, and numbers shown in them.

/// The units that take a metric prefix.
const BASES: [&str; 9] = ["Hz", "Nm", "Ω", "s", "m", "A", "V", "W", "N"];
const PREFIXES: [(&str, f64); 5] = [("", 1.0), ("k", 1e3), ("m", 1e-3), ("u", 1e-6), ("n", 1e-9)];

/// How many of `wanted` make one `given`, if they differ by no more than a metric prefix.
pub(super) fn factor(given: &str, wanted: &str) -> Option<f64> {
    let ((given, from), (wanted, to)) = (unprefixed(given), unprefixed(wanted));
    let singular = |unit: &str| unit.replace("s/", "/").trim_end_matches('s').to_lowercase();
    // Case and plural matter in symbols (mA, MA; m, ms) and not in words.
    let is_word = |unit: &str| unit.chars().take_while(char::is_ascii_alphabetic).count() > 2;
    let same_word = is_word(&given) && is_word(&wanted) && singular(&given) == singular(&wanted);
    (given == wanted || same_word).then_some(from / to)
}

/// A unit in its one spelling: `um/s2` for `µm / s²` and `um/s^2`.
pub(crate) fn plain_symbol(unit: &str) -> String {
    let unit = unit.replace(['µ', 'μ'], "u").replace('²', "2");
    unit.replace(['^', ' '], "")
}

fn unprefixed(unit: &str) -> (String, f64) {
    let unit = plain_symbol(unit).replace("ohm", "Ω");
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
