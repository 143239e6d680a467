//! Learning a node's NMT state without disturbing it, and changing it with confirmation.

use std::time::Duration;

use canopen_runtime::{
    Awaited, CanId, Error as NodeError, Frame, Network, NmtCommand, NmtState, Node, asynch,
};

use crate::{Error, transfer::optional};

/// The longest wait for a heartbeat. A node with a slower one has no known state.
const LONGEST_WAIT: Duration = Duration::from_millis(1200);
/// How long a node may take to restart.
pub(crate) const BOOT_TIME: Duration = Duration::from_secs(10);
const POLL: Duration = Duration::from_millis(5);

type AsyncNode = asynch::Node<canopen_runtime::Untyped>;

/// How a node tells its state.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Source {
    Heartbeat(Duration),
    Guarding,
    /// It has life guarding set up. One request would start that, and the silence after it would
    /// fault the drive.
    None,
}

impl Source {
    pub async fn of(node: &AsyncNode) -> Result<Self, NodeError> {
        let is_set = async |index| {
            let bytes = optional(node.upload((index, 0)).await)?;
            Ok::<_, NodeError>(bytes.is_some_and(|bytes| bytes.iter().any(|&byte| byte != 0)))
        };
        Ok(match optional(node.upload_as::<u16>((0x1017, 0)).await)? {
            Some(millis @ 1..) => Self::Heartbeat(Duration::from_millis(millis.into())),
            _ if is_set(0x100C).await? && is_set(0x100D).await? => Self::None,
            _ => Self::Guarding,
        })
    }

    /// The next state that the node reports. `patience` is for an answer to guarding.
    pub async fn state(
        self,
        node: &AsyncNode,
        patience: Duration,
    ) -> Result<Option<NmtState>, NodeError> {
        let network = node.network();
        let before = node.state().map(|sample| sample.sequence);
        let wait = match self {
            Self::Heartbeat(period) => period.min(LONGEST_WAIT).saturating_add(patience),
            Self::Guarding => {
                if let Some(request) = Frame::remote(CanId::of_node(0x700, node.id()), 1) {
                    network.send_and_wait(request).await?;
                }
                patience
            }
            Self::None => return Ok(None),
        };
        let deadline = network.now() + wait;
        loop {
            let news = node
                .state()
                .filter(|sample| Some(sample.sequence) != before);
            if news.is_some() || network.now() >= deadline {
                return Ok(news.map(|sample| sample.value));
            }
            network.sleep(POLL).await;
        }
    }
}

/// The state of a node that answers SDO, or `None` if it has no harmless way to tell.
pub(crate) fn state(node: &Node) -> Result<Option<NmtState>, NodeError> {
    node.network().block_on(async {
        let node = node.as_async();
        Source::of(node).await?.state(node, node.timeout()).await
    })
}

/// Whether `node` answers SDO, and its NMT state if it has a harmless way to tell. This only reads.
#[doc(hidden)]
pub async fn presence(node: &AsyncNode) -> Result<(bool, Option<NmtState>), NodeError> {
    let source = match optional(node.upload((0x1000, 0)).await) {
        Err(NodeError::NoReply { .. }) => None,
        Err(error) => return Err(error),
        Ok(_) => Some(match Source::of(node).await {
            // Some nodes are mute on what they lack.
            Err(NodeError::NoReply { .. }) => Source::None,
            source => source?,
        }),
    };
    let heard = node.state().map(|sample| sample.value);
    let state = match heard.filter(|&state| state != NmtState::BootUp) {
        // A stopped node answers nothing but guarding.
        None => {
            let asking = source.unwrap_or(Source::Guarding);
            asking.state(node, node.timeout() / 2).await?
        }
        heard => heard,
    };
    Ok((source.is_some(), state))
}

/// Gives `node` an NMT command, and returns the state that it then reports: `None` if it is there
/// but has no way to tell. After a reset that is [`NmtState::BootUp`].
///
/// # Errors
/// If the node gives no sign of life, or stays in another state.
pub fn command_nmt(node: &Node, command: NmtCommand) -> Result<Option<NmtState>, Error> {
    let wanted = match command {
        NmtCommand::Start => NmtState::Operational,
        NmtCommand::Stop => NmtState::Stopped,
        NmtCommand::EnterPreOperational => NmtState::PreOperational,
        NmtCommand::ResetNode => {
            node.reset(BOOT_TIME.max(node.timeout()))?;
            return Ok(Some(NmtState::BootUp));
        }
        NmtCommand::ResetCommunication => {
            node.reset_communication(BOOT_TIME.max(node.timeout()))?;
            return Ok(Some(NmtState::BootUp));
        }
    };
    node.network().block_on(async {
        let node = node.as_async();
        // A stopped node answers no SDO, so ask on whichever side of the command it is not.
        let source = if wanted == NmtState::Stopped {
            let source = Source::of(node).await;
            node.nmt(command)?;
            source
        } else {
            node.nmt(command)?;
            Ok(Source::of(node).await?)
        };
        let asking = *source.as_ref().unwrap_or(&Source::Guarding);
        let mut found = asking.state(node, node.timeout()).await?;
        if found.is_some_and(|found| found != wanted) {
            // That report may have been on its way before the command arrived.
            found = asking.state(node, node.timeout()).await?.or(found);
        }
        match found {
            Some(found) if found != wanted => Err(Error::NmtIgnored {
                node: node.id(),
                wanted,
                found,
            }),
            Some(_) => Ok(found),
            None => Ok(source.map(|_| None)?),
        }
    })
}

/// Gives every node an NMT command, and waits until the adapter has accepted the frame.
///
/// # Errors
/// If the frame cannot be sent.
pub fn broadcast_nmt(network: &Network, command: NmtCommand) -> Result<(), Error> {
    Ok(network.send_and_wait(command.frame(None))?)
}

/// Resets a node that has stored `new_id`, and waits for its boot-up message under that id.
///
/// # Errors
/// If none comes, as when switches override the stored id.
pub fn reset_as(node: &Node, new_id: u8) -> Result<(), Error> {
    let renamed = node.network().node(new_id)?;
    let timeout = BOOT_TIME.max(node.timeout());
    // The mark is set first, so that a quick boot-up is not missed.
    let (since, deadline) = (renamed.checkpoint(), node.network().now() + timeout);
    node.nmt(NmtCommand::ResetNode)?;
    match renamed.check_until(since, deadline) {
        Err(NodeError::Rebooted { .. }) => Ok(()),
        Err(error) => Err(error.into()),
        Ok(()) => {
            let (node, awaited) = (renamed.id(), Awaited::BootUp);
            Err(NodeError::Timeout {
                node,
                awaited,
                timeout,
            }
            .into())
        }
    }
}
