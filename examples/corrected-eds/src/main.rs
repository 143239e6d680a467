//! Talks to a pump whose EDS is wrong. `pump.yaml` corrects it, and the vendor's file stays as it is.
//!
//! ```text
//! cargo run -p corrected-eds
//! ```

use std::error::Error;

use canopen_sim::Simulator;

canopen_runtime::include_device!(pump);

fn main() -> Result<(), Box<dyn Error>> {
    let sim = Simulator::new();
    let simulated = sim.add(concat!(env!("CARGO_MANIFEST_DIR"), "/pump.yaml"), 1)?;
    // A cold morning: these two bytes are -50 in a signed type and 65486 in the vendor's.
    simulated.set_bytes((0x2001, 0), &[0xCE, 0xFF])?;
    simulated.set((0x2004, 0), 1234)?;

    // With a real pump, this is `canopen_runtime::Network::open("can0")?`.
    let network = sim.network();
    let node = network.connect::<pump::Device>(1)?;

    // Renamed, retyped and given a unit.
    let counts: i16 = node.read(pump::FLUID_TEMPERATURE)?;
    let celsius = pump::FLUID_TEMPERATURE.to_physical(counts)?;
    println!("fluid temperature: {celsius} °C");

    // Made writable and given names.
    node.write(pump::VALVE, pump::Valve::Dose)?;
    println!("valve: {:?}", node.read(pump::VALVE)?);

    // Given its default, and a limit that holds before anything is sent.
    println!("flow as delivered: {} counts", node.read(pump::FLOW)?);
    node.write(pump::FLOW, pump::FLOW.to_raw(250.0)?)?;
    if let Err(refusal) = node.write(pump::FLOW, 6000) {
        println!("refused: {refusal}");
    }
    println!("flow now: {} counts", node.read(pump::FLOW)?);

    // Added. `pump::DEBUG` was removed, and does not compile.
    println!("strokes: {}", node.read(pump::STROKE_COUNT)?);
    Ok(())
}
