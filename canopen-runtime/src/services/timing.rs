//! Measuring the speed of a bus whose bit rate is not known, before a long download.
//!
//! The round trip of one request is mostly the adapter's delay, so the pace that it proves is several
//! times too slow. A run of frames before the request spreads that delay over all of them.

use super::connect::DEVICE_TYPE;
use super::transfer::Lease;
use crate::Error;
use crate::engine::{Lane, Pace};
use crate::host::Host;
use crate::protocol::lss::Request;

/// A shorter download gains less time than the runs take.
const LEAST_BYTES: usize = 512;
/// The frames before the request. Each run goes at the pace that the one before has proved.
const RUNS: [usize; 3] = [7, 15, 31];

impl<H: Host> Lease<'_, H> {
    pub(super) async fn time_the_bus(&mut self, bytes: usize) -> Result<(), Error> {
        // The runs fill the adapter further than a SYNC can wait.
        let may = self.engine(|engine| engine.pacer().is_untimed() && !engine.is_synced());
        if bytes < LEAST_BYTES || !may {
            return Ok(());
        }
        self.take().await?;
        self.terms.lane = Lane::Timing;
        let filler = Request::IdentifyVendor.frame();
        let timing = async {
            self.probe(DEVICE_TYPE).await?;
            if !self.engine(|engine| engine.pacer().wants_timing()) {
                return Ok(());
            }
            for frames in RUNS {
                self.engine(|engine| {
                    (0..frames).try_for_each(|_| engine.queue_in(Lane::Timing, filler, None))
                })?;
                self.probe(DEVICE_TYPE).await?;
            }
            Ok(())
        };
        let outcome = timing.await;
        self.release();
        match outcome {
            // The download tells whether the node is there.
            Err(Error::NoReply { .. }) => Ok(()),
            outcome => outcome,
        }
    }
}
