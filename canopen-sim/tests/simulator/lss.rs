//! The LSS slave.

use canopen_sim::Simulator;

use crate::rig::{MODULE, Rig, frame, hex, ms};

#[test]
fn a_selected_node_takes_and_stores_a_new_id() {
    let rig = Rig::module();
    rig.play(
        "7E5#5E 00000000 000000
         7E5#40 34120000 000000
         7E5#41 56000000 000000
         7E5#42 02000100 000000
         7E5#43 E9030000 000000 -> 7E4#44 00000000 000000
         7E5#5A 00000000 000000 -> 7E4#5A 34120000 000000
         7E5#5E 00000000 000000 -> 7E4#5E 01000000 000000
         7E5#11 80000000 000000 -> 7E4#11 01000000 000000
         7E5#11 09000000 000000 -> 7E4#11 00000000 000000
         7E5#17 00000000 000000 -> 7E4#17 00000000 000000
         7E5#04 00000000 000000
         000#8201               -> 709#00
         609#40 0018 01 00000000 -> 589#43 0018 01 89010000",
    );
    rig.node.reboot();
    assert_eq!(rig.node.id(), 9);
}

#[test]
fn an_id_that_was_not_stored_ends_with_the_power() {
    let rig = Rig::module();
    rig.play(
        "7E5#04 01000000 000000
         7E5#11 09000000 000000 -> 7E4#11 00000000 000000
         000#8101               -> 709#00",
    );
    rig.node.reboot();
    assert_eq!(rig.node.id(), 1);
}

#[test]
fn a_node_at_another_bit_rate_is_gone_from_the_bus() {
    let rig = Rig::module();
    rig.sim.set_bit_rate(Some(500_000));
    rig.play(
        "7E5#04 01000000 000000
         7E5#13 00000000 000000 -> 7E4#13 01000000 000000
         7E5#13 00040000 000000 -> 7E4#13 00000000 000000
         7E5#15 0A000000 000000",
    );
    rig.wait(20);
    assert_eq!(rig.node.bit_rate(), Some(125_000));
    rig.play("601#40 0020 00 00000000");
    rig.sim.set_bit_rate(Some(125_000));
    assert_eq!(rig.read(0x2000, 0), 400);
}

#[test]
fn fastscan_finds_one_of_two_nodes_without_an_id() {
    let sim = Simulator::new();
    let nodes = [(); 2].map(|()| sim.add(&*MODULE, 255).unwrap());
    let port = sim.port();
    let answered = |number: u32, bit: u8, part: u8, next: u8| {
        let (number, rest) = (hex(&number.to_le_bytes()), hex(&[bit, part, next]));
        port.send(frame(&format!("7E5#51{number}{rest}")));
        port.collect(ms(1)).contains(&frame("7E4#4F00000000000000"))
    };
    assert!(answered(0, 0x80, 0, 0));
    let address = [0, 1, 2, 3].map(|part| {
        let number = (0..32).rev().fold(0, |known, bit| {
            known | u32::from(!answered(known, bit, part, part)) << bit
        });
        assert!(answered(number, 0, part, (part + 1) % 4));
        number
    });
    assert_eq!(address, [0x1234, 0x56, 0x0001_0002, 1001]);

    port.send(frame("7E5#11 05000000 000000"));
    port.send(frame("7E5#04 00000000 000000"));
    assert_eq!(port.collect(ms(1)).last(), Some(&frame("705#00")));
    assert_eq!(nodes.map(|node| node.id()), [5, 255]);
}

#[test]
fn a_device_without_lss_stays_silent() {
    Rig::new("tmcm-1240").play("7E5#04 01000000 000000 \n 7E5#5E 00000000 000000");
}
