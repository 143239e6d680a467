//! Several axes that stream in one cycle.

use canopen_runtime::asynch;
use canopen_runtime::motion::*;

use crate::rig::*;

fn three() -> ([Rig; 3], [Axis; 3]) {
    let first = Rig::new(PLAIN);
    let rigs = [first.beside(PLAIN, 2), first.beside(PLAIN, 3), first];
    let axes = rigs.each_ref().map(|rig| rig.enabled(Carrier::SyncPdos));
    (rigs, axes)
}

#[test]
fn blocking_streams_run_at_full_speed_and_in_step_also_after_a_late_call() {
    for (used, late) in [(3, 0), (2, 0), (1, 0), (3, 12)] {
        let (rigs, mut axes) = three();
        let mut streams = (axes.each_mut()).map(|axis| axis.stream_positions(rpm(60.0)).unwrap());
        let network = &rigs[0].network;
        let began = network.now();
        for cycle in 1..=100 {
            for (number, stream) in streams.iter_mut().take(used).enumerate() {
                if (cycle, number) == (20, 1) {
                    network.sleep(ms(late));
                }
                stream.send(counts(30 * cycle)).unwrap();
            }
            let positions = rigs.each_ref().map(|rig| rig.motor.position());
            assert!(
                cycle < 30 || positions[0] == positions[used - 1],
                "{positions:?}"
            );
            assert!(30 * cycle - positions[0] <= 90, "{positions:?}");
        }
        let time = network.now() - began;
        assert!((ms(980)..=ms(1000 + late)).contains(&time), "{time:?}");
        streams
            .into_iter()
            .for_each(|stream| stream.finish().unwrap());
        rigs[used - 1].assert_rests_at(3000);
    }
}

#[test]
fn async_streams_share_a_cycle_by_an_offer() {
    let (rigs, [x, mut y, _]) = three();
    let mut x = asynch::Axis::from(x);
    rigs[0].network.block_on(async {
        let mut first = x.stream_positions(rpm(60.0)).await.unwrap();
        let mut second = y.as_async().stream_positions(rpm(60.0)).await.unwrap();
        let began = rigs[0].network.now();
        for cycle in 1..=100 {
            first.offer(counts(30 * cycle)).await.unwrap();
            second.send(counts(30 * cycle)).await.unwrap();
        }
        assert!(rigs[0].network.now() - began <= ms(1000));
        first.finish().await.unwrap();
        second.finish().await.unwrap();
    });
    assert_eq!(Axis::from(x).position(), y.position());
    rigs[0].assert_rests_at(3000);
}
