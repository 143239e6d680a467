//! Streams and groups whose drives do not follow, or are gone.

use canopen_runtime::Address;
use canopen_runtime::cia402::State;

use super::*;

fn synchronised(rig: &Rig, carrier: Carrier) -> Axis {
    rig.network.start_sync(ms(10)).unwrap();
    rig.enabled(if carrier == Carrier::Sdo {
        carrier
    } else {
        Carrier::SyncPdos
    })
}

#[test]
fn a_drive_that_says_it_ignores_the_targets_gets_no_stream() {
    with(&[Habit::IgnoresCyclicTargets], |rig, carrier| {
        let mut axis = synchronised(rig, carrier);
        let refusals = [
            cause(axis.stream_positions(rpm(60.0))),
            cause(axis.stream_interpolated(rpm(60.0))),
            cause(axis.stream_velocities()),
            cause(axis.stream_torques()),
        ];
        assert!(
            refusals
                .iter()
                .all(|cause| matches!(cause, Cause::IgnoresTargets(_))),
            "{refusals:?}"
        );
        assert_holds(rig);
        assert_eq!(
            rig.motor.mode(),
            canopen_runtime::cia402::Mode::ProfilePosition
        );
    });
}

#[test]
fn the_last_points_of_a_late_caller_are_not_left_in_the_buffer() {
    let rig = Rig::new(ESIMOT);
    let mut axis = synchronised(&rig, Carrier::Sdo);
    let mut stream = axis.stream_interpolated(rpm(60.0)).unwrap();
    for point in 1..=20 {
        if point == 19 {
            rig.network.sleep(ms(200));
        }
        stream.send(counts(5 * point)).unwrap();
    }
    stream.finish().unwrap();
    assert_eq!(rig.motor.position(), 100);
    rig.stays(|| ());
}

#[test]
fn a_drive_that_stops_following_ends_the_stream_within_three_cycles() {
    with(&[], |rig, carrier| {
        let mut axis = synchronised(rig, carrier);
        let mut stream = axis.stream_velocities().unwrap();
        stream.send(rpm(10.0)).unwrap();
        rig.device.add_habit(Habit::IgnoresCyclicTargets);
        let error = (0..3).find_map(|_| stream.send(rpm(10.0)).err()).unwrap();
        assert!(error.to_string().contains("`no_follows_target`"), "{error}");
    });
}

#[test]
fn the_quirk_streams_without_bit_12() {
    let rig = having(
        altered(&[], "drive: {quirks: [no_follows_target]}"),
        &[Habit::StatusBitsOff(0x1000)],
    );
    let mut axis = synchronised(&rig, Carrier::SyncPdos);
    let mut stream = axis.stream_positions(rpm(60.0)).unwrap();
    stream.send(counts(30)).unwrap();
    stream.finish().unwrap();
    rig.assert_rests_at(30);
}

#[test]
fn a_blocked_stream_ends_in_a_following_error() {
    with(&[Habit::PushesWhenBlocked], |rig, carrier| {
        let mut axis = synchronised(rig, carrier);
        let mut stream = axis.stream_positions(rpm(6000.0)).unwrap();
        rig.motor.set_blocked(true);
        let error = (1..100)
            .find_map(|cycle| stream.send(counts(cycle * 500)).err())
            .unwrap();
        assert!(
            matches!(error.cause, Cause::FollowingError { .. }),
            "{error}"
        );
    });
}

/// Trinamic's description of the TMCM-1240 makes the transmission types of its RPDOs read-only.
#[test]
fn csp_works_on_rpdos_whose_type_cannot_be_changed() {
    let locked =
        [0x1400, 0x1401, 0x1402, 0x1403].map(|index| Habit::Locked(Address::new(index, 2)));
    let rig = having(Rig::new(TMCM), &locked);
    let mut axes = [rig.enabled(Carrier::SyncPdos)];
    let mut group = Group::new(axes.each_mut().map(Axis::member)).unwrap();
    rig.sent();
    group
        .move_linear([(mm(10.0), PROFILE)])
        .unwrap()
        .wait()
        .unwrap();
    rig.assert_rests_at(51_200);
    assert!(
        rig.sent()
            .iter()
            .filter(|frame| frame.id().raw() == 0x201)
            .count()
            > 25
    );
    let refused = cause(group.start_together([(mm(0.0), PROFILE)]));
    assert!(refused.to_string().contains("synchronous"), "{refused}");
}

#[test]
fn a_group_brakes_within_a_few_cycles_when_a_member_loses_its_power() {
    for linear in [true, false] {
        let x = Rig::new(TMCM);
        let y = x.beside(TMCM, 2);
        x.network.start_sync(ms(5)).unwrap();
        let mut axes = [&x, &y].map(|rig| rig.enabled(Carrier::SyncPdos));
        let mut group = Group::new(axes.each_mut().map(Axis::member)).unwrap();
        let moves = [(
            mm(300.0),
            Profile::new(mm_per_s(100.0)).with_ramp(mm_per_s2(1000.0)),
        ); 2];
        let mut motion = if linear {
            group.move_linear(moves)
        } else {
            group.start_together(moves)
        }
        .unwrap();
        let cut = x.network.now() + ms(500);
        y.after(ms(500), |motor| motor.node().power_off());
        let error = motion.wait().unwrap_err();
        assert!(
            matches!(error.cause, Cause::Silent { .. }) && error.node.get() == 2,
            "{error}"
        );
        assert!(x.network.now() - cut <= ms(30));
        // 100 mm/s at 1,000 mm/s² are 100 ms, in which no millisecond takes more than its share.
        let speeds: Vec<_> = (0..120)
            .map(|_| (x.network.sleep(ms(1)), x.motor.velocity() / 5120.0).1)
            .collect();
        assert!(speeds[0] > 95.0 && speeds[119] == 0.0, "{speeds:?}");
        assert!(
            speeds.windows(2).all(|pair| pair[0] - pair[1] < 1.1),
            "{speeds:?}"
        );
        assert_ne!(x.motor.state(), State::OperationEnabled);
    }
}

#[test]
fn a_single_move_does_not_wait_for_sdo_timeouts_once_its_tpdo_is_gone() {
    let rig = Rig::new(ISV2);
    let mut axis = rig.node.with_timeout(ms(1000)).axis().unwrap();
    rig.network.start_sync(ms(5)).unwrap();
    axis.map_pdos().unwrap();
    axis.enable().unwrap();
    let mut motion = axis.move_to(revolutions(100.0), PROFILE).unwrap();
    rig.device.power_off();
    let cut = rig.network.now();
    assert!(matches!(cause(motion.wait()), Cause::Network(_)));
    assert!(rig.network.now() - cut < ms(400));
}
