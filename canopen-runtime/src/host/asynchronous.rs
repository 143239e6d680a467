//! Microcontrollers with an executor: an async CAN driver, a timer, and memory of a fixed size.

use core::cell::{RefCell, RefMut};
use core::future::poll_fn;
use core::pin::{Pin, pin};
use core::task::{Context, Poll, Waker};
use core::{fmt, mem};

use super::polled::FRAMES_PER_POLL;
use super::{Access, Host};
use crate::engine::Engine;
use crate::engine::storage::Fixed;
use crate::transport::foreign;
use crate::{BusError, Frame, Instant};

/// A CAN controller with an async driver, and a timer. An [`AsyncHost`] runs a network on it.
///
/// The host waits for at most one `receive`, one `send` and one `sleep_until` at a time, all in one
/// task. It may drop any of them before it is done.
#[allow(async_fn_in_trait, reason = "the host stays on one thread")]
pub trait AsyncController {
    /// The driver's frame.
    type Frame: embedded_can::Frame;

    /// Waits for the next frame from another node. Dropping the future must not lose a frame.
    ///
    /// # Errors
    /// An [outage](BusError::is_outage), such as bus-off, fails the calls that are waiting. Most
    /// other errors are only counted. Return an error once when it happens: the host calls again
    /// at once, except after [`BusError::Disconnected`].
    async fn receive(&self) -> Result<Self::Frame, BusError>;

    /// Sends `frame`, and is done once no later frame can overtake it or take its place.
    ///
    /// A SYNC must not overtake the set-points before it, nor one SDO segment another. So either
    /// wait until the frame has left, or set the mailboxes to send in the order given (FIFO).
    ///
    /// The host drops the future if the bus fails or the frame has waited for 250 ms. The frame is
    /// then out of date, so take it out of its mailbox.
    ///
    /// # Errors
    /// After any error the frame was not sent. It is not offered again, and the calls that are
    /// waiting fail. A full mailbox is no error: wait for room.
    async fn send(&self, frame: Self::Frame) -> Result<(), BusError>;

    /// The time since any fixed start. It never goes back.
    fn now(&self) -> Instant;

    /// Waits until [`now`](Self::now) has reached `deadline`, which is never [`Instant::NEVER`].
    async fn sleep_until(&self, deadline: Instant);
}

/// Runs a network on an [`AsyncController`], without `std`, threads or an allocator.
///
/// It has room for `NODES` nodes and for `PDOS` publishers, subscriptions, taps and LSS handles
/// together. It wakes only for a frame or a timer, so the processor can sleep in between.
///
/// ```
/// use canopen_runtime::Error;
/// use canopen_runtime::host::{AsyncController, AsyncHost};
///
/// async fn device_type(controller: impl AsyncController) -> Result<u32, Error> {
///     let host = AsyncHost::<_, 2, 4>::new(controller);
///     let node = host.network().node(1)?;
///     host.run(async || node.upload_as::<u32>((0x1000, 0)).await).await
/// }
/// ```
pub struct AsyncHost<C, const NODES: usize, const PDOS: usize> {
    state: RefCell<State<NODES, PDOS>>,
    controller: C,
}

struct State<const NODES: usize, const PDOS: usize> {
    engine: Engine<Fixed<NODES, PDOS>>,
    outgoing: Outgoing,
    /// The task that is in [`AsyncHost::run`].
    runner: Option<Waker>,
}

/// The one frame that is between the engine and the controller.
#[derive(Clone, Copy, PartialEq)]
enum Outgoing {
    None,
    Waiting(Frame),
    Sending { since: Instant },
}

/// The part of the state whose change concerns the runner.
struct Before {
    outgoing: Outgoing,
    alarm: Instant,
    discards: u32,
}

impl<C: AsyncController, const NODES: usize, const PDOS: usize> AsyncHost<C, NODES, PDOS> {
    /// A host on `controller`, which is set to the bus's bit rate and started.
    pub fn new(controller: C) -> Self {
        Self {
            state: RefCell::new(State {
                engine: Engine::new(),
                outgoing: Outgoing::None,
                runner: None,
            }),
            controller,
        }
    }

    /// Moves frames and runs the timers while `program` runs, and then until its last frames, such
    /// as a stop, are sent. Nothing is received or sent at other times.
    ///
    /// Other tasks on the same executor may use the network meanwhile, but only one may be in `run`.
    // A closure, since a future as an argument would take its memory twice.
    pub async fn run<R>(&self, program: impl AsyncFnOnce() -> R) -> R {
        let mut serving = pin!(self.serve());
        let result = {
            let mut program = pin!(program());
            poll_fn(|context| {
                let _ = serving.as_mut().poll(context);
                program.as_mut().poll(context)
            })
            .await
        };
        poll_fn(|context| {
            let _ = serving.as_mut().poll(context);
            let state = self.state.borrow();
            match state.engine.is_drained() && state.outgoing == Outgoing::None {
                true => Poll::Ready(()),
                false => Poll::Pending,
            }
        })
        .await;
        result
    }

    /// Never ends.
    async fn serve(&self) {
        let mut sending = pin!(None);
        let mut receiving = pin!(self.controller.receive());
        let mut sleeping = pin!(None);
        let mut armed = Instant::NEVER;
        poll_fn(|context| {
            self.state.borrow_mut().runner = Some(context.waker().clone());
            let send = |frame| self.controller.send(frame);
            // First, so that a frame which left while the task was held up is not taken as stuck.
            self.send(sending.as_mut(), send, context);
            self.receive(receiving.as_mut(), || self.controller.receive(), context);
            self.with_state(|state| state.engine.tick());
            self.send(sending.as_mut(), send, context);

            let alarm = self.state.borrow().engine.alarm();
            if mem::replace(&mut armed, alarm) != alarm {
                sleeping.set(None);
                sleeping.set((alarm != Instant::NEVER).then(|| self.controller.sleep_until(alarm)));
            }
            if let Some(sleep) = sleeping.as_mut().as_pin_mut()
                && sleep.poll(context).is_ready()
            {
                sleeping.set(None);
                armed = Instant::NEVER;
                context.waker().wake_by_ref();
            }
            Poll::Pending
        })
        .await
    }

    /// Gives the controller one frame after the other, until it has to wait.
    fn send<F: Future<Output = Result<(), BusError>>>(
        &self,
        mut sending: Pin<&mut Option<F>>,
        start: impl Fn(C::Frame) -> F,
        context: &mut Context<'_>,
    ) {
        loop {
            let outgoing = self.state.borrow().outgoing;
            let sent = match (outgoing, sending.as_mut().as_pin_mut()) {
                (Outgoing::None, _) => return sending.set(None),
                (Outgoing::Waiting(frame), _) => {
                    sending.set(None);
                    sending.set(foreign::export(&frame).map(&start));
                    let since = self.controller.now();
                    self.state.borrow_mut().outgoing = Outgoing::Sending { since };
                    continue;
                }
                // The driver has no such frame, or an earlier `run` was dropped in the middle of it.
                (Outgoing::Sending { .. }, None) => Err(BusError::Refused),
                (Outgoing::Sending { since }, Some(send)) => match send.poll(context) {
                    Poll::Ready(sent) => sent,
                    Poll::Pending => {
                        let error = BusError::QueueFull;
                        match self.with_state(|state| state.engine.retry_or_fail(since, error)) {
                            Some(_) => return,
                            None => continue,
                        }
                    }
                },
            };
            sending.set(None);
            self.with_state(|state| {
                state.outgoing = Outgoing::None;
                state.engine.note_room();
                if let Err(error) = sent {
                    let error = Some(error).filter(|error| error.is_outage());
                    state.engine.statistics.unsent += 1;
                    state
                        .engine
                        .receive(Err(error.unwrap_or(BusError::Refused)));
                }
            });
        }
    }

    /// Takes the frames that have arrived, but lets the program read them before a queue overflows.
    fn receive<F: Future<Output = Result<C::Frame, BusError>>>(
        &self,
        mut receiving: Pin<&mut F>,
        start: impl Fn() -> F,
        context: &mut Context<'_>,
    ) {
        for _ in 0..FRAMES_PER_POLL {
            if self.state.borrow().engine.is_disconnected() {
                return;
            }
            let Poll::Ready(received) = receiving.as_mut().poll(context) else {
                return;
            };
            receiving.set(start());
            if let Some(received) = received.map(|frame| foreign::import(&frame)).transpose() {
                self.with_state(|state| state.engine.receive(received));
            }
        }
        context.waker().wake_by_ref();
    }

    fn with_state<R>(&self, f: impl FnOnce(&mut State<NODES, PDOS>) -> R) -> R {
        let (mut state, before) = self.enter();
        let result = f(&mut state);
        Self::leave(state, &before);
        result
    }

    // This and `leave` stand apart so that flash holds them once, not once for each closure.
    #[inline(never)]
    fn enter(&self) -> (RefMut<'_, State<NODES, PDOS>>, Before) {
        let now = self.controller.now();
        let mut state = self.state.borrow_mut();
        state.engine.set_time(now);
        let before = Before {
            outgoing: state.outgoing,
            alarm: state.engine.alarm(),
            discards: state.engine.discards,
        };
        (state, before)
    }

    /// Takes the next frame from the engine, and wakes the runner and the futures that have work.
    #[inline(never)]
    fn leave(mut state: RefMut<'_, State<NODES, PDOS>>, before: &Before) {
        let State {
            engine,
            outgoing,
            runner,
        } = &mut *state;
        engine.flush(|frame| match outgoing {
            Outgoing::None => {
                *outgoing = Outgoing::Waiting(*frame);
                Ok(())
            }
            _ => Err(BusError::QueueFull),
        });
        // Like the frames queued behind it, it must not go out at some later time.
        if engine.discards != before.discards && *outgoing != Outgoing::None {
            *outgoing = Outgoing::None;
            engine.statistics.unsent += 1;
        }
        let has_work = *outgoing != before.outgoing || engine.alarm() < before.alarm;
        let runner = runner.take_if(|_| has_work);
        let woken = mem::take(&mut engine.woken);
        drop(state);
        woken.into_iter().chain(runner).for_each(Waker::wake);
    }
}

impl<C: AsyncController, const NODES: usize, const PDOS: usize> Host
    for &AsyncHost<C, NODES, PDOS>
{
}

#[allow(clippy::needless_lifetimes, reason = "a machine's cells have it")]
impl<'a, C: AsyncController, const NODES: usize, const PDOS: usize> Access
    for &'a AsyncHost<C, NODES, PDOS>
{
    type Storage = Fixed<NODES, PDOS>;

    #[cfg(feature = "machine")]
    type Cells<T: 'static> = &'a RefCell<[T]>;

    #[cfg(feature = "machine")]
    fn visit<T: 'static, R>(cells: &Self::Cells<T>, f: impl FnOnce(&mut [T]) -> R) -> R {
        f(&mut cells.borrow_mut())
    }

    fn with<R>(&self, f: impl FnOnce(&mut Engine<Self::Storage>) -> R) -> R {
        self.with_state(|state| f(&mut state.engine))
    }

    fn awaits_answer(&self) -> bool {
        self.state.borrow().outgoing != Outgoing::None
    }
}

#[cfg(feature = "machine")]
impl<'a, C: AsyncController, const NODES: usize, const PDOS: usize> super::WithoutHeap<'a>
    for &'a AsyncHost<C, NODES, PDOS>
{
    fn share<T: 'static>(cells: &'a RefCell<[T]>) -> Self::Cells<T> {
        cells
    }
}

impl<C, const NODES: usize, const PDOS: usize> fmt::Debug for AsyncHost<C, NODES, PDOS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AsyncHost").finish_non_exhaustive()
    }
}
