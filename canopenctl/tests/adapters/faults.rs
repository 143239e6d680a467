//! Closing, sharing and recovering a channel, and a network on one.

use std::io::ErrorKind;
use std::thread;
use std::time::Duration;

use canopen_runtime::{BusError, Network, transport};

use crate::mock::{BUSES, Mock, PATIENCE, frame};

#[test]
#[ignore = "needs the mock library"]
fn queued_frames_go_out_before_the_channel_closes() {
    for name in BUSES {
        let mock = Mock::new();
        mock.control("slow");
        let bus = mock.open(&name.replace("500k", "125k"));
        let frames = Vec::from_iter((0..200).map(|n| format!("201#{n:02X}")));
        for text in &frames {
            bus.send(&frame(text)).unwrap();
        }
        drop(bus);
        assert_eq!(mock.sent(), frames, "{name}");
        assert_eq!(mock.log().last().unwrap(), "closed with 0 unsent");
    }
}

#[test]
#[ignore = "needs the mock library"]
fn closing_ends_a_receive_and_gives_up_on_frames_that_nobody_takes() {
    for name in BUSES {
        let mock = Mock::new();
        mock.control("hold");
        let bus = mock.open(name);
        thread::scope(|scope| {
            let receiver = scope.spawn(|| bus.receive(Duration::MAX));
            bus.send(&frame("080#")).unwrap();
            bus.close();
            assert_eq!(receiver.join().unwrap(), Err(BusError::Disconnected));
        });
        assert_eq!(bus.send(&frame("080#")), Err(BusError::Disconnected));
        drop(bus);
        assert_eq!(mock.log().last().unwrap(), "closed with 1 unsent");
    }
}

#[test]
#[ignore = "needs the mock library"]
fn a_status_frame_is_no_data() {
    let mock = Mock::new();
    let bus = mock.open(BUSES[0]);
    mock.control("status 001#00000008, status 001#00000000, status 001#00000002, data 705#05");
    assert_eq!(bus.receive(PATIENCE), Err(BusError::ErrorFrame));
    assert_eq!(bus.receive(PATIENCE), Err(BusError::Overrun));
    assert_eq!(bus.receive(PATIENCE), Ok(Some(frame("705#05"))));
    mock.control("bus-off, status 001#00000010");
    assert_eq!(bus.receive(PATIENCE), Err(BusError::BusOff));
}

#[test]
#[ignore = "needs the mock library"]
fn a_sender_alone_learns_of_bus_off_and_of_its_end() {
    for name in BUSES {
        let mock = Mock::new();
        let bus = mock.open(name);
        mock.control("bus-off");
        assert_eq!(bus.send(&frame("201#01")), Err(BusError::BusOff), "{name}");
        mock.control("bus-on");
        assert_eq!(bus.send(&frame("201#02")), Ok(()));
        assert_eq!(mock.sent(), ["201#02"]);
    }
}

#[test]
#[ignore = "needs the mock library"]
fn a_controller_that_comes_back_by_itself_sends_no_old_frame() {
    let mock = Mock::new();
    let bus = mock.open(BUSES[1]);
    mock.control("hold");
    bus.send(&frame("201#01")).unwrap();
    mock.control("bus-off");
    assert_eq!(bus.receive(PATIENCE), Err(BusError::BusOff));
    mock.control("flow, bus-on");
    bus.send(&frame("201#02")).unwrap();
    assert_eq!(mock.sent(), ["201#02"]);
}

#[test]
#[ignore = "needs the mock library"]
fn a_channel_that_is_missing_or_in_use_does_not_open() {
    let (missing, busy) = (ErrorKind::NotFound, ErrorKind::ResourceBusy);
    for (state, name, kind, cause) in [
        ("flow", "pcan:usb2@500k", missing, "no such channel"),
        ("flow", "pcan:usb9@500k", busy, "in use"),
        ("flow", "kvaser:7@500k", missing, "no such channel"),
        ("flow", "kvaser:virtual2@500k", missing, "no such channel"),
        ("taken 250000", BUSES[1], busy, "in use at 250000 bit/s"),
        // A virtual channel has the number 0 now.
        ("unplug", BUSES[1], missing, "no such channel"),
    ] {
        let mock = Mock::new();
        mock.control(state);
        let error = transport::open(name).err().unwrap();
        assert_eq!(error.kind(), kind, "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
#[ignore = "needs the mock library"]
fn other_names_and_a_shared_channel_open() {
    for (state, name, opened) in [
        ("flow", "pcan:PCAN_USBBUS1@1M", "opened 51 at 0014"),
        ("flow", "kvaser:virtual0@500k", "opened 1"),
        ("taken 500000", BUSES[1], "opened 0"),
    ] {
        let mock = Mock::new();
        mock.control(state);
        mock.open(name).send(&frame("080#")).unwrap();
        assert_eq!(mock.log()[0], opened);
        assert_eq!(mock.sent(), ["080#"]);
    }
}

#[test]
#[ignore = "needs the mock library"]
fn opening_a_channel_twice_leaves_the_first_open() {
    let mock = Mock::new();
    let bus = mock.open(BUSES[0]);
    let error = transport::open(BUSES[0]).err().unwrap();
    assert_eq!(error.kind(), ErrorKind::ResourceBusy);
    assert_eq!(bus.send(&frame("080#")), Ok(()));
}

#[test]
#[ignore = "needs the mock library"]
fn a_network_loses_nothing_to_a_short_queue_and_fails_when_unplugged() {
    for name in BUSES {
        let mock = Mock::new();
        mock.control("room 2, slow");
        let network = Network::open(name).unwrap().with_timeout(PATIENCE);
        let frames = Vec::from_iter((0..30).map(|n| format!("201#{n:02X}")));
        for text in &frames {
            network.send(frame(text)).unwrap();
        }
        let node = network.node(5).unwrap();
        assert_eq!(node.upload((0x1008, 0)).unwrap(), b"Mock drive");
        assert_eq!(mock.sent()[..30], frames);

        mock.control("unplug");
        assert_eq!(node.upload((0x1008, 0)), Err(BusError::Disconnected.into()));
    }
}
