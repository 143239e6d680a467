use canopen_runtime::{Instant, NodeId};

use super::super::app::AT_ONCE;
use super::super::model::chart::{MOST_POINTS, MOST_SERIES};
use super::super::model::journal::MOST_EVENTS;
use super::*;

fn frame(id: u16, data: &[u8]) -> Frame {
    Frame::standard(id, data).unwrap()
}

#[test]
fn the_journal_and_the_chart_keep_only_the_newest() {
    let mut bench = Bench::cell();
    bench.press("c]c]c").shows("The chart is full");
    let model = &mut bench.app().model;
    assert_eq!(model.chart.series.len(), MOST_SERIES);
    let mut at = model.now;
    for count in 0..MOST_POINTS as u32 + 100 {
        at += Duration::from_millis(1);
        model.take(frame(0x281, &count.to_le_bytes()), false, at);
        if count < 2 * MOST_EVENTS as u32 {
            let node = 1 + count as u16 % 127;
            model.take(
                frame(0x80 + node, &[0x10, 0x32, 1, 0, 0, 0, 0, 0]),
                false,
                at,
            );
        }
    }
    let points = &model.chart.series[1].points;
    assert_eq!((points.len(), points[0].1), (MOST_POINTS, 100.0));
    assert_eq!(
        (model.journal.events.len(), model.nodes.len()),
        (MOST_EVENTS, 127)
    );
    bench
        .press("1⇲")
        .shows(">127")
        .shows("127 nodes")
        .press("5⇲")
        .shows("1000 of 1000");
}

#[test]
fn with_127_nodes_only_those_on_the_screen_are_asked_and_few_at_once() {
    let mut bench = Bench::new("isv2-can@1");
    let now = bench.network.now();
    for id in NodeId::all() {
        bench.app().model.hear(id, now);
    }
    let app = bench.app();
    app.input(&Input {
        events: vec![key('a')],
        at: now,
    });
    // No answer comes, and no further question is put.
    let asked: usize = (0..100).map(|_| app.turn().len()).sum();
    assert_eq!(asked, AT_ONCE);
}

#[test]
fn a_flood_is_taken_in_parts_and_what_is_missed_is_told() {
    let mut bench = Bench::new("isv2-can@1");
    for _ in 0..200 {
        (0..100).for_each(|_| bench.port.send(frame(0x7F0, &[])));
        bench.network.sleep(STEP);
    }
    assert!(bench.session.listen());
    // A node is not taken for lost because its frames wait.
    bench.wait(0.1).shows("frames were missed").lacks("lost");
}

#[test]
fn no_frame_causes_a_panic() {
    let mut bench = Bench::cell();
    bench.press("c");
    let mut seed = 1_u64;
    let mut random = || {
        seed = seed
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        seed.rotate_left(29)
    };
    let start = bench.app().model.now.since_start();
    for count in 0..10_000 {
        let at = Instant::from_start(start + Duration::from_micros(100 * count));
        let id = (random() % 16 * 0x80 + random() % 4) as u16;
        let data = random().to_le_bytes();
        bench
            .app()
            .model
            .take(frame(id, &data[..random() as usize % 9]), false, at);
    }
    bench
        .wait(1.0)
        .press("1")
        .press("2")
        .press("3")
        .press("4")
        .press("5")
        .shows("1 of 456");
}
