//! The rest of a bus in virtual time: a script of literal frames, or a function.

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use canopen_runtime::transport::SteppedBus;
use canopen_runtime::{BusError, Frame, Instant, Network};

pub const fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

/// A frame as `cansend` writes it, with spaces allowed.
pub fn frame(text: &str) -> Frame {
    text.replace(' ', "").parse().unwrap()
}

pub type Replies = Vec<(Duration, Frame)>;
type Responder = Box<dyn FnMut(&Frame, Instant) -> Replies + Send>;

#[derive(Clone, Default)]
pub struct Peer(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    now: Instant,
    incoming: BTreeMap<Instant, VecDeque<Result<Frame, BusError>>>,
    sent: Vec<(Instant, Frame)>,
    script: VecDeque<(Frame, Replies)>,
    unexpected: Vec<Frame>,
    responder: Option<Responder>,
    refusal: Option<BusError>,
}

impl State {
    fn deliver(&mut self, delay: Duration, what: Result<Frame, BusError>) {
        self.incoming
            .entry(self.now + delay)
            .or_default()
            .push_back(what);
    }
}

impl Peer {
    /// `> FRAME` is what the master must send next. `< FRAME` comes a millisecond after that, and
    /// `<20 FRAME` twenty after.
    pub fn scripted(script: &str) -> (Self, Network) {
        let peer = Self::default();
        for line in script
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty())
        {
            let (mark, text) = line.split_once(' ').unwrap();
            let script = &mut peer.state().script;
            match mark.strip_prefix('<') {
                None => script.push_back((frame(text), Vec::new())),
                Some(delay) => script
                    .back_mut()
                    .unwrap()
                    .1
                    .push((ms(delay.parse().unwrap_or(1)), frame(text))),
            }
        }
        (peer.clone(), Network::stepped(peer))
    }

    pub fn answering(
        responder: impl FnMut(&Frame, Instant) -> Replies + Send + 'static,
    ) -> (Self, Network) {
        let (peer, network) = Self::scripted("");
        peer.state().responder = Some(Box::new(responder));
        (peer, network)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap()
    }

    pub fn emit(&self, after_ms: u64, text: &str) {
        self.state().deliver(ms(after_ms), Ok(frame(text)));
    }

    pub fn fail(&self, after_ms: u64, error: BusError) {
        self.state().deliver(ms(after_ms), Err(error));
    }

    pub fn refuse(&self, refusal: Option<BusError>) {
        self.state().refusal = refusal;
    }

    /// What the master has sent since the last call, each as `MILLISECOND FRAME`.
    pub fn timeline(&self) -> Vec<String> {
        let sent = std::mem::take(&mut self.state().sent).into_iter();
        sent.map(|(at, frame)| format!("{} {frame}", at.since_start().as_millis()))
            .collect()
    }

    /// What the master has sent since the last call, but for its expedited reads.
    pub fn writes(&self) -> Vec<Frame> {
        let sent = std::mem::take(&mut self.state().sent)
            .into_iter()
            .map(|(_, frame)| frame);
        sent.filter(|frame| frame.id().raw() & 0x780 != 0x600 || frame.data()[0] != 0x40)
            .collect()
    }

    #[track_caller]
    pub fn assert_writes(&self, expected: &[&str]) {
        assert_eq!(
            self.writes(),
            expected.iter().map(|text| frame(text)).collect::<Vec<_>>()
        );
    }

    /// The master has sent the whole script and nothing else.
    #[track_caller]
    pub fn assert_done(&self) {
        let state = self.state();
        let missing: Vec<_> = state.script.iter().map(|(frame, _)| *frame).collect();
        let unexpected = state.unexpected.clone();
        drop(state);
        assert_eq!(
            (unexpected, missing),
            (vec![], vec![]),
            "(unexpected, missing)"
        );
    }
}

impl SteppedBus for Peer {
    fn now(&self) -> Instant {
        self.state().now
    }

    fn send(&mut self, frame: &Frame) -> Result<(), BusError> {
        let state = &mut *self.state();
        state.refusal.map_or(Ok(()), Err)?;
        state.sent.push((state.now, *frame));
        let replies = match &mut state.responder {
            Some(responder) => responder(frame, state.now),
            None if state
                .script
                .front()
                .is_some_and(|(expected, _)| expected == frame) =>
            {
                state.script.pop_front().unwrap().1
            }
            None => {
                state.unexpected.push(*frame);
                Vec::new()
            }
        };
        for (delay, reply) in replies {
            state.deliver(delay, Ok(reply));
        }
        Ok(())
    }

    fn receive_until(&mut self, deadline: Instant) -> Result<Option<Frame>, BusError> {
        let state = &mut *self.state();
        let deadline = deadline.max(state.now);
        assert!(
            deadline.since_start() < Duration::from_secs(7200),
            "a call hangs"
        );
        let Some(mut due) = state
            .incoming
            .first_entry()
            .filter(|first| *first.key() <= deadline)
        else {
            state.now = deadline;
            return Ok(None);
        };
        state.now = state.now.max(*due.key());
        let next = due.get_mut().pop_front();
        if due.get().is_empty() {
            due.remove();
        }
        next.transpose()
    }
}
