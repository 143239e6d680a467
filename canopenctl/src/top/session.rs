//! A bus and the view of it: frames and news go in, and the screen and effects come out.

use std::path::Path;
use std::sync::Arc;

use canopen_runtime::{Event, Events, NodeId, Tap};

use super::app::{App, Prompt};
use super::model::Model;
use super::save::save;
use super::workers::site::Site;
use crate::failure::Outcome;

/// The most frames between two looks at the keys.
const FRAMES_AT_ONCE: usize = 1000;

pub struct Session {
    pub app: App,
    pub site: Arc<Site>,
    tap: Tap,
    events: Events,
}

impl Session {
    /// Lists the nodes that the files name, and listens from now on. This sends nothing.
    pub fn new(site: Site, bit_rate: Option<u32>) -> Outcome<Self> {
        let (bus, network) = (&site.bus, &site.bus.network);
        let (tap, events) = (network.tap()?, network.events());
        let title = match &bus.machine {
            Some(machine) => format!("{} on {}", machine.name(), bus.name),
            None => bus.name.clone(),
        };
        let mut model = Model::new(title, site.devices.generic(None), network.now());
        model.traffic.bit_rate = bit_rate;
        model.owns_sync = bus.sim.is_some();
        if let Some(machine) = &bus.machine {
            model.describe_machine(Box::leak(Box::new(machine.clone())));
        }
        for id in NodeId::all() {
            let Some(device) = site.known(id) else {
                continue;
            };
            model.describe(id, device);
            model.node(id).name = bus.node_name(id).map(str::to_owned);
        }
        let selected = site.stated.as_ref().map(|stated| stated.node);
        if let Some(id) = selected {
            model.node(id);
        }
        Ok(Self {
            app: App::new(model, selected),
            site: Arc::new(site),
            tap,
            events,
        })
    }

    /// Takes in what the bus has carried. Tells whether more is waiting.
    pub fn listen(&mut self) -> bool {
        let (model, network) = (&mut self.app.model, &self.site.bus.network);
        let before = network.now();
        let (mut count, mut last) = (0, before);
        for sample in std::iter::from_fn(|| self.tap.try_next()).take(FRAMES_AT_ONCE) {
            model.take(sample.value.frame, sample.value.sent, sample.arrived);
            (count, last) = (count + 1, sample.arrived);
        }
        let is_behind = count == FRAMES_AT_ONCE;
        model.advance(network.now(), if is_behind { last } else { before });
        if self.tap.dropped() > std::mem::replace(&mut model.traffic.missed, self.tap.dropped()) {
            let text = "frames were missed, as they came faster than they were shown".into();
            model.journal.add(model.now, None, text, true);
        }
        while let Some(event) = self.events.try_next() {
            if let Event::Bus(error) = event.value {
                (self.app.model.journal).add(event.arrived, None, error.to_string(), true);
                self.app.warn(error.to_string());
            }
        }
        is_behind
    }

    /// Saves the chart as it is on the screen. After a failure the name can be mended.
    pub fn save(&mut self, path: &Path) {
        let app = &mut self.app;
        let (chart, start, _) = app.chart();
        match save(path, &app.model.title, &app.model.curves(chart, start)) {
            Ok(()) => app.tell(format!("Saved {}. p lets the chart go on.", path.display())),
            Err(why) => {
                app.warn(format!("Not saved: {why}."));
                app.prompt = Some(Prompt::Save(path.display().to_string()));
            }
        }
    }
}
