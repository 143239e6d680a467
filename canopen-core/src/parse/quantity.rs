//! A number with a unit.

/// A number as it was typed, and the unit after it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantity<'a> {
    /// The number, which is finite.
    pub amount: f64,
    /// The power of ten that the last digit stands for, at most 0: -2 for `2.50`.
    pub last_digit: f64,
    /// What follows the number; empty for a bare one.
    pub unit: &'a str,
}

impl<'a> Quantity<'a> {
    /// Splits a text such as `2.5 mm` or `1e3rpm`.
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
            last_digit: (exponent.parse::<f64>().ok()? - decimals as f64).min(0.0),
            unit: unit.trim(),
        })
    }

    /// Whether the point may be meant to set off thousands, as in `1.000` and `12.500`.
    pub fn may_be_grouped(&self) -> bool {
        self.last_digit == -3.0 && (1.0..1000.0).contains(&self.amount.abs())
    }
}
