//! The async axis.

use canopen_runtime::asynch;
use canopen_runtime::motion::{MotionError, counts, counts_per_s, revolutions};

use crate::rig::*;

fn sendable<F: Future + Send>(future: F) -> F {
    future
}

#[test]
fn axes_move_at_the_same_time_in_futures_that_are_send() {
    let first = Rig::new(ISV2);
    let rigs = [first.beside(ESIMOT, 2), first];
    let started = rigs[0].network.now();
    let moves = rigs
        .iter()
        .map(|rig| rig.node.as_async().clone())
        .map(|node| {
            sendable(async move {
                let mut axis = node.axis().await?;
                axis.map_pdos().await?;
                axis.arm_watchdog(127, ms(500)).await?;
                axis.enable().await?;
                axis.move_to(revolutions(10.0), PROFILE)
                    .await?
                    .wait()
                    .await?;
                axis.disable().await
            })
        });
    let results: Vec<Result<(), MotionError>> = rigs[0].network.block_on(asynch::join_all(moves));
    assert_eq!(results, [Ok(()), Ok(())]);
    assert_eq!(
        rigs.each_ref().map(|rig| rig.motor.position()),
        [40_960, 100_000]
    );
    assert!(rigs[0].network.now() - started < ms(2600));
}

#[test]
fn a_command_dropped_at_any_point_leaves_the_axis_usable() {
    for link_pdos in [false, true] {
        for polls in 1..200 {
            let rig = Rig::new(ISV2);
            let completed = rig.network.block_on(async {
                let mut axis = rig.node.as_async().axis().await.unwrap();
                if link_pdos {
                    axis.map_pdos().await.unwrap();
                }
                axis.enable().await.unwrap();
                let completed = completes(axis.move_by(revolutions(50.0), PROFILE), polls).await;
                if !completed {
                    axis.move_to(counts(-500), PROFILE)
                        .await
                        .unwrap()
                        .wait()
                        .await
                        .unwrap();
                    assert_eq!(rig.motor.position(), -500);
                    assert!(
                        rig.motor.distance_travelled() < 5000.0,
                        "the dropped move ran"
                    );
                }
                completed
            });
            if completed {
                assert!(polls > 3);
                break;
            }
            assert!(polls < 199);
        }
    }
}

#[test]
fn a_dropped_send_does_not_put_two_targets_into_one_cycle() {
    let rig = Rig::new(PLAIN);
    rig.network.start_sync(ms(10)).unwrap();
    rig.network.block_on(async {
        let mut axis = rig.node.as_async().axis().await.unwrap();
        axis.map_pdos().await.unwrap();
        axis.enable().await.unwrap();
        let mut stream = axis.stream_positions(counts_per_s(4000.0)).await.unwrap();
        let began = rig.network.now();
        assert!(!completes(stream.send(counts(40)), 1).await);
        stream.send(counts(80)).await.unwrap();
        assert!(rig.network.now() - began > ms(15));
    });
}
