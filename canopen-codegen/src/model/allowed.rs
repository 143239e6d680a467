//! The values that an entry takes, where limits cannot say it.

use std::ops::RangeInclusive;

use super::{Entry, Value};

impl Entry {
    /// Whether [`allowed`](Self::allowed) lets `value` be written. Limits are not looked at.
    pub fn allows(&self, value: &Value) -> bool {
        let Some(number) = value.as_integer().filter(|_| !self.allowed.is_empty()) else {
            return true;
        };
        i64::try_from(number).is_ok_and(|n| self.allowed.iter().any(|run| run.contains(&n)))
    }

    /// [`allowed`](Self::allowed) in words, such as `0, 2 to 15`.
    #[doc(hidden)]
    pub fn allowed_text(&self) -> String {
        self.allowed_runs(" to ").join(", ")
    }

    pub(crate) fn allowed_runs(&self, between: &str) -> Vec<String> {
        let spell = |run: &RangeInclusive<i64>| match (*run.start(), *run.end()) {
            (first, last) if first == last => vec![first.to_string()],
            (first, last) if first.abs_diff(last) == 1 => vec![first.to_string(), last.to_string()],
            (first, last) => vec![format!("{first}{between}{last}")],
        };
        self.allowed.iter().flat_map(spell).collect()
    }

    /// Sets [`allowed`](Self::allowed), sorted and with neighbours joined.
    #[cfg(feature = "yaml")]
    pub(crate) fn allow(&mut self, runs: impl Iterator<Item = RangeInclusive<i64>>) {
        let mut runs: Vec<_> = runs.collect();
        runs.sort_by_key(|run| *run.start());
        runs.dedup_by(|next, kept| {
            let joins = *next.start() <= kept.end().saturating_add(1);
            if joins {
                *kept = *kept.start()..=*kept.end().max(next.end());
            }
            joins
        });
        self.allowed = runs;
    }
}
