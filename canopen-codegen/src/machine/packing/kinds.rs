//! The kinds of finding that only packing has.

use crate::yaml::Kind;

pub const SIGNAL: Kind = Kind::Error("unmappable-signal");
pub const COB_ID: Kind = Kind::Error("invalid-cob-id");
pub const OVERLOAD: Kind = Kind::Error("bus-overload");
pub const DOUBTFUL_COB_ID: Kind = Kind::Warning("doubtful-cob-id");
pub const UNBOUNDED_LOAD: Kind = Kind::Warning("unbounded-load");
pub const NO_ERROR_VALUE: Kind = Kind::Warning("no-error-value");
pub const NO_WATCHDOG: Kind = Kind::Warning("no-watchdog");
