//! A homing is done when it is, and by the method that was asked for.

use canopen_runtime::Address;

use super::*;
use crate::modes::HOMING;

const METHOD: Address = Address::new(0x6098, 0);

#[test]
fn homing_here_takes_method_37_where_35_is_refused_or_not_kept() {
    for habit in [
        Habit::RefusesValue(METHOD, 35),
        Habit::IgnoresValue(METHOD, 35),
    ] {
        with(&[habit], |rig, carrier| {
            rig.device.set(METHOD, 19).unwrap();
            let mut axis = rig.enabled(carrier);
            rig.stays(|| axis.home(Homing::here()).unwrap().wait().unwrap());
            assert_eq!(rig.motor.homings(), [37]);
        });
    }
}

#[test]
fn a_stored_method_is_never_run_in_place_of_another() {
    with(&[Habit::IgnoresWrites(METHOD)], |rig, carrier| {
        rig.device.set(METHOD, 19).unwrap();
        let mut axis = rig.enabled(carrier);
        let refused = rig.stays(|| cause(axis.home(Homing::here())));
        assert!(matches!(
            refused,
            Cause::NotKept {
                address: METHOD,
                kept: 19,
                ..
            }
        ));
        assert!(!axis.is_homed());
    });
}

#[test]
fn bits_that_are_stale_or_stuck_give_no_early_homing() {
    let habits = [
        Habit::LateStart(ms(2000)),
        Habit::StatusBitsOn(0x0400),
        Habit::StatusBitsOn(0x1000),
        Habit::StatusBitsOn(0x1400),
        Habit::StatusBitsOn(0x2000),
    ];
    for habit in habits {
        with(&[], |rig, carrier| {
            let mut axis = rig.enabled(carrier);
            axis.home(Homing::here()).unwrap().wait().unwrap();
            rig.device.add_habit(habit);
            rig.motor.set_home_switch(3600..=100_000);
            axis.home(HOMING).unwrap().wait().unwrap();
            assert_eq!(
                (rig.motor.position(), rig.motor.homings()),
                (3600, vec![35, 19])
            );
        });
    }
}

#[test]
fn a_homing_that_stops_on_its_way_has_failed() {
    let shows = [
        Habit::StatusBitsOn(0),
        Habit::StatusBitsOn(0x1400),
        Habit::HomingNeverReached,
    ];
    for habit in shows {
        with(
            &[Habit::HomingStopsAfter(ms(300)), habit],
            |rig, carrier| {
                rig.motor.remove_home_switch();
                let (mut axis, began) = (rig.enabled(carrier), rig.network.now());
                assert!(matches!(
                    cause(axis.home(HOMING).unwrap().wait()),
                    Cause::HomingFailed(_)
                ));
                assert!(!axis.is_homed() && rig.network.now() - began < ms(3000));
                assert_holds(rig);
            },
        );
    }
}

#[test]
fn homing_here_twice_is_done_twice() {
    with(&[], |rig, carrier| {
        let mut axis = rig.enabled(carrier);
        for _ in 0..2 {
            axis.home(Homing::here()).unwrap().wait().unwrap();
        }
        assert_eq!(rig.motor.homings(), [35, 35]);
    });
}
