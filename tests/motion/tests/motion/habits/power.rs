//! Enabling, resetting and changing the mode.

use canopen_runtime::cia402::{Mode, State};

use super::*;
use crate::modes::HOMING;

#[test]
fn a_drive_that_enables_itself_finds_no_old_target() {
    let old = [
        (3, 0x60FF),
        (9, 0x60FF),
        (4, 0x6071),
        (10, 0x6071),
        (8, 0x607A),
    ];
    let more = [
        Habit::AutoReady,
        Habit::ModeChangeOnlyWhileEnabled,
        Habit::ModeChangeTakes(ms(1500)),
    ];
    for ((mode, target), habit) in old
        .into_iter()
        .flat_map(|old| more.map(|habit| (old, habit)))
    {
        with(&[], |rig, carrier| {
            rig.device.set((0x6060, 0), mode).unwrap();
            rig.device.set((target, 0), 300).unwrap();
            rig.network.sleep(ms(10));
            having(rig.clone(), &[Habit::AutoEnable, habit]);
            let mut axis = rig.stays(|| rig.enabled(carrier));
            arrives(rig, &mut axis, 900);
            axis.disable().unwrap();
            assert_eq!(
                (rig.motor.has_torque(), rig.motor.torque_losses()),
                (false, vec![0.0])
            );
        });
    }
}

#[test]
fn slow_and_wilful_drives_home_and_move_without_a_word_in_their_description() {
    let habits = [
        Habit::NeedsMode,
        Habit::NeedsOperational,
        Habit::EnableTakes(ms(7000)),
        Habit::DeafAfterEnable(ms(300)),
        Habit::DeafAfterEnable(ms(3000)),
        Habit::LateStart(ms(2000)),
        Habit::StatusBitsOn(0xC180),
        Habit::StatusBitsOff(0x0210),
        Habit::NoModeChangeInHalt,
        Habit::ModeChangeOnlyWhileEnabled,
        Habit::ModeChangeTakes(ms(6000)),
        Habit::AcknowledgesAtEnable,
        Habit::AcknowledgesUntilDone,
        Habit::NeverAcknowledges,
        Habit::AlwaysReached,
        Habit::HomingNeverReached,
        Habit::RefusesMappedWrites,
        Habit::IgnoresMappedWrites,
        Habit::SdoClaimsFourBytes,
        Habit::SdoWithoutSize,
    ];
    for (habit, homes_first) in habits
        .into_iter()
        .flat_map(|habit| [(habit, false), (habit, true)])
    {
        with(&[habit], |rig, carrier| {
            let mut axis = rig.stays(|| rig.axis(carrier));
            axis.enable().unwrap();
            if !homes_first {
                arrives(rig, &mut axis, 900);
            }
            rig.motor.set_home_switch(1800..=100_000);
            axis.home(HOMING).unwrap().wait().unwrap();
            assert_eq!(
                (rig.motor.position(), rig.motor.homings()),
                (1800, vec![19])
            );
            axis.move_to(counts(-500), PROFILE).unwrap().wait().unwrap();
            assert_eq!((rig.motor.position(), rig.motor.velocity()), (1300, 0.0));
            assert_holds(rig);
        });
    }
}

#[test]
fn a_drive_that_takes_its_controlword_only_by_rpdo_gets_it_there() {
    let owned = [Habit::RefusesMappedWrites, Habit::IgnoresMappedWrites];
    for (habit, name) in owned
        .into_iter()
        .flat_map(|habit| [(habit, TMCM), (habit, ACS)])
    {
        let rig = having(Rig::new(name), &[habit]);
        let mut axis = rig.axis(Carrier::Sdo);
        rig.node.start().unwrap();
        axis.enable().unwrap();
        arrives(&rig, &mut axis, 900);
        axis.move_to(mm(90.0), PROFILE)
            .unwrap()
            .watch(ms(200))
            .unwrap();
        axis.detach();
        rig.node.axis().unwrap().quick_stop().unwrap();
        assert_eq!(rig.motor.velocity(), 0.0, "{name}, {habit:?}");
        assert!(rig.motor.position() < 90 * turn(&mut rig.axis(Carrier::Sdo)) / 10);
    }
}

#[test]
fn a_slow_reset_is_waited_for() {
    for habit in [Habit::ResetTakes(ms(6000)), Habit::NeedsOperational] {
        with(&[habit], |rig, carrier| {
            let mut axis = rig.axis(carrier);
            rig.motor.raise_fault(0x3210);
            rig.network.sleep(ms(100));
            rig.motor.clear_fault();
            axis.reset_fault().unwrap();
            assert_eq!(rig.motor.state(), State::SwitchOnDisabled);
        });
    }
}

#[test]
fn a_drive_that_does_not_enable_is_blamed_for_what_it_shows() {
    for (hidden, says, never) in [
        (0, "enable input", "supply"),
        (0x10, "no voltage", "remote"),
        (0x200, "remote", "supply"),
    ] {
        let rig = having(
            Rig::new(PLAIN),
            &[Habit::EnableTakes(ms(60_000)), Habit::StatusBitsOff(hidden)],
        );
        let error = rig.axis(Carrier::Sdo).enable().unwrap_err().to_string();
        for part in [says, "Switched On (statusword", "`transition_timeout_ms`"] {
            assert!(error.contains(part) && !error.contains(never), "{error}");
        }
    }
}

#[test]
fn a_drive_that_keeps_its_mode_while_enabled_keeps_its_load_too() {
    with(&[Habit::NoModeChangeWhileEnabled], |rig, carrier| {
        let mut axis = rig.axis(carrier);
        axis.enable_in(Mode::Homing).unwrap();
        axis.home(Homing::here()).unwrap().wait().unwrap();
        let error = axis.move_to(counts(900), PROFILE).unwrap_err();
        assert!(
            matches!(
                error.cause,
                Cause::ModeNotTaken {
                    shown: Mode::Homing,
                    ..
                }
            ),
            "{error}"
        );
        assert!(error.to_string().contains("mode_change_without_torque"));
        assert_eq!(rig.device.get((0x6060, 0)).unwrap(), 6);
        axis.detach();
        let mut next = rig.axis(Carrier::Sdo);
        next.enable().unwrap();
        assert_holds(rig);
    });
}

#[test]
fn a_stream_of_velocities_leaves_the_axis_in_the_mode_it_was_enabled_in() {
    let rig = having(Rig::new(PLAIN), &[Habit::NoModeChangeWhileEnabled]);
    rig.network.start_sync(ms(10)).unwrap();
    let mut axis = rig.axis(Carrier::SyncPdos);
    axis.enable_in(Mode::CyclicVelocity).unwrap();
    for _ in 0..2 {
        let (from, mut stream) = (rig.motor.position(), axis.stream_velocities().unwrap());
        for _ in 0..10 {
            stream.send(rpm(60.0)).unwrap();
        }
        stream.finish().unwrap();
        assert!(rig.motor.position() > from + 200);
        assert_holds(&rig);
    }
}

#[test]
fn a_change_of_state_whose_pdo_was_lost_is_commanded_by_sdo() {
    let rig = Rig::new(PLAIN);
    let mut axis = rig.axis(Carrier::EventPdos);
    let is_switch_on = |frame: &canopen_runtime::Frame| frame.data().starts_with(&[7, 0]);
    let lost = canopen_sim::Disturbance::drop()
        .with_id(0x201)
        .when(is_switch_on);
    let lost = rig.sim.inject(lost);
    axis.enable().unwrap();
    assert!(lost.hits() > 0 && rig.motor.has_torque());
}

#[test]
fn the_quirk_lets_the_torque_go_for_a_change_of_mode() {
    let rig = altered(&[], "drive: {quirks: [mode_change_without_torque]}");
    let rig = having(rig, &[Habit::NoModeChangeWhileEnabled]);
    let mut axis = rig.enabled(Carrier::Sdo);
    axis.home(Homing::here()).unwrap().wait().unwrap();
    arrives(&rig, &mut axis, 900);
    assert_eq!(rig.motor.torque_losses(), [0.0, 0.0]);
}

#[test]
fn an_axis_that_was_replaced_leaves_its_successor_alone() {
    for restarts in [true, false] {
        on_all(|rig, carrier| {
            let stale = rig.enabled(carrier);
            if restarts {
                rig.device.reboot();
                rig.network.sleep(ms(1000));
            }
            let mut axis = rig.enabled(if restarts { carrier } else { Carrier::Sdo });
            drop(stale);
            rig.network.sleep(ms(50));
            axis.move_by(counts(10), PROFILE).unwrap().wait().unwrap();
            drop(axis);
            rig.network.sleep(ms(500));
            assert_ne!(rig.motor.state(), State::OperationEnabled);
        });
    }
}

/// The esiMot manual's 12.4: in mode 0 it runs the mode that 2005h selects.
#[test]
fn a_drive_that_shows_no_mode_finds_no_old_velocity_either() {
    let habits = [Habit::AutoEnable, Habit::ModeChangeOnlyWhileEnabled];
    let rig = having(Rig::new(ESIMOT), &habits);
    rig.device.set((0x60FF, 0), 600).unwrap();
    rig.stays(|| rig.enabled(Carrier::Sdo).detach());
    assert_eq!(rig.device.get((0x60FF, 0)).unwrap(), 0);
}
