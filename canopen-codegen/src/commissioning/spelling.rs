//! Comparing names as people type them.

/// How alike two names must be, from 0 to 1, for one to be suggested for the other.
const ALIKE: f64 = 0.65;

/// The letters and digits of `text`, in lower case.
pub fn fold(text: &str) -> String {
    let kept = text.chars().filter(|c| c.is_alphanumeric());
    kept.flat_map(char::to_lowercase).collect()
}

/// The few candidates with a [folded](fold) spelling that is near `wanted` or holds it, best first.
pub fn nearest<T, S: IntoIterator<Item = String>>(
    wanted: &str,
    candidates: impl IntoIterator<Item = T>,
    spellings: impl Fn(&T) -> S,
) -> Vec<T> {
    let likeness = |name: String| {
        if wanted.len() >= 3 && name.contains(wanted) {
            ALIKE + (1.0 - ALIKE) * wanted.len() as f64 / name.len() as f64
        } else if wanted.is_empty() || wanted.len() > 2 * name.len() {
            0.0
        } else {
            strsim::normalized_damerau_levenshtein(wanted, &name)
        }
    };
    let mut scored: Vec<_> = (candidates.into_iter())
        .map(|candidate| {
            let scores = spellings(&candidate).into_iter().map(likeness);
            (scores.fold(0.0, f64::max), candidate)
        })
        .filter(|(score, _)| *score >= ALIKE)
        .collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let best = scored.first().map_or(0.0, |(score, _)| *score);
    let close = scored.into_iter().filter(|(score, _)| *score > best - 0.1);
    close.take(5).map(|(_, candidate)| candidate).collect()
}
