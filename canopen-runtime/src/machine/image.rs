//! The process image: generated code reads and writes its signals through these.

use canopen_core::machine::{Plan, Signal};
use canopen_core::sdo_value::extend;

use super::axis::AxisCell;
use super::error::{MachineError, Stale};
use super::state::{NodeCell, Slot};
use crate::cia402::Statusword;
use crate::motion::ActualPosition;
use crate::typed::{Representation, Scalar, bit_field, with_bit_field};
use crate::{Entry, ValueError};

fn decode<T: Scalar>(signal: &Signal, frame: u64) -> T {
    let bits = bit_field(frame, signal.shift.into(), signal.bits);
    let is_signed = T::REPRESENTATION == Representation::Signed;
    T::from_wire(extend(bits, signal.bits, is_signed))
}

/// The signals of one cycle. A node and a signal are named by their places in the plan.
pub struct Reader<'a> {
    pub(super) plan: &'static Plan,
    pub(super) nodes: &'a [NodeCell],
    pub(super) slots: &'a [Slot],
    pub(super) axes: &'a [AxisCell],
}

#[allow(missing_docs, reason = "only generated code calls these")]
impl Reader<'_> {
    fn stale(&self, node: usize, input: &'static str) -> Stale {
        Stale {
            node: self.plan.nodes[node].name,
            input,
            in_service: self.is_in_service(node),
        }
    }

    fn fresh<T: Scalar>(&self, node: usize, signal: Option<&Signal>) -> Option<T> {
        let frame = self.slots[self.nodes[node].first_slot + signal?.pdo].given?;
        Some(decode(signal?, frame))
    }

    pub fn is_in_service(&self, node: usize) -> bool {
        self.nodes[node].was_in_service
    }

    pub fn input<T: Scalar>(&self, node: usize, input: usize) -> Result<T, Stale> {
        let signal = &self.plan.nodes[node].inputs[input];
        (self.fresh(node, Some(signal))).ok_or(self.stale(node, signal.name))
    }

    pub fn status(&self, node: usize, axis: usize) -> Result<Statusword, Stale> {
        let signal = self.plan.nodes[node].axes[axis].status.as_ref();
        self.fresh(node, signal).ok_or(self.stale(node, "status"))
    }

    pub fn position(&self, node: usize, axis: usize) -> Result<ActualPosition, Stale> {
        let signal = self.plan.nodes[node].axes[axis].position.as_ref();
        let cell = &self.axes[self.nodes[node].first_axis + axis];
        let position = self.fresh(node, signal).zip(cell.scale());
        let position = position.map(|(counts, scale)| ActualPosition::new(counts, scale));
        position.ok_or(self.stale(node, "position"))
    }

    pub fn output<T: Scalar>(&self, node: usize, output: usize) -> T {
        let signal = &self.plan.nodes[node].outputs[output].signal;
        decode(
            signal,
            self.slots[self.nodes[node].first_slot + signal.pdo].image,
        )
    }
}

/// Takes the outputs that the program has changed in one cycle.
pub struct Writer<'a> {
    pub(super) plan: &'static Plan,
    pub(super) nodes: &'a [NodeCell],
    pub(super) slots: &'a mut [Slot],
    pub(super) is_stopped: bool,
    /// Whether the program has yet to learn of that stop.
    pub(super) is_news: bool,
    /// The first output that was not taken.
    pub(super) failure: Option<MachineError>,
}

impl Writer<'_> {
    /// An output that is a whole entry.
    pub fn entry<D, T: Scalar, A, P>(
        &mut self,
        node: usize,
        output: usize,
        entry: Entry<D, T, A, P>,
        value: T,
    ) {
        let checked = entry.check(self.nodes[node].id, value.to_number());
        self.put(node, output, value, checked);
    }

    /// An output that is some bits of an entry.
    pub fn part<T: Scalar>(&mut self, node: usize, output: usize, value: T) {
        self.put(node, output, value, Ok(()));
    }

    fn put<T: Scalar>(
        &mut self,
        node: usize,
        output: usize,
        value: T,
        checked: Result<(), ValueError>,
    ) {
        let (plan, cell) = (&self.plan.nodes[node], &self.nodes[node]);
        let output = &plan.outputs[output];
        let (signal, wire) = (&output.signal, value.to_wire());
        let slot = &mut self.slots[cell.first_slot + signal.pdo];
        if slot
            .given
            .is_some_and(|given| decode::<T>(signal, given).to_wire() == wire)
        {
            return;
        }
        let image = with_bit_field(slot.image, signal.shift.into(), signal.bits, wire);
        let fits = match decode::<T>(signal, image).to_wire() == wire {
            true => checked,
            false => Err(ValueError::DoesNotFit {
                value: value.to_number(),
                bits: signal.bits,
            }),
        };
        // What the program decided before it knew of a stop does not go out at all.
        let is_held = self.is_news || self.is_stopped && output.on_loss.is_some();
        let is_reached = cell.was_in_service && !slot.is_void;
        let (node, output) = (plan.name, signal.name);
        let failure = match fits {
            Err(cause) => MachineError::Value {
                node,
                output,
                cause,
            },
            _ if is_held || !is_reached => MachineError::NotWritten {
                node,
                output,
                stopped: is_reached,
            },
            Ok(()) => return slot.image = image,
        };
        self.failure.get_or_insert(failure);
    }
}
