//! A simulated drive that is sent any frames.

#![no_main]

use std::time::Duration;

use canopen_sim::Simulator;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&drive, frames)) = bytes.split_first() else {
        return;
    };
    let sim = Simulator::new();
    sim.add(fuzz::DRIVES[usize::from(drive & 3)].clone(), 1)
        .unwrap();
    let port = sim.port();
    for bytes in frames.as_chunks().0 {
        port.send(fuzz::frame(bytes));
        sim.advance(Duration::from_millis(3));
    }
});
