//! Why a planner refuses something.

/// Why a planner refuses something. It then goes on as before.
///
/// Axes count from 0, and so do segments, over all that the planner has taken.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are plain from each message")]
pub enum Error {
    /// An axis's limits or its start cannot be used.
    #[error("axis {axis} of the path: {reason}")]
    Axis { axis: usize, reason: &'static str },
    /// The tolerance is negative or not finite.
    #[error("the tolerance of a path must be finite, and 0 or more")]
    Tolerance,
    /// The override is not from 0 to 1.
    #[error("the speed override must be from 0 to 1")]
    Override,
    /// A segment makes no sense.
    #[error("segment {segment} of the path: {reason}")]
    Segment { segment: u64, reason: &'static str },
    /// A segment leaves an axis's travel.
    #[error("segment {segment} takes axis {axis} of the path to {position}, outside its travel")]
    Travel {
        segment: u64,
        axis: usize,
        position: f64,
    },
    /// The look-ahead has no room until the path has moved on.
    #[error("the path has no room for another segment: add it in a later cycle")]
    Full,
}

impl Error {
    /// The axis that it concerns, if it is one.
    pub const fn axis(&self) -> Option<usize> {
        match *self {
            Self::Axis { axis, .. } | Self::Travel { axis, .. } => Some(axis),
            _ => None,
        }
    }
}
