//! Who is on a bus.

use std::time::Duration;

use canopen_codegen::model::{Address, Description};
use canopen_runtime::{
    Discovered, Error as NodeError, Identity, Network, NmtState, NodeId, asynch,
};

use crate::recognise::{self, DEVICE_NAME, Recognition};
use crate::{Error, nmt::Source};

/// A node that a [`scan`] found. Its texts are as the node sent them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScannedNode<'a> {
    /// Its id.
    pub id: NodeId,
    /// 1000h.
    pub device_type: Option<u32>,
    /// 1018h.
    pub identity: Identity,
    /// 1008h.
    pub name: Option<String>,
    /// 100Ah.
    pub firmware: Option<String>,
    /// Its NMT state, if it has a harmless way to tell. Of a stopped node nothing else is known.
    pub state: Option<NmtState>,
    /// The descriptions that fit it.
    pub recognition: Recognition<'a>,
}

/// Asks all 127 ids at once, and waits `timeout` for them to answer. This only reads.
///
/// # Errors
/// If the bus fails. A node that misbehaves is listed with what it did tell.
pub fn scan<'a>(
    network: &Network,
    timeout: Duration,
    candidates: &'a [Description],
) -> Result<Vec<ScannedNode<'a>>, Error> {
    let answered = network.scan(timeout)?;
    let network = network.with_timeout(timeout);
    let questions = NodeId::all().map(|id| {
        let answer = answered.iter().find(|node| node.id == id);
        question(network.as_async(), id, answer, candidates)
    });
    let found = network.block_on(asynch::join_all(questions));
    let found: Result<_, NodeError> = found.into_iter().filter_map(Result::transpose).collect();
    Ok(found?)
}

async fn question<'a>(
    network: &asynch::Network,
    id: NodeId,
    answer: Option<&Discovered>,
    candidates: &'a [Description],
) -> Result<Option<ScannedNode<'a>>, NodeError> {
    let node = network.node(id)?;
    let patience = node.timeout() / 2;
    let mut found = ScannedNode {
        id,
        device_type: answer.and_then(|answer| answer.device_type),
        identity: answer.map(|answer| answer.identity).unwrap_or_default(),
        name: None,
        firmware: None,
        state: node.state().map(|sample| sample.value),
        recognition: Recognition::Likely(Vec::new()),
    };
    if answer.is_none() {
        // A stopped node answers nothing but guarding.
        if found.state.is_none() {
            found.state = Source::Guarding.state(&node, patience).await?;
        }
        return Ok(found.state.is_some().then_some(found));
    }
    let details = async {
        found.name = recognise::text(&node, DEVICE_NAME).await?;
        found.firmware = recognise::text(&node, Address::new(0x100A, 0)).await?;
        let name = found.name.as_deref();
        found.recognition = recognise::among(&node, &found.identity, name, candidates).await?;
        if matches!(found.state, None | Some(NmtState::BootUp)) {
            found.state = Source::of(&node).await?.state(&node, patience).await?;
        }
        Ok(())
    };
    match details.await {
        Err(error @ NodeError::Bus(_)) => Err(error),
        _ => Ok(Some(found)),
    }
}
