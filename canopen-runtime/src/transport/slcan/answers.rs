//! Matching an adapter's answers to the frames that it was given, to send a refused one again.
//!
//! An answer names no frame, so they are matched by their order. Some adapters answer every frame,
//! some only commands, and some nothing. While the order is in doubt, a refusal cannot be traced to
//! its frame, and is reported as a loss.

use core::time::Duration;
use std::collections::VecDeque;
use std::vec::Vec;

use crate::{Frame, Instant};

/// A frame that has no answer by then will get none.
const ANSWER_TIME: Duration = Duration::from_millis(250);
/// After this long with no frame written, no answer is left under way.
const QUIET_TIME: Duration = Duration::from_secs(1);
/// How long refused frames are tried, and the pause between two tries.
const RETRY_TIME: Duration = Duration::from_millis(200);
const RETRY_PAUSE: Duration = Duration::from_micros(500);
/// For this long after a refusal each frame waits for the answer to the last, so that none can
/// pass a refused one.
const CAUTION_TIME: Duration = Duration::from_secs(5);
/// An adapter that mostly answers within this is waited for whenever the order of two frames matters. Behind
/// a serial converter that collects bytes for 16 ms, that would make a cycle too slow.
const QUICK_ANSWER: Duration = Duration::from_millis(4);
const MOST_OPEN: usize = 256;

/// A frame did not go out, and will not.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Lost;

#[derive(Default)]
pub(super) struct Answers {
    /// The frames that have no answer yet, and when each was written.
    open: VecDeque<(Frame, Instant)>,
    /// Those to send again, in order.
    refused: Vec<Frame>,
    /// Whether the first of `refused` is the one that is open.
    is_retrying: bool,
    /// When the refusals began and when the last came.
    refusals: Option<(Instant, Instant)>,
    cautious_until: Instant,
    has_accepted: bool,
    /// A bit for each of the last eight answers, set if it was slow.
    slow_answers: u8,
    /// Whether an answer was missed, so that the next may be to an earlier frame.
    is_unsure: bool,
    written: Instant,
}

/// What a frame does, as far as its order matters.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Nmt,
    Sync,
    Pdo,
    /// An SDO write of a number.
    Write,
    Abort,
    /// Any other SDO request.
    Transfer,
    Other,
}

/// The kind of `frame`, and the node that it is for by the predefined identifiers; 0 for all.
fn classify(frame: &Frame) -> (Kind, u8) {
    let kind = match (frame.id().as_standard(), frame.data()) {
        (Some(0x000), &[_, node, ..]) => return (Kind::Nmt, node),
        (Some(0x080), _) => Kind::Sync,
        (Some(0x181..=0x57F), [_, ..]) => Kind::Pdo,
        (Some(0x601..=0x67F), [0x80, ..]) => Kind::Abort,
        (Some(0x601..=0x67F), [command, ..]) if command & 0xF2 == 0x22 => Kind::Write,
        (Some(0x601..=0x67F), _) => Kind::Transfer,
        _ => Kind::Other,
    };
    (kind, frame.id().raw() as u8 & 0x7F)
}

/// Whether `refused` must not follow `later`. An old controlword after a stop would undo it, and a
/// set-point after its SYNC would act a cycle late.
fn must_precede(refused: &Frame, later: &Frame) -> bool {
    let ((first, node), (second, other)) = (classify(refused), classify(later));
    let is_same_node = node == other || node == 0 || other == 0;
    match (first, second) {
        _ if refused == later => false,
        (Kind::Nmt, Kind::Nmt) => is_same_node,
        _ if refused.id() == later.id() => true,
        (Kind::Pdo, Kind::Sync | Kind::Write | Kind::Nmt) => is_same_node,
        (Kind::Write, Kind::Pdo | Kind::Nmt) => is_same_node,
        _ => false,
    }
}

impl Answers {
    /// For an adapter that has answered its commands, or has not.
    pub(super) fn new(has_answered: bool) -> Self {
        Self {
            is_unsure: !has_answered,
            ..Self::default()
        }
    }

    fn is_traceable(&self) -> bool {
        self.has_accepted && !self.is_unsure
    }

    fn expire(&mut self, now: Instant) {
        let is_overdue = |&(_, written): &(Frame, Instant)| now - written >= ANSWER_TIME;
        if self.open.front().is_some_and(is_overdue) || self.open.len() >= MOST_OPEN {
            self.lose_track();
        }
        if self.has_accepted && now - self.written >= QUIET_TIME {
            self.is_unsure = false;
        }
    }

    /// An answer may have been missed.
    pub(super) fn lose_track(&mut self) {
        self.is_unsure = true;
        self.open.clear();
        // It may have gone out, so it must not be sent again.
        if core::mem::take(&mut self.is_retrying) {
            self.refused.remove(0);
        }
    }

    /// Whether `frame` may be written as a new one.
    pub(super) fn has_room(&mut self, frame: &Frame, now: Instant) -> bool {
        self.expire(now);
        let is_quick = self.slow_answers.count_ones() <= 4;
        let holds_up = |(open, _): &(Frame, Instant)| {
            // Without its abort, a server would take a stop for a segment of its block.
            let is_worth_waiting = is_quick || classify(open).0 == Kind::Abort;
            now < self.cautious_until
                || self.has_accepted && is_worth_waiting && must_precede(open, frame)
        };
        self.refused.is_empty() && !self.open.iter().any(holds_up)
    }

    pub(super) fn is_refusing(&self) -> bool {
        !self.refused.is_empty()
    }

    /// Whether some frame may yet be refused, or sent again.
    pub(super) fn is_open(&mut self, now: Instant) -> bool {
        self.expire(now);
        let is_untracked = self.has_accepted && self.is_unsure && now - self.written < ANSWER_TIME;
        !self.open.is_empty() || self.is_refusing() || is_untracked
    }

    pub(super) fn note_written(&mut self, frame: Frame, now: Instant) {
        self.written = now;
        self.is_retrying = self.is_refusing();
        if !self.is_unsure {
            self.open.push_back((frame, now));
        }
    }

    /// An SDO reply shows that its request is out, and so that the adapter does not answer frames.
    pub(super) fn note_received(&mut self, frame: &Frame) {
        let is_answered = |(sent, _): &(Frame, Instant)| {
            sent.id().raw() & !0x7F == 0x600 && sent.id().raw() == frame.id().raw() + 0x80
        };
        if !self.has_accepted && self.open.iter().any(is_answered) {
            self.lose_track();
        }
    }

    pub(super) fn accepted(&mut self, now: Instant) -> Result<(), Lost> {
        self.has_accepted = true;
        let Some((frame, written)) = self.open.pop_front() else {
            return Ok(());
        };
        self.slow_answers = self.slow_answers << 1 | u8::from(now - written >= QUICK_ANSWER);
        if core::mem::take(&mut self.is_retrying) {
            self.refused.remove(0);
            self.refusals = None;
            return Ok(());
        }
        // SDO notices a missing segment by itself. The other frames still go: they may be stops.
        let mut is_lost = false;
        self.refused.retain(|refused| {
            let is_passed = must_precede(refused, &frame);
            is_lost |= is_passed && classify(refused).0 != Kind::Transfer;
            !is_passed
        });
        if is_lost { Err(Lost) } else { Ok(()) }
    }

    pub(super) fn refused(&mut self, now: Instant) -> Result<(), Lost> {
        self.cautious_until = now + CAUTION_TIME;
        let frame = self.open.pop_front().filter(|_| self.is_traceable());
        let (frame, _) = frame.ok_or_else(|| self.give_up())?;
        let since = self.refusals.filter(|_| self.is_refusing());
        self.refusals = Some((since.map_or(now, |(since, _)| since), now));
        if !core::mem::take(&mut self.is_retrying) {
            self.refused.push(frame);
        }
        Ok(())
    }

    /// The calls are failed, so what they had to send must not go out later.
    fn give_up(&mut self) -> Lost {
        self.refused.clear();
        self.is_retrying = false;
        Lost
    }

    /// The refused frame to write again now.
    pub(super) fn retry(&mut self, now: Instant) -> Result<Option<Frame>, Lost> {
        self.expire(now);
        let Some(&frame) = self.refused.first().filter(|_| self.open.is_empty()) else {
            return Ok(None);
        };
        match self.refusals {
            _ if self.is_unsure => Err(self.give_up()),
            Some((since, last)) if last - since >= RETRY_TIME => Err(self.give_up()),
            Some((_, last)) if now - last < RETRY_PAUSE => Ok(None),
            _ => Ok(Some(frame)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(millis: u64) -> Instant {
        Instant::from_start(Duration::from_millis(millis))
    }

    fn frame(text: &str) -> Frame {
        text.parse().unwrap()
    }

    /// An adapter that has been slow to accept frames, and is then given these.
    fn given(frames: &[&str]) -> Answers {
        let mut answers = Answers::new(true);
        for _ in 0..8 {
            answers.note_written(frame("080#"), at(0));
            answers.accepted(at(16)).unwrap();
        }
        for text in frames {
            assert!(answers.has_room(&frame(text), at(0)));
            answers.note_written(frame(text), at(0));
        }
        answers
    }

    #[test]
    fn refused_frames_go_again_one_at_a_time_and_before_new_ones() {
        let mut answers = given(&["201#01", "202#02", "203#03", "204#04"]);
        answers.accepted(at(16)).unwrap();
        answers.refused(at(0)).unwrap();
        answers.refused(at(0)).unwrap();
        assert_eq!(answers.retry(at(1)), Ok(None));
        answers.accepted(at(16)).unwrap();
        for (text, is_accepted, now) in [
            ("202#02", false, 1),
            ("202#02", true, 2),
            ("203#03", true, 2),
        ] {
            assert!(!answers.has_room(&frame("080#"), at(now)));
            assert_eq!(answers.retry(at(now)), Ok(Some(frame(text))));
            answers.note_written(frame(text), at(now));
            assert_eq!(answers.retry(at(now)), Ok(None));
            match is_accepted {
                true => answers.accepted(at(16)).unwrap(),
                false => answers.refused(at(now)).unwrap(),
            }
        }
        assert!(!answers.is_open(at(2)));
        answers.note_written(frame("080#"), at(3));
        assert!(!answers.has_room(&frame("080#"), at(3)));
    }

    #[test]
    fn an_old_controlword_never_follows_a_stop() {
        for stop in ["201#0200", "601#2B40600002000000", "000#0201", "080#"] {
            let mut answers = given(&["201#0F00", stop]);
            answers.refused(at(0)).unwrap();
            assert_eq!(answers.accepted(at(16)), Err(Lost), "{stop}");
            assert_eq!(answers.retry(at(1)), Ok(None));
        }
    }

    #[test]
    fn a_quick_adapter_is_waited_for_where_the_order_matters() {
        let mut answers = given(&["080#", "080#", "080#", "080#", "201#0F00"]);
        answers.accepted(at(1)).unwrap();
        assert!(answers.has_room(&frame("201#0200"), at(1)));
        (0..3).for_each(|_| answers.accepted(at(1)).unwrap());
        for (text, may) in [
            ("201#0200", false),
            ("000#0201", false),
            ("202#0F00", true),
            ("080#", false),
        ] {
            assert_eq!(answers.has_room(&frame(text), at(1)), may, "{text}");
        }
    }

    #[test]
    fn one_nodes_stop_is_sent_again_after_anothers() {
        let first = ["201#0200", "601#2B40600002000000", "000#0201"];
        for (first, second) in
            first
                .into_iter()
                .zip(["602#2B40600002000000", "202#0200", "000#0202"])
        {
            let mut answers = given(&[first, second]);
            answers.refused(at(0)).unwrap();
            assert_eq!(answers.accepted(at(16)), Ok(()));
            assert_eq!(answers.retry(at(16)), Ok(Some(frame(first))));
        }
    }

    #[test]
    fn a_stop_waits_for_the_answer_to_its_abort() {
        let mut answers = given(&["601#8000200000000008"]);
        assert!(!answers.has_room(&frame("601#2B40600002000000"), at(1)));
    }

    #[test]
    fn a_segment_that_was_passed_is_left_to_its_block() {
        let mut answers = given(&["601#0100000000000000", "601#0200000000000000"]);
        answers.refused(at(0)).unwrap();
        assert_eq!(answers.accepted(at(16)), Ok(()));
        assert_eq!(answers.retry(at(1)), Ok(None));
    }

    #[test]
    fn a_frame_that_is_always_refused_is_lost() {
        let mut answers = given(&["000#0200"]);
        let lost = (0..1000).find(|&now| {
            answers.refused(at(now)).unwrap();
            let retry = answers.retry(at(now + 1));
            answers.note_written(frame("000#0200"), at(now + 1));
            retry.is_err()
        });
        assert_eq!(lost, Some(200));
    }

    #[test]
    fn a_refusal_that_cannot_be_traced_repeats_nothing() {
        // An adapter that says only BELL: the first frame went out.
        let mut answers = Answers::new(true);
        answers.note_written(frame("201#01"), at(0));
        answers.note_written(frame("202#02"), at(0));
        assert_eq!(answers.refused(at(0)), Err(Lost));
        assert_eq!(answers.retry(at(1)), Ok(None));

        // An answer that comes after its frame was given up on.
        let mut answers = given(&["201#01"]);
        assert!(answers.has_room(&frame("080#"), at(300)));
        answers.note_written(frame("202#02"), at(300));
        assert!(answers.is_open(at(300)));
        assert_eq!(answers.refused(at(300)), Err(Lost));
        assert!(answers.has_room(&frame("080#"), at(1300)));
        answers.note_written(frame("203#03"), at(1300));
        assert_eq!(answers.refused(at(1300)), Ok(()));
    }
}
