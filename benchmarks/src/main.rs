//! Measures the runtime, on Linux. Each figure is printed as `name value`.

mod load;
mod machine;
mod path;
mod sdo;
mod sync;
mod usage;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// The value that this share of `values` does not exceed.
fn quantile(values: &mut [f64], share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    let place = (values.len().saturating_sub(1) as f64 * share).round() as usize;
    values.get(place).copied().unwrap_or(f64::NAN)
}

fn main() -> Outcome {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["sdo", bus] => sdo::measure(bus),
        ["echo"] => sdo::echo(),
        ["machine"] => machine::measure(),
        ["sync"] => sync::measure(),
        ["load", bus] => load::measure(bus),
        ["path", segments] => path::measure(segments.parse()?),
        _ => Err(
            "usage: benchmarks (sdo BUS | sync | load BUS | machine | path SEGMENTS); see benchmarks/run"
                .into(),
        ),
    }
}
