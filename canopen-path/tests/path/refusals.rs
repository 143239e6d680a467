//! What a planner refuses, and that no number makes it panic or hang.

use std::time::Duration;

use canopen_path::{Error, Limits, Planner, Segment, State};

use crate::drawing::Random;

const LIMITS: Limits = Limits::new(100.0, 1000.0, 20_000.0).with_travel(-10.0, 10.0);

fn planner() -> Planner<2, 8> {
    Planner::new([0.0; 2], [LIMITS; 2], 0.1).unwrap()
}

#[test]
fn a_senseless_segment_is_named_and_not_taken() {
    let line = Segment::line([1.0, 0.0]);
    for (segment, reason) in [
        (Segment::line([f64::NAN, 0.0]), "not a number"),
        (Segment::arc_through([1.0, 1.0], [2.0, 2.0]), "one line"),
        (Segment::arc_through([1.0, 1.0], [0.0, 0.0]), "must differ"),
        (
            Segment::arc_about([0, 2], [1.0, 1.0], 9.0),
            "different axes",
        ),
        (
            Segment::arc_about([1, 1], [1.0, 1.0], 9.0),
            "different axes",
        ),
        (Segment::arc_about([0, 1], [0.0, 0.0], 9.0), "its centre"),
        (line.with_speed(0.0), "the speed"),
        (line.with_output(32, true).with_output(0, true), "0 to 31"),
        (line.switching_at(1.1), "must switch between"),
    ] {
        let mut planner = planner();
        let error = planner.push(segment).unwrap_err().to_string();
        assert!(
            error.starts_with("segment 0") && error.contains(reason),
            "{error}"
        );
        assert_eq!(planner.present().state, State::AtEnd);
    }
}

#[test]
fn an_arc_whose_ends_are_within_the_travel_may_bulge_out_of_it() {
    let path = |degrees| {
        [
            Segment::line([6.0, 5.0]),
            Segment::arc_about([0, 1], [6.0, 0.0], degrees),
        ]
    };
    assert_eq!(planner().check(&path(180.0)), Ok(()));
    let Err(Error::Travel {
        segment: 1,
        axis: 0,
        position,
    }) = planner().check(&path(-180.0))
    else {
        panic!("not refused");
    };
    assert!((position - 11.0).abs() < 1e-12);
}

#[test]
fn an_axis_outside_its_travel_may_only_come_back() {
    let mut planner = Planner::<1>::new([12.0], [LIMITS], 0.0).unwrap();
    assert!(planner.push(Segment::line([12.1])).is_err());
    assert_eq!(planner.push(Segment::line([11.0])), Ok(()));
}

#[test]
fn bad_settings_and_a_full_look_ahead_are_errors() {
    let new = |limits, tolerance| Planner::<2>::new([0.0; 2], [LIMITS, limits], tolerance).err();
    for limits in [
        Limits::new(1.0, 0.0, 1.0),
        LIMITS.with_travel(1.0, f64::NAN),
    ] {
        assert!(matches!(
            new(limits, 0.0),
            Some(Error::Axis { axis: 1, .. })
        ));
    }
    assert_eq!(new(LIMITS, -1.0), Some(Error::Tolerance));
    let mut planner = planner();
    assert_eq!(planner.set_override(1.01), Err(Error::Override));
    let pushed = (1..=9).map(|n| planner.push(Segment::line([f64::from(n), 0.0])));
    assert_eq!(pushed.collect::<Vec<_>>()[7..], [Ok(()), Err(Error::Full)]);
}

#[test]
fn extreme_numbers_give_an_error_or_finite_positions() {
    let sizes = [
        0.0,
        5e-324,
        1e-200,
        1e-15,
        1e-7,
        1.0,
        3.0,
        1e7,
        1e15,
        1e300,
        f64::NAN,
    ];
    let (mut random, mut taken) = (Random::new(1), 0);
    for _ in 0..3000 {
        let mut pick = || sizes[random.below(sizes.len())];
        let mut rate = || 1e15_f64.min(pick()).max(1e-15);
        let limits = [(); 2].map(|()| Limits::new(rate(), rate(), rate()));
        let Ok(mut planner) = Planner::<2, 8>::new([pick(), 0.0], limits, pick()) else {
            continue;
        };
        for _ in 0..8 {
            let (a, b) = ([pick(), -pick()], [-pick(), pick()]);
            let arcs = [
                Segment::arc_through(a, b),
                Segment::arc_about([0, 1], a, pick()),
            ];
            for segment in [Segment::line(b), arcs[0], arcs[1].with_speed(pick())] {
                taken += u32::from(planner.push(segment).is_ok());
                planner.set_override(pick()).ok();
                let step = planner.advance(Duration::try_from_secs_f64(pick()).unwrap_or_default());
                assert!(
                    step.positions.iter().all(|it| it.is_finite()),
                    "{planner:?}"
                );
            }
        }
    }
    assert!(taken > 5000, "{taken}");
}
