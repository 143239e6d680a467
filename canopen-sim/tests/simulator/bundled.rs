//! What the manuals of the bundled drives say that they do, beyond their worked examples.
//!
//! The facts are model-labelled. Each test names the section that it is read from.

use canopen_runtime::NmtState;
use canopen_runtime::cia402::{Mode, State};

use crate::rig::*;

const SAVE: i64 = 0x6576_6173;
const LOAD: i64 = 0x6461_6F6C;

fn tmcm() -> Rig {
    let rig = Rig::new("tmcm-1240");
    rig.write(0x2005, 0, 3);
    rig
}

/// Enabled in pv, and at `velocity` in the drive's unit.
fn running(rig: Rig, velocity: i64) -> Rig {
    rig.write(0x60FF, 0, velocity);
    let rig = rig.enabled(3);
    rig.wait(1000);
    assert!(rig.axis().velocity() > 0.0);
    rig
}

fn error_code(rig: &Rig) -> (State, i64) {
    (rig.axis().state(), rig.read(0x603F, 0))
}

fn emergencies(rig: &Rig) -> Vec<u16> {
    let frames = rig
        .hear(1)
        .into_iter()
        .filter(|frame| frame.id().raw() == 0x81);
    frames
        .map(|frame| u16::from_le_bytes([frame.data()[0], frame.data()[1]]))
        .collect()
}

/// 3.1.17 and 2.2.
#[test]
fn the_tmcm_stops_for_a_lost_host_only_in_operational_and_by_1029h() {
    for (nmt, reaction, after, state) in [
        ("000#0101", 0, NmtState::Stopped, State::Fault),
        (
            "000#0101",
            1,
            NmtState::Operational,
            State::OperationEnabled,
        ),
        (
            "000#8001",
            0,
            NmtState::PreOperational,
            State::OperationEnabled,
        ),
    ] {
        let rig = running(tmcm(), 20_000);
        rig.write(0x1029, 1, reaction);
        rig.send(nmt);
        rig.lose_host(1);
        assert_eq!((rig.node.nmt_state(), rig.axis().state()), (after, state));
        assert_eq!(rig.axis().velocity() == 0.0, state == State::Fault);
    }
}

/// 3.1.9, 3.1.10, 4.2.58 and 4.2.59.
#[test]
fn the_tmcm_stores_restores_and_shows_its_node_id_and_bit_rate() {
    for restore in [1, 2] {
        let rig = tmcm();
        let shown = || (rig.read(0x2707, 0), rig.read(0x2708, 0));
        rig.write(0x2704, 0, 250);
        rig.write(0x2705, 0, 9);
        rig.write(0x1010, 2, SAVE);
        assert_eq!(shown(), (1000, 1));
        rig.send("000#8100");
        assert_eq!((rig.node.id(), shown()), (9, (250, 9)));
        rig.write(0x1011, restore, LOAD);
        rig.send("000#8100");
        assert_eq!((rig.node.id(), shown()), (1, (1000, 1)));
    }
}

/// 8.2.5.
#[test]
fn the_tmcm_homes_in_place_to_zero_whatever_the_offset() {
    let rig = tmcm().enabled(6);
    rig.write(0x607C, 0, 1000);
    rig.axis().place(77);
    assert_eq!((rig.home(35), rig.read(0x6064, 0)), (BIT_12, 0));
    assert_eq!((rig.home(19), rig.read(0x6064, 0)), (BIT_12, 1000));
}

/// 4.2.32 and 10.
#[test]
fn the_tmcm_stops_on_a_stall_only_above_its_velocity() {
    for (threshold, codes) in [(10_000, vec![0x3230]), (30_000, vec![]), (0, vec![])] {
        let rig = running(tmcm(), 20_000);
        rig.write(0x20A4, 0, threshold);
        rig.axis().set_blocked(true);
        rig.wait(5);
        assert_eq!(rig.axis().state() == State::Fault, !codes.is_empty());
        assert_eq!(emergencies(&rig), codes);
    }
}

/// 4.2.3 and 4.2.7.
#[test]
fn the_tmcm_gives_its_brake_time_to_open_and_to_close() {
    let rig = tmcm();
    rig.write(0x200A, 0, 50);
    rig.write(0x2002, 2, 200);
    rig.write(0x2002, 1, 120);
    rig.control(&[6, 7, 15]);
    assert_near(
        rig.until(|rig| rig.axis().state() == State::OperationEnabled),
        250,
        3,
    );
    rig.control(&[7]);
    assert_near(rig.until(|rig| !rig.axis().has_torque()), 120, 3);
}

/// 12.4, at 6007h.
#[test]
fn the_esimot_stops_for_a_lost_host_and_on_nmt_pre_operational_or_stop() {
    for (option, at_rest) in [(2, false), (3, true)] {
        for nmt in [Some("000#8001"), Some("000#0201"), None] {
            let rig = Rig::new("esimot");
            rig.node.set((0x6007, 0), option).unwrap();
            let rig = running(rig, 600);
            match nmt {
                Some(command) => drop(rig.send(command)),
                None => rig.lose_host(0),
            }
            rig.wait(1000);
            assert_eq!(rig.axis().state(), State::SwitchOnDisabled);
            assert_eq!(rig.axis().torque_losses() == [0.0], at_rest);
        }
    }
}

/// 12.3 at 2005h, and 12.4 at 6060h and 6061h.
#[test]
fn the_esimot_takes_mode_0_from_2005h() {
    let rig = Rig::new("esimot");
    rig.write(0x2005, 0, 4);
    let rig = rig.enabled(0);
    rig.set_point(500, 0);
    rig.until_reached();
    assert_eq!((rig.axis().position(), rig.read(0x6061, 0)), (500, 0));
    rig.write(0x2005, 0, 1);
    rig.wait(1);
    assert_eq!(rig.axis().mode(), Mode::ProfileVelocity);
}

/// 10.7.1: the directions of the search, and of the last approach.
#[test]
fn the_esimot_searches_for_a_break_contact_as_its_table_says() {
    for (method, search) in [(4, -1.0), (6, 1.0), (20, -1.0), (22, 1.0)] {
        let rig = Rig::new("esimot").enabled(6);
        rig.write(0x6098, 0, method);
        rig.control(&[0x1F]);
        rig.wait(50);
        assert!(rig.axis().velocity() * search > 0.0, "{method}");
        rig.until(|rig| rig.axis().velocity() * search < 0.0);
        rig.until(|rig| rig.axis().is_homed());
    }
}

/// 13.3, error 34.
#[test]
fn the_esimot_faults_on_a_start_before_its_brake_is_open() {
    for (pause, state) in [(50, State::Fault), (100, State::OperationEnabled)] {
        let rig = Rig::new("esimot");
        rig.node.set((0x2020, 0), 80).unwrap();
        let rig = rig.enabled(1);
        rig.wait(pause);
        rig.set_point(500, 0);
        assert_eq!(rig.axis().state(), state);
    }
}

/// The esiMot's 10.7.1, and the iSV2's 4.4.
#[test]
fn a_homing_to_a_block_pushes_with_its_torque_limit() {
    for (name, limit, method) in [("esimot", 0x209B, -2), ("isv2-can", 0x2539, -1)] {
        for (percent, position) in [(35, 900), (0, 0)] {
            let rig = Rig::new(name).enabled(6);
            rig.axis().set_hard_stops(-900..=900);
            rig.write(limit, 0, percent);
            assert_eq!(rig.home(method), BIT_12);
            assert_eq!(rig.axis().block_torque(), Some(percent as f64 * 10.0));
            assert_eq!(rig.axis().position(), position, "{name}");
        }
    }
}

/// 7.1, Er903.
#[test]
fn the_isv2_faults_for_a_lost_host() {
    let rig = running(Rig::new("isv2-can"), 10_000);
    rig.lose_host(1);
    assert_eq!(
        (error_code(&rig), rig.axis().velocity()),
        ((State::Fault, 0x8130), 0.0)
    );
}

/// The notes of appendix E.
#[test]
fn the_isv2_has_the_side_effects_of_its_vendor_objects() {
    let rig = Rig::new("isv2-can").enabled(1);
    assert_eq!(rig.read(0x3001, 0), 0);
    rig.control(&[0x2F]);
    assert_eq!(rig.read(0x3001, 0), 0x20);

    for _ in 0..2 {
        rig.write(0x3002, 0, 0x5A5A);
        assert_eq!([0x3002, 0x3003].map(|at| rig.read(at, 0)), [0x5A5A, 0]);
        rig.wait(50);
        assert_eq!([0x3002, 0x3003].map(|at| rig.read(at, 0)), [0, 0x5A5A]);
    }

    rig.axis().raise_fault(0x3211);
    rig.axis().clear_fault();
    rig.write(0x4000, 0, 0);
    assert_eq!(rig.axis().state(), State::Fault);
    rig.write(0x4000, 0, 1);
    assert_eq!(error_code(&rig), (State::SwitchOnDisabled, 0));
}

/// 3.2.5, Pr4.38.
#[test]
fn the_isv2_masks_commands_while_its_brake_opens() {
    let rig = Rig::new("isv2-can");
    rig.write(0x2438, 0, 150);
    rig.write(0x60FF, 0, 10_000);
    assert_near(
        rig.enabled(3).until(|rig| rig.axis().velocity() > 0.0),
        150,
        3,
    );
}

/// 15.4, error 1001h.
#[test]
fn the_acs_faults_for_a_lost_host() {
    let rig = Rig::new("zimmer-acs40").enabled(1);
    rig.lose_host(1);
    assert_eq!(error_code(&rig), (State::Fault, 0x1001));
}

/// 15.5, the column NVM.
#[test]
fn the_acs_does_not_store_its_heartbeats_and_its_interpolation_time() {
    let rig = Rig::new("zimmer-acs40");
    let entries = [
        (0x1016, 1, 0x7F_0100),
        (0x1017, 0, 900),
        (0x60C2, 1, 7),
        (0x60C2, 2, 0xFE),
    ];
    let values = || entries.map(|(index, sub, _)| rig.read(index, sub));
    let delivered = values();
    for (index, sub, value) in entries {
        rig.write(index, sub, value);
    }
    rig.write(0x21F1, 0, 33);
    rig.write(0x1010, 1, SAVE);
    rig.node.reboot();
    assert_eq!((values(), rig.read(0x21F1, 0)), (delivered, 33));
}

/// 15.4, error 7391h.
#[test]
fn the_acs_faults_on_a_profile_with_a_zero() {
    for index in [0x6081, 0x6083, 0x6084] {
        let rig = Rig::new("zimmer-acs40").enabled(1);
        rig.write(index, 0, 0);
        rig.set_point(1000, 0);
        assert_eq!(error_code(&rig), (State::Fault, 0x7391));
        assert_eq!(rig.axis().accepted_set_points(), 0);
    }
}

/// 15.5 at 251Ah, and 15.4.
#[test]
fn the_acs_shows_its_sto_and_has_no_torque_while_it_is_open() {
    let rig = Rig::new("zimmer-acs40").enabled(1);
    assert_eq!(rig.read(0x251A, 0), 0b1_0111);
    rig.set_point(50_000, 0);
    rig.wait(300);
    rig.node.set((0x251A, 0), 0b0_0100).unwrap();
    assert_eq!(error_code(&rig), (State::Fault, 0x3283));
    assert_eq!(rig.axis().torque_losses(), [40_000.0]);
    rig.control(&[0x80, 6, 7, 15]);
    assert_eq!(error_code(&rig), (State::Fault, 0x3280));
    rig.node.set((0x251A, 0), 0b1_0111).unwrap();
    rig.control(&[0x80, 6, 7, 15]);
    assert!(rig.axis().has_torque());
}

/// 11.6.
#[test]
fn the_acs_cannot_move_against_its_locked_clamp() {
    for (clamp, state, position) in [(2, State::Fault, 0), (1, State::OperationEnabled, 50_000)] {
        let rig = Rig::new("zimmer-acs40");
        rig.write(0x2129, 0, clamp);
        let rig = rig.enabled(1);
        rig.set_point(50_000, 0);
        rig.wait(3000);
        assert_eq!(
            (rig.axis().state(), rig.axis().position()),
            (state, position)
        );
    }
}

/// 15.5, at 3007h and 605Ah.
#[test]
fn the_acs_ends_a_move_at_its_limit_and_quick_stops_with_its_most_deceleration() {
    let rig = Rig::new("zimmer-acs40").enabled(1);
    rig.node.set((0x3007, 2), 100_000).unwrap();
    rig.node.set((0x300A, 2), 500).unwrap();
    rig.set_point(5_000_000, 0);
    rig.wait(5000);
    assert_eq!(
        (rig.axis().position(), rig.status(LIMITED)),
        (100_000, LIMITED)
    );
    rig.set_point(0, 0);
    rig.wait(500);
    rig.control(&[2]);
    assert_near(rig.until_still(), 80, 2);
}
