//! Following a node whose services are not on their predefined identifiers.

use super::Node;
use crate::engine::Purpose;
use crate::host::Host;
use crate::{CanId, Error};

impl<D, H: Host> Node<D, H> {
    /// Reads the identifiers of the node's SYNC, TIME and emergencies (1005h, 1012h and 1014h), so
    /// that the network follows them. Connecting does this, and the network also follows every
    /// read and write of those entries that is made through it.
    pub async fn read_identifiers(&self) -> Result<(), Error> {
        for purpose in &[Purpose::Emergency, Purpose::Sync, Purpose::Time] {
            match self.upload_as::<u32>(purpose.entry()).await {
                Ok(_) | Err(Error::Sdo { .. } | Error::Value { .. }) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// Talks to the node on these identifiers, instead of the predefined ones of SDO. This is for
    /// a further SDO server (1201h and up), and holds for every handle to the node. Nothing is sent.
    pub fn set_sdo_identifiers(&self, request: CanId, reply: CanId) -> Result<(), Error> {
        let is_usable = |id: CanId| id.raw() > 0x80 || id.is_extended();
        if request == reply || !is_usable(request) || !is_usable(reply) {
            return Err(Error::InvalidArgument(
                "the identifiers of an SDO channel must differ, and be above 080h",
            ));
        }
        self.engine(|engine| {
            engine.move_identifier(self.place, Purpose::Request, Some(request), true);
            engine.move_identifier(self.place, Purpose::Reply, Some(reply), true);
        });
        Ok(())
    }
}
