//! The modes in which the master makes the motion.

use canopen_runtime::cia402::Mode;
use canopen_runtime::cia402::State;
use canopen_runtime::motion::*;

use crate::rig::*;

fn synchronised(rig: &Rig, carrier: Carrier) -> Axis {
    rig.motor.place(3000);
    let axis = rig.enabled(carrier);
    rig.network.start_sync(ms(10)).unwrap();
    axis
}

fn streams_a_ramp(rig: &Rig, mut stream: Stream<'_, Position>) {
    assert_eq!((stream.start().counts(), stream.period()), (3000, ms(10)));
    assert_eq!(rig.motor.distance_travelled(), 0.0);
    let started = rig.network.now();
    for cycle in 1..=100 {
        let target = 3000 + 40 * cycle;
        let feedback = stream.send(counts(target)).unwrap();
        assert!(
            (0..=200).contains(&(target - feedback.position.counts())),
            "{feedback:?} at {target}"
        );
    }
    assert!((ms(990)..=ms(1010)).contains(&(rig.network.now() - started)));
    stream.finish().unwrap();
    rig.assert_rests_at(7000);
    assert_eq!(
        [1, 2].map(|sub| rig.device.get((0x60C2, sub)).unwrap()),
        [10, -3]
    );
}

#[test]
fn cyclic_synchronous_position() {
    let drives = on_each(Mode::CyclicPosition, |rig, carrier| {
        let mut axis = synchronised(rig, carrier);
        streams_a_ramp(rig, axis.stream_positions(counts_per_s(4000.0)).unwrap());
        axis.move_by(counts(-4000), PROFILE)
            .unwrap()
            .wait()
            .unwrap();
        rig.assert_rests_at(3000);
        // 607Ah holds the move's target now, and a stale one must not run.
        axis.move_to(counts(9000), PROFILE)
            .unwrap()
            .cancel()
            .unwrap();
        rig.stays(|| axis.stream_positions(rpm(60.0)).unwrap().finish().unwrap());
    });
    assert_eq!(drives, [ACS, "zimmer-acs60", TMCM, PLAIN]);
}

#[test]
fn interpolated_position() {
    let drives = on_each(Mode::InterpolatedPosition, |rig, carrier| {
        let mut axis = synchronised(rig, carrier);
        streams_a_ramp(rig, axis.stream_interpolated(counts_per_s(4000.0)).unwrap());
        axis.move_to(counts(0), PROFILE).unwrap().wait().unwrap();
        rig.stays(|| {
            axis.stream_interpolated(rpm(60.0))
                .unwrap()
                .finish()
                .unwrap()
        });
    });
    assert_eq!(drives, [ESIMOT, PLAIN]);
}

#[test]
fn every_sync_takes_an_interpolated_point() {
    let rig = Rig::new(ESIMOT);
    rig.device.set((0x60C3, 2), 4).unwrap();
    let mut axis = synchronised(&rig, Carrier::SyncPdos);
    axis.stream_interpolated(rpm(60.0))
        .unwrap()
        .finish()
        .unwrap();
    assert_eq!(rig.device.get((0x60C3, 2)).unwrap(), 1);
}

#[test]
fn cyclic_synchronous_velocity() {
    on_each(Mode::CyclicVelocity, |rig, carrier| {
        rig.device.set((0x60FF, 0), 9999).unwrap();
        rig.device.set((0x60B1, 0), 500).unwrap();
        let mut axis = synchronised(rig, carrier);
        let mut stream = rig.stays(|| axis.stream_velocities().unwrap());
        for cycle in (1..=20).chain([20; 5]) {
            stream.send(rpm(f64::from(cycle) * 3.0)).unwrap();
        }
        assert_eq!(rig.motor.velocity(), 3600.0);
        stream.finish().unwrap();
        rig.stays(|| ());
        assert_eq!(rig.motor.state(), State::OperationEnabled);
    });
}

#[test]
fn cyclic_synchronous_torque() {
    on_each(Mode::CyclicTorque, |rig, carrier| {
        rig.device.set((0x6071, 0), 300).unwrap();
        let mut axis = synchronised(rig, carrier);
        let mut stream = rig.stays(|| axis.stream_torques().unwrap());
        for _ in 0..10 {
            stream.send(percent(-5.0)).unwrap();
        }
        assert_eq!(rig.device.get((0x6077, 0)).unwrap(), -50);
        assert!(rig.motor.velocity() < 0.0);
        stream.finish().unwrap();
        rig.stays(|| ());
    });
}

#[test]
fn a_jump_is_not_sent() {
    on_each(Mode::CyclicPosition, |rig, carrier| {
        let mut axis = synchronised(rig, carrier);
        let mut stream = axis.stream_positions(counts_per_s(4000.0)).unwrap();
        let refused = rig.stays(|| cause(stream.send(counts(0))));
        assert!(
            matches!(
                refused,
                Cause::OutOfRange {
                    min: 2959,
                    max: 3041,
                    ..
                }
            ),
            "{refused}"
        );
        assert_eq!(cause(stream.send(counts(3000))), Cause::NoCommand);
    });
}

#[test]
fn a_dropped_stream_stops_the_axis() {
    on_each(Mode::CyclicVelocity, |rig, carrier| {
        let mut axis = synchronised(rig, carrier);
        let mut stream = axis.stream_velocities().unwrap();
        stream.send(rpm(100.0)).unwrap();
        stream.send(rpm(100.0)).unwrap();
        drop(stream);
        rig.network.sleep(ms(300));
        rig.stays(|| axis.enable().unwrap());
    });
}

#[test]
fn an_axis_that_does_not_follow_ends_the_stream() {
    let rig = Rig::new(PLAIN);
    rig.motor.set_limit_switches(0..=3500);
    let mut axis = synchronised(&rig, Carrier::SyncPdos);
    let mut stream = axis.stream_positions(counts_per_s(4000.0)).unwrap();
    let error = (1..=100)
        .find_map(|cycle| stream.send(counts(3000 + 40 * cycle)).err())
        .unwrap();
    assert!(matches!(error.cause, Cause::NotFollowing { .. }), "{error}");
}

#[test]
fn a_stream_needs_a_sync_period_that_the_drive_can_hold() {
    let rig = Rig::new(TMCM);
    let mut axis = rig.enabled(Carrier::Sdo);
    assert!(
        cause(axis.stream_positions(rpm(60.0)))
            .to_string()
            .contains("start_sync")
    );
    rig.network
        .start_sync(std::time::Duration::from_micros(3333))
        .unwrap();
    assert!(
        cause(axis.stream_positions(rpm(60.0)))
            .to_string()
            .contains("60C2h")
    );
    assert_eq!(rig.motor.state(), State::OperationEnabled);
}

#[test]
fn a_stream_takes_a_reaction_timeout_without_end() {
    let rig = Rig::new(PLAIN);
    let mut axis = synchronised(&rig, Carrier::SyncPdos);
    let patient = axis
        .settings()
        .with_reaction_timeout(std::time::Duration::MAX);
    axis.set_settings(patient).unwrap();
    streams_a_ramp(&rig, axis.stream_positions(counts_per_s(4000.0)).unwrap());
}
