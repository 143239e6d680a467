//! Each bad habit does what it says.

use canopen_runtime::Address;
use canopen_runtime::cia402::{Mode, State};
use canopen_sim::{Habit, Simulator};

use crate::rig::*;

const HALT: i64 = 0x100;

fn with(habit: Habit) -> Rig {
    let rig = Rig::new(&*DRIVE);
    rig.node.add_habit(habit);
    rig
}

fn at(index: u16) -> Address {
    Address::new(index, 0)
}

/// The plain drive with more standard objects.
fn drive_with(objects: &str) -> Rig {
    Rig::new(describe(
        "more.yaml",
        &format!("{}{objects}", include_str!("drive.yaml")),
    ))
}

#[test]
fn auto_ready_never_rests_in_switch_on_disabled() {
    let rig = with(Habit::AutoReady);
    assert_eq!(rig.status(0x6F), 0x21);
    rig.control(&[15]);
    assert!(rig.axis().has_torque());
    rig.control(&[0]);
    assert_eq!(rig.status(0x6F), 0x21);
    rig.node.reboot();
    assert_eq!(rig.status(0x6F), 0x21);
}

#[test]
fn auto_enable_runs_an_old_velocity_on_switch_on() {
    let rig = with(Habit::AutoEnable);
    rig.write(0x6060, 0, 3);
    rig.write(0x60FF, 0, 3000);
    rig.control(&[6, 7]);
    rig.wait(100);
    assert_eq!(rig.axis().velocity(), 3000.0);
    rig.control(&[6]);
    assert_eq!(rig.axis().state(), State::ReadyToSwitchOn);
    assert_eq!(rig.axis().torque_losses(), [3000.0]);
}

#[test]
fn needs_mode_enables_once_it_has_one() {
    let rig = with(Habit::NeedsMode);
    rig.control(&[6, 7, 15]);
    rig.wait(1000);
    assert_eq!(rig.axis().state(), State::SwitchedOn);
    rig.write(0x6060, 0, 1);
    rig.wait(2);
    assert_eq!(rig.axis().state(), State::OperationEnabled);
}

#[test]
fn needs_operational_takes_the_controlword_after_nmt_start() {
    let rig = with(Habit::NeedsOperational);
    rig.control(&[6]);
    assert_eq!(rig.status(0x26F), 0x040);
    rig.send("000#0101");
    rig.wait(2);
    assert_eq!(rig.status(0x26F), 0x221);
    rig.control(&[15]);
    rig.send("000#8001");
    rig.control(&[0]);
    assert!(rig.axis().has_torque());
}

#[test]
fn a_slow_enable_takes_its_time_each_time() {
    let rig = with(Habit::EnableTakes(ms(2000)));
    for _ in 0..2 {
        rig.control(&[6, 7, 15]);
        assert_near(rig.until(|rig| rig.axis().has_torque()), 2000, 3);
    }
}

#[test]
fn a_slow_reset_goes_on_after_the_bit_has_fallen() {
    let rig = with(Habit::ResetTakes(ms(700)));
    rig.axis().raise_fault(0x3220);
    rig.axis().clear_fault();
    rig.control(&[0x80, 0]);
    assert_near(rig.until(|rig| rig.axis().state() != State::Fault), 700, 5);
}

#[test]
fn a_reset_can_need_an_empty_history() {
    let rig = drive_with("  0x1003: {subs: [1]}\n");
    rig.node.add_habit(Habit::ResetNeedsEmptyHistory);
    rig.axis().raise_fault(0x3220);
    rig.axis().clear_fault();
    rig.control(&[0x80, 0]);
    assert_eq!(rig.axis().state(), State::Fault);
    rig.write(0x1003, 0, 0);
    rig.control(&[0x80]);
    assert_eq!(rig.axis().state(), State::SwitchOnDisabled);
}

#[test]
fn a_deaf_drive_loses_an_early_start() {
    let rig = with(Habit::DeafAfterEnable(ms(300))).enabled(1);
    rig.write(0x607A, 0, 500);
    rig.control(&[0x1F]);
    rig.wait(400);
    assert_eq!((rig.status(BIT_12), rig.axis().position()), (0, 0));
    rig.control(&[0x0F]);
    rig.set_point(500, 0);
    rig.until_reached();
    assert_eq!(rig.axis().position(), 500);
}

#[test]
fn a_late_start_leaves_the_old_bits_standing() {
    let rig = with(Habit::LateStart(ms(800))).enabled(1);
    rig.set_point(5000, 0);
    assert_near(rig.until(|rig| rig.status(REACHED) == 0), 800, 5);
    assert!(rig.axis().position() < 2);
    rig.until_reached();
    assert_eq!(rig.axis().position(), 5000);

    rig.write(0x6060, 0, 6);
    rig.write(0x6098, 0, 35);
    rig.control(&[0x1F]);
    assert_near(rig.until(|rig| rig.status(BIT_12) != 0), 800, 5);
    rig.write(0x6098, 0, 19);
    rig.control(&[0x0F, 0x1F]);
    assert_near(rig.until(|rig| rig.status(BIT_12) == 0), 800, 5);
    rig.until(|rig| rig.status(BIT_12) != 0);
    assert_eq!(rig.axis().homings(), [35, 19]);
}

#[test]
fn status_bits_stick() {
    let rig = with(Habit::StatusBitsOn(0xC980));
    rig.node.add_habit(Habit::StatusBitsOff(0x0210));
    assert_eq!(rig.enabled(1).status(0xFFFF), 0xCDA7);
}

#[test]
fn a_load_coasts_without_torque() {
    let rig = with(Habit::Coasts(10_000)).enabled(3);
    rig.write(0x60FF, 0, -5000);
    rig.wait(100);
    rig.control(&[0]);
    let from = rig.axis().position();
    assert!(!rig.axis().has_torque());
    assert_near(rig.until_still(), 500, 2);
    assert_near(rig.axis().position() - from, -1250, 10);
    assert_eq!(rig.axis().torque_losses(), [5000.0]);
    assert_eq!(rig.axis().range_travelled(), rig.axis().position()..=0);
}

#[test]
fn a_barred_mode_is_taken_once_the_bar_is_gone() {
    let cases: [(_, &[i64], &[i64]); 3] = [
        (Habit::NoModeChangeInHalt, &[6, 15 | HALT], &[15]),
        (Habit::NoModeChangeWhileEnabled, &[6, 15], &[7]),
        (Habit::ModeChangeOnlyWhileEnabled, &[6, 7], &[15]),
    ];
    for (habit, barring, freeing) in cases {
        let rig = with(habit);
        rig.control(barring);
        rig.write(0x6060, 0, 6);
        rig.wait(500);
        assert_eq!(rig.read(0x6061, 0), 0, "{habit:?}");
        rig.control(freeing);
        assert_eq!(rig.read(0x6061, 0), 6, "{habit:?}");
    }
}

#[test]
fn a_slow_mode_change_shows_minus_one() {
    let rig = Rig::drive(1);
    rig.node.add_habit(Habit::ModeChangeTakes(ms(1500)));
    rig.write(0x6060, 0, 6);
    rig.wait(2);
    assert_eq!(rig.read(0x6061, 0), 0xFF);
    assert_near(
        rig.until(|rig| rig.axis().mode() == Mode::from_raw(6)),
        1500,
        5,
    );
}

#[test]
fn an_ignored_halt_leaves_the_quick_stop() {
    let rig = with(Habit::IgnoresHalt).enabled(3);
    rig.write(0x60FF, 0, 2000);
    rig.control(&[15 | HALT]);
    rig.wait(500);
    assert_eq!(rig.axis().velocity(), 2000.0);
    rig.control(&[2]);
    rig.wait(5);
    assert_eq!(rig.axis().torque_losses(), [0.0]);
}

#[test]
fn cyclic_targets_are_ignored_until_the_habit_goes() {
    for (mode, target) in [(8, 0x607A), (9, 0x60FF), (10, 0x6071)] {
        let rig = with(Habit::IgnoresCyclicTargets).enabled(mode);
        rig.write(target, 0, 100);
        rig.wait(100);
        assert_eq!((rig.status(BIT_12), rig.axis().position()), (0, 0));
        rig.node.clear_habits();
        rig.wait(100);
        assert!(rig.status(BIT_12) != 0 && rig.axis().position() > 0);
    }
}

#[test]
fn bits_10_and_12_over_a_move() {
    // After enabling, with bit 4 set, after it has fallen, and at the target.
    let cases = [
        (Habit::StatusBitsOn(0), [REACHED, BIT_12, 0, REACHED]),
        (
            Habit::AcknowledgesAtEnable,
            [REACHED | BIT_12, BIT_12, 0, REACHED],
        ),
        (
            Habit::AcknowledgesUntilDone,
            [REACHED, BIT_12, BIT_12, REACHED],
        ),
        (Habit::NeverAcknowledges, [REACHED, 0, 0, REACHED]),
        (Habit::NeverReached, [0, BIT_12, 0, 0]),
        (
            Habit::AlwaysReached,
            [REACHED, REACHED | BIT_12, REACHED, REACHED],
        ),
    ];
    for (habit, expected) in cases {
        let rig = with(habit).enabled(1);
        rig.write(0x607A, 0, 2000);
        let seen = [(0x0F, 0), (0x1F, 5), (0x0F, 5), (0x0F, 1000)].map(|(controlword, time)| {
            rig.control(&[controlword]);
            rig.wait(time);
            rig.status(REACHED | BIT_12)
        });
        assert_eq!((seen, rig.axis().position()), (expected, 2000), "{habit:?}");
    }
}

#[test]
fn a_start_uses_the_old_target_until_the_new_one_is_latched() {
    let rig = with(Habit::TargetTakes(ms(20))).enabled(1);
    rig.set_point(700, 0);
    rig.wait(500);
    assert_eq!(rig.axis().position(), 0);
    rig.set_point(-300, 0);
    rig.wait(500);
    assert_eq!(rig.axis().position(), 700);
}

#[test]
fn a_queued_set_point_is_acknowledged_and_dropped() {
    let rig = with(Habit::DropsQueuedSetPoints).enabled(1);
    rig.set_point(3000, 0);
    rig.write(0x607A, 0, 6000);
    rig.control(&[0x1F]);
    assert_eq!(rig.status(BIT_12), BIT_12);
    rig.control(&[0x0F]);
    rig.wait(2000);
    assert_eq!(rig.axis().position(), 3000);
}

#[test]
fn a_blocked_drive_pushes_on_with_bit_13() {
    let rig = with(Habit::PushesWhenBlocked).enabled(1);
    rig.axis().set_hard_stops(-800..=800);
    rig.set_point(5000, 0);
    rig.wait(3000);
    assert_eq!(rig.status(REACHED | BIT_13 | 0x6F), BIT_13 | 0x27);
    assert_eq!(rig.axis().position(), 800);
    rig.axis().set_hard_stops(-9000..=9000);
    rig.until_reached();
    assert_eq!((rig.status(BIT_13), rig.axis().position()), (0, 5000));
}

#[test]
fn jitter_follows_the_seed_and_moves_nothing() {
    let readings = |seed| {
        let sim = Simulator::with_seed(seed);
        let (node, port) = (sim.add(&*DRIVE, 1).unwrap(), sim.port());
        node.add_habit(Habit::Jitter(60));
        let rig = Rig { sim, node, port }.enabled(1);
        let readings: Vec<_> = (0..200).map(|_| rig.read(0x6064, 0)).collect();
        assert_eq!(rig.axis().distance_travelled(), 0.0);
        rig.control(&[0]);
        assert_eq!(rig.read(0x6064, 0), 0);
        readings
    };
    let first = readings(1);
    assert_near(*first.iter().max().unwrap(), 55, 5);
    assert_near(*first.iter().min().unwrap(), -55, 5);
    assert_eq!(first, readings(1));
    assert_ne!(first, readings(2));
}

#[test]
fn a_modulo_axis_that_settles_short_rests_below_zero() {
    let rig = drive_with("  0x607B: {subs: [1, 2], entries: {2: {default: 35999}}}\n").enabled(1);
    rig.node.add_habit(Habit::SettlesOff(-3));
    rig.node.add_habit(Habit::Modulo);
    rig.set_point(0, 0);
    rig.until_reached();
    assert_eq!((rig.axis().position(), rig.read(0x6064, 0)), (-3, 35_997));
}

#[test]
fn a_homing_can_end_without_bit_10() {
    let rig = with(Habit::HomingNeverReached).enabled(6);
    rig.write(0x6098, 0, 19);
    rig.control(&[0x1F]);
    rig.wait(3000);
    assert_eq!(rig.status(REACHED | BIT_12 | BIT_13), BIT_12);
}

#[test]
fn a_homing_can_stop_without_an_error_bit() {
    let rig = with(Habit::HomingStopsAfter(ms(150))).enabled(6);
    assert_eq!(rig.home(19), 0);
    assert_near(rig.axis().position(), 1500, 30);
    assert_eq!(rig.axis().homings(), []);
}

#[test]
fn objects_abort_or_stay_mute() {
    let rig = drive_with("  0x6063:\n");
    rig.axis().place(77);
    rig.node.add_habit(Habit::Lacks(0x6064));
    rig.node.add_habit(Habit::Mute(0x607D));
    assert_eq!(rig.try_read(0x6064, 0), Err(0x0602_0000));
    assert_eq!(rig.read(0x6063, 0), 77);
    rig.hear(1);
    rig.play("601#407D6001 00000000");
}

#[test]
fn writes_are_refused_or_forgotten() {
    let cases = [
        (Habit::Locked(at(0x6083)), [Err(0x0601_0002); 2], 100_000),
        (
            Habit::RefusesValue(at(0x6083), 9),
            [Ok(()), Err(0x0609_0030)],
            8,
        ),
        (
            Habit::RefusesAbove(at(0x6083), 8),
            [Ok(()), Err(0x0609_0031)],
            8,
        ),
        (Habit::IgnoresWrites(at(0x6083)), [Ok(()); 2], 100_000),
        (Habit::IgnoresValue(at(0x6083), 9), [Ok(()); 2], 8),
    ];
    for (habit, replies, kept) in cases {
        let rig = with(habit);
        assert_eq!([8, 9].map(|n| rig.try_write(0x6083, 0, n)), replies);
        assert_eq!(rig.read(0x6083, 0), kept, "{habit:?}");
        rig.write(0x6084, 0, 9);
        assert_eq!(rig.read(0x6084, 0), 9);
    }
}

#[test]
fn an_rpdo_owns_what_it_maps_in_operational() {
    let cases = [
        (Habit::RefusesMappedWrites, Err(0x0800_0022)),
        (Habit::IgnoresMappedWrites, Ok(())),
    ];
    for (habit, reply) in cases {
        let rig = drive_with("  0x1400: {subs: [1, 2]}\n  0x1600: {subs: [1], maps: [0x6040]}\n");
        rig.node.add_habit(habit);
        rig.write(0x6040, 0, 6);
        rig.send("000#0101");
        assert_eq!(rig.try_write(0x6040, 0, 7), reply);
        assert_eq!(rig.read(0x6040, 0), 6);
        rig.send("201#0700");
        assert_eq!(rig.read(0x6040, 0), 7);
    }
}

#[test]
fn sdo_replies_misstate_their_size() {
    with(Habit::SdoClaimsFourBytes).play("601#40416000 00000000 -> 581#43416000 40020000");
    with(Habit::SdoWithoutSize).play(
        "601#40856000 00000000 -> 581#42856000 40420F00
         601#40416000 00000000 -> 581#42416000 40020F00",
    );
}

#[test]
fn a_habit_of_one_axis_spares_the_other() {
    let rig = drive_with("  0x6840..0x6841:\n");
    rig.node.axis(1).unwrap().add_habit(Habit::AutoReady);
    let states: Vec<_> = rig.node.axes().iter().map(|axis| axis.state()).collect();
    assert_eq!(states, [State::SwitchOnDisabled, State::ReadyToSwitchOn]);
}

#[test]
fn habits_are_read_from_a_list_of_nodes() {
    for (text, habit) in [
        ("enable_takes=2s", Habit::EnableTakes(ms(2000))),
        ("late-start = 80ms", Habit::LateStart(ms(80))),
        ("settles_off=-3", Habit::SettlesOff(-3)),
        ("lacks=6064h", Habit::Lacks(0x6064)),
        (
            "refuses_value=0x6098=35",
            Habit::RefusesValue(at(0x6098), 35),
        ),
    ] {
        assert_eq!(text.parse::<Habit>().unwrap(), habit);
    }
    for text in [
        "",
        "auto",
        "auto_ready=1",
        "enable_takes",
        "enable_takes=2",
        "jitter=-1",
    ] {
        assert!(text.parse::<Habit>().is_err(), "{text}");
    }
    let sim: Simulator = "sim:esimot@1+auto_ready+needs_mode,esimot@2"
        .parse()
        .unwrap();
    let states = [1, 2].map(|id| sim.node(id).unwrap().axis(0).unwrap().state());
    assert_eq!(states, [State::ReadyToSwitchOn, State::SwitchOnDisabled]);
}
