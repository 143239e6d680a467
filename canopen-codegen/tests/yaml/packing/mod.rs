//! Packing a machine: its PDOs, identifiers, supervision and bus load.

mod axes;
mod identifiers;
mod layouts;
mod load;
mod property;
mod signals;
mod supervision;

use canopen_codegen::machine::{Machine, MachineFile};
use canopen_codegen::model::LayoutField;
use canopen_codegen::{Diagnostics, Error};
use canopen_core::machine::NodePlan;

use crate::fixture::told;

const BUS: &str = "bit_rate: 500, cycle: 10ms";

/// A machine whose nodes are all of one device.
#[derive(Clone)]
struct Rig {
    device: String,
    bus: String,
}

fn module() -> Rig {
    Rig::of(include_str!("module.yaml"))
}

fn servo() -> Rig {
    Rig::of(include_str!("servo.yaml"))
}

impl Rig {
    fn of(device: &str) -> Self {
        let (device, bus) = (device.into(), BUS.into());
        Self { device, bus }
    }

    fn bus(self, bus: &str) -> Self {
        Self {
            bus: bus.into(),
            ..self
        }
    }

    /// Changes the device's text.
    #[track_caller]
    fn with(mut self, old: &str, new: &str) -> Self {
        assert!(self.device.contains(old), "{old}");
        self.device = self.device.replace(old, new);
        self
    }

    /// Takes the lines of these objects from the device.
    fn without(mut self, objects: &[&str]) -> Self {
        let stays = |line: &&str| !objects.iter().any(|it| line.trim_start().starts_with(it));
        self.device = self.device.split_inclusive('\n').filter(stays).collect();
        self
    }

    fn rules(mut self, rules: &str) -> Self {
        self.device += &format!("communication: {{pdo: {{{rules}}}}}\n");
        self
    }

    /// The keys of the nodes `a`, `b` and so on, which have the ids from 1, with `---` between.
    fn text(&self, nodes: &str) -> String {
        let mut text = format!("version: 1\nmachine: cell\nbus: {{{}}}\nnodes:\n", self.bus);
        for ((name, id), keys) in ('a'..).zip(1..).zip(nodes.split("---")) {
            text += &format!("  {name}:\n    id: {id}\n    device: own\n");
            text.extend(keys.trim().lines().map(|line| format!("    {line}\n")));
        }
        text
    }

    fn try_load(&self, nodes: &str) -> Result<Machine, Error> {
        let file =
            MachineFile::new("cell.yaml").bundled([("own", "own.yaml", &*self.device, None)]);
        file.load_text(self.text(nodes))
    }

    #[track_caller]
    fn load(&self, nodes: &str) -> Machine {
        self.try_load(nodes)
            .unwrap_or_else(|error| panic!("{error}"))
    }

    #[track_caller]
    fn node(&self, keys: &str) -> &'static NodePlan {
        &self.load(keys).plan().nodes[0]
    }

    /// The PDOs that are on, each as `T1 181 1: 6041 6064`.
    #[track_caller]
    fn pdos(&self, nodes: &str) -> Vec<String> {
        let field = |field: &LayoutField| match field.address.sub {
            0 => format!(" {:04X}", field.address.index),
            sub => format!(" {:04X}:{sub}", field.address.index),
        };
        let machine = self.load(nodes);
        let rows = machine.pdos().iter().map(|pdo| {
            let kind = &format!("{:?}", pdo.direction)[..1];
            let (id, transmission) = (pdo.can_id.unwrap(), pdo.transmission.unwrap());
            let fields: String = pdo.fields.iter().map(field).collect();
            format!("{kind}{} {id:03X} {transmission}:{fields}", pdo.number)
        });
        rows.collect()
    }

    /// Checks that the only finding has the words `expected`, and is on the line that ends in
    /// `#!` if there is one.
    #[track_caller]
    fn finds(&self, found: &Diagnostics, nodes: &str, expected: &str) {
        let all: Vec<_> = found
            .iter()
            .map(|found| (told(found), found.line()))
            .collect();
        assert!(all.len() == 1 && all[0].0.contains(expected), "{all:#?}");
        if let Some(line) = self
            .text(nodes)
            .lines()
            .position(|line| line.ends_with("#!"))
        {
            assert_eq!(all[0].1, Some(line + 1), "{all:#?}");
        }
    }

    #[track_caller]
    fn refuses(&self, nodes: &str, expected: &str) {
        let Err(error) = self.try_load(nodes) else {
            panic!("this loads:\n{nodes}");
        };
        let mut errors = Diagnostics::default();
        let found = error.diagnostics().iter();
        errors.extend(
            found
                .filter(|it| it.severity() == canopen_codegen::Severity::Error)
                .cloned(),
        );
        self.finds(&errors, nodes, expected);
    }

    #[track_caller]
    fn warns(&self, nodes: &str, expected: &str) {
        self.finds(self.load(nodes).warnings(), nodes, expected);
    }
}

/// `inputs` with these entries, one to a line, named `i0`, `i1` and so on.
fn inputs(entries: &str) -> String {
    let lines = entries.split(' ').enumerate();
    let lines: String = lines
        .map(|(n, entry)| format!("\n  i{n}: 0x{entry}"))
        .collect();
    format!("inputs:{lines}")
}
