//! Changing an entry, and choosing what is charted.

use canopen_codegen::model::{Address, Value};

use super::{App, Page, Prompt, is_polled};
use crate::top::device::Item;
use crate::top::messages::{Effect, Order};
use crate::top::model::chart::MOST_SERIES;

impl App {
    pub(super) fn edit(&mut self) {
        let (Some(item), Some((_, node))) = (self.item(), self.node()) else {
            return;
        };
        let address = item.entry.address;
        if !item.entry.access.is_writable() {
            self.warn(format!("{} is read-only.", item.name));
        } else if node.device.is_generic && address.index >= 0x2000 {
            self.warn("The limits and units of this entry are the device's own. Give its description with --device or --descriptions.");
        } else if node.device.is_command(address) {
            self.warn(format!(
                "{} can start a motion that nothing would stop. Use the drive page.",
                item.name
            ));
        } else if !self.needs_arming() {
            self.prompt = Some(Prompt::Edit(item, String::new()));
        }
    }

    /// Writes what was typed. What does not parse stays in the prompt, to be mended.
    pub(super) fn write(&mut self, item: &'static Item, text: String) {
        let value: Result<Value, _> = match text.trim() {
            "" => return self.tell("Nothing was written."),
            _ => item.words().parse(&text),
        };
        match value {
            Ok(value) => self.effects.push(Effect::Order(Order::Write(item, value))),
            Err(error) => {
                self.warn(error.to_string());
                self.prompt = Some(Prompt::Edit(item, text));
            }
        }
    }

    pub(super) fn toggle_charted(&mut self) {
        let (Some(item), Some(id)) = (self.item(), self.selected) else {
            return;
        };
        let (entry, chart) = (item.entry, &mut self.model.chart);
        if chart.has(id, entry.address) {
            chart.remove(id, entry.address);
        } else if !is_polled(entry) || entry.data_type.size().is_none() {
            self.warn("Only a number that can be read again and again can be charted.");
        } else if self.add_to_chart(entry.address) {
            self.tell(format!("{} is on the chart, page 4.", item.name));
        }
    }

    pub(super) fn chart_axis(&mut self) {
        let Some(axis) = self.axis_entries() else {
            return self.warn("Choose what to chart with c on the objects page.");
        };
        for address in [axis.position, axis.velocity].into_iter().flatten() {
            self.add_to_chart(address);
        }
        self.page = Page::Chart;
    }

    fn add_to_chart(&mut self, address: Address) -> bool {
        self.paused = None;
        let is_added = (self.selected).is_some_and(|id| self.model.chart.add(id, address));
        if !is_added {
            self.warn(format!(
                "The chart is full with {MOST_SERIES} entries. Remove one there."
            ));
        }
        is_added
    }

    pub(super) fn remove_series(&mut self) {
        let series = self.chart().0.series.get(self.series.row);
        if let Some((id, address)) = series.map(|series| (series.node, series.address)) {
            self.model.chart.remove(id, address);
            (self.paused.iter_mut()).for_each(|(chart, _)| chart.remove(id, address));
        }
    }

    pub(super) fn pause(&mut self) {
        (self.paused).get_or_insert_with(|| (self.model.chart.clone(), self.model.now));
    }

    /// Asks for a file's name, with the chart paused so that what is seen is what is saved.
    pub(super) fn begin_saving(&mut self) {
        if self.chart().0.series.is_empty() {
            return self.warn("The chart is empty.");
        }
        self.pause();
        self.prompt = Some(Prompt::Save(String::new()));
    }
}
