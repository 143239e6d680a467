//! `top` on a simulated bus, in virtual time and without its threads.

mod arming;
mod bounds;
mod hazards;
mod jogging;
mod listening;
#[cfg(unix)]
mod panicking;
mod picture;
mod screens;

use std::collections::VecDeque;
use std::time::Duration;

use canopen_runtime::{Frame, Network};
use canopen_sim::{Port, SimAxis, Simulator};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;
use ratatui::crossterm::event::{Event, KeyCode, KeyEvent};

use super::app::{App, Input};
use super::messages::{Effect, News};
use super::session::Session;
use super::workers::{asker, operator::Operator, site::Site};
use super::{pages, stand_in};
use crate::bus::BusArgs;

const CELL: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/cell/cell.yaml");
const STEP: Duration = Duration::from_millis(10);

struct Bench {
    session: Session,
    operator: Operator<'static>,
    sim: Simulator,
    network: Network,
    /// For frames that are not top's.
    port: Port,
    has_sync: bool,
}

fn args(bus: &str, machine: Option<&str>) -> BusArgs {
    BusArgs {
        bus: Some(bus.into()),
        machine: machine.map(Into::into),
        ..BusArgs::default()
    }
}

impl Bench {
    /// Nodes that have just been switched on.
    fn cold(site: Site) -> Self {
        let bit_rate = super::bit_rate(&site.bus);
        let (sim, network) = (site.bus.sim.clone().unwrap(), site.bus.network.clone());
        let session = Session::new(site, bit_rate).unwrap();
        let mut bench = Self {
            operator: Operator::new(Box::leak(Box::new(session.site.clone()))),
            session,
            port: sim.port(),
            sim,
            network,
            has_sync: false,
        };
        bench.screen();
        bench
    }

    fn booted(site: Site) -> Self {
        let mut bench = Self::cold(site);
        let machine = bench.session.site.bus.machine.clone();
        stand_in::boot(&bench.sim, &bench.sim.network(), machine.as_deref()).unwrap();
        bench.has_sync = machine.is_some();
        bench.wait(0.02).session.app.model.forget_master();
        bench.wait(0.5);
        bench
    }

    fn new(nodes: &str) -> Self {
        Self::booted(Site::new(
            args(&format!("sim:{nodes}"), None).open().unwrap(),
        ))
    }

    fn cell() -> Self {
        Self::booted(Site::new(args("sim", Some(CELL)).open().unwrap()))
    }

    /// Nodes of which top has only heard the boot-up message.
    fn unknown(nodes: &str) -> Self {
        let mut bus = args(&format!("sim:{nodes}"), None).open().unwrap();
        let sim = bus.sim.replace(Simulator::new()).unwrap();
        sim.nodes().iter().for_each(canopen_sim::SimNode::reboot);
        let mut bench = Self::cold(Site::new(bus));
        bench.wait(1.0);
        bench
    }

    /// Node 1 as this YAML describes it.
    fn described(yaml: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("device.yaml");
        std::fs::write(&path, yaml).unwrap();
        Self::new(&format!("{}@1", path.display()))
    }

    fn app(&mut self) -> &mut App {
        &mut self.session.app
    }

    fn axis(&self, node: u8) -> SimAxis {
        self.sim.node(node).unwrap().axis(0).unwrap()
    }

    fn send(&mut self, frame: &str) -> &mut Self {
        self.port.send(frame.parse::<Frame>().unwrap());
        self.wait(0.01)
    }

    fn turn(&mut self) {
        while self.session.listen() {}
        let mut orders = VecDeque::new();
        for effect in self.session.app.turn() {
            match effect {
                Effect::Ask(question) => {
                    let answer = asker::answer(&self.session.site, question);
                    while self.session.listen() {}
                    self.session.app.take(News::Answer(answer));
                }
                Effect::Order(order) => orders.push_back(order),
                Effect::Save(path) => self.session.save(&path),
            }
        }
        while self.operator.obey_next(&mut orders) {}
        for report in self.operator.tick() {
            self.session.app.take(News::Report(report));
        }
    }

    fn wait(&mut self, seconds: f64) -> &mut Self {
        let end = self.network.now() + Duration::from_secs_f64(seconds);
        while self.network.now() < end {
            if self.has_sync {
                self.port.send("080#".parse().unwrap());
            }
            self.network.sleep(STEP);
            self.turn();
        }
        self
    }

    fn input(&mut self, events: Vec<Event>) -> &mut Self {
        while self.session.listen() {}
        let at = self.network.now();
        self.session.app.input(&Input { events, at });
        self.turn();
        self
    }

    /// Presses the key of each character in turn, and draws the screen after the last.
    fn press(&mut self, keys: &str) -> &mut Self {
        for letter in keys.chars() {
            self.input(vec![key(letter)]).wait(0.01);
        }
        self.screen();
        self
    }

    /// Holds a key down: it repeats 30 times a second, after a delay of half a second.
    fn hold(&mut self, letter: char, seconds: f64) -> &mut Self {
        let end = self.network.now() + Duration::from_secs_f64(seconds);
        self.input(vec![key(letter)]).wait(0.5);
        while self.network.now() < end {
            self.input(vec![key(letter)]).wait(0.03);
        }
        self
    }

    fn buffer(&mut self, width: u16, height: u16, has_colour: bool) -> Buffer {
        let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
        let drawn = terminal.draw(|frame| pages::draw(frame, &mut self.session.app, has_colour));
        drawn.unwrap().buffer.clone()
    }

    fn screen(&mut self) -> String {
        let buffer = self.buffer(80, 24, true);
        let row = |cells: &[ratatui::buffer::Cell]| {
            let row: String = cells.iter().map(|cell| cell.symbol()).collect();
            row.trim_end().to_owned() + "\n"
        };
        buffer.content.chunks(80).map(row).collect()
    }

    /// The screen holds `text`, with any run of spaces and line ends as one space.
    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        let words: Vec<_> = screen.split_whitespace().collect();
        assert!(words.join(" ").contains(text), "no `{text}` in:\n{screen}");
        self
    }

    #[track_caller]
    fn lacks(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(!screen.contains(text), "`{text}` in:\n{screen}");
        self
    }

    /// The frames on the simulator's bus since the last call, that write by SDO or are NMT.
    fn writes(&self) -> Vec<Frame> {
        let frames = self.sim.take_log().into_iter().map(|logged| logged.frame);
        let is_write = |frame: &Frame| match frame.id().raw() {
            0 => true,
            0x601..=0x67F => matches!(frame.data()[0] >> 5, 1 | 6),
            _ => false,
        };
        frames.filter(is_write).collect()
    }
}

fn key(letter: char) -> Event {
    Event::Key(KeyEvent::from(match letter {
        '←' => KeyCode::Left,
        '→' => KeyCode::Right,
        '↑' => KeyCode::Up,
        '↓' => KeyCode::Down,
        '⇲' => KeyCode::End,
        '\n' => KeyCode::Enter,
        '\x1b' => KeyCode::Esc,
        _ => KeyCode::Char(letter),
    }))
}
