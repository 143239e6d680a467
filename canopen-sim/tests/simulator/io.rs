//! CiA 401: between the pins and the bus.

use canopen_sim::SimIo;

use crate::rig::{Rig, describe, frames};

fn started() -> (Rig, SimIo) {
    let rig = Rig::new(describe("io.yaml", include_str!("io.yaml")));
    rig.play("000#0101 -> 181#00, 281#0000");
    let io = rig.node.io().unwrap();
    (rig, io)
}

fn outputs(io: &SimIo) -> u32 {
    (0..16)
        .map(|pin| u32::from(io.output(pin).unwrap()) << pin)
        .sum()
}

#[test]
fn every_view_shows_the_pins_after_their_polarity() {
    let (rig, io) = started();
    io.set_input(1, true).unwrap();
    io.set_input(9, true).unwrap();
    rig.write(0x6102, 1, 0x0300);
    assert_eq!(rig.read(0x6002, 2), 3);
    let views = [
        (0x6000, 1),
        (0x6000, 2),
        (0x6100, 1),
        (0x6120, 1),
        (0x6020, 9),
        (0x6020, 10),
    ];
    assert_eq!(
        views.map(|(index, sub)| rig.read(index, sub)),
        [2, 1, 0x102, 0x102, 1, 0]
    );
    rig.node.reboot();
    assert_eq!(rig.read(0x6100, 1), 0x202);
}

#[test]
fn an_edge_is_sent_only_where_a_mask_and_the_global_switch_let_it() {
    let (rig, io) = started();
    let sent = |pin, high| {
        io.set_input(pin, high).unwrap();
        rig.hear(1)
    };
    assert_eq!(sent(7, true), frames(&["181#80"]));
    for (index, mask) in [(0x6006, 0), (0x6007, 1), (0x6008, 2)] {
        rig.write(index, 1, mask);
    }
    assert_eq!(sent(7, false), []);
    for _ in 0..2 {
        assert_eq!(sent(0, true), frames(&["181#01"]));
        assert_eq!(sent(0, false), []);
    }
    assert_eq!(sent(1, true), []);
    assert_eq!(sent(1, false), frames(&["181#00"]));
    rig.write(0x6005, 0, 0);
    assert_eq!(sent(0, true), []);
}

#[test]
fn an_entry_that_a_test_sets_is_sent_and_holds_until_a_pin_is_set() {
    let (rig, io) = started();
    rig.node.set((0x6401, 1), 5).unwrap();
    rig.node.set((0x6000, 1), 0x10).unwrap();
    assert_eq!(rig.hear(1), frames(&["281#0500", "181#10"]));
    io.set_input(0, true).unwrap();
    assert_eq!(rig.hear(1), frames(&["181#01"]));
}

#[test]
fn an_analogue_input_has_its_bits_at_the_high_end_and_saturates() {
    let (rig, io) = started();
    io.set_analog_input(0, -0x200).unwrap();
    let read = |index| rig.node.get((index, 1)).unwrap();
    assert_eq!(
        [0x6400, 0x6401, 0x6402].map(read),
        [-2, -0x200, -0x200_0000]
    );
    assert_eq!(
        rig.node.get_bytes((0x6403, 1)).unwrap(),
        (-512_f32).to_le_bytes()
    );
    io.set_analog_input(0, 1e9).unwrap();
    assert_eq!(read(0x6401), 0x7FFF);
}

#[test]
fn an_analogue_input_is_sent_by_its_triggers() {
    let (rig, io) = started();
    let sent = |values: &[i16]| -> Vec<i16> {
        let is_sent = |value: &i16| {
            io.set_analog_input(0, *value).unwrap();
            !rig.hear(1).is_empty()
        };
        values.iter().copied().filter(is_sent).collect()
    };
    assert_eq!(sent(&[1]), []);
    rig.write(0x6423, 0, 1);
    assert_eq!(sent(&[2, 2, -1]), [2, -1]);
    rig.write(0x6426, 1, 10);
    assert_eq!(sent(&[5, 9, 10, 15, -1]), [10, -1]);
    rig.write(0x6424, 1, 100);
    rig.write(0x6425, 1, -100);
    assert_eq!(sent(&[99, 100, 105, 111, -100, -101]), [100, 111, -101]);
    rig.write(0x6421, 1, 0x10);
    rig.write(0x6428, 1, 50);
    assert_eq!(sent(&[-300, -51, -50]), [-50]);
}

#[test]
fn outputs_follow_every_view_through_the_filter_and_the_polarity() {
    let (rig, io) = started();
    rig.play("201#05");
    rig.write(0x6220, 16, 1);
    assert_eq!((outputs(&io), rig.read(0x6300, 1)), (0x8005, 0x8005));
    rig.write(0x6208, 1, 0xFC);
    rig.write(0x6300, 1, 0x010A);
    assert_eq!((outputs(&io), rig.read(0x6200, 2)), (0x0109, 1));
    rig.write(0x6202, 2, 3);
    assert_eq!(outputs(&io), 0x0209);
    rig.node.power_off();
    assert_eq!(outputs(&io), 0);
    rig.node.reboot();
    assert_eq!(outputs(&io), 0);
}

#[test]
fn a_lost_host_or_a_stop_gives_the_error_values_until_the_next_write() {
    let failures: [fn(&Rig); 2] = [|rig| rig.lose_host(1), |rig| rig.play("000#0201")];
    for fail in failures {
        let (rig, io) = started();
        let analog = || [0, 1].map(|channel| io.analog_output(channel).unwrap());
        rig.write(0x6206, 1, 0xFE);
        rig.write(0x6207, 1, 0x80);
        rig.write(0x6443, 2, 0);
        rig.write(0x6444, 1, -7);
        rig.write(0x6411, 1, 100);
        rig.write(0x6411, 2, 200);
        rig.send("201#03");
        fail(&rig);
        rig.send("000#0101");
        assert_eq!((outputs(&io), analog()), (0x81, [-7.0, 200.0]));
        rig.play("201#03");
        assert_eq!(outputs(&io), 3);
        rig.node.power_off();
        assert_eq!(analog(), [0.0; 2]);
    }
}

#[test]
fn what_a_node_lacks_is_named() {
    let (rig, io) = started();
    let errors = [
        (io.set_input(32, true).unwrap_err(), "digital input 32"),
        (
            io.output(u32::MAX).unwrap_err(),
            "digital output 4294967295",
        ),
        (
            io.set_analog_input(255, 0).unwrap_err(),
            "analogue input 255",
        ),
        (io.analog_output(2).unwrap_err(), "analogue output 2"),
        (rig.node.encoder().unwrap_err(), "profile 406"),
        (Rig::drive(1).node.io().unwrap_err(), "profile 401"),
    ];
    for (error, words) in errors {
        assert!(error.to_string().ends_with(words), "{error}");
    }
}
