//! Quantities as they are typed, and traces as they are written.

use std::time::Duration;

use canopen_commission::motion::{parse_acceleration, parse_position, parse_velocity};
use canopen_commission::trace::{PositionUnit, Sample, Trace, VelocityUnit};
use canopen_runtime::motion::*;

#[test]
fn quantities_are_read_in_their_units() {
    assert_eq!(parse_position("-2.5 rev"), Ok(revolutions(-2.5)));
    assert_eq!(parse_position("90°"), Ok(degrees(90.0)));
    assert_eq!(parse_position("250µm"), Ok(mm(0.25)));
    assert_eq!(parse_position("1e3counts"), Ok(counts(1000)));
    assert_eq!(parse_velocity("2rev/s"), Ok(rpm(120.0)));
    assert_eq!(parse_velocity("300RPM"), Ok(rpm(300.0)));
    assert_eq!(parse_velocity("7raw"), Ok(drive_velocity(7)));
    assert_eq!(parse_acceleration("2 m/s²"), Ok(mm_per_s2(2000.0)));
    assert_eq!(parse_acceleration("5mm/s^2"), Ok(mm_per_s2(5.0)));
}

#[test]
fn what_could_be_misread_is_refused() {
    for (text, why) in [
        ("100", "needs a unit"),
        ("1,5mm", "decimals with a point"),
        ("1 000mm", "without separators"),
        ("1.5counts", "whole number"),
        ("9007199254740993counts", "whole number"),
        ("5rpm", "none of the units"),
        ("NaNmm", "give a number"),
        ("1e999mm", "give a number"),
        ("", "give a number"),
    ] {
        assert!(
            parse_position(text).unwrap_err().to_string().contains(why),
            "{text}"
        );
    }
    assert!(parse_velocity("-5rpm").is_err() && parse_velocity("0rpm").is_err());
    assert!(parse_acceleration("5mm/s").is_err());
}

fn trace(samples: impl IntoIterator<Item = (f64, Option<f64>)>) -> Trace {
    let mut trace = Trace::new(PositionUnit::Revolutions, VelocityUnit::Rpm);
    for ((position, velocity), millis) in samples.into_iter().zip(0..) {
        trace.samples.push(Sample::new(
            Duration::from_millis(millis),
            position,
            velocity,
        ));
    }
    trace
}

#[test]
fn csv_has_plain_numbers_and_leaves_out_what_is_unknown() {
    let csv = trace([(0.1 + 0.2, Some(-60.0)), (-0.0, None)]).to_csv();
    assert_eq!(
        csv,
        "time_s,position_rev,velocity_rpm\n0.0000,0.3,-60\n0.0010,0,\n"
    );
}

#[cfg(feature = "plot")]
#[test]
fn any_trace_and_any_title_give_a_small_well_formed_plot() {
    let title = "</text><script>&\u{1B}[2J\u{FFFF}";
    for trace in [
        trace([]),
        trace([(2e9, None)]),
        trace([(f64::NAN, Some(f64::INFINITY)), (1.0, Some(f64::MAX))]),
        trace((0..100_000).map(|step| (f64::from(step), Some(f64::from(step % 7))))),
    ] {
        let svg = trace.to_svg(title, title).unwrap();
        assert!(svg.len() < 100_000);
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(
            !document
                .descendants()
                .any(|node| node.has_tag_name("script"))
        );
        assert!(
            document
                .descendants()
                .filter_map(|node| node.text())
                .any(|text| text.contains("<script>&"))
        );
    }
}

#[cfg(feature = "plot")]
#[test]
fn curves_are_drawn_with_their_gaps_whatever_they_hold() {
    use canopen_commission::trace::{Curve, curves_to_svg};

    let text = "</text><script>&\u{1B}[2J\u{FFFF}";
    let lines = |curves: &[Vec<Vec<(f64, f64)>>]| {
        let curve = |runs: &Vec<_>| Curve::new(text.into(), text.into(), runs.clone());
        let svg = curves_to_svg(text, &Vec::from_iter(curves.iter().map(curve))).unwrap();
        let document = roxmltree::Document::parse(&svg).unwrap();
        let all = document.descendants();
        assert!(!all.clone().any(|node| node.has_tag_name("script")));
        all.filter(|node| node.has_attribute("stroke-linejoin"))
            .count()
    };
    let run = vec![(0.0, 1.0), (1.0, 2.0)];
    assert_eq!(lines(&[vec![run.clone(), vec![(3.0, 0.0)]], vec![run]]), 3);
    let odd = vec![(f64::NAN, 1.0), (1.0, f64::MAX), (-1.0, 0.0)];
    assert_eq!(lines(&[vec![odd], vec![]]), 0);
    assert_eq!(lines(&[]), 0);
}
