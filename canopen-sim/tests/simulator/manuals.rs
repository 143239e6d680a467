//! The manuals' own sequences, as raw frames.

use canopen_runtime::cia402::State;

use crate::rig::{BIT_12, REACHED, Rig, assert_near, frame, hex};

/// Sends each SDO request, and expects it to be confirmed.
#[track_caller]
fn download(rig: &Rig, requests: &[&str]) {
    let id = u16::from(rig.node.id());
    for request in requests {
        let request = frame(&format!("{:03X}#{request}", 0x600 + id));
        let address = hex(&request.data()[1..4]);
        let reply = frame(&format!("{:03X}#60{address}00000000", 0x580 + id));
        assert!(rig.send(&request.to_string()).contains(&reply), "{request}");
        rig.wait(5);
    }
}

const SHUTDOWN: &str = "2B 4060 00 06000000";
const SWITCH_ON: &str = "2B 4060 00 07000000";
const ENABLE: &str = "2B 4060 00 0F000000";
const START: &str = "2B 4060 00 1F000000";

/// Steps 1 to 5 of each example in chapter 4 of the iSV2-CAN manual.
fn isv2() -> Rig {
    let rig = Rig::at("isv2-can", 16);
    rig.play("000#81 00 000000000000 -> 710#00");
    rig.send("000#01 00 000000000000");
    for (request, state) in [(SHUTDOWN, 0x21), (SWITCH_ON, 0x23), (ENABLE, 0x27)] {
        download(&rig, &[request]);
        assert_eq!(rig.status(0x6F), state);
    }
    rig
}

/// The last two steps of each.
fn disable(rig: &Rig) {
    download(rig, &[SWITCH_ON]);
    assert_eq!(rig.axis().state(), State::SwitchedOn);
    download(rig, &[SHUTDOWN]);
    assert_eq!(rig.axis().state(), State::ReadyToSwitchOn);
    assert_eq!(rig.axis().velocity(), 0.0);
}

#[test]
fn isv2_4_1_moves_two_revolutions_on() {
    let rig = isv2();
    rig.axis().place(300);
    let steps = [
        "2F 6060 00 01000000",
        "23 8160 00 90D00300",
        "23 8360 00 90D00300",
        "23 7A60 00 204E0000",
        "2B 4060 00 4F000000",
        "2B 4060 00 5F000000",
    ];
    download(&rig, &steps);
    rig.until_reached();
    assert_eq!(rig.read(0x6064, 0), 20_300);
    disable(&rig);
}

#[test]
fn isv2_4_2_is_at_1500_rpm_after_a_second() {
    let rig = isv2();
    let steps = [
        "2F 6060 00 03000000",
        "23 8360 00 90D00300",
        "23 FF60 00 90D00300",
    ];
    download(&rig, &steps);
    assert_near(rig.until_reached(), 1000, 10);
    assert_eq!(rig.read(0x606C, 0), 1500 * 10_000 / 60);
    disable(&rig);
}

#[test]
fn isv2_4_3_gives_a_tenth_of_the_torque_up_to_1000_rpm() {
    let rig = isv2();
    let steps = [
        "2F 6060 00 04000000",
        "23 8760 00 14000000",
        "23 8060 00 E8030000",
        "2B 7160 00 64000000",
    ];
    download(&rig, &steps);
    assert_near(rig.until_reached(), 5000, 10);
    assert_eq!(rig.read(0x6077, 0), 100);
    assert_near(rig.read(0x606C, 0), 1000 * 10_000 / 60, 1);
    disable(&rig);
}

#[test]
fn isv2_4_4_homes_by_method_22() {
    let rig = isv2();
    rig.axis().set_home_switch(-900_000..=-40_000);
    let steps = [
        "2F 6060 00 06000000",
        "23 9960 01 30750000",
        "23 9960 02 204E0000",
        "23 9A60 00 30750000",
        "2F 9860 00 16000000",
        START,
        ENABLE,
        START,
    ];
    download(&rig, &steps);
    rig.wait(1000);
    assert_eq!(rig.read(0x606C, 0), -180 * 10_000 / 60);
    rig.until(|rig| rig.status(REACHED | BIT_12) == REACHED | BIT_12);
    assert_eq!((rig.axis().position(), rig.read(0x6064, 0)), (-40_000, 0));
    disable(&rig);
}

#[test]
fn isv2_6_8_writes_and_reads_an_inhibit_time() {
    Rig::at("isv2-can", 2).play(
        "602#2B 0118 03 F0200000 -> 582#60 0118 03 00000000
         602#40 0118 03 00000000 -> 582#4B 0118 03 F0200000",
    );
}

const NO_LIMIT_SWITCHES: &str = "23 0520 00 03000000";

#[test]
fn tmcm_1240_6_2_moves_to_500000() {
    let rig = Rig::new("tmcm-1240");
    download(
        &rig,
        &[
            NO_LIMIT_SWITCHES,
            "2F 6060 00 01000000",
            SHUTDOWN,
            SWITCH_ON,
            ENABLE,
        ],
    );
    download(&rig, &["23 7A60 00 20A10700"]);
    assert_eq!(rig.axis().velocity(), 0.0);
    download(&rig, &[START, ENABLE]);
    assert!(rig.axis().velocity() > 0.0);
    rig.until_reached();
    assert_eq!(rig.read(0x6064, 0), 500_000);
}

#[test]
fn tmcm_1240_7_2_runs_at_100000_and_stops() {
    let rig = Rig::new("tmcm-1240");
    download(
        &rig,
        &[
            NO_LIMIT_SWITCHES,
            "2F 6060 00 03000000",
            SHUTDOWN,
            SWITCH_ON,
            ENABLE,
        ],
    );
    download(&rig, &["23 FF60 00 A0860100"]);
    rig.until_reached();
    assert_eq!(rig.read(0x606C, 0), 100_000);
    download(&rig, &["23 FF60 00 00000000"]);
    rig.until_reached();
    assert_eq!(rig.read(0x606C, 0), 0);
}

#[test]
fn tmcm_1240_8_3_homes_on_a_switch_worked_by_hand() {
    let rig = Rig::new("tmcm-1240");
    rig.axis().remove_home_switch();
    download(&rig, &["2F 6060 00 06000000", SHUTDOWN, SWITCH_ON, ENABLE]);
    let steps = [
        "2F 9860 00 13000000",
        "23 9960 01 50C30000",
        "23 9960 02 10270000",
        START,
    ];
    download(&rig, &steps);
    rig.wait(1000);
    assert_eq!(rig.read(0x606C, 0), 50_000);
    rig.axis().set_home_switch(i64::MIN..=i64::MAX);
    rig.wait(500);
    assert_eq!(rig.read(0x606C, 0), -10_000);
    rig.axis().remove_home_switch();
    rig.until(|rig| rig.status(REACHED | BIT_12) == REACHED | BIT_12);
    download(&rig, &[ENABLE]);
    assert_eq!((rig.read(0x6064, 0), rig.axis().velocity()), (0, 0.0));
}

/// The steps of the PLC program, over the default PDOs alone, with a 5 ms task.
#[test]
fn acs_11_2_2_resets_a_fault_and_moves() {
    let rig = Rig::at("zimmer-acs40", 40);
    // 15.1.2 makes these a condition for the bit that step 120 waits for.
    rig.node.set((0x21F1, 0), 10).unwrap();
    rig.node.set((0x21F2, 0), 5).unwrap();
    rig.axis().raise_fault(0x3280);
    rig.axis().clear_fault();
    rig.port.send(frame("000#0128"));

    // The controlword, the set-points, and the statusword's mask and value that end the step.
    let idle = ("00000000", "00000000");
    let move_25_mm_at_50_mm_s = ("A8610000", "32000000");
    let steps = [
        ("0000", idle, 0x0048, 0x0008),
        ("8000", idle, 0x0048, 0x0040),
        ("0000", idle, 0x0048, 0x0040),
        ("0600", idle, 0x006F, 0x0021),
        ("0700", idle, 0x000F, 0x0003),
        ("0F00", idle, 0x0004, 0x0004),
        ("0F00", move_25_mm_at_50_mm_s, 0x0004, 0x0004),
        ("1F00", move_25_mm_at_50_mm_s, 0x1000, 0x1000),
        ("1F00", move_25_mm_at_50_mm_s, 0x0400, 0x0400),
    ];
    let (mut status, mut position, mut top_speed) = (0, 0, 0);
    for (controlword, (target, velocity), mask, value) in steps {
        let ended = (0..1000).any(|_| {
            rig.port.send(frame(&format!("228#{controlword}{target}")));
            rig.port.send(frame(&format!("328#{velocity}")));
            for heard in rig.hear(5) {
                match (heard.id().raw(), heard.data()) {
                    (0x1A8, &[low, high, a, b, c, d]) => {
                        status = u16::from_le_bytes([low, high]);
                        position = i32::from_le_bytes([a, b, c, d]);
                    }
                    (0x2A8, &[a, b, c, d]) => {
                        top_speed = top_speed.max(i32::from_le_bytes([a, b, c, d]))
                    }
                    _ => {}
                }
            }
            status & mask == value
        });
        assert!(ended, "controlword {controlword}: statusword {status:04X}h");
    }
    assert_eq!((position, top_speed), (25_000, 50));
    assert_eq!(rig.axis().position(), 25_000);
}
