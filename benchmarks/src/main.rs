//! Measures the runtime, on Linux. Each figure is printed as `name value`.

mod figures;
mod load;
mod machine;
mod path;
mod sdo;
mod sync;
mod usage;

use figures::Outcome;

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
