//! What the measurements share.

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// The value that this share of `values` does not exceed.
pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    let place = (values.len().saturating_sub(1) as f64 * share).round() as usize;
    values.get(place).copied().unwrap_or(f64::NAN)
}
