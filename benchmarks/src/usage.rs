//! What this process has used, as Linux tells it.

use std::fs;
use std::time::Duration;

use crate::figures::Outcome;

/// The time that its living threads have run.
pub fn processor_time() -> Outcome<Duration> {
    let mut total = Duration::ZERO;
    for thread in fs::read_dir("/proc/self/task")? {
        let statistics = fs::read_to_string(thread?.path().join("schedstat"))?;
        let nanos = statistics.split(' ').next().unwrap_or_default();
        total += Duration::from_nanos(nanos.parse()?);
    }
    Ok(total)
}

pub fn resident_kb() -> Outcome<u64> {
    let status = fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
    let number = line.and_then(|line| line.split_whitespace().next());
    Ok(number.ok_or("no VmRSS in /proc/self/status")?.parse()?)
}
