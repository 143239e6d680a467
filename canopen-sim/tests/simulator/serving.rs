//! Real time: slcan over TCP, and bridges.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::sync::mpsc;
use std::time::Duration;

use canopen_runtime::transport::{self, Transport};
use canopen_runtime::{BusError, Frame};
use canopen_sim::{Server, Simulator};

use crate::rig::{MODULE, frame, ms};

const PATIENCE: Duration = Duration::from_secs(60);

fn served() -> (Simulator, Server) {
    let sim = Simulator::new();
    sim.add(&*MODULE, 1).unwrap();
    let server = sim.listen("127.0.0.1:0").unwrap();
    (sim, server)
}

struct Socket(BufReader<TcpStream>);

impl Socket {
    /// Returns once the server has taken the connection.
    fn open(server: &Server) -> Self {
        let stream = TcpStream::connect(server.address()).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let mut socket = Self(BufReader::new(stream));
        socket.exchange("O\r", "\r");
        socket
    }

    #[track_caller]
    fn exchange(&mut self, sent: &str, expected: &str) {
        self.0.get_mut().write_all(sent.as_bytes()).unwrap();
        let mut received = vec![0; expected.len()];
        self.0.read_exact(&mut received).unwrap();
        assert_eq!(String::from_utf8_lossy(&received), expected);
    }
}

fn assert_serves(link: &dyn Transport) {
    link.send(&frame("601#40 0020 00 00000000")).unwrap();
    let reply = frame("581#4B 0020 00 90010000");
    assert_eq!(link.receive(PATIENCE), Ok(Some(reply)));
}

#[test]
fn the_server_answers_as_an_adapter_does() {
    let (_sim, server) = served();
    let mut socket = Socket::open(&server);
    socket.exchange("C\rS6\r\rO\rO\rV\r", "\r\r\r\r\rV0101\r");
    socket.exchange("t60184000200000000000\r", "t58184B00200090010000\r");
    socket.exchange("t6018400\r?\r", "\x07\x07");
    socket.exchange(&("t".repeat(10_000) + "\r"), "\x07");
    socket.exchange("C\rt00028101\rO\r", "\r\x07\r");
    socket.exchange("t0002", "");
    socket.exchange("8101\r\n", "t701100\r");
}

#[test]
fn clients_see_each_other_but_not_themselves() {
    let (_sim, server) = served();
    let [mut first, mut second] = [(); 2].map(|()| Socket::open(&server));
    first.exchange("T123456781AB\rt00028101\r", "t701100\r");
    second.exchange("", "T123456781AB\rt00028101\rt701100\r");
    drop(first);
    second.exchange("t00028101\r", "t701100\r");
}

#[test]
fn timers_run_by_themselves() {
    let (sim, server) = served();
    let mut socket = Socket::open(&server);
    socket.exchange("t60182B17100005000000\r", "t58186017100000000000\r");
    socket.exchange("", &"t70117F\r".repeat(3));
    let (ran, told) = mpsc::channel();
    sim.after(ms(5), move || ran.send(()).unwrap());
    assert_eq!(told.recv_timeout(PATIENCE), Ok(()));
}

#[test]
fn a_client_that_never_reads_holds_up_nobody() {
    let (sim, server) = served();
    let mut deaf = Socket::open(&server);
    // More than the sockets' buffers and the client's queue hold together.
    let (port, filler) = (sim.port(), frame("1FFFFFFF#0001020304050607"));
    for _ in 0..250_000 {
        port.send(filler);
    }
    assert_serves(&transport::open(&server.bus_name()).unwrap());
    let mut line = Vec::new();
    deaf.0.read_until(b'\r', &mut line).unwrap();
    assert_eq!(line, b"T1FFFFFFF80001020304050607\r");
}

#[test]
fn what_a_client_sent_before_it_left_still_counts() {
    let (sim, server) = served();
    let port = sim.port();
    Socket::open(&server).exchange("t00028101\r", "");
    assert_eq!(port.receive(PATIENCE), Some(frame("000#8101")));
}

#[test]
fn dropping_the_server_disconnects_its_clients() {
    let (_sim, server) = served();
    let mut socket = Socket::open(&server);
    drop(server);
    assert_eq!(socket.0.read(&mut [0]).unwrap(), 0);
}

#[test]
fn an_address_that_cannot_be_had_is_named() {
    let (sim, server) = served();
    for address in [server.address().to_string(), "no port".to_owned()] {
        let message = sim.listen(&address).unwrap_err().to_string();
        assert!(message.starts_with(&format!("cannot listen on {address:?}")));
    }
}

#[test]
fn a_bridge_puts_the_nodes_on_another_bus_until_that_ends() {
    let wire = Simulator::new();
    let server = wire.listen("127.0.0.1:0").unwrap();
    let sim = Simulator::new();
    sim.add(&*MODULE, 1).unwrap();
    let bridge = sim.bridge(transport::open(&server.bus_name()).unwrap());
    assert_serves(&wire.transport().unwrap());
    drop(server);
    assert_eq!(bridge.unwrap().wait(), BusError::Disconnected);
}

#[test]
fn a_simulated_bus_opens_as_a_transport() {
    let link = canopen_sim::open_transport("sim:tmcm-1240@3").unwrap();
    link.send(&frame("000#8103")).unwrap();
    assert_eq!(link.receive(PATIENCE), Ok(Frame::standard(0x703, &[0])));
    assert_eq!(link.receive(ms(1)), Ok(None));
    link.close();
    assert_eq!(link.receive(PATIENCE), Err(BusError::Disconnected));
}

#[test]
fn a_panic_gets_past_a_bridge() {
    let (near, far) = (Simulator::new(), Simulator::new());
    let bridge = near.bridge(far.transport().unwrap()).unwrap();
    // Its threads have nothing to carry, and go to sleep.
    near.advance(std::time::Duration::from_millis(50));
    let failing = std::thread::spawn(move || {
        let _bridge = bridge;
        panic!("a test has failed");
    });
    assert!(failing.join().is_err());
}
