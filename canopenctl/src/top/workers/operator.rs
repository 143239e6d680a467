//! Carrying out orders on the armed node. Nothing else in `top` writes to a node.

use std::collections::{BTreeSet, VecDeque};
use std::time::Duration;

use canopen_codegen::model::{Address, Value};
use canopen_commission::write_value;
use canopen_runtime::cia402::Statusword;
use canopen_runtime::motion::Velocity;
use canopen_runtime::{Instant, NodeId};

use super::jogger::{Jogger, Target};
use super::site::Site;
use super::words::{in_words, why_not};
use crate::failure::{Failure, Outcome};
use crate::motion::stop_axis;
use crate::top::device::{Device, Item};
use crate::top::messages::{Control, Order, Report};
use crate::write::{refusal, when_in_effect};

/// How often an axis that stands is looked at.
const LOOK: Duration = Duration::from_millis(200);
/// How often a jog gets its next target. Each time takes several transfers.
const RENEWAL: Duration = Duration::from_millis(50);

pub struct Operator<'a> {
    site: &'a Site,
    target: Option<Target<'a>>,
    jogger: Option<Jogger>,
    /// The velocity that the key asks for, and until when.
    wish: Option<(Velocity, Instant)>,
    next_look: Instant,
    /// The velocity that the axis was last given, and when.
    given: Option<(Velocity, Instant)>,
    /// What the screen was last told of the axis.
    shown: Option<Control>,
    /// The entries that may be written although the motor has torque, as the user was warned.
    warned_of: BTreeSet<Address>,
    reports: Vec<Report>,
}

impl<'a> Operator<'a> {
    pub fn new(site: &'a Site) -> Self {
        Self {
            site,
            target: None,
            jogger: None,
            wish: None,
            next_look: Instant::ZERO,
            given: None,
            shown: None,
            warned_of: BTreeSet::new(),
            reports: Vec::new(),
        }
    }

    /// Whether [`tick`](Self::tick) must be called even if no order comes.
    pub fn is_busy(&self) -> bool {
        self.jogger.is_some()
    }

    /// Takes the first of the `waiting` orders, and tells whether there was one. If the end of its
    /// arming waits behind it, it is carried out only if it stops something.
    pub fn obey_next(&mut self, waiting: &mut VecDeque<Order>) -> bool {
        let Some(order) = waiting.pop_front() else {
            return false;
        };
        let is_void = (waiting.iter()).any(|it| matches!(it, Order::Disarm | Order::Arm { .. }));
        match order {
            Order::Write(..) | Order::Enable | Order::ResetFault if is_void => {
                let text = self.named("nothing was sent: the arming had ended by then");
                self.reports.push(Report::Failed(text));
            }
            order => self.obey(order),
        }
        true
    }

    fn obey(&mut self, order: Order) {
        if let Order::Jog(velocity, until) = order {
            return self.wish = Some((velocity, until));
        }
        self.wish = None;
        self.follow_key();
        let outcome = match order {
            Order::Arm {
                node,
                device,
                axis,
                taken,
            } => {
                self.disarm();
                let refused = self.arm(node, device, axis, taken).err().map(in_words);
                return self.reports.extend(refused.map(Report::Refused));
            }
            Order::Disarm => return self.disarm(),
            Order::Jog(..) | Order::EndJog => return,
            Order::Write(item, value) => self.write(item, &value),
            Order::Enable => self.enable(),
            Order::Disable => self.disable(),
            Order::ResetFault => self.reset_fault(),
            Order::Stop => self.stop(),
        };
        self.reports.push(match outcome {
            Ok(text) => Report::Done(text),
            Err(why) => Report::Failed(why),
        });
    }

    /// Keeps a jog going, or ends it. Gives all that there is to tell.
    pub fn tick(&mut self) -> Vec<Report> {
        self.follow_key();
        let now = self.site.bus.network.now();
        if let Some(jogger) = self.jogger.as_mut().filter(|_| now >= self.next_look) {
            self.next_look = now + LOOK;
            if let Err(why) = jogger.check() {
                self.fail(&why);
            }
        }
        self.show_control();
        std::mem::take(&mut self.reports)
    }

    fn show_control(&mut self) {
        let control = self.jogger.as_ref().map(Jogger::control);
        if let Some(target) = self.target.as_ref().filter(|_| control != self.shown) {
            (self.reports).push(Report::Control(target.node.id(), control.clone()));
            self.shown = control;
        }
    }

    fn follow_key(&mut self) {
        let now = self.site.bus.network.now();
        self.wish.take_if(|&mut (_, until)| now >= until);
        let velocity = self.wish.map(|(velocity, _)| velocity);
        if (self.given).is_some_and(|(given, at)| Some(given) == velocity && now - at < RENEWAL) {
            return;
        }
        self.given = velocity.map(|velocity| (velocity, now));
        if let Some(Err(error)) = self.jogger.as_mut().map(|jogger| jogger.jog(velocity)) {
            self.fail(&why_not(error));
        }
    }

    fn fail(&mut self, why: &str) {
        self.wish = None;
        let text = self.named(why);
        self.reports.push(Report::Failed(text));
        self.release();
    }

    fn named(&self, text: &str) -> String {
        match &self.target {
            Some(target) if !text.starts_with("node ") => {
                format!("node {}: {text}", target.node.id())
            }
            _ => text.into(),
        }
    }

    fn release(&mut self) {
        let report = match self.jogger.take().map(Jogger::release) {
            None | Some(Ok(false)) => None,
            Some(Ok(true)) => Some(Report::Done(
                self.named("the axis stands, and its motor still holds."),
            )),
            Some(Err(error)) => Some(Report::Failed(self.named(&format!(
                "the drive did not confirm its stop: {}",
                why_not(error)
            )))),
        };
        self.reports.extend(report);
        self.show_control();
    }

    fn disarm(&mut self) {
        self.release();
        self.target = None;
        self.warned_of.clear();
    }

    fn arm(
        &mut self,
        id: NodeId,
        device: &'static Device,
        axis: u8,
        taken: Vec<NodeId>,
    ) -> Outcome {
        let (site, node) = (self.site, self.site.node(id, device)?);
        site.check(&node)?;
        // It was found by its identity, and may have been replaced since.
        if !device.is_generic && site.known(id).is_none() {
            let found = site.bus.catalogue.find(&node)?;
            if !found.is_ok_and(|fit| std::ptr::eq(site.devices.described(fit.description), device))
            {
                return Err(Failure::error("the node is another device"));
            }
        }
        self.target = Some(Target {
            site,
            node,
            device,
            axis,
            taken,
        });
        Ok(())
    }

    fn target(&self) -> Result<&Target<'a>, String> {
        (self.target.as_ref()).ok_or_else(|| "nothing was sent: the node is not armed".into())
    }

    fn write(&mut self, item: &Item, value: &Value) -> Result<String, String> {
        let (node, entry) = (self.target()?.node.clone(), item.entry);
        let is_powered = |&address: &Address| {
            let low = node.upload(address).ok().and_then(|it| it.first().copied());
            low.is_some_and(|low| Statusword::from_raw(low.into()).state().is_powered())
        };
        // Nothing tells which of a vendor's entries start a motion or release a brake.
        if self.target()?.device.statuswords.iter().any(is_powered)
            && self.warned_of.insert(entry.address)
        {
            return Err(format!(
                "Nothing was written: the motor has torque, and {} may move it or drop its load. To write it all the same, enter the value again.",
                item.name
            ));
        }
        // The scale, the travel and the watchdog of a jog may not hold after the write.
        self.release();
        let outcome = write_value(&node, entry, value);
        self.reports.push(Report::Written(node.id(), entry.address));
        outcome.map_err(|error| in_words(refusal(error, entry, &item.name)))?;
        let when = when_in_effect(entry).map(|when| format!(" It takes effect {when}."));
        Ok(format!(
            "Wrote {} = {}.{}",
            item.name,
            item.words().show(value),
            when.unwrap_or_default()
        ))
    }

    fn enable(&mut self) -> Result<String, String> {
        if self.jogger.is_some() {
            return Ok("The axis is enabled already.".into());
        }
        let jogger = Jogger::enable(self.target()?).map_err(|why| self.named(&why))?;
        self.jogger = Some(jogger);
        Ok("Enabled: the motor holds. Hold ← or → to jog.".into())
    }

    fn disable(&mut self) -> Result<String, String> {
        let outcome = match self.jogger.as_mut() {
            Some(jogger) => jogger.disable(),
            None => self.target()?.open().and_then(|mut axis| {
                axis.disable()?;
                axis.detach();
                Ok(())
            }),
        };
        self.release();
        outcome.map_err(|error| self.named(&why_not(error)))?;
        Ok("Disabled: the motor has no torque.".into())
    }

    fn reset_fault(&mut self) -> Result<String, String> {
        let target = self.target()?;
        let reset = || {
            let mut axis = target.open()?;
            let Some(fault) = axis.fault()? else {
                return Ok("The drive has no fault.".into());
            };
            // The heartbeat comes first: its loss, in a run that was killed, may be the fault.
            let watchdog = target.guard(&mut axis)?;
            let outcome = axis.reset_fault();
            let disarmed = watchdog.map_or(Ok(()), |watchdog| watchdog.disarm(&mut axis));
            axis.detach();
            outcome
                .and(disarmed)
                .map(|()| format!("Reset the fault {fault}"))
        };
        reset().map_err(|error| self.named(&why_not(error)))
    }

    /// A jog has been braked by now. This stops what another program has left running.
    fn stop(&mut self) -> Result<String, String> {
        let target = self.target()?;
        let stop = || {
            let stopping = stop_axis(target.open()?.into(), target.node.as_async(), target.axis);
            target.node.network().block_on(stopping)?;
            let holds = target.open()?.status()?.state().is_powered();
            Ok(if holds {
                STANDS
            } else {
                "The motor has no torque."
            }
            .into())
        };
        match self.jogger {
            Some(_) => Ok(STANDS.into()),
            None => stop().map_err(|error| self.named(&why_not(error))),
        }
    }
}

const STANDS: &str = "The axis stands, and its motor holds.";
