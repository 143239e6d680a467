//! `canopenctl top`.

mod app;
mod device;
mod messages;
mod model;
mod pages;
mod save;
mod session;
mod stand_in;
mod terminal;
#[cfg(test)]
mod tests;
mod workers;

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use canopen_commission::motion::parse_acceleration;
use canopen_runtime::motion::Acceleration;

use crate::bus::{Bus, BusArgs};
use crate::device::Choice;
use crate::failure::{Failure, Outcome};
use crate::interrupt::{self, Interrupt};
use crate::motion::{ScaleArgs, machine_axis::node_plan};
use crate::node::NodeChoice;
use crate::{adapters, arguments, output};
use app::{AT_ONCE, Input};
use messages::{Effect, News, Report};
use session::Session;
use terminal::Screen;
use workers::Workers;
use workers::site::{Site, Stated};

/// The time between two screens, unless a key comes.
const FRAME: Duration = Duration::from_millis(100);
/// The time between two looks at the bus, unless something else comes.
const GLANCE: Duration = Duration::from_millis(20);
/// After a wait this long the program may have been stopped by a signal, and continued.
const SUSPENDED: Duration = Duration::from_secs(1);

/// Shows the nodes, their entries, a drive, a chart and the emergencies on the whole screen
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl top --bus can0 --descriptions devices
  canopenctl top --machine cell.yaml
  canopenctl top --machine cell.yaml --bus sim
  canopenctl top --bus sim:isv2-can@1

It sends nothing until `a` lets it ask the nodes, and writes nothing until `A` arms one.
`?` lists the keys. --device, --acceleration and the scale are those of --node.")]
pub struct Top {
    #[command(flatten)]
    bus: BusArgs,
    /// The bus's bit rate, for its load [default: from the machine or the bus]
    #[arg(long, value_name = "RATE", value_parser = arguments::bit_rate)]
    bit_rate: Option<u32>,
    /// The node to select first: its id, or its name in the machine file
    #[arg(long, value_name = "N")]
    node: Option<NodeChoice>,
    #[arg(long, requires = "node", help = crate::device::HELP)]
    device: Option<PathBuf>,
    #[command(flatten)]
    choice: Choice,
    /// Go on if a node reports another identity than is expected
    #[arg(long)]
    ignore_identity: bool,
    /// Switch the limit inputs of --node off when it is enabled, if it takes unwired ones for tripped
    #[arg(long, requires = "node")]
    ignore_limit_switches: bool,
    /// The ramp of a jog of --node, in rpm/s or mm/s2 [default: the machine's, or the drive's]
    #[arg(long, value_name = "RATE", value_parser = parse_acceleration, requires = "node")]
    acceleration: Option<Acceleration>,
    #[command(flatten)]
    scale: ScaleArgs,
}

/// What wakes the screen.
enum Wake {
    Input(io::Result<Input>),
    News(News),
}

impl Top {
    pub fn run(self) -> Outcome {
        let stated = self.stated()?;
        if !terminal::is_there() {
            return Err(Failure::usage(
                "top needs a terminal\nover ssh give -t; in a script use `canopenctl status` or `canopenctl monitor`",
            ));
        }
        let bus = self.bus.open_with(|sim| Ok(sim.real_time_network()?))?;
        if bus.catalogue.has_folder() {
            // Its warnings cannot be printed later.
            bus.catalogue.bundled()?;
        }
        let bit_rate = self.bit_rate.or_else(|| bit_rate(&bus));
        let site = Site {
            stated,
            ignores_identity: self.ignore_identity,
            ..Site::new(bus)
        };
        let mut session = Session::new(site, bit_rate)?;
        let (site, mut _controller) = (session.site.clone(), None);
        if let Some(sim) = &site.bus.sim {
            let network = _controller.insert(sim.real_time_network()?);
            stand_in::boot(sim, network, site.bus.machine.as_deref())?;
            site.bus.network.sleep(GLANCE);
            while session.listen() {}
            session.app.model.forget_master();
        }
        show(&mut session)
    }

    fn stated(&self) -> Outcome<Option<Stated>> {
        if self.device.is_none()
            && (self.choice.variant.is_some() || self.choice.revision.is_some())
        {
            return Err(Failure::usage("--variant and --revision need --device"));
        }
        let Some(node) = &self.node else {
            return match self.scale != ScaleArgs::default() {
                true => Err(Failure::usage(
                    "a scale is that of one drive: name it with --node",
                )),
                false => Ok(None),
            };
        };
        let loaded = self.device.as_ref().map(|device| self.choice.load(device));
        let node = self.bus.node_id(node)?;
        let plan = node_plan(self.bus.machine()?.as_deref(), node);
        for axis in plan.iter().flat_map(|plan| plan.axes) {
            self.scale.settings(Some(&axis.settings))?;
            if self.acceleration.is_some() && axis.settings.max_acceleration.is_some() {
                return Err(Failure::usage(
                    "the machine file states this axis's ramp\nleave out --acceleration",
                ));
            }
        }
        Ok(Some(Stated {
            node,
            description: loaded.transpose()?.map(|it| Arc::new(it.description)),
            scale: self.scale.clone(),
            acceleration: self.acceleration,
            ignores_limit_switches: self.ignore_limit_switches,
        }))
    }
}

/// From the bus's name, the interface or the machine file.
fn bit_rate(bus: &Bus) -> Option<u32> {
    let rates = bus.name.rsplit_once('@').filter(|_| bus.sim.is_none());
    let named = rates.and_then(|(_, rates)| arguments::bit_rate(rates.split(',').next()?).ok());
    let of_machine = || bus.machine.as_ref().map(|machine| machine.bit_rate());
    (named.or_else(|| adapters::bit_rate_of(&bus.name))).or_else(of_machine)
}

/// Takes the screen until the user quits, a signal comes or the terminal is lost.
fn show(session: &mut Session) -> Outcome {
    let interrupt = interrupt::catch()?;
    if io::stderr().is_terminal() {
        log::set_max_level(log::LevelFilter::Off);
    }
    let lost = |cause| Failure::error(format!("the terminal is lost: {cause}"));
    let mut screen = Screen::take().map_err(lost)?;
    // Made after the screen, so that a panic stops the axis first: a write to the screen may block.
    let (wake, woken) = channel();
    let (news, network) = (wake.clone(), session.site.bus.network.clone());
    let mut workers = Workers::start(&session.site, AT_ONCE, move |it| {
        news.send(Wake::News(it)).ok();
    })?;
    // Keys get their time here, so that those which wait for a blocked screen are known to be old.
    workers::spawn(move || {
        let at = || network.now();
        let read = || terminal::read().map(|events| Input { events, at: at() });
        let mut goes_on = true;
        while goes_on {
            let input = read();
            goes_on = input.is_ok() & wake.send(Wake::Input(input)).is_ok();
        }
    })?;

    let outcome = turn(session, &mut screen, &workers, &woken, &interrupt).map_err(lost);
    let reports = workers.finish();
    let has_panicked = !screen.is_ours();
    drop(screen);
    let mut has_failed = has_panicked;
    for report in reports {
        match report {
            Report::Done(text) => output::message(text),
            Report::Failed(why) => {
                Failure::error(why).report();
                has_failed = true;
            }
            _ => {}
        }
    }
    outcome.and(if has_failed {
        Err(Failure::Finding)
    } else {
        Ok(())
    })
}

fn turn(
    session: &mut Session,
    screen: &mut Screen,
    workers: &Workers,
    woken: &Receiver<Wake>,
    interrupt: &Interrupt,
) -> io::Result<()> {
    let has_colour = output::wants_colour(&io::stdout());
    let (mut next_frame, mut wait) = (Instant::now(), Duration::ZERO);
    loop {
        let before = Instant::now();
        let first = woken.recv_timeout(wait).ok();
        if before.elapsed() > SUSPENDED && screen.is_ours() {
            screen.renew()?;
        }
        wait = if session.listen() {
            Duration::ZERO
        } else {
            GLANCE
        };
        for wake in first.into_iter().chain(woken.try_iter()) {
            match wake {
                Wake::News(news) => session.app.take(news),
                Wake::Input(input) => {
                    session.app.input(&input?);
                    next_frame = Instant::now();
                }
            }
        }
        if interrupt.happened() || !screen.is_ours() {
            return Ok(());
        }
        for effect in session.app.turn() {
            match effect {
                Effect::Ask(question) => workers.ask(question),
                Effect::Order(order) => workers.order(order),
                Effect::Save(path) => session.save(&path),
            }
        }
        if session.app.has_quit {
            return Ok(());
        }
        if Instant::now() >= next_frame {
            // The reader of the keys does not tell of the end of its input.
            if !terminal::is_there() {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            screen.draw(|frame| pages::draw(frame, &mut session.app, has_colour))?;
            next_frame = Instant::now() + FRAME;
        }
    }
}
