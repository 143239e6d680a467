//! Setting up, sending and receiving PDOs.

use std::time::Duration;

use canopen_runtime::typed::{Mapping, PdoRules, Remapping};
use canopen_runtime::{
    CanId, DeviceInfo, Error, Network, PdoId, PdoRefusal, PdoSettings, Subscription, Tpdo,
    Transmission,
};

use crate::drive::{Command, Feedback, drive};
use crate::peer::{Peer, frame, ms};
use crate::server::Server;

const TPDO: PdoId = PdoId::Transmit(2);
const STATUS: &[Mapping] = &[Mapping::new(0x6041, 0, 16)];

fn server() -> Server {
    Server::with(&[
        (0x1400, 1, &[0x01, 0x02, 0, 0]),
        (0x1400, 2, &[255]),
        (0x1600, 0, &[1]),
        (0x1600, 1, &[0x0C, 0, 0x40, 0x60]),
        (0x1801, 1, &[0x81, 0x02, 0, 0x40]),
        (0x1801, 2, &[255]),
        (0x1801, 3, &[0, 0]),
        (0x1801, 5, &[0, 0]),
        (0x1A01, 0, &[1]),
        (0x1A01, 1, &[0x10, 0, 0x41, 0x60]),
        (0x1A01, 2, &[0; 4]),
    ])
}

fn subscribed() -> (Peer, Network, Subscription<Feedback>) {
    let (_, peer, network) = server().serve();
    let feedback = drive(&network)
        .subscribe(2, Transmission::EverySync)
        .unwrap();
    (peer, network, feedback)
}

fn with_rules(rules: PdoRules) -> &'static DeviceInfo {
    Box::leak(Box::new(DeviceInfo::new("Strict").with_pdo(rules)))
}

#[test]
fn a_remap_follows_the_standard_sequence_and_keeps_the_flags() {
    let (_, peer, network) = server().serve();
    let node = drive(&network);
    let settings = PdoSettings::from(Transmission::EveryNthSync(4))
        .with_inhibit_time(Duration::from_micros(1050))
        .with_event_timer(ms(500));
    let config = node
        .configure_pdo(TPDO, Feedback::MAPPING, settings)
        .unwrap();
    peer.assert_writes(&[
        "601#23 0118 01 810200C0",
        "601#2F 0118 02 04000000",
        "601#2B 0118 03 0B000000",
        "601#2B 0118 05 F4010000",
        "601#2F 011A 00 00000000",
        "601#23 011A 01 10004160",
        "601#23 011A 02 20006460",
        "601#2F 011A 00 02000000",
        "601#23 0118 01 81020040",
    ]);
    assert_eq!(node.pdo_config(TPDO).unwrap(), config);
    assert_eq!(
        node.configure_pdo(TPDO, Feedback::MAPPING, settings)
            .unwrap(),
        config
    );
    peer.assert_writes(&[]);
    node.disable_pdo(TPDO).unwrap();
    peer.assert_writes(&["601#23 0118 01 810200C0"]);
    assert!(node.subscribe_raw(&node.pdo_config(TPDO).unwrap()).is_err());
}

#[test]
fn a_pdo_that_cannot_be_switched_off_still_takes_another_type() {
    let mut server = server();
    server
        .refusals
        .push(((0x1801, 1), vec![0x81, 2, 0, 0xC0], 0x0601_0002));
    let (_, peer, network) = server.serve();
    drive(&network)
        .configure_pdo(TPDO, STATUS, Transmission::EverySync)
        .unwrap();
    peer.assert_writes(&["601#23 0118 01 810200C0", "601#2F 0118 02 01000000"]);
    let message = drive(&network)
        .subscribe::<Feedback>(2, PdoSettings::new())
        .unwrap_err()
        .to_string();
    assert!(
        message.ends_with("at switching it off: the object is read-only (06010002h)"),
        "{message}"
    );
}

#[test]
fn a_failed_remap_names_its_step_and_leaves_the_pdo_off() {
    let mut server = server();
    server
        .refusals
        .push(((0x1A01, 2), vec![0x20, 0, 0x64, 0x60], 0x0604_0041));
    let (server, _, network) = server.serve();
    assert_eq!(
        drive(&network)
            .subscribe::<Feedback>(2, PdoSettings::new())
            .unwrap_err()
            .to_string(),
        "node 1: setting up TPDO 2 failed at mapping 6064h:00: the object cannot be mapped to the PDO (06040041h); \
         the PDO is left off"
    );
    assert_eq!(
        server.lock().unwrap().entries[&(0x1801, 1)],
        [0x81, 2, 0, 0xC0]
    );
}

#[test]
fn the_devices_own_flag_and_unit_are_used_and_a_missing_identifier_is_predefined() {
    let mut server = server();
    server.entries.insert((0x1801, 1), vec![0, 0, 0, 0x80]);
    let (_, peer, network) = server.serve();
    let rules = PdoRules::STANDARD
        .with_no_rtr_bit_required(true)
        .with_inhibit_time_unit(ms(1));
    let node = network.node(1).unwrap().with_info(with_rules(rules));
    node.configure_pdo(TPDO, STATUS, PdoSettings::new().with_inhibit_time(ms(5)))
        .unwrap();
    peer.assert_writes(&["601#2B 0118 03 05000000", "601#23 0118 01 81020040"]);
    node.configure_pdo(
        TPDO,
        STATUS,
        PdoSettings::new().with_can_id(CanId::standard(0x345).unwrap()),
    )
    .unwrap();
    peer.assert_writes(&["601#23 0118 01 810200C0", "601#23 0118 01 45030040"]);
}

#[test]
fn what_the_device_cannot_do_is_refused_before_any_write() {
    let (_, peer, network) = server().serve();
    let node = network.node(1).unwrap();
    node.start().unwrap();
    peer.writes();
    let refusal = |rules, pdo, mapping: &[Mapping], settings: PdoSettings| match node
        .with_info(with_rules(rules))
        .configure_pdo(pdo, mapping, settings)
    {
        Err(Error::PdoRefused { cause, .. }) => cause,
        other => panic!("{other:?}"),
    };
    let (any, keep, two) = (PdoRules::STANDARD, PdoSettings::new(), Feedback::MAPPING);
    assert_eq!(
        refusal(any, PdoId::Transmit(0), two, keep),
        PdoRefusal::Number
    );
    assert_eq!(
        refusal(any, PdoId::Receive(u16::MAX), two, keep),
        PdoRefusal::Number
    );
    assert_eq!(refusal(any, TPDO, &[], keep), PdoRefusal::Length(0));
    assert_eq!(
        refusal(any, TPDO, &[two, two].concat(), keep),
        PdoRefusal::Length(96)
    );
    assert_eq!(
        refusal(any.with_max_entries(1), TPDO, two, keep),
        PdoRefusal::TooManyEntries(1)
    );
    assert_eq!(
        refusal(any.with_remapping(Remapping::Fixed), TPDO, two, keep),
        PdoRefusal::FixedMapping
    );
    assert_eq!(
        refusal(
            any.with_remapping(Remapping::PreOperational),
            TPDO,
            two,
            keep
        ),
        PdoRefusal::Operational
    );
    assert_eq!(
        refusal(any, TPDO, two, keep.with_event_timer(Duration::MAX)),
        PdoRefusal::Time
    );
    for wanted in [Transmission::OnVendorEvent, Transmission::EveryNthSync(0)] {
        let rules = any.with_transmission_types(&[0, 255]);
        assert_eq!(
            refusal(rules, TPDO, two, wanted.into()),
            PdoRefusal::Transmission(wanted)
        );
    }
    let sdo = CanId::standard(0x601).unwrap();
    assert_eq!(
        refusal(any, TPDO, two, keep.with_can_id(sdo)),
        PdoRefusal::ReservedId(sdo)
    );
    peer.assert_writes(&[]);
}

#[test]
fn a_subscription_gives_each_value_and_the_latest_with_its_age() {
    let (peer, network, feedback) = subscribed();
    assert_eq!(feedback.latest(), Ok(None));
    peer.emit(1, "281#3702 FEFFFFFF");
    peer.emit(2, "00000281#1111 11111111");
    peer.emit(2, "281#R6");
    peer.emit(3, "281#2706 10000000 AAAA");
    network.sleep(ms(10));
    let latest = feedback.latest().unwrap().unwrap();
    assert_eq!(
        (latest.value, latest.age, latest.sequence),
        (Feedback(0x0627, 16), ms(7), 2)
    );
    let values: Vec<_> = feedback
        .iter(ms(50))
        .map(|next| next.map(|next| next.value))
        .collect();
    assert_eq!(
        values[..2],
        [Ok(Feedback(0x0237, -2)), Ok(Feedback(0x0627, 16))]
    );
    assert!(matches!(values[2..], [Err(Error::Timeout { .. })]));
    peer.writes();
    feedback.request().unwrap();
    peer.assert_writes(&["281#R6"]);
}

#[test]
fn a_short_frame_is_an_error_and_the_next_one_is_good() {
    let (peer, _, feedback) = subscribed();
    peer.emit(1, "281#3702");
    peer.emit(2, "281#3702 01000000");
    let message = feedback.next(ms(9)).unwrap_err().to_string();
    assert!(
        message.starts_with("node 1, TPDO 2: the PDO has 2 bytes but its layout needs 6"),
        "{message}"
    );
    assert!(matches!(feedback.latest(), Err(Error::ShortPdo { .. })));
    assert_eq!(feedback.next(ms(9)).unwrap().value, Feedback(0x0237, 1));
}

#[test]
fn a_full_queue_drops_the_oldest_and_counts_them() {
    let (peer, network, feedback) = subscribed();
    (0..300).for_each(|count: u32| peer.emit(1, &format!("281#0000 {:08X}", count.swap_bytes())));
    network.sleep(ms(2));
    assert_eq!(feedback.dropped(), 44);
    assert_eq!(feedback.try_next().unwrap().unwrap().value, Feedback(0, 44));
    feedback.clear();
    assert_eq!(feedback.try_next(), Ok(None));
}

#[test]
fn after_a_reboot_the_bytes_are_no_longer_trusted() {
    let (peer, network, feedback) = subscribed();
    let command = drive(&network).publish_default::<Command>().unwrap();
    peer.emit(1, "281#3702 01000000");
    peer.emit(2, "701#00");
    peer.emit(3, "281#1111 11111111");
    network.sleep(ms(5));
    assert_eq!(feedback.next(ms(9)).unwrap().value, Feedback(0x0237, 1));
    assert!(matches!(feedback.next(ms(9)), Err(Error::Rebooted { .. })));
    assert!(matches!(feedback.latest(), Err(Error::Rebooted { .. })));
    assert!(matches!(
        command.send(&Command(15)),
        Err(Error::Rebooted { .. })
    ));
}

#[test]
fn a_write_to_its_mapping_ends_that_pdo_and_no_other() {
    let (_, network, feedback) = subscribed();
    let node = drive(&network);
    let command = node.publish_default::<Command>().unwrap();
    node.download_as((0x1801, 5), 9_u16).unwrap();
    assert_eq!(feedback.latest(), Ok(None));
    node.download_as((0x1A01, 0), 1_u8).unwrap();
    assert!(matches!(
        feedback.latest(),
        Err(Error::PdoReplaced { pdo: TPDO, .. })
    ));
    assert_eq!(command.send(&Command(15)), Ok(()));
}

#[test]
fn the_latest_value_of_a_lost_node_is_an_error() {
    let (peer, network, feedback) = subscribed();
    drive(&network).watch_heartbeat(ms(50));
    assert!(matches!(feedback.next(ms(900)), Err(Error::Lost { .. })));
    assert!(matches!(feedback.latest(), Err(Error::Lost { .. })));
    peer.emit(0, "701#05");
    assert_eq!(feedback.latest(), Ok(None));
}

#[test]
fn typed_and_raw_pdos_send_only_what_fits() {
    let (_, peer, network) = server().serve();
    let node = drive(&network);
    let command = node.publish_default::<Command>().unwrap();
    let raw = node
        .publish_raw(&node.pdo_config(PdoId::Receive(1)).unwrap())
        .unwrap();
    command.send(&Command(0x010F)).unwrap();
    assert!(matches!(
        command.send(&Command(0x1000)),
        Err(Error::Pack { .. })
    ));
    raw.send(&[6, 0]).unwrap();
    assert!(raw.send(&[6]).is_err() && raw.send(&[6; 9]).is_err());
    peer.assert_writes(&["201#0F01", "201#0600"]);

    let frames = node.subscribe_raw(&node.pdo_config(TPDO).unwrap()).unwrap();
    peer.emit(1, "281#3702");
    assert_eq!(frames.next(ms(9)).unwrap().value, frame("281#3702"));
    assert!(matches!(
        node.subscribe_default::<Feedback>(),
        Err(Error::InvalidArgument(_))
    ));
}

#[test]
fn a_tpdo_on_request_is_allowed_remote_frames_or_refused() {
    for (transmission, raw) in [
        (Transmission::SyncOnRequest, "FC"),
        (Transmission::OnRequest, "FD"),
    ] {
        let (_, peer, network) = server().serve();
        let node = network.node(1).unwrap();
        let strict = with_rules(PdoRules::STANDARD.with_no_rtr_bit_required(true));
        let refused = node
            .with_info(strict)
            .configure_pdo(TPDO, STATUS, transmission);
        assert!(
            matches!(
                refused,
                Err(Error::PdoRefused {
                    cause: PdoRefusal::NoRemoteFrames,
                    ..
                })
            ),
            "{refused:?}"
        );
        node.configure_pdo(TPDO, STATUS, transmission).unwrap();
        peer.assert_writes(&[
            "601#23 0118 01 810200C0",
            &format!("601#2F 0118 02 {raw}000000"),
            "601#23 0118 01 81020000",
        ]);
    }
}
