//! Fails unless a transfer, a command and an event reach defmt's logger. Build it with
//! `DEFMT_LOG=debug`.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::sync::Mutex;

use canopen_runtime::Instant;
use canopen_runtime::host::PolledHost;
use embedded_can::{Frame, StandardId};
use socketcan::CanFrame;

static WRITTEN: Mutex<Vec<u8>> = Mutex::new(Vec::new());

#[defmt::global_logger]
struct Logger;

// SAFETY: there is one thread, and nothing logs from within `write`.
unsafe impl defmt::Logger for Logger {
    fn acquire() {}

    unsafe fn flush() {}

    unsafe fn release() {}

    unsafe fn write(bytes: &[u8]) {
        WRITTEN.lock().unwrap().extend(bytes);
    }
}

defmt::timestamp!("");

/// Node 1, which answers a read with its device type and any other frame with its state.
#[derive(Default)]
struct Node(VecDeque<CanFrame>);

impl embedded_can::nb::Can for Node {
    type Frame = CanFrame;
    type Error = Infallible;

    fn transmit(&mut self, frame: &CanFrame) -> nb::Result<Option<CanFrame>, Infallible> {
        let (id, data): (_, &[u8]) = match frame.data() {
            [0x40, ..] => (0x581, &[0x43, 0x00, 0x10, 0, 0x92, 0x01, 0x02, 0x00]),
            _ => (0x701, &[5]),
        };
        self.0
            .extend(CanFrame::new(StandardId::new(id).unwrap(), data));
        Ok(None)
    }

    fn receive(&mut self) -> nb::Result<CanFrame, Infallible> {
        self.0.pop_front().ok_or(nb::Error::WouldBlock)
    }
}

fn main() {
    let host = PolledHost::<_, _, 1, 1>::new(Node::default(), || Instant::ZERO);
    let node = host.network().node(1).unwrap();
    node.start().unwrap();
    assert_eq!(
        host.block_on(node.upload_as::<u32>((0x1000, 0))),
        Ok(0x0002_0192)
    );
    let log = String::from_utf8_lossy(&WRITTEN.lock().unwrap()).into_owned();
    for line in [
        "NMT to node 1: Start",
        "node 1 is operational",
        "node 1: the read of 1000h:00: 00020192h",
    ] {
        assert!(log.contains(line), "no {line:?} in {log:?}");
    }
}
