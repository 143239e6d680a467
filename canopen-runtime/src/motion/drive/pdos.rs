//! The PDOs that an axis uses, and the values in them.

use heapless::Vec;

use canopen_core::sdo_value::little_endian;

use crate::cia402::AxisEntry;
use crate::host::Host;
use crate::motion::error::Outcome;
use crate::services::Subscription;
use crate::{Address, CanId, Frame, Publisher, Sample};

/// The most PDOs that an axis uses in each direction.
pub const MAX_PDOS: usize = 4;

/// A whole entry within a PDO.
#[derive(Clone, Copy)]
pub struct Field {
    pub entry: &'static AxisEntry,
    /// The place of its lowest bit.
    pub shift: u32,
}

pub type Fields = Vec<Field, 8>;

impl Field {
    pub fn insert(self, image: u64, value: i64) -> u64 {
        let mask = u64::MAX >> (64 - 8 * u32::from(self.entry.size));
        image & !(mask << self.shift) | (value.cast_unsigned() & mask) << self.shift
    }
}

fn find(fields: &Fields, address: Address) -> Option<Field> {
    fields
        .iter()
        .copied()
        .find(|field| field.entry.address == address)
}

pub struct Output<H: Host> {
    pub number: u16,
    pub publisher: Publisher<[u8], H>,
    pub fields: Fields,
    pub len: usize,
    /// What the drive has in the PDO's entries. A frame changes one, and repeats the others.
    pub image: u64,
    /// Whether a frame of it may wait in the drive for a SYNC.
    pub may_wait: bool,
}

/// A PDO as it is now, to be sent with any value in one of its entries.
#[derive(Clone, Copy)]
pub struct Template {
    id: CanId,
    len: usize,
    image: u64,
    field: Field,
}

impl Template {
    pub fn frame(&self, value: i64) -> Option<Frame> {
        let bytes = self.field.insert(self.image, value).to_le_bytes();
        Frame::new(self.id, &bytes[..self.len])
    }
}

pub struct Input<H: Host> {
    pub subscription: Subscription<Frame, H>,
    pub fields: Fields,
    /// The SYNCs from one frame to the next, if it comes in every cycle or every few.
    pub syncs_per_frame: Option<u8>,
    /// The count of its frames, and that of the SYNCs when it was first seen to be so.
    pub counted: Option<(u64, u64)>,
}

/// Where several PDOs carry an entry, the first does.
pub struct Pdos<H: Host> {
    pub(super) outputs: Vec<Output<H>, MAX_PDOS>,
    pub(super) inputs: Vec<Input<H>, MAX_PDOS>,
    /// Whether the outputs act at the next SYNC.
    pub(super) synchronous: bool,
    /// Whether an RPDO may carry the mode too, since the drive takes it by no other way.
    pub(super) carries_mode: bool,
}

impl<H: Host> Pdos<H> {
    pub const fn new() -> Self {
        Self {
            outputs: Vec::new(),
            inputs: Vec::new(),
            synchronous: false,
            carries_mode: false,
        }
    }

    pub fn are_used(&self) -> bool {
        !self.outputs.is_empty()
    }

    pub const fn are_synchronous(&self) -> bool {
        self.synchronous
    }

    pub fn rpdo_of(&self, address: Address) -> Option<u16> {
        self.output(address).map(|output| output.number)
    }

    pub fn receives(&self, address: Address) -> bool {
        (self.inputs.iter()).any(|input| find(&input.fields, address).is_some())
    }

    fn output(&self, address: Address) -> Option<&Output<H>> {
        self.outputs
            .iter()
            .find(|output| find(&output.fields, address).is_some())
    }

    fn update(&mut self, address: Address, value: i64) -> Option<(&mut Output<H>, [u8; 8])> {
        for output in &mut self.outputs {
            if let Some(field) = find(&output.fields, address) {
                output.image = field.insert(output.image, value);
            }
        }
        let output = (self.outputs.iter_mut()).find(|o| find(&o.fields, address).is_some())?;
        let bytes = output.image.to_le_bytes();
        Some((output, bytes))
    }

    /// Sends the PDO that carries `address`, and tells whether there is one.
    pub fn send(&mut self, address: Address, value: i64) -> Outcome<bool> {
        let Some((output, bytes)) = self.update(address, value) else {
            return Ok(false);
        };
        output.may_wait = true;
        output.publisher.send(&bytes[..output.len])?;
        Ok(true)
    }

    /// Sends the further PDOs that carry `address` again, since an older frame of one would undo
    /// the new value at the SYNC.
    pub fn replace_waiting(&mut self, address: Address) {
        let carriers = (self.outputs.iter_mut()).filter(|o| find(&o.fields, address).is_some());
        for output in carriers.skip(1) {
            if core::mem::take(&mut output.may_wait) && self.synchronous {
                let bytes = output.image.to_le_bytes();
                output.publisher.send(&bytes[..output.len]).ok();
            }
        }
    }

    /// The frame that `send` would send.
    pub fn frame(&mut self, address: Address, value: i64) -> Option<Frame> {
        let (output, bytes) = self.update(address, value)?;
        Frame::new(output.publisher.can_id(), &bytes[..output.len])
    }

    /// Takes note of a `value` that was sent past these PDOs, and gives the means to send more.
    pub fn template(&mut self, address: Address, value: i64) -> Option<Template> {
        let (output, _) = self.update(address, value)?;
        output.may_wait = true;
        Some(Template {
            id: output.publisher.can_id(),
            len: output.len,
            image: output.image,
            field: find(&output.fields, address)?,
        })
    }

    /// How many frames the cyclic TPDO with `address` owes, now that there were `syncs` SYNCs.
    /// `None` if no such TPDO carries it.
    pub fn missing_frames(&mut self, address: Address, syncs: u64) -> Outcome<Option<u64>> {
        let mut least = None;
        for input in &mut self.inputs {
            if let Some(every) = input.syncs_per_frame
                && find(&input.fields, address).is_some()
            {
                let frames = input.subscription.latest()?.map_or(0, |last| last.sequence);
                let counted = input.counted.filter(|counted| counted.0 == frames);
                let (_, since) = *input.counted.insert(counted.unwrap_or((frames, syncs)));
                let missing = syncs.saturating_sub(since) / u64::from(every);
                least = least.into_iter().chain([missing]).min();
            }
        }
        Ok(least)
    }

    /// The newest value that any TPDO has brought for `address`.
    pub fn latest(&self, address: Address) -> Outcome<Option<Sample<i64>>> {
        let mut newest: Option<Sample<i64>> = None;
        for input in &self.inputs {
            if let Some(field) = find(&input.fields, address)
                && let Some(sample) = input.subscription.latest()?
                && newest.is_none_or(|newest| sample.arrived > newest.arrived)
            {
                let raw = little_endian(sample.value.data());
                newest = Some(sample.with(field.entry.decode(raw >> field.shift)));
            }
        }
        Ok(newest)
    }
}
