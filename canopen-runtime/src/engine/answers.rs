//! Which SYNC the last frame of a TPDO answers.

/// A PDO carries no SYNC's number, so this goes by the order of the frames.
#[derive(Clone, Copy, Default)]
pub(crate) struct Answers {
    /// The number of the last SYNC before the last frame; 0 if there was none.
    sync: u64,
    /// Whether that frame may be the late answer to an earlier SYNC.
    is_doubtful: bool,
}

impl Answers {
    pub(super) const fn note_frame(&mut self, sync: u64) {
        *self = Self {
            is_doubtful: self.sync != 0 && self.sync + 1 < sync,
            sync,
        };
    }

    pub(crate) const fn has_answered(self, sync: u64) -> bool {
        self.sync == sync && !self.is_doubtful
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
    fn after_a_missing_frame_only_a_second_one_is_sure_to_be_fresh() {
        let mut answers = Answers::default();
        let fresh = [5, 6, 8, 9, 11, 11].map(|sync| {
            answers.note_frame(sync);
            answers.has_answered(sync)
        });
        assert_eq!(fresh, [true, true, false, true, false, true]);
        assert!(!answers.has_answered(12));
    }
}
