//! The STM32's bxCAN and Embassy's timer, as the runtime's `AsyncController`.

use core::time::Duration;

use canopen_runtime::host::AsyncController;
use canopen_runtime::{BusError, Instant};
use embassy_stm32::can::filter::Mask32;
use embassy_stm32::can::{BufferedCanReceiver, Can, CanTx, Fifo, Frame, Mailbox, RxBuf};
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use embassy_time::Timer;

/// The frames that the interrupt keeps until the host takes them. The chip itself keeps three.
pub const BACKLOG: usize = 32;

pub struct BxCan {
    transmitter: Mutex<NoopRawMutex, CanTx<'static>>,
    receiver: BufferedCanReceiver,
    /// Dropping it would reset the peripheral.
    _can: Can<'static>,
}

impl BxCan {
    pub async fn start(
        mut can: Can<'static>,
        bit_rate: u32,
        received: &'static mut RxBuf<BACKLOG>,
    ) -> Self {
        can.modify_filters()
            .enable_bank(0, Fifo::Fifo0, Mask32::accept_all());
        // The chip repeats a frame that loses arbitration, as it must. In embassy-stm32 0.6,
        // `set_automatic_retransmit(true)` would turn that off.
        can.set_bitrate(bit_rate);
        can.enable().await;
        let (transmitter, receiver) = can.split();
        Self {
            transmitter: Mutex::new(transmitter),
            receiver: receiver.buffered(received).reader(),
            _can: can,
        }
    }
}

/// Takes a frame out of its mailbox when dropped, unless it has left by then.
struct InMailbox<'a>(&'a mut CanTx<'static>, Mailbox);

impl Drop for InMailbox<'_> {
    fn drop(&mut self) {
        self.0.abort(self.1);
    }
}

impl AsyncController for BxCan {
    type Frame = Frame;

    async fn receive(&self) -> Result<Frame, BusError> {
        let received = self.receiver.receive().await;
        // A classic frame may state a length of up to 15, on which the driver's `data` panics.
        let frame = received.map(|envelope| envelope.frame).ok();
        frame
            .filter(|frame| frame.header().len() <= 8)
            .ok_or(BusError::ErrorFrame)
    }

    // The three mailboxes send by priority. With one frame in them at a time, none is overtaken or
    // pushed out, and none goes out late when a broken cable is mended.
    async fn send(&self, frame: Frame) -> Result<(), BusError> {
        let mut transmitter = self.transmitter.lock().await;
        let mailbox = transmitter.write(&frame).await.mailbox();
        let waiting = InMailbox(&mut transmitter, mailbox);
        waiting.0.flush(mailbox).await;
        Ok(())
    }

    fn now(&self) -> Instant {
        let micros = embassy_time::Instant::now().as_micros();
        Instant::from_start(Duration::from_micros(micros))
    }

    async fn sleep_until(&self, deadline: Instant) {
        let micros = deadline.since_start().as_nanos().div_ceil(1000);
        Timer::at(embassy_time::Instant::from_micros(micros as u64)).await;
    }
}
