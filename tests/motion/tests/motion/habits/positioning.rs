//! Arrivals that are true, and failures that say what the drive showed.

use super::*;

#[test]
fn a_stuck_bit_gives_no_early_arrival() {
    let stuck = [
        Habit::StatusBitsOn(0x0400),
        Habit::StatusBitsOn(0x1000),
        Habit::StatusBitsOn(0x3400),
    ];
    for habit in stuck {
        with(&[habit, Habit::LateStart(ms(300))], |rig, carrier| {
            let mut axis = rig.enabled(carrier);
            for target in [3600, 3610, 0] {
                arrives(rig, &mut axis, target);
            }
        });
    }
}

#[test]
fn a_move_within_the_tolerance_is_not_done_before_it_has_begun() {
    let habits = [Habit::AcknowledgesUntilDone, Habit::LateStart(ms(600))];
    for carrier in CARRIERS {
        let rig = having(Rig::new(ESIMOT), &habits);
        let mut axis = rig.enabled(carrier);
        for target in [4, 0] {
            let mut motion = axis.move_to(counts(target), PROFILE).unwrap();
            motion.halt().unwrap();
            motion.resume().unwrap();
            motion.wait().unwrap();
            assert_eq!((rig.motor.position(), rig.motor.velocity()), (target, 0.0));
        }
    }
}

#[test]
fn moves_without_a_handshake_wait_for_each_other_and_can_be_cancelled() {
    for habit in [Habit::NeverAcknowledges, Habit::StatusBitsOn(0x1000)] {
        with(&[habit], |rig, carrier| {
            let mut axis = rig.enabled(carrier);
            for target in [36_000, 18_000, 54_000] {
                axis.move_to(counts(target), PROFILE).unwrap();
            }
            axis.current_move().wait().unwrap();
            assert!((rig.motor.distance_travelled() - 90_000.0).abs() < 5.0);
            axis.move_to(counts(0), PROFILE).unwrap().cancel().unwrap();
            rig.stays(|| axis.move_by(counts(0), PROFILE).unwrap().wait().unwrap());
            assert!(rig.motor.position() > 30_000);
        });
    }
}

#[test]
fn only_the_first_start_after_enabling_is_given_again() {
    let starts = |rig: &Rig| {
        rig.written()
            .iter()
            .filter(|write| **write == (0x6040, 0x1F))
            .count()
    };
    let rig = having(Rig::new(PLAIN), &[Habit::DeafAfterEnable(ms(300))]);
    let mut axis = rig.enabled(Carrier::Sdo);
    arrives(&rig, &mut axis, 900);
    assert_eq!((starts(&rig), rig.motor.accepted_set_points()), (2, 1));
    rig.device.add_habit(Habit::DeafAfterEnable(ms(60_000)));
    let error = axis.move_to(counts(0), PROFILE).unwrap_err();
    assert!(matches!(error.cause, Cause::StartIgnored(_)), "{error}");
    assert!(error.to_string().contains("`start_delay_ms`"));
    assert_eq!(starts(&rig), 1);
}

#[test]
fn a_start_delay_waits_instead() {
    let rig = having(
        altered(&[], "drive: {start_delay_ms: 5000}"),
        &[Habit::DeafAfterEnable(ms(4900))],
    );
    arrives(&rig, &mut rig.enabled(Carrier::Sdo), 900);
    assert_eq!(
        rig.written()
            .iter()
            .filter(|write| **write == (0x6040, 0x1F))
            .count(),
        1
    );
}

#[test]
fn a_blocked_axis_stops_pushing_and_holds() {
    with(&[Habit::PushesWhenBlocked], |rig, carrier| {
        rig.motor.set_hard_stops(-100..=3000);
        let mut axis = rig.enabled(carrier);
        let began = rig.network.now();
        let error = axis
            .move_to(counts(90_000), PROFILE)
            .unwrap()
            .wait()
            .unwrap_err();
        assert!(
            matches!(error.cause, Cause::FollowingError { position: 3000, .. }),
            "{error}"
        );
        assert!(rig.network.now() - began < ms(2000));
        rig.motor.set_hard_stops(-100..=100_000);
        assert_holds(rig);
    });
}

#[test]
fn a_run_that_is_blocked_at_its_velocity_fails() {
    with(
        &[Habit::PushesWhenBlocked, Habit::StatusBitsOff(0x2000)],
        |rig, carrier| {
            let mut axis = rig.enabled(carrier);
            let mut run = axis.run_at(PROFILE).unwrap();
            run.wait().unwrap();
            rig.motor.set_blocked(true);
            assert!(matches!(cause(run.watch(ms(6000))), Cause::Stalled(_)));
        },
    );
}

#[test]
fn a_blocked_axis_that_says_nothing_fails_long_before_its_deadline() {
    with(
        &[Habit::PushesWhenBlocked, Habit::StatusBitsOff(0x2000)],
        |rig, carrier| {
            let mut axis = rig.enabled(carrier);
            rig.motor.set_blocked(true);
            let began = rig.network.now();
            let moved = axis
                .move_to(counts(90_000), PROFILE)
                .and_then(|mut motion| motion.wait());
            assert!(matches!(cause(moved), Cause::StoppedShort { .. }));
            axis.enable().unwrap();
            assert!(matches!(
                cause(axis.run_at(PROFILE).unwrap().wait()),
                Cause::Stalled(_)
            ));
            assert!(rig.network.now() - began < ms(12_000));
        },
    );
}

#[test]
fn each_failure_names_the_line_that_gets_past_it() {
    type Program = fn(&mut Axis) -> Result<(), MotionError>;
    let one: Program = |axis| axis.move_to(counts(9000), PROFILE)?.wait();
    let two: Program = |axis| {
        axis.move_to(counts(-9000), PROFILE)?;
        axis.move_to(counts(9000), PROFILE)?.wait()
    };
    let cases = [
        (
            Habit::NeverReached,
            one,
            "no_target_reached",
            "quirks: [no_target_reached]",
        ),
        (
            Habit::TargetTakes(ms(20)),
            one,
            "slow_set_point",
            "quirks: [slow_set_point]",
        ),
        (
            Habit::DropsQueuedSetPoints,
            two,
            "no_set_point_queue",
            "quirks: [no_set_point_queue]",
        ),
        (
            Habit::SettlesOff(40),
            one,
            "position_tolerance",
            "position_tolerance: 50",
        ),
        (
            Habit::EnableTakes(ms(12_000)),
            one,
            "transition_timeout_ms",
            "transition_timeout_ms: 13000",
        ),
        (
            Habit::LateStart(ms(6000)),
            one,
            "reaction_timeout_ms",
            "reaction_timeout_ms: 1000",
        ),
    ];
    for (habit, program, word, line) in cases {
        let run = |yaml: &str| {
            let rig = having(altered(&[], yaml), &[habit]);
            let mut axis = rig.axis(Carrier::Sdo);
            axis.enable()
                .and_then(|()| program(&mut axis))
                .map(|()| rig.motor.position())
        };
        let error = run("").unwrap_err().to_string();
        assert!(error.contains(word), "{error}");
        assert!(
            run(&format!("drive: {{{line}}}")).unwrap().abs_diff(9000) <= 40,
            "{habit:?}"
        );
    }
}

#[test]
fn a_setting_of_the_program_wins_over_the_description() {
    let rig = altered(
        &[],
        "drive: {reaction_timeout_ms: 900, motion_timeout_ms: 7000}",
    );
    let mut axis = rig.node.axis().unwrap();
    axis.set_settings(AxisSettings::DEFAULT.with_reaction_timeout(ms(500)))
        .unwrap();
    let settings = axis.settings();
    assert_eq!(
        (settings.reaction_timeout, settings.motion_timeout),
        (ms(500), ms(7000))
    );
}

fn modulo(habits: &[Habit]) -> Rig {
    let rig = having(Rig::new(PLAIN), habits);
    rig.device.set((0x607B, 2), 3599).unwrap();
    having(rig, &[Habit::Modulo])
}

#[test]
fn a_modulo_axis_that_rests_just_below_0_has_arrived_and_goes_on_forward() {
    let rig = modulo(&[Habit::SettlesOff(-3)]);
    let mut axis = rig.enabled(Carrier::Sdo);
    // From just below 0 the move is a distance, so that the drive settles off twice.
    for (target, shown) in [(900, 897), (0, 3597), (900, 894), (0, 3597)] {
        axis.move_to(counts(target), PROFILE)
            .unwrap()
            .wait()
            .unwrap();
        assert_eq!(axis.position().unwrap().counts(), shown);
    }
    axis.detach();
    let mut next = rig.stays(|| rig.enabled(Carrier::Sdo));
    next.move_by(counts(900), PROFILE).unwrap().wait().unwrap();
    assert!(
        rig.motor.position().abs_diff(900) <= 6,
        "{}",
        rig.motor.position()
    );
    assert!(*rig.motor.range_travelled().start() >= -3);
}

#[test]
fn a_modulo_axis_that_is_found_just_below_0_takes_the_short_way() {
    for (target, end) in [(900, 900), (3000, -600)] {
        let rig = modulo(&[]);
        rig.motor.place(-3);
        arrives_at(&rig, target, end);
    }
}

fn arrives_at(rig: &Rig, target: i64, end: i64) {
    let mut axis = rig.enabled(Carrier::Sdo);
    axis.move_to(counts(target), PROFILE)
        .unwrap()
        .wait()
        .unwrap();
    assert_eq!(rig.motor.position(), end);
    assert!(rig.motor.distance_travelled() < 910.0);
}
