//! Storing, presets, node id and bit rate, in the standard way and in devices' own.

use canopen_runtime::typed::{Activation, BitRateCode, BusSetting, Procedure, Setting};
use canopen_runtime::{DeviceInfo, Error, Preset};

use crate::drive::{Drive, drive};
use crate::peer::{Peer, ms};
use crate::server::Server;

const OWN_WAYS: &DeviceInfo = &DeviceInfo::new("Own ways")
    .with_store(
        Procedure::new(&[Setting::new(0x3002, 0, &[0x5A, 0x5A])]).with_confirm(Setting::new(
            0x3003,
            0,
            &[0x5A, 0x5A],
        )),
    )
    .with_node_id(
        BusSetting::new(0x2705, 0, 1, Activation::ResetNode)
            .with_store(Procedure::new(&[Setting::new(0x2706, 1, b"save")])),
    )
    .with_bit_rate(
        BusSetting::new(0x2024, 0, 4, Activation::PowerCycle)
            .with_codes(&[BitRateCode::new(500, 2), BitRateCode::new(250, 3)])
            .with_note("Set the switches to 0."),
    );

#[test]
fn the_standard_signatures_are_given_time_to_reach_flash() {
    let (peer, network) = Peer::scripted(
        "> 601#23 1010 01 73617665
         <4000 581#60 1010 01 00000000
         > 601#23 1110 01 6C6F6164
         < 581#60 1110 01 00000000",
    );
    drive(&network).store().unwrap();
    drive(&network).restore_defaults().unwrap();
    peer.assert_done();
}

#[test]
fn a_bit_rate_is_written_as_its_code_and_the_store_is_confirmed() {
    let (peer, network) = Peer::scripted(
        "> 601#23 2420 00 03000000
         < 581#60 2420 00 00000000
         > 601#2B 0230 00 5A5A0000
         < 581#60 0230 00 00000000
         > 601#40 0330 00 00000000
         < 581#4B 0330 00 00000000
         > 601#40 0330 00 00000000
         < 581#43 0330 00 5A5A0000",
    );
    let node = network.node(1).unwrap().with_info(OWN_WAYS);
    assert_eq!(
        node.set_bit_rate(250).unwrap_err().to_string(),
        "node 1 has no bit rate of 250 bit/s: it has 500, 250 kbit/s"
    );
    assert_eq!(
        node.set_bit_rate(250_000).unwrap().to_string(),
        "Switch the node off and on to make it active. Set the switches to 0."
    );
    peer.assert_done();
}

#[test]
fn a_store_that_is_never_confirmed_fails_and_is_not_repeated() {
    let (_, peer, network) = Server::with(&[(0x3002, 0, &[0, 0]), (0x3003, 0, &[0, 0])]).serve();
    assert!(matches!(
        network.node(1).unwrap().with_info(OWN_WAYS).store(),
        Err(Error::Timeout { .. })
    ));
    peer.assert_writes(&["601#2B 0230 00 5A5A0000"]);
}

#[test]
fn a_node_id_is_given_only_if_it_is_free() {
    let (peer, network) = Peer::scripted(
        "> 602#40 0010 00 00000000
         < 582#43 0010 00 92010000
         > 603#40 0010 00 00000000
         > 603#80 0010 00 00000405
         > 601#2F 0527 00 03000000
         < 581#60 0527 00 00000000
         > 601#23 0627 01 73617665
         < 581#60 0627 01 00000000",
    );
    let node = network.node(1).unwrap();
    assert!(matches!(
        node.set_node_id(2),
        Err(Error::Unsupported { .. })
    ));
    assert!(matches!(
        node.set_bit_rate(500_000),
        Err(Error::Unsupported { .. })
    ));
    let node = node.with_info(OWN_WAYS);
    assert!(matches!(node.set_node_id(2), Err(Error::NodeIdTaken(_))));
    assert_eq!(
        node.set_node_id(3).unwrap().activation,
        Activation::ResetNode
    );
    peer.assert_done();
}

#[test]
fn a_device_with_lss_is_selected_by_its_own_identity() {
    const INFO: &DeviceInfo = &DeviceInfo::new("With LSS").with_lss(true);
    let reads = (1..=4)
        .map(|sub| format!("> 601#40 1810 0{sub} 00000000\n< 581#43 1810 0{sub} {sub}0000000\n"));
    let (peer, network) = Peer::scripted(&format!(
        "{}
         > 7E5#04 00 000000000000
         > 7E5#40 10000000 000000
         > 7E5#41 20000000 000000
         > 7E5#42 30000000 000000
         > 7E5#43 40000000 000000
         < 7E4#44 00000000000000
         > 7E5#13 00 04 0000000000
         < 7E4#13 00 00 0000000000
         > 7E5#17 00000000000000
         < 7E4#17 00 00 0000000000
         > 7E5#04 00 000000000000",
        reads.collect::<String>()
    ));
    network
        .with_timeout(ms(9))
        .node(1)
        .unwrap()
        .with_info(INFO)
        .set_bit_rate(125_000)
        .unwrap();
    peer.assert_done();
}

#[test]
fn a_preset_stops_at_the_first_refusal() {
    const HEAVY: Preset<Drive> = Preset::new(
        "heavy",
        &[
            Setting::new(0x2001, 0, &[1, 0]),
            Setting::new(0x2002, 0, &[2]),
            Setting::new(0x2003, 0, &[3]),
        ],
    );
    let (_, peer, network) = Server::with(&[(0x2001, 0, &[0, 0]), (0x2003, 0, &[0])]).serve();
    assert!(
        drive(&network)
            .apply(HEAVY)
            .unwrap_err()
            .to_string()
            .contains("2002h:00")
    );
    peer.assert_writes(&["601#2B 0120 00 01000000", "601#2F 0220 00 02000000"]);
}
