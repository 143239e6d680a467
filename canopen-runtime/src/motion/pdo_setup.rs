//! Giving an axis PDOs: those that its drive has, or ones mapped for it.

use core::time::Duration;

use heapless::Vec;

use super::Cause;
use super::error::Outcome;
use super::link::Link;
use super::pdos::{Field, Fields, Input, MAX_PDOS, Output, Pdos};
use super::sequencer::Sequencer;
use super::slot::{self, Slot};
use crate::cia402::Statusword;
use crate::host::Host;
use crate::typed::{Mapping, Remapping};
use crate::{Error, NmtCommand, PdoConfig, PdoId, PdoSettings, PdoStep, Transmission};

/// What an RPDO may hold. Each frame repeats all its entries, so one with any other, such as the
/// mode or the digital outputs, is left alone.
const COMMANDS: [Slot; 8] = [
    slot::CONTROLWORD,
    slot::TARGET_POSITION,
    slot::PROFILE_VELOCITY,
    slot::ACCELERATION,
    slot::DECELERATION,
    slot::TARGET_VELOCITY,
    slot::TARGET_TORQUE,
    slot::INTERPOLATION_POINT,
];

/// The layouts of RPDOs 1 to 4 and TPDOs 1 and 2.
const RPDOS: [&[Slot]; MAX_PDOS] = [
    &[slot::CONTROLWORD, slot::TARGET_POSITION],
    &[slot::INTERPOLATION_POINT],
    &[slot::TARGET_TORQUE],
    &[slot::TARGET_VELOCITY],
];
const TPDOS: [&[Slot]; 2] = [
    &[slot::STATUSWORD, slot::POSITION],
    &[slot::VELOCITY, slot::TORQUE],
];

/// For a TPDO that is sent on change: the least and the most time between two frames.
const INHIBIT_TIME: Duration = Duration::from_millis(5);
const EVENT_TIMER: Duration = Duration::from_millis(50);

/// CiA 402 gives each axis 64 PDO numbers.
const PDOS_PER_AXIS: u16 = 64;

impl<H: Host> Sequencer<H> {
    pub(super) async fn use_pdos(&mut self) -> Outcome {
        self.link.wake().await?;
        self.refresh().await?;
        let own = 1 + self.link.info.offset / 0x800 * PDOS_PER_AXIS;
        let numbers = (1..=4).chain((own..own + 4).filter(|&number| number > 4));
        let mut pdos = Pdos::new();
        for number in numbers {
            for pdo in [PdoId::Receive(number), PdoId::Transmit(number)] {
                match self.link.node.pdo_config(pdo).await {
                    Err(error) if error.abort_code().is_some() => {}
                    config => self.link.adopt(&mut pdos, &config?).await?,
                }
            }
        }
        self.install(pdos).await
    }

    pub(super) async fn map_pdos(&mut self) -> Outcome {
        self.link.wake().await?;
        let powered = self.link.read_status().await?.state().is_powered();
        if powered {
            return Err(Cause::Unsupported(
                "map the PDOs before the axis is enabled",
            ));
        }
        let link = &mut self.link;
        let single = link.device.axes.len() == 1;
        if link.device.pdo.remapping == Remapping::PreOperational {
            // Leaving Operational would cut the device's other axes off from their PDOs.
            for axis in link.device.axes.iter().filter(|_| !single) {
                let status = link.node.upload_as(slot::STATUSWORD.address(axis)).await?;
                if Statusword::from_raw(status).state().is_powered() {
                    return Err(Cause::Unsupported(
                        "map the PDOs of all the drive's axes before any is enabled",
                    ));
                }
            }
            link.node.nmt(NmtCommand::EnterPreOperational)?;
        }
        link.pdos = Pdos::new();
        let mut pdos = Pdos::new();
        // Only four PDOs have an identifier from the start, so several axes get one each.
        let (first, count) = if single {
            (1, MAX_PDOS)
        } else {
            (u16::from(link.number) + 1, 1)
        };
        let rpdos = (first..).map(PdoId::Receive).zip(RPDOS).take(count);
        let tpdos = (first..).map(PdoId::Transmit).zip(TPDOS).take(count);
        for (pdo, layout) in rpdos.chain(tpdos) {
            let needed = matches!(layout, [slot::CONTROLWORD | slot::STATUSWORD, ..]);
            match link.map(pdo, layout).await {
                Ok(Some(config)) => link.adopt(&mut pdos, &config).await?,
                Err(error) if needed || error.abort_code().is_none() => return Err(error.into()),
                _ => {}
            }
        }
        self.refresh().await?;
        self.install(pdos).await
    }

    async fn install(&mut self, mut pdos: Pdos<H>) -> Outcome {
        let [control, status, target] =
            [slot::CONTROLWORD, slot::STATUSWORD, slot::TARGET_POSITION]
                .map(|slot| slot.address(self.link.info));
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
        pdos.outputs.sort_unstable_by_key(rank);
        if pdos.rpdo_of(control).is_none() || !pdos.receives(status) {
            return Err(Cause::Unsupported(
                "the drive has no usable PDOs for the controlword and the statusword: call \
                 `map_pdos`, or `start_sync` if they are synchronous",
            ));
        }
        self.link.pdos = pdos;
        self.link.start_node()?;
        // What needs an SDO is done now, so that enabling and moving need none.
        if !self.link.read_status().await?.state().is_powered() {
            self.prepare(self.holding_mode()?).await?;
        }
        Ok(())
    }
}

impl<H: Host> Link<H> {
    /// Maps what the drive has of `layout`.
    async fn map(&self, pdo: PdoId, layout: &[Slot]) -> Result<Option<PdoConfig>, Error> {
        let receive = matches!(pdo, PdoId::Receive(_));
        let entries = layout.iter().filter_map(|slot| slot.find(self.info));
        let mapping: Vec<_, 2> = entries
            .filter(|entry| {
                if receive {
                    entry.in_rpdo
                } else {
                    entry.in_tpdo
                }
            })
            .map(|entry| Mapping::new(entry.address.index, entry.address.sub, entry.size * 8))
            .collect();
        if mapping.is_empty() {
            return Ok(None);
        }
        let rules = &self.device.pdo;
        let lists = |raw| {
            rules
                .transmission_types
                .is_some_and(|types| types.contains(&raw))
        };
        let transmission = match self.network().sync_period() {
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
        match self.node.configure_pdo(pdo, &mapping, timed).await {
            Err(Error::PdoSetup {
                step: PdoStep::InhibitTime | PdoStep::EventTimer,
                cause: Some(_),
                ..
            }) => self
                .node
                .configure_pdo(pdo, &mapping, plain)
                .await
                .map(Some),
            outcome => outcome.map(Some),
        }
    }

    /// Adds the PDO to `pdos` if the axis can use it.
    async fn adopt(&self, pdos: &mut Pdos<H>, config: &PdoConfig) -> Outcome {
        let synchronous = config.transmission.is_synchronous();
        let flows = match config.transmission {
            Transmission::OnEvent | Transmission::OnVendorEvent => true,
            _ => synchronous && self.network().sync_period().is_some(),
        };
        if !config.is_enabled() || !flows || config.bytes() > 8 {
            return Ok(());
        }
        let mut fields = Fields::new();
        let (mut shift, mut whole) = (0, true);
        for mapping in config.mapping() {
            match self.info.entry(mapping.address) {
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
                let subscription = self.node.subscribe_raw(config)?;
                pdos.inputs
                    .push(Input {
                        subscription,
                        fields,
                    })
                    .ok();
            }
            // Frames that act at once and frames that act later could undo each other.
            PdoId::Receive(_) if !whole || pdos.are_used() && pdos.synchronous != synchronous => {}
            PdoId::Receive(number) => {
                let Some(image) = self.read_image(&fields).await? else {
                    return Ok(());
                };
                let publisher = self.node.publish_raw(config)?;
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
    pub(super) async fn reread_outputs(&mut self) -> Outcome {
        for place in 0..self.pdos.outputs.len() {
            if let Some(image) = self.read_image(&self.pdos.outputs[place].fields).await? {
                self.pdos.outputs[place].image = image;
            }
        }
        Ok(())
    }

    /// The present values of an RPDO's entries, unless it has one that the axis may not repeat.
    async fn read_image(&self, fields: &Fields) -> Outcome<Option<u64>> {
        let mut image = 0;
        for field in fields {
            let value = match COMMANDS
                .into_iter()
                .find(|slot| slot.address(self.info) == field.entry.address)
            {
                Some(slot::CONTROLWORD) => Some(self.controlword().to_raw().into()),
                Some(slot) => self.read_optional(slot).await?,
                None => None,
            };
            let Some(value) = value else { return Ok(None) };
            image = field.insert(image, value);
        }
        Ok(Some(image))
    }
}
