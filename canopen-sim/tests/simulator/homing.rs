//! Homing mode.

use crate::rig::{BIT_12, BIT_13, REACHED, Rig};

/// Limit switches beyond ±5400, index pulses every 1000, and a home switch.
fn machine(home: std::ops::RangeInclusive<i64>) -> Rig {
    let rig = Rig::drive(6);
    rig.axis().set_limit_switches(-5400..=5400);
    rig.axis().set_home_switch(home);
    rig
}

#[test]
fn each_standard_method_ends_where_the_diagrams_of_cia_402_show() {
    let (right, left, middle) = (2300..=9000, -9000..=-2300, 1300..=2600);
    // The method with an index pulse, the home switch, the edge, and the pulse.
    let table = [
        (1, &middle, -5400, -5000),
        (2, &middle, 5400, 5000),
        (3, &right, 2300, 2000),
        (4, &right, 2300, 3000),
        (5, &left, -2300, -2000),
        (6, &left, -2300, -3000),
        (7, &middle, 1300, 1000),
        (8, &middle, 1300, 2000),
        (9, &middle, 2600, 2000),
        (10, &middle, 2600, 3000),
        (11, &middle, 2600, 3000),
        (12, &middle, 2600, 2000),
        (13, &middle, 1300, 2000),
        (14, &middle, 1300, 1000),
    ];
    for (method, switch, edge, pulse) in table {
        for start in [-3500, 2450, 4000] {
            for (method, home) in [(method, pulse), (method + 16, edge)] {
                let rig = machine(switch.clone());
                rig.axis().place(start);
                assert_eq!(rig.home(method), BIT_12, "method {method} from {start}");
                assert_eq!(rig.axis().position(), home, "method {method} from {start}");
                assert_eq!(rig.read(0x6064, 0), 0);
            }
        }
    }
}

#[test]
fn index_and_current_position_methods_set_the_home_offset() {
    for (method, home) in [(33, 0), (34, 1000), (35, 400), (37, 400)] {
        let rig = Rig::drive(6);
        rig.axis().place(400);
        rig.write(0x607C, 0, -70);
        assert_eq!(rig.home(method), BIT_12);
        assert_eq!((rig.axis().position(), rig.read(0x6064, 0)), (home, -70));
        assert!(rig.axis().is_homed());
    }
}

#[test]
fn every_method_of_the_bundled_drives_succeeds_with_nothing_wired() {
    for device in ["isv2-can", "esimot", "tmcm-1240"] {
        let description = Rig::new(device).node.description();
        let methods = description.drive.as_ref().unwrap().homing_methods.clone();
        for method in methods.unwrap() {
            let rig = Rig::new(device);
            if device == "tmcm-1240" {
                // Its limit inputs cannot be both unwired and of use.
                rig.axis().set_limit_switches(-20_000..=20_000);
                rig.axis().set_home_switch(match method {
                    5 | 21 => -19_000..=-5000,
                    _ => 5000..=19_000,
                });
            }
            let rig = rig.enabled(6);
            assert_eq!(rig.home(method.into()), BIT_12, "{device}, method {method}");
        }
    }
}

#[test]
fn method_minus_2_searches_opposite_ways_on_two_drives() {
    for (device, stop) in [("esimot", 3000), ("isv2-can", -2000)] {
        let rig = Rig::new(device).enabled(6);
        rig.axis().set_hard_stops(-2000..=3000);
        assert_eq!(rig.home(-2), BIT_12);
        assert_eq!(rig.axis().position(), stop, "{device}");
    }
}

#[test]
fn a_method_that_the_drive_lacks_is_refused() {
    let refused = Rig::new("tmcm-1240").try_write(0x6098, 0, 37);
    assert_eq!(refused, Err(0x0609_0030));
}

#[test]
fn a_missing_switch_is_a_homing_error_at_the_limit() {
    let rig = machine(0..=0);
    rig.axis().remove_home_switch();
    assert_eq!(rig.home(19), BIT_13);
    assert!(!rig.axis().is_homed());
}

#[test]
fn clearing_bit_4_interrupts_and_the_last_success_shows_until_the_next_start() {
    let rig = machine(3000..=9000);
    assert_eq!(rig.home(35), BIT_12);
    rig.write(0x6098, 0, 19);
    rig.control(&[0x0F]);
    assert_eq!(rig.status(REACHED | BIT_12), REACHED | BIT_12);
    rig.control(&[0x1F]);
    rig.wait(50);
    assert_eq!(rig.status(REACHED | BIT_12), 0);
    rig.control(&[0x0F]);
    rig.until_still();
    assert_eq!(rig.status(REACHED | BIT_12 | BIT_13), REACHED);
}
