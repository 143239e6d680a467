//! Finding out who is there, before trusting a description.

use super::sdo::optional;
use super::{Network, Node};
use crate::apart::apart;
use crate::host::Host;
use crate::identity::misfit;
use crate::typed::ExpectedIdentity;
use crate::{Address, Device, DeviceInfo, Error, Identity, IdentityMismatch, Untyped};

pub(super) const DEVICE_TYPE: Address = Address::new(0x1000, 0);

impl<H: Host> Network<H> {
    /// The node `id` as a `D`, once it has answered and its identity has passed the
    /// [policy](Self::with_identity_policy). This only reads.
    pub async fn connect<D: Device>(&self, id: impl Into<u8>) -> Result<Node<D, H>, Error> {
        let node = self.node(id)?;
        let found = apart!(node.introduce(has_identity(D::INFO)))?;
        node.check_identity(D::INFO, found)?;
        unless_silent(node.read_identifiers().await)?;
        Ok(node.assume())
    }

    /// The node `id` as whichever of `candidates` fits it best: of those that the policy accepts,
    /// the newest revision that is not newer than the node. [`Node::downcast`] tells which it was.
    pub async fn connect_any(
        &self,
        id: impl Into<u8>,
        candidates: &[&'static DeviceInfo],
    ) -> Result<Node<Untyped, H>, Error> {
        let node = self.node(id)?;
        let needs_identity = candidates.iter().copied().any(has_identity);
        let found = node.introduce(needs_identity).await?;
        let rank = |info: &DeviceInfo| {
            (
                !self.policy.accepts(&info.identity, &found),
                misfit(&info.identity, &found),
            )
        };
        let best = candidates.iter().copied().min_by_key(|info| rank(info));
        let best = best.ok_or(Error::InvalidArgument(
            "give at least one description to connect with",
        ))?;
        node.check_identity(best, found)?;
        if candidates
            .iter()
            .any(|&other| other != best && rank(other) == rank(best))
        {
            return Err(Error::AmbiguousIdentity { node: node.id });
        }
        unless_silent(node.read_identifiers().await)?;
        Ok(node.with_info(best))
    }

    /// Asks all 127 ids at once, and lists the nodes that answer within `timeout`, by rising id.
    /// Each has that time from when its question is on the bus.
    #[cfg(feature = "std")]
    pub async fn scan(
        &self,
        timeout: core::time::Duration,
    ) -> Result<std::vec::Vec<crate::Discovered>, Error> {
        let network = self.with_timeout(timeout);
        let answers = super::join_all(crate::NodeId::all().map(|id| network.discover(id))).await;
        answers.into_iter().filter_map(Result::transpose).collect()
    }

    #[cfg(feature = "std")]
    async fn discover(&self, id: crate::NodeId) -> Result<Option<crate::Discovered>, Error> {
        let node = self.node(id)?;
        // A node that misbehaves is still there, and must not hide the others.
        let mut stranger = node.clone();
        stranger.may_be_absent = true;
        let device_type = match stranger.device_type().await {
            Err(Error::NoReply { .. } | Error::Lost { .. }) => return Ok(None),
            Err(error @ (Error::Bus(_) | Error::Busy { .. })) => return Err(error),
            answer => answer.ok().flatten(),
        };
        let identity = match node.identity().await {
            Err(error @ Error::Bus(_)) => return Err(error),
            answer => answer.unwrap_or_default(),
        };
        Ok(Some(crate::Discovered {
            id,
            device_type,
            identity,
        }))
    }
}

impl<D, H: Host> Node<D, H> {
    /// Reads 1018h.
    pub async fn identity(&self) -> Result<Identity, Error> {
        let mut parts = [None; 4];
        for (sub, part) in (1..).zip(&mut parts) {
            *part = optional(self.upload_as(Address::new(0x1018, sub)).await)?;
        }
        let [vendor_id, product_code, revision, serial_number] = parts;
        Ok(Identity {
            vendor_id,
            product_code,
            revision,
            serial_number,
        })
    }

    pub(crate) async fn device_type(&self) -> Result<Option<u32>, Error> {
        optional(self.upload_as(DEVICE_TYPE).await)
    }

    /// The node's identity if that is needed, and otherwise only proof that it answers.
    async fn introduce(&self, needs_identity: bool) -> Result<Identity, Error> {
        if needs_identity {
            return self.identity().await;
        }
        self.device_type().await.map(|_| Identity::default())
    }

    fn check_identity(&self, expected: &'static DeviceInfo, found: Identity) -> Result<(), Error> {
        let node = self.id;
        match self.network.policy.accepts(&expected.identity, &found) {
            true => Ok(()),
            false => Err(IdentityMismatch {
                node,
                found,
                expected,
            }
            .into()),
        }
    }
}

fn has_identity(info: &DeviceInfo) -> bool {
    info.identity != ExpectedIdentity::ANY
}

/// Some devices say nothing to an entry that they lack.
fn unless_silent(outcome: Result<(), Error>) -> Result<(), Error> {
    match outcome {
        Err(Error::NoReply { .. }) => Ok(()),
        outcome => outcome,
    }
}
