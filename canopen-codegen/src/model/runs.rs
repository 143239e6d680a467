//! Sets of numbers, written short.

use std::collections::BTreeSet;

/// Each number, or `first`, `between` and `last` for three or more in a row.
pub(crate) fn runs<T: Copy + Into<i64>>(numbers: &BTreeSet<T>, between: &str) -> Vec<String> {
    let numbers: Vec<i64> = numbers.iter().map(|&number| number.into()).collect();
    let spell = |run: &[i64]| match run {
        [first, _, .., last] => vec![format!("{first}{between}{last}")],
        _ => run.iter().map(i64::to_string).collect(),
    };
    let in_a_row = numbers.chunk_by(|a, b| a.checked_add(1) == Some(*b));
    in_a_row.flat_map(spell).collect()
}
