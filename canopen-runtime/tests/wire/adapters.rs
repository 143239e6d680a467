//! The slcan transport against adapters played by the test, and the names of buses.

use std::io::{ErrorKind, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use canopen_runtime::transport::{self, Transport};
use canopen_runtime::{BusError, Network};

const PATIENCE: Duration = Duration::from_secs(60);

/// Plays an adapter on a port of its own, and gives the bus's name.
fn adapter<T: Send + 'static>(
    play: impl FnOnce(TcpStream) -> T + Send + 'static,
) -> (String, JoinHandle<T>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let name = format!("slcan-tcp:{}", listener.local_addr().unwrap());
    (
        name,
        thread::spawn(move || play(listener.accept().unwrap().0)),
    )
}

/// Answers commands up to the one that opens the channel, and returns them.
fn greet(stream: &mut TcpStream, mut answer: impl FnMut(&str) -> &'static [u8]) -> String {
    let (mut heard, mut byte) = (String::new(), [0]);
    while !heard.ends_with("O\r") && stream.read(&mut byte).unwrap() == 1 {
        heard.push(byte[0].into());
        if byte == *b"\r" {
            stream.write_all(answer(&heard)).unwrap();
        }
    }
    heard
}

#[test]
fn an_adapter_is_closed_set_and_opened_whether_or_not_it_answers() {
    for answer in [&b"\r"[..], b""] {
        let (name, adapter) = adapter(move |mut stream| greet(&mut stream, |_| answer));
        let _bus = transport::open(&format!("{name}@250k")).unwrap();
        assert_eq!(adapter.join().unwrap(), "C\rS5\rO\r");
    }
}

#[test]
fn lines_may_come_in_pieces_and_the_end_of_the_stream_is_a_disconnection() {
    let (name, adapter) = adapter(|mut stream| {
        greet(&mut stream, |_| b"\r");
        stream.set_nodelay(true).unwrap();
        for byte in b"z\rt701105EA5F\rt70\r\x07t0800\r" {
            stream.write_all(&[*byte]).unwrap();
        }
    });
    let bus = transport::open(&name).unwrap();
    adapter.join().unwrap();
    let frame = |text: &str| Ok(Some(text.parse().unwrap()));
    assert_eq!(
        [(); 5].map(|()| bus.receive(PATIENCE)),
        [
            frame("701#05"),
            Err(BusError::Garbled),
            Err(BusError::Refused),
            frame("080#"),
            Err(BusError::Disconnected)
        ]
    );
}

#[test]
fn the_last_write_reaches_the_adapter_although_the_network_is_dropped() {
    let (name, adapter) = adapter(|mut stream| {
        greet(&mut stream, |_| b"\r");
        std::io::read_to_string(stream).unwrap()
    });
    Network::open(&name)
        .unwrap()
        .node(1)
        .unwrap()
        .download_urgently((0x6040, 0), &[2, 0])
        .unwrap();
    assert_eq!(adapter.join().unwrap(), "t60182B40600002000000\r");
}

#[test]
fn a_wrong_name_is_refused_before_anything_is_opened() {
    for name in [
        "",
        "/dev/ttyACM0",
        "pcan:0",
        "slcan:",
        "slcan:x@fast",
        "slcan:x@0",
        "slcan:x@5000M",
        "slcan-tcp:x@1M,9600",
    ] {
        let error = transport::open(name).err().unwrap();
        assert_eq!(error.kind(), ErrorKind::InvalidInput, "{name:?}: {error}");
    }
}

#[cfg(all(feature = "slcan-serial", target_os = "linux"))]
#[test]
fn a_serial_adapter_that_stops_reading_fills_the_queue_and_blocks_nothing() {
    use serialport::{SerialPort, TTYPort};

    let (adapter, port) = TTYPort::pair().unwrap();
    let bus = transport::open(&format!("slcan:{}", port.name().unwrap())).unwrap();
    let frame = "201#0102030405060708".parse().unwrap();
    assert_eq!(
        (0..1_000_000).find_map(|_| bus.send(&frame).err()),
        Some(BusError::QueueFull)
    );
    drop(adapter);
    assert_eq!(bus.receive(PATIENCE), Err(BusError::Disconnected));
}

#[test]
fn only_an_adapter_that_answers_is_trusted_with_800_kbit() {
    let (name, lawicel) = adapter(|mut stream| greet(&mut stream, |_| b"\r"));
    let bus = transport::open(&format!("{name}@800k")).unwrap();
    assert_eq!(bus.pacing(), transport::Pacing::BitRate(800_000));
    assert_eq!(lawicel.join().unwrap(), "C\rS7\rO\r");

    let (name, canable) = adapter(|mut stream| greet(&mut stream, |_| b""));
    let error = transport::open(&format!("{name}@800k")).err().unwrap();
    assert!(error.to_string().contains("would run at 750"), "{error}");
    assert_eq!(canable.join().unwrap(), "C\r");
}
