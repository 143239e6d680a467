//! Microcontrollers: an `embedded-can` controller, a clock, and memory of a fixed size.

use core::cell::{RefCell, RefMut};
use core::pin::pin;
use core::task::{Context, Poll, Waker};
use core::{fmt, mem};

use embedded_can::ErrorKind;
use embedded_can::nb::Can;

use super::{Access, Host};
use crate::engine::Engine;
use crate::engine::storage::Fixed;
use crate::transport::foreign;
use crate::{BusError, Frame, Instant};

/// The most frames taken in one [`PolledHost::poll`]: as many as one subscription holds.
pub(super) const FRAMES_PER_POLL: usize = 8;

/// Runs a network without `std`, threads or an allocator.
///
/// It has room for `NODES` nodes and for `PDOS` publishers, subscriptions, taps and LSS handles
/// together. `clock` gives the time since any fixed start.
///
/// Set the controller to send in the order given (FIFO), not by identifier, if it has several
/// mailboxes: a SYNC must not overtake the set-points before it, nor one segment another.
///
/// ```
/// use canopen_runtime::host::PolledHost;
/// use canopen_runtime::{Error, Instant};
///
/// fn device_type(can: impl embedded_can::nb::Can, clock: fn() -> Instant) -> Result<u32, Error> {
///     let host = PolledHost::<_, _, 2, 4>::new(can, clock);
///     let node = host.network().node(1)?;
///     host.block_on(node.upload_as::<u32>((0x1000, 0)))
/// }
/// ```
pub struct PolledHost<C: Can, K, const NODES: usize, const PDOS: usize> {
    state: RefCell<State<C, NODES, PDOS>>,
    clock: K,
}

struct State<C: Can, const NODES: usize, const PDOS: usize> {
    engine: Engine<Fixed<NODES, PDOS>>,
    controller: Controller<C>,
}

struct Controller<C: Can> {
    can: C,
    /// A frame that the controller pushed out of a mailbox for a more urgent one.
    displaced: Option<C::Frame>,
    /// Since when there has been one that finds no room.
    displaced_since: Option<Instant>,
}

fn fault<E: embedded_can::Error>(error: nb::Error<E>) -> Option<BusError> {
    match error {
        nb::Error::WouldBlock => None,
        nb::Error::Other(error) if error.kind() == ErrorKind::Overrun => Some(BusError::Overrun),
        nb::Error::Other(_) => Some(BusError::ErrorFrame),
    }
}

impl<C: Can> Controller<C> {
    fn transmit(&mut self, frame: &C::Frame) -> Result<Option<C::Frame>, BusError> {
        self.can
            .transmit(frame)
            .map_err(|error| fault(error).unwrap_or(BusError::QueueFull))
    }

    fn resend_displaced(&mut self) -> Result<(), BusError> {
        if let Some(frame) = self.displaced.take() {
            match self.transmit(&frame) {
                Ok(displaced) => self.displaced = displaced,
                Err(error) => {
                    self.displaced = Some(frame);
                    return Err(error);
                }
            }
        }
        if self.displaced.is_some() {
            Err(BusError::QueueFull)
        } else {
            Ok(())
        }
    }

    fn send(&mut self, frame: &Frame) -> Result<(), BusError> {
        self.resend_displaced()?;
        self.displaced = self.transmit(&foreign::export(frame).ok_or(BusError::Refused)?)?;
        Ok(())
    }
}

impl<C: Can, K: Fn() -> Instant, const NODES: usize, const PDOS: usize>
    PolledHost<C, K, NODES, PDOS>
{
    /// A host on the controller `can`, which is set to the bus's bit rate and started.
    pub fn new(can: C, clock: K) -> Self {
        let controller = Controller {
            can,
            displaced: None,
            displaced_since: None,
        };
        Self {
            state: RefCell::new(State {
                engine: Engine::new(),
                controller,
            }),
            clock,
        }
    }

    /// Receives, runs the timers, sends and wakes futures. Call it when a frame has arrived, and
    /// no later than the time that it returns.
    #[inline(never)]
    pub fn poll(&self) -> Instant {
        let more = self.with_state(|State { engine, controller }| {
            let mut taken = 0;
            while taken < FRAMES_PER_POLL {
                let received = match controller.can.receive() {
                    Ok(frame) => foreign::import(&frame).map(Ok),
                    Err(nb::Error::WouldBlock) => break,
                    Err(error) => fault(error).map(Err),
                };
                received
                    .into_iter()
                    .for_each(|received| engine.receive(received));
                taken += 1;
            }
            engine.tick();
            taken == FRAMES_PER_POLL
        });
        self.with_state(|State { engine, .. }| if more { engine.now } else { engine.alarm() })
    }

    /// Runs `future` to its end without an executor, calling [`poll`](Self::poll) all the while.
    // A call would put a second copy of the future on the stack.
    #[inline(always)]
    pub fn block_on<F: Future>(&self, future: F) -> F::Output {
        let mut future = pin!(future);
        loop {
            self.poll();
            if let Poll::Ready(output) = future
                .as_mut()
                .poll(&mut Context::from_waker(Waker::noop()))
            {
                return output;
            }
        }
    }

    /// Whether all that was queued has reached the controller. Poll until then before you stop.
    pub fn is_drained(&self) -> bool {
        self.with_state(|state| state.engine.is_drained() && state.controller.displaced.is_none())
    }

    fn with_state<R>(&self, f: impl FnOnce(&mut State<C, NODES, PDOS>) -> R) -> R {
        let mut state = self.enter();
        let discards = state.engine.discards;
        let result = f(&mut state);
        Self::leave(state, discards);
        result
    }

    // This and `leave` stand apart so that flash holds them once, not once for each closure.
    #[inline(never)]
    fn enter(&self) -> RefMut<'_, State<C, NODES, PDOS>> {
        let now = (self.clock)();
        let mut state = self.state.borrow_mut();
        state.engine.set_time(now);
        state
    }

    /// Sends what is queued and wakes futures. `discards` is the engine's count at `enter`.
    #[inline(never)]
    fn leave(mut state: RefMut<'_, State<C, NODES, PDOS>>, discards: u32) {
        let State { engine, controller } = &mut *state;
        engine.flush(|frame| controller.send(frame));
        let since = controller.displaced_since.take().unwrap_or(engine.now);
        if engine.discards == discards
            && let Err(error) = controller.resend_displaced()
        {
            controller.displaced_since = engine.retry_or_fail(since, error).and(Some(since));
        }
        // Like the frames queued behind it, it must not go out at some later time.
        if engine.discards != discards && controller.displaced.take().is_some() {
            engine.statistics.unsent += 1;
        }
        let woken = mem::take(&mut engine.woken);
        drop(state);
        woken.into_iter().for_each(Waker::wake);
    }
}

impl<C: Can, K: Fn() -> Instant, const NODES: usize, const PDOS: usize> Host
    for &PolledHost<C, K, NODES, PDOS>
{
}

#[allow(clippy::needless_lifetimes, reason = "a machine's cells have it")]
impl<'a, C: Can, K: Fn() -> Instant, const NODES: usize, const PDOS: usize> Access
    for &'a PolledHost<C, K, NODES, PDOS>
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
}

#[cfg(feature = "machine")]
impl<'a, C: Can, K: Fn() -> Instant, const NODES: usize, const PDOS: usize> super::WithoutHeap<'a>
    for &'a PolledHost<C, K, NODES, PDOS>
{
    fn share<T: 'static>(cells: &'a RefCell<[T]>) -> Self::Cells<T> {
        cells
    }
}

impl<C: Can, K, const NODES: usize, const PDOS: usize> fmt::Debug
    for PolledHost<C, K, NODES, PDOS>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PolledHost").finish_non_exhaustive()
    }
}
