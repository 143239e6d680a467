//! What a drive is doing: its state, mode, position, velocity, home and errors.
//!
//! [`AxisStatus::decode`] does no I/O, and takes values from any source. [`AxisReader`] and
//! [`Errors::read`] ask by SDO, and never write. Whatever a node does not tell is `None`.

use std::fmt;

use canopen_core::sdo_value::little_endian;
use canopen_runtime::asynch::{Axis, Node};
use canopen_runtime::cia402::{AxisEntry, AxisInfo, Mode, State, Statusword};
use canopen_runtime::motion::{
    ActualVelocity, AxisSettings, Cause, DriveFault, MotionError, Scale,
};
use canopen_runtime::{Address, DeviceInfo, Error, ErrorRecord, Untyped};

pub const DEVICE_TYPE: Address = Address::new(0x1000, 0);
const ERROR_REGISTER: Address = Address::new(0x1001, 0);
const ERROR_CODE: u16 = 0x603F;
const STATUSWORD: u16 = 0x6041;
const VL_ACTUAL: u16 = 0x6044;
pub const MODE_DISPLAY: u16 = 0x6061;
const POSITION: u16 = 0x6064;
const VELOCITY: u16 = 0x606C;

/// A position or a velocity in the most telling unit that the axis's scale reaches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure {
    pub value: f64,
    /// `mm`, `rev` or `counts`; or `mm/s`, `rpm`, `counts/s` or `raw`.
    pub unit: &'static str,
    /// In the drive's own unit.
    pub raw: i64,
}

impl Measure {
    fn first(raw: i64, own: &'static str, known: &[(Option<f64>, &'static str)]) -> Self {
        let mut known = known
            .iter()
            .filter_map(|&(value, unit)| Some((value?, unit)));
        let (value, unit) = known.next().unwrap_or((raw as f64, own));
        Self { value, unit, raw }
    }

    pub fn position(counts: i64, scale: Option<&Scale>) -> Self {
        let per = |size: fn(&Scale) -> Option<f64>| Some(counts as f64 / size(scale?)?);
        let (mm, turns) = (per(Scale::counts_per_mm), per(Scale::counts_per_revolution));
        Self::first(counts, "counts", &[(mm, "mm"), (turns, "rev")])
    }

    pub fn velocity(actual: ActualVelocity) -> Self {
        let known = [
            (actual.mm_per_s().ok(), "mm/s"),
            (actual.rpm().ok(), "rpm"),
            (actual.counts_per_s().ok(), "counts/s"),
        ];
        Self::first(actual.drive_units(), "raw", &known)
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", amount(self.value, self.unit), self.unit)
    }
}

/// A number with as many decimals as mean something in its unit.
pub fn amount(value: f64, unit: &str) -> String {
    let decimals = match unit {
        "counts" | "counts/s" | "raw" => 0,
        "mm/s" | "rpm" | "deg/s" => 1,
        "deg" => 2,
        _ => 3,
    };
    let text = format!("{value:.decimals$}");
    match text.strip_prefix('-') {
        Some(zero) if zero.chars().all(|c| "0.".contains(c)) => zero.into(),
        _ => text,
    }
}

/// The axis's own entry for a standard variable of the first axis, such as 6041h.
pub fn entry(axis: &AxisInfo, index: u16) -> Option<&'static AxisEntry> {
    let index = index.checked_add(axis.offset)?;
    let mut subs = axis.motor.into_iter().chain([0]);
    subs.find_map(|sub| axis.entry(Address::new(index, sub)))
}

/// One axis at one moment.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct AxisStatus {
    pub statusword: Option<Statusword>,
    pub mode: Option<Mode>,
    pub position: Option<Measure>,
    pub velocity: Option<Measure>,
    /// CiA 402 shows it only in homing mode, so on most drives it is seldom known.
    pub homed: Option<bool>,
    /// Only while the statusword shows a fault.
    pub fault: Option<DriveFault>,
}

impl AxisStatus {
    /// The status from the last `value` of each entry, as far as there is one. The velocity stays
    /// in the drive's own unit.
    pub fn decode(
        device: &DeviceInfo,
        axis: &AxisInfo,
        scale: Option<&Scale>,
        value: impl Fn(Address) -> Option<i64>,
    ) -> Self {
        let own = |index| value(entry(axis, index)?.address);
        // Two motors may share a statusword of 32 bits.
        let is_high = axis.motor == Some(2)
            && entry(axis, STATUSWORD).is_some_and(|word| word.size == 4 && word.address.sub == 0);
        let statusword = own(STATUSWORD).map(|raw| if is_high { raw >> 16 } else { raw });
        let statusword = statusword.map(|raw| Statusword::from_raw(raw as u16));
        // Some descriptions give the mode as unsigned.
        let mode = own(MODE_DISPLAY).map(|raw| Mode::from_raw(raw as i8));
        let homed = match axis.homed {
            Some(flag) => value(flag.entry).map(|reading| flag.is_set(reading)),
            // A clear bit 12 says nothing of earlier homings.
            None => statusword
                .filter(|word| {
                    mode == Some(Mode::Homing) && !word.contains(Statusword::HOMING_ERROR)
                })
                .and_then(|word| word.contains(Statusword::HOMING_ATTAINED).then_some(true)),
        };
        let code = own(ERROR_CODE).map(|code| code as u16);
        let fault = match code.filter(|&code| code != 0) {
            Some(code) => DriveFault::Code(device.diagnose(code, None)),
            None => DriveFault::Unknown,
        };
        let velocity = own(VELOCITY).or_else(|| own(VL_ACTUAL));
        Self {
            statusword,
            mode,
            position: own(POSITION).map(|counts| Measure::position(counts, scale)),
            velocity: velocity.map(|raw| Measure::first(raw, "raw", &[])),
            homed,
            fault: statusword.and_then(|word| word.state().is_fault().then_some(fault)),
        }
    }

    pub fn state(&self) -> Option<State> {
        self.statusword.map(Statusword::state)
    }
}

/// Whether a node that has left a request unanswered is there. Some are mute on what they lack.
pub async fn still_answers(node: &Node<Untyped>) -> bool {
    matches!(
        node.upload(DEVICE_TYPE).await,
        Ok(_) | Err(Error::Sdo { .. })
    )
}

/// The answer, or `None` if the node is there and has not given one.
pub async fn answered<T>(
    node: &Node<Untyped>,
    answer: Result<T, Error>,
) -> Result<Option<T>, Error> {
    match answer {
        Err(Error::Sdo { .. } | Error::Value { .. }) => Ok(None),
        Err(Error::NoReply { .. }) if still_answers(node).await => Ok(None),
        other => other.map(Some),
    }
}

async fn told<T>(node: &Node<Untyped>, answer: Result<T, MotionError>) -> Result<Option<T>, Error> {
    match answer.map_err(|error| error.cause) {
        Ok(value) => Ok(Some(value)),
        Err(Cause::Network(error)) => answered(node, Err(error)).await,
        Err(_) => Ok(None),
    }
}

/// The low 16 bits of a variable, if the node gives it.
pub async fn read_word(node: &Node<Untyped>, index: u16) -> Result<Option<u16>, Error> {
    let bytes = answered(node, node.upload((index, 0)).await).await?;
    Ok(bytes.map(|bytes| little_endian(&bytes[..bytes.len().min(2)]) as u16))
}

/// The number in `entry`, if the node gives one that is long enough.
async fn read_entry(node: &Node<Untyped>, entry: &AxisEntry) -> Result<Option<i64>, Error> {
    let bytes = answered(node, node.upload(entry.address).await).await?;
    Ok(bytes.and_then(|bytes| Some(entry.decode(little_endian(bytes.get(..entry.size.into())?)))))
}

/// Reads the status of one axis, again and again.
pub struct AxisReader {
    node: Node<Untyped>,
    info: &'static AxisInfo,
    /// `None` for a drive whose units cannot be read.
    axis: Option<Axis>,
}

impl AxisReader {
    /// A reader with the scale of `settings`, if the description of `node` has such an axis. This
    /// reads the units, so make a new one after the node has restarted.
    pub async fn new(
        node: &Node<Untyped>,
        number: u8,
        settings: AxisSettings,
    ) -> Result<Option<Self>, Error> {
        let Some(info) = node.info().axes.get(usize::from(number)) else {
            return Ok(None);
        };
        let axis = told(node, node.axis_at(number).await).await?;
        let axis = axis.and_then(|mut axis| axis.set_settings(settings).ok().map(|()| axis));
        let node = node.clone();
        Ok(Some(Self { node, info, axis }))
    }

    /// A reader for each axis, with the `settings` for its number.
    pub async fn all(
        node: &Node<Untyped>,
        settings: impl Fn(u8) -> AxisSettings,
    ) -> Result<Vec<Self>, Error> {
        let mut readers = Vec::new();
        for number in (0..=u8::MAX).take(node.info().axes.len()) {
            readers.extend(Self::new(node, number, settings(number)).await?);
        }
        Ok(readers)
    }

    /// Fails only if the node falls silent or restarts, or the bus fails.
    pub async fn read(&mut self) -> Result<AxisStatus, Error> {
        let indices: &[u16] = match self.axis {
            Some(_) => &[MODE_DISPLAY, STATUSWORD],
            None => &[
                MODE_DISPLAY,
                STATUSWORD,
                POSITION,
                VELOCITY,
                VL_ACTUAL,
                ERROR_CODE,
            ],
        };
        let entries = indices.iter().filter_map(|&index| entry(self.info, index));
        let flag = self.info.homed.and_then(|flag| self.info.entry(flag.entry));
        let mut values: Vec<(Address, i64)> = Vec::new();
        for entry in entries.chain(flag) {
            if values.iter().all(|(address, _)| *address != entry.address) {
                let value = read_entry(&self.node, entry).await?;
                values.extend(value.map(|value| (entry.address, value)));
            }
        }
        let value = |address| Some(values.iter().find(|read| read.0 == address)?.1);
        let mut status = AxisStatus::decode(self.node.info(), self.info, None, value);
        // The axis knows the entries that stand in for these, their units, and more of a fault.
        if let Some(axis) = &mut self.axis {
            let node = &self.node;
            let scale = told(node, axis.scale().await).await?;
            let position = told(node, axis.position().await).await?;
            status.position = position.map(|at| Measure::position(at.counts(), scale.as_ref()));
            let velocity = told(node, axis.velocity().await).await?;
            status.velocity = velocity.map(Measure::velocity);
            if status.fault.is_some() {
                let fault = told(node, axis.fault().await).await?;
                status.fault = fault.flatten().or(status.fault);
            }
        }
        Ok(status)
    }
}

/// The errors that any node keeps, whether it is a drive or not.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Errors {
    /// 1001h.
    pub register: Option<u8>,
    /// 1003h, newest first.
    pub history: Option<Vec<ErrorRecord>>,
}

impl Errors {
    pub async fn read(node: &Node<Untyped>) -> Result<Self, Error> {
        let register = answered(node, node.upload_as(ERROR_REGISTER).await).await?;
        let mut records = Vec::new();
        let visit = node.visit_error_history(|record| records.push(record));
        let whole = answered(node, visit.await).await?;
        // Some nodes count more errors than they keep.
        let history = (whole.is_some() || !records.is_empty()).then_some(records);
        Ok(Self { register, history })
    }
}

/// What the bits of an error register stand for.
pub fn error_kinds(register: u8) -> Vec<&'static str> {
    const KINDS: [&str; 8] = [
        "generic",
        "current",
        "voltage",
        "temperature",
        "communication",
        "device profile",
        "reserved",
        "manufacturer",
    ];
    let set = (0..)
        .zip(KINDS)
        .filter(|(bit, _)| register >> bit & 1_u8 == 1);
    set.map(|(_, kind)| kind).collect()
}

#[cfg(test)]
mod tests {
    use canopen_runtime::cia402::Flag;

    use super::*;

    const DEVICE: DeviceInfo = DeviceInfo::new("Drive");
    const ENTRIES: [AxisEntry; 4] = [
        AxisEntry::new(0x683F, 0, 2, false),
        AxisEntry::new(0x6841, 0, 2, false),
        AxisEntry::new(0x6861, 0, 1, true),
        AxisEntry::new(0x6864, 0, 4, true),
    ];
    const SECOND: AxisInfo = AxisInfo::new(0x800, &[], &ENTRIES);

    fn decode(axis: &AxisInfo, values: &[(u16, i64)]) -> AxisStatus {
        let value = |at: Address| Some(values.iter().find(|it| it.0 == at.index)?.1);
        AxisStatus::decode(&DEVICE, axis, None, value)
    }

    #[test]
    fn bit_12_tells_of_a_home_only_in_homing_mode() {
        let homed = |mode, word| decode(&SECOND, &[(0x6861, mode), (0x6841, word)]).homed;
        assert_eq!(homed(6, 0x1637), Some(true));
        assert_eq!(
            [homed(1, 0x1637), homed(6, 0x0637), homed(6, 0x3637)],
            [None; 3]
        );
        let flagged = SECOND.with_homed(Flag::new(Address::new(0x6841, 0), 0x8000, 0x8000));
        let homed = |word| decode(&flagged, &[(0x6861, 1), (0x6841, word)]).homed;
        assert_eq!([homed(0x8637), homed(0x1637)], [Some(true), Some(false)]);
    }

    #[test]
    fn an_old_error_code_is_no_fault_and_a_missing_value_is_not_guessed() {
        let fault = |word| decode(&SECOND, &[(0x6841, word), (0x683F, 0x8611)]).fault;
        assert_eq!(fault(0x0250), None);
        assert_eq!(fault(0x0218).and_then(DriveFault::code), Some(0x8611));
        assert_eq!(decode(&SECOND, &[(0x6041, 0x0218)]), AxisStatus::default());
    }

    #[test]
    fn two_motors_each_have_their_half_of_a_statusword() {
        const SHARED: [AxisEntry; 1] = [AxisEntry::new(0x6041, 0, 4, false)];
        let state = |motor| {
            let axis = AxisInfo::new(0, &[], &SHARED).with_motor(motor);
            decode(&axis, &[(0x6041, 0x0218_0237)]).state()
        };
        assert_eq!(
            [state(1), state(2)],
            [Some(State::OperationEnabled), Some(State::Fault)]
        );
    }
}
