//! Which SYNC the last frame of a TPDO answers.

/// A PDO carries no SYNC's number, so this goes by the order of the frames.
#[derive(Clone, Copy, Default)]
pub(crate) struct Answers {
    /// The number of the last SYNC before the last frame; 0 if there was none.
    sync: u64,
    /// How many more frames would have to come, if those that were missed are only late.
    owed: u64,
    /// Whether frames were still owed when that SYNC came. They count as lost, unless they come.
    follows_doubt: bool,
}

impl Answers {
    pub(super) const fn note_frame(&mut self, sync: u64) {
        if sync == self.sync {
            self.owed = self.owed.saturating_sub(1);
        } else if self.sync != 0 {
            (self.follows_doubt, self.owed) = (self.owed > 0, sync - self.sync - 1);
        }
        self.sync = sync;
    }

    pub(crate) const fn has_answered(self, sync: u64) -> bool {
        self.sync == sync && self.owed == 0
    }

    /// Whether it has answered, and no further frame is worth waiting for.
    pub(crate) const fn is_complete(self, sync: u64) -> bool {
        self.has_answered(sync) && !self.follows_doubt
    }

    /// How many SYNCs there have been since its last frame.
    pub(crate) fn missed(self, sync: u64) -> u32 {
        (sync - self.sync).try_into().unwrap_or(u32::MAX)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn after_missing_frames_only_one_more_than_those_is_sure_to_be_fresh() {
        let mut answers = Answers::default();
        let fresh = [5, 6, 8, 9, 12, 12, 12].map(|sync| {
            answers.note_frame(sync);
            answers.has_answered(sync)
        });
        assert_eq!(fresh, [true, true, false, true, false, false, true]);
        assert!(!answers.has_answered(13));
    }
}
