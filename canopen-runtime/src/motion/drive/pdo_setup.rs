//! Giving an axis PDOs: those that its drive has, or ones mapped for it.

use core::time::Duration;

use heapless::Vec;

use super::Drive;
use super::access::Route;
use super::objects::{self, Object, keys};
use super::pdos::{Field, Fields, Input, MAX_PDOS, Output, Pdos};
use crate::apart::apart;
use crate::cia402::Statusword;
use crate::host::Host;
use crate::motion::error::{Cause, Outcome};
use crate::typed::{Mapping, Remapping};
use crate::{Error, NmtCommand, PdoConfig, PdoId, PdoSettings, PdoStep, Transmission};

/// What an RPDO may hold. Each frame repeats all its entries, so one with any other, such as the
/// mode or the digital outputs, is left alone.
const COMMANDS: [Object; 9] = [
    objects::CONTROLWORD,
    objects::TARGET_POSITION,
    objects::PROFILE_VELOCITY,
    objects::ACCELERATION,
    objects::DECELERATION,
    objects::TARGET_VELOCITY,
    objects::TARGET_TORQUE,
    objects::INTERPOLATION_POINT,
    objects::VL_TARGET,
];

/// The layouts of RPDOs 1 to 4 and TPDOs 1 and 2. Each takes the first two that the drive has.
const RPDOS: [&[Object]; MAX_PDOS] = [
    &[
        objects::CONTROLWORD,
        objects::TARGET_POSITION,
        objects::VL_TARGET,
    ],
    &[objects::INTERPOLATION_POINT],
    &[objects::TARGET_TORQUE],
    &[objects::TARGET_VELOCITY],
];
const TPDOS: [&[Object]; 2] = [
    &[objects::STATUSWORD, objects::POSITION, objects::VL_ACTUAL],
    &[objects::VELOCITY, objects::TORQUE],
];

/// For a TPDO that is sent on change: the least and the most time between two frames.
const INHIBIT_TIME: Duration = Duration::from_millis(5);
const EVENT_TIMER: Duration = Duration::from_millis(50);

/// CiA 402 gives each axis 64 PDO numbers.
const PDOS_PER_AXIS: u16 = 64;

impl<H: Host> Drive<H> {
    /// Those of the drive's PDOs that an axis can use as they are.
    pub async fn find_pdos(&self) -> Outcome<Pdos<H>> {
        let mut pdos = Pdos::new();
        self.gather_pdos(&mut pdos).await?;
        Ok(pdos)
    }

    /// After a refusal, looks for the drive's own RPDO that carries the entry, since some drives
    /// take by no other way what an RPDO maps. Tells whether the step is worth another try.
    pub async fn reroute(&mut self, failure: &Cause) -> bool {
        let Some(address) = failure
            .refused_entry()
            .filter(|_| self.may_reroute(failure))
        else {
            return false;
        };
        self.set_route(Route::Settled);
        let mut pdos = Pdos::new();
        pdos.carries_mode = true;
        match self.gather_pdos(&mut pdos).await {
            Ok(()) if pdos.rpdo_of(address).is_some() => self.adopt_all(pdos).is_ok(),
            // Some drives show another controlword than they were given.
            _ => {
                matches!(failure, Cause::NotKept { .. })
                    && address == objects::CONTROLWORD.address(self.info())
            }
        }
    }

    /// Whether [`reroute`](Self::reroute) is still to be tried for `failure`.
    pub fn may_reroute(&self, failure: &Cause) -> bool {
        self.route() != Route::Settled && failure.refused_entry().is_some()
    }

    async fn gather_pdos(&self, pdos: &mut Pdos<H>) -> Outcome {
        let own = 1 + self.info().offset / 0x800 * PDOS_PER_AXIS;
        let numbers = (1..=4).chain((own..own + 4).filter(|&number| number > 4));
        for number in numbers {
            for pdo in [PdoId::Receive(number), PdoId::Transmit(number)] {
                let mut config = PdoConfig::unread(pdo);
                match apart!(self.node().read_pdo(&mut config)) {
                    Err(error) if error.abort_code().is_some() => continue,
                    outcome => outcome?,
                }
                apart!(self.adopt(pdos, &config))?;
            }
        }
        Ok(())
    }

    pub async fn map_pdos(&mut self) -> Outcome<Pdos<H>> {
        let powered = self.read_status().await?.state().is_powered();
        if powered {
            return Err(Cause::Unsupported(
                "map the PDOs before the axis is enabled",
            ));
        }
        let device = self.node().info();
        let single = device.axes.len() == 1;
        if device.pdo.remapping == Remapping::PreOperational {
            // Leaving Operational would cut the device's other axes off from their PDOs.
            for axis in device.axes.iter().filter(|_| !single) {
                let status = self
                    .node()
                    .upload_as(objects::STATUSWORD.address(axis))
                    .await?;
                if Statusword::from_raw(status).state().is_powered() {
                    return Err(Cause::Unsupported(
                        "map the PDOs of all the drive's axes before any is enabled",
                    ));
                }
            }
            self.node().nmt(NmtCommand::EnterPreOperational)?;
        }
        *self.pdos_mut() = Pdos::new();
        let mut pdos = Pdos::new();
        // Only four PDOs have an identifier from the start, so several axes get one each.
        let (first, count) = if single {
            (1, MAX_PDOS)
        } else {
            (u16::from(self.number()) + 1, 1)
        };
        let rpdos = (first..).map(PdoId::Receive).zip(RPDOS).take(count);
        let tpdos = (first..).map(PdoId::Transmit).zip(TPDOS).take(count);
        for (pdo, layout) in rpdos.chain(tpdos) {
            let needed = matches!(layout, [objects::CONTROLWORD | objects::STATUSWORD, ..]);
            match self.map(pdo, layout).await {
                Ok(Some(config)) => self.adopt(&mut pdos, &config).await?,
                Err(error) if needed || error.abort_code().is_none() => return Err(error.into()),
                _ => {}
            }
        }
        for number in (TPDOS.len() + 1..=MAX_PDOS).filter(|_| single) {
            match self.inhibit(PdoId::Transmit(number as u16)).await {
                Err(error) if error.abort_code().is_none() => return Err(error.into()),
                _ => {}
            }
        }
        Ok(pdos)
    }

    /// Gives an inhibit time to a TPDO that nobody here uses, if it is sent at each change of a
    /// motion. It could fill a slow bus while the motor turns, and keep a stop by SDO off it.
    async fn inhibit(&self, pdo: PdoId) -> Result<(), Error> {
        let node = self.node();
        let config = node.pdo_config(pdo).await?;
        let moving = [objects::POSITION, objects::VELOCITY, objects::TORQUE];
        let moving = moving.map(|object| object.address(self.info()));
        let floods = config.is_enabled()
            && matches!(
                config.transmission,
                Transmission::OnEvent | Transmission::OnVendorEvent
            )
            && config.inhibit_time == Some(Duration::ZERO)
            && (config.mapping().iter()).any(|field| moving.contains(&field.address));
        if !floods || node.engine(|engine| engine.is_subscribed(node.id(), pdo)) {
            return Ok(());
        }
        let mut outcome = Ok(());
        // A refusal leaves the PDO off, and the second try puts it back.
        for settings in [
            PdoSettings::new().with_inhibit_time(INHIBIT_TIME),
            PdoSettings::new(),
        ] {
            outcome = node
                .configure_pdo(pdo, config.mapping(), settings)
                .await
                .map(drop);
            if !matches!(outcome, Err(Error::PdoSetup { left_off: true, .. })) {
                break;
            }
        }
        outcome
    }

    /// Uses `pdos` from now on, and starts the node.
    pub fn install(&mut self, pdos: Pdos<H>) -> Outcome {
        let [control, status] =
            [objects::CONTROLWORD, objects::STATUSWORD].map(|object| object.address(self.info()));
        if pdos.rpdo_of(control).is_none() || !pdos.receives(status) {
            return Err(Cause::Unsupported(
                "the drive has no usable PDOs for the controlword and the statusword: call \
                 `map_pdos`, or `start_sync` if they are synchronous",
            ));
        }

        self.adopt_all(pdos)
    }

    fn adopt_all(&mut self, mut pdos: Pdos<H>) -> Outcome {
        let [control, target] = [objects::CONTROLWORD, objects::TARGET_POSITION]
            .map(|object| object.address(self.info()));
        let has =
            |fields: &Fields, address| fields.iter().any(|field| field.entry.address == address);
        let rank = |output: &Output<H>| {
            let carries = |address| has(&output.fields, address);
            (
                !carries(control),
                !carries(target),
                output.fields.len(),
                output.number,
            )
        };
        // There are at most four, and the library's sort takes a kilobyte.
        let mut unsorted = pdos.outputs.as_mut_slice();
        while let [first, rest @ ..] = unsorted {
            for other in rest.iter_mut() {
                if rank(other) < rank(first) {
                    core::mem::swap(first, other);
                }
            }
            unsorted = rest;
        }
        *self.pdos_mut() = pdos;
        self.start_node()
    }

    /// Maps what the drive has of `layout`.
    async fn map(&self, pdo: PdoId, layout: &[Object]) -> Result<Option<PdoConfig>, Error> {
        let receive = matches!(pdo, PdoId::Receive(_));
        let entries = layout.iter().filter_map(|object| object.find(self.info()));
        let mapping: Vec<_, 2> = entries
            .filter(|entry| {
                if receive {
                    entry.in_rpdo
                } else {
                    entry.in_tpdo
                }
            })
            .map(|entry| Mapping::new(entry.address.index, entry.address.sub, entry.size * 8))
            .take(2)
            .collect();
        if mapping.is_empty() {
            if receive {
                self.free_commands(pdo).await?;
            }
            return Ok(None);
        }
        let rules = &self.node().info().pdo;
        let lists = |raw| {
            rules
                .transmission_types
                .is_some_and(|types| types.contains(&raw))
        };
        let transmission = match self.sync_period() {
            // In an RPDO the types 0 and 1 mean the same, and drives take one or the other.
            Some(_) if receive && lists(0) => Transmission::SyncOnChange,
            Some(_) => Transmission::EverySync,
            None if rules.allows_transmission_type(255) => Transmission::OnEvent,
            None => Transmission::OnVendorEvent,
        };
        let plain = PdoSettings::from(transmission);
        let mut timed = plain;
        if !receive && !transmission.is_synchronous() {
            timed = plain
                .with_inhibit_time(INHIBIT_TIME)
                .with_event_timer(EVENT_TIMER);
        }
        // A drive that refuses the timers or the type may do without them.
        let mut settings = timed;
        loop {
            settings = match self.node().configure_pdo(pdo, &mapping, settings).await {
                Err(Error::PdoSetup {
                    step: PdoStep::InhibitTime | PdoStep::EventTimer,
                    cause: Some(_),
                    ..
                }) if settings != plain => plain,
                Err(Error::PdoSetup {
                    step: PdoStep::Transmission,
                    cause: Some(_),
                    ..
                }) if settings != PdoSettings::new() => PdoSettings::new(),
                outcome => return outcome.map(Some),
            };
        }
    }

    /// Switches an RPDO off that the axis does not use, if it maps what the axis writes by SDO.
    /// Some drives refuse such a write.
    async fn free_commands(&self, pdo: PdoId) -> Result<(), Error> {
        let config = self.node().pdo_config(pdo).await?;
        let mut written = COMMANDS.into_iter().chain([objects::MODE]);
        let is_mapped = |address| {
            config
                .mapping()
                .iter()
                .any(|field| field.address == address)
        };
        match config.is_enabled() && written.any(|object| is_mapped(object.address(self.info()))) {
            true => self.node().disable_pdo(pdo).await,
            false => Ok(()),
        }
    }

    /// Adds the PDO to `pdos` if the axis can use it.
    async fn adopt(&self, pdos: &mut Pdos<H>, config: &PdoConfig) -> Outcome {
        let synchronous = config.transmission.is_synchronous();
        let flows = match config.transmission {
            Transmission::OnEvent | Transmission::OnVendorEvent => true,
            _ => synchronous && self.sync_period().is_some(),
        };
        if !config.is_enabled() || !flows || config.bytes() > 8 {
            return Ok(());
        }
        let mut fields = Fields::new();
        let (mut shift, mut whole) = (0, true);
        for mapping in config.mapping() {
            match self.info().entry(mapping.address) {
                Some(entry)
                    if mapping.bits > 0 && u32::from(entry.size) * 8 == mapping.bits.into() =>
                {
                    fields.extend([Field { entry, shift }]);
                }
                _ => whole &= mapping.is_padding(),
            }
            shift += u32::from(mapping.bits);
        }
        match config.pdo {
            _ if fields.is_empty() => {}
            PdoId::Transmit(_) => {
                let subscription = self.node().subscribe_raw(config)?;
                pdos.inputs
                    .push(Input {
                        subscription,
                        fields,
                        syncs_per_frame: config
                            .transmission
                            .to_raw()
                            .filter(|raw| (1..=240).contains(raw)),
                        counted: None,
                    })
                    .ok();
            }
            // Frames that act at once and frames that act later could undo each other.
            PdoId::Receive(_) if !whole || pdos.are_used() && pdos.synchronous != synchronous => {}
            PdoId::Receive(number) => {
                let Some(image) = self.read_image(&fields, pdos.carries_mode).await? else {
                    return Ok(());
                };
                let publisher = self.node().publish_raw(config)?;
                pdos.outputs
                    .push(Output {
                        number,
                        publisher,
                        fields,
                        len: config.bytes(),
                        image,
                        may_wait: false,
                    })
                    .ok();
                pdos.synchronous = synchronous;
            }
        }
        Ok(())
    }

    /// Takes over what others have written to the RPDOs' entries, so that no frame undoes it.
    pub async fn reread_outputs(&mut self) -> Outcome {
        for place in 0..self.pdos().outputs.len() {
            if let Some(image) = self
                .read_image(&self.pdos().outputs[place].fields, true)
                .await?
            {
                self.pdos_mut().outputs[place].image = image;
            }
        }
        Ok(())
    }

    /// The present values of an RPDO's entries, unless it has one that the axis may not repeat.
    async fn read_image(&self, fields: &Fields, with_mode: bool) -> Outcome<Option<u64>> {
        let mut image = 0;
        for field in fields {
            let mode = with_mode.then_some(&objects::MODE);
            let mut known = COMMANDS.iter().chain(mode);
            let address = field.entry.address;
            let Some(&object) = known.find(|object| object.address(self.info()) == address) else {
                return Ok(None);
            };
            let source = match object.key() {
                keys::MODE if !field.entry.readable => objects::MODE_DISPLAY,
                _ => object,
            };
            let value = match object.key() {
                keys::CONTROLWORD => Some(self.controlword().to_raw().into()),
                _ => self.read_optional(source).await?,
            };
            let Some(value) = value else { return Ok(None) };
            image = field.insert(image, value);
        }
        Ok(Some(image))
    }
}
