//! Simulated nodes on a real bus.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use canopen_runtime::transport::{Pacing, Transport};
use canopen_runtime::{BusError, Instant};

use crate::clock::spawn;
use crate::{Error, Port, Simulator, Wire};

/// How soon a bridge notices its end on a transport whose `close` wakes nobody.
const RECEIVE_TIME: Duration = Duration::from_millis(200);

/// The pause after an error that would come again at once.
const PAUSE: Duration = Duration::from_millis(1);

/// How many pauses a frame waits for room before it is lost.
const SEND_TRIES: u32 = 100;

/// Passes frames between a simulator and a transport until it is dropped.
#[derive(Debug)]
#[must_use = "the bridge ends when it is dropped"]
pub struct Bridge {
    relay: Arc<Relay>,
    inward: Option<JoinHandle<()>>,
    outward: Option<JoinHandle<()>>,
}

#[derive(Debug)]
struct Relay {
    port: Port,
    ended: AtomicBool,
}

impl Simulator {
    /// [Starts real time](Self::start_real_time) and puts the nodes on the bus behind `transport`.
    ///
    /// # Errors
    /// If the system refuses a thread.
    pub fn bridge(&self, transport: impl Transport + 'static) -> Result<Bridge, Error> {
        let relay = Arc::new(Relay {
            port: self.port(),
            ended: AtomicBool::new(false),
        });
        self.start_real_time()?;
        let mut bridge = Bridge {
            relay: relay.clone(),
            inward: None,
            outward: None,
        };
        let transport = Arc::new(transport);
        let (near, far) = (relay.clone(), transport.clone());
        bridge.outward = Some(spawn("outward", move || near.carry_outward(&far))?);
        bridge.inward = Some(spawn("inward", move || relay.carry_inward(&transport))?);
        Ok(bridge)
    }
}

impl Relay {
    fn carry_inward(&self, transport: &impl Transport) {
        while !self.ended.load(Ordering::Relaxed) {
            match transport.receive(RECEIVE_TIME) {
                Ok(Some(frame)) => self.port.send(frame),
                Ok(None) => {}
                Err(BusError::Disconnected) => return,
                Err(error) if error.is_outage() => thread::sleep(RECEIVE_TIME),
                Err(_) => thread::sleep(PAUSE),
            }
        }
    }

    fn carry_outward(&self, transport: &impl Transport) {
        loop {
            match self.port.next(Instant::NEVER) {
                Ok(Some(frame)) => {
                    for _ in 0..SEND_TRIES {
                        let sent = transport.send(&frame);
                        if !matches!(sent, Err(BusError::QueueFull | BusError::Refused)) {
                            break;
                        }
                        thread::sleep(PAUSE);
                    }
                    if let Pacing::BitRate(rate) = transport.pacing() {
                        thread::sleep(Wire::new(rate).time_of(&frame));
                    }
                }
                Err(BusError::Disconnected) => return transport.close(),
                _ => {}
            }
        }
    }
}

impl Bridge {
    /// Blocks for as long as the transport lasts, and returns what ended it.
    pub fn wait(mut self) -> BusError {
        if let Some(inward) = self.inward.take() {
            // A panic in the transport has been printed, and leaves it as good as gone.
            let _ = inward.join();
        }
        BusError::Disconnected
    }
}

impl Drop for Bridge {
    fn drop(&mut self) {
        self.relay.ended.store(true, Ordering::Relaxed);
        self.relay.port.close();
        for thread in [self.outward.take(), self.inward.take()]
            .into_iter()
            .flatten()
        {
            let _ = thread.join();
        }
    }
}
