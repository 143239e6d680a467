//! The host without `std`, on an `embedded-can` controller.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::convert::Infallible;

use canopen_runtime::host::PolledHost;
use canopen_runtime::{Error, Frame, Instant};
use embedded_can::{Id, StandardId};

use crate::peer::{frame, ms};
use crate::server::Server;

struct Foreign(Frame);

impl embedded_can::Frame for Foreign {
    fn new(id: impl Into<Id>, data: &[u8]) -> Option<Self> {
        let Id::Standard(id) = id.into() else {
            return None;
        };
        Frame::standard(id.as_raw(), data).map(Self)
    }

    fn new_remote(_: impl Into<Id>, _: usize) -> Option<Self> {
        None
    }

    fn is_extended(&self) -> bool {
        false
    }

    fn is_remote_frame(&self) -> bool {
        false
    }

    fn id(&self) -> Id {
        StandardId::new(self.0.id().raw() as u16).unwrap().into()
    }

    fn dlc(&self) -> usize {
        self.0.dlc().into()
    }

    fn data(&self) -> &[u8] {
        self.0.data()
    }
}

/// A controller with one mailbox, which a more urgent frame takes over.
#[derive(Default)]
struct Chip {
    now: Cell<Instant>,
    mailbox: Cell<Option<Frame>>,
    unplugged: Cell<bool>,
    wire: RefCell<Vec<Frame>>,
    server: RefCell<Server>,
    received: RefCell<VecDeque<Frame>>,
}

impl embedded_can::nb::Can for &Chip {
    type Frame = Foreign;
    type Error = Infallible;

    fn transmit(&mut self, frame: &Foreign) -> nb::Result<Option<Foreign>, Infallible> {
        match self.mailbox.get() {
            Some(pending) if pending.id() <= frame.0.id() => Err(nb::Error::WouldBlock),
            _ => Ok(self.mailbox.replace(Some(frame.0)).map(Foreign)),
        }
    }

    fn receive(&mut self) -> nb::Result<Foreign, Infallible> {
        self.now.set(self.now.get() + ms(1) / 10);
        if let Some(frame) = self.mailbox.get().filter(|_| !self.unplugged.get()) {
            self.mailbox.set(None);
            self.wire.borrow_mut().push(frame);
            self.received
                .borrow_mut()
                .extend(self.server.borrow_mut().answer(1, &frame));
        }
        self.received
            .borrow_mut()
            .pop_front()
            .map(Foreign)
            .ok_or(nb::Error::WouldBlock)
    }
}

#[test]
fn transfers_of_every_kind_fit_the_fixed_queues() {
    let chip = Chip {
        server: Server::with(&[(0x2000, 0, &[0])]).into(),
        ..Chip::default()
    };
    let host = PolledHost::<_, _, 2, 1>::new(&chip, || chip.now.get());
    for block in [false, true] {
        let node = host.network().node(1).unwrap().with_block_transfer(block);
        let data: Vec<u8> = (0..1000).map(|at| at as u8 ^ u8::from(block)).collect();
        host.block_on(node.download((0x2000, 0), &data)).unwrap();
        assert_eq!(
            host.block_on(node.upload_into((0x2000, 0), &mut [0; 1000]))
                .unwrap(),
            data
        );
    }
    let silent = host.network().node(2).unwrap();
    assert!(matches!(
        host.block_on(silent.upload_as::<u8>((0x2000, 0))),
        Err(Error::NoReply { .. })
    ));
}

#[test]
fn a_full_table_is_an_error() {
    let chip = Chip::default();
    let host = PolledHost::<_, _, 1, 1>::new(&chip, || chip.now.get());
    let network = host.network();
    let (_node, tap) = (network.node(1).unwrap(), network.tap().unwrap());
    assert!(matches!(network.node(2), Err(Error::Capacity(_))));
    assert!(matches!(network.tap(), Err(Error::Capacity(_))));
    drop(tap);
    assert!(network.tap().is_ok());
}

#[test]
fn a_frame_pushed_out_of_its_mailbox_is_sent_once_unless_the_bus_fails() {
    for (unplugged, expected) in [
        (false, &["201#01", "301#01", "401#01"][..]),
        (true, &["201#01"]),
    ] {
        let chip = Chip {
            unplugged: unplugged.into(),
            ..Chip::default()
        };
        let host = PolledHost::<_, _, 1, 1>::new(&chip, || chip.now.get());
        for text in ["301#01", "201#01", "401#01"] {
            host.network().send(frame(text)).unwrap();
        }
        host.block_on(host.network().sleep(ms(400)));
        chip.unplugged.set(false);
        host.block_on(host.network().sleep(ms(10)));
        assert!(host.is_drained());
        assert_eq!(
            chip.wire
                .borrow()
                .iter()
                .map(Frame::to_string)
                .collect::<Vec<_>>(),
            expected
        );
    }
}

#[test]
fn a_displaced_frame_with_none_behind_it_is_polled_for_and_given_up() {
    let chip = Chip {
        unplugged: true.into(),
        ..Chip::default()
    };
    let host = PolledHost::<_, _, 1, 1>::new(&chip, || chip.now.get());
    let mut events = host.network().events();
    for text in ["301#01", "201#01"] {
        host.network().send(frame(text)).unwrap();
    }
    let mut polls = 0;
    while !host.is_drained() {
        let next = host.poll();
        assert!(next.since_start() < ms(400) || host.is_drained());
        chip.now.set(next.min(Instant::from_start(ms(400))));
        polls += 1;
    }
    assert!(polls < 50, "{polls} polls");
    let failure = canopen_runtime::Event::Bus(canopen_runtime::BusError::QueueFull);
    assert_eq!(events.try_next().map(|event| event.value), Some(failure));
    chip.unplugged.set(false);
    host.block_on(host.network().sleep(ms(10)));
    assert_eq!(*chip.wire.borrow(), [frame("201#01")]);
}
