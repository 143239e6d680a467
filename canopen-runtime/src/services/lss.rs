//! Giving nodes their id and bit rate by the layer setting services (CiA 305).

use core::time::Duration;

use super::Network;
use super::inbox::InboxHandle;
use crate::engine::{Filter, Pace};
use crate::host::{Host, StdHost};
use crate::protocol::lss::{Part, Request, bit_timing_index};
use crate::{Error, LssAddress, LssError, NodeId};

/// Writing flash can take a device seconds.
pub(super) const STORE_TIME: Duration = Duration::from_secs(5);

impl<H: Host> Network<H> {
    /// The LSS master, of which a network has one at a time.
    pub fn lss(&self) -> Result<Lss<H>, Error> {
        Ok(Lss {
            inbox: InboxHandle::open(&self.host, Filter::Lss)?,
            network: self.clone(),
            selected: false,
        })
    }
}

/// The LSS master. Select a node, change and store its settings, then release it. Dropping the
/// handle releases it too.
#[derive(Debug)]
pub struct Lss<H: Host = StdHost> {
    pub(crate) network: Network<H>,
    inbox: InboxHandle<H>,
    selected: bool,
}

impl<H: Host> Lss<H> {
    /// Puts the node with `address`, and no other, into the configuration state.
    pub async fn select(&mut self, address: LssAddress) -> Result<(), Error> {
        self.release()?;
        self.selected = true;
        let [leading @ .., last] =
            Part::ALL.map(|part| Request::SwitchSelective(part, address.part(part)));
        leading
            .iter()
            .try_for_each(|request| self.network.send(request.frame()))?;
        self.demand("the selection", last, self.network.timeout)
            .await
            .map(drop)
    }

    /// Puts every node into the configuration state. Give a node id this way only with one node
    /// on the bus.
    pub fn select_all(&mut self) -> Result<(), Error> {
        self.selected = true;
        self.network.send(Request::SwitchGlobal(true).frame())
    }

    /// Puts every node back into the waiting state. One that had no id boots with its new one.
    pub fn release(&mut self) -> Result<(), Error> {
        self.selected = false;
        self.network.send(Request::SwitchGlobal(false).frame())
    }

    /// Finds one node that has no node id and selects it; `None` if there is none. It asks 133
    /// questions, and waits `patience` for each that gets no answer: 20 ms suits most adapters.
    /// If an answer came too late for that, it starts again with more, up to the network's timeout.
    pub async fn fastscan(&mut self, patience: Duration) -> Result<Option<LssAddress>, Error> {
        let longest = self.network.timeout.max(patience);
        let mut patience = patience;
        let mut has_lost = false;
        loop {
            self.release()?;
            let start = self.network.now();
            if !self
                .anyone(Request::FastscanReset, longest, patience)
                .await?
            {
                return if has_lost {
                    Err(LssError::ScanLost.into())
                } else {
                    Ok(None)
                };
            }
            let delay = (self.network.now() - start).saturating_sub(patience / 2);
            patience = patience.max(delay.saturating_mul(2)).min(longest);
            self.selected = true;
            match self.narrow_in(patience, longest).await? {
                None if patience < longest => has_lost = true,
                None => return Err(LssError::ScanLost.into()),
                found => return Ok(found),
            }
            note!(
                info,
                "LSS: the fastscan lost its node with a wait of {patience:?}"
            );
            // Answers that are still under way must not count for the next round.
            self.network.sleep(patience).await;
            patience = patience.saturating_mul(4).max(longest / 64).min(longest);
        }
    }

    /// `None` if no node has the address that the answers gave, so that one was missed. Where an
    /// answer is certain, or a missed one would not show, it is given the `longest` time.
    async fn narrow_in(
        &self,
        patience: Duration,
        longest: Duration,
    ) -> Result<Option<LssAddress>, Error> {
        let mut values = [0; 4];
        for (index, (part, value)) in Part::ALL.into_iter().zip(&mut values).enumerate() {
            let question = |value, bit, next| Request::Fastscan {
                value,
                bit,
                part,
                next,
            };
            for bit in (0..32).rev() {
                // A late answer to the very last would pass for the check that follows it.
                let is_last = part == Part::Serial && bit == 0;
                let wait = if is_last { longest } else { patience };
                let is_zero = self.anyone(question(*value, bit, part), wait, patience);
                *value |= u32::from(!is_zero.await?) << bit;
            }
            let check = question(*value, 0, Part::ALL[(index + 1) % 4]);
            if !self.anyone(check, longest, patience).await? {
                return Ok(None);
            }
        }
        Ok(Some(values.into()))
    }

    /// Asks the selected node for its address.
    pub async fn address(&mut self) -> Result<LssAddress, Error> {
        let mut values = [0; 4];
        for (part, value) in Part::ALL.into_iter().zip(&mut values) {
            *value = self
                .demand("the inquiry", Request::Inquire(part), self.network.timeout)
                .await?;
        }
        Ok(values.into())
    }

    /// Asks the selected node for its active id; `None` if it has none.
    pub async fn node_id(&mut self) -> Result<Option<NodeId>, Error> {
        let answer = self
            .demand("the inquiry", Request::InquireNodeId, self.network.timeout)
            .await?;
        Ok(NodeId::new(answer as u8).ok())
    }

    /// Gives the selected node an id, which is active after a reset of its communication.
    pub async fn set_node_id(&mut self, id: impl Into<u8>) -> Result<(), Error> {
        let request = Request::ConfigureNodeId(Some(NodeId::new(id.into())?));
        self.configure("the node id", request, self.network.timeout)
            .await
    }

    /// Takes the selected node's id away.
    pub async fn clear_node_id(&mut self) -> Result<(), Error> {
        self.configure(
            "the node id",
            Request::ConfigureNodeId(None),
            self.network.timeout,
        )
        .await
    }

    /// Gives the selected node a bit rate, which is active after
    /// [`activate_bit_rate`](Self::activate_bit_rate), or a [`store`](Self::store) and a power cycle.
    pub async fn set_bit_rate(&mut self, bits_per_second: u32) -> Result<(), Error> {
        let index = bit_timing_index(bits_per_second).ok_or(LssError::BitRate(bits_per_second))?;
        self.configure(
            "the bit rate",
            Request::ConfigureBitTiming(index),
            self.network.timeout,
        )
        .await
    }

    /// Has the selected nodes fall silent, switch to their new bit rate after `delay`, and go on
    /// after another. Switch your own adapter meanwhile, and send nothing.
    pub fn activate_bit_rate(&mut self, delay: Duration) -> Result<(), Error> {
        let millis = u16::try_from(delay.as_millis())
            .map_err(|_| Error::InvalidArgument("the switch delay must be at most 65.535 s"))?;
        // A frame at the old bit rate, as dropping would send, would disturb the switch.
        self.selected = false;
        self.network
            .send(Request::ActivateBitTiming(millis).frame())
    }

    /// Has the selected node keep its id and bit rate over a power cycle.
    pub async fn store(&mut self) -> Result<(), Error> {
        self.configure(
            "the store command",
            Request::Store,
            self.network.timeout.max(STORE_TIME),
        )
        .await
    }

    async fn configure(
        &self,
        service: &'static str,
        request: Request,
        timeout: Duration,
    ) -> Result<(), Error> {
        match self.demand(service, request, timeout).await?.to_le_bytes() {
            [0, ..] => Ok(()),
            [code, vendor_code, ..] => Err(LssError::Refused {
                service,
                code,
                vendor_code,
            }
            .into()),
        }
    }

    async fn demand(
        &self,
        service: &'static str,
        request: Request,
        timeout: Duration,
    ) -> Result<u32, Error> {
        Ok(self
            .ask(request, timeout)
            .await?
            .ok_or(LssError::NoReply(service))?)
    }

    /// Several nodes may answer, and a slower one's answer must not count for the next question.
    async fn anyone(
        &self,
        request: Request,
        wait: Duration,
        patience: Duration,
    ) -> Result<bool, Error> {
        let answered = self.ask(request, wait).await?.is_some();
        if answered {
            self.network.sleep(patience / 2).await;
        }
        Ok(answered)
    }

    async fn ask(&self, request: Request, timeout: Duration) -> Result<Option<u32>, Error> {
        self.inbox.clear();
        let failures = self.network.host.with(|engine| engine.failures);
        self.network.dispatch(request.frame()).await?;
        // The reply needs its time on the bus too.
        let now = (self.network.host).with(|engine| engine.now + engine.pacer().frame_time());
        while let Some(reply) = self.inbox.next(failures, now + timeout).await? {
            if let Some(answer) = request.answer(reply.value.frame.data()) {
                note!(debug, "LSS: {request:?}: {answer:X}h");
                return Ok(Some(answer));
            }
            if reply.arrived >= now + timeout {
                break;
            }
        }
        Ok(None)
    }
}

impl<H: Host> Drop for Lss<H> {
    fn drop(&mut self) {
        if self.selected {
            // The statistics count a frame that cannot be sent.
            let _ = self.release();
        }
    }
}
