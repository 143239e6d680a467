//! The arming of one node, and the orders that need it.

use std::time::Duration;

use canopen_runtime::motion::Velocity;
use canopen_runtime::{Instant, NodeId};

use super::{App, Level, Prompt};
use crate::top::device::Device;
use crate::top::messages::{Control, Effect, Order, Report};

/// How long a key keeps a jog going. It is longer than the time between two repeats, and shorter
/// than a keyboard's delay before the first: a tap is one step, and never a long run.
pub const HOLD: Duration = Duration::from_millis(250);
/// A key that has not come for this long is released: it is over the delay before the first repeat.
const RELEASE: Duration = Duration::from_millis(750);
/// How long a node stays armed without a key.
const IDLE: Duration = Duration::from_secs(120);

pub struct Armed {
    pub node: NodeId,
    /// Set while the axis is enabled for jogging.
    pub control: Option<Control>,
    axis: u8,
    device: &'static Device,
    breaks: u64,
    was_commanded_by_other: bool,
    /// The place among the control's speeds, once the user has chosen one.
    speed: Option<usize>,
    pub(super) last_key: Instant,
    last_jog_key: Option<Instant>,
    /// Whether the jog has been ended by something else than its key, which may still be down.
    needs_release: bool,
}

impl Armed {
    /// The velocities of a jog, backward and forward.
    pub fn speed(&self) -> Option<[Velocity; 2]> {
        let control = self.control.as_ref()?;
        let place = self.speed.unwrap_or(control.usual_speed);
        control.speeds.get(place).or(control.speeds.last()).copied()
    }
}

impl App {
    pub fn armed(&self) -> Option<&Armed> {
        match &self.level {
            Level::Armed(armed) => Some(armed),
            _ => None,
        }
    }

    pub(super) fn armed_mut(&mut self) -> Option<&mut Armed> {
        match &mut self.level {
            Level::Armed(armed) => Some(armed),
            _ => None,
        }
    }

    pub(super) fn toggle_arming(&mut self) {
        match (self.armed(), self.selected) {
            (Some(_), _) => self.disarm(""),
            (None, Some(id)) => self.prompt = Some(Prompt::Arm(id)),
            (None, None) => self.warn("There is no node to arm. s scans the bus."),
        }
    }

    pub(super) fn arm(&mut self, id: NodeId) {
        self.start_asking();
        let Some((_, node)) = self.node() else { return };
        if let Some(why) = node.mismatch.clone() {
            return self.warn(format!("Not armed: {why}"));
        }
        if node.is_lost {
            return self.warn("Not armed: the node is lost.");
        }
        let (device, breaks) = (node.device, node.breaks);
        self.level = Level::Armed(Armed {
            node: id,
            control: None,
            axis: self.axis,
            device,
            breaks,
            was_commanded_by_other: self.model.is_commanded_by_other(id),
            speed: None,
            last_key: self.model.now,
            last_jog_key: None,
            needs_release: false,
        });
        self.order_arming(id, device);
    }

    fn order_arming(&mut self, node: NodeId, device: &'static Device) {
        self.effects.push(Effect::Order(Order::Arm {
            node,
            device,
            axis: self.axis,
            taken: self.model.nodes.keys().copied().collect(),
        }));
    }

    /// Ends the arming, and says `why` unless that is empty.
    pub(super) fn disarm(&mut self, why: &str) {
        let Some(id) = self.armed().map(|armed| armed.node) else {
            return;
        };
        self.level = Level::Asking;
        self.prompt.take_if(|it| matches!(it, Prompt::Edit(..)));
        self.effects.push(Effect::Order(Order::Disarm));
        if !why.is_empty() {
            let text = format!("disarmed: {why}");
            (self.model.journal).add(self.model.now, Some(id), text, false);
            self.warn(format!("Disarmed: {why}."));
        }
    }

    pub(super) fn review_arming(&mut self) {
        let (Some(armed), Some((id, node))) = (self.armed(), self.node()) else {
            return;
        };
        let is_commanded = self.model.is_commanded_by_other(id);
        let why = match () {
            () if (id, self.axis) != (armed.node, armed.axis) => "another node or axis was chosen",
            () if node.is_lost => "the node is lost",
            () if node.breaks != armed.breaks => "the node has restarted",
            () if node.mismatch.is_some() => "the node is another device",
            () if is_commanded && !armed.was_commanded_by_other => {
                "another master has begun to command the node"
            }
            () if self.model.now - armed.last_key > IDLE => "no key was pressed for two minutes",
            () => return self.keep_armed(id, node.device, is_commanded),
        };
        self.disarm(why);
    }

    fn keep_armed(&mut self, id: NodeId, device: &'static Device, is_commanded: bool) {
        let Some(armed) = self.armed_mut() else {
            return;
        };
        armed.was_commanded_by_other = is_commanded;
        // A node can be armed before it has told what it is.
        if !std::ptr::eq(armed.device, device) {
            armed.device = device;
            self.prompt.take_if(|it| matches!(it, Prompt::Edit(..)));
            self.order_arming(id, device);
        }
    }

    /// Whether the selected node is armed. If not, the user is told how to arm it.
    pub(super) fn needs_arming(&mut self) -> bool {
        if self.armed().is_none() {
            self.warn("Nothing was sent: the node is not armed. A arms it.");
        }
        self.armed().is_none()
    }

    /// Gives an order to the armed axis.
    pub(super) fn command(&mut self, order: Order) {
        let Some((id, node)) = self.node() else {
            return;
        };
        if node.device.is_generic {
            return self.warn(format!("The node has no description. Start with --node {id} --device FILE, or --descriptions."));
        }
        if node.axis(self.axis).is_none() {
            return self.warn("The node is no CiA 402 drive.");
        }
        if self.needs_arming() {
            return;
        }
        if self.model.is_commanded_by_other(id) {
            return self.warn("Nothing was sent: another master commands this drive.");
        }
        self.break_jog();
        self.effects.push(Effect::Order(order));
    }

    /// Has the jog key count again only once it has been released.
    fn break_jog(&mut self) {
        (self.armed_mut().into_iter()).for_each(|armed| armed.needs_release = true);
    }

    pub(super) fn end_jog(&mut self) {
        let jog = self.armed().and_then(|armed| armed.last_jog_key);
        if jog.is_some_and(|at| self.model.now - at < RELEASE) {
            self.effects.push(Effect::Order(Order::EndJog));
        }
    }

    /// Takes a jog key that came at `at`. One that `is_late` only shows that the key is down.
    pub(super) fn jog(&mut self, is_forward: bool, at: Instant, is_late: bool) {
        if self.needs_arming() {
            return;
        }
        let Some(armed) = self.armed_mut() else {
            return;
        };
        let before = armed.last_jog_key.replace(at);
        armed.needs_release &= before.is_some_and(|before| at - before < RELEASE);
        let Some(speed) = armed.speed() else {
            armed.needs_release = true;
            if self.notice.as_ref().is_none_or(|notice| !notice.is_problem) {
                self.warn("The axis is not enabled for jogging. e on the drive page enables it.");
            }
            return;
        };
        if armed.needs_release {
            if self.notice.is_none() {
                self.tell("Release the key, and press it again to jog.");
            }
        } else if is_late {
            self.break_jog();
            self.end_jog();
            self.warn("Jog keys came in a heap, as after a stalled link, and were ignored.");
        } else {
            let velocity = speed[usize::from(is_forward)];
            self.notice = None;
            (self.effects).push(Effect::Order(Order::Jog(velocity, at + HOLD)));
        }
    }

    pub(super) fn change_speed(&mut self, by: isize) {
        let Some(armed) = self.armed_mut() else {
            return;
        };
        if let Some(control) = &armed.control {
            let last = control.speeds.len().saturating_sub(1);
            let place = armed.speed.unwrap_or(control.usual_speed).min(last);
            armed.speed = Some(place.saturating_add_signed(by).min(last));
        }
    }

    pub(super) fn reported(&mut self, report: Report) {
        match report {
            // The reason for a disarming is not to be covered by its outcome.
            Report::Done(text) => match self.notice.as_mut().filter(|notice| notice.is_problem) {
                Some(notice) => notice.text += &format!(" {text}"),
                None => self.tell(text),
            },
            Report::Failed(text) => {
                (self.model.journal).add(self.model.now, None, text.clone(), true);
                self.break_jog();
                self.warn(text);
            }
            Report::Refused(why) => self.disarm(&why),
            Report::Written(id, address) => self.model.node(id).written(address),
            Report::Control(id, control) => {
                if let Some(armed) = self.armed_mut().filter(|armed| armed.node == id) {
                    armed.control = control;
                }
            }
        }
    }
}
