//! The same machine under an executor, without `std`'s host, and over an adapter in real time.

use std::cell::RefCell;
use std::io;
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::rc::Rc;
use std::sync::{Arc, Mutex};
use std::thread;

use canopen_runtime::host::{Host, PolledHost};
use canopen_runtime::machine::{self, MachineError, NodeFault, Stop};
use canopen_runtime::motion::{MoveState, mm};
use canopen_runtime::transport::{Pacing, SteppedBus};
use canopen_runtime::{BusError, CanId, Frame, Instant, Network, asynch};
use canopen_sim::{Port, Simulator};
use cell::cell::{AsyncMachine, Machine, Memory};

use crate::{file, ms, twin};

pub async fn work<H: Host>(
    cell: &mut AsyncMachine<H>,
    twin: &Simulator,
) -> Result<f64, MachineError> {
    cell.enable_and_home().await?;
    twin.node_named("x").unwrap().reboot();
    while cell.next_cycle().await.is_ok() {}
    cell.resume(ms(2000)).await?;
    cell.enable_and_home().await?;
    let ticket = cell.x.move_to(mm(12.0))?;
    loop {
        let mut cycle = cell.next_cycle().await?;
        cycle.outputs.io.gripper = cycle.inputs.io.door_closed?;
        if ticket.poll()? == MoveState::Done {
            assert_eq!(twin.output("gripper").unwrap(), 1);
            return Ok(cycle.inputs.x.position?.mm().unwrap());
        }
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn on_an_executor() {
    let task = tokio::spawn(async {
        let twin = twin();
        let mut cell = AsyncMachine::boot(&asynch::Network::from(twin.network())).await?;
        work(&mut cell, &twin).await
    });
    assert_eq!(task.await.unwrap(), Ok(12.0));
}

/// A microcontroller's CAN controller on the twin's bus. Time passes while it has nothing.
struct Controller(Rc<RefCell<Port>>);

pub struct Message(pub Frame);

impl embedded_can::Frame for Message {
    fn new(id: impl Into<embedded_can::Id>, data: &[u8]) -> Option<Self> {
        let embedded_can::Id::Standard(id) = id.into() else {
            return None;
        };
        Frame::new(CanId::standard(id.as_raw())?, data).map(Self)
    }

    fn new_remote(_: impl Into<embedded_can::Id>, _: usize) -> Option<Self> {
        None
    }

    fn is_extended(&self) -> bool {
        false
    }

    fn is_remote_frame(&self) -> bool {
        false
    }

    fn id(&self) -> embedded_can::Id {
        embedded_can::StandardId::new(self.0.id().raw() as u16)
            .unwrap()
            .into()
    }

    fn dlc(&self) -> usize {
        self.0.data().len()
    }

    fn data(&self) -> &[u8] {
        self.0.data()
    }
}

impl embedded_can::nb::Can for Controller {
    type Frame = Message;
    type Error = embedded_can::ErrorKind;

    fn transmit(&mut self, frame: &Message) -> nb::Result<Option<Message>, Self::Error> {
        let sent = SteppedBus::send(&mut *self.0.borrow_mut(), &frame.0);
        sent.map(|()| None).map_err(|_| nb::Error::WouldBlock)
    }

    fn receive(&mut self) -> nb::Result<Message, Self::Error> {
        self.0
            .borrow()
            .receive(ms(1) / 10)
            .map(Message)
            .ok_or(nb::Error::WouldBlock)
    }
}

#[test]
fn on_a_microcontroller() {
    let twin = twin();
    let controller = Controller(Rc::new(RefCell::new(twin.port())));
    let host = PolledHost::<_, _, 5, 24>::new(controller, || twin.now());
    let (network, mut memory) = (host.network(), Memory::default());
    let program = AsyncMachine::run(&network, &mut memory, async |cell, booted| {
        booted?;
        work(cell, &twin).await
    });
    assert_eq!(host.block_on(program), Ok(12.0));
    assert_eq!(network.sync_period(), None);
}

/// The twin's own allocations are not counted.
struct Uncounted(Port);

fn uncounted<T>(f: impl FnOnce() -> T) -> T {
    let mut result = None;
    allocation_counter::opt_out(|| result = Some(f()));
    result.unwrap()
}

impl SteppedBus for Uncounted {
    fn now(&self) -> Instant {
        uncounted(|| SteppedBus::now(&self.0))
    }

    fn send(&mut self, frame: &Frame) -> Result<(), BusError> {
        uncounted(|| SteppedBus::send(&mut self.0, frame))
    }

    fn receive_until(&mut self, deadline: Instant) -> Result<Option<Frame>, BusError> {
        uncounted(|| self.0.receive_until(deadline))
    }

    fn pacing(&self) -> Pacing {
        self.0.pacing()
    }
}

#[test]
fn a_cycle_allocates_nothing_in_the_program_or_the_machines_tasks() {
    let mut cell = Machine::boot(&Network::stepped(Uncounted(twin().port()))).unwrap();
    cell.enable_and_home().unwrap();
    let mut moves = 0;
    let allocations = allocation_counter::measure(|| {
        for _ in 0..400 {
            let mut cycle = cell.next_cycle().unwrap();
            cycle.outputs.io.belt_motor ^= cycle.inputs.io.door_closed.unwrap();
            if !cycle.x.is_busy() {
                moves += 1;
                cycle.x.move_by(mm(10.0)).unwrap();
            }
        }
    });
    assert!(moves > 3);
    assert_eq!(allocations.count_total, 0);
}

/// Passes connections on to `server` while the result holds `Some`.
fn cable(server: SocketAddr) -> (SocketAddr, Arc<Mutex<Option<Vec<TcpStream>>>>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let (address, open) = (
        listener.local_addr().unwrap(),
        Arc::new(Mutex::new(Some(Vec::new()))),
    );
    let streams = Arc::clone(&open);
    thread::spawn(move || {
        for client in listener.incoming().flatten() {
            let Some(streams) = &mut *streams.lock().unwrap() else {
                continue;
            };
            let server = TcpStream::connect(server).unwrap();
            for (from, to) in [(&client, &server), (&server, &client)] {
                to.set_nodelay(true).unwrap();
                let (mut from, mut to) = (from.try_clone().unwrap(), to.try_clone().unwrap());
                thread::spawn(move || io::copy(&mut from, &mut to));
            }
            streams.extend([client, server]);
        }
    });
    (address, open)
}

#[test]
fn an_adapter_that_is_replugged_is_opened_again() {
    // Real time, so the times are those that a loaded computer keeps.
    let text = "{version: 1, machine: slow, bus: {bit_rate: 1000, cycle: 100ms, heartbeat: 2s}, \
        nodes: {io: {id: 10, device: devices/io.yaml, inputs: {byte: 0x6000:1}}}}";
    let loaded = file().load_text(text).unwrap();
    let twin = Simulator::from_machine(&loaded);
    let server = twin.listen("127.0.0.1:0").unwrap();
    let (address, open) = cable(server.address());
    let network = Network::open(&format!("slcan-tcp:{address}@1M")).unwrap();
    let mut machine = machine::boot(&network, loaded.plan()).unwrap();

    for stream in open.lock().unwrap().take().unwrap() {
        stream.shutdown(Shutdown::Both).ok();
    }
    while machine.stopped().is_none() {
        network.sleep(ms(10));
    }
    let Some(Stop::Node(node)) = machine.stopped() else {
        panic!()
    };
    assert_eq!(
        node.fault,
        Some(NodeFault::Network(BusError::Unplugged.into()))
    );
    twin.node(10).unwrap().reboot();
    *open.lock().unwrap() = Some(Vec::new());
    machine.resume(ms(30_000)).unwrap();
    assert_eq!(twin.node(10).unwrap().get((0x1017, 0)).unwrap(), 2000);
}
