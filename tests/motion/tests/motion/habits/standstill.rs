//! Rest is rest, whatever the size of a count and the jitter.

use super::*;

const NO_VELOCITY: (&str, &str) = ("  0x606C:\n", "");
const NO_SCALE: (&str, &str) = (
    "  0x6092: {entries: {1: {default: 3600}, 2: {default: 1}}}\n",
    "",
);
const CRAWL: Profile = Profile::new(drive_velocity(50)).with_ramp(drive_acceleration(25));

#[test]
fn coarse_counts_keep_their_torque_until_they_stand() {
    for changes in [
        &[][..],
        &[NO_VELOCITY],
        &[NO_SCALE],
        &[NO_VELOCITY, NO_SCALE],
    ] {
        let rig = having(altered(changes, ""), &[Habit::AlwaysReached]);
        let mut axis = rig.enabled(Carrier::Sdo);
        axis.move_to(counts(900), CRAWL)
            .unwrap()
            .watch(ms(3000))
            .unwrap();
        assert_eq!(rig.motor.velocity(), 50.0);
        axis.disable().unwrap();
        assert_eq!(rig.motor.torque_losses(), [0.0], "{changes:?}");
    }
}

#[test]
fn a_move_shorter_than_the_usual_tolerance_is_waited_for() {
    for habit in [Habit::LateStart(ms(700)), Habit::AlwaysReached] {
        for changes in [&[][..], &[NO_VELOCITY, NO_SCALE]] {
            let rig = having(altered(changes, ""), &[habit]);
            let mut axis = rig.enabled(Carrier::Sdo);
            axis.move_to(counts(15), CRAWL).unwrap().wait().unwrap();
            assert_eq!((rig.motor.position(), rig.motor.velocity()), (15, 0.0));
        }
    }
}

#[test]
fn a_position_that_jitters_comes_to_rest() {
    for (changes, carrier) in [&[][..], &[NO_VELOCITY]]
        .into_iter()
        .flat_map(|changes| CARRIERS.map(|carrier| (changes, carrier)))
    {
        let rig = having(altered(changes, ""), &[Habit::Jitter(60)]);
        let mut axis = rig.enabled(carrier);
        axis.set_settings(axis.settings().with_position_tolerance(200))
            .unwrap();
        axis.run_at(PROFILE).unwrap().wait().unwrap();
        let began = rig.network.now();
        axis.halt().unwrap();
        assert_eq!(rig.motor.velocity(), 0.0);
        assert!(rig.network.now() - began < ms(2000));
        arrives(&rig, &mut axis, 0);
        axis.disable().unwrap();
        assert_eq!(rig.motor.torque_losses(), [0.0]);
    }
}
