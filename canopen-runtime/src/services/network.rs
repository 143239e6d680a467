//! A bus as a whole: its clock, and what the master sends to all nodes.

use core::time::Duration;

use super::transfer::LONGEST_QUEUEING;
use crate::engine::{Engine, Purpose, SyncProducer, Topic};
use crate::host::{Host, StdHost, wait};
use crate::typed::TimeOfDay;
use crate::{
    BusError, CanId, Error, Frame, IdentityPolicy, Instant, NmtCommand, NodeId, Sample, Statistics,
};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(1);
/// How long an adapter may take over its last word on a frame, and how often it is looked for.
const ANSWER_TIME: Duration = Duration::from_millis(500);
const ANSWER_POLL: Duration = Duration::from_millis(1);
/// A SYNC takes about this long at 1 Mbit/s.
const SHORTEST_PERIOD: Duration = Duration::from_micros(50);

/// A CANopen bus, seen from its master. Clones share the bus, which stays open for as long as any
/// handle to it or to one of its nodes lives.
#[derive(Clone, Debug)]
pub struct Network<H = StdHost> {
    pub(crate) host: H,
    pub(super) timeout: Duration,
    pub(super) policy: IdentityPolicy,
}

#[cfg(feature = "std")]
impl Network {
    /// Opens a bus by one of the names that [`transport::open`](crate::transport::open) takes.
    /// Opening blocks the thread, for a TCP connection until it is made.
    pub fn open(bus: &str) -> Result<Self, Error> {
        #[cfg(feature = "machine")]
        let transport = crate::transport::Reopening::open(bus)?;
        #[cfg(not(feature = "machine"))]
        let transport = crate::transport::open(bus)?;
        Ok(Self::on(StdHost::threaded(transport)?))
    }

    /// A network on `transport`, in real time. It runs two threads of its own.
    pub fn new(transport: impl crate::transport::Transport + 'static) -> Result<Self, Error> {
        Ok(Self::on(StdHost::threaded(std::boxed::Box::new(
            transport,
        ))?))
    }

    /// A network in the virtual time of `bus`. Time passes only while a call waits.
    pub fn stepped(bus: impl crate::transport::SteppedBus + 'static) -> Self {
        Self::on(StdHost::stepped(std::boxed::Box::new(bus)))
    }
}

#[cfg(feature = "embedded-can")]
impl<C: embedded_can::nb::Can, K: Fn() -> Instant, const NODES: usize, const PDOS: usize>
    crate::host::PolledHost<C, K, NODES, PDOS>
{
    /// A handle to the network.
    pub fn network(&self) -> Network<&Self> {
        Network::on(self)
    }
}

#[cfg(feature = "embedded-can")]
impl<C: crate::host::AsyncController, const NODES: usize, const PDOS: usize>
    crate::host::AsyncHost<C, NODES, PDOS>
{
    /// A handle to the network.
    pub fn network(&self) -> Network<&Self> {
        Network::on(self)
    }
}

impl<H: Host> Network<H> {
    #[cfg_attr(not(any(feature = "std", feature = "embedded-can")), allow(dead_code))]
    pub(crate) fn on(host: H) -> Self {
        Self {
            host,
            timeout: DEFAULT_TIMEOUT,
            policy: IdentityPolicy::default(),
        }
    }

    /// A handle whose nodes and LSS wait this long for each reply, instead of one second.
    #[must_use]
    pub fn with_timeout(&self, timeout: Duration) -> Self {
        Self {
            timeout,
            ..self.clone()
        }
    }

    /// A handle that connects under `policy`.
    #[must_use]
    pub fn with_identity_policy(&self, policy: IdentityPolicy) -> Self {
        Self {
            policy,
            ..self.clone()
        }
    }

    /// The time on the network's clock.
    pub fn now(&self) -> Instant {
        self.host.with(|engine| engine.now)
    }

    /// Lets `duration` pass on the network's clock.
    pub async fn sleep(&self, duration: Duration) {
        self.sleep_until(self.now() + duration).await;
    }

    /// Waits until the network's clock reads `deadline`.
    pub async fn sleep_until(&self, deadline: Instant) {
        wait(&self.host, Topic::Time, deadline, |_| None::<()>).await;
    }

    /// Counts of frames and faults since the network was opened.
    pub fn statistics(&self) -> Statistics {
        self.host.with(|engine| engine.statistics)
    }

    /// Queues any frame. It never waits, so it may be called in a `Drop`: what is queued still
    /// goes out when the last handle is dropped right after.
    pub fn send(&self, frame: Frame) -> Result<(), Error> {
        submit(&self.host, &mut |engine| Ok(engine.queue(frame)?))
    }

    /// Sends any frame, and waits until the adapter has accepted it and the bus has had the time to
    /// carry it. An adapter that answers nothing is taken to accept.
    pub async fn send_and_wait(&self, frame: Frame) -> Result<(), Error> {
        let failures = self.host.with(|engine| engine.failures);
        self.dispatch(frame).await?;
        let deadline = self.now() + ANSWER_TIME;
        while self.host.awaits_answer() && self.now() < deadline {
            self.sleep(ANSWER_POLL).await;
        }
        Ok(self.host.with(|engine| engine.check_bus(failures))?)
    }

    /// Sends `frame`, and waits until it should be on the bus.
    pub(super) async fn dispatch(&self, frame: Frame) -> Result<(), Error> {
        let (now, failures) = self.host.with(|engine| (engine.now, engine.failures));
        self.send(frame)?;
        let sent = wait(&self.host, Topic::Sent, now + LONGEST_QUEUEING, |engine| {
            let is_over = engine.check_bus(failures);
            (is_over.is_err() || !engine.is_under_way(frame.id())).then_some(is_over)
        });
        Ok(sent.await.unwrap_or(Err(BusError::QueueFull))?)
    }

    /// Gives an NMT command to every node.
    pub fn nmt(&self, command: NmtCommand) -> Result<(), Error> {
        self.send(command.frame(None))
    }

    /// Sends the TIME message.
    pub fn send_time(&self, time: TimeOfDay) -> Result<(), Error> {
        let [bytes @ .., _, _] = time.to_raw().to_le_bytes();
        let frame = Frame::from_array(CanId::masked(0x100), bytes);
        submit(&self.host, &mut |engine| {
            Ok(engine.broadcast(Purpose::Time, frame)?)
        })
    }

    /// Sends the master's heartbeat as node `id`, now and then every `period`.
    pub fn start_heartbeat(&self, id: impl Into<u8>, period: Duration) -> Result<(), Error> {
        let producer = (NodeId::new(id.into())?, checked_period(period)?);
        self.host
            .with(|engine| engine.set_heartbeat(Some(producer)));
        Ok(())
    }

    /// Stops the master's heartbeat. Nodes that consume it will react.
    pub fn stop_heartbeat(&self) {
        self.host.with(|engine| engine.set_heartbeat(None));
    }

    /// The node id and period of the master's heartbeat, if it runs.
    pub fn heartbeat(&self) -> Option<(NodeId, Duration)> {
        self.host.with(|engine| {
            engine
                .producers
                .heartbeat
                .map(|(id, cycle)| (id, cycle.period))
        })
    }

    /// Sends one SYNC.
    pub fn send_sync(&self) -> Result<(), Error> {
        submit(&self.host, &mut |engine| {
            let frame = engine.producers.sync_frame();
            Ok(engine.broadcast(Purpose::Sync, frame)?)
        })
    }

    /// Sends a SYNC at every whole `period` from now. One that is late does not delay the next.
    pub fn start_sync(&self, period: Duration) -> Result<(), Error> {
        self.produce_sync(period, None)
    }

    /// As [`start_sync`](Self::start_sync), with a counter that runs from 1 to `overflow`, which is
    /// 2 to 240 and must be what the nodes have in 1019h.
    pub fn start_counted_sync(&self, period: Duration, overflow: u8) -> Result<(), Error> {
        if !(2..=240).contains(&overflow) {
            return Err(Error::InvalidArgument(
                "the SYNC counter's overflow must be 2 to 240",
            ));
        }
        self.produce_sync(period, Some(overflow))
    }

    fn produce_sync(&self, period: Duration, overflow: Option<u8>) -> Result<(), Error> {
        let producer = SyncProducer {
            period: checked_period(period)?,
            overflow,
        };
        crate::linked::use_sync();
        self.host.with(|engine| engine.set_sync(Some(producer)));
        Ok(())
    }

    /// Stops sending SYNC.
    pub fn stop_sync(&self) {
        self.host.with(|engine| engine.set_sync(None));
    }

    /// The period of the SYNC producer, if it runs.
    pub fn sync_period(&self) -> Option<Duration> {
        self.host
            .with(|engine| engine.producers.sync.map(|cycle| cycle.period))
    }

    /// Waits for the next SYNC on the bus, whoever sends it. The sample's sequence counts them.
    pub async fn next_sync(&self, timeout: Duration) -> Result<Sample<()>, Error> {
        let (now, failures, before) = self
            .host
            .with(|engine| (engine.now, engine.failures, engine.producers.last_sync));
        let synced = wait(&self.host, Topic::Sync, now + timeout, |engine| {
            let sync = engine
                .producers
                .last_sync
                .filter(|&sync| Some(sync) != before);
            engine
                .check_bus(failures)
                .map(|()| sync.map(|sync| sync.seen_at(engine.now)))
                .transpose()
        });
        Ok(synced.await.ok_or(Error::NoSync { timeout })??)
    }
}

/// Queues frames.
type Submission<'a, S> = &'a mut dyn FnMut(&mut Engine<S>) -> Result<(), Error>;

/// Runs `queue`, and fails as well if the bus did when it was offered the frames.
pub(super) fn submit<H: Host>(host: &H, queue: Submission<'_, H::Storage>) -> Result<(), Error> {
    let failures = host.with(|engine| queue(engine).map(|()| engine.failures))?;
    Ok(host.with(|engine| engine.check_bus(failures))?)
}

fn checked_period(period: Duration) -> Result<Duration, Error> {
    if period < SHORTEST_PERIOD {
        return Err(Error::InvalidArgument(
            "a period must be at least 50 µs, the length of a frame",
        ));
    }
    Ok(period)
}
