//! Which changes of its data send a TPDO.

use canopen_codegen::model::LayoutField;

use super::Node;
use crate::io::Step;

impl Node {
    /// Whether the step of a PDO's data is an event. `is_timed` tells that it has an event timer.
    pub(super) fn is_event(
        &self,
        mut fields: impl Iterator<Item = LayoutField>,
        step: Step,
        is_timed: bool,
    ) -> bool {
        let mut at = 0;
        fields.any(|LayoutField { address, bits }| {
            let [sent, seen, new] =
                [step.sent, step.seen, step.new].map(|data| data >> at & u64::MAX >> (64 - bits));
            at += bits;
            let by_profile = || match (&self.io, &self.encoder) {
                (_, Some(encoder)) if encoder.follows_shaft(address) => Some(!is_timed),
                (Some(io), _) => io.is_event(&self.dictionary, address, Step { sent, seen, new }),
                _ => None,
            };
            seen != new && (self.dictionary.is_pinned(address) || by_profile().unwrap_or(true))
        })
    }
}
