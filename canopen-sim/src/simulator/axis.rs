//! A test's view of one simulated axis, and its hands on the machine around it.

use std::ops::RangeInclusive;
use std::time::Duration;

use canopen_runtime::cia402::{Mode, State};

use super::SimNode;
use crate::Habit;
use crate::alarm::Alarm;
use crate::drive::{Drive, HomeSwitch};

/// A handle to one simulated CiA 402 axis.
///
/// Positions are the machine's, in the drive's position counts. They start at 0, and unlike
/// [`reported_position`](Self::reported_position) do not jump with a homing or a restart.
#[derive(Clone, Debug)]
pub struct SimAxis {
    node: SimNode,
    number: usize,
}

impl SimAxis {
    pub(crate) fn new(node: SimNode, number: usize) -> Self {
        Self { node, number }
    }

    fn look<R>(&self, look: impl FnOnce(&Drive) -> R) -> R {
        self.node.look(|node| look(&node.drives[self.number]))
    }

    fn change(&self, change: impl FnOnce(&mut Drive)) {
        self.node.change(|node| {
            let drive = &mut node.drives[self.number];
            drive.catch_up(node.now);
            change(drive);
        });
    }

    /// The node that it belongs to.
    pub fn node(&self) -> &SimNode {
        &self.node
    }

    /// The state of the power state machine.
    pub fn state(&self) -> State {
        self.look(|drive| drive.state)
    }

    /// The active mode of operation, as in 6061h.
    pub fn mode(&self) -> Mode {
        Mode::from_raw(self.look(Drive::mode))
    }

    /// Where the load is.
    pub fn position(&self) -> i64 {
        self.look(|drive| drive.mechanics.position.round() as i64)
    }

    /// Where the drive says it is, as in 6064h.
    pub fn reported_position(&self) -> i64 {
        self.look(|drive| drive.measured_position())
    }

    /// How fast the load moves, in counts a second.
    pub fn velocity(&self) -> f64 {
        self.look(|drive| drive.mechanics.velocity)
    }

    /// The whole path that the motor has moved the load, in both directions.
    pub fn distance_travelled(&self) -> f64 {
        self.look(|drive| drive.mechanics.travelled)
    }

    /// The lowest and the highest position that the load has had since it was last
    /// [placed](Self::place).
    pub fn range_travelled(&self) -> RangeInclusive<i64> {
        let (low, high) = self.look(|drive| drive.mechanics.extremes);
        low.round() as i64..=high.round() as i64
    }

    /// Whether the motor holds or drives the load, whatever the statusword says.
    pub fn has_torque(&self) -> bool {
        self.state().is_powered()
    }

    /// The load's speed, in counts a second and without sign, at each moment that the motor lost
    /// its torque. Oldest first; at most the last 1,024.
    pub fn torque_losses(&self) -> Vec<f64> {
        self.look(|drive| drive.torque_losses.to_vec())
    }

    /// The method of each homing that succeeded. Oldest first; at most the last 1,024.
    pub fn homings(&self) -> Vec<i8> {
        self.look(|drive| drive.homings.to_vec())
    }

    /// The torque with which the latest homing to a block pushed against it, in thousandths of
    /// the rated torque.
    pub fn block_torque(&self) -> Option<f64> {
        self.look(|drive| drive.block_torque)
    }

    /// Whether a homing has succeeded since the last restart.
    pub fn is_homed(&self) -> bool {
        self.look(|drive| drive.homed)
    }

    /// How many set-points profile position mode has taken in all.
    pub fn accepted_set_points(&self) -> u64 {
        self.look(|drive| drive.accepted_set_points)
    }

    /// Moves the load by hand. The drive's counter follows, and no distance is travelled.
    pub fn place(&self, position: i64) {
        self.change(|drive| drive.relocate(position as f64));
    }

    /// Wires both limit switches. Each trips beyond its end of `free`.
    pub fn set_limit_switches(&self, free: RangeInclusive<i64>) {
        self.change(|drive| drive.mechanics.limit_switches = Some(ends(&free)));
    }

    /// Wires a home switch that is active within `active`.
    ///
    /// Until this is called, a homing finds the switch it looks for after a short search.
    pub fn set_home_switch(&self, active: RangeInclusive<i64>) {
        let (low, high) = ends(&active);
        self.change(|drive| drive.mechanics.home_switch = HomeSwitch::Between(low, high));
    }

    /// Takes the home switch away, so that a search for it never ends by itself.
    pub fn remove_home_switch(&self) {
        self.change(|drive| drive.mechanics.home_switch = HomeSwitch::Absent);
    }

    /// Puts a mechanical stop at each end of `free`.
    pub fn set_hard_stops(&self, free: RangeInclusive<i64>) {
        self.change(|drive| drive.mechanics.blocks = Some(ends(&free)));
    }

    /// Holds the load where it is, or lets it go. A move then ends in a following error.
    pub fn set_blocked(&self, blocked: bool) {
        self.change(|drive| drive.mechanics.jammed = blocked);
    }

    /// Faults the drive with this emergency code. The cause stays, so a fault reset fails, until
    /// [`clear_fault`](Self::clear_fault).
    pub fn raise_fault(&self, code: u16) {
        self.raise(code, None);
    }

    /// As [`raise_fault`](Self::raise_fault), for a code whose meaning depends on the emergency's
    /// first vendor byte.
    pub fn raise_vendor_fault(&self, code: u16, vendor_byte: u8) {
        self.raise(code, Some(vendor_byte));
    }

    fn raise(&self, code: u16, vendor_byte: Option<u8>) {
        let alarm = Alarm::with_code(&self.node.description(), code, vendor_byte);
        self.change(|drive| {
            drive.lasting_fault = Some(alarm);
            drive.fault(alarm);
        });
    }

    /// Takes away the cause of a raised fault. The drive stays in Fault until it is reset.
    pub fn clear_fault(&self) {
        self.change(|drive| drive.lasting_fault = None);
    }

    /// Sets how long a written command or target takes to act. It starts as 1 ms.
    pub fn set_reaction_delay(&self, delay: Duration) {
        self.change(|drive| drive.reaction_delay = delay);
    }

    /// Has the drive look at its commands only once in each `period`, so that it misses a bit that
    /// changes and changes back in between. It starts as zero, with which no write is missed.
    pub fn set_sample_time(&self, period: Duration) {
        self.change(|drive| drive.sample_time = period);
    }

    /// Gives this axis a bad habit. It lasts over restarts. One that concerns the dictionary or
    /// SDO holds for the whole node.
    pub fn add_habit(&self, habit: Habit) {
        self.node
            .change(|node| node.add_habit(habit, Some(self.number)));
    }

    /// Wires the input of touch probe 1 or 2, which is on within each of the `marks`. Any other
    /// `number` has no effect.
    pub fn set_probe_marks(
        &self,
        number: usize,
        marks: impl IntoIterator<Item = RangeInclusive<i64>>,
    ) {
        let marks = marks.into_iter().map(|mark| ends(&mark)).collect();
        self.change(|drive| {
            if let Some(probe) = drive.probes.get_mut(number.wrapping_sub(1)) {
                probe.marks = marks;
            }
        });
    }

    /// Switches these bits of 60FDh on, beside those of the limit and home switches.
    pub fn set_inputs(&self, levels: u32) {
        self.change(|drive| drive.input_levels = levels);
    }

    /// The digital outputs that are on: the bits of 60FEh that its mask lets through.
    pub fn outputs(&self) -> u32 {
        self.look(Drive::outputs)
    }

    /// How often the brake of `brake_closed` was open while the motor had no torque.
    pub fn load_drops(&self) -> u64 {
        self.look(|drive| drive.load_drops)
    }

    /// Gives pulses to the inputs that the electronic axle follows. Each is one count, times the
    /// ratio if the description has one.
    pub fn feed_pulses(&self, pulses: i64) {
        self.change(|drive| drive.feed_pulses(pulses));
    }
}

fn ends(range: &RangeInclusive<i64>) -> (f64, f64) {
    let (start, end) = (*range.start() as f64, *range.end() as f64);
    (start.min(end), start.max(end))
}
