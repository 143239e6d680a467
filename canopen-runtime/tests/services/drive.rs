//! A small device, declared as generated code would.

use canopen_runtime::typed::{
    ExpectedIdentity, Fault, Mapping, PackError, Packer, Payload, ReadOnly, ReadWrite, ShortFrame,
    Unpacker, VisibleString,
};
use canopen_runtime::{Device, DeviceInfo, Entry, Network, Node, NodeId, Rpdo, Tpdo};

pub enum Drive {}

pub const IDENTITY: ExpectedIdentity = ExpectedIdentity::ANY
    .with_vendor_id(0x286)
    .with_product_code(0x4D8)
    .with_revision(0x0003_0015);

impl Device for Drive {
    const INFO: &'static DeviceInfo = &DeviceInfo::new("Stepper")
        .with_identity(IDENTITY)
        .with_faults(&[
            Fault::new("Stall").with_code(0xFF01).with_vendor_byte(2),
            Fault::new("Limit switch")
                .with_code(0xFF01)
                .with_vendor_byte(3),
            Fault::new("Too hot").with_code(0x4310).with_number(17),
        ]);
}

pub const NAME: Entry<Drive, VisibleString, ReadWrite> = Entry::new(0x1008, 0, "Device name");
pub const CURRENT: Entry<Drive, u8, ReadWrite> = Entry::new(0x2003, 0, "Current")
    .with_max(200)
    .enforcing_max();
pub const STATUSWORD: Entry<Drive, u16, ReadOnly> = Entry::new(0x6041, 0, "Statusword");
pub const MODE: Entry<Drive, i8, ReadWrite> = Entry::new(0x6060, 0, "Mode");
pub const TARGET: Entry<Drive, i32, ReadWrite> = Entry::new(0x607A, 0, "Target position");

/// Node 1, without any traffic.
pub fn drive(network: &Network) -> Node<Drive> {
    network.node(1).unwrap().assume()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Feedback(pub u16, pub i32);

impl Tpdo for Feedback {
    type Device = Drive;

    const MAPPING: &'static [Mapping] = &[Mapping::new(0x6041, 0, 16), Mapping::new(0x6064, 0, 32)];

    fn pack(&self) -> Result<Payload, PackError> {
        let mut packer = Packer::new(Self::MAPPING);
        packer.put(self.0)?;
        packer.put(self.1)?;
        Ok(packer.finish())
    }

    fn unpack(data: &[u8]) -> Result<Self, ShortFrame> {
        Unpacker::new(Self::MAPPING, data).map(|mut fields| Self(fields.take(), fields.take()))
    }
}

/// The default RPDO 1, of which only twelve bits are mapped.
pub struct Command(pub u16);

impl Rpdo for Command {
    type Device = Drive;

    const MAPPING: &'static [Mapping] = &[Mapping::new(0x6040, 0, 12)];
    const NUMBER: Option<u16> = Some(1);

    fn pack(&self) -> Result<Payload, PackError> {
        let mut packer = Packer::new(Self::MAPPING);
        packer.put(self.0).map(|()| packer.finish())
    }

    fn unpack(data: &[u8]) -> Result<Self, ShortFrame> {
        Unpacker::new(Self::MAPPING, data).map(|mut fields| Self(fields.take()))
    }

    fn check_limits(&self, _: NodeId) -> Result<(), PackError> {
        Ok(())
    }
}
