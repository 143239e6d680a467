//! Who a node says it is, and whether that is the device described.

use core::fmt;

use crate::protocol::lss::Part;
use crate::typed::ExpectedIdentity;
use crate::{Device, DeviceInfo, NodeId};

/// What a node reports in 1018h. A part that it does not have is `None`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Identity {
    /// 1018h:01.
    pub vendor_id: Option<u32>,
    /// 1018h:02.
    pub product_code: Option<u32>,
    /// 1018h:03; the upper 16 bits are the major revision.
    pub revision: Option<u32>,
    /// 1018h:04.
    pub serial_number: Option<u32>,
}

impl From<ExpectedIdentity> for Identity {
    fn from(expected: ExpectedIdentity) -> Self {
        let ExpectedIdentity {
            vendor_id,
            product_code,
            revision,
            ..
        } = expected;
        Self {
            vendor_id,
            product_code,
            revision,
            serial_number: None,
        }
    }
}

impl fmt::Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [
            ("vendor", self.vendor_id),
            ("product", self.product_code),
            ("revision", self.revision),
            ("serial number", self.serial_number),
        ];
        let mut separator = "";
        for (name, value) in parts {
            if let Some(value) = value {
                write!(f, "{separator}{name} {value:08X}h")?;
                separator = ", ";
            }
        }
        if separator.is_empty() {
            f.write_str("no identity")
        } else {
            Ok(())
        }
    }
}

/// How closely a node must match a description to be connected. Only what the description states
/// is compared, and a node that does not report such a part does not match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum IdentityPolicy {
    /// Vendor, product and the whole revision.
    ExactRevision,
    /// Vendor, product and the major revision, which CiA 301 raises when behaviour changes.
    #[default]
    MajorRevision,
    /// Vendor and product, with any firmware.
    AnyRevision,
    /// Any node that answers.
    AnyDevice,
}

impl IdentityPolicy {
    /// Whether a node that reports `found` may be used as the device `expected`.
    pub fn accepts(self, expected: &ExpectedIdentity, found: &Identity) -> bool {
        let same = |expected: Option<u32>, found: Option<u32>, mask: u32| {
            expected
                .is_none_or(|expected| found.is_some_and(|found| (expected ^ found) & mask == 0))
        };
        let product = same(expected.vendor_id, found.vendor_id, u32::MAX)
            && same(expected.product_code, found.product_code, u32::MAX);
        match self {
            Self::ExactRevision => product && same(expected.revision, found.revision, u32::MAX),
            Self::MajorRevision => product && same(expected.revision, found.revision, 0xFFFF_0000),
            Self::AnyRevision => product,
            Self::AnyDevice => true,
        }
    }
}

/// How badly `expected` fits `found`; the least is the best. After the same product and major
/// revision comes the newest revision that is not newer than the node, since firmware adds more
/// than it takes away.
pub(crate) fn misfit(expected: &ExpectedIdentity, found: &Identity) -> impl Ord + use<> {
    let differs = |policy: IdentityPolicy| !policy.accepts(expected, found);
    let revision = match (expected.revision, found.revision) {
        (Some(expected), Some(found)) => (u8::from(expected > found), expected.abs_diff(found)),
        _ => (2, 0),
    };
    let vague = (
        expected.product_code.is_none(),
        expected.vendor_id.is_none(),
    );
    (
        differs(IdentityPolicy::AnyRevision),
        differs(IdentityPolicy::MajorRevision),
        vague,
        revision,
    )
}

/// A node is not the device that its bindings describe.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct IdentityMismatch {
    /// The node.
    pub node: NodeId,
    /// What it reports.
    pub found: Identity,
    /// The description; of several, the one that comes closest.
    pub expected: &'static DeviceInfo,
}

impl fmt::Display for IdentityMismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            node,
            found,
            expected,
        } = self;
        write!(
            f,
            "node {node} reports {found}, but the description is of {}",
            expected.name
        )?;
        if let Some(firmware) = expected.firmware {
            write!(f, " firmware {firmware}")?;
        }
        write!(f, " ({}): ", Identity::from(expected.identity))?;
        f.write_str(
            if IdentityPolicy::AnyRevision.accepts(&expected.identity, found) {
                "use the description of the node's firmware, or allow it with \
             `IdentityPolicy::AnyRevision`"
            } else {
                "check the node id, or allow another product with `IdentityPolicy::AnyDevice`"
            },
        )
    }
}

impl core::error::Error for IdentityMismatch {}

/// The device type of a node without bindings, whose entries are reached by address.
#[derive(Debug)]
pub enum Untyped {}

impl Device for Untyped {
    const INFO: &'static DeviceInfo = &DeviceInfo::new("a CANopen device");
}

/// The whole of 1018h, by which LSS tells one node from all others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LssAddress {
    /// 1018h:01.
    pub vendor_id: u32,
    /// 1018h:02.
    pub product_code: u32,
    /// 1018h:03.
    pub revision: u32,
    /// 1018h:04.
    pub serial_number: u32,
}

impl LssAddress {
    /// The address of the node with `identity`, if that has all four parts.
    pub fn of(identity: &Identity) -> Option<Self> {
        Some(
            [
                identity.vendor_id?,
                identity.product_code?,
                identity.revision?,
                identity.serial_number?,
            ]
            .into(),
        )
    }

    pub(crate) const fn part(self, part: Part) -> u32 {
        [
            self.vendor_id,
            self.product_code,
            self.revision,
            self.serial_number,
        ][part as usize]
    }
}

impl From<[u32; 4]> for LssAddress {
    fn from([vendor_id, product_code, revision, serial_number]: [u32; 4]) -> Self {
        Self {
            vendor_id,
            product_code,
            revision,
            serial_number,
        }
    }
}

impl From<LssAddress> for Identity {
    fn from(address: LssAddress) -> Self {
        let [vendor_id, product_code, revision, serial_number] =
            Part::ALL.map(|part| Some(address.part(part)));
        Self {
            vendor_id,
            product_code,
            revision,
            serial_number,
        }
    }
}

impl fmt::Display for LssAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Identity::from(*self).fmt(f)
    }
}
