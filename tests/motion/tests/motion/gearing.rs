//! An axis that follows a master's position.

use canopen_runtime::cia402::Mode;
use canopen_runtime::motion::*;

use crate::rig::*;
use crate::stated_limits::limited;

/// The ramp of 50 revolutions/s² on the plain drive, in counts and cycles of 10 ms.
const RAMP: i64 = 18;

/// The largest change of the motor's step from cycle to cycle while `action` runs, for up to 4 s.
fn roughness(rig: &Rig, action: impl FnOnce()) -> i64 {
    let positions = std::sync::Arc::new(std::sync::Mutex::new(Vec::new()));
    for cycle in 0..400 {
        let positions = positions.clone();
        rig.after(ms(10 * cycle + 5), move |motor| {
            positions.lock().unwrap().push(motor.position())
        });
    }
    action();
    let positions = positions.lock().unwrap();
    let changes = positions
        .windows(3)
        .map(|at| (at[2] - 2 * at[1] + at[0]).abs());
    changes.max().unwrap()
}

#[test]
fn a_ratio_that_no_float_holds_is_exact_after_many_wraps() {
    for mode in [Mode::CyclicPosition, Mode::InterpolatedPosition] {
        on_each(mode, |rig, carrier| {
            let mut axis = limited(rig, carrier);
            rig.network.start_sync(ms(10)).unwrap();
            let turn = turn(&mut axis);
            let gear = Gear::new(-(turn as i32), 3000).with_master_range(256);
            let mut geared = axis.gear_in(gear).unwrap();
            let mut master = 200_i64;
            for cycle in 0..500_i64 {
                master -= (cycle - 2).min(440 - cycle).clamp(0, 37);
                geared.follow(master.rem_euclid(256)).unwrap();
            }
            assert!(geared.is_in_gear());
            geared.gear_out().unwrap();
            rig.assert_rests_at(((200 - master) * turn + 1500) / 3000);
        });
    }
}

#[test]
fn it_engages_and_disengages_on_its_ramp() {
    let rig = Rig::new(PLAIN);
    let mut axis = limited(&rig, Carrier::SyncPdos);
    let mut geared = axis
        .gear_in(Gear::new(3, 2).with_ramp(rpm_per_s(1000.0)))
        .unwrap();
    let rough = roughness(&rig, || {
        // A signed counter of 32 bits that wraps.
        let mut master = (0..).map(|cycle| (i32::MAX - 5000).wrapping_add(100 * cycle));
        let engaging = master
            .by_ref()
            .position(|at| geared.follow(at).is_ok() && geared.is_in_gear());
        assert_eq!(engaging, Some(25));
        master
            .take(100)
            .for_each(|at| assert!(geared.follow(at).is_ok()));
        assert_eq!(rig.motor.velocity().round(), 15_000.0);
        geared.gear_out().unwrap();
    });
    assert!(rough <= RAMP / 3 + 2, "{rough}");
}

#[test]
fn a_master_that_leads_beyond_a_limit_makes_it_brake_and_hold() {
    type Master = fn(i64) -> i64;
    let masters: [(Master, Cause); 4] = [
        (|cycle| 150 * cycle, Cause::EndOfTravel { limit: 36_000 }),
        (|cycle| 200 * cycle, Cause::OutOfGear),
        (|cycle| cycle * cycle, Cause::OutOfGear),
        (|cycle| 100 * cycle + 5000 * (cycle / 50), Cause::OutOfGear),
    ];
    for (master, reason) in masters {
        let rig = Rig::new(PLAIN);
        let mut axis = limited(&rig, Carrier::SyncPdos);
        let mut geared = axis.gear_in(Gear::new(1, 1)).unwrap();
        let rough = roughness(&rig, || {
            let error = (0..300).find_map(|cycle| geared.follow(master(cycle)).err());
            assert_eq!(error.unwrap().cause, reason);
        });
        assert!(rough <= RAMP + 2 && *rig.motor.range_travelled().end() <= 36_000);
        rig.stays(|| assert_eq!(cause(geared.follow(0)), Cause::NoCommand));
        drop(geared);
        axis.move_to(counts(0), PROFILE).unwrap().wait().unwrap();
    }
}

#[test]
fn it_follows_another_axis_in_the_same_cycle() {
    let rig = Rig::new(PLAIN);
    let other = rig.beside(PLAIN, 2);
    let (mut x, mut y) = (
        limited(&rig, Carrier::SyncPdos),
        limited(&other, Carrier::SyncPdos),
    );
    let mut leading = x.stream_positions(rpm(60.0)).unwrap();
    let mut geared = y.gear_in(Gear::new(2, 1)).unwrap();
    let began = rig.network.now();
    for cycle in -5..=120 {
        let feedback = leading.send(counts(5 * cycle.clamp(0, 100))).unwrap();
        geared.follow(feedback.position.counts()).unwrap();
    }
    assert!(rig.network.now() - began <= ms(1260));
    leading.finish().unwrap();
    geared.gear_out().unwrap();
    other.assert_rests_at(1000);
}

#[test]
fn a_gear_that_cannot_work_is_refused_and_a_dropped_one_stops() {
    let rig = Rig::new(PLAIN);
    let mut free = rig.enabled(Carrier::SyncPdos);
    assert!(
        cause(free.gear_in(Gear::new(1, 1)))
            .to_string()
            .contains("max_velocity")
    );
    free.disable().unwrap();
    let mut axis = limited(&rig, Carrier::SyncPdos);
    for bad in [
        Gear::new(1, 0),
        Gear::new(1, 1).with_master_range(0),
        Gear::new(1, 1).with_max_lag(counts(0)),
        Gear::new(1, 1).with_ramp(rpm_per_s(3100.0)),
    ] {
        assert!(matches!(cause(axis.gear_in(bad)), Cause::Unsupported(_)));
    }
    let mut geared = axis
        .gear_in(Gear::new(i32::MIN, 1).with_master_range(u64::MAX))
        .unwrap();
    geared.follow(i64::MIN).unwrap();
    assert_eq!(cause(geared.follow(0)), Cause::OutOfGear);
    drop(geared);
    drop(axis.gear_in(Gear::new(1, 1)).unwrap());
    assert!(matches!(
        cause(axis.move_by(counts(9), PROFILE)),
        Cause::NotEnabled(_)
    ));
}
