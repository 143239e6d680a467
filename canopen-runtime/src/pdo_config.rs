//! How a PDO is set up, and how it is asked to be.

use core::time::Duration;

use crate::time::nanos;
use crate::typed::{Mapping, PdoRules, Remapping};
use crate::{CanId, CobId, NodeId, PdoId, PdoRefusal, Transmission};

/// The communication parameters wanted for a PDO. What is not set stays as the node has it.
///
/// ```
/// use std::time::Duration;
/// use canopen_runtime::{PdoSettings, Transmission};
///
/// let settings = PdoSettings::from(Transmission::OnEvent).with_event_timer(Duration::from_millis(20));
/// assert_eq!(settings.inhibit_time, None);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PdoSettings {
    /// When it is sent, or takes effect.
    pub transmission: Option<Transmission>,
    /// The least time between two frames, rounded up to the device's unit.
    pub inhibit_time: Option<Duration>,
    /// The longest time between two frames, rounded up to milliseconds; zero for none.
    pub event_timer: Option<Duration>,
    /// Its identifier.
    pub can_id: Option<CanId>,
}

impl PdoSettings {
    /// Settings that change nothing.
    pub const fn new() -> Self {
        Self {
            transmission: None,
            inhibit_time: None,
            event_timer: None,
            can_id: None,
        }
    }

    setters! {
        with_transmission: transmission = Some(Transmission);
        with_inhibit_time: inhibit_time = Some(Duration);
        with_event_timer: event_timer = Some(Duration);
        with_can_id: can_id = Some(CanId);
    }
}

impl From<Transmission> for PdoSettings {
    fn from(transmission: Transmission) -> Self {
        Self::new().with_transmission(transmission)
    }
}

/// A PDO as the node has it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PdoConfig {
    /// Which PDO.
    pub pdo: PdoId,
    /// Its identifier and flags.
    pub cob_id: CobId,
    /// Its transmission type.
    pub transmission: Transmission,
    /// Its inhibit time, if the node has that entry.
    pub inhibit_time: Option<Duration>,
    /// Its event timer, if the node has that entry.
    pub event_timer: Option<Duration>,
    pub(crate) mapping: heapless::Vec<Mapping, 64>,
}

impl PdoConfig {
    /// One to read the node's settings into. It is large, so it is filled and changed in place.
    #[inline(always)]
    pub(crate) const fn unread(pdo: PdoId) -> Self {
        Self {
            pdo,
            cob_id: CobId::from_raw(0),
            transmission: Transmission::OnEvent,
            inhibit_time: None,
            event_timer: None,
            mapping: heapless::Vec::new(),
        }
    }

    /// The entries in the order of their bits.
    pub fn mapping(&self) -> &[Mapping] {
        &self.mapping
    }

    /// Whether it is switched on and carries something.
    pub fn is_enabled(&self) -> bool {
        self.cob_id.is_enabled() && self.bytes() > 0
    }

    /// The length of its frames.
    pub fn bytes(&self) -> usize {
        bits(&self.mapping).div_ceil(8)
    }

    /// Whether it is sent only when a remote frame asks for it.
    pub(crate) fn is_on_request(&self) -> bool {
        use Transmission::{OnRequest, SyncOnRequest};
        matches!(self.pdo, PdoId::Transmit(_))
            && matches!(self.transmission, OnRequest | SyncOnRequest)
    }

    /// Whether it carries `mapping`. Padding of one length is the same whichever type it names.
    pub(crate) fn carries(&self, mapping: &[Mapping]) -> bool {
        let key = |field: &Mapping| {
            (field.bits > 0).then_some((field.bits, (!field.is_padding()).then_some(field.address)))
        };
        self.mapping
            .iter()
            .filter_map(key)
            .eq(mapping.iter().filter_map(key))
    }
}

fn bits(mapping: &[Mapping]) -> usize {
    mapping.iter().map(|field| usize::from(field.bits)).sum()
}

/// The writes that take a PDO from how it is to how it is wanted. `None` is what already matches.
pub(crate) struct PdoPlan {
    /// The COB-ID that the node has.
    pub(crate) before: CobId,
    pub(crate) transmission: Option<u8>,
    pub(crate) inhibit_time: Option<u16>,
    pub(crate) event_timer: Option<u16>,
    pub(crate) remap: bool,
}

pub(crate) const EVENT_TIMER_UNIT: Duration = Duration::from_millis(1);

impl PdoPlan {
    /// Makes `config`, which is how the PDO is, into how it will be.
    pub(crate) fn new(
        node: NodeId,
        rules: &PdoRules,
        config: &mut PdoConfig,
        mapping: &[Mapping],
        settings: PdoSettings,
    ) -> Result<Self, PdoRefusal> {
        let remap = !config.carries(mapping);
        if !(1..=64).contains(&bits(mapping)) {
            return Err(PdoRefusal::Length(bits(mapping)));
        }
        if remap {
            if rules.remapping == Remapping::Fixed {
                return Err(PdoRefusal::FixedMapping);
            }
            let most = rules.max_entries.min(64);
            config.mapping.clear();
            if mapping.len() > most.into() || config.mapping.extend_from_slice(mapping).is_err() {
                return Err(PdoRefusal::TooManyEntries(most));
            }
        }
        let mut transmission = None;
        if let Some(wanted) = settings
            .transmission
            .filter(|wanted| wanted.to_raw() != config.transmission.to_raw())
        {
            let raw = wanted
                .to_raw()
                .filter(|&raw| rules.allows_transmission_type(raw));
            let raw = raw.ok_or(PdoRefusal::Transmission(wanted))?;
            (transmission, config.transmission) = (Some(raw), Transmission::from_raw(raw));
        }
        let inhibit_time = count(
            settings.inhibit_time,
            rules.inhibit_time_unit,
            &mut config.inhibit_time,
        )?;
        let event_timer = count(
            settings.event_timer,
            EVENT_TIMER_UNIT,
            &mut config.event_timer,
        )?;
        let before = config.cob_id;
        config.cob_id = before
            .with_can_id(choose_id(node, config, settings.can_id)?)
            .with_enabled(true);
        if config.is_on_request() && !rules.no_rtr_bit_required {
            config.cob_id = config.cob_id.with_remote();
        } else if config.is_on_request() && settings.transmission.is_some() {
            return Err(PdoRefusal::NoRemoteFrames);
        }
        let plan = Self {
            before,
            transmission,
            inhibit_time,
            event_timer,
            remap,
        };
        if !plan.is_empty(config) {
            config.cob_id = writable(config.cob_id, rules);
        }
        Ok(plan)
    }

    /// Whether the PDO already is as `config` says.
    pub(crate) fn is_empty(&self, config: &PdoConfig) -> bool {
        !self.remap
            && self.transmission.is_none()
            && self.inhibit_time.or(self.event_timer).is_none()
            && self.before == config.cob_id
    }
}

/// `cob_id` with the flags that the device insists on.
pub(crate) fn writable(cob_id: CobId, rules: &PdoRules) -> CobId {
    if rules.no_rtr_bit_required {
        cob_id.without_remote()
    } else {
        cob_id
    }
}

/// Sets `time` to `wanted` in whole units, and gives their number if that is a change.
fn count(
    wanted: Option<Duration>,
    unit: Duration,
    time: &mut Option<Duration>,
) -> Result<Option<u16>, PdoRefusal> {
    let Some(wanted) = wanted else {
        return Ok(None);
    };
    let count = nanos(wanted).div_ceil(nanos(unit).max(1));
    let count = u16::try_from(count).map_err(|_| PdoRefusal::Time)?;
    let rounded = unit.saturating_mul(count.into());
    // A node without the entry behaves as if it were zero.
    if time.unwrap_or_default() == rounded {
        return Ok(None);
    }
    *time = Some(rounded);
    Ok(Some(count))
}

fn choose_id(
    node: NodeId,
    present: &PdoConfig,
    wanted: Option<CanId>,
) -> Result<CanId, PdoRefusal> {
    let id = present.cob_id.can_id();
    let in_use = present.cob_id.is_enabled() && id.raw() != 0;
    match wanted {
        Some(wanted) if is_reserved(wanted) && !(in_use && wanted == id) => {
            Err(PdoRefusal::ReservedId(wanted))
        }
        Some(wanted) => Ok(wanted),
        None if in_use || !is_reserved(id) && id.raw() != 0 => Ok(id),
        None => present.pdo.predefined_id(node).ok_or(PdoRefusal::NoId),
    }
}

fn is_reserved(id: CanId) -> bool {
    (id.as_standard()).is_some_and(canopen_core::wire::is_reserved)
}
