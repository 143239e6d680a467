//! SYNC, TIME, emergencies and SDO on other identifiers than the predefined ones.

use canopen_runtime::typed::TimeOfDay;
use canopen_runtime::{CanId, DeviceInfo, Event, Network};

use crate::peer::{Peer, frame, ms};
use crate::server::Server;

const NAMELESS: &DeviceInfo = &DeviceInfo::new("Nameless");

fn serve(sync: u32, time: u32, emergency: u32) -> (Peer, Network) {
    let (_, peer, network) = Server::with(&[
        (0x1005, 0, &sync.to_le_bytes()),
        (0x1010, 1, &[1, 0, 0, 0]),
        (0x1012, 0, &time.to_le_bytes()),
        (0x1014, 0, &emergency.to_le_bytes()),
    ])
    .serve();
    network.connect_any(1, &[NAMELESS]).unwrap();
    (peer, network)
}

/// The node that an emergency with this identifier is put down to.
fn blamed(peer: &Peer, network: &Network, id: &str) -> Option<u8> {
    let mut events = network.events();
    peer.emit(1, &format!("{id}#1032 05 0000000000"));
    match events.next(ms(5)).unwrap()?.value {
        Event::Emergency(node, _) => Some(node.get()),
        other => panic!("{other}"),
    }
}

fn restart(peer: &Peer, network: &Network) {
    peer.emit(1, "701#00");
    network.sleep(ms(5));
}

#[test]
fn connecting_learns_where_a_nodes_emergencies_are() {
    for id in [0x087, 0x3C5] {
        let (peer, network) = serve(0x80, 0x100, id);
        restart(&peer, &network);
        assert_eq!(blamed(&peer, &network, &format!("{id:03X}")), Some(1));
        assert_eq!(blamed(&peer, &network, "081"), Some(1));
        assert_eq!(blamed(&peer, &network, "082"), Some(2));
    }
    for meant_as_predefined in [0, 0x80, 0x8000_0087] {
        let (peer, network) = serve(0, 0, meant_as_predefined);
        assert_eq!(blamed(&peer, &network, "081"), Some(1));
        assert_eq!(blamed(&peer, &network, "087"), Some(7));
    }
}

#[test]
fn a_written_identifier_holds_until_a_restart_unless_it_is_stored() {
    for (stores, afterwards) in [(false, 7), (true, 1)] {
        let (peer, network) = serve(0x80, 0x100, 0x81);
        let node = network.node(1).unwrap();
        node.download_as((0x1014, 0), 0x87_u32).unwrap();
        node.read_identifiers().unwrap();
        assert_eq!(blamed(&peer, &network, "087"), Some(1));
        if stores {
            node.download((0x1010, 1), b"save").unwrap();
        }
        restart(&peer, &network);
        assert_eq!(blamed(&peer, &network, "087"), Some(afterwards));
    }
}

#[test]
fn sync_and_time_also_go_where_a_node_expects_them() {
    let (peer, network) = serve(0x90, 0x8000_0190, 0x81);
    network.send_time(TimeOfDay::from_raw(5)).unwrap();
    network.start_counted_sync(ms(10), 4).unwrap();
    assert_eq!(network.next_sync(ms(20)).unwrap().sequence, 1);
    assert_eq!(network.next_sync(ms(20)).unwrap().sequence, 2);
    let time = ["100#050000000000", "190#050000000000"];
    peer.assert_writes(&[time[0], time[1], "080#01", "090#01", "080#02", "090#02"]);

    network.stop_sync();
    let mut events = network.events();
    peer.emit(1, "090#03");
    assert_eq!(network.next_sync(ms(20)).unwrap().sequence, 3);
    assert_eq!(events.try_next(), None);
}

#[test]
fn sdo_follows_a_write_of_its_identifiers_or_is_told_them() {
    let (peer, network) = Peer::scripted(
        "> 601#23 0012 01 90060000
         < 581#60 0012 01 00000000
         > 690#40 0020 00 00000000
         < 581#4F 0020 00 07000000
         > 6A0#40 0020 00 00000000
         < 581#4F 0020 00 01000000
         <2 6A1#4F 0020 00 08000000",
    );
    let node = network.node(1).unwrap();
    node.download_as((0x1200, 1), 0x690_u32).unwrap();
    assert_eq!(node.upload((0x2000, 0)), Ok(vec![7]));
    let [request, reply] = ["6A0#", "6A1#"].map(|text| frame(text).id());
    node.set_sdo_identifiers(request, reply).unwrap();
    assert_eq!(node.upload((0x2000, 0)), Ok(vec![8]));
    peer.assert_done();
    let nmt = CanId::standard(0).unwrap();
    assert!(node.set_sdo_identifiers(nmt, reply).is_err());
}
